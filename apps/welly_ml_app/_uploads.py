"""A study's uploaded files, in its folder."""

import hashlib
import itertools
import re
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from welly_ml import WellyMLError

MOST_FILES = 5000
MOST_GB = 4
_SEPARATOR = r"[/\\]+"  # doubled where a Windows path is printed as code


class Uploads:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.wells = root / "uploads"
        self.wells.mkdir(parents=True, exist_ok=True)
        self.revision = 0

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
            name, content = safe_name(file.name), file.getvalue()
            namesakes = [path for path in kept if path.name == name]
            if any(path.read_bytes() == content for path in namesakes):
                continue
            folder = self.wells
            if namesakes:
                # A folder each, since a file that names no well joins the one well of its folder.
                copies = (folder / f"copy {number}" for number in itertools.count(1))
                folder = next(copy for copy in copies if not copy.exists())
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
        return keep_content(self.root, file.name, file.getvalue())

    def shorten(self, text: object) -> str:
        """Text without this folder's path, which means nothing to the user."""
        root = _SEPARATOR.join(map(re.escape, re.split(_SEPARATOR, str(self.root))))
        return re.sub(rf"{root}{_SEPARATOR}\w+{_SEPARATOR}", "", str(text))

    def portable(self, script: str) -> str:
        """A script that runs beside a folder named uploads and the other files."""
        return self.shorten(script.replace(repr(str(self.wells)), "'uploads'"))


def keep_content(root: Path, name: str, content: bytes) -> Path:
    path = root / hashlib.sha256(content).hexdigest()[:12] / safe_name(name)
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
    return path


def written(write: Callable[[Path], object], name: str) -> bytes:
    """The content of the file that `write` makes at the path that it is given."""
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, name))
        return Path(folder, name).read_bytes()


def safe_name(name: str) -> str:
    return re.sub(r'[\x00-\x1f/\\:*?"<>|]', "_", name).lstrip(". ")[-120:] or "file"
