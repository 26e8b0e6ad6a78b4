"""What an image model responds to: its activation maps, or its encoded logs."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from welly_ml.plots._image_colours import AZIMUTH_TICKS, HEAT
from welly_ml.plots._style import BLUE, Spec, figure, literal

_FILTERS, _MOST_CODES, _MOST_ROWS = 8, 10, 3000
_UNMARKED = {"showticklabels": False, "showgrid": False}


def maps_figure(
    title: str, depth: np.ndarray, unit: str, by_image: Mapping[str, Sequence[np.ndarray]]
) -> go.Figure:
    """Each image has its window, and then each layer's maps by filter, row and column."""
    rows = [
        (name, level, maps)
        for name, layers in by_image.items()
        for level, maps in enumerate(layers)
    ]
    traces: list[Spec] = []
    axes: Spec = {}
    for row, (name, level, maps) in enumerate(rows):
        band = [1 - (row + 0.82) / len(rows), 1 - row / len(rows)]
        varied = np.argsort(-maps.std(axis=(1, 2)), kind="stable")[:_FILTERS] if level else [0]
        for column, index in enumerate(varied):
            number = len(traces) + 1
            trace: Spec = {"type": "heatmap", "xaxis": f"x{number}", "yaxis": f"y{number}"}
            x_axis: Spec = {"anchor": f"y{number}"}
            y_axis: Spec = {"anchor": f"x{number}", "domain": band, "autorange": "reversed"}
            if level:
                trace |= {"z": maps[index], "colorscale": "Viridis", "showscale": False}
                trace |= {"zmin": float(maps.min()), "zmax": float(maps.max()) + 1e-9}
                trace["hovertemplate"] = f"Filter {index + 1}: %{{z:.3g}}<extra></extra>"
                x_axis |= _UNMARKED | {"domain": [column / _FILTERS, (column + 0.93) / _FILTERS]}
                y_axis |= _UNMARKED | {"title": {"text": "" if column else f"Layer {level}"}}
            else:
                trace |= _picture(maps, depth)
                x_axis |= {"domain": [0, 0.37], "tickvals": AZIMUTH_TICKS, "ticksuffix": "°"}
                y_axis |= {"title": {"text": f"{literal(name)} ({unit})"}, "tickformat": ".2f"}
            traces.append(trace)
            axes |= {f"xaxis{number}": x_axis, f"yaxis{number}": y_axis}
    return figure(traces, title, height=100 + 140 * len(rows), **axes)


def codes_figure(
    title: str, codes: pd.DataFrame, unit: str, pictures: Mapping[str, pd.DataFrame]
) -> go.Figure:
    """The most varied codes, beside the images as the model sees them. All are by depth."""
    varied = [name for name in codes if name in codes.std().nlargest(_MOST_CODES).index]
    tracks: list[tuple[str, float, Spec]] = []
    for name, picture in pictures.items():
        picture = picture.iloc[:: 1 + len(picture) // _MOST_ROWS]
        tracks.append((name, 3, {"type": "heatmap"} | _picture(picture.to_numpy(), picture.index)))
    for name in varied:
        line = {"type": "scatter", "mode": "lines", "line": {"color": BLUE, "width": 1}}
        tracks.append((name, 1, line | {"x": codes[name].to_numpy(), "y": codes.index.to_numpy()}))
    edges = np.cumsum([0, *(width for _, width, _ in tracks)])
    edges = edges / edges[-1]
    traces, axes = [], {}
    for number, (name, _, trace) in enumerate(tracks, start=1):
        traces.append(trace | {"xaxis": f"x{number}", "name": literal(name)})
        axes[f"xaxis{number}"] = {
            "domain": [edges[number - 1], edges[number] - 0.012],
            "side": "top",
            "title": {"text": literal(name).replace(" code", "<br>code"), "font": {"size": 11}},
            "tickfont": {"size": 9},
            **({"tickvals": AZIMUTH_TICKS} if name in pictures else {"nticks": 3}),
        }
    depth_axis = {"title": {"text": f"Depth ({unit})"}, "autorange": "reversed", "tickformat": "~f"}
    margin = {"l": 60, "r": 20, "t": 110, "b": 20}
    return figure(
        traces, title, yaxis=depth_axis, height=750, showlegend=False, margin=margin, **axes
    )


def _picture(values: np.ndarray, depth: np.ndarray | pd.Index) -> Spec:
    columns = values.shape[1]
    return {
        "z": values,
        "x": (np.arange(columns) + 0.5) * 360 / columns,
        "y": np.asarray(depth),
        "colorscale": HEAT,
        "showscale": False,
        "hovertemplate": "%{z:.3g} as scaled, at %{y:.2f} and %{x:.0f}°<extra></extra>",
    }
