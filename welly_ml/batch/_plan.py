"""Finding out which files are which wells, without keeping any of their logs."""

import hashlib
import os
import pickle
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from scipy.cluster.hierarchy import DisjointSet

from welly_ml.batch._folder import stamp_of
from welly_ml.batch._pool import Pool
from welly_ml.core._errors import Note, WellyMLError, choices, warn
from welly_ml.core._files import PathLike, file_stems
from welly_ml.core._logs import WellLogs, unique_name
from welly_ml.core._progress import Progress
from welly_ml.io._find import Found, find_files, refound
from welly_ml.io._intervals import OwnRows, split_by_well
from welly_ml.io._merge import best_spelling, group_runs
from welly_ml.io._read import ReadOptions, identities, kind_of_failure
from welly_ml.io._tables import Table, TableOptions


class Input(NamedTuple):
    """`stamp` changes when the file does."""

    path: str
    named: bool
    member: tuple[str, str] | None
    stamp: str

    def found(self, archives: ExitStack) -> Found:
        return refound(self.path, self.named, self.member, archives)


@dataclass(frozen=True)
class Reading:
    """The options of `read_project`, and `mask_bad_data`."""

    options: ReadOptions
    tops: Table | None
    mapping: Mapping[str, str | None] | None
    units: Mapping[str, str] | None
    mask_bad_data: bool

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Reading":
        of_files = list(vars(ReadOptions()))
        of_wells = ["tops", "mapping", "units", "mask_bad_data"]
        if unknown := sorted(given.keys() - {*of_files, *of_wells}):
            name = unknown[0]
            raise WellyMLError(f"There is no option {name!r}. {choices(name, of_files + of_wells)}")
        options = ReadOptions(**{name: given[name] for name in of_files if name in given})
        tops, mapping, units, mask = map(given.get, of_wells)
        return cls(options, tops, mapping, units, bool(mask))


@dataclass(frozen=True)
class WellPlan:
    """`tables` has its own rows of tops, picks or labels. `logs` is a well that is in memory."""

    name: str
    stem: str
    tables: Mapping[str, OwnRows] = field(default_factory=dict)
    logs: WellLogs | None = None


@dataclass(frozen=True)
class Task:
    """Wells that share files. For each file, the well of each of its runs, or one for them all."""

    wells: tuple[WellPlan, ...]
    inputs: tuple[tuple[Input, tuple[str, ...]], ...] = ()

    @property
    def key(self) -> str:
        return self.wells[0].name

    def digest(self) -> str:
        plans = [(plan.name, plan.stem, dict(plan.tables)) for plan in self.wells]
        held = [
            pickle.dumps(
                [
                    (c.mnemonic, c.unit, c.depth.tobytes(), c.values.tolist())
                    for c in plan.logs.channels
                ]
            )
            for plan in self.wells
            if plan.logs
        ]
        about = [
            (plan.logs.header, plan.logs.zones, plan.logs.mapping)
            for plan in self.wells
            if plan.logs
        ]
        return hashlib.sha256(
            repr((plans, self.inputs, about)).encode() + b"".join(held)
        ).hexdigest()


def inputs_in(
    paths: PathLike | Iterable[PathLike], absolute: bool
) -> tuple[list[Input], list[Note]]:
    """Workers elsewhere have another working folder, so they need `absolute` paths."""
    given = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    given = [Path(path).expanduser().absolute() for path in given] if absolute else given
    with find_files(given) as (files, notes):
        return [
            Input(f.path, f.named, f.member, stamp_of(Path(f.member[0] if f.member else f.path)))
            for f in files
        ], notes


def tasks_of_files(
    inputs: Sequence[Input],
    reading: Reading,
    tables: Mapping[str, Table | None],
    known: dict[str, Any],
    pool: Pool,
    progress: Progress,
) -> tuple[list[Task], list[Note]]:
    """`known` holds what earlier runs found in each file, and is brought up to date."""
    keys = {file: f"{Path(file.path).absolute()} {file.stamp} {reading.options}" for file in inputs}
    keys = {file: hashlib.sha256(key.encode()).hexdigest()[:24] for file, key in keys.items()}
    found: dict[Input, Any] = {file: known[key] for file, key in keys.items() if key in known}
    new = [file for file in inputs if file not in found]
    for file, result in pool.map(_identify, reading.options, new, _crashed):
        found[file] = result
        progress("Finding the wells", len(found) / len(inputs))
    readable = [file for file in inputs if not isinstance(found[file], Note)]
    known.clear()
    known |= {keys[file]: found[file] for file in readable}

    runs = [
        WellLogs(name, "m", (), uwi, files=(file.path, str(position)))
        for file in readable
        for position, (name, uwi) in enumerate(found[file])
    ]
    stubs: dict[str, WellLogs] = {}
    owners: dict[str, dict[int, str]] = defaultdict(dict)
    for group in group_runs(runs):
        name = unique_name(best_spelling(group), stubs, "{} ({})")
        stubs[name] = WellLogs(name, "m", (), next((run.uwi for run in group if run.uwi), ""))
        for run in group:
            owners[run.files[0]][int(run.files[1])] = name
    plans = well_plans(list(stubs.values()), tables, reading.options)
    linked = DisjointSet(stubs)
    for names in owners.values():
        for name in names.values():
            linked.merge(names[0], name)
    wells, files = defaultdict(list), defaultdict(list)
    for plan in plans:
        wells[linked[plan.name]].append(plan)
    for file in readable:
        names = owners[file.path]
        files[linked[names[0]]].append((file, tuple(names[i] for i in range(len(names)))))
    tasks = [Task(tuple(wells[root]), tuple(files[root])) for root in wells]
    return tasks, [found[file] for file in inputs if isinstance(found[file], Note)]


def tasks_of_wells(
    wells: Sequence[WellLogs], tables: Mapping[str, Table | None], options: ReadOptions
) -> list[Task]:
    plans = well_plans(wells, tables, options)
    return [
        Task((replace(plan, logs=replace(well, striplogs={})),))
        for plan, well in zip(plans, wells, strict=True)
    ]


def well_plans(
    wells: Sequence[WellLogs], tables: Mapping[str, Table | None], options: ReadOptions
) -> list[WellPlan]:
    parts = {}
    table_options = TableOptions(options.columns, options.encoding, options.decimal, shared=True)
    for role, table in tables.items():
        if table is not None and wells:
            parts[role], unmatched = split_by_well(wells, table, role == "tops", table_options)
            for note in unmatched if role != "tops" else ():
                warn(f"{note.file}: {note.message}")
    stems = file_stems([*(well.name for well in wells), "tops", "results"])
    return [
        WellPlan(
            well.name, stem, {k: rows[well.name] for k, rows in parts.items() if well.name in rows}
        )
        for well, stem in zip(wells, stems, strict=False)
    ]


def _identify(options: ReadOptions, file: Input) -> Any:
    with ExitStack() as archives:
        try:
            return identities(file.found(archives), options)
        except WellyMLError as error:
            kind = kind_of_failure(error, Found(file.path, file.named, bytes))
            return Note(kind, str(error), file.path)


def _crashed(file: Input, reason: str) -> Note:
    return Note("failed", f"{file.path}: {reason}", file.path)
