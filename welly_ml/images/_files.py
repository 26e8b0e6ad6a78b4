"""Reading, drawing and writing images that are not kept with a well."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike, file_stems, write_file
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs
from welly_ml.images._find import as_sectors, find_image, require_image
from welly_ml.images._pictures import Crop, stacked_core

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def read_core_photos(
    photos: Sequence[tuple[PathLike, float, float]] | PathLike | pd.DataFrame,
    *,
    depth_unit: str = "m",
    crop: Crop | None = None,
) -> ImageLog:
    """Ultraviolet photographs stacked at core depth: how much they glow.

    `photos` are each (path, top, base), or a table of file, top and base, whose own units overrule
    `depth_unit`. Each shows one length of core, with its top uppermost or, if it lies flat, on
    the left. The lamp's own violet does not count, and an empty tray is a gap. `crop` is as for
    `read_picture`; use it to cut off rulers.
    """
    from welly_ml.io._points import read_photo_list

    if isinstance(photos, str | os.PathLike | pd.DataFrame):
        return stacked_core(read_photo_list(photos, depth_unit), "m", crop)
    return stacked_core(photos, depth_unit, crop)


def plot(*images: ImageLog, breakouts: pd.DataFrame | None = None) -> Figure:
    """Images side by side as a Plotly figure, with the outlines of any `find_breakouts`."""
    from welly_ml.plots._log_view import Panel, log_view

    if not images:
        raise WellyMLError("Give at least one ImageLog to plot.")
    shown = [require_image(image) for image in images]
    return log_view([Panel("", None, images=shown, breakouts=breakouts)], "m")


def export(image: ImageLog, path: PathLike, format: str | None = None, *, well: str = "") -> Path:
    """Write a PNG, or a column for each sector in any format that a well can take.

    `well` is the name for the file's header.
    """
    from welly_ml.io._export import write_well
    from welly_ml.plots._images import png_bytes

    if (format or Path(path).suffix[1:]).lower() == "png":
        return write_file(path, png_bytes(require_image(image)))
    return write_well(as_sectors(require_image(image), well), path, format)


def export_images(
    wells: Sequence[WellLogs], name: str, folder: PathLike, format: str, ending: str | None
) -> list[Path]:
    from welly_ml.io._export import find_format, refuse_sources

    suffix = ".png" if format.lower() == "png" else find_format(format, wells=True).suffix
    ending = ending or f"_{file_stems([name])[0]}"
    paths = [Path(folder, stem + ending + suffix) for stem in file_stems([w.name for w in wells])]
    refuse_sources(wells, paths)
    return [
        export(find_image(well, name), path, format, well=well.name)
        for well, path in zip(wells, paths, strict=True)
    ]
