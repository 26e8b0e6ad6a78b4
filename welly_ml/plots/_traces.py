"""A described track as Plotly traces, on the horizontal scale of its first curve."""

import textwrap

import numpy as np
from plotly.colors import hex_to_rgb

from welly_ml.core._grid import locate
from welly_ml.plots._description import Boxes, Curve, Track, fill_outlines, position, shown_curves
from welly_ml.plots._lithology import UNSUPPORTED_OPACITY
from welly_ml.plots._style import Spec, literal

HATCH = {"shape": "/", "size": 7, "solidity": 0.12, "fgcolor": "#555555", "fgopacity": 1}
_HOVER_WIDTH = 60  # characters
_MANY_PLUGS = 150


def curve_traces(track: Track, shift: float) -> list[Spec]:
    """Fills, then lines with the first on top, then plugs."""
    traces = []
    for fill in track["fills"]:
        outlines = fill_outlines(track, fill)
        x, y = (
            np.concatenate([[], *(np.append(outline[axis], np.nan) for outline in outlines)])
            for axis in (0, 1)
        )
        traces.append(_shape(_on_axis(track, x), y - shift, fill["colour"], fill["opacity"]))
    lines = [curve for curve in shown_curves(track) if not curve["points"]]
    plugs = [curve for curve in shown_curves(track) if curve["points"]]
    return traces + [_line(track, curve, shift) for curve in (*reversed(lines), *plugs)]


def box_traces(boxes: Boxes, shift: float) -> list[Spec]:
    """One shape for each style, however many boxes it has."""

    def outline(rows: np.ndarray, colour: str, opacity: float) -> Spec:
        # It runs down the left edge between the boxes, which draws fastest.
        tops, bases = boxes["top"][rows] - shift, boxes["base"][rows] - shift
        y = np.column_stack([tops, tops, bases, bases]).ravel()
        return _shape(np.tile([0.0, 1.0, 1.0, 0.0], len(tops)), y, colour, opacity)

    traces, supported = [], boxes["supported"]
    for index, style in enumerate(boxes["styles"]):
        for which, opacity in ((supported, 1.0), (~supported, UNSUPPORTED_OPACITY)):
            if (rows := which & (boxes["style"] == index)).any():
                name = literal(style["name"])
                traces.append(outline(rows, style["colour"], opacity) | {"name": name})
    if not supported.all():
        hatched = {"name": "Unsupported", "fillpattern": HATCH | {"fillmode": "overlay"}}
        traces.append(outline(~supported, "#ffffff", 0.0) | hatched)
    return traces


def hover_trace(title: str, boxes: Boxes, sampled: np.ndarray, shift: float) -> Spec:
    """Plotly's hover needs points: those of the logs, and one for each box that they miss."""
    tops, bases = boxes["top"], boxes["base"]
    missed = np.setdiff1d(np.arange(len(tops)), locate(tops, bases, sampled))
    depth = np.union1d(sampled, (tops + bases)[missed] / 2)
    box = locate(tops, bases, depth)
    wrapped = {
        text: "<br>".join(map(literal, textwrap.wrap(text, _HOVER_WIDTH)))
        for text in set(boxes["text"])
    }
    return {
        "type": "scatter",
        "mode": "none",
        "name": literal(title),
        "x0": 0.5,
        "dx": 0,
        "y": (depth[box >= 0] - shift).astype(np.float32),
        "text": np.array([wrapped[text] for text in boxes["text"]], dtype=object)[box[box >= 0]],
        "hovertemplate": "%{text}",
        "showlegend": False,
    }


def _line(track: Track, curve: Curve, shift: float) -> Spec:
    dash = ",".join(f"{length}px" for length in curve["dash"]) or "solid"
    return {
        "type": "scatter",
        "mode": "markers" if curve["points"] else "lines",
        "name": literal(curve["name"]),
        "x": _on_axis(track, position(curve)).astype(np.float32),
        "y": (curve["depth"] - shift).astype(np.float32),
        "customdata": curve["values"].astype(np.float32),
        "line": {"color": curve["colour"], "width": curve["width"], "dash": dash},
        "marker": {"size": 5 if len(curve["depth"]) < _MANY_PLUGS else 3, "color": curve["colour"]},
        "hovertemplate": "%{customdata:.4~g}",
        "showlegend": False,
    }


def _on_axis(track: Track, positions: np.ndarray) -> np.ndarray:
    first = track["curves"][0]
    left, right = first["left"], first["right"]
    return left * (right / left) ** positions if first["log"] else left + positions * (right - left)


def _shape(x: np.ndarray, y: np.ndarray, colour: str, opacity: float) -> Spec:
    red, green, blue = hex_to_rgb(colour)
    return {
        "type": "scatter",
        "mode": "none",
        "fill": "toself",
        "fillcolor": colour if opacity == 1 else f"rgba({red},{green},{blue},{opacity})",
        "x": x.astype(np.float32),
        "y": y.astype(np.float32),
        "hoverinfo": "skip",
        "showlegend": False,
    }
