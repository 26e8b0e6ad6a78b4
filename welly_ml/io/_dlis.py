"""Reading DLIS, through dlisio."""

from functools import partial
from typing import Any

import numpy as np

from welly_ml.core._depth import depth_kind, find_depth
from welly_ml.core._errors import Note, listing
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.core._units import metres_per
from welly_ml.io._dlis_process import extract_frames
from welly_ml.io._dlisio import as_values, damage, encodings_to_try, on_disk, with_encoding_note
from welly_ml.io._frames import Frame, read_frames
from welly_ml.io._limits import check_shape
from welly_ml.io._run import NotALogError, RawColumn, Source, make_run

_PLACEHOLDERS = ("DUMM", "DUMMY")
_HEADER = {
    "field_name": ("Well", "FLD", "Field"),
    "company": ("Well", "COMP", "Company"),
    "producer_name": ("Well", "SRVC", "Service company"),
    "matrix": ("Parameter", "MATR", "Neutron matrix"),
}
_LABEL_LENGTH, _RECORD_MARK = 80, b"\xff\x01"


def read_dlis(content: bytes, source: Source) -> list[WellLogs]:
    """One run for each frame that is indexed by depth."""
    with on_disk(_without_padding(content), source) as path:
        extracted = extract_frames(path, encodings_to_try(source), bool(source.frames))
    if isinstance(extracted, str):
        raise damage(extracted)
    if not extracted:
        raise NotALogError("it has no frames; it is cut short, or only a header.")
    frames = [Frame(frame["name"], partial(_read_frame, frame, source)) for frame in extracted]
    return with_encoding_note(read_frames(frames, source), content, source)


def _without_padding(content: bytes) -> bytes:
    """Tapes and some programs fill a file up after its last record, which dlisio calls damage."""
    end = _LABEL_LENGTH
    while content[end + 2 : end + 4] == _RECORD_MARK:
        end += max(int.from_bytes(content[end : end + 2]), 4)
    is_padded = _LABEL_LENGTH < end < len(content) and not content[end:].strip(b"\0 \x1a\xff\r\n")
    return content[:end] if is_padded else content


def _read_frame(frame: dict[str, Any], source: Source, asked: bool) -> list[WellLogs]:
    position = _index_position(frame["index_type"], frame["labels"], asked)
    check_shape(0, len(frame["labels"]))
    if isinstance(frame["data"], str):
        raise damage(frame["data"])
    labels: list[tuple[str, str, str]] = frame["labels"]
    channels = list(zip(labels, map(as_values, frame["data"]), strict=True))
    index_label, depth = channels.pop(position)
    if depth is None or depth.ndim > 1:
        raise NotALogError(f"its index, {index_label[0]}, is an array.")
    index = RawColumn(*index_label, depth)
    columns = [RawColumn(*label, values) for label, values in channels if values is not None]
    skipped = [label[0] for label, values in channels if values is None]
    if position == 0 and frame["index_type"] == "VERTICAL-DEPTH":
        index = index._replace(mnemonic="TVDSS" if depth_kind(*index[:3]) == "subsea" else "TVD")
    notes = _shortfall(frame, index) if position == 0 else []
    if skipped:
        notes.append(Note("skipped", f"Arrays that are no image: {listing(skipped)}."))
    run = make_run(
        source,
        frame["well_name"],
        index,
        [column for column in columns if column.mnemonic not in _PLACEHOLDERS],
        uwi=frame["well_id"],
        header=[
            HeaderItem(section, mnemonic, "", frame[key], description)
            for key, (section, mnemonic, description) in _HEADER.items()
            if frame[key] or section == "Well"
        ],
        null=-999.25,
        notes=notes,
    )
    return [run]


def _index_position(index_type: str, labels: list[tuple[str, str, str]], asked: bool) -> int:
    """The frame's index if that is measured depth, or else a channel that is."""
    if not labels:
        raise NotALogError("it has no channels.")
    if "DEPTH" in index_type:
        stated = depth_kind(index_type), depth_kind(*labels[0])
        measured = find_depth(labels[1:])
        is_vertical = "vertical" in stated or "subsea" in stated
        return measured + 1 if is_vertical and measured is not None else 0
    measured = find_depth(labels)
    if measured is not None and (asked or not index_type):
        return measured
    message = f"it is indexed by {index_type or 'row'}."
    if measured is not None:
        message += " Choose it with frames= (--frame) to use its depth curve."
    raise NotALogError(message)


def _shortfall(frame: dict[str, Any], index: RawColumn) -> list[Note]:
    """A file cut between two records shows only in the range that its frame states."""
    if "DEPTH" not in frame["index_type"] or not frame["range"] or len(index.values) < 2:
        return []
    metres = metres_per(index.unit) or 1.0
    stated = np.ptp(frame["range"]) * (metres_per(frame["range_unit"]) or metres)
    found = np.ptp(index.values) * metres
    if found >= stated - 2 * found / len(index.values):
        return []
    message = f"The data span {found / stated:.1%} of the stated depths; the file may be cut short."
    return [Note("problem", message)]
