"""Signs of a damaged wall: noise or lateness in transit time, and darkness in amplitude."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from welly_ml.core._image import ImageLog, in_logarithms, row_blocks, some_readings
from welly_ml.images._thresholds import otsu
from welly_ml.images._ultrasonic import without_wave

WRAPPED = ("reflect", "wrap")

# Checked on simulated wells; those for amplitude also on one real televiewer image.
_TIMES_USUAL_NOISE = 3.0
_SIGMAS = 5.0  # of the sound wall's darkness
_WAVE_LASTS = 0.5  # metres
_SOUND_PERCENTILE = 65  # of a row: brighter than its breakouts
_FINE = 90  # columns; with fewer, smoothing across them would widen the damage


class Damage(NamedTuple):
    """`floor` is the most that a sound wall shows; `smear`, the pixels that finding it adds."""

    values: np.ndarray
    floor: float
    smear: int

    def threshold(self) -> float:
        return max(otsu(_some(self.values)), self.floor)


def kind_of_echo(image: ImageLog) -> str:
    if image.kind is None:
        readings = some_readings(image)
        low, middle, high = np.percentile(readings, [0.5, 50, 99.5])
        late = high - middle > middle - low and np.mean(readings > (low + high) / 2) < 1 / 3
        return "transit_time" if late else "amplitude"
    return "transit_time" if image.kind == "transit_time" else "amplitude"


def signs_of_damage(image: ImageLog, kind: str) -> Iterator[Damage]:
    """The surest first."""
    if kind == "transit_time":
        noise = local_deviation(image.values)
        some = _some(noise)
        floor = _TIMES_USUAL_NOISE * np.median(some[some > 0]) if some.any() else 0
        yield Damage(noise, floor, 2)
        washed_out = (noise > floor).mean(axis=1, keepdims=True) > 0.5
        values = np.where(washed_out, np.float32(np.nan), -image.values)
    else:
        values = in_logarithms(image).values
    dark = darkness(without_wave(values, _WAVE_LASTS / image.step), _SOUND_PERCENTILE)
    size = (5, 3) if values.shape[1] >= _FINE else (3, 1)
    dark = ndimage.uniform_filter(dark, size, mode=WRAPPED)
    # The bright side shows the sound wall's spread, however much of the wall is damaged.
    some = _some(dark)[np.isfinite(_some(values))]
    low, usual = np.percentile(some, [10, 30]) if len(some) else (0, 0)
    least = 1e-5 * np.abs(some_readings(image)).max()
    sigma = (usual - low) / 0.757  # a Gaussian's P30 less its P10
    yield Damage(dark, max(usual + _SIGMAS * sigma, least), 0)


def local_deviation(values: np.ndarray) -> np.ndarray:
    """The sample standard deviation of each 3 by 3 pixels; zero beside a gap."""
    result = np.empty_like(values)
    for rows in row_blocks(len(values)):
        padded = values[np.clip(np.arange(rows.start - 1, rows.stop + 1), 0, len(values) - 1)]
        padded = np.pad(padded, ((0, 0), (1, 1)), "wrap")
        height, width = result[rows].shape
        total, squares = np.zeros((2, height, width), np.float32)
        for down, across in np.ndindex(3, 3):
            away = padded[down : down + height, across : across + width] - padded[1:-1, 1:-1]
            total += away
            squares += away**2
        result[rows] = np.sqrt(np.fmax(squares - total**2 / 9, 0) / 8)
    return result


def darkness(values: np.ndarray, percent: float) -> np.ndarray:
    """How far each pixel is below that percentile of its row; zero in a gap."""
    result = np.empty_like(values)
    for rows in row_blocks(len(values)):
        ordered = np.sort(values[rows], axis=1)
        rank = (np.isfinite(ordered).sum(axis=1, keepdims=True) * percent / 100).astype(int)
        result[rows] = np.nan_to_num(np.take_along_axis(ordered, rank, 1) - values[rows])
    return result


def _some(values: np.ndarray) -> np.ndarray:
    return values[:: 1 + values.size // 2_000_000]
