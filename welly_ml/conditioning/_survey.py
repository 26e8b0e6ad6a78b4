"""A deviation survey as curves: true vertical depth, and offsets north and east."""

from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._errors import Note, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import map_columns
from welly_ml.core._table import common_depth
from welly_ml.core._trajectory import EAST, NORTH, TVD, trajectory

_NEARLY_VERTICAL = 5.0  # degrees; below this, vertical and measured lengths agree to 0.4 %


def with_vertical_depth(well: WellLogs, stations: np.ndarray) -> WellLogs:
    """The well with the curves TVD, NORTH and EAST, in its depth unit.

    `stations` are rows of measured depth in that unit, inclination and azimuth, from the top down.
    A missing azimuth is taken from the next station. With none at all, only TVD is added.
    """
    depth = common_depth(map_columns(well).values())
    azimuth = pd.Series(stations[:, 2]).bfill().ffill()
    path = trajectory(np.column_stack([stations[:, :2], azimuth.fillna(0)]), depth)
    curves = [Channel(TVD, depth, path.vertical, well.unit, "True vertical depth")]
    if azimuth.notna().any():
        curves.append(Channel(NORTH, depth, path.north, well.unit, "Offset north of the wellhead"))
        curves.append(Channel(EAST, depth, path.east, well.unit, "Offset east of the wellhead"))
    _warn_of_assumptions(well, stations)

    message = f"TVD by minimum curvature from {len(stations)} stations."
    if len(depth) and depth[-1] > stations[-1, 0]:
        message += f" Below {stations[-1, 0]:g} {well.unit} the hole is taken to run straight on."
    others = well.without_curves({TVD, NORTH, EAST}).channels
    return replace(well, channels=(*others, *curves), notes=(*well.notes, Note("added", message)))


def _warn_of_assumptions(well: WellLogs, stations: np.ndarray) -> None:
    measured, inclination, azimuth = stations.T
    deviated = inclination > _NEARLY_VERTICAL
    if deviated[0] and measured[0] > 0:
        warn(
            f"The survey of {well.name} begins at {measured[0]:g} {well.unit}, already at "
            f"{inclination[0]:g} degrees. The hole above is taken as one arc from vertical, so TVD "
            "may be offset. Add the stations above, from the parent hole if this is a sidetrack."
        )
    if len(unknown := measured[deviated & np.isnan(azimuth)]):
        warn(
            f"The survey of {well.name} has no azimuth at {len(unknown)} deviated stations, first "
            f"at {unknown[0]:g} {well.unit}. The hole is taken not to turn there."
        )
