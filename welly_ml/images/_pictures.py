"""Pictures as images: of the wall, and of core in ultraviolet light."""

import io
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import msgspec
import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike, read_file
from welly_ml.core._image import PICTURE_KEY, ImageLog
from welly_ml.core._units import metres_per, to_well_unit

Crop = tuple[int, int, int, int]
_Count = Annotated[int, msgspec.Meta(ge=1)]
_CORE_STEP, _CORE_COLUMNS = 0.001, 110
_BLANK_TOLERANCE = 6
# Blue this bright, with under this share of green, is the lamp. Checked on real empty trays.
_LAMP, _LAMP_GREEN = 140, 0.35


class _Exported(msgspec.Struct):
    """What a PNG that `export` wrote says of itself."""

    box: Crop
    repeats: tuple[_Count, _Count]
    depths: tuple[float, float]
    depth_unit: str
    name: str
    kind: str | None
    orientation: str
    simulated: bool


def read_picture(
    path: PathLike,
    top: float | None = None,
    base: float | None = None,
    *,
    depth_unit: str = "m",
    crop: Crop | None = None,
    blank: str | None = None,
    kind: str | None = None,
    name: str | None = None,
    orientation: str | None = None,
) -> ImageLog:
    """Read a picture that spans a full turn of the hole as an image of its brightness.

    Parameters
    ----------
    path
        A PNG, JPEG, TIFF or BMP file. One that `export` wrote needs no other argument: its
        margins are cut off, and it gives its own depths, name, kind and orientation.
    top, base
        The depths of the upper and lower edge, after `crop`.
    depth_unit
        That of `top` and `base`: ``"m"`` or ``"ft"``.
    crop
        The pixels (left, upper, right, lower) to keep.
    blank
        The colour of gaps, such as ``"white"``. Transparent pixels are gaps too.
    kind, name, orientation
        As for `ImageLog`. The name is by default the file's.

    Returns
    -------
    ImageLog
        An image with values from 0 to 255.
    """
    exported = _exported(path)
    pixels = _pixels(path, crop or (exported.box if exported else None))
    simulated = False
    if exported:
        kind, name, simulated = kind or exported.kind, name or exported.name, exported.simulated
    if exported and crop is None:
        pixels = pixels[:: exported.repeats[0], :: exported.repeats[1]]
        orientation = orientation or exported.orientation
        if top is None and base is None:
            (top, base), depth_unit = exported.depths, exported.depth_unit
    if top is None or base is None:
        raise WellyMLError(f"Give the depths of the top and base of {path}.")
    values = pixels[..., :3] @ np.array([0.299, 0.587, 0.114], np.float32)
    values[_gaps(pixels, blank)] = np.nan
    return ImageLog(
        values,
        _row_depths(top, base, depth_unit, len(values)),
        name=name or Path(path).stem,
        unit="0-255",
        kind=kind,
        orientation=orientation or "unknown",
        simulated=simulated,
        export_unit=export_unit(depth_unit),
    )


def export_unit(depth_unit: str) -> str:
    return to_well_unit(np.zeros(1), depth_unit)[1]


def _gaps(pixels: np.ndarray, blank: str | None) -> np.ndarray:
    from PIL import ImageColor

    gaps = pixels[..., 3] == 0
    if blank is None:
        return gaps
    try:
        colour = ImageColor.getrgb(blank)[:3]
    except ValueError:
        raise WellyMLError(f"{blank!r} is not a colour such as 'white' or '#000000'.") from None
    difference = np.abs(pixels[..., :3] - np.array(colour, np.float32))
    return gaps | (difference <= _BLANK_TOLERANCE).all(axis=2)


def _exported(path: PathLike) -> _Exported | None:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(read_file(path)), formats=["PNG"]) as picture:
            return msgspec.json.decode(picture.info[PICTURE_KEY], type=_Exported)
    except (OSError, ValueError, KeyError, msgspec.MsgspecError, Image.DecompressionBombError):
        return None  # any other picture; `_pixels` says what is wrong with a damaged one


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
