"""Where a dipping plane cuts the wall of the hole.

A true dip is measured from horizontal, towards a compass bearing. An apparent dip is measured
from the plane across the hole, and its azimuth is where on the image the trace is deepest.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs
from welly_ml.images._dip_table import APPARENT, TRUE, dips_among_curves, read_dips
from welly_ml.images._find import find_image
from welly_ml.images._hole import INCH, azimuth_at, diameter_at, inclination_at
from welly_ml.io._tables import Table

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from welly_ml.plots._description import LogPlot

_USUAL_DIAMETER = 8.5  # inches
_VERTICAL = 5.0  # degrees; images of steeper holes are usually hung from the high side


def apparent_dips(
    dip: np.ndarray, azimuth: np.ndarray, frame: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """True dips as an image in that `image_frame` shows them."""
    return _angles(np.einsum("nij,nj->ni", frame, _normals(dip, azimuth)))


def true_dips(
    dip: np.ndarray, azimuth: np.ndarray, frame: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The reverse of `apparent_dips`."""
    return _angles(np.einsum("nji,nj->ni", frame, _normals(dip, azimuth)))


def image_frame(inclination: np.ndarray, azimuth: np.ndarray, from_north: np.ndarray) -> np.ndarray:
    """For each depth, the image's 0 and 90 degrees and the hole's axis, as north, east and down."""
    tilt, bearing = np.radians(inclination), np.radians(azimuth)
    level = np.column_stack([np.cos(bearing), np.sin(bearing)])
    axis = np.column_stack([level * np.sin(tilt)[:, None], np.cos(tilt)])
    high_side = np.column_stack([level * np.cos(tilt)[:, None], -np.sin(tilt)])
    north = np.array([1, 0, 0]) - axis[:, :1] * axis
    north /= np.linalg.norm(north, axis=1, keepdims=True) + 1e-12
    origin = np.where(from_north[:, None], north, high_side)
    return np.stack([origin, np.cross(axis, origin), axis], axis=1)


def plot_with_dips(
    plot: LogPlot,
    dips: Table | Literal[True],
    well: WellLogs | None,
    images: Sequence[ImageLog] = (),
) -> Figure:
    """`images` are those in the plot, unless they are the well's."""
    from welly_ml.plots._dips import figure_with_dips

    if well is not None:
        shown = (track["image"]["name"] for track in plot["tracks"] if track["image"])
        images = [find_image(well, name) for name in shown]
    if not images:
        raise WellyMLError("Dips are drawn on an image, and there is none at these depths.")
    tables = placed_dips(dips, well, images)
    return figure_with_dips(plot, dict(zip((image.name for image in images), tables, strict=True)))


def placed_dips(
    source: Table | Literal[True], well: WellLogs | None, images: Sequence[ImageLog]
) -> list[pd.DataFrame]:
    """For each image, the dips with both kinds of angle and the `height` of their traces.

    Whatever had to be assumed is said in one warning.
    """
    names = [image.name for image in images]
    if source is not True:
        dips = read_dips(source, well, names)
    elif well is None:
        raise WellyMLError("Give the dips as a table, or plot them with well.ml.plot.")
    else:
        dips = dips_among_curves(well, names)
    top, base = min(i.depth[0] for i in images), max(i.depth[-1] for i in images)
    if not dips["depth"].between(top, base).any():
        warn(
            f"The dips run from {dips['depth'].min():.1f} to {dips['depth'].max():.1f} m, but the "
            f"image from {top:.1f} to {base:.1f} m. Check the unit of their depths."
        )
    if well is not None:
        measures = {"inclination": inclination_at, "hole_azimuth": azimuth_at}
        for name, measure in (measures | {"diameter": diameter_at}).items():
            dips[name] = dips[name].fillna(pd.Series(measure(well, dips["depth"].to_numpy())))
    assumed: list[str] = []
    if dips["diameter"].isna().any():
        assumed.append(f"the hole is {_USUAL_DIAMETER} in across (add a column of diameter)")
        dips["diameter"] = dips["diameter"].fillna(_USUAL_DIAMETER * INCH)
    placed = [_on_image(dips, image, assumed) for image in images]
    if assumed:
        warn(f"To draw the dips, it is assumed that {'; and '.join(dict.fromkeys(assumed))}.")
    return placed


def _on_image(dips: pd.DataFrame, image: ImageLog, assumed: list[str]) -> pd.DataFrame:
    dips = dips.copy()
    inclination, hole_azimuth = dips["inclination"].to_numpy(), dips["hole_azimuth"].to_numpy()
    lacks_apparent, lacks_true = dips["apparent_dip"].isna(), dips["dip"].isna()
    unoriented = image.kind == "core" or image.orientation == "tool" or image.stripes > 0
    if unoriented:
        if image.kind != "core":
            assumed.append(f"{image.name}, which is not oriented, is to have no sinusoids")
        return dips.assign(height=np.nan)
    if (lacks_apparent | lacks_true).any():
        unknown = np.isnan(inclination) | (np.isnan(hole_azimuth) & (inclination <= _VERTICAL))
        if np.isnan(inclination).any():
            assumed.append("the hole is vertical (add a survey)")
        inclination = np.where(unknown, 0, inclination)
        hole_azimuth = np.where(unknown, 0, hole_azimuth)
        if np.isnan(hole_azimuth).any() or (image.orientation == "high_side" and unknown.any()):
            raise WellyMLError(
                f"Placing these dips on {image.name} takes the hole's inclination and azimuth. "
                "Add a survey, or the columns HDEV and HAZI, or give true and apparent angles."
            )
        from_north = np.full(len(dips), image.orientation == "north")
        if image.orientation == "unknown":
            from_north[:] = np.median(inclination) <= _VERTICAL
            origin = "north" if from_north[0] else "the top of the hole"
            assumed.append(f"{image.name} begins at {origin}")
        frame = image_frame(inclination, hole_azimuth, from_north)
        for wanted, given, convert in (APPARENT, TRUE, apparent_dips), (TRUE, APPARENT, true_dips):
            dip, azimuth = dips[given].to_numpy().T
            angles = np.column_stack(convert(dip, azimuth, frame))
            dips[wanted] = dips[wanted].fillna(pd.DataFrame(angles, columns=wanted))
    return dips.assign(height=dips["diameter"] * np.tan(np.radians(dips["apparent_dip"])))


def _normals(dip: np.ndarray, azimuth: np.ndarray) -> np.ndarray:
    """They point down, and so lean away from the azimuth."""
    dip, azimuth = np.radians(dip), np.radians(azimuth)
    lean = -np.sin(dip)
    return np.column_stack([lean * np.cos(azimuth), lean * np.sin(azimuth), np.cos(dip)])


def _angles(normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    x, y, z = (normals * np.where(normals[:, 2:] < 0, -1, 1)).T
    return np.degrees(np.arctan2(np.hypot(x, y), z)), np.degrees(np.arctan2(-y, -x)) % 360
