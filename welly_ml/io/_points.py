"""Tables of measurements at points: survey stations, core plugs and photographs of core."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from welly_ml.core._columns import plug_property
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._nulls import null_mask
from welly_ml.core._units import METRES_PER, is_unstated, metres_per
from welly_ml.io._by_well import Fit, Tables, sheets_by_well, warn_of_problems
from welly_ml.io._roles import (
    depths_with_units,
    find_column,
    find_numbers,
    in_unit,
    is_measured,
    missing_columns,
)
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import NO_OPTIONS, Table, TableOptions, naming, open_table

_DEGREES_PER = {
    r"(deg(ree)?s?|dega|grau?s|grados|град\w*|[°ºo]).*": 1.0,
    r"rad(ian)?s?": 180 / np.pi,
    r"gons?|gradians?": 0.9,
}
_LONGEST_SAMPLE = 1.0  # metres; whole-core samples are cut shorter than a core box


class WellSheets(list[Sheet]):
    """One well's rows of some tables, already told apart from those of other wells."""


def sheets_of(
    well: WellLogs, tables: Tables | WellSheets, fit: Fit, options: TableOptions
) -> list[Sheet]:
    if isinstance(tables, WellSheets):
        return tables
    return sheets_by_well([well], tables, fit, options)[0][well.name]


def fit_as_survey(sheet: Sheet) -> int:
    """Raises if the sheet is no survey."""
    for role in ("depth", "inclination"):
        if find_numbers(sheet, role) is None:
            raise missing_columns(sheet, "MD, INC and AZI", role)
    return 1


def read_survey(
    well: WellLogs, table: Tables | WellSheets, options: TableOptions = NO_OPTIONS
) -> np.ndarray:
    """Rows of measured depth in the well's unit, inclination and azimuth, from the top down.

    Angles are in degrees. An azimuth that is not given is NaN.
    """
    sheet, *others = sheets_of(well, table, fit_as_survey, options)
    if others:
        raise WellyMLError(f"Both {sheet.place} and {others[0].place} are of {well.name}.")
    with naming(sheet.place):
        depth = _depths(sheet, find_numbers(sheet, "depth"), well.unit)
        inclination, azimuth = _degrees(sheet, "inclination"), _degrees(sheet, "azimuth")
        azimuth[np.abs(azimuth) > 360] = np.nan
        usable = np.isfinite(depth) & (inclination >= 0) & (inclination < 180)
        lost = ~usable & np.isfinite([depth, inclination, azimuth]).any(axis=0)
        if usable.sum() <= lost.sum():
            raise WellyMLError("a survey needs stations, with inclinations from 0 to 180 degrees.")
    stations = np.column_stack([depth, inclination, azimuth])
    order = np.flatnonzero(usable)[np.argsort(depth[usable], kind="stable")]
    is_repeat = np.append(False, np.diff(depth[order]) == 0)
    differs = np.append(False, (np.abs(np.diff(stations[order, 1:], axis=0)) > 0).any(axis=1))
    contradicts = np.isin(np.arange(len(depth)), order[is_repeat & differs])
    warn_of_problems(
        Note("problem", f"The station on {sheet.lines_of(rows)} is left out: {why}", sheet.place)
        for rows, why in (
            (lost, "it needs a depth, and an inclination from 0 to 180 degrees."),
            (contradicts, "an earlier one has the same depth and other angles."),
        )
        if rows.any()
    )
    return stations[order[~is_repeat]]


def _degrees(sheet: Sheet, role: str) -> np.ndarray:
    position = find_numbers(sheet, role)
    if position is None:
        return np.full(len(sheet.lines), np.nan)
    name, unit = sheet.columns[position][:2]
    if is_unstated(unit) or unit.lower() in ("true", "grid", "tn", "gn"):
        unit = "rad" if re.search(r"rad(ian)?s?$", name, re.IGNORECASE) else "deg"
    for spellings, factor in _DEGREES_PER.items():
        if re.fullmatch(spellings, unit, re.IGNORECASE):
            return sheet.numbers(position) * factor
    raise WellyMLError(f"{unit!r}, under {name}, is not a unit of angle. Use 'deg' or 'rad'.")


def _depths(sheet: Sheet, position: int | None, unit: str) -> np.ndarray:
    assert position is not None
    return in_unit(*depths_with_units(sheet, position), unit)


def read_photo_list(table: Table, unit: str) -> list[tuple[Path, float, float]]:
    """Each photograph with its top and base in metres. `unit` is for columns that state none."""
    if not (factor := metres_per(unit)):
        raise WellyMLError(f"{unit!r} is not a depth unit. Use 'm' or 'ft'.")
    with open_table(table) as sheet:
        file = find_column(sheet, "file")
        top, base = find_numbers(sheet, "top"), find_numbers(sheet, "base")
        if file is None or top is None or base is None:
            raise WellyMLError(
                f"it needs the columns file, top and base, not {listing(sheet.names)}."
            )
        metres = []
        for position in (top, base):
            depths, units = depths_with_units(sheet, position)
            if np.isnan(depths).any():
                lines = sheet.lines_of(np.isnan(depths))
                raise WellyMLError(f"{lines} has no number under {sheet.names[position].upper()}.")
            unstated = np.round(depths * factor, 7)
            metres.append(np.where(units == "", unstated, in_unit(depths, units, "m")))
    folder = Path() if isinstance(table, pd.DataFrame) else Path(table).parent
    return list(zip((folder / name for name in sheet.text(file)), *metres, strict=True))


def with_depth_named(options: TableOptions, depth: str | None) -> TableOptions:
    """``depth="D"`` is short for ``columns={"depth": "D"}``."""
    columns: Mapping[str, str] = options.columns or {}
    return replace(options, columns={**columns, "depth": depth}) if depth else options


def fit_as_core(sheet: Sheet) -> int:
    """Whether a column is plainly a measurement on core. Raises if the plugs have no depths."""
    plug_depth_columns(sheet)
    return int(any(plug_property(*column[:2]) for column in sheet.columns))


def plug_depth_columns(sheet: Sheet) -> list[int]:
    """The column of the plugs' depths, or the two that give each sample's top and base."""
    depth, top, base = (find_numbers(sheet, role) for role in ("depth", "top", "base"))
    if depth is not None and ("depth" in sheet.named or "top" not in sheet.named):
        return [depth]
    if top is not None:
        return [top] if base is None else [top, base]
    lengths = [
        position
        for position, column in enumerate(sheet.columns)
        if metres_per(column.unit) in METRES_PER.values() and is_measured(sheet, position)
    ]
    if len(lengths) != 1:
        raise missing_columns(sheet, "depth, or from and to", "depth")
    return lengths


def plug_depths(sheet: Sheet, unit: str, notes: list[Note]) -> np.ndarray:
    """Each plug's depth in `unit`: the middle of the sample, where its top and base are given."""
    top, *base = plug_depth_columns(sheet)
    tops, top_units = depths_with_units(sheet, top)
    if not base:
        return in_unit(tops, top_units, unit)
    bases, base_units = depths_with_units(sheet, base[0])
    tops = in_unit(tops, np.where(top_units == "", base_units, top_units), unit)
    lengths = in_unit(bases, np.where(base_units == "", top_units, base_units), unit) - tops
    usual = np.median(lengths[lengths >= 0]) if (lengths >= 0).any() else 0
    mistyped = (lengths < 0) | (lengths > max(_LONGEST_SAMPLE / METRES_PER[unit], 5 * usual))
    if mistyped.any():
        message = (
            f"The sample on {sheet.lines_of(mistyped)} ends above its top, or far below it. "
            "It is placed at its top; check the depths."
        )
        notes.append(Note("problem", message, sheet.place))
    return np.round(tops + np.where(mistyped | np.isnan(lengths), 0, lengths / 2), 7)


def read_plugs(
    well: WellLogs, table: Table, depth: str | None, options: TableOptions = NO_OPTIONS
) -> tuple[pd.DataFrame, np.ndarray]:
    """This well's rows, and their depths in its unit."""
    frames, depths, notes = [], [], list[Note]()
    for sheet in sheets_of(well, table, fit_as_core, with_depth_named(options, depth)):
        with naming(sheet.place):
            depths.append(plug_depths(sheet, well.unit, notes))
        rows = np.flatnonzero(np.isin((sheet.whole or sheet).lines, sheet.lines))
        if isinstance(table, pd.DataFrame):
            frames.append(_with_numbers_read(table.iloc[rows], sheet))
        else:
            frames.append(sheet.frame().set_axis(rows))
    warn_of_problems(notes)
    return pd.concat(frames, ignore_index=len(frames) > 1), np.concatenate(depths)


def _with_numbers_read(plugs: pd.DataFrame, sheet: Sheet) -> pd.DataFrame:
    """The user's own rows, but with -999.25 as NaN and ``21.5%`` as a number."""
    plugs = plugs.copy()
    index_levels = len(sheet.columns) - plugs.shape[1]
    for position in range(index_levels, len(sheet.columns)):
        values, unit = sheet.columns[position].values, sheet.columns[position].unit
        if not sheet.is_text(position) and (unit == "%" or null_mask(values).any()):
            plugs.isetitem(position - index_levels, sheet.numbers(position))
    return plugs
