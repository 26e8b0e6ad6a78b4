"""A log plot as plain data, from which the Plotly figure, the paper log and the app are drawn.

Depths are measured along the hole, ascending, in the plot's unit. Texts are not escaped.
"""

from collections.abc import Callable
from typing import Literal, TypedDict

import numpy as np

from welly_ml.core._grid import locate


class Curve(TypedDict):
    """NaN breaks the line. Curves on one grid share one `depth` array.

    `left` and `right` are the values at the track's edges. `dash` and `width` are in pixels. A
    curve that is not `shown` is only the edge of a fill.
    """

    name: str
    unit: str
    depth: np.ndarray
    values: np.ndarray
    left: float
    right: float
    log: bool
    colour: str
    dash: list[int]
    width: float
    points: bool
    shown: bool


class Fill(TypedDict):
    """The area from one of the track's curves `to` another, or else to a `level` on its scale.

    Only where the curve lies on that `side` of the other edge is filled.
    """

    curve: int
    to: int | None
    level: float
    side: Literal["left", "right", "both"]
    colour: str
    opacity: float
    pattern: str


class Style(TypedDict):
    name: str
    description: str
    colour: str
    pattern: str


class Boxes(TypedDict):
    """Intervals across a track. `style` is each one's position in `styles`."""

    top: np.ndarray
    base: np.ndarray
    style: np.ndarray
    styles: list[Style]
    text: list[str]
    supported: np.ndarray


class Line(TypedDict):
    azimuth: np.ndarray
    depth: np.ndarray
    colour: str


class Image(TypedDict):
    """`colours` run from `low` to `high`. `outlines` are (left, right, top, base) of breakouts.

    `bar` labels the colours evenly, in `unit`, and `ticks` labels 0 to 360 degrees evenly. A
    reading is ``10 ** (exponent * value)``, or with an `exponent` of 0 the value itself.
    """

    depth: np.ndarray
    azimuth: np.ndarray
    values: np.ndarray
    low: float
    high: float
    colours: list[tuple[float, str]]
    outlines: list[tuple[float, float, float, float]]
    lines: list[Line]
    name: str
    unit: str
    exponent: int
    bar: list[str]
    ticks: list[str]
    label: str


Kind = Literal["curves", "beds", "zones", "flags", "image"]


class Track(TypedDict):
    """`id` is the same from well to well. A track of logs has a `width` of 1."""

    id: str
    kind: Kind
    title: str
    width: float
    curves: list[Curve]
    fills: list[Fill]
    boxes: Boxes | None
    image: Image | None


class LogPlot(TypedDict):
    """`window` is the first view. `vertical` has MD, with TVD and TVDSS where they are known."""

    well: str
    unit: str
    simulated: bool
    window: tuple[float, float]
    extent: tuple[float, float]
    vertical: dict[str, np.ndarray]
    legend: list[Style]
    tracks: list[Track]


def shown_curves(track: Track) -> list[Curve]:
    return [curve for curve in track["curves"] if curve["shown"]]


def position(curve: Curve, values: np.ndarray | None = None) -> np.ndarray:
    """From 0 at the track's left edge to 1 at its right, where a curve off scale stays."""
    values = curve["values"] if values is None else values
    ends = np.array([curve["left"], curve["right"]])
    if curve["log"]:
        values, ends = np.log10(np.maximum(values, ends.min())), np.log10(ends)
    return np.clip((values - ends[0]) / (ends[1] - ends[0]), 0, 1)


def fill_outlines(track: Track, fill: Fill) -> list[tuple[np.ndarray, np.ndarray]]:
    """The positions and depths around each unbroken part of a fill."""
    curve = track["curves"][fill["curve"]]
    depth, edge = curve["depth"], position(curve)
    if fill["to"] is None:
        other = np.broadcast_to(position(curve, np.array(fill["level"])), edge.shape)
    else:
        other = position(track["curves"][fill["to"]])
    if fill["side"] != "both":
        edge = np.minimum(edge, other) if fill["side"] == "left" else np.maximum(edge, other)

    # Points on a straight edge, or where nothing is filled, add only drawing time.
    width = edge - other
    alike = width[1:] == width[:-1] if fill["to"] is None else (width[1:] == 0) & (width[:-1] == 0)
    needed = np.append(True, ~alike) | np.append(~alike, True)
    changes = np.flatnonzero(np.diff(np.isfinite(width), prepend=False, append=False))
    outlines = []
    for start, stop in changes.reshape(-1, 2):
        rows = start + np.flatnonzero(needed[start:stop])
        back = rows[[-1, 0]] if fill["to"] is None else rows[::-1]
        outlines.append((np.append(edge[rows], other[back]), np.append(depth[rows], depth[back])))
    return outlines


def with_samples(plot: LogPlot, choose: Callable[[np.ndarray], np.ndarray]) -> LogPlot:
    """With only the rows that `choose` gives for each grid of depths. Plugs and boxes all stay."""
    grids: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def reduced(curve: Curve) -> Curve:
        if curve["points"]:
            return curve
        if id(curve["depth"]) not in grids:
            rows = choose(curve["depth"])
            grids[id(curve["depth"])] = rows, curve["depth"][rows]
        rows, depth = grids[id(curve["depth"])]
        return {**curve, "depth": depth, "values": curve["values"][rows]}

    tracks: list[Track] = [
        {**track, "curves": [reduced(curve) for curve in track["curves"]]}
        for track in plot["tracks"]
    ]
    return {**plot, "tracks": tracks}


def cropped(plot: LogPlot, top: float, base: float) -> LogPlot:
    """With the curves between these depths, and one sample more at each end."""

    def between(depth: np.ndarray) -> np.ndarray:
        first, last = np.searchsorted(depth, [top, base])
        return np.arange(max(first - 1, 0), min(last + 1, len(depth)))

    return with_samples(plot, between)


def thinned(plot: LogPlot, focus: np.ndarray, most: int) -> LogPlot:
    """With up to `most` samples in the sorted intervals of `focus`, and half that outside."""

    def spaced(depth: np.ndarray) -> np.ndarray:
        within = locate(focus[:, 0], focus[:, 1], depth) >= 0
        gaps = np.flatnonzero(np.diff(depth) == 0)
        kept = [gaps, gaps + 1, np.arange(len(depth))[-1:]]
        for rows, count in ((np.flatnonzero(within), most), (np.flatnonzero(~within), most // 2)):
            kept.append(rows[:: 1 + len(rows) // count])
        return np.unique(np.concatenate(kept))

    return with_samples(plot, spaced)
