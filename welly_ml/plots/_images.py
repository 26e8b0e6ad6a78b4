"""Images as tracks of the log plot, and as PNG files."""

import io

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale, unlabel_rgb

from welly_ml.core._image import ImageLog, in_logarithms, some_readings
from welly_ml.core._units import convert_depth
from welly_ml.plots._description import Image, Line, Track
from welly_ml.plots._style import Spec
from welly_ml.plots._tracks import new_track

_MOST_ROWS, _MOST_COLUMNS = 3000, 180
_HEAT = [(0.0, "#1a0800"), (0.35, "#8c3b06"), (0.7, "#f0a93a"), (1.0, "#fffbe0")]
_OUTLINE = "#00c8ff"
_ORIGINS = {"north": "from N", "high_side": "from top", "tool": "tool frame", "unknown": "deg"}


def image_track(
    image: ImageLog, unit: str, breakouts: pd.DataFrame | None, dips: pd.DataFrame | None
) -> Track:
    """A long image is averaged down to what a screen can show."""
    step = max(image.step, float(np.ptp(image.depth)) / _MOST_ROWS)
    shown = in_logarithms(image).resample(step, min(image.values.shape[1], _MOST_COLUMNS))
    low, high = _limits(shown)
    core = image.kind == "core"
    picture = Image(
        depth=convert_depth(shown.depth, "m", unit),
        azimuth=shown.azimuths,
        values=shown.values,
        low=low,
        high=high,
        colours=list(_HEAT),
        outlines=[] if breakouts is None or core else _outlines(breakouts, unit),
        lines=[],
        label="core depth" if core else f"0 to 360 {_ORIGINS[image.orientation]}",
    )
    return new_track(
        f"image:{image.name}", "image", 0.7 if core else 1.4, image.name, image=picture
    )


def image_axis(image: Image) -> Spec:
    """What sets an image's horizontal axis apart from those of the other tracks."""
    return {"range": [0, 360]}


def image_traces(image: Image, shift: float, domain: list[float]) -> list[Spec]:
    """`domain` is the track's share of the figure's width."""
    picture = {
        "type": "heatmap",
        "z": image["values"],
        "x": image["azimuth"],
        "y": image["depth"] - shift,
        "zmin": image["low"],
        "zmax": image["high"],
        "colorscale": image["colours"],
        "showscale": False,
        "hoverinfo": "skip",
    }
    lines = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": line["azimuth"],
            "y": line["depth"] - shift,
            "line": {"color": line["colour"], "width": 2},
            "hoverinfo": "skip",
            "showlegend": False,
        }
        for line in image_lines(image)
    ]
    return [picture, *lines]


def image_lines(image: Image) -> list[Line]:
    """All that is drawn over an image, with the outlines as one broken line."""
    if not image["outlines"]:
        return image["lines"]
    left, right, top, base = np.array(image["outlines"]).T
    gap = np.full(len(left), np.nan)
    azimuth = np.column_stack([left, right, right, left, left, gap]).ravel()
    depth = np.column_stack([top, top, base, base, top, gap]).ravel()
    return [Line(azimuth=azimuth, depth=depth, colour=_OUTLINE), *image["lines"]]


def png_bytes(image: ImageLog) -> bytes:
    """A pixel for each reading, in the colours of the plot. Gaps are transparent."""
    import PIL.Image

    shown = in_logarithms(image).resample()
    low, high = _limits(shown)
    levels = np.nan_to_num(np.clip((shown.values - low) / (high - low), 0, 1) * 254, nan=255)
    picture = PIL.Image.fromarray(levels.astype(np.uint8))
    colours = sample_colorscale([list(stop) for stop in _HEAT], np.linspace(0, 1, 255))
    picture.putpalette(
        [round(part) for colour in colours for part in unlabel_rgb(colour)] + [255] * 3
    )
    buffer = io.BytesIO()
    picture.save(buffer, "PNG", transparency=255)
    return buffer.getvalue()


def _limits(image: ImageLog) -> tuple[float, float]:
    readings = some_readings(image)
    low, high = np.percentile(readings, [1, 99]) if len(readings) else (0, 1)
    return float(low), float(high if high > low else low + 1)


def _outlines(breakouts: pd.DataFrame, unit: str) -> list[tuple[float, float, float, float]]:
    outlines = []
    for row in breakouts.itertuples():
        top, base = convert_depth(np.array([row.top, row.base]), getattr(row, "unit", "m"), unit)
        for middle in row.azimuth + np.array([-180, 0, 180, 360]):
            outlines.append((middle - row.width / 2, middle + row.width / 2, top, base))
    return outlines
