"""Remembering which files have been read, whatever path leads to them."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path


class FileSet:
    """Files, compared as the disk compares them: through links and, where it does, in any case."""

    def __init__(self, paths: Iterable[str | os.PathLike[str]] = ()) -> None:
        self._uses: Counter[str] = Counter()
        self._candidates: dict[object, set[str]] = defaultdict(set)
        for path in paths:
            self.add(path)

    def add(self, path: str | os.PathLike[str]) -> None:
        real = real_path(path)
        self._uses[real] += 1
        for key in _keys(real):
            self._candidates[key].add(real)

    def withdraw(self, path: str | os.PathLike[str]) -> None:
        """Undo one `add`."""
        real = real_path(path)
        self._uses[real] = max(self._uses[real] - 1, 0)

    def __contains__(self, path: str | os.PathLike[str]) -> bool:
        real = real_path(path)
        identity = _identity(real)
        return identity is not None and any(
            self._uses[other] and _identity(other) == identity
            for key in _keys(real)
            for other in tuple(self._candidates.get(key, ()))
        )


def real_path(path: str | os.PathLike[str]) -> str:
    return os.path.realpath(Path(path).expanduser())


def _keys(real: str) -> list[object]:
    """The name finds a file that an editor has saved anew, and the number finds a hard link."""
    identity = _identity(real)
    return [real.casefold(), identity[0]] if identity else [real.casefold()]


def _identity(real: str) -> tuple[int, ...] | None:
    """Size and time tell files apart on network drives that give every file the number 0."""
    try:
        state = Path(real).stat()
    except OSError:
        return None
    return state.st_ino, state.st_dev, state.st_size, state.st_mtime_ns
