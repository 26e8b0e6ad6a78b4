"""Checking a tool's accelerometers and magnetometers, and its orientation from them."""

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import align, in_metres, select_columns
from welly_ml.core._windows import Windows

GRAVITY, FIELD = ["FCAX", "FCAY", "FCAZ"], ["FX", "FY", "FZ"]

# Checked on simulated sensors only.
_VERTICAL = 5.0  # degrees of deviation
_LEAST_ARC = 180.0  # degrees that the tool must turn to show its magnetometers' offset
_GRAVITY_LENGTH = 2.0  # metres over which the tool's jerks average out
_GRAVITY_TOLERANCE, _FIELD_TOLERANCE = 0.02, 0.05
_MOST_MISFIT = 10.0  # degrees from P1AZ


def fit_circle(x: np.ndarray, y: np.ndarray) -> dict[str, float]:
    """Least squares. `arc` is the degrees of it that the points cover."""
    terms = np.column_stack([2 * x, 2 * y, np.ones(len(x))])
    across, up, _ = np.linalg.lstsq(terms, x**2 + y**2, rcond=None)[0]
    radii = np.hypot(x - across, y - up)
    angles = np.sort(np.degrees(np.arctan2(y - up, x - across)))
    arc = 360 - np.diff(angles, append=angles[0] + 360).max()
    found = {"x": across, "y": up, "radius": radii.mean(), "residual": radii.std(), "arc": arc}
    return {name: float(value) for name, value in found.items()}


def orientation(down: np.ndarray, field: np.ndarray) -> dict[str, np.ndarray]:
    """Degrees from magnetic north, with z down the hole and x through the first pad."""
    down = down / np.linalg.norm(down, axis=1, keepdims=True)
    east = np.cross(down, field)
    east /= np.linalg.norm(east, axis=1, keepdims=True)
    north, tilted = np.cross(east, down), np.where(np.abs(down[:, 2]) < 1, 1, np.nan)
    angles = {
        "deviation": np.arccos(np.clip(down[:, 2], -1, 1)),
        "hole_azimuth": np.arctan2(east[:, 2], north[:, 2]) * tilted,
        "pad_azimuth": np.arctan2(east[:, 0], north[:, 0]),
        "bearing": np.arctan2(down[:, 1], -down[:, 0]) * tilted,
    }
    return {name: np.degrees(angle) % 360 for name, angle in angles.items()}


def sensor_readings(well: WellLogs) -> pd.DataFrame:
    columns = select_columns(well, [*GRAVITY, *FIELD, "P1AZ"])
    if absent := [name for name in GRAVITY + FIELD if name not in columns]:
        raise WellyMLError(f"{well.name} lacks {listing(absent)}, which inclinometry needs.")
    return in_metres(well, align(columns)).dropna(subset=GRAVITY + FIELD)


def inclinometry(well: WellLogs) -> pd.DataFrame:
    table = sensor_readings(well)
    windows = Windows(table)
    down = np.column_stack(
        [windows.mean(table[name].to_numpy(), _GRAVITY_LENGTH) for name in GRAVITY]
    )
    field = table[FIELD].to_numpy(copy=True)
    circle = fit_circle(field[:, 0], field[:, 1])
    # Only in a vertical hole does a turning tool trace a circle about its own offset.
    vertical = np.median(orientation(down, field)["deviation"]) < _VERTICAL
    corrected = vertical and circle["arc"] >= _LEAST_ARC
    if corrected:
        field[:, :2] -= [circle["x"], circle["y"]]
    result = pd.DataFrame(orientation(down, field), table.index)
    strength = np.linalg.norm(field, axis=1)
    result["bad_gravity"] = np.abs(np.linalg.norm(down, axis=1) / 9.81 - 1) > _GRAVITY_TOLERANCE
    result["bad_field"] = np.abs(strength / np.median(strength) - 1) > _FIELD_TOLERANCE
    if "P1AZ" in table:
        result["pad_azimuth_misfit"] = (result["pad_azimuth"] - table["P1AZ"] + 180) % 360 - 180
        if (misfit := result["pad_azimuth_misfit"].abs().median()) > _MOST_MISFIT:
            warn(
                f"P1AZ of {well.name} is {misfit:.0f} degrees from what its magnetometers give. "
                "One may be wrong, or the vendor's axes may differ."
            )
    result.attrs["circle"] = circle | {"corrected": bool(corrected)}
    return result
