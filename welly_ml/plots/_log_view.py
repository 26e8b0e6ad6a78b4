"""The log plot: one depth axis, and the tracks of one or several wells beside it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from welly_ml.core._beds import Beds
from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, find_column, map_columns
from welly_ml.core._ranges import range_of
from welly_ml.core._table import align
from welly_ml.core._units import convert_depth
from welly_ml.core._zones import formation_zones
from welly_ml.facies._compare import Agreement, NoOverlapError
from welly_ml.facies._labels import labels_from_beds
from welly_ml.plots import _tracks
from welly_ml.plots._estimates import estimate_groups, shared_tracks
from welly_ml.plots._images import image_track
from welly_ml.plots._style import GRID, Spec, figure, literal, marked_title
from welly_ml.plots._tracks import HEADER_ROW, Track, above_tracks, track_header, zone_labels

_BETWEEN_WELLS = 0.22

# Names of curves. Those in an inner list share a track and a scale.
Logs = Sequence[str | Sequence[str]]


@dataclass(frozen=True)
class Panel:
    """One well's tracks. The first striplog is the reference. `datum` is drawn at depth 0."""

    name: str
    well: WellLogs | None
    striplogs: Mapping[str, Beds] = field(default_factory=dict)
    datum: float = 0.0
    flags: pd.DataFrame | None = None  # this and the rest are by depth in metres
    images: Sequence[ImageLog] = ()
    breakouts: pd.DataFrame | None = None

    @property
    def simulated(self) -> bool:
        origins = [beds.origin for beds in self.striplogs.values()]
        return any(part and part.simulated for part in (self.well, *origins, *self.images))


def log_view(
    panels: Sequence[Panel],
    unit: str,
    logs: Logs | None = None,
    window: tuple[float, float] | None = None,
    depth_title: str = "Depth",
    compact: bool = False,
    crop: tuple[float, float] | None = None,
    extra: Sequence[str] = (),
) -> go.Figure:
    """`window` is the depths first shown; nothing outside `crop` is kept.

    `extra` logs are drawn after the usual ones, where `logs` is not given.
    """
    everything = {f"{i}/{k}": b for i, p in enumerate(panels) for k, b in p.striplogs.items()}
    unified = labels_from_beds(everything, "", None)  # one colour for a class in every track
    groups = []
    for i, panel in enumerate(panels):
        striplogs = {k: unified.beds[f"{i}/{k}"].in_unit(unit) for k in panel.striplogs}
        well = panel.well and panel.well.in_unit(unit)
        converted = replace(panel, well=well, striplogs=striplogs)
        tracks = _panel_tracks(converted, logs, extra, compact, crop)
        tracks += [image_track(image, unit, panel.datum, panel.breakouts) for image in panel.images]
        groups.append(tracks)
    if not any(groups):
        raise WellyMLError("There is nothing to plot: no known log and no striplog. Name logs=.")
    window = window or _extent(groups, panels, unit)

    total = sum(track.width for tracks in groups for track in tracks)
    total += _BETWEEN_WELLS * (len(groups) - 1)
    header = max(2, *(len(track.curves) for tracks in groups for track in tracks)) * HEADER_ROW
    traces: list[Spec] = []
    axes: Spec = {}
    notes: list[Spec] = []
    left = 0.0
    for panel, tracks in zip(panels, groups, strict=True):
        start = left
        for track in tracks:
            domain = [left / total, min(1.0, (left + track.width - 0.05) / total)]
            number = len(axes) + 1
            axes[f"xaxis{number}"] = _axis(track, domain)
            traces += [trace | {"xaxis": f"x{number}"} for trace in track.traces]
            notes += track_header(track, domain, narrow=len(panels) > 3)
            notes += zone_labels(track, domain, window)
            left += track.width
        if len(panels) > 1:
            name = f"<b>{literal(panel.name)}</b>"
            notes.append(above_tracks((start + left) / 2 / total, header + 4, name, size=13))
        left += _BETWEEN_WELLS

    shown = {index for beds in unified.beds.values() for index in np.unique(beds.kinds)}
    traces += [_legend_entry(unified.classes[index]) for index in sorted(shown)]
    simulated = any(panel.simulated for panel in panels)
    title = marked_title(panels[0].name if len(panels) == 1 else "", simulated)
    depth_axis = {
        "title": {"text": literal(f"{depth_title} ({unit})")},
        "range": [window[1], window[0]],
        "tickformat": "~f",
        "hoverformat": ".2f",
        "ticks": "outside",
        "anchor": "x",
        "showline": True,
        "spikecolor": "#555555",
        "spikethickness": 1,
    }
    return figure(
        traces,
        title.strip(),
        **axes,
        yaxis=depth_axis,
        annotations=notes,
        height=850,
        margin={"l": 65, "r": 15, "t": header + 48, "b": 45},
        legend={
            "orientation": "h",
            "y": -0.01,
            "yanchor": "top",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        showlegend=bool(shown),
        hovermode="y unified",
        hoversubplots="axis",
    )


def _panel_tracks(
    panel: Panel,
    logs: Logs | None,
    extra: Sequence[str],
    compact: bool,
    crop: tuple[float, float] | None,
) -> list[Track]:
    def placed(table: pd.DataFrame) -> pd.DataFrame:
        table = table.set_axis(table.index - panel.datum)
        return table.loc[crop[0] : crop[1]] if crop else table

    tracks = []
    if panel.well:
        available = map_columns(panel.well)
        single, groups = _split(logs, available, compact)
        columns, layout = _chosen_logs(panel.well, single, extra, compact)
        table = placed(align(columns))
        units = {name: column.unit for name, column in columns.items()}
        for names in layout:
            if present := [name for name in names if table[name].notna().any()]:
                tracks.append(_tracks.curve_track(table, present, units))
        for group in groups:
            if chosen := list(_columns(panel.well, group, available, strict=not compact).values()):
                shared = shared_tracks(chosen, available, panel.datum)
                tracks += shared[:1] if compact else shared
        raised = pd.DataFrame() if panel.flags is None else panel.flags.loc[:, panel.flags.any()]
        for name, flags in raised.items():
            depth = convert_depth(flags.index.to_numpy(), "m", panel.well.unit) - panel.datum
            title = re.sub("[_/]", "\n", str(name))
            tracks.append(_tracks.flag_track(title, depth, flags.to_numpy(dtype=bool)))
        if (zones := formation_zones(panel.well.zones)) and not (compact and groups):
            edges = (
                np.minimum(np.array([(zone.top, zone.base) for zone in zones]), 1e5) - panel.datum
            )
            track = _tracks.zone_track([zone.name for zone in zones], *edges.T)
            tracks.insert(0, replace(track, width=min(track.width, 0.1 + 0.15 * len(tracks))))
    for title, beds in panel.striplogs.items():
        depth = beds.origin.depth
        depth = (beds.tops + beds.bases) / 2 if depth is None else depth
        tracks.append(_tracks.beds_track(title, beds, panel.datum, depth - panel.datum))
    every = list(panel.striplogs.values())
    last = every[-1].origin if every else None
    if last and last.probabilities is not None and not compact:
        probabilities = placed(last.probabilities.set_axis(last.depth))
        tracks.append(_tracks.probability_track(probabilities, every[-1].classes))
    if last and last.unfamiliar is not None and last.depth is not None and not compact:
        tracks.append(_tracks.flag_track("Novel", last.depth - panel.datum, last.unfamiliar))
    if len(every) > 1:
        try:
            differ = Agreement(every[-1], every[0]).disagreements.sort_values("top")
        except NoOverlapError:
            return tracks
        tops, bases = differ[["top", "base"]].to_numpy().T - panel.datum
        tracks.append(_tracks.disagreement_track(tops, bases))
    return tracks


def _split(
    logs: Logs | None, available: Mapping[str, Column], compact: bool
) -> tuple[list[str] | None, list[Sequence[str]]]:
    """The logs for conventional tracks, and the groups that share a scale or have a band."""
    if logs is None:
        return None, [] if compact else [*estimate_groups(available)]
    logs = [logs] if isinstance(logs, str) else logs
    single = [name for name in logs if isinstance(name, str) and not range_of(name, available)]
    groups = [entry for entry in logs if entry not in single]
    return single, [[entry] if isinstance(entry, str) else entry for entry in groups]


def _columns(
    well: WellLogs, names: Sequence[str], available: Mapping[str, Column], strict: bool
) -> dict[str, Column]:
    columns = {}
    for name in names:
        column = find_column(name, available)
        if column and not column.channel.is_text:
            columns[column.name] = column
        elif strict:
            numeric = [key for key, other in available.items() if not other.channel.is_text]
            raise WellyMLError(f"{well.name} has no numeric log {name!r}. {choices(name, numeric)}")
    return columns


def _chosen_logs(
    well: WellLogs, logs: Sequence[str] | None, extra: Sequence[str], compact: bool
) -> tuple[dict[str, Column], list[list[str]]]:
    usual = [("GR",)] if compact else _tracks.USUAL_TRACKS
    names = [name for names in (*usual, extra) for name in names] if logs is None else logs
    columns = _columns(well, names, map_columns(well), strict=logs is not None and not compact)
    layout = [[name for name in names if name in columns] for names in _tracks.USUAL_TRACKS]
    return columns, layout + [[name] for name in columns if name not in _tracks.SCALES]


def _extent(groups: list[list[Track]], panels: Sequence[Panel], unit: str) -> tuple[float, float]:
    """Where wells have a reference, if any has; else their striplogs; else their curves."""
    edges = []
    compared = any(len(panel.striplogs) > 1 for panel in panels)
    for panel, tracks in zip(panels, groups, strict=True):
        if compared and len(panel.striplogs) < 2:
            continue
        if panel.striplogs:
            beds = next(iter(panel.striplogs.values())).in_unit(unit)
            edges += [beds.tops[0] - panel.datum, beds.bases[-1] - panel.datum]
        elif panel.images:
            ends = np.ravel([image.depth[[0, -1]] for image in panel.images])
            edges += list(convert_depth(ends, "m", unit) - panel.datum)
        else:
            lines = [trace for track in tracks for trace in track.traces if "customdata" in trace]
            edges += [end for t in lines for end in t["y"][np.isfinite(t["customdata"])][[0, -1]]]
    if not edges:
        raise WellyMLError("There is nothing to plot: no known log and no striplog. Name logs=.")
    return float(min(edges)), float(max(edges))


def _axis(track: Track, domain: list[float]) -> Spec:
    scale = track.scale
    ends = np.array([scale.left, scale.right], dtype=float)
    ticks = 10.0 ** np.arange(-1, 6) if scale.log else np.linspace(scale.left, scale.right, 6)
    return {
        "domain": domain,
        "anchor": "y",
        "type": "log" if scale.log else "linear",
        "range": (np.log10(ends) if scale.log else ends).tolist(),
        "tickvals": ticks.tolist(),
        "showticklabels": False,
        "showgrid": bool(track.curves),
        "gridcolor": GRID,
        "fixedrange": True,
        "showline": True,
        "mirror": True,
    }


def _legend_entry(facies: FaciesClass) -> Spec:
    marker = {"symbol": "square", "size": 14, "color": facies.colour, "line": {"width": 0.5}}
    entry = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "hoverinfo": "skip"}
    return entry | {"name": literal(facies.name), "marker": marker}
