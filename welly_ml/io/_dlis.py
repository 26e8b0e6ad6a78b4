"""Reading DLIS, through dlisio."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from welly_ml.core._depth import depth_kind, find_depth
from welly_ml.core._errors import Note, listing
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.core._units import metres_per
from welly_ml.io._dlisio import as_text, as_values, through_dlisio, with_encoding_note
from welly_ml.io._frames import Frame, read_frames
from welly_ml.io._limits import check_shape
from welly_ml.io._run import NotALogError, RawColumn, Source, make_run

_PLACEHOLDERS = ("DUMM", "DUMMY")
_HEADER = [
    ("FLD", "field_name", "Field"),
    ("COMP", "company", "Company"),
    ("SRVC", "producer_name", "Service company"),
]
_LABEL_LENGTH, _RECORD_MARK = 80, b"\xff\x01"


def read_dlis(content: bytes, source: Source) -> list[WellLogs]:
    """One run for each frame that is indexed by depth."""
    from dlisio import dlis

    with through_dlisio(_without_padding(content), source) as path, dlis.load(path) as files:
        frames = [
            Frame(as_text(frame.name), partial(_read_frame, frame, file, source))
            for file in files
            for frame in file.frames
        ]
        if not frames:
            raise NotALogError("it has no frames; it is cut short, or only a header.")
        return with_encoding_note(read_frames(frames, source), content, source)


def _without_padding(content: bytes) -> bytes:
    """Tapes and some programs fill a file up after its last record, which dlisio calls damage."""
    end = _LABEL_LENGTH
    while content[end + 2 : end + 4] == _RECORD_MARK:
        end += max(int.from_bytes(content[end : end + 2]), 4)
    is_padded = _LABEL_LENGTH < end < len(content) and not content[end:].strip(b"\0 \x1a\xff\r\n")
    return content[:end] if is_padded else content


def _read_frame(frame: Any, file: Any, source: Source, asked: bool) -> list[WellLogs]:
    labels = [_label(channel) for channel in frame.channels]
    position = _index_position(frame, labels, asked)
    check_shape(0, len(labels))
    data = frame.curves(strict=False)
    fields = [as_values(data[field]) for field in data.dtype.names[1:]]
    channels = list(zip(labels, fields, strict=True))
    index_label, depth = channels.pop(position)
    if depth is None or depth.ndim > 1:
        raise NotALogError(f"its index, {index_label[0]}, is an array.")
    index = RawColumn(*index_label, depth)
    columns = [RawColumn(*label, values) for label, values in channels if values is not None]
    skipped = [label[0] for label, values in channels if values is None]
    if position == 0 and frame.index_type == "VERTICAL-DEPTH":
        index = index._replace(mnemonic="TVDSS" if depth_kind(*index[:3]) == "subsea" else "TVD")
    notes = _shortfall(frame, index) if position == 0 else []
    if skipped:
        notes.append(Note("skipped", f"Arrays that are no image: {listing(skipped)}."))
    origin = next(iter(file.origins), None)
    run = make_run(
        source,
        as_text(getattr(origin, "well_name", "")),
        index,
        [column for column in columns if column.mnemonic not in _PLACEHOLDERS],
        uwi=as_text(getattr(origin, "well_id", "")),
        header=_header(file, origin),
        null=-999.25,
        notes=notes,
    )
    return [run]


def _header(file: Any, origin: Any) -> list[HeaderItem]:
    header = [
        HeaderItem("Well", mnemonic, "", as_text(getattr(origin, attribute, "")), description)
        for mnemonic, attribute, description in _HEADER
    ]
    for parameter in file.find("PARAMETER", "MATR"):
        with suppress(ValueError, IndexError):  # a faulty parameter must not cost the logs
            matrix = as_text(np.ravel(parameter.values)[0])
            return [*header, HeaderItem("Parameter", "MATR", "", matrix, "Neutron matrix")]
    return header


def _label(channel: Any) -> tuple[str, str, str]:
    """A channel's name, unit and description. The last is text, or an object of several parts."""
    description = channel.long_name
    if hasattr(description, "quantity"):
        parts = [*description.modifier, *description.entity_mod, description.entity]
        parts += [*description.quantity_mod, description.quantity]
        description = " ".join(as_text(part) for part in parts if part)
    return as_text(channel.name), as_text(channel.units), as_text(description)


def _index_position(frame: Any, labels: list[tuple[str, str, str]], asked: bool) -> int:
    """The frame's index if that is measured depth, or else a channel that is."""
    if not labels:
        raise NotALogError("it has no channels.")
    if "DEPTH" in str(frame.index_type):
        stated = depth_kind(str(frame.index_type)), depth_kind(*labels[0])
        measured = find_depth(labels[1:])
        is_vertical = "vertical" in stated or "subsea" in stated
        return measured + 1 if is_vertical and measured is not None else 0
    measured = find_depth(labels)
    if measured is not None and (asked or not frame.index_type):
        return measured
    message = f"it is indexed by {frame.index_type or 'row'}."
    if measured is not None:
        message += " Choose it with frames= (--frame) to use its depth curve."
    raise NotALogError(message)


def _shortfall(frame: Any, index: RawColumn) -> list[Note]:
    """A file cut between two records shows only in the range that its frame states."""
    ends = [frame.index_min, frame.index_max]
    if "DEPTH" not in str(frame.index_type) or None in ends or len(index.values) < 2:
        return []
    unit = metres_per(as_text(frame.attic["INDEX-MIN"].units)) or metres_per(index.unit) or 1.0
    stated, found = np.ptp(ends) * unit, np.ptp(index.values) * (metres_per(index.unit) or 1.0)
    if found >= stated - 2 * found / len(index.values):
        return []
    message = f"The data span {found / stated:.1%} of the stated depths; the file may be cut short."
    return [Note("problem", message)]
