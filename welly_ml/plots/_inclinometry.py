"""The crossplots that check an imaging tool's accelerometers and magnetometers."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from welly_ml.core._logs import WellLogs
from welly_ml.core._units import convert_depth
from welly_ml.plots._style import ALERT, BLUE, INK, Spec, figure, literal, marked_title

_MOST_POINTS = 3000
_SENSORS = (("FCAX", "FCAY", "bad_gravity"), ("FX", "FY", "bad_field"))


def inclinometry_figure(well: WellLogs, readings: pd.DataFrame, checks: pd.DataFrame) -> go.Figure:
    """Both tables are by depth in metres."""
    traces: list[Spec] = []
    axes: Spec = {}
    for number, (across, up, flag) in enumerate(_SENSORS, start=1):
        for bad, name, colour in (False, "Sound", BLUE), (True, "Flagged", ALERT):
            points = readings[checks[flag] == bad]
            points = points.iloc[:: 1 + len(points) // _MOST_POINTS]
            traces.append(
                {
                    "type": "scatter",
                    "mode": "markers",
                    "name": f"{name} {flag.removeprefix('bad_')}",
                    "x": points[across].to_numpy(),
                    "y": points[up].to_numpy(),
                    "customdata": convert_depth(points.index.to_numpy(), "m", well.unit),
                    "hovertemplate": f"%{{x:.4g}}, %{{y:.4g}} at %{{customdata:.2f}} {well.unit}",
                    "marker": {"size": 4, "color": colour, "opacity": 0.6},
                    "xaxis": f"x{number}",
                    "yaxis": f"y{number}",
                }
            )
        reach = max(1.0, 1.4 * readings[[across, up]].abs().max().max())
        origin = {"zeroline": True, "zerolinecolor": "#888888", "range": [-reach, reach]}
        sensor = "Accelerometer" if number == 1 else "Magnetometer"
        axes[f"xaxis{number}"] = origin | {
            "domain": [0.55 * (number - 1), 0.55 * number - 0.1],
            "anchor": f"y{number}",
            "title": {"text": f"{sensor} {across}"},
        }
        axes[f"yaxis{number}"] = origin | {
            "anchor": f"x{number}",
            "scaleanchor": f"x{number}",
            "title": {"text": literal(up)},
        }
    circle = checks.attrs["circle"]
    around = circle["radius"] * np.exp(1j * np.linspace(0, 2 * np.pi, 121))
    traces.append(
        {
            "type": "scatter",
            "mode": "lines",
            "name": f"Circle about ({circle['x']:.3g}, {circle['y']:.3g})",
            "x": circle["x"] + around.real,
            "y": circle["y"] + around.imag,
            "line": {"color": INK, "width": 1, "dash": "dash"},
            "hoverinfo": "skip",
            "xaxis": "x2",
            "yaxis": "y2",
        }
    )
    title = marked_title(f"Inclinometry of {well.name}", well.simulated)
    return figure(traces, title, height=480, legend={"orientation": "h", "y": -0.15}, **axes)
