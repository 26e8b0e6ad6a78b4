"""The public functions for small tables: what is known, and what comes beside the logs."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._files import PathLike, csv_text, write_file
from welly_ml.core._mnemonics import KNOWN_LOGS
from welly_ml.io._export import FORMATS
from welly_ml.io._tables import TableOptions, as_frame, open_table


def known_logs() -> pd.DataFrame:
    """By canonical name: each known log's role, unit and other mnemonics."""
    rows = {name: (log.role, log.quantity.unit, log.aliases) for name, log in KNOWN_LOGS.items()}
    return pd.DataFrame.from_dict(
        rows, orient="index", columns=["role", "unit", "mnemonics"]
    ).rename_axis("log")


def export_formats() -> pd.DataFrame:
    """By name: each export format, its suffix, and whether striplogs and wells can take it."""
    rows = {
        name: (own.description, own.suffix, own.beds is not None, own.well is not None)
        for name, own in FORMATS.items()
    }
    columns = ["description", "suffix", "striplogs", "wells"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("format")


def read_table(
    path: PathLike,
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a table of tops, intervals, core plugs or a survey, to look at it or filter it.

    Parameters
    ----------
    columns
        ``{role: column}``, for columns that cannot be guessed, as in ``{"facies": "Code"}``.
    encoding, decimal
        For text files that do not show their own.
    sheet
        The name of a workbook's sheet. By default, the first that holds numbers.

    Returns
    -------
    DataFrame
        It can be given wherever the file can, as in ``labels=``. The columns' units are in
        ``attrs["units"]`` and their roles in ``attrs["columns"]``, and both are obeyed there.
    """
    with open_table(path, TableOptions(columns, encoding, decimal), sheet) as opened:
        return as_frame(opened)


def save_table(table: pd.DataFrame, path: PathLike) -> Path:
    """Write a CSV file, with the index if it is named. Text stays text in a spreadsheet."""
    flat = table.reset_index() if any(table.index.names) else table
    return write_file(path, csv_text(list(map(str, flat)), flat.itertuples(index=False)))


def save_picks(picks: pd.DataFrame, path: PathLike) -> Path:
    """Write picks as a CSV file, which ``picks=`` reads. Names stay text in a spreadsheet."""
    columns = ["well"] * ("well" in picks) + ["top", "base", "facies"]
    if absent := [name for name in columns if name not in picks]:
        raise WellyMLError(
            f"Picks need the columns top, base and facies, but lack {listing(absent)}."
        )
    return save_table(picks[columns].reset_index(drop=True), path)
