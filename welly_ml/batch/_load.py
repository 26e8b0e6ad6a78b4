"""Reading the wells of one task."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace

from welly_ml.batch._plan import Reading, Task, WellPlan
from welly_ml.core._errors import Note, WellyMLError, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import remap
from welly_ml.io._find import Found
from welly_ml.io._intervals import add_tops
from welly_ml.io._merge import merge_runs
from welly_ml.io._read import kind_of_failure, read_found


def read_task(task: Task, reading: Reading) -> tuple[dict[str, list[WellLogs]], list[Note]]:
    """Each well's runs, and a note of each file that could not be read."""
    runs: dict[str, list[WellLogs]] = defaultdict(list)
    unread = []
    for file, names in task.inputs:
        try:
            with ExitStack() as archives:
                found = read_found(file.found(archives), reading.options)
            if len(names) not in (1, len(found)):
                raise WellyMLError(f"{file.path}: it changed while it was being read.")
        except WellyMLError as error:
            unread.append(
                Note(
                    kind_of_failure(error, Found(file.path, file.named, bytes)),
                    str(error),
                    file.path,
                )
            )
            continue
        for name, run in zip(names * len(found), found, strict=False):
            runs[name].append(run)
    return runs, unread


def prepared(plan: WellPlan, runs: list[WellLogs], reading: Reading) -> WellLogs:
    well = plan.logs or replace(merge_runs(runs), name=plan.name)
    for note in well.notes:
        if note.kind == "problem":
            warn(f"{note.file}: {note.message}")
    if reading.mapping or reading.units:
        well = remap(well, reading.mapping, reading.units)
    if "tops" in plan.tables:
        (well,), _ = add_tops([well], plan.tables["tops"])
    if reading.mask_bad_data:
        from welly_ml.conditioning._edit import mask_bad_data

        well = mask_bad_data(well, None, {})
    return well


def wells_of(task: Task, reading: Reading) -> Iterator[tuple[WellPlan, WellLogs]]:
    """Those that can be read. Any file that cannot draws a warning."""
    runs, unread = read_task(task, reading)
    for note in unread:
        warn(note.message)
    for plan in task.wells:
        if plan.logs or runs[plan.name]:
            yield plan, prepared(plan, runs[plan.name], reading)
