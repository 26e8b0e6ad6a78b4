"""Reading a table of interpretation parameters that a user has edited."""

import difflib
import itertools
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from welly_ml.core._columns import split_unit
from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._grid import EPSILON
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import find_well
from welly_ml.core._units import metres_per
from welly_ml.core._zones import depth_ranges
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import METHODS, ORDERED, QUANTITIES
from welly_ml.interpretation._picking import Entry
from welly_ml.interpretation._table import REASON, SPREAD, reason_for
from welly_ml.interpretation._zoning import SLIVER, divide_well
from welly_ml.io._numbers import parse_number
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import Table, naming, open_table, table_name

_COLUMNS = {
    *("zone", "top", "base", "depth_unit", "well"),
    *METHODS,
    *QUANTITIES,
    *(name + SPREAD for name in QUANTITIES),
    *(name + REASON for name in (*METHODS, *QUANTITIES)),
}
_OTHER_NAMES = {
    "bottom": "base",
    "formation": "zone",
    "well_name": "well",
    "rsh": "shale_resistivity",
}
_REMARKS = re.compile(
    r"|index|unnamed.*|column_\d+|(note|comment|remark).*|.*_rmse|unexplained|unlike"
)
_BLANKS = {"", "-", "nan", "na", "n/a", "none", "null", "blank"}


class _Column(NamedTuple):
    name: str
    unit: str
    text: Sequence[str] | np.ndarray
    values: np.ndarray


@dataclass(frozen=True)
class _Row:
    """The cells as written, those that were read as numbers, and the units in the header."""

    line: int
    cells: Mapping[str, str]
    numbers: Mapping[str, float]
    units: Mapping[str, str]

    def error(self, column: str, problem: str) -> WellyMLError:
        zone = f" ({self.cells['zone']})" if self.cells.get("zone") else ""
        return WellyMLError(f"row {self.line}{zone}, column {column}: {problem}")

    def number(self, column: str) -> float:
        """NaN if the cell is blank."""
        cell = self.cells.get(column, "")
        if cell.lower() in _BLANKS:
            return math.nan
        number = self.numbers.get(column, math.nan)
        number = parse_number(cell) if math.isnan(number) else number
        if not math.isfinite(number):
            raise self.error(column, f"{cell!r} is not a number.")
        return number


def read_entries(table: Table, well: WellLogs, evidence: Evidence) -> list[Entry]:
    """What the table settles for this well, from the top down. Blank cells are left open.

    Rows with a top and base are the zones. Rows without are laid over the zones that would be
    picked: each over the zone that it names, or over the whole well if it names none.
    """
    lines: Sequence[int]
    if isinstance(table, pd.DataFrame):
        columns, lines = _frame_columns(table), range(1, len(table) + 1)
    else:
        with open_table(table) as sheet:
            columns, lines = _sheet_columns(sheet), sheet.lines
    with naming(table_name(table)):
        rows = _rows_of_well(_rows(_known(columns, table_name(table)), lines), well)
        if any(row.cells.get("top") or row.cells.get("base") for row in rows):
            return _zones_by_depth(rows, well)
        return _zones_by_name(rows, well, evidence)


def _sheet_columns(sheet: Sheet) -> list[_Column]:
    return [
        _Column(column.mnemonic, column.unit, sheet.text(position), column.values)
        for position, column in enumerate(sheet.columns)
    ]


def _frame_columns(frame: pd.DataFrame) -> list[_Column]:
    """Not by way of a Sheet, which takes longer over a hundred columns than the rest together."""
    units = frame.attrs.get("units", {})
    levels = [name for name in frame.index.names if name is not None and name not in frame]
    frame = frame.reset_index(level=levels) if levels else frame
    values = frame.to_numpy(dtype=object).T
    columns = []
    for label, cells, blanks in zip(frame.columns, values, pd.isna(values), strict=True):
        name, unit = split_unit(str(label))
        text = [
            "" if blank else str(cell).strip() for cell, blank in zip(cells, blanks, strict=True)
        ]
        columns.append(_Column(name, unit or units.get(label, ""), text, cells))
    return columns


def _known(columns: list[_Column], source: str) -> dict[str, _Column]:
    """The columns by their proper names. A near miss is an error, since it was meant to count."""
    known, unknown = {}, []
    for column in columns:
        name = _OTHER_NAMES.get(_plain(column.name), _plain(column.name))
        if name in known:
            raise WellyMLError(f"it has two columns named {name}.")
        if name in _COLUMNS:
            known[name] = column
        elif not _REMARKS.fullmatch(name):
            if near := difflib.get_close_matches(name, _COLUMNS, n=1, cutoff=0.8):
                raise WellyMLError(
                    f"there is no parameter {column.name!r}. Did you mean {near[0]!r}?"
                )
            unknown.append(column.name)
    if not known.keys() & {*METHODS, *QUANTITIES, "top"}:
        raise WellyMLError(
            f"none of its columns ({listing((c.name for c in columns), 6)}) is a parameter. "
            "Start from the table that well.ml.parameters() gives."
        )
    if unknown:
        warn(f"{source}: these columns are not parameters, and are ignored: {listing(unknown)}.")
    return known


def _rows(columns: Mapping[str, _Column], lines: Sequence[int]) -> list[_Row]:
    units = {name: column.unit for name, column in columns.items()}
    rows = []
    for index, line in enumerate(lines):
        cells = {name: column.text[index] for name, column in columns.items()}
        values = {name: column.values[index] for name, column in columns.items()}
        numbers = {name: float(value) for name, value in values.items() if isinstance(value, float)}
        if any(cells.values()):
            rows.append(_Row(line, cells, numbers, units))
    if not rows:
        raise WellyMLError("it has no rows.")
    return rows


def _rows_of_well(rows: list[_Row], well: WellLogs) -> list[_Row]:
    """A row that names no well is for any."""
    named = {row.cells.get("well", "") for row in rows} - {""}
    this = find_well(well.name, named) or find_well(well.uwi or well.name, named)
    if named and this is None:
        raise WellyMLError(
            f"it is for {listing(sorted(named), 4)}, not {well.name}. To use it here, delete its "
            "column well; and top and base too, if zones are to be matched by name."
        )
    return [row for row in rows if row.cells.get("well", "") in ("", this)]


def _zones_by_depth(rows: list[_Row], well: WellLogs) -> list[Entry]:
    entries: list[tuple[_Row, Entry]] = []
    for row in rows:
        top, base = (_metres(row, column, well) for column in ("top", "base"))
        if base < top:
            raise row.error("base", f"{row.cells['base']} is above the top, {row.cells['top']}.")
        name = row.cells.get("zone") or f"Section {len(entries) + 1}"
        entries.append((row, replace(_entry(row), name=name, top=top, base=base)))
    entries.sort(key=lambda pair: (pair[1].top, pair[1].base))
    for (row_above, above), (row, entry) in itertools.pairwise(entries):
        if entry.top < above.base - EPSILON:
            raise row.error(
                "top",
                f"{row.cells['top']} is within the zone of row {row_above.line}, whose base is "
                f"{row_above.cells['base']}. Zones must not overlap.",
            )
    return [entry for _, entry in entries]


def _metres(row: _Row, column: str, well: WellLogs) -> float:
    depth = row.number(column)
    if math.isnan(depth):
        raise row.error(column, "it is blank. Give every row a top and a base, or none.")
    given = row.cells.get("depth_unit", ""), row.units[column]
    stated = [unit for unit in given if unit.lower() not in _BLANKS]
    factors = {metres_per(unit) for unit in stated or [well.unit]}
    factor = factors.pop()
    if factors or factor is None:
        raise row.error(column, f"its unit is given as {listing(stated)}. Use m or ft.")
    return round(depth * factor, 7)


def _zones_by_name(rows: list[_Row], well: WellLogs, evidence: Evidence) -> list[Entry]:
    picked = divide_well(evidence)
    laid: dict[str, tuple[np.ndarray, Entry]] = {}
    # The row for the whole well comes first, so that the others are laid over it.
    for row in sorted(rows, key=lambda row: bool(row.cells.get("zone"))):
        name = row.cells.get("zone", "")
        if name in laid:
            raise row.error("zone", "an earlier row is for the same depths. Add top and base.")
        ranges = np.array([zone[1:] for zone in picked if name in ("", zone.name)])
        if len(ranges) == 0:
            try:
                ranges = well.metres(depth_ranges(well, name))
            except WellyMLError as error:
                raise row.error("zone", str(error)) from None
        laid[name] = ranges, _entry(row)

    edges = np.concatenate([ranges.ravel() for ranges, _ in laid.values()])
    entries = []
    for name, top, base in picked:
        cuts = np.unique(edges[(edges > top + SLIVER) & (edges < base - SLIVER)]).tolist()
        for upper, lower in itertools.pairwise([top, *cuts, base]):
            entry, middle = Entry(name, upper, lower), (upper + lower) / 2
            for ranges, given in laid.values():
                if ((ranges[:, 0] <= middle) & (middle <= ranges[:, 1])).any():
                    entry = replace(
                        entry,
                        chosen={**entry.chosen, **given.chosen},
                        spreads={**entry.spreads, **given.spreads},
                        reasons={**entry.reasons, **given.reasons},
                    )
            entries.append(entry)
    return entries


def _entry(row: _Row) -> Entry:
    """The row's choices, with no place in the well yet."""
    chosen: dict[str, float | str] = {}
    for name, options in METHODS.items():
        if cell := row.cells.get(name):
            if _plain(cell) not in options:
                raise row.error(name, f"{cell!r} is not known. {choices(cell, options)}")
            chosen[name] = _plain(cell)
    values, spreads = {}, {}
    for name, quantity in QUANTITIES.items():
        if not math.isnan(value := row.number(name)):
            _check_value(row, name, value)
            values[name] = value
        if not math.isnan(spread := row.number(name + SPREAD)):
            most = 5 if quantity.logarithmic else quantity.high - quantity.low
            if not 0 <= spread <= most:
                raise row.error(name + SPREAD, f"{spread:g} is not from 0 to {most:g}.")
            spreads[name] = spread
    for lower, higher in ORDERED:
        if values.get(lower, -math.inf) >= values.get(higher, math.inf):
            raise row.error(higher, f"{values[higher]:g} must be above {lower}, {values[lower]:g}.")
    if "rw_temperature" in values and "temperature" not in values:
        raise row.error("temperature", "it is blank, but is needed to correct rw.")
    chosen |= values
    reasons = {name: reason_for(chosen[name], row.cells.get(name + REASON, "")) for name in chosen}
    return Entry("", math.nan, math.nan, chosen, spreads, reasons)


def _check_value(row: _Row, name: str, value: float) -> None:
    quantity = QUANTITIES[name]
    unit = f" {quantity.unit}" if quantity.unit else ""
    # A unit in the header that changes the number would mostly put it out of range; these do not.
    if re.fullmatch(r"(deg|°)?\s*f|%|pu|us/m", row.units[name].lower()):
        raise row.error(name, f"it is in {row.units[name]}, but must be in{unit or ' no unit'}.")
    if not quantity.low <= value <= quantity.high:
        raise row.error(name, f"{value:g} is not from {quantity.low:g} to {quantity.high:g}{unit}.")


def _plain(text: str) -> str:
    return re.sub(r"[\s_-]+", "_", text.strip().lower())
