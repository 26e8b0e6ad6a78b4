"""Telling a batch's outputs from its inputs, and current outputs from stale ones."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from welly_ml.batch._folder import Journal, derived_outputs, stamp_of
from welly_ml.batch._plan import Input
from welly_ml.batch._results import REPORT, RESULTS, TOPS
from welly_ml.core._errors import Note, listing, warn
from welly_ml.core._file_kinds import has_our_layout
from welly_ml.core._files import write_file
from welly_ml.core._inputs import FileSet, real_path
from welly_ml.core._overwrite import InputFileError, remove_output
from welly_ml.core._records import recorded_checksums


def without_outputs(
    inputs: list[Input], notes: list[Note], folder: Path, journal: Journal
) -> tuple[list[Input], list[Note]]:
    """The output folder may lie within an input folder, or be it. The user's files in it stay."""
    names = journal.outputs | {name for name in (RESULTS, REPORT, TOPS) if _is_ours(folder / name)}
    real_folder = Path(real_path(folder))
    if any(real_folder not in Path(real_path(file.path)).parents for file in inputs):
        names |= derived_outputs(folder)
    outputs = FileSet(folder / name for name in names)
    return (
        [file for file in inputs if file.named or file.path not in outputs],
        [note for note in notes if note.file not in outputs],
    )


def remove_results(folder: Path) -> None:
    """Call this before the first well is written, so that a stopped run leaves no old table."""
    with suppress(InputFileError):  # the end of the run warns of it
        remove_output(folder / RESULTS)


def remove_stale_report(folder: Path, journal: Journal, digest: str | None, wanted: bool) -> None:
    """Likewise, unless it describes the run with this `digest`. A report that is left is current.

    If no report is `wanted`, only one that is as this kind of batch wrote it is removed.
    """
    stamp = stamp_of(folder / REPORT)
    if not stamp or journal.report == [digest, stamp]:
        return
    if wanted or stamp in journal.report:
        remove_output(folder / REPORT)
    elif _is_ours(folder / REPORT):
        warn(f"{folder / REPORT} is from an earlier run, and does not describe this one.")


def write_report(folder: Path, journal: Journal, digest: str, make: Callable[[], str]) -> Path:
    path = folder / REPORT
    if not path.exists():
        write_file(path, make(), named=False)
        journal.add(report=[digest, stamp_of(path)])
    return path


def warn_of_leftovers(folder: Path, journal: Journal, current: Iterable[Path]) -> None:
    written = FileSet(current)
    paths = (folder / name for name in sorted(journal.outputs))
    if leftovers := [path.name for path in paths if path.exists() and path not in written]:
        warn(
            f"These files in {folder} are left from an earlier run, and are no part of this "
            f"one's results: {listing(leftovers)}."
        )


def _is_ours(path: Path) -> bool:
    try:
        return bool(recorded_checksums(path)) or has_our_layout(path, path.read_bytes())
    except OSError:
        return False
