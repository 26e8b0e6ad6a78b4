"""What the view asks of a well on every run. Each ``.ml`` call reads all its curves anew."""

import weakref
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import pandas as pd

T = TypeVar("T")


def _once_for_each_well(find: Callable[[Any], T]) -> Callable[[Any], T]:
    """The app never changes a Well. They cannot be hashed, so they are known by identity."""
    found: dict[int, T] = {}

    @wraps(find)
    def remembered(well: Any) -> T:
        if id(well) not in found:
            found[id(well)] = find(well)
            weakref.finalize(well, found.pop, id(well), None)
        return found[id(well)]

    return remembered


@_once_for_each_well
def zones_of(well: Any) -> pd.DataFrame:
    """From the top down."""
    return well.ml.zones().sort_values("top", kind="stable")


@_once_for_each_well
def curves_of(well: Any) -> list[str]:
    columns = well.ml.mapping().query("samples > 0")["column"].dropna().unique()
    return [name for name in columns if name]


def zone_ranges(well: Any, zone: str | None) -> list[tuple[float, float]]:
    """The top and base of each of the well's passes through a zone."""
    if zone is None:
        return []
    zones = zones_of(well).itertuples(index=False)
    return [(row.top, row.base) for row in zones if row.zone == zone]
