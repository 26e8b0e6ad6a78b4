"""A well as a conforming LAS 2.0 file, through lasio."""

import io
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import lasio
import numpy as np
import pandas as pd

from welly_ml.core._errors import warn
from welly_ml.core._grid import even_step
from welly_ml.core._logs import HeaderItem, WellLogs, code_item, unique_name
from welly_ml.core._support_marks import REASON

NULL = -999.25
_DERIVED = {"STRT", "STOP", "STEP", "NULL"}
_MOST_DECIMALS, _FIGURES = 15, 8
_SPELLED_OUT = str.maketrans(
    {"æ": "ae", "ø": "o", "ß": "ss", "Æ": "AE", "Ø": "O", "°": "deg", "\u00b5": "u", "\u03bc": "u"}
)


def build_las(
    well: WellLogs, depth: np.ndarray, columns: Sequence[np.ndarray], null: float = NULL
) -> lasio.LASFile:
    """`columns` are the well's channels at `depth`. Text becomes codes, listed in ~Parameter."""
    las = lasio.LASFile()
    unit = well.unit.upper()
    identity = [
        HeaderItem("Well", "WELL", "", well.name, "WELL"),
        HeaderItem("Well", "UWI", "", well.uwi, "UNIQUE WELL ID"),
    ]
    for item in (*well.header, *identity):
        if item.section in ("Well", "Parameter") and item.mnemonic not in _DERIVED:
            _put(las, item)
    las.other = "\n".join(
        line.lstrip("~ ")
        for item in well.header
        if item.section == "Other"
        for line in item.description.splitlines()
    )
    ends = (depth[0], depth[-1], round(even_step(depth), 8)) if len(depth) else ("", "", "")
    for mnemonic, value in zip(("STRT", "STOP", "STEP"), ends, strict=True):
        las.well[mnemonic].unit, las.well[mnemonic].value = unit, value
    las.well["NULL"].value = null

    las.append_curve("DEPT", depth, unit=unit, descr="Depth")
    taken = {"DEPT"}
    for channel, values in zip(well.channels, columns, strict=True):
        mnemonic = unique_name(las_mnemonic(channel.mnemonic), taken, "{}_{}")
        taken.add(mnemonic)
        if channel.is_text:
            codes, names = pd.factorize(values)
            values = np.where(codes < 0, np.nan, codes + 1.0)
            for code, name in enumerate(names, start=1):
                _put(las, code_item(mnemonic, code, name))
        if np.isinf(values).any():
            warn(f"LAS cannot hold infinity, so that is written as null in {channel.mnemonic}.")
            values = np.where(np.isinf(values), np.nan, values)
        las.append_curve(
            mnemonic, values, unit=_unit(channel.unit), descr=_description(channel.description)
        )
    return las


def las_bytes(las: lasio.LASFile, **options: Any) -> bytes:
    """The file's content, with as many decimals as each curve needs. `options` go to lasio."""
    decimals = [_decimals(curve.data) for curve in las.curves]
    formats = {i: f"%.{_MOST_DECIMALS if n is None else n}f" for i, n in enumerate(decimals)}
    if "fmt" in options:
        formats = {}
    if len(las.index):  # the standard has them equal to the first and last rows, as written
        depth_format = options.get("column_fmt", formats).get(0) or options.get("fmt", "%.5f")
        for key, depth in (("STRT", las.index[0]), ("STOP", las.index[-1])):
            las.well[key].value = float(depth_format % depth)
    defaults: dict[str, Any] = {"version": 2.0, "column_fmt": formats}
    defaults |= {key: las.well[key].value for key in ("STRT", "STOP", "STEP")}
    rows = ""
    if not options and len(las.index):
        # lasio formats value by value, ten times slower, so it is given the first row only.
        rows = _rows(las.data, decimals, las.well["NULL"].value)
        las = _with_first_row(las)
    buffer = io.StringIO()
    las.write(buffer, **(defaults | options))
    text = buffer.getvalue()
    if rows:
        text = text[: text.rindex("\n", 0, -1) + 1] + rows
    text = text.replace("\n", "\r\n")
    # A name is worth more than strict ASCII; the mark tells lasio and Windows how to read it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _rows(data: np.ndarray, decimals: list[int | None], null: float) -> str:
    layout = " ".join("%10s" if count is None else f"%10.{count}f" for count in decimals) + "\n"
    columns = data.T.tolist()
    for i, count in enumerate(decimals):
        if count is None:  # LAS has no exponents
            columns[i] = [
                np.format_float_positional(value, _FIGURES, fractional=False, trim="0")
                for value in columns[i]
            ]
    text = "".join(layout % row for row in zip(*columns, strict=True))
    return text.replace("nan".rjust(10), str(null).rjust(10))


def _with_first_row(las: lasio.LASFile) -> lasio.LASFile:
    short = lasio.LASFile()
    short.sections.update({name: items for name, items in las.sections.items() if name != "Curves"})
    for curve in las.curves:
        short.append_curve(curve.mnemonic, curve.data[:1], unit=curve.unit, descr=curve.descr)
    return short


def las_mnemonic(name: str) -> str:
    return re.sub(r"[^\w\[\]+/-]", "_", _ascii(name.strip())) or "CURVE"


def _put(las: lasio.LASFile, item: HeaderItem) -> None:
    section = las.well if item.section == "Well" else las.params
    mnemonic = las_mnemonic(re.sub(r":\d+$", "", item.mnemonic))  # lasio numbers repeats
    value = " ".join(item.value.split()) if isinstance(item.value, str) else item.value
    if (
        item.section == "Parameter"
        and isinstance(value, str)
        and re.search(r"(?<!\d):|:(?!\d\d)", value)
    ):
        # The reasons for unsupported beds are our own words, and no name of the user's.
        if " code " in item.description and not re.search(rf"(^|_){REASON}_\d+$", mnemonic):
            warn(
                f"LAS cannot hold the colon in the name {value!r}, so it is written as a semicolon."
            )
        value = value.replace(":", ";")
    line = lasio.HeaderItem(mnemonic, _unit(item.unit), value, _description(item.description))
    if item.section == "Well" or " code " in item.description:
        section[mnemonic] = line
    elif not any(_text_of(other) == _text_of(line) for other in section):
        section.append(line)  # a parameter may repeat, as it does for each logging run


def _text_of(line: lasio.HeaderItem) -> tuple[object, ...]:
    return line.original_mnemonic, line.unit, line.value, line.descr


def _ascii(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLED_OUT))
    return "".join(c if c.isascii() else "_" for c in plain if not unicodedata.combining(c))


def _unit(unit: str) -> str:
    return re.sub(r"[\s:]", "", _ascii(unit))


def _description(text: str) -> str:
    return " ".join(text.replace(":", ";").split())  # readers split a line at its last colon


def _decimals(values: np.ndarray) -> int | None:
    """The fewest that keep eight significant figures of every value; None if some are tiny."""
    finite = values[np.isfinite(values)]
    tolerance = np.abs(finite) * 10.0**-_FIGURES
    for count in range(_MOST_DECIMALS + 1):
        if (np.abs(finite.round(count) - finite) <= tolerance).all():
            return count
    return None
