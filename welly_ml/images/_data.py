"""What is to be learned from images, and the labelled windows of some wells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import cells
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, require_column
from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._names import find_well, require_well
from welly_ml.core._table import sample_column, select_columns, well_table
from welly_ml.core._units import convert_depth
from welly_ml.core._zones import Interval, Intervals, depth_ranges, inside, interval_for
from welly_ml.curves._target import Target
from welly_ml.facies._labels import Labels
from welly_ml.images._layout import Layout, Windows, joined, windows_of
from welly_ml.images._recipes import CURVE, FACIES, PAY
from welly_ml.learning._data import TrainingWell, UnusableWellError, gather_wells
from welly_ml.learning._folds import Folds

# A well's label for each of its windows, NaN where there is none.
Labeller = Callable[[WellLogs, Windows], np.ndarray]
Exclusions = Mapping[str, Sequence[Interval]]

_FEWEST = 40
_PURGE = 1.0  # metres beyond a window's height, for labels that are smoother than the image
_STOP_BLOCKS, _STOP_EVERY = 10, 5


@dataclass(frozen=True)
class Goal:
    """What is to be learned, and which wells have it."""

    task: str
    target: str
    wells: list[str]
    labeller: Labeller
    classes: tuple[FaciesClass, ...] = ()
    curve: Target | None = None


@dataclass(frozen=True, kw_only=True)
class ImagedWell(TrainingWell):
    """Arrays have a row for each window. Those that are not `learnable` are only ever tested."""

    windows: Windows
    values: np.ndarray
    learnable: np.ndarray

    @property
    def samples(self) -> int:
        return len(self.values)


class WindowSet:
    """The windows of some wells, one well after another."""

    def __init__(self, layout: Layout, wells: Sequence[ImagedWell]) -> None:
        self.layout, self.wells = layout, wells
        self.windows = joined([well.windows for well in wells])
        self.values = np.concatenate([well.values for well in wells])
        self.learnable = np.concatenate([well.learnable for well in wells])
        self.well_index = np.repeat(np.arange(len(wells)), [well.samples for well in wells])
        self.depth = self.windows.depth[self.windows.centres]

    def folds(self, count: int) -> Folds:
        gap = round(self.layout.rows * self.layout.step + _PURGE, 2)
        depths = [self.depth[self.well_index == index] for index in range(len(self.wells))]
        return Folds.of(self.wells, depths, count, gap)

    def stopping_split(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Two blocks of each well say when to stop. No window that touches them is learned from."""
        train, stop, depth = rows.copy(), np.zeros(len(rows), bool), self.depth
        height = self.layout.rows * self.layout.step * (1 - 1e-6)
        for index in np.unique(self.well_index[rows]):
            in_well = rows & (self.well_index == index)
            for block in np.array_split(np.flatnonzero(in_well), _STOP_BLOCKS)[2::_STOP_EVERY]:
                if len(block):
                    stop[block] = True
                    near = (depth > depth[block[0]] - height) & (depth < depth[block[-1]] + height)
                    train[in_well & near] = False
        if train.sum() < _FEWEST / 4:
            raise WellyMLError(f"{rows.sum()} windows are too few to learn from and stop on.")
        return np.flatnonzero(train), np.flatnonzero(stop)


def imaged_wells(
    wells: Sequence[WellLogs],
    layout: Layout,
    goal: Goal,
    interval: Intervals | None,
    exclude: Exclusions | None,
    families: Mapping[str, str] | None,
) -> tuple[ImagedWell, ...]:
    excluded = {require_well(name, goal.wells): parts for name, parts in (exclude or {}).items()}

    def prepare(well: WellLogs) -> ImagedWell | None:
        if well.name not in goal.wells:
            return None
        try:
            windows = windows_of(well, layout, layout.stride)
            labels = goal.labeller(well, windows)
        except WellyMLError as error:
            raise UnusableWellError(str(error)) from None
        depth = convert_depth(windows.depth[windows.centres], "m", well.unit)
        rows = np.isfinite(labels)
        if (limits := interval_for(well, interval)) is not None:
            rows &= inside(depth, depth_ranges(well, limits))
        if not rows.any():
            raise UnusableWellError(f"{well.name} has no label where it has an image.")
        reach = convert_depth(np.array([-0.5, 0.5]) * layout.rows * layout.step, "m", well.unit)
        unwanted = [depth_ranges(well, part) + reach for part in excluded.get(well.name, ())]
        return ImagedWell(
            logs=well,
            table=well_table(well, INPUT_LOGS),
            windows=windows.take(rows),
            values=labels[rows],
            learnable=~inside(depth[rows], np.vstack([np.empty((0, 2)), *unwanted])),
        )

    def too_few(count: int) -> str:
        return f"There are {count} labelled windows, and it takes {_FEWEST}."

    given = {
        name: family for name, family in (families or {}).items() if find_well(name, goal.wells)
    }
    return gather_wells(wells, prepare, given, _FEWEST, too_few)


def at_centres(well: WellLogs, column: Column, windows: Windows) -> np.ndarray:
    depth = convert_depth(windows.depth[windows.centres], "m", well.unit)
    channel = column.channel.without_repeats()
    sampled = sample_column(column, depth)
    if channel.points:
        return sampled
    between = np.interp(depth, channel.depth, column.convert(channel.values))
    return np.where(np.isnan(between) | np.isnan(sampled), sampled, between)


def window_fractions(well: WellLogs, column: Column, windows: Windows) -> np.ndarray:
    """The mean of a curve over each window, paired by depth. A gap in it spoils the window."""
    channel = column.channel.without_repeats()
    share = column.convert(channel.values)
    if np.nanmin(share) < 0 or np.nanmax(share) > 1:
        raise WellyMLError(f"{column.name} of {well.name} is not a share from 0 to 1.")
    tops, bases = (well.metres(edge) for edge in cells(channel.depth))
    step = np.ptp(windows.depth) / (len(windows.depth) - 1)
    upper = windows.depth[windows.centres + windows.offsets[0]] - step / 2
    height = step * len(windows.offsets)

    def totals(values: np.ndarray) -> np.ndarray:
        running = np.cumsum(values * (bases - tops))
        edges = (
            np.column_stack([tops, bases]).ravel(),
            np.column_stack([np.append(0, running[:-1]), running]).ravel(),
        )
        return np.interp(upper + height, *edges) - np.interp(upper, *edges)

    covered = totals(channel.present.astype(float))
    return np.clip(
        totals(np.nan_to_num(share)) / np.where(covered > 0.95 * height, covered, np.nan), 0, 1
    )


def pay_goal(wells: Sequence[WellLogs], curve: str) -> Goal:
    having = [well.name for well in wells if select_columns(well, [curve])]
    if not having:
        raise WellyMLError(f"No well has a curve {curve!r} of pay. Add it from core with with_pay.")
    return Goal(
        PAY,
        curve,
        having,
        lambda well, windows: window_fractions(well, require_column(well, curve), windows),
    )


def curve_goal(wells: Sequence[WellLogs], target: Target) -> Goal:
    def labeller(well: WellLogs, windows: Windows) -> np.ndarray:
        return target.to_fitted(at_centres(well, target.measured_in(well), windows))

    having = [well.name for well in wells if select_columns(well, [target.column])]
    return Goal(CURVE, target.name, having, labeller, curve=target)


def facies_goal(labels: Labels) -> Goal:
    def labeller(well: WellLogs, windows: Windows) -> np.ndarray:
        class_index = labels.beds[well.name].in_unit("m").class_at(windows.depth[windows.centres])
        return np.where(class_index < 0, np.nan, class_index)

    return Goal(FACIES, labels.description, list(labels.beds), labeller, labels.classes)
