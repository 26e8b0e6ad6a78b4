"""Dips as sinusoids on an image, and as tadpoles beside it."""

import itertools
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from welly_ml.core._units import convert_depth
from welly_ml.plots._description import Line, LogPlot
from welly_ml.plots._log_view import log_figure
from welly_ml.plots._style import INK, Spec, literal
from welly_ml.plots._tracks import new_track

# They stand out from the browns of an image.
_COLOURS = ("#0090ff", "#00b050", "#e000c0", "#00c8c8", "#7b3294", "#e00000", "#777777")
_AROUND = np.linspace(0, 360, 49)
_TALLEST = 50.0  # metres; a plane that runs along the hole has no sinusoid
_TAIL = 18  # pixels


def sinusoid_depths(dips: pd.DataFrame, azimuths: np.ndarray) -> np.ndarray:
    """The depth in metres of each dip's trace, by dip and azimuth on the image."""
    depth, height, deepest = dips[["depth", "height", "apparent_azimuth"]].to_numpy().T[..., None]
    return depth + height / 2 * np.cos(np.radians(azimuths - deepest))


def figure_with_dips(plot: LogPlot, by_image: Mapping[str, pd.DataFrame]) -> go.Figure:
    """The log plot, with each image's sinusoids on it and a last track of tadpoles."""
    for track in plot["tracks"]:
        if image := track["image"]:
            image["lines"] += _sinusoids(by_image[image["name"]], plot["unit"])
    dips = max(by_image.values(), key=lambda table: table["dip"].count())
    is_true = dips["dip"].notna().any()
    title = "True dip; north is up" if is_true else "Apparent dip; the image's 0° is up"
    plot["tracks"].append(new_track("dips", "curves", 1.0, title))
    number = len(plot["tracks"])
    figure = log_figure([plot])
    angles = ["dip", "azimuth"] if is_true else ["apparent_dip", "apparent_azimuth"]
    figure.add_traces([t | {"xaxis": f"x{number}"} for t in _tadpoles(dips, angles, plot["unit"])])
    figure.layout[f"xaxis{number}"].update(
        range=[-6, 96],
        tickvals=list(range(0, 91, 15)),
        ticksuffix="°",
        tickfont_size=10,
        showticklabels=True,
        showgrid=True,
    )
    return figure.update_layout(showlegend=figure.layout.showlegend or dips["type"].nunique() > 1)


def _sinusoids(dips: pd.DataFrame, unit: str) -> Iterator[Line]:
    """One broken line for each type of dip."""
    azimuths = np.append(_AROUND, np.nan)
    for _, colour, of_type in _by_type(dips):
        if len(drawn := of_type[of_type["height"] < _TALLEST]):
            depth = convert_depth(sinusoid_depths(drawn, azimuths).ravel(), "m", unit)
            yield Line(azimuth=np.tile(azimuths, len(drawn)), depth=depth, colour=colour)


def _tadpoles(dips: pd.DataFrame, angles: list[str], unit: str) -> Iterator[Spec]:
    """The head is at the dip, and the tail points down the dip."""
    for name, colour, of_type in _by_type(dips):
        dip, azimuth = of_type[angles].to_numpy().T
        depth = convert_depth(of_type["depth"].to_numpy(), "m", unit)
        place = {"type": "scatter", "mode": "markers", "x": dip, "y": depth}
        # Plotly stands the marker off below its point, and then turns it clockwise.
        tail: Spec = {"symbol": "line-ns", "size": _TAIL / 1.4, "standoff": _TAIL / 2}
        tail |= {
            "angle": np.nan_to_num(azimuth) % 360 - 180,
            "line": {"color": colour, "width": 1.5},
        }
        yield place | {"marker": tail, "hoverinfo": "skip", "showlegend": False}
        yield place | {
            "name": literal(name or "Dip"),
            "marker": {"size": 7, "color": colour, "line": {"color": INK, "width": 0.5}},
            "customdata": azimuth,
            "hovertemplate": "%{x:.0f}° towards %{customdata:.0f}°",
            "showlegend": dips["type"].nunique() > 1,
        }


def _by_type(dips: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    for (name, of_type), colour in zip(dips.groupby("type"), itertools.cycle(_COLOURS)):
        yield str(name), colour, of_type
