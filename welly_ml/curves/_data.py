"""The wells that have a target curve, as rows to learn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import depths_of, in_metres, sample_column, select_columns
from welly_ml.core._zones import (
    Intervals,
    depth_ranges,
    inside,
    interval_for,
    zone_names,
)
from welly_ml.curves._cleaning import cleaned
from welly_ml.curves._support import conditions_without
from welly_ml.curves._target import Target
from welly_ml.learning._data import TrainingWell, UnusableWellError, gather_wells
from welly_ml.learning._folds import Folds, even_weights
from welly_ml.learning._inputs import ZONE, Input, input_table, main_logs
from welly_ml.learning._leaks import choose_inputs
from welly_ml.support._conditions import Conditions, without_stuck_logs

_FEWEST = 30
_FULL_WELL = 1000  # samples


@dataclass(frozen=True, kw_only=True)
class CurveWell(TrainingWell):
    """`table` has the inputs of the whole well, in metres. `values` is NaN outside the interval."""

    depth: np.ndarray  # in the well's unit
    values: np.ndarray
    target: Target

    @cached_property
    def conditions(self) -> Conditions:
        return conditions_without(self.logs, self.target, self.table)

    @property
    def rows(self) -> np.ndarray:
        return np.isfinite(self.values)

    @property
    def samples(self) -> int:
        return int(self.rows.sum())


@dataclass(frozen=True)
class CurveSet:
    """Arrays here hold the rows with a target, well after well."""

    wells: tuple[CurveWell, ...]
    target: Target
    inputs: tuple[Input, ...]
    zone: str | None
    clean: bool

    def stacked(self, arrays: Sequence[np.ndarray]) -> np.ndarray:
        return np.concatenate([array[w.rows] for array, w in zip(arrays, self.wells, strict=True)])

    @cached_property
    def well_index(self) -> np.ndarray:
        return self.stacked([np.full(len(w.depth), i) for i, w in enumerate(self.wells)])

    @cached_property
    def families(self) -> np.ndarray:
        return np.array([well.family for well in self.wells], dtype=object)[self.well_index]

    @cached_property
    def values(self) -> np.ndarray:
        return self.stacked([well.values for well in self.wells])

    @cached_property
    def table(self) -> pd.DataFrame:
        return pd.concat([well.table[well.rows] for well in self.wells])

    @cached_property
    def weights(self) -> np.ndarray:
        return even_weights(self.well_index, self.families, _FULL_WELL)

    def folds(self, count: int) -> Folds:
        return Folds.of(self.wells, [depths_of(w.table)[w.rows] for w in self.wells], count)

    def with_inputs(self, names: Sequence[str]) -> "CurveSet":
        return replace(self, inputs=tuple(item for item in self.inputs if item.name in names))


def curve_set(
    wells: Sequence[WellLogs],
    target: Target,
    inputs: Sequence[Input],
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    clean: bool,
) -> CurveSet:
    def prepare(well: WellLogs) -> CurveWell | None:
        if not select_columns(well, [target.column]):
            return None
        prepared = _curve_well(well, target, inputs, interval, clean)
        if not prepared.samples:
            raise UnusableWellError(
                f"{well.name} has no depth here with both {target.name} and an input."
            )
        return prepared

    def too_few(samples: int) -> str:
        return (
            f"There are {samples} samples of {target.name} to learn from, and it takes {_FEWEST}."
        )

    if not any(select_columns(well, [target.column]) for well in wells):
        raise WellyMLError(f"No well has {target.name}.")
    gathered = gather_wells(wells, prepare, families, _FEWEST, too_few)
    zone = interval if isinstance(interval, str) else None
    return CurveSet(gathered, target, tuple(inputs), zone, clean)


def logs_and_zones(well: WellLogs, inputs: Sequence[Input]) -> tuple[np.ndarray, pd.DataFrame]:
    """Depths in the well's unit, and the sound inputs and the zone by depth in metres."""
    table = input_table(well, inputs)
    depth = table.index.to_numpy()
    if ZONE not in table:
        table[ZONE] = pd.Series(zone_names(well, depth), table.index, dtype=object)
    return depth, without_stuck_logs(in_metres(well, table))


def curve_inputs(
    wells: Sequence[WellLogs], target: Target, logs: Sequence[str] | None
) -> tuple[Input, ...]:
    wells = [well for well in wells if select_columns(well, [target.column])]
    inputs = choose_inputs(wells, logs, target.column)
    if logs is not None:
        return inputs
    # A well that lacks the target seldom has a shear log, so that is no help.
    inputs = tuple(item for item in inputs if item.name != "DTS")
    if not inputs:
        raise WellyMLError(
            f"The wells have no known raw log to predict {target.name} from. Name the inputs "
            "with logs= (--logs)."
        )
    prepared = [_curve_well(well, target, inputs, None, False) for well in wells]
    coverage = pd.concat([w.table[w.rows] for w in prepared]).notna().mean().fillna(0).to_dict()
    main = main_logs(inputs, coverage)
    return tuple(i for i in inputs if i.name in main or (i.name == "DT" and target.is_shear))


def _curve_well(
    well: WellLogs,
    target: Target,
    inputs: Sequence[Input],
    interval: Intervals | None,
    clean: bool,
) -> CurveWell:
    depth, table = logs_and_zones(well, inputs)
    values = sample_column(select_columns(well, [target.column])[target.column], depth)
    if clean:
        both = cleaned(table.assign(**{target.column: values}), target.column)
        table, values = both[table.columns], both[target.column].to_numpy()
    rows = table[[item.name for item in inputs]].notna().any(axis=1).to_numpy()
    if (limits := interval_for(well, interval)) is not None:
        rows = rows & inside(depth, depth_ranges(well, limits))
    values = np.where(rows, values, np.nan)
    return CurveWell(logs=well, table=table, depth=depth, values=values, target=target)
