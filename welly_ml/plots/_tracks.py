"""The tracks of a log plot, each as traces on its own horizontal scale, and their headers."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, run_lasts, run_starts
from welly_ml.core._classes import FaciesClass
from welly_ml.core._grid import cells, thickness_and_contact
from welly_ml.plots._style import ALERT, INK, Spec, literal

HEADER_ROW = 26  # pixels of header for each curve
_SAND, _SHALE = "rgba(245,222,66,0.55)", "rgba(120,125,115,0.30)"
_NO_HOVER = {"hoverinfo": "skip", "showlegend": False}


@dataclass(frozen=True)
class Scale:
    left: float
    right: float
    colour: str = INK
    dash: str = "solid"
    log: bool = False

    def position(self, values: np.ndarray) -> np.ndarray:
        """From 0 at the track's left edge to 1 at its right, where a curve off scale stays."""
        ends = np.array([self.left, self.right])
        if self.log:
            values, ends = np.log10(np.where(values > 0, values, np.nan)), np.log10(ends)
        return np.clip((values - ends[0]) / (ends[1] - ends[0]), 0, 1)

    def value(self, position: np.ndarray) -> np.ndarray:
        if self.log:
            return self.left * (self.right / self.left) ** position
        return self.left + position * (self.right - self.left)


_RED, _BLUE, _GREEN, _PURPLE = "#c1272d", "#0060b0", "#1b7837", "#7b3294"
SCALES = {
    "GR": Scale(0, 150, _GREEN),
    "CALI": Scale(6, 16, "#666666", "4px,2px"),
    "RT": Scale(0.2, 2000, _RED, log=True),
    "RM": Scale(0.2, 2000, _BLUE, "4px,2px", log=True),
    "RS": Scale(0.2, 2000, "#666666", "1px,2px", log=True),
    "RHOB": Scale(1.95, 2.95, _RED),
    "NPHI": Scale(0.45, -0.15, _BLUE, "4px,2px"),
    "DT": Scale(140, 40, _PURPLE),
    "DTS": Scale(340, 40, "#b35806", "4px,2px"),
    "VWCL": Scale(0, 1, _GREEN),
    "VSH": Scale(0, 1, _GREEN),
    "PHIE": Scale(0.5, 0),
    "PHIF": Scale(0.5, 0),
    "SW": Scale(1, 0, _BLUE),
}
USUAL_TRACKS = (
    ("GR", "CALI"),
    ("RT", "RM", "RS"),
    ("RHOB", "NPHI"),
    ("DT", "DTS"),
    ("VWCL", "VSH", "PHIE", "PHIF", "SW"),
)


@dataclass(frozen=True)
class Track:
    """`curves` are the label and scale of each, for the header; other tracks have a `title`."""

    traces: list[Spec]
    width: float = 1.0
    title: str = ""
    curves: list[tuple[str, Scale]] = field(default_factory=list)
    labels: list[tuple[float, str]] = field(default_factory=list)

    @property
    def scale(self) -> Scale:
        return self.curves[0][1] if self.curves else Scale(0, 1)


def curve_track(table: pd.DataFrame, names: Sequence[str], units: dict[str, str]) -> Track:
    depth = table.index.to_numpy()
    scales = {name: SCALES.get(name) or _scale_to_fit(table[name]) for name in names}
    main = scales[names[0]]
    at = {name: scale.position(table[name].to_numpy(dtype=float)) for name, scale in scales.items()}
    traces = []
    if "GR" in at and np.isfinite(at["GR"]).any():
        cutoff = np.array(np.nanpercentile(at["GR"], [5, 95]).mean())
        for edge, colour in ((np.minimum, _SAND), (np.maximum, _SHALE)):
            gamma = edge(at["GR"], cutoff)
            traces.append(band(depth, main.value(gamma), main.value(cutoff), colour))
    if "RHOB" in at and "NPHI" in at:
        for edge, colour in ((np.minimum, _SAND), (np.maximum, _SHALE)):
            density = edge(at["RHOB"], at["NPHI"])
            traces.append(band(depth, main.value(density), main.value(at["NPHI"]), colour))
    traces += [
        curve_line(name, depth, table[name].to_numpy(dtype=float), scales[name], main)
        for name in reversed(names)
    ]
    curves = [(f"{name} {units.get(name, '').replace(' ', '')}", scales[name]) for name in names]
    return Track(traces, 1.0, curves=curves)


def curve_line(name: str, depth: np.ndarray, values: np.ndarray, scale: Scale, axis: Scale) -> Spec:
    """A curve on its own `scale`, in a track whose horizontal axis is another's."""
    breaks = _breaks(depth)
    return {
        "type": "scatter",
        "mode": "lines",
        "name": literal(name),
        "x": _broken(axis.value(scale.position(values)), breaks),
        "y": np.insert(depth, breaks, depth[breaks - 1]).astype(np.float32),
        "customdata": _broken(values, breaks),
        "line": {"color": scale.colour, "width": 1, "dash": scale.dash},
        "hovertemplate": "%{customdata:.4~g}",
        "showlegend": False,
    }


def beds_track(title: str, beds: Beds, shift: float, hover_depth: np.ndarray) -> Track:
    """One shape for each class, however many beds it has. Beds are never thinned out."""
    traces = [
        _boxes(beds.tops[rows] - shift, beds.bases[rows] - shift, facies.colour)
        | {"name": literal(facies.name)}
        for class_index, facies in enumerate(beds.classes)
        if (rows := beds.kinds == class_index).any()
    ]
    words = np.array([literal(facies.name) for facies in beds.classes], dtype=object)[beds.kinds]
    if beds.confidence is not None:
        words = words + [f" ({share:.0%})" for share in beds.confidence]
    index = beds.index_at(hover_depth + shift)
    hover = {
        "type": "scatter",
        "mode": "none",
        "name": literal(title),
        "x0": 0.5,
        "dx": 0,
        "y": hover_depth[index >= 0].astype(np.float32),
        "text": words[index[index >= 0]],
        "hovertemplate": "%{text}",
        "showlegend": False,
    }
    return Track([*traces, hover], 0.55, title)


def probability_track(probabilities: pd.DataFrame, classes: Sequence[FaciesClass]) -> Track:
    colours = {facies.name: facies.colour for facies in classes}
    running = probabilities.cumsum(axis=1).round(2)
    depth = probabilities.index.to_numpy()
    traces = [
        band(depth, running[name].to_numpy(), np.array(0.0), colours[name])
        for name in reversed(running.columns)
    ]
    return Track(traces, 0.8, "Probability")


def disagreement_track(tops: np.ndarray, bases: np.ndarray) -> Track:
    return Track([_boxes(tops, bases, ALERT)], 0.38, "Differ")


def flag_track(title: str, depth: np.ndarray, flags: np.ndarray) -> Track:
    tops, bases = cells(depth)
    starts = run_starts(tops, bases, flags)
    lasts = run_lasts(starts, len(depth))
    return Track(
        [_boxes(tops[starts][flags[starts]], bases[lasts][flags[starts]], _PURPLE)], 0.38, title
    )


def zone_track(names: Sequence[str], tops: np.ndarray, bases: np.ndarray) -> Track:
    shades = ("#eef1f5", "#d9e0e9")
    traces = [_boxes(tops[i::2], bases[i::2], shade) for i, shade in enumerate(shades)]
    return Track(traces, 0.75, "Zone", labels=list(zip(tops.tolist(), names, strict=True)))


def above_tracks(
    x: float, up: float, text: str, anchor: str = "center", size: int = 11, colour: str = INK
) -> Spec:
    place = {"x": x, "y": 1, "xref": "paper", "yref": "paper", "yshift": up, "showarrow": False}
    return place | {
        "text": text,
        "xanchor": anchor,
        "yanchor": "bottom",
        "font": {"size": size, "color": colour},
    }


def track_header(track: Track, domain: list[float], narrow: bool) -> list[Spec]:
    middle = sum(domain) / 2
    if not track.curves:
        title = above_tracks(middle, 2, literal(track.title).replace("\n", "<br>"), size=10)
        return [title | {"textangle": -60} if narrow else title]
    notes = []
    for row, (label, scale) in enumerate(reversed(track.curves)):
        up = 2 + row * HEADER_ROW
        name, _, unit = literal(label).rpartition(" ")
        notes += [
            above_tracks(middle, up + 10, f"<b>{name}</b>", "center", 11, scale.colour),
            above_tracks(domain[0], up, f"{scale.left:.4g}", "left", 9, scale.colour),
            above_tracks(middle, up, "" if narrow else unit, "center", 8, scale.colour),
            above_tracks(domain[1], up, f"{scale.right:.4g}", "right", 9, scale.colour),
        ]
    return notes


def zone_labels(track: Track, domain: list[float], window: tuple[float, float]) -> list[Spec]:
    """Each name at its top. One that the next would cover in the first view shows on hover only."""
    notes = []
    tops = [top for top, _ in track.labels]
    for (top, name), following in zip(track.labels, [*tops[1:], np.inf], strict=False):
        depth = window[0] if top < window[0] < following else top
        crowded = following - depth < 0.018 * (window[1] - window[0])
        short = name if len(name) <= 12 else name[:11] + "…"
        notes.append(
            above_tracks(domain[0], 0, "·" if crowded else literal(short), "left", 10)
            | {
                "y": depth,
                "yref": "y",
                "yanchor": "middle" if crowded else "top",
                "hovertext": literal(name),
            }
        )
    return notes


def _scale_to_fit(values: pd.Series) -> Scale:
    low, high = values.quantile([0.01, 0.99])
    margin = 0.1 * (high - low) or 1.0
    return Scale(float(f"{low - margin:.3g}"), float(f"{high + margin:.3g}") + margin * 1e-9)


def _breaks(depth: np.ndarray) -> np.ndarray:
    return np.flatnonzero(~thickness_and_contact(depth)[1])[1:]


def _broken(values: np.ndarray, breaks: np.ndarray) -> np.ndarray:
    return np.insert(values.astype(np.float32), breaks, np.nan)


def _shape(x: np.ndarray, y: np.ndarray, colour: str) -> Spec:
    shape = {"type": "scatter", "mode": "none", "fill": "toself", "fillcolor": colour}
    return shape | {"x": x.astype(np.float32), "y": y.astype(np.float32)} | _NO_HOVER


def _boxes(tops: np.ndarray, bases: np.ndarray, colour: str) -> Spec:
    """All boxes as one outline that runs down the left edge between them, which draws fastest."""
    y = np.column_stack([tops, tops, bases, bases]).ravel()
    return _shape(np.tile([0.0, 1.0, 1.0, 0.0], len(tops)), y, colour)


def _corners(width: np.ndarray) -> np.ndarray:
    """Points within a stretch of one width add nothing to a band but drawing time."""
    changes = width[1:] != width[:-1]
    return np.append(True, changes) | np.append(changes, True)


def band(depth: np.ndarray, one: np.ndarray, other: np.ndarray, colour: str) -> Spec:
    """The area between a curve and another, or a constant, wherever both have values."""
    present = np.isfinite(one + other)
    edges = np.union1d(np.flatnonzero(np.diff(present)) + 1, _breaks(depth)).astype(int)
    xs, ys = [np.empty(0)], [np.empty(0)]
    for rows in np.split(np.arange(len(depth)), edges):
        if len(rows) and present[rows[0]]:
            rows = rows[_corners(one[rows] - (other[rows] if other.ndim else other))]
            back = rows[::-1] if other.ndim else rows[[-1, 0]]
            xs += [one[rows], other[back] if other.ndim else np.full(2, other), np.array([np.nan])]
            ys += [depth[rows], depth[back], np.array([np.nan])]
    return _shape(np.concatenate(xs), np.concatenate(ys), colour)
