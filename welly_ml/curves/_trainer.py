"""Fitting one recipe's members, and their weights and band from held-out folds."""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._progress import Progress, part, silent
from welly_ml.curves._auto import Auto, AutoLearner
from welly_ml.curves._band import fit_band
from welly_ml.curves._data import CurveSet
from welly_ml.curves._learner import Dataset, Recipe, blend
from welly_ml.curves._study import StudyLearner
from welly_ml.interpretation._flags import moving_mean
from welly_ml.learning._calibration import blend_weights
from welly_ml.learning._folds import Folds
from welly_ml.learning._splitters import Split
from welly_ml.processors._steps import logs_behind, random_drops

_MOST_HELD_OUT = 5000  # rows of each fold
_MOST_FOR_SKILL = 400  # likewise
_SMOOTHINGS = (0.5, 1.0)  # metres
_STRETCH, _MOST_STRETCHES = 200, 10  # rows; and of each fold, that smoothing is tried on
_FEWEST = 10


class Trainer:
    """Fits one recipe to any of a set's rows, and never twice to the same ones."""

    def __init__(self, recipe: Recipe, training: CurveSet, folds: Folds, seed: int) -> None:
        self.recipe, self._training = recipe, training
        self.features = pd.concat([recipe.features(w.table)[w.rows] for w in training.wells])
        self.usable = recipe.usable_rows(self.features)
        self.dataset = Dataset(
            self.features, recipe.wanted(training), training.weights, folds, seed
        )
        self._truth = training.target.to_fitted(training.values)
        self._fitted: dict[bytes, Any] = {}

    def can_learn(self, rows: np.ndarray) -> bool:
        return bool(self.learnable(rows).sum() >= _FEWEST)

    def members(self, rows: np.ndarray, progress: Progress) -> Any:
        key = hashlib.sha256(rows.tobytes()).digest()
        if key not in self._fitted:
            self._fitted[key] = self.recipe.fit(self.dataset, self.learnable(rows), progress)
        return self._fitted[key]

    def learner(self, rows: np.ndarray, progress: Progress) -> AutoLearner | StudyLearner:
        """Weights and band come from members that never saw the rows they are judged on."""
        rows = rows & self.usable
        splits = self._splits(rows)
        if not splits:
            raise WellyMLError("There are too few samples to hold any out for P10 and P90.")
        trials = []
        for number, (train, test) in enumerate(splits):
            report = part(progress, number / (len(splits) + 1), (number + 1) / (len(splits) + 1))
            trials.append(self._trial(self.members(train, report), test))
        answers, missing, truth, counts, natural = (
            np.concatenate(arrays, axis=-1) for arrays in zip(*trials, strict=True)
        )
        errors = ((answers - truth) * np.sqrt(counts / counts.mean()))[:, natural]
        # Blocks of one well say nothing of how members fare in another, so there they count alike.
        others = len(set(self._training.families[rows])) - 1
        weights = blend_weights(errors / (errors.std() or 1), others).tolist()
        value, disagreement = blend(answers, weights)
        target = self._training.target
        value_allowed = target.to_fitted(target.from_fitted(value))
        band = fit_band(truth - value_allowed, value, disagreement, missing.T, counts, natural)
        members = self.members(rows, part(progress, len(splits) / (len(splits) + 1), 1))
        if isinstance(self.recipe, Auto):
            smoothing = self._smoothing(splits, weights)
            return AutoLearner(self.recipe, members, weights, band, smoothing)
        learner: Any = StudyLearner
        return learner(self.recipe, members, weights, band)

    def _smoothing(self, splits: list[Split], weights: list[float]) -> float:
        """The length that suits held-out rows best: a shear log resolves less than its inputs."""
        losses = dict.fromkeys((0.0, *_SMOOTHINGS), 0.0)
        for train, test in splits:
            rows = np.flatnonzero(test & np.isfinite(self._truth))
            if len(rows) < _FEWEST:
                continue
            stretches = np.array_split(rows, 1 + len(rows) // _STRETCH)
            rows = np.concatenate(stretches[:: 1 + len(stretches) // _MOST_STRETCHES])
            answers = self.recipe.predict(self.members(train, silent), self.features.iloc[rows])
            value, truth = weights @ answers, self._truth[rows]
            # The distance travelled ascends, even from one well to the next.
            along = np.cumsum(np.abs(np.diff(self.dataset.folds.depth[rows], prepend=0)))
            unsmoothed = np.abs(value - truth).mean() or 1.0
            losses[0.0] += 1
            for length in _SMOOTHINGS:
                errors = moving_mean(along, value, length) - truth
                losses[length] += np.abs(errors).mean() / unsmoothed
        return min(losses, key=losses.__getitem__)

    def r2_with(self, logs: Sequence[str], rows: np.ndarray) -> float:
        """Of the members' mean in held-out folds of these rows, given only these logs.

        An error counts for no more than twice the target's spread, so that a spoiled stretch
        cannot hide the model's skill.
        """
        taken_away = set(self.recipe.logs) - set(logs)
        lost = [f for f in self.features if taken_away & set(logs_behind(f, self.recipe.logs))]
        known = np.isfinite(self._truth)
        most = 2 * self._truth[rows & known].std()
        error = baseline = 0.0
        for train, test in self._splits(self.usable & rows):
            some = np.flatnonzero(test & known)[:: 1 + test.sum() // _MOST_FOR_SKILL]
            if len(some) == 0:
                continue
            features = self.features.iloc[some].assign(**dict.fromkeys(lost, np.nan))
            answer = self.recipe.predict(self.members(train, silent), features).mean(axis=0)
            weights = self.dataset.weights[some] * test.sum() / len(some)
            for_mean = self._truth[some] - self._truth[train & known].mean()
            error += weights @ np.minimum(np.abs(self._truth[some] - answer), most) ** 2
            baseline += weights @ np.minimum(np.abs(for_mean), most) ** 2
        return 1 - error / baseline if baseline else 0.0

    def _splits(self, rows: np.ndarray) -> list[Split]:
        return [split for split in self.dataset.folds.splits(rows) if self.can_learn(split[0])]

    def learnable(self, rows: np.ndarray) -> np.ndarray:
        return rows & self.usable & np.isfinite(self.dataset.values)

    def _trial(self, members: Any, test: np.ndarray) -> tuple[np.ndarray, ...]:
        """Answers, missing logs, truth and weight of some held-out rows.

        The last array marks those that are as they were logged. The others have logs taken away.
        """
        rows = np.flatnonzero(test & np.isfinite(self._truth))
        rows = rows[:: 1 + len(rows) // _MOST_HELD_OUT]
        optional = [name for name in self.recipe.logs if name not in self.recipe.required]
        again = rows[::3] if optional and len(self.recipe.logs) > 1 else rows[:0]
        dropped = random_drops(len(again), len(optional), np.random.default_rng(self.dataset.seed))
        copies = self.features.iloc[again].copy()
        for name in copies if len(again) else ():
            behind = np.isin(optional, logs_behind(name, self.recipe.logs))
            copies[name] = copies[name].mask(dropped @ behind)
        kept = self.recipe.usable_rows(copies)
        features = pd.concat([self.features.iloc[rows], copies[kept]])
        judged = np.append(rows, again[kept])
        natural = np.arange(len(judged)) < len(rows)
        counts = self.dataset.weights[judged] * (test.sum() / max(1, len(rows)))
        answers = self.recipe.predict(members, features)
        return answers, self.recipe.missing(features).T, self._truth[judged], counts, natural
