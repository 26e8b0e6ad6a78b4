"""Results that have a report."""

from pathlib import Path
from typing import overload

from welly_ml.core._files import PathLike, write_file


class Page:
    def _html(self) -> str:
        raise NotImplementedError

    @overload
    def to_html(self, path: None = None) -> str: ...
    @overload
    def to_html(self, path: PathLike) -> Path: ...
    def to_html(self, path: PathLike | None = None) -> str | Path:
        """A report in one HTML page that needs no network: written to `path`, or else returned."""
        return self._html() if path is None else write_file(path, self._html())
