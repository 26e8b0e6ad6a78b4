"""The cored stretches of some wells, as one table of logs and plugs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._grid import cells, locate
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import map_columns, require_column
from welly_ml.core._names import require_well
from welly_ml.core._table import align, in_metres, sample_column, select_columns, stack
from welly_ml.core._units import METRES_PER
from welly_ml.core._zones import Intervals, depth_ranges, inside, interval_for
from welly_ml.learning._families import find_families
from welly_ml.petrophysics._plugs import fraction_factor, likely_plugs, millidarcy_factor

_MARGIN = 5.0  # metres above the first plug and below the last
_FEWEST = 10


@dataclass(frozen=True)
class Cored:
    """`plugs` has each plug's well, depth in metres, row of `table`, porosity and permeability."""

    table: pd.DataFrame
    saturation: np.ndarray
    plugs: pd.DataFrame
    names: list[str]
    logs: list[str]
    families: Mapping[str, str]
    simulated: bool


def cored_stretches(
    wells: Sequence[WellLogs],
    porosity: str | None,
    permeability: str | None,
    logs: Sequence[str] | None,
    basis: str,
    saturation: str | None,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
) -> Cored:
    given = {require_well(k, (w.name for w in wells)): v for k, v in (families or {}).items()}
    mapped = [map_columns(well) for well in wells]
    porosity = porosity or likely_plugs(mapped, "porosity")
    if porosity is None:
        raise WellyMLError(
            "No curve looks like core porosity. Add plugs with with_core (--core), and name their "
            "column as porosity= (--porosity)."
        )
    known = sorted({name for columns in mapped for name in columns})
    named = {
        "porosity": porosity,
        "permeability": permeability or likely_plugs(mapped, "permeability"),
    }
    names = {what: _plug_name(wells, name, known) for what, name in named.items() if name}
    wells = [well for well in wells if select_columns(well, [names["porosity"]])]
    if logs is None:
        logs = [n for n in ("NPHI", "RHOB", "DT") if all(select_columns(w, [n]) for w in wells)]
    logs = [logs] if isinstance(logs, str) else list(logs)

    tables, waters, plugs, start = {}, [], [], 0
    for well in wells:
        for name in (*logs, basis):
            require_column(well, name)
        table = align(select_columns(well, [*logs, "NPHI", "RHOB", "GR"]))
        own = _plugs(well, names)
        margin = _MARGIN / METRES_PER[well.unit]
        around = (own["depth"].min() - margin, own["depth"].max() + margin)
        table = table[
            inside(
                table.index.to_numpy(), depth_ranges(well, interval_for(well, interval) or around)
            )
        ]
        depth = table.index.to_numpy()
        rows = (
            locate(*cells(depth), own["depth"].to_numpy()) if len(depth) else np.full(len(own), -1)
        )
        logged = np.append(table[[*logs, basis]].notna().all(axis=1), False)[rows]
        if interval is None and (lost := own["depth"][~logged].nunique()):
            count = own["depth"].nunique()
            warn(f"{lost} of {count} plugs of {well.name} have no {listing(logs)} at their depth.")
        if logged.any():
            own = own.assign(
                well=well.name, depth=well.metres(own["depth"].to_numpy()), row=rows + start
            )
            plugs.append(own[logged])
            waters.append(water_of(well, saturation, depth))
            tables[well.name], start = in_metres(well, table), start + len(table)
    if (count := sum(own["porosity"].count() for own in plugs)) < _FEWEST:
        raise WellyMLError(
            f"Only {count} plugs of {names['porosity']} lie on the logs, and it takes {_FEWEST}. "
            "Are their depths in the well's unit?"
        )
    return Cored(
        stack(tables),
        np.concatenate(waters),
        pd.concat(plugs, ignore_index=True),
        list(names.values()),
        logs,
        find_families(tables, {k: v for k, v in given.items() if k in tables}),
        any(well.simulated for well in wells),
    )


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


def _plugs(well: WellLogs, names: Mapping[str, str]) -> pd.DataFrame:
    """A row for each measurement, in fractions and mD."""
    parts = []
    for what, name in names.items():
        if select_columns(well, [name]):
            column = require_column(well, name)
            channel = column.channel
            to_usual = fraction_factor if what == "porosity" else millidarcy_factor
            factor = column.factor * to_usual(column)
            values = {"depth": channel.depth, what: channel.values * factor}
            parts.append(pd.DataFrame(values)[channel.present])
    return pd.concat(parts).reindex(columns=["depth", "porosity", "permeability"])
