"""Fitting a facies model, and its blind test. `fit_facies` is the way in."""

from collections.abc import Collection, Mapping
from functools import partial

import numpy as np
import pandas as pd

from welly_ml.core._classes import fluid_groups
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.core._progress import Progress, part
from welly_ml.facies._data import TrainingSet
from welly_ml.facies._fit_learner import fit_learner
from welly_ml.facies._foreign import learn_levels
from welly_ml.facies._learner import INTERVAL, WHOLE, scope_for
from welly_ml.facies._model import CoveredInput, FaciesModel, FittedFacies
from welly_ml.facies._recipes import RECIPES, Settings
from welly_ml.facies._scheme import scheme_as_data
from welly_ml.facies._scores import FaciesResult, FaciesScores, Tested, pool, predict_held_out
from welly_ml.learning._blind import cross_validate, fit_and_test
from welly_ml.learning._data import any_simulated, families_of
from welly_ml.learning._familiarity import Familiarity, fit_familiarity
from welly_ml.learning._inputs import comparable

_NEARLY_WHOLE = 0.9  # of the wells' length; longer intervals need no learner of their own
_ENOUGH_FAMILIES = 15  # held out for the scores of a fit; a blind test holds out all
_TEST_SHARE = 0.7  # of the time


def fit_facies(
    training: TrainingSet, settings: Settings, folds: int | None, progress: Progress | None
) -> FaciesModel:
    """The model of all the wells, with the scores of a blind test unless `folds` is None."""

    def test(report: Progress) -> FaciesScores:
        return blind_test(training, settings, folds or 0, report, only_scores=True).scores

    _warn_of_fluids_without_resistivity(training)
    fit = partial(fit_model, training, settings)
    return FaciesModel(fit_and_test(fit, None if folds is None else test, progress, _TEST_SHARE))


def blind_test(
    training: TrainingSet,
    settings: Settings,
    count: int,
    progress: Progress,
    only_scores: bool = False,
) -> FaciesResult:
    """For `only_scores`, time is saved on depths without labels and on many further families."""
    folds = training.folds(count)
    models = []

    def test_fold(train: np.ndarray, test: np.ndarray, report: Progress) -> list[Tested]:
        known = training.of([well.hiding(~rows) for well, rows in training.by_well(train)])
        if not known.wells:
            raise WellyMLError("The labelled interval is too short for a blind test.")
        blind = [(w, rows) for w, rows in training.by_well(test) if rows.any() or folds.by_depth]
        lengths = known.interval_lengths
        scopes = {
            scope_for(None if w.interval is None else w.logged_length, lengths) for w, _ in blind
        }
        models.append(fit_model(known, settings, report, scopes))
        return predict_held_out(models[-1], blind, only_scores)

    enough_families = _ENOUGH_FAMILIES if only_scores else None
    answers, protocol = cross_validate(folds, test_fold, progress, enough_families)
    return pool(training, [tested for fold in answers for tested in fold], models, protocol)


def fit_model(
    training: TrainingSet,
    settings: Settings,
    progress: Progress,
    wanted: Collection[str] = (WHOLE, INTERVAL),
) -> FittedFacies:
    """Fit with statistics over whole wells and, for some published recipes, over intervals too.

    `wanted` lets a blind test skip the one that it will not use.
    """
    training = training.of(training.wells)
    met = np.unique(training.class_index)
    if len(met) < 2:
        raise WellyMLError(
            f"The training labels are all {training.labels.classes[met[0]].name}; "
            "a model needs at least two classes."
        )
    penalty = _penalty(settings.penalty, [c.name for c in training.labels.classes], met)
    scopes = [scope for scope in _scopes(training, settings) if scope in wanted] or [WHOLE]
    coverage = training.coverage
    costs = (1 - np.eye(len(met))) if penalty is None else penalty[np.ix_(met, met)]
    fits = {
        scope: fit_learner(
            training,
            settings,
            scope == INTERVAL,
            costs,
            part(progress, i / len(scopes), (i + 1) / len(scopes)),
        )
        for i, scope in enumerate(scopes)
    }
    labels, (_, support) = training.labels, fits[scopes[0]]
    return FittedFacies(
        families=families_of(training.wells),
        simulated=any_simulated(training.wells),
        recipe=settings.recipe,
        labels=labels.description,
        label_curve=labels.curve,
        names=labels.names or {},
        scheme_data=scheme_as_data(labels.scheme) if labels.scheme else None,
        zone=training.zone,
        inputs=[
            CoveredInput(i.name, i.unit, i.text, i.place, coverage[i.name]) for i in training.inputs
        ],
        classes=labels.classes,
        class_samples=np.bincount(training.class_index, minlength=len(labels.classes)).tolist(),
        interval_lengths=training.interval_lengths,
        penalty=penalty,
        familiarity=_familiarity(training, coverage),
        learners={scope: learner for scope, (learner, _) in fits.items()},
        support=support,
        levels=learn_levels([(w.view, w.class_index >= 0) for w in training.wells], support.logs),
    )


def _warn_of_fluids_without_resistivity(training: TrainingSet) -> None:
    fluids = [i for group in fluid_groups(training.labels.classes).values() for i in group]
    has_resistivity = any(item.name in RESISTIVITIES for item in training.inputs)
    if not has_resistivity and len(np.intersect1d(fluids, training.class_index)) > 1:
        warn(
            "No resistivity log is among the inputs, so the model tells hydrocarbons from water "
            "only by the other logs and by depth. Check its pay against the known contacts."
        )


def _scopes(training: TrainingSet, settings: Settings) -> list[str]:
    logged = [well.table.notna().any(axis=1).to_numpy() for well in training.wells]
    shares = [well.span[rows].mean() for well, rows in zip(training.wells, logged, strict=True)]
    differs = RECIPES[settings.recipe].scales_by_interval and np.mean(shares) < _NEARLY_WHOLE
    return [WHOLE, INTERVAL] if differs else [WHOLE]


def _familiarity(training: TrainingSet, coverage: Mapping[str, float]) -> Familiarity | None:
    numeric = [item.name for item in training.inputs if not (item.text or item.place)]
    logs = [name for name in numeric if coverage[name] >= 0.5 * max(coverage[n] for n in numeric)]
    if not logs:
        return None
    values = np.vstack([comparable(w.table[w.class_index >= 0], logs) for w in training.wells])
    return fit_familiarity(logs, values, training.class_index)


def _penalty(penalty: pd.DataFrame | None, names: list[str], met: np.ndarray) -> np.ndarray | None:
    """The matrix in the order of the model's classes. Those that it never met cost nothing."""
    if penalty is None:
        return None
    if not isinstance(penalty, pd.DataFrame):
        raise WellyMLError("penalty must be a DataFrame: true classes down, predicted ones across.")
    square = penalty.reindex(index=names, columns=names).apply(pd.to_numeric, errors="coerce")
    needed = square.iloc[met, met]
    if needed.isna().any(axis=None):
        absent = [n for n in needed if n not in penalty.index or n not in penalty.columns]
        faulty = listing(absent or needed.columns[needed.isna().any()])
        raise WellyMLError(f"penalty lacks a row, a column or a number for {faulty}.")
    return square.fillna(0).to_numpy(dtype=float)
