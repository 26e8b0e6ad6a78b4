"""An image model's answer for a well: beds, or new curves."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._table import DEPTH
from welly_ml.core._units import convert_depth
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.facies._decode import absorb_thin_beds
from welly_ml.images._convolutional import Networks
from welly_ml.images._layout import Windows, windows_of
from welly_ml.images._recipes import PAY
from welly_ml.images._shallow import by_cutoff

if TYPE_CHECKING:
    from welly_ml.images._model import FittedImage

_TURNS = 8


def turned_estimates(learner: Networks, windows: Windows) -> np.ndarray:
    return np.array([learner.predict(windows, turn / _TURNS) for turn in range(_TURNS)])


def image_facies(
    model: FittedImage, well: WellLogs, interval: Interval | None, min_thickness: float
) -> Beds:
    windows = _windows(model, well, interval)
    proba = model.learner.predict(windows)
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
    return beds_from_samples(depth, class_index, model.classes, well.unit, origin, confidence)


def with_image_curves(model: FittedImage, well: WellLogs, interval: Interval | None) -> WellLogs:
    windows, learner = _windows(model, well, interval), model.learner
    if model.curve:
        name, unit, metres = model.target, model.curve.unit, windows.depth[windows.centres]
        fitted = learner.predict(windows) + np.append(0, learner.arrays["band"][0])[:, None]
        words = {"_ML": "From an image", "_ML_P10": "P10 (low)", "_ML_P90": "P90 (high)"}
        values = model.curve.from_fitted(fitted)
    else:
        assert isinstance(learner, Networks) and model.task == PAY
        turned = turned_estimates(learner, windows)
        mean, spread = turned.mean(axis=0), turned.std(axis=0)
        cutoff = by_cutoff(
            windows.profiles(0, np.arange(len(windows))), learner.arrays["cutoff"][0]
        )
        name, unit = "PAY", "v/v"
        words = {
            "_ML": "Pay fraction from an image",
            "_ML_LOW": "Less its spread as the image is turned; not a prediction interval",
            "_ML_HIGH": "Plus its spread as the image is turned; not a prediction interval",
            "_CUTOFF": "Pay fraction by a cutoff on the image's mean",
        }
        metres, values = spread_over_rows(
            windows, np.clip([mean, mean - spread, mean + spread, cutoff], 0, 1)
        )
    depth = convert_depth(metres, "m", well.unit).round(6)
    if interval is not None:
        values = np.where(inside(depth, depth_ranges(well, interval)), values, np.nan)
    channels = [
        Channel(name + ending, depth, curve.astype(float), unit, description)
        for (ending, description), curve in zip(words.items(), values, strict=True)
    ]
    note = f"{name}_ML is predicted from {', '.join([*model.images, *model.layout.logs])}."
    return well.marked(model.simulated).with_curves(channels, note)


def spread_over_rows(windows: Windows, estimates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's depth, and the mean of the estimates of all windows that cover it."""
    changes = np.zeros((len(estimates) + 1, len(windows.depth) + 1))
    amounts = np.vstack([np.ones(len(windows)), estimates])
    changes[:, windows.centres + windows.offsets[0]] += amounts
    changes[:, windows.centres + windows.offsets[-1] + 1] -= amounts
    count, *totals = changes.cumsum(axis=1)[:, :-1]
    return windows.depth, np.clip(np.array(totals) / np.where(count > 0.5, count, np.nan), 0, 1)


def _windows(model: FittedImage, well: WellLogs, interval: Interval | None) -> Windows:
    layout = model.layout
    stride = layout.rows // 2 if model.task == PAY else layout.stride
    windows = windows_of(well, layout, stride)
    if interval is not None:
        depth = convert_depth(windows.depth[windows.centres], "m", well.unit)
        windows = windows.take(inside(depth, depth_ranges(well, interval)))
    if len(windows) == 0:
        raise WellyMLError(f"{well.name} has no image in the interval {interval}.")
    return windows
