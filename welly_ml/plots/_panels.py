"""Which tracks a well gets, and the description of its log plot."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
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
from welly_ml.plots._cpi_tracks import INTERPRETED, cpi_tracks, interpreted_track
from welly_ml.plots._description import LogPlot, Style, Track
from welly_ml.plots._estimates import estimate_flags, estimate_groups, shared_track
from welly_ml.plots._images import image_track
from welly_ml.plots._lithology import UNSUPPORTED, class_style
from welly_ml.plots._vertical import vertical_depths

# Names of curves. Those in an inner list share a track and a scale.
Logs = Sequence[str | Sequence[str]]

NOTHING_TO_PLOT = "There is nothing to plot: no known log and no striplog. Name logs=."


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


def describe(
    panels: Sequence[Panel],
    unit: str,
    logs: Logs | None = None,
    compact: bool = False,
    extra: Sequence[str] = (),
) -> list[LogPlot]:
    """A class has one colour in every track. `extra` logs follow the usual ones."""
    everything = {f"{i}/{k}": b for i, p in enumerate(panels) for k, b in p.striplogs.items()}
    unified = labels_from_beds(everything, "", None).beds
    plots = []
    for i, panel in enumerate(panels):
        striplogs = {title: unified[f"{i}/{title}"].in_unit(unit) for title in panel.striplogs}
        well = panel.well and panel.well.in_unit(unit)
        converted = replace(panel, well=well, striplogs=striplogs)
        plots.append(_describe_panel(converted, unit, logs, compact, extra))
    if not any(np.isfinite(plot["window"][0]) for plot in plots):
        raise WellyMLError(NOTHING_TO_PLOT)
    return plots


def _describe_panel(
    panel: Panel, unit: str, logs: Logs | None, compact: bool, extra: Sequence[str]
) -> LogPlot:
    well, striplogs = panel.well, list(panel.striplogs.values())
    tracks, volumes = _log_tracks(well, logs, compact, extra) if well else ([], [])
    if panel.flags is not None:
        depth = convert_depth(panel.flags.index.to_numpy(), "m", unit)
        for name, flags in panel.flags.loc[:, panel.flags.any()].items():
            title = re.sub("[_/]", " ", str(name))
            tracks.append(_tracks.flag_track(title, depth, flags.to_numpy(dtype=bool)))
    zone_width = min(0.75, 0.1 + 0.15 * len(tracks))
    beds = _bed_tracks(panel.striplogs, compact)
    images = [image_track(image, unit, panel.breakouts) for image in panel.images]
    # The first view is of the reference or the beds; else of the images; else of the curves.
    window, extent = _extent(beds[:1] or images or tracks), _extent([*tracks, *beds, *images])
    tracks += [*beds, *images]
    comparing = compact and any(not isinstance(entry, str) for entry in logs or ())
    if well and (zones := formation_zones(well.zones)) and not comparing:
        tracks.insert(0, _tracks.zone_track(zones, extent[1], zone_width))

    shown = sorted({int(index) for some in striplogs for index in np.unique(some.class_index)})
    legend = [class_style(striplogs[0].classes[index]) for index in shown]
    if not all(some.supported.all() for some in striplogs):
        legend.append(UNSUPPORTED.copy())
    return LogPlot(
        well=panel.name,
        unit=unit,
        simulated=panel.simulated,
        window=window,
        extent=extent,
        vertical=vertical_depths(well, extent),
        legend=[*legend, *volumes],
        tracks=tracks,
    )


def _log_tracks(
    well: WellLogs, logs: Logs | None, compact: bool, extra: Sequence[str]
) -> tuple[list[Track], list[Style]]:
    available = map_columns(well)
    layout = dict(_tracks.USUAL_TRACKS)
    cpi, legend = cpi_tracks(available) if logs is None and not compact else ([], [])
    if any(track["id"] in INTERPRETED for track in cpi):
        del layout["CPI"]  # the interpreter's curves are in the tracks of ours

    groups: Sequence[Sequence[str]]
    if logs is None:
        single = ["GR"] if compact else [name for names in layout.values() for name in names]
        single, groups = [*single, *extra], [] if compact else estimate_groups(available)
    else:
        logs = [logs] if isinstance(logs, str) else logs
        single = [name for name in logs if isinstance(name, str) and not range_of(name, available)]
        groups = [[e] if isinstance(e, str) else e for e in logs if e not in single]
    columns = _columns(well, single, available, strict=logs is not None and not compact)
    layout |= {name: (name,) for name in columns if name not in _tracks.SCALES}
    table, units = align(columns), {name: column.unit for name, column in columns.items()}
    grid, tracks = _tracks.Grid(table.index.to_numpy(dtype=float)), []
    for key, names in layout.items():
        if present := [name for name in names if name in table and table[name].notna().any()]:
            tracks.append(_tracks.curve_track(key, grid, table[present], units))
    tracks += cpi
    for group in groups:
        chosen = list(_columns(well, group, available, strict=not compact).values())
        if len(chosen) == 1 and chosen[0].name in INTERPRETED:
            tracks.append(interpreted_track(chosen[0].name, available))
        elif chosen:
            tracks.append(shared_track(chosen, available))
            tracks += [] if compact else estimate_flags(chosen, available)
    return tracks, legend


def _bed_tracks(striplogs: Mapping[str, Beds], compact: bool) -> list[Track]:
    """Each striplog; the last one's probabilities; and where that differs from the first."""
    tracks = [_tracks.beds_track(title, beds) for title, beds in striplogs.items()]
    every = list(striplogs.values())
    last = every[-1].origin if every else None
    if last and last.depth is not None and not compact:
        if last.probabilities is not None:
            tracks.append(_tracks.probability_track(every[-1], last.depth, last.probabilities))
        if last.unfamiliar is not None:
            tracks.append(_tracks.flag_track("Unfamiliar", last.depth, last.unfamiliar))
    if len(every) > 1:
        try:
            differ = Agreement(every[-1], every[0]).disagreements.sort_values("top")
        except NoOverlapError:
            return tracks
        tracks.append(_tracks.disagreement_track(*differ[["top", "base"]].to_numpy().T))
    return tracks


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


def _extent(tracks: Sequence[Track]) -> tuple[float, float]:
    """NaN if the tracks hold nothing."""
    depths = []
    for track in tracks:
        depths += [curve["depth"][np.isfinite(curve["values"])] for curve in track["curves"]]
        if boxes := track["boxes"]:
            depths += [boxes["top"], boxes["base"]]
        if image := track["image"]:
            depths.append(image["depth"])
    ends = [float(end) for depth in depths if len(depth) for end in depth[[0, -1]]]
    return min(ends, default=np.nan), max(ends, default=np.nan)
