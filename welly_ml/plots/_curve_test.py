"""Figures and the report of a curve's blind test."""

import numpy as np
import plotly.graph_objects as go

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.curves._scores import CurveResult, Tested
from welly_ml.plots._log_view import Panel, log_view
from welly_ml.plots._report import Section, render_report
from welly_ml.plots._scores import BELOW, bars, rows_layout
from welly_ml.plots._style import BLUE, INK, SERIES, Spec, figure, literal

_MOST_WELLS = 12
_MOST_POINTS = 6000
_SYMBOLS = ("x-thin", "diamond", "circle", "square", "triangle-up")


def curve_figure(result: CurveResult, kind: str) -> go.Figure:
    figures = {"logs": _logs, "crossplot": _crossplot, "wells": _wells}
    if kind not in figures:
        raise WellyMLError(f"There is no plot {kind!r}. {choices(kind, figures)}")
    return figures[kind](result)


def curve_report(result: CurveResult) -> str:
    scores = result.scores
    headline = {
        "Mean R2": f"{scores.r2:.2f}",
        f"RMSE {scores.unit}": f"{scores.rmse:.3g}",
        "Within P10 to P90": f"{scores.coverage:.0%}",
    }
    tables = {"By well": scores.by_well, "R2 of the baselines": scores.baselines}
    sections = [
        Section(
            "Scores", [scores.protocol], halves=[_wells(result), _crossplot(result)], tables=tables
        ),
        Section("Logs", ["Black is measured; red is predicted, with P10 to P90."], [_logs(result)]),
    ]
    simulated = any(tested.well.logs.simulated for tested in result.tested.values())
    cautions = ["The wells are SIMULATED."] if simulated else []
    return render_report(f"Blind test of {scores.target}", headline, cautions, sections)


def _logs(result: CurveResult) -> go.Figure:
    shown = list(result.tested.items())[:_MOST_WELLS]
    unit = shown[0][1].well.logs.unit
    panels = [Panel(name, tested.as_well()) for name, tested in shown]
    target = shown[0][1].prediction.model.target
    scored = np.concatenate(
        [tested.well.logs.metres(tested.well.depth[tested.well.rows]) for _, tested in shown]
    )
    window = np.array([scored.min(), scored.max()]) / shown[0][1].well.logs.metres(np.array(1.0))
    return log_view(
        panels, unit, [[f"{target.name}_ML", target.column]], tuple(window), compact=True
    )


def _pairs(tested: Tested, most: int) -> np.ndarray:
    target = tested.prediction.model.target
    pairs = target.to_scored(np.array([tested.well.values, tested.prediction.curves()[0]]))
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    return pairs[:, :: 1 + pairs.shape[1] // most]


def _crossplot(result: CurveResult) -> go.Figure:
    most = max(100, _MOST_POINTS // len(result.tested))
    pairs = {name: _pairs(tested, most) for name, tested in result.tested.items()}
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": literal(name),
            "x": x,
            "y": y,
            "marker": {"size": 3, "opacity": 0.6, "color": SERIES[number % len(SERIES)]},
        }
        for number, (name, (x, y)) in enumerate(pairs.items())
    ]
    ends = np.percentile(np.hstack(list(pairs.values())), [0.05, 99.95])
    ends = (ends + np.ptp(ends) * np.array([-0.03, 0.03])).tolist()
    line = {"type": "scatter", "mode": "lines", "line": {"color": INK, "width": 1}}
    label = literal(f"{result.scores.target} {result.scores.unit}")
    return figure(
        [*traces, line | {"x": ends, "y": ends, "showlegend": False, "hoverinfo": "skip"}],
        "Predicted against measured",
        xaxis={"title": {"text": f"Measured {label}"}, "range": ends},
        yaxis={"title": {"text": "Predicted"}, "range": ends},
        legend={"itemsizing": "constant"},
        height=480,
    )


def _wells(result: CurveResult) -> go.Figure:
    scores = result.scores
    wells = [literal(name) for name in scores.by_well.index]
    traces = [bars(wells, scores.by_well["r2"], "Model", BLUE)]
    for symbol, (name, values) in zip(_SYMBOLS, scores.baselines.items(), strict=False):
        marker = {
            "symbol": symbol,
            "size": 8,
            "color": "white",
            "line": {"color": INK, "width": 1.5},
        }
        points: Spec = {"type": "scatter", "mode": "markers", "marker": marker, "name": name}
        traces.append({**points, "x": values.clip(lower=-1).to_numpy(), "y": wells})
    title = "Blind R2 by well; below -1 is drawn at -1"
    layout = rows_layout(len(wells) + 6)
    return figure(traces, title, xaxis={"range": [-1.05, 1]}, legend=BELOW, **layout)
