"""All that is asked of dlisio about a DLIS file, as plain data.

This file also runs as a program, for `_dlis_process`. It imports nothing of welly_ml, and so
starts quickly.
"""

import pickle
import sys
from contextlib import suppress
from typing import Any

import numpy as np
from dlisio import common, dlis

_ORIGIN_FIELDS = ("well_name", "well_id", "field_name", "company", "producer_name")


def extract(path: str, encodings: list[str], every_frame: bool) -> list[dict[str, Any]] | str:
    """Each frame, or dlisio's complaint. Frames on time get their data only with `every_frame`."""
    earlier = common.get_encodings()
    common.set_encodings(encodings)
    try:
        with dlis.load(path) as files:
            return [_frame(frame, file, every_frame) for file in files for frame in file.frames]
    except Exception as error:  # dlisio raises many types from its C++ core
        return str(error)
    finally:
        common.set_encodings(earlier)


def _frame(frame: Any, file: Any, every_frame: bool) -> dict[str, Any]:
    origin = next(iter(file.origins), None)
    index_type = _text(frame.index_type)
    has_range = frame.index_min is not None and frame.index_max is not None
    is_wanted = every_frame or not index_type or "DEPTH" in index_type
    return {
        "name": _text(frame.name),
        "index_type": index_type,
        "range": [frame.index_min, frame.index_max] if has_range else [],
        "range_unit": _text(frame.attic["INDEX-MIN"].units) if has_range else "",
        "labels": [_label(channel) for channel in frame.channels if channel],
        "data": _data(frame) if is_wanted else [],
        "matrix": _neutron_matrix(file),
        **{field: _text(getattr(origin, field, "")) for field in _ORIGIN_FIELDS},
    }


def _data(frame: Any) -> list[np.ndarray] | str:
    """An array for each channel, or a complaint, which matters only if the frame is used."""
    try:
        table = frame.curves(strict=False)
        return [_picklable(table[field]) for field in table.dtype.names[1:]]
    except Exception as error:
        return str(error)


def _label(channel: Any) -> tuple[str, str, str]:
    """A channel's name, unit and description. The last is text, or an object of several parts."""
    description = channel.long_name
    if hasattr(description, "quantity"):
        parts = [*description.modifier, *description.entity_mod, description.entity]
        parts += [*description.quantity_mod, description.quantity]
        description = " ".join(_text(part) for part in parts if part)
    return _text(channel.name), _text(channel.units), _text(description)


def _neutron_matrix(file: Any) -> str:
    with suppress(Exception):  # a faulty parameter must not cost the logs
        return _text(np.ravel(file.find("PARAMETER", "MATR")[0].values)[0])
    return ""


def _picklable(values: np.ndarray) -> np.ndarray:
    return np.frompyfunc(_text, 1, 1)(values) if values.dtype == object else values


def _text(value: object) -> str:
    return "" if value is None else str(value).strip()


def _serve() -> None:
    """Say that dlisio is loaded, and then answer each request until the input ends."""
    answer: object = "ready"
    with suppress(EOFError):
        while True:
            pickle.dump(answer, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
            sys.stdout.buffer.flush()
            del answer
            answer = extract(*pickle.load(sys.stdin.buffer))


if __name__ == "__main__":
    _serve()
