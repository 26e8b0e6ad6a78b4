"""A curve and its band in a well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._grid import cells
from welly_ml.core._logs import Channel, WellLogs, code_item
from welly_ml.core._table import depths_of, sample_column, select_columns
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.curves._cleaning import smoothed
from welly_ml.curves._data import logs_and_zones
from welly_ml.curves._learner import Answer
from welly_ml.curves._support import (
    REASONS,
    conditions_without,
    reason_codes,
    unsupported_reasons,
)
from welly_ml.curves._tie import tied
from welly_ml.interpretation._flags import moving_mean
from welly_ml.learning._inputs import comparable
from welly_ml.processors._values import PHYSICAL
from welly_ml.support._conditions import Conditions
from welly_ml.support._support import TOO_FEW_LOGS
from welly_ml.support._words import stretches, unsupported_caution

if TYPE_CHECKING:
    from welly_ml.curves._model import FittedCurve

_WIDEST = 3.0  # times the usual band, far from any training sample
_MANY_UNFAMILIAR = 0.25


@dataclass(frozen=True)
class Prediction:
    """By `depth` in the well's unit. `slowness` is the DT that limits a shear log.

    `sharp` is the answer's value before any smoothing. `reasons` say why a row is unsupported, or
    are ''. `absent` are the logs that the well lacks.
    """

    model: FittedCurve
    depth: np.ndarray
    metres: np.ndarray
    answer: Answer
    sharp: np.ndarray
    unfamiliar: np.ndarray
    slowness: np.ndarray | None
    reasons: np.ndarray
    absent: Sequence[str] = ()

    def curves(self) -> list[np.ndarray]:
        """The prediction, P10 and P90, in the target's unit."""
        target = self.model.target
        value = target.to_fitted(target.from_fitted(self.answer.value, self.slowness))
        edges = value, value - self.answer.below, value + self.answer.above
        return [target.from_fitted(curve, self.slowness) for curve in edges]

    def tied_to(self, measured: np.ndarray) -> Prediction:
        fitted = self.model.target.to_fitted(measured)
        return replace(self, answer=tied(self.answer, self.metres, fitted))

    def only(self, rows: np.ndarray) -> Prediction:
        answer = Answer(*np.where(rows, self.answer, np.nan))
        return replace(self, answer=answer, reasons=np.where(rows, self.reasons, ""))


def answer_table(
    model: FittedCurve,
    well: WellLogs,
    depth: np.ndarray,
    table: pd.DataFrame,
    conditions: Conditions,
) -> Prediction:
    """With an answer wherever one can be worked out, supported or not."""
    answers, metres = np.full((3, len(table)), np.nan), depths_of(table)
    sharp = answers[0].copy()
    for learner in model.learners:
        left = (
            np.isnan(answers[0]) & table[list(learner.recipe.logs)].notna().any(axis=1).to_numpy()
        )
        if left.any():
            features = learner.recipe.features(table)
            if (rows := left & learner.recipe.usable_rows(features)).any():
                answers[:, rows] = learner.answer(features[rows])
                sharp[rows] = answers[0, rows]
                if learner.smoothing:
                    answers[0, rows] = moving_mean(metres[rows], sharp[rows], learner.smoothing)
    unfamiliarity = np.zeros(len(table))
    if known := model.familiarity:
        unfamiliarity = known.distance(comparable(table, known.logs)) / known.limit
    answers[1:] *= np.clip(unfamiliarity, 1, _WIDEST)
    slowness = None
    if model.target.is_shear and (sonic := select_columns(well, ["DT"])):
        slowness = sample_column(sonic["DT"], depth)
        slowness = np.where(slowness <= PHYSICAL["DT"][1], slowness, np.nan)
    reasons = unsupported_reasons(model, table, conditions)
    reasons[(reasons == "") & np.isnan(answers[0])] = TOO_FEW_LOGS
    reasons[table[list(model.logs)].isna().all(axis=1).to_numpy()] = ""  # nothing is expected here
    answer, unfamiliar = Answer(*answers), unfamiliarity > 1
    return Prediction(model, depth, metres, answer, sharp, unfamiliar, slowness, reasons)


def predict(model: FittedCurve, well: WellLogs) -> Prediction:
    """Of the whole well, and blank wherever it would be a guess."""
    depth, table = logs_and_zones(well, model.inputs)
    absent = [name for name in model.logs if table[name].isna().all()]
    if len(absent) == len(model.logs):
        raise WellyMLError(f"{well.name} has none of the model's logs: {listing(absent)}.")
    conditions = conditions_without(well, model.target, table)
    table = smoothed(table) if model.clean else table
    prediction = answer_table(model, well, depth, table, conditions)
    if np.isnan(prediction.answer.value).all():
        lacks = f" It lacks {listing(absent)}." if absent else ""
        raise WellyMLError(
            f"{well.name} has no depth with the logs that the recipe {model.recipe} needs: "
            f"{listing(model.logs)}.{lacks}"
        )
    supported = np.where(prediction.reasons == "", prediction.answer, np.nan)
    return replace(prediction, answer=Answer(*supported), absent=absent)


def rows_in(prediction: Prediction, well: WellLogs, interval: Interval | None) -> np.ndarray:
    """The rows that have any log, within the interval."""
    rows = np.isfinite(prediction.answer.value) | (prediction.reasons != "")
    if interval is not None:
        rows &= inside(prediction.depth, depth_ranges(well, interval))
    if not rows.any():
        raise WellyMLError(
            f"{well.name} has no depth in the interval with any of the model's logs: "
            f"{listing(prediction.model.logs)}."
        )
    return rows


def caution(
    prediction: Prediction, well: WellLogs, rows: np.ndarray, consequence: str, asked: bool
) -> str | None:
    """All that there is to warn of in these rows, as one message."""
    depth, reasons = prediction.depth[rows], prediction.reasons[rows]
    blank = unsupported_caution(well, depth, reasons, consequence, asked) if rows.any() else None
    sentences = [blank] if blank else []
    answered = rows & (prediction.reasons == "")
    if answered.any():
        name = prediction.model.target.name
        if prediction.absent:
            lacks = listing(prediction.absent)
            sentences.append(f"{well.name} lacks {lacks}, so the band of {name} is wider.")
        odd = answered & prediction.unfamiliar
        if (share := odd.sum() / answered.sum()) > _MANY_UNFAMILIAR:
            tops, bases = cells(prediction.depth)
            sentences.append(
                f"{share:.0%} of the prediction in {well.name} rests on logs unlike those that the "
                f"model learned from: {stretches(tops[odd], bases[odd], well.unit)}. Its band is "
                "wider there."
            )
    return " ".join(sentences) or None


def measured_target(model: FittedCurve, well: WellLogs, depth: np.ndarray) -> np.ndarray:
    found = select_columns(well, [model.target.column]).get(model.target.column)
    if found is None or found.channel.is_text:
        raise WellyMLError(f"{well.name} has no measured {model.target.name}.")
    return sample_column(model.target.measured_in(well), depth)


def with_prediction(
    well: WellLogs, model: FittedCurve, interval: Interval | None, tie: bool | Interval
) -> WellLogs:
    prediction = predict(model, well)
    rows, name = rows_in(prediction, well, interval), f"{model.target.name}_ML"
    how = f"{name} is predicted from {listing(model.logs)}"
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
    notes = [how + "."]
    consequence = f"{name} is blank there, and {name}_UNSUPPORTED says why."
    if message := caution(prediction, well, rows, consequence, asked=interval is not None):
        warn(message)
    if count := int((prediction.reasons[rows] != "").sum()):
        reasons = "; ".join(sorted(set(prediction.reasons[rows]) - {""}))
        notes.append(f"{name} is blank in {count} unsupported samples: {reasons}.")
    return with_channels(well, prediction.only(rows), *notes)


def with_channels(well: WellLogs, prediction: Prediction, *notes: str) -> WellLogs:
    model, values = prediction.model, prediction.curves()
    name = f"{model.target.name}_ML"
    words = {"": "Synthetic", "_P10": "P10 (low) of synthetic", "_P90": "P90 (high) of synthetic"}
    channels = [
        Channel(
            name + ending, prediction.depth, curve, model.target.unit, f"{what} {model.target.name}"
        )
        for (ending, what), curve in zip(words.items(), values, strict=True)
    ]
    logged = np.isfinite(values[0]) | (prediction.reasons != "")
    flags = {
        "_NOVEL": (prediction.unfamiliar, "1 where logs are unlike training's"),
        "_UNSUPPORTED": (reason_codes(prediction.reasons), "Why it would be a guess, or else 0"),
    }
    channels += [
        Channel(name + ending, prediction.depth, np.where(logged, flag, np.nan), "", meaning)
        for ending, (flag, meaning) in flags.items()
    ]
    codes = [code_item(f"{name}_UNSUPPORTED", *code) for code in enumerate(("supported", *REASONS))]
    coded = {item.mnemonic for item in codes}
    header = (*(item for item in well.header if item.mnemonic not in coded), *codes)
    return replace(well, header=header).marked(model.simulated).with_curves(channels, *notes)
