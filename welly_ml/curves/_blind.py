"""Blind tests of curves: fit without some wells, then predict them as any new well is."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress, part
from welly_ml.curves import _cleaning
from welly_ml.curves._data import CurveSet, CurveWell
from welly_ml.curves._empirical import RELATIONS, Lithology, empirical_slowness
from welly_ml.curves._fit import Fitter
from welly_ml.curves._learner import Answer
from welly_ml.curves._model import CurveModel
from welly_ml.curves._predict import Prediction, answer_table, with_channels
from welly_ml.curves._scores import CurveScores
from welly_ml.learning._folds import unseen_wells
from welly_ml.learning._metrics import regression_scores


@dataclass(frozen=True)
class Tested:
    """A well's held-out prediction, and the mean of the rows that it was learned from."""

    well: CurveWell
    prediction: Prediction
    mean: np.ndarray

    def as_well(self) -> WellLogs:
        note = f"{self.prediction.model.target}_ML is from a model that never saw these depths."
        return with_channels(self.well.logs, self.prediction, note)


@dataclass(frozen=True)
class CurveResult:
    scores: CurveScores
    tested: Mapping[str, Tested]


def cross_validate(fitter: Fitter, lithology: Lithology, progress: Progress) -> CurveResult:
    training, splits = fitter.training, fitter.folds.splits()
    tested: dict[int, Tested] = {}
    for number, (train, test) in enumerate(splits):
        prefix = f"Fold {number + 1} of {len(splits)}: "
        report = part(progress, number / len(splits), (number + 1) / len(splits), prefix)
        model = fitter.fit(report, train, test)
        for index in np.unique(training.well_index[test]):
            new = _test(model, training.wells[index])
            if fitter.folds.by_depth:
                block = fitter.folds.depth[test]
                new = _joined(tested.get(index), new, block.min(), block.max())
            tested[index] = new
    return _pool(training, (tested[i] for i in sorted(tested)), fitter.folds.protocol, lithology)


def score_model(model: CurveModel, training: CurveSet, lithology: Lithology) -> CurveResult:
    """Score a fitted model on those wells that are not of its own families."""
    blind = unseen_wells({w.logs.name: w.family for w in training.wells}, model._families)
    wells = [well for well in training.wells if well.logs.name in blind]
    for well in wells:
        model._target.measured_in(well.logs)
    tested = [_test(model, well) for well in wells]
    protocol = f"A fitted model on {len(blind)} wells of families that it never saw."
    return _pool(training, tested, protocol, lithology)


def input_worth(fitter: Fitter, progress: Progress) -> pd.DataFrame:
    """Mean blind R2 without each log, and with that log alone. Members count equally."""
    names = [item.name for item in fitter.training.inputs]
    trials = {("all", "without"): names, ("all", "alone"): names}
    for name in names if len(names) > 1 else ():
        trials |= {(name, "without"): [n for n in names if n != name], (name, "alone"): [name]}
    scores: dict[tuple[str, ...], float] = {}
    for done, logs in enumerate(map(tuple, trials.values())):
        if logs not in scores:
            report = part(progress, done / len(trials), (done + 1) / len(trials), f"{logs[0]}: ")
            folds = int(fitter.folds.index.max()) + 1
            own = Fitter(fitter.training.with_inputs(logs), fitter.recipe, folds)
            scores[logs] = _mean_r2(own, report)
    table = pd.Series({key: scores[tuple(logs)] for key, logs in trials.items()}).unstack(
        sort=False
    )
    return table.rename_axis("log")


def _mean_r2(fitter: Fitter, progress: Progress) -> float:
    training, target = fitter.training, fitter.training.target
    predicted = np.full(len(training.values), np.nan)
    for train, test in fitter.folds.splits():
        try:
            teachers = fitter.teachers(train)
        except WellyMLError:  # only the held-out wells have this log
            continue
        for teacher in teachers:
            if (rows := test & teacher.usable & np.isnan(predicted)).any():
                answers = teacher.members(train, progress).answers(teacher.features[rows])
                predicted[rows] = target.to_scored(target.from_fitted(answers.mean(axis=0)))
    true = target.to_scored(training.values)
    wells = (training.well_index == index for index in range(len(training.wells)))
    return pd.Series([regression_scores(true[own], predicted[own])["r2"] for own in wells]).mean()


def _test(model: CurveModel, well: CurveWell) -> Tested:
    prediction = answer_table(model, well.logs, well.depth, well.table)
    return Tested(well, prediction, np.full(len(well.depth), model._mean))


def _joined(old: Tested | None, new: Tested, top: float, base: float) -> Tested:
    """One well is predicted block by block, each by another model."""
    block = (new.prediction.metres >= top) & (new.prediction.metres <= base)
    answer = np.where(block, new.prediction.answer, old.prediction.answer if old else np.nan)
    unfamiliar = np.where(block, new.prediction.unfamiliar, old.prediction.unfamiliar if old else 0)
    prediction = replace(new.prediction, answer=Answer(*answer), unfamiliar=unfamiliar > 0)
    return Tested(new.well, prediction, np.where(block, new.mean, old.mean if old else np.nan))


def _pool(
    training: CurveSet, tested: Iterable[Tested], protocol: str, lithology: Lithology
) -> CurveResult:
    target, by_well, baselines, kept = training.target, {}, {}, {}
    for own in tested:
        value, low, high = (target.to_scored(curve) for curve in own.prediction.curves())
        true = target.to_scored(own.well.values) + 0 * value
        if not (rows := np.isfinite(true)).any():
            continue
        name = own.well.logs.name
        scores = regression_scores(true, value)
        level = abs(true[rows].mean()) if target.scale != "decades" else 0
        allowed = target.to_scored(target.clip(own.well.values))
        by_well[name] = {
            "samples": int(rows.sum()),
            **scores,
            "nrmse": scores["rmse"] / level if level else np.nan,
            "coverage": np.mean(((allowed >= low) & (allowed <= high))[rows]),
            "width": np.mean((high - low)[rows]),
        }
        rivals = {"training mean": own.mean}
        if target.is_shear and own.prediction.slowness is not None:
            dt = own.well.table.get("DT", own.prediction.slowness)
            for relation in RELATIONS:
                rivals[relation] = empirical_slowness(
                    own.well.logs, own.well.depth, np.asarray(dt), relation, lithology
                )
        baselines[name] = {k: regression_scores(true, v)["r2"] for k, v in rivals.items()}
        kept[name] = own
    if not kept:
        raise WellyMLError("No held-out sample has the logs that the model needs.")
    tables = (
        pd.DataFrame.from_dict(rows, orient="index").rename_axis("well")
        for rows in (by_well, baselines)
    )
    protocol += f" {_cleaning.DESCRIPTION}" * training.clean
    protocol += " The wells are SIMULATED." * any(w.logs.simulated for w in training.wells)
    return CurveResult(CurveScores(target.name, target.scored_unit, protocol, *tables), kept)
