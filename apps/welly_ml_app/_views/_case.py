"""One well's answer: its facies, and the figures that follow. No zone ever reaches it."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import pandas as pd

import welly_ml
from welly_ml_app import _notices
from welly_ml_app._ahead import Results
from welly_ml_app._log_view import zone_ranges
from welly_ml_app._prediction import Interval, as_table
from welly_ml_app._workspace import Run, Workspace

_WELLS_AHEAD = 16


@dataclass(frozen=True, eq=False)
class Case:
    """`blind` is whether this is the blind test's answer, and not the one that is exported."""

    name: str
    well: Any
    model: welly_ml.FaciesModel
    facies: Any
    reference: Any
    blind: bool
    status: str
    cautions: list[str]
    doubts_of_reference: list[str]

    @cached_property
    def summary(self) -> pd.DataFrame:
        return self.well.ml.zone_summary(self.facies)

    @cached_property
    def reference_summary(self) -> pd.DataFrame:
        return self.well.ml.zone_summary(self.reference)

    @cached_property
    def _comparisons(self) -> dict[str | None, welly_ml.Comparison | None]:
        return {}

    def comparison(self, zone: str | None) -> welly_ml.Comparison | None:
        if zone not in self._comparisons:
            self._comparisons[zone] = compared(self.well, self.facies, self.reference, zone)
        return self._comparisons[zone]


def compared(well: Any, facies: Any, other: Any, zone: str | None) -> welly_ml.Comparison | None:
    """None where there is nothing to compare."""
    ranges = None if zone is None else zone_ranges(well, zone)
    if other is None or ranges == []:
        return None
    try:
        return facies.ml.compare(other, interval=ranges)
    except welly_ml.WellyMLError:  # they share no depths
        return None


def can_be_blind(run: Run, name: str) -> bool:
    return name in run.blind_files or bool(run.test and name in run.test.predictions)


class Cases:
    """The cases of one model, with the wells and choices as they stand at this run of the page."""

    def __init__(self, space: Workspace, run: Run) -> None:
        self.run, self.project = run, space.project()
        self.prediction = copy(space.prediction)
        self.labels = {} if run.model.scheme else labels_of(space)
        self._results = space.remember("cases", Results)
        self._results.work_on([])  # what the page asks for now comes first
        classes = None if run.model.scheme else space.classes
        self._key = repr((space.uploads.revision, space.project_script(), classes, run.key))

    def of(
        self,
        name: str,
        blind: bool,
        corrections: tuple[list[Interval], list[Interval]] | None = None,
    ) -> Case:
        """`corrections` are picks and edits to use in place of the well's present ones."""
        picks, edits = corrections or self.prediction.corrections(name)
        blind = blind and can_be_blind(self.run, name)
        key = self._key, name, blind, self.prediction.min_thickness, picks
        predicted = self._results.get(key, lambda: self._predict(name, blind, picks))
        if not edits:
            return predicted

        def edit() -> Case:
            facies = predicted.facies.ml.with_edits(as_table(edits))
            status = predicted.status if picks else "Edited by you, so no longer blind."
            return replace(predicted, facies=facies, status=status)

        return self._results.get((key, edits), edit)

    def _predict(self, name: str, blind: bool, picks: list[Interval]) -> Case:
        run, well = self.run, self.project.ml.well(name)
        model = run.blind_models.get(name, run.model) if blind else run.model
        if picks:
            self._results.wait_for((self._key, name, blind))
        with _notices.collected() as cautions:
            if blind and model is run.model and not picks:  # it was tested by blocks of depth
                facies = run.test.predictions[name]
            else:
                facies = well.ml.predict_facies(
                    model,
                    interval=run.zone,
                    picks=as_table(picks),
                    min_thickness=self.prediction.min_thickness,
                )
        status = (
            "Adapted to your picks, so no longer blind." if picks else _status(run, name, blind)
        )
        reference, doubts = self._reference(name)
        return Case(name, well, model, facies, reference, blind, status, cautions, doubts)

    def _reference(self, name: str) -> tuple[Any, list[str]]:
        """With its warnings, since it is often made ahead, where no page would get them."""

        def find() -> tuple[Any, list[str]]:
            with suppress(welly_ml.WellyMLError), _notices.collected() as doubts:
                return self.project.ml.well(name).ml.cpi_facies(self.run.model.scheme), doubts
            return None, []  # the well has no CPI

        if self.run.model.scheme is None:
            return self.labels.get(name), []
        return self._results.get((self._key, name, "reference"), find)

    def work_ahead(self, shown: Case, names: list[str], blind: bool) -> None:
        """Predict the wells near the one shown, and make that one ready to be taught."""
        at = names.index(shown.name)
        others = sorted(names, key=lambda name: abs(names.index(name) - at - 0.1))[1:_WELLS_AHEAD]

        def get_ready() -> None:
            # Most of the work of teaching is the same for any picks, and the library keeps it
            # for the last well that had picks or suggestions.
            shown.well.ml.suggest_picks(shown.model, 1, interval=self.run.zone)

        def predict(name: str) -> object:
            return self.of(name, blind).summary

        tasks: list[Callable[[], object]] = [partial(predict, name) for name in others]
        readiness = self._key, shown.name, shown.blind
        tasks.insert(1, partial(self._results.prepare, readiness, get_ready))
        self._results.work_on(tasks)


def _status(run: Run, name: str, blind: bool) -> str:
    if blind and name in run.blind_files:
        return "Blind: from a model trained without this well and its sidetracks."
    if blind:
        return "Blind by blocks of depth only. Expect less in a new well."
    if not run.model.has_seen(name):
        return "Blind: the model never saw this well."
    if run.provisional:
        return "**First look**, not blind: the blind test has not ended."
    return "**Not blind**: the model learned from this well or its sidetrack."


def labels_of(space: Workspace) -> dict[str, Any]:
    """Each labelled well's striplog, if any well has labels."""

    def find(_: Any) -> dict[str, Any]:
        try:
            return space.labels()
        except welly_ml.WellyMLError:
            return {}

    return space.derived(("labels, if any", space.classes), find)


def case_of(space: Workspace, run: Run, name: str, blind: bool) -> Case:
    return Cases(space, run).of(name, blind)
