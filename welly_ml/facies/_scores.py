"""Scoring facies: predicting held-out wells, and pooling the folds' answers into scores."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, beds_from_samples, run_starts
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import cells, locate, nearest
from welly_ml.core._progress import Progress
from welly_ml.core._table import depths_of
from welly_ml.core._units import convert_depth
from welly_ml.facies._data import LabelledWell, TrainingSet
from welly_ml.facies._predict import NoInputsError, predict
from welly_ml.learning._blind import fitted_protocol, labelled_if_simulated
from welly_ml.learning._leaks import unseen_wells
from welly_ml.learning._metrics import calibration_error, confusion_counts
from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FaciesScores(Scores):
    """How a recipe did on samples that it never saw, all folds pooled.

    Attributes
    ----------
    protocol
        What was held out, in words.
    by_well
        Family, number of input logs, samples, accuracy, baseline, the share of samples unlike
        those of training, and beds in the reference and in the prediction.
    confusion
        Samples by true class (rows) and predicted class (columns).
    thickness
        Metres of each class in the reference and in the prediction.
    importance
        Each log's share of what the models learned.
    calibration_error
        The mean distance between a prediction's confidence and how often such are right.
    penalty_score
        Minus the mean penalty, if there is a penalty matrix; 0 is perfect.
    """

    by_well: pd.DataFrame
    confusion: pd.DataFrame
    thickness: pd.DataFrame
    importance: pd.Series
    calibration_error: float
    penalty_score: float | None

    @property
    def accuracy(self) -> float:
        counts = self.confusion.to_numpy()
        return float(counts.trace() / counts.sum())

    @property
    def baseline_accuracy(self) -> float:
        """The accuracy of always answering the training wells' commonest class."""
        return float(np.average(self.by_well["baseline"], weights=self.by_well["samples"]))

    @property
    def macro_f1(self) -> float:
        """The mean F1 of the classes that are true or predicted somewhere."""
        return float(self.by_class["f1"].mean())

    @property
    def by_class(self) -> pd.DataFrame:
        """Samples, recall, precision, F1, and thickness in metres."""
        right = pd.Series(np.diag(self.confusion), self.confusion.index)
        true, predicted = self.confusion.sum(axis=1), self.confusion.sum(axis=0).to_numpy()
        table = pd.DataFrame(
            {
                "samples": true,
                "recall": right / true,
                "precision": right / predicted,
                "f1": 2 * right / (true + predicted),
            }
        )
        return table.join(self.thickness.add_suffix("_m")).rename_axis("class")

    def to_dict(self) -> dict[str, Any]:
        """Every score, ready for JSON."""
        stored = self._to_data()
        del stored["thickness"]  # it is in by_class
        return stored | {
            "accuracy": self.accuracy,
            "macro_f1": self.macro_f1,
            "baseline_accuracy": self.baseline_accuracy,
            "by_class": table_as_data(self.by_class),
        }

    def _to_data(self) -> dict[str, Any]:
        return {
            "protocol": self.protocol,
            "calibration_error": self.calibration_error,
            "penalty_score": self.penalty_score,
            "by_well": table_as_data(self.by_well),
            "confusion": table_as_data(self.confusion),
            "thickness": table_as_data(self.thickness),
            "importance": self.importance.to_dict(),
        }

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            protocol=data["protocol"],
            by_well=table_from_data(data["by_well"], "well"),
            confusion=table_from_data(data["confusion"], "true").rename_axis(columns="predicted"),
            thickness=table_from_data(data["thickness"], "class"),
            importance=pd.Series(data["importance"], name="importance"),
            calibration_error=data["calibration_error"],
            penalty_score=data["penalty_score"],
        )

    def _headline(self) -> str:
        penalty = "" if self.penalty_score is None else f", penalty score {self.penalty_score:.3f}"
        return (
            f"accuracy {self.accuracy:.3f} (commonest class {self.baseline_accuracy:.3f}), "
            f"macro F1 {self.macro_f1:.3f}, calibration error {self.calibration_error:.3f}{penalty}"
        )

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        return [("", self.by_well), ("", self.by_class)]


@dataclass(frozen=True)
class Tested:
    """One fold's answer for one well, on that well's table; -1 where this fold has none."""

    well: LabelledWell
    kinds: np.ndarray
    probabilities: np.ndarray
    commonest: int
    beds: Beds
    model: FittedFacies


@dataclass(frozen=True)
class FaciesResult:
    """`models` are by well, for those that were held out whole."""

    scores: FaciesScores
    training: TrainingSet
    recipe: str
    predictions: Mapping[str, Beds]
    models: Mapping[str, FittedFacies]


def score_fitted(model: FittedFacies, training: TrainingSet, progress: Progress) -> FaciesResult:
    """Score a fitted model on those wells that are not of its own families."""
    blind, tested = unseen_wells(training.wells, model.families), []
    for done, well in enumerate(blind):
        progress(f"Predicting {well.name}", done / len(blind))
        tested += predict_held_out(model, [(well, np.ones(len(well.table), bool))])
    return pool(training, tested, [model], fitted_protocol(blind))


def predict_held_out(
    model: FittedFacies, blind: Sequence[tuple[LabelledWell, np.ndarray]]
) -> list[Tested]:
    """Each well is predicted as any new well is. Only its masked rows count as tested."""
    tested, commonest = [], int(np.argmax(model.class_samples))
    for well, rows in blind:
        try:
            prediction = predict(model, well.logs, well.interval, judged=well.beds)
        except NoInputsError as error:
            warn(f"Left out of the blind test: {error}")
            continue
        # A fold may lack an input, and so predict on other depths than the well's table has.
        index = locate(*cells(well.logs.metres(prediction.depth)), depths_of(well.table))
        kinds = np.where(rows, np.append(prediction.kinds, -1)[index], -1)
        proba = prediction.probabilities[index]
        tested.append(Tested(well, kinds, proba, commonest, prediction.beds, model))
    return tested


def _joined(parts: list[Tested]) -> tuple[np.ndarray, np.ndarray, np.ndarray, Beds]:
    """Classes, confidence, the baseline's answer and beds, from each fold that tested the well."""
    fold = np.argmax([p.kinds >= 0 for p in parts], axis=0)
    rows = np.arange(len(fold))
    kinds = np.array([p.kinds for p in parts])[fold, rows]
    probabilities = np.array([p.probabilities for p in parts])[fold, rows]
    confidence = np.nan_to_num(probabilities[rows, kinds])
    beds = parts[0].beds
    if len(parts) > 1:
        depth = convert_depth(depths_of(parts[0].well.table), "m", beds.unit)
        names = [facies.name for facies in beds.classes]
        frame = pd.DataFrame(probabilities, pd.Index(depth, name="depth"), names)
        origin = replace(beds.origin, probabilities=frame.loc[:, frame.sum() > 0], unfamiliar=None)
        beds = beds_from_samples(depth, kinds, beds.classes, beds.unit, origin, confidence)
    beds = replace(beds, origin=replace(beds.origin, title="Blind"))
    return kinds, confidence, np.array([p.commonest for p in parts])[fold], beds


def _unfamiliar_share(parts: list[Tested], rows: np.ndarray) -> float:
    flagged = 0
    for part in parts:
        origin = part.beds.origin
        assert origin.depth is not None and origin.unfamiliar is not None
        flags = nearest(
            part.well.logs.metres(origin.depth), origin.unfamiliar * 1.0, depths_of(part.well.table)
        )
        flagged += int((flags[rows & (part.kinds >= 0)] == 1).sum())
    return flagged / int(rows.sum())


def pool(
    training: TrainingSet,
    tested: list[Tested],
    models: Sequence[FittedFacies],
    protocol: str,
) -> FaciesResult:
    by_well, samples, predictions = {}, [], {}
    measured = [item.name for item in training.inputs if not item.place]
    for well in training.wells:
        parts = [part for part in tested if part.well.name == well.name]
        if not parts:
            continue
        kinds, confidence, commonest, predictions[well.name] = _joined(parts)
        rows = (kinds >= 0) & (well.kinds >= 0)
        if not rows.any():
            continue
        tops, bases = (edge[rows] for edge in cells(depths_of(well.table)))
        true, predicted = well.kinds[rows], kinds[rows]
        samples.append((true, predicted, confidence[rows], bases - tops))
        by_well[well.name] = {
            "family": well.family,
            "logs": int((well.table[rows][measured].notna().mean() >= 0.5).sum()),
            "samples": len(true),
            "accuracy": float(np.mean(predicted == true)),
            "baseline": float(np.mean(commonest[rows] == true)),
            "unfamiliar": _unfamiliar_share(parts, rows),
            "reference_beds": len(run_starts(tops, bases, true)),
            "predicted_beds": len(run_starts(tops, bases, predicted)),
        }
    if not samples:
        raise WellyMLError("No held-out well has the logs that the others were trained on.")

    true, predicted, confidence, metres = map(np.concatenate, zip(*samples, strict=True))
    names = np.array([facies.name for facies in training.labels.classes])
    met = np.union1d(true, predicted)
    counts = confusion_counts(true, predicted, len(names))[np.ix_(met, met)]
    thickness = confusion_counts(true, predicted, len(names), metres)[np.ix_(met, met)]
    intervals = any(well.interval is not None for well in training.wells)
    protocol += " Each was predicted " + ("in its interval" if intervals else "from top to bottom")
    protocol += " and scored where labelled."
    importance = pd.concat([model.importance for model in models], axis=1).fillna(0).mean(axis=1)
    penalties = [model.penalty for model in models if model.penalty is not None]
    penalty_score = None
    if penalties and true.max() < len(penalties[0]):
        penalty_score = -float(np.max(penalties, axis=0)[true, predicted].mean())
    scores = FaciesScores(
        protocol=labelled_if_simulated(protocol, training.wells),
        by_well=pd.DataFrame.from_dict(by_well, orient="index").rename_axis("well"),
        confusion=pd.DataFrame(
            counts, pd.Index(names[met], name="true"), pd.Index(names[met], name="predicted")
        ),
        thickness=pd.DataFrame(
            {"reference": thickness.sum(axis=1), "predicted": thickness.sum(axis=0)},
            pd.Index(names[met], name="class"),
        ),
        importance=importance.sort_values(ascending=False).rename("importance"),
        calibration_error=calibration_error(confidence, predicted == true),
        penalty_score=penalty_score,
    )
    folds = Counter(part.well.name for part in tested)
    whole = {part.well.name: part.model for part in tested if folds[part.well.name] == 1}
    return FaciesResult(scores, training, models[0].recipe, predictions, whole)
