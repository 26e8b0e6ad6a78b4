"""Where a curve model has shown skill, and so gives an answer."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.core._table import depths_of, select_columns
from welly_ml.curves._target import Target
from welly_ml.learning._familiarity import Familiarity
from welly_ml.support import _support as shared
from welly_ml.support._conditions import Conditions, conditions_at

if TYPE_CHECKING:
    from welly_ml.curves._model import FittedCurve
    from welly_ml.curves._trainer import Trainer

# The codes of the flag curve, from 1. Files hold them, so a new reason goes at the end.
REASONS = (
    shared.TOO_FEW_LOGS,
    shared.CASING,
    shared.CONTRADICTORY,
    shared.UNFAMILIAR,
    shared.CARBONATE,
    shared.EVAPORITE,
    shared.OVERBURDEN,
)


def conditions_without(well: WellLogs, target: Target, table: pd.DataFrame) -> Conditions:
    """A measured target has no say: a spoiled one would blank the very curve that replaces it."""
    while found := select_columns(well, [target.column]):
        well = well.without_curves([found[target.column].channel.mnemonic])
    return conditions_at(well, depths_of(table))


def unsupported_reasons(
    model: FittedCurve, table: pd.DataFrame, conditions: Conditions
) -> np.ndarray:
    """Why a prediction at each row would be a guess, or ''."""
    support = model.support or stored_support(model)
    if support is None:
        return np.full(len(table), "", dtype=object)
    reasons = support.reasons(table, conditions, _familiarity_of_rock(model))
    reasons[(reasons == "") & support.in_overburden(conditions)] = shared.OVERBURDEN
    return reasons


def _familiarity_of_rock(model: FittedCurve) -> Familiarity | None:
    """Without resistivity, unless the target is about fluid: oil does not make a sand strange."""
    known = model.familiarity
    if known is None or model.target.column in ("SW", "BVW", *RESISTIVITIES):
        return known
    kept = [index for index, name in enumerate(known.logs) if name not in RESISTIVITIES]
    if not kept:
        return known
    return Familiarity(
        logs=[known.logs[index] for index in kept],
        spread=[known.spread[index] for index in kept],
        centres=np.array(known.centres)[:, kept].tolist(),
        limit=known.limit,
    )


def reason_codes(reasons: np.ndarray) -> np.ndarray:
    texts, index = np.unique(reasons, return_inverse=True)
    codes = [
        next((code for code, reason in enumerate(REASONS, 1) if text.startswith(reason)), 0)
        for text in texts
    ]
    return np.array(codes, float)[index]


def held_out_skill(trainers: Sequence[Trainer], rows: np.ndarray) -> Callable[[list[str]], float]:
    """R2 with only some of the logs, as a share of R2 with them all, in held-out folds."""
    every = max(trainers[0].r2_with(trainers[0].recipe.logs, rows), 0)

    def skill(some: list[str]) -> float:
        able = (trainer for trainer in trainers if set(trainer.recipe.required) <= set(some))
        trainer = next(able, None)
        return trainer.r2_with(some, rows) / every if trainer and every else 0.0

    return skill


def stored_support(model: FittedCurve) -> shared.Support | None:
    """Ask only for the least that any model needs, as format 1 does not say where it had skill.

    That is two of its logs, one of them a porosity log if it has such.
    """
    logs = [item.name for item in model.inputs if not (item.text or item.place)]
    if not logs:
        return None
    porosity = set(logs) & set(shared.POROSITY_LOGS)
    pairs = [
        list(pair)
        for pair in itertools.combinations(logs, 2)
        if not porosity or porosity & set(pair)
    ]
    rocks = ["carbonate", "evaporite"]  # rock that it never met is still unfamiliar to it
    return shared.Support(logs=logs, combinations=pairs or [logs], rocks=rocks, overburden=[])
