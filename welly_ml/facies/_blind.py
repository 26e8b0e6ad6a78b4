"""Blind tests: fit without some wells, then predict them as any new well is predicted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import cells, locate
from welly_ml.core._progress import Progress, part
from welly_ml.core._windows import depths_of
from welly_ml.facies._data import LabelledWell, TrainingSet
from welly_ml.facies._fit import fit_model, logged_length, span_lengths
from welly_ml.facies._model import FaciesModel
from welly_ml.facies._pooling import BlindResult, Tested, pool
from welly_ml.facies._predict import NoInputsError, Prediction, predict, scope_for
from welly_ml.facies._recipes import Settings
from welly_ml.learning._folds import by_depth_protocol, by_family_protocol, unseen_wells
from welly_ml.learning._splitters import deal_folds, depth_blocks

_GAP = 5.0
_ENOUGH_FAMILIES = 15


def fit_with_scores(
    training: TrainingSet, settings: Settings, folds: int | None, progress: Progress
) -> FaciesModel:
    """Wells that allow no blind test still give a model, and a warning."""
    share = 0.0 if folds is None else 0.7
    model = fit_model(training, settings, part(progress, 0, 1 - share, "Model: "))
    if folds is None:
        return model
    try:
        result = cross_validate(
            training, settings, folds, part(progress, 1 - share, 1), _ENOUGH_FAMILIES
        )
    except WellyMLError as error:
        warn(f"The model has no blind scores. {error}")
        return model
    return replace(model, scores=result.scores)


def cross_validate(
    training: TrainingSet,
    settings: Settings,
    folds: int,
    progress: Progress,
    enough: int | None = None,
) -> BlindResult:
    """With `enough`, no further fold is run once that many families have been held out."""
    families = {well.family for well in training.wells}
    plan = list((_by_family if len(families) > 1 else _by_depth)(training, folds))
    held_out = np.cumsum([len({well.family for well, _ in blind}) for _, blind in plan])
    run = (
        min(len(plan), int(np.searchsorted(held_out, enough)) + 1)
        if enough and len(families) > 1
        else len(plan)
    )
    plan, how = (
        plan[:run],
        f"{len(plan)} folds" if run == len(plan) else f"{run} of {len(plan)} folds",
    )
    tested, importances, penalty = [], [], None
    for number, (known, blind) in enumerate(plan):
        report = part(
            progress,
            number / len(plan),
            (number + 1) / len(plan),
            f"Fold {number + 1} of {len(plan)}: ",
        )
        subset = training.of(known)
        if not subset.wells:
            raise WellyMLError("The labelled interval is too short for a blind test.")
        lengths = span_lengths(subset)
        wanted = {
            scope_for(None if w.interval is None else logged_length(w), lengths) for w, _ in blind
        }
        model = fit_model(subset, settings, report, wanted)
        tested += _test(model, blind)
        importances.append(model.importance)
        penalty = model._penalty if penalty is None else np.maximum(penalty, model._penalty)  # type: ignore[arg-type]

    protocol = by_depth_protocol(len(plan), _GAP)
    if len(families) > 1:
        protocol = by_family_protocol(len(training.wells), len(families), how)
    importance = pd.concat(importances, axis=1).fillna(0).mean(axis=1)
    return pool(training, tested, importance, penalty, protocol)


def score_model(model: FaciesModel, training: TrainingSet, progress: Progress) -> BlindResult:
    """Score a fitted model on those wells that are not of its own families."""
    names = unseen_wells({well.name: well.family for well in training.wells}, model._families)
    blind = [well for well in training.wells if well.name in names]
    tested = []
    for done, well in enumerate(blind):
        progress(f"Predicting {well.name}", done / len(blind))
        tested += _test(model, [(well, np.ones(len(well.table), bool))])
    protocol = f"A fitted model on {len(blind)} wells of families that it never saw."
    return pool(training, tested, model.importance, model._penalty, protocol)


Fold = tuple[list[LabelledWell], list[tuple[LabelledWell, np.ndarray]]]


def _by_family(training: TrainingSet, folds: int) -> Iterator[Fold]:
    sizes: dict[str, int] = {}
    for well in training.wells:  # by wells, not labels: a CPI must not move its well's fold
        sizes[well.family] = sizes.get(well.family, 0) + len(well.table)
    dealt = deal_folds(sizes, folds)
    for fold in sorted(set(dealt.values())):
        known = [well for well in training.wells if dealt[well.family] != fold]
        blind = [well for well in training.wells if dealt[well.family] == fold]
        yield known, [(well, np.ones(len(well.table), bool)) for well in blind]


def _by_depth(training: TrainingSet, folds: int) -> Iterator[Fold]:
    wells = [(well, depths_of(well.table)) for well in training.wells]
    labelled = np.concatenate([depth[well.kinds >= 0] for well, depth in wells])
    for top, base in depth_blocks(labelled, folds):
        known = [well.hiding((z >= top - _GAP) & (z < base + _GAP)) for well, z in wells]
        yield known, [(well, (z >= top) & (z < base)) for well, z in wells]


def _test(model: FaciesModel, blind: Sequence[tuple[LabelledWell, np.ndarray]]) -> list[Tested]:
    tested = []
    for well, rows in blind:
        try:
            prediction = predict(model, well.logs, well.interval, judged=well.beds)
        except NoInputsError as error:
            warn(f"Left out of the blind test: {error}")
            continue
        kinds, probabilities = _on_table(prediction, well)
        commonest = int(np.argmax(model._counts))
        tested.append(
            Tested(
                well, np.where(rows, kinds, -1), probabilities, commonest, prediction.beds, model
            )
        )
    return tested


def _on_table(prediction: Prediction, well: LabelledWell) -> tuple[np.ndarray, np.ndarray]:
    """A fold may lack an input, and so predict on other depths than the well's table has."""
    index = locate(*cells(well.logs.metres(prediction.depth)), depths_of(well.table))
    return np.append(prediction.kinds, -1)[index], prediction.probabilities[index]
