"""Tracks of estimated curves: each with its band, and with what it estimates on the same scale."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core import _units as units
from welly_ml.core._mapping import Column, find_column
from welly_ml.core._ranges import range_of
from welly_ml.core._table import align
from welly_ml.petrophysics._plugs import (
    CALIBRATED_ON,
    is_core,
    is_mislabelled_percent,
    likely_plugs,
)
from welly_ml.plots._description import Track
from welly_ml.plots._style import ALERT, BLUE, INK
from welly_ml.plots._tracks import Grid, Scale, flag_track, new_curve, new_fill, new_track

_ESTIMATES = ("_ML", "_REPAIRED", "_SHARP")
_OF_CORE = {
    "PHI_CORE": "porosity",
    "PERM_CORE": "permeability",
    "PHI_FZ": "porosity",
    "SWIR_FZ": None,
    "K_FZ": "permeability",
}
_FLAGS = {"_NOVEL": "Unfamiliar", "_FLAG": "Filled", "_UNSUPPORTED": "Unsupported"}
_COLOURS = (ALERT, BLUE, "#1b7837", "#7b3294")


def estimate_groups(columns: Mapping[str, Column]) -> list[list[str]]:
    """Each estimated curve, with the measured one or the plugs if there are any."""
    stems = [
        name.removesuffix(ending)
        for name in columns
        for ending in _ESTIMATES
        if name.endswith(ending) and not columns[name].channel.is_text
    ]
    groups = []
    for stem in dict.fromkeys(stems):
        group = [stem + ending for ending in _ESTIMATES if stem + ending in columns]
        measured = find_column(stem, columns)
        groups.append([*group, stem] if measured and measured.channel.count else group)
    for name, quantity in _OF_CORE.items():
        if name in columns:
            plugs = _plugs_of(columns[name], columns, quantity) if quantity else None
            groups.append([name, plugs] if plugs else [name])
    return groups


def _plugs_of(estimate: Column, columns: Mapping[str, Column], quantity: str) -> str | None:
    """Those that it was fitted to, or else the likeliest."""
    fitted = estimate.channel.description.partition(CALIBRATED_ON)[2]
    if fitted in columns and columns[fitted].channel.count:
        return fitted
    return likely_plugs([columns], quantity, quiet=True)


def _as_points(column: Column, first: Column) -> Column:
    """Core that came as a curve of the LAS is drawn as plugs too: a lone value makes no line."""
    fitted = first.channel.description.partition(CALIBRATED_ON)[2]
    if column is first or not (is_core(column) or column.name == fitted):
        return column
    return replace(column, channel=replace(column.channel, points=True))


def shared_track(
    chosen: Sequence[Column],
    columns: Mapping[str, Column],
    scale: Scale | None = None,
    width: float = 1.5,
) -> Track:
    """Curves on one scale, with the first one's band. Core plugs are drawn as points."""
    first = chosen[0]
    chosen = [_as_points(column, first) for column in chosen]
    edges = range_of(first.name, columns)
    tables = {
        c.name: _values(c, first).dropna() if c.channel.points else _values(c, first)
        for c in (*chosen, *edges)
    }
    if scale is None:
        decades = any(q.factor(first.unit) for q in (units.PERMEABILITY, units.RESISTIVITY))
        scale = Scale(*_ends(list(tables.values()), decades), _COLOURS[0], log=decades)
    sampled = tables[first.name].index
    grid, curves = Grid(sampled.to_numpy()), []
    colours = itertools.chain([scale.colour], itertools.cycle(_COLOURS[1:]))
    lines = [column for column in chosen if not column.channel.points]
    for column in chosen:
        measured = column is not first and not column.name.endswith(_ESTIMATES)
        measured = measured and (column.channel.points or column is lines[-1])
        coloured = replace(scale, colour=INK if measured else next(colours))
        depth, values = tables[column.name].index.to_numpy(), tables[column.name].to_numpy()
        if column.channel.points:
            curves.append(new_curve(column.name, first.unit, depth, values, coloured, points=True))
        else:
            on = grid if np.array_equal(depth, sampled) else Grid(depth)
            curves.append(on.curve(column.name, first.unit, values, coloured))
    curves[0]["width"] = 1.4
    for edge in edges:
        values = tables[edge.name].reindex(sampled).to_numpy()
        curves.append(grid.curve(edge.name, first.unit, values, scale, shown=False))
    fills = [new_fill(len(chosen), scale.colour, 0.2, to=len(chosen) + 1)] if edges else []
    return new_track(first.name, "curves", width, curves=curves, fills=fills)


def estimate_flags(chosen: Sequence[Column], columns: Mapping[str, Column]) -> list[Track]:
    """Where each estimate rests on unfamiliar logs, fills a gap, or is withheld."""
    tracks = []
    for column in chosen:
        for ending, title in _FLAGS.items():
            flag = columns.get(column.name + ending)
            if flag and column.name.endswith((*_ESTIMATES, *_OF_CORE)):
                flags = flag.channel.without_repeats()
                track = flag_track(title, flags.depth, flags.values > 0)
                track["id"] = f"flag:{flag.name}"
                tracks.append(track)
    return tracks


def _values(column: Column, like: Column) -> pd.Series:
    """In the unit of another curve, such as percent for fractions or us/m for us/ft."""
    values = align({column.name: column})[column.name]
    if is_mislabelled_percent(column) and like.unit == "v/v":
        return values / 100
    for quantity in (units.FRACTION, units.P_SLOWNESS, units.DENSITY, units.PERMEABILITY):
        if (factor := quantity.factor(column.unit)) and (wanted := quantity.factor(like.unit)):
            return values * factor / wanted
    in_percent = like.unit == "v/v" and units.is_unstated(column.unit) and values.median() > 1.5
    return values / 100 if in_percent else values


def _ends(curves: Sequence[pd.Series], decades: bool) -> tuple[float, float]:
    values = np.concatenate([curve.dropna().to_numpy() for curve in curves])
    values = np.log10(values[values > 0]) if decades else values
    low, high = np.percentile(values, [0.3, 99.7]) if len(values) else (0, 1)
    if decades:
        return 10.0 ** max(np.floor(low), -3), 10.0 ** max(np.ceil(high), np.floor(low) + 1, -2)
    step = 10.0 ** np.floor(np.log10((high - low) or 1)) / 2
    left, right = np.floor(low / step + 1e-6), np.ceil(high / step - 1e-6)
    return left * step, max(right, low // step + 1) * step
