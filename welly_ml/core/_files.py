"""Writing files so that nothing is lost and users' text stays text."""

import csv
import hashlib
import io
import math
import re
import uuid
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from welly_ml.core._errors import WellyMLError
from welly_ml.core._overwrite import PathLike, note_input, prepare_to_write

_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_WINDOWS_DEVICE = re.compile(r"CON|PRN|AUX|NUL|COM\d|LPT\d", re.IGNORECASE)


def write_file(path: PathLike, content: bytes | str, *, named: bool = True, role: str = "") -> Path:
    """Write the whole file, if the rule in `_overwrite` allows, or leave the old one untouched.

    A path is `named` if the user chose it, and not only its folder. An export gives its `role`,
    such as "well" or "striplog", since a CSV file or a workbook can hold either.
    """
    target = Path(path).expanduser()
    data = content.encode() if isinstance(content, str) else content
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        prepare_to_write(target, data, named=named, role=role)
        replace_whole(target, data)
    except OSError as error:
        raise WellyMLError(f"Cannot write {target}: {error.strerror}.") from error
    return target


def replace_whole(target: Path, content: bytes) -> None:
    """Write aside and then rename. It asks no questions, so it is not for the user's files."""
    temporary = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        temporary.write_bytes(content)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def read_file(path: PathLike) -> bytes:
    """The bytes of a local file, which from now on is protected as an input."""
    try:
        content = Path(path).expanduser().read_bytes()
    except OSError as error:
        raise WellyMLError(f"Cannot read {path}: {error.strerror}.") from error
    note_input(path)
    return content


def file_stems(names: Sequence[str]) -> list[str]:
    """Safe file stems for distinct names, distinct even where letter case is ignored."""
    stems = [re.sub(r"[^\w-]+", "_", name).strip("_-")[:60] or "well" for name in names]
    stems = [f"{stem}_" if _WINDOWS_DEVICE.fullmatch(stem) else stem for stem in stems]
    uses = Counter(stem.casefold() for stem in stems)
    return [
        stem if uses[stem.casefold()] == 1 else f"{stem}.{_digest(name)}"
        for name, stem in zip(names, stems, strict=True)
    ]


def _digest(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:8]


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """CSV in which no text can be taken for a formula, and NaN is an empty cell."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(zip(*map(_cells, zip(*rows, strict=True)), strict=True))
    return buffer.getvalue().encode()


def _cells(column: Sequence[object]) -> Sequence[object]:
    """Most columns are plain numbers, or a few words over and over."""
    types = set(map(type, column))
    if types == {str}:
        return list(map({word: _cell(word) for word in set(column)}.__getitem__, column))
    if types <= {float, int} and not math.isnan(sum(column)):  # type: ignore[arg-type]
        return column
    return list(map(_cell, column))


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guard(value)
    return "" if is_missing(value) else value


def is_missing(value: object) -> bool:
    """None, NaN, or pandas' NaT or NA."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # NA has no truth value
        return True


def guard(text: str) -> str:
    """An apostrophe before a would-be formula keeps it text in a spreadsheet."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text
