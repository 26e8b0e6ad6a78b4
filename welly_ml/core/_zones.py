"""A well's zones, and the intervals that work can be limited to.

``well.zones`` may nest and overlap. `depth_ranges` gives the whole extent of one of them;
`flat_zones`, `formation_zones` and `zone_names` give one zone for each depth.
"""

import itertools
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._grid import EPSILON
from welly_ml.core._logs import WellLogs, Zone
from welly_ml.core._names import find_well
from welly_ml.core._stratigraphy import (
    FORMATION,
    Top,
    rank_of,
    stated_rank,
    unit_words,
    zones_from_tops,
)

Interval = str | tuple[float, float]
Intervals = Interval | Mapping[str, Interval]


class MissingZoneError(WellyMLError):
    """The well has no such zone. Work on many wells goes on without it."""


def zones_from_picks(
    names: Sequence[str], tops: np.ndarray, bases: np.ndarray, bottom: float
) -> tuple[Zone, ...]:
    """`zones_from_tops`, for columns of names, tops and bases (NaN where there is none)."""
    rows = zip(names, tops.tolist(), bases.tolist(), strict=True)
    return zones_from_tops([Top(*row) for row in rows], float(bottom))


def flat_zones(zones: Iterable[Zone]) -> tuple[Zone, ...]:
    """The finest division, with no overlaps: each depth goes to the innermost zone there."""
    return _divide(_outermost_first(zones))


def formation_zones(zones: Iterable[Zone]) -> tuple[Zone, ...]:
    """A division with no overlaps that keeps formations whole. Other ranks fill the gaps."""

    def precedence(zone: Zone) -> tuple[bool, bool, int, float]:
        # Parts and rival versions of a formation have longer names: "Ile 2", "Ile Fm. NO 2006".
        rank = rank_of(zone.name)
        return rank == FORMATION, rank > FORMATION, -len(unit_words(zone.name)), zone.top

    return _divide(sorted(zones, key=precedence))


def _outermost_first(zones: Iterable[Zone]) -> list[Zone]:
    return sorted(zones, key=lambda zone: (zone.top, -zone.base))


def _divide(zones: Sequence[Zone]) -> tuple[Zone, ...]:
    """Where zones overlap, the later in the sequence takes the depths."""
    edges = np.unique([edge for zone in zones for edge in (zone.top, zone.base)])
    owner = np.full(len(edges), -1)
    for position, zone in enumerate(zones):
        owner[np.searchsorted(edges, zone.top) : np.searchsorted(edges, zone.base)] = position
    changes = np.flatnonzero(np.diff(owner, prepend=-1))
    return tuple(
        Zone(zones[owner[first]].name, float(edges[first]), float(edges[last]))
        for first, last in itertools.pairwise(changes)
        if owner[first] >= 0
    )


def interval_for(well: WellLogs, interval: Intervals | None) -> Interval | None:
    """This well's entry, where intervals are given well by well."""
    if not isinstance(interval, Mapping):
        return interval
    name = find_well(well.name, interval)
    if name is None:
        raise MissingZoneError(f"No interval is given for {well.name}.")
    return interval[name]


def depth_ranges(well: WellLogs, interval: Interval) -> np.ndarray:
    """Sorted rows of (top, base). A faulted or horizontal well meets a zone several times."""
    if isinstance(interval, str):
        name = _find_zone(well, interval)
        return _joined([zone.top, zone.base] for zone in well.zones if zone.name == name)
    try:
        top, base = map(float, interval)
    except (TypeError, ValueError):
        raise WellyMLError(
            f"An interval is (top, base) or a zone's name, not {interval!r}."
        ) from None
    if not top < base:
        raise WellyMLError(f"The interval's top, {top:g}, must be above its base, {base:g}.")
    return np.array([[top, base]])


def merged_ranges(interval: ArrayLike) -> np.ndarray:
    """(top, base), or several such rows, as sorted rows that do not overlap."""
    try:
        rows = np.atleast_2d(np.asarray(interval, dtype=float))
    except (TypeError, ValueError):
        rows = np.empty((0, 0))
    if rows.shape[1:] != (2,) or not len(rows) or not (rows[:, 0] < rows[:, 1]).all():
        raise WellyMLError(f"An interval is a top and a base below it, not {interval!r}.")
    return _joined(rows.tolist())


def _joined(rows: Iterable[list[float]]) -> np.ndarray:
    ranges: list[list[float]] = []
    for top, base in sorted(rows):
        if ranges and top <= ranges[-1][1]:
            ranges[-1][1] = max(ranges[-1][1], base)
        else:
            ranges.append([top, base])
    return np.array(ranges)


def inside(depth: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    return ((depth >= ranges[:, :1] - EPSILON) & (depth <= ranges[:, 1:] + EPSILON)).any(axis=0)


def zone_names(well: WellLogs, depth: np.ndarray) -> np.ndarray:
    """The zone at each depth, or None, as `flat_zones` divides the well."""
    names = np.full(len(depth), None)
    for zone in flat_zones(well.zones):
        names[(depth >= zone.top) & (depth <= zone.base)] = zone.name
    return names


def overlap(tops: np.ndarray, bases: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """The length of each interval that is within the ranges."""
    within = np.minimum(bases, ranges[:, 1:]) - np.maximum(tops, ranges[:, :1])
    return np.maximum(within, 0).sum(axis=0)


def overlapping(tops: np.ndarray, bases: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    return ((bases > ranges[:, :1] + EPSILON) & (tops < ranges[:, 1:] - EPSILON)).any(axis=0)


def _find_zone(well: WellLogs, wanted: str) -> str:
    """'Hugin' finds 'Hugin Fm. VOLVE', so long as it finds nothing else."""
    names = list(dict.fromkeys(zone.name for zone in well.zones))
    if not names:
        raise MissingZoneError(
            f"{well.name} has no tops, so it has no zone {wanted!r}. Read it with tops= (--tops)."
        )
    words = unit_words(wanted)
    same_words = [name for name in names if unit_words(name) == words]
    for matches in (
        [name for name in names if name.casefold() == wanted.casefold()],
        [name for name in same_words if rank_of(name) == stated_rank(wanted)],
        same_words,
        [name for name in names if words and unit_words(name)[: len(words)] == words],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise WellyMLError(f"In {well.name}, zone {wanted!r} could be {listing(matches)}.")
    raise MissingZoneError(f"{well.name} has no zone {wanted!r}. {choices(wanted, names)}")
