"""The facies model: what was learned, and what users see of it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._beds import Beds
from welly_ml.core._classes import CPI_CLASSES, FaciesClass, with_class
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval
from welly_ml.facies._data import training_set
from welly_ml.facies._foreign import Levels, assumed_levels
from welly_ml.facies._labels import Labels, labels_from_cpi, labels_from_curve
from welly_ml.facies._learner import WHOLE, Learner, scope_for
from welly_ml.facies._physics import carbonate_classes, with_carbonate
from welly_ml.facies._picks import predict_with_picks
from welly_ml.facies._recipes import RECIPES
from welly_ml.facies._scheme import Scheme, scheme_classes
from welly_ml.facies._scores import FaciesResult, FaciesScores, score_fitted
from welly_ml.facies._view import WellView
from welly_ml.learning._blind import ScoreRequest
from welly_ml.learning._familiarity import Familiarity
from welly_ml.learning._inputs import Input, main_logs, trial_table
from welly_ml.learning._model import Fitted, Model
from welly_ml.learning._model_file import require
from welly_ml.support._support import Support, assumed_support


class CoveredInput(Input, frozen=True):
    """`coverage` is the share of the training samples that had it."""

    coverage: float = field(name="coverage", default=1.0)


class FittedFacies(Fitted, frozen=True, kw_only=True):
    """`labels` describes the labels. `learners` are by what per-well statistics were taken over."""

    KIND: ClassVar[str] = "facies"
    OUTPUTS = ("facies",)

    recipe: str = field(name="recipe")
    labels: str = field(name="labels")
    label_curve: str | None = field(name="label_curve")
    names: Mapping[int, str] = field(name="names")
    scheme_data: dict[str, Any] | None = field(name="scheme")
    zone: str | None = field(name="zone")
    inputs: Sequence[CoveredInput] = field(name="inputs")
    classes: tuple[FaciesClass, ...] = field(name="classes")
    class_samples: list[int] = field(name="class_samples")
    interval_lengths: tuple[float, float] = field(name="interval_lengths")
    penalty: np.ndarray | None = field(name="penalty")
    familiarity: Familiarity | None = field(name="familiarity")
    learners: Mapping[str, Learner] = field(name="learners")
    support: Support | None = field(name="support", default=None)
    levels: Levels | None = field(name="levels", default=None)

    @property
    def logs(self) -> dict[str, str]:
        return {item.name: item.unit for item in self.inputs}

    @cached_property
    def scheme(self) -> Scheme | None:
        data = self.scheme_data
        return Scheme(data["name"], data["classes"]) if data else None

    @cached_property
    def importance(self) -> pd.Series:
        shares = [learner.importance(list(self.logs)) for learner in self.learners.values()]
        mean = pd.concat(shares, axis=1).mean(axis=1)
        return mean.rename("importance").sort_values(ascending=False)

    @cached_property
    def known_support(self) -> Support:
        """Files of format 1 have no record of it, but show which logs the model leans on."""
        if self.support:
            return self.support
        main = main_logs(self.inputs, {item.name: item.coverage for item in self.inputs})
        names = {facies.name for facies in self.classes}
        clastic = names <= set(CPI_CLASSES) or bool(names & {"sand", "sandstone"})
        clastic = clastic and not carbonate_classes(self.classes)
        rocks = () if clastic or self.scheme else ("carbonate", "evaporite")
        return assumed_support(self.importance[main].to_dict(), rocks)

    @cached_property
    def known_levels(self) -> Levels:
        return self.levels or assumed_levels(self.familiarity if self.scheme else None)

    @property
    def gives_carbonate(self) -> bool:
        """Whether physics names thick carbonate, as it must where the labels could not teach it."""
        has_own_class = any(facies.name == "CARB" for facies in self.classes)
        return has_own_class or "carbonate" not in self.known_support.rocks

    @cached_property
    def output_classes(self) -> tuple[FaciesClass, ...]:
        """Its classes, and after them any that only physics gives."""
        classes = self.classes
        for facies in scheme_classes(self.scheme) if self.scheme else ():
            classes = with_class(classes, facies)
        if any(facies.name in ("SSCHC", "SSUHC") for facies in classes):
            classes = with_class(classes, CPI_CLASSES["SSUF"])
        return with_carbonate(classes) if self.gives_carbonate else classes

    @cached_property
    def costs(self) -> np.ndarray:
        """Of each mistake among `output_classes`, true ones down."""
        costs = 1 - np.eye(len(self.output_classes))
        if self.penalty is not None:
            met = np.ix_(*[next(iter(self.learners.values())).met] * 2)
            costs *= self.penalty.max()
            costs[met] = self.penalty[met]
        return costs

    def scope_for(self, length: float | None) -> str:
        """The learner for an interval of so many metres. Only a published recipe heeds that."""
        recipe = RECIPES.get(self.recipe)
        scaled = recipe is not None and recipe.scales_by_interval
        scope = scope_for(length if scaled else None, self.interval_lengths)
        return scope if scope in self.learners else next(iter(self.learners))

    def view_of(self, well: WellLogs) -> WellView:
        return WellView.of(well, self.inputs)

    def check(self) -> None:
        count = len(self.classes)
        require(WHOLE in self.learners, "it has no learner for whole wells")
        require(len(self.class_samples) == count, "the classes do not match their counts")
        require(
            self.penalty is None or self.penalty.shape == (count, count),
            "the penalty is not square",
        )
        require(
            not self.familiarity or set(self.familiarity.logs) <= set(self.logs),
            "a familiar log is no input",
        )
        require(
            not self.support or set(self.support.logs) <= set(self.logs),
            "a supporting log is no input",
        )
        require(self.scheme or not self.scheme_data, "the scheme is empty")
        for learner in self.learners.values():
            proba = learner.predict_proba(learner.matrix(trial_table(self.inputs)))
            known = len(set(learner.met) & set(range(count)))
            require(
                proba.shape[1] == len(learner.met) == known, "a classifier gives an unknown class"
            )
            require(np.isfinite(proba).all(), "a classifier gives no probabilities")

    def describe(self) -> tuple[str, dict[str, str]]:
        counts = zip(self.classes, self.class_samples, strict=True)
        return f", recipe {self.recipe}", {
            "labels": f"{self.labels}, in {self.zone}" if self.zone else self.labels,
            "classes": listing((facies.name for facies, count in counts if count), 20),
            "logs": listing(self.logs, 20),
        }

    def predict_beds(
        self, well: WellLogs, interval: Interval | None, min_thickness: float, picks: Beds | None
    ) -> tuple[Beds, list[str]]:
        prediction = predict_with_picks(self, well, interval, min_thickness, picks)
        return prediction.beds, prediction.cautions

    def reference_beds(self, wells: Sequence[WellLogs]) -> Mapping[str, Beds]:
        try:
            return self._labels_of(wells, quiet=True).beds
        except WellyMLError:
            return {}

    def score(self, wells: Sequence[WellLogs], request: ScoreRequest) -> FaciesResult:
        read = request.read_labels
        labels = read(self.scheme, self.names) if read else self._labels_of(wells)
        labels, interval = labels.as_classes(self.classes), request.interval or self.zone
        tested = training_set(wells, labels, self.inputs, interval, request.families)
        return score_fitted(self, tested, request.progress)

    def _labels_of(self, wells: Sequence[WellLogs], quiet: bool = False) -> Labels:
        """Other wells' labels, of the kind that the model learned."""
        if self.scheme is not None:
            return labels_from_cpi(wells, self.scheme, quiet)
        if self.label_curve is None:
            raise WellyMLError(f"The model learned from {self.labels}; give labels= (--labels).")
        return labels_from_curve(wells, self.label_curve, self.names, strict=False)


class FaciesModel(Model[FittedFacies, FaciesScores]):
    """What ``project.ml.fit_facies()`` and `load_model` give. Not made directly."""

    _FITTED, _SCORES = FittedFacies, FaciesScores

    @property
    def recipe(self) -> str:
        """The recipe's name."""
        return self._fitted.recipe

    @property
    def labels(self) -> str:
        """A description of the labels."""
        return self._fitted.labels

    @property
    def scheme(self) -> Scheme | None:
        """The `Scheme`, if the labels came from CPIs."""
        return self._fitted.scheme

    @property
    def zone(self) -> str | None:
        """The zone that training was limited to, if any."""
        return self._fitted.zone

    @property
    def logs(self) -> dict[str, str]:
        """The input logs and their units."""
        return self._fitted.logs

    @property
    def classes(self) -> pd.DataFrame:
        """By name: code, colour, description, sand, pay, and samples seen in training."""
        table = pd.DataFrame(map(asdict, self._fitted.classes)).set_index("name")
        return table.assign(samples=self._fitted.class_samples)

    @property
    def importance(self) -> pd.Series:
        """Each log's share of what the model learned, largest first."""
        return self._fitted.importance

    @property
    def settings(self) -> dict[str, Any]:
        """The classifier's settings, including any that a grid search chose."""
        return dict(
            self._fitted.learners[
                self._fitted.scope_for(max(self._fitted.interval_lengths))
            ].settings
        )

    def save(self, path: PathLike) -> Path:
        """Write the model as one file, which `load_model` opens.

        Parameters
        ----------
        path
            The file to write.

        Returns
        -------
        Path
            The path that was written.
        """
        if WHOLE not in self._fitted.learners:
            raise WellyMLError(
                "This model is one fold of a blind test. Save its fit_model() instead."
            )
        return super().save(path)
