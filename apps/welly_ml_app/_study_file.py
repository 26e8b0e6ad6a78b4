"""A study as one file: its folder in a zip, with what `welly_ml.load_study` needs besides."""

import io
import zipfile
from dataclasses import fields, replace
from pathlib import Path

import welly_ml
from welly_ml_app import _stored
from welly_ml_app._uploads import MOST_GB
from welly_ml_app._workspace import Workspace

SUFFIX = ".study"


def pack(space: Workspace) -> bytes:
    root = space.uploads.root
    members = {path.relative_to(root).as_posix(): path for path in space.uploads.files}
    members |= {_opened_name(space, path): path for path in _opened_files(space)}

    def member(path: Path) -> str:
        name = (
            _opened_name(space, path) if path == space.path else path.relative_to(root).as_posix()
        )
        if not any(known.startswith(f"{name}/") for known in members):  # a file, or an empty folder
            members[name] = path
        return name

    work = _stored.Work(**{field.name: getattr(space, field.name) for field in fields(space)})
    steps = space.steps() + space.reading.core_steps() if space.has_wells() else []
    sections = {
        "sources": space.source_calls(),
        "steps": steps,
        "models": {name: run.file for name, run in (space.runs | space.fitted).items()},
        "picks": space.prediction.picks,
        "edits": getattr(space.prediction, "edits", space.prediction.picks[:0]),
        "parameters": space.interpretation.tables,
        "app": replace(work, uses_path=False, opened=space.path),
    }
    text = _stored.manifest(sections, member)
    if sum(path.stat().st_size for path in members.values()) > 2 * MOST_GB * 1024**3:
        raise welly_ml.WellyMLError(f"A study file holds at most {2 * MOST_GB} GB of wells.")
    buffer = io.BytesIO()
    with zipfile.ZipFile(
        buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
    ) as archive:
        archive.writestr(_stored.MANIFEST, text)
        for name, path in members.items():
            archive.write(path, name)
    return buffer.getvalue()


def unpack(file: Path, folder: Path) -> Workspace:
    """The study in a new folder. The library checks that it names nothing outside itself."""
    welly_ml.load_study(file, folder)
    space = Workspace(None, folder)
    space.uses_path = False
    if space.classes.curve and not (space.has_wells() and space.classes.curve in space.columns()):
        space.classes.curve = None  # any other name would be taken for a path
    return space


def _opened_name(space: Workspace, path: Path) -> str:
    assert space.path
    return Path("opened", path.relative_to(space.path.parent)).as_posix()


def _opened_files(space: Workspace) -> list[Path]:
    """Of the command's PATH, only the files that hold logs: a folder may hold anything else."""
    if space.path is None or not space.path.is_dir():
        return []
    passed_over = {
        file
        for source in space.sources()
        for file in source.ml.notes().query("kind == 'not a log'")["file"]
    }
    return [
        path
        for path in sorted(space.path.rglob("*"))
        if path.is_file()
        and str(path) not in passed_over
        and not any(part.startswith(".") for part in path.relative_to(space.path).parts)
    ]
