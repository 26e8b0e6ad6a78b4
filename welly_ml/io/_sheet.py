"""A table as people save it: titles above the header, units in or below it, totals at the end."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from welly_ml.core._columns import is_row_of_units, split_unit
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._files import unguard
from welly_ml.core._logs import HeaderItem, unique_name
from welly_ml.core._nulls import null_mask
from welly_ml.core._units import is_unstated
from welly_ml.io._limits import check_shape
from welly_ml.io._numbers import count_numbers, decimal_mark, is_number, is_word, parse_column
from welly_ml.io._run import NotALogError, RawColumn, parsing_notes
from welly_ml.io._text_rows import LINES_TO_SNIFF, Row, count_filled, header_position, split_text

__all__ = ["Row", "Sheet", "sheet_from_frame", "sheet_from_rows", "sheet_from_text"]

_TOTALS = ("total", "totals", "sum", "mean", "average")


@dataclass
class Sheet:
    """Named columns. `cells` keeps them as written, for names that look like numbers.

    `notes` are about the table's layout, and `cell_notes` about the cells of each column.
    `named` is the user's ``{role: column}``. `file` and `tab` say where the table is from.
    """

    columns: list[RawColumn]
    cells: Sequence[pa.Array]
    lines: Sequence[int]
    titles: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    header: list[HeaderItem] = field(default_factory=list)
    cell_notes: Mapping[int, list[Note]] = field(default_factory=dict)
    decimal: str | None = None
    named: Mapping[str, str] = field(default_factory=dict)
    file: str = "The table"
    tab: str = ""
    whole: "Sheet | None" = None  # the sheet that these rows were taken from

    @property
    def names(self) -> list[str]:
        return [column.mnemonic for column in self.columns]

    @property
    def place(self) -> str:
        """The file and the workbook's sheet, for messages."""
        return f"{self.file}, sheet {self.tab}" if self.tab else self.file

    def frame(self) -> pd.DataFrame:
        """The columns that have a name or any value, with nulls such as -999.25 as NaN."""
        data: dict[str, np.ndarray] = {}
        for position, column in enumerate(self.columns):
            if column.mnemonic or pd.notna(column.values).any():
                name = unique_name(column.mnemonic or f"column {position + 1}", data)
                data[name] = column.values if self.is_text(position) else self.numbers(position)
        return pd.DataFrame(data)

    def is_text(self, position: int) -> bool:
        return self.columns[position].values.dtype == object

    def text(self, position: int) -> np.ndarray:
        """A column as written, with '' for a blank."""
        encoded = pc.dictionary_encode(self.cells[position], null_encoding="encode")
        words = [_as_text(cell) for cell in encoded.dictionary.to_pylist()]
        return np.array(words, dtype=object)[encoded.indices.to_numpy()]

    def numbers(self, position: int) -> np.ndarray:
        """A column as numbers, however many of its cells are words. Those and nulls are NaN."""
        values = self.columns[position].values
        if self.is_text(position):
            values = parse_column(self.cells[position], self.decimal, numeric=True).values
        return np.where(null_mask(values), np.nan, values)

    def take(self, rows: np.ndarray) -> "Sheet":
        """The rows at these positions."""
        return replace(
            self,
            columns=[column._replace(values=column.values[rows]) for column in self.columns],
            cells=[cells.take(rows) for cells in self.cells],
            lines=[self.lines[row] for row in rows.tolist()],
            whole=self.whole or self,
        )

    def lines_of(self, chosen: np.ndarray) -> str:
        """The lines where a mask is true, for messages."""
        return "line " + listing((self.lines[row] for row in np.flatnonzero(chosen).tolist()), 5)


def sheet_from_text(text: str, decimal: str | None = None) -> Sheet:
    rows, delimiter, notes = split_text(text)
    sheet = sheet_from_rows(rows, decimal, delimiter)
    sheet.notes[:0] = notes
    return sheet


def sheet_from_frame(frame: pd.DataFrame) -> Sheet:
    """A DataFrame, with its named index levels as columns.

    Its ``attrs`` may give the "units" of columns, their roles as "columns", and its "file".
    """
    stated_units, named = frame.attrs.get("units"), frame.attrs.get("columns")
    stated_units = stated_units if isinstance(stated_units, Mapping) else {}
    file = frame.attrs.get("file")
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(level=levels) if levels else frame
    columns, cells = [], []
    for label, series in frame.items():
        name, unit = split_unit(unguard(str(label)))
        if pd.api.types.is_numeric_dtype(series.dtype):
            values = series.to_numpy(dtype=float, na_value=np.nan)
            text = pa.array(values, from_pandas=True)
        else:
            text = _stripped_text(series)
            parsed = parse_column(text)
            values, unit = parsed.values, parsed.unit or unit
        columns.append(RawColumn(name, unit or str(stated_units.get(label, "")), "", values))
        cells.append(text)
    sheet = Sheet(columns, cells, range(1, len(frame) + 1))
    sheet.named = named if isinstance(named, Mapping) else {}
    sheet.file = file if isinstance(file, str) else sheet.file
    return sheet


def sheet_from_rows(rows: list[Row], decimal: str | None = None, delimiter: str = "") -> Sheet:
    """`rows` are those that are not empty. `delimiter` is the one that split them, if any did."""
    if not rows:
        raise WellyMLError("it is empty.")
    check_shape(len(rows), max(len(row) for _, row in rows))
    start = header_position([row for _, row in rows[:LINES_TO_SNIFF]])
    titles = [" ".join(row).strip() for _, row in rows[:start]]
    names, units, body = _header_and_body(rows[start:])
    notes = []
    while body and len(names) > 1 and _is_footer(body):
        line, row = body.pop()
        if _is_lone_name(row, body):
            notes.append(Note("problem", f"Line {line} has a name and no values, and is left out."))
        else:
            notes.append(Note("skipped", f"Line {line} is a footnote or a total."))
    if not body:
        raise NotALogError("it has a header but no rows.")
    lines = [line for line, _ in body]
    widths = np.array([len(row) for _, row in body])
    cells = _cells_by_column(body, len(names))
    decimal = decimal or _decimal(cells, delimiter, notes)

    columns, cell_notes = [], {}
    for position, (name, unit, column) in enumerate(zip(names, units, cells, strict=True)):
        parsed = parse_column(column, decimal)
        first = parsed.unreadable[0] if parsed.unreadable else 0
        where = f"{column[first].as_py()!r} on line {lines[first]}"
        cell_notes[position] = parsing_notes(name, parsed, where)
        columns.append(RawColumn(name, parsed.unit or unit, "", parsed.values))
    sheet = Sheet(columns, cells, lines, titles, notes, cell_notes=cell_notes, decimal=decimal)
    if delimiter:  # a workbook's cells cannot slip sideways
        sheet.notes += _notes_of_short_rows(sheet, widths)
    return sheet


def _as_text(cell: str | float | None) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return unguard(cell or "")


def _stripped_text(series: pd.Series) -> pa.Array:
    hashable = series.map(str, na_action="ignore") if series.dtype == object else series
    codes, words = pd.factorize(hashable)
    with_blank = pa.array([*(str(word).strip() for word in words), ""])
    return with_blank.take(np.where(codes < 0, len(words), codes))


def _header_and_body(rows: list[Row]) -> tuple[list[str], list[str], list[Row]]:
    """The columns' names and units, and the rows of data."""
    header = rows[0][1]
    numbers = count_numbers(header)
    if is_number(header[0]) or numbers * 2 >= count_filled(header) or _is_like_data(rows):
        return [f"column {i + 1}" for i in range(len(header))], [""] * len(header), list(rows)
    body = [(line, row) for line, row in rows[1:] if row != header]
    names, units = map(list, zip(*(split_unit(unguard(cell)) for cell in header), strict=True))
    if len(body) > 1 and _is_units_row(body[0][1], body[1][1]):
        for position, cell in enumerate(body.pop(0)[1][: len(units)]):
            if not (is_unstated(cell) and units[position]):
                units[position] = cell.strip(" ()[]")
    return names, units, body


def _is_like_data(rows: list[Row]) -> bool:
    """Whether the first row has numbers, and just where the second has them."""
    first, *second = (list(map(is_number, row)) for _, row in rows[:2])
    return any(first) and second == [first]


def _is_units_row(row: list[str], below: list[str]) -> bool:
    """No numbers, above a row that has some; and plain units, or no word over a word there."""
    over_text = (cell for cell, under in zip(row, below, strict=False) if is_word(under.strip()))
    wordless = all(is_unstated(cell) or cell.strip().lower() == "text" for cell in over_text)
    heads_a_block = count_filled(row) == 1 and bool(row[0].strip()) and not below[0].strip()
    is_units = is_row_of_units(row) or wordless
    return is_units and not heads_a_block and not count_numbers(row) and count_numbers(below) > 0


def _is_footer(body: list[Row]) -> bool:
    """Whether the last row is a footnote or a total. Total is also the name of an operator."""
    first, *rest = (cell.strip() for cell in body[-1][1])
    if count_filled([first, *rest]) == 1:
        return not count_numbers([first, *rest])
    repeats = len(body) > 1 and body[-2][1][0].strip() == first
    return first.strip(" :").lower() in _TOTALS and not repeats and not any(map(is_word, rest))


def _is_lone_name(row: list[str], above: list[Row]) -> bool:
    """A few words under a column of words may be a top that lacks its depth."""
    if count_filled(row) > 1 or not above:
        return False
    position, cell = next((i, cell) for i, cell in enumerate(row) if cell.strip())
    over = "".join(above[-1][1][position : position + 1]).strip()
    is_short = len(cell.split()) <= 3 and ":" not in cell and cell.strip().lower() not in _TOTALS
    return is_short and any(map(str.isalpha, cell)) and is_word(over)


def _cells_by_column(body: Iterable[Row], width: int) -> list[pa.Array]:
    rows = []
    for line, row in body:
        if len(row) != width:
            if any(cell.strip() for cell in row[width:]):
                raise WellyMLError(
                    f"line {line} has {len(row)} cells where the header has {width}. "
                    "Mend that line, or save the file with semicolons between the cells."
                )
            row = row[:width] + [""] * (width - len(row))
        rows.append(row)
    return [
        pc.utf8_trim_whitespace(pa.array(column, pa.string())) for column in zip(*rows, strict=True)
    ]


def _notes_of_short_rows(sheet: Sheet, widths: np.ndarray) -> list[Note]:
    """A row that stops short of the last column of numbers may have lost a cell anywhere."""
    if widths.min() >= len(sheet.columns):
        return []
    has_numbers = [
        not sheet.is_text(position) and not np.isnan(column.values).all()
        for position, column in enumerate(sheet.columns)
    ]
    short = (widths > 1) & (widths <= max(np.flatnonzero(has_numbers), default=0))
    if not short.any():
        return []
    message = (
        f"There are fewer cells than the header has on {sheet.lines_of(short)}. The last columns "
        "are taken to be the blank ones; check that no value has moved to the left."
    )
    return [Note("problem", message)]


def _decimal(cells: list[pa.Array], delimiter: str, notes: list[Note]) -> str:
    marked = [column.filter(pc.match_substring_regex(column, r"\d[.,]\d")) for column in cells]
    words = [
        word for column in marked for word in column[:: max(1, len(column) // 200)].to_pylist()
    ]
    if mark := decimal_mark(words):
        return mark
    doubtful = next((word for word in words if "," in word and is_number(word)), None)
    if doubtful is None:
        return "."
    doubt = f"shows whether the comma in {doubtful!r} marks decimals or thousands"
    if delimiter != ";":
        raise WellyMLError(f"nothing {doubt}. Give decimal=',' or '.' (--decimal).")
    message = f"Nothing {doubt}. It is taken for decimals; if not, give decimal='.' (--decimal)."
    notes.append(Note("problem", message))
    return ","
