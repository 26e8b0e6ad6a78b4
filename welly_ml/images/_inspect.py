"""Looking inside an image model, after Blanco Valentín (2018)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._image import row_blocks
from welly_ml.core._logs import WellLogs
from welly_ml.core._units import convert_depth
from welly_ml.images._autoencoders import Autoencoders
from welly_ml.images._layout import Windows, windows_of
from welly_ml.images._model import FittedImage, ImageModel
from welly_ml.learning._model import fitted_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_WINDOWS_SHOWN = 50


def encoded_logs(model: ImageModel, well: WellLogs) -> pd.DataFrame:
    fitted = fitted_of(model, ImageModel, "encoded_logs")
    if not isinstance(fitted.learner, Autoencoders):
        raise WellyMLError(
            f"A model of {fitted.task} has no autoencoders, and so no encoded logs. Use "
            "plot_activations to see what it responds to."
        )
    return _codes(fitted, well, windows_of(well, fitted.layout, fitted.layout.stride))


def activations_figure(model: ImageModel, well: WellLogs, depth: float | None) -> Figure:
    from welly_ml.plots._activations import codes_figure, maps_figure
    from welly_ml.plots._style import marked_title

    fitted = fitted_of(model, ImageModel, "plot_activations")
    windows = windows_of(well, fitted.layout, fitted.layout.stride)
    row = len(windows) // 2 if depth is None else _nearest(fitted, well, windows, depth)
    depths = convert_depth(windows.depth, "m", well.unit)
    centre, simulated = windows.centres[row], well.simulated or fitted.simulated
    if isinstance(fitted.learner, Autoencoders):
        reach = len(depths) if depth is None else _WINDOWS_SHOWN * fitted.layout.rows // 2
        windows = windows.take(np.abs(windows.centres - centre) <= reach)
        rows = np.arange(windows.centres[0], windows.centres[-1] + 1)
        # Between the windows, the arrays hold only what their gaps were filled with.
        in_gap = ~np.isin(rows, windows.centres[:, None] + windows.offsets)
        pictures = {
            name: pd.DataFrame(np.where(in_gap[:, None], np.nan, values[rows]), depths[rows])
            for name, values in zip(fitted.images, windows.arrays, strict=True)
        }
        codes = _codes(fitted, well, windows)
        codes = codes.reindex(codes.index.union(depths[rows[in_gap]].tolist()))
        title = marked_title(f"Encoded logs of {well.name}", simulated)
        return codes_figure(title, codes, well.unit, pictures)
    by_image = {
        name: [windows.cut(i, np.array([row]))[0], *fitted.learner.activations(windows, i, row)]
        for i, name in enumerate(fitted.images)
    }
    title = f"Activation maps at {depths[centre]:.2f} {well.unit} in {well.name}; yellow is strong"
    return maps_figure(
        marked_title(title, simulated), depths[centre + windows.offsets], well.unit, by_image
    )


def _nearest(fitted: FittedImage, well: WellLogs, windows: Windows, depth: float) -> int:
    distance = np.abs(windows.depth[windows.centres] - well.metres(np.array([float(depth)])))
    if not distance.min() <= fitted.window:
        raise WellyMLError(f"{well.name} has no window of image at {depth:g} {well.unit}.")
    return int(distance.argmin())


def _codes(fitted: FittedImage, well: WellLogs, windows: Windows) -> pd.DataFrame:
    assert isinstance(fitted.learner, Autoencoders)
    every = np.arange(len(windows))
    columns: dict[str, np.ndarray] = {}
    for image, name in enumerate(fitted.images):
        blocks = row_blocks(len(every), 2000)
        codes = np.vstack([fitted.learner.codes(windows, image, every[rows]) for rows in blocks])
        columns |= {f"{name} code {number}": code for number, code in enumerate(codes.T, start=1)}
    depth = convert_depth(windows.depth[windows.centres], "m", well.unit).round(6)
    return pd.DataFrame(columns, pd.Index(depth, name="depth"))
