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
    depth = convert_depth(image.depth, "m", well.unit)
    hole = {k: sample_column(c, depth) for k, c in select_columns(well, [*CALIPERS, "BS"]).items()}
    if calipers := [hole[name] for name in CALIPERS if name in hole]:
        bit = hole.get("BS", np.nanmedian(calipers))
        flags["washout"] = np.fmax.reduce(calipers) > bit + _WASHOUT
        flags["tight"] = np.fmin.reduce(calipers) < bit - _TIGHT
    return pd.DataFrame(flags, pd.Index(image.depth, name="depth"))
