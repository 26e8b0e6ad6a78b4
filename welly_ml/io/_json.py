"""Reading the JSON Well Log Format."""

import json
from functools import partial
from typing import Any

import numpy as np

from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.io._frames import Frame, read_frames
from welly_ml.io._limits import check_shape
from welly_ml.io._run import NotALogError, RawColumn, Source, make_run, split_off_depth

_HEADER = {"field": "FLD", "operator": "COMP", "country": "CTRY", "serviceCompany": "SRVC"}


def read_json(text: str, source: Source) -> list[WellLogs]:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise WellyMLError(f"it is cut short, or not JSON: {error}.") from None
    sets = content if isinstance(content, list) else [content]
    if not sets or not all(isinstance(entry, dict) and "curves" in entry for entry in sets):
        raise NotALogError("it is JSON, but not the JSON Well Log Format: it lists no curves.")
    try:
        names = [str((log_set.get("header") or {}).get("name") or "") for log_set in sets]
        return read_frames(
            [
                Frame(name, partial(_read_set, log_set, source))
                for name, log_set in zip(names, sets, strict=True)
            ],
            source,
        )
    except (AttributeError, KeyError, TypeError, ValueError, IndexError, OverflowError) as error:
        raise WellyMLError(f"it does not follow the JSON Well Log Format ({error!r}).") from None


def _read_set(log_set: dict[str, Any], source: Source, asked: bool) -> list[WellLogs]:
    header, curves, rows = log_set.get("header") or {}, log_set["curves"], log_set.get("data")
    if not rows and "dataUri" in header:
        raise NotALogError("it has no data. Data in a separate file (dataUri) are not read.")
    if not rows:
        raise NotALogError("it has no data.")
    check_shape(len(rows), len(curves))
    for number, row in enumerate(rows, start=1):
        if len(row) != len(curves):
            raise WellyMLError(f"data row {number} has {len(row)} values for {len(curves)} curves.")
    columns, arrays = [], []
    for curve, cells in zip(curves, zip(*rows, strict=True), strict=True):
        width = int(curve.get("dimensions") or 1)
        is_text = curve.get("valueType") in ("string", "datetime")
        if width > 1 and is_text:
            arrays.append(curve["name"])
            continue
        if width > 1:
            check_shape(len(rows), width)
            values = np.array([cell or [None] * width for cell in cells], dtype=float)
        elif is_text:
            values = np.array([None if cell is None else str(cell) for cell in cells], dtype=object)
        else:
            values = np.array(cells, dtype=float).reshape(len(rows))
        name, unit, description = (str(curve.get(k) or "") for k in ("name", "unit", "description"))
        columns.append(RawColumn(name, unit, description, values))
    run = make_run(
        source,
        header.get("wellbore") or header.get("well") or "",
        *split_off_depth(columns),
        header=[
            HeaderItem("Well", mnemonic, "", str(header[key]), key)
            for key, mnemonic in _HEADER.items()
            if header.get(key)
        ],
        null=-999.25,
        notes=[Note("skipped", f"Arrays that are no image: {listing(arrays)}.")] if arrays else [],
    )
    return [run]
