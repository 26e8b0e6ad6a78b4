"""The files that some paths stand for: in folders, patterns and zips."""

import glob
import os
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from welly_ml.core._errors import Note, WellyMLError
from welly_ml.core._files import PathLike, read_file
from welly_ml.core._overwrite import note_input
from welly_ml.io._limits import check_size, check_zip

_SUFFIXES = {".las", ".dlis", ".lis", ".lti", ".csv", ".tsv", ".xlsx", ".xlsm", ".json", ".parquet"}
_SUFFIXES |= {".rmswell", ".rmsw"}
_SNIFFED = {".txt", ".dat", ".asc", ".tif", ".tap", ".nti", ".w", ".rms", ""}


class Found(NamedTuple):
    """A file that was `named` must be a log. A member of a zip has a path within the zip's."""

    path: str
    named: bool
    read: Callable[[], bytes]
    member: tuple[str, str] | None = None  # the zip, and the file's name in it


@contextmanager
def find_files(paths: Iterable[PathLike]) -> Iterator[tuple[list[Found], list[Note]]]:
    """Each file once, and notes of those passed over."""
    found: list[Found] = []
    notes: list[Note] = []
    seen = set()
    with ExitStack() as archives:
        for given in paths:
            for file, named in _on_disk(given):
                if (real := os.path.realpath(file)) in seen:
                    continue
                seen.add(real)
                if file.suffix.lower() != ".zip":
                    found.append(Found(str(file), named, partial(read_limited, file)))
                    continue
                try:
                    found += _in_zip(file, archives)
                except WellyMLError as error:
                    notes.append(Note("failed", f"{file}: {error}", str(file)))
        candidates = []
        for entry in found:
            if entry.named or _may_be_a_log(entry.path):
                candidates.append(entry)
            else:
                message = f"{entry.path}: not a kind of file that holds logs."
                notes.append(Note("not a log", message, entry.path))
        yield candidates, notes


def refound(path: str, named: bool, member: tuple[str, str] | None, archives: ExitStack) -> Found:
    """A file that was found before, perhaps by another process."""
    if member is None:
        return Found(path, named, partial(read_limited, path))
    for found in _in_zip(Path(member[0]), archives):
        if found.member == member:
            return found
    raise WellyMLError(f"{path} is no longer in its zip.")


def is_surely_meant(path: str) -> bool:
    """A text file in a folder may be anything, so it is no failure if it holds no logs."""
    return PurePosixPath(path).suffix.lower() in _SUFFIXES


def read_limited(path: PathLike) -> bytes:
    file = Path(path).expanduser()
    if file.is_file():
        try:
            check_size(file.stat().st_size)
        except WellyMLError as error:
            raise WellyMLError(f"{path}: {error}") from None
    elif file.exists():
        raise WellyMLError(f"{path} is not a file.")
    return read_file(file)


def _may_be_a_log(path: str) -> bool:
    suffix = PurePosixPath(path).suffix.lower()
    return suffix in _SUFFIXES | _SNIFFED or suffix[1:].isdigit()


def _is_hidden(parts: Iterable[str]) -> bool:
    return any(part.startswith((".", "~$")) or part == "__MACOSX" for part in parts if part != "..")


def _on_disk(given: PathLike) -> Iterator[tuple[Path, bool]]:
    if not isinstance(given, str | os.PathLike):
        raise WellyMLError(f"Expected a path, not {type(given).__name__}.")
    path = Path(given).expanduser()
    exists = os.path.exists(path)  # noqa: PTH110 (Path.exists raises on a name too long)
    matches = [path] if exists else sorted(map(Path, glob.glob(str(path), recursive=True)))  # noqa: PTH207
    if not matches:
        advice = " Addresses are never fetched; download it first." if "://" in str(given) else ""
        raise WellyMLError(f"{given} does not exist.{advice}")
    for match in matches:
        if not match.is_dir():
            yield match, exists
            continue
        for file in sorted(match.rglob("*")):
            if not file.is_dir() and not _is_hidden(file.relative_to(match).parts):
                yield file, False


def _in_zip(path: Path, archives: ExitStack) -> list[Found]:
    """Members are read into memory, and never written where their names say."""
    try:
        archive = archives.enter_context(zipfile.ZipFile(path))
    except (zipfile.BadZipFile, OSError) as error:
        raise WellyMLError(f"it is cut short, or not a zip ({error}).") from None
    check_zip(archive)
    note_input(path)

    def read(member: zipfile.ZipInfo, name: str) -> bytes:
        try:
            check_size(member.file_size)
            return archive.read(member)
        except (
            WellyMLError,
            zipfile.BadZipFile,
            zlib.error,
            RuntimeError,
            EOFError,
            OSError,
        ) as error:
            reason = "it has a password." if member.flag_bits & 1 else error
            raise WellyMLError(f"{name}: cannot be unpacked: {reason}") from None

    found = []
    for member in archive.infolist():
        parts = [part for part in member.filename.replace("\\", "/").split("/") if part.strip(".")]
        if not member.is_dir() and not _is_hidden(parts):
            name = str(path.joinpath(*parts))
            found.append(
                Found(name, False, partial(read, member, name), (str(path), member.filename))
            )
    return found
