"""One recipe's members with their weights and band, and fitting them on held-out folds."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._progress import Progress, part
from welly_ml.curves._auto import Auto
from welly_ml.curves._band import Band, fit_band
from welly_ml.curves._data import CurveSet
from welly_ml.curves._recipe import Lesson, Members, Recipe, usable_rows
from welly_ml.curves._study import Study
from welly_ml.learning._calibration import blend_weights
from welly_ml.learning._folds import Folds
from welly_ml.learning._model_file import Blobs
from welly_ml.processors._steps import logs_behind, random_drops

_RECIPES: dict[str, Any] = {"Auto": Auto, "Study": Study}
_MOST_HELD_OUT = 5000  # rows of each fold
_FEWEST = 10


class Answer(NamedTuple):
    """On the fitted scale: the prediction, and how far below and above it P10 and P90 lie."""

    value: np.ndarray
    below: np.ndarray
    above: np.ndarray


@dataclass(frozen=True)
class Learner:
    recipe: Recipe
    members: Members
    weights: list[float]
    band: Band

    def answer(self, features: pd.DataFrame) -> Answer:
        value, disagreement = _blend(self.members.answers(features), self.weights)
        size = self.band.size(value, disagreement, _missing(self.recipe, features))
        return Answer(value, -self.band.low * size, self.band.high * size)

    def as_data(self, prefix: str, blobs: Blobs) -> dict[str, Any]:
        return {
            "kind": type(self.recipe).__name__,
            "recipe": vars(self.recipe),
            "members": self.members.as_data(prefix, blobs),
            "weights": self.weights,
            "band": vars(self.band),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any], blobs: Blobs) -> "Learner":
        recipe = _RECIPES[data["kind"]](**data["recipe"])
        members = recipe.members_from(data["members"], blobs)
        return cls(recipe, members, data["weights"], Band(**data["band"]))


class Teacher:
    """Fits one recipe to any of a set's rows, and never twice to the same ones."""

    def __init__(self, recipe: Recipe, training: CurveSet, folds: Folds) -> None:
        self.recipe, self._training = recipe, training
        self.features = pd.concat([recipe.features(w.table)[w.rows] for w in training.wells])
        self.usable = usable_rows(recipe, self.features)
        self._lesson = Lesson(self.features, recipe.wanted(training), training.weights, folds)
        self._truth = training.target.to_fitted(training.values)
        self._fitted: dict[bytes, Members] = {}

    def can_learn(self, rows: np.ndarray) -> bool:
        return bool(self._teachable(rows).sum() >= _FEWEST)

    def members(self, rows: np.ndarray, progress: Progress) -> Members:
        key = hashlib.sha256(rows.tobytes()).digest()
        if key not in self._fitted:
            self._fitted[key] = self.recipe.fit(self._lesson, self._teachable(rows), progress)
        return self._fitted[key]

    def learner(self, rows: np.ndarray, progress: Progress) -> Learner:
        """Weights and band come from members that never saw the rows they are judged on."""
        rows = rows & self.usable
        splits = [own for own in self._lesson.folds.splits(rows) if self.can_learn(own[0])]
        if not splits:
            raise WellyMLError("There are too few samples to hold any out for P10 and P90.")
        trials = []
        for number, (train, test) in enumerate(splits):
            report = part(progress, number / (len(splits) + 1), (number + 1) / (len(splits) + 1))
            trials.append(self._trial(self.members(train, report), test))
        answers, missing, judged, natural = (
            np.concatenate(own, axis=-1) for own in zip(*trials, strict=True)
        )
        truth, counts = self._truth[judged], self._lesson.weights[judged]
        counts = counts * np.concatenate(
            [
                np.full(len(own[2]), test.sum() / max(1, own[3].sum()))
                for own, (_, test) in zip(trials, splits, strict=True)
            ]
        )
        errors = ((answers - truth) * np.sqrt(counts / counts.mean()))[:, natural]
        families = len(set(self._training.families[rows]))
        weights = blend_weights(errors / (errors.std() or 1), families).tolist()
        value, disagreement = _blend(answers, weights)
        target = self._training.target
        value_allowed = target.to_fitted(target.from_fitted(value))
        band = fit_band(truth - value_allowed, value, disagreement, missing.T, counts, natural)
        members = self.members(rows, part(progress, len(splits) / (len(splits) + 1), 1))
        return Learner(self.recipe, members, weights, band)

    def _teachable(self, rows: np.ndarray) -> np.ndarray:
        return rows & self.usable & np.isfinite(self._lesson.values)

    def _trial(self, members: Members, test: np.ndarray) -> tuple[np.ndarray, ...]:
        """Answers and missing logs of some held-out rows, as they are and with logs taken away."""
        rows = np.flatnonzero(test & np.isfinite(self._truth))
        rows = rows[:: 1 + len(rows) // _MOST_HELD_OUT]
        optional = [name for name in self.recipe.logs if name not in self.recipe.required]
        again = rows[::3] if optional and len(self.recipe.logs) > 1 else rows[:0]
        dropped = random_drops(len(again), len(optional), np.random.default_rng(0))
        copies = self.features.iloc[again].copy()
        for name in copies if len(again) else ():
            behind = np.isin(optional, logs_behind(name, self.recipe.logs))
            copies[name] = copies[name].mask(dropped @ behind)
        kept = usable_rows(self.recipe, copies)
        features = pd.concat([self.features.iloc[rows], copies[kept]])
        judged = np.append(rows, again[kept])
        natural = np.arange(len(judged)) < len(rows)
        return members.answers(features), _missing(self.recipe, features).T, judged, natural


def _blend(answers: np.ndarray, weights: list[float]) -> tuple[np.ndarray, np.ndarray]:
    return weights @ answers, answers.std(axis=0)


def _missing(recipe: Recipe, features: pd.DataFrame) -> np.ndarray:
    return features[list(recipe.logs)].isna().to_numpy(dtype=float)
