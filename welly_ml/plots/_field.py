"""Logs across wells: box plots, histograms and crossplots."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import qualitative

from welly_ml.core._beds import Beds
from welly_ml.core._classes import FaciesClass
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.plots._style import BLUE, Spec, figure, literal

_MOST_POINTS = 12_000
_CONVENTIONAL = {"NPHI": [-0.05, 0.6], "RHOB": [3.0, 1.8]}

Tables = Mapping[str, pd.DataFrame]


def box_plots(tables: Tables, units: Mapping[str, str], title: str) -> go.Figure:
    """One row for each log. Whiskers run from P1 to P99, so that spikes do not set the scale."""
    traces, axes = [], {}
    wells = [literal(name) for name in tables]
    for row, (log, unit) in enumerate(units.items()):
        quantiles = pd.DataFrame(
            [
                _usable(table, log).quantile([0.01, 0.25, 0.5, 0.75, 0.99])
                for table in tables.values()
            ],
            wells,
        ).dropna()
        parts = ("lowerfence", "q1", "median", "q3", "upperfence")
        box = {
            "type": "box",
            "x": list(quantiles.index),
            "name": literal(log),
            "yaxis": f"y{row + 1}",
            "line": {"color": BLUE, "width": 1.2},
            "fillcolor": "#c9daee",
        }
        traces.append(box | dict(zip(parts, quantiles.T.to_numpy(), strict=True)))
        domain = [1 - (row + 0.9) / len(units), 1 - row / len(units)]
        axes[f"yaxis{row + 1}"] = _log_axis(log, unit) | {"domain": domain, "showline": True}
    wells_axis = {
        "type": "category",
        "categoryarray": wells,
        "range": [-0.5, len(wells) - 0.5],
        "anchor": f"y{len(units)}",
        "showgrid": True,
    }
    # The names go above as well, and an axis is drawn only if a trace is on it.
    above = wells_axis | {
        "anchor": "y",
        "side": "top",
        "overlaying": "x",
        "matches": "x",
        "showgrid": False,
    }
    traces.append({"type": "scatter", "x": wells, "y": [None] * len(wells), "xaxis": "x2"})
    layout = {"showlegend": False, "height": 190 + 130 * len(units), "margin": {"t": 110, "r": 20}}
    return figure(traces, title, xaxis=wells_axis, xaxis2=above, **axes, **layout)


def histogram(tables: Tables, log: str, unit: str, title: str) -> go.Figure:
    """One outline for each well, each of unit area."""
    values = {
        name: readings for name, table in tables.items() if len(readings := _usable(table, log))
    }
    low, high = pd.concat(values.values()).quantile([0.002, 0.995])
    edges = (np.geomspace if log in RESISTIVITIES else np.linspace)(low, max(high, low + 1e-6), 61)
    styles = zip(itertools.cycle(qualitative.Safe), itertools.cycle(["solid", "dash", "dot"]))
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": literal(name),
            "x": (edges[1:] + edges[:-1]) / 2,
            "y": np.histogram(readings, edges)[0] / len(readings),
            "line": {"color": colour, "dash": dash, "shape": "hvh", "width": 1.5},
        }
        for (name, readings), (colour, dash) in zip(values.items(), styles, strict=False)
    ]
    share = {"title": {"text": "Share of the well's samples"}, "tickformat": ".0%"}
    return figure(
        traces, title, xaxis=_log_axis(log, unit), yaxis=share, height=460, showlegend=True
    )


def crossplot(
    points: pd.DataFrame,
    groups: pd.Series,
    units: Sequence[str],
    colours: Mapping[str, str],
    title: str,
) -> go.Figure:
    """The first column of `points` against the second, coloured by group or by a third log."""
    x, y = points.columns
    keep = np.flatnonzero(points.notna().all(axis=1).to_numpy() & groups.notna().to_numpy())
    if len(keep) > _MOST_POINTS:
        title += f" ({_MOST_POINTS:,} of {len(keep):,} samples)"
        keep = np.random.default_rng(0).choice(keep, _MOST_POINTS, replace=False)
    points, groups = points.iloc[keep], groups.iloc[keep]

    def dots(chosen: pd.DataFrame, marker: Spec, name: str = "") -> Spec:
        spec = {"type": "scatter", "mode": "markers", "name": literal(name)}
        return spec | {
            "x": chosen[x].to_numpy(),
            "y": chosen[y].to_numpy(),
            "marker": {"size": 3.5, "opacity": 0.7, **marker},
        }

    if pd.api.types.is_numeric_dtype(groups.dtype):
        low, high = groups.quantile([0.02, 0.98])
        shading = {"color": groups.to_numpy(), "colorscale": "Viridis", "cmin": low, "cmax": high}
        traces = [dots(points, shading | {"colorbar": {"title": {"text": literal(groups.name)}}})]
    else:
        names = [name for name in colours or sorted(groups.unique()) if (groups == name).any()]
        traces = [
            dots(points[(groups == name).to_numpy()], {"color": colours.get(name, spare)}, name)
            for name, spare in zip(names, itertools.cycle(qualitative.Safe))
        ]
    axes = [_log_axis(name, unit) for name, unit in zip((x, y), units, strict=True)]
    if (x, y) == ("NPHI", "RHOB"):
        axes = [
            axis | {"range": _CONVENTIONAL[name]} for axis, name in zip(axes, (x, y), strict=True)
        ]
    return figure(
        traces, title, xaxis=axes[0], yaxis=axes[1], height=520, legend={"itemsizing": "constant"}
    )


def class_shares(beds: Mapping[str, Beds], classes: Sequence[FaciesClass], title: str) -> go.Figure:
    in_metres = [striplog.in_unit("m") for striplog in beds.values()]
    metres = np.array(
        [np.bincount(b.class_index, b.bases - b.tops, len(classes)) for b in in_metres]
    )
    metres = np.vstack([metres, metres.sum(axis=0)])
    rows = [*map(literal, beds), "<b>All wells</b>"]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": literal(facies.name),
            "y": rows,
            "x": thickness / metres.sum(axis=1),
            "marker": {"color": facies.colour},
            "customdata": thickness,
            "texttemplate": "%{x:.0%}",
            "textposition": "inside",
            "hovertemplate": "%{x:.1%}, %{customdata:.1f} m",
        }
        for facies, thickness in zip(classes, metres.T, strict=True)
        if thickness.any()
    ]
    return figure(
        traces,
        title,
        barmode="stack",
        xaxis={"tickformat": ".0%", "range": [0, 1]},
        yaxis={"type": "category", "autorange": "reversed", "ticksuffix": " ", "dtick": 1},
        uniformtext={"mode": "hide", "minsize": 10},
        legend={"traceorder": "normal"},
        height=max(400, 110 + 30 * len(rows)),
    )


def _usable(table: pd.DataFrame, log: str) -> pd.Series:
    values = table[log].dropna() if log in table else pd.Series(dtype=float)
    return values[values > 0] if log in RESISTIVITIES else values


def _log_axis(log: str, unit: str) -> Spec:
    title = {"title": {"text": literal(f"{log} ({unit})" if unit else log)}}
    return title | ({"type": "log", "dtick": 1} if log in RESISTIVITIES else {})
