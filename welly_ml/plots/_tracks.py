"""Describing the usual tracks: logs on their conventional scales, beds, zones and flags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, run_lasts, run_starts
from welly_ml.core._grid import cells, thickness_and_contact
from welly_ml.core._logs import Zone
from welly_ml.plots._description import Boxes, Curve, Fill, Image, Kind, Style, Track
from welly_ml.plots._lithology import class_style, style_label
from welly_ml.plots._style import ALERT, INK

DASHED, DOTTED = (4, 2), (1, 2)
RED, BLUE, GREEN, PURPLE, GREY = "#c1272d", "#0060b0", "#1b7837", "#7b3294", "#666666"
_SAND, _SHALE = ("#f5de42", 0.55), ("#787d73", 0.3)
_ZONE_SHADES = ("#eef1f5", "#d9e0e9")


@dataclass(frozen=True)
class Scale:
    left: float
    right: float
    colour: str = INK
    dash: tuple[int, ...] = ()
    log: bool = False


SCALES = {
    "GR": Scale(0, 150, GREEN),
    "CALI": Scale(6, 16, GREY, DASHED),
    "RT": Scale(0.2, 2000, RED, log=True),
    "RM": Scale(0.2, 2000, BLUE, DASHED, log=True),
    "RS": Scale(0.2, 2000, GREY, DOTTED, log=True),
    "RHOB": Scale(1.95, 2.95, RED),
    "NPHI": Scale(0.45, -0.15, BLUE, DASHED),
    "DT": Scale(140, 40, PURPLE),
    "DTS": Scale(340, 40, "#b35806", DASHED),
    "VWCL": Scale(0, 1, GREEN),
    "VSH": Scale(0, 1, GREEN),
    "PHIE": Scale(0.5, 0),
    "PHIF": Scale(0.5, 0),
    "SW": Scale(1, 0, BLUE),
}
USUAL_TRACKS = {
    "GR": ("GR", "CALI"),
    "RT": ("RT", "RM", "RS"),
    "RHOB": ("RHOB", "NPHI"),
    "DT": ("DT", "DTS"),
    "CPI": ("VWCL", "VSH", "PHIE", "PHIF", "SW"),
}


class Grid:
    """Depths with one more at each gap, where every curve on them is blank."""

    def __init__(self, depth: np.ndarray) -> None:
        self._gaps = np.flatnonzero(~thickness_and_contact(depth)[1])[1:]
        self.depth = np.insert(depth, self._gaps, depth[self._gaps - 1])

    def curve(
        self, name: str, unit: str, values: np.ndarray, scale: Scale, shown: bool = True
    ) -> Curve:
        broken = np.insert(np.asarray(values, dtype=float), self._gaps, np.nan)
        return new_curve(name, unit, self.depth, broken, scale, shown=shown)


def new_curve(
    name: str,
    unit: str,
    depth: np.ndarray,
    values: np.ndarray,
    scale: Scale,
    *,
    shown: bool = True,
    points: bool = False,
) -> Curve:
    return Curve(
        name=name,
        unit=unit.replace(" ", ""),
        depth=depth,
        values=values,
        left=float(scale.left),
        right=float(scale.right),
        log=scale.log,
        colour=scale.colour,
        dash=list(scale.dash),
        width=1.0,
        points=points,
        shown=shown,
    )


def new_fill(
    curve: int,
    colour: str,
    opacity: float = 1.0,
    *,
    to: int | None = None,
    level: float = 0.0,
    side: Literal["left", "right", "both"] = "both",
    pattern: str = "",
) -> Fill:
    return Fill(
        curve=curve, to=to, level=level, side=side, colour=colour, opacity=opacity, pattern=pattern
    )


def new_track(
    key: str,
    kind: Kind,
    width: float,
    title: str = "",
    *,
    curves: Sequence[Curve] = (),
    fills: Sequence[Fill] = (),
    boxes: Boxes | None = None,
    image: Image | None = None,
) -> Track:
    return Track(
        id=key,
        kind=kind,
        title=title,
        width=width,
        curves=list(curves),
        fills=list(fills),
        boxes=boxes,
        image=image,
    )


def curve_track(key: str, grid: Grid, table: pd.DataFrame, units: Mapping[str, str]) -> Track:
    """The columns of a table. GR, and density against neutron, are shaded as sand and shale."""
    names = list(table.columns)
    curves = [
        grid.curve(name, units[name], log.to_numpy(), SCALES.get(name) or _scale_to_fit(log))
        for name, log in zip(names, (table[name] for name in names), strict=True)
    ]
    fills = []
    if "GR" in names:
        gr = names.index("GR")
        level = float(np.nanpercentile(table["GR"].clip(0, SCALES["GR"].right), [5, 95]).mean())
        fills.append(new_fill(gr, *_SAND, level=level, side="left"))
        fills.append(new_fill(gr, *_SHALE, level=level, side="right"))
    if "RHOB" in names and "NPHI" in names:
        density, neutron = names.index("RHOB"), names.index("NPHI")
        fills.append(new_fill(density, *_SAND, to=neutron, side="left"))
        fills.append(new_fill(density, *_SHALE, to=neutron, side="right"))
    return new_track(key, "curves", 1.0, curves=curves, fills=fills)


def stacked_track(
    key: str, title: str, width: float, grid: Grid, shares: np.ndarray, styles: Sequence[Style]
) -> Track:
    """Shares of a whole, side by side. There is a row of `shares` for each style."""
    edges = np.cumsum(shares, axis=0).round(3)
    curves = [
        grid.curve(style["name"], "", edge, Scale(0, 1, style["colour"]), shown=False)
        for style, edge in zip(styles, edges, strict=True)
    ]
    # The widest comes first, and each of the others covers a part of it.
    fills = [
        new_fill(i, style["colour"], pattern=style["pattern"]) for i, style in enumerate(styles)
    ]
    return new_track(key, "curves", width, title, curves=curves, fills=fills[::-1])


def probability_track(beds: Beds, depth: np.ndarray, probabilities: pd.DataFrame) -> Track:
    styles = {facies.name: class_style(facies) for facies in beds.classes}
    plain: list[Style] = [{**styles[name], "pattern": ""} for name in probabilities.columns]
    # Probabilities mean nothing where the class is a guess.
    supported = np.append(beds.supported, False)[beds.index_at(depth)]
    shares = np.where(supported, probabilities.to_numpy(dtype=float).T, np.nan)
    return stacked_track("probability", "Probability", 0.8, Grid(depth), shares, plain)


def beds_track(title: str, beds: Beds) -> Track:
    """Beds are never thinned out."""
    styles = [class_style(facies) for facies in beds.classes]
    text = np.array([style_label(style) for style in styles], dtype=object)[beds.class_index]
    if beds.confidence is not None:
        stated = beds.supported & np.isfinite(beds.confidence)
        text[stated] += [f", {share:.0%} sure" for share in beds.confidence[stated]]
    if beds.reasons is not None:
        text[~beds.supported] += ". Unsupported: " + beds.reasons[~beds.supported].astype(object)
    boxes = Boxes(
        top=beds.tops,
        base=beds.bases,
        style=beds.class_index,
        styles=styles,
        text=text.tolist(),
        supported=beds.supported,
    )
    return new_track(f"beds:{title}", "beds", 0.55, title, boxes=boxes)


def zone_track(zones: Sequence[Zone], deepest: float, width: float) -> Track:
    """A zone with no base ends at `deepest`."""
    tops, bases = np.array([z.top for z in zones]), np.array([z.base for z in zones])
    boxes = Boxes(
        top=tops,
        base=np.where(np.isfinite(bases), bases, np.maximum(deepest, tops)),
        style=np.arange(len(zones)),
        styles=[_plain(zone.name, _ZONE_SHADES[i % 2]) for i, zone in enumerate(zones)],
        text=[zone.name for zone in zones],
        supported=np.ones(len(zones), bool),
    )
    return new_track("zones", "zones", width, "Zone", boxes=boxes)


def disagreement_track(tops: np.ndarray, bases: np.ndarray) -> Track:
    return _marks("differ", "Differ", tops, bases, ALERT)


def flag_track(title: str, depth: np.ndarray, flags: np.ndarray) -> Track:
    tops, bases = cells(depth)
    starts = run_starts(tops, bases, flags)
    raised, lasts = flags[starts], run_lasts(starts, len(depth))
    return _marks(f"flag:{title}", title, tops[starts][raised], bases[lasts][raised], PURPLE)


def _marks(key: str, title: str, tops: np.ndarray, bases: np.ndarray, colour: str) -> Track:
    boxes = Boxes(
        top=tops,
        base=bases,
        style=np.zeros(len(tops), int),
        styles=[_plain(title, colour)],
        text=[title] * len(tops),
        supported=np.ones(len(tops), bool),
    )
    return new_track(key, "flags", 0.38, title, boxes=boxes)


def _plain(name: str, colour: str) -> Style:
    return Style(name=name, description="", colour=colour, pattern="")


def _scale_to_fit(values: pd.Series) -> Scale:
    low, high = values.quantile([0.01, 0.99])
    margin = 0.1 * (high - low) or 1.0
    return Scale(float(f"{low - margin:.3g}"), float(f"{high + margin:.3g}") + margin * 1e-9)
