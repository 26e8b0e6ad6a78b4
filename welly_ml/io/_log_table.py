"""Logs from a table, which may hold many wells."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._depth import find_depth
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import HeaderItem, WellLogs, code_item
from welly_ml.core._names import well_key
from welly_ml.io._roles import filled_down, find_column, named_column, uwi_column, well_in_titles
from welly_ml.io._run import NotALogError, RawColumn, Source, make_run
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import TableOptions

_ROLES = {"well", "uwi", "depth"}


def read_log_table(sheet: Sheet, source: Source) -> list[WellLogs]:
    """One run for each well of the table."""
    given = TableOptions(source.columns, shared=True).applied(sheet).named
    sheet = replace(sheet, named={role: given[role] for role in given.keys() & _ROLES})
    depth, well = _depth_column(sheet), find_column(sheet, "well")
    well = uwi_column(sheet) if well is None else well
    notes = list(sheet.notes)
    columns = []
    for position, column in enumerate(sheet.columns):
        if position != well:  # well names are text, however many of them look like numbers
            notes += sheet.cell_notes.get(position, [])
        if position in (depth, well):
            continue
        if column.mnemonic and not re.fullmatch(r"Unnamed: \d+", column.mnemonic):
            columns.append(column)
        elif pd.notna(column.values).any():
            notes.append(Note("skipped", f"Column {position + 1} has no name."))

    index, header = sheet.columns[depth], sheet.header + _code_tables(columns)
    uwi = next((str(item.value) for item in sheet.header if item.mnemonic == "UWI"), "")
    if well is None:
        name = well_in_titles(sheet)
        return [make_run(source, name, index, columns, uwi=uwi, header=header, notes=notes)]
    runs: list[WellLogs] = []
    for name, rows in _rows_of_each_well(sheet, well, index).items():
        first, *rest = (c._replace(values=c.values[rows]) for c in (index, *columns))
        runs.append(
            make_run(source, name, first, rest, uwi=uwi, header=header, notes=() if runs else notes)
        )
    if not runs:
        raise NotALogError("it has no rows with a depth.")
    return runs


def _depth_column(sheet: Sheet) -> int:
    """Measured depth if there is any. `make_run` deals with an index that is vertical."""
    if (named := named_column(sheet, "depth")) is not None:
        return named
    columns = [column[:3] for column in sheet.columns]
    depth = find_depth(columns)
    has_edges = depth is None and find_column(sheet, "top") is not None
    if has_edges or find_column(sheet, "surface") is not None:
        raise NotALogError("it holds tops or intervals, not logs. Give it as tops= or labels=.")
    for position in (depth, find_depth(columns, "vertical"), find_depth(columns, "subsea")):
        if position is not None:
            return position
    raise NotALogError(
        f"it has no depth column among {listing(sheet.names, 8)}. Name it with "
        "columns={'depth': ...} (--column depth=...)."
    )


def _rows_of_each_well(sheet: Sheet, well: int, index: RawColumn) -> dict[str, np.ndarray]:
    """By the first spelling of each well's name."""
    names = sheet.text(well)
    if (names == "").any():
        names = filled_down(names)
    if (unnamed := (names == "") & pd.notna(index.values)).any():
        raise WellyMLError(f"{sheet.lines_of(unnamed)} names no well. Fill in that column.")
    spellings = pd.Series(names)
    keys = spellings.map({name: well_key(name) for name in spellings.unique()})
    groups = spellings.groupby(keys, sort=False).indices.values()
    return {names[rows[0]]: rows for rows in groups if names[rows[0]]}


def _code_tables(columns: list[RawColumn]) -> list[HeaderItem]:
    """From each column of codes that has a twin ``<name>_NAME``."""
    values = {column.mnemonic: column.values for column in columns}
    items = []
    for name, codes in values.items():
        if codes.dtype != object and f"{name}_NAME" in values:
            pairs = (
                pd.DataFrame({"code": codes, "name": values[f"{name}_NAME"]})
                .dropna()
                .drop_duplicates()
            )
            if pairs["code"].is_unique and (pairs["code"] % 1 == 0).all():
                items += [code_item(name, int(code), str(word)) for code, word in pairs.to_numpy()]
    return items
