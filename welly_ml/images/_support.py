"""Where an image model's answer would be a guess, and why."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._errors import listing
from welly_ml.core._grid import cells, locate
from welly_ml.core._image import row_blocks
from welly_ml.core._logs import WellLogs
from welly_ml.core._units import convert_depth
from welly_ml.images._data import WindowSet
from welly_ml.images._layout import Layout, Windows, image_for, window_means
from welly_ml.images._quality import frozen_rows, washed_out
from welly_ml.support._conditions import conditions_at
from welly_ml.support._support import Seen, Support, learn_support

if TYPE_CHECKING:
    from welly_ml.images._model import FittedImage

MISSING = "the image is missing"
FROZEN = "the image is stuck at one reading"
WASHOUT = "the hole is washed out"
_IMAGE = "the image"  # stands among a model's logs, and is in every window
# What is measured in a window: the share of sectors that never change, the level, and the
# roughness down and round the hole. Each is given by what is said when it is unlike training.
ASPECTS = (
    "has sectors that are stuck",
    "reads far from any in training",
    "has a texture far from any in training",
    "has a texture far from any in training",
)

# Chosen on the held-out real and simulated wells of benchmarks/image_support.py.
_PERCENTILES = (0.5, 99.5)  # of the training windows: their range
_MARGIN = 0.5  # of that range, beyond either end
_FIXED_MARGINS = {  # below and above, for each of the ASPECTS
    "stuck": (1.0, 0.15),  # share of the sectors
    "level": (np.nan, np.nan),
    "down": (0.4, 0.15),  # decades smoother, as a coarser tool is, and rougher
    "around": (0.4, 0.15),
}
_SMOOTHEST = 0.003  # of an image's range of values
_STORED_SPANS, _STORED_SIGMAS = 1.5, 6.0  # from the middle, for models that kept no limits
_WORTH_A_WARNING = 0.01  # of the depths, or else a metre


def descriptors(windows: Windows, ranges: list[np.ndarray]) -> np.ndarray:
    """By window: each image's `ASPECTS`, and then the logs."""
    columns = []
    for values, (low, span) in zip(windows.arrays, ranges, strict=True):
        by_row = np.empty((3, len(values)))
        for rows in row_blocks(len(values)):
            block, above = values[rows], values[np.maximum(np.r_[rows] - 1, 0)]
            by_row[0, rows] = (block.mean(axis=1) - low) / span
            by_row[1, rows] = np.abs(block - above).mean(axis=1) / abs(span)
            by_row[2, rows] = np.abs(np.diff(block, axis=1)).mean(axis=1) / abs(span)
        first, height = windows.centres + windows.offsets[0], len(windows.offsets)
        down = window_means(by_row[1], height - 1)[first + 1]
        level, around = (window_means(by_row[i], height)[first] for i in (0, 2))
        changes = np.cumsum(np.diff(values, axis=0, prepend=0) != 0, axis=0, dtype=np.int32)
        stuck = (changes[first + height - 1] == changes[first]).mean(axis=1)
        columns += [stuck, level, *np.log10(np.abs([down, around]) + _SMOOTHEST)]
    return np.column_stack([*columns, windows.logs])


def learn_limits(dataset: WindowSet, rows: np.ndarray, ranges: list[np.ndarray]) -> np.ndarray:
    """The least and greatest `descriptors` that are not far from those of training."""
    values = pd.DataFrame(descriptors(dataset.windows, ranges)[rows])
    low, high = values.quantile(np.divide(_PERCENTILES, 100)).to_numpy()
    fixed = np.tile(list(_FIXED_MARGINS.values()), (len(ranges), 1))
    fixed = np.vstack([fixed, np.full((len(dataset.layout.logs), 2), np.nan)]).T
    below, above = np.where(np.isnan(fixed), _MARGIN * (high - low), fixed)
    return np.nan_to_num([low - below, high + above])


def learn_image_support(dataset: WindowSet) -> Support:
    seen = [
        Seen(
            _logs_table(dataset.layout, well.windows),
            conditions_at(well.logs, well.windows.depth[well.windows.centres]),
            well.learnable,
        )
        for well in dataset.wells
    ]
    return learn_support(seen, [_IMAGE, *dataset.layout.logs])


def window_reasons(model: FittedImage, well: WellLogs, windows: Windows) -> np.ndarray:
    """Why the answer for each window would be a guess, or ''. The weightiest reason is given."""
    layout, ranges = model.layout, model.arrays.by_name["ranges"]
    metres = windows.depth[windows.centres]
    reasons = np.full(len(windows), "", dtype=object)
    values, (low, high) = descriptors(windows, ranges), _limits(model)
    texts = [f"{image} {aspect}" for image in model.images for aspect in ASPECTS]
    texts += [f"{name} {ASPECTS[1]}" for name in layout.logs]
    for text, far in zip(texts, ((values < low) | (values > high)).T, strict=True):
        reasons[far & (reasons == "")] = text
    reasons[washed_out(well, metres)] = WASHOUT
    logs = [_IMAGE, *layout.logs]
    support = model.support or Support(
        logs=logs, combinations=[logs], rocks=["carbonate", "evaporite"], overburden=[]
    )
    physical = support.reasons(_logs_table(layout, windows), conditions_at(well, metres))
    return np.where(physical == "", reasons, physical)


def gap_reasons(
    layout: Layout, well: WellLogs, depth: np.ndarray, answered: np.ndarray
) -> np.ndarray:
    """For rows of the images that no window answers: why not, or '' at the images' two ends."""
    frozen = np.zeros(len(depth), bool)
    for wanted in layout.images:
        image = image_for(well, wanted)
        frozen |= np.append(frozen_rows(image), False)[locate(*cells(image.depth), depth)]
    reasons = np.full(len(depth), "", dtype=object)
    rows = np.flatnonzero(~answered)
    for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else ():
        if frozen[run].any():
            reasons[run] = FROZEN
        elif run[0] > 0 and run[-1] < len(depth) - 1:
            reasons[run] = MISSING
    return reasons


def unsupported_caution(
    well: WellLogs, metres: np.ndarray, reasons: np.ndarray, consequence: str
) -> str | None:
    """The one sentence that names the depths, or None if there is too little to warn of."""
    tops, bases = cells(metres)
    thickness = (bases - tops)[reasons != ""].sum()
    if thickness < min(1.0, _WORTH_A_WARNING * (bases - tops).sum()) or not thickness:
        return None
    parts = []
    for reason in dict.fromkeys(reasons[reasons != ""]):
        rows = np.flatnonzero(reasons == reason)
        runs = np.split(rows, np.flatnonzero(tops[rows[1:]] - bases[rows[:-1]] > 0.5) + 1)
        ends = (np.array([tops[run[0]], bases[run[-1]]]) for run in runs)
        named = ("{:.1f}-{:.1f}".format(*convert_depth(pair, "m", well.unit)) for pair in ends)
        parts.append(f"{listing(named, 4)} {well.unit} ({reason})")
    total = convert_depth(np.array(thickness), "m", well.unit)
    return (
        f"{total:.1f} {well.unit} of {well.name} is unsupported: {'; '.join(parts)}. {consequence}"
    )


def _logs_table(layout: Layout, windows: Windows) -> pd.DataFrame:
    return pd.DataFrame(windows.logs, columns=layout.logs).assign(**{_IMAGE: 1.0})


def _limits(model: FittedImage) -> np.ndarray:
    """An older file kept only the range of a calibrated image, and the spread of the logs."""
    arrays = model.arrays.by_name
    if "limits" in arrays:
        return arrays["limits"][0]
    count = len(model.layout.logs)
    centre, spread = (part[:count] for part in arrays.get("regression", arrays.get("logs", []))[:2])
    middle = np.append(np.tile([0, 0.5, 0, 0], len(model.images)), centre)
    reach = np.tile([np.inf, _STORED_SPANS, np.inf, np.inf], len(model.images))
    reach = np.append(reach, _STORED_SIGMAS * spread)
    return np.array([middle - reach, middle + reach])
