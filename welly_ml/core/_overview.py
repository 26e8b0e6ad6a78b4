"""Tables that show what was read and what was made of it."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath

import numpy as np
import pandas as pd

from welly_ml.core._errors import Note, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, logged_range, map_columns, suggested_logs
from welly_ml.core._recognition import why_no_gamma_ray
from welly_ml.core._scales import scale_of
from welly_ml.core._suggestions import suggestion

_MAPPING = [
    "curve",
    "unit",
    "column",
    "column_unit",
    "factor",
    "samples",
    "top",
    "base",
    "file",
    "remark",
]


def mapping_table(well: WellLogs) -> pd.DataFrame:
    rows, columns = [], map_columns(well)
    suggested = suggested_logs(well, columns)
    for name, column in columns.items():
        channel = column.channel
        remarks = [column.remark, *(note.message for note in _changes(column, well))]
        if channel in suggested:
            remarks.append(suggestion(channel.mnemonic, suggested[channel]))
        top, base = logged_range(channel) if channel.count else (float("nan"), float("nan"))
        rows.append(
            (
                channel.mnemonic,
                channel.unit,
                name,
                column.unit,
                column.factor,
                channel.count,
                top,
                base,
                channel.source,
                "; ".join(filter(None, remarks)),
            )
        )
    return pd.DataFrame(rows, columns=_MAPPING)


def notes_table(wells: Sequence[WellLogs], others: Iterable[Note] = ()) -> pd.DataFrame:
    rows = [("", note.file, note.kind, note.message) for note in others]
    for well in wells:
        rows += [
            (well.name, n.file, n.kind, n.message) for n in (*well.notes, *mapping_notes(well))
        ]
    return pd.DataFrame(rows, columns=["well", "file", "kind", "message"])


def mapping_notes(well: WellLogs) -> list[Note]:
    """What the table does to the curves."""
    notes, columns = [], map_columns(well)
    for name, column in columns.items():
        mnemonic, file = column.channel.mnemonic, column.channel.source
        if column.log and mnemonic != name:
            notes.append(Note("renamed", f"{mnemonic} is used as {name}.", file))
        for part in (column, *column.extensions):
            notes += _conversion_notes(part)
        notes += [Note(n.kind, f"{mnemonic}: {n.message}.", file) for n in _changes(column, well)]
    for channel, log in suggested_logs(well, columns).items():
        message = f"{channel.mnemonic} {suggestion(channel.mnemonic, log)}."
        notes.append(Note("suggested", message, channel.source))
    return notes


def warn_of_unused_logs(wells: Sequence[WellLogs]) -> None:
    """One warning for all wells whose only gamma ray cannot be used."""
    reasons = {well.name: reason for well in wells if (reason := why_no_gamma_ray(well))}
    if reasons:
        warn(f"No GR in {listing(reasons, 5)}. {next(iter(reasons.values()))}")


def summary_table(wells: Sequence[WellLogs]) -> pd.DataFrame:
    """One row for each well: its depths, and the logs that it has."""
    rows = {}
    for well in wells:
        columns = {k: c for k, c in map_columns(well).items() if c.channel.count}
        ranges = [logged_range(column.channel) for column in columns.values()]
        roles = {
            name: column.log.role if column.log else "other" for name, column in columns.items()
        }
        rows[well.name] = {
            "top": min((top for top, _ in ranges), default=float("nan")),
            "base": max((base for _, base in ranges), default=float("nan")),
            "unit": well.unit,
            "logs": " ".join(name for name in roles if roles[name] == "input"),
            "cpi": " ".join(name for name in roles if roles[name] == "interpreted"),
            "other_curves": sum(role in ("quality", "other") for role in roles.values()),
            "zones": len({zone.name for zone in well.zones}),
            "files": ", ".join(PurePath(file).name for file in well.files),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("well")


def _conversion_notes(column: Column) -> list[Note]:
    mnemonic, file = column.channel.mnemonic, column.channel.source
    notes = []
    if column.form == "linear" and column.factor != 1:
        message = f"{mnemonic} is multiplied by {column.factor:.6g} to give {column.unit}."
        notes.append(Note("converted", message, file))
    if column.remark and "is used as" not in column.remark:
        notes.append(Note("assumed", f"{mnemonic}: {column.remark}.", file))
    return notes


def _changes(column: Column, well: WellLogs) -> list[Note]:
    """What sets a log apart from its curve, besides a factor. The messages are clauses."""
    if column.log is None:
        return []
    channel, notes = column.channel, []
    if column.form != "linear":
        operator = f"{column.factor:g} /" if column.form == "reciprocal" else "10 ^"
        notes.append(Note("converted", f"{column.name} = {operator} {channel.mnemonic}"))
    if column.name == "NPHI" and (scale := scale_of(channel, well.header)):
        notes.append(Note("kept", f"on the {scale} scale"))
    if column.extensions:
        names = ", ".join(part.channel.mnemonic for part in column.extensions)
        notes.append(Note("spliced", f"extended by {names}"))
    masked = sum(
        part.channel.count - int(np.isfinite(part.convert(part.channel.values)).sum())
        for part in (column, *column.extensions)
    )
    if masked > 0:
        values = "value is" if masked == 1 else "values are"
        notes.append(Note("masked", f"{masked} {values} impossible or near -999, and masked"))
    return notes
