"""Fitting an image model, and its blind test. `fit_image` is the way in."""

from collections.abc import Sequence

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress
from welly_ml.curves._target import find_target
from welly_ml.facies._labels import Labels
from welly_ml.images._autoencoders import Autoencoders, fit_autoencoders
from welly_ml.images._baselines import baselines
from welly_ml.images._convolutional import Networks, fit_networks
from welly_ml.images._data import (
    Goal,
    WindowSet,
    curve_goal,
    facies_goal,
    pay_goal,
)
from welly_ml.images._model import FittedImage, ImageModel, NamedArrays
from welly_ml.images._recipes import CURVE, FACIES, Schedule
from welly_ml.images._scores import ImageScores, Tested, pool, predict_held_out
from welly_ml.images._support import learn_image_support, learn_limits
from welly_ml.learning._blind import cross_validate, fit_and_test
from welly_ml.learning._data import any_simulated, families_of
from welly_ml.learning._keras import keras
from welly_ml.learning._leaks import refuse_target_as_input


def choose_goal(
    wells: Sequence[WellLogs],
    pay: str | None,
    labels: Labels | None,
    target: str | None,
    logs: Sequence[str],
) -> Goal:
    if [pay, labels, target].count(None) != 2:
        raise WellyMLError("Give one of pay=, labels= and target=: the thing to learn.")
    refuse_target_as_input(wells, logs, labels.curve if labels else pay or target)
    if labels:
        return facies_goal(labels)
    return pay_goal(wells, pay) if pay else curve_goal(wells, find_target(wells, target or ""))


def fit_image(
    dataset: WindowSet,
    goal: Goal,
    recipe: str,
    schedule: Schedule,
    count: int,
    blind: bool,
    progress: Progress | None,
) -> ImageModel:
    keras()  # so that a missing extra is named before any work
    folds = dataset.folds(count)
    if goal.task == FACIES and len(np.unique(dataset.values)) < 2:
        raise WellyMLError("The images show only one class, so there is nothing to tell apart.")

    def fit_learner(rows: np.ndarray, report: Progress) -> Networks | Autoencoders:
        if goal.task == CURVE:
            return fit_autoencoders(dataset, folds, rows, recipe, schedule, report)
        return fit_networks(dataset, rows, recipe, len(goal.classes), schedule, report)

    def fit(report: Progress) -> FittedImage:
        arrays = fit_learner(dataset.learnable, report).arrays
        arrays["limits"] = [learn_limits(dataset, dataset.learnable, arrays["ranges"])]
        return FittedImage(
            families=families_of(dataset.wells),
            simulated=any_simulated(dataset.wells),
            task=goal.task,
            target=goal.target,
            recipe=recipe,
            layout=dataset.layout,
            classes=goal.classes,
            curve=goal.curve,
            arrays=NamedArrays(arrays),
            support=learn_image_support(dataset),
        )

    def test_fold(train: np.ndarray, test: np.ndarray, report: Progress) -> Tested:
        train = train & dataset.learnable
        learner = fit_learner(train, report)
        simple = baselines(goal.task, dataset, folds, train, test, schedule.seed)
        return predict_held_out(learner, dataset, test, simple)

    def test(report: Progress) -> ImageScores:
        tested, protocol = cross_validate(folds, test_fold, report)
        return pool(goal, dataset, tested, protocol, folds.by_depth)

    test_share = 1 - 1 / (folds.index.max() + 2)
    return ImageModel(fit_and_test(fit, test if blind else None, progress, test_share))
