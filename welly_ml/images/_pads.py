"""Pad images: the buttons of a microresistivity tool put side by side, and on the compass."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._image import ImageLog, between_rows, processed, row_blocks

# By arm: the pad's two rows of buttons, then the flap's.
BUTTON_ARRAYS = tuple(f"FC{arm}{row}" for arm in "ABCD" for row in "1234")
ROW_OFFSET, FLAP_OFFSET = 0.00762, 0.14478  # 0.3 and 5.7 in
BUTTON_SPACING = 0.00254
USUAL_DIAMETER = 0.2159  # 8.5 in


def assemble_pads(
    arrays: Mapping[str, ImageLog],
    *,
    row_offset: float = ROW_OFFSET,
    flap_offset: float = FLAP_OFFSET,
) -> ImageLog:
    """Join the sixteen arrays of a pad tool's buttons into one image.

    Parameters
    ----------
    arrays
        FCA1 to FCD4, by name.
    row_offset, flap_offset
        The metres by which each second row, and each flap, lies below the pad's first row. Give
        zeros for a file that has had them removed.

    Returns
    -------
    ImageLog
        Eight stripes side by side, in the tool's frame.

    References
    ----------
    Estuariwinarno (2020), MSc thesis, NTNU.
    """
    if absent := [name for name in BUTTON_ARRAYS if name not in arrays]:
        raise WellyMLError(
            f"The arrays {listing(absent, 16)} are missing, so there is no pad image."
        )
    first = arrays[BUTTON_ARRAYS[0]].resample()
    depth, buttons = first.depth, first.values.shape[1]
    values = np.empty((len(depth), len(BUTTON_ARRAYS) * buttons), np.float32)
    for number, name in enumerate(BUTTON_ARRAYS):
        stripe, second = divmod(number, 2)
        array = arrays[name].resample()
        if array.values.shape[1] != buttons:
            raise WellyMLError(
                f"{name} has {array.values.shape[1]} buttons, and FCA1 has {buttons}."
            )
        offset = (row_offset if second else 0) + (flap_offset if stripe % 2 else 0)
        place = (depth - offset - array.depth[0]) / array.step
        columns = values[:, 2 * buttons * stripe + second : 2 * buttons * (stripe + 1) : 2]
        columns[:] = between_rows(array.values, place)
        columns[(place < -0.5) | (place > len(array.depth) - 0.5)] = np.nan
    about = {"name": "FMI", "kind": "conductivity", "orientation": "tool", "stripes": 8}
    return processed(first, "pads assembled", values, **about)


def button_angles(columns: int, stripes: int, diameter: float) -> np.ndarray:
    """Degrees from the middle of the first pad. Eight stripes are four pads, each with a flap."""
    arms = stripes // 2 if stripes == 8 else stripes
    arm, place = np.divmod(np.arange(columns), columns // arms)
    spacing = min(360 * BUTTON_SPACING / (np.pi * diameter), 360 / columns)
    return 360 * arm / arms + (place - (columns / stripes - 1) / 2) * spacing


def orient(
    image: ImageLog, azimuth: ArrayLike, *, diameter: float = USUAL_DIAMETER, to: str = "north"
) -> ImageLog:
    """Turn an image so that its first column begins at north, or at the top of the hole.

    Parameters
    ----------
    image
        An image in the tool's frame.
    azimuth
        In degrees, for the whole image or for each row: that of the first pad's middle or, in an
        image without stripes, of the first column's edge.
    diameter
        The hole's, in metres. Stripes are spread round it, with gaps between them.
    to
        What the azimuth is measured from: ``"north"`` or ``"high_side"``.

    Returns
    -------
    ImageLog
        A new image.
    """
    rows, width = image.values.shape
    turns = np.asarray(azimuth, float)
    if turns.shape not in ((), (rows,)) or not 0.03 < diameter < 1.5:
        raise WellyMLError(f"Give one azimuth or {rows}, and the hole's diameter in metres.")
    turns, columns, places = np.broadcast_to(turns, rows), width, np.arange(width)
    if image.stripes:
        columns = max(width, round(np.pi * diameter / BUTTON_SPACING))
        angles = button_angles(width, image.stripes, diameter) * columns / 360
        arm = width // (4 if image.stripes == 8 else image.stripes)
        places = np.floor(angles[places // arm * arm]).astype(int) + places % arm
    values = np.full((rows, columns), np.nan, np.float32)
    for block in row_blocks(rows):
        steps = np.round(np.nan_to_num(turns[block]) * columns / 360).astype(int)
        np.put_along_axis(
            values[block], (places + steps[:, None]) % columns, image.values[block], 1
        )
    values[np.isnan(turns)] = np.nan
    return processed(image, f"oriented to {to}", values, orientation=to, stripes=0)
