"""Scaling each well by its own statistics.

The statistics are taken in `transform`, over whichever rows of the well it is given. Cut the
training wells and the new ones to their intervals by the same rule.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from welly_ml.core._table import rows_by_well
from welly_ml.processors._base import Processor, floats


class WellZScore(Processor):
    """Replace each log by its z-score within its own well. A constant log becomes 0.

    Parameters
    ----------
    logs
        By default, every numeric column.
    """

    def __init__(self, logs: Sequence[str] | None = None) -> None:
        self.logs = logs

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        scores = {}
        for name in self._chosen(self.logs):
            mean, spread = _by_well(table, name, np.mean), _by_well(table, name, np.std)
            flat = spread <= 1e-12 * np.abs(mean)
            scores[name] = (floats(table, name) - mean) / np.where(flat, np.inf, spread)
        return scores


class WellP99Scaler(Processor):
    """Add ``<log>/P99``: each log divided by its 99th percentile within its own well.

    Parameters
    ----------
    logs
        By default, every numeric column.
    """

    def __init__(self, logs: Sequence[str] | None = None) -> None:
        self.logs = logs

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        return {
            f"{name}/P99": _ratio(floats(table, name), _percentile(table, name, 99))
            for name in self._chosen(self.logs)
        }


class WellRangeIndex(Processor):
    """Add each log's place between its own well's low and high percentiles.

    For GR this is the gamma-ray index, with the clean and shale lines picked automatically.
    ``<log>/index`` runs from 0 to 1 between them; ``<log>/excess`` is the height above the low one.

    Parameters
    ----------
    logs
        The logs to index.
    low, high
        Percentiles.
    """

    def __init__(self, logs: Sequence[str] = ("GR",), low: float = 5, high: float = 95) -> None:
        self.logs = logs
        self.low = low
        self.high = high

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        added = {}
        for name in self._chosen(self.logs):
            low, high = _percentile(table, name, self.low), _percentile(table, name, self.high)
            added[f"{name}/excess"] = floats(table, name) - low
            added[f"{name}/index"] = _ratio(added[f"{name}/excess"], high - low)
        return added


def _by_well(
    table: pd.DataFrame, name: str, statistic: Callable[[np.ndarray], float]
) -> np.ndarray:
    values = floats(table, name)
    result = np.full(len(values), np.nan)
    for rows in rows_by_well(table).values():
        readings = values[rows][np.isfinite(values[rows])]
        if len(readings):
            result[rows] = statistic(readings)
    return result


def _percentile(table: pd.DataFrame, name: str, percent: float) -> np.ndarray:
    return _by_well(table, name, lambda values: float(np.percentile(values, percent)))


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return top / np.where(bottom == 0, np.nan, bottom)
