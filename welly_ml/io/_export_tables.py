"""Exports as tables: CSV, Excel and Parquet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._files import csv_text
from welly_ml.core._logs import HeaderItem, WellLogs, code_names, unique_name
from welly_ml.core._table import on_common_depth
from welly_ml.io._excel import workbook_bytes
from welly_ml.io._run import RawColumn

Grid = tuple[list[str], list[Any]]
TOPS_COLUMNS = ("well", "zone", "top (m)", "base (m)")


def beds_csv(beds: Beds) -> dict[str, bytes]:
    """In the layouts that `Striplog.from_csv` and `Legend.from_csv` read."""
    columns = [c._replace(unit="") for c in _bed_columns(beds) if c.mnemonic != "thickness"]
    columns = [
        c._replace(mnemonic="comp lithology") if c.mnemonic == "facies" else c for c in columns
    ]
    columns.append(_constant("unit", beds.unit, len(beds)))
    legend = csv_text(
        ["colour", "width", "component lithology"], [(c.colour, 1, c.name) for c in beds.classes]
    )
    return {"": csv_text(*_grid(columns)), ".legend.csv": legend}


def beds_excel(beds: Beds) -> dict[str, bytes]:
    classes = [(c.code, c.name, c.colour, c.description) for c in beds.classes]
    sheets = {
        "Beds": _grid(_bed_columns(beds)),
        "Classes": (["code", "name", "colour", "description"], classes),
        "About": (["item", "value"], [("well", beds.origin.well), ("made by", beds.origin.method)]),
    }
    return {"": workbook_bytes(sheets)}


def beds_parquet(beds: Beds) -> dict[str, bytes]:
    from welly_ml.io._parquet import parquet_bytes

    about = {"made by": beds.origin.method, "classes": [vars(facies) for facies in beds.classes]}
    return {"": parquet_bytes(_bed_columns(beds), about)}


def well_csv(well: WellLogs) -> dict[str, bytes]:
    """CSV has no place for a code table, so a curve of codes is followed by its names."""
    columns = []
    for column in _well_columns(well):
        columns.append(column)
        if names := code_names(well.header, column.mnemonic):
            words = np.array([names.get(code) for code in column.values.tolist()], dtype=object)
            columns.append(RawColumn(f"{column.mnemonic}_NAME", "", "", words))
    return {"": csv_text(*_grid(columns))}


def well_excel(well: WellLogs) -> dict[str, bytes]:
    sheets = {
        "Logs": _grid(_well_columns(well)),
        "Curves": (
            ["curve", "unit", "description"],
            [(c.mnemonic, c.unit, c.description) for c in well.channels],
        ),
        "Header": (list(HeaderItem._fields), list(well.header)),
    }
    return {"": workbook_bytes(sheets)}


def well_parquet(well: WellLogs) -> dict[str, bytes]:
    from welly_ml.io._parquet import parquet_bytes

    return {
        "": parquet_bytes(_well_columns(well), {"header": [item._asdict() for item in well.header]})
    }


def tops_csv(wells: Sequence[WellLogs]) -> bytes:
    """Every well's zones in metres, as `read_project(tops=...)` reads them."""
    return csv_text(TOPS_COLUMNS, [(well.name, *row) for well in wells for row in tops_rows(well)])


def tops_rows(well: WellLogs) -> list[tuple[str, float, float]]:
    """The name, top and base of each zone, in metres."""
    zones = replace(well, channels=()).in_unit("m").zones
    return [(zone.name, float(zone.top), float(zone.base)) for zone in zones]


def _constant(name: str, text: str, rows: int) -> RawColumn:
    return RawColumn(name, "", "", np.full(rows, text, dtype=object))


def _bed_columns(beds: Beds) -> list[RawColumn]:
    table = beds.table().round({"confidence": 4, "unfamiliar": 2})
    lengths = ("top", "base", "thickness")
    columns = [
        RawColumn(name, beds.unit if name in lengths else "", "", table[name].to_numpy())
        for name in table
    ]
    if beds.origin.well:
        columns.append(_constant("well", beds.origin.well, len(beds)))
    if beds.origin.simulated:
        columns.append(_constant("origin", "simulated", len(beds)))
    return columns


def _well_columns(well: WellLogs) -> list[RawColumn]:
    """A curve that is itself named WELL or DEPTH gets a number, as in DEPTH_2."""
    depth, curves = on_common_depth(well)
    columns = [_constant("WELL", well.name, len(depth)), RawColumn("DEPTH", well.unit, "", depth)]
    taken = {"WELL", "DEPTH"} | {channel.mnemonic.upper() for channel in well.channels}
    for channel, values in zip(well.channels, curves, strict=True):
        name = channel.mnemonic
        if name.upper() in ("WELL", "DEPTH"):
            name = unique_name(name.upper(), taken, "{}_{}")
            taken.add(name)
        columns.append(RawColumn(name, channel.unit, channel.description, values))
    if well.simulated and "SIMULATED" not in taken:
        columns.append(_constant("SIMULATED", "YES", len(depth)))
    return columns


def _grid(columns: list[RawColumn]) -> Grid:
    header = [f"{c.mnemonic} ({c.unit})" if c.unit else c.mnemonic for c in columns]
    return header, list(zip(*(column.values.tolist() for column in columns), strict=True))
