"""What the readers of DLIS and LIS share: feeding dlisio, and tidying what it returns."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from welly_ml.core._encoding import encoding_note
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.io._run import Source

_ASSUMED_ENCODING = "cp1252"


def encodings_to_try(source: Source) -> list[str]:
    """After UTF-8, which dlisio always tries first. The last never fails."""
    return [source.encoding or _ASSUMED_ENCODING, "latin1"]


def damage(complaint: object) -> WellyMLError:
    reason = " ".join(str(complaint).split())[:200]
    return WellyMLError(f"it is cut short or damaged; dlisio: {reason}")


@contextmanager
def on_disk(content: bytes, source: Source) -> Iterator[str]:
    """A path to the content, since dlisio reads only files."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(source.path)
        if not (str(path).isascii() and path.is_file() and path.stat().st_size == len(content)):
            path = Path(folder, "copy")
            path.write_bytes(content)
        yield str(path)


def with_encoding_note(runs: list[WellLogs], content: bytes, source: Source) -> list[WellLogs]:
    """dlisio does not tell which encoding it used, but UTF-8 text can be found in the file."""
    texts = {run.name for run in runs}
    for channel in (channel for run in runs for channel in run.channels):
        texts |= {channel.mnemonic, channel.unit}
    assumed = sorted(text for text in texts if not text.isascii() and text.encode() not in content)
    if source.encoding or not assumed:
        return runs
    note = encoding_note(" ".join(assumed), _ASSUMED_ENCODING, source.path)
    return [replace(runs[0], notes=(*runs[0].notes, *filter(None, [note]))), *runs[1:]]


def as_values(values: np.ndarray) -> np.ndarray | None:
    """A channel as a curve of floats or text, or as an array of numbers. None for any other."""
    values = values.reshape(len(values), *(size for size in values.shape[1:] if size != 1))
    is_numeric = values.dtype.kind in "fiub"
    if values.ndim > 1:
        return values if is_numeric and 0 not in values.shape[1:] else None
    if values.dtype.kind == "c":
        return None
    if not is_numeric:
        return np.array([as_text(value) or None for value in values], dtype=object)
    with np.errstate(all="ignore"):
        wide = values.astype(float)
        if values.dtype != np.float32:
            return wide
        # Single precision is rounded, so that 0.9 does not become 0.89999998.
        scale = 10.0 ** (6 - np.floor(np.log10(np.abs(wide))))
        rounded = np.round(wide * scale) / scale
        return np.where(rounded.astype(np.float32) == values, rounded, wide)


def as_text(value: object) -> str:
    if isinstance(value, bytes):
        value = value.decode(_ASSUMED_ENCODING, errors="replace")
    return "" if value is None else str(value).strip()
