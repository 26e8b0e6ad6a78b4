"""Depths that cannot be right: impossible ones, slips of the hand, and a step in another unit."""

from statistics import median

import numpy as np

from welly_ml.core._depth import is_impossible
from welly_ml.core._errors import Note, listing
from welly_ml.core._units import FOOT, METRES_PER, metres_per

# Half a foot, a foot and 0.1 m, each written in the other unit.
_TELLTALE_STEPS = {0.1524: "metres", 0.3048: "metres", 0.3281: "feet"}
_STRAY_METRES = 50.0


def possible_rows(depth: np.ndarray, unit: str, notes: list[Note]) -> np.ndarray:
    """True for the rows to keep. If most are impossible the unit is at fault, so all stay."""
    metres = depth * METRES_PER[unit]
    wrong = is_impossible(metres)
    if wrong.mean() > 0.5 or metres.max() < 0:
        message = (
            f"The depths run from {depth.min():.10g} to {depth.max():.10g} {unit}, which no "
            "measured depth can. They may be elevations, or in another unit: give "
            "depth_unit={file: unit} (--depth-unit FILE=UNIT)."
        )
        notes.append(Note("problem", message))
        return np.ones(len(depth), bool)
    wrong[~wrong] = _strays(metres[~wrong])
    if wrong.any():
        depths = listing((f"{value:.10g}" for value in depth[wrong]), 3)
        message = f"Rows at impossible depths are left out: {depths} {unit}. Mend them in the file."
        notes.append(Note("problem", message))
    return ~wrong


def unit_suggested_by_step(depth: np.ndarray) -> str | None:
    steps = np.diff(depth[:20]).tolist()
    return _TELLTALE_STEPS.get(round(abs(median(steps)), 4)) if steps else None


def check_step(depth: np.ndarray, unit: str, notes: list[Note]) -> None:
    stated = {1.0: "metres", FOOT: "feet"}.get(metres_per(unit) or 0.0)
    suggested = unit_suggested_by_step(depth)
    if stated and suggested and suggested != stated:
        message = (
            f"The depths are stated in {stated}, but their step is a usual one in {suggested}. "
            "If the unit is wrong, give depth_unit={file: unit} (--depth-unit FILE=UNIT)."
        )
        notes.append(Note("problem", message))


def _strays(metres: np.ndarray) -> np.ndarray:
    """Single rows far from both their neighbours, in a log that is otherwise in order."""
    strays = np.zeros(len(metres), bool)
    steps = np.diff(metres)
    if (steps >= 0).all() or (steps <= 0).all():
        return strays
    jump = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:]))
    strays[1:-1] = (jump > _STRAY_METRES) & (np.abs(metres[2:] - metres[:-2]) < jump / 20)
    remaining = np.diff(metres[~strays])
    in_order = (remaining >= 0).all() or (remaining <= 0).all()
    return strays & (in_order and strays.mean() < 0.25)
