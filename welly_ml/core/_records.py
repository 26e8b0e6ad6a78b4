"""The hidden folder beside a command's outputs: what we wrote there, and the folder's lock."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from welly_ml.core._errors import WellyMLError

STATE = ".welly-ml"
_VERSION = 1


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def recorded_checksums(path: Path) -> list[str]:
    """The checksums that this file may have if it is as we wrote it; none if we never did."""
    try:
        record = json.loads(_record_of(path).read_bytes())
        return list(record["sha256"]) if record["version"] == _VERSION else []
    except (OSError, ValueError, KeyError, TypeError):
        return []


def record(path: Path, content: bytes, replaced: bytes | None = None) -> None:
    """Call this before writing. Both contents then count as ours, so a kill does no harm.

    Each output has a record of its own, so that workers on several machines never share one.
    """
    checksums = [checksum(version) for version in (content, replaced) if version is not None]
    target = _record_of(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(json.dumps({"version": _VERSION, "sha256": checksums}), encoding="ascii")


def keep_copy(path: Path, content: bytes) -> Path:
    """Copy a file that is about to be replaced. Earlier copies stay."""
    copy = path.parent / STATE / "replaced" / f"{path.stem}.{checksum(content)[:8]}{path.suffix}"
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_bytes(content)
    return copy


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process ends, however it ends."""
    import filelock

    lock = filelock.FileLock(folder / STATE / "lock", timeout=0)
    try:
        (folder / STATE).mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except filelock.Timeout:
        raise WellyMLError(
            f"Another run is using this folder: {folder}. Wait for it, or write to another."
        ) from None
    except OSError as error:
        raise WellyMLError(f"Cannot write to the folder {folder}: {error.strerror}.") from None
    try:
        yield
    finally:
        lock.release()


def _record_of(path: Path) -> Path:
    return path.parent / STATE / "written" / f"{path.name}.json"
