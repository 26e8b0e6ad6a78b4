"""Figures of a blind test."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.facies._scores import FaciesScores
from welly_ml.plots._style import ALERT, BLUE, Spec, figure, literal

BELOW = {"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom"}


def scores_figure(scores: FaciesScores, kind: str) -> go.Figure:
    figures = {
        "wells": lambda: _wells_figure(scores),
        "confusion": lambda: confusion_figure(scores.confusion),
        "importance": lambda: _importance_figure(scores.importance),
        "thickness": lambda: _thickness_figure(scores),
    }
    if kind not in figures:
        raise WellyMLError(f"There is no plot {kind!r}. {choices(kind, figures)}")
    return figures[kind]()


def _names(labels: Any) -> list[str]:
    return [literal(label) for label in labels]


def rows_layout(count: int) -> Spec:
    rows = {"type": "category", "autorange": "reversed", "dtick": 1, "ticksuffix": " "}
    return {"yaxis": rows, "height": max(380, 130 + 24 * count)}


def confusion_figure(confusion: pd.DataFrame) -> go.Figure:
    """Each row as shares of its true class, so that the diagonal is recall."""
    counts = confusion.to_numpy(dtype=float)
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1e-12)
    heatmap = {
        "type": "heatmap",
        "x": _names(confusion.columns),
        "y": _names(confusion.index),
        "z": shares,
        "customdata": counts,
        "text": [[f"{share:.0%}" if share >= 0.005 else "" for share in row] for row in shares],
        "texttemplate": "%{text}",
        "hovertemplate": "%{y} called %{x}: %{customdata:,.0f} (%{z:.1%})<extra></extra>",
        "colorscale": [[0, "#f7fafd"], [1, "#123f73"]],
        "zmin": 0,
        "zmax": 1,
        "xgap": 1,
        "ygap": 1,
        "showscale": False,
    }
    layout = rows_layout(len(confusion) + 5)
    layout["yaxis"] |= {"title": {"text": "Reference"}, "showgrid": False}
    columns = {"title": {"text": "Predicted"}, "type": "category", "showgrid": False}
    return figure(
        [heatmap], "Confusion, as shares of each reference class", xaxis=columns, **layout
    )


def _wells_figure(scores: FaciesScores) -> go.Figure:
    table = scores.by_well
    wells = _names(f"{name} ({logs} logs)" for name, logs in table["logs"].items())
    accuracy = bars(wells, table["accuracy"], "Blind accuracy", BLUE) | {"texttemplate": "%{x:.2f}"}
    marker = {
        "symbol": "diamond",
        "size": 9,
        "color": "white",
        "line": {"color": ALERT, "width": 2},
    }
    baseline = {"type": "scatter", "mode": "markers", "name": "Commonest class", "marker": marker}
    baseline |= {"x": table["baseline"].to_numpy(), "y": wells}
    return figure(
        [accuracy, baseline],
        "Accuracy by well",
        xaxis={"range": [-0.01, 1]},
        legend=BELOW,
        **rows_layout(len(table)),
    )


def _importance_figure(importance: pd.Series) -> go.Figure:
    shares = bars(_names(importance.index), importance, "Share", BLUE) | {
        "texttemplate": "%{x:.0%}"
    }
    return figure(
        [shares],
        "Importance of each log",
        xaxis={"tickformat": ".0%"},
        **rows_layout(len(importance)),
    )


def _thickness_figure(scores: FaciesScores) -> go.Figure:
    table = scores.thickness
    traces = [
        bars(_names(table.index), table[column], column.title(), colour)
        for column, colour in (("reference", "#a9a9a9"), ("predicted", BLUE))
    ]
    metres = {"ticksuffix": " m"}
    return figure(
        traces, "Thickness of each class", xaxis=metres, legend=BELOW, **rows_layout(len(table))
    )


def bars(labels: list[str], values: pd.Series, name: str, colour: str) -> Spec:
    trace = {"type": "bar", "orientation": "h", "name": name, "marker": {"color": colour}}
    return trace | {"y": labels, "x": values.to_numpy()}
