"""Parameters in a well's header, where a LAS file keeps them in ~Parameter.

``INT_M`` is the cementation exponent of most zones and ``INT3_M`` that of the third, if it differs;
``INT3_M_SD`` is its spread. An item's description is its reason.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.core._units import convert_depth, metres_per
from welly_ml.interpretation._parameters import METHODS, QUANTITIES, Parameters, ZoneParameters

_FORMAT = 1
_OURS = re.compile(r"INT(\d*)_([A-Z_]+)")
_KEYS = {"FORMAT", "ZONES", "ZONE", "TOP", "BASE"} | {
    name.upper() + ending for name in (*METHODS, *QUANTITIES) for ending in ("", "_SD")
}
_BLANK = "blank"  # an empty value would be dropped when files are merged


def with_record(well: WellLogs, parameters: Parameters) -> WellLogs:
    """The well with these parameters in its header, in place of any earlier ones."""
    zones = parameters.zones
    items = [
        _item("INT_FORMAT", "", _FORMAT, "Version of welly_ml's record of parameters"),
        _item("INT_ZONES", "", len(zones), "Zones. INT_X holds wherever zone n has no INTn_X"),
    ]
    by_zone = [dict(_zone_items(zone)) for zone in zones]
    usual = {
        key: Counter(entries[key] for entries in by_zone).most_common(1)[0][0] for key in by_zone[0]
    }
    items += [_item(f"INT_{key}", *entry) for key, entry in usual.items() if entry != _NO_SPREAD]
    for number, (zone, entries) in enumerate(zip(zones, by_zone, strict=True), start=1):
        top, base = convert_depth(np.array([zone.top, zone.base]), "m", well.unit).tolist()
        items += [
            _item(f"INT{number}_ZONE", "", zone.name, f"Name of zone {number}"),
            _item(f"INT{number}_TOP", well.unit, top, "Top"),
            _item(f"INT{number}_BASE", well.unit, base, "Base"),
        ]
        items += [
            _item(f"INT{number}_{key}", *entry)
            for key, entry in entries.items()
            if entry != usual[key]
        ]
    others = [item for item in well.header if not _is_ours(item)]
    return replace(well, header=(*others, *items), draws=parameters.draws)


def recorded_parameters(well: WellLogs) -> Parameters | None:
    """The parameters behind the well's interpreted curves, if it has any."""
    items = {item.mnemonic: item for item in well.header if _is_ours(item)}
    if "INT_FORMAT" not in items:
        return None
    try:
        if float(str(items["INT_FORMAT"].value)) > _FORMAT:
            raise WellyMLError(f"Upgrade welly_ml to read the parameters in {well.name}'s header.")
        count = int(float(str(items["INT_ZONES"].value)))
        zones = tuple(_read_zone(items, number, well.unit) for number in range(1, count + 1))
    except (KeyError, ValueError) as error:
        raise WellyMLError(
            f"The parameters in the header of {well.name} are damaged ({error}). "
            "Interpret the well again."
        ) from None
    return Parameters(zones, well.draws) if zones else None


_Entry = tuple[str, float | str, str]  # unit, value, description
_NO_SPREAD: _Entry = ("", 0.0, "Standard deviation")


def _zone_items(zone: ZoneParameters) -> Iterator[tuple[str, _Entry]]:
    for name, method in zone.methods.items():
        yield name.upper(), ("", method, zone.reasons.get(name, ""))
    for name, quantity in QUANTITIES.items():
        value = zone.values[name]
        written = _BLANK if math.isnan(value) else value
        yield name.upper(), (quantity.unit, written, zone.reasons.get(name, ""))
        yield f"{name.upper()}_SD", ("", float(zone.spreads.get(name, 0)), _NO_SPREAD[2])


def _read_zone(items: dict[str, HeaderItem], number: int, unit: str) -> ZoneParameters:
    def find(name: str) -> HeaderItem | None:
        return items.get(f"INT{number}_{name.upper()}") or items.get(f"INT_{name.upper()}")

    top, base = (
        round(float(str(item.value)) * (metres_per(item.unit) or metres_per(unit) or 1), 7)
        for item in (items[f"INT{number}_TOP"], items[f"INT{number}_BASE"])
    )
    named = find("zone")
    zone = ZoneParameters(str(named.value) if named else f"Section {number}", top, base)
    for name in (*METHODS, *QUANTITIES):
        if item := find(name):
            text = str(item.value)
            zone = zone.choose(item.description, **{name: math.nan if text == _BLANK else text})
        if (spread := find(f"{name}_sd")) and float(str(spread.value)):
            zone = zone.with_spreads(**{name: float(str(spread.value))})
    return zone


def _item(mnemonic: str, unit: str, value: object, description: str) -> HeaderItem:
    return HeaderItem("Parameter", mnemonic, unit, value, description)


def _is_ours(item: HeaderItem) -> bool:
    match = _OURS.fullmatch(item.mnemonic)
    return match is not None and match[2] in _KEYS
