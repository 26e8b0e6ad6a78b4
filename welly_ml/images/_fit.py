"""Fitting an image model, and its blind test."""

from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._progress import Progress, part
from welly_ml.images import _scores as scores
from welly_ml.images._autoencoders import Autoencoders, fit_autoencoders
from welly_ml.images._baselines import baselines
from welly_ml.images._convolutional import Networks, fit_networks
from welly_ml.images._data import Goal, Lesson
from welly_ml.images._model import ImageModel
from welly_ml.images._predict import turned_estimates
from welly_ml.images._recipes import CURVE, FACIES, PAY, Training
from welly_ml.learning._folds import Folds

_MEASURES = {PAY: scores.pay_scores, FACIES: scores.class_scores, CURVE: scores.curve_scores}


def fit_image_model(
    lesson: Lesson,
    goal: Goal,
    recipe: str,
    training: Training,
    count: int,
    blind: bool,
    progress: Progress,
) -> ImageModel:
    folds = lesson.folds(count)
    if goal.task == FACIES and len(np.unique(lesson.values)) < 2:
        raise WellyMLError("The images show only one class, so there is nothing to tell apart.")

    def fit(rows: np.ndarray, report: Progress) -> Networks | Autoencoders:
        rows = rows & lesson.teachable
        if goal.task == CURVE:
            return fit_autoencoders(lesson, folds, rows, recipe, training, report)
        return fit_networks(lesson, rows, recipe, len(goal.classes), training, report)

    share = 1 / (folds.index.max() + 2) if blind else 1
    model = ImageModel(
        task=goal.task,
        target=goal.target,
        recipe=recipe,
        simulated=lesson.simulated,
        _learner=fit(np.ones(len(lesson.values), bool), part(progress, 0, share, "Model: ")),
        _classes=goal.classes,
        _curve=goal.curve,
        _families=lesson.families,
    )
    if not blind:
        return model
    try:
        trials = []
        for number, (train, test) in enumerate(folds.splits(), start=1):
            report = part(progress, share * number, share * (number + 1), f"Fold {number}: ")
            trials.append(_trial(goal, lesson, folds, fit(train, report), train, test))
    except WellyMLError as error:
        warn(f"The model has no blind scores. {error}")
        return model
    return replace(model, scores=_pooled(goal, lesson, folds, trials))


def _trial(
    goal: Goal,
    lesson: Lesson,
    folds: Folds,
    learner: Networks | Autoencoders,
    train: np.ndarray,
    test: np.ndarray,
) -> tuple[np.ndarray, pd.DataFrame, np.ndarray]:
    """The test rows, each method's answers there, and the rotations or the band's ends."""
    windows = lesson.windows.take(test)
    if isinstance(learner, Autoencoders):
        answer = learner.predict(windows)
        more = answer + learner.arrays["band"][0][:, None]
    elif goal.task == PAY:
        more = turned_estimates(learner, windows)
        answer = more[0]
    else:
        answer = learner.predict(windows).argmax(axis=1)
        more = answer[None]
    rivals = baselines(goal.task, lesson, folds, train & lesson.teachable, test)
    return np.flatnonzero(test), pd.DataFrame({scores.MODEL: answer, **rivals}), more


def _pooled(
    goal: Goal,
    lesson: Lesson,
    folds: Folds,
    trials: list[tuple[np.ndarray, pd.DataFrame, np.ndarray]],
) -> scores.ImageScores:
    rows = np.concatenate([own[0] for own in trials])
    answers, more = pd.concat([own[1] for own in trials]), np.hstack([own[2] for own in trials])
    true, measure, protocol = lesson.values[rows], _MEASURES[goal.task], folds.protocol
    if curve := goal.curve:
        true, more = (curve.to_scored(curve.from_fitted(own)) for own in (true, more))
        answers = answers.apply(lambda own: curve.to_scored(curve.from_fitted(own.to_numpy())))
        within = {
            "coverage": np.mean((true >= more[0]) & (true <= more[1])),
            "width": np.diff(more, axis=0).mean(),
        }
        details = pd.DataFrame(within, pd.Index(["P10 to P90"], name="of"))
        protocol += f" Errors are in {curve.scored_unit or 'the unit of the curve'}."
    elif goal.task == PAY:
        details = scores.pay_details(true, more, lesson.teachable[rows])
        protocol += " Estimates are clipped to 0 to 1."
    else:
        metres = lesson.layout.stride * lesson.layout.step
        details = scores.confusion_table(true, more[0], [own.name for own in goal.classes], metres)

    def table(own: np.ndarray) -> pd.DataFrame:
        found = {
            name: measure(true[own], answer.to_numpy()[own]) for name, answer in answers.items()
        }
        return pd.DataFrame.from_dict(found, "index").rename_axis("method")

    groups = (
        np.char.add("block ", (folds.index[rows] + 1).astype(str))
        if folds.by_depth
        else lesson.wells[rows]
    )
    by_well = pd.DataFrame(
        {str(name): table(groups == name).iloc[:, 0] for name in sorted(set(groups))}
    ).T
    return scores.ImageScores(
        protocol + " The wells are SIMULATED." * lesson.simulated,
        table(np.ones(len(rows), bool)),
        by_well.rename_axis("well").rename_axis(columns=None),
        details,
    )
