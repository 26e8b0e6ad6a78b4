"""Signs that files under one well's name do not belong together."""

import re
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from welly_ml.core._errors import Note
from welly_ml.core._logs import WellLogs
from welly_ml.io._run import plain_name, real_name

# How far two surface positions of one well may differ, allowing for another geodetic datum.
_POSITION_TOLERANCES = {
    **dict.fromkeys(["LATI", "LAT", "LONG", "LON"], 0.05),
    **dict.fromkeys(["XCOORD", "YCOORD", "X", "Y"], 5000.0),
}
# What is entered as the field before it has a name, such as the licence quadrant.
_NO_FIELD = re.compile(r"WILDCAT|EXPLORATION|UNDEFINED|NA|FIELD|(Q|PL|BLOCK)?\d*")


def conflicts(main: WellLogs, others: Sequence[WellLogs]) -> list[Note]:
    notes = []
    for run in others:
        if run.files == main.files:
            continue
        main_file = PurePath(main.files[0]).name
        if difference := _header_difference(main, run):
            message = (
                f"It is merged with {main_file} as {main.name}, though {difference}. If they are "
                "two wells, name one with wells= (--well)."
            )
            notes.append(Note("problem", message, run.files[0]))
        if run.unit != main.unit and np.allclose(_span(run), _span(main), rtol=0.01):
            message = (
                f"Its depths are in {run.unit} and those of {main_file} in {main.unit}, yet the "
                "numbers are the same. If a unit is wrong, give depth_unit={file: unit}."
            )
            notes.append(Note("problem", message, run.files[0]))
    return notes


def _header_difference(main: WellLogs, run: WellLogs) -> str:
    main_items = {item.mnemonic: item for item in main.header if item.section == "Well"}
    for item in run.header:
        other = main_items.get(item.mnemonic)
        if other and item.unit == other.unit and _differ(item.mnemonic, item.value, other.value):
            return f"its {item.mnemonic} is {item.value} and the other's {other.value}"
    return ""


def _differ(mnemonic: str, first: object, second: object) -> bool:
    if mnemonic == "FLD":
        shorter, longer = sorted((plain_name(real_name(name)) for name in (first, second)), key=len)
        return shorter not in longer and not any(map(_NO_FIELD.fullmatch, (shorter, longer)))
    if isinstance(first, int | float) and isinstance(second, int | float):
        both_stated = not {first, second} & {0, -999, -999.25}
        return both_stated and abs(first - second) > _POSITION_TOLERANCES.get(mnemonic, np.inf)
    return False


def _span(run: WellLogs) -> np.ndarray:
    depths = [channel.depth for channel in run.channels if len(channel.depth)]
    return depths[0][[0, -1]] if depths else np.full(2, np.nan)
