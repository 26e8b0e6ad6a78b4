"""Striplog to and from Beds and zones."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from striplog import Component, Decor, Interval, Legend, Position, Striplog

from welly_ml.core._beds import Beds, Origin, beds_from_intervals
from welly_ml.core._classes import FaciesClass, make_classes, name_for_code
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import Zone
from welly_ml.core._support_marks import reason_of, split_mark
from welly_ml.core._units import convert_depth, metres_per, to_well_unit
from welly_ml.core._zones import flat_zones, zones_from_picks

__all__ = ["Legend", "Striplog"]

_KEPT = "_welly_ml"  # lost when striplog slices or crops, so each bed also describes itself
_NAME_KEYS = ("lithology", "facies", "formation", "zone", "name", "class", "component")


def to_striplog(beds: Beds) -> Striplog:
    if len(beds) == 0:
        raise WellyMLError(f"{beds.origin.well or 'The well'} has no beds in this interval.")
    fields: list[dict[str, Any]] = [
        {"code": facies.code, "colour": facies.colour, "sand": facies.sand, "pay": facies.pay}
        for facies in beds.classes
    ]
    intervals, unfamiliar = [], beds.unfamiliar_shares()
    measured = [] if beds.data is None else beds.data.to_dict("records")
    for i, position in enumerate(beds.class_index.tolist()):
        facies, data = beds.classes[position], fields[position] | {"unit": beds.unit}
        if beds.confidence is not None:
            data["confidence"] = float(beds.confidence[i])
        if unfamiliar is not None:
            data["unfamiliar"] = float(unfamiliar[i])
        if beds.reasons is not None:
            data |= {"supported": not beds.reasons[i], "reason": beds.reasons[i]}
        data |= measured[i] if measured else {}
        interval = _interval(beds.tops[i], beds.bases[i], beds.unit, "lithology", facies.name)
        interval.description, interval.data = facies.description, data
        intervals.append(interval)
    striplog = _striplog(intervals, beds.origin.method or beds.origin.title)
    setattr(striplog, _KEPT, (beds.origin, beds.classes))
    return striplog


def from_striplog(striplog: Striplog, unit: str | None = None) -> Beds:
    """Beds of any striplog.

    striplog marks every depth 'm' unless told otherwise, so a striplog of the user's own
    that says 'm' is taken to be in `unit`, where that is given.
    """
    if not isinstance(striplog, Striplog):
        raise WellyMLError(f"Expected a Striplog, not {type(striplog).__name__}.")
    if striplog.source == "tops" and not hasattr(striplog, _KEPT):  # tops nest, and beds cannot
        tops_unit = stated_unit(striplog) or unit or "m"
        zones = flat_zones(zones_from_striplog(striplog, tops_unit))
        striplog = zones_to_striplog(zones, tops_unit)
    if striplog.order != "depth":
        raise WellyMLError("The striplog must have beds in depth order, each base below its top.")
    origin, classes = getattr(striplog, _KEPT, (Origin(), ()))
    named = [(name, bed) for bed in striplog if (name := _name_of(bed))]
    if not named:
        raise WellyMLError(
            "The striplog's intervals have no component or description to name them."
        )
    names, marks = map(list, zip(*(split_mark(name) for name, _ in named), strict=True))
    intervals = [bed for _, bed in named]

    known = {facies.name: asdict(facies) for facies in classes}
    for name, bed in dict(zip(names, intervals, strict=True)).items():
        known.setdefault(name, _fields_of(bed))
    bed_unit = stated_unit(striplog) or unit or "m"
    tops, bases = _edges(intervals, bed_unit, bed_unit)
    confidence = np.array([_number(bed.data.get("confidence")) for bed in intervals])
    measured = {key: [_number(bed.data.get(key)) for bed in intervals] for key in origin.measures}
    ordered = make_classes(known, known)
    origin = origin.renumbered([[c.name for c in ordered].index(c.name) for c in classes])
    return beds_from_intervals(
        tops,
        bases,
        names,
        ordered,
        bed_unit,
        origin,
        None if np.isnan(confidence).all() else confidence,
        pd.DataFrame(measured) if measured else None,
        _reasons(intervals, marks),
    ).in_unit(unit or bed_unit)


def _reasons(intervals: list[Interval], marks: list[str]) -> np.ndarray | None:
    """`marks` are the reasons that the beds' names give."""
    if not any(marks) and not any("supported" in bed.data for bed in intervals):
        return None
    reasons = [
        reason_of(bed.data.get("supported"), bed.data.get("reason")) or mark
        for bed, mark in zip(intervals, marks, strict=True)
    ]
    return np.array(reasons, dtype=object)


def stated_unit(striplog: Striplog) -> str | None:
    """'m' or 'ft'; or None if the only word on it is striplog's own default."""
    first = next(iter(striplog))
    marks = [
        first.data.get("unit"),
        *(p.units for bed in striplog for p in (bed.top, bed.base) if p.units != "m"),
    ]
    stated = next((mark for mark in marks if isinstance(mark, str) and metres_per(mark)), None)
    return stated and to_well_unit(np.empty(0), stated)[1]


def _edges(intervals: list[Interval], unit: str, unmarked: str) -> tuple[np.ndarray, np.ndarray]:
    """Tops and bases in `unit`. Cropping marks new ends 'm' too, so those are `unmarked`."""
    positions = [position for bed in intervals for position in (bed.top, bed.base)]
    depth = np.array([position.z for position in positions])
    marks = np.array(
        [unmarked if position.units == "m" else position.units for position in positions]
    )
    for mark in np.unique(marks):
        depth[marks == mark] = convert_depth(*to_well_unit(depth[marks == mark], str(mark)), unit)
    return depth[::2], depth[1::2]


def to_legend(classes: Iterable[FaciesClass]) -> Legend:
    return Legend(
        [
            Decor({"component": _component("lithology", c.name), "colour": c.colour, "width": 1})
            for c in classes
        ]
    )


def zones_to_striplog(zones: Iterable[Zone], unit: str) -> Striplog:
    intervals = [_interval(zone.top, zone.base, unit, "formation", zone.name) for zone in zones]
    return _striplog(sorted(intervals, key=lambda interval: interval.top.z), "tops")


def zones_from_striplog(striplog: Striplog, unit: str) -> tuple[Zone, ...]:
    """Zones from intervals, or from points that each mark a top."""
    names = [_name_of(bed) or "unnamed" for bed in striplog]
    tops, bases = _edges(list(striplog), unit, stated_unit(striplog) or unit)
    return zones_from_picks(names, tops, np.where(bases > tops, bases, np.nan), np.inf)


def _component(key: str, name: str) -> Component:
    component = Component()
    setattr(component, key, name)  # the constructor would turn a name like "1" into a float
    return component


def _interval(top: float, base: float, unit: str, key: str, name: str) -> Interval:
    return Interval(
        Position(top, units=unit), Position(base, units=unit), components=[_component(key, name)]
    )


def _striplog(intervals: list[Interval], source: str) -> Striplog:
    # The constructor deep-copies every interval, which costs more than predicting them.
    striplog = Striplog(intervals[:1], source=source)
    striplog._Striplog__list = intervals
    return striplog


def _name_of(interval: Interval) -> str | None:
    component = vars(interval.primary) if interval.components else {}
    for properties in (component, interval.data):
        lowered = {str(key).lower(): value for key, value in properties.items()}
        for key in _NAME_KEYS:
            if name := _as_name(lowered.get(key)):
                return name
    joined = ", ".join(filter(None, map(_as_name, component.values())))
    return joined or interval.description.strip() or None


def _as_name(value: object) -> str:
    if isinstance(value, int | float | np.number):
        number = float(value)
        return (
            name_for_code(number) if number.is_integer() else "" if value != value else str(value)
        )
    return "" if value is None else str(value).strip()


def _number(value: object) -> float:
    return float(value) if isinstance(value, int | float | np.number) else np.nan


def _fields_of(interval: Interval) -> dict[str, Any]:
    data = interval.data
    fields: dict[str, Any] = {k: data[k] for k in ("sand", "pay") if isinstance(data.get(k), bool)}
    if _number(data.get("code")).is_integer():
        fields["code"] = int(data["code"])
    if fields.keys() >= {"sand", "pay"} and "colour" in data:
        fields |= {"colour": data["colour"], "description": interval.description}
    return fields
