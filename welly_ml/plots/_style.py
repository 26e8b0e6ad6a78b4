"""What all figures share."""

import html
from typing import Any

import plotly.graph_objects as go

INK = "#222222"
GRID = "#e3e3e3"
ALERT = "#cc3311"
BLUE = "#3a6ea5"
SERIES = ("#3a6ea5", "#e69f00", "#009e73", "#cc3311", "#7b3294", "#56b4e9", "#8c613c", "#555555")

Spec = dict[str, Any]


def literal(text: object) -> str:
    """Plotly reads tags in any label, so users' names must be escaped."""
    return html.escape(str(text), quote=False)


def marked_title(title: str, simulated: bool) -> str:
    return f"{title} (simulated)" if simulated else title


def figure(traces: list[Spec], title: str = "", **layout: Any) -> go.Figure:
    """Always on white, like a printed log, so that class colours look the same everywhere."""
    axis = {"gridcolor": GRID, "zeroline": False, "linecolor": "#888888", "automargin": True}
    template = {
        "layout": {
            "font": {"family": "Helvetica, Arial, sans-serif", "size": 12, "color": INK},
            "xaxis": axis,
            "yaxis": axis,
        }
    }
    base = {
        "template": template,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "title": {"text": literal(title), "x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 12}},
        "margin": {"l": 60, "r": 20, "t": 50, "b": 45},
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "namelength": -1},
        "modebar": {"bgcolor": "white", "color": "#999999", "activecolor": INK},
    }
    return go.Figure({"data": traces, "layout": base | layout})
