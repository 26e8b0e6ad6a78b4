"""``welly-ml resolution`` and ``welly-ml sharpen``."""

from pathlib import Path
from typing import Annotated, Any

import typer

import welly_ml
from welly_ml.cli._options import (
    WRITES_FILE,
    Folder,
    Json,
    Pairs,
    Reading,
    WellFormats,
    listed,
    option,
    with_groups,
)
from welly_ml.cli._output import records
from welly_ml.cli._steps import as_project, as_text, by_well, each_well, end

_USUAL = ["GR", "RHOB", "NPHI", "DT"]


@with_groups
def resolution(
    reading: Reading,
    curve: Annotated[
        Pairs, option("A curve to measure; by default every raw log.", metavar="NAME")
    ] = None,
    output: Annotated[
        Path | None, option("A CSV file to write.", "-o", "--output", metavar="FILE"), WRITES_FILE
    ] = None,
    json: Json = False,
) -> None:
    """Estimate each log's vertical resolution in metres, from its variogram."""
    logs = listed(",".join(curve or []))
    tables, failures = each_well(reading.project(), lambda well: well.ml.resolution(logs))
    table = by_well(tables)
    files = [welly_ml.save_table(table, output)] if output else []
    text = as_text(table) if len(table) else "The wells have no raw logs. Name one with --curve."
    end(text, files, failures, json, resolution=records(table))


@with_groups
def sharpen(
    output: Folder,
    reading: Reading,
    curve: Annotated[
        Pairs, option("A curve to sharpen; by default GR, RHOB, NPHI and DT.", metavar="NAME")
    ] = None,
    method: Annotated[
        str, option("tv (the default), tikhonov or dempster_shafer.", metavar="NAME")
    ] = "tv",
    response: Annotated[
        float | None, option("The tool's span in metres, if it is known.", metavar="SPAN")
    ] = None,
    strength: Annotated[
        float, option("Multiplies the smoothing; raise it if the result rings.", metavar="FACTOR")
    ] = 1.0,
    simulator: Annotated[
        str, option("For dempster_shafer: damped (the default), random, ...", metavar="NAME")
    ] = "damped",
    shoulder: Annotated[
        str, option("For dempster_shafer: widens the band; 2, or 'search'.", metavar="FACTOR")
    ] = "2",
    thin_beds: Annotated[
        bool, option("Also list thin beds with their true values.", "--thin-beds")
    ] = False,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Undo the tools' blur, and write each well with its <CURVE>_SHARP."""
    try:
        factor = shoulder if shoulder == "search" else float(shoulder)
    except ValueError:
        raise typer.BadParameter("give a number, or 'search'.", param_hint="--shoulder") from None
    project, logs = reading.project(), listed(",".join(curve or []))

    def work(well: Any) -> Any:
        present = set(well.ml.mapping().query("samples > 0")["column"])
        for log in logs or [name for name in _USUAL if name in present] or _USUAL:
            well = well.ml.sharpen(
                log,
                method=method,
                response=response,
                strength=strength,
                simulator=simulator,
                shoulder=factor,
            )
        return well

    wells, failures = each_well(project, work)
    sharp = as_project(project, wells.values())
    files = [
        path for name in format or ["las"] for path in sharp.ml.export(output, name, ending="sharp")
    ]
    if thin_beds:
        try:
            beds, missed = each_well(sharp, lambda well: well.ml.thin_beds(logs, response=response))
            if beds := {name: found for name, found in beds.items() if found is not None}:
                files += sharp.ml.select(beds).ml.export(
                    output, "csv", labels=beds, ending="thin_beds"
                )
        except welly_ml.WellyMLError as error:
            missed = [str(error)]
        failures += missed
    notes = sharp.ml.notes().query("kind == 'added'")
    said = [
        f"{well}: {message}" for well, message in zip(notes["well"], notes["message"], strict=True)
    ]
    end("\n".join(said), files, failures, json, notes=said)
