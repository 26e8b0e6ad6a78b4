"""Predicting one well: from the evidence to beds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples, run_starts
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import cells, thickness_and_contact
from welly_ml.core._table import DEPTH, depths_of
from welly_ml.core._zones import Interval, overlapping
from welly_ml.facies._cases import whole_well_cases
from welly_ml.facies._cautions import cautions_about, cautions_about_pay
from welly_ml.facies._decode import absorb_thin_beds
from welly_ml.facies._evidence import Evidence, gather_evidence
from welly_ml.facies._view import WellView

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies


@dataclass(frozen=True)
class Prediction:
    """Arrays on the depths of the input logs. `class_index` is -1 where nothing is predicted."""

    depth: np.ndarray
    class_index: np.ndarray
    probabilities: np.ndarray
    beds: Beds
    cautions: list[str]


def predict(
    model: FittedFacies, view: WellView, interval: Interval | None, min_thickness: float
) -> Prediction:
    evidence = gather_evidence(model, view, interval)
    return conclude(evidence, evidence.probabilities, min_thickness)


def choose_classes(evidence: Evidence, proba: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The class that is chosen for each row, and the expected cost of every class there."""
    costs = proba @ evidence.model.costs
    # Else a thin bed of a class that cannot be claimed there could join its neighbours.
    costs[proba == 0] = np.inf
    decoder, rows = evidence.learner.decoder, evidence.rows
    if decoder is None:
        return costs.argmin(axis=1), costs
    thickness, joined = thickness_and_contact(depths_of(evidence.view.table))
    touching = (joined & np.roll(rows, 1))[rows]
    decoder = decoder.among(evidence.learner.met, len(evidence.classes))
    return decoder.decode(costs, thickness[rows], touching), costs


def conclude(
    evidence: Evidence, proba: np.ndarray, min_thickness: float = 0.0, judged: Beds | None = None
) -> Prediction:
    """Beds from the probabilities of the evidence's rows.

    `judged` are beds that will be scored: only there does a doubt deserve a warning.
    """
    if not min_thickness >= 0:
        raise WellyMLError(f"min_thickness must be zero or more, not {min_thickness}.")
    model, well, classes = evidence.model, evidence.well, evidence.classes
    rows, depth = evidence.rows, evidence.view.depth

    def on_all_depths(values: np.ndarray, blank: object) -> np.ndarray:
        spread = np.full((len(depth), *values.shape[1:]), blank, values.dtype)
        spread[rows] = values
        return spread

    chosen, costs = choose_classes(evidence, proba)
    class_index, probabilities = on_all_depths(chosen, -1), on_all_depths(proba, np.nan)
    if min_thickness:
        merit = on_all_depths(-np.nan_to_num(costs, posinf=1e6), 0)
        class_index = absorb_thin_beds(depth, class_index, merit, min_thickness)
    reasons = on_all_depths(evidence.reasons_for(class_index[rows]), "")
    if min_thickness:
        reasons = _without_thin_stretches(depth, class_index, reasons, min_thickness)

    wanted = np.ones(len(proba), bool)
    if evidence.ranges is not None:
        wanted = overlapping(*cells(depth), evidence.ranges)[rows]
    if judged is not None:
        wanted &= judged.class_at(evidence.depth) >= 0
    asked = evidence.ranges is not None or judged is not None
    cautions = cautions_about(evidence, class_index[rows], wanted, asked)

    shown = np.union1d(evidence.learner.met, np.flatnonzero(proba.any(axis=0))).astype(int)
    cases = whole_well_cases(proba, class_index[rows], classes)
    if cases is not None:
        cases[:, evidence.overburden] = -1
        cases = np.where(reasons == "", on_all_depths(cases.T, -1).T, np.int8(-1))
    origin = Origin(
        well.name,
        well.uwi,
        "Predicted",
        f"Predicted by welly_ml, recipe {model.recipe}, from {model.labels}",
        well.simulated or model.simulated,
        probabilities=pd.DataFrame(
            probabilities[:, shown], pd.Index(depth, name=DEPTH), [classes[i].name for i in shown]
        ),
        unfamiliar=on_all_depths(evidence.unfamiliar, False),
        draws=cases,
    )
    confidence = np.nan_to_num(probabilities[np.arange(len(depth)), class_index])
    beds = beds_from_samples(depth, class_index, classes, well.unit, origin, confidence, reasons)
    beds = beds if evidence.ranges is None else beds.within(evidence.ranges)
    if judged is None:
        cautions += cautions_about_pay(model, beds)
    if cautions:
        warn(" ".join(cautions))
    return Prediction(depth, class_index, probabilities, beds, cautions)


def _without_thin_stretches(
    depth: np.ndarray, class_index: np.ndarray, reasons: np.ndarray, limit: float
) -> np.ndarray:
    """A change of reason splits a bed too, and must not leave a thin one."""
    names, index = np.unique(reasons, return_inverse=True)
    tops, bases = cells(depth)
    starts = run_starts(tops, bases, class_index)
    for bed in map(slice, starts, [*starts[1:], len(depth)]):
        if np.ptp(index[bed]):
            merit = np.eye(len(names))[index[bed]]
            index[bed] = absorb_thin_beds(depth[bed], index[bed], merit, limit)
    return names[index]
