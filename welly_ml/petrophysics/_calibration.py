"""What gives PHI_CORE and PERM_CORE: the methods that were tried, and the one that was chosen."""

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.learning._model_file import Record, require
from welly_ml.petrophysics._lines import SMOOTHED, Line
from welly_ml.petrophysics._permeability import decades
from welly_ml.petrophysics._rock import Rock, Samples

PHI_CORE, PERM_CORE = "PHI_CORE", "PERM_CORE"
PHI_FZ, K_FZ = "PHI_FZ", "K_FZ"
MEAN, MATRIX = "mean of plugs", "density, rock's matrix"
# In decades. A range as wide in the best rock as in the rest would reach hundreds of darcies.
_P90_BEYOND_LIMIT = 0.5


def line_on(log: str) -> str:
    """The name of that method."""
    return f"line on {log}"


class Estimator(Record, frozen=True, kw_only=True):
    """`lines` is by method. The `fallback` stands in where the `chosen` one lacks a log."""

    lines: dict[str, Line] = field(name="lines")
    chosen: str = field(name="chosen")
    fallback: str = field(name="fallback")
    least: float = field(name="least")
    most: float = field(name="most")

    def check(self) -> None:
        require({self.chosen, self.fallback} <= self.lines.keys(), "its chosen method is missing")
        require(self.least <= self.most, "its limits are crossed")

    def __call__(self, features: pd.DataFrame) -> np.ndarray:
        """Three rows: the estimate, P10 and P90."""
        chosen, fallback = (
            line(features) + np.array([[0], [-line.below], [line.above]])
            for line in (self.lines[self.chosen], self.lines[self.fallback])
        )
        curves = np.where(np.isnan(chosen), fallback, chosen)
        # An estimate that is held at a limit keeps the width of its range on the other side.
        curves += np.clip(curves[0], self.least, self.most) - curves[0]
        return np.maximum(curves, self.least)

    def by_method(self, method: str, features: pd.DataFrame) -> np.ndarray:
        return np.clip(self.lines[method](features), self.least, self.most)


class Calibration(Record, frozen=True, kw_only=True):
    """`permeability` is in log10 mD, and is None where too few plugs had it."""

    porosity: Estimator = field(name="porosity")
    permeability: Estimator | None = field(name="permeability")
    matrix_density: float = field(name="matrix_density")
    matrix_source: str = field(name="matrix_source")

    @property
    def estimators(self) -> dict[str, Estimator]:
        """By the curve that each gives."""
        both = {PHI_CORE: self.porosity, PERM_CORE: self.permeability}
        return {curve: estimator for curve, estimator in both.items() if estimator is not None}

    def __call__(self, features: pd.DataFrame) -> dict[str, np.ndarray]:
        """By curve: the estimate, P10 and P90. `features` is from `with_fuzzy_features`."""
        curves = {PHI_CORE: self.porosity(features)}
        if self.permeability is not None:
            ranged = self.permeability(features.assign(**{PHI_CORE: curves[PHI_CORE][0]}))
            curves[PERM_CORE] = np.minimum(ranged, self.permeability.most + _P90_BEYOND_LIMIT)
        return curves

    def uses_smoothed_logs(self) -> bool:
        chosen = [estimator.lines[estimator.chosen] for estimator in self.estimators.values()]
        return any(name.startswith(SMOOTHED) for line in chosen for name in line.inputs)


def feature_logs(clustered: list[str]) -> list[str]:
    """The logs that some method may read."""
    return list(dict.fromkeys([*clustered, "RHOB", "NPHI", "GR"]))


def with_fuzzy_features(features: pd.DataFrame, rock: Rock, samples: Samples) -> pd.DataFrame:
    """Masoudi's estimates are among the methods, each as a line of slope 1 on its own column."""
    porosity, _, permeability = rock.crisp(samples)
    return features.assign(**{PHI_FZ: porosity, K_FZ: decades(permeability)})
