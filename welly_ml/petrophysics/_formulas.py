"""Shale volume and the conventional porosity formulas."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, choices

FORMULAS = {
    "neutron": "PHI_N",
    "density": "PHI_D",
    "density-neutron": "PHI_DN",
    "quick-look": "PHI_QL",
    "complex lithology": "PHI_CX",
}


@dataclass(frozen=True)
class Constants:
    """Shale's readings are on the porosity scale. GR's ends are by default its P5 and P95.

    The fields' names are users' arguments. They never change, so they are the model file's keys.
    """

    matrix_density: float = 2.65
    fluid_density: float = 1.0
    shale_neutron: float = 0.30
    shale_density: float = 0.0
    clean_gr: float | None = None
    shale_gr: float | None = None
    gas: bool = False
    shale_exponent: float = 1.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, Real | np.bool_) and not (
                value is None and name.endswith("_gr")
            ):
                raise WellyMLError(f"{name} cannot be {value!r}.")
        if max(abs(self.shale_neutron), abs(self.shale_density)) > 1:
            raise WellyMLError("shale_neutron and shale_density are porosities, as fractions.")
        if not 0 <= self.fluid_density < self.matrix_density < 6:
            raise WellyMLError("Densities are in g/cm3, and the matrix's is above the fluid's.")
        if self.shale_neutron == self.shale_density:
            raise WellyMLError("shale_neutron and shale_density must differ.")

    def density_porosity(self, bulk: np.ndarray) -> np.ndarray:
        return (bulk - self.matrix_density) / (self.fluid_density - self.matrix_density)


def as_constants(given: Mapping[str, Any]) -> Constants:
    known = vars(Constants())
    if unknown := sorted(given.keys() - known):
        raise WellyMLError(f"There is no constant {unknown[0]!r}. {choices(unknown[0], known)}")
    return Constants(**given)


def shale_volume(
    gamma: np.ndarray, clean: float | None = None, shale: float | None = None
) -> np.ndarray:
    if np.isnan(gamma).all():
        return gamma
    low, high = np.nanpercentile(gamma, [5, 95])
    low, high = low if clean is None else clean, high if shale is None else shale
    if high <= low and (clean, shale) != (None, None):
        raise WellyMLError(f"Shale's GR, {high:g}, must be above the clean line, {low:g}.")
    return np.clip((gamma - low) / ((high - low) or 1), 0, 1)


def porosities(
    table: pd.DataFrame, shale: np.ndarray, constants: Constants
) -> dict[str, np.ndarray]:
    """By formula, those that the table has the logs for."""
    neutron, bulk = table.reindex(columns=["NPHI", "RHOB"]).to_numpy(dtype=float).T
    c = constants
    density = c.density_porosity(bulk)
    by_neutron, by_density = neutron - shale * c.shale_neutron, density - shale * c.shale_density
    crossed = (density * c.shale_neutron - neutron * c.shale_density) / (
        c.shale_neutron - c.shale_density
    )
    crossover = neutron < density
    values = (
        by_neutron,
        by_density,
        np.where(crossover, _root_mean_square(neutron, density), crossed),
        by_neutron + (by_neutron - by_density) / 3,
        np.where(
            crossover & bool(c.gas),
            _root_mean_square(by_neutron, by_density),
            (by_neutron + by_density) / 2,
        ),
    )
    every = zip(FORMULAS, values, strict=True)
    return {
        name: np.clip(porosity, 0, 1) for name, porosity in every if np.isfinite(porosity).any()
    }


def _root_mean_square(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.sqrt((one**2 + other**2) / 2)


def hydrocarbon_volumes(
    area: float,
    pay: float,
    porosity: float,
    saturation: float,
    recovery: float = 1.0,
    expansion: float = 1.0,
) -> tuple[float, float]:
    """Compute hydrocarbon pore volume and reserves. Arrays and fuzzy numbers will do too.

    Parameters
    ----------
    area, pay
        The area and the thickness of pay, in matching units such as m2 and m.
    porosity, saturation
        The pay's porosity and water saturation, as fractions.
    recovery
        The recovery factor, as a fraction.
    expansion
        The formation volume factor: reservoir volume over surface volume.

    Returns
    -------
    tuple[float, float]
        The hydrocarbon pore volume and the reserves, in the unit of `area` times `pay`.

    Examples
    --------
    >>> import welly_ml
    >>> welly_ml.petrophysics.hydrocarbon_volumes(1e6, 10, 0.25, 0.5, recovery=0.4)
    (1250000.0, 500000.0)
    """
    in_place = area * pay * porosity * (1 - saturation)
    return in_place, in_place * recovery / expansion
