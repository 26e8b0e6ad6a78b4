"""A curve and its band in a well."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._table import depths_of, sample_column, select_columns
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.curves._cleaning import smoothed
from welly_ml.curves._data import logs_and_zones
from welly_ml.curves._learner import Answer
from welly_ml.curves._tie import tied
from welly_ml.learning._inputs import comparable
from welly_ml.processors._values import PHYSICAL

if TYPE_CHECKING:
    from welly_ml.curves._model import FittedCurve

_WIDEST = 3.0  # times the usual band, far from any training sample
_MANY_UNFAMILIAR = 0.25


@dataclass(frozen=True)
class Prediction:
    """By `depth` in the well's unit. `slowness` is the DT that limits a shear log."""

    model: FittedCurve
    depth: np.ndarray
    metres: np.ndarray
    answer: Answer
    unfamiliar: np.ndarray
    slowness: np.ndarray | None

    def curves(self) -> list[np.ndarray]:
        """The prediction, P10 and P90, in the target's unit."""
        target = self.model.target
        value = target.to_fitted(target.from_fitted(self.answer.value, self.slowness))
        edges = value, value - self.answer.below, value + self.answer.above
        return [target.from_fitted(curve, self.slowness) for curve in edges]

    def tied_to(self, measured: np.ndarray) -> Prediction:
        fitted = self.model.target.to_fitted(measured)
        return replace(self, answer=tied(self.answer, self.metres, fitted))


def answer_table(
    model: FittedCurve, well: WellLogs, depth: np.ndarray, table: pd.DataFrame
) -> Prediction:
    answers = np.full((3, len(table)), np.nan)
    for learner in model.learners:
        left = (
            np.isnan(answers[0]) & table[list(learner.recipe.logs)].notna().any(axis=1).to_numpy()
        )
        if left.any():
            features = learner.recipe.features(table)
            if (rows := left & learner.recipe.usable_rows(features)).any():
                answers[:, rows] = learner.answer(features[rows])
    unfamiliarity = np.zeros(len(table))
    if known := model.familiarity:
        unfamiliarity = known.distance(comparable(table, known.logs)) / known.limit
    answers[1:] *= np.clip(unfamiliarity, 1, _WIDEST)
    slowness = None
    if model.target.is_shear and (sonic := select_columns(well, ["DT"])):
        slowness = sample_column(sonic["DT"], depth)
        slowness = np.where(slowness <= PHYSICAL["DT"][1], slowness, np.nan)
    return Prediction(model, depth, depths_of(table), Answer(*answers), unfamiliarity > 1, slowness)


def predict(model: FittedCurve, well: WellLogs, interval: Interval | None) -> Prediction:
    depth, table = logs_and_zones(well, model.inputs)
    absent = [name for name in model.logs if table[name].isna().all()]
    if len(absent) == len(model.logs):
        raise WellyMLError(f"{well.name} has none of the model's logs: {listing(absent)}.")
    prediction = answer_table(model, well, depth, smoothed(table) if model.clean else table)
    if interval is not None:
        prediction.answer.value[~inside(depth, depth_ranges(well, interval))] = np.nan
    predicted = np.isfinite(prediction.answer.value)
    if not predicted.any():
        where = "" if interval is None else " in the interval"
        lacks = f" It lacks {listing(absent)}." if absent else ""
        raise WellyMLError(
            f"{well.name} has no depth{where} with the logs that the recipe {model.recipe} needs: "
            f"{listing(model.logs)}.{lacks}"
        )
    if absent:
        warn(f"{well.name} lacks {listing(absent)}, so the band of {model.target.name} is wider.")
    if (share := prediction.unfamiliar[predicted].mean()) > _MANY_UNFAMILIAR:
        warn(f"{share:.0%} of {well.name} has logs unlike those that the model learned from.")
    return prediction


def measured_target(model: FittedCurve, well: WellLogs, depth: np.ndarray) -> np.ndarray:
    found = select_columns(well, [model.target.column]).get(model.target.column)
    if found is None or found.channel.is_text:
        raise WellyMLError(f"{well.name} has no measured {model.target.name}.")
    return sample_column(model.target.measured_in(well), depth)


def with_prediction(
    well: WellLogs, model: FittedCurve, interval: Interval | None, tie: bool | Interval
) -> WellLogs:
    prediction = predict(model, well, interval)
    how = f"{model.target.name}_ML is predicted from {listing(model.logs)}"
    tie = bool(tie) if tie is None or isinstance(tie, np.bool_) else tie
    if tie is not False:
        measured = measured_target(model, well, prediction.depth)
        if tie is not True:
            measured = np.where(inside(prediction.depth, depth_ranges(well, tie)), measured, np.nan)
        if not (count := np.isfinite(measured + prediction.answer.value).sum()):
            raise WellyMLError(
                f"{well.name} has no {model.target.name} there to tie the prediction to."
            )
        prediction = prediction.tied_to(measured)
        how += f", and tied to {count} measured samples"
    return with_channels(well, prediction, how + ".")


def with_channels(well: WellLogs, prediction: Prediction, note: str) -> WellLogs:
    model, values = prediction.model, prediction.curves()
    name = f"{model.target.name}_ML"
    words = {"": "Synthetic", "_P10": "P10 (low) of synthetic", "_P90": "P90 (high) of synthetic"}
    channels = [
        Channel(
            name + ending, prediction.depth, curve, model.target.unit, f"{what} {model.target.name}"
        )
        for (ending, what), curve in zip(words.items(), values, strict=True)
    ]
    flag = np.where(np.isnan(values[0]), np.nan, prediction.unfamiliar)
    channels.append(
        Channel(f"{name}_NOVEL", prediction.depth, flag, "", "1 where logs are unlike training's")
    )
    return well.marked(model.simulated).with_curves(channels, note)
