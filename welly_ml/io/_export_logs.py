"""Exports by depth: LAS 2.0 and RMS ASCII well."""

import re

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import warn
from welly_ml.core._files import csv_text
from welly_ml.core._logs import WellLogs, code_names, unique_name
from welly_ml.core._table import on_common_depth
from welly_ml.host._las_file import build_las, las_bytes, las_mnemonic
from welly_ml.io._export_position import position_of
from welly_ml.io._facies_curves import beds_as_well

_RMS_NULL = -999


def well_las(well: WellLogs) -> dict[str, bytes]:
    return {"": las_bytes(build_las(well, *on_common_depth(well)))}


def beds_las(beds: Beds) -> dict[str, bytes]:
    table = csv_text(["code", "name", "colour"], [(c.code, c.name, c.colour) for c in beds.classes])
    return well_las(beds_as_well(beds)) | {".codes.csv": table}


def beds_rms(beds: Beds) -> dict[str, bytes]:
    return well_rms(beds_as_well(beds))


def well_rms(well: WellLogs) -> dict[str, bytes]:
    depth, columns = on_common_depth(well)
    position = position_of(well, depth)
    about = [f"Depths in {well.unit}"]
    if position.map_unit not in ("", well.unit):
        about.append(f"X and Y in {position.map_unit}")
    if well.simulated:
        about.append("SIMULATED")
    if position.assumed_vertical:
        about.append("assumed vertical")
    if position.assumptions:
        warn(
            f"RMS needs the position of {well.name or 'the striplog'} at every depth. "
            + " ".join(position.assumptions)
        )

    logs, table = {"MD": "UNK lin"}, [position.x, position.y, position.z, depth]
    for channel, values in zip(well.channels, columns, strict=True):
        names = code_names(well.header, channel.mnemonic)
        if channel.is_text:
            codes, words = pd.factorize(values)
            values, names = np.where(codes < 0, np.nan, codes + 1), dict(enumerate(words, start=1))
        listed = " ".join(f"{code} {_one_word(name)}" for code, name in names.items())
        logs[unique_name(las_mnemonic(channel.mnemonic), logs, "{}_{}")] = (
            f"DISC {listed}" if names else f"{_one_word(channel.unit or 'UNK')} lin"
        )
        table.append(values)
    x, y = position.wellhead
    lines = [
        "1.0",
        ", ".join(about),
        f"{_one_word(well.name or 'WELL')} {x:.2f} {y:.2f} {position.elevation:.2f}",
        str(len(logs)),
    ]
    lines += [f"{name} {definition}" for name, definition in logs.items()]
    rows = np.nan_to_num(
        np.column_stack(table), nan=_RMS_NULL, posinf=_RMS_NULL, neginf=_RMS_NULL
    ).tolist()
    lines += [" ".join(f"{value:.10g}" for value in row) for row in rows]
    return {"": ("\n".join(lines) + "\n").encode()}


def _one_word(text: str) -> str:
    return re.sub(r"\s+", "_", text.strip())
