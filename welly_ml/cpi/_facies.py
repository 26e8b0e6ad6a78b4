"""A new well's beds, and where a pick would teach most."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples, run_lasts
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import cells, typical_step, unbroken_runs
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import DEPTH
from welly_ml.core._zones import Interval, depth_ranges, overlapping
from welly_ml.cpi._predict import Estimate, estimate, in_model_classes
from welly_ml.facies._decode import absorb_thin_beds
from welly_ml.facies._picks import with_picks_laid_over
from welly_ml.interpretation._evaluate import SLOWEST, evaluate
from welly_ml.interpretation._interpret import CARBONATE, EVAPORITE
from welly_ml.interpretation._parameters import Parameters
from welly_ml.support._support import CASING, CONTRADICTORY, TOO_FEW_LOGS
from welly_ml.support._words import carbonate_caution, unsupported_caution

if TYPE_CHECKING:
    from welly_ml.cpi._model import FittedCpi

_UNEXPLAINED = 0.03  # the share of a CPI's classes that its own parameters do not give back
_SUGGESTED_THICKNESS = 1.0  # metres
_SUGGESTING_DRAWS, _PICK_NOISE = 199, 0.05


class Classes(NamedTuple):
    """For some rows of a well. `reasons` say why a class is a guess, and there `drawn` is -1."""

    class_index: np.ndarray
    drawn: np.ndarray
    probabilities: np.ndarray
    reasons: np.ndarray


def classes_at(
    model: FittedCpi, found: Estimate, parameters: Parameters, rows: np.ndarray
) -> Classes:
    """Positions in the model's classes, at ascending rows of the evidence."""
    classifier, evidence = found.classifier, found.evidence
    class_index, reasons = classifier.likely(parameters, rows), np.full(len(rows), "", dtype=object)
    curves = evaluate(parameters, evidence.readings[rows])
    reasons[class_index < 0] = f"{TOO_FEW_LOGS} (none for one of the scheme's conditions)"
    reasons[(class_index < 0) & np.isnan(curves.vsh)] = f"{TOO_FEW_LOGS} (none for shale volume)"
    no_porosity = (class_index < 0) & np.isnan(curves.phi)
    reasons[no_porosity] = f"{TOO_FEW_LOGS} (none for porosity)"
    too_slow = evidence.readings.dt[rows] > SLOWEST
    reasons[no_porosity & too_slow] = f"{TOO_FEW_LOGS} (the sonic is too slow to give porosity)"
    carbonate = thick_carbonate(model, found)[rows]
    reasons[carbonate] = ""
    reasons[classifier.rock[rows] == EVAPORITE] = "evaporite, which the scheme has no class for"
    reasons[evidence.flag("contradictory")[rows]] = CONTRADICTORY
    reasons[evidence.flag("casing")[rows]] = CASING

    computed = (reasons == "") & ~carbonate
    some = classifier.drawn(parameters, rows[computed])
    drawn = np.full((len(some), len(rows)), -1, np.int8)
    drawn[:, computed] = some
    class_index[class_index < 0] = classifier.guessed(parameters, rows[class_index < 0])
    if carbonate.any():
        class_index[carbonate] = [facies.name for facies in model.classes].index("CARB")

    count = len(model.classes)
    probabilities = np.where(class_index[:, None] >= 0, np.eye(count)[class_index], np.nan)
    shares = classifier.shares(some)
    probabilities[computed] = np.pad(shares, [(0, 0), (0, count - shares.shape[1])])
    doubt = np.where(reasons == "", _UNEXPLAINED, 0.5)[:, None]
    return Classes(class_index, drawn, probabilities * (1 - doubt) + doubt / count, reasons)


def thick_carbonate(model: FittedCpi, found: Estimate) -> np.ndarray:
    """The rows that are carbonate whatever the scheme, which would take them for sandstone."""
    thick = (found.classifier.rock == CARBONATE) & found.evidence.flag("carbonate_section")
    return thick & model.adds_carbonate


def predict_beds(
    model: FittedCpi,
    well: WellLogs,
    interval: Interval | None,
    min_thickness: float,
    picks: Beds | None,
) -> tuple[Beds, list[str]]:
    if not min_thickness >= 0:
        raise WellyMLError(f"min_thickness must be zero or more, not {min_thickness}.")
    picks = in_model_classes(picks, model)
    found = estimate(model, well, picks)
    depth = found.evidence.depth
    class_index, drawn, probabilities, reasons = classes_at(
        model, found, found.parameters(), np.arange(len(depth))
    )
    wanted = _wanted(found, interval) & (class_index >= 0)
    if not wanted.any():
        raise WellyMLError(
            f"{well.name} has no logs that give a class in the depths asked for. Its logs run "
            f"from {depth[0]:g} to {depth[-1]:g} {well.unit}."
        )
    if min_thickness:
        class_index = absorb_thin_beds(
            depth, class_index, np.nan_to_num(probabilities), min_thickness
        )
    confidence = np.nan_to_num(probabilities[np.arange(len(depth)), class_index])
    if picks is not None:
        picked = picks.class_at(depth)
        probabilities[picked >= 0] = np.eye(len(model.classes))[picked[picked >= 0]]

    consequence = "Its classes are guesses, and count as neither net nor pay."
    caution = unsupported_caution(
        well, depth[wanted], reasons[wanted], consequence, interval is not None
    )
    names = [facies.name for facies in model.classes]
    adapted = "" if picks is None else ", adapted to picks"
    origin = Origin(
        well.name,
        well.uwi,
        "Predicted",
        f"Predicted by welly_ml, from equations fitted to {model.labels}{adapted}",
        well.simulated or model.simulated,
        probabilities=pd.DataFrame(probabilities, pd.Index(depth, name=DEPTH), names),
        unfamiliar=found.unfamiliar(),
        draws=drawn,
    )
    beds = beds_from_samples(
        depth, class_index, model.classes, well.unit, origin, confidence, reasons
    )
    if picks is not None:
        beds = with_picks_laid_over(beds, picks)
    beds = beds if interval is None else beds.within(depth_ranges(well, interval))
    cautions = [*found.cautions(), *filter(None, [caution, carbonate_caution(beds)])]
    for caution in cautions:
        warn(caution)
    return beds, cautions


def suggest_picks(
    model: FittedCpi, well: WellLogs, count: int, interval: Interval | None, picks: Beds | None
) -> pd.DataFrame:
    """The windows whose class, from draw to draw, says most about that of the others."""
    if count < 1:
        raise WellyMLError(f"Ask for at least one pick, not {count}.")
    found = estimate(model, well, in_model_classes(picks, model))
    depth = found.evidence.depth
    rows = np.flatnonzero(_wanted(found, interval))
    classes = classes_at(model, found, found.parameters(_SUGGESTING_DRAWS), rows)
    open_to_doubt = classes.drawn[0] >= 0
    if picks is not None:
        open_to_doubt &= picks.index_at(depth[rows]) < 0
    if not open_to_doubt.any():
        raise WellyMLError(f"{well.name} has no depth here whose class the equations give.")
    rows, metres = rows[open_to_doubt], found.evidence.readings.depth[rows[open_to_doubt]]
    size = max(1, round(_SUGGESTED_THICKNESS / typical_step(found.evidence.readings.depth)))
    starts = np.concatenate([np.arange(run.start, run.stop, size) for run in unbroken_runs(metres)])
    lasts = run_lasts(starts, len(rows))

    departures = np.sign(classes.drawn - classes.class_index.astype(np.int8))[:, open_to_doubt]
    best = _most_telling(np.add.reduceat(departures, starts, axis=1, dtype=float) / size, count)
    totals = np.add.reduceat(classes.probabilities[open_to_doubt], starts)[best]
    tops, bases = (edge[rows].round(4) for edge in cells(depth))
    return pd.DataFrame(
        {
            "top": tops[starts[best]],
            "base": bases[lasts[best]],
            "predicted": [model.classes[index].name for index in totals.argmax(axis=1)],
            "confidence": totals.max(axis=1) / totals.sum(axis=1),
        }
    )


def _most_telling(outcomes: np.ndarray, count: int) -> list[int]:
    """Greedily, the columns that explain most of the variance of all. Rows are draws."""
    left = (outcomes - outcomes.mean(axis=0)) / np.sqrt(len(outcomes))
    chosen: list[int] = []
    for _ in range(min(count, left.shape[1])):
        variance = (left**2).sum(axis=0) + _PICK_NOISE
        gain = (left * (left @ left.T @ left)).sum(axis=0) / variance
        gain[chosen] = -1
        best = int(gain.argmax())
        chosen.append(best)
        # The square-root form of a Kalman update (Potter and Stern, 1963).
        step = 1 / (variance[best] + np.sqrt(variance[best] * _PICK_NOISE))
        left = left - step * np.outer(left[:, best], left[:, best] @ left)
    return chosen


def _wanted(found: Estimate, interval: Interval | None) -> np.ndarray:
    depth = found.evidence.depth
    if interval is None:
        return np.ones(len(depth), bool)
    return overlapping(*cells(depth), depth_ranges(found.well, interval))
