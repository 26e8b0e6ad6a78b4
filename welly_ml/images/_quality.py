"""Rows of an image that do not show the rock."""

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d

from welly_ml.core._image import ImageLog, in_logarithms, row_blocks, row_means
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import sample_column, select_columns
from welly_ml.core._units import convert_depth

CALIPERS = ("C1", "C2", "CALI")

# Rules of thumb, not tuned on any data.
_WASHOUT, _TIGHT = 1.0, 0.5  # inches from the bit size
_SPARSE = 0.75  # of the usual coverage of a row
_NOISY = 3.0  # times the median roughness
_NOISE_LENGTH = 0.25  # metres
_FROZEN_LENGTH, _FROZEN_ROWS = 0.2, 5  # metres and rows, both, that repeat exactly


def image_quality(well: WellLogs, image: ImageLog) -> pd.DataFrame:
    values = in_logarithms(image).values
    covered = np.isfinite(values).mean(axis=1)
    roughness = np.concatenate(
        [row_means(np.diff(values[rows], axis=1) ** 2) for rows in row_blocks(len(values))]
    )
    size = max(3, round(_NOISE_LENGTH / image.step))
    roughness = np.sqrt(np.abs(uniform_filter1d(np.nan_to_num(roughness), size)))
    flags = {
        "depth_gap": np.diff(image.depth, prepend=image.depth[0]) > 1.5 * image.step,
        "sparse": covered < _SPARSE * np.percentile(covered, 90),
        "noisy": roughness > _NOISY * np.median(roughness[covered > 0]),
    }
    flags["frozen"] = frozen_rows(image)
    if (hole := _over_gauge(well, image.depth)) is not None:
        flags["washout"], flags["tight"] = hole[0] > _WASHOUT, hole[1] < -_TIGHT
    return pd.DataFrame(flags, pd.Index(image.depth, name="depth"))


def washed_out(well: WellLogs, metres: np.ndarray) -> np.ndarray:
    hole = _over_gauge(well, metres)
    return np.zeros(len(metres), bool) if hole is None else hole[0] > _WASHOUT


def frozen_rows(image: ImageLog) -> np.ndarray:
    """Stretches that repeat one row exactly, as a dead tool or a filled gap leaves them."""
    values, repeats = image.values, np.zeros(len(image.depth), bool)
    for rows in row_blocks(len(values) - 1):
        above, below = values[:-1][rows], values[1:][rows]
        repeats[1:][rows] = ~(np.abs(above - below) > 0).any(axis=1) & (above == below).any(axis=1)
    run = np.cumsum(~repeats)
    frozen = np.bincount(run)[run] >= max(_FROZEN_ROWS, _FROZEN_LENGTH / image.step)
    # Beds that were drawn without noise repeat their rows throughout, and nothing is wrong.
    is_drawn = repeats.mean() > 0.9 and len(np.unique(run[frozen])) > 2
    return np.zeros_like(frozen) if is_drawn else frozen


def _over_gauge(well: WellLogs, metres: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """Inches by which the widest and the narrowest caliper exceed the bit, if there are any."""
    depth = convert_depth(metres, "m", well.unit)
    hole = {k: sample_column(c, depth) for k, c in select_columns(well, [*CALIPERS, "BS"]).items()}
    calipers = np.array([hole[name] for name in CALIPERS if name in hole])
    if not np.isfinite(calipers).any():
        return None
    bit = hole.get("BS", np.nanmedian(calipers))
    return np.fmax.reduce(calipers) - bit, np.fmin.reduce(calipers) - bit
