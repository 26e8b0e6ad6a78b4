"""Fitting one learner: features for every labelled sample, then the recipe's classifiers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import ParameterGrid

from welly_ml.core._errors import WellyMLError
from welly_ml.core._progress import Progress, part
from welly_ml.core._table import DEPTH, depths_of
from welly_ml.facies._auto import Ensemble, auto_steps, fit_auto
from welly_ml.facies._data import Rows, TrainingSet
from welly_ml.facies._learner import Learner, Member, with_depth
from welly_ml.facies._recipes import GRID, RECIPES, Settings
from welly_ml.learning._inputs import encode, main_logs
from welly_ml.learning._sklearn import fit_sklearn
from welly_ml.learning._trees import fit_trees
from welly_ml.processors import PrincipalComponents
from welly_ml.processors._steps import Step, make_features

_SEARCH_FOLDS = 3


def fit_learner(
    training: TrainingSet,
    settings: Settings,
    in_interval: bool,
    costs: np.ndarray,
    progress: Progress,
) -> Learner:
    rich = settings.is_rich
    main = main_logs(training.inputs, training.coverage)
    steps = auto_steps(main) if rich else _fixed(RECIPES[settings.recipe].steps, training)
    categories = {
        item.name: _words_by_depth(training, item.name) for item in training.inputs if item.text
    }

    matrices = []
    for done, well in enumerate(training.wells):
        progress("making features", 0.1 * done / len(training.wells))
        seen = well.span if in_interval else slice(None)
        features = with_depth(make_features(well.table[seen], steps))[well.kinds[seen] >= 0]
        matrices.append(encode(features, categories))
    matrix = np.vstack(matrices)
    del matrices
    keep = np.isfinite(matrix).any(axis=0) & (rich | (features.columns != DEPTH))
    if not (keep & (features.columns != DEPTH)).any():
        raise WellyMLError("Every input is outside its range. Check the logs' units.")

    met, labels = np.unique(training.kinds, return_inverse=True)
    sizes = [well.samples for well in training.wells]
    rows = Rows(
        matrix if keep.all() else matrix[:, keep],
        labels,
        len(met),
        np.repeat(np.arange(len(sizes)), sizes),
        np.repeat(pd.factorize(np.array([well.family for well in training.wells]))[0], sizes),
        np.concatenate([depths_of(well.table)[well.kinds >= 0] for well in training.wells]),
        list(features.columns[keep]),
        training.inputs,
        main,
        in_interval,
    )
    del matrix
    progress = part(progress, 0.1, 1)
    if settings.recipe == "auto" and settings.classifier is None:
        ensemble = fit_auto(rows, costs, settings.seed, progress)
    else:
        ensemble = _fit_one(rows, settings, progress)
    return Learner(
        steps=steps,
        features=rows.features,
        categories=categories,
        met=met.tolist(),
        members=ensemble.members,
        settings=ensemble.settings,
        temperature=ensemble.temperature,
        decoder=ensemble.decoder,
    )


def _fixed(steps: tuple[Step, ...], training: TrainingSet) -> tuple[Step, ...]:
    """Principal components are learned from all the wells, and then become an argument."""
    if steps[-1][0] != PrincipalComponents.__name__:
        return steps
    labelled = training.labelled_table()[0]
    projection = PrincipalComponents().fit(make_features(labelled, steps[:-1])).projection_
    return (*steps[:-1], (steps[-1][0], {"fixed": projection}))


def _words_by_depth(training: TrainingSet, name: str) -> list[str]:
    """Ordered by depth, so that one split of a tree can part the older rocks from the younger."""
    words = pd.concat([well.table[name][well.kinds >= 0] for well in training.wells])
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
