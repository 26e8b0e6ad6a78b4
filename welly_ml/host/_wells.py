"""Well and Project to and from WellLogs."""

import copy
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from welly import Curve, Location, Project, Well
from welly.fields import las_fields, las_objects

from welly_ml.core._errors import Note, WellyMLError, listing, warn
from welly_ml.core._logs import Channel, HeaderItem, WellLogs, unique_name
from welly_ml.core._overrides import with_aliases
from welly_ml.core._units import FOOT, metres_per
from welly_ml.host import _curves
from welly_ml.host._striplogs import Striplog, zones_from_striplog, zones_to_striplog

__all__ = ["Project", "Well"]

_TOPS = "tops"
_KEPT = "_welly_ml"  # on a Well or Project: what welly has no place for
_HEADER_COLUMNS = pd.Index(["original_mnemonic", "mnemonic", "unit", "value", "descr", "section"])


def from_well(well: Well) -> WellLogs:
    header = _curves.header_of(well)
    uwi, name = _curves.header_text(header, "UWI"), _name(header)
    kept = getattr(well, _KEPT, {})
    notes = list(kept.get("notes", ()))
    stated = _curves.stated_depth_unit(well, header)
    if stated is None:
        stated = "m"
        notes.append(Note("assumed", "The curves state no depth unit; taken as metres."))
    unit = "ft" if metres_per(stated) == FOOT else "m"

    channels = []
    for key, curve in _curves.curves_of(well).items():
        if curve.df.shape[1] != 1:
            notes.append(Note("skipped", f"{key} has {curve.df.shape[1]} columns."))
            continue
        try:
            channels.append(_curves.channel_in(key, curve, stated, unit))
        except WellyMLError as error:
            raise WellyMLError(f"{name}: {error}") from None
    curves = _curves.curves_of(well)
    if vertical := [key for key, curve in curves.items() if _curves.has_vertical_index(curve)]:
        warn(
            f"{name}: {listing(vertical, 4)} are indexed by vertical depth, so measured depths "
            "such as tops will not fit them. Read the files with welly_ml.read_well."
        )
    striplogs = {key: item for key, item in well.data.items() if isinstance(item, Striplog)}
    tops = next((item for key, item in striplogs.items() if key.lower() == _TOPS), None)
    return WellLogs(
        name,
        unit,
        tuple(channels),
        uwi,
        header,
        () if tops is None else zones_from_striplog(tops, unit),
        striplogs,
        kept.get("mapping", {}),
        tuple(notes),
        kept.get("files") or _file_read_by_welly(well),
        kept.get("images", {}),
        deviation=_deviation(well),
        draws=kept.get("draws"),
    )


def _file_read_by_welly(well: Well) -> tuple[str, ...]:
    name = getattr(well, "fname", None)
    return (os.fspath(name),) if name and isinstance(name, str | os.PathLike) else ()


def _deviation(well: Well) -> np.ndarray | None:
    try:
        stations = np.array(well.location.deviation, dtype=float)
    except (AttributeError, TypeError, ValueError):
        return None
    is_survey = stations.shape[1:] == (3,) and len(stations) > 0 and np.isfinite(stations).all()
    return stations if is_survey else None


def to_well(logs: WellLogs, like: Well | None = None) -> Well:
    """A new Well. What WellLogs does not hold, such as a survey, is carried over from `like`."""
    data = _to_curves(logs.channels, logs.unit)
    items = _header_items(logs)
    # Well() spends longer on an empty header than a small file takes to read.
    well = Well.__new__(Well) if like is None else copy.copy(like)
    well.header = _header_frame(items)
    if like is None:
        well.location = _location(items)
        well.fname = logs.files[0] if logs.files else None
    else:
        well.location = copy.deepcopy(like.location)
        converted = {key for key, c in _curves.curves_of(like).items() if c.df.shape[1] == 1}
        data |= {key: item for key, item in like.data.items() if str(key) not in converted}
    if logs.zones and (like is None or logs.zones != from_well(like).zones):
        data = {key: item for key, item in data.items() if not _is_tops(key, item)}
        data[_TOPS] = zones_to_striplog(logs.zones, logs.unit)
    well.data = data
    kept = ("notes", "mapping", "files", "images", "draws")
    setattr(well, _KEPT, {name: getattr(logs, name) for name in kept})
    return well


def from_project(project: Project) -> list[WellLogs]:
    wells = [
        replace(from_well(well), name=name)
        for name, well in zip(well_names(project), project, strict=True)
    ]
    aliases = getattr(project, "alias", None)
    return [with_aliases(well, aliases) for well in wells] if aliases else wells


def well_names(project: Project) -> list[str]:
    """Distinct names, since welly allows blank and repeated ones."""
    names: dict[str, None] = {}
    for well in project:
        names[unique_name(_name(_curves.header_of(well)), names, "{} ({})")] = None
    return list(names)


def _name(header: tuple[HeaderItem, ...]) -> str:
    return _curves.header_text(header, "WELL") or _curves.header_text(header, "UWI") or "well"


def to_project(wells: Iterable[Well], notes: Iterable[Note] = ()) -> Project:
    project = Project(list(wells))
    setattr(project, _KEPT, {"notes": tuple(notes)})
    return project


def project_notes(project: Project) -> tuple[Note, ...]:
    """Notes that belong to no one well, such as a file that could not be read."""
    return tuple(getattr(project, _KEPT, {}).get("notes", ()))


def _is_tops(key: str, item: object) -> bool:
    return isinstance(item, Striplog) and key.lower() == _TOPS


def _to_curves(channels: Sequence[Channel], depth_unit: str) -> dict[str, Any]:
    """pandas is slow to make an Index, so those of all curves are views of a few."""
    mnemonics = pd.Index([channel.mnemonic for channel in channels])
    indexes: dict[int, pd.Index] = {}
    curves = {}
    for position, channel in enumerate(channels):
        if id(channel.depth) not in indexes:
            indexes[id(channel.depth)] = pd.Index(channel.depth, name="DEPT")
        frame = pd.DataFrame(
            channel.values[:, None].copy(),
            index=indexes[id(channel.depth)].view(),
            columns=mnemonics[position : position + 1],
            copy=False,
        )
        curve = Curve(
            frame, units=channel.unit, description=channel.description, index_units=depth_unit
        )
        curve.log_type = _curves.POINTS if channel.points else None
        setattr(curve, _curves.SOURCE, channel.source)
        setattr(curve, _curves.FRAME, channel.frame)
        curves[channel.mnemonic] = curve
    return curves


def _location(items: list[HeaderItem]) -> Location:
    """What `Location.from_lasio` gives, without its search of a DataFrame for each field."""
    values = {(item.section, item.mnemonic): item.value for item in reversed(items)}
    return Location(
        {
            field: values.get((las_objects[section], mnemonic))
            for field, (section, mnemonic) in las_fields["location"].items()
        }
    )


def _header_items(logs: WellLogs) -> list[HeaderItem]:
    ends = [end for c in logs.channels if len(c.depth) for end in c.depth[[0, -1]]] or [np.nan]
    current = [
        HeaderItem("Well", "STRT", logs.unit, float(min(ends)), "First depth"),
        HeaderItem("Well", "STOP", logs.unit, float(max(ends)), "Last depth"),
        HeaderItem("Well", "WELL", "", logs.name, "Well"),
        # welly prints and looks up a project's wells by UWI, so none is left blank.
        HeaderItem("Well", "UWI", "", logs.uwi or logs.name, "Unique well identifier"),
    ]
    replaced = {"STEP", *(item.mnemonic for item in current)}
    return current + [item for item in logs.header if item.mnemonic not in replaced]


def _header_frame(items: list[HeaderItem]) -> pd.DataFrame:
    cells = np.empty((len(items), len(_HEADER_COLUMNS)), dtype=object)
    for row, (section, mnemonic, unit, value, description) in enumerate(items):
        cells[row] = mnemonic, mnemonic, unit, None, description, section
        cells[row, 3] = value  # apart, since NumPy would unpack a value that is a list
    return pd.DataFrame(cells, columns=_HEADER_COLUMNS.view(), dtype=object, copy=False)
