"""Parameters as the plain table that users read, edit and give back."""

import math
import re

import numpy as np
import pandas as pd

from welly_ml.core._logs import WellLogs
from welly_ml.core._units import convert_depth
from welly_ml.interpretation._parameters import METHODS, QUANTITIES, Parameters, ZoneParameters
from welly_ml.interpretation._picking import UNCERTAIN

SPREAD, REASON = "_spread", "_reason"

_WITH_CHOICE = re.compile(r"(.*?)\s*\[([^\[\]]*)\]", re.DOTALL)


def parameter_table(parameters: Parameters, well: WellLogs) -> pd.DataFrame:
    """One row for each zone: depths in the well's unit, methods, values, spreads and reasons.

    A reason ends with the choice that it explains, so that an edit is noticed.
    """
    zones = parameters.zones
    tops, bases = convert_depth(np.array([[z.top, z.base] for z in zones]).T, "m", well.unit)
    columns: dict[str, object] = {
        "zone": [zone.name for zone in zones],
        "top": tops,
        "base": bases,
        "depth_unit": well.unit,
    }
    for name in METHODS:
        columns[name] = [zone.methods[name] for zone in zones]
    for name in QUANTITIES:
        columns[name] = parameters.values_of(name)
    for name in QUANTITIES:
        if name in UNCERTAIN or any(name in zone.spreads for zone in zones):
            spreads = [zone.spreads.get(name, 0.0) for zone in zones]
            columns[name + SPREAD] = np.where(np.isnan(parameters.values_of(name)), np.nan, spreads)
    for name in (*METHODS, *QUANTITIES):
        columns[name + REASON] = [_reason_with_choice(zone, name) for zone in zones]
    return pd.DataFrame({**columns, "well": well.name})


def reason_for(choice: float | str, cell: str) -> str:
    """The reason in a table's cell, unless it explains a choice that has since been changed."""
    match = _WITH_CHOICE.fullmatch(cell)
    if not match:
        return cell or "entered in the table"
    reason, explained = match.groups()
    if explained == _as_text(choice):
        return reason
    return f"entered in the table, in place of {explained}"


def _reason_with_choice(zone: ZoneParameters, name: str) -> str:
    choice = zone.methods[name] if name in METHODS else zone.values[name]
    return f"{zone.reasons.get(name, 'the usual value')} [{_as_text(choice)}]"


def _as_text(choice: float | str) -> str:
    if isinstance(choice, str):
        return choice
    return "blank" if math.isnan(choice) else f"{choice + 0.0:.5g}"
