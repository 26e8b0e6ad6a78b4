"""Pay from core that glows in ultraviolet light, after Estuariwinarno (2020)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import ndimage, signal

from welly_ml.core._errors import WellyMLError, choices, warn
from welly_ml.core._grid import cells, locate, take
from welly_ml.core._image import ImageLog, in_logarithms, processed, row_means, some_readings
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import require_column
from welly_ml.core._units import convert_depth
from welly_ml.core._zones import Interval, depth_ranges, overlap
from welly_ml.images._contrast import equalise
from welly_ml.images._find import require_image
from welly_ml.images._thresholds import THRESHOLDS

PAY = "PAY"
_SIGN_IN_PAY = {"resistivity": 1, "conductivity": 1, "density": -1, "gamma": -1}  # see _profile

# Checked on simulated core, on real trays that do not fluoresce, and on one scanned real core.
_DIMMEST = 50.0  # of 255: an automatic threshold would split even a dark core in two
_LEAST_CONTRAST = 1.5  # the bright side's mean over the dark side's
_PLUG = 0.025  # metres across
_HOLE_HEIGHT = (0.6, 1.8)  # in plugs
_HOLE_FILL = (0.68, 0.88)  # of its bounding box, of which a disc fills 0.79
_WEAKEST, _DOUBTFUL = 0.3, 0.5  # correlations under which core is not moved, or draws a warning
_LEAST_OVERLAP = 0.5  # of the most that any shift gives
_FURTHEST = 50.0  # metres between core and log


def pay_mask(
    core: ImageLog,
    *,
    threshold: float | str = "isodata",
    plugs: Sequence[float] = (),
    gaps: Sequence[tuple[float, float]] = (),
) -> ImageLog:
    """Separate the core that glows under ultraviolet light from the core that does not.

    Parameters
    ----------
    core
        From `read_core_photos`.
    threshold
        A brightness from 0 to 255, or ``"isodata"``, ``"otsu"`` or ``"mid_range"``. Those are
        never below 50, so core that does not fluoresce gives no pay.
    plugs, gaps
        In metres of core depth: plug holes, beyond the round ones in pay that are found anyway;
        and (top, base) of seal peels or rubble.

    Returns
    -------
    ImageLog
        An image that is 1 where the core glows, 0 where it does not, and NaN in plug holes and
        gaps.

    References
    ----------
    Estuariwinarno (2020), MSc thesis, NTNU.
    """
    values = require_image(core).values.copy()
    width = values.shape[1]
    for top, base in gaps:
        values[(core.depth >= top) & (core.depth <= base)] = np.nan
    for depth in plugs:
        values[np.abs(core.depth - depth) <= 0.7 * _PLUG, width // 3 : width - width // 3] = np.nan
    if isinstance(threshold, str):
        threshold = _automatic(some_readings(require_image(processed(core, "", values))), threshold)
    pay = np.where(np.isnan(values), np.nan, values > threshold)
    holes = _mask_holes(pay, core.step)
    return processed(
        core, f"pay above {threshold:.4g}; {holes} plug holes masked", pay, name=PAY, unit="v/v"
    )


def match_depth(
    image: ImageLog, reference: ImageLog, max_shift: float = 3.0
) -> tuple[float, float]:
    """Find the depth shift that fits one image to another.

    Parameters
    ----------
    image
        The image to move.
    reference
        Another run, or a `pay_mask` at core depth.
    max_shift
        The furthest to look, in metres.

    Returns
    -------
    tuple[float, float]
        The metres to add to the image's depths, and the correlation then. That is negative where
        pay reads low, as in density or gamma.
    """
    if not 0 < max_shift <= _FURTHEST:
        raise WellyMLError(f"max_shift is in metres, above 0 and up to 50, not {max_shift}.")
    step = max(min(require_image(image).step, require_image(reference).step), 0.0025)
    most = round(max_shift / step)
    depth = np.arange(reference.depth[0], reference.depth[-1] + step / 2, step)
    wide = depth[0] + step * np.arange(-most, len(depth) + most)
    fixed, moving = _profile(reference, depth), _profile(image, wide)

    def sums(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return signal.correlate(np.nan_to_num(one), np.nan_to_num(other), "valid")

    there, here = np.isfinite(moving).astype(float), np.isfinite(fixed).astype(float)
    count = np.maximum(sums(there, here), 1)
    x, y = sums(moving, here) / count, sums(there, fixed) / count
    spread = (sums(moving**2, here) / count - x**2) * (sums(there, fixed**2) / count - y**2)
    enough = (count >= max(8, _LEAST_OVERLAP * count.max())) & (spread > 1e-9)
    if not enough.any():
        raise WellyMLError(f"{image.name} and {reference.name} share no depths at which both vary.")
    covariance = sums(moving, fixed) / count - x * y
    fits = np.where(enough, covariance / np.sqrt(np.abs(spread) + 1e-30), 0)
    sign = _SIGN_IN_PAY.get(image.kind or "") if reference.name == PAY else None
    if sign is None:
        sign = -1 if image.kind != reference.kind and -fits.min() > fits.max() + 0.1 else 1
    best = int(np.where(enough, sign * fits, -2).argmax())
    return round((most - best) * step, 6), float(fits[best])


def with_pay(
    well: WellLogs, core: ImageLog, image: ImageLog | None, shift: float | None
) -> WellLogs:
    """`shift` is core depth less log depth, in metres; without it, `image` is matched."""
    if require_image(core).kind not in (None, "core"):
        raise WellyMLError(f"{core.name} is an image of {core.kind}, not a photograph of core.")
    _require_within(well, core)
    mask = core if core.name == PAY else pay_mask(core)
    how = "as given"
    if shift is None and image is not None:
        shift, fit = match_depth(image, mask) if np.nanstd(mask.values) else (0.0, 0.0)
        how = f"matched to {image.name} with correlation {fit:.2f}"
        if abs(fit) < _WEAKEST:
            warn(f"The core is too unlike {image.name} to be matched, so it is not moved.")
            shift = 0.0
        elif abs(fit) < _DOUBTFUL:
            warn(f"The core is moved by {shift:.2f} m on a weak match. Check it, or give a shift.")
    depth = convert_depth(mask.depth - (shift or 0), "m", well.unit)
    channel = Channel(PAY, depth, row_means(mask.values), "v/v", "Share of core that fluoresces")
    note = (
        f"PAY is from core, {mask.history[-1]}. Core is {shift or 0:+.3f} m from log depth, {how}."
    )
    return well.marked(core.simulated).with_curves([channel], note)


def _require_within(well: WellLogs, core: ImageLog) -> None:
    depths = [well.metres(channel.depth) for channel in well.channels if len(channel.depth)]
    depths += [image.depth for image in well.images.values() if image.kind != "core"]
    if not depths:
        return
    top, base = min(depth[0] for depth in depths), max(depth[-1] for depth in depths)
    if core.depth[-1] < top - _FURTHEST or core.depth[0] > base + _FURTHEST:
        raise WellyMLError(
            f"The core runs from {core.depth[0]:g} to {core.depth[-1]:g} m, but {well.name} from "
            f"{top:g} to {base:g} m. Check the unit of its depths."
        )


def _automatic(values: np.ndarray, method: str) -> float:
    if method not in THRESHOLDS:
        raise WellyMLError(f"There is no threshold {method!r}. {choices(method, THRESHOLDS)}")
    threshold = THRESHOLDS[method](values.astype(float))
    bright = values > threshold
    apart = bright.any() and values[bright].mean() > _LEAST_CONTRAST * values[~bright].mean()
    if not apart and np.median(values) > _DIMMEST:
        warn("The core is evenly bright, so all of it counts as pay. Is it in ultraviolet light?")
    return max(threshold, _DIMMEST) if apart else _DIMMEST


def _mask_holes(pay: np.ndarray, step: float) -> int:
    """Dark discs about as wide as a plug. A lamina would reach the sides."""
    labels, holes = ndimage.label(pay == 0)[0], 0
    for number, (rows, columns) in enumerate(ndimage.find_objects(labels), start=1):
        inner = columns.start > 0 and columns.stop < pay.shape[1]
        height = (rows.stop - rows.start) * step / _PLUG
        if inner and _HOLE_HEIGHT[0] < height < _HOLE_HEIGHT[1]:
            patch = labels[rows, columns] == number
            if _HOLE_FILL[0] < patch.mean() < _HOLE_FILL[1]:
                pay[rows, columns][patch] = np.nan
                holes += 1
    return holes


def _profile(image: ImageLog, depth: np.ndarray) -> np.ndarray:
    """Standardised row means. Resistivity goes by rank, or its wildest beds would decide."""
    if image.kind in ("resistivity", "conductivity"):
        image = equalise(in_logarithms(image))
    means = row_means(image.values)
    means = (means - np.nanmean(means)) / (np.nanstd(means) or 1)
    read = np.isfinite(take(means, locate(*cells(image.depth), depth)))
    return np.where(read, np.interp(depth, image.depth, means), np.nan)


def net_pay(well: WellLogs, curve: str, interval: Interval | None) -> pd.Series:
    channel = require_column(well, curve).channel.without_repeats()
    ranges = np.array([[-np.inf, np.inf]]) if interval is None else depth_ranges(well, interval)
    thickness = overlap(*cells(channel.depth), ranges)[channel.present]
    share = channel.values[channel.present]
    if share.min() < 0 or share.max() > 1:
        raise WellyMLError(f"{curve} of {well.name} is not a share from 0 to 1.")
    gross, pay = thickness.sum(), thickness @ share
    return pd.Series(
        {"gross": gross, "pay": pay, "net_to_gross": pay / (gross or np.nan)}, name=well.unit
    )
