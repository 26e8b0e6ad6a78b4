"""Masking and normalising a well's own curves, with a note of each change."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import Note, WellyMLError, choices, listing
from welly_ml.core._grid import nearest
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import find_column, keep_choices, map_columns, require_column
from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._table import depths_of, stack, well_table
from welly_ml.core._zones import zone_names
from welly_ml.processors._key_wells import KeyWellNormaliser, stretched
from welly_ml.processors._quality import BAD_HOLE, CASING, QualityFlags, flags_that_spoil

_REASONS = {
    BAD_HOLE: "in bad hole",
    CASING: "in casing",
    "spike": "in spikes",
    "flat": "in flat lines",
}


def quality_flags(
    well: WellLogs, casing_shoe: float | None, limits: Mapping[str, Any]
) -> pd.DataFrame:
    table = well_table(well, [*INPUT_LOGS, "CALI", "BS", "DRHO"])
    flags = QualityFlags(**limits).fit_transform(table).drop(columns=table.columns).astype(bool)
    if casing_shoe is not None:
        flags[CASING] = flags.index < well.metres(np.array(casing_shoe))
    return flags


def mask_bad_data(well: WellLogs, casing_shoe: float | None, limits: Mapping[str, Any]) -> WellLogs:
    flags = quality_flags(well, casing_shoe, limits)
    changed, notes = {}, []
    for name, column in map_columns(well).items():
        if f"{name}/spike" not in flags:
            continue
        for channel in (part.channel for part in (column, *column.extensions)):
            at = well.metres(channel.depth)
            hits = {
                flag: (nearest(depths_of(flags), flags[flag].to_numpy(dtype=float), at) == 1)
                & channel.present
                for flag in flags_that_spoil(name)
            }
            if counts := [
                f"{hit.sum()} {_REASONS[flag.rpartition('/')[2]]}"
                for flag, hit in hits.items()
                if hit.any()
            ]:
                spoiled = np.any(list(hits.values()), axis=0)
                changed[channel] = np.where(spoiled, np.nan, channel.values)
                notes.append(
                    Note("masked", f"{channel.mnemonic}: samples masked, {listing(counts)}.")
                )
    return keep_choices(well, _with_values(well, changed, notes))


def without_logs(well: WellLogs, logs: Iterable[str]) -> WellLogs:
    """Every curve that could stand for one of the logs goes, or the next would take its place."""
    notes = list(well.notes)
    for log in [logs] if isinstance(logs, str) else logs:
        while column := find_column(log, map_columns(well)):
            well = replace(
                well, channels=tuple(c for c in well.channels if c is not column.channel)
            )
            notes.append(Note("left out", f"{column.channel.mnemonic} is left out."))
    return replace(well, notes=tuple(notes))


def normalise(
    wells: Sequence[WellLogs], logs: Sequence[str], key_wells: Sequence[str] | None, by_zone: bool
) -> list[WellLogs]:
    if by_zone and not any(well.zones for well in wells):
        raise WellyMLError("Normalising by zone needs tops. Read the wells with tops= (--tops).")
    tables = {well.name: well_table(well, logs) for well in wells}
    for log in logs:
        if not any(log in table and table[log].dtype.kind == "f" for table in tables.values()):
            known = sorted({name for well in wells for name in map_columns(well)})
            raise WellyMLError(f"No well has a numeric log {log!r}. {choices(log, known)}")
    if by_zone:
        for well in wells:
            tables[well.name]["zone"] = zone_names(well.in_unit("m"), depths_of(tables[well.name]))
    table = stack(tables)
    normaliser = KeyWellNormaliser(logs, key_wells, "zone" if by_zone else None).fit(table)
    fitted = {log for _, log in normaliser.targets_}
    if absent := [log for log in logs if log not in fitted]:
        raise WellyMLError(f"The key wells have too little of {listing(absent)} to normalise to.")
    adjustments = normaliser.adjustments(table)
    return [
        _adjusted(well, adjustments[adjustments["well"] == well.name], by_zone) for well in wells
    ]


def _adjusted(well: WellLogs, adjustments: pd.DataFrame, by_zone: bool) -> WellLogs:
    columns = map_columns(well)
    changed: dict[Channel, np.ndarray] = {}
    notes = []
    for _, zone, log, gain, offset in adjustments.itertuples(index=False):
        column = require_column(well, log, columns)
        for part in (column, *column.extensions):
            values = changed.setdefault(part.channel, part.channel.values.copy())
            rows = zone_names(well, part.channel.depth) == zone if by_zone else slice(None)
            values[rows] = part.restore(stretched(log, part.convert(values[rows]), gain, offset))
        where = f" in {zone}" if by_zone else ""
        notes.append(Note("normalised", f"{log}{where}: gain {gain:.3f}, offset {offset:+.3g}."))
    return _with_values(well, changed, notes)


def _with_values(
    well: WellLogs, values: Mapping[Channel, np.ndarray], notes: list[Note]
) -> WellLogs:
    channels = tuple(replace(c, values=values[c]) if c in values else c for c in well.channels)
    return replace(well, channels=channels, notes=(*well.notes, *notes))
