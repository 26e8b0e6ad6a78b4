"""One plain table from a well's curves."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import cells, locate, merge_grids, nearest
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import Column, find_column, map_columns

WELL, DEPTH = "well", "depth"
_WELLY_WELL = "UWI"


def select_columns(well: WellLogs, names: Iterable[str]) -> dict[str, Column]:
    """Those of the named columns that the well has values in."""
    columns = map_columns(well)
    found = {name: find_column(name, columns) for name in names}
    return {name: column for name, column in found.items() if column and column.channel.count}


def common_depth(columns: Iterable[Column]) -> np.ndarray:
    """The depths that most raw logs are sampled at, extended to cover every curve."""
    votes: Counter[bytes] = Counter()
    for column in columns:
        for part in (column, *column.extensions):
            raw = part.log is not None and part.log.role == "input" and part.channel.count > 0
            votes[part.channel.without_repeats().depth.tobytes()] += (
                0 if part.channel.points else 1000 if raw else 1
            )
    return merge_grids(np.frombuffer(grid) for grid, _ in votes.most_common())


def align(columns: Mapping[str, Column]) -> pd.DataFrame:
    """Columns in canonical units on common depths, which stay in the well's unit."""
    depth = common_depth(columns.values())
    data = {name: sample_column(column, depth) for name, column in columns.items()}
    return pd.DataFrame(data, index=pd.Index(depth, name=DEPTH))


def sample_column(column: Column, depth: np.ndarray) -> np.ndarray:
    """A column's values at the nearest of its own samples."""
    values = column.convert(sample_channel(column.channel, depth))
    for extension in column.extensions:
        missing = column.open_to(extension, depth) & np.isnan(values)
        values[missing] = sample_column(extension, depth)[missing]
    return values


def sample_channel(channel: Channel, depth: np.ndarray) -> np.ndarray:
    channel = channel.without_repeats()
    if not channel.points:
        return nearest(channel.depth, channel.values, depth)
    rows, values = locate(*cells(depth), channel.depth), np.full(len(depth), np.nan)
    placed = (rows >= 0) & channel.present
    values[rows[placed][::-1]] = channel.values[placed][::-1]  # of two in one row, the first
    return values


def on_common_depth(well: WellLogs) -> tuple[np.ndarray, list[np.ndarray]]:
    """The common depths, and each channel's values there in its own unit."""
    depth = common_depth(map_columns(well).values())
    if len(depth) == 0:
        raise WellyMLError(f"{well.name} has no curves.")
    return depth, [sample_channel(channel, depth) for channel in well.channels]


def well_table(well: WellLogs, names: Iterable[str] | None = None) -> pd.DataFrame:
    """Every curve, or those named, by depth in metres."""
    return in_metres(
        well, align(map_columns(well) if names is None else select_columns(well, names))
    )


def in_metres(well: WellLogs, table: pd.DataFrame) -> pd.DataFrame:
    return table.set_axis(pd.Index(well.metres(table.index.to_numpy()), name=DEPTH))


def stack(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Tables of several wells as one, by well and depth."""
    if not tables:
        return pd.DataFrame(index=pd.MultiIndex.from_arrays([[], []], names=[WELL, DEPTH]))
    return pd.concat(tables, names=[WELL, DEPTH])


def well_level(table: pd.DataFrame) -> str | None:
    """The level of the index that names wells: ours, or that of welly's ``Project.df()``."""
    return next((name for name in (WELL, _WELLY_WELL) if name in table.index.names), None)


def wells_of(table: pd.DataFrame) -> np.ndarray:
    """Each row's well, from the index. A table without one is a single well."""
    if (level := well_level(table)) is None:
        return np.full(len(table), "", dtype=object)
    return table.index.get_level_values(level).to_numpy()


def rows_by_well(table: pd.DataFrame) -> dict[str, np.ndarray]:
    """The positions of each well's rows."""
    if (level := well_level(table)) is None:
        return {"": np.arange(len(table))}
    rows = table.groupby(level=level, sort=False, dropna=False).indices
    unnamed = [rows[name] for name in rows if pd.isna(name) or name == ""]
    if level == _WELLY_WELL and any(table.index[some].has_duplicates for some in unnamed):
        raise WellyMLError(
            "The table holds several wells without a UWI, so they cannot be told apart. Use "
            "project.ml.table() in place of project.df()."
        )
    return rows


def depths_of(table: pd.DataFrame) -> np.ndarray:
    """Each row's depth, from the index. Those of welly's ``Project.df()`` are taken for metres."""
    names = table.index.names if isinstance(table, pd.DataFrame) else []
    if DEPTH not in names and not (len(names) == 2 and names[0] == _WELLY_WELL):
        raise WellyMLError(
            "This needs a DataFrame with a 'depth' index in metres, as .ml.table() gives it."
        )
    return table.index.get_level_values(DEPTH if DEPTH in names else 1).to_numpy(dtype=float)
