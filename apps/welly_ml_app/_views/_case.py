"""One well's answer: its facies, and the figures that follow. No zone ever reaches it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

import welly_ml
from welly_ml_app import _notices
from welly_ml_app._log_view import zone_ranges
from welly_ml_app._prediction import Interval, as_table
from welly_ml_app._workspace import Run, Workspace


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


def case_of(
    space: Workspace,
    run: Run,
    name: str,
    blind: bool,
    corrections: tuple[list[Interval], list[Interval]] | None = None,
) -> Case:
    """`corrections` are picks and edits to use in place of the well's present ones."""
    picks, edits = corrections or space.prediction.corrections(name)
    blind = blind and can_be_blind(run, name)
    thinnest = space.prediction.min_thickness
    key = "case", run.key, name, blind, thinnest, picks, run.model.scheme is None and space.classes

    def predict(project: Any) -> Case:
        well = project.ml.well(name)
        model = run.blind_models.get(name, run.model) if blind else run.model
        by_blocks = blind and model is run.model
        with _notices.collected() as cautions:
            if by_blocks and not picks:
                facies = run.test.predictions[name]
            else:
                facies = well.ml.predict_facies(
                    model, interval=run.model.zone, picks=as_table(picks), min_thickness=thinnest
                )
        status = (
            "Adapted to your picks, so no longer blind." if picks else _status(run, name, blind)
        )
        reference = reference_of(space, run, name)
        return Case(name, well, model, facies, reference, blind, status, cautions)

    predicted = space.derived(key, predict)
    if not edits:
        return predicted

    def edit(_: Any) -> Case:
        status = predicted.status if picks else "Edited by you, so no longer blind."
        return replace(
            predicted, facies=predicted.facies.ml.with_edits(as_table(edits)), status=status
        )

    return space.derived((key, edits), edit)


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


def reference_of(space: Workspace, run: Run | None, name: str) -> Any:
    """The well's labels, of the kind that the model learned; or None."""
    scheme = run and run.model.scheme

    def find(project: Any) -> Any:
        try:
            return (
                project.ml.well(name).ml.cpi_facies(scheme) if scheme else space.labels().get(name)
            )
        except welly_ml.WellyMLError:
            return None

    return space.derived(("reference", name, run.key if run and scheme else space.classes), find)
