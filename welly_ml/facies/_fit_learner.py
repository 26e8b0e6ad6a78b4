"""Fitting one learner: features for every labelled sample, then the recipe's classifiers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import ParameterGrid

from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import WellyMLError
from welly_ml.core._progress import Progress, part
from welly_ml.core._table import DEPTH, depths_of
from welly_ml.facies._auto import Ensemble, auto_steps, fit_auto
from welly_ml.facies._data import Rows, TrainingSet
from welly_ml.facies._learner import Learner, Member
from welly_ml.facies._own_interpretation import has_equations
from welly_ml.facies._physics import as_unknown_fluid, learned_no_fluids, with_fluids_of
from welly_ml.facies._recipes import GRID, RECIPES, Settings
from welly_ml.learning._inputs import MAIN, encode, main_logs
from welly_ml.learning._sklearn import fit_sklearn
from welly_ml.learning._trees import fit_trees
from welly_ml.processors import PrincipalComponents
from welly_ml.processors._steps import Step, make_features, without_logs
from welly_ml.support._support import Seen, Support, learn_support

_SEARCH_FOLDS = 3
_SKILL_ROWS = 800


def fit_learner(
    training: TrainingSet,
    settings: Settings,
    in_interval: bool,
    costs: np.ndarray,
    progress: Progress,
) -> tuple[Learner, Support]:
    rich, is_auto = settings.is_rich, settings.recipe == "auto" and settings.classifier is None
    main = main_logs(training.inputs, training.coverage)
    # The usual logs get their context even when they are scarce, so that folds can share it.
    in_context = list(dict.fromkeys([*(i.name for i in training.inputs if i.name in MAIN), *main]))
    steps = auto_steps(in_context) if rich else _fixed(RECIPES[settings.recipe].steps, training)
    categories = {
        item.name: _words_by_depth(training, item.name) for item in training.inputs if item.text
    }

    matrices = []
    for done, well in enumerate(training.wells):
        progress("making features", 0.1 * done / len(training.wells))
        seen = well.span if in_interval else None
        features = well.view.features(
            steps, list(well.table), well.class_index >= 0, seen, well.near_span
        )
        matrices.append(encode(features, categories))
    matrix = np.vstack(matrices)
    del matrices
    keep = np.isfinite(matrix).any(axis=0) & (rich | (features.columns != DEPTH))
    if not (keep & (features.columns != DEPTH)).any():
        raise WellyMLError("Every input is outside its range. Check the logs' units.")

    met, labels = np.unique(training.class_index, return_inverse=True)
    sizes = [well.samples for well in training.wells]
    rows = Rows(
        matrix if keep.all() else matrix[:, keep],
        labels,
        len(met),
        np.repeat(np.arange(len(sizes)), sizes),
        np.repeat(pd.factorize(np.array([well.family for well in training.wells]))[0], sizes),
        np.concatenate([depths_of(well.table)[well.class_index >= 0] for well in training.wells]),
        list(features.columns[keep]),
        training.inputs,
        main,
        _by_equations(training, met) if is_auto else None,
    )
    del matrix
    progress = part(progress, 0.1, 1)
    if is_auto:
        ensemble = fit_auto(rows, costs, settings.seed, progress)
    else:
        ensemble = _fit_one(rows, settings, progress)
    learner = Learner(
        steps=steps,
        features=rows.features,
        categories=categories,
        met=met.tolist(),
        members=ensemble.members,
        settings=ensemble.settings,
        temperature=ensemble.temperature,
        decoder=ensemble.decoder,
        equations=ensemble.equations,
    )
    wells = [Seen(w.table, w.view.conditions, w.class_index >= 0) for w in training.wells]
    return learner, learn_support(wells, main, _skill(learner, rows, training.labels.classes))


def _by_equations(training: TrainingSet, met: np.ndarray) -> np.ndarray | None:
    scheme, classes = training.labels.scheme, training.labels.classes
    if scheme is None or not has_equations(scheme):
        return None
    shares = np.vstack(
        [w.view.interpretation.probabilities(scheme)[w.class_index >= 0] for w in training.wells]
    )
    if learned_no_fluids(classes, met.tolist()):
        return as_unknown_fluid(shares, classes)[:, met]
    usual = np.bincount(training.class_index, minlength=len(classes))
    return with_fluids_of(shares, np.broadcast_to(usual, shares.shape), classes)[:, met]


def _skill(
    learner: Learner, rows: Rows, classes: Sequence[FaciesClass]
) -> Callable[[list[str]], float]:
    """How well the rock, whatever its fluid, is told with only some logs; 1 is as with all."""
    some = rows.take(np.arange(0, len(rows), 1 + len(rows) // _SKILL_ROWS))
    rock = as_unknown_fluid(np.eye(len(classes)), classes)[learner.met]
    true = rock.argmax(axis=1)[some.labels]
    names = [item.name for item in rows.inputs]

    def right(dropped: list[bool]) -> float:
        matrix = without_logs(some.matrix, rows.features, names, np.array([dropped]))
        return float(np.mean((learner.predict_proba(matrix) @ rock).argmax(axis=1) == true))

    baseline = np.bincount(true).max() / len(true)
    gain = right([False] * len(names)) - baseline

    def skill(logs: list[str]) -> float:
        return (right([name not in logs for name in names]) - baseline) / gain if gain > 0 else 0.0

    return skill


def _fixed(steps: tuple[Step, ...], training: TrainingSet) -> tuple[Step, ...]:
    """Principal components are learned from all the wells, and then become an argument."""
    if steps[-1][0] != PrincipalComponents.__name__:
        return steps
    labelled = training.labelled_table()[0]
    projection = PrincipalComponents().fit(make_features(labelled, steps[:-1])).projection_
    return (*steps[:-1], (steps[-1][0], {"fixed": projection}))


def _words_by_depth(training: TrainingSet, name: str) -> list[str]:
    """Ordered by depth, so that one split of a tree can part the older rocks from the younger."""
    words = pd.concat([well.table[name][well.class_index >= 0] for well in training.wells])
    depth = pd.Series(words.index.to_numpy()).groupby(words.to_numpy()).median()
    return depth.sort_values(kind="stable").index.tolist()


def _fit_one(rows: Rows, settings: Settings, progress: Progress) -> Ensemble:
    usual = {} if settings.classifier is not None else dict(RECIPES[settings.recipe].trees)
    if settings.rounds:
        usual["n_estimators"] = settings.rounds
    columns = list(range(len(rows.features)))

    def fit(some: Rows, chosen: Mapping[str, Any], report: Progress) -> Member:
        if settings.classifier is None:
            trees = {"seed": settings.seed, **usual, **chosen}
            return Member(fit_trees(some.matrix, some.labels, some.classes, trees, report), columns)
        report("fitting your classifier", 0.0)
        fitted = fit_sklearn(
            settings.classifier, dict(chosen), some.matrix, some.labels, settings.seed
        )
        return Member(fitted, columns)

    chosen: Mapping[str, Any] = {}
    if settings.search:
        grid = GRID if settings.search is True else settings.search
        chosen = _grid_search(rows, grid, fit, part(progress, 0, 0.9, "grid search: "))
        progress = part(progress, 0.9, 1)
    plain = {key: np.asarray(value).tolist() for key, value in {**usual, **chosen}.items()}
    return Ensemble([fit(rows, chosen, progress)], plain)


def _grid_search(
    rows: Rows,
    grid: Mapping[str, Sequence[Any]],
    fit: Callable[[Rows, Mapping[str, Any], Progress], Member],
    progress: Progress,
) -> Mapping[str, Any]:
    """The settings that get the most held-out samples right."""
    try:
        candidates = list(ParameterGrid(grid))
    except (TypeError, ValueError) as error:
        raise WellyMLError(f"search must be True or {{parameter: [values]}}: {error}") from None
    splits = rows.splits(_SEARCH_FOLDS)
    right = np.zeros(len(candidates))
    total = len(splits) * len(candidates)
    for fold, (train, test) in enumerate(splits):
        met, labels = np.unique(rows.labels[train], return_inverse=True)
        if len(met) < 2:
            continue
        some = replace(rows.take(train), labels=labels, classes=len(met))
        for i, candidate in enumerate(candidates):
            done = fold * len(candidates) + i
            member = fit(some, candidate, part(progress, done / total, (done + 1) / total))
            predicted = met[member.predict_proba(rows.matrix[test]).argmax(axis=1)]
            right[i] += np.sum(predicted == rows.labels[test])
    return candidates[int(right.argmax())]
