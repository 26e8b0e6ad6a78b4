"""Depth matching by correlation: of log to log, and of core to log.

A shift is added to the depths of what is moved.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.ndimage import median_filter

from welly_ml.core._errors import Note, WellyMLError, choices
from welly_ml.core._grid import interpolate, typical_step
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._mapping import Column, require_column
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.core._table import DEPTH
from welly_ml.core._units import METRES_PER
from welly_ml.core._windows import Windows
from welly_ml.processors._values import log10

# For core, checked on the plugs of Volve 15/9-19 A by benchmarks/core_match.py.
_RESOLUTION = 0.02  # metres between trial shifts
_TREND = 8.0  # metres: slower changes fit equally well at any shift
_FEWEST = 8  # samples or plugs in a correlation
_WEAKEST = 0.3  # correlation; under it, nothing is moved


def match_logs(
    well: WellLogs, curves: Sequence[str], reference: str, max_shift: float, window: float | None
) -> WellLogs:
    """Move the curves by the shift that best fits the first to the reference."""
    moved = [require_column(well, name) for name in curves]
    shifts = trial_shifts(well, max_shift)
    depth, values = _detail(well, moved[0])
    fixed = _detail(well, require_column(well, reference))
    length = np.ptp(well.metres(depth[np.isfinite(values)]))
    count = 1 if window is None else max(1, round(length / max(window, _TREND)))
    parts = np.array_split(np.flatnonzero(np.isfinite(values)), count)
    fits = np.array([correlations(depth[rows], values[rows], *fixed, shifts) for rows in parts])
    fits *= _sign(fits)
    strong = fits.max(axis=1) >= _WEAKEST
    if not strong.any():
        raise WellyMLError(
            f"{curves[0]} and {reference} of {well.name} are too unlike to match (correlation "
            f"{fits.max():.2f}). Choose other logs, or a larger max_shift."
        )
    centres = np.array([depth[rows].mean() for rows in parts])[strong]
    best = median_filter(shifts[fits.argmax(axis=1)][strong], 3, mode="nearest")

    def shifted(channel: Channel) -> Channel:
        channel = channel.without_repeats()
        origin = channel.depth - np.interp(channel.depth, centres + best, best)
        return replace(channel, values=interpolate(channel.depth, channel.values, origin))

    chosen = {column.channel.mnemonic for column in moved}
    channels = [shifted(c) if c.mnemonic in chosen else c for c in well.channels]
    name = unique_name(f"{moved[0].name}_SHIFT", {c.mnemonic for c in channels})
    applied = np.interp(depth, centres + best, best)
    channels.append(Channel(name, depth, applied, well.unit, "Depth shift applied"))
    amount = f"{best.min():+.2f} to {best.max():+.2f}" if np.ptp(best) else f"{best.min():+.2f}"
    message = (
        f"{', '.join(curves)} moved {amount} {well.unit} to match {reference} "
        f"(correlation {np.median(fits.max(axis=1)[strong]):.2f})."
    )
    return replace(well, channels=tuple(channels), notes=(*well.notes, Note("shifted", message)))


def match_core(
    well: WellLogs,
    plugs: pd.DataFrame,
    depth: np.ndarray,
    value: str,
    by: str | None,
    log: str,
    max_shift: float,
) -> pd.DataFrame:
    """The plugs with their shift and correlation. A core that matches nothing is not moved."""
    for name in (value, by):
        if name is not None and name not in plugs:
            raise WellyMLError(f"The core has no column {name!r}. {choices(name, map(str, plugs))}")
    values = pd.to_numeric(plugs[value], errors="coerce").to_numpy(dtype=float)
    cores = np.zeros(len(plugs)) if by is None else plugs[by].to_numpy()
    shifts, fixed = trial_shifts(well, max_shift), comparable_log(require_column(well, log))
    groups = pd.Series(depth).groupby(cores, sort=False, dropna=False).indices.values()
    fits = np.array([correlations(depth[rows], values[rows], *fixed, shifts) for rows in groups])
    if not fits.any():
        raise WellyMLError(
            f"No core has {_FEWEST} measured plugs within {log} of {well.name}. "
            f"Are the depths in {well.unit}?"
        )
    shift, correlation = np.zeros((2, len(depth)))
    for rows, fit in zip(groups, fits * _sign(fits), strict=True):
        correlation[rows] = fit.max()
        if fit.max() >= _WEAKEST:
            shift[rows] = shifts[fit.argmax()]
    return plugs.assign(shift=shift, correlation=correlation, log_depth=depth + shift)


def trial_shifts(well: WellLogs, max_shift: float) -> np.ndarray:
    """`max_shift` is in metres, and the shifts in the well's unit."""
    if not 0 < max_shift <= 50:
        raise WellyMLError(f"max_shift is in metres, above 0 and up to 50, not {max_shift}.")
    count = round(max_shift / _RESOLUTION)
    return np.round(np.arange(-count, count + 1) * _RESOLUTION / METRES_PER[well.unit], 4)


def comparable_log(column: Column) -> tuple[np.ndarray, np.ndarray]:
    channel = column.channel.without_repeats()
    return channel.depth, log10(channel.values) if column.name in RESISTIVITIES else channel.values


def _detail(well: WellLogs, column: Column) -> tuple[np.ndarray, np.ndarray]:
    """The log less its trend, which fits equally well at any shift; and with spikes cut down."""
    depth, values = comparable_log(column)
    table = pd.DataFrame(index=pd.Index(well.metres(depth), name=DEPTH))
    detail = values - Windows(table).mean(
        values, max(_TREND, 10 * typical_step(table.index.to_numpy()))
    )
    return depth, np.clip(detail, *np.nanpercentile(detail, [1, 99]))


def correlations(
    depth: np.ndarray,
    values: np.ndarray,
    fixed_depth: np.ndarray,
    fixed: np.ndarray,
    shifts: np.ndarray,
) -> np.ndarray:
    fits = np.zeros(len(shifts))
    for i, shift in enumerate(shifts):
        other = np.interp(depth + shift, fixed_depth, fixed, left=np.nan, right=np.nan)
        both = np.isfinite(values + other)
        if both.sum() >= _FEWEST and values[both].std() > 0 and other[both].std() > 0:
            fits[i] = np.corrcoef(values[both], other[both])[0, 1]
    return fits


def _sign(fits: np.ndarray) -> int:
    """Whether the two rise together, as with porosity and neutron, or not, as with density."""
    return 1 if fits.max(axis=1).sum() >= -fits.min(axis=1).sum() else -1
