"""Attaching surveys and core to wells."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from welly_ml.conditioning._survey import with_vertical_depth
from welly_ml.core._columns import is_vertical_plug, plug_property
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._nulls import NULL_WORD
from welly_ml.core._units import PERMEABILITY
from welly_ml.io._by_well import (
    Fit,
    Tables,
    notes_of_depths_outside,
    sheets_by_well,
    warn_of_problems,
    warn_of_wells_left_without,
)
from welly_ml.io._numbers import is_limit, is_number
from welly_ml.io._points import (
    WellSheets,
    fit_as_core,
    fit_as_survey,
    plug_depth_columns,
    plug_depths,
    read_survey,
    sheets_of,
    with_depth_named,
)
from welly_ml.io._roles import find_column, uwi_column
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import NO_OPTIONS, TableOptions, naming

_PERCENT_IN_NAME = re.compile(r"(%|[ _](percent|perc|pct))$", re.IGNORECASE)


def tables_by_well(
    wells: Sequence[WellLogs],
    tables: Tables,
    fit: Fit,
    options: TableOptions,
) -> tuple[dict[str, WellSheets], list[Note]]:
    """Each well's rows of the tables that fit, and notes of what matches no well."""
    found, notes = sheets_by_well(wells, tables, fit, options, lone_well_takes_any=False)
    warn_of_wells_left_without(wells, found, notes)
    return {name: WellSheets(sheets) for name, sheets in found.items()}, notes


def add_core(
    wells: Sequence[WellLogs], tables: Tables, depth: str | None, options: TableOptions
) -> tuple[list[WellLogs], list[Note]]:
    """`with_core` for each well that has plugs, and notes of what matches no well."""
    options = with_depth_named(options, depth)
    found, notes = tables_by_well(wells, tables, fit_as_core, options)
    return [with_core(w, found[w.name], None) if w.name in found else w for w in wells], notes


def add_surveys(
    wells: Sequence[WellLogs], tables: Tables, options: TableOptions
) -> tuple[list[WellLogs], list[Note]]:
    """The wells with TVD wherever they have a survey, and notes of what matches no well."""
    found, notes = tables_by_well(wells, tables, fit_as_survey, options)
    return [
        with_vertical_depth(well, read_survey(well, found[well.name]))
        if well.name in found
        else well
        for well in wells
    ], notes


def with_core(
    well: WellLogs,
    table: Tables | WellSheets,
    depth: str | None,
    options: TableOptions = NO_OPTIONS,
) -> WellLogs:
    """The well with each column of numbers as a curve ``CORE_<name>``, on the plugs' depths."""
    notes: list[Note] = []
    parts: dict[str, list[Channel]] = defaultdict(list)
    options = with_depth_named(options, depth)
    for sheet in sheets_of(well, table, fit_as_core, options):
        with naming(sheet.place):
            for curve in _plug_curves(sheet, well, notes):
                parts[curve.mnemonic].append(curve)
    plugs = [_joined(curves) for curves in parts.values()]
    warn_of_problems(notes)
    others = well.without_curves(parts).channels
    return replace(well, channels=(*others, *plugs), notes=(*well.notes, *notes))


def _plug_curves(sheet: Sheet, well: WellLogs, notes: list[Note]) -> list[Channel]:
    """One sheet's curves. What each column was used for, and what was lost, goes to `notes`."""
    depth_columns, depths = plug_depth_columns(sheet), plug_depths(sheet, well.unit, notes)
    taken = {*depth_columns, find_column(sheet, "well", "well number"), uwi_column(sheet)}
    positions = [i for i, name in enumerate(sheet.names) if name and i not in taken]
    values = {i: sheet.numbers(i) for i in positions if _is_measurement(sheet, i)}
    if not values:
        raise WellyMLError(f"it has depths, but no measurements among {listing(sheet.names)}.")
    unread = [
        Note("problem", message, sheet.place)
        for position, numbers in values.items()
        for message in _unread_cells(sheet, position, numbers)
    ]
    warn_of_problems(unread)
    lost = np.isnan(depths) & np.isfinite(list(values.values())).any(axis=0)
    if lost.any():
        message = f"Left out for want of a depth: {sheet.lines_of(lost)}."
        notes.append(Note("problem", message, sheet.place))
    rows = np.flatnonzero(np.isfinite(depths))
    extents = np.column_stack([depths[rows], depths[rows]])
    notes += notes_of_depths_outside(well, extents, "core plugs", sheet.place)

    curves: dict[str, Channel] = {}
    for position, numbers in values.items():
        name, unit = sheet.columns[position][:2]
        mnemonic = unique_name(f"CORE_{name}", curves)
        unit = unit or _unit_in_name(name)
        curves[mnemonic] = Channel(
            mnemonic, depths[rows], numbers[rows], unit, "Core plugs", sheet.file, points=True
        )
    unused = [sheet.names[i] for i in positions if i not in values]
    account = _account(len(rows), [sheet.names[i] for i in depth_columns], curves, unused)
    notes.append(Note("added", account, sheet.place))
    notes += [replace(note, kind="masked") for note in unread]
    return list(curves.values())


def _unit_in_name(name: str) -> str:
    """As in ``Poro_percent``, ``Perm_darcy`` or ``Permeability, D``."""
    if _PERCENT_IN_NAME.search(name):
        return "%"
    endings = (name[mark.end() :] for mark in re.finditer(r",\s*|[ _]+(?=\S\S)", name))
    is_permeability = plug_property(name) == "permeability"
    return next((end for end in endings if is_permeability and PERMEABILITY.factor(end)), "")


def _is_measurement(sheet: Sheet, position: int) -> bool:
    """A column of numbers; or a known property, however many of its cells say "no plug"."""
    if not sheet.is_text(position):
        return True
    is_known = plug_property(*sheet.columns[position][:2]) is not None
    return is_known and bool(np.isfinite((sheet.whole or sheet).numbers(position)).any())


def _unread_cells(sheet: Sheet, position: int, numbers: np.ndarray) -> list[str]:
    name, cells = sheet.names[position], sheet.text(position)
    unread = [
        row
        for row in np.flatnonzero(np.isnan(numbers)).tolist()
        if not NULL_WORD.fullmatch(cells[row]) and not is_number(cells[row])
    ]
    limits = [row for row in unread if is_limit(cells[row])]
    words = [row for row in unread if not is_limit(cells[row])]
    return [
        f"{name}: {len(rows)} of {len(cells)} cells {what}, first {cells[rows[0]]!r} on line "
        f"{sheet.lines[rows[0]]}.{advice}"
        for rows, what, advice in (
            (limits, "give only a limit and are left out", " A fit sees only the other plugs."),
            (words, "are not numbers and are left out", ""),
        )
        if rows
    ]


def _account(plugs: int, depths: list[str], curves: dict[str, Channel], unused: list[str]) -> str:
    """Which column was taken for what."""
    uses: dict[str, list[str]] = defaultdict(list)
    for name, curve in curves.items():
        use = plug_property(name, curve.unit)
        is_vertical = use in ("porosity", "permeability") and is_vertical_plug(name)
        uses[f"vertical {use}" if is_vertical else use or "other curves"].append(name)
    if unused:
        uses["not used, as they hold text"] = unused
    where = f"midway between {depths[0]} and {depths[1]}" if len(depths) > 1 else f"at {depths[0]}"
    sentences = [f"{use.capitalize()}: {listing(names, 30)}." for use, names in uses.items()]
    return " ".join([f"{plugs} core plugs, {where}.", *sentences])


def _joined(curves: list[Channel]) -> Channel:
    """One curve from the sheets or files of several cores, in order of depth."""
    first = curves[0]
    if others := [curve for curve in curves if curve.unit != first.unit]:
        raise WellyMLError(
            f"{first.mnemonic} is in {first.unit!r} in one table of {first.source}, but in "
            f"{others[0].unit!r} in another of {others[0].source}. Give both one unit."
        )
    depth = np.concatenate([curve.depth for curve in curves])
    order = np.argsort(depth, kind="stable")
    values = np.concatenate([curve.values for curve in curves])
    return replace(first, depth=depth[order], values=values[order])
