"""The labelled windows of some wells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import cells
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, require_column
from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._names import find_well, require_well
from welly_ml.core._table import sample_column, select_columns, well_table
from welly_ml.core._units import convert_depth
from welly_ml.core._zones import Interval, Intervals, depth_ranges, inside, interval_for
from welly_ml.curves._target import Target, find_target
from welly_ml.facies._labels import Labels
from welly_ml.images._layout import Layout, Windows, joined, windows_of
from welly_ml.images._recipes import CURVE, FACIES, PAY
from welly_ml.learning._families import find_families
from welly_ml.learning._folds import Folds

# A well's label for each of its windows, NaN where there is none.
Labeller = Callable[[WellLogs, Windows], np.ndarray]
Exclusions = Mapping[str, Sequence[Interval]]

_FEWEST = 40
_PURGE = 1.0  # metres beyond a window's height, for labels that are smoother than the image
_STOP_BLOCKS, _STOP_EVERY = 10, 5


@dataclass(frozen=True)
class Lesson:
    """Arrays have a row for each window. Those that are not `teachable` are only ever tested."""

    layout: Layout
    windows: Windows
    values: np.ndarray
    wells: np.ndarray
    teachable: np.ndarray
    families: Mapping[str, str]
    simulated: bool

    @property
    def depth(self) -> np.ndarray:
        return self.windows.depth[self.windows.centres]

    def folds(self, count: int) -> Folds:
        families = np.array([self.families[well] for well in self.wells], dtype=object)
        gap = round(self.layout.rows * self.layout.step + _PURGE, 2)
        return Folds.of(self.wells, families, self.depth, count, gap)

    def stopping_split(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Two blocks of each well say when to stop. No window that touches them is learned from."""
        train, stop, depth = rows.copy(), np.zeros(len(rows), bool), self.depth
        height = self.layout.rows * self.layout.step * (1 - 1e-6)
        for well in np.unique(self.wells[rows]):
            own = np.flatnonzero(rows & (self.wells == well))
            for block in np.array_split(own, _STOP_BLOCKS)[2::_STOP_EVERY]:
                if len(block):
                    stop[block] = True
                    train[
                        own[
                            (depth[own] > depth[block[0]] - height)
                            & (depth[own] < depth[block[-1]] + height)
                        ]
                    ] = False
        if train.sum() < _FEWEST / 4:
            raise WellyMLError(f"{rows.sum()} windows are too few to learn from and stop on.")
        return np.flatnonzero(train), np.flatnonzero(stop)


def lesson_of(
    wells: Sequence[WellLogs],
    layout: Layout,
    labeller: Labeller,
    interval: Intervals | None,
    exclude: Exclusions | None,
    families: Mapping[str, str] | None,
) -> Lesson:
    excluded = {require_well(k, (w.name for w in wells)): v for k, v in (exclude or {}).items()}
    parts, values, teachable, used, reasons = [], [], [], [], []
    for well in wells:
        try:
            windows = windows_of(well, layout, layout.stride)
            labels = labeller(well, windows)
            depth = convert_depth(windows.depth[windows.centres], "m", well.unit)
            rows = np.isfinite(labels)
            if (own := interval_for(well, interval)) is not None:
                rows &= inside(depth, depth_ranges(well, own))
        except WellyMLError as error:
            reasons.append(str(error))
            continue
        if not rows.any():
            reasons.append(f"{well.name} has no label where it has an image.")
            continue
        reach = convert_depth(np.array([-0.5, 0.5]) * layout.rows * layout.step, "m", well.unit)
        unwanted = [depth_ranges(well, own) + reach for own in excluded.get(well.name, ())]
        teachable.append(~inside(depth[rows], np.vstack([np.empty((0, 2)), *unwanted])))
        parts.append(windows.take(rows))
        values.append(labels[rows])
        used.append(well)
    if (count := sum(map(len, parts))) < _FEWEST:
        raise WellyMLError(
            f"There are {count} labelled windows, and it takes {_FEWEST}. " + " ".join(reasons[:3])
        )
    if reasons:
        warn("Wells are left out. " + " ".join(reasons[:5]))
    tables = {well.name: well_table(well, INPUT_LOGS) for well in used}
    given = {k: v for k, v in (families or {}).items() if find_well(k, tables)}
    return Lesson(
        layout,
        joined(parts),
        np.concatenate(values),
        np.repeat(np.array(list(tables), dtype=object), list(map(len, parts))),
        np.concatenate(teachable),
        find_families(tables, given),
        any(well.simulated for well in used),
    )


def at_centres(well: WellLogs, column: Column, windows: Windows) -> np.ndarray:
    depth = convert_depth(windows.depth[windows.centres], "m", well.unit)
    channel = column.channel.without_repeats()
    sampled = sample_column(column, depth)
    if channel.points:
        return sampled
    between = np.interp(depth, channel.depth, column.convert(channel.values))
    return np.where(np.isnan(between), sampled, between + 0 * sampled)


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


@dataclass(frozen=True)
class Goal:
    """What is to be learned, and which wells have it."""

    task: str
    target: str
    wells: list[str]
    labeller: Labeller
    classes: tuple[FaciesClass, ...] = ()
    curve: Target | None = None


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


def curve_goal(wells: Sequence[WellLogs], curve: str) -> Goal:
    target = find_target(wells, curve)

    def labeller(well: WellLogs, windows: Windows) -> np.ndarray:
        return target.to_fitted(at_centres(well, require_column(well, target.column), windows))

    having = [well.name for well in wells if select_columns(well, [target.column])]
    return Goal(CURVE, target.name, having, labeller, curve=target)


def facies_goal(labels: Labels) -> Goal:
    def labeller(well: WellLogs, windows: Windows) -> np.ndarray:
        kinds = labels.beds[well.name].in_unit("m").kinds_at(windows.depth[windows.centres])
        return np.where(kinds < 0, np.nan, kinds)

    return Goal(FACIES, labels.description, list(labels.beds), labeller, labels.classes)
