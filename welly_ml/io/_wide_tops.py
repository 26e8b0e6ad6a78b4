"""Tops kept as a grid, with a column for each formation or for each well, as a list of tops."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from welly_ml.core._columns import is_well_fact
from welly_ml.core._depth import depth_kind, is_impossible
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._nulls import NULL_WORD
from welly_ml.core._units import FOOT, is_unstated, metres_per
from welly_ml.io._numbers import is_number
from welly_ml.io._roles import (
    find_column,
    find_numbers,
    has_depths,
    is_measured,
    likely_columns,
    uwi_column,
)
from welly_ml.io._sheet import Sheet, sheet_from_frame

_UNIT_ENDING = re.compile(r"[\s_,]+(ft|feet|m)$")
_MD_WORD = re.compile(r"^MD[\s_]+|[\s_]+(MD|depth)$", re.IGNORECASE)
_SUBSEA_ENDING = re.compile(r"[\s_]+(SS|sub ?sea)$", re.IGNORECASE)
_THICKNESS = re.compile("thickness|isopach|isochore", re.IGNORECASE)


class _Heading(NamedTuple):
    """The formation or well that a column of depths is of, and their unit or ''."""

    name: str
    unit: str


def listed_tops(sheet: Sheet, find_well: Callable[[str], str | None]) -> Sheet | None:
    """A row for each filled cell of the grid. None if the sheet is no such grid."""
    if find_numbers(sheet, "top") is not None or find_numbers(sheet, "depth") is not None:
        return None
    wells = {"well": find_column(sheet, "well", "well number"), "uwi": uwi_column(sheet)}
    keys = {role: position for role, position in wells.items() if position is not None}
    zone = find_column(sheet, "surface", "zone")
    numeric = [i for i in range(len(sheet.names)) if sheet.names[i] and has_depths(sheet, i)]
    numeric = [i for i in numeric if i not in (*keys.values(), zone)]
    headings = {i: _heading(sheet, i) for i in numeric if _holds_measured_depths(sheet, i)}

    if not keys and any(find_well(heading.name) for heading in headings.values()):
        across, each = "well", "well"
        keys = {"zone": 0 if zone is None else zone}
        if not sheet.is_text(keys["zone"]):
            return None
    else:
        across, each = "zone", "formation"
        headings = _formations(headings)
        if zone is not None and not keys and sheet.names[zone].lower() == "name":
            keys, zone = {"well": zone}, None
        if zone is not None or len(headings) < 2 or not _has_a_row_for_each_well(sheet, keys):
            return None
    _refuse_other_contents(sheet)
    listed = _melted(sheet, keys, across, headings)
    taken = listing((heading.name for heading in headings.values()), 30)
    message = f"It has a column for each {each}, and these are taken for tops: {taken}."
    if unused := [sheet.names[i] for i in numeric if i not in headings]:
        message += f" These are not: {listing(unused, 30)}."
    return replace(listed, notes=[*sheet.notes, Note("problem", message)])


def _heading(sheet: Sheet, position: int) -> _Heading:
    name, unit = sheet.columns[position][:2]
    if ending := _UNIT_ENDING.search(name):
        name, unit = name[: ending.start()], unit if metres_per(unit) else ending[1]
    if not is_unstated(unit) and not metres_per(unit):
        is_datum = metres_per(f"m {unit}") == 1
        name, unit = name if is_datum else f"{name} ({unit})", ""
    return _Heading(_MD_WORD.sub("", name), unit if metres_per(unit) else "")


def _holds_measured_depths(sheet: Sheet, position: int) -> bool:
    """Elevations are negative, and map coordinates are beyond any hole even in feet."""
    typical = np.nanmedian(sheet.numbers(position))
    return is_measured(sheet, position) and typical >= 0 and not is_impossible(typical * FOOT)


def _formations(headings: dict[int, _Heading]) -> dict[int, _Heading]:
    """Beside ``Dean``, a column ``Dean SS`` is subsea depth. Alone, it is a sandstone."""
    names = {heading.name for heading in headings.values()}
    return {
        position: heading
        for position, heading in headings.items()
        if not is_well_fact(heading.name)
        and not _THICKNESS.search(heading.name)
        and _SUBSEA_ENDING.sub("", heading.name) not in names - {heading.name}
    }


def _has_a_row_for_each_well(sheet: Sheet, keys: dict[str, int]) -> bool:
    """Otherwise it is a list of tops, or of samples, whose columns have names that we lack."""
    if not keys:
        return False
    wells = list(zip(*(sheet.text(position) for position in keys.values()), strict=True))
    return len(set(wells)) == len(wells) and all(map(any, wells))


def _refuse_other_contents(sheet: Sheet) -> None:
    """A grid has no header to say what its numbers are, so that is left to its title or name."""
    stated = [cell for i in likely_columns(sheet, "type") for cell in set(sheet.text(i))]
    for title in filter(None, [*sheet.titles, sheet.tab, Path(sheet.file).stem, *stated]):
        if depth_kind("depth", "", title) != "measured" or _THICKNESS.search(title):
            raise WellyMLError(f"it is labelled {title!r}, and tops need measured depths.")


def _melted(
    sheet: Sheet, keys: dict[str, int], across: str, headings: dict[int, _Heading]
) -> Sheet:
    """Blanks and nulls are tops that a well lacks. Words stay, to be named in a warning."""
    key_cells = {role: sheet.text(position) for role, position in keys.items()}
    parts = []
    for position, heading in headings.items():
        depths = sheet.numbers(position)
        is_word = [not (NULL_WORD.fullmatch(c) or is_number(c)) for c in sheet.text(position)]
        part = {**key_cells, across: heading.name, "MD": depths, "depth unit": heading.unit}
        parts.append(pd.DataFrame(part)[np.isfinite(depths) | is_word])
    frame = pd.concat(parts)
    return replace(
        sheet_from_frame(frame),
        lines=[sheet.lines[row] for row in frame.index],
        titles=sheet.titles,
        file=sheet.file,
        tab=sheet.tab,
    )
