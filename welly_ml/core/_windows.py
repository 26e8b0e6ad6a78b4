"""Moving windows in metres, which stop at gaps and at the ends of wells."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from welly_ml.core._grid import EPSILON, unbroken_runs
from welly_ml.core._table import depths_of, rows_by_well

_FEWEST_FOR_PERCENTILE = 20
_APART = 1e4  # metres put between runs, so that one search serves them all


def moving_percentiles(
    table: pd.DataFrame, values: np.ndarray, length: float, percents: Sequence[float]
) -> np.ndarray:
    """One row for each percent. They change slowly, so they are taken at a few depths only."""
    depth = depths_of(table)
    result = np.full((len(percents), len(values)), np.nan)
    for rows in rows_by_well(table).values():
        present = rows[np.isfinite(values[rows])]
        present = present[np.argsort(depth[present], kind="stable")]
        spacing = length / 8
        steps = np.round(depth[rows] / spacing)
        anchors = np.unique(np.concatenate([steps - 1, steps, steps + 1])) * spacing
        starts, stops = np.searchsorted(
            depth[present], [anchors - length / 2, anchors + length / 2]
        )
        enough = stops - starts >= _FEWEST_FOR_PERCENTILE
        if not enough.any():
            continue
        ordered, shares = values[present], np.array(percents) / 100
        found = np.full((len(anchors), len(percents)), np.nan)
        for i in np.flatnonzero(enough):
            window = np.sort(ordered[starts[i] : stops[i]])
            found[i] = window[np.round(shares * (len(window) - 1)).astype(int)]
        for line, column in zip(result, found.T, strict=True):
            line[rows] = np.interp(depth[rows], anchors, column)
    return result


class Windows:
    """Windows over the rows of a table, in whatever order they come."""

    def __init__(self, table: pd.DataFrame) -> None:
        depth = depths_of(table)
        order, position, end = [np.empty(0, int)], [np.empty(0)], 0.0
        for rows in rows_by_well(table).values():
            rows = rows[np.argsort(depth[rows], kind="stable")]
            for run in unbroken_runs(depth[rows]) if len(rows) else []:
                depths = depth[rows[run]]
                order.append(rows[run])
                position.append(depths - depths[0] + end + _APART)
                end = position[-1][-1]
        self._order, self._position = np.concatenate(order), np.concatenate(position)
        self._reaches: dict[float, tuple[np.ndarray, np.ndarray]] = {}

    def mean(self, values: np.ndarray, length: float) -> np.ndarray:
        """The mean in a window centred on each sample that has a value."""
        ordered = values[self._order]
        present = np.isfinite(ordered)
        start, stop = self._bounds(present, length)
        totals = np.concatenate([[0.0], np.cumsum(np.where(present, ordered, 0.0))])
        result = np.empty(len(values))
        means = (totals[stop] - totals[start]) / np.maximum(stop - start, 1)
        result[self._order] = np.where(present, means, np.nan)
        return result

    def _bounds(self, present: np.ndarray, length: float) -> tuple[np.ndarray, np.ndarray]:
        if length not in self._reaches:
            position = self._position
            self._reaches[length] = (
                np.searchsorted(position, position - length / 2 - EPSILON),
                np.searchsorted(position, position + length / 2 + EPSILON),
            )
        start, stop = self._reaches[length]
        index = np.arange(len(present))
        after_gap = np.maximum.accumulate(np.where(present, 0, index + 1))
        before_gap = np.minimum.accumulate(np.where(present, len(index), index)[::-1])[::-1]
        return np.maximum(start, after_gap), np.minimum(stop, before_gap)
