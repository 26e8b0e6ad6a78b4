"""Families: a hole and its sidetracks, which repeat its samples and must be held out with it."""

import functools
from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.cluster.hierarchy import DisjointSet

from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._names import parent_name, require_well, well_key
from welly_ml.core._table import depths_of

_RUN = 8  # equal values in a row that chance does not give
_SHARED_RUNS = 20


def find_families(
    tables: Mapping[str, pd.DataFrame], given: Mapping[str, str] | None = None
) -> dict[str, str]:
    """Each well's family: as given, or else by its name and by the samples that it shares."""
    chosen = {require_well(name, tables): str(family) for name, family in (given or {}).items()}
    free = [name for name in tables if name not in chosen]
    groups = DisjointSet(free)
    first_by_parent: dict[str, str] = {}
    for name in free:
        groups.merge(name, first_by_parent.setdefault(well_key(parent_name(name)), name))
    for a, b in _pairs_sharing_samples({name: tables[name] for name in free}):
        groups.merge(a, b)
    for group in groups.subsets():
        eldest = min(group, key=lambda name: (len(parent_name(name)), len(name), name))
        parent = parent_name(eldest)
        start = eldest.upper().find(parent)
        chosen |= dict.fromkeys(
            group, eldest[start : start + len(parent)] if start >= 0 else parent
        )
    return {name: chosen[name] for name in tables}


def is_among(well: str, families: Mapping[str, str]) -> bool:
    """Whether the well, or by its name a sidetrack of it, is in ``{well: family}``."""
    return well_key(parent_name(well)) in _parent_keys((*families, *families.values()))


@functools.lru_cache(maxsize=4)
def _parent_keys(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(well_key(parent_name(name)) for name in names)


def _pairs_sharing_samples(tables: Mapping[str, pd.DataFrame]) -> list[tuple[str, str]]:
    if len(tables) < 2:
        return []
    runs = pd.concat(
        [pd.DataFrame({"key": _fingerprints(t), "well": i}) for i, t in enumerate(tables.values())]
    )
    first = runs.groupby("key")["well"].transform("min")
    shared = runs.assign(first=first)[runs["well"] != first].value_counts(["well", "first"])
    names = list(tables)
    return [(names[a], names[b]) for a, b in shared.index[shared >= _SHARED_RUNS]]


def _fingerprints(table: pd.DataFrame) -> np.ndarray:
    """A hash of each varied run of the first log's values, with its rough depth."""
    numeric = [
        name for name in (*INPUT_LOGS, *table) if name in table and table[name].dtype.kind == "f"
    ]
    name = next((name for name in numeric if table[name].notna().any()), None)
    if name is None or len(table) < _RUN:
        return np.empty(0, np.uint64)
    windows = sliding_window_view(np.round(table[name].to_numpy(), 3), _RUN)
    varied = np.isfinite(windows).all(axis=1) & (np.diff(windows, 2) != 0).all(axis=1)
    frame = pd.DataFrame(windows[varied])
    if "depth" in table.index.names:
        frame["depth"] = np.round(depths_of(table)[: len(windows)][varied] / 50)
    return np.unique(pd.util.hash_pandas_object(frame, index=False))
