"""Doing one job to every well, and only to those that it has not yet been done to."""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from welly_ml.batch import _outputs as outputs
from welly_ml.batch._folder import Journal, leave_receipt, stamp_of, write_whole
from welly_ml.batch._jobs import Job
from welly_ml.batch._load import prepared, read_task
from welly_ml.batch._plan import Reading, Task, inputs_in, tasks_of_files, tasks_of_wells
from welly_ml.batch._pool import open_pool
from welly_ml.batch._results import DONE, FAILED, SKIPPED, UNCHANGED, BatchResult, result_of
from welly_ml.core._errors import WellyMLError, collecting_warnings
from welly_ml.core._files import PathLike, file_stems
from welly_ml.core._overwrite import Run, joined, note_input, open_run
from welly_ml.core._progress import Progress, part, silent
from welly_ml.core._version import __version__
from welly_ml.facies._cpi import NoLabelsError
from welly_ml.host._wells import Project, from_project, project_notes
from welly_ml.io._export import warn_of_left_out
from welly_ml.io._tables import Table

Wells: TypeAlias = PathLike | Iterable[PathLike] | Project
Outcome = dict[str, Any]  # plain data, as it goes in the journal
Reporter = Callable[[Sequence[Task], pd.DataFrame], str]


@dataclass(frozen=True)
class _Shared:
    """What every worker needs. `rule` knows the inputs, which must not be written over."""

    job: Job
    reading: Reading
    folder: Path
    staging: Path
    rule: Run


def run(
    job: Job,
    wells: Wells,
    output: PathLike,
    reading: Reading,
    tables: Mapping[str, Table | None],
    workers: int | None,
    scheduler: Any,
    progress: Progress | None,
    force: bool = False,
    reporter: Reporter | None = None,
) -> BatchResult:
    """`reporter` makes report.html from the tasks and the summary of their wells."""
    folder, tables = Path(output).expanduser(), {"tops": reading.tops, **tables}
    reading = replace(reading, tops=None)
    settings = repr((__version__, job, reading))
    inputs, notes = (
        ([], []) if isinstance(wells, Project) else inputs_in(wells, scheduler is not None)
    )
    with (
        open_run(folder, force) as rule,
        closing(Journal(folder, file_stems([f"wells{job.ending}"])[0])) as journal,
        open_pool(workers, scheduler) as pool,
    ):
        rule.by_layout = bool(journal.tasks)  # or else no batch has written here
        if isinstance(wells, Project):
            logs = from_project(wells)
            tasks, notes = tasks_of_wells(logs, tables, reading.options), list(project_notes(wells))
            sources = [file for well in logs for file in well.files]
            if job.writes_wells:  # striplogs do not travel to the workers
                warn_of_left_out([replace(well, images={}) for well in logs], tops_written=True)
        else:
            inputs, notes = outputs.without_outputs(inputs, notes, folder, journal)
            known = dict(journal.files)
            tasks, unread = tasks_of_files(
                inputs, reading, tables, known, pool, part(progress, 0, 0.1)
            )
            journal.add(files=known)
            notes += unread
            sources = [file.member[0] if file.member else file.path for file in inputs]
        for source in (*sources, *tables.values()):
            if isinstance(source, str | os.PathLike):
                note_input(source)

        digests = {task.key: _digest(settings, task.digest()) for task in tasks}
        outcomes = _unchanged(digests, journal, folder)
        left = [(task, digests[task.key]) for task in tasks if task.key not in outcomes]
        whole_run = _digest(*digests.values())
        outputs.remove_results(folder)
        if job.has_report:
            outputs.remove_stale_report(
                folder, journal, None if left else whole_run, reporter is not None
            )

        # The journal accounts for every well's file, so none of those is judged by its layout.
        strict = replace(rule, by_layout=False)
        shared = _Shared(job, reading, folder.absolute(), journal.staging.absolute(), strict)
        for (task, digest), outcome in pool.map(_work, shared, left, _crashed):
            journal.add(task=task.key, digest=digest, outcome=outcome)
            outcomes[task.key] = outcome
            (progress or silent)(task.key, 0.1 + 0.9 * len(outcomes) / len(tasks))

        result = result_of(folder, tasks, outcomes, notes)
        outputs.warn_of_leftovers(folder, journal, result.files)
        journal.add(outputs=[path.name for path in result.files])
        if reporter and len(result.wells):
            result.files.append(
                outputs.write_report(
                    folder, journal, whole_run, lambda: reporter(tasks, result.wells)
                )
            )
    return result


def _digest(*texts: str) -> str:
    return hashlib.sha256("".join(texts).encode()).hexdigest()


def _unchanged(digests: Mapping[str, str], journal: Journal, folder: Path) -> dict[str, Outcome]:
    """The outcomes of earlier runs that still hold."""
    return {
        key: _as_unchanged(entry["outcome"])
        for key, entry in journal.tasks.items()
        if entry["digest"] == digests.get(key) and _intact(entry["outcome"], folder)
    }


def _work(shared: _Shared, item: tuple[Task, str]) -> Outcome:
    task, digest = item
    with joined(shared.rule):
        outcome = _outcome(shared, task)
    leave_receipt(shared.staging, task=task.key, digest=digest, outcome=outcome)
    return outcome


def _outcome(shared: _Shared, task: Task) -> Outcome:
    runs, unread = read_task(task, shared.reading)
    wells = {}
    for plan in task.wells:
        result: dict[str, Any] = {"status": FAILED, "outputs": {}, "summary": {}}
        with collecting_warnings() as messages:
            try:
                if not (plan.logs or runs[plan.name]):
                    raise WellyMLError("None of its files could be read.")
                files, summary = shared.job(
                    prepared(plan, runs.pop(plan.name, []), shared.reading), plan
                )
                result = {
                    "status": DONE,
                    "outputs": write_whole(shared.folder, shared.staging, files),
                    "summary": summary,
                }
            except NoLabelsError as error:
                result["status"], messages[:] = SKIPPED, [str(error)]
            except WellyMLError as error:
                messages.insert(0, str(error))
            except Exception as error:  # one strange well must not stop a thousand others
                messages.insert(
                    0, f"welly_ml failed on it in a way that it did not expect: {error!r}"
                )
        wells[plan.name] = result | {"message": " ".join(messages)}
    return {"wells": wells, "unread": [[note.kind, note.message, note.file] for note in unread]}


def _crashed(item: tuple[Task, str], reason: str) -> Outcome:
    failed = {"status": FAILED, "outputs": {}, "summary": {}, "message": reason.capitalize()}
    return {"wells": {plan.name: failed for plan in item[0].wells}, "unread": []}


def _intact(outcome: Outcome, folder: Path) -> bool:
    """A failure may have been the machine's, so it is always tried again."""
    return not outcome["unread"] and all(
        well["status"] != FAILED
        and all(stamp_of(folder / k) == v for k, v in well["outputs"].items())
        for well in outcome["wells"].values()
    )


def _as_unchanged(outcome: Outcome) -> Outcome:
    wells = {
        k: v | {"status": UNCHANGED} if v["status"] == DONE else v
        for k, v in outcome["wells"].items()
    }
    return outcome | {"wells": wells}
