"""A well as thin layers, each of which counts as net and as pay, or does not."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from welly_ml.core._beds import Beds, run_lasts, run_starts
from welly_ml.core._classes import fluid_groups
from welly_ml.core._grid import EPSILON, cells, locate


@dataclass(frozen=True, eq=False)
class Count:
    """Which layers count as net, or as pay.

    `bounds` has two rows, the low and the high case. `draws` has one for each whole-well case.
    """

    estimate: np.ndarray
    bounds: np.ndarray | None = None
    draws: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Layers:
    """Sorted layers, in the well's unit, none of which crosses the edge of a zone.

    `net` or `pay` is None if there is no way to tell it. `properties` are the curves that means
    are taken of, and `drawn` their whole-well cases.
    """

    tops: np.ndarray
    bases: np.ndarray
    net: Count | None
    pay: Count | None
    unknown_fluid: np.ndarray
    unsupported: np.ndarray
    properties: Mapping[str, np.ndarray] = field(default_factory=dict)
    drawn: Mapping[str, np.ndarray] = field(default_factory=dict)

    @property
    def middles(self) -> np.ndarray:
        return (self.tops + self.bases) / 2


def cut_at(
    tops: np.ndarray, bases: np.ndarray, edges: Iterable[np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """The tops and bases of sorted intervals, once they are cut at all of these depths."""
    depths = np.unique(np.concatenate([tops, bases, *(np.ravel(some) for some in edges)]))
    depths = depths[np.isfinite(depths)]
    # Beds are rounded and cells are not, so one edge can come twice.
    depths = depths[np.diff(depths, prepend=-np.inf) > 4 * EPSILON]
    upper, lower = depths[:-1], depths[1:]
    within = locate(tops, bases, (upper + lower) / 2) >= 0
    return upper[within], lower[within]


def stretches(tops: np.ndarray, bases: np.ndarray) -> np.ndarray:
    """The (top, base) of each run of sorted intervals that touch."""
    starts = run_starts(tops, bases + 4 * EPSILON, np.zeros(len(tops)))
    return np.column_stack([tops[starts], bases[run_lasts(starts, len(tops))]])


def layers_of_beds(beds: Beds, edges: Iterable[np.ndarray] = ()) -> Layers:
    """Net and pay by the beds' classes. An unsupported bed is neither, in any draw."""
    sampled = beds.origin.depth
    sample_cells = () if sampled is None or beds.origin.draws is None else cells(sampled)
    tops, bases = cut_at(beds.tops, beds.bases, [*edges, *sample_cells])
    middles = (tops + bases) / 2
    bed = beds.index_at(middles)
    class_index, supported = beds.class_index[bed], beds.supported[bed]

    drawn_classes = None
    if sample_cells and beds.origin.draws is not None:
        sample = locate(*sample_cells, middles)
        drawn_classes = beds.origin.draws[:, sample]
        drawn_classes = np.where((sample >= 0) & (drawn_classes >= 0), drawn_classes, class_index)

    def count(by_class: np.ndarray, by_bed: np.ndarray) -> Count | None:
        if not by_class.any():
            return None
        draws = None if drawn_classes is None else by_class[drawn_classes] & supported
        return Count(by_bed[bed], draws=draws)

    is_sand = np.array([facies.sand for facies in beds.classes])
    is_pay = np.array([facies.pay for facies in beds.classes])
    unknown_fluid = np.isin(class_index, list(fluid_groups(beds.classes))) & supported
    net, pay = count(is_sand, beds.is_net), count(is_pay, beds.is_pay)
    return Layers(tops, bases, net, pay, unknown_fluid, ~supported)
