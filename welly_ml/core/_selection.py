"""The same logs from many wells, within an interval."""

from collections.abc import Sequence

import pandas as pd

from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import map_columns
from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._table import align, select_columns
from welly_ml.core._zones import Intervals, MissingZoneError, depth_ranges, inside, interval_for


def log_tables(
    wells: Sequence[WellLogs], logs: Sequence[str] | None, interval: Intervals | None
) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """Each well's values of the logs within the interval, and the logs' units."""
    tables, absent = {}, []
    units: dict[str, str] = {}
    names = INPUT_LOGS if logs is None else logs
    for well in wells:
        columns = {k: c for k, c in select_columns(well, names).items() if not c.channel.is_text}
        table = align(columns)
        try:
            if (chosen := interval_for(well, interval)) is not None:
                table = table[inside(table.index.to_numpy(), depth_ranges(well, chosen))]
        except MissingZoneError as error:
            absent.append(str(error))
            continue
        tables[well.name] = table
        units |= {
            name: column.unit for name, column in columns.items() if table[name].notna().any()
        }
    if absent and not tables:
        raise WellyMLError(absent[0])
    if absent:
        left_out = listing(well.name for well in wells if well.name not in tables)
        warn(f"Left out: {left_out}. {absent[0]}")
    for name in logs or ():
        if name not in units:
            known = sorted({key for well in wells for key in map_columns(well)} - {name})
            raise WellyMLError(f"No well has numbers for {name!r} here. {choices(name, known)}")
    if not units:
        raise WellyMLError("The wells have no known raw log here. Name the logs.")
    return tables, {name: units[name] for name in names if name in units}
