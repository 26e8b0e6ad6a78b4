"""Whether a sample is like any that a model was trained on."""

import warnings

import numpy as np
from msgspec import field
from scipy.cluster.vq import kmeans2

from welly_ml.learning._model_file import Record, require

_CENTRES_PER_GROUP = 8
_MOST_PER_GROUP = 2000
_PERCENTILE = 99.5


class Familiarity(Record, frozen=True):
    """Cluster centres of the training logs, and how far from them training samples lay.

    Distance is the largest difference in any one log, in standard deviations, so one wild log
    is enough and missing ones do not matter.
    """

    logs: list[str] = field(name="logs")
    spread: list[float] = field(name="spread")
    centres: list[list[float]] = field(name="centres")
    limit: float = field(name="limit")

    def check(self) -> None:
        require(min(self.limit, *self.spread) > 0, "a spread of the training logs is not positive")
        sizes = set(map(len, [self.spread, *self.centres]))
        require(self.centres and sizes == {len(self.logs)}, "the centres do not match their logs")

    def distance(self, values: np.ndarray) -> np.ndarray:
        scaled = (values / self.spread).astype(np.float32).T
        nearest = np.full(len(values), np.inf, np.float32)
        for centre in np.array(self.centres, np.float32):
            nearest = np.minimum(
                nearest, np.fmax.reduce(np.abs(scaled - centre[:, None]), initial=0)
            )
        return nearest

    def is_unfamiliar(self, values: np.ndarray) -> np.ndarray:
        return self.distance(values) > self.limit


def fit_familiarity(logs: list[str], values: np.ndarray, groups: np.ndarray) -> Familiarity:
    """Each group gets centres of its own, so that a rare class is not taken for strange."""
    low, high = np.nanpercentile(values, [5, 95], axis=0)
    spread = np.where(high > low, (high - low) / 3.3, 1.0)
    centres = []
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "One of the clusters is empty|All-NaN slice")
        for group in np.unique(groups):
            samples = values[groups == group]
            samples = samples[:: 1 + len(samples) // _MOST_PER_GROUP] / spread
            typical = np.nanmedian(samples, axis=0)
            typical = np.where(np.isnan(typical), (low + high) / 2 / spread, typical)
            samples = np.where(np.isnan(samples), typical, samples)
            count = min(_CENTRES_PER_GROUP, len(samples))
            starts = samples[np.linspace(0, len(samples) - 1, count).astype(int)]
            centres += kmeans2(samples, starts, minit="matrix")[0].round(4).tolist()
    unlimited = Familiarity(logs, spread.tolist(), centres, 0.0)
    limit = np.percentile(unlimited.distance(values[:: 1 + len(values) // 20_000]), _PERCENTILE)
    return Familiarity(logs, spread.tolist(), centres, max(float(limit), 1.0))
