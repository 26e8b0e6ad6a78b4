"""An image as a PNG file, with its depths, azimuths and colour bar around it."""

import io
import json
import math
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from PIL.PngImagePlugin import PngInfo
from plotly.colors import sample_colorscale, unlabel_rgb

from welly_ml.core._image import PICTURE_KEY, ImageLog
from welly_ml.core._units import convert_depth
from welly_ml.plots._image_colours import AZIMUTH_TICKS, HEAT, ORIGINS, Colours, azimuth_labels

_LEFT, _TOP, _RIGHT, _BOTTOM = 76, 116, 24, 14  # pixels of margin
_LEAST_SIZE = 360  # pixels, to which readings are repeated
_BETWEEN_DEPTHS = 70  # pixels, at least
# The palette: the image's colours, then greys for the lettering, then the colour of a gap.
_LEVELS, _GREYS, _GAP = 247, 8, 255


def png_bytes(image: ImageLog, well: str = "") -> bytes:
    """Each reading is a whole number of pixels, and gaps are transparent.

    The file records where the readings are and what they are, for `read_picture`.
    """
    colours, unit = Colours.of(image), image.export_unit
    shown = colours.shown.resample()
    shares = np.clip((shown.values - colours.low) / (colours.high - colours.low), 0, 1)
    levels = np.nan_to_num(np.rint(shares * (_LEVELS - 1)), nan=_GAP).astype(np.uint8)
    down, across = (math.ceil(_LEAST_SIZE / size) for size in levels.shape)
    levels = levels.repeat(down, axis=0).repeat(across, axis=1)
    height, width = levels.shape
    ends = convert_depth(shown.depth[[0, -1]] + np.array([-0.5, 0.5]) * shown.step, "m", unit)

    frame = Image.new("L", (_LEFT + width + _RIGHT, _TOP + height + _BOTTOM), 255)
    pen = ImageDraw.Draw(frame)
    pen.font = ImageFont.load_default(12)
    _draw_header(pen, image, colours, width, well)
    _draw_depths(pen, ends, height, unit)
    pixels = np.asarray(frame) // (256 // _GREYS) + np.uint8(_LEVELS)
    pixels[_TOP : _TOP + height, _LEFT : _LEFT + width] = levels
    pixels[46:58, _LEFT : _LEFT + width] = np.linspace(0, _LEVELS - 1, width)

    about = {
        "box": [_LEFT, _TOP, _LEFT + width, _TOP + height],
        "repeats": [down, across],
        "depths": ends.tolist(),
        "depth_unit": unit,
        "name": image.name,
        "kind": shown.kind,
        "orientation": image.orientation,
        "simulated": image.simulated,
    }
    return _encoded(pixels, about)


def _draw_header(
    pen: ImageDraw.ImageDraw, image: ImageLog, colours: Colours, width: int, well: str
) -> None:
    title = " ".join(filter(None, [well, image.name, "(simulated)" if image.simulated else ""]))
    pen.text((_LEFT, 8), " ".join(title.split()), 0)
    what = [(image.kind or "").replace("_", " "), " ".join(colours.unit.split())]
    pen.text((_LEFT, 27), ", ".join(filter(None, what)), 0)
    _draw_ticks(pen, colours.labels(), width, 58, 1)
    if image.kind != "core":
        pen.text((_LEFT + width / 2, 86), f"Azimuth, {ORIGINS[image.orientation]}", 0, anchor="mm")
        labels = [
            label if label.isdecimal() else f"{label} {degrees}"
            for label, degrees in zip(azimuth_labels(image), AZIMUTH_TICKS, strict=True)
        ]
        _draw_ticks(pen, labels, width, _TOP - 1, -1)


def _draw_ticks(pen: ImageDraw.ImageDraw, labels: list[str], width: int, y: int, way: int) -> None:
    """Evenly across the image: below `y`, or with a `way` of -1 above it."""
    for x, label in zip(np.linspace(_LEFT, _LEFT + width - 1, len(labels)), labels, strict=True):
        pen.line([(x, y), (x, y + 4 * way)], 0)
        pen.text((x, y + 12 * way), label, 0, anchor="mm")


def _draw_depths(pen: ImageDraw.ImageDraw, ends: np.ndarray, height: int, unit: str) -> None:
    top, base = ends
    least = (base - top) * _BETWEEN_DEPTHS / height
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    pen.text((6, 80), f"Depth ({unit})", 0)
    for depth in step * np.arange(math.ceil(top / step), math.floor(base / step) + 1):
        y = _TOP + (depth - top) / (base - top) * height
        pen.line([(_LEFT - 5, y), (_LEFT, y)], 0)
        pen.text((_LEFT - 8, y), f"{depth:.{decimals}f}", 0, anchor="rm")


def _encoded(pixels: np.ndarray, about: dict[str, Any]) -> bytes:
    picture = Image.fromarray(pixels)
    colours = sample_colorscale([list(stop) for stop in HEAT], np.linspace(0, 1, _LEVELS))
    palette = [round(part) for colour in colours for part in unlabel_rgb(colour)]
    palette += np.linspace(0, 255, _GREYS).astype(int).repeat(3).tolist()
    picture.putpalette([*palette, 255, 255, 255])
    text = PngInfo()
    text.add_text(PICTURE_KEY, json.dumps(about), zip=True)
    buffer = io.BytesIO()
    picture.save(buffer, "PNG", transparency=_GAP, pnginfo=text)
    return buffer.getvalue()
