"""Simulated wells with images, whose truth is known."""

from collections.abc import Collection

import numpy as np
from scipy.ndimage import uniform_filter1d

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import SIMULATED, Channel, WellLogs, code_item
from welly_ml.datasets import _image_tools as tools
from welly_ml.datasets._image_rock import FINE, ROCKS, make_rock
from welly_ml.host._wells import Project, to_project, to_well

_TOOLS = ("resistivity", "ultrasonic", "core", "buttons")


def simulate_images(
    wells: int = 4,
    *,
    length: float = 20.0,
    rock: str = "clastic",
    tools: Collection[str] = ("resistivity", "ultrasonic", "core"),
    columns: int = 96,
    step: float = 0.005,
    seed: int = 0,
) -> Project:
    """Simulated wells, IMG-1 and so on, each with its own dip, mud and gain.

    The truth is in the curves FACIES, PAY_TRUE, PHIE, KLOGH, DEVI and BREAKOUT, and in the images
    RES_TRUE and AMP_TRUE. Breakouts lie at 40 degrees, and core is 0.6 m deeper than the logs.

    Parameters
    ----------
    wells
        How many.
    length, columns, step
        Of the images; lengths are in metres.
    rock
        ``"clastic"``: oil sand, shale and their laminae. ``"carbonate"``: three facies that differ
        in texture alone. Both have fractures and vugs.
    tools
        Any of ``"resistivity"`` (RES, with gaps between pads), ``"ultrasonic"`` (AMP and TT,
        eccentred and striped), ``"core"`` (UV) and ``"buttons"`` (the raw arrays of FMI).
    seed
        The same number gives the same result.

    Returns
    -------
    Project
        The wells, with their images. Each is marked as simulated.
    """
    for name, known in ((rock, ROCKS), *((entry, _TOOLS) for entry in tools)):
        if name not in known:
            raise WellyMLError(f"The simulator has no {name!r}. {choices(name, known)}")
    if not (wells >= 1 and length >= 1 and columns >= 8 and FINE <= step <= length / 10):
        raise WellyMLError("It takes a well of a metre, 8 columns, and a step of 1 mm or more.")
    return to_project(
        to_well(_well(number, length, rock, tools, columns, step, seed))
        for number in range(1, wells + 1)
    )


def _well(
    number: int,
    length: float,
    kind: str,
    used: Collection[str],
    columns: int,
    step: float,
    seed: int,
) -> WellLogs:
    streams = np.random.default_rng([seed, number]).spawn(5)
    top = 2000.0 + 50 * number
    rock = make_rock(kind, top - 1, length + 2, streams[0])
    depth = top + step * np.arange(round(length / step))
    azimuths = (np.arange(columns) + 0.5) * 360 / columns
    values = tools.by_blocks(depth, lambda rows: rock.wall(depth[rows, None], azimuths))
    about = {"unit": "log10", "kind": "resistivity", "orientation": "north", "simulated": True}
    true = ImageLog(values, depth, name="RES_TRUE", **about)  # type: ignore[arg-type]
    starts = np.arange(top + 1, top + length - 1, 6.0)
    breakouts = np.column_stack([starts, starts + streams[0].uniform(0.5, 0.9, len(starts))])

    index = rock.index(depth)
    sand = uniform_filter1d(rock.pay.astype(float), round(0.15 / FINE))[index].clip(0, 1)
    curves = {
        "FACIES": (rock.class_index[rock.bed[index]] + 1.0, ""),
        "PAY_TRUE": (
            uniform_filter1d(rock.pay.astype(float), round(step / FINE))[index].round(4),
            "v/v",
        ),
        "PHIE": ((0.04 + 0.22 * sand).round(4), "v/v"),
        "KLOGH": (10 ** (4.5 * sand - 1.5), "mD"),
        "DEVI": (np.zeros(len(depth)), "deg"),
        "BREAKOUT": (np.searchsorted(breakouts.ravel(), depth) % 2.0, ""),
    }
    channels = [Channel(name, depth, *entry, "Simulated truth") for name, entry in curves.items()]
    images = [tools.resistivity(true, streams[1])] if "resistivity" in used else []
    images += tools.ultrasonic(true, breakouts, streams[2]) if "ultrasonic" in used else []
    images += [tools.core_photo(rock, top, top + length, streams[3])] if "core" in used else []
    if "buttons" in used:
        arrays, motion = tools.raw_buttons(rock, top, top + length, streams[4])
        images, channels = [*images, *arrays.values()], channels + motion
    codes = [code_item("FACIES", code, name) for code, name in enumerate(rock.names, start=1)]
    return WellLogs(
        f"IMG-{number}",
        "m",
        tuple(channels),
        header=(SIMULATED, *codes),
        images={image.name: image for image in [*images, true]},
    )
