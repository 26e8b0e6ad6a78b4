"""Corrections to ultrasonic images, after Blanco Valentín (2018)."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._image import (
    ImageLog,
    between_rows,
    processed,
    row_blocks,
    row_means,
    some_readings,
)
from welly_ml.images._find import require_image

SCALES = ("linear", "db", "attenuation_db")

# Checked on simulated wells; the centring of transit time also on one real televiewer image.
_TIME_WAVE_LASTS, _AMPLITUDE_WAVE_LASTS = 0.05, 2.0  # metres
_PAD_COUNTS = np.arange(3, 13)  # lower harmonics are dip, eccentring and ovality
_PAD_BLOCK = 1.0  # metres
_LEAST_EVENNESS = 0.4  # the faintest stripe over the usual one
_MOST_ROWS = 5000  # enough for a fit


def correct_eccentricity(
    image: ImageLog,
    transit_time: ImageLog | None = None,
    *,
    k: float | None = None,
    scale: str | None = None,
) -> ImageLog:
    """Remove the shading that an off-centre tool gives an ultrasonic image.

    A longer path through the mud weakens the echo. Without a `transit_time` image, and for that
    image itself, the once-round wave that lasts along the hole is removed instead.

    Parameters
    ----------
    image
        Amplitude, or transit time.
    transit_time
        The transit time of the same run.
    k
        The mud's loss in decades of amplitude for each unit of `transit_time`. By default it is
        fitted, leaving out breakouts.
    scale
        Whether amplitude is ``"linear"``, in ``"db"``, or ``"attenuation_db"`` (larger is weaker).
        By default dB if its unit says so, or else linear.

    Returns
    -------
    ImageLog
        A new image.

    References
    ----------
    Blanco Valentín (2018), MSc thesis, CBPF.
    """
    scale = _scale(require_image(image), scale)
    if image.kind == "transit_time":
        return processed(
            image, "centred", without_wave(image.values, _TIME_WAVE_LASTS / image.step)
        )
    decades = _to_decades(image, scale)
    if transit_time is None:
        centred = without_wave(decades, _AMPLITUDE_WAVE_LASTS / image.step)
        return processed(image, "centred", _from_decades(centred, scale))
    times = on_grid_of(require_image(transit_time), image)
    k = mud_loss(decades, times) if k is None else k
    times = np.where(np.isnan(times), row_means(times)[:, None].astype(np.float32), times)
    decades += np.float32(k) * times
    return processed(image, f"eccentricity corrected with k {k:.4g}", _from_decades(decades, scale))


def remove_pad_traces(
    image: ImageLog, *, pads: int | None = None, duty: float | None = None, scale: str | None = None
) -> ImageLog:
    """Remove the evenly spaced vertical stripes that pads or centralisers leave.

    Real vertical features lose their share of the same harmonics.

    Parameters
    ----------
    image
        Ultrasonic amplitude.
    pads
        How many stripes. By default it is counted, and an image without any is left as it is.
    duty
        The stripes' share of the circumference, if they are known to be square.
    scale
        As for `correct_eccentricity`.

    Returns
    -------
    ImageLog
        A new image.

    References
    ----------
    Blanco Valentín (2018), MSc thesis, CBPF.
    """
    scale = _scale(require_image(image), scale)
    decades = _to_decades(image, scale)
    pads = count_pads(decades) if pads is None else pads
    rows, width = decades.shape
    if not 0 <= pads <= width / 2 or not (duty is None or 0 < duty < 1):
        raise WellyMLError(f"pads can be up to {width // 2}, and duty is a share from 0 to 1.")
    if not pads:
        return processed(image, "no pad traces found", image.values)
    # The stripes drift as the tool turns, so blocks overlap and are blended.
    half = max(1, round(_PAD_BLOCK / 2 / image.step))
    starts = range(0, max(1, rows - half), half)
    patterns = np.array(
        [_stripes(row_means(decades[i : i + 2 * half].T), pads, duty) for i in starts]
    )
    place = np.clip(np.arange(rows) / half - 1, 0, len(patterns) - 1)
    for block in row_blocks(rows):
        decades[block] -= between_rows(patterns, place[block])
    return processed(image, f"traces of {pads} pads removed", _from_decades(decades, scale))


def count_pads(decades: np.ndarray) -> int:
    some = _detail(decades[:: 1 + len(decades) // _MOST_ROWS])
    strength = np.abs(np.fft.rfft(np.nan_to_num(some))).mean(axis=0)
    counts = _PAD_COUNTS[len(strength) > _PAD_COUNTS]
    if len(counts) < 3 or strength[counts].max() <= max(3 * np.median(strength[counts]), 1e-3):
        return 0
    pads = int(counts[strength[counts].argmax()])
    return pads if _evenness(np.nan_to_num(some), pads) > _LEAST_EVENNESS else 0


def _evenness(detail: np.ndarray, pads: int) -> float:
    """The faintest stripe over the usual one. Breakouts and dip have the harmonic, but unevenly."""
    width = detail.shape[1]
    blocks = np.array_split(detail, max(1, len(detail) // 50))
    profiles = without_wave(np.array([block.mean(axis=0) for block in blocks]), 1)
    turned = profiles * np.exp(2j * np.pi * pads * np.arange(width) / width)
    stripes = uniform_filter1d(turned, round(width / pads), axis=1, mode="wrap")
    usual = stripes.mean(axis=1, keepdims=True)
    return float(np.median((stripes / np.where(usual == 0, np.inf, usual)).real.min(axis=1)))


def mud_loss(decades: np.ndarray, times: np.ndarray) -> float:
    """The slope within rows, since beds change from row to row. Wild times are breakouts."""
    some = slice(None, None, 1 + len(times) // _MOST_ROWS)
    rough = np.abs(times[some] - np.roll(times[some], 1, axis=1))
    sound = np.isfinite(decades[some] + rough) & (rough <= 5 * np.nanmedian(rough) + 1e-9)
    sound[sound.mean(axis=1) < 0.95 * np.percentile(sound.mean(axis=1), 75)] = False
    x, y = (_detail(np.where(sound, values[some], np.nan))[sound] for values in (times, decades))
    return float(-(x @ y) / (x @ x)) if x.any() else 0.0


def on_grid_of(image: ImageLog, other: ImageLog) -> np.ndarray:
    if image.values.shape == other.values.shape and np.allclose(image.depth, other.depth, 0, 1e-4):
        return image.values
    resampled = image.resample(columns=other.values.shape[1])
    place = (other.depth - resampled.depth[0]) / resampled.step
    beyond = (place < -0.5) | (place > len(resampled.depth) - 0.5)
    if beyond.all():
        raise WellyMLError(f"{image.name} and {other.name} have no depths in common.")
    return np.where(beyond[:, None], np.float32(np.nan), between_rows(resampled.values, place))


def _stripes(profile: np.ndarray, pads: int, duty: float | None) -> np.ndarray:
    profile, width = np.nan_to_num(_detail(profile[None])[0]), len(profile)
    # A breakout is in two of the periods only, so it gives way to what the others show.
    level = without_wave(profile[None], 1)[0]
    usual = np.median([np.roll(level, round(i * width / pads)) for i in range(pads)], axis=0)
    odd = np.abs(level - usual) > max(5 * np.median(np.abs(level - usual)), np.ptp(usual), 1e-4)
    profile = np.where(odd, usual, level)
    profile = profile - profile.mean()
    if duty is None:
        waves = np.fft.rfft(profile)
        return np.fft.irfft(np.where(np.arange(len(waves)) % pads == 0, waves, 0), width)
    square = (np.arange(width) * pads % width < duty * width).astype(float)
    square -= square.mean()
    fits = np.fft.irfft(np.fft.rfft(profile) * np.fft.rfft(square).conj(), width)
    best = np.abs(fits).argmax()
    return np.roll(square, best) * fits[best] / ((square @ square) or 1)


def without_wave(values: np.ndarray, rows: float) -> np.ndarray:
    """Less the once-round wave that lasts for so many rows."""
    turn = np.exp(2j * np.pi * np.arange(values.shape[1]) / values.shape[1])
    waves = np.array([turn.real, turn.imag], np.float32)
    sizes = np.empty((len(values), 2), np.float32)
    for block in row_blocks(len(values)):
        detail = np.nan_to_num(_detail(values[block]))
        for _ in range(3):  # fractures and breakouts are cut back to the wave
            wave = 2 / len(turn) * detail @ waves.T @ waves
            limit = 3 * np.median(np.abs(detail - wave), axis=1, keepdims=True)
            detail = wave + np.clip(detail - wave, -limit, limit)
        sizes[block] = 2 / len(turn) * detail @ waves.T
    return values - uniform_filter1d(sizes, max(1, round(rows)), axis=0) @ waves


def _detail(values: np.ndarray) -> np.ndarray:
    return values - row_means(values)[:, None]


def _scale(image: ImageLog, scale: str | None) -> str:
    if scale is not None and scale not in SCALES:
        raise WellyMLError(f"There is no scale {scale!r}. {choices(scale, SCALES)}")
    return scale or ("db" if image.unit.lower() == "db" else "linear")


def _to_decades(image: ImageLog, scale: str) -> np.ndarray:
    if scale != "linear":
        return image.values / (20 if scale == "db" else -20)
    sample = some_readings(image)
    if (sample <= 0).mean() > 0.1:
        raise WellyMLError(
            f"{image.name} is often not above zero, so it is not linear. Give scale=."
        )
    return np.log10(np.maximum(image.values, sample[sample > 0].min()))


def _from_decades(decades: np.ndarray, scale: str) -> np.ndarray:
    return 10**decades if scale == "linear" else decades * (20 if scale == "db" else -20)
