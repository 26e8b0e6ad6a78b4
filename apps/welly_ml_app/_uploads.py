"""One browser's uploaded files, in a folder of their own that goes when the browser does."""

import hashlib
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from welly_ml import WellyMLError

MOST_FILES = 5000
MOST_GB = 4
_SEPARATOR = r"[/\\]+"  # doubled where a Windows path is printed as code


class Uploads:
    def __init__(self) -> None:
        self._temporary = tempfile.TemporaryDirectory(prefix="welly-ml-")
        self.root = Path(self._temporary.name)
        self.wells = self.root / "uploads"
        self.wells.mkdir()
        self.revision = 0
        self._copies = 0

    @property
    def files(self) -> list[Path]:
        return sorted(path for path in self.wells.rglob("*") if path.is_file())

    def add_wells(self, uploaded: Sequence[Any]) -> None:
        """Files of one name are all kept, unless they are the same file."""
        kept = self.files
        if len(kept) + len(uploaded) > MOST_FILES:
            raise WellyMLError(f"At most {MOST_FILES:,} files can be uploaded; none was added.")
        if sum(p.stat().st_size for p in kept) + sum(f.size for f in uploaded) > MOST_GB * 1024**3:
            raise WellyMLError(f"At most {MOST_GB} GB can be uploaded in all; nothing was added.")
        for file in uploaded:
            name, content = _safe(file.name), file.getvalue()
            namesakes = [path for path in kept if path.name == name]
            if any(path.read_bytes() == content for path in namesakes):
                continue
            folder = self.wells
            if namesakes:
                # A folder each, since a file that names no well joins the one well of its folder.
                self._copies += 1
                folder /= f"copy {self._copies}"
            kept.append(folder / name)
            kept[-1].parent.mkdir(exist_ok=True)
            kept[-1].write_bytes(content)
        self.revision += 1

    def remove(self, files: Sequence[Path]) -> None:
        for path in set(files) & set(self.files):
            path.unlink()
        self.revision += 1

    def keep(self, file: Any) -> Path:
        """Store a table or a model. Its path differs whenever its content does."""
        content = file.getvalue()
        path = self.root / hashlib.sha256(content).hexdigest()[:12] / _safe(file.name)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        return path

    def scratch(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.root))

    def discard(self, folder: Path) -> None:
        shutil.rmtree(folder, ignore_errors=True)

    def shorten(self, text: object) -> str:
        """Text without this folder's path, which means nothing to the user."""
        root = _SEPARATOR.join(map(re.escape, re.split(_SEPARATOR, str(self.root))))
        return re.sub(rf"{root}{_SEPARATOR}\w+{_SEPARATOR}", "", str(text))


def _safe(name: str) -> str:
    return re.sub(r'[\x00-\x1f/\\:*?"<>|]', "_", name).lstrip(". ")[-120:] or "file"
