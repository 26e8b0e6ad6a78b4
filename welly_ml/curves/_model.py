"""The curve model: what was learned, and what users see of it."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval
from welly_ml.curves._auto import AutoLearner
from welly_ml.curves._data import curve_set
from welly_ml.curves._line import Line
from welly_ml.curves._predict import with_prediction
from welly_ml.curves._scores import CurveResult, CurveScores, score_fitted
from welly_ml.curves._study import StudyLearner
from welly_ml.curves._target import Target
from welly_ml.learning._blind import ScoreRequest
from welly_ml.learning._familiarity import Familiarity
from welly_ml.learning._inputs import Input, comparable, trial_table
from welly_ml.learning._model import Fitted, Model
from welly_ml.learning._model_file import require
from welly_ml.support._support import Support


class FittedCurve(Fitted, frozen=True, kw_only=True):
    """Each of the `learners` takes the samples that those before it cannot.

    `line` is a baseline, through the logs of `familiarity`. Format 1 has no `line` or `support`.
    """

    KIND: ClassVar[str] = "curve"
    OUTPUTS = ("curve",)

    recipe: str = field(name="recipe")
    zone: str | None = field(name="zone")
    clean: bool = field(name="clean")
    target: Target = field(name="target")
    mean: float = field(name="mean")
    inputs: Sequence[Input] = field(name="inputs")
    familiarity: Familiarity | None = field(name="familiarity")
    learners: Sequence[AutoLearner | StudyLearner] = field(name="learners")
    support: Support | None = field(name="support", default=None)
    line: Line | None = field(name="line", default=None)

    @property
    def logs(self) -> dict[str, str]:
        return {item.name: item.unit for item in self.inputs}

    def check(self) -> None:
        require(self.learners, "it has no learner")
        require(
            not self.familiarity or set(self.familiarity.logs) <= set(self.logs),
            "a familiar log is no input",
        )
        require(
            not self.support or set(self.support.logs) <= set(self.logs),
            "a supporting log is no input",
        )
        self.by_line(trial_table(self.inputs))
        for learner in self.learners:
            require(set(learner.recipe.logs) <= set(self.logs), "a learner's log is no input")
            if isinstance(learner, AutoLearner):  # to try the others would take TensorFlow
                learner.answer(learner.recipe.features(trial_table(self.inputs)))

    def by_line(self, table: pd.DataFrame) -> np.ndarray | None:
        """The baseline's prediction, in the target's unit."""
        if self.line is None or self.familiarity is None:
            return None
        return self.target.from_fitted(self.line.predict(comparable(table, self.familiarity.logs)))

    def describe(self) -> tuple[str, dict[str, str]]:
        target = f"{self.target.name} {self.target.unit}"
        return f", recipe {self.recipe}", {
            "target": f"{target}, in {self.zone}" if self.zone else target,
            "logs": listing(self.logs, 20),
        }

    def predict_curves(
        self, well: WellLogs, interval: Interval | None, tie: bool | Interval
    ) -> WellLogs:
        return with_prediction(well, self, interval, tie)

    def score(self, wells: Sequence[WellLogs], request: ScoreRequest) -> CurveResult:
        interval = request.interval or self.zone
        tested = curve_set(wells, self.target, self.inputs, interval, request.families, self.clean)
        return score_fitted(self, tested, request.lithology)


class CurveModel(Model[FittedCurve, CurveScores]):
    """What ``project.ml.fit_curve()`` and `load_model` give. Not made directly."""

    _FITTED, _SCORES = FittedCurve, CurveScores

    @property
    def recipe(self) -> str:
        """The recipe's name."""
        return self._fitted.recipe

    @property
    def zone(self) -> str | None:
        """The zone that training was limited to, if any."""
        return self._fitted.zone

    @property
    def target(self) -> str:
        """The curve that it predicts."""
        return self._fitted.target.name

    @property
    def unit(self) -> str:
        """The unit of its predictions."""
        return self._fitted.target.unit

    @property
    def logs(self) -> dict[str, str]:
        """The input logs and their units."""
        return self._fitted.logs

    def __repr__(self) -> str:
        cleaned = ", against CLEANED logs" if self.scores and self._fitted.clean else ""
        return super().__repr__() + cleaned
