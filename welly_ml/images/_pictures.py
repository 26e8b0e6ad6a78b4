"""Pictures as images: of the wall, and of core in ultraviolet light."""

import io
import itertools
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike, read_file
from welly_ml.core._image import ImageLog
from welly_ml.core._units import metres_per

Crop = tuple[int, int, int, int]
_CORE_STEP, _CORE_COLUMNS = 0.001, 110
_BLANK_TOLERANCE = 6
# Blue this bright, with under this share of green, is the lamp. Checked on real empty trays.
_LAMP, _LAMP_GREEN = 140, 0.35


def read_picture(
    path: PathLike,
    top: float,
    base: float,
    *,
    depth_unit: str = "m",
    crop: Crop | None = None,
    blank: str | None = None,
    kind: str | None = None,
    name: str | None = None,
) -> ImageLog:
    """The brightness of a PNG, JPEG or TIFF that spans a full turn, from 0 to 255.

    Parameters
    ----------
    top, base
        The depths of the upper and lower edge, after `crop`.
    crop
        The pixels (left, upper, right, lower) to keep.
    blank
        The colour of gaps, such as ``"white"``. Transparent pixels are gaps too.
    """
    from PIL import ImageColor

    pixels = _pixels(path, crop)
    values = pixels[..., :3] @ np.array([0.299, 0.587, 0.114], np.float32)
    gaps = pixels[..., 3] == 0
    if blank is not None:
        try:
            colour = ImageColor.getrgb(blank)[:3]
        except ValueError:
            raise WellyMLError(f"{blank!r} is not a colour such as 'white' or '#000000'.") from None
        difference = np.abs(pixels[..., :3] - np.array(colour, np.float32))
        gaps |= (difference <= _BLANK_TOLERANCE).all(axis=2)
    values[gaps] = np.nan
    depth = _row_depths(top, base, depth_unit, len(values))
    return ImageLog(values, depth, name=name or Path(path).stem, unit="0-255", kind=kind)


def stacked_core(
    photos: Sequence[tuple[PathLike, float, float]], depth_unit: str, crop: Crop | None
) -> ImageLog:
    pieces = []
    for path, top, base in photos:
        pixels = _pixels(path, crop)
        pixels = pixels.transpose(1, 0, 2) if pixels.shape[1] > pixels.shape[0] else pixels
        red, green, blue, opaque = np.moveaxis(pixels, 2, 0)
        glow = np.maximum(green, red - blue)
        glow[(opaque == 0) | ((blue > _LAMP) & (green < _LAMP_GREEN * blue))] = np.nan
        glow[np.isnan(glow).mean(axis=1) > 0.5] = np.nan
        piece = ImageLog(glow, _row_depths(top, base, depth_unit, len(glow)))
        pieces.append(piece.resample(_CORE_STEP, _CORE_COLUMNS))
    if not pieces:
        raise WellyMLError("Give the photographs as [(path, top, base), ...].")
    pieces.sort(key=lambda piece: piece.depth[0])
    for upper, lower in itertools.pairwise(pieces):
        if lower.depth[0] < upper.depth[-1] - 0.01:
            raise WellyMLError(f"Two photographs overlap, from {lower.depth[0]:.2f} m.")
    values = np.concatenate([piece.values for piece in pieces])
    depth = np.concatenate([piece.depth for piece in pieces])
    return ImageLog(values, depth, name="UV", unit="0-255", kind="core")


def _row_depths(top: float, base: float, unit: str, rows: int) -> np.ndarray:
    if not (factor := metres_per(unit)):
        raise WellyMLError(f"{unit!r} is not a depth unit. Use 'm' or 'ft'.")
    if not top < base:
        raise WellyMLError(f"A picture's top, {top:g}, must be above its base, {base:g}.")
    return factor * (top + (np.arange(rows) + 0.5) * (base - top) / rows)


def _pixels(path: PathLike, crop: Crop | None) -> np.ndarray:
    """Red, green, blue and opacity, from 0 to 255."""
    from PIL import Image, ImageOps

    content = io.BytesIO(read_file(path))
    try:
        with Image.open(content, formats=["PNG", "JPEG", "TIFF", "BMP"]) as opened:
            picture = ImageOps.exif_transpose(opened)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        reason = "it is no PNG, JPEG, TIFF or BMP" if "identify" in str(error) else error
        raise WellyMLError(f"{path} cannot be read as a picture: {reason}.") from None
    if crop is not None:
        left, upper, right, lower = crop
        if not (0 <= left < right <= picture.width and 0 <= upper < lower <= picture.height):
            raise WellyMLError(
                f"{path} is {picture.width} by {picture.height}, so {crop} is not in it."
            )
        picture = picture.crop(crop)
    if picture.mode.startswith(("I", "F")):  # Pillow would clip these at 255
        grey = np.asarray(picture, np.float32)
        grey = grey * (255 / (65535 if "16" in picture.mode else np.nanmax(grey) or 1))
        return np.dstack([grey, grey, grey, np.full_like(grey, 255)])
    return np.asarray(picture.convert("RGBA"), np.float32)
