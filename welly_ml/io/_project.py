"""The public functions that read files."""

from collections.abc import Mapping, Sequence

from welly_ml.core._errors import Note, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._overrides import NameMapping, check_mnemonics, remap
from welly_ml.core._overview import warn_of_unused_logs
from welly_ml.core._progress import Progress
from welly_ml.host._wells import Project, Well, to_project, to_well
from welly_ml.io._by_well import Tables
from welly_ml.io._intervals import add_tops
from welly_ml.io._read import ReadOptions, Sources, nothing_read, read_one_well, read_wells
from welly_ml.io._tables import TableOptions


def read_well(
    paths: Sources,
    *,
    depth_unit: str | Mapping[str, str] | None = None,
    name: str | None = None,
    tops: Tables | None = None,
    mapping: NameMapping | None = None,
    units: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    frames: Sequence[str | int] | None = None,
    columns: Mapping[str, str] | None = None,
) -> Well:
    """Read the files of one well into a welly Well.

    Curves keep their files' mnemonics, units and depths. Feet stay feet and other depth units
    become metres. Where the files differ, the one with most raw logs decides.

    Parameters
    ----------
    paths
        One or more files, folders, zips or patterns; or a DataFrame. LAS, DLIS, LIS, RMS, JSON,
        CSV, Excel and Parquet are read.
    depth_unit
        ``"m"`` or ``"ft"``, for files that state none. ``{file: unit}`` also overrules a file.
    name
        The well's name, whatever the files say.
    tops, frames, columns
        As for `read_project`.
    mapping
        ``{mnemonic: known log}``, as in ``{"GAM2": "GR"}``. None marks a curve as no known log.
    units
        ``{mnemonic: unit}``, where a curve states the wrong unit or none.
    encoding
        That of a text file which does not show its own, such as ``"cp1251"``.
    decimal
        The decimal mark, ``"."`` or ``","``, where a text file does not show it.

    Returns
    -------
    Well
        The well. ``well.ml.notes()`` lists what was assumed or skipped.

    Examples
    --------
    >>> import welly_ml
    >>> path = welly_ml.datasets.simulate_field(1)[0].ml.export("SIM-1.las")
    >>> welly_ml.read_well(path).name
    'SIM-1'
    """
    table_options = TableOptions(columns, encoding, decimal, shared=True)
    wells = {"*": name} if name else None
    options = ReadOptions(depth_unit, wells, encoding, decimal, frames, columns)
    (well,), _ = _finish([read_one_well(paths, options)], tops, table_options, mapping, units)
    return to_well(well)


def read_project(
    paths: Sources,
    *,
    depth_unit: str | Mapping[str, str] | None = None,
    wells: Mapping[str, str] | None = None,
    tops: Tables | None = None,
    mapping: NameMapping | None = None,
    units: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    frames: Sequence[str | int] | None = None,
    columns: Mapping[str, str] | None = None,
    allow_empty: bool = False,
    progress: Progress | None = None,
) -> Project:
    """Read the files of many wells into a welly Project.

    The files of each well are merged. One that cannot be read is named in a warning and in
    ``project.ml.notes()``, and the rest are read.

    Parameters
    ----------
    paths
        One or more files, folders, zips or patterns; or a DataFrame. LAS, DLIS, LIS, RMS, JSON,
        CSV, Excel and Parquet are read. Folders are searched to any depth.
    depth_unit
        ``"m"`` or ``"ft"``, for files that state none. ``{file: unit}`` also overrules a file.
        A file is given by its name, the end of its path, or a pattern such as ``"*.csv"``.
    wells
        ``{file: well}``, where a file names the wrong well or none.
    tops
        A table of tops, as a file or a DataFrame; or files or a folder named after their wells.
    mapping
        ``{mnemonic: canonical name}``, or None for a curve that is no known log. A welly alias
        dictionary, ``{log: [mnemonic, ...]}``, works too.
    units
        ``{mnemonic: unit}``, where a curve states the wrong unit or none.
    encoding
        That of a text file which does not show its own, such as ``"cp1251"``.
    decimal
        The decimal mark, ``"."`` or ``","``, where a text file does not show it.
    frames
        Of files with several frames, data sections or sheets: those to read, by name or number.
    columns
        ``{role: column}``, for columns of tables of logs or tops that cannot be guessed, as in
        ``{"depth": "prof", "top": "MDRT"}``.
    allow_empty
        If no file can be read, give an empty Project with the reasons in its notes, not an error.
    progress
        A function that is called with a message and the share done, from 0 to 1.

    Returns
    -------
    Project
        The wells. ``project.ml.summary()`` shows what each has.

    Examples
    --------
    >>> import welly_ml
    >>> files = welly_ml.datasets.simulate_field(2).ml.export("field")
    >>> welly_ml.read_project("field/*.las", tops="field/tops.csv").ml.names
    ['SIM-1', 'SIM-2']
    """
    table_options = TableOptions(columns, encoding, decimal, shared=True)
    found, notes = read_wells(
        paths, ReadOptions(depth_unit, wells, encoding, decimal, frames, columns), progress
    )
    if not found and not allow_empty:
        raise nothing_read(notes)
    if failed := [note.message for note in notes if note.unread]:
        more = f"\n... and {len(failed) - 10} more; see project.ml.notes()." if failed[10:] else ""
        warn("Some files could not be read:\n" + "\n".join(failed[:10]) + more)
    found, unmatched = _finish(found, tops, table_options, mapping, units)
    return to_project(map(to_well, found), [*notes, *unmatched])


def _finish(
    wells: list[WellLogs],
    tops: Tables | None,
    table_options: TableOptions,
    mapping: NameMapping | None,
    units: Mapping[str, str] | None,
) -> tuple[list[WellLogs], Sequence[Note]]:
    if problems := [
        f"{n.file}: {n.message}" for w in wells for n in w.notes if n.kind == "problem"
    ]:
        warn(listing(problems, 5))
    if mapping or units:
        check_mnemonics(wells, mapping, units)
        wells = [remap(well, mapping, units) for well in wells]
    warn_of_unused_logs(wells)
    return (wells, ()) if tops is None else add_tops(wells, tops, table_options)
