"""A LAS file states its depths twice, in ~Curve and in STRT, STOP and STEP. These must agree."""

import numpy as np

from welly_ml.core._depth import depth_kind
from welly_ml.core._errors import Note
from welly_ml.core._grid import typical_step
from welly_ml.core._logs import HeaderItem
from welly_ml.core._units import is_unstated, metres_per
from welly_ml.io._las_header import values_by_mnemonic
from welly_ml.io._run import RawColumn, Source

_LEAST_SLIP = 50.0  # in the file's depth unit


def whole_unit(curve: HeaderItem) -> str:
    """A space ends a LAS unit, which cuts depth units such as ``0.1 IN`` and ``M TVD`` in two."""
    if curve.value != "" and curve.unit and depth_kind(curve.mnemonic):
        joined = f"{curve.unit} {curve.value}"
        if metres_per(joined):
            return joined
    # Files that have been through lasio have lost the point of .1IN.
    return ".1IN" if curve.unit.upper() == "1IN" and depth_kind(curve.mnemonic) else curve.unit


def with_kind_of_start(first: RawColumn, header: list[HeaderItem]) -> RawColumn:
    """Some programs call any index DEPT, and tell that it is vertical only on the line of STRT."""
    start = next((item for item in header if item.mnemonic == "STRT"), None)
    if start and depth_kind("DEPTH", start.unit, start.description) in ("vertical", "subsea"):
        return first._replace(description=f"{first.description} {start.unit} {start.description}")
    return first


def settle_depth_unit(
    index: RawColumn, header: list[HeaderItem], source: Source, notes: list[Note]
) -> RawColumn:
    """The index with the unit of STRT where it has none, and a note where the two disagree."""
    stated = [item for item in header if item.mnemonic in ("STRT", "STOP", "STEP")]
    if is_unstated(index.unit):
        start = next((item.unit for item in stated if item.mnemonic == "STRT"), "")
        index = index._replace(unit=start)
    metres = metres_per(index.unit)
    differing = [item for item in stated if metres_per(item.unit) not in (None, metres)]
    if not metres or not differing or (source.depth_unit and source.overrule_depth_unit):
        return index
    if any(_is_an_end_of(index, item) for item in differing):
        return index
    if source.depth_unit:  # the file leaves it open, so the user's unit decides
        return index._replace(unit="")
    other = differing[0]
    message = (
        f"{index.mnemonic} is in {index.unit} but {other.mnemonic} is in {other.unit}; the depths "
        f"are taken as {index.unit}. Settle it with depth_unit= (--depth-unit)."
    )
    notes.append(Note("problem", message))
    return index


def check_stop(index: RawColumn, header: list[HeaderItem], notes: list[Note]) -> None:
    """A file cut at the end of a line shows only in STOP, which is also often just wrong."""
    item = next((item for item in header if item.mnemonic == "STOP"), None)
    if item is None or index.values.dtype == object or _is_an_end_of(index, item):
        return
    stop, depth = item.value, index.values[np.isfinite(index.values)]
    if not isinstance(stop, int | float) or stop in (0, -999.25) or len(depth) == 0:
        return
    if depth.min() <= stop <= depth.max():
        return
    step = typical_step(depth)
    if (stop - depth[-1]) * np.sign(step) >= 0.75 * abs(step):
        message = f"The data end at {depth[-1]:g} but STOP is {stop:g}; the file may be cut short."
        notes.append(Note("problem", message))


def check_end_rows(index: RawColumn, header: list[HeaderItem], notes: list[Note]) -> None:
    """A slip in the first or last depth leaves the rows in order, so only the header shows it."""
    depth, stated = index.values, values_by_mnemonic(header)
    if depth.dtype == object or len(depth) < 3:
        return
    for mnemonic, end, inner in (("STRT", depth[0], depth[1]), ("STOP", depth[-1], depth[-2])):
        value = stated.get(mnemonic)
        if not isinstance(value, int | float) or not 0 < end < np.inf:
            continue
        if abs(end - value) > _LEAST_SLIP and abs(inner - value) < _LEAST_SLIP / 20:
            message = f"One row is at {end:.10g}, where {mnemonic} is {value:g}; check that depth."
            notes.append(Note("problem", message))


def _is_an_end_of(index: RawColumn, item: HeaderItem) -> bool:
    """Whether an item in another unit, once converted, is the first or last depth."""
    metres, item_metres = metres_per(index.unit), metres_per(item.unit)
    if not metres or not item_metres or metres == item_metres or index.values.dtype == object:
        return False
    if not isinstance(item.value, int | float) or item.value == 0 or item.mnemonic == "STEP":
        return False
    return bool(np.isclose(index.values[[0, -1]] * metres, item.value * item_metres, 1e-4).any())
