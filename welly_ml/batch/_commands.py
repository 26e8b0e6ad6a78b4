"""The public functions that write a file for each well."""

import itertools
import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from welly_ml.batch._jobs import Convert, Labelling, Packed, PredictCurve, PredictFacies
from welly_ml.batch._load import wells_of
from welly_ml.batch._plan import Reading, Task
from welly_ml.batch._results import BatchResult
from welly_ml.batch._run import Wells, run
from welly_ml.core._errors import WellyMLError, collecting_warnings
from welly_ml.core._files import PathLike, file_stems
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress
from welly_ml.core._zones import Interval, Intervals, depth_ranges
from welly_ml.facies._scheme import SchemeLike, as_scheme
from welly_ml.io._export import find_format
from welly_ml.io._tables import Table, tables_in
from welly_ml.learning._model import load_model, predictor_of


def predict_facies(
    model: Any,
    paths: Wells,
    output: PathLike,
    *,
    formats: Sequence[str] = ("csv", "las"),
    interval: Intervals | None = None,
    picks: Table | None = None,
    min_thickness: float = 0.0,
    report: bool = True,
    plot: str | None = None,
    scale: float = 500,
    workers: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    force: bool = False,
    **reading: Any,
) -> BatchResult:
    """Write ``<well>_facies.<suffix>`` for every well, and ``results.csv``.

    Each well is written whole or not at all, and one that fails does not stop the rest. A rerun
    does only the wells whose inputs, outputs, model or options have changed.

    Parameters
    ----------
    model
        A model of facies or of CPIs, or its file.
    paths
        Files, folders, zips or patterns of well logs; or a Project.
    output
        The folder to write to.
    formats
        Those of `export_formats` to write each well's beds in.
    interval
        Use these depths only: (top, base) in each well's depth unit, the name of a zone, or either
        of these as ``{well: interval}``.
    picks
        Intervals whose class you know: a file or DataFrame of well, top, base and facies.
    min_thickness
        Beds thinner than this, in the well's depth unit, join a neighbour.
    report
        Also write ``report.html``, which lists every well and draws the first few.
    plot, scale
        ``"pdf"``, ``"svg"`` or ``"png"`` also writes each well's ``plot_to``, at 1:`scale`.
    workers
        The number of processes to start on this machine. A script that asks for several must do so
        under ``if __name__ == "__main__":``.
    scheduler
        The address or Client of a Dask cluster, whose workers see the same files.
    progress
        A function that is called with a message and the share done, from 0 to 1.
    force
        Also replace files that are edited or not ours, as in `welly_ml.writing`. Never an input.
    **reading
        The options of `read_project`, and ``mask_bad_data=True``.

    Returns
    -------
    BatchResult
        What became of each input, and the files that were written.
    """
    from welly_ml.cpi._model import CpiModel
    from welly_ml.facies._model import FaciesModel

    model = _loaded(model, "facies")
    _check(interval)
    if not min_thickness >= 0:
        raise WellyMLError(f"min_thickness must be zero or more, not {min_thickness}.")
    if plot is not None:
        from welly_ml.plots._paper import check_paper

        check_paper(plot, scale)
    formats = _formats(formats, False)
    job = PredictFacies(Packed(model), formats, interval, min_thickness, plot, scale)
    options = Reading.of(reading)
    has_report = report and isinstance(model, FaciesModel | CpiModel)
    reporter = partial(_report, job, options) if has_report else None
    tables = {"picks": picks}
    return run(job, paths, output, options, tables, workers, scheduler, progress, force, reporter)


def predict_curve(
    model: Any,
    paths: Wells,
    output: PathLike,
    *,
    formats: Sequence[str] = ("las",),
    interval: Intervals | None = None,
    tie: bool | Interval = False,
    repair: bool = False,
    elastic: bool = False,
    workers: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    force: bool = False,
    **reading: Any,
) -> BatchResult:
    """Write ``<well>_<target>.<suffix>`` for every well: its logs with the predicted curve.

    Failures and reruns are handled as in `predict_facies`.

    Parameters
    ----------
    model
        A model of a curve, or its file.
    paths
        Files, folders, zips or patterns of well logs; or a Project.
    output
        The folder to write to.
    formats
        Those of `export_formats` to write each well in.
    interval
        Use these depths only: (top, base) in each well's depth unit, the name of a zone, or either
        of these as ``{well: interval}``.
    tie
        In wells that have some of the target, remove the bias with it, as ``well.ml.predict_curve``
        does.
    repair
        In those wells, also add the curves of ``well.ml.repair_curve``.
    elastic
        Also add the curves of ``well.ml.elastic_logs``.
    workers
        The number of processes to start on this machine. A script that asks for several must do so
        under ``if __name__ == "__main__":``.
    scheduler
        The address or Client of a Dask cluster, whose workers see the same files.
    progress
        A function that is called with a message and the share done, from 0 to 1.
    force
        Also replace files that are edited or not ours, as in `welly_ml.writing`. Never an input.
    **reading
        The options of `read_project`, and ``mask_bad_data=True``.

    Returns
    -------
    BatchResult
        What became of each input, and the files that were written.
    """
    model = _loaded(model, "curve")
    _check(interval)
    ending = f"_{file_stems([model.target])[0]}"
    job = PredictCurve(
        Packed(model), _formats(formats, True), interval, tie, repair, elastic, ending
    )
    return run(job, paths, output, Reading.of(reading), {}, workers, scheduler, progress, force)


def convert(
    paths: Wells,
    output: PathLike,
    *,
    formats: Sequence[str] = ("las",),
    labels: str | Table | None = None,
    scheme: SchemeLike = "C",
    workers: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    force: bool = False,
    **reading: Any,
) -> BatchResult:
    """Write each well's files as one, and any zones as ``tops.csv``.

    Failures and reruns are handled as in `predict_facies`.

    Parameters
    ----------
    paths
        Files, folders, zips or patterns of well logs; or a Project.
    output
        The folder to write to.
    formats
        Those of `export_formats` to write each well in.
    labels
        Write each well's beds instead of its curves: ``"cpi"``, ``"tops"``, the name of a curve, or
        a table.
    scheme
        How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.
    workers
        The number of processes to start on this machine. A script that asks for several must do so
        under ``if __name__ == "__main__":``.
    scheduler
        The address or Client of a Dask cluster, whose workers see the same files.
    progress
        A function that is called with a message and the share done, from 0 to 1.
    force
        Also replace files that are edited or not ours, as in `welly_ml.writing`. Never an input.
    **reading
        The options of `read_project`, and ``mask_bad_data=True``.

    Returns
    -------
    BatchResult
        What became of each input, and the files that were written.
    """
    source, table = label_source(labels)
    labelling = None if labels is None else Labelling(source, as_scheme(scheme))
    job = Convert(_formats(formats, labels is None), labelling)
    tables = {"labels": table}
    return run(job, paths, output, Reading.of(reading), tables, workers, scheduler, progress, force)


def label_source(labels: str | Table | None) -> tuple[str | None, Table | None]:
    """A name to look for in each well, or else a table."""
    if isinstance(labels, str) and (labels.lower() in ("cpi", "tops") or not _names_files(labels)):
        return labels, None
    if not isinstance(labels, str | os.PathLike | pd.DataFrame | None):
        raise WellyMLError("In a batch, labels is 'cpi', 'tops', a curve's name or a table.")
    return None, labels


def _names_files(text: str) -> bool:
    """A file with a suffix, or a folder or pattern of files."""
    found_in_folder = tables_in(text)[0][1]
    return found_in_folder or bool(Path(text).suffix and Path(text).exists())


def _loaded(model: Any, output: Literal["facies", "curve"]) -> Any:
    model = load_model(model, output) if isinstance(model, str | os.PathLike) else model
    predictor_of(model, output)
    return model


def _formats(formats: Sequence[str], wells: bool) -> tuple[str, ...]:
    names = (formats,) if isinstance(formats, str) else tuple(formats)
    if not names:
        raise WellyMLError("Name at least one format.")
    for name in names:
        find_format(name, wells)
    return names


def _check(interval: Intervals | None) -> None:
    """What is wrong for every well is said once, before any is read."""
    if isinstance(interval, tuple | list):
        depth_ranges(WellLogs("", "m", ()), interval)


def _report(
    job: PredictFacies, reading: Reading, tasks: Sequence[Task], summary: pd.DataFrame
) -> str:
    from welly_ml.plots._facies_report import MOST_WELLS, prediction_report

    done = (task for task in tasks if any(plan.name in summary.index for plan in task.wells))
    found = (
        (plan, well)
        for task in done
        for plan, well in wells_of(task, reading)
        if plan.name in summary.index
    )
    with collecting_warnings():  # they are in the table already
        drawn = list(itertools.islice(found, MOST_WELLS))
        made = {well.name: job.beds(well, plan) for plan, well in drawn}
    wells, model = [well for _, well in drawn], job.packed.model
    beds = {name: striplog for name, (striplog, _) in made.items()}
    remarks = {name: texts for name, (_, texts) in made.items()}
    return prediction_report(model, wells, beds, model.reference_beds(wells), remarks, summary)
