"""Which column of a sheet plays which role, by the user's word or by its name and its cells."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from welly_ml.core._columns import name_rank, split_unit
from welly_ml.core._depth import depth_kind, find_depth
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._names import api_key, plain_words
from welly_ml.core._units import convert_depth, is_unstated, metres_per, to_well_unit
from welly_ml.io._sheet import Sheet

_NOT_MEASURED = ("vertical", "subsea", "time")
_DITTO = ("", '"', "''", "\u3003", "ditto")
_WELL_IN_TITLE = re.compile(r"[#\s]*well(?:bore)?(?: name)?\s*[:=]\s*(.+)", re.IGNORECASE)
_UNIT_IN_TITLE = re.compile(
    r"[#\s]*(?:units?\b(?! in X)|.{0,40}\bdepths?\b(?=.*(?:unit|\bin\b)))[^\d]*?"
    r"\b(m|ft|feet|met(?:er|re)s)\b[^\d]*",
    re.IGNORECASE,
)
_KIND_IN_TITLE = re.compile(r"[#\s]*depth\s*(?:mode|type|reference)\s*[:=]\s*(.+)", re.IGNORECASE)


def position_of(sheet: Sheet, name: str) -> int | None:
    """The column that a user names, with or without its unit, in any case."""
    for wanted in (name, split_unit(name)[0]):
        if wanted in sheet.names:
            return sheet.names.index(wanted)
    plain = ["".join(plain_words(column)) for column in sheet.names]
    wanted = "".join(plain_words(split_unit(name)[0]))
    return plain.index(wanted) if wanted and wanted in plain else None


def named_column(sheet: Sheet, role: str) -> int | None:
    """The column that the user gave this role, if any."""
    if role not in sheet.named:
        return None
    name = sheet.named[role]
    if (position := position_of(sheet, name)) is None:
        raise WellyMLError(f"it has no column {name!r}. {choices(name, sheet.names)}")
    return position


def _named_positions(sheet: Sheet) -> set[int | None]:
    return {position_of(sheet, name) for name in sheet.named.values()}


def likely_columns(sheet: Sheet, role: str) -> Iterator[int]:
    """The columns that are not empty and whose names suggest the role, the likeliest first."""
    table = sheet.whole or sheet
    taken = _named_positions(sheet)
    ranks = {position: name_rank(name, role) for position, name in enumerate(table.names)}
    for _, position in sorted((rank, i) for i, rank in ranks.items() if rank is not None):
        if position not in taken and pd.notna(table.columns[position].values).any():
            yield position


def find_column(sheet: Sheet, *roles: str) -> int | None:
    """The column of the first of these roles that the user names, or else that is found."""
    for role in roles:
        if role in sheet.named:
            return named_column(sheet, role)
    return next((position for role in roles for position in likely_columns(sheet, role)), None)


def find_numbers(sheet: Sheet, role: str) -> int | None:
    """The column of a role that needs numbers. Depths that are not measured depths do not count."""
    if role in sheet.named:
        return named_column(sheet, role)
    table = sheet.whole or sheet
    positions = list(likely_columns(sheet, "sample depth" if role == "depth" else role))
    if (
        role == "depth"
        and (plain := find_depth(column[:3] for column in sheet.columns)) is not None
    ):
        positions.insert(0, plain)
    for position in sorted(positions, key=table.is_text):
        if is_measured(sheet, position) and has_depths(table, position):
            return position
    return None


def is_measured(sheet: Sheet, position: int) -> bool:
    """False if a column's name or unit says that it is a vertical depth, an elevation or a time."""
    return depth_kind(*sheet.columns[position][:2]) not in _NOT_MEASURED


def has_depths(sheet: Sheet, position: int) -> bool:
    """Among many words such as "absent", large numbers are depths. Small ones may be names."""
    numbers = sheet.numbers(position)
    numbers = numbers[np.isfinite(numbers)]
    return len(numbers) > 0 and (not sheet.is_text(position) or numbers.max() > 100)


def missing_columns(sheet: Sheet, needed: str, role: str) -> WellyMLError:
    """The error for a sheet in which no column was found for `role`."""
    vertical = [name for i, name in enumerate(sheet.names) if not is_measured(sheet, i)]
    looked_for = {"depth": "sample depth"}.get(role, role)
    unusable = [name for name in sheet.names if name_rank(name, looked_for) is not None]
    if role == "zone":  # a column Top may name the zones, but seldom does
        unusable = [name for name in unusable if name_rank(name, "top") is None]
    if vertical and role in ("top", "depth"):
        return WellyMLError(
            f"it needs measured depths, but those under {listing(vertical)} are vertical or in "
            f"time. Add a column of MD or, for a vertical well, give columns={{{role!r}: ...}} "
            "(--column)."
        )
    if unusable:
        return WellyMLError(f"its column {unusable[0]} is empty, or holds no {role} values.")
    return WellyMLError(
        f"it needs columns named {needed}, but has {listing(filter(None, sheet.names))}. "
        f"Name the column with columns={{{role!r}: ...}} (--column {role}=...)."
    )


def depths_with_units(sheet: Sheet, position: int) -> tuple[np.ndarray, np.ndarray]:
    """A column of measured depths, and each one's unit: 'm', 'ft', or '' if none is stated."""
    depths, stated = sheet.numbers(position), _stated_units(sheet, position)
    units = np.full(len(depths), "", dtype=object)
    for unit in set(stated) - {""}:
        if not metres_per(unit):
            name = sheet.names[position]
            raise WellyMLError(f"{unit!r}, under {name}, is not a depth unit. Use 'm' or 'ft'.")
        if depth_kind("", unit) in _NOT_MEASURED and position not in _named_positions(sheet):
            raise WellyMLError(f"its depths are in {unit}, and it needs measured depths.")
        rows = stated == unit
        depths[rows], units[rows] = to_well_unit(depths[rows], unit)
    return depths, units


def in_unit(depths: np.ndarray, units: np.ndarray, unit: str) -> np.ndarray:
    """Depths in one unit. Those that state none are taken to be in it already."""
    converted = depths.copy()
    for stated in set(units) - {""}:
        converted[units == stated] = convert_depth(depths[units == stated], stated, unit)
    return converted


def _stated_units(sheet: Sheet, position: int) -> np.ndarray:
    """From the header, a column of units, or a title such as "Depth unit: feet"."""
    name, unit = sheet.columns[position][:2]
    if is_unstated(unit) or _names_no_length(unit):
        _refuse_vertical_title(sheet, name)
        unit = unit_in_titles(sheet)
        for column in likely_columns(sheet, "length unit"):
            if is_column_of_units(sheet, column):
                by_row = filled_down(sheet.text(column))
                return np.where(by_row == "", unit, by_row)
    return np.full(len(sheet.lines), unit, dtype=object)


def _names_no_length(unit: str) -> bool:
    """As in ``Top (MD)`` or ``Depth (RKB)``, which give a kind or a datum and no unit."""
    return not metres_per(unit) and metres_per(f"m {unit}") == 1


def is_column_of_units(sheet: Sheet, position: int) -> bool:
    """A column named Unit may hold units of length or of rock."""
    return all(map(metres_per, set(sheet.text(position)) - {""}))


def unit_in_titles(sheet: Sheet) -> str:
    found = (_UNIT_IN_TITLE.fullmatch(title[:200]) for title in sheet.titles)
    return next((match[1] for match in found if match), "")


def _refuse_vertical_title(sheet: Sheet, name: str) -> None:
    for match in filter(None, map(_KIND_IN_TITLE.fullmatch, sheet.titles)):
        says_measured = "md" in plain_words(name) or name in sheet.named.values()
        if depth_kind(match[1]) in _NOT_MEASURED and not says_measured:
            raise WellyMLError(f"its title says that depths are {match[1]}, and it needs MD.")


def uwi_column(sheet: Sheet) -> int | None:
    """The column of unique well identifiers. One named API may also be gamma ray or oil gravity."""
    if "uwi" in sheet.named:
        return named_column(sheet, "uwi")
    for position in likely_columns(sheet, "uwi"):
        is_uwi = name_rank(sheet.names[position], "uwi") == 0
        whole = sheet.whole or sheet
        cells = set(whole.text(position))
        if is_uwi or whole.is_text(position) or any(api_key(c) or is_rounded_api(c) for c in cells):
            return position
    return None


def is_rounded_api(cell: str) -> bool:
    """Whether a spreadsheet has saved an API number as ``4.23294E+13``, losing its last digits."""
    return bool(re.fullmatch(r"\d[.,]\d+E\+(0?9|1[0-3])", cell, re.IGNORECASE))


def well_in_titles(sheet: Sheet) -> str:
    """The name in a title such as "Well: A-1", or ''."""
    found = map(_WELL_IN_TITLE.fullmatch, sheet.titles)
    return next((match[1].strip() for match in found if match), "")


def wells_of_blocks(sheet: Sheet) -> np.ndarray | None:
    """Each row's well, if titles such as "Well: A-1" divide the sheet. Their own rows get ''."""
    titles = [_WELL_IN_TITLE.fullmatch(cell) for cell in sheet.text(0)]
    if not any(titles):
        return None
    well, wells = well_in_titles(sheet), []
    for title in titles:
        well = title[1].strip() if title else well
        wells.append("" if title else well)
    return np.array(wells, dtype=object)


def filled_down(names: np.ndarray) -> np.ndarray:
    """Blanks take the name above if each name is written once, as merged cells are exported.

    Where names are written on every row, a blank is filled only between two rows of one name.
    """
    written = pd.Series(names, dtype=object).mask(np.isin(names, _DITTO))
    rows = np.where(written.notna(), np.arange(len(names)), -1)
    above = np.append(names, "")[np.maximum.accumulate(rows)]
    if not (written == written.shift()).any():
        return above
    next_rows = np.minimum.accumulate(np.where(rows < 0, len(names), rows)[::-1])[::-1]
    return np.where(above == np.append(names, "")[next_rows], above, "")
