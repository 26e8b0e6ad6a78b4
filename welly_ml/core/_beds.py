"""A striplog as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import EPSILON, cells, locate, take
from welly_ml.core._units import convert_depth


@dataclass(frozen=True)
class Origin:
    """Where beds came from. `depth` holds the samples that they were cut from.

    `draws` are whole-well cases: the position in `classes` of each sample in each case, or -1.
    """

    well: str = ""
    uwi: str = ""
    title: str = ""
    method: str = ""
    simulated: bool = False
    depth: np.ndarray | None = None
    probabilities: pd.DataFrame | None = None
    unfamiliar: np.ndarray | None = None
    draws: np.ndarray | None = None
    measures: tuple[str, ...] = ()  # the columns of the beds' `data`

    def renumbered(self, moved: Sequence[int] | np.ndarray) -> "Origin":
        """For beds whose classes have `moved` to other positions."""
        if self.draws is None:
            return self
        return replace(self, draws=np.append(moved, -1).astype(self.draws.dtype)[self.draws])


@dataclass(frozen=True)
class Beds:
    """Sorted beds that do not overlap. `class_index` holds each bed's position in `classes`.

    Predicted beds have `reasons`: why each one's class is a guess, or '' where it is supported.
    """

    tops: np.ndarray
    bases: np.ndarray
    class_index: np.ndarray
    classes: tuple[FaciesClass, ...]
    unit: str = "m"
    confidence: np.ndarray | None = None
    origin: Origin = Origin()
    data: pd.DataFrame | None = None
    reasons: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.tops)

    @property
    def names(self) -> np.ndarray:
        return np.array([facies.name for facies in self.classes], dtype=object)[self.class_index]

    @property
    def supported(self) -> np.ndarray:
        return np.ones(len(self), bool) if self.reasons is None else self.reasons == ""

    @property
    def is_net(self) -> np.ndarray:
        """Whether each bed counts as net sand. One that is unsupported never does."""
        return np.array([facies.sand for facies in self.classes])[self.class_index] & self.supported

    @property
    def is_pay(self) -> np.ndarray:
        return np.array([facies.pay for facies in self.classes])[self.class_index] & self.supported

    def index_at(self, depth: np.ndarray) -> np.ndarray:
        """The bed at each depth, or -1."""
        return locate(self.tops, self.bases, depth)

    def class_at(self, depth: np.ndarray) -> np.ndarray:
        """The position in `classes` at each depth, or -1."""
        return np.append(self.class_index, -1)[self.index_at(depth)]

    def names_at(self, depth: np.ndarray) -> np.ndarray:
        return take(self.names, self.index_at(depth))

    def in_classes(self, classes: tuple[FaciesClass, ...], moved: np.ndarray) -> "Beds":
        """Under other classes. `moved` is the position there of each of its own."""
        origin = self.origin.renumbered(moved)
        return replace(self, class_index=moved[self.class_index], classes=classes, origin=origin)

    def in_unit(self, unit: str) -> "Beds":
        if unit == self.unit:
            return self
        tops, bases = (convert_depth(edge, self.unit, unit) for edge in (self.tops, self.bases))
        origin = self.origin
        if origin.depth is not None:
            origin = replace(origin, depth=convert_depth(origin.depth, self.unit, unit))
        return replace(self, tops=tops, bases=bases, unit=unit, origin=origin)

    def within(self, ranges: np.ndarray) -> "Beds":
        """The parts inside sorted (top, base) ranges."""
        tops = np.maximum(self.tops, ranges[:, :1])
        bases = np.minimum(self.bases, ranges[:, 1:])
        keep = bases > tops
        index = np.nonzero(keep)[1]
        return replace(
            self,
            tops=tops[keep],
            bases=bases[keep],
            class_index=self.class_index[index],
            confidence=None if self.confidence is None else self.confidence[index],
            data=None if self.data is None else self.data.iloc[index],
            reasons=None if self.reasons is None else self.reasons[index],
        )

    def unfamiliar_shares(self) -> np.ndarray | None:
        """The share of each predicted bed whose logs are unlike those of training."""
        if self.origin.unfamiliar is None or self.origin.depth is None:
            return None
        bed = self.index_at(self.origin.depth) + 1
        flagged = np.bincount(bed, self.origin.unfamiliar, len(self) + 1)
        return (flagged / np.maximum(np.bincount(bed, minlength=len(self) + 1), 1))[1:]

    def table(self) -> pd.DataFrame:
        columns = {
            "top": self.tops,
            "base": self.bases,
            "thickness": np.round(self.bases - self.tops, 6),
            "facies": self.names,
            "code": np.array([facies.code for facies in self.classes], dtype=int)[self.class_index],
        }
        if self.confidence is not None:
            columns["confidence"] = self.confidence
        if (shares := self.unfamiliar_shares()) is not None:
            columns["unfamiliar"] = shares
        if self.reasons is not None:
            columns |= {"supported": self.supported, "reason": self.reasons}
        return pd.DataFrame(columns | ({} if self.data is None else self.data.to_dict("list")))


def run_starts(tops: np.ndarray, bases: np.ndarray, class_index: np.ndarray) -> np.ndarray:
    """Where each run of touching intervals of one kind begins."""
    new = np.ones(len(class_index), dtype=bool)
    new[1:] = (class_index[1:] != class_index[:-1]) | (tops[1:] > bases[:-1] + EPSILON)
    return np.flatnonzero(new)


def run_lasts(starts: np.ndarray, size: int) -> np.ndarray:
    """The last position of each run, among `size` positions in all."""
    return np.append(starts[1:], size)[: len(starts)] - 1


def beds_from_samples(
    depth: np.ndarray,
    class_index: np.ndarray,
    classes: tuple[FaciesClass, ...],
    unit: str,
    origin: Origin,
    confidence: np.ndarray | None = None,
    reasons: np.ndarray | None = None,
) -> Beds:
    """Join samples into beds. Class -1 and breaks in the depths are left as gaps."""
    tops, bases = cells(depth)
    starts = run_starts(tops, bases, class_index)
    if reasons is not None:
        starts = np.union1d(starts, run_starts(tops, bases, reasons))
    stops = run_lasts(starts, len(depth)) + 1
    keep = class_index[starts] >= 0
    if confidence is not None:
        confidence = (np.add.reduceat(confidence, starts) / (stops - starts))[keep]
    return Beds(
        np.round(tops[starts][keep], 6),
        np.round(bases[stops - 1][keep], 6),
        class_index[starts][keep],
        classes,
        unit,
        confidence,
        replace(origin, depth=depth),
        reasons=None if reasons is None else reasons[starts][keep],
    )


def beds_from_intervals(
    tops: np.ndarray,
    bases: np.ndarray,
    names: list[str],
    classes: tuple[FaciesClass, ...],
    unit: str,
    origin: Origin,
    confidence: np.ndarray | None = None,
    data: pd.DataFrame | None = None,
    reasons: np.ndarray | None = None,
) -> Beds:
    """Sort intervals into beds, refusing any that overlap and dropping any without thickness."""
    order = np.argsort(tops, kind="stable")
    order = order[bases[order] > tops[order]]
    tops, bases = tops[order], bases[order]
    overlaps = np.flatnonzero(tops[1:] < bases[:-1] - EPSILON)
    if len(overlaps):
        i = overlaps[0]
        raise WellyMLError(
            f"{origin.well or 'The striplog'} has intervals that overlap: {tops[i]:g}-{bases[i]:g} "
            f"and {tops[i + 1]:g}-{bases[i + 1]:g} {unit}. Each depth can have one class only."
        )
    position = {facies.name: i for i, facies in enumerate(classes)}
    class_index = np.array([position[names[i]] for i in order], dtype=int)
    confidence = None if confidence is None else confidence[order]
    reasons = None if reasons is None else reasons[order]
    if data is not None:
        origin, data = replace(origin, measures=tuple(data)), data.iloc[order]
    return Beds(tops, bases, class_index, classes, unit, confidence, origin, data, reasons)
