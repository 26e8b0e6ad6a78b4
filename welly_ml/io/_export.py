"""The export formats, and writing them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._files import PathLike, file_stems, write_file
from welly_ml.core._inputs import FileSet
from welly_ml.core._logs import WellLogs
from welly_ml.core._overwrite import InputFileError, ProtectedFileError, check_replaceable
from welly_ml.core._progress import Progress, silent
from welly_ml.io import _export_logs as logs
from welly_ml.io import _export_tables as tables
from welly_ml.io import _export_tops as tops

# The file itself under "", and any companions under their endings.
Files = dict[str, bytes]


@dataclass(frozen=True)
class Format:
    description: str
    suffix: str
    beds: Callable[[Beds], Files]
    well: Callable[[WellLogs], Files] | None = None


FORMATS = {
    "csv": Format("CSV", ".csv", tables.beds_csv, tables.well_csv),
    "las": Format("LAS 2.0", ".las", logs.beds_las, logs.well_las),
    "xlsx": Format("Excel", ".xlsx", tables.beds_excel, tables.well_excel),
    "parquet": Format("Parquet", ".parquet", tables.beds_parquet, tables.well_parquet),
    "rms": Format("RMS ASCII well", ".rmswell", logs.beds_rms, logs.well_rms),
    "las3": Format("LAS 3.0 tops", ".tops.las", tops.las3),
    "petrel": Format("Petrel well tops", ".petrel.txt", tops.petrel),
    "resinsight": Format("ResInsight well picks", ".picks.csv", tops.resinsight),
}


_WELL, _STRIPLOG = "well", "striplog"


def write_beds(beds: Beds, path: PathLike, format: str | None) -> Path:
    return _write(path, _render(beds, format or _named_by(path)), _STRIPLOG, named=True)


def write_well(well: WellLogs, path: PathLike, format: str | None) -> Path:
    _refuse_sources([well], [path])
    written = _write(path, _render(well, format or _named_by(path)), _WELL, named=True)
    warn_of_left_out([well], tops_written=False)
    return written


def write_many_beds(
    beds: Mapping[str, Beds], folder: PathLike, formats: Sequence[str], ending: str
) -> list[Path]:
    suffixes = {name: find_format(name).suffix for name in formats}
    exports = [
        (Path(folder, stem + ending + suffix).expanduser(), striplog, format)
        for stem, striplog in zip(file_stems(list(beds)), beds.values(), strict=True)
        for format, suffix in suffixes.items()
    ]
    for path, _, _ in exports:
        check_replaceable(path, role=_STRIPLOG)
    return [
        _write(path, _render(striplog, format), _STRIPLOG, named=False)
        for path, striplog, format in exports
    ]


def write_many_wells(
    wells: Sequence[WellLogs],
    folder: PathLike,
    format: str,
    ending: str,
    progress: Progress | None = None,
) -> list[Path]:
    """A file for each well, and their zones as tops.csv."""
    suffix = find_format(format, wells=True).suffix
    *stems, _ = file_stems([*(well.name for well in wells), "tops"])
    paths = [Path(folder, stem + ending + suffix) for stem in stems]
    refuse_sources(wells, paths)
    for done, (path, well) in enumerate(zip(paths, wells, strict=True)):
        (progress or silent)(f"Writing {well.name}", done / len(wells))
        _write(path, _render(well, format), _WELL, named=False)
    warn_of_left_out(wells, tops_written=True)
    if any(well.zones for well in wells):
        paths += write_tops(folder, tables.tops_csv(wells))
    return paths


def write_tops(folder: PathLike, content: bytes) -> list[Path]:
    """Users often keep a tops.csv of their own beside their wells, so that stops nothing."""
    path = Path(folder, "tops.csv").expanduser()
    try:
        return [write_file(path, content, named=False)]
    except InputFileError:
        if path.read_bytes() == content:
            return [path]
        warn(f"The wells' tops are not written, since {path} is one of the inputs.")
    except ProtectedFileError as error:
        warn(f"The wells' tops are not written. {error}")
    return []


def rendered(content: Beds | WellLogs, stem: str, formats: Sequence[str]) -> Files:
    """By file name, what exports in these formats would write. The caller writes the tops."""
    files: Files = {}
    if isinstance(content, WellLogs):
        warn_of_left_out([content], tops_written=True)
    for format in formats:
        main = Path(stem + find_format(format).suffix)
        for ending, data in _render(content, format).items():
            files[main.stem + ending if ending else main.name] = data
    return files


def refuse_sources(wells: Sequence[WellLogs], paths: Sequence[PathLike]) -> None:
    """Before the first of a folder's files is written, raise if any of them may not be."""
    _refuse_sources(wells, paths)
    for path in paths:
        check_replaceable(Path(path).expanduser(), role=_WELL)


def warn_of_left_out(wells: Sequence[WellLogs], tops_written: bool) -> None:
    """A well's file holds only its curves."""
    for well in wells:
        if well.images:
            warn(
                f"The export of {well.name} leaves out {listing(well.images)}. Images are written "
                "one by one, with image= or images.export (welly-ml image process)."
            )
        if well.zones and not tops_written:
            warn(
                f"The export of {well.name} leaves out its tops. "
                "project.ml.export writes them too, as tops.csv."
            )
        if striplogs := [name for name in well.striplogs if name.lower() != "tops"]:
            warn(
                f"The export of {well.name} leaves out the striplogs {listing(striplogs)}. Write "
                "each with striplog.ml.export, or add it as a curve with well.ml.with_facies."
            )


def name_ending(word: str | None) -> str:
    """What follows a well's name in the name of its file."""
    return f"_{file_stems([word])[0]}" if word else ""


def find_format(name: str, wells: bool = False) -> Format:
    offered = {key: format for key, format in FORMATS.items() if format.well or not wells}
    if name.lower() not in offered:
        what = "wells" if wells else "striplogs"
        raise WellyMLError(f"{name!r} is not an export format for {what}. {choices(name, offered)}")
    return offered[name.lower()]


def _render(content: Beds | WellLogs, format: str) -> Files:
    if isinstance(content, Beds):
        return find_format(format).beds(content)
    return find_format(format, wells=True).well(content)  # type: ignore[misc]


def _named_by(path: PathLike) -> str:
    """The format with the longest suffix that the path has."""
    name = Path(path).name.lower()
    fitting = [key for key, format in FORMATS.items() if name.endswith(format.suffix)]
    return max(fitting, key=lambda key: len(FORMATS[key].suffix), default=Path(name).suffix[1:])


def _refuse_sources(wells: Sequence[WellLogs], paths: Sequence[PathLike]) -> None:
    """A well knows its files even if another process read them."""
    sources = FileSet(file for well in wells for file in well.files)
    for path in paths:
        if path in sources:
            raise InputFileError(
                f"{path} is a file that these wells were read from. Write elsewhere."
            )


def _write(path: PathLike, files: Files, role: str, named: bool) -> Path:
    """Companions are checked first, so that a refusal leaves all of the files as they were."""
    target = Path(path).expanduser()
    companions = {
        target.with_name(target.stem + ending): data for ending, data in files.items() if ending
    }
    for companion, data in companions.items():
        check_replaceable(companion, data, role=role)
    write_file(target, files[""], named=named, role=role)
    for companion, data in companions.items():
        write_file(companion, data, named=False, role=role)
    return target
