"""The public functions for small tables: what is known, and what comes beside the logs."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._files import PathLike, csv_text, write_file
from welly_ml.core._mnemonics import KNOWN_LOGS
from welly_ml.io._excel import workbook_bytes
from welly_ml.io._export import FORMATS
from welly_ml.io._tables import TableOptions, as_frame, open_table


def known_logs() -> pd.DataFrame:
    """List the logs that welly_ml recognises.

    Returns
    -------
    pandas.DataFrame
        By standard name: each log's ``role``, its ``unit`` and the other ``mnemonics`` that it goes
        by.

    Examples
    --------
    >>> import welly_ml
    >>> welly_ml.known_logs().loc["RHOB", "unit"]
    'g/cm3'
    """
    rows = {name: (log.role, log.quantity.unit, log.aliases) for name, log in KNOWN_LOGS.items()}
    return pd.DataFrame.from_dict(
        rows, orient="index", columns=["role", "unit", "mnemonics"]
    ).rename_axis("log")


def export_formats() -> pd.DataFrame:
    """List the formats that wells and beds can be written in.

    Returns
    -------
    pandas.DataFrame
        By name: each format's ``description`` and ``suffix``, and whether ``striplogs`` and
        ``wells`` can take it.
    """
    rows = {
        name: (entry.description, entry.suffix, entry.beds is not None, entry.well is not None)
        for name, entry in FORMATS.items()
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
    path
        A file of text, Excel or Parquet.
    columns
        ``{role: column}``, for columns that cannot be guessed, as in ``{"facies": "Code"}``.
    encoding
        That of a text file which does not show its own, such as ``"cp1251"``.
    decimal
        The decimal mark, ``"."`` or ``","``, where a text file does not show it.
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
    """Write a table as a CSV file. Text such as ``=A1`` stays text in a spreadsheet.

    Parameters
    ----------
    table
        For example, that of ``well.ml.parameters()``. Its index is written if it has a name.
    path
        The file to write. If it ends in ``.xlsx``, it is an Excel workbook instead.

    Returns
    -------
    Path
        The path that was written.
    """
    flat = table.reset_index() if any(table.index.names) else table
    header, rows = list(map(str, flat)), list(flat.itertuples(index=False))
    if Path(path).suffix.lower() == ".xlsx":
        return write_file(path, workbook_bytes({"Table": (header, rows)}))
    return write_file(path, csv_text(header, rows))


def save_picks(picks: pd.DataFrame, path: PathLike) -> Path:
    """Write picks as a CSV file, which ``picks=`` reads.

    Parameters
    ----------
    picks
        Rows of ``top`` and ``base`` in the well's depth unit, ``facies``, and optionally ``well``.
    path
        The file to write.

    Returns
    -------
    Path
        The path that was written.
    """
    columns = ["well"] * ("well" in picks) + ["top", "base", "facies"]
    if absent := [name for name in columns if name not in picks]:
        raise WellyMLError(
            f"Picks need the columns top, base and facies, but lack {listing(absent)}."
        )
    return save_table(picks[columns].reset_index(drop=True), path)
