"""What a user must be told of a prediction: where, and with what consequence."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._classes import fluid_groups
from welly_ml.core._errors import listing
from welly_ml.core._grid import cells
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.facies._evidence import Evidence
from welly_ml.facies._own_interpretation import has_equations
from welly_ml.facies._physics import lacks_fluid_logs, learned_no_fluids
from welly_ml.support._support import UNFAMILIAR
from welly_ml.support._words import carbonate_caution, stretches, unsupported_caution

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies

_MUCH = 0.2  # of the supported depths
_USUAL = 0.9  # the share of training samples that had a log, for it to be missed
_SERIOUS_LOSS = 0.15  # of a model's importance
_MUCH_SAND = 0.1  # of the net sand


def cautions_about(
    evidence: Evidence, chosen: np.ndarray, wanted: np.ndarray, asked: bool
) -> list[str]:
    """`wanted` masks the evidence's rows that are returned or scored; `asked` says so by choice."""
    model, well, depth = evidence.model, evidence.well, evidence.depth
    tops, bases = cells(depth)

    def where(rows: np.ndarray) -> str:
        return stretches(tops[rows], bases[rows], well.unit)

    has_net = any(facies.sand or facies.pay for facies in model.classes)
    consequence = "The class there is a guess" + (
        ", and is neither net nor pay." if has_net else "."
    )
    reasons = evidence.reasons_for(chosen)
    missing = _missing_logs(evidence)
    if not asked:
        wanted = wanted & _below_overburden(missing, reasons == "")
    cautions = [unsupported_caution(well, depth[wanted], reasons[wanted], consequence, asked)]

    supported = wanted & (reasons == "")
    logged = wanted & np.isin(reasons, ["", UNFAMILIAR])
    foreign, unfamiliar = supported & (evidence.foreign > 0.5), logged & evidence.unfamiliar
    if foreign.sum() > _MUCH * (logged & ~evidence.carbonate).sum():
        cautions.append(_foreign(evidence, foreign, where(foreign)))
    elif unfamiliar.sum() > _MUCH * logged.sum():
        cautions.append(
            f"{well.name} has logs unlike any in training at {where(unfamiliar)}, so expect worse "
            "than the blind score there. Check their units and scale."
        )

    cautions.append(_fewer_logs(evidence, missing, supported & ~evidence.carbonate))

    unknown = supported & evidence.unknown_fluid
    unknown &= np.isin(chosen, list(fluid_groups(evidence.classes)))
    sand = supported & np.array([facies.sand for facies in evidence.classes])[chosen]
    if unknown.sum() > _MUCH_SAND * sand.sum():
        no_logs = lacks_fluid_logs(evidence.view.table[evidence.rows], model.known_support.logs)
        if learned_no_fluids(evidence.classes, evidence.learner.met):
            cause = "gets no fluid from the model, whose training CPIs had no SW"
        elif no_logs[unknown].mean() > 0.5:
            cause = "lacks the resistivity or porosity log that showed training its fluids"
        else:
            cause = "has no saturation of its own, and the training wells' fluids do not carry over"
        name = evidence.classes[np.bincount(chosen[unknown]).argmax()].name
        cautions.append(
            f"At {where(unknown)}, {well.name} {cause}. The fluid there is unknown (class {name}), "
            "so none of it counts as pay."
        )
    if model.zone and not well.zones and not asked:
        cautions.append(
            f"The model learned from {model.zone} only, but {well.name} has no tops, so all of it "
            "is predicted."
        )
    return [caution for caution in cautions if caution]


def cautions_about_pay(model: FittedFacies, beds: Beds) -> list[str]:
    """Whoever reads the pay may not have trained the model, nor seen its warnings."""
    cautions = [carbonate_caution(beds)]
    has_resistivity = any(item.name in RESISTIVITIES for item in model.inputs)
    if not has_resistivity and fluid_groups(beds.classes) and beds.is_pay.any():
        cautions.append(
            f"The pay in {beds.origin.well} rests on no resistivity log, since the model learned "
            "from none. Check it against the known contacts."
        )
    return [caution for caution in cautions if caution]


def _missing_logs(evidence: Evidence) -> pd.DataFrame:
    """Where each of the main logs that training nearly always had is missing."""
    model = evidence.model
    usual = [item.name for item in model.inputs if item.coverage >= _USUAL]
    logs = [name for name in usual if name in model.known_support.logs]
    return evidence.view.table.loc[evidence.rows, logs].isna()


def _below_overburden(missing: pd.DataFrame, supported: np.ndarray) -> np.ndarray:
    """The rows from the first that has the well's fullest set of logs, and is supported."""
    count = np.where(supported, missing.sum(axis=1), np.inf)
    return np.arange(len(count)) >= count.argmin()


def _fewer_logs(evidence: Evidence, missing: pd.DataFrame, rows: np.ndarray) -> str | None:
    """Of depths that have enough logs to be supported, but far fewer than training had."""
    model, well = evidence.model, evidence.well
    poor = missing.to_numpy() @ model.importance[missing.columns].to_numpy() > _SERIOUS_LOSS
    poor |= missing.sum(axis=1).to_numpy() >= 2
    poor &= rows
    if poor.sum() <= _MUCH * rows.sum():
        return None
    tops, bases = (edge[poor] for edge in cells(evidence.depth))
    lacking = listing(missing.columns[missing[poor].mean() > 0.3])
    return (
        f"{well.name} lacks {lacking} at {stretches(tops, bases, well.unit)}, so expect worse "
        "than the blind score there."
    )


def _foreign(evidence: Evidence, rows: np.ndarray, depths: str) -> str:
    model, view = evidence.model, evidence.view
    levels, signs = model.known_levels, []
    for name, span, foreign, wording in (
        ("gr_clean", levels.gr_clean, levels.foreign_rock, "clean rock reads {:.0f} API on GR"),
        ("rw", levels.rw, levels.foreign_water, "water has an Rw of {:.2g} ohm.m"),
    ):
        beyond = rows & (foreign(view)[evidence.rows] > 0.5)
        if span and beyond.any():
            level = np.median(view.interpretation.parameter(name)[evidence.rows][beyond])
            ends = " to ".join(
                dict.fromkeys(f"{end:.2g}" if end < 10 else f"{end:.0f}" for end in span)
            )
            signs.append(f"its {wording.format(level)} (theirs: {ends})")
    consequence = (
        "Its classes there rest mostly on its own interpretation, with lower confidence"
        if has_equations(model.scheme)
        else "Confidence there is lowered, and the blind score does not apply"
    )
    return (
        f"{view.well.name} is unlike the training wells at {depths}: {' and '.join(signs)}. "
        f"{consequence}. Picks, or a training well from its field, would help."
    )
