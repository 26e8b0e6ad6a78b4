"""Predicting one well."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._grid import cells, thickness_and_contact
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import DEPTH, in_metres
from welly_ml.core._units import METRES_PER
from welly_ml.core._zones import Interval, depth_ranges, overlapping
from welly_ml.facies._decode import absorb_thin_beds
from welly_ml.facies._learner import INTERVAL, WHOLE, Learner
from welly_ml.learning._inputs import comparable, input_table

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies

_USUAL_COVERAGE = 0.5
_SERIOUS_LOSS = 0.15  # the share of a model's importance that a well may lack without a warning
_MUCH_UNFAMILIAR = 0.2


class NoInputsError(WellyMLError):
    """The well has nothing that the model could use."""


@dataclass(frozen=True)
class Evidence:
    """A well as one model sees it. `matrix` and `probabilities` hold the `rows` of `table` only.

    `probabilities` has a column for each class that the learner met.
    """

    model: FittedFacies
    well: WellLogs
    learner: Learner
    table: pd.DataFrame
    ranges: np.ndarray | None
    rows: np.ndarray
    matrix: np.ndarray
    probabilities: np.ndarray

    @property
    def depth(self) -> np.ndarray:
        return self.table.index.to_numpy()

    @property
    def metres(self) -> np.ndarray:
        """The depths of `rows`."""
        return self.well.metres(self.depth[self.rows])


@dataclass(frozen=True)
class Prediction:
    """Arrays on the depths of the input logs. `kinds` is -1 where nothing is predicted."""

    depth: np.ndarray
    kinds: np.ndarray
    probabilities: np.ndarray
    beds: Beds
    cautions: list[str]


def gather_evidence(model: FittedFacies, well: WellLogs, interval: Interval | None) -> Evidence:
    table = input_table(well, model.inputs)
    ranges = None if interval is None else depth_ranges(well, interval)
    tops, bases = cells(table.index.to_numpy())
    span = np.ones(len(table), bool) if ranges is None else overlapping(tops, bases, ranges)
    rows = span & table.notna().any(axis=1).to_numpy()
    if not rows.any():
        raise _nothing_to_predict(model, well, table, interval)

    length = float((bases - tops)[rows].sum()) * METRES_PER[well.unit]
    scope = scope_for(None if interval is None else length, model.interval_lengths)
    scope = scope if scope in model.learners else next(iter(model.learners))
    learner = model.learners[scope]
    seen = span if scope == INTERVAL else slice(None)
    matrix = learner.matrix(in_metres(well, table[seen]))[rows[seen]]
    return Evidence(
        model, well, learner, table, ranges, rows, matrix, learner.predict_proba(matrix)
    )


def predict(
    model: FittedFacies,
    well: WellLogs,
    interval: Interval | None = None,
    min_thickness: float = 0.0,
    judged: Beds | None = None,
) -> Prediction:
    """`judged` are beds that will be scored: only there do poor inputs deserve a warning."""
    evidence = gather_evidence(model, well, interval)
    return conclude(evidence, evidence.probabilities, min_thickness, judged)


def choose_classes(evidence: Evidence, proba: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The column of `proba` that is chosen for each row, and the expected cost of each."""
    penalty, met, rows = evidence.model.penalty, evidence.learner.met, evidence.rows
    costs = 1 - proba if penalty is None else proba @ penalty[np.ix_(met, met)]
    if evidence.learner.decoder is None:
        return costs.argmin(axis=1), costs
    thickness, joined = thickness_and_contact(evidence.well.metres(evidence.depth))
    touching = (joined & np.roll(rows, 1))[rows]
    return evidence.learner.decoder.decode(costs, thickness[rows], touching), costs


def conclude(
    evidence: Evidence, proba: np.ndarray, min_thickness: float = 0.0, judged: Beds | None = None
) -> Prediction:
    """Beds from the probabilities of the evidence's rows."""
    if not min_thickness >= 0:
        raise WellyMLError(f"min_thickness must be zero or more, not {min_thickness}.")
    model, well, rows, depth = evidence.model, evidence.well, evidence.rows, evidence.depth
    met = np.array(evidence.learner.met)
    best, costs = choose_classes(evidence, proba)
    kinds = np.full(len(depth), -1)
    kinds[rows] = met[best]
    probabilities = np.where(rows[:, None], np.zeros(len(model.classes)), np.nan)
    probabilities[np.ix_(rows, met)] = proba
    if min_thickness:
        merit = np.zeros_like(probabilities)
        merit[np.ix_(rows, met)] = -costs
        kinds = absorb_thin_beds(depth, kinds, merit, min_thickness)

    unfamiliar = np.zeros(len(depth), bool)
    if known := model.familiarity:
        unfamiliar[rows] = known.is_unfamiliar(comparable(evidence.table[rows], known.logs))
    matter = rows if judged is None else rows & (judged.kinds_at(depth) >= 0)
    cautions = _cautions(evidence, matter, unfamiliar)
    for caution in cautions:
        warn(caution)

    names = [model.classes[index].name for index in met]
    origin = Origin(
        well.name,
        well.uwi,
        "Predicted",
        f"Predicted by welly_ml, recipe {model.recipe}, from {model.labels}",
        well.simulated or model.simulated,
        probabilities=pd.DataFrame(probabilities[:, met], pd.Index(depth, name=DEPTH), names),
        unfamiliar=unfamiliar,
    )
    confidence = np.nan_to_num(probabilities[np.arange(len(depth)), kinds])
    beds = beds_from_samples(depth, kinds, model.classes, well.unit, origin, confidence)
    beds = beds if evidence.ranges is None else beds.within(evidence.ranges)
    return Prediction(depth, kinds, probabilities, beds, cautions)


def explain(
    model: FittedFacies, well: WellLogs, depth: float, interval: Interval | None
) -> pd.Series:
    """Each log's contribution to the class of the predicted bed at `depth`."""
    evidence = gather_evidence(model, well, interval)
    beds = conclude(evidence, evidence.probabilities).beds
    (bed,) = beds.index_at(np.array([float(depth)]))
    if bed < 0:
        raise WellyMLError(f"Nothing is predicted at {depth:g} {well.unit} in {well.name}.")
    in_bed = beds.index_at(evidence.depth[evidence.rows]) == bed
    matrix = evidence.matrix[in_bed] if in_bed.any() else evidence.matrix[[0 if bed == 0 else -1]]
    some = matrix[:: 1 + len(matrix) // 100]
    shares = evidence.learner.contributions(some, int(beds.kinds[bed]), list(model.logs))
    return shares.sort_values(ascending=False).rename(beds.names[bed])


def scope_for(length: float | None, trained: tuple[float, float]) -> str:
    """Statistics over an interval serve only if it is about as long as those of training."""
    like_training = length is not None and trained[0] / 3 <= length <= trained[1] * 3
    return INTERVAL if like_training else WHOLE


def _nothing_to_predict(
    model: FittedFacies, well: WellLogs, table: pd.DataFrame, interval: Interval | None
) -> NoInputsError:
    logged = table.dropna(how="all").index
    if len(logged) == 0:
        return NoInputsError(
            f"{well.name} has none of the model's logs ({listing(model.logs)}); it has "
            f"{listing(c.mnemonic for c in well.channels)}. If they are there under other "
            "names, read it with mapping= (--map)."
        )
    return NoInputsError(
        f"{well.name} has no logs in the interval {interval}; they run from {logged[0]:g} to "
        f"{logged[-1]:g} {well.unit}."
    )


def _cautions(evidence: Evidence, rows: np.ndarray, unfamiliar: np.ndarray) -> list[str]:
    model, name = evidence.model, evidence.well.name
    cautions = _missing_logs(model, name, evidence.table[rows])
    if rows.any() and (share := unfamiliar[rows].mean()) > _MUCH_UNFAMILIAR:
        cautions.append(
            f"{share:.0%} of {name} has logs unlike any in training. Check their units and scale."
        )
    if model.zone and evidence.ranges is None:
        cautions.append(
            f"The model learned from {model.zone} only, but all of {name} is predicted."
        )
    return cautions


def _missing_logs(model: FittedFacies, well: str, table: pd.DataFrame) -> list[str]:
    usual = [item.name for item in model.inputs if item.coverage >= _USUAL_COVERAGE]
    if not any(table[name].hasnans for name in usual):
        return []
    missing = table[usual].isna()
    lost = missing.to_numpy() @ model.importance[usual].to_numpy()
    always = [i.name for i in model.inputs if not i.place and i.coverage >= 0.9]
    poor = (lost > _SERIOUS_LOSS) | (missing[always].sum(axis=1).to_numpy() >= 2)
    poor |= missing.sum(axis=1).to_numpy() > len(usual) / 2
    if poor.mean() <= 0.1:
        return []
    lacking = missing.columns[missing[poor].mean() > 0.3]
    where = "" if poor.all() else f" over {poor.mean():.0%} of the predicted depths"
    worse = "expect worse than the blind score" if model.scores else "trust it less"
    return [f"{well} lacks {listing(lacking)}{where}, so {worse}."]
