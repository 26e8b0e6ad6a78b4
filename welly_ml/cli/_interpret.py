"""``welly-ml interpret``."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

import welly_ml
from welly_ml.cli._options import (
    Folder,
    IntervalOption,
    Json,
    Reading,
    WellFormats,
    option,
    parse_interval,
    with_groups,
)
from welly_ml.cli._output import note, records
from welly_ml.cli._paper import Paper
from welly_ml.cli._steps import as_project, by_well, each_well, end
from welly_ml.cli._summary import Cutoffs, summary_text


@with_groups
def interpret(
    output: Folder,
    reading: Reading,
    cutoffs: Cutoffs,
    paper: Paper,
    parameters: Annotated[
        Path | None, option("An edited parameters.csv, or a workbook like it.", metavar="FILE")
    ] = None,
    model: Annotated[
        Path | None, option("A file from 'cpi train'.", "--model", metavar="MODEL")
    ] = None,
    picks: Annotated[
        Path | None, option("For --model: a table of well, top, base and facies.", metavar="FILE")
    ] = None,
    surveys: Annotated[
        Path | None, option("A survey or a folder of them, for vertical pay.", metavar="FILE")
    ] = None,
    interval: IntervalOption = None,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Shale volume, porosity, saturation and permeability from raw logs, with net and pay.

    Writes each well and its facies, parameters.csv to edit and give back, and summary.csv.
    """
    if parameters and model:
        raise typer.BadParameter("give --parameters or --model, not both.")
    if picks and not model:
        raise typer.BadParameter("it needs a --model.", param_hint="--picks")
    source = welly_ml.load_model(model, "cpi") if model else parameters
    table_file = output / "parameters.csv"
    given_back = parameters and parameters.resolve() == table_file.resolve()
    with welly_ml.writing(files=[output / "summary.csv", *([] if given_back else [table_file])]):
        project, where = reading.project(), parse_interval(interval)
    if surveys:
        project = project.ml.with_surveys(reading.table(surveys))
    labelled = project.ml.labels(reading.table(picks)) if picks else {}
    names = {id(well): name for name, well in zip(project.ml.names, project, strict=True)}

    facies = {}

    def work(well: Any) -> Any:
        name = names[id(well)]
        given = {"interval": where, "picks": labelled.get(name)}
        cpi = well.ml.interpret(source, **given)
        with suppress(welly_ml.WellyMLError):  # without shale volume or porosity there are none
            facies[name] = well.ml.predict_facies(source, **given) if model else cpi.ml.cpi_facies()
        return cpi

    wells, failures = each_well(project, work)
    made = as_project(project, wells.values())
    files = [
        path for name in format or ["las"] for path in made.ml.export(output, name, ending="cpi")
    ]
    if paper.plot:
        for (name, well), path in zip(wells.items(), files[: len(wells)], strict=True):
            drawn = path.with_suffix(f".{paper.plot}")
            files.append(
                well.ml.plot_to(drawn, facies.get(name), scale=paper.scale, interval=where)
            )
    for plot in _earlier_plots(files):
        note(f"{plot} is from an earlier run. Draw it again with --plot {plot.suffix[1:]}.")
    if facies:
        files += made.ml.export(output, "csv", labels=facies, ending="facies")
    if given_back:
        note(f"{table_file} is left as you edited it.")
    else:
        tables = {name: well.ml.parameters().drop(columns="well") for name, well in wells.items()}
        files.append(welly_ml.save_table(by_well(tables), table_file))
    try:
        summary = made.ml.zone_summary(**vars(cutoffs), interval=where).reset_index()
    except welly_ml.WellyMLError as error:  # such as with GR alone, which gives only shale volume
        return end(f"There is no summary. {error}", files, failures, json, summary=[])
    files.append(welly_ml.save_table(summary, output / "summary.csv"))
    end(summary_text(summary), files, failures, json, summary=records(summary))


def _earlier_plots(written: list[Path]) -> list[Path]:
    """A log that was drawn before the parameters were edited would pass for the new one."""
    plots = {
        path.with_suffix(suffix)
        for path in written
        for suffix in (".pdf", ".svg", ".png")
        if path.stem.endswith("_cpi")
    }
    return sorted(plot for plot in plots if plot.exists() and plot not in written)
