"""Labelled wells, ready to learn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._grid import thickness_and_contact
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import find_column, map_columns
from welly_ml.core._names import require_well
from welly_ml.core._table import DEPTH, in_metres, select_columns
from welly_ml.core._zones import (
    Interval,
    Intervals,
    MissingZoneError,
    depth_ranges,
    inside,
    interval_for,
)
from welly_ml.facies._labels import Labels
from welly_ml.learning._families import find_families
from welly_ml.learning._inputs import ZONE, Input, input_table, resolve_inputs
from welly_ml.learning._splitters import DepthBlockSplit, Split, deal_folds


@dataclass(frozen=True)
class LabelledWell:
    """`table` is the whole well in metres; `kinds` is -1 on its rows that are not learned from.

    `span` marks the rows in `interval` or, with none given, from the first label to the last.
    """

    logs: WellLogs
    table: pd.DataFrame
    beds: Beds
    kinds: np.ndarray
    interval: Interval | None
    span: np.ndarray
    family: str = ""

    @property
    def name(self) -> str:
        return self.logs.name

    @property
    def samples(self) -> int:
        return int((self.kinds >= 0).sum())

    def hiding(self, rows: np.ndarray) -> "LabelledWell":
        return replace(self, kinds=np.where(rows, -1, self.kinds))


@dataclass(frozen=True)
class TrainingSet:
    wells: tuple[LabelledWell, ...]
    inputs: tuple[Input, ...]
    labels: Labels
    zone: str | None

    @property
    def kinds(self) -> np.ndarray:
        """The class of every labelled sample, well after well."""
        return np.concatenate([well.kinds[well.kinds >= 0] for well in self.wells])

    @property
    def coverage(self) -> dict[str, float]:
        """The share of labelled samples that have each input."""
        counts = pd.DataFrame([well.table[well.kinds >= 0].count() for well in self.wells]).sum()
        return (counts / sum(well.samples for well in self.wells)).to_dict()

    def of(self, wells: Sequence[LabelledWell]) -> "TrainingSet":
        """These wells alone, and only the inputs that they have where they are labelled."""
        kept = tuple(well for well in wells if well.samples)
        present = [well.table[well.kinds >= 0].notna().any() for well in kept]
        inputs = tuple(i for i in self.inputs if any(own[i.name] for own in present))
        names = [item.name for item in inputs]
        return replace(
            self, wells=tuple(replace(w, table=w.table[names]) for w in kept), inputs=inputs
        )


def training_set(
    wells: Sequence[WellLogs],
    labels: Labels,
    logs: Sequence[str] | Sequence[Input] | None,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    places: bool = False,
) -> TrainingSet:
    """`logs` are names, or the inputs of a model that is to be tested."""
    everyone = [well.name for well in wells]
    given = {require_well(name, everyone): family for name, family in (families or {}).items()}
    wells = [well for well in wells if well.name in labels.beds]
    logs = logs if logs is None or isinstance(logs, str) else list(logs)  # type: ignore[assignment]
    if logs and isinstance(logs[0], Input):
        inputs = tuple(item for item in logs if isinstance(item, Input))
    else:
        inputs = resolve_inputs(wells, logs, places)  # type: ignore[arg-type]
    if logs is None:
        inputs = tuple(item for item in inputs if not _is_the_label(item, wells, labels))
    _refuse_labels_as_input(wells, labels, inputs)

    usable, reasons = [], []
    for well in wells:
        try:
            labelled = _labelled(well, labels.beds[well.name], inputs, interval_for(well, interval))
        except MissingZoneError as error:
            reasons.append(str(error))
            continue
        if labelled is None:
            where = "in the interval " * (interval is not None)
            reasons.append(f"{well.name} has no depth {where}with both a label and an input log.")
        else:
            usable.append(labelled)
    if not usable:
        raise WellyMLError("There is nothing to learn from. " + " ".join(reasons[:3]))
    if reasons:
        more = f" And {len(reasons) - 5} more." * (len(reasons) > 5)
        warn("Labelled wells are left out. " + " ".join(reasons[:5]) + more)

    tables = {well.name: well.table for well in usable}
    found = find_families(tables, {k: v for k, v in given.items() if k in tables})
    usable = [replace(well, family=found[well.name]) for well in usable]
    zone = interval if isinstance(interval, str) else None
    return TrainingSet(tuple(usable), inputs, labels, zone)


def _labelled(
    well: WellLogs, beds: Beds, inputs: Sequence[Input], interval: Interval | None
) -> LabelledWell | None:
    table = input_table(well, inputs)
    depth = table.index.to_numpy()
    if len(beds) == 0:
        return None
    ranges = np.array([[beds.tops[0], beds.bases[-1]]])
    if interval is not None:
        ranges = depth_ranges(well, interval)
    span = inside(depth, ranges)
    kinds = np.where(span & table.notna().any(axis=1).to_numpy(), beds.kinds_at(depth), -1)
    if (kinds < 0).all():
        return None
    return LabelledWell(well, in_metres(well, table), beds.within(ranges), kinds, interval, span)


def _is_the_label(item: Input, wells: Sequence[WellLogs], labels: Labels) -> bool:
    """Stratigraphy is an input by default, unless it is what is being learned, from any source."""
    if item.name.upper() == (labels.curve or "").upper():
        return True
    if not (item.place and item.text):
        return False
    words = {zone.name for well in wells for zone in well.zones} if item.name == ZONE else set()
    for well in wells:
        for column in select_columns(well, [item.name]).values():
            words |= set(column.channel.values[column.channel.present])
    return 2 * len(words & {facies.name for facies in labels.classes}) >= len(labels.classes)


def _refuse_labels_as_input(
    wells: Sequence[WellLogs], labels: Labels, inputs: Sequence[Input]
) -> None:
    if labels.curve is None:
        return
    columns = map_columns(wells[0])
    label = find_column(labels.curve, columns)
    if same := [item.name for item in inputs if label and find_column(item.name, columns) is label]:
        raise WellyMLError(f"{listing(same)} is the label, so it cannot also be an input.")


_FEWEST_TO_SPLIT = 60


@dataclass(frozen=True)
class Rows:
    """`labels` run from 0 to `classes` - 1. `wells` and `families` are numbers too.

    `in_interval` says that per-well statistics were taken over intervals, not whole wells.
    """

    matrix: np.ndarray
    labels: np.ndarray
    classes: int
    wells: np.ndarray
    families: np.ndarray
    depth: np.ndarray
    features: list[str]
    inputs: Sequence[Input]
    main: list[str]
    in_interval: bool

    def __len__(self) -> int:
        return len(self.labels)

    def take(self, rows: np.ndarray) -> "Rows":
        return replace(
            self,
            matrix=self.matrix[rows],
            labels=self.labels[rows],
            wells=self.wells[rows],
            families=self.families[rows],
            depth=self.depth[rows],
        )

    def cells(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's thickness, and whether it touches the row before it."""
        starts = np.flatnonzero((np.diff(self.wells) != 0) | (np.diff(self.depth) <= 0)) + 1
        parts = [thickness_and_contact(depth) for depth in np.split(self.depth, starts)]
        return np.concatenate([a for a, _ in parts]), np.concatenate([b for _, b in parts])

    @staticmethod
    def in_blocks(rows: np.ndarray, most: int) -> np.ndarray:
        """At most about `most` of the rows, in unbroken stretches so that beds can be counted."""
        return rows[(np.arange(len(rows)) // 250) % -(-len(rows) // most) == 0]

    def splits(self, folds: int, must: bool = True) -> list[Split]:
        """By family or, with only one, by blocks of depth. None at all may do, unless `must`."""
        if len(self) < _FEWEST_TO_SPLIT and not must:
            return []
        sizes = {str(family): int(n) for family, n in enumerate(np.bincount(self.families)) if n}
        if len(sizes) < 2:
            by_depth = pd.DataFrame(index=pd.Index(self.depth, name=DEPTH))
            return list(DepthBlockSplit(folds, min(5.0, np.ptp(self.depth) / 50)).split(by_depth))
        dealt = deal_folds(sizes, folds)
        fold = np.array([dealt.get(str(f), -1) for f in range(self.families.max() + 1)])[
            self.families
        ]
        return [(np.flatnonzero(fold != i), np.flatnonzero(fold == i)) for i in np.unique(fold)]
