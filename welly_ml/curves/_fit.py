"""Fitting a curve model, and its blind test. `Fitter.fit_and_test` is the way in."""

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._progress import Progress, part
from welly_ml.curves._auto import auto_recipes
from welly_ml.curves._data import CurveSet
from welly_ml.curves._empirical import Lithology
from welly_ml.curves._learner import Recipe
from welly_ml.curves._line import Line, fit_line
from welly_ml.curves._model import CurveModel, FittedCurve
from welly_ml.curves._scores import CurveResult, Tested, joined, pool, predict_held_out
from welly_ml.curves._study import ARCHITECTURES, study_recipe
from welly_ml.curves._support import held_out_skill
from welly_ml.curves._trainer import Trainer
from welly_ml.learning._blind import cross_validate, fit_and_test
from welly_ml.learning._data import any_simulated, families_of
from welly_ml.learning._familiarity import Familiarity, fit_familiarity
from welly_ml.learning._inputs import comparable
from welly_ml.learning._metrics import regression_scores
from welly_ml.support._support import Seen, Support, learn_support

RECIPES = ("auto", *ARCHITECTURES)
_TEST_SHARE = 0.4  # of the time; the test reuses the fits that calibrated the band
_MOST_FOR_LINE = 10_000  # rows


class Fitter:
    """Fits to all of a set's rows or to those of one fold, sharing the fits that both need."""

    def __init__(
        self, training: CurveSet, recipe: str, folds: int, seed: int, lithology: Lithology
    ) -> None:
        if recipe not in RECIPES:
            raise WellyMLError(
                f"There is no recipe {recipe!r} for curves. {choices(str(recipe), RECIPES)}"
            )
        self.training, self.recipe, self.folds = training, recipe, training.folds(folds)
        self.seed, self.lithology = seed, lithology
        self._trainers: dict[str, Trainer] = {}

    def fit_and_test(self, blind: bool, progress: Progress | None) -> CurveModel:
        test = (lambda report: self.blind_test(report).scores) if blind else None
        return CurveModel(fit_and_test(self.fit, test, progress, _TEST_SHARE))

    def blind_test(self, progress: Progress) -> CurveResult:
        training = self.training
        tested: dict[int, Tested] = {}

        def test_fold(train: np.ndarray, test: np.ndarray, report: Progress) -> None:
            model = self.fit(report, train, test)
            for index in np.unique(training.well_index[test]):
                new = predict_held_out(model, training.wells[index])
                if self.folds.by_depth:
                    block = self.folds.depth[test]
                    new = joined(tested.get(index), new, block.min(), block.max())
                tested[index] = new

        _, protocol = cross_validate(self.folds, test_fold, progress)
        return pool(training, (tested[i] for i in sorted(tested)), protocol, self.lithology)

    def trainers(self, rows: np.ndarray) -> list[Trainer]:
        """Those of the recipes that suit these rows, best first."""
        recipes: list[Recipe] = (
            [*auto_recipes(self.training, rows)]
            if self.recipe == "auto"
            else [study_recipe(self.recipe, self.training)]
        )
        for recipe in recipes:
            if repr(recipe) not in self._trainers:
                self._trainers[repr(recipe)] = Trainer(recipe, self.training, self.folds, self.seed)
        suited = (self._trainers[repr(recipe)] for recipe in recipes)
        able = [trainer for trainer in suited if trainer.can_learn(rows)]
        if not able:
            raise WellyMLError(
                f"Too few samples have a possible value of {self.training.target.name} and "
                f"{listing(item.name for item in self.training.inputs)}. Check its unit, or name "
                "fewer logs."
            )
        return able

    def fit(
        self, progress: Progress, rows: np.ndarray | None = None, test: np.ndarray | None = None
    ) -> FittedCurve:
        """With `test`, learners that those rows have no need of are left out."""
        training = self.training
        rows = np.ones(len(training.values), bool) if rows is None else rows
        needed = []
        for trainer in self.trainers(rows):
            if test is None or (test & trainer.usable).any():
                needed.append(trainer)
                test = None if test is None else test & ~trainer.usable
        learners = [
            trainer.learner(rows, part(progress, i / len(needed), (i + 1) / len(needed)))
            for i, trainer in enumerate(needed)
        ]
        wells = [training.wells[i] for i in np.unique(training.well_index[rows])]
        familiarity = self._familiarity(rows)
        logs = familiarity.logs if familiarity else []
        return FittedCurve(
            families=families_of(wells),
            simulated=any_simulated(wells),
            recipe=self.recipe,
            zone=training.zone,
            clean=training.clean,
            target=training.target,
            mean=float(training.target.to_scored(training.values[rows]).mean()),
            inputs=training.inputs,
            familiarity=familiarity,
            learners=learners,
            support=self._support(rows, logs, needed) if logs and needed else None,
            line=self._line(rows, logs) if logs else None,
        )

    def _support(self, rows: np.ndarray, logs: list[str], trainers: list[Trainer]) -> Support:
        seen = []
        for index, well in enumerate(self.training.wells):
            learned = well.rows
            learned[well.rows] = rows[self.training.well_index == index]
            if learned.any():
                seen.append(Seen(well.table, well.conditions, learned))
        # The networks of the study need every log.
        skill = held_out_skill(trainers, rows) if self.recipe == "auto" else None
        return learn_support(seen, logs, skill)

    def _line(self, rows: np.ndarray, logs: list[str]) -> Line:
        """A baseline for the scores."""
        training = self.training
        values = training.target.to_fitted(training.values)
        known = np.flatnonzero(rows & np.isfinite(values))
        known = known[:: 1 + len(known) // _MOST_FOR_LINE]
        inputs = comparable(training.table.iloc[known], logs)
        return fit_line(inputs, values[known], training.weights[known])

    def _familiarity(self, rows: np.ndarray) -> Familiarity | None:
        table = self.training.table[rows]
        logs = [
            item.name
            for item in self.training.inputs
            if not (item.text or item.place) and table[item.name].notna().any()
        ]
        values = self.training.values[rows]
        levels = np.searchsorted(np.percentile(values, [2, 20, 50, 80, 98]), values)
        return fit_familiarity(logs, comparable(table, logs), levels) if logs else None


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
            some = fitter.training.with_inputs(logs)
            trial = Fitter(some, fitter.recipe, folds, fitter.seed, fitter.lithology)
            scores[logs] = _mean_r2(trial, report)
    table = pd.Series({key: scores[tuple(logs)] for key, logs in trials.items()}).unstack(
        sort=False
    )
    return table.rename_axis("log")


def _mean_r2(fitter: Fitter, progress: Progress) -> float:
    training, target = fitter.training, fitter.training.target
    predicted = np.full(len(training.values), np.nan)
    for train, test in fitter.folds.splits():
        try:
            trainers = fitter.trainers(train)
        except WellyMLError:  # only the held-out wells have this log
            continue
        for trainer in trainers:
            if (rows := test & trainer.usable & np.isnan(predicted)).any():
                members = trainer.members(train, progress)
                answers = trainer.recipe.predict(members, trainer.features[rows])
                predicted[rows] = target.to_scored(target.from_fitted(answers.mean(axis=0)))
    true = target.to_scored(training.values)
    wells = (training.well_index == index for index in range(len(training.wells)))
    return pd.Series(
        [regression_scores(true[rows], predicted[rows])["r2"] for rows in wells]
    ).mean()
