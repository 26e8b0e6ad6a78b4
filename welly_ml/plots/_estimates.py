"""Tracks of estimated curves: each with its band, and with what it estimates on the same scale."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from welly_ml.core import _units as units
from welly_ml.core._mapping import Column, find_column
from welly_ml.core._ranges import range_of
from welly_ml.core._table import align
from welly_ml.petrophysics._plugs import likely_plugs
from welly_ml.plots._style import ALERT, BLUE, INK, literal
from welly_ml.plots._tracks import Scale, Track, band, curve_line, flag_track

_ESTIMATES = ("_ML", "_REPAIRED", "_SHARP")
_FUZZY = {"PHI_FZ": "porosity", "SWIR_FZ": None, "K_FZ": "permeability"}
_FLAGS = {"_NOVEL": "Novel", "_FLAG": "Filled"}
_COLOURS = (ALERT, BLUE, "#1b7837", "#7b3294")
_FILL = "rgba(204,51,17,0.2)"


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
    for name, quantity in _FUZZY.items():
        if name in columns:
            plugs = likely_plugs([columns], quantity) if quantity else None
            groups.append([name, plugs] if plugs else [name])
    return groups


def shared_tracks(
    chosen: Sequence[Column], columns: Mapping[str, Column], datum: float
) -> list[Track]:
    """Curves on one scale, then the first one's flags. Core plugs are drawn as points."""
    first = chosen[0]
    edges = range_of(first.name, columns)
    tables = {
        c.name: _values(c, first).dropna() if c.channel.points else _values(c, first)
        for c in (*chosen, *edges)
    }
    decades = any(q.factor(first.unit) for q in (units.PERMEABILITY, units.RESISTIVITY))
    ends = _ends(list(tables.values()), decades)
    traces, labels = [], []
    if edges:
        scale = Scale(*ends, log=decades)
        low, high = (tables[edge.name] for edge in edges)
        left = scale.value(scale.position(low.to_numpy()))
        right = scale.value(scale.position(high.reindex(low.index).to_numpy()))
        traces.append(band(low.index.to_numpy() - datum, left, right, _FILL))
    colours = iter(_COLOURS * len(chosen))
    for column in chosen:
        measured = column is not first and not column.name.endswith(_ESTIMATES)
        measured = measured and (column.channel.points or column is chosen[-1])
        scale = Scale(*ends, INK if measured else next(colours), log=decades)
        values = tables[column.name]
        line = curve_line(
            column.name, values.index.to_numpy() - datum, values.to_numpy(), scale, scale
        )
        if column.channel.points:
            line |= {"mode": "markers", "marker": {"size": 5, "color": scale.colour}}
        elif column is first:
            line["line"]["width"] = 1.4
        lowest = 1 if edges else 0  # above the band, and under the curves before it
        traces.insert(len(traces) if column.channel.points else lowest, line)
        labels.append((f"{column.name} {first.unit.replace(' ', '')}", scale))
    tracks = [Track(traces, 1.5, curves=labels)]
    for column in chosen:
        for ending, title in _FLAGS.items():
            flag = columns.get(column.name + ending)
            if flag and column.name.endswith((*_ESTIMATES, *_FUZZY)):
                flags = flag.channel.without_repeats()
                tracks.append(flag_track(literal(title), flags.depth - datum, flags.values == 1))
    return tracks


def _values(column: Column, like: Column) -> pd.Series:
    """In the unit of another curve, such as percent for fractions or us/m for us/ft."""
    values = align({column.name: column})[column.name]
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
