"""What every reader shares: its input, its options, and turning columns into a well's curves."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from welly_ml.core._depth import DepthKind, depth_kind, find_depth
from welly_ml.core._encoding import encoding_advice
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import Channel, HeaderItem, WellLogs, unique_name
from welly_ml.core._nulls import null_mask
from welly_ml.core._units import (
    convert_depth,
    is_unstated,
    metres_per,
    parse_depth_unit,
    to_well_unit,
)
from welly_ml.io._columns import RawColumn
from welly_ml.io._depth_checks import check_step, possible_rows, unit_suggested_by_step
from welly_ml.io._long_images import widen_images
from welly_ml.io._numbers import Parsed

__all__ = ["RawColumn"]

_COUNTERS = {"INDEX", "ROW", "NO", "REF"}
_NO_NAME = {"", "UNKNOWN", "WELL", "NONE", "NULL", "N/A", "NAN", "-999.25", "WELLNAME"}


@dataclass(frozen=True)
class Source:
    """A file to read, and the user's options for it."""

    path: str
    depth_unit: str | None = None
    overrule_depth_unit: bool = False
    encoding: str | None = None
    decimal: str | None = None
    frames: Sequence[str | int] | None = None
    columns: Mapping[str, str] | None = None


class DepthUnitError(WellyMLError):
    """The file does not say what its depths are in."""


class NotALogError(WellyMLError):
    """The file is sound, but holds no depth log."""


def plain_name(name: str) -> str:
    return re.sub(r"[\W_]", "", name).upper()


def real_name(name: object) -> str:
    text = " ".join(str(name or "").split())
    return "" if text.upper() in _NO_NAME else text


def parsing_notes(mnemonic: str, parsed: Parsed, where: str) -> list[Note]:
    """`where` locates the first unreadable cell."""
    notes = []
    if parsed.textual_nulls:
        notes.append(Note("masked", f"{mnemonic}: {parsed.textual_nulls} nulls written as text."))
    if parsed.unreadable:
        count = len(parsed.unreadable)
        notes.append(Note("problem", f"{mnemonic}: {count} cells are not numbers, first {where}."))
    return notes


def split_off_depth(columns: list[RawColumn]) -> tuple[RawColumn, list[RawColumn]]:
    """The index and the other columns, in a format whose first column should be the index.

    Where the first is time, a counter or vertical depth, a measured depth further on is taken.
    """
    first, position = columns[0], 0
    kind = depth_kind(*first[:3])
    is_text = first.values.dtype == object
    if kind == "measured" and not is_text:
        position = _measured_behind_vertical(columns)
    elif is_text or kind or "DEP" not in first.mnemonic.upper():
        candidates = [column[:3] if _has_numbers(column) else ("", "", "") for column in columns]
        found = find_depth(candidates)
        is_counter = plain_name(first.mnemonic) in _COUNTERS
        if (
            found is None
            and not metres_per(first.unit)
            and (kind == "time" or is_counter or is_text)
        ):
            raise NotALogError(f"it is indexed by {first.mnemonic}, and has no depth curve.")
        position = found or 0
    return columns[position], columns[:position] + columns[position + 1 :]


def _measured_behind_vertical(columns: list[RawColumn]) -> int:
    """The position of MD if the first column, though called depth, is a copy of TVD; or else 0."""
    labels = [column[:3] for column in columns]
    measured = find_depth(labels)
    if not measured or not _has_numbers(columns[measured]):
        return 0
    first = columns[0].values
    for kind in ("vertical", "subsea"):
        vertical = find_depth(labels, kind)
        is_copy = vertical is not None and np.array_equal(first, columns[vertical].values)
        if is_copy and not np.array_equal(first, columns[measured].values):
            return measured
    return 0


def _has_numbers(column: RawColumn) -> bool:
    values = column.values
    if values.dtype == object or values.ndim > 1:
        return False
    return bool((np.isfinite(values) & ~null_mask(values)).any())


def make_run(
    source: Source,
    name: str,
    index: RawColumn,
    columns: Iterable[RawColumn],
    *,
    uwi: str = "",
    header: Sequence[HeaderItem] = (),
    null: float | None = None,
    notes: Iterable[Note] = (),
) -> WellLogs:
    """One set of curves on one index: sorted, in metres or feet, with nulls as NaN."""
    notes = list(notes)
    if index.values.dtype == object:
        example = next((cell for cell in index.values if cell), "")
        raise WellyMLError(f"its depth column, {index.mnemonic}, holds text such as {example!r}.")
    # A positive null such as 999.25 can be a real depth; a negative one cannot.
    rows = np.flatnonzero(np.isfinite(index.values) & ~null_mask(index.values))
    if len(rows) == 0:
        raise NotALogError("it has no rows with a depth.")
    if without_depth := len(index.values) - len(rows):
        notes.append(Note("problem", f"{without_depth} rows have no depth, and are left out."))
    depth, unit = _in_well_unit(source, index.values[rows], index.unit, notes)
    kind = _kind_of_index(index, source)
    if kind == "measured":
        possible = possible_rows(depth, unit, notes)
        depth, rows = depth[possible], rows[possible]
    steps = np.diff(depth)
    if (steps < 0).any():
        order = np.argsort(depth, kind="stable")
        depth, rows = depth[order], rows[order]
        if (steps > 0).any():
            notes.append(Note("sorted", "The depths were out of order."))
    in_place = len(rows) == len(index.values) and not (steps < 0).any()
    columns = _without_nulls(list(columns), slice(None) if in_place else rows, null, notes)
    if (np.diff(depth) == 0).any():
        depth, columns = widen_images(depth, columns, notes)
    if repeats := np.count_nonzero(np.diff(depth) == 0):
        notes.append(Note("repeated", f"{repeats} depths repeat; tables use the first value."))

    channels: dict[str, Channel] = {}
    images: dict[str, ImageLog] = {}
    for column in columns:
        if column.values.ndim > 1:
            image_name = unique_name(column.mnemonic, images)
            images[image_name] = _image(column, image_name, convert_depth(depth, unit, "m"), notes)
            continue
        mnemonic = unique_name(column.mnemonic or "UNKNOWN", channels)
        if mnemonic != column.mnemonic:
            notes.append(Note("renamed", f"A curve named {column.mnemonic!r} is now {mnemonic}."))
        channels[mnemonic] = Channel(
            mnemonic, depth, column.values, column.unit, column.description, source.path
        )
    if not channels and not images:
        raise NotALogError("it has depths but no curves.")
    return WellLogs(
        real_name(name),
        unit,
        tuple(channels.values()),
        real_name(uwi),
        tuple(header),
        notes=tuple(Note(note.kind, note.message, source.path) for note in notes),
        files=(source.path,),
        images=images,
        depth_kind=kind,
    )


def _kind_of_index(index: RawColumn, source: Source) -> DepthKind:
    """A unit given for this very file, such as ``m MD``, overrules what the file states."""
    given = parse_depth_unit(source.depth_unit)
    if given and given.kind and (source.overrule_depth_unit or given.is_vertical):
        return depth_kind("", source.depth_unit) or "measured"
    kind = depth_kind(*index[:3])
    return kind if kind in ("vertical", "subsea") else "measured"


def _without_nulls(
    columns: list[RawColumn], rows: np.ndarray | slice, null: float | None, notes: list[Note]
) -> list[RawColumn]:
    """Copies of the chosen rows, with nulls as NaN."""
    curves = [
        position
        for position, column in enumerate(columns)
        if column.values.ndim == 1 and column.values.dtype != object
    ]
    # All curves at once, since in a short file the cost of each NumPy call outweighs its work.
    table = np.array([columns[position].values[rows] for position in curves], float, ndmin=2)
    if null is not None:
        np.putmask(table, table == null, np.nan)
    undeclared = null_mask(table.ravel()).reshape(table.shape)
    if undeclared.any():
        np.putmask(table, undeclared, np.nan)
        counts = [
            f"{columns[position].mnemonic} {count}"
            for position, count in zip(curves, undeclared.sum(axis=1), strict=True)
            if count
        ]
        notes.append(Note("masked", f"Undeclared nulls such as -999.25: {listing(counts)}."))

    values = dict(zip(curves, table, strict=False))
    for position, column in enumerate(columns):
        if column.values.ndim > 1:
            pixels = values[position] = np.array(column.values[rows], np.float32, order="C")
            pixels.ravel()[null_mask(pixels.ravel(), null)] = np.nan
        elif position not in values:
            values[position] = column.values[rows]
    return [column._replace(values=values[position]) for position, column in enumerate(columns)]


def _image(column: RawColumn, name: str, metres: np.ndarray, notes: list[Note]) -> ImageLog:
    """An array with a third axis, such as pads by buttons, is laid out stripe beside stripe."""
    values, stripes = column.values.reshape(len(metres), -1), 0
    if column.values.ndim > 2:
        stripes = column.values.shape[1]
        message = f"{name} is taken as {stripes} stripes of {values.shape[1] // stripes} columns."
        notes.append(Note("assumed", message))
    return ImageLog(values, metres, name=name, unit=column.unit, stripes=stripes)


def _in_well_unit(
    source: Source, depth: np.ndarray, stated: str, notes: list[Note]
) -> tuple[np.ndarray, str]:
    unit, given = stated, source.depth_unit
    if given and (source.overrule_depth_unit or not metres_per(stated)):
        unit = given
        notes.append(Note("assumed", f"Depths are taken to be in {given}, as asked."))
    elif not metres_per(stated):
        raise DepthUnitError(_unknown_unit_message(stated, depth))
    else:
        check_step(depth, stated, notes)
        if given and metres_per(given) != metres_per(stated):
            message = f"The file states depths in {stated}, so {given} is not used."
            notes.append(Note("kept", message))
    converted, well_unit = to_well_unit(depth, unit)
    if converted is not depth:
        notes.append(Note("converted", f"Depths in {unit} became metres."))
    return converted, well_unit


def _unknown_unit_message(stated: str, depth: np.ndarray) -> str:
    problem = "no depth unit" if is_unstated(stated) else f"an unknown depth unit, {stated!r}"
    message = f"it states {problem}. Give depth_unit='m' or 'ft' (--depth-unit)."
    if suggested := unit_suggested_by_step(depth):
        message += f" Its step suggests {suggested}."
    if not stated.isascii():
        message += f" {encoding_advice(stated)}"
    return message
