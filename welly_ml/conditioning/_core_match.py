"""Moving core that a well holds onto its logs, and saying when that would help."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from welly_ml.conditioning._depth_match import comparable_log, correlations, trial_shifts
from welly_ml.core._errors import Note, listing, warn
from welly_ml.core._grid import interpolate
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._mapping import Column, require_column
from welly_ml.petrophysics._plugs import is_core

# Chosen on the five data sets of benchmarks/core_porosity.py.
_BETWEEN_CORES = 5.0  # metres without a plug
_FEWEST_PLUGS = 20  # fewer fit well at some shift by chance
_WEAKEST = 0.5  # correlation after the move
_EVIDENCE = 12.0  # twice the log-likelihood that a move must gain, with independent plugs
_INDEPENDENT = 0.25  # metres between plugs that count as independent
_WORTH_OFFERING = 0.1  # share by which a straight line's error must fall
_USUAL_REACH = 3.0  # metres


class Core(NamedTuple):
    """One unbroken run of plugs, in the well's unit."""

    top: float
    base: float
    shift: float


class Match(NamedTuple):
    """`gain` is the share by which the error of a line from log to plugs falls."""

    cores: list[Core]
    gain: float

    def describe(self, unit: str) -> str:
        moved = [core for core in self.cores if core.shift]
        return listing((f"{c.top:.0f}-{c.base:.0f} by {c.shift:+.2f} {unit}" for c in moved), 4)


def find_core_shifts(well: WellLogs, plugs: Column, log: Column, max_shift: float) -> Match:
    """A core is moved only if it then fits clearly better than chance would make it."""
    channel, fixed = plugs.channel, comparable_log(log)
    depth, values = channel.depth[channel.present], channel.values[channel.present]
    shifts, metres = trial_shifts(well, max_shift), well.metres(depth)
    runs = np.split(np.arange(len(depth)), np.flatnonzero(np.diff(metres) > _BETWEEN_CORES) + 1)
    fits = np.array([correlations(depth[rows], values[rows], *fixed, shifts) for rows in runs])
    sizes = np.array([len(rows) for rows in runs])
    if sizes @ fits.max(axis=1) < -sizes @ fits.min(axis=1):
        fits = -fits
    cores, moved = [], depth.copy()
    for rows, fit in zip(runs, np.clip(fits, 0, 0.999), strict=True):
        best, unmoved = int(fit.argmax()), len(shifts) // 2
        independent = len(np.unique(metres[rows] // _INDEPENDENT))
        evidence = independent * np.log((1 - fit[unmoved] ** 2) / (1 - fit[best] ** 2))
        is_peak = 0 < best < len(shifts) - 1
        is_clear = len(rows) >= _FEWEST_PLUGS and fit[best] >= _WEAKEST and evidence >= _EVIDENCE
        shift = float(shifts[best]) if is_peak and is_clear else 0.0
        cores.append(Core(depth[rows[0]], depth[rows[-1]], shift))
        moved[rows] += shift
    before, after = (abs(correlations(at, values, *fixed, np.zeros(1))[0]) for at in (depth, moved))
    return Match(cores, float(1 - np.sqrt(max(1 - after**2, 1e-6) / max(1 - before**2, 1e-6))))


def with_core_matched(
    well: WellLogs, curves: Sequence[str], reference: str, max_shift: float
) -> WellLogs:
    """Move each core by the shift of the first curve. Plugs of one table all move together."""
    named = [require_column(well, name) for name in curves]
    match = find_core_shifts(well, named[0], require_column(well, reference), max_shift)
    tops, bases, shifts = np.array(match.cores).T
    borders = (bases[:-1] + tops[1:]) / 2

    def moved(channel: Channel) -> Channel:
        shift = shifts[np.searchsorted(borders, channel.depth)]
        if channel.points:
            order = np.argsort(channel.depth + shift, kind="stable")
            depth = np.round(channel.depth + shift, 7)
            return replace(channel, depth=depth[order], values=channel.values[order])
        # A curve on the logs' grid may hold lone plugs, so each value goes whole to a sample.
        values, present = np.full(len(shift), np.nan), channel.present
        targets = interpolate(
            channel.depth, np.arange(len(shift), dtype=float), channel.depth + shift
        )
        placed = present & np.isfinite(targets)
        values[np.floor(targets[placed] + 0.5 + 1e-6).astype(int)] = channel.values[placed]
        return replace(channel, values=values)

    first = named[0].channel
    chosen = {column.channel.mnemonic for column in named}
    chosen |= {
        c.mnemonic for c in well.channels if c.points and first.points and c.run == first.run
    }
    channels = [moved(c) if c.mnemonic in chosen else c for c in well.channels]
    name = unique_name(f"{named[0].name}_SHIFT", {c.mnemonic for c in channels})
    applied = np.where(first.present, shifts[np.searchsorted(borders, first.depth)], np.nan)
    record = Channel(name, first.depth, applied, well.unit, "Depth shift applied", first.source)
    channels.append(moved(replace(record, points=first.points)))
    note = Note("kept", f"{named[0].name} is not moved: no shift fits {reference} clearly better.")
    if shifts.any():
        curves_moved, how = listing(sorted(chosen)), match.describe(well.unit)
        note = Note("shifted", f"{curves_moved} moved to match {reference}: {how}.")
    return replace(well, channels=tuple(channels), notes=(*well.notes, note))


def holds_core(well: WellLogs, name: str) -> bool:
    """Whether a curve is core: by its name, or because its values stand alone between gaps."""
    column = require_column(well, name)
    present = column.channel.present
    return is_core(column) or 2 * (present[1:] & present[:-1]).sum() < present.sum()


def offer_core_matching(wells: Sequence[WellLogs], plugs: Sequence[str], log: str) -> None:
    """One warning for the wells whose plugs fit the log much better at other depths."""
    offers = []
    for well in wells:
        columns = require_column(well, plugs[0]), require_column(well, log)
        match = find_core_shifts(well, *columns, _USUAL_REACH)
        if match.gain >= _WORTH_OFFERING:
            offers.append(f"{well.name} ({match.describe(well.unit)}: {match.gain:.0%} less error)")
    if offers:
        warn(
            f"The plugs fit {log} better at other depths in {listing(offers, 4)}. To move them, "
            f"call well.ml.match_depth({list(plugs)!r}, {log!r}) before fitting (--match-core)."
        )
