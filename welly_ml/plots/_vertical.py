"""The vertical depths by which a log plot's depth axis can be labelled."""

from dataclasses import replace

import numpy as np

from welly_ml.core._logs import WellLogs
from welly_ml.core._trajectory import true_vertical_depth
from welly_ml.core._units import METRES_PER, metres_per

_FROM_FLOOR = {"TVD", "TVDKB", "TVDRKB", "TVDRT", "TVDBRT"}
_FROM_SEA = {"TVDSS", "TVDMSL", "SSTVD", "ZLOC"}
_ELEVATIONS = ("EKB", "KB", "EDF", "ELZ")
_STATIONS = 400


def vertical_depths(well: WellLogs | None, extent: tuple[float, float]) -> dict[str, np.ndarray]:
    """MD at even steps, with TVD (below the drill floor) and TVDSS (below the sea) if known."""
    measured = np.linspace(*extent, _STATIONS)
    depths = {"MD": measured}
    if well is None or np.isnan(extent[0]):
        return depths

    def from_curves(source: WellLogs, names: set[str]) -> np.ndarray | None:
        kept = tuple(c for c in well.channels if c.mnemonic.upper().replace("_", "") in names)
        return true_vertical_depth(replace(source, channels=kept), measured)

    below_floor = from_curves(well, _FROM_FLOOR)
    below_sea = from_curves(replace(well, deviation=None), _FROM_SEA)
    if (elevation := _elevation(well)) is not None:
        if below_sea is None and below_floor is not None:
            below_sea = below_floor - elevation
        elif below_floor is None and below_sea is not None:
            below_floor = below_sea + elevation
    known = {"TVD": below_floor, "TVDSS": below_sea}
    return depths | {name: values for name, values in known.items() if values is not None}


def _elevation(well: WellLogs) -> float | None:
    """Of the drill floor above the sea. Headers often hold a zero or a null where it is unknown."""
    for item in well.header:
        if item.mnemonic in _ELEVATIONS and isinstance(item.value, int | float) and item.value > 0:
            well_metres = METRES_PER[well.unit]
            return item.value * (metres_per(item.unit) or well_metres) / well_metres
    return None
