"""Sharpening a curve of any step, with any gaps."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Literal

import numpy as np
from scipy.fft import next_fast_len
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from welly_ml.core._errors import WellyMLError, choices, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.resolution._belief import belief_band, constraint_error, simulate
from welly_ml.resolution._deconvolve import tikhonov, total_variation
from welly_ml.resolution._log import Log, Response, Run, resolves
from welly_ml.resolution._response import ToolResponse
from welly_ml.resolution._spectrum import Blur, noise_level
from welly_ml.resolution._variogram import cautious_response, response_of

METHODS = ("tv", "tikhonov", "dempster_shafer")
_LEAST_NOISE = 0.02  # of the usual step between samples: no response is known better
_SHOULDERS = range(2, 8)  # those that Masoudi (2017) tries


@dataclass(frozen=True)
class Options:
    method: str = "tv"
    response: Response = None
    strength: float = 1.0
    simulator: str = "damped"
    shoulder: float | Literal["search"] = 2.0
    weights: str = "area"

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise WellyMLError(
                f"There is no method {self.method!r}. {choices(str(self.method), METHODS)}"
            )
        if not self.strength > 0:
            raise WellyMLError(f"strength must be above zero, not {self.strength}.")
        if not (self.shoulder >= 0 if isinstance(self.shoulder, Real) else self.searches):
            raise WellyMLError(f"shoulder is a factor from 0, or 'search', not {self.shoulder!r}.")
        if self.method != "dempster_shafer":
            for name in ("simulator", "shoulder", "weights"):
                if getattr(self, name) != getattr(Options, name):
                    warn(f"{name} is only for the method dempster_shafer, so it has no effect.")

    @property
    def searches(self) -> bool:
        return self.shoulder == "search"

    @property
    def cautious(self) -> bool:
        """The default call, which must do no harm though the tool is not known."""
        return self.method == "tv" and self.response is None


def with_sharpened(well: WellLogs, curve: str, options: Options) -> WellLogs:
    log = Log.of(well, curve)
    curves, how, refusal = _sharpened(log, options)
    note = f"by {how}"
    if refusal:
        warn(f"{log.name} of {well.name} is left as logged: {refusal}.")
        note = f"a copy of {log.name}, which is left as logged: {refusal}."
    words = {
        "": f"{log.name}, {'left as logged' if refusal else 'sharpened'}",
        "_BEL": "Belief; not a confidence limit",
        "_PLS": "Plausibility; not a confidence limit",
    }
    name = f"{log.name}_SHARP"
    channels = [
        Channel(name + ending, log.depth, values, log.column.unit, description)
        for (ending, description), values in zip(words.items(), curves, strict=False)
    ]
    stale = {name + ending for ending in words} - {channel.mnemonic for channel in channels}
    return well.without_curves(stale).with_curves(channels, f"{name} is {note}")


def _sharpened(log: Log, options: Options) -> tuple[np.ndarray, str, str]:
    """The values with any band below them, how they were made, and any reason for doing nothing."""
    response, source = (
        cautious_response(log) if options.cautious else response_of(log, options.response)
    )
    result = np.tile(log.values, (3 if options.method == "dempster_shafer" else 1, 1))
    how, refusal = f"{options.method}.", ""
    if response is None:
        refusal = f"{source}. If you know its tool's span, give that as response= (--response)"
    elif log.too_coarse(response):
        refusal = f"it has too few samples in a span of {response.span:g} m to be sharpened"
    else:
        details = _sharpen_in_place(result, log, response, options)
        how = f"{options.method} with a span of {response.span:.2f} m, {source}"
        how = "; ".join([how, *details[:4]]) + "."
        unchanged = np.array_equal(result[0], log.values, equal_nan=True)
        if unchanged and options.cautious:
            refusal = "it has no blur that stands out from its noise"
        elif unchanged:
            how += " It is left as logged: it has no blur that stands out from its noise."
    return log.restored(result), how, refusal


def _sharpen_in_place(
    result: np.ndarray, log: Log, response: ToolResponse, options: Options
) -> list[str]:
    details = []
    for step, runs in log.runs.items():
        if not resolves(response, step):
            details.append(f"left as logged where the step is {step:.3g} m, too coarse to gain")
            continue
        sharpened, detail = _sharpen_runs(runs, Blur(response, step), options)
        details.append(detail)
        size = len(response.weights(step))
        for run, curves in zip(runs, sharpened, strict=True):
            read = log.values[run.rows]
            nearby = minimum_filter1d(read, size), maximum_filter1d(read, size)
            for row, curve in zip(result, curves, strict=True):
                change = np.interp(log.metres[run.rows], run.grid, curve - run.values)
                row[run.rows] = log.possible(read + change, *nearby)
    return details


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
        shoulders = _SHOULDERS if options.searches else [float(options.shoulder)]
        trials = {factor: _in_band(runs, blur, noise, factor, options) for factor in shoulders}
        best = min(trials, key=lambda factor: trials[factor][1])
        curves, error = trials[best]
        if options.searches:
            detail += f", shoulder {best} as the best of {_SHOULDERS[0]} to {_SHOULDERS[-1]}"
        return curves, f"{detail}, mean constraint error {error:.3g}"
    if options.method == "tikhonov":
        sharp = tikhonov(joined, blur, noise, options.strength)
    else:
        sharp, bedded = total_variation(joined, blur, noise, options.strength, options.cautious)
        if bedded < 1:
            detail += f", {1 - bedded:.0%} by a Wiener filter as the log changes gradually"
    change = sharp - joined
    curves = [(run.values + change[rows])[None] for run, rows in zip(runs, places, strict=True)]
    return curves, detail


def _in_band(
    runs: Sequence[Run], blur: Blur, noise: float, shoulder: float, options: Options
) -> tuple[list[np.ndarray], float]:
    """Each run's sharpened values and band, and their mean constraint error."""
    weights = blur.response.weights(blur.step, options.weights)
    curves, errors = [], []
    for run in runs:
        band = belief_band(run.values, weights, shoulder)
        sharp = simulate(run.values, weights, band, options.simulator, noise * options.strength)
        curves.append(np.array([sharp, *band]))
        errors.append(constraint_error(run.values, sharp, weights))
    return curves, float(np.concatenate(errors).mean())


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
