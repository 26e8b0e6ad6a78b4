"""The data section of a LAS file as columns."""

import csv
import re

import numpy as np
import pyarrow as pa

from welly_ml.core._errors import Note, WellyMLError
from welly_ml.io._las_header import Section
from welly_ml.io._las_tokens import count_cells, split_at_blanks
from welly_ml.io._limits import check_shape, is_within_limit
from welly_ml.io._numbers import Parsed, parse_column

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_RUN_ON = re.compile(r"(?<=[\d.])(?=-[\d.])")
_DATE = r"\d{1,4}[-/.](?:\d{1,2}|[A-Za-z]{3})[-/.]\d{1,4}"
_CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d:?\d\d)?(?: [AP]M)?"
_TIMESTAMP = re.compile(rf"(?<!\S)({_DATE} +{_CLOCK}|{_CLOCK} +{_DATE}|{_CLOCK})(?!\S)")


def read_data(
    section: Section, width: int, wrapped: bool, delimiter: str, notes: list[Note]
) -> list[Parsed]:
    """One entry for each column that the data has, which may be fewer than `width`."""
    _check_size(section.body, width, wrapped)
    if columns := _whole_rows(section.body, width, wrapped, delimiter):
        return columns
    lines = [
        (number, line)
        for number, line in enumerate(section.body.split("\n"), start=section.line + 1)
        if line.strip(" \t,;") and not line.lstrip().startswith("#")
    ]
    if not lines:
        return []
    try:
        rows = _split([line for _, line in lines], width, wrapped, delimiter)
    except csv.Error as error:
        raise WellyMLError(f"the data from line {section.line} are not rows: {error}.") from None
    numbers = [number for number, _ in lines]
    if not wrapped and _looks_wrapped(rows, width):
        notes.append(Note("assumed", "The data are wrapped, though the header says they are not."))
        wrapped = True
    if wrapped:
        rows = _unwrap(rows, numbers, width)
    else:
        _check_rows(rows, numbers, width)
    return [parse_column(pa.array(cells, pa.string())) for cells in zip(*rows, strict=True)]


def _check_size(body: str, width: int, wrapped: bool) -> None:
    """Refuse too many cells before any is parsed. A short text is not even counted."""
    if not is_within_limit(len(body), width):
        rows = count_cells(body) // width if wrapped else body.strip().count("\n") + 1
        check_shape(rows, width)


def _whole_rows(body: str, width: int, wrapped: bool, delimiter: str) -> list[Parsed]:
    """The columns of the usual file, with whole rows between blanks. Nothing for any other."""
    cells, widths = split_at_blanks(body)
    whole = _records_start_lines(widths, width) if wrapped else (widths == width).all()
    if len(cells) == 0 or not whole:
        return []
    try:
        table = cells.cast(pa.float64()).to_numpy().reshape(-1, width)
    except pa.ArrowInvalid:
        if delimiter != " " or re.search(r'[",;]|^\s?#', body, re.MULTILINE):
            return []
        joined = cells.combine_chunks()
        return [parse_column(joined[first::width]) for first in range(width)]
    return [Parsed(column) for column in table.T]


def _records_start_lines(line_widths: np.ndarray, width: int) -> bool:
    """Whether the cells make whole records of `width`, each of which begins a line."""
    total = int(line_widths.sum())
    return (
        total % width == 0 and np.count_nonzero(line_widths.cumsum() % width == 0) == total // width
    )


def _split(lines: list[str], width: int, wrapped: bool, delimiter: str) -> list[list[str]]:
    """Split at whatever gives rows of the right width, trying the declared delimiter first."""

    def split(some: list[str], mark: str) -> list[list[str]]:
        if mark == " ":
            return [_split_at_spaces(line, width) for line in some]
        # Line by line, so that a stray quote cannot swallow the lines below it.
        rows = (next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in some)
        return [_without_padding([cell.strip() for cell in row], width) for row in rows]

    def misfit(mark: str) -> float:
        rows = split(lines[:50], mark)
        widths = [len(row) for row in rows]
        is_absent = mark != " " and max(widths) == 1
        if is_absent or any(row[0].endswith((",", ";")) for row in rows if row):
            return np.inf
        return -sum(widths) if wrapped and mark != "," else abs(float(np.median(widths)) - width)

    marks = [delimiter] if wrapped and delimiter != " " else [delimiter, " ", "\t", ";", ","]
    return split(lines, min(marks, key=misfit))


def _without_padding(row: list[str], width: int) -> list[str]:
    return row if any(row[width:]) else row[:width]


def _split_at_spaces(line: str, width: int) -> list[str]:
    cells = _quoted_cells(line)
    if len(cells) > width and ":" in line:
        cells = _quoted_cells(_TIMESTAMP.sub(r'"\1"', line))
    if len(cells) < width:
        cells = [part for cell in cells for part in _run_together(cell)]
    return cells


def _quoted_cells(line: str) -> list[str]:
    return (
        [quoted or bare for quoted, bare in _TOKEN.findall(line)] if '"' in line else line.split()
    )


def _run_together(cell: str) -> list[str]:
    """Undo fixed-width overflow, as in ``7.330-19508.961`` and ``7.020101130.188``."""
    if not re.fullmatch(r"[-\d.]{,500}", cell) or cell.count(".") < 2:
        return [cell]
    parts: list[str] = []
    for part in _RUN_ON.split(cell):
        # Where no sign shows the join, the numbers must share the last one's decimals.
        decimals = len(part.rpartition(".")[2])
        pieces = re.findall(rf"-?\d*\.\d{{{decimals}}}", part)
        parts += pieces if "".join(pieces) == part else [part]
    return parts


def _looks_wrapped(rows: list[list[str]], width: int) -> bool:
    """Short lines are wrapped records if only that reading puts the depths in order."""
    widths = np.array([len(row) for row in rows])
    if widths.max() >= width or not _records_start_lines(widths, width):
        return False
    first_cells = parse_column(pa.array([row[0] for row in rows], pa.string())).values
    if first_cells.dtype == object:
        return False
    starts_record = (widths.cumsum() - widths) % width == 0
    could_be_rows = np.ptp(widths) == 0 and _is_in_order(first_cells)
    return _is_in_order(first_cells[starts_record]) and not could_be_rows


def _is_in_order(depth: np.ndarray) -> bool:
    """Nearly all steps go one way; a real log may step back now and then."""
    steps = np.diff(depth)
    return bool(max(np.sum(steps >= 0), np.sum(steps <= 0)) >= 0.95 * len(steps))


def _check_rows(rows: list[list[str]], numbers: list[int], width: int) -> None:
    """Every row has the same number of cells, and no more than `width`."""
    widths = np.array([len(row) for row in rows])
    usual = width if (widths == width).any() else widths[0]
    odd = np.flatnonzero(widths != usual)
    if len(odd) == 0 and usual <= width:
        return
    first = odd[0] if len(odd) else 0
    cut = first == len(rows) - 1 and widths[first] < usual
    raise WellyMLError(
        f"line {numbers[first]} has {widths[first]} values where the header lists {width}"
        + ("; the file is cut short." if cut else ". Mend or remove that line.")
    )


def _unwrap(rows: list[list[str]], numbers: list[int], width: int) -> list[list[str]]:
    records: list[list[str]] = []
    start = numbers[0]
    for number, row in zip(numbers, rows, strict=True):
        if not records or len(records[-1]) == width:
            records.append([])
            start = number
        records[-1] += row
        if len(records[-1]) > width:
            raise WellyMLError(
                f"the wrapped record at line {start} does not have the {width} values that "
                "~Curve lists. Mend or remove it."
            )
    if len(records[-1]) < width:
        raise WellyMLError(
            f"the last record, at line {start}, has {len(records[-1])} of {width} values; "
            "the file is cut short."
        )
    return records
