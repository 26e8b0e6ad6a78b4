"""Reading RMS ASCII wells."""

import re

import numpy as np

from welly_ml.core._depth import find_depth
from welly_ml.core._errors import Note, WellyMLError
from welly_ml.core._logs import SIMULATED, HeaderItem, WellLogs, code_item
from welly_ml.core._nulls import null_mask
from welly_ml.core._units import is_unstated, metres_per
from welly_ml.io._las_data import read_data
from welly_ml.io._las_header import Section
from welly_ml.io._limits import check_shape
from welly_ml.io._run import RawColumn, Source, make_run, parsing_notes

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_START = re.compile(
    rf"\s*1\.0+[ \t]*\n(?P<about>.*)\n"
    rf"[ \t]*(?P<name>\S.*?)(?P<position>(?:[ \t]+{_NUMBER}){{2,3}})[ \t]*\n"
    r"[ \t]*(?P<count>\d{1,9})[ \t]*\n"
)
_LONGEST_START = 1000
_NULL = -999.0


def is_rms_well(text: str) -> bool:
    return bool(_START.match(text[:_LONGEST_START]))


def read_rms_well(text: str, source: Source) -> list[WellLogs]:
    """The logs on their MD log, with the trajectory as the curves X_LOC, Y_LOC and Z_LOC."""
    start = _START.match(text[:_LONGEST_START])
    if start is None:
        raise WellyMLError("it does not begin as an RMS well does.")
    count = int(start["count"])
    check_shape(0, count + 3)
    *definitions, body = text[start.end() :].split("\n", count)
    first_line = start[0].count("\n") + 1
    if len(definitions) < count or not body.strip():
        raise WellyMLError("it is an RMS well with no rows; it is cut short.")

    stated = re.search(r"Depths in (\w+)", start["about"])
    unit = stated[1] if stated else ""
    header = _position_items(start["position"], unit)
    if SIMULATED.mnemonic in start["about"]:
        header.append(SIMULATED)
    labels = [("X_LOC", "", "Easting"), ("Y_LOC", "", "Northing"), ("TVDSS", unit, "")]
    for number, line in enumerate(definitions, start=first_line):
        name, log_unit, codes = _read_definition(line, number)
        labels.append((name, log_unit, ""))
        header += [code_item(name, code, label) for code, label in codes.items()]

    notes: list[Note] = []
    data = Section("", body, first_line + count - 1)
    parsed = read_data(data, len(labels), False, " ", notes)
    if len(parsed) < len(labels) or any(column.values.dtype == object for column in parsed[:3]):
        raise WellyMLError(f"the rows of this RMS well are not X, Y, Z and {count} logs.")
    columns = []
    for label, column in zip(labels, parsed, strict=True):
        where = f"in data row {column.unreadable[0] + 1}" if column.unreadable else ""
        notes += parsing_notes(label[0], column, where)
        columns.append(RawColumn(*label, column.values))

    x, y, z, *logs = columns
    position = find_depth((re.sub("^[MQ]_", "", log.mnemonic), log.unit, "") for log in logs)
    index = z if position is None else logs.pop(position)
    if not metres_per(index.unit):
        index = index._replace(unit=unit)
    if "assumed vertical" not in start["about"]:
        elevation = np.where(null_mask(z.values), np.nan, -z.values)
        trajectory = [x, y, RawColumn("Z_LOC", index.unit, "Elevation", elevation)]
        names = {log.mnemonic for log in logs}
        logs += [column for column in trajectory if column.mnemonic not in names]
    return [make_run(source, start["name"], index, logs, header=header, null=_NULL, notes=notes)]


def _position_items(numbers: str, unit: str) -> list[HeaderItem]:
    x, y, *elevation = map(float, numbers.split())
    return [
        HeaderItem("Well", "XCOORD", "", x, "Easting of the wellhead"),
        HeaderItem("Well", "YCOORD", "", y, "Northing of the wellhead"),
        *(HeaderItem("Parameter", "EKB", unit, value, "Kelly bushing") for value in elevation),
    ]


def _read_definition(line: str, number: int) -> tuple[str, str, dict[int, str]]:
    """A log's name, its unit, and for a discrete log the name of each code."""
    words = line.split()
    if all(re.fullmatch(_NUMBER, word) for word in words):
        raise WellyMLError(f"line {number} should name a log of this RMS well.")
    name, unit = words[0], "".join(words[1:2])
    if unit.upper() != "DISC":
        return name, "" if is_unstated(unit) else unit, {}
    codes = re.findall(r"(?<!\S)(-?\d{1,9}) (\S+(?: (?!-?\d+ )\S+)*)", " ".join(words[2:]))
    return name, "", {int(code): label for code, label in codes}
