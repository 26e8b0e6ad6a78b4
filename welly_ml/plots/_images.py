"""Images as tracks of the log plot."""

import numpy as np
import pandas as pd

from welly_ml.core._image import ImageLog
from welly_ml.core._units import convert_depth
from welly_ml.plots._description import Image, Line, Track
from welly_ml.plots._image_colours import AZIMUTH_TICKS, HEAT, ORIGINS, Colours, azimuth_labels
from welly_ml.plots._style import Spec, literal
from welly_ml.plots._tracks import new_track

_MOST_ROWS, _MOST_COLUMNS = 3000, 180
_OUTLINE = "#00c8ff"


def image_track(image: ImageLog, unit: str, breakouts: pd.DataFrame | None) -> Track:
    """A long image is averaged down to what a screen can show."""
    colours, core = Colours.of(image), image.kind == "core"
    step = max(image.step, float(np.ptp(image.depth)) / _MOST_ROWS)
    shown = colours.shown.resample(step, min(image.values.shape[1], _MOST_COLUMNS))
    picture = Image(
        depth=convert_depth(shown.depth, "m", unit),
        azimuth=shown.azimuths,
        values=shown.values,
        low=colours.low,
        high=colours.high,
        colours=list(HEAT),
        outlines=[] if breakouts is None or core else _outlines(breakouts, unit),
        lines=[],
        name=image.name,
        unit=colours.unit,
        exponent=colours.exponent,
        bar=colours.labels(),
        ticks=[] if core else azimuth_labels(image),
        label="core depth" if core else ORIGINS[image.orientation],
    )
    return new_track(
        f"image:{image.name}", "image", 0.7 if core else 1.4, image.name, image=picture
    )


def image_axis(image: Image) -> Spec:
    """What sets an image's horizontal axis apart from those of the other tracks."""
    return {
        "range": [0, 360],
        "tickvals": AZIMUTH_TICKS if image["ticks"] else [],
        # Those at the edges are nudged inward, clear of the next track's.
        "ticktext": _nudged(image["ticks"]),
        "ticks": "outside",
        "ticklen": 3,
        "tickangle": 0,
        "tickfont": {"size": 10},
        "showticklabels": True,
    }


def image_traces(image: Image, shift: float, domain: list[float]) -> list[Spec]:
    """`domain` is the track's share of the figure's width."""
    unit = literal(image["unit"]).replace("%", "&#37;")
    reading = "%{customdata:.4~g}" if image["exponent"] else "%{z:.4~g}"
    picture: Spec = {
        "type": "heatmap",
        "name": literal(image["name"]),
        "z": image["values"],
        "x": image["azimuth"],
        "y": image["depth"] - shift,
        "zmin": image["low"],
        "zmax": image["high"],
        "colorscale": image["colours"],
        "colorbar": _colour_bar(image, domain),
        "hovertemplate": f"{reading} {unit}" + (" at %{x:.0f}°" if image["ticks"] else ""),
        "hoverongaps": False,
    }
    if image["exponent"]:
        picture["customdata"] = 10 ** (image["exponent"] * image["values"])
    lines = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": line["azimuth"],
            "y": line["depth"] - shift,
            "line": {"color": line["colour"], "width": 2 if line["colour"] == _OUTLINE else 1},
            "hoverinfo": "skip",
            "showlegend": False,
        }
        for line in image_lines(image)
    ]
    return [picture, *lines]


def _colour_bar(image: Image, domain: list[float]) -> Spec:
    """Above the track's name. A narrow one has three labels, and the middle one gives the unit."""
    every = 1 if domain[1] - domain[0] > 0.3 else 2
    labels = image["bar"][::every]
    labels[len(labels) // 2] += f" {literal(image['unit'])}"
    return {
        "orientation": "h",
        "x": sum(domain) / 2,
        "len": 0.86 * (domain[1] - domain[0]),
        "y": 1.052,
        "yanchor": "bottom",
        "xpad": 0,
        "ypad": 0,
        "thickness": 8,
        "outlinewidth": 0.5,
        "tickvals": np.linspace(image["low"], image["high"], len(labels)).tolist(),
        "ticktext": labels,
        "tickangle": 0,
        "tickfont": {"size": 9},
        "ticklabeloverflow": "allow",
    }


def _nudged(labels: list[str]) -> list[str]:
    if not labels:
        return []
    first, *middle, last = labels
    return ["\u2007" * len(first) + first, *middle, last + "\u2007" * len(last)]


def image_lines(image: Image) -> list[Line]:
    """All that is drawn over an image, with the outlines as one broken line."""
    if not image["outlines"]:
        return image["lines"]
    left, right, top, base = np.array(image["outlines"]).T
    gap = np.full(len(left), np.nan)
    azimuth = np.column_stack([left, right, right, left, left, gap]).ravel()
    depth = np.column_stack([top, top, base, base, top, gap]).ravel()
    return [Line(azimuth=azimuth, depth=depth, colour=_OUTLINE), *image["lines"]]


def _outlines(breakouts: pd.DataFrame, unit: str) -> list[tuple[float, float, float, float]]:
    outlines = []
    for row in breakouts.itertuples():
        top, base = convert_depth(np.array([row.top, row.base]), getattr(row, "unit", "m"), unit)
        for middle in row.azimuth + np.array([-180, 0, 180, 360]):
            outlines.append((middle - row.width / 2, middle + row.width / 2, top, base))
    return outlines
