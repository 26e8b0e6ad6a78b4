"""The usual chain of corrections for a well's image."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._errors import Note, WellyMLError, choices, listing, warn
from welly_ml.core._image import ImageLog, in_logarithms
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import select_columns
from welly_ml.images._buttons import align_buttons, harmonise
from welly_ml.images._contrast import clahe, equalise, normalise
from welly_ml.images._find import (
    FMI,
    PROCESSED,
    find_image,
    image_names,
    image_of_kind,
    with_image,
)
from welly_ml.images._inclinometry import FIELD, GRAVITY, inclinometry
from welly_ml.images._pads import BUTTON_ARRAYS, USUAL_DIAMETER, assemble_pads, orient
from welly_ml.images._quality import CALIPERS
from welly_ml.images._speed import at_true_depth, true_depth
from welly_ml.images._ultrasonic import correct_eccentricity, remove_pad_traces

CONTRASTS: dict[str, Callable[[ImageLog], ImageLog]] = {
    "static": equalise,
    "dynamic": lambda image: equalise(image, 1.0),
    "clahe": clahe,
    "linear": normalise,
    "none": lambda image: image,
}
_FMI_CURVES = ["C1", "C2", "EV", "FBGA", "FTIM", *GRAVITY, *FIELD, "DEVIM", "HAZIM", "P1AZ", "RB"]
_ANGLE_HOLDS = 0.3  # metres
_SECONDS = {"ms": 1e-3, "msec": 1e-3, "us": 1e-6}


def with_processed(
    well: WellLogs, name: str | None, contrast: str, north: bool, offsets: dict[str, float]
) -> WellLogs:
    if contrast not in CONTRASTS:
        raise WellyMLError(f"There is no contrast {contrast!r}. {choices(contrast, CONTRASTS)}")
    names = [raw for raw in image_names(well) if not raw.endswith(PROCESSED)]
    if not name:
        name = FMI if FMI in names else find_image(well, None).name.removesuffix(PROCESSED)
    if name.upper() == FMI and FMI in names and FMI not in well.images:
        image = _assembled(well, offsets)
    else:
        image = find_image(well, name)
    done = 0 if image.name == FMI else len(image.history)
    if image.stripes:
        image = harmonise(image)
        image = align_buttons(image)
        image = harmonise(image)
    if image.kind == "amplitude" and image.unit not in ("0-1", "0-255"):
        image = correct_eccentricity(image, image_of_kind(well, "transit_time"))
        image = remove_pad_traces(image)
    elif image.kind == "transit_time":
        image = correct_eccentricity(image)
    image = in_logarithms(image)
    image = CONTRASTS[contrast](image)
    if north and image.orientation == "tool":
        image = _to_north(well, image)
    note = Note("added", f"{image.name}{PROCESSED}: {'; '.join(image.history[done:])}.")
    well = with_image(well, image, image.name + PROCESSED)
    return replace(well, notes=(*well.notes, note))


def _assembled(well: WellLogs, offsets: dict[str, float]) -> ImageLog:
    """All buttons move with the tool, so speed is corrected before their offsets are."""
    if not all(name in well.images for name in BUTTON_ARRAYS):
        return assemble_pads(well.images)
    columns = select_columns(well, _FMI_CURVES)
    if absent := [name for name in _FMI_CURVES if name not in columns]:
        warn(f"{well.name} lacks {listing(absent, 15)}; any step that needs one is left out.")
    cable = well.images[BUTTON_ARRAYS[0]].depth
    gain = np.ones(len(cable), np.float32)
    for name in {"EV", "FBGA"} & columns.keys():
        if (factor := _along(well, name, cable)).min() > 0:
            gain *= factor / np.median(factor)
        else:
            warn(f"{name} of {well.name} is not always above zero, so it is not divided out.")
    motion = None
    if {"FCAZ", "FTIM"} <= columns.keys():
        seconds = _SECONDS.get(columns["FTIM"].unit.lower(), 1.0)
        length = units.FOOT if columns["FCAZ"].unit.lower().startswith("f") else 1.0
        motion = true_depth(
            cable, length * _along(well, "FCAZ", cable), seconds * _along(well, "FTIM", cable)
        )
    arrays = {}
    for name in BUTTON_ARRAYS:
        array = well.images[name]
        if len(array.depth) != len(cable):
            raise WellyMLError(f"{name} of {well.name} is not on the depths of FCA1.")
        array = replace(array, values=array.values / gain[:, None], simulated=well.simulated)
        arrays[name] = array if motion is None else at_true_depth(array, *motion)
    return assemble_pads(arrays, **offsets)


def _to_north(well: WellLogs, image: ImageLog) -> ImageLog:
    if select_columns(well, ["P1AZ"]):
        azimuth = _along(well, "P1AZ", image.depth, angle=True)
    elif len(select_columns(well, GRAVITY + FIELD)) == len(GRAVITY + FIELD):
        found = inclinometry(well)["pad_azimuth"].dropna()
        azimuth = np.interp(image.depth, found.index, np.unwrap(found, period=360))
    else:
        warn(f"{well.name} has no P1AZ and no inclinometry, so {image.name} is not oriented.")
        return image
    diameters = [
        np.nanmedian(column.channel.values) * (units.metres_per(column.channel.unit) or 0.0254)
        for column in select_columns(well, CALIPERS).values()
    ]
    return orient(image, azimuth, diameter=float(np.mean(diameters or USUAL_DIAMETER)))


def _along(well: WellLogs, name: str, metres: np.ndarray, angle: bool = False) -> np.ndarray:
    """A slow channel at the image's depths."""
    channel = select_columns(well, [name])[name].channel.without_repeats()
    values = channel.values[channel.present]
    depth = well.metres(channel.depth[channel.present])
    if not angle:
        return np.interp(metres, depth, values)
    values = np.degrees(values) if channel.unit.lower().startswith("rad") else values
    # The tool turns, so an angle holds only near its readings.
    beyond = (metres < depth[0] - _ANGLE_HOLDS) | (metres > depth[-1] + _ANGLE_HOLDS)
    if beyond.any():
        warn(f"{beyond.mean():.0%} of the image of {well.name} has no {name}, and is left blank.")
    return np.where(beyond, np.nan, np.interp(metres, depth, np.unwrap(values, period=360)))
