"""Sharpening a curve of any step, with any gaps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len

from welly_ml.core._errors import WellyMLError, choices, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.resolution._belief import belief_band, constraint_error, simulate
from welly_ml.resolution._deconvolve import tikhonov, total_variation
from welly_ml.resolution._log import Log, Response, Run, resolves
from welly_ml.resolution._spectrum import Blur, noise_level
from welly_ml.resolution._variogram import response_of

METHODS = ("tv", "tikhonov", "dempster_shafer")
_LEAST_NOISE = 0.02  # of the usual step between samples: no response is known better


@dataclass(frozen=True)
class Options:
    method: str = "tv"
    response: Response = None
    strength: float = 1.0
    simulator: str = "damped"
    shoulder: float = 2.0
    weights: str = "area"

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise WellyMLError(
                f"There is no method {self.method!r}. {choices(str(self.method), METHODS)}"
            )
        if not (self.strength > 0 and self.shoulder >= 0):
            raise WellyMLError("strength must be above zero, and shoulder not below it.")
        if self.method != "dempster_shafer":
            for name in ("simulator", "shoulder", "weights"):
                if getattr(self, name) != getattr(Options, name):
                    warn(f"{name} is only for the method dempster_shafer, so it has no effect.")


def with_sharpened(well: WellLogs, curve: str, options: Options) -> WellLogs:
    log = Log.of(well, curve)
    curves, how = sharpened(log, options)
    words = {
        "": f"{log.name}, sharpened",
        "_BEL": "Belief; not a confidence limit",
        "_PLS": "Plausibility; not a confidence limit",
    }
    name = f"{log.name}_SHARP"
    channels = [
        Channel(name + ending, log.depth, values, log.column.unit, description)
        for (ending, description), values in zip(words.items(), curves, strict=False)
    ]
    stale = {name + ending for ending in words} - {channel.mnemonic for channel in channels}
    return well.without_curves(stale).with_curves(channels, f"{name} is by {how}")


def sharpened(log: Log, options: Options) -> tuple[np.ndarray, str]:
    """The sharpened values with any band below them, and a sentence on how they were made."""
    response, source = response_of(log, options.response)
    banded = options.method == "dempster_shafer"
    result, details = np.tile(log.values, (3 if banded else 1, 1)), []
    for step, runs in log.runs.items():
        if not resolves(response, step):
            details.append(f"left as logged where the step is {step:.3g} m, too coarse to gain")
            continue
        results, detail = _sharpen_runs(runs, Blur(response, step), options)
        details.append(detail)
        for run, values in zip(runs, results, strict=True):
            for row, curve in zip(result, values, strict=True):
                row[run.rows] += np.interp(log.metres[run.rows], run.grid, curve - run.values)
    if log.too_coarse(response):
        warn(f"{log.name} has too few samples in a span of {response.span:g} m to be sharpened.")
    elif np.array_equal(result[0], log.values, equal_nan=True):
        details.insert(0, "left as logged, since it has no blur that stands out from its noise")
    if wild := np.isfinite(log.wild).sum():
        details.insert(0, f"{wild} impossible readings left as logged")
    how = f"{options.method} with a span of {response.span:.2f} m, {source}"
    result = log.restored(log.possible(result, log.values))
    return np.where(np.isnan(log.wild), result, log.wild), "; ".join([how, *details[:4]]) + "."


def _sharpen_runs(
    runs: Sequence[Run], blur: Blur, options: Options
) -> tuple[list[np.ndarray], str]:
    joined, places = _join(runs, max(8, round(3 * blur.response.span / blur.step)))
    if np.ptp(np.diff(joined)) <= 1e-9 * np.abs(joined).max():  # a line has nothing to sharpen
        copies = 3 if options.method == "dempster_shafer" else 1
        return [np.tile(run.values, (copies, 1)) for run in runs], "it has no detail"
    # With few samples to a span, rock is heard even where the tool is deafest.
    certainty = np.interp(blur.response.span / blur.step, [2, 4], [0, 1])
    noise = max(
        certainty * noise_level(joined, blur.blind_at), _LEAST_NOISE * np.diff(joined).std()
    )
    detail = f"noise {noise:.3g}"
    if options.method == "dempster_shafer":
        weights = blur.response.weights(blur.step, options.weights)
        results, errors = [], []
        for run in runs:
            band = belief_band(run.values, weights, options.shoulder)
            sharp = simulate(run.values, weights, band, options.simulator, noise * options.strength)
            results.append(np.array([sharp, *band]))
            errors.append(constraint_error(run.values, sharp, weights))
        return results, f"{detail}, mean constraint error {np.concatenate(errors).mean():.3g}"
    if options.method == "tikhonov":
        sharp = tikhonov(joined, blur, noise, options.strength)
    else:
        sharp, bedded = total_variation(joined, blur, noise, options.strength)
        if bedded < 1:
            detail += f", {1 - bedded:.0%} by a Wiener filter as the log changes gradually"
    change = sharp - joined
    return [
        (run.values + change[rows])[None] for run, rows in zip(runs, places, strict=True)
    ], detail


def _join(runs: Sequence[Run], margin: int) -> tuple[np.ndarray, list[slice]]:
    """One series for one solve. Runs are mirrored and levelled, so that none sees another."""
    pieces, places, size, level = [], [], 0, runs[0].values[0]
    for run in runs:
        piece = _continued(run.values, margin, margin)
        pieces.append(piece - piece[0] + level)
        places.append(slice(size + margin, size + margin + len(run.values)))
        size, level = size + len(piece), pieces[-1][-1]
    return _continued(np.concatenate(pieces), 0, next_fast_len(size, real=True) - size), places


def _continued(values: np.ndarray, before: int, after: int) -> np.ndarray:
    """Mirrored through the end points, which keeps the slope as well as the value."""
    return np.pad(values, (before, after), "reflect", reflect_type="odd")
