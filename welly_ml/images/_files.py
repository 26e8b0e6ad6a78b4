"""Reading, drawing and writing images that are not kept with a well."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike, file_stems, write_file
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs
from welly_ml.images._find import as_sectors, find_image, require_image
from welly_ml.images._pictures import Crop, export_unit, stacked_core

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from welly_ml.io._tables import Table


def read_core_photos(
    photos: Sequence[tuple[PathLike, float, float]] | PathLike | pd.DataFrame,
    *,
    depth_unit: str = "m",
    crop: Crop | None = None,
) -> ImageLog:
    """Stack ultraviolet photographs of core at their depths.

    Each shows one length of core, with its top uppermost or, if it lies flat, on the left. The
    lamp's own violet does not count, and an empty tray is a gap.

    Parameters
    ----------
    photos
        A list of (path, top, base), or a table of file, top and base.
    depth_unit
        The unit of those depths, unless the table states its own.
    crop
        As for `read_picture`. Use it to cut off rulers.

    Returns
    -------
    ImageLog
        How much the core glows, from 0 to 255, by core depth in metres.
    """
    from welly_ml.io._points import read_photo_list

    if isinstance(photos, str | os.PathLike | pd.DataFrame):
        core = stacked_core(read_photo_list(photos, depth_unit), "m", crop)
    else:
        core = stacked_core(photos, depth_unit, crop)
    return replace(core, export_unit=export_unit(depth_unit))


def plot(
    *images: ImageLog, breakouts: pd.DataFrame | None = None, dips: Table | None = None
) -> Figure:
    """Draw images side by side in metres, each with its colour bar, azimuths and hover values.

    Parameters
    ----------
    *images
        One that was cropped keeps the colours of the whole.
    breakouts
        The table of `find_breakouts`, to outline.
    dips
        A table or its file, with depth, dip and azimuth, to draw as sinusoids and tadpoles. Depths
        that state no unit are metres. ``well.ml.plot(dips=)`` also uses the well's survey and
        caliper; here they come from the columns HDEV, HAZI and CALI.

    Returns
    -------
    plotly.graph_objects.Figure
        A Plotly figure.
    """
    from welly_ml.images._dips import plot_with_dips
    from welly_ml.plots._log_view import log_figure
    from welly_ml.plots._panels import Panel, describe

    if not images:
        raise WellyMLError("Give at least one ImageLog to plot.")
    shown = [require_image(image) for image in images]
    (described,) = describe([Panel("", None, images=shown, breakouts=breakouts)], "m")
    return log_figure([described]) if dips is None else plot_with_dips(described, dips, None, shown)


def export(image: ImageLog, path: PathLike, format: str | None = None, *, well: str = "") -> Path:
    """Write an image so that it reads back with its depth unit, kind and orientation.

    Parameters
    ----------
    image
        Its depths are written in its ``export_unit``.
    path
        The file.
    format
        By default the path's suffix. ``"png"`` is a picture with depths, azimuths and a colour
        bar, which `read_picture` opens. Any format that a well can take has a column for each
        sector, which ``read_well`` opens.
    well
        The name for the file's header.

    Returns
    -------
    Path
        The path that was written.
    """
    from welly_ml.io._export import write_well
    from welly_ml.plots._image_picture import png_bytes

    named = (format or Path(path).suffix[1:]).lower()
    if named == "png":
        return write_file(path, png_bytes(require_image(image), well))
    sectors = as_sectors(require_image(image), well, has_descriptions=named in ("las", "parquet"))
    return write_well(sectors, path, format)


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
