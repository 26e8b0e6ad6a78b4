"""Cutting text into rows of cells: by a delimiter, or by the alignment of its columns."""

import csv
import io
import re
from collections import Counter
from typing import NamedTuple

from welly_ml.core._columns import is_known_name, is_row_of_units, name_rank
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.io._limits import check_shape
from welly_ml.io._numbers import count_numbers, is_number

Row = tuple[int, list[str]]  # a line number and cells

LINES_TO_SNIFF = 60
SPACE, GAP = " ", "  "  # a gap is two spaces or more, so that a cell may hold single ones

# Commas and spaces also occur inside cells, so they must split clearly more lines.
_DELIMITER_WEIGHTS = {"\t": 1.0, ";": 1.0, "|": 1.0, ",": 0.9, SPACE: 0.5, GAP: 0.5}
_COMMENT = re.compile(r"#(?!N/A|\d|[A-Z/0]+[!?])")
_CELL_PATTERNS = {
    SPACE: re.compile(r'"[^"]*"(?!\S)|\S+'),
    GAP: re.compile(r'"[^"]*"(?!\S)|\S+(?: \S+)*'),
}
_DATUM_AFTER_UNIT = re.compile(r"\b(m|ft) (R?KB|MSL|DF|B?RT|MD|TVD|TVDSS)\b")
_UNIT_AFTER_NAME = re.compile(r"(?<=[^\s)\]]) [(\[][^()\[\]\n]{1,20}[)\]]")
_JOINING_SPACE = "\ue000"  # a private character, which stands for a space inside a cell


class TextRows(NamedTuple):
    """The rows that are not empty, and notes of what was assumed."""

    rows: list[Row]
    delimiter: str
    notes: list[Note]


def split_text(text: str) -> TextRows:
    """The rows of a table in text. Comments above the header come as rows of one cell."""
    declared = re.match(r'"?sep=([^"\n])"?\n', text)
    _check_size(text)
    delimiter = declared[1] if declared else _find_delimiter(text)
    rows = _split(text, delimiter)[1 if declared else 0 :]
    notes: list[Note] = []
    if delimiter not in _CELL_PATTERNS and '"' in text:
        _check_quotes(text, rows, delimiter)
    rows = _without_comments(rows, delimiter, notes)
    if len(rows) > 1 and not text.endswith("\n"):
        (_, above), (line, last) = rows[-2:]
        if len(last) < len(above) and is_number(last[0]):
            raise WellyMLError(f"the last line, {line}, is incomplete; the file is cut short.")
    if delimiter in _CELL_PATTERNS:
        rows = _with_blank_cells(text, rows, delimiter, notes)
    return TextRows(rows, delimiter, notes)


def header_position(rows: list[list[str]]) -> int:
    """The row of names: about as full as the fullest, since titles above it have few cells.

    If the table has no header, it is the first row of data.
    """
    fullest = max(map(count_filled, rows))
    wide = [i for i, row in enumerate(rows) if count_filled(row) > fullest / 2]
    data = next((i for i in wide if count_numbers(rows[i])), len(rows))
    candidates = [i for i in wide if i < data]
    # A title can be as wide as the table, but it seldom holds the names of known columns.
    named = [i for i in wide[:20] if i <= data + 10 and not is_row_of_units(rows[i])]
    known = {i: sum(map(is_known_name, rows[i])) for i in named}
    best = max(known, key=known.__getitem__, default=0)
    heads_numbers = any(map(count_numbers, rows[best + 1 : best + 4]))
    if known.get(best, 0) >= 2 and heads_numbers and not count_numbers(rows[best]):
        return best
    if not candidates:
        return data if data < len(rows) else 0
    widest = max(count_filled(rows[i]) for i in candidates)
    return next(i for i in candidates if count_filled(rows[i]) > 0.7 * widest)


def count_filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _check_size(text: str) -> None:
    """Refuse a table that is too large before any time or memory goes into parsing it."""
    start = text[:2_000_000].split("\n", LINES_TO_SNIFF)[:LINES_TO_SNIFF]
    marks = max(line.count(mark) for line in start for mark in ",;\t|")
    check_shape(0, marks + 1)
    lines = text.count("\n") + 1
    typical = sorted(len(re.findall(r"[,;\t|] *| +", line.strip())) + 1 for line in start)
    # A cell takes a character at least, which keeps a run of empty lines from counting.
    width = typical[len(typical) // 2]
    check_shape(min(lines, len(text) // width + 1), width)


def _split(text: str, delimiter: str) -> list[Row]:
    if delimiter in _CELL_PATTERNS:
        lines = enumerate(text.split("\n"), start=1)
        return [(number, _cells(line, delimiter)) for number, line in lines if line.strip()]
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for row in reader:
            if "".join(row).strip():
                rows.append((line, row))
            line = reader.line_num + 1
    except csv.Error as error:
        raise WellyMLError(f"line {line} is not CSV ({error}). Is a quote left open?") from None
    return rows


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACE and not re.search(r'["(\[A-Z]', line):
        return line.split()
    return [cell[0].replace(_JOINING_SPACE, " ").strip('"') for cell in _spans(line, delimiter)]


def _spans(line: str, delimiter: str) -> list[re.Match[str]]:
    """Where each cell stands. ``m RKB`` and ``GR (API)`` are one cell each."""
    for pattern in (_DATUM_AFTER_UNIT, _UNIT_AFTER_NAME):
        line = pattern.sub(lambda match: match[0].replace(" ", _JOINING_SPACE), line)
    return list(_CELL_PATTERNS[delimiter].finditer(line.expandtabs()))


def _find_delimiter(text: str) -> str:
    """The mark that splits the most lines, the header among them, into one number of cells."""
    sample = "\n".join(text[:120_000].split("\n")[:LINES_TO_SNIFF])
    agreeing = {mark: _lines_of_usual_width(sample, mark) for mark in _DELIMITER_WEIGHTS}

    def score(mark: str) -> float:
        # Another mark that splits these lines and the one above them has found the header.
        lines = agreeing[mark]
        with_header = lines | {min(lines, default=0) - 1}
        if any(with_header <= agreeing[other] for other in "\t;|,"):
            return 0.0
        return len(lines) * _DELIMITER_WEIGHTS[mark]

    return max(agreeing, key=score)


def _lines_of_usual_width(sample: str, delimiter: str) -> set[int]:
    rows = _without_comments(_split(sample, delimiter), delimiter, [])
    widths = Counter(len(row) for _, row in rows if len(row) > 1)
    usual = max(widths, key=widths.__getitem__, default=0)
    return {line for line, row in rows if len(row) == usual}


def _check_quotes(text: str, rows: list[Row], delimiter: str) -> None:
    """A lone quote, such as a ditto mark, would swallow the rows below it into one cell."""
    for line, row in rows:
        for cell in row:
            if "\n" not in cell:
                continue
            swallowed = (part.split(delimiter) for part in cell.split("\n")[1:])
            has_rows = any(len(cells) >= len(row) and count_numbers(cells) for cells in swallowed)
            is_unclosed = line == rows[-1][0] and cell.strip() and text.endswith(cell)
            if has_rows or is_unclosed:
                raise WellyMLError(
                    f'line {line} opens a quote (") that takes in the lines below it. Close the '
                    "quote or, if it is a ditto mark, write out the value."
                )


def _without_comments(rows: list[Row], delimiter: str, notes: list[Note]) -> list[Row]:
    """Comments above the header become titles. The header itself is often written as one."""
    start = next((i for i, (_, row) in enumerate(rows) if not row[0].startswith("#")), len(rows))
    if 0 < start < len(rows) and count_numbers(rows[start][1]):
        worded = [i for i in range(start) if re.search(r"\w", "".join(rows[i][1]))]
        if worded:
            line, (first, *rest) = rows[worded[-1]]
            first = first.lstrip("# ")
            cells = rest if not first and delimiter in _CELL_PATTERNS else [first, *rest]
            start = worded[-1]
            rows = [*rows[:start], (line, cells), *rows[start + 1 :]]
    titles = [(line, [" ".join(row)]) for line, row in rows[:start]]
    body = rows[start:]
    comments = [(line, row) for line, row in body if _COMMENT.match(row[0])]
    if comments:
        dropped = _true_comments(body, comments, notes)
        body = [(line, row) for line, row in body if line not in dropped]
    return titles + body


def _true_comments(body: list[Row], comments: list[Row], notes: list[Note]) -> set[int]:
    """A full row is data if it is of a well named like ``#B-2``, and else was commented out."""
    header = next(
        (row for _, row in body[:LINES_TO_SNIFF] if name_rank(row[0], "well") is not None), []
    )
    first_cells = {row[0] for _, row in body}
    width = Counter(len(row) for _, row in body).most_common(1)[0][0]
    lines, commented_out = set(), []
    for line, row in comments:
        is_full = len(row) == width and count_numbers(row) > 0
        names_a_well = header and row[0][1:2].strip() and row[0][1:] not in first_cells
        if is_full and names_a_well:
            continue
        lines.add(line)
        if is_full:
            commented_out.append(line)
    if commented_out:
        message = f"Left out, since they begin with #: line {listing(commented_out, 5)}."
        notes.append(Note("problem", message))
    return lines


def _with_blank_cells(text: str, rows: list[Row], delimiter: str, notes: list[Note]) -> list[Row]:
    """Between spaces a blank cell leaves no trace, so a short row is placed by its alignment."""
    if len(rows) < 2:
        return rows
    first = header_position([row for _, row in rows[:LINES_TO_SNIFF]])
    width = len(rows[first][1])
    short = [i for i in range(first, len(rows)) if len(rows[i][1]) < width]
    short = [i for i in short if count_numbers(rows[i][1])]
    if not short:
        return rows
    lines = text.split("\n")
    full = [line for line, row in rows[first:] if len(row) == width][:LINES_TO_SNIFF]
    spans = [_spans(lines[line - 1], delimiter) for line in full]
    columns = [
        (min(cell.start() for cell in cells), max(cell.end() for cell in cells))
        for cells in zip(*spans, strict=False)
    ]
    rows = list(rows)
    for i in short:
        line, cells = rows[i]
        places = [
            [k for k, (left, right) in enumerate(columns) if c.start() < right and c.end() > left]
            for c in _spans(lines[line - 1], delimiter)
        ]
        placed = {
            place[0]: cell for place, cell in zip(places, cells, strict=False) if len(place) == 1
        }
        if len(placed) != len(cells):
            raise WellyMLError(
                f"line {line} has {len(cells)} cells where line {full[0]} has {width}, and its "
                "alignment does not show which are blank. Save the file as CSV."
            )
        rows[i] = line, [placed.get(k, "") for k in range(width)]
    where = listing((rows[i][0] for i in short), 5)
    notes.append(Note("problem", f"Blank cells are placed by their alignment on line {where}."))
    return rows
