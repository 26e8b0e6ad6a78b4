"""A straight line through several features, of which a sample may lack any."""

from collections.abc import Sequence

import numpy as np

from welly_ml.learning._estimator import Estimator
from welly_ml.learning._model_file import pack_arrays, unpack_arrays

# Chosen on the fields of benchmarks/curve_fields.py.
_RIDGE = 0.02  # of a feature's variance
_OUTLIER = 4.0  # times the median error; larger errors pull no harder than this
_CLIP = 4.0  # standard deviations
_LEAST_COMPLETE = 0.3  # share of the rows; with fewer, the others are filled in and used too
_ROUNDS = 4


class Line(Estimator):
    """It keeps moments in place of slopes, so it has the best line for whatever features are there.

    `arrays` are the features' centre and spread, then the mean and covariance of the scaled
    features with the target as the last of them.
    """

    KIND, SUFFIX = "Line", "line"

    def __init__(self, arrays: Sequence[np.ndarray]) -> None:
        self.arrays = arrays

    def predict(self, features: np.ndarray) -> np.ndarray:
        centre, spread, mean, covariance = self.arrays
        scaled = _scaled(features, centre, spread)
        answers = np.full(len(scaled), mean[-1])
        present = np.isfinite(scaled)
        packed = np.ascontiguousarray(np.packbits(present, axis=1))
        patterns = packed.view(f"V{packed.shape[1]}").ravel()
        _, examples, pattern_index = np.unique(patterns, return_index=True, return_inverse=True)
        for index, example in enumerate(examples):
            rows, columns = pattern_index == index, np.flatnonzero(present[example])
            among = covariance[np.ix_(columns, columns)] + _RIDGE * np.eye(len(columns))
            slopes = np.linalg.solve(among, covariance[columns, -1])
            answers[rows] += (scaled[np.ix_(rows, columns)] - mean[columns]) @ slopes
        return answers

    def to_bytes(self) -> bytes:
        return pack_arrays(self.arrays)

    @classmethod
    def from_bytes(cls, content: bytes) -> "Line":
        return cls(unpack_arrays(content))


def fit_line(features: np.ndarray, values: np.ndarray, sample_weight: np.ndarray) -> Line:
    """Ridge regression with Huber's loss, by reweighting."""
    unlogged = np.isnan(features).all(axis=0)
    features = np.where(unlogged, 0.0, features.astype(float))
    low, centre, high = np.nanpercentile(features, [5, 50, 95], axis=0)
    spread = np.where(high > low, (high - low) / 3.3, np.nanstd(features, axis=0))
    spread = np.where(spread > 0, spread, 1.0)
    rows = np.isfinite(features).all(axis=1)
    if rows.mean() < _LEAST_COMPLETE:
        rows[:], features = True, np.where(np.isnan(features), centre, features)
    features, values, sample_weight = features[rows], values[rows], sample_weight[rows]
    data = np.column_stack([_scaled(features, centre, spread), values])
    weights = sample_weight
    for _ in range(_ROUNDS):
        mean = np.average(data, axis=0, weights=weights)
        line = Line([centre, spread, mean, np.cov(data.T, aweights=weights, ddof=0)])
        errors = np.maximum(np.abs(values - line.predict(features)), 1e-9)
        weights = sample_weight * np.minimum(1, _OUTLIER * np.median(errors) / errors)
    return line


def _scaled(features: np.ndarray, centre: np.ndarray, spread: np.ndarray) -> np.ndarray:
    return np.clip((features - centre) / spread, -_CLIP, _CLIP)
