"""What several commands do alike."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import typer

import welly_ml
from welly_ml.cli._options import Reading
from welly_ml.cli._output import PARTIAL, note, progress_bar, records, show, show_json


def fitted(
    reading: Reading, fit: str, arguments: dict[str, Any], blind: bool, report: Path | None
) -> Any:
    """The model from that method of ``project.ml``, with any report of its blind test written."""
    if report and not blind:
        raise typer.BadParameter("it needs the blind test.", param_hint="--report")
    project = reading.project()
    with progress_bar() as progress:
        if not report:
            return getattr(project.ml, fit)(**arguments, blind=blind, progress=progress)
        test = project.ml.blind_test(**arguments, progress=progress)
        note(f"Wrote {test.to_html(report)}")
        return test.fit_model(progress=progress)


def save_and_show(model: Any, output: Path, json: bool) -> None:
    model.save(output)
    if json:
        scores = model.scores and model.scores.to_dict()
        show_json({"model": output, "wells": model.wells, "logs": model.logs, "scores": scores})
    else:
        show(f"{model}\n\n{model.scores}" if model.scores else model)
    note(f"Wrote {output}")


def end_batch(result: Any, output: Path, json: bool, **more: Any) -> None:
    """Show every input's result, and exit with a status that tells how it went."""
    if json:
        tables = {"results": records(result.table), "wells": records(result.wells)}
        show_json(tables | {"files": result.files, "failures": result.failures} | more)
    else:
        show(result)
    for reason in result.failures[:10]:
        note(f"Failed: {reason}")
    if not len(result.wells):
        raise welly_ml.WellyMLError("No well was written.")
    note(f"The results are in {output}, listed in results.csv")
    if result.failures:
        raise typer.Exit(PARTIAL)


def each_well(project: Any, work: Callable[[Any], Any]) -> tuple[dict[str, Any], list[str]]:
    """What `work` gives for each well, and the reasons for those files and wells that failed."""
    results, failures = {}, list(project.ml.unread().values())
    names = project.ml.names
    with progress_bar() as progress:
        for done, (name, well) in enumerate(zip(names, project, strict=True)):
            progress(name, done / len(names))
            try:
                results[name] = work(well)
            except welly_ml.WellyMLError as error:
                failures.append(str(error))
    if not results:
        raise welly_ml.WellyMLError(" ".join(list(dict.fromkeys(failures))[:5]))
    return results, failures


def as_project(project: Any, wells: Iterable[Any]) -> Any:
    return type(project)(list(wells))


def end(text: object, files: list[Path], failures: list[str], json: bool, **data: Any) -> None:
    files = list(dict.fromkeys(files))
    if json:
        show_json(data | {"files": files, "failures": failures})
    else:
        show(text)
        for path in files:
            note(f"Wrote {path}")
    for reason in failures:
        note(f"Failed: {reason}")
    if failures:
        raise typer.Exit(PARTIAL)


def by_well(tables: dict[str, Any]) -> Any:
    """One flat table, with a column of wells."""
    import pandas as pd

    flat = {name: table.reset_index(drop=not table.index.name) for name, table in tables.items()}
    return pd.concat(flat, names=["well", None]).reset_index("well").reset_index(drop=True)


def as_text(table: Any) -> str:
    return table.to_string(index=False, float_format="{:.6g}".format, na_rep="")
