"""From paths to wells: read each file, and merge those of one well."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePath
from typing import TypeAlias
from urllib.parse import unquote

import pandas as pd

from welly_ml.core._encoding import check_encoding, decode, encoding_note
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs, unique_name
from welly_ml.core._overwrite import forget_input
from welly_ml.core._progress import Progress, silent
from welly_ml.core._units import metres_per
from welly_ml.io._dlis import read_dlis
from welly_ml.io._excel import is_workbook, read_workbook
from welly_ml.io._find import Found, find_files, is_surely_meant, read_limited
from welly_ml.io._json import read_json
from welly_ml.io._las import las_identity, read_las
from welly_ml.io._las_header import is_las
from welly_ml.io._lis import is_lis, read_lis
from welly_ml.io._log_table import read_log_table
from welly_ml.io._merge import group_runs, merge_runs
from welly_ml.io._numbers import cut_number
from welly_ml.io._rms import is_rms_well, read_rms_well
from welly_ml.io._run import DepthUnitError, NotALogError, Source
from welly_ml.io._sheet import sheet_from_frame
from welly_ml.io._tables import text_sheet
from welly_ml.io._workbook_logs import read_workbook_logs

Sources: TypeAlias = PathLike | Iterable[PathLike] | pd.DataFrame

_HEAD = 16_384
_WELL_PARTITION = re.compile(r"(?:well(?:bore)?(?:[ _]?(?:name|id))?|uwi)=(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class ReadOptions:
    """The keys of `depth_unit` and `wells` are file names, paths or patterns."""

    depth_unit: str | Mapping[str, str] | None = None
    wells: Mapping[str, str] | None = None
    encoding: str | None = None
    decimal: str | None = None
    frames: Sequence[str | int] | None = None
    columns: Mapping[str, str] | None = None

    def __post_init__(self) -> None:
        given = self.depth_unit
        for unit in given.values() if isinstance(given, Mapping) else [given]:
            if unit is not None and not metres_per(unit):
                raise WellyMLError(f"{unit!r} is not a depth unit. Use 'm' or 'ft'.")
        check_encoding(self.encoding)
        if self.decimal not in (None, ".", ","):
            raise WellyMLError(f"The decimal mark is '.' or ',', not {self.decimal!r}.")

    def source(self, path: str) -> Source:
        given = self.depth_unit
        unit = _lookup(given, path) if isinstance(given, Mapping) else given
        frames = [self.frames] if isinstance(self.frames, str | int) else self.frames
        by_file = isinstance(given, Mapping)
        return Source(path, unit, by_file, self.encoding, self.decimal, frames, self.columns)


def read_one_well(sources: Sources, options: ReadOptions) -> WellLogs:
    runs, notes = _read_all(sources, options, silent, strict=True)
    if not runs:
        raise nothing_read(notes)
    stated = [group[0].name for group in group_runs([run for run in runs if run.name])]
    if len(stated) > 1:
        raise WellyMLError(
            f"These files hold {len(stated)} wells: {listing(stated)}. Use read_project or, "
            "if they are one well, give it a name=."
        )
    name = stated[0] if stated else group_runs(runs)[0][0].name
    well = merge_runs([replace(run, name=run.name or name) for run in runs])
    return replace(well, notes=(*well.notes, *notes))


def read_wells(
    sources: Sources, options: ReadOptions, progress: Progress | None = None
) -> tuple[list[WellLogs], list[Note]]:
    """Every well that can be read, and a note for each file that cannot."""
    runs, notes = _read_all(sources, options, progress or silent, strict=False)
    wells: dict[str, WellLogs] = {}
    for group in group_runs(runs):
        try:
            well = merge_runs(group)
        except WellyMLError as error:
            notes.append(Note("failed", str(error), group[0].files[0]))
            continue
        name = unique_name(well.name, wells, "{} ({})")
        wells[name] = replace(well, name=name)
    return list(wells.values()), notes


def _read_all(
    sources: Sources, options: ReadOptions, progress: Progress, strict: bool
) -> tuple[list[WellLogs], list[Note]]:
    """If `strict`, a failure is raised; but a file found in a folder need not be a log."""
    if isinstance(sources, pd.DataFrame):
        try:
            runs = read_log_table(sheet_from_frame(sources), options.source("table"))
        except WellyMLError as error:
            raise WellyMLError(f"The table: {error}") from None
        return _renamed(runs, "table", options), []
    runs = []
    paths = [sources] if isinstance(sources, str) or not isinstance(sources, Iterable) else sources
    with find_files(paths) as (files, notes):
        for done, file in enumerate(files):
            progress(f"Reading {PurePath(file.path).name}", done / len(files))
            try:
                runs += read_found(file, options)
            except WellyMLError as error:
                notes.append(Note(kind_of_failure(error, file), str(error), file.path))
                if notes[-1].kind == "not a log":
                    forget_input(file.path)
    if strict and (failed := [note for note in notes if note.kind != "not a log"]):
        raise WellyMLError(failed[0].message)
    return runs, notes


def kind_of_failure(error: WellyMLError, file: Found) -> str:
    if file.named or is_surely_meant(file.path):
        if isinstance(error, DepthUnitError):
            return "needs depth unit"
        if file.named or not isinstance(error, NotALogError):
            return "failed"
    return "not a log"


def read_runs(path: str, options: ReadOptions) -> list[WellLogs]:
    """The runs in one file."""
    return read_found(Found(path, True, partial(read_limited, path)), options)


def read_found(file: Found, options: ReadOptions) -> list[WellLogs]:
    content = file.read()
    try:
        runs = _read_content(
            content, options.source(file.path), file.named or is_surely_meant(file.path)
        )
    except WellyMLError as error:
        raise type(error)(f"{file.path}: {error}") from error.__cause__
    except Exception as error:  # one strange file must not stop two thousand others
        raise WellyMLError(f"{file.path}: it could not be read ({error!r}).") from error
    return _renamed(runs, file.path, options)


def identities(file: Found, options: ReadOptions) -> list[tuple[str, str]]:
    """The name and UWI of each run in a file; or one for all, read from a LAS file's start."""
    if file.member is None and file.path.lower().endswith(".las"):
        with suppress(OSError, WellyMLError), Path(file.path).expanduser().open("rb") as opened:
            head = decode(opened.read(_HEAD).rpartition(b"\n")[0], options.encoding)[0]
            if found := las_identity(head):
                name = _lookup(options.wells or {}, file.path)
                return [(name, "") if name else found]
    return [(run.name, run.uwi) for run in read_found(file, options)]


def _renamed(runs: list[WellLogs], path: str, options: ReadOptions) -> list[WellLogs]:
    if name := _lookup(options.wells or {}, path):
        return [replace(run, name=name, uwi="") for run in runs]
    # A Parquet folder that is partitioned by well keeps that column in its folders' names only.
    for folder in reversed(PurePath(path).parts[:-1]):
        if partition := _WELL_PARTITION.fullmatch(folder):
            return [replace(run, name=run.name or unquote(partition[1])) for run in runs]
    return runs


def _read_content(content: bytes, source: Source, may_be_table: bool) -> list[WellLogs]:
    """The content decides the format; the suffix only where the content is beyond telling."""
    suffix = PurePath(source.path).suffix.lower()
    if not content:
        raise WellyMLError("it is empty.")
    if is_lis(content):
        return read_lis(content, source)
    if b"V1.00RECORD" in content[:200] or suffix == ".dlis":
        return read_dlis(content, source)
    if content.startswith(b"PAR1"):
        from welly_ml.io._parquet import read_parquet

        return read_log_table(read_parquet(content), source)
    if is_workbook(content):
        return read_workbook_logs(read_workbook(content), source)
    if suffix in (".lis", ".lti") and b"\0" in content[:200]:
        return read_lis(content, source)

    text, assumed = decode(content, source.encoding)
    if suffix == ".las" or is_las(text):
        runs = read_las(text, source)
    elif suffix == ".json" or re.match(r"\s*\[\s*\{", text):
        runs = read_json(text, source)
    elif is_rms_well(text):
        runs = read_rms_well(text, source)
    elif may_be_table:
        runs = read_log_table(text_sheet(text, source.decimal), source)
    else:
        raise NotALogError("it is not LAS. If it is a table of logs, give the path of the file.")
    notes = list(runs[0].notes)
    if not text[-1:].isspace() and (cut := cut_number(text)):
        message = (
            f"It ends in {cut!r}, with fewer decimals than the rows above; it may be cut short."
        )
        notes.append(Note("problem", message, source.path))
    if note := encoding_note(text, assumed, source.path):
        notes.append(note)
    return [replace(runs[0], notes=tuple(notes)), *runs[1:]]


def _lookup(by_file: Mapping[str, str], path: str) -> str | None:
    file = PurePath(path)
    for key, value in by_file.items():
        parts = PurePath(key).parts
        if parts and (file.parts[-len(parts) :] == parts or file.match(str(key))):
            return value
    return None


def nothing_read(notes: list[Note]) -> WellyMLError:
    worst = sorted(notes, key=lambda note: note.kind == "not a log")
    reasons = "".join(f"\n{note.message}" for note in worst[:10])
    return WellyMLError(f"No well could be read.{reasons or ' There are no files.'}")
