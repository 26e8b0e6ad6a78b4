"""Letting held-out plugs choose the methods behind PHI_CORE and PERM_CORE, and set their ranges."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from msgspec.structs import replace

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.petrophysics._calibration import (
    K_FZ,
    MATRIX,
    MEAN,
    PHI_CORE,
    PHI_FZ,
    Calibration,
    Estimator,
    line_on,
)
from welly_ml.petrophysics._lines import SMOOTHED, Line, average, fit_line
from welly_ml.petrophysics._permeability import FEWEST_PLUGS, LEAST_PERMEABILITY, decades

# Chosen on all five data sets of benchmarks/core_porosity.py.
_SHRINKAGE = 0.05  # of a line on several logs, which are much alike
_FAR_BETTER = 0.8  # of the best average's RMSE: a method this good stands alone
_BEYOND_PLUGS = 0.5  # decades that permeability may rise above the best plug


class Fold(NamedTuple):
    """Masks of plugs, and every plug's features as they are without the `test` ones."""

    train: np.ndarray
    test: np.ndarray
    features: pd.DataFrame


@dataclass(frozen=True)
class Chooser:
    """`plugs` are those of `Cored`, or some of them, and `features` has a row for each.

    `matrix_density` is the user's, or None.
    """

    plugs: pd.DataFrame
    features: pd.DataFrame
    folds: Sequence[Fold]
    logs: list[str]
    basis: str
    fluid_density: float
    matrix_density: float | None

    def calibration(self) -> Calibration:
        porosity = self._choose(self.plugs["porosity"].to_numpy(), self._porosity_lines, 0, 1)
        permeability, measured = None, self.plugs["permeability"]
        if (measured > 0).sum() >= FEWEST_PLUGS:
            folds = [
                fold._replace(features=_with_porosity(fold.features, porosity))
                for fold in self.folds
            ]
            chooser = Chooser(**{**vars(self), "folds": folds})
            core = decades(measured.to_numpy())
            limits = np.log10(LEAST_PERMEABILITY), np.nanmax(core) + _BEYOND_PLUGS
            permeability = chooser._choose(core, self._permeability_lines, *limits)
        density, source = self._matrix(self.plugs)
        return Calibration(
            porosity=porosity,
            permeability=permeability,
            matrix_density=density,
            matrix_source=source,
        )

    def _matrix(self, plugs: pd.DataFrame) -> tuple[float, str]:
        if self.matrix_density is not None:
            return self.matrix_density, "as given"
        if plugs["grain_density"].count() >= FEWEST_PLUGS:
            return float(plugs["grain_density"].median()), "the plugs' median grain density"
        return float(plugs["mineral_density"].median()), "by the lithology that the logs show"

    def _log_lines(self, features: pd.DataFrame, core: np.ndarray) -> dict[str, Line | None]:
        """From the simplest on. That on the basis is always there."""
        leading = "RHOB" if features["RHOB"][np.isfinite(core)].count() >= 3 else self.basis
        lines = {}
        for name in (leading, SMOOTHED + leading, self.basis):
            lines[line_on(name)] = fit_line(features[[name]], core)
        several = list(dict.fromkeys([leading, *self.logs]))
        for names in (several, list(dict.fromkeys([*several, "GR"]))):
            for prefix in ("", SMOOTHED) if len(names) > 1 else ():
                columns = features[[prefix + name for name in names]]
                lines[line_on(prefix + listing(names))] = fit_line(columns, core, _SHRINKAGE)
        return lines

    def _porosity_lines(
        self, features: pd.DataFrame, plugs: pd.DataFrame, core: np.ndarray
    ) -> dict[str, Line | None]:
        lines = self._log_lines(features, core)
        if line_on("RHOB") in lines:
            matrix = self._matrix(plugs)[0]
            slope = 1 / (self.fluid_density - matrix)
            lines[MATRIX] = Line(inputs=["RHOB"], weights=[slope], intercept=-matrix * slope)
        lines["clusters"] = Line(inputs=[PHI_FZ], weights=[1.0], intercept=0.0)
        return lines | {MEAN: fit_line(features[[]], core)}

    def _permeability_lines(
        self, features: pd.DataFrame, plugs: pd.DataFrame, core: np.ndarray
    ) -> dict[str, Line | None]:
        # The usual transform: fitted to the plugs' own porosity, and applied to that of the logs.
        transform = fit_line(pd.DataFrame({PHI_CORE: plugs["paired_porosity"]}), core)
        return self._log_lines(features, core) | {
            "porosity-permeability transform": transform,
            "Wyllie-Rose": Line(inputs=[K_FZ], weights=[1.0], intercept=0.0),
            MEAN: fit_line(features[[]], core),
        }

    def _choose(
        self,
        core: np.ndarray,
        fit: Callable[[pd.DataFrame, pd.DataFrame, np.ndarray], dict[str, Line | None]],
        least: float,
        most: float,
    ) -> Estimator:
        def fitted(features: pd.DataFrame, rows: np.ndarray) -> dict[str, Line]:
            rows = rows & np.isfinite(core)
            sound = rows & self.plugs["sound"].to_numpy()
            if 2 * sound.sum() >= rows.sum():
                rows = sound
            lines = fit(features[rows], self.plugs[rows], core[rows])
            return {name: line for name, line in lines.items() if line is not None}

        lines = fitted(self.features, np.ones(len(core), bool))
        fallback = line_on(self.basis) if line_on(self.basis) in lines else MEAN
        errors = pd.DataFrame(np.nan, range(len(core)), list(lines))
        for train, test, features in self.folds:
            for name, line in fitted(features, train).items():
                if name in lines:
                    estimate = np.clip(line(features[test]), least, most)
                    errors.loc[test, name] = estimate - core[test]
        stand_in = errors[fallback].fillna(errors[MEAN])
        if stand_in.count() < 2:
            raise WellyMLError("The plugs lie at too few depths to hold any out.")
        errors = errors.apply(lambda column: column.fillna(stand_in))[stand_in.notna()]
        tried, chosen = choose_method(lines, errors)
        return Estimator(
            lines=tried,
            chosen=chosen,
            fallback=fallback,
            least=float(least),
            most=float(most),
        )


def choose_method(lines: dict[str, Line], errors: pd.DataFrame) -> tuple[dict[str, Line], str]:
    """The lines with their ranges, and the name of the best. The first two are on a single log.

    What wins narrowly in a few cores often loses in the next, as the neutron log does between
    water and oil. So the other methods compete as averages with the better of those two, and
    stand alone only if they are far better still.
    """
    tried = {name: _with_range(line, errors[name]) for name, line in lines.items()}

    def best(among: Mapping[str, Line]) -> str:
        return min(among, key=lambda name: among[name].rmse)

    alone, plain = best(tried), best(dict(list(tried.items())[:2]))
    averages = {plain: tried[plain]}
    for name in list(lines)[2:]:
        averages[f"{plain}, averaged with {name}"] = _with_range(
            average(lines[plain], lines[name]), (errors[plain] + errors[name]) / 2
        )
    chosen = best(averages)
    if tried[alone].rmse < _FAR_BETTER * averages[chosen].rmse:
        return tried, alone
    return tried | {chosen: averages[chosen]}, chosen


def _with_range(line: Line, errors: pd.Series) -> Line:
    """The percentiles are those that a further plug has a chance of one in ten to pass."""
    too_low, too_high = np.percentile(errors, [10, 90], method="weibull")
    rmse = float(np.sqrt(np.mean(errors**2)))
    return replace(line, below=max(float(too_high), 0), above=max(-float(too_low), 0), rmse=rmse)


def _with_porosity(features: pd.DataFrame, porosity: Estimator) -> pd.DataFrame:
    return features.assign(**{PHI_CORE: porosity(features)[0]})
