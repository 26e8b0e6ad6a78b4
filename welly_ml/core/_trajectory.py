"""Where the hole is: vertical depth, and offsets from the wellhead."""

from typing import NamedTuple

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._units import METRES_PER, metres_per

TVD, NORTH, EAST = "TVD", "NORTH", "EAST"

# In order of preference. The later ones are measured from sea level, and may point upward.
_VERTICAL_CURVES = (TVD, "TVDKB", "TVDRKB", "TVDRT", "TVDBRT", "TVDSS", "TVDMSL", "SSTVD", "ZLOC")


class Trajectory(NamedTuple):
    """Distances from the wellhead at each measured depth, in the unit of those depths."""

    vertical: np.ndarray
    north: np.ndarray
    east: np.ndarray


def trajectory(stations: np.ndarray, depth: np.ndarray) -> Trajectory:
    """The hole at each of the ascending `depth`, by wellpathpy's minimum curvature.

    `stations` are rows of measured depth, inclination and azimuth in degrees. The hole starts
    vertically at depth 0, and runs straight on below the last station.
    """
    import wellpathpy

    stations = stations[np.unique(stations[:, 0], return_index=True)[1]]
    if len(stations) == 0 or not ((stations[:, 1] >= 0) & (stations[:, 1] < 180)).all():
        raise WellyMLError("A survey needs stations, with inclinations from 0 to 180 degrees.")
    if stations[0, 0] > 0:
        stations = np.vstack([[0, 0, 0], stations])
    end = np.max(depth, initial=stations[-1, 0]) + 1
    measured, inclination, azimuth = np.vstack([stations, [end, *stations[-1, 1:]]]).T
    # wellpathpy finds each arc's centre, which is ill defined if angles differ by rounding alone.
    survey = wellpathpy.deviation(measured, inclination.round(4), azimuth.round(4) % 360)
    path = survey.minimum_curvature().resample(np.maximum(depth, measured[0]))
    vertical = path.depth + np.minimum(depth, measured[0])
    return Trajectory(*np.round([vertical, path.northing, path.easting], 3))


def true_vertical_depth(well: WellLogs, depth: np.ndarray) -> np.ndarray | None:
    """Vertical depth at each measured `depth`, both in the well's unit; None if it is unknown.

    It comes from a TVD curve, such as `with_survey` adds; or else from welly's own deviation; or
    else from a subsea depth, whose datum differs but whose thicknesses are the same. It increases
    downward, and is NaN more than a sample beyond the ends of a curve.
    """
    curves = {
        channel.mnemonic.upper().replace("_", ""): channel
        for channel in well.channels
        if not channel.is_text and channel.count > 1
    }
    if TVD not in curves and well.deviation is not None:
        ascending, position = np.unique(depth, return_inverse=True)
        return trajectory(well.deviation, ascending).vertical[position]
    curve = next((curves[name] for name in _VERTICAL_CURVES if name in curves), None)
    return None if curve is None else _interpolated(curve.without_repeats(), well.unit, depth)


def _interpolated(curve: Channel, unit: str, depth: np.ndarray) -> np.ndarray:
    measured, vertical = curve.depth[curve.present], curve.values[curve.present]
    vertical = vertical * (metres_per(curve.unit) or METRES_PER[unit]) / METRES_PER[unit]
    if np.median(vertical) < 0 and vertical[-1] < vertical[0]:  # an elevation
        vertical = -vertical
    # A bed reaches half a step beyond its last sample, so each end is continued by one step.
    measured, vertical = (
        np.pad(values, 1, mode="reflect", reflect_type="odd") for values in (measured, vertical)
    )
    return np.interp(depth, measured, vertical, left=np.nan, right=np.nan)
