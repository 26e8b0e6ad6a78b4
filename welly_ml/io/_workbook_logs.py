"""Logs from the sheets of a workbook, which are runs of one well or a well each."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

from welly_ml.core._errors import Note
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.io._frames import Frame, read_frames
from welly_ml.io._log_table import read_log_table
from welly_ml.io._run import Source
from welly_ml.io._sheet import Row, sheet_from_rows

# Names of sheets that tell what they hold, or nothing, and so name no well.
_NO_WELL_NAME = re.compile(
    r"((sheet|tabelle|feuil|hoja|planilha|blad|ark|лист|run|pass|section|suite|part|raw|logs?|data"
    r"|cpi|main|repeat|wireline|[lm]wd|composite|input|output|interp\w*|edited|final|upper|lower)"
    r"[\W\d_]*)+",
    re.IGNORECASE,
)


def read_workbook_logs(sheets: dict[str, list[Row]], source: Source) -> list[WellLogs]:
    header = []
    header_rows = [cells for _, cells in sheets.get("Header", [])]
    if "Logs" in sheets and header_rows[:1] == [list(HeaderItem._fields)]:  # as exported
        header = [HeaderItem(*[*cells, "", "", "", ""][:5]) for cells in header_rows[1:]]
        sheets = {name: rows for name, rows in sheets.items() if name not in ("Header", "Curves")}

    def read(rows: list[Row], asked: bool) -> list[WellLogs]:
        return read_log_table(replace(sheet_from_rows(rows, source.decimal), header=header), source)

    frames = [Frame(name, partial(read, rows)) for name, rows in sheets.items()]
    return _named_by_sheet(read_frames(frames, source), source)


def _named_by_sheet(runs: list[WellLogs], source: Source) -> list[WellLogs]:
    """Sheets that name no well and repeat each other's curves are wells, named as the sheets."""
    unnamed = [run for run in runs if not run.name and run.channels]
    sheets_with = Counter(channel.mnemonic for run in unnamed for channel in run.channels)
    if max(sheets_with.values(), default=0) < 2:
        return runs
    if any(_NO_WELL_NAME.fullmatch(_sheet_name(run)) for run in unnamed):
        message = (
            "Several sheets have the same curves, and are taken as runs of one well. If they are "
            "different wells, name each sheet after its well."
        )
        note = Note("problem", message, source.path)
        return [replace(runs[0], notes=(*runs[0].notes, note)), *runs[1:]]
    named = []
    for run in runs:
        notes = [note for note in run.notes if note.kind != "combined"]
        if not run.name and run.channels:
            notes.append(Note("assumed", "The well is named after its sheet.", source.path))
            run = replace(run, name=_sheet_name(run))
        named.append(replace(run, notes=tuple(notes)))
    return named


def _sheet_name(run: WellLogs) -> str:
    """A frame's label is its number and then its name."""
    return run.channels[0].frame.partition(" ")[2]
