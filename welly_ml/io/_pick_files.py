"""Tops and intervals in layouts of their own: Petrel, ruled columns, and LAS 3.0."""

import csv
import io
import re

from welly_ml.core._depth import depth_kind
from welly_ml.core._errors import WellyMLError
from welly_ml.io._las_header import Section, read_items
from welly_ml.io._sheet import Row, Sheet, sheet_from_rows

_RULE = re.compile(r"(?m)^ *-{2,}( +-{2,}){2,} *$")
_LAS_NAMES = {"T": "top", "B": "base", "N": "name", "D": "description"}


def petrel_sheet(text: str) -> Sheet | None:
    """Petrel's well tops: a column name on each line of the header, then quoted values."""
    match = re.search(r"(?ms)^BEGIN HEADER *\n(.*?)^END HEADER *$", text[:20_000])
    if not match:
        return None
    unit = re.search(r"(?mi)^# *Unit in depth: *(\w+)", text)
    names = [re.sub(r"^[A-Z]+,", "", name.strip()) for name in match[1].strip().split("\n")]
    rows: list[Row] = [
        (0, [f"MD ({unit[1]})" if name == "MD" and unit else name for name in names])
    ]
    first = text.count("\n", 0, match.end()) + 1
    for number, line in enumerate(text[match.end() :].split("\n"), start=first):
        cells = [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)]
        if cells and not line.startswith("#"):
            if len(cells) != len(names):
                raise WellyMLError(
                    f"line {number} has {len(cells)} values for {len(names)} columns."
                )
            rows.append((number, ["" if cell == "-999" else cell for cell in cells]))
    return sheet_from_rows(rows, ".")


def ruled_sheet(text: str, decimal: str | None = None) -> Sheet | None:
    """Fixed columns under a rule of dashes, in one block or in one for each well."""
    if not _RULE.search(text[:20_000]):
        return None
    lines = text.split("\n")
    rows: list[Row] = []
    edges: list[int] = []

    def cut(line: str) -> list[str]:
        return [line[a:b].strip() for a, b in zip(edges, [*edges[1:], len(line)], strict=True)]

    for number, line in enumerate(lines, start=1):
        if _RULE.fullmatch(line) and number > 1:
            edges = [0, *(dashes.start() for dashes in list(re.finditer("-+", line))[1:])]
            if not rows:
                rows.append((number - 1, cut(lines[number - 2])))
        elif not line.strip():
            edges = []
        elif edges:
            rows.append((number, cut(line)))
    return sheet_from_rows(rows, decimal)


def las_sheet(
    sections: list[Section], topics: tuple[str, ...] = ("tops", "lithology")
) -> Sheet | None:
    """The first LAS 3.0 section on these topics, with the file's well as a column."""
    data = next((s for t in topics for s in sections if s.name.startswith(f"{t}_data")), None)
    if data is None:
        return None
    wanted = data.title.partition("|")[2].strip() or data.name.replace("_data", "_definition")
    definition = next((section for section in sections if section.name == wanted), None)
    if definition is None:
        raise WellyMLError(f"~{data.name} at line {data.line} has no ~{wanted}.")
    _refuse_vertical_depths(sections, data.name.partition("_")[0])
    header = []
    for item in read_items(definition, "Curves", []):
        name = re.sub(
            r"^(TOP|LITH)([TBND])$", lambda match: _LAS_NAMES[match[2]], item.mnemonic.upper()
        )
        header.append(f"{name} ({item.unit})" if item.unit else name)
    wells = [
        i.value
        for s in sections
        if s.kind == "w"
        for i in read_items(s, "Well", [])
        if i.mnemonic == "WELL" and i.value
    ]
    mark = next((mark for mark in ",\t" if mark in re.sub(r'"[^"]*"', "", data.body)), " ")
    body = re.sub(r'(?m)^[ \t]+|(?<=")[ ]+$', "", data.body)
    reader = csv.reader(io.StringIO(body), delimiter=mark, skipinitialspace=True)
    try:
        rows = [(data.line + reader.line_num, row) for row in reader if row and row[0][:1] != "#"]
    except csv.Error as error:
        raise WellyMLError(f"line {data.line + reader.line_num} is not CSV ({error}).") from None
    if wells:
        header, rows = ["well", *header], [(n, [str(wells[0]), *row]) for n, row in rows]
    if not header:
        raise WellyMLError(f"~{wanted} names no columns.")
    return sheet_from_rows([(0, header), *rows], ".")


def _refuse_vertical_depths(sections: list[Section], topic: str) -> None:
    """TOPDR, in ~Tops_Parameter, says what the depths are measured along and from."""
    for section in sections:
        if section.name.startswith(f"{topic}_parameter"):
            for item in read_items(section, "Parameter", []):
                is_reference = item.mnemonic.upper() in ("TOPDR", "LITHDR")
                if is_reference and depth_kind(str(item.value)) in ("vertical", "subsea", "time"):
                    raise WellyMLError(
                        f"its {item.mnemonic} says that the depths are {item.value}, and they "
                        "must be measured depths."
                    )
