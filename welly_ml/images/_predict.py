"""An image model's answer for a well: beds, or new curves."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._table import DEPTH
from welly_ml.core._units import convert_depth
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.facies._decode import absorb_thin_beds
from welly_ml.images._convolutional import Networks
from welly_ml.images._layout import Windows, windows_of
from welly_ml.images._recipes import PAY
from welly_ml.images._shallow import by_cutoff
from welly_ml.images._support import gap_reasons, unsupported_caution, window_reasons

if TYPE_CHECKING:
    from welly_ml.images._model import FittedImage

_TURNS = 8
_CURVE_WORDS = {"_ML": "From an image", "_ML_P10": "P10 (low)", "_ML_P90": "P90 (high)"}
_PAY_WORDS = {
    "_ML": "Pay fraction from an image",
    "_ML_LOW": "Less its spread as the image is turned; not a prediction interval",
    "_ML_HIGH": "Plus its spread as the image is turned; not a prediction interval",
    "_CUTOFF": "Pay fraction by a cutoff on the image's mean",
}


def turned_estimates(learner: Networks, windows: Windows) -> np.ndarray:
    return np.array([learner.predict(windows, turn / _TURNS) for turn in range(_TURNS)])


def image_facies(
    model: FittedImage, well: WellLogs, interval: Interval | None, min_thickness: float
) -> tuple[Beds, list[str]]:
    """The beds, and any caution about those that are unsupported."""
    windows, every = _windows(model, well, interval)
    proba, reasons = model.learner.predict(windows), window_reasons(model, well, windows)
    depth = convert_depth(windows.depth[windows.centres], "m", well.unit).round(6)
    class_index = proba.argmax(axis=1)
    if min_thickness:
        class_index = absorb_thin_beds(depth, class_index, proba, min_thickness)
    origin = Origin(
        well.name,
        well.uwi,
        "Predicted",
        f"Predicted by welly_ml from {', '.join(model.images)}, recipe {model.recipe}",
        well.simulated or model.simulated,
        probabilities=pd.DataFrame(
            proba, pd.Index(depth, name=DEPTH), [c.name for c in model.classes]
        ),
    )
    confidence = proba[np.arange(len(class_index)), class_index].astype(float)
    beds = beds_from_samples(
        depth, class_index, model.classes, well.unit, origin, confidence, reasons
    )
    metres, reasons, _ = _with_gaps(model, well, interval, windows, every, reasons)
    consequence = "Beds there are left out or marked unsupported, and count as neither net nor pay."
    if caution := unsupported_caution(well, metres, reasons, consequence):
        warn(caution)
    return beds, [caution] if caution else []


def with_image_curves(model: FittedImage, well: WellLogs, interval: Interval | None) -> WellLogs:
    windows, every = _windows(model, well, interval)
    reasons = window_reasons(model, well, windows)
    if model.curve:
        name, unit, words = model.target, model.curve.unit, _CURVE_WORDS
        band = np.append(0, model.learner.arrays["band"][0])[:, None]
        answers = model.curve.from_fitted(model.learner.predict(windows) + band)
        metres, reasons, of_window = _with_gaps(model, well, interval, windows, every, reasons)
        values = answers[:, of_window]
    else:
        name, unit, words = "PAY", "v/v", _PAY_WORDS
        metres, values = spread_over_rows(windows, _pay_estimates(model, windows))
        reasons = _reasons_by_row(model, well, windows, every, reasons)
    depth = convert_depth(metres, "m", well.unit).round(6)
    wanted = _within(well, metres, interval)
    reasons = np.where(wanted, reasons, "")
    values = np.where(wanted & (reasons == ""), values, np.nan)
    channels = [
        Channel(name + ending, depth, curve.astype(float), unit, description)
        for (ending, description), curve in zip(words.items(), values, strict=True)
    ]
    flag = np.where(reasons != "", 1.0, np.where(np.isnan(values[0]), np.nan, 0))
    about = f"1 where the image or logs cannot support {name}_ML"
    channels.append(Channel(f"{name}_ML_NOVEL", depth, flag, "", about))
    note = f"{name}_ML is predicted from {', '.join([*model.images, *model.layout.logs])}."
    consequence = f"{name}_ML is blank there."
    if caution := unsupported_caution(well, metres[wanted], reasons[wanted], consequence):
        warn(caution)
        note += f" {caution}"
    return well.marked(model.simulated).with_curves(channels, note)


def _pay_estimates(model: FittedImage, windows: Windows) -> np.ndarray:
    learner = model.learner
    assert isinstance(learner, Networks) and model.task == PAY
    turned = turned_estimates(learner, windows)
    mean, spread = turned.mean(axis=0), turned.std(axis=0)
    cutoff = by_cutoff(windows.profiles(0, np.arange(len(windows))), learner.arrays["cutoff"][0])
    return np.clip([mean, mean - spread, mean + spread, cutoff], 0, 1)


def _reasons_by_row(
    model: FittedImage, well: WellLogs, windows: Windows, every: Windows, reasons: np.ndarray
) -> np.ndarray:
    """A row is unsupported if any window that covers it is."""
    answered = np.isfinite(spread_over_rows(every, np.ones((1, len(every))))[1][0])
    by_row = gap_reasons(model.layout, well, windows.depth, answered)
    unsupported = reasons != ""
    by_row[windows.centres[unsupported, None] + windows.offsets] = reasons[unsupported, None]
    return by_row


def _with_gaps(
    model: FittedImage,
    well: WellLogs,
    interval: Interval | None,
    windows: Windows,
    every: Windows,
    reasons: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The depths of the windows and of the gaps among them; their reasons; and their windows."""
    stride, answered = model.layout.stride, np.zeros(len(windows.depth), bool)
    answered[
        (every.centres[:, None] + np.arange(1 - stride, stride)).clip(0, len(answered) - 1)
    ] = True
    by_row = gap_reasons(model.layout, well, windows.depth, answered)
    gaps = np.flatnonzero((by_row != "") & _within(well, windows.depth, interval))[::stride]
    by_row[windows.centres] = reasons
    rows = np.union1d(windows.centres, gaps)
    of_window = np.searchsorted(windows.centres, rows).clip(max=len(windows) - 1)
    return windows.depth[rows], by_row[rows], of_window


def _within(well: WellLogs, metres: np.ndarray, interval: Interval | None) -> np.ndarray:
    if interval is None:
        return np.ones(len(metres), bool)
    return inside(convert_depth(metres, "m", well.unit).round(6), depth_ranges(well, interval))


def spread_over_rows(windows: Windows, estimates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's depth, and the mean of the estimates of all windows that cover it."""
    changes = np.zeros((len(estimates) + 1, len(windows.depth) + 1))
    amounts = np.vstack([np.ones(len(windows)), estimates])
    changes[:, windows.centres + windows.offsets[0]] += amounts
    changes[:, windows.centres + windows.offsets[-1] + 1] -= amounts
    count, *totals = changes.cumsum(axis=1)[:, :-1]
    return windows.depth, np.clip(np.array(totals) / np.where(count > 0.5, count, np.nan), 0, 1)


def _windows(
    model: FittedImage, well: WellLogs, interval: Interval | None
) -> tuple[Windows, Windows]:
    """Those in the interval, and all of them."""
    layout = model.layout
    every = windows_of(well, layout, layout.rows // 2 if model.task == PAY else layout.stride)
    windows = every.take(_within(well, every.depth[every.centres], interval))
    if len(windows) == 0:
        raise WellyMLError(f"{well.name} has no image in the interval {interval}.")
    return windows, every
