"""Filling the gaps and spoiled stretches of a measured curve, and nothing else."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import listing, warn
from welly_ml.core._grid import measured_runs, merge_grids, nearest
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._table import common_depth, depths_of, sample_channel, sample_column
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.curves._model import FittedCurve
from welly_ml.curves._predict import caution, predict, rows_in
from welly_ml.curves._target import LEAST_VP_VS
from welly_ml.processors._quality import BAD_HOLE, flags_that_spoil

_SONIC = ("DT", "DTS")
_SKIP_JUMP = np.log10(1.12)  # between neighbouring samples
_LONGEST_SKIP = 6.0  # metres


def with_repair(
    well: WellLogs,
    model: FittedCurve,
    flags: pd.DataFrame,
    bad: Sequence[Interval] | None,
    interval: Interval | None,
) -> WellLogs:
    """`flags` are the well's quality flags, and `bad` further stretches to replace."""
    stretches: Any = () if bad is None else bad
    if isinstance(bad, str) or (len(stretches) == 2 and isinstance(stretches[0], Real)):
        stretches = [bad]  # one interval, and not a list of them
    prediction = predict(model, well)
    wanted = rows_in(prediction, well, interval)
    target = model.target
    column = target.measured_in(well)
    depth = merge_grids([common_depth([column]), prediction.depth])
    measured, metres = sample_column(column, depth), well.metres(depth)

    def here(values: np.ndarray) -> np.ndarray:
        return nearest(prediction.depth, values, depth)

    reasons = {
        "missing": np.isnan(measured),
        "impossible": np.isnan(target.to_fitted(measured)),
        "flagged": _flagged(flags, target.column, metres),
        "named": np.any(
            [inside(depth, depth_ranges(well, stretch)) for stretch in stretches], axis=0
        ),
    }
    if prediction.slowness is not None:
        reasons["impossible"] |= measured < LEAST_VP_VS * here(prediction.slowness)
    if target.column in _SONIC:
        misfit = target.to_fitted(measured) - here(prediction.sharp)
        reasons["in cycle skips"] = cycle_skips(metres, target.to_fitted(measured), misfit)
    spoiled = np.any(np.broadcast_arrays(*reasons.values()), axis=0)
    sound = nearest(depth, np.where(spoiled, np.nan, measured), prediction.depth)
    curves = prediction.tied_to(sound).only(wanted).curves()
    curves = [column.restore(here(curve)) for curve in curves]
    filled = spoiled & np.isfinite(curves[0])

    as_logged = sample_channel(column.channel, depth)
    as_logged = np.where(np.isnan(as_logged), column.restore(measured), as_logged)
    name = f"{model.target.name}_REPAIRED"
    unit = column.unit if column.factor == 1 else column.channel.unit
    channels = [
        Channel(name + ending, depth, np.where(filled, curve, as_logged), unit, f"{name}{words}")
        for ending, words, curve in zip(
            ("", "_P10", "_P90"), (", part synthetic", ", low", ", high"), curves, strict=True
        )
    ]
    flag = np.where(np.isnan(channels[0].values), np.nan, filled)
    channels.append(Channel(f"{name}_FLAG", depth, flag, "", "1 where synthetic"))
    note = f"{name}: {filled.sum()} samples are synthetic{_counts(reasons, filled)}."
    if left := int((spoiled & ~filled & ~reasons["missing"]).sum()):
        note += f" {left} spoiled ones have no prediction, and stay as logged."
    # Only the depths that were to be filled matter.
    to_fill = wanted & np.isnan(sound)
    consequence = f"{name} is not filled there."
    if message := caution(prediction, well, to_fill, consequence, asked=interval is not None):
        warn(message)
    return well.marked(model.simulated).with_curves(channels, note)


def cycle_skips(depth: np.ndarray, logarithm: np.ndarray, misfit: np.ndarray) -> np.ndarray:
    """Short stretches between two opposite jumps, neither of which the other logs explain.

    A hard streak has such jumps too, but then so has the prediction.
    """
    skips = np.zeros(len(depth), bool)
    for run in measured_runs(depth, misfit):
        jumps = np.diff(misfit[run])
        if len(jumps) < 3:
            continue
        least = max(_SKIP_JUMP, 4 * np.percentile(np.abs(jumps), 90))
        sudden = (np.abs(jumps) > least) & (np.abs(np.diff(logarithm[run])) > least)
        start = None
        for at in np.flatnonzero(sudden):
            if start is None or depth[run][at] - depth[run][start] > _LONGEST_SKIP:
                start = at
            elif jumps[at] * jumps[start] < 0:
                skips[run][start + 1 : at + 1], start = True, None
    return skips


def _flagged(flags: pd.DataFrame, log: str, metres: np.ndarray) -> np.ndarray:
    names = [*flags_that_spoil(log), BAD_HOLE] if log in _SONIC else flags_that_spoil(log)
    flagged = flags[[name for name in names if name in flags]].any(axis=1).to_numpy(dtype=float)
    if f"{log}/spike" not in flags:
        return np.zeros(len(metres), bool)
    return nearest(depths_of(flags), flagged, metres) == 1


def _counts(reasons: Mapping[str, np.ndarray], filled: np.ndarray) -> str:
    """Each sample is counted under its first reason."""
    counts, left = [], filled
    for reason, rows in reasons.items():
        if count := (left & rows).sum():
            counts.append(f"{count} {reason}")
        left = left & ~rows
    return f": {listing(counts)}" if counts else ""
