"""Edits: intervals that are given a class by hand, and teach the rest of the well nothing."""

from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_intervals
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._names import find_well

_COLUMNS = ("top", "base", "facies")
_EDITED = ", edited"


def with_edits(beds: Beds, table: pd.DataFrame | None) -> Beds:
    """The beds, cut to make room for the table's intervals, which are certain and supported."""
    edits = None if table is None else _edits_of(beds, table)
    if not edits:
        return beds
    rest = beds.within(
        np.column_stack([np.append(-np.inf, edits.bases), np.append(edits.tops, np.inf)])
    )
    order = np.argsort(np.append(rest.tops, edits.tops))

    def joined(around: np.ndarray, edited: np.ndarray | float | str) -> np.ndarray:
        return np.append(around, np.broadcast_to(edited, len(edits)))[order]

    data = rest.data
    if data is not None:  # nothing was measured on an edit
        data = data.reset_index(drop=True).reindex(order).reset_index(drop=True)
    return replace(
        beds,
        tops=joined(rest.tops, edits.tops),
        bases=joined(rest.bases, edits.bases),
        class_index=joined(rest.class_index, edits.class_index),
        confidence=None if rest.confidence is None else joined(rest.confidence, 1.0),
        reasons=None if rest.reasons is None else joined(rest.reasons, ""),
        data=data,
        origin=_edited_origin(beds.origin, edits),
    )


def _edits_of(beds: Beds, table: pd.DataFrame) -> Beds:
    if not isinstance(table, pd.DataFrame):
        raise WellyMLError(f"Edits are a DataFrame, not {type(table).__name__}.")
    if absent := [name for name in _COLUMNS if name not in table]:
        raise WellyMLError(
            f"Edits need the columns top, base and facies, but lack {listing(absent)}."
        )
    if "well" in table:
        wells = table["well"].astype(str)
        if beds.origin.well:
            table = table[wells == find_well(beds.origin.well, wells.unique().tolist())]
        elif wells.nunique() > 1:
            raise WellyMLError("The striplog names no well, so give the edits of one well only.")
    tops, bases = (
        pd.to_numeric(table[edge], errors="coerce").to_numpy(float) for edge in ("top", "base")
    )
    if not (np.isfinite(tops + bases) & (tops < bases)).all():
        raise WellyMLError("Each edit needs two depths, with its top above its base.")
    names, known = table["facies"].astype(str).tolist(), [facies.name for facies in beds.classes]
    for name in names:
        if name not in known:
            raise WellyMLError(
                f"An edit is of class {name!r}, which the striplog does not have. "
                f"{choices(name, known)}"
            )
    origin = Origin("The table of edits")  # which an error about overlaps names
    return beds_from_intervals(tops, bases, names, beds.classes, beds.unit, origin)


def _edited_origin(origin: Origin, edits: Beds) -> Origin:
    """Every whole-well case takes the edits too, so that the ranges of net and pay follow."""
    method = origin.method and origin.method.removesuffix(_EDITED) + _EDITED
    if origin.depth is None:
        return replace(origin, method=method)
    class_index = edits.class_at(origin.depth)
    edited = class_index >= 0
    draws, probabilities = origin.draws, origin.probabilities
    if draws is not None:
        draws = np.where(edited, class_index, draws).astype(draws.dtype)
    if probabilities is not None:
        probabilities = probabilities.copy()
        probabilities.loc[edited] = 0.0
        for name in dict.fromkeys(edits.names):
            if name not in probabilities:
                probabilities[name] = 0.0 * probabilities.iloc[:, 0]  # blank where all are
            probabilities.loc[edits.names_at(origin.depth) == name, name] = 1.0
    return replace(origin, method=method, draws=draws, probabilities=probabilities)
