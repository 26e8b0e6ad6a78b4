"""Labelled wells, ready to learn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.ndimage import maximum_filter1d

from welly_ml.core._beds import Beds
from welly_ml.core._classes import fluid_groups
from welly_ml.core._grid import cells, thickness_and_contact
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import depths_of, stack
from welly_ml.core._zones import (
    Interval,
    Intervals,
    depth_ranges,
    inside,
    interval_for,
)
from welly_ml.facies._labels import Labels
from welly_ml.facies._physics import mislabelled_carbonate
from welly_ml.facies._view import WellView
from welly_ml.learning._data import TrainingWell, UnusableWellError, gather_wells
from welly_ml.learning._folds import Folds, tuning_splits
from welly_ml.learning._inputs import Input
from welly_ml.learning._leaks import choose_inputs
from welly_ml.learning._splitters import Split

_MARGIN = 64  # rows


@dataclass(frozen=True, kw_only=True)
class LabelledWell(TrainingWell):
    """`table` is the whole well in metres; `class_index` is -1 on rows not learned from.

    `span` marks the rows in `interval` or, with none given, from the first label to the last.
    `carbonate_samples` counts the labels that were set aside for calling carbonate sandstone.
    """

    view: WellView
    carbonate_samples: int
    beds: Beds
    class_index: np.ndarray
    interval: Interval | None
    span: np.ndarray

    @property
    def samples(self) -> int:
        return int((self.class_index >= 0).sum())

    @property
    def logged_length(self) -> float:
        """Metres of its span that have logs."""
        tops, bases = cells(depths_of(self.table))
        return float((bases - tops)[self.span & self.table.notna().any(axis=1)].sum())

    @property
    def near_span(self) -> np.ndarray:
        """The span, and enough rows beside it that its beds are those of the whole well."""
        return maximum_filter1d(self.span, 2 * _MARGIN + 1)

    def hiding(self, rows: np.ndarray) -> "LabelledWell":
        return replace(self, class_index=np.where(rows, -1, self.class_index))


@dataclass(frozen=True)
class TrainingSet:
    wells: tuple[LabelledWell, ...]
    inputs: tuple[Input, ...]
    labels: Labels
    zone: str | None

    @property
    def class_index(self) -> np.ndarray:
        """The class of every labelled sample, well after well."""
        return np.concatenate([well.class_index[well.class_index >= 0] for well in self.wells])

    @property
    def coverage(self) -> dict[str, float]:
        """The share of labelled samples that have each input."""
        counts = pd.DataFrame(
            [well.table[well.class_index >= 0].count() for well in self.wells]
        ).sum()
        return (counts / sum(well.samples for well in self.wells)).to_dict()

    @property
    def interval_lengths(self) -> tuple[float, float]:
        """The shortest and the longest training interval, in metres of logged hole."""
        lengths = [well.logged_length for well in self.wells]
        return min(lengths), max(lengths)

    def labelled_table(self) -> tuple[pd.DataFrame, pd.Series]:
        """The inputs and the class name of every labelled sample."""
        table = stack({well.name: well.table[well.class_index >= 0] for well in self.wells})
        names = np.array([facies.name for facies in self.labels.classes], dtype=object)
        return table, pd.Series(names[self.class_index], table.index, dtype=object, name="facies")

    def folds(self, count: int) -> Folds:
        """Over every row, labelled or not: a CPI must not move its well to another fold."""
        labelled = np.concatenate([well.class_index >= 0 for well in self.wells])
        depths = [depths_of(well.table) for well in self.wells]
        return Folds.of(self.wells, depths, count, labelled=labelled)

    def by_well(self, rows: np.ndarray) -> list[tuple[LabelledWell, np.ndarray]]:
        """Each well with its part of a mask from `folds`."""
        ends = np.cumsum([len(well.table) for well in self.wells])
        return list(zip(self.wells, np.split(rows, ends[:-1]), strict=True))

    def of(self, wells: Sequence[LabelledWell]) -> "TrainingSet":
        """These wells alone, and only the inputs that they have where they are labelled."""
        kept = tuple(well for well in wells if well.samples)
        present = [well.table[well.class_index >= 0].notna().any() for well in kept]
        inputs = tuple(i for i in self.inputs if any(logged[i.name] for logged in present))
        names = [item.name for item in inputs]
        return replace(
            self, wells=tuple(replace(w, table=w.table[names]) for w in kept), inputs=inputs
        )


def training_set(
    wells: Sequence[WellLogs],
    labels: Labels,
    inputs: Sequence[Input],
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    as_given: bool = False,
) -> TrainingSet:
    """Unless they are wanted `as_given`, labels that physics shows to be wrong are set aside."""
    hidden = _needless_unknown_fluids(labels)

    def prepare(well: WellLogs) -> LabelledWell | None:
        if well.name not in labels.beds:
            return None
        beds, within = labels.beds[well.name], interval_for(well, interval)
        labelled = _labelled(well, beds, inputs, within, hidden)
        if as_given:
            return labelled
        wrong = mislabelled_carbonate(
            labels, labelled.class_index, labelled.view.conditions.carbonate
        )
        return replace(labelled.hiding(wrong), carbonate_samples=int(wrong.sum()))

    zone = interval if isinstance(interval, str) else None
    return TrainingSet(gather_wells(wells, prepare, families), tuple(inputs), labels, zone)


def facies_inputs(
    wells: Sequence[WellLogs], labels: Labels, logs: Sequence[str] | None, places: bool
) -> tuple[Input, ...]:
    labelled = [well for well in wells if well.name in labels.beds]
    names = [facies.name for facies in labels.classes]
    return choose_inputs(labelled, logs, labels.curve, names, places)


def _needless_unknown_fluids(labels: Labels) -> list[int]:
    """Where other samples show the fluids, a CPI without SW is no label for its sandstone."""
    met = {index for beds in labels.beds.values() for index in np.unique(beds.class_index)}
    return [index for index, group in fluid_groups(labels.classes).items() if met & set(group)]


def _labelled(
    well: WellLogs,
    beds: Beds,
    inputs: Sequence[Input],
    interval: Interval | None,
    hidden: list[int],
) -> LabelledWell:
    where = "" if interval is None else "in the interval "
    unusable = UnusableWellError(
        f"{well.name} has no depth {where}with both a label and an input log."
    )
    if len(beds) == 0:
        raise unusable
    view = WellView.of(well, inputs)
    depth = view.depth
    ranges = np.array([[beds.tops[0], beds.bases[-1]]])
    if interval is not None:
        ranges = depth_ranges(well, interval)
    span = inside(depth, ranges)
    class_index = np.where(span & view.logged, beds.class_at(depth), -1)
    guessed = np.append(~beds.supported, False)[beds.index_at(depth)]  # in a predicted striplog
    class_index[np.isin(class_index, hidden) | guessed] = -1
    if (class_index < 0).all():
        raise unusable
    return LabelledWell(
        logs=well,
        table=view.table,
        view=view,
        carbonate_samples=0,
        beds=beds.within(ranges),
        class_index=class_index,
        interval=interval,
        span=span,
    )


@dataclass(frozen=True)
class Rows:
    """`labels` run from 0 to `classes` - 1. `wells` and `families` are numbers too.

    `equations` are the classes' probabilities by each well's own interpretation, if it gives them.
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
    equations: np.ndarray | None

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
            equations=None if self.equations is None else self.equations[rows],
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

    def splits(self, count: int) -> list[Split]:
        return tuning_splits(self.families, self.depth, count)
