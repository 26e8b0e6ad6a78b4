"""Stand-ins for the striplog calls that raise. Each has the signature of the call it replaces."""

from collections.abc import Callable
from typing import Any

import numpy as np
import striplog

from welly_ml.core._grid import EPSILON

_CONVERSIONS: dict[str, Callable[[Any], Any]] = {
    "u": str.upper,
    "l": str.lower,
    "c": str.capitalize,
    "t": str.title,
    "m": np.mean,
    "\u00b5": np.mean,
    "v": np.var,
    "d": np.std,
    "+": np.sum,
    "\u2211": np.sum,
    "x": np.prod,
}


def convert_field(self: Any, value: Any, conversion: str) -> Any:
    """The letters after ``!`` in the format of a summary."""
    if conversion not in _CONVERSIONS:
        raise ValueError(f"Unknown conversion specifier {conversion}")
    return _CONVERSIONS[conversion](value)


def to_log(
    self: Any,
    step: float = 1.0,
    start: float | None = None,
    stop: float | None = None,
    basis: Any = None,
    field: str | None = None,
    field_function: Callable[[Any], Any] | None = None,
    bins: bool = True,
    dtype: str = "float",
    table: list[Any] | None = None,
    sort_table: bool = False,
    legend: Any = None,
    legend_field: str | None = None,
    match_only: list[str] | None = None,
    undefined: float = 0,
    return_meta: bool = False,
) -> Any:
    if isinstance(match_only, str):
        raise striplog.striplog.StriplogError("match_only should be type list not str.")
    if basis is None:
        start, stop = (
            self.start.z if start is None else start,
            self.stop.z if stop is None else stop,
        )
        basis = np.linspace(start, stop, int(np.ceil(abs((stop - start) / step) - 1e-9)) + 1)
    basis = np.asarray(basis, dtype=float)

    def trimmed(component: Any) -> Any:
        if not match_only or not isinstance(component, striplog.Component):
            return component
        return striplog.Component({k: getattr(component, k, None) for k in match_only})

    items: list[Any] = [trimmed(bed.primary) for bed in self]
    if field:
        raw = [bed.data.get(field) for bed in self]
        items = [field_function(v) if field_function and v is not None else v for v in raw]
    if table is not None:
        table = [trimmed(entry) for entry in table]
    elif legend and not field:
        table = [trimmed(legend[i].component) for i in range(len(legend))]
    else:
        table = _by_prevalence(items, [bed.thickness for bed in self])
    if match_only:
        table = list({_identity(entry): entry for entry in table}.values())
    if sort_table:
        table.sort(key=_identity if not field else None)

    if legend and legend_field:
        items = [legend.getattr(trimmed(bed.primary), legend_field, None) for bed in self]
    elif bins or not field:
        codes = {_identity(entry): i for i, entry in reversed(list(enumerate(table, start=1)))}
        items = [codes.get(_identity(item)) for item in items]

    whole = not (field or legend_field) and float(undefined).is_integer()
    result = np.full(basis.shape, undefined, dtype=int if whole else dtype)
    order = np.argsort(basis, kind="stable")
    ascending = basis[order]
    # In the striplog's own order, so that a shared boundary goes to the bed beneath it.
    for bed, item in zip(self, items, strict=True):
        low, high = sorted((bed.top.z, bed.base.z))
        first, last = np.searchsorted(ascending, [low - EPSILON, high + EPSILON])
        result[order[first:last]] = undefined if item is None else item
    return (result, basis, table) if return_meta else result


def _identity(item: Any) -> Any:
    """Tells numeric components apart, which striplog's own equality does not."""
    if isinstance(item, striplog.Component):
        return tuple(sorted((k.lower(), str(v).lower()) for k, v in vars(item).items() if v != ""))
    return item


def _by_prevalence(items: list[Any], thicknesses: list[float]) -> list[Any]:
    totals: dict[Any, float] = {}
    examples = {}
    for item, thickness in zip(items, thicknesses, strict=True):
        if item is not None:
            key = _identity(item)
            totals[key], examples[key] = totals.get(key, 0) + thickness, item
    return [examples[key] for key in sorted(totals, key=lambda key: -totals[key])]
