"""``welly-ml sharpen``."""

from typing import Annotated, Any

import welly_ml
from welly_ml.cli._options import (
    Folder,
    Json,
    Pairs,
    Reading,
    WellFormats,
    listed,
    option,
    with_groups,
)
from welly_ml.cli._steps import as_project, each_well, end

_USUAL = ["GR", "RHOB", "NPHI", "DT"]


@with_groups
def sharpen(
    output: Folder,
    reading: Reading,
    curve: Annotated[
        Pairs, option("By default, each of GR, RHOB, NPHI and DT that a well has.", metavar="NAME")
    ] = None,
    method: Annotated[
        str, option("tv (the default), tikhonov or dempster_shafer.", metavar="NAME")
    ] = "tv",
    response: Annotated[
        float | None, option("The tool's span in metres, if not the usual.", metavar="SPAN")
    ] = None,
    strength: Annotated[
        float, option("Times the smoothing that the noise calls for.", metavar="FACTOR")
    ] = 1.0,
    simulator: Annotated[
        str, option("For dempster_shafer: damped (the default), random, ...", metavar="NAME")
    ] = "damped",
    shoulder: Annotated[
        float, option("For dempster_shafer: widens the band; by default 2.", metavar="FACTOR")
    ] = 2.0,
    thin_beds: Annotated[
        bool, option("Also list thin beds with their true values.", "--thin-beds")
    ] = False,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Undo the tools' blur, and write each well with its <CURVE>_SHARP."""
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
                shoulder=shoulder,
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
            if beds := {name: own for name, own in beds.items() if own is not None}:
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
