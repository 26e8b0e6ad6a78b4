"""The one rule for whether a file may be replaced. docs/exporting.md states it for users.

Within `writing`, as every command and batch is, a file is replaced only if our record shows
that we wrote it and it is unedited. Plain Python keeps no record, and goes by the file's kind.
"""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from welly_ml.core import _file_kinds as file_kinds
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._inputs import FileSet, real_path
from welly_ml.core._records import checksum, keep_copy, locked, record, recorded_checksums

PathLike = str | os.PathLike[str]


class ProtectedFileError(WellyMLError):
    """The rule forbids replacing this file."""


class InputFileError(ProtectedFileError):
    """The file is an input, which not even force replaces."""


@dataclass
class Run:
    """A command, a batch or a `writing` block.

    `folder` is the locked output folder. If `by_layout`, a file in it that has no record is
    taken for an earlier release's output when it is laid out as ours are.
    """

    force: bool
    folder: str | None
    inputs: FileSet
    by_layout: bool = True
    copies: list[Path] = field(default_factory=list)


_RUN: ContextVar[Run | None] = ContextVar("run", default=None)
# Outside a run: what this process has read, and the checksum and role of what it has written.
_READ = FileSet()
_WRITTEN: dict[str, tuple[str, str]] = {}


@contextmanager
def writing(
    folder: PathLike | None = None, *, files: Iterable[PathLike] = (), force: bool = False
) -> Iterator[None]:
    """Write files under the same rule as the ``welly-ml`` commands.

    Within the block, a file that is read is never replaced. Any other file is replaced only if
    welly_ml wrote it and it is unedited, as recorded in the hidden folder ``.welly-ml`` beside it.

    Parameters
    ----------
    folder
        An output folder. It is made if need be, and locked against other runs.
    files
        Files that will be written. They are checked at once, before any long work.
    force
        Also replace files that are edited, write-protected, of another kind or not ours.

    Yields
    ------
    None
        Use it in a ``with`` statement. The folder is unlocked when the block ends.

    Examples
    --------
    >>> import welly_ml
    >>> project = welly_ml.datasets.simulate_field(2)
    >>> with welly_ml.writing("results"):
    ...     files = project.ml.export("results")
    """
    with open_run(folder, force):
        for file in files:
            path = Path(file).expanduser()
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise WellyMLError(
                    f"Cannot make the folder {path.parent}: {error.strerror}."
                ) from None
            check_replaceable(path)
        yield


@contextmanager
def open_run(folder: PathLike | None, force: bool, by_layout: bool = True) -> Iterator[Run]:
    """A run within another shares its inputs, its lock and its force."""
    outer = _RUN.get() or Run(False, None, FileSet())
    real = outer.folder if folder is None else real_path(folder)
    run = Run(force or outer.force, real, outer.inputs, by_layout)
    with ExitStack() as stack:
        if folder is not None and real != outer.folder:
            stack.enter_context(locked(Path(folder).expanduser()))
        stack.enter_context(joined(run))
        try:
            yield run
        finally:
            if run.copies:
                warn(
                    f"Replaced {len(run.copies)} of welly_ml's earlier outputs that had no record, "
                    f"and so may have been edited. Copies are in {run.copies[0].parent}."
                )


@contextmanager
def joined(run: Run) -> Iterator[None]:
    """Take part in a run that is already open, perhaps in another process."""
    token = _RUN.set(run)
    try:
        yield
    finally:
        _RUN.reset(token)


def note_input(path: PathLike) -> None:
    """Protect a file that has been read."""
    _inputs().add(path)


def forget_input(path: PathLike) -> None:
    """Undo `note_input` for a file that was only looked at in a folder, and held no logs."""
    _inputs().withdraw(path)


def check_replaceable(
    path: Path, content: bytes | None = None, *, named: bool = False, role: str = ""
) -> bytes | None:
    """Raise unless `path` may be written. Returns what the file now holds, if it exists.

    `content` is what will be written, if that is known yet. A path is `named` if the user chose
    it, and not only its folder. `role` tells apart contents of one format, as in `write_file`.
    """
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise WellyMLError(f"Cannot write {path}: it is a folder; give a file's name.")
        if not stat.S_ISREG(mode):
            raise WellyMLError(f"Cannot write {path}: it is not an ordinary file.")
        old = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise WellyMLError(f"Cannot write {path}: {error.strerror}.") from None

    run = _RUN.get()
    if path in _inputs() and (run or not _is_saved_again(path, old, content, named, role)):
        raise InputFileError(f"{path} is one of the inputs. Write elsewhere.")
    if not old or old == content or (run and run.force):
        return old
    if not mode & stat.S_IWUSR:
        raise _refusal(path, "is write-protected")
    kind = file_kinds.kind_of(old)
    if content is not None and kind != (new_kind := file_kinds.kind_of(content)):
        raise _refusal(path, f"exists and is not {new_kind}")
    if kind == file_kinds.MODEL or (named and not run):  # a model says who wrote it
        return old
    checksums = recorded_checksums(path)
    if not run and (written := _WRITTEN.get(real_path(path))):
        checksums.append(written[0])
    if checksum(old) in checksums:
        return old
    if checksums:
        raise _refusal(path, "has been edited since welly_ml wrote it")
    if not (_may_go_by_layout(path, kind, run) and file_kinds.has_our_layout(path, old)):
        raise _refusal(path, "exists, and there is no record that welly_ml wrote it")
    return old


def prepare_to_write(path: Path, content: bytes, *, named: bool = False, role: str = "") -> None:
    """Check the rule, and remember that `content` is ours. Raises OSError if that fails."""
    old = check_replaceable(path, content, named=named, role=role)
    run = _RUN.get()
    if run is None:
        _WRITTEN[real_path(path)] = checksum(content), role
    elif file_kinds.kind_of(content) != file_kinds.MODEL:
        if old != content:
            _copy_if_unrecorded(path, old, run)
        record(path, content, old if old and checksum(old) in recorded_checksums(path) else None)


def remove_output(path: Path) -> None:
    """Delete an output that is out of date, under the rule for replacing it."""
    old, run = check_replaceable(path), _RUN.get()
    try:
        if run:
            _copy_if_unrecorded(path, old, run)
        path.unlink(missing_ok=True)
    except OSError as error:
        raise WellyMLError(f"Cannot remove {path}: {error.strerror}.") from None


def _inputs() -> FileSet:
    run = _RUN.get()
    return run.inputs if run else _READ


def _is_saved_again(path: Path, old: bytes, content: bytes | None, named: bool, role: str) -> bool:
    """Python has no end to its run, so it allows what loses nothing that was read.

    That is a model, scheme or table that is opened, changed and saved; or an export that this
    process wrote, read back to check, and now writes again.
    """
    if role and _WRITTEN.get(real_path(path)) == (checksum(old), role):
        return True
    if role or not named or content is None:
        return False
    kind = file_kinds.kind_of(old)
    if kind == file_kinds.TABLE:
        return file_kinds.column_names(old) <= file_kinds.column_names(content)
    return kind in (file_kinds.MODEL, file_kinds.SCHEME)


def _may_go_by_layout(path: Path, kind: str, run: Run | None) -> bool:
    if run is None or kind == file_kinds.REPORT:
        return True
    if not (run.by_layout and run.folder):
        return False
    return Path(real_path(path.parent)).is_relative_to(run.folder)


def _copy_if_unrecorded(path: Path, old: bytes | None, run: Run) -> None:
    if old and not run.force and checksum(old) not in recorded_checksums(path):
        run.copies.append(keep_copy(path, old))


def _refusal(path: Path, reason: str) -> ProtectedFileError:
    return ProtectedFileError(
        f"{path} {reason}, so it is not replaced. Move it, write elsewhere, or use --force "
        "(in Python, `with welly_ml.writing(force=True):`)."
    )
