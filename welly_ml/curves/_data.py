"""The wells that have a target curve, as rows to learn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import find_column, map_columns
from welly_ml.core._names import require_well
from welly_ml.core._table import in_metres, sample_column, select_columns
from welly_ml.core._windows import depths_of
from welly_ml.core._zones import (
    Intervals,
    MissingZoneError,
    depth_ranges,
    inside,
    interval_for,
    zone_names,
)
from welly_ml.curves._cleaning import cleaned
from welly_ml.curves._target import Target
from welly_ml.learning._families import find_families
from welly_ml.learning._folds import Folds, even_weights
from welly_ml.learning._inputs import ZONE, Input, input_table, main_logs, resolve_inputs

_FEWEST = 30
_FULL_WELL = 1000  # samples
_GAP = 5.0


@dataclass(frozen=True)
class CurveWell:
    """`table` has the inputs of the whole well, in metres. `values` is NaN outside the interval."""

    logs: WellLogs
    depth: np.ndarray  # in the well's unit
    table: pd.DataFrame
    values: np.ndarray
    family: str = ""

    @property
    def rows(self) -> np.ndarray:
        return np.isfinite(self.values)


@dataclass(frozen=True)
class CurveSet:
    """Arrays here hold the rows with a target, well after well."""

    wells: tuple[CurveWell, ...]
    target: Target
    inputs: tuple[Input, ...]
    zone: str | None
    clean: bool

    def stacked(self, arrays: Sequence[np.ndarray]) -> np.ndarray:
        return np.concatenate([own[w.rows] for own, w in zip(arrays, self.wells, strict=True)])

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
        return Folds.of(self.well_index, self.families, depths_of(self.table), count, _GAP)

    def with_inputs(self, names: Sequence[str]) -> "CurveSet":
        return replace(self, inputs=tuple(item for item in self.inputs if item.name in names))


def curve_set(
    wells: Sequence[WellLogs],
    target: Target,
    logs: Sequence[str] | tuple[Input, ...] | None,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    clean: bool,
) -> CurveSet:
    """`logs` are names, or the inputs of a model that is to be tested."""
    given = {require_well(k, (w.name for w in wells)): v for k, v in (families or {}).items()}
    wells = [well for well in wells if select_columns(well, [target.column])]
    if not wells:
        raise WellyMLError(f"No well has {target.name}.")
    if logs is not None and len(logs) and isinstance(next(iter(logs)), Input):
        inputs = tuple(item for item in logs if isinstance(item, Input))
    else:
        inputs = _inputs(wells, target, logs)  # type: ignore[arg-type]
    usable, reasons = [], []
    for well in wells:
        try:
            own = _curve_well(well, target, inputs, interval, clean)
        except MissingZoneError as error:
            reasons.append(str(error))
            continue
        if own.rows.any():
            usable.append(own)
        else:
            reasons.append(f"{well.name} has no depth here with both {target.name} and an input.")
    if (samples := sum(well.rows.sum() for well in usable)) < _FEWEST:
        raise WellyMLError(
            f"There are {samples} samples of {target.name} to learn from, and it takes {_FEWEST}. "
            + " ".join(reasons[:3])
        )
    if reasons:
        warn("Wells are left out. " + " ".join(reasons[:5]))
    tables = {well.logs.name: well.table for well in usable}
    found = find_families(tables, {k: v for k, v in given.items() if k in tables})
    usable = [replace(well, family=found[well.logs.name]) for well in usable]
    zone = interval if isinstance(interval, str) else None
    return CurveSet(tuple(usable), target, inputs, zone, clean)


def logs_and_zones(well: WellLogs, inputs: Sequence[Input]) -> tuple[np.ndarray, pd.DataFrame]:
    """Depths in the well's unit, and the inputs and zone by depth in metres."""
    table = input_table(well, inputs)
    depth = table.index.to_numpy()
    if ZONE not in table:
        table[ZONE] = pd.Series(zone_names(well, depth), table.index, dtype=object)
    return depth, in_metres(well, table)


def _inputs(
    wells: Sequence[WellLogs], target: Target, logs: Sequence[str] | None
) -> tuple[Input, ...]:
    inputs = resolve_inputs(wells, logs, which=f"well with {target.name}")
    if logs is not None:
        columns = map_columns(wells[0])
        if any(find_column(i.name, columns) is find_column(target.column, columns) for i in inputs):
            raise WellyMLError(f"{target.name} is the target, so it cannot also be an input.")
        return inputs
    # A well that lacks the target seldom has a shear log, so that is no help.
    inputs = tuple(item for item in inputs if item.name not in (target.column, "DTS"))
    if not inputs:
        raise WellyMLError(
            f"The wells have no known raw log to predict {target.name} from. Name the inputs "
            "with logs= (--logs)."
        )
    own = [_curve_well(well, target, inputs, None, False) for well in wells]
    coverage = pd.concat([w.table[w.rows] for w in own]).notna().mean().fillna(0).to_dict()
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
    if (own := interval_for(well, interval)) is not None:
        rows = rows & inside(depth, depth_ranges(well, own))
    return CurveWell(well, depth, table, np.where(rows, values, np.nan))
