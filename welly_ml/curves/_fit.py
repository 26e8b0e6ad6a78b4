"""Fitting a curve model to all of a set's rows, or to those of one fold."""

import numpy as np

from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._progress import Progress, part
from welly_ml.curves._auto import auto_recipes
from welly_ml.curves._data import CurveSet
from welly_ml.curves._learner import Teacher
from welly_ml.curves._model import CurveModel
from welly_ml.curves._recipe import Recipe
from welly_ml.curves._study import ARCHITECTURES, study_recipe
from welly_ml.learning._familiarity import Familiarity, fit_familiarity
from welly_ml.learning._inputs import comparable

RECIPES = ("auto", *ARCHITECTURES)


class Fitter:
    def __init__(self, training: CurveSet, recipe: str, folds: int) -> None:
        if recipe not in RECIPES:
            raise WellyMLError(
                f"There is no recipe {recipe!r} for curves. {choices(str(recipe), RECIPES)}"
            )
        self.training, self.recipe, self.folds = training, recipe, training.folds(folds)
        self._teachers: dict[str, Teacher] = {}

    def teachers(self, rows: np.ndarray) -> list[Teacher]:
        """Those of the recipes that suit these rows, best first."""
        recipes: list[Recipe] = (
            [*auto_recipes(self.training, rows)]
            if self.recipe == "auto"
            else [study_recipe(self.recipe, self.training)]
        )
        for recipe in recipes:
            if repr(recipe) not in self._teachers:
                self._teachers[repr(recipe)] = Teacher(recipe, self.training, self.folds)
        able = [own for r in recipes if (own := self._teachers[repr(r)]).can_learn(rows)]
        if not able:
            raise WellyMLError(
                f"Too few samples have a possible value of {self.training.target.name} and "
                f"{listing(item.name for item in self.training.inputs)}. Check its unit, or name "
                "fewer logs."
            )
        return able

    def fit(
        self, progress: Progress, rows: np.ndarray | None = None, test: np.ndarray | None = None
    ) -> CurveModel:
        """With `test`, learners that those rows have no need of are left out."""
        training = self.training
        rows = np.ones(len(training.values), bool) if rows is None else rows
        needed = []
        for teacher in self.teachers(rows):
            if test is None or (test & teacher.usable).any():
                needed.append(teacher)
                test = None if test is None else test & ~teacher.usable
        learners = [
            teacher.learner(rows, part(progress, i / len(needed), (i + 1) / len(needed)))
            for i, teacher in enumerate(needed)
        ]
        wells = [training.wells[i] for i in np.unique(training.well_index[rows])]
        return CurveModel(
            recipe=self.recipe,
            zone=training.zone,
            simulated=any(well.logs.simulated for well in wells),
            _target=training.target,
            _inputs=training.inputs,
            _learners=tuple(learners),
            _families={well.logs.name: well.family for well in wells},
            _familiarity=self._familiarity(rows),
            _mean=float(training.target.to_scored(training.values[rows]).mean()),
            _clean=training.clean,
        )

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
