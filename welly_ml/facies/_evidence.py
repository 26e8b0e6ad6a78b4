"""Weighing the evidence at each depth: the classifier, the well's own equations, and physics."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from msgspec.structs import replace

from welly_ml.core._classes import FaciesClass, fluid_groups
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._grid import cells
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import depths_of
from welly_ml.core._units import METRES_PER
from welly_ml.core._zones import Interval, MissingZoneError, depth_ranges, inside, overlapping
from welly_ml.facies._learner import INTERVAL, WHOLE, Learner
from welly_ml.facies._own_interpretation import has_equations
from welly_ml.facies._physics import (
    as_carbonate,
    as_unknown_fluid,
    lacks_fluid_logs,
    learned_no_fluids,
    with_fluids_of,
)
from welly_ml.facies._scheme import scheme_classes
from welly_ml.facies._view import WellView
from welly_ml.learning._inputs import comparable, encode
from welly_ml.support._support import OVERBURDEN, UNFAMILIAR

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies

# Chosen on Volve to Norne and back, in benchmarks/fields.py.
_FOREIGN_EQUATIONS = 0.9  # the weight of a foreign well's own equations
_FOREIGN_DOUBT = 0.05  # the share of probability that is then spread over all classes
_FOREIGN_DOUBT_ALONE = 0.5  # and where no equations give the classes


class NoInputsError(WellyMLError):
    """The well has nothing that the model could use."""


@dataclass(frozen=True)
class Evidence:
    """A well as one model sees it. `rows` masks the view's rows; the later arrays hold those.

    `probabilities` has a column for each of `classes`. `ranges` are the depths to return.
    `reasons` say why a row is unsupported, and `foreign` how unlike training its well is there.
    """

    model: FittedFacies
    view: WellView
    learner: Learner
    ranges: np.ndarray | None
    rows: np.ndarray
    matrix: np.ndarray
    probabilities: np.ndarray
    reasons: np.ndarray
    unfamiliar: np.ndarray
    foreign: np.ndarray
    unknown_fluid: np.ndarray
    carbonate: np.ndarray
    overburden: np.ndarray

    def reasons_for(self, chosen: np.ndarray) -> np.ndarray:
        """`reasons`, and the overburden's. The equations know mudstone in any part of a section."""
        doubtful = self.overburden & (self.reasons == "")
        if self.learner.equations:
            doubtful &= np.array([facies.sand or facies.pay for facies in self.classes])[chosen]
        return np.where(doubtful, OVERBURDEN, self.reasons)

    @property
    def well(self) -> WellLogs:
        return self.view.well

    @property
    def classes(self) -> tuple[FaciesClass, ...]:
        return self.model.output_classes

    @property
    def depth(self) -> np.ndarray:
        """Of `rows`, in the well's unit."""
        return self.view.depth[self.rows]

    @property
    def metres(self) -> np.ndarray:
        return depths_of(self.view.table)[self.rows]


def gather_evidence(
    model: FittedFacies, view: WellView, interval: Interval | None, only: np.ndarray | None = None
) -> Evidence:
    """The whole well is predicted whatever the `interval`, unless a mask says `only` some rows."""
    well = view.well
    ranges = None if interval is None else depth_ranges(well, interval)
    tops, bases = cells(view.depth)
    span = np.ones(len(tops), bool) if ranges is None else overlapping(tops, bases, ranges)
    logged = view.table[list(model.logs)].notna().any(axis=1).to_numpy()
    if not (span & logged).any():
        raise _nothing_to_predict(model, view, logged, interval)

    length = float((bases - tops)[span & logged].sum()) * METRES_PER[well.unit]
    scope = model.scope_for(None if interval is None else length)
    learner = model.learners[scope]
    rows = logged & (span if scope == INTERVAL else True) & (True if only is None else only)
    features = view.features(
        learner.steps, list(model.logs), rows, None if scope == WHOLE else span
    )
    matrix = encode(features[learner.features], learner.categories)
    proba = np.zeros((len(matrix), len(model.output_classes)))
    proba[:, learner.met] = learner.predict_proba(matrix)

    table, carbonate = view.table[rows], view.conditions.carbonate[rows] & model.gives_carbonate
    proba, foreign, unknown_fluid = _with_own_interpretation(model, view, rows, learner, proba)
    unknown_fluid |= lacks_fluid_logs(table, model.known_support.logs)
    unknown_fluid |= learned_no_fluids(model.output_classes, learner.met)
    proba[unknown_fluid] = as_unknown_fluid(proba[unknown_fluid], model.output_classes)
    if carbonate.any():
        proba[carbonate] = as_carbonate(proba[carbonate], model.output_classes)
    unfamiliar = np.zeros(len(table), bool)
    if known := model.familiarity:
        unfamiliar = known.is_unfamiliar(comparable(view.as_logged[rows], known.logs)) & ~carbonate
    return Evidence(
        model=model,
        view=view,
        learner=learner,
        ranges=ranges,
        rows=rows,
        matrix=matrix,
        probabilities=proba,
        reasons=_reasons(model, view)[rows],
        unfamiliar=unfamiliar,
        foreign=np.where(carbonate, 0, foreign),
        unknown_fluid=unknown_fluid,
        carbonate=carbonate,
        overburden=model.known_support.in_overburden(view.conditions)[rows] & ~carbonate,
    )


def _with_own_interpretation(
    model: FittedFacies, view: WellView, rows: np.ndarray, learner: Learner, proba: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The blended probabilities, how foreign each row is, and where its fluid cannot be told."""
    classes, levels = model.output_classes, model.known_levels
    rock, unknown_fluid = levels.foreign_rock(view)[rows], np.zeros(len(proba), bool)
    water = np.maximum(rock, levels.foreign_water(view)[rows]) * bool(fluid_groups(classes))
    by_equations = np.full(proba.shape, np.nan)
    if (
        model.scheme
        and has_equations(model.scheme)
        and (learner.equations or water.any() or rock.any())
    ):
        names = [facies.name for facies in classes]
        shares = view.interpretation.probabilities(model.scheme)[rows]
        by_equations = np.zeros(proba.shape) * shares[:, :1]
        by_equations[:, [names.index(facies.name) for facies in scheme_classes(model.scheme)]] = (
            shares
        )
    solved = np.isfinite(by_equations[:, 0])
    by_equations = np.where(solved[:, None], by_equations, proba)

    weight = learner.equations + max(_FOREIGN_EQUATIONS - learner.equations, 0) * rock
    blended = proba + weight[:, None] * (with_fluids_of(by_equations, proba, classes) - proba)
    if water.any():
        # The training wells' brine says nothing of this well's fluids.
        by_own = with_fluids_of(
            as_unknown_fluid(blended, classes), by_equations * solved[:, None], classes
        )
        untold = by_own[:, list(fluid_groups(classes))].sum(axis=1) > 0
        unknown_fluid = untold & (water > 0.5)
        blended += np.where(untold, 0, water)[:, None] * (by_own - blended)
    doubt = rock * np.where(solved, _FOREIGN_DOUBT, _FOREIGN_DOUBT_ALONE)
    even = np.isin(np.arange(len(classes)), learner.met) / len(learner.met)
    return blended + doubt[:, None] * (even - blended), np.maximum(rock, water), unknown_fluid


def _reasons(model: FittedFacies, view: WellView) -> np.ndarray:
    support, conditions = model.known_support, view.conditions
    carbonate = conditions.carbonate & model.gives_carbonate
    if model.gives_carbonate:
        support = replace(support, rocks=[*support.rocks, "carbonate"])
    reasons = support.reasons(view.table, conditions, model.familiarity)
    reasons[carbonate & (reasons == UNFAMILIAR)] = ""
    if model.zone:
        try:
            outside = ~inside(view.depth, depth_ranges(view.well, model.zone))
        except MissingZoneError:
            outside = np.full(len(reasons), bool(view.well.zones))
        reasons[outside & np.isin(reasons, ["", UNFAMILIAR])] = (
            f"the model learned from {model.zone} only"
        )
    return reasons


def _nothing_to_predict(
    model: FittedFacies, view: WellView, logged: np.ndarray, interval: Interval | None
) -> NoInputsError:
    well, depth = view.well, view.depth[logged]
    if len(depth) == 0:
        return NoInputsError(
            f"{well.name} has none of the model's logs ({listing(model.logs)}); it has "
            f"{listing(c.mnemonic for c in well.channels)}. If they are there under other "
            "names, read it with mapping= (--map)."
        )
    return NoInputsError(
        f"{well.name} has no logs in the interval {interval}; they run from {depth[0]:g} to "
        f"{depth[-1]:g} {well.unit}."
    )
