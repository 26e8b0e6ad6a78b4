"""Evening out the buttons of a pad image: in their response, and in depth."""

import math
import warnings

import numpy as np
from scipy.ndimage import median_filter

from welly_ml.core._errors import WellyMLError
from welly_ml.core._image import ImageLog, between_rows, processed, row_blocks, row_means
from welly_ml.images._find import require_image

# Checked on simulated buttons only, since no real raw button data was to be had.
_DEAD_LENGTH = 0.5  # metres for which a button must be weak to count as dead
_DEAD_SHARE = 0.01  # of the median of its stripe
_FENCE = 0.3  # beyond P5 and P95, as a share of the range between them
_ENOUGH_ROWS = 20_000  # for those percentiles
_MATCH_LENGTH = 0.3  # metres
_LEAST_CORRELATION = 0.6
_ROW_LAGS, _FLAP_LAGS = 5, 20  # the most rows by which a row of buttons, and a flap, is moved
_LEAST_LAG = 0.2  # rows; moving by less only blurs


def harmonise(image: ImageLog, window: float | None = None) -> ImageLog:
    """Give each button the mean and spread of all, and fill dead ones from their neighbours.

    Parameters
    ----------
    image
        A pad image in the tool's frame, before `orient`.
    window
        A length in metres over which the buttons may drift. Under 5 m, it erases real differences
        round the hole.

    Returns
    -------
    ImageLog
        A new image.

    References
    ----------
    Estuariwinarno (2020), MSc thesis, NTNU.
    """
    if require_image(image).orientation in ("north", "high_side"):
        raise WellyMLError(f"The columns of {image.name} are not buttons, since it is oriented.")
    values = image.values.copy()
    width = values.shape[1] // (image.stripes or 1)
    blocks = _even_blocks(len(values), _DEAD_LENGTH / image.step)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a dead button has no mean
        counts, means, variances = np.stack([_moments(values[rows]) for rows in blocks], axis=1)
        dead = (counts == 0) | _far_below(np.abs(means), width) | _far_below(variances**0.5, width)
        some = np.arange(0, len(values), 1 + len(values) // _ENOUGH_ROWS)
        fences = _fences(np.where(dead[some // blocks[0].stop], np.nan, values[some]))
        _, means, variances = np.stack([_moments(values[r].clip(*fences)) for r in blocks], axis=1)
        counts = np.where(dead, 0, counts)
        groups = _even_blocks(len(blocks), (window or np.inf) / _DEAD_LENGTH)
        fits = np.array([_gains(counts[group], means[group], variances[group]) for group in groups])
    centres = [(group.start + group.stop - 1) / 2 for group in groups]
    fits = between_rows(
        fits.reshape(len(fits), -1), np.interp(range(len(blocks)), centres, range(len(fits)))
    )
    for rows, fit, gone in zip(blocks, fits.astype(np.float32), dead, strict=True):
        gain, offset = np.split(fit, 2)
        values[rows] = values[rows] * gain + offset
        _fill(values[rows], gone, width)
    filled = (dead & ~dead.all(axis=1, keepdims=True)).any(axis=0).sum()
    return processed(image, f"buttons harmonised (dead ones: {filled})", values)


def align_buttons(image: ImageLog) -> ImageLog:
    """Remove the depth offsets that are left between buttons, and between flap and pad.

    They are found from the image itself. The offsets that dipping beds make are kept.

    Parameters
    ----------
    image
        A pad image with its stripes side by side, before `orient`.

    Returns
    -------
    ImageLog
        A new image.

    References
    ----------
    Estuariwinarno (2020), MSc thesis, NTNU.
    """
    if not require_image(image).stripes:
        raise WellyMLError(f"{image.name} has no stripes of buttons. Use it before orient.")
    values, size = image.values.copy(), max(4, round(_MATCH_LENGTH / 2 / image.step))
    stripes, moved = np.split(values, image.stripes, axis=1), []
    if len(values) < 4 * size:
        return image
    for stripe in stripes:
        lags = window_lags(row_means(stripe[:, ::2]), row_means(stripe[:, 1::2]), size, _ROW_LAGS)
        moved.append(_move(stripe[:, 1::2], lags, size))
    if image.stripes == 8:
        edge = stripes[0].shape[1] // 3  # the nearest buttons differ least by dip
        pairs = zip(stripes[::2], stripes[1::2], strict=True)
        lags = np.array(
            [
                window_lags(row_means(a[:, -edge:]), row_means(b[:, :edge]), size, _FLAP_LAGS)
                for a, b in pairs
            ]
        )
        # A dip gives opposite arms opposite lags, so what they share is not the rock's.
        shared = (lags + np.roll(lags, 2, axis=0)) / 2
        moved += [_move(flap, lag, size) for flap, lag in zip(stripes[1::2], shared, strict=True)]
    return processed(image, f"buttons aligned by up to {max(moved):.1f} rows", values)


def window_lags(fixed: np.ndarray, moving: np.ndarray, half: int, most: int) -> np.ndarray:
    """In windows of two `half`s, how many rows later `moving` is; NaN where they are unlike."""
    count = len(fixed) // half

    def sums(series: np.ndarray) -> np.ndarray:
        blocks = series[: count * half].reshape(count, half).sum(axis=1)
        return blocks[1:] + blocks[:-1]

    # Gradients peak more sharply than levels do.
    one, other = np.nan_to_num(np.gradient(fixed)), np.nan_to_num(np.gradient(moving))
    padded, power, fits = np.pad(other, most), sums(one**2), []
    for lag in range(2 * most + 1):
        shifted = padded[lag : lag + len(one)]
        fits.append(sums(one * shifted) / np.maximum(np.sqrt(power * sums(shifted**2)), 1e-30))
    table, windows = np.array(fits), np.arange(count - 1)
    best = np.clip(table.argmax(axis=0), 1, 2 * most - 1)
    before, peak, after = (table[best + i, windows] for i in (-1, 0, 1))
    good = (peak > _LEAST_CORRELATION) & (peak >= before) & (peak > after)
    refined = (after - before) / np.where(good, 2 * (2 * peak - before - after), 1)
    return np.where(good, best - most + refined, np.nan)


def _move(columns: np.ndarray, lags: np.ndarray, half: int) -> float:
    good = np.flatnonzero(np.isfinite(lags))
    if len(good) == 0:
        return 0.0
    steady = median_filter(lags[good], 5, mode="mirror")
    steady[np.abs(steady) < _LEAST_LAG] = 0
    rows = np.arange(len(columns))
    if steady.any():
        columns[:] = between_rows(columns, rows + np.interp(rows, (good + 1) * half, steady))
    return float(np.abs(steady).max())


def _even_blocks(count: int, size: float) -> list[slice]:
    blocks = max(1, int(count / max(size, 1)))
    return row_blocks(count, math.ceil(count / blocks))


def _moments(values: np.ndarray) -> np.ndarray:
    values = values.astype(float)
    if np.isfinite(values).all():
        return np.array(
            [np.full(values.shape[1], len(values)), values.mean(axis=0), values.var(axis=0)]
        )
    return np.nan_to_num(
        [np.isfinite(values).sum(axis=0), np.nanmean(values, 0), np.nanvar(values, 0)]
    )


def _fences(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each button's usual limits. A vug that only a few buttons cross must not set their gain."""
    low, high = np.nanpercentile(values, [5, 95], axis=0)
    reach = np.where(high > low, _FENCE * (high - low), np.inf)
    return np.nan_to_num(low) - reach, np.nan_to_num(high) + reach


def _far_below(statistic: np.ndarray, width: int) -> np.ndarray:
    by_stripe = statistic.reshape(len(statistic), -1, width)
    usual = np.median(by_stripe, axis=2, keepdims=True)
    return (by_stripe < _DEAD_SHARE * usual).reshape(statistic.shape)


def _gains(counts: np.ndarray, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """A button that was dead in places is set against the others where it was alive."""
    weights = counts / counts.sum(axis=0)
    mean = np.sum(weights * means, axis=0)
    spread = np.sqrt(np.sum(weights * (variances + (means - mean) ** 2), axis=0))
    level = np.nan_to_num(np.sum(counts * means, axis=1) / counts.sum(axis=1))[:, None]
    power = np.nan_to_num(np.sum(counts * variances, axis=1) / counts.sum(axis=1))[:, None]
    rock = np.sum(weights * level, axis=0)
    rough = np.sqrt(np.sum(weights * (power + (level - rock) ** 2), axis=0))
    gain = np.nanmean(spread) * rough / np.nanmean(rough) / spread
    gain = np.where(np.isfinite(gain), gain, 1)
    return np.array([gain, np.nan_to_num(rock - gain * mean)])


def _fill(values: np.ndarray, dead: np.ndarray, width: int) -> None:
    for start in np.unique(np.flatnonzero(dead) // width) * width:
        stripe, gone = values[:, start : start + width], dead[start : start + width]
        live = np.flatnonzero(~gone)
        if len(live) == 0:
            continue
        places = np.interp(np.flatnonzero(gone), live, range(len(live)))
        stripe[:, gone] = between_rows(stripe[:, live].T, places).T
