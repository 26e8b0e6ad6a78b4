"""The Volve field."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePosixPath

from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import known_log
from welly_ml.core._names import require_well
from welly_ml.core._progress import Progress, part
from welly_ml.core._zones import flat_zones
from welly_ml.datasets._fetch import fetch, registry
from welly_ml.host._wells import Project, to_project, to_well
from welly_ml.io._attach import with_core
from welly_ml.io._intervals import add_tops
from welly_ml.io._merge import merge_runs
from welly_ml.io._read import ReadOptions, read_runs

_TOPS = "volve/tops/Volve_well_picks_modified.csv"
_CORE, _CORED = "volve/core/15_9-19A-CORE.csv", "15/9-19 A"
_NOT_MEASURED = {"WELLNUM", "PHIEC", "PHITC", "RW", "TEMP"}


def load_volve(
    wells: Iterable[str] | None = None, *, core: bool = False, progress: Progress | None = None
) -> Project:
    """Fifteen North Sea wellbores in metres, with tops. All but F-4 and F-14 have a CPI.

    Released by Equinor and the Volve partners for non-commercial use, with attribution.
    Each well has its raw file's measurements and its CPI file's results, and no copies of
    either from the other file.

    Parameters
    ----------
    wells
        Names such as ``"15/9-F-15 A"``. By default, all.
    core
        Add the 728 plugs of 19 A.
    progress
        Called with a message and the share done.

    Returns
    -------
    Project
        The wells. Their files are downloaded once.
    """
    names = {file: _well_of(file) for file in registry() if file.startswith("volve/wells/")}
    if wells is not None:
        wanted = {require_well(name, set(names.values())) for name in wells}
        names = {file: name for file, name in names.items() if name in wanted}
    tops, *paths = fetch([_TOPS, *names], part(progress, 0, 0.5))

    options = ReadOptions({"logs_feet.csv": "ft"})
    runs: dict[str, list[WellLogs]] = {name: [] for name in sorted(set(names.values()))}
    for done, (path, name) in enumerate(zip(paths, names.values(), strict=True)):
        part(progress, 0.5, 1)(f"Reading {name}", done / len(paths))
        is_cpi = "CPI" in path.name or "OUTPUT" in path.name
        for run in read_runs(str(path), options):
            runs[name].append(replace(_without_copies(run, is_cpi).in_unit("m"), name=name))
    merged, _ = add_tops([merge_runs(parts) for parts in runs.values()], tops)
    merged = [_without_groups(well) for well in merged]
    if core:
        (plugs,) = fetch([_CORE], terms=False)
        merged = [with_core(well, plugs, None) if well.name == _CORED else well for well in merged]
    return to_project(map(to_well, merged))


def _without_groups(well: WellLogs) -> WellLogs:
    """The table has no top of the Viking Group, so the groups above would hold its formations."""
    zones = tuple(zone for zone in flat_zones(well.zones) if zone.name != "SHETLAND GP.")
    return replace(well, zones=zones)


def _well_of(file: str) -> str:
    return PurePosixPath(file).parent.name.replace("15_9", "15/9").replace("_", " ")


def _without_copies(run: WellLogs, is_cpi: bool) -> WellLogs:
    def belongs(mnemonic: str) -> bool:
        log = known_log(mnemonic)
        if log is None:
            return is_cpi or mnemonic not in _NOT_MEASURED
        return (log.role == "interpreted") == is_cpi

    return replace(run, channels=tuple(c for c in run.channels if c.count and belongs(c.mnemonic)))
