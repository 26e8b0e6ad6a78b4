"""The log plot as a Plotly figure: one depth axis, and the tracks of one or several wells."""

import textwrap
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from welly_ml.plots._description import LogPlot, Style, Track, shown_curves
from welly_ml.plots._images import image_axis, image_traces
from welly_ml.plots._lithology import style_label
from welly_ml.plots._panels import Logs, Panel, describe
from welly_ml.plots._style import GRID, INK, Spec, figure, literal, marked_title
from welly_ml.plots._traces import HATCH, box_traces, curve_traces, hover_trace

__all__ = ["Panel", "log_figure", "log_view"]

_BETWEEN_WELLS = 0.22
_HEADER_ROW = 26  # pixels for each curve

Window = tuple[float, float]


def log_view(
    panels: Sequence[Panel],
    unit: str,
    logs: Logs | None = None,
    window: Window | None = None,
    depth_title: str = "Depth",
    compact: bool = False,
) -> go.Figure:
    """`window` is the depths first shown."""
    plots = describe(panels, unit, logs, compact)
    return log_figure(plots, window, [panel.datum for panel in panels], depth_title)


def log_figure(
    plots: Sequence[LogPlot],
    window: Window | None = None,
    datums: Sequence[float] = (0.0,),
    depth_title: str = "Depth",
) -> go.Figure:
    """Each plot's datum is drawn at depth 0."""
    window = window or _first_view(plots, datums)
    every = [track for plot in plots for track in plot["tracks"]]
    total = sum(track["width"] for track in every) + _BETWEEN_WELLS * (len(plots) - 1)
    header = max(2, *(len(shown_curves(track)) for track in every)) * _HEADER_ROW
    traces: list[Spec] = []
    axes: Spec = {}
    notes: list[Spec] = []
    left = 0.0
    for plot, datum in zip(plots, datums, strict=True):
        start = left
        for track in plot["tracks"]:
            domain = [left / total, min(1.0, (left + track["width"] - 0.05) / total)]
            number = len(axes) + 1
            axes[f"xaxis{number}"] = _axis(track, domain)
            traces += [t | {"xaxis": f"x{number}"} for t in _traces(track, plot, datum, domain)]
            notes += _header(track, domain, narrow=len(plots) > 3)
            notes += _zone_labels(track, domain, window, datum)
            left += track["width"]
        if len(plots) > 1:
            name = f"<b>{literal(plot['well'])}</b>"
            notes.append(_above((start + left) / 2 / total, header + 4, name, size=13))
        left += _BETWEEN_WELLS

    legend = {style_label(style): style for plot in plots for style in plot["legend"]}
    traces += [_legend_entry(style) for style in legend.values()]
    simulated = any(plot["simulated"] for plot in plots)
    title = marked_title(plots[0]["well"] if len(plots) == 1 else "", simulated)
    depth_axis = {
        "title": {"text": literal(f"{depth_title} ({plots[0]['unit']})")},
        "range": [window[1], window[0]],
        "tickformat": "~f",
        "hoverformat": ".2f",
        "ticks": "outside",
        "anchor": "x",
        "showline": True,
        "spikecolor": "#555555",
        "spikethickness": 1,
    }
    return figure(
        traces,
        title.strip(),
        **axes,
        yaxis=depth_axis,
        annotations=notes,
        height=850,
        margin={"l": 65, "r": 15, "t": header + 48, "b": 45},
        legend={
            "orientation": "h",
            "y": -0.035,
            "yanchor": "top",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        showlegend=bool(legend),
        hovermode="y unified",
        hoversubplots="axis",
    )


def _first_view(plots: Sequence[LogPlot], datums: Sequence[float]) -> Window:
    """That of the wells which have a reference beside their facies, if any has; else of all."""
    windows = np.array([plot["window"] for plot in plots]) - np.array(datums)[:, None]
    compared = [sum(track["kind"] == "beds" for track in plot["tracks"]) > 1 for plot in plots]
    chosen = windows[compared] if any(compared) else windows
    return float(np.nanmin(chosen)), float(np.nanmax(chosen))


def _traces(track: Track, plot: LogPlot, datum: float, domain: list[float]) -> list[Spec]:
    if track["image"]:
        return image_traces(track["image"], datum, domain)
    if not track["boxes"]:
        return curve_traces(track, datum)
    traces = box_traces(track["boxes"], datum)
    if track["kind"] == "beds":
        grids = (c["depth"] for other in plot["tracks"] for c in other["curves"] if not c["points"])
        traces.append(hover_trace(track["title"], track["boxes"], next(grids, np.empty(0)), datum))
    # An axis is drawn only if a trace is on it.
    return traces or [{"type": "scatter", "x": [], "y": [], "showlegend": False}]


def _axis(track: Track, domain: list[float]) -> Spec:
    curves = shown_curves(track)
    log = bool(curves) and curves[0]["log"]
    ends = np.array([curves[0]["left"], curves[0]["right"]] if curves else [0.0, 1.0])
    ticks = 10.0 ** np.arange(-3, 6) if log else np.linspace(ends[0], ends[1], 6)
    axis = {
        "domain": domain,
        "anchor": "y",
        "type": "log" if log else "linear",
        "range": (np.log10(ends) if log else ends).tolist(),
        "tickvals": ticks.tolist(),
        "showticklabels": False,
        "showgrid": bool(curves),
        "gridcolor": GRID,
        "fixedrange": True,
        "showline": True,
        "mirror": True,
    }
    return axis | (image_axis(track["image"]) if track["image"] else {})


def _above(
    x: float, up: float, text: str, anchor: str = "center", size: int = 11, colour: str = INK
) -> Spec:
    place = {"x": x, "y": 1, "xref": "paper", "yref": "paper", "yshift": up, "showarrow": False}
    return place | {
        "text": text,
        "xanchor": anchor,
        "yanchor": "bottom",
        "font": {"size": size, "color": colour},
    }


def _header(track: Track, domain: list[float], narrow: bool) -> list[Spec]:
    middle, curves = sum(domain) / 2, shown_curves(track)
    if not curves:
        lines = textwrap.wrap(track["title"], round(14 * track["width"]), break_long_words=False)
        lines += [track["image"]["label"]] if track["image"] else []
        title = _above(middle, 2, "<br>".join(map(literal, lines)), size=10)
        if track["kind"] == "flags":
            return [title | {"textangle": -90}]
        return [title | {"textangle": -60} if narrow else title]
    notes = []
    for row, curve in enumerate(reversed(curves)):
        up, colour = 2 + row * _HEADER_ROW, curve["colour"]
        notes += [
            _above(middle, up + 10, f"<b>{literal(curve['name'])}</b>", "center", 11, colour),
            _above(domain[0], up, f"{curve['left']:g}", "left", 9, colour),
            _above(middle, up, "" if narrow else literal(curve["unit"]), "center", 8, colour),
            _above(domain[1], up, f"{curve['right']:g}", "right", 9, colour),
        ]
    return notes


def _zone_labels(track: Track, domain: list[float], window: Window, datum: float) -> list[Spec]:
    """Each name at its top. One that the next would cover in the first view shows on hover only."""
    if track["kind"] != "zones" or not track["boxes"]:
        return []
    notes, tops = [], (track["boxes"]["top"] - datum).tolist()
    for top, following, name in zip(tops, [*tops[1:], np.inf], track["boxes"]["text"], strict=True):
        depth = window[0] if top < window[0] < following else top
        crowded = following - depth < 0.018 * (window[1] - window[0])
        short = name if len(name) <= 12 else name[:11] + "…"
        notes.append(
            _above(domain[0], 0, "·" if crowded else literal(short), "left", 10)
            | {
                "y": depth,
                "yref": "y",
                "yanchor": "middle" if crowded else "top",
                "hovertext": literal(name),
            }
        )
    return notes


def _legend_entry(style: Style) -> Spec:
    return {
        "type": "scatter",
        "mode": "none",
        "name": literal(style_label(style)),
        "x": [None],
        "y": [None],
        "fill": "toself",
        "fillcolor": style["colour"],
        "fillpattern": HATCH if style["pattern"] == "unsupported" else {},
        "hoverinfo": "skip",
    }
