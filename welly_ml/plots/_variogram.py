"""The variogram that a log's resolution is read from."""

import numpy as np
import plotly.graph_objects as go

from welly_ml.core._logs import WellLogs
from welly_ml.plots._style import ALERT, BLUE, INK, figure, literal, marked_title
from welly_ml.resolution._log import Log
from welly_ml.resolution._variogram import variogram_of


def variogram_figure(well: WellLogs, curve: str) -> go.Figure:
    log = Log.of(well, curve)
    fit = variogram_of(log)
    top = 1.1 * float(np.max([fit.gamma, fit.fitted]))
    line = {"type": "scatter", "mode": "lines"}
    traces = [
        {**line, "x": fit.lags, "y": fit.fitted, "name": "Model", "line": {"color": BLUE}},
        {
            **line,
            "x": fit.lags,
            "y": fit.gamma,
            "name": "Measured",
            "mode": "markers",
            "marker": {"color": INK},
        },
        {
            **line,
            "x": [fit.span] * 2,
            "y": [0, top],
            "name": f"Span, about {fit.span:.2f} m",
            "line": {"color": ALERT, "dash": "dash"},
        },
    ]
    of = literal(f"log10 {log.name}" if log.decades else log.name)
    return figure(
        traces,
        marked_title(f"Variogram of {log.name} in {well.name}", well.simulated),
        xaxis={"title": {"text": "Lag (m)"}, "rangemode": "tozero"},
        yaxis={"title": {"text": f"Half the mean squared difference of {of}"}, "range": [0, top]},
        height=450,
    )
