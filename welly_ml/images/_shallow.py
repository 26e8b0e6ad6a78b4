"""Scaling, support vectors, nearest neighbours and a cutoff for net pay, kept as plain arrays."""

from typing import NamedTuple

import numpy as np
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import NearestNeighbors
from sklearn.svm import SVR

from welly_ml.core._image import row_blocks
from welly_ml.learning._splitters import Split

_NEIGHBOURS = 5
_COSTS, _WIDTHS = (0.1, 1, 10, 100), (0.1, 1, 10)
_MOST_FOR_TUNING = 600


class Scaler(NamedTuple):
    centre: np.ndarray
    spread: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray) -> "Scaler":
        """Columns with nothing in them are left as they are."""
        known = np.where(np.isnan(values).all(axis=0), 0, values)
        spread = np.nanstd(known, axis=0)
        return cls(np.nanmean(known, axis=0), np.where(spread > 1e-9, spread, 1))

    def __call__(self, values: np.ndarray) -> np.ndarray:
        return np.nan_to_num((values - self.centre) / self.spread).clip(-6, 6).astype(np.float32)


class SupportVectors(NamedTuple):
    """`numbers` are the kernel's gamma and the intercept."""

    centre: np.ndarray
    spread: np.ndarray
    vectors: np.ndarray
    weights: np.ndarray
    numbers: np.ndarray

    def __call__(self, features: np.ndarray) -> np.ndarray:
        scaled = Scaler(self.centre, self.spread)(features)
        result = np.full(len(scaled), self.numbers[1])
        for rows in row_blocks(len(scaled), 2000) if len(self.vectors) else ():
            result[rows] += rbf_kernel(scaled[rows], self.vectors, self.numbers[0]) @ self.weights
        return result


def tuned_support_vectors(
    features: np.ndarray, values: np.ndarray, splits: list[Split], most: int
) -> tuple[SupportVectors, np.ndarray]:
    """With the cost and width that do best on held-out rows; and its errors on those."""

    def errors(cost: float, width: float) -> np.ndarray:
        found = []
        for train, test in splits:
            known, blind = (
                _thinned(np.flatnonzero(mask), _MOST_FOR_TUNING) for mask in (train, test)
            )
            fitted = _support_vectors(features[known], values[known], cost, width)
            found.append(values[blind] - fitted(features[blind]))
        return np.concatenate(found)

    trials = {(cost, width): errors(cost, width) for cost in _COSTS for width in _WIDTHS}
    best = min(trials, key=lambda trial: np.mean(trials[trial] ** 2))
    rows = _thinned(np.arange(len(values)), most)
    return _support_vectors(features[rows], values[rows], *best), trials[best]


class Neighbours(NamedTuple):
    centre: np.ndarray
    spread: np.ndarray
    points: np.ndarray
    votes: np.ndarray  # by point and class

    @classmethod
    def of(cls, features: np.ndarray, class_index: np.ndarray, classes: int) -> "Neighbours":
        scaler, rows = Scaler.of(features), _thinned(np.arange(len(class_index)), 5000)
        return cls(
            *scaler, scaler(features[rows]), np.eye(classes, dtype=np.float32)[class_index[rows]]
        )

    def __call__(self, features: np.ndarray) -> np.ndarray:
        """Shares of the votes."""
        search = NearestNeighbors(n_neighbors=min(_NEIGHBOURS, len(self.points))).fit(self.points)
        nearest = search.kneighbors(
            Scaler(self.centre, self.spread)(features), return_distance=False
        )
        return self.votes[nearest].mean(axis=1)


def _support_vectors(
    features: np.ndarray, values: np.ndarray, cost: float, width: float
) -> SupportVectors:
    scaler, gamma = Scaler.of(features), width / features.shape[1]
    mean, spread = values.mean(), values.std() or 1.0
    fitted = SVR(C=cost, gamma=gamma, epsilon=0.1).fit(scaler(features), (values - mean) / spread)
    numbers = np.array([gamma, fitted.intercept_[0] * spread + mean])
    vectors = fitted.support_vectors_.astype(np.float32)
    return SupportVectors(*scaler, vectors, fitted.dual_coef_[0] * spread, numbers)


def _thinned(rows: np.ndarray, most: int) -> np.ndarray:
    return rows[:: 1 + (len(rows) - 1) // most]


def fit_cutoff(profiles: np.ndarray, fractions: np.ndarray) -> np.ndarray:
    """The cutoff on row means that fits best; and 1 if pay lies above it, or -1 if below."""
    some = slice(None, None, 1 + len(fractions) // 3000)
    trials = [
        np.array([level, side])
        for level in np.percentile(profiles[some], range(101))
        for side in (1, -1)
    ]
    return min(
        trials, key=lambda trial: np.mean((by_cutoff(profiles[some], trial) - fractions[some]) ** 2)
    )


def by_cutoff(profiles: np.ndarray, cutoff: np.ndarray) -> np.ndarray:
    return np.mean((profiles - cutoff[0]) * cutoff[1] > 0, axis=1)
