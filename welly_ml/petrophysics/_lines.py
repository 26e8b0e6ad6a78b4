"""Straight lines from logs to core: porosity as a fraction, or permeability in log10 mD."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._windows import Windows
from welly_ml.learning._model_file import Record, require
from welly_ml.petrophysics._clusters import cluster_values

SMOOTHED = "smoothed "  # before a log's name
SMOOTHING = 0.75  # metres: about what porosity tools resolve, and how well plugs are placed


class Line(Record, frozen=True, kw_only=True):
    """`intercept` plus the weighted `inputs`.

    `below` and `above` reach from there to P10 and P90. They and `rmse` are of held-out plugs.
    """

    inputs: list[str] = field(name="inputs")
    weights: list[float] = field(name="weights")
    intercept: float = field(name="intercept")
    below: float = field(name="below", default=0.0)
    above: float = field(name="above", default=0.0)
    rmse: float = field(name="rmse", default=0.0)

    def check(self) -> None:
        require(len(self.inputs) == len(self.weights), "a line's weights do not match its logs")
        require(min(self.below, self.above) >= 0, "a range is crossed")

    def __call__(self, features: pd.DataFrame) -> np.ndarray:
        """NaN where an input is missing."""
        values = features.reindex(columns=self.inputs).to_numpy(dtype=float)
        return self.intercept + values @ np.array(self.weights)


def log_features(table: pd.DataFrame, logs: Sequence[str]) -> pd.DataFrame:
    """Each of the logs as it stands and smoothed, from a table by depth in metres."""
    names, windows = list(dict.fromkeys(logs)), Windows(table)
    features = {}
    for name, values in zip(names, cluster_values(table, names).T, strict=True):
        features[name] = values
        features[SMOOTHED + name] = windows.mean(values, SMOOTHING)
    return pd.DataFrame(features)


def fit_line(features: pd.DataFrame, core: np.ndarray, shrinkage: float = 0.0) -> Line | None:
    """Least squares on every column; None if too few plugs have them all.

    `shrinkage` is ridge regression's penalty for each plug, on standardised logs.
    """
    values = features.to_numpy(dtype=float)
    complete = np.isfinite(values).all(axis=1) & np.isfinite(core)
    values, core = values[complete], core[complete]
    if len(core) < 1 + 2 * values.shape[1]:
        return None
    centre = values.mean(axis=0)
    spread = np.where(np.ptp(values, axis=0) > 1e-9, values.std(axis=0), np.inf)
    scaled = (values - centre) / spread
    normal = scaled.T @ scaled + len(core) * (shrinkage + 1e-12) * np.eye(len(centre))
    weights = np.linalg.solve(normal, scaled.T @ (core - core.mean())) / spread
    return Line(
        inputs=list(features.columns),
        weights=weights.tolist(),
        intercept=float(core.mean() - weights @ centre),
    )


def average(one: Line, other: Line) -> Line:
    """The line that gives the mean of the two."""
    weights = dict.fromkeys([*one.inputs, *other.inputs], 0.0)
    for line in (one, other):
        for name, weight in zip(line.inputs, line.weights, strict=True):
            weights[name] += weight / 2
    intercept = (one.intercept + other.intercept) / 2
    return Line(inputs=list(weights), weights=list(weights.values()), intercept=intercept)
