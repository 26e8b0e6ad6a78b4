"""Runs that are indexed by vertical depth: moved onto measured depth, or left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from welly_ml.core._depth import DepthKind, find_depth
from welly_ml.core._errors import Note, WellyMLError
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._units import METRES_PER, metres_per

_ADVICE = (
    "Add a file of the well with both MD and that depth or, if the two are the same, give "
    "depth_unit={file: 'm MD'} (--depth-unit FILE='m MD'), or 'ft MD'."
)


def on_measured_depth(runs: Sequence[WellLogs]) -> tuple[list[WellLogs], list[Note]]:
    """The runs of one well that have or can be given measured depths, and notes on the rest."""
    measured = [run for run in runs if run.depth_kind == "measured"]
    if not measured:
        raise WellyMLError(
            f"{runs[0].files[0]}: it is indexed by {runs[0].depth_kind} depth, and has no "
            f"measured depth. {_ADVICE}"
        )
    kept, notes = list(measured), []
    for run in runs:
        if run.depth_kind == "measured":
            continue
        moved = next(filter(None, (_moved(run, reference) for reference in measured)), None)
        if moved:
            kept.append(moved)
        else:
            message = f"Curves indexed by {run.depth_kind} depth are left out. {_ADVICE}"
            notes.append(Note("problem", message, run.files[0]))
    return kept, notes


def _moved(run: WellLogs, reference: WellLogs) -> WellLogs | None:
    """The run's curves on measured depth, by the vertical depth that `reference` has as a curve."""
    curve = _vertical_curve(reference, run.depth_kind)
    if curve is None or not run.channels:
        return None
    measured, vertical = curve.depth[curve.present], curve.values[curve.present]
    vertical = vertical * (metres_per(curve.unit) or METRES_PER[reference.unit])
    wanted = run.metres(run.channels[0].depth)
    if run.depth_kind == "subsea":  # written as depths by some, and as elevations by others
        vertical = -vertical if vertical[-1] < vertical[0] else vertical
        wanted = -wanted if np.median(wanted) < 0 else wanted

    # Where the hole levels off or climbs, one vertical depth has several measured depths.
    descending = np.append(np.diff(vertical) > 0, False).argmin() + 1
    first_repeated = vertical[descending:].min(initial=np.inf)
    placed = np.interp(wanted, vertical[:descending], measured[:descending], np.nan, np.nan)
    rows = np.flatnonzero(np.isfinite(placed) & (wanted < first_repeated))
    if len(rows) == 0:
        return None
    rows = rows[np.argsort(placed[rows], kind="stable")]
    depth = np.round(placed[rows], 4)

    message = f"Its {run.depth_kind} depths became measured depths by the curve {curve.mnemonic}."
    notes = [Note("converted", message, run.files[0])]
    if lost := len(wanted) - len(rows):
        message = f"{lost} rows are left out: {curve.mnemonic} gives them no one measured depth."
        notes.append(Note("problem", message, run.files[0]))
    if run.images or run.zones:
        message = f"Images and tops on {run.depth_kind} depth are left out."
        notes.append(Note("problem", message, run.files[0]))
    return replace(
        run,
        unit=reference.unit,
        channels=tuple(
            replace(channel, depth=depth, values=channel.values[rows]) for channel in run.channels
        ),
        images={},
        zones=(),
        notes=(*run.notes, *notes),
        depth_kind="measured",
    )


def _vertical_curve(run: WellLogs, kind: DepthKind) -> Channel | None:
    curves = [channel for channel in run.channels if not channel.is_text and channel.count > 1]
    found = find_depth([(curve.mnemonic, curve.unit, curve.description) for curve in curves], kind)
    return None if found is None else curves[found]
