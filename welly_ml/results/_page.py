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
        """Make a report in one HTML page that needs no network.

        Parameters
        ----------
        path
            The file to write. Without it, the page is returned as text.

        Returns
        -------
        str | Path
            The path that was written, or else the page.
        """
        return self._html() if path is None else write_file(path, self._html())
