"""The output folder: writing each well whole, and remembering what has been done."""

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import replace_whole
from welly_ml.core._overwrite import check_replaceable, prepare_to_write
from welly_ml.core._records import STATE, record, recorded_checksums

_JOURNAL_VERSION = 1
_PLAIN_CONVERT = "wells"


class Journal:
    """A line of JSON for each task, added as it ends, so that a killed run loses little.

    A worker reports several tasks at once, and until then leaves a receipt for each.

    Attributes
    ----------
    tasks
        The last entry of each task.
    files
        The wells that were found in each input.
    outputs
        The name of every file that this kind of batch has ever written for a well here.
    report
        The digest of the run that report.html describes, and that file's stamp.
    """

    def __init__(self, folder: Path, name: str) -> None:
        self.staging = folder / STATE / f"{name}.staging"
        self._path = folder / STATE / f"{name}.jsonl"
        self.tasks: dict[str, Any] = {}
        self.files: dict[str, Any] = {}
        self.outputs: set[str] = set()
        self.report: list[str] = []
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            for entry in _entries(self._path):
                self._take(entry)
            self._stream = self._path.open("a", encoding="utf-8")
            self._collect_receipts()
            self._record_older_outputs(folder)
            shutil.rmtree(self.staging, ignore_errors=True)
            self.staging.mkdir(exist_ok=True)
        except OSError as error:
            raise WellyMLError(f"Cannot write to the folder {folder}: {error.strerror}.") from None

    def add(self, **entry: Any) -> None:
        """The line starts afresh, in case the last run was killed within one."""
        try:
            self._stream.write("\n" + _line(entry))
            self._stream.flush()
            if "task" in entry:
                _receipt(self.staging, entry["task"]).unlink(missing_ok=True)
        except OSError as error:
            raise WellyMLError(f"Cannot write {self._path}: {error.strerror}.") from None
        self._take(entry)

    def close(self) -> None:
        """Also drops the lines that later ones have replaced."""
        with suppress(OSError, WellyMLError):
            self._collect_receipts()
        with suppress(OSError, WellyMLError):
            self._stream.close()
            state = {"files": self.files, "outputs": sorted(self.outputs), "report": self.report}
            lines = map(_line, [state, *self.tasks.values()])
            replace_whole(self._path, "\n".join(lines).encode())
        shutil.rmtree(self.staging, ignore_errors=True)

    def _collect_receipts(self) -> None:
        for receipt in list(self.staging.glob("*.receipt")):
            for entry in _entries(receipt):
                self.add(**entry)

    def _record_older_outputs(self, folder: Path) -> None:
        """The first release kept no checksums, but its stamps show which files are unedited."""
        for entry in self.tasks.values():
            for name, stamp in _stamps(entry).items():
                path = folder / name
                if stamp_of(path) == stamp and not recorded_checksums(path):
                    record(path, path.read_bytes())

    def _take(self, entry: Mapping[str, Any]) -> None:
        if "task" in entry:
            self.tasks[entry["task"]] = entry
        self.files = dict(entry.get("files", self.files))
        self.report = entry.get("report", self.report)
        self.outputs.update(_output_names(entry))


def derived_outputs(folder: Path) -> set[str]:
    """The predictions and labels that any batch has written here. Converted wells are not."""
    journals = (path for path in (folder / STATE).glob("*.jsonl") if path.stem != _PLAIN_CONVERT)
    return {name for path in journals for entry in _entries(path) for name in _output_names(entry)}


def _stamps(entry: Mapping[str, Any]) -> dict[str, str]:
    wells = entry["outcome"]["wells"].values() if "task" in entry else ()
    return {name: stamp for well in wells for name, stamp in well["outputs"].items()}


def _output_names(entry: Mapping[str, Any]) -> list[str]:
    return [*entry.get("outputs", ()), *_stamps(entry)]


def leave_receipt(staging: Path, **entry: Any) -> None:
    with suppress(OSError):  # it only spares a rerun some work
        _receipt(staging, entry["task"]).write_text(_line(entry), encoding="utf-8")


def _receipt(staging: Path, task: str) -> Path:
    return staging / f"{hashlib.sha256(ascii(task).encode()).hexdigest()[:32]}.receipt"


def _line(entry: Mapping[str, Any]) -> str:
    return json.dumps({**entry, "version": _JOURNAL_VERSION})


def _entries(path: Path) -> Iterator[dict[str, Any]]:
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(ValueError, KeyError, TypeError):  # what cannot be read is done again
            entry = json.loads(line)
            if entry["version"] == _JOURNAL_VERSION:
                yield entry


def write_whole(folder: Path, staging: Path, files: Mapping[str, bytes]) -> dict[str, str]:
    """All of the files or, with any older ones as they were, none. Gives each one's stamp."""
    aside, moved = staging / uuid.uuid4().hex, []
    for name, content in files.items():
        check_replaceable(folder / name, content)
    try:
        aside.mkdir()
        for name, content in files.items():
            (aside / name).write_bytes(content)
        for name, content in files.items():
            prepare_to_write(folder / name, content)
            with suppress(OSError):  # where links are not to be had, an old file cannot come back
                os.link(folder / name, aside / f"{name}.old")
            (aside / name).replace(folder / name)
            moved.append(name)
        return {name: stamp_of(folder / name) for name in files}
    except OSError as error:
        for name in moved:
            with suppress(OSError):
                (folder / name).unlink()
                (aside / f"{name}.old").replace(folder / name)
        raise WellyMLError(
            f"Cannot write {next(iter(files))} to {folder}: {error.strerror}."
        ) from None
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def stamp_of(path: Path) -> str:
    """It changes when the file does, and is empty if there is none."""
    try:
        state = path.stat()
    except OSError:
        return ""
    return f"{state.st_size} {state.st_mtime_ns}"
