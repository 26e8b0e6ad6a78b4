"""Finding a well whose log is on another scale than the other wells'."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.processors._values import log10

_FEWEST_WELLS, _FEWEST_SAMPLES = 3, 30
_SHIFT = 3.5  # usual standard deviations between a well's median and the usual one
_STRETCH = 6.0  # times the usual spread, or under its inverse


def scale_outliers(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """`shift` is from the wells' usual median, in their usual standard deviation."""
    found = []
    for log in dict.fromkeys(name for table in tables.values() for name in table):
        values = {well: table[log].dropna() for well, table in tables.items() if log in table}
        ends = pd.DataFrame(
            {
                well: readings.quantile([0.1, 0.5, 0.9]).to_numpy()
                for well, readings in values.items()
                if len(readings) >= _FEWEST_SAMPLES
            }
        ).T
        if len(ends) < _FEWEST_WELLS:
            continue
        scaled = ends.apply(lambda end: log10(end.to_numpy())) if log in RESISTIVITIES else ends
        middle, spread = scaled[1], (scaled[2] - scaled[0]) / 2.56
        usual = spread.median()
        with np.errstate(all="ignore"):
            shift, stretch = (middle - middle.median()) / usual, spread / usual
        odd = (shift.abs() > _SHIFT) | (stretch > _STRETCH) | (stretch < 1 / _STRETCH)
        found += [
            (well, log, ends[1][well], ends[1].median(), shift[well], stretch[well])
            for well in ends.index[odd]
        ]
    return pd.DataFrame(
        found, columns=["well", "log", "median", "usual_median", "shift", "stretch"]
    )
