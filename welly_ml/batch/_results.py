"""What became of every input of a batch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from welly_ml.batch._plan import Task
from welly_ml.core._errors import Note, warn
from welly_ml.core._files import csv_text, write_file
from welly_ml.core._overwrite import InputFileError
from welly_ml.core._printing import Printable
from welly_ml.io._export import write_tops
from welly_ml.io._export_tables import TOPS_COLUMNS

DONE, UNCHANGED, SKIPPED, FAILED = "done", "unchanged", "skipped", "failed"
RESULTS, REPORT, TOPS = "results.csv", "report.html", "tops.csv"
ZONES = "_zones"  # in a well's summary: its rows of tops.csv
_COLUMNS = ["input", "well", "status", "outputs", "message"]


@dataclass(frozen=True, eq=False, repr=False)
class BatchResult(Printable):
    """What a batch did. Not made directly.

    Attributes
    ----------
    table
        A row for each input file and well in it, as written to ``results.csv``. Its status is
        done, unchanged since an earlier run, skipped as not for this job, or failed.
    wells
        A summary of each well that has outputs.
    files
        Those outputs, whether this run or an earlier one wrote them.
    """

    table: pd.DataFrame
    wells: pd.DataFrame
    files: list[Path]

    @property
    def failures(self) -> list[str]:
        """The reason for each failure."""
        return self.table.loc[self.table["status"] == FAILED, "message"].unique().tolist()

    def __repr__(self) -> str:
        wells = self.wells.dropna(axis=1, how="all")
        whole = dict.fromkeys(wells.select_dtypes("integer"), str)  # a gap would make them floats
        shown = self.table.drop(columns=["outputs", "message"]).join(wells.astype(whole), on="well")
        lines = shown.to_string(index=False, float_format="{:.2f}".format, na_rep="").splitlines()
        messages = ["", *self.table["message"]]
        counts = ", ".join(
            f"{count} {status}" for status, count in shown["status"].value_counts().items()
        )
        rows = [
            f"{line}  {' '.join(message.split())}".rstrip()
            for line, message in zip(lines, messages, strict=False)
        ]
        return "\n".join([*rows, f"Inputs: {counts}."]) if len(shown) else "There were no inputs."


def result_of(
    folder: Path, tasks: Sequence[Task], outcomes: Mapping[str, Any], notes: Sequence[Note]
) -> BatchResult:
    """Also writes results.csv, and tops.csv if the wells have zones."""
    rows, summaries, zones, files = [], {}, [], []
    for task in tasks:
        wells = outcomes[task.key]["wells"]
        unread = [Note(*fields) for fields in outcomes[task.key]["unread"]]
        note_of = {note.file: note for note in unread}
        for path, name in _wells_by_file(task):
            well = wells[name]
            row = (path, name, well["status"], "; ".join(well["outputs"]), well["message"])
            rows.append(_of_note(note_of[path], name) if path in note_of else row)
        for name, well in wells.items():
            if well["outputs"]:
                summaries[name] = {k: v for k, v in well["summary"].items() if k != ZONES}
                zones += [(name, *zone) for zone in well["summary"].get(ZONES, ())]
                files += [folder / output for output in well["outputs"]]
    rows += [_of_note(note, "") for note in notes if note.file]

    try:
        write_file(folder / RESULTS, csv_text(_COLUMNS, rows), named=False)
    except InputFileError:
        warn(f"{RESULTS} is not written, since a file of that name is among the inputs.")
    if zones:
        files += write_tops(folder, csv_text(TOPS_COLUMNS, zones))
    summary = pd.DataFrame.from_dict(summaries, "index").rename_axis("well")
    return BatchResult(pd.DataFrame(rows, columns=_COLUMNS), summary, files)


def _wells_by_file(task: Task) -> list[tuple[str, str]]:
    in_memory = [
        (file, plan.name) for plan in task.wells if plan.logs for file in plan.logs.files or [""]
    ]
    return in_memory or [
        (file.path, name) for file, names in task.inputs for name in dict.fromkeys(names)
    ]


def _of_note(note: Note, well: str) -> tuple[str, ...]:
    return note.file, well, FAILED if note.unread else SKIPPED, "", note.message
