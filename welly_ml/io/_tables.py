"""Opening a table that comes beside the logs, from a file or a DataFrame."""

import glob
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from welly_ml.core._columns import checked_roles, names_a_depth
from welly_ml.core._encoding import decode, encoding_note
from welly_ml.core._errors import Note, WellyMLError, choices, listing, warn
from welly_ml.core._files import PathLike
from welly_ml.io._excel import is_workbook, read_workbook
from welly_ml.io._find import read_limited
from welly_ml.io._las_header import is_las, split_sections
from welly_ml.io._pick_files import las_sheet, petrel_sheet, ruled_sheet
from welly_ml.io._roles import find_column, named_column, position_of, unit_in_titles
from welly_ml.io._run import NotALogError
from welly_ml.io._sheet import Sheet, sheet_from_frame, sheet_from_rows, sheet_from_text

Table: TypeAlias = PathLike | pd.DataFrame


@dataclass(frozen=True)
class TableOptions:
    """The user's options for reading a table. `columns` is ``{role: column}``.

    If they are `shared` with the logs or with other tables, this one need not have those columns.
    """

    columns: Mapping[str, str] | None = None
    encoding: str | None = None
    decimal: str | None = None
    shared: bool = False

    def __post_init__(self) -> None:
        checked_roles(self.columns)
        if self.decimal not in (None, ".", ","):
            raise WellyMLError(f"The decimal mark is '.' or ',', not {self.decimal!r}.")

    def applied(self, sheet: Sheet) -> Sheet:
        """The sheet, knowing which columns the user named."""
        given = checked_roles(self.columns)
        named = {**checked_roles(sheet.named), **given}
        notes = list(sheet.notes)
        for role, name in list(named.items()):
            if position_of(sheet, name) is None and (self.shared or role not in given):
                del named[role]
                if role in ("zone", "top", "base"):  # the others may be meant for another table
                    notes.append(Note("problem", f"It has no column {name!r} to take as {role}."))
        return replace(sheet, named=named, notes=notes)


NO_OPTIONS = TableOptions()


def table_name(table: Table) -> str:
    return str(table.attrs.get("file", "The table") if isinstance(table, pd.DataFrame) else table)


def tables_in(tables: Table | Iterable[Table]) -> list[tuple[Table, bool]]:
    """Each table, and whether it was only found in a folder or by a pattern."""
    if isinstance(tables, pd.DataFrame):
        return [(tables, False)]
    if isinstance(tables, str | os.PathLike):
        path = Path(tables).expanduser()
        pattern = Path(glob.escape(str(path)), "*") if path.is_dir() else path
        matches = [] if path.is_file() else glob.glob(str(pattern), recursive=True)  # noqa: PTH207
        files = [file for file in sorted(map(Path, matches)) if file.is_file()]
        return [(file, True) for file in files if file.name[:2] != "~$"] or [(tables, False)]
    if not isinstance(tables, Iterable):
        raise WellyMLError(f"Expected a path or a DataFrame, not {type(tables).__name__}.")
    return [found for table in tables for found in tables_in(table)]


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Errors raised within begin with the name of the table."""
    try:
        yield
    except WellyMLError as error:
        raise WellyMLError(f"{place}: {error}") from None


def sheet_readers(table: Table, options: TableOptions) -> dict[str, Callable[[], Sheet]]:
    """A reader for each sheet of a workbook, by its name; or one, named '', for another table."""
    file = table_name(table)
    readers: dict[str, Callable[[], Sheet]]
    if isinstance(table, pd.DataFrame):
        readers = {"": partial(sheet_from_frame, table)}
    else:
        content = read_limited(table)
        with naming(file):
            tabs = read_workbook(content) if is_workbook(content) else {}
        readers = {
            tab: partial(sheet_from_rows, rows, options.decimal) for tab, rows in tabs.items()
        } or {"": partial(_sheet_of_content, content, options)}

    def read(tab: str) -> Sheet:
        sheet = readers[tab]()
        if not isinstance(table, pd.DataFrame):
            sheet.file, sheet.tab = file, tab
        return options.applied(sheet)

    return {tab: partial(read, tab) for tab in readers}


@contextmanager
def open_table(
    table: Table, options: TableOptions = NO_OPTIONS, tab: str | None = None
) -> Iterator[Sheet]:
    """One sheet: `tab`, or else the first that holds numbers. Errors within name the table."""
    readers = sheet_readers(table, options)
    with naming(table_name(table)):
        if tab is not None and tab not in readers:
            raise WellyMLError(f"it has no sheet {tab!r}. {choices(tab, filter(None, readers))}")
        sheet = _first_with_numbers(readers) if tab is None else readers[tab]()
        for note in sheet.notes:
            if note.kind == "problem":
                warn(f"{sheet.place}: {note.message}")
        yield sheet


def as_frame(sheet: Sheet) -> pd.DataFrame:
    """A DataFrame that reads as the sheet does. Cells that it loses draw a warning."""
    for role in sheet.named:
        named_column(sheet, role)
    columns = list(sheet.columns)
    names = {find_column(sheet, role) for role in ("well", "uwi", "surface", "zone", "facies")}
    problems = []
    for position, column in enumerate(sheet.columns):
        unread = [note for note in sheet.cell_notes.get(position, []) if note.kind == "problem"]
        if position in names and not sheet.is_text(position):
            # As numbers, the codes 2a and 3/4 would be lost, and 1.1 and 1.10 would be one.
            written = np.array([cell or None for cell in sheet.text(position)], dtype=object)
            if unread or pd.Series(written).nunique() > pd.Series(column.values).nunique():
                columns[position] = column._replace(values=written)
            continue
        problems += [note.message for note in unread]
        if not column.unit and names_a_depth(column.mnemonic):
            columns[position] = column._replace(unit=unit_in_titles(sheet))
    if problems:
        warn(f"{sheet.place}: {' '.join(problems[:10])}")
    frame = replace(sheet, columns=columns).frame()
    frame.attrs["units"] = {column.mnemonic: column.unit for column in columns if column.unit}
    if sheet.named:
        frame.attrs["columns"] = dict(sheet.named)
    return frame


def has_numbers(sheet: Sheet) -> bool:
    """Whether a sheet holds data, where a cover sheet holds words and perhaps a date or two."""
    return any(
        not sheet.is_text(i) and pd.notna(c.values).any() for i, c in enumerate(sheet.columns)
    )


def text_sheet(text: str, decimal: str | None = None) -> Sheet:
    if re.match(r"X \d{3}01 .*\n(X \d{3}\d\d.*\n)", text):
        raise NotALogError("it is Canstrat cards. Read it with Striplog.from_canstrat.")
    return petrel_sheet(text) or ruled_sheet(text, decimal) or sheet_from_text(text, decimal)


def _first_with_numbers(readers: Mapping[str, Callable[[], Sheet]]) -> Sheet:
    if len(readers) == 1:
        return next(iter(readers.values()))()
    sheets, others = [], []
    for tab, read in readers.items():
        try:
            sheet = read()
        except NotALogError:
            continue
        except WellyMLError:
            others.append(tab)
            continue
        if has_numbers(sheet):
            sheets.append(sheet)
    first = sheets[0] if sheets else next(iter(readers.values()))()
    if others := others + [sheet.tab for sheet in sheets[1:]]:
        message = f"The other sheets ({listing(others)}) are not read. Choose one with sheet=."
        first.notes.append(Note("problem", message))
    return first


def _sheet_of_content(content: bytes, options: TableOptions) -> Sheet:
    if content.startswith(b"PAR1"):
        from welly_ml.io._parquet import read_parquet

        return read_parquet(content)
    text, assumed = decode(content, options.encoding)
    sheet = las_sheet(split_sections(text)) if is_las(text) else text_sheet(text, options.decimal)
    if sheet is None:
        raise NotALogError("it is LAS with no ~Tops_Data or ~Lithology_Data. Read it as a well.")
    if note := encoding_note(text, assumed):
        sheet.notes.append(note)
    return sheet
