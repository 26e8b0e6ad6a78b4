"""Where each browser's studies are kept, and for how long."""

import hashlib
import os
import re
import secrets
import shutil
import tempfile
import threading
import time
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs

from welly_ml import WellyMLError
from welly_ml_app import _stored, _study_file
from welly_ml_app._uploads import safe_name
from welly_ml_app._workspace import Workspace

KEPT_DAYS = 90
_DAY = 24 * 3600
_SHELF = re.compile(r"[0-9a-f]{64}")
_STUDY = re.compile(r"study-[0-9a-f]{12}")

# A reload finds its study here, with any training that is going on.
_open: weakref.WeakValueDictionary[Path, Workspace] = weakref.WeakValueDictionary()
_lock = threading.RLock()


def home() -> Path:
    chosen = os.environ.get("WELLY_ML_WORKSPACES")
    usual = platformdirs.user_data_path("welly_ml", appauthor=False) / "workspaces"
    return Path(chosen or usual).expanduser().resolve()


class Shelf:
    """The studies of one browser, which is known by its secret `token`, for one PATH."""

    def __init__(self, token: str, path: str | None = None) -> None:
        self.path = path
        name = hashlib.sha256(os.fsencode(f"{token} {path or ''}")).hexdigest()
        self.folder = home() / name
        self.problem: str | None = None
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            self._temporary = tempfile.TemporaryDirectory(prefix="welly-ml-")
            self.folder = Path(self._temporary.name)
            self.problem = (
                f"Work cannot be kept in {home()} ({error.strerror}), so a reload will lose it. "
                "Click Study, then Save, before you leave."
            )

    def current(self) -> Workspace:
        with _lock:
            try:
                name = (self.folder / "current").read_text("ascii")
            except OSError:
                name = ""
            if not (_STUDY.fullmatch(name) and (self.folder / name).is_dir()):
                return self.new()
            try:
                return self._workspace(self.folder / name)
            except WellyMLError as error:
                space = self.new()
                space.failure = f"Your last study was left as it is, and not opened. {error}"
                return space

    def new(self) -> Workspace:
        return self.choose(self._new_folder())

    def choose(self, folder: Path) -> Workspace:
        with _lock:
            space = self._workspace(folder)
            (self.folder / "current").write_text(folder.name, "ascii")
            return space

    def open_file(self, uploaded: Any) -> Workspace:
        """Open a study file beside the others, none of which changes."""
        folder = self._new_folder()
        try:
            with tempfile.TemporaryDirectory() as scratch:
                file = Path(scratch, safe_name(uploaded.name))
                file.write_bytes(uploaded.getvalue())
                space = _open[folder] = _study_file.unpack(file, folder)
        except Exception as error:
            shutil.rmtree(folder, ignore_errors=True)
            reason = str(error).replace(scratch + os.sep, "")
            raise WellyMLError(f"The study was not opened. {reason}") from error
        space.save()
        return self.choose(folder)

    def delete(self, space: Workspace) -> None:
        if space.job:
            space.job.stop()
        with _lock:
            _open.pop(space.uploads.root, None)
            shutil.rmtree(space.uploads.root, ignore_errors=True)

    def studies(self) -> dict[Path, str]:
        """Those that hold anything, each in a few words; the latest first."""
        found = {}
        for folder in sorted(_studies(self.folder), key=_last_used, reverse=True):
            with suppress(WellyMLError):
                work = _stored.read_work(folder)
                if title := work.view.get("study.title"):
                    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(_last_used(folder)))
                    found[folder] = f"{when}: {title}"
        return found

    def _new_folder(self) -> Path:
        return self.folder / f"study-{secrets.token_hex(6)}"

    def _workspace(self, folder: Path) -> Workspace:
        space = _open.get(folder)
        if space is None:
            space = _open[folder] = Workspace(self.path, folder)
            _drop_unused_models(space)
        os.utime(folder)
        return space


def clear_old() -> None:
    """Delete the studies that nobody has opened for `KEPT_DAYS`, and nothing that is not one."""
    oldest = time.time() - KEPT_DAYS * _DAY
    for shelf in home().glob("*"):
        if not _SHELF.fullmatch(shelf.name):
            continue
        with _lock, suppress(OSError):
            for folder in _studies(shelf):
                if folder not in _open and _last_used(folder) < oldest:
                    shutil.rmtree(folder)
            if not _studies(shelf) and _last_used(shelf / "current") < oldest:
                (shelf / "current").unlink()
                shelf.rmdir()


def _studies(shelf: Path) -> list[Path]:
    return [folder for folder in shelf.iterdir() if _STUDY.fullmatch(folder.name)]


def _last_used(folder: Path) -> float:
    return folder.stat().st_mtime


def _drop_unused_models(space: Workspace) -> None:
    """Those that later training has replaced. A new one may be another server's, and stays."""
    runs = [*space.runs.values(), *space.fitted.values()]
    used = {file for run in runs for file in (run.file, *run.blind_files.values())}
    for file in space.uploads.root.glob("[0-9a-f]" * 12 + "/*.model"):
        if file not in used and _last_used(file) < time.time() - _DAY:
            file.unlink()
