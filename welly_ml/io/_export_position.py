"""Where a well's samples are on the map and below sea level, for formats that need it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from welly_ml.core._logs import Channel, HeaderItem, WellLogs
from welly_ml.core._trajectory import EAST, NORTH, TVD, trajectory
from welly_ml.core._units import METRES_PER, metres_per

# In order of preference.
_ELEVATIONS = ("EKB", "KB", "EDF", "ELZ", "ELEV")
_EASTINGS = ("XCOORD", "X", "XWELL", "EASTING")
_NORTHINGS = ("YCOORD", "Y", "YWELL", "NORTHING")
_SUBSEA = ("TVDSS", "TVDMSL", "SSTVD")


class Position(NamedTuple):
    """`z` is down from sea level in the well's unit. `x` and `y` stay in the map's unit."""

    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    wellhead: tuple[float, float]
    elevation: float
    map_unit: str
    assumed_vertical: bool
    assumptions: list[str]


def position_of(well: WellLogs, depth: np.ndarray) -> Position:
    """From the curves X_LOC, Y_LOC and Z_LOC, or else from the wellhead and a survey."""
    curves = {c.mnemonic.upper(): c for c in well.channels if c.count and not c.is_text}
    if well.deviation is not None:
        for name, values in zip((TVD, NORTH, EAST), trajectory(well.deviation, depth), strict=True):
            curves.setdefault(name, Channel(name, depth, values, well.unit))

    def length(name: str) -> np.ndarray:
        return _along(curves[name], depth) * _factor(curves[name].unit, well.unit)

    assumptions = []
    datum = _stated(well, _ELEVATIONS, minimum=0)
    elevation = _number(datum) * _factor(datum.unit, well.unit) if datum else 0.0
    subsea = next((name for name in _SUBSEA if name in curves), None)
    vertical = not (subsea or curves.keys() & {"Z_LOC", TVD})
    if "Z_LOC" in curves:
        z = -length("Z_LOC")
    elif subsea:
        z = length(subsea)
        if np.median(z) < 0 and z[-1] < z[0]:  # given as an elevation
            z = -z
    else:
        z = (depth if vertical else length(TVD)) - elevation
        if not datum:
            assumptions.append("Its header has no EKB, so depth 0 is put at sea level.")

    easting, northing = _stated(well, _EASTINGS), _stated(well, _NORTHINGS)
    located = easting is not None and northing is not None
    wellhead = (_number(easting), _number(northing)) if located else (0.0, 0.0)
    if curves.keys() >= {"X_LOC", "Y_LOC"}:
        x, y = _along(curves["X_LOC"], depth), _along(curves["Y_LOC"], depth)
        map_unit = curves["X_LOC"].unit
        wellhead = wellhead if located else (float(x[0]), float(y[0]))
    else:
        map_unit = easting.unit if easting and located else ""
        x, y = np.full(len(depth), wellhead[0]), np.full(len(depth), wellhead[1])
        if not located:
            assumptions.append("Its header has no XCOORD and YCOORD, so it starts at 0, 0.")
        if curves.keys() >= {EAST, NORTH}:
            to_map = 1 / _factor(map_unit, well.unit)
            x, y = x + length(EAST) * to_map, y + length(NORTH) * to_map
        elif not vertical:
            assumptions.append(
                "It has no survey with azimuths, so X and Y are constant, and lengths along a "
                "deviated hole will be too short. Add one with well.ml.with_survey."
            )
    if vertical:
        assumptions.insert(0, "It has no survey, so it is written as vertical.")
    return Position(x, y, z, wellhead, elevation, map_unit.lower(), vertical, assumptions)


def _stated(well: WellLogs, names: Sequence[str], minimum: float = -np.inf) -> HeaderItem | None:
    items = {
        item.mnemonic.upper(): item
        for item in well.header
        if _number(item) >= minimum and _number(item) not in (-999.25, -999, -9999)
    }
    return next((items[name] for name in names if name in items), None)


def _number(item: HeaderItem | None) -> float:
    try:
        return float(str(item.value)) if item else np.nan
    except ValueError:
        return np.nan


def _factor(unit: str, well_unit: str) -> float:
    """What takes a length to the well's unit. One that states no unit is in it already."""
    return (metres_per(unit) or METRES_PER[well_unit]) / METRES_PER[well_unit]


def _along(curve: Channel, depth: np.ndarray) -> np.ndarray:
    """The curve at every depth. The hole runs straight across gaps, and on beyond the ends."""
    from scipy.interpolate import make_interp_spline

    curve = curve.without_repeats()
    known = np.isfinite(curve.values)
    if known.sum() < 2:
        return np.full(len(depth), np.nanmax(curve.values))
    return np.asarray(make_interp_spline(curve.depth[known], curve.values[known], k=1)(depth))
