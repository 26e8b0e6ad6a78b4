"""Telling the user, once, where a well is unsupported and what follows from it."""

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._errors import listing
from welly_ml.core._grid import cells
from welly_ml.core._logs import WellLogs
from welly_ml.core._units import METRES_PER
from welly_ml.support._support import CASING, OVERBURDEN, TOO_FEW_LOGS

_WORTH_A_WARNING = 0.05  # of the depths that are being looked at
_ONE_STRETCH = 10.0  # metres: stretches closer than this are named as one
_MOST_NAMED = 3
_TARGET = 100.0  # metres: a well is drilled for the rock near its bottom


def unsupported_caution(
    well: WellLogs, depth: np.ndarray, reasons: np.ndarray, consequence: str, asked: bool
) -> str | None:
    """The sentence for a warning, or None if there is too little to warn of.

    `depth` and `reasons` are those of the rows that are returned, in the well's unit. Unless an
    interval was `asked` for, the overburden goes unmentioned: nobody expects an answer there, and
    the result shows that it has none.
    """
    unsupported = reasons != ""
    start = 0 if asked else _end_of_overburden(well.metres(depth), reasons)
    if len(depth) == 0 or unsupported[start:].mean() < _WORTH_A_WARNING:
        return None
    tops, bases = cells(depth)
    parts = []
    for reason in dict.fromkeys(reasons[start:][unsupported[start:]]):
        rows = start + np.flatnonzero(reasons[start:] == reason)
        thickness = float((bases - tops)[rows].sum())
        parts.append((thickness, f"{stretches(tops[rows], bases[rows], well.unit)} ({reason})"))
    total = sum(thickness for thickness, _ in parts)
    named = "; ".join(text for _, text in sorted(parts, reverse=True)[:_MOST_NAMED])
    return f"{total:.0f} {well.unit} of {well.name} is unsupported: {named}. {consequence}"


def carbonate_caution(beds: Beds) -> str | None:
    """In a carbonate well, classes made for sandstone find no pay, which must not read as dry."""
    if not beds.supported.any() or not any(facies.sand or facies.pay for facies in beds.classes):
        return None
    tops, bases = beds.tops[beds.supported], beds.bases[beds.supported]
    uncounted = ((beds.names == "CARB") & ~beds.is_net)[beds.supported]
    # Chalk above a sandstone target deserves no warning, however thick it is.
    deepest = (bases - np.maximum(tops, bases[-1] - _TARGET / METRES_PER[beds.unit])).clip(0)
    if any(part @ uncounted <= part.sum() / 2 for part in (bases - tops, deepest)):
        return None
    carbonate = (bases - tops) @ uncounted
    return (
        f"{carbonate:.0f} {beds.unit} of {beds.origin.well} is carbonate (class CARB), which never "
        "counts as net or pay, whatever it holds. For its pay, use "
        "well.ml.interpret().ml.zone_summary() (welly-ml interpret)."
    )


def _end_of_overburden(metres: np.ndarray, reasons: np.ndarray) -> int:
    """The first row of the first stretch that has the logs and is open hole, or else 0."""
    expected = [r for r in set(reasons) if r.startswith((TOO_FEW_LOGS, CASING, OVERBURDEN))]
    rows = np.flatnonzero(~np.isin(reasons, expected))
    for run in np.split(rows, np.flatnonzero(np.diff(metres[rows]) > 1) + 1):
        if len(run) and metres[run[-1]] - metres[run[0]] >= _ONE_STRETCH:
            return int(run[0])
    return 0


def stretches(tops: np.ndarray, bases: np.ndarray, unit: str) -> str:
    """The thickest few, from the top down."""
    breaks = np.flatnonzero(tops[1:] - bases[:-1] > _ONE_STRETCH / METRES_PER[unit]) + 1
    ends = np.column_stack([tops[np.append(0, breaks)], bases[np.append(breaks - 1, -1)]])
    thickest = np.sort(np.argsort(ends[:, 0] - ends[:, 1], kind="stable")[:_MOST_NAMED])
    # A stretch whose ends round alike is named by one depth.
    text = listing("-".join(dict.fromkeys(f"{end:.0f}" for end in pair)) for pair in ends[thickest])
    return f"{text} {unit}" + (" and elsewhere" if len(ends) > _MOST_NAMED else "")
