"""The preparation of Al Ghaithi and Prasad (2020). The limits and the length are ours."""

import numpy as np
import pandas as pd
from scipy.ndimage import median_filter

from welly_ml.core._grid import measured_runs
from welly_ml.core._table import depths_of

_CEILINGS = {"DTS": 240.0, "GR": 300.0}
_MEDIAN_SAMPLES = 21

DESCRIPTION = (
    "CLEANED: samples with DTS over 240 or GR over 300 are dropped and every log is median-"
    "filtered, the scored one too, which flatters the scores."
)


def cleaned(table: pd.DataFrame, target: str) -> pd.DataFrame:
    """One well's complete rows without outliers, median-filtered; the other rows are blank."""
    numeric = [name for name in table if table[name].dtype.kind == "f"]
    logged = [name for name in numeric if name == target or table[name].notna().any()]
    kept = table[logged].notna().all(axis=1)
    for name in _CEILINGS.keys() & set(logged):
        kept &= table[name] <= _CEILINGS[name]
    return smoothed(table.where(kept, axis=0))


def smoothed(table: pd.DataFrame) -> pd.DataFrame:
    depth, result = depths_of(table), table.copy()
    for name in (name for name in table if table[name].dtype.kind == "f"):
        values = table[name].to_numpy(copy=True)
        for rows in measured_runs(depth, values):
            values[rows] = median_filter(values[rows], _MEDIAN_SAMPLES, mode="nearest")
        result[name] = values
    return result


def without_outliers(name: str, values: np.ndarray) -> np.ndarray:
    return np.where(values > _CEILINGS.get(name, np.inf), np.nan, values)
