"""Images as tracks of the log plot, and as PNG files."""

import io

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale, unlabel_rgb

from welly_ml.core._image import ImageLog, in_logarithms, some_readings
from welly_ml.core._units import convert_depth
from welly_ml.plots._style import Spec
from welly_ml.plots._tracks import Scale, Track

_MOST_ROWS, _MOST_COLUMNS = 3000, 180
_HEAT = [[0, "#1a0800"], [0.35, "#8c3b06"], [0.7, "#f0a93a"], [1, "#fffbe0"]]
_OUTLINE = "#00c8ff"
_ORIGINS = {"north": "from N", "high_side": "from top", "tool": "tool frame", "unknown": "deg"}


def image_track(image: ImageLog, unit: str, datum: float, breakouts: pd.DataFrame | None) -> Track:
    """A long image is averaged down to what a screen can show."""
    step = max(image.step, float(np.ptp(image.depth)) / _MOST_ROWS)
    shown = in_logarithms(image).resample(step, min(image.values.shape[1], _MOST_COLUMNS))
    low, high = _limits(shown)
    picture: Spec = {
        "type": "heatmap",
        "z": shown.values,
        "x": shown.azimuths,
        "y": convert_depth(shown.depth, "m", unit) - datum,
        "zmin": low,
        "zmax": high,
        "colorscale": _HEAT,
        "showscale": False,
        "hoverinfo": "skip",
    }
    traces = [picture, *([] if breakouts is None else [_outlines(breakouts, unit, datum)])]
    if image.kind == "core":
        return Track([picture | {"x": shown.azimuths / 360}], 0.7, f"{image.name}\ncore depth")
    origin = _ORIGINS[image.orientation].replace(" ", "\u00a0")
    return Track(traces, 1.4, curves=[(f"{image.name} {origin}", Scale(0, 360))])


def png_bytes(image: ImageLog) -> bytes:
    """A pixel for each reading, in the colours of the plot. Gaps are transparent."""
    from PIL import Image

    shown = in_logarithms(image).resample()
    low, high = _limits(shown)
    levels = np.nan_to_num(np.clip((shown.values - low) / (high - low), 0, 1) * 254, nan=255)
    picture = Image.fromarray(levels.astype(np.uint8))
    colours = sample_colorscale(_HEAT, np.linspace(0, 1, 255))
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


def _outlines(breakouts: pd.DataFrame, unit: str, datum: float) -> Spec:
    x: list[float] = []
    y: list[float] = []
    for row in breakouts.itertuples():
        top, base = (
            convert_depth(np.array([row.top, row.base]), getattr(row, "unit", "m"), unit) - datum
        )
        for middle in row.azimuth + np.array([-180, 0, 180, 360]):
            left, right = middle - row.width / 2, middle + row.width / 2
            x += [left, right, right, left, left, np.nan]
            y += [top, top, base, base, top, np.nan]
    line = {"color": _OUTLINE, "width": 2}
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": y,
        "line": line,
        "hoverinfo": "skip",
        "showlegend": False,
    }
