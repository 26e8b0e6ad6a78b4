"""Buckles's irreducible water and Wyllie and Rose's permeability, as fuzzy numbers."""

from typing import Any

import numpy as np
from msgspec import field

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.learning._model_file import Record, require
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber

LEAST_POROSITY = 0.001
LEAST_PERMEABILITY = 0.001  # mD
EXPONENTS = (0.5, 10.0)  # the least and most that is fitted for porosity
FEWEST_PLUGS = 10


class WyllieRose(Record, frozen=True, eq=True):
    """Permeability in mD is `factor` times porosity to `m`, over irreducible water to `n`."""

    factor: float = field(name="factor")
    m: float = field(name="m")
    n: float = field(name="n")

    def check(self) -> None:
        require(min(self.factor, self.m, self.n) > 0, "a constant of permeability is not positive")

    def __call__(self, porosity: FuzzyNumber, water: FuzzyNumber) -> FuzzyNumber:
        return self.factor * porosity.clip(LEAST_POROSITY) ** self.m / water**self.n


# Masoudi's constants, which differ from those of some textbooks.
PRESETS = {
    "morris_biggs": WyllieRose(65000, 6.0, 2.0),
    "morris_biggs_gas": WyllieRose(6500, 6.0, 2.0),
    "timur": WyllieRose(3400, 4.4, 2.2),
    "timur_gas": WyllieRose(340, 4.4, 2.2),
}
RELATIONS = PRESETS | {"timur_textbook": WyllieRose(8581, 4.4, 2.0)}  # Timur (1968), in fractions


def decades(permeability: Any) -> Any:
    """log10 of mD, where anything tighter than a laboratory measures counts alike."""
    return np.log10(np.maximum(permeability, LEAST_PERMEABILITY))


def named_relation(relation: str | tuple[float, float, float]) -> WyllieRose:
    if not isinstance(relation, str):
        if len(relation) != 3 or min(relation) <= 0:
            raise WellyMLError("Give the constants as (factor, m, n), all above zero.")
        return WyllieRose(*map(float, relation))
    if relation not in RELATIONS:
        raise WellyMLError(f"There are no constants {relation!r}. {choices(relation, RELATIONS)}")
    return RELATIONS[relation]


def irreducible_water(
    porosity: FuzzyNumber, shale: np.ndarray, buckles: float, saturation: np.ndarray | None = None
) -> FuzzyNumber:
    """Never above 1, nor above the water saturation where that is known."""
    cap = 1.0 if saturation is None else np.fmin(np.maximum(saturation, 0.01), 1)
    return (buckles / np.maximum(1 - shale, 1e-9) / porosity.clip(LEAST_POROSITY)).clip(high=cap)


def buckles_number(porosity: np.ndarray, saturation: np.ndarray, shale: np.ndarray) -> float | None:
    """A low percentile of water's volume in clean pay, which is steadier than the least."""
    pay = (saturation > 0) & (saturation < 0.5) & (shale < 0.3) & (porosity > 0.08)
    return float(np.percentile((porosity * saturation)[pay], 10)) if pay.sum() >= 20 else None


def calibrated(
    start: WyllieRose, porosity: np.ndarray, water: np.ndarray, measured: np.ndarray
) -> WyllieRose | None:
    """The factor and the exponent of porosity that fit the plugs best; None if they are too few."""
    rows = (measured > 0) & np.isfinite(porosity + water)
    if rows.sum() < FEWEST_PLUGS:
        return None
    x = np.log10(np.maximum(porosity[rows], LEAST_POROSITY))
    y = np.log10(measured[rows]) + start.n * np.log10(water[rows])
    m = float(np.clip(np.polyfit(x, y, 1)[0], *EXPONENTS)) if np.ptp(x) > 1e-3 else start.m
    return WyllieRose(float(10 ** np.mean(y - m * x)), m, start.n)
