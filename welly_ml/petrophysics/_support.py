"""Where the logs of a well bear out a calibration on core."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from welly_ml.core._logs import WellLogs
from welly_ml.core._windows import Windows
from welly_ml.learning._familiarity import Familiarity
from welly_ml.petrophysics._data import CoredWell
from welly_ml.petrophysics._lines import SMOOTHING
from welly_ml.support._conditions import conditions_at
from welly_ml.support._support import CASING, Seen, Support, learn_support

BAD_HOLE, COAL = "bad hole", "coal"


def cored_support(wells: Sequence[CoredWell], basis: str) -> Support:
    """The rock that has plugs. The log of the basis is enough, since a line on it stands in."""
    seen = [
        Seen(well.table, well.conditions, np.isin(np.arange(len(well.table)), well.plugs["row"]))
        for well in wells
    ]
    return learn_support(seen, [basis])


def unsupported_reasons(
    well: WellLogs, table: pd.DataFrame, support: Support, familiarity: Familiarity, smoothed: bool
) -> np.ndarray:
    """Why each row of a table by depth in metres can have no calibrated curve, or ''."""
    conditions = conditions_at(well, table.index.to_numpy())
    reasons = support.reasons(table, conditions, familiarity)
    # Coal is light and rich in hydrogen without being porous, so any line takes it for reservoir.
    for flag, reason in (("bad_hole", BAD_HOLE), ("coal", COAL)):
        spoiled = conditions.flag(flag)
        if smoothed:  # which carries such readings into their neighbours
            spoiled = Windows(table).mean(spoiled.astype(float), SMOOTHING) > 0
        reasons[spoiled & (reasons != CASING)] = reason
    return reasons
