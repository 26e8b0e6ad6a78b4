"""Masoudi's porosity: each cluster's range of a porosity log, stretched onto that of its plugs."""

import numpy as np
from msgspec import field
from msgspec.structs import astuple, replace

from welly_ml.learning._model_file import Record, require
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber

TRIMS = range(10, 71, 10)  # percent of a cluster's plugs, half from each tail
_FEWEST_PLUGS = 3


class Stretch(Record, frozen=True):
    """By cluster: the log's range, and the plugs' trimmed range, or NaN where they are too few."""

    low: np.ndarray = field(name="low")
    high: np.ndarray = field(name="high")
    core_low: np.ndarray = field(name="core_low")
    core_high: np.ndarray = field(name="core_high")
    trim: np.ndarray = field(name="trim")

    def check(self) -> None:
        require(len({ends.shape for ends in astuple(self)}) == 1, "the ranges differ in number")
        require((self.low <= self.high).all(), "a cluster's range is crossed")

    def porosity(self, labels: np.ndarray, log: np.ndarray) -> np.ndarray:
        low, high, start, stop = (
            a[labels] for a in (self.low, self.high, self.core_low, self.core_high)
        )
        share = np.where(high > low, (log - low) / np.where(high > low, high - low, 1), 0.5)
        stretched = np.where(np.isnan(start), log, start + np.clip(share, 0, 1) * (stop - start))
        return np.where((labels < 0) | np.isnan(log), np.nan, stretched)

    def fuzzy(self, labels: np.ndarray, porosity: np.ndarray) -> FuzzyNumber:
        """A triangle on the cluster's range; a rectangle where the porosity falls outside it."""
        low, high = np.where(np.isnan(porosity), np.nan, [self.low[labels], self.high[labels]])
        within = (porosity >= low) & (porosity <= high)
        return FuzzyNumber.trapezoid(
            low, np.where(within, porosity, low), np.where(within, porosity, high), high
        )

    def consistency(self, labels: np.ndarray, core: np.ndarray) -> tuple[float, float]:
        """In percent: the plugs within their cluster's range, and the width of those ranges."""
        cored = np.unique(labels)
        inside = (core >= self.low[labels]) & (core <= self.high[labels])
        shares = [inside[labels == cluster].mean() for cluster in cored]
        return 100 * float(np.mean(shares)), 100 * float(np.mean((self.high - self.low)[cored]))

    def trimmed(self, trim: np.ndarray, labels: np.ndarray, core: np.ndarray) -> "Stretch":
        ends = np.full((len(trim), 2), np.nan)
        for cluster, percent in enumerate(trim):
            if len(values := core[labels == cluster]) >= _FEWEST_PLUGS:
                ends[cluster] = np.percentile(values, [percent / 2, 100 - percent / 2])
        return replace(self, core_low=ends[:, 0], core_high=ends[:, 1], trim=trim)


def log_ranges(labels: np.ndarray, log: np.ndarray, count: int) -> Stretch:
    """Core has no part in these."""
    ends = np.zeros((count, 2))
    for cluster in range(count):
        if len(values := log[(labels == cluster) & np.isfinite(log)]):
            ends[cluster] = np.clip([values.min(), values.max()], 0, 1)
    unknown = np.full(count, np.nan)
    return Stretch(ends[:, 0], ends[:, 1], unknown, unknown, np.zeros(count))


def calibrate(ranges: Stretch, labels: np.ndarray, log: np.ndarray, core: np.ndarray) -> Stretch:
    """One trim for all clusters, then one pass over them. Ties go to the smaller trim."""

    def best(trials: list[Stretch]) -> Stretch:
        return min(trials, key=lambda trial: np.sum((trial.porosity(labels, log) - core) ** 2))

    clusters = np.arange(len(ranges.low))
    uniform = [ranges.trimmed(np.full(len(clusters), percent), labels, core) for percent in TRIMS]
    chosen = best(uniform)
    for cluster in clusters:
        chosen = best([_mixed(clusters == cluster, trial, chosen) for trial in uniform])
    return chosen


def _mixed(clusters: np.ndarray, these: Stretch, others: Stretch) -> Stretch:
    pairs = zip(astuple(these), astuple(others), strict=True)
    return Stretch(*(np.where(clusters, this, other) for this, other in pairs))
