"""Fitting a facies model."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._grid import cells
from welly_ml.core._progress import Progress, part
from welly_ml.core._windows import depths_of
from welly_ml.facies._data import LabelledWell, TrainingSet
from welly_ml.facies._fit_learner import fit_learner
from welly_ml.facies._model import INTERVAL, WHOLE, FaciesModel
from welly_ml.facies._recipes import RECIPES, Settings
from welly_ml.learning._familiarity import Familiarity, fit_familiarity
from welly_ml.learning._inputs import comparable

_NEARLY_WHOLE = 0.9


def fit_model(
    training: TrainingSet,
    settings: Settings,
    progress: Progress,
    wanted: Collection[str] = (WHOLE, INTERVAL),
) -> FaciesModel:
    """Fit once with statistics over whole wells and, where that differs, once over intervals.

    `wanted` lets a blind test skip the one that it will not use.
    """
    training = training.of(training.wells)
    met = np.unique(training.kinds)
    if len(met) < 2:
        raise WellyMLError(
            f"The training labels are all {training.labels.classes[met[0]].name}; "
            "a model needs at least two classes."
        )
    penalty = _penalty(settings.penalty, [c.name for c in training.labels.classes], met)
    scopes = [scope for scope in scopes_of(training, settings) if scope in wanted] or [WHOLE]
    coverage = training.coverage
    costs = (1 - np.eye(len(met))) if penalty is None else penalty[np.ix_(met, met)]
    learners = {
        scope: fit_learner(
            training,
            settings,
            scope == INTERVAL,
            costs,
            part(progress, i / len(scopes), (i + 1) / len(scopes)),
        )
        for i, scope in enumerate(scopes)
    }
    labels = training.labels
    return FaciesModel(
        _learners=learners,
        _inputs=training.inputs,
        _classes=labels.classes,
        _coverage=coverage,
        _familiarity=_familiarity(training, coverage),
        _counts=np.bincount(training.kinds, minlength=len(labels.classes)).tolist(),
        _lengths=span_lengths(training),
        _families={well.name: well.family for well in training.wells},
        _penalty=penalty,
        _label_curve=labels.curve,
        _names=labels.names,
        recipe=settings.recipe,
        labels=labels.description,
        scheme=labels.scheme,
        zone=training.zone,
        simulated=any(well.logs.simulated for well in training.wells),
    )


def scopes_of(training: TrainingSet, settings: Settings) -> list[str]:
    logged = [well.table.notna().any(axis=1).to_numpy() for well in training.wells]
    shares = [well.span[rows].mean() for well, rows in zip(training.wells, logged, strict=True)]
    differs = RECIPES[settings.recipe].uses_well_statistics and np.mean(shares) < _NEARLY_WHOLE
    return [WHOLE, INTERVAL] if differs else [WHOLE]


def span_lengths(training: TrainingSet) -> tuple[float, float]:
    """The shortest and the longest training interval, in metres of logged hole."""
    lengths = [logged_length(well) for well in training.wells]
    return min(lengths), max(lengths)


def logged_length(well: LabelledWell) -> float:
    tops, bases = cells(depths_of(well.table))
    return float((bases - tops)[well.span & well.table.notna().any(axis=1)].sum())


def _familiarity(training: TrainingSet, coverage: Mapping[str, float]) -> Familiarity | None:
    numeric = [item.name for item in training.inputs if not (item.text or item.place)]
    logs = [name for name in numeric if coverage[name] >= 0.5 * max(coverage[n] for n in numeric)]
    if not logs:
        return None
    values = np.vstack([comparable(w.table[w.kinds >= 0], logs) for w in training.wells])
    return fit_familiarity(logs, values, training.kinds)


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
