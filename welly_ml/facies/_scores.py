"""Scoring facies: predicting held-out wells, and pooling the folds' answers into scores."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, beds_from_samples, run_starts
from welly_ml.core._classes import FaciesClass, fluid_groups, with_class
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import cells
from welly_ml.core._progress import Progress
from welly_ml.core._table import depths_of
from welly_ml.facies._cases import whole_well_cases
from welly_ml.facies._data import LabelledWell, TrainingSet
from welly_ml.facies._evidence import NoInputsError, gather_evidence
from welly_ml.facies._predict import conclude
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
        those of training and the share unsupported, and beds in the reference and in the
        prediction.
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
        """The share of the held-out samples that were given the right class."""
        counts = self.confusion.to_numpy()
        return float(counts.trace() / counts.sum())

    @property
    def baseline_accuracy(self) -> float:
        """The accuracy of always answering the commonest class.

        That is each fold's commonest in training, as in `by_well`, or the commonest of all the
        tested samples, whichever scores more. The first alone would flatter a model of one well.
        """
        of_training = np.average(self.by_well["baseline"], weights=self.by_well["samples"])
        of_tested = self.confusion.sum(axis=1).max() / self.confusion.to_numpy().sum()
        return float(max(of_training, of_tested))

    @property
    def macro_f1(self) -> float:
        """The mean F1 of the classes that are true or predicted somewhere.

        SSUF and CARB count only if the labels have them. Otherwise they only take from the others.
        """
        table = self.by_class
        by_physics = table.index.isin(["SSUF", "CARB"]) & (table["samples"] == 0)
        return float(table["f1"][~by_physics].mean())

    @property
    def by_class(self) -> pd.DataFrame:
        """For each class: its samples, recall, precision, F1, and thickness in metres."""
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
        """Give the scores as plain data, ready for JSON.

        Returns
        -------
        dict[str, Any]
            Every score and table by its name.
        """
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
        beaten = self.accuracy > self.baseline_accuracy
        verdict = "" if beaten else ". That is no better than the baseline"
        return (
            f"accuracy {self.accuracy:.3f} (commonest class {self.baseline_accuracy:.3f}), "
            f"macro F1 {self.macro_f1:.3f}, calibration error {self.calibration_error:.3f}{penalty}"
            f"{verdict}"
        )

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        return [("", self.by_well), ("", self.by_class)]


@dataclass(frozen=True)
class Tested:
    """One fold's answer for one well, on that well's table; -1 where this fold has none."""

    well: LabelledWell
    class_index: np.ndarray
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
    model: FittedFacies, blind: Sequence[tuple[LabelledWell, np.ndarray]], only_span: bool = False
) -> list[Tested]:
    """Each well is predicted as any new well is. Only its masked rows count as tested."""
    tested, commonest = [], int(np.argmax(model.class_samples))
    for well, rows in blind:
        try:
            only = well.near_span if only_span else None
            evidence = gather_evidence(model, well.view, well.interval, only)
        except NoInputsError as error:
            warn(f"Left out of the blind test: {error}")
            continue
        prediction = conclude(evidence, evidence.probabilities, judged=well.beds)
        class_index = np.where(rows, prediction.class_index, -1)
        proba, beds = prediction.probabilities, prediction.beds
        tested.append(Tested(well, class_index, proba, commonest, beds, model))
    return tested


def _in_classes(part: Tested, classes: tuple[FaciesClass, ...]) -> Tested:
    """Physics may have added classes to one fold's that the labels, or other folds, lack."""
    names = [facies.name for facies in classes]
    moved = np.array([names.index(facies.name) for facies in part.beds.classes])
    proba = np.zeros((len(part.class_index), len(classes))) * part.probabilities[:, :1]
    proba[:, moved] = part.probabilities
    return replace(part, class_index=np.append(moved, -1)[part.class_index], probabilities=proba)


def _joined(
    parts: list[Tested], classes: tuple[FaciesClass, ...]
) -> tuple[np.ndarray, np.ndarray, np.ndarray, Beds]:
    """Classes, confidence, the baseline's answer and beds, from each fold that tested the well."""
    fold = np.argmax([p.class_index >= 0 for p in parts], axis=0)
    rows = np.arange(len(fold))
    class_index = np.array([p.class_index for p in parts])[fold, rows]
    probabilities = np.array([p.probabilities for p in parts])[fold, rows]
    confidence = np.nan_to_num(probabilities[rows, class_index])
    beds = parts[0].beds
    if len(parts) > 1:
        depth, names = parts[0].well.view.depth, [facies.name for facies in classes]
        frame = pd.DataFrame(probabilities, pd.Index(depth, name="depth"), names)
        origin = replace(
            beds.origin,
            probabilities=frame.loc[:, frame.sum() > 0],
            unfamiliar=np.array([p.beds.origin.unfamiliar for p in parts])[fold, rows],
            draws=whole_well_cases(
                np.nan_to_num(probabilities), np.maximum(class_index, 0), classes
            ),
        )
        reasons = np.array([_reasons_at(p.beds, depth) for p in parts])[fold, rows]
        if origin.draws is not None:
            origin.draws[:, (class_index < 0) | (reasons != "")] = -1
        beds = beds_from_samples(
            depth, class_index, classes, beds.unit, origin, confidence, reasons
        )
    beds = replace(beds, origin=replace(beds.origin, title="Blind"))
    return class_index, confidence, np.array([p.commonest for p in parts])[fold], beds


def _reasons_at(beds: Beds, depth: np.ndarray) -> np.ndarray:
    assert beds.reasons is not None
    return np.append(beds.reasons, "")[beds.index_at(depth)]


def pool(
    training: TrainingSet,
    tested: list[Tested],
    models: Sequence[FittedFacies],
    protocol: str,
) -> FaciesResult:
    by_well, samples, predictions = {}, [], {}
    measured = [item.name for item in training.inputs if not item.place]
    classes = training.labels.classes
    for facies in (facies for model in models for facies in model.output_classes):
        classes = with_class(classes, facies)
    for well in training.wells:
        parts = [_in_classes(part, classes) for part in tested if part.well.name == well.name]
        if not parts:
            continue
        class_index, confidence, commonest, beds = _joined(parts, classes)
        predictions[well.name] = beds
        assert beds.origin.unfamiliar is not None
        rows = (class_index >= 0) & (well.class_index >= 0)
        if not rows.any():
            continue
        tops, bases = (edge[rows] for edge in cells(depths_of(well.table)))
        true, predicted = well.class_index[rows], class_index[rows]
        for unknown, fluids in fluid_groups(classes).items():  # a CPI without SW judges the rock
            predicted[(true == unknown) & np.isin(predicted, fluids)] = unknown
        samples.append((true, predicted, confidence[rows], bases - tops))
        by_well[well.name] = {
            "family": well.family,
            "logs": int((well.table[rows][measured].notna().mean() >= 0.5).sum()),
            "samples": len(true),
            "accuracy": float(np.mean(predicted == true)),
            "baseline": float(np.mean(commonest[rows] == true)),
            "unfamiliar": float(beds.origin.unfamiliar[rows].mean()),
            "unsupported": float(np.mean(_reasons_at(beds, well.view.depth[rows]) != "")),
            "reference_beds": len(run_starts(tops, bases, true)),
            "predicted_beds": len(run_starts(tops, bases, predicted)),
        }
    if not samples:
        raise WellyMLError("No held-out well has the logs that the others were trained on.")

    true, predicted, confidence, metres = map(np.concatenate, zip(*samples, strict=True))
    names = np.array([facies.name for facies in classes])
    met = np.union1d(true, predicted)
    counts = confusion_counts(true, predicted, len(names))[np.ix_(met, met)]
    thickness = confusion_counts(true, predicted, len(names), metres)[np.ix_(met, met)]
    intervals = any(well.interval is not None for well in training.wells)
    protocol += " Each was predicted " + ("in its interval" if intervals else "from top to bottom")
    protocol += " and scored where labelled."
    if carbonate := sum(well.carbonate_samples for well in training.wells):
        protocol += (
            f" {carbonate:,} samples of thick carbonate, which the labels call sandstone or "
            "mudstone, were neither learned nor scored."
        )
    importance = pd.concat([model.importance for model in models], axis=1).fillna(0).mean(axis=1)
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
        penalty_score=_penalty_score(models, true, predicted),
    )
    folds = Counter(part.well.name for part in tested)
    whole = {part.well.name: part.model for part in tested if folds[part.well.name] == 1}
    return FaciesResult(scores, training, models[0].recipe, predictions, whole)


def _penalty_score(
    models: Sequence[FittedFacies], true: np.ndarray, predicted: np.ndarray
) -> float | None:
    """A class that the matrix lacks, such as one from physics, costs the most that any does."""
    penalties = [model.penalty for model in models if model.penalty is not None]
    if not penalties or true.max() >= len(penalties[0]):
        return None
    penalty = np.max(penalties, axis=0)
    penalty = np.column_stack([penalty, penalty.max(axis=1)])
    return -float(penalty[true, np.minimum(predicted, len(penalty))].mean())
