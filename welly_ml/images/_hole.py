"""The direction and size of the hole at the depths of an image."""

from collections.abc import Sequence

import numpy as np

from welly_ml.core._logs import WellLogs
from welly_ml.core._table import select_columns
from welly_ml.core._trajectory import EAST, NORTH, true_vertical_depth
from welly_ml.core._units import convert_depth
from welly_ml.images._quality import CALIPERS

INCLINATIONS = ("DEVIM", "DEVI", "HDEV", "SDEV", "DEV", "DEVIATION", "INCL", "INC", "INNM")
HOLE_AZIMUTHS = ("HAZIM", "HAZI", "HAZ", "AZIM", "AZI")
INCH = 0.0254
_HOLDS = 30.0  # metres beyond the last reading, which is about one survey station
_CHORD = np.array([-2.5, 2.5])  # metres over which a direction is taken from positions


def inclination_at(well: WellLogs, metres: np.ndarray) -> np.ndarray:
    """Degrees from vertical: from a curve, or else the survey or TVD. NaN where it is unknown."""
    measured = _curve_at(well, INCLINATIONS, metres)
    if np.isfinite(measured).all():
        return measured
    ends = convert_depth(metres[:, None] + _CHORD, "m", well.unit)
    vertical = true_vertical_depth(well, ends.ravel())
    if vertical is None:
        return measured
    cosine = np.diff(vertical.reshape(ends.shape))[:, 0] / np.diff(ends)[:, 0]
    return np.where(np.isnan(measured), np.degrees(np.arccos(cosine.clip(-1, 1))), measured)


def azimuth_at(well: WellLogs, metres: np.ndarray) -> np.ndarray:
    """The hole's compass bearing in degrees. NaN where it is unknown."""
    if select_columns(well, HOLE_AZIMUTHS):
        return _curve_at(well, HOLE_AZIMUTHS, metres, period=360) % 360
    if well.deviation is not None:
        stations, _, azimuth = well.deviation.T
        return np.interp(metres, well.metres(stations), np.unwrap(azimuth, period=360)) % 360
    east, north = (
        _curve_at(well, [name], metres + _CHORD[1]) - _curve_at(well, [name], metres + _CHORD[0])
        for name in (EAST, NORTH)
    )
    return np.degrees(np.arctan2(east, north)) % 360


def diameter_at(well: WellLogs, metres: np.ndarray) -> np.ndarray:
    """In metres: from a caliper, or else the bit size. NaN where it is unknown."""
    caliper, bit = (_curve_at(well, names, metres) for names in (CALIPERS[::-1], ["BS"]))
    return INCH * np.where(np.isnan(caliper), bit, caliper)


def _curve_at(
    well: WellLogs, names: Sequence[str], metres: np.ndarray, period: float | None = None
) -> np.ndarray:
    """The first of these curves that the well has. Angles come in degrees."""
    columns = (c for c in select_columns(well, names).values() if not c.channel.is_text)
    if (column := next(columns, None)) is None:
        return np.full(len(metres), np.nan)
    channel = column.channel.without_repeats()
    values = column.convert(channel.values)
    depth, values = well.metres(channel.depth)[np.isfinite(values)], values[np.isfinite(values)]
    if not len(depth):
        return np.full(len(metres), np.nan)
    if channel.unit.lower().startswith("rad"):
        values = np.degrees(values)
    if period:
        values = np.unwrap(values, period=period)
    near = (metres >= depth[0] - _HOLDS) & (metres <= depth[-1] + _HOLDS)
    return np.where(near, np.interp(metres, depth, values), np.nan)
