"""Figures of an image model's held-out windows."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from sklearn import metrics

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.plots._scores import confusion_figure
from welly_ml.plots._style import SERIES, Spec, figure, literal, marked_title

_CLEAN, _SHALY = 0.95, 0.3  # Estuariwinarno's least pay fractions for the two kinds of sand
_GUIDE = {"type": "scatter", "mode": "lines", "line": {"color": "#888888", "dash": "dash"}}


def image_scores_figure(
    windows: Mapping[str, Any], details: pd.DataFrame, kind: str | None
) -> go.Figure:
    """`windows` has each one's group and true value, and answers by method or by class."""
    figures = {"crossplot": _crossplot, "errors": _errors}
    if windows["task"] == "facies":
        figures = {"roc": _roc, "confusion": lambda windows: confusion_figure(details)}
    kind = kind or next(iter(figures))
    if kind not in figures:
        raise WellyMLError(
            f"There is no plot {kind!r} for {windows['task']}. {choices(kind, figures)}"
        )
    made = figures[kind](windows)
    return made.update_layout(title_text=marked_title(made.layout.title.text, windows["simulated"]))


def _quantity(windows: Mapping[str, Any]) -> str:
    return literal(windows["quantity"] or "pay fraction")


def _crossplot(windows: Mapping[str, Any]) -> go.Figure:
    true, predicted = np.array(windows["true"]), np.array(windows["answers"]["model"])
    groups, ends = (
        np.array(windows["group"]),
        [np.min([true, predicted]), np.max([true, predicted])],
    )
    traces: list[Spec] = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": literal(group),
            "x": true[groups == group],
            "y": predicted[groups == group],
            "marker": {"size": 4, "color": colour, "opacity": 0.6},
        }
        for group, colour in zip(np.unique(groups), itertools.cycle(SERIES))
    ]
    square = {"constrain": "domain"}
    return figure(
        [*traces, _GUIDE | {"x": ends, "y": ends, "name": "No error"}],
        "Held-out windows",
        xaxis=square | {"title": {"text": f"True {_quantity(windows)}"}},
        yaxis=square | {"title": {"text": f"Predicted {_quantity(windows)}"}, "scaleanchor": "x"},
        height=520,
    )


def _errors(windows: Mapping[str, Any]) -> go.Figure:
    true, groups = np.array(windows["true"]), np.array([literal(g) for g in windows["group"]])
    order = sorted(set(groups))
    if windows["task"] == "net pay":
        order = ["Clean sand", "Shaly sand", f"Under {_SHALY}"]
        groups = np.select([true > _CLEAN, true >= _SHALY], order[:2], order[2])
    traces: list[Spec] = [
        {
            "type": "box",
            "name": literal(method),
            "x": np.append(np.full(len(true), "All"), groups),
            "y": np.tile(np.array(answers) - true, 2),
            "boxmean": True,
            "line": {"width": 1.2},
            "marker": {"size": 2, "color": colour},
        }
        for (method, answers), colour in zip(windows["answers"].items(), itertools.cycle(SERIES))
    ]
    return figure(
        traces,
        "Errors of held-out windows. A dashed line is the mean",
        boxmode="group",
        xaxis={"type": "category", "categoryarray": ["All", *order]},
        yaxis={
            "title": {"text": f"Predicted less true {_quantity(windows)}"},
            "zeroline": True,
            "zerolinecolor": "#888888",
        },
        height=520,
    )


def _roc(windows: Mapping[str, Any]) -> go.Figure:
    true, traces = np.array(windows["true"]), []
    for index, (name, proba) in enumerate(windows["answers"].items()):
        if 0 < (true == index).mean() < 1:
            false_share, true_share, _ = metrics.roc_curve(true == index, proba)
            traces.append(
                {
                    "type": "scatter",
                    "mode": "lines",
                    "name": f"{literal(name)}: area {metrics.auc(false_share, true_share):.3f}",
                    "x": false_share,
                    "y": true_share,
                    "line": {"color": SERIES[index % len(SERIES)]},
                }
            )
    share = {"range": [-0.01, 1.01], "constrain": "domain"}
    return figure(
        [*traces, _GUIDE | {"x": [0, 1], "y": [0, 1], "name": "Guessing: area 0.5"}],
        "ROC curves of held-out windows",
        xaxis=share | {"title": {"text": "Share of other rock that is called the class"}},
        yaxis=share | {"title": {"text": "Share of the class that is found"}, "scaleanchor": "x"},
        height=520,
    )
