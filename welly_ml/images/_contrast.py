"""Normalisation and equalisation: static over the whole image, or dynamic in a moving window."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.stats import rankdata

from welly_ml.core._errors import WellyMLError
from welly_ml.core._image import ImageLog, processed, row_blocks
from welly_ml.images._find import require_image

_MOST_RANKED = 2_000_000
_RANK_BITS = 20
_BINS = 256


def normalise(image: ImageLog, window: float | None = None) -> ImageLog:
    """Scale an image linearly, from its lowest to its highest reading.

    Parameters
    ----------
    image
        Any image.
    window
        Scale within this many metres, instead of over the whole image. A short window brings out
        texture, but values far apart are then no longer comparable.

    Returns
    -------
    ImageLog
        A new image, from 0 to 1.

    References
    ----------
    Blanco Valentín (2018), MSc thesis, CBPF.
    """
    values = require_image(image).values
    size = _rows_in(image, window)
    # Each pixel is averaged over every window that holds it, which takes only each row's ends.
    low = np.fmin.reduce(sliding_window_view(np.fmin.reduce(values, axis=1), size), axis=1)
    high = np.fmax.reduce(sliding_window_view(np.fmax.reduce(values, axis=1), size), axis=1)
    low, high = low.astype(float), high.astype(float)
    gain = 1 / np.where(high > low, high - low, np.inf)
    offset = np.where(high > low, -low * gain, 0.5)
    counts, gain, offset = (
        np.convolve(term, np.ones(size)) for term in (np.ones(len(low)), gain, offset)
    )
    result = np.empty_like(values)
    for rows in row_blocks(len(values)):
        result[rows] = (values[rows] * gain[rows, None] + offset[rows, None]) / counts[rows, None]
    return processed(
        image, f"normalised {_over(image, window)}", result.clip(0, 1, out=result), unit="0-1"
    )


def equalise(image: ImageLog, window: float | None = None) -> ImageLog:
    """Replace readings by their ranks, so that every shade is used equally.

    Parameters
    ----------
    image
        Any image.
    window
        Rank within half-overlapping windows of this many metres, which gives a dynamic image. By
        default the whole image is ranked, which gives a static one.

    Returns
    -------
    ImageLog
        A new image, from 0 to 255.
    """
    values = require_image(image).values
    size = _rows_in(image, window)
    if size == len(values):
        result = _ranks(values)
    else:
        result, weights = np.zeros_like(values), np.zeros((len(values), 1), np.float32)
        taper = np.bartlett(size + 2)[1:-1, None]
        for start in [*range(0, len(values) - size, max(1, size // 2)), len(values) - size]:
            result[start : start + size] += taper * _ranks(values[start : start + size])
            weights[start : start + size] += taper
        result /= weights
    return processed(image, f"equalised {_over(image, window)}", result, unit="0-255")


def clahe(
    image: ImageLog, window: float = 0.5, *, clip: float = 0.01, sectors: int = 4
) -> ImageLog:
    """Equalise an image tile by tile, with a limit on the contrast so that noise stays low.

    Parameters
    ----------
    image
        Any image.
    window
        The height of a tile, in metres.
    clip
        No grey level of a tile counts for more than this share of its pixels.
    sectors
        The number of tiles round the hole.

    Returns
    -------
    ImageLog
        A new image, from 0 to 1.

    References
    ----------
    Zuiderveld (1994), for contrast-limited adaptive histogram equalisation (CLAHE).
    """
    scaled = normalise(image).values
    size, width = _rows_in(image, window), scaled.shape[1]
    if not (0 < clip <= 1 and 1 <= sectors <= width):
        raise WellyMLError("clip is a share from 0 to 1, and sectors at most the image's columns.")
    tiles, tile_of = row_blocks(len(scaled), size), np.arange(width) * sectors // width
    tables = np.empty((len(tiles), sectors, _BINS), np.float32)
    for table, rows in zip(tables, tiles, strict=True):
        keys = (_levels(scaled[rows]) + _BINS * tile_of)[np.isfinite(scaled[rows])]
        counts = np.bincount(keys, minlength=sectors * _BINS).reshape(sectors, _BINS) + 1e-9
        shares = np.minimum(counts / counts.sum(axis=1, keepdims=True), clip)
        shares += (1 - shares.sum(axis=1, keepdims=True)) / _BINS
        table[:] = shares.cumsum(axis=1) - shares / 2

    across = (np.arange(width) + 0.5) * sectors / width - 0.5
    left, share = np.floor(across).astype(int), (across % 1).astype(np.float32)[:, None]
    down = np.clip((np.arange(len(scaled)) + 0.5) / size - 0.5, 0, len(tiles) - 1)
    result, upper = np.empty_like(scaled), down.astype(int)
    for tile in range(len(tiles)):
        rows = slice(*np.searchsorted(upper, [tile, tile + 1]))
        keys = _levels(scaled[rows]) + _BINS * np.arange(width)
        above, below = (
            (table[left % sectors] * (1 - share) + table[(left + 1) % sectors] * share).take(keys)
            for table in tables[[tile, min(tile + 1, len(tiles) - 1)]]
        )
        result[rows] = above + (below - above) * (down[rows, None] - tile)
    result[np.isnan(scaled)] = np.nan
    return processed(image, f"CLAHE {_over(image, window)}", result, unit="0-1")


def _levels(scaled: np.ndarray) -> np.ndarray:
    return np.fmin(scaled * _BINS, _BINS - 1).astype(np.intp)


def _rows_in(image: ImageLog, window: float | None) -> int:
    if window is not None and not window > 0:
        raise WellyMLError(f"A window is a length in metres, not {window}.")
    if window is None:
        return len(image.depth)
    return int(np.clip(round(window / image.step), 1, len(image.depth)))


def _over(image: ImageLog, window: float | None) -> str:
    return f"in {window:g} m" if window else f"over {image.depth[0]:.2f} to {image.depth[-1]:.2f} m"


def _ranks(values: np.ndarray) -> np.ndarray:
    present = np.isfinite(values)
    count = int(present.sum())
    result = np.where(present, np.float32(127.5), np.float32(np.nan))
    if 1 < count <= _MOST_RANKED:
        result[present] = 255 * (rankdata(values[present]) - 1) / (count - 1)
    elif count > 1:
        # Sorting so many is slow, but a float's leading bits are already in order.
        middle = np.float32(np.median(values[present][::101]))
        blocks = row_blocks(len(values))
        counts = sum(
            np.bincount(_keys(values[rows] - middle)[present[rows]], minlength=2**_RANK_BITS)
            for rows in blocks
        )
        table = (255 * (np.cumsum(counts) - (counts + 1) / 2) / (count - 1)).astype(np.float32)
        for rows in blocks:
            np.copyto(result[rows], table.take(_keys(values[rows] - middle)), where=present[rows])
    return result


def _keys(values: np.ndarray) -> np.ndarray:
    """Each float's leading bits, as a whole number that rises with it."""
    bits = values.view(np.int32)
    return ((bits ^ ((bits >> 31) & 0x7FFFFFFF)) >> (32 - _RANK_BITS)) + 2 ** (_RANK_BITS - 1)
