"""The cored stretches of some wells, as one table of logs and plugs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from welly_ml.core._columns import plug_property
from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._grid import cells, locate
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import map_columns, require_column
from welly_ml.core._table import align, in_metres, sample_column, select_columns, stack
from welly_ml.core._units import METRES_PER
from welly_ml.core._zones import Intervals, depth_ranges, inside, interval_for
from welly_ml.learning._data import TrainingWell, UnusableWellError, gather_wells
from welly_ml.learning._folds import Folds
from welly_ml.learning._leaks import refuse_target_as_input
from welly_ml.petrophysics._calibration import feature_logs
from welly_ml.petrophysics._lines import log_features
from welly_ml.petrophysics._plugs import (
    fraction_factor,
    is_core,
    is_mislabelled_percent,
    likely_plugs,
    millidarcy_factor,
)
from welly_ml.support._conditions import Conditions, conditions_at

_MARGIN = 5.0  # metres above the first plug and below the last
_FEWEST = 10
_GAP = 1.0  # metres between held-out plugs and the others; core is too short for more
_QUARTZ, _CALCITE = 2.65, 2.71  # g/cm3
_GRAIN_DENSITIES = (1.2, 5.5)  # g/cm3, from coal to ore


@dataclass(frozen=True, kw_only=True)
class CoredWell(TrainingWell):
    """`plugs` has a row for each measurement of ``porosity`` or of ``permeability``.

    Beside it stand the ``depth`` in metres and the ``row`` of `table`; the ``paired_porosity``
    and ``grain_density`` of the same plug; the ``mineral_density`` of the lithology there; and
    whether the hole is ``sound``.
    """

    plugs: pd.DataFrame
    saturation: np.ndarray
    conditions: Conditions

    @property
    def samples(self) -> int:
        return int(self.plugs["porosity"].count())


@dataclass(frozen=True)
class Cored:
    """`names` are the plugs' curves: porosity's, and permeability's if there is one."""

    wells: tuple[CoredWell, ...]
    names: list[str]
    logs: list[str]

    @cached_property
    def table(self) -> pd.DataFrame:
        return stack({well.name: well.table for well in self.wells})

    @cached_property
    def features(self) -> pd.DataFrame:
        return log_features(self.table, feature_logs(self.logs))

    @cached_property
    def saturation(self) -> np.ndarray:
        return np.concatenate([well.saturation for well in self.wells])

    @cached_property
    def plugs(self) -> pd.DataFrame:
        """Those of all the wells, with their rows in `table`."""
        parts, start = [], 0
        for well in self.wells:
            parts.append(well.plugs.assign(well=well.name, row=well.plugs["row"] + start))
            start += len(well.table)
        return pd.concat(parts, ignore_index=True)

    def counts(self) -> dict[str, int]:
        """The plugs that lie on the logs, by curve."""
        counts = self.plugs[["porosity", "permeability"]].count()
        return {name: int(count) for name, count in zip(self.names, counts, strict=False)}

    def unused(self) -> list[str]:
        """The wells' other curves of core."""
        names = []
        for columns in (map_columns(well.logs) for well in self.wells):
            used = [*self.names, likely_plugs([columns], "grain density", quiet=True)]
            names += [n for n, column in columns.items() if is_core(column) and n not in used]
        return list(dict.fromkeys(names))

    def folds(self, count: int) -> Folds:
        return Folds.of(self.wells, [w.plugs["depth"].to_numpy() for w in self.wells], count, _GAP)


def plug_names(
    wells: Sequence[WellLogs], porosity: str | None, permeability: str | None
) -> list[str]:
    """The curves that are named, or else those whose names suggest them."""
    mapped = [map_columns(well) for well in wells]
    porosity = porosity or likely_plugs(mapped, "porosity")
    known = sorted({name for columns in mapped for name in columns})
    if porosity is None:
        core = [name for columns in mapped for name, column in columns.items() if is_core(column)]
        perhaps = list(dict.fromkeys(core)) or [n for n in known if plug_property(n) == "porosity"]
        raise WellyMLError(
            "No curve looks like core porosity. Add plugs with with_core (--core). Name their "
            "column, or a curve of core that the wells already have, as porosity= (--porosity)."
            + (f" Is it among {listing(perhaps)}?" if perhaps else "")
        )
    named = (porosity, permeability or likely_plugs(mapped, "permeability"))
    return [_plug_name(wells, name, known) for name in named if name]


def usual_basis(wells: Sequence[WellLogs], porosity: str) -> str:
    """RHOB, unless the cored wells have only NPHI."""
    cored = [well for well in wells if select_columns(well, [porosity])]
    logs = {name for well in cored for name in select_columns(well, ["RHOB", "NPHI"])}
    return "NPHI" if logs == {"NPHI"} else "RHOB"


def cored_stretches(
    wells: Sequence[WellLogs],
    names: list[str],
    logs: Sequence[str] | None,
    basis: str,
    saturation: str | None,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
) -> Cored:
    cored = [well for well in wells if select_columns(well, names[:1])]
    if logs is None:
        logs = [n for n in ("NPHI", "RHOB", "DT") if all(select_columns(w, [n]) for w in cored)]
    inputs = [logs] if isinstance(logs, str) else list(logs)
    for name in names:
        refuse_target_as_input(cored, inputs, name)
    in_percent = [w.name for w in cored if is_mislabelled_percent(require_column(w, names[0]))]
    if in_percent:
        warn(
            f"{names[0]} of {listing(in_percent, 4)} is labelled as a fraction, but is far above "
            "1. It is read as percent."
        )

    def prepare(well: WellLogs) -> CoredWell | None:
        if not select_columns(well, names[:1]):
            return None
        for name in (*inputs, basis):
            require_column(well, name)
        table = align(select_columns(well, [*inputs, "NPHI", "RHOB", "GR"]))
        plugs, margin = _plugs(well, names), _MARGIN / METRES_PER[well.unit]
        at = plugs["depth"].to_numpy()
        ranges = depth_ranges(
            well, interval_for(well, interval) or (at.min() - margin, at.max() + margin)
        )
        table = table[inside(table.index.to_numpy(), ranges)]
        depth = table.index.to_numpy()
        rows = locate(*cells(depth), at) if len(depth) else np.full(len(plugs), -1)
        logged = np.append(table[[*inputs, basis]].notna().all(axis=1), False)[rows]
        if not logged.any():
            raise UnusableWellError(
                f"No plug of {well.name} has {listing(inputs)} at its depth here."
            )
        if interval is None and (lost := len(set(at[~logged]))):
            count = len(set(at))
            warn(
                f"{lost} of {count} plugs of {well.name} have no {listing(inputs)} at their depth."
            )
        conditions = conditions_at(well, well.metres(depth))
        plugs = plugs.assign(
            depth=well.metres(at),
            row=rows,
            mineral_density=np.where(conditions.carbonate, _CALCITE, _QUARTZ)[rows],
            sound=~(conditions.flag("bad_hole") | conditions.flag("casing"))[rows],
        )
        return CoredWell(
            logs=well,
            table=in_metres(well, table),
            plugs=plugs[logged],
            conditions=conditions,
            saturation=water_of(well, saturation, depth),
        )

    def too_few(count: int) -> str:
        return (
            f"Only {count} plugs of {names[0]} lie on the logs, and it takes {_FEWEST}. "
            "Are their depths in the well's unit?"
        )

    return Cored(gather_wells(wells, prepare, families, _FEWEST, too_few), names, inputs)


def water_of(well: WellLogs, saturation: str | None, depth: np.ndarray) -> np.ndarray:
    if saturation is None:
        return np.full(len(depth), np.nan)
    column = require_column(well, saturation)
    return sample_column(column, depth) * fraction_factor(column)


def _plug_name(wells: Sequence[WellLogs], name: str, known: list[str]) -> str:
    """The table's own column name will do."""
    for candidate in (name, f"CORE_{name}"):
        for well in wells:
            for column in select_columns(well, [candidate]).values():
                return column.name
    raise WellyMLError(f"No well has plugs named {name!r}. {choices(name, known)}")


def _plugs(well: WellLogs, names: Sequence[str]) -> pd.DataFrame:
    """A row for each measurement, in fractions and mD."""
    parts = []
    for what, name in zip(("porosity", "permeability"), names, strict=False):
        if select_columns(well, [name]):
            column = require_column(well, name)
            channel = column.channel
            to_usual = fraction_factor if what == "porosity" else millidarcy_factor
            factor = column.factor * to_usual(column)
            values = {"depth": channel.depth, what: channel.values * factor}
            parts.append(pd.DataFrame(values)[channel.present])
    plugs = pd.concat(parts).reindex(columns=["depth", "porosity", "permeability"])
    return plugs.assign(
        paired_porosity=plugs["depth"].map(plugs.groupby("depth")["porosity"].mean()),
        grain_density=plugs["depth"].map(_grain_density(well)),
    )


def _grain_density(well: WellLogs) -> pd.Series:
    """In g/cm3 by depth, without what no rock has. Empty if it was not measured."""
    columns = map_columns(well)
    if (name := likely_plugs([columns], "grain density", quiet=True)) is None:
        return pd.Series(dtype=float)
    channel = columns[name].channel
    density = pd.Series(channel.values, channel.depth, dtype=float)
    if density.median() > 100:  # kg/m3
        density /= 1000
    return density[density.between(*_GRAIN_DENSITIES)].groupby(level=0).mean()
