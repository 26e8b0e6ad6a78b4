"""``welly-ml inspect``, ``convert`` and ``welly-ml data``."""

import enum
from typing import Annotated

import typer

import welly_ml
from welly_ml.cli._options import (
    Cluster,
    Folder,
    Json,
    Pairs,
    Reading,
    option,
    with_groups,
)
from welly_ml.cli._output import PARTIAL, progress_bar, records, show, show_json
from welly_ml.cli._steps import end_batch


@with_groups
def inspect(
    reading: Reading,
    curves: Annotated[
        bool, option("List every curve, as is done for one well.", "--curves")
    ] = False,
    json: Json = False,
) -> None:
    """Show the wells in some files, and what was made of their curves."""
    project = reading.project()
    summary, mapping, notes = project.ml.summary(), project.ml.mapping(), project.ml.notes()
    families = project.ml.families()
    if json:
        wells = records(summary.assign(family=families))
        show_json({"wells": wells, "curves": records(mapping), "notes": records(notes)})
    else:
        for name, well in summary.iterrows():
            show(f"{name}: {well.top:.2f} to {well.base:.2f} {well.unit}, family {families[name]}")
            show(f"  files: {well.files}\n  logs:  {well.logs or 'none'}")
            show(f"  CPI:   {well.cpi or 'none'}")
            if well.zones:
                show(f"  zones: {', '.join(project.ml.well(name).ml.zones()['zone'].unique())}")
            for message in notes.loc[notes["well"] == name, "message"].unique():
                show(f"  - {message}")
            if curves or len(summary) == 1:
                of_well = mapping[mapping["well"] == name].drop(columns=["well", "file", "remark"])
                show("\n" + of_well.to_string(index=False, na_rep="", float_format="{:.6g}".format))
            show("")
        for message in notes.loc[notes["well"] == "", "message"]:
            show(f"Not used: {message}")
    if project.ml.unread():
        raise typer.Exit(PARTIAL)


@with_groups
def convert(
    output: Folder,
    reading: Reading,
    cluster: Cluster,
    format: Annotated[
        Pairs,
        option(
            "las (the default), csv, xlsx, parquet or rms; "
            "with --labels also las3, petrel or resinsight.",
            metavar="NAME",
        ),
    ] = None,
    labels: Annotated[
        str | None,
        option("Write striplogs of these: cpi, tops, a curve or a table.", metavar="SOURCE"),
    ] = None,
    scheme: Annotated[
        str,
        option("The cutoffs for --labels cpi: A, B, C (the default) or a file.", metavar="NAME"),
    ] = "C",
    json: Json = False,
) -> None:
    """Merge each well's files, and write them in another format. A rerun does what changed."""
    with progress_bar() as progress:
        result = welly_ml.batch.convert(
            output=output,
            formats=format or ["las"],
            labels=labels,
            scheme=scheme,
            progress=progress,
            **reading.streamed(),
            **vars(cluster),
        )
    end_batch(result, output, json)


class DataSet(enum.StrEnum):
    VOLVE = "volve"
    FORCE = "force"
    SIMULATED = "simulated"


@with_groups
def data(
    name: Annotated[DataSet, typer.Argument(help="The data set.")],
    output: Folder,
    json: Json = False,
) -> None:
    """Write example wells as LAS files.

    Volve and FORCE are downloaded, unless WELLY_ML_DATA names a folder that holds them.
    """
    with progress_bar() as progress:
        if name is DataSet.SIMULATED:
            project = welly_ml.datasets.simulate_field()
        else:
            volve = name is DataSet.VOLVE
            load = welly_ml.datasets.load_volve if volve else welly_ml.datasets.load_force
            project = load(progress=progress)
        paths = project.ml.export(output, progress=progress)
    if json:
        show_json({"files": paths})
    else:
        show("\n".join(map(str, paths)))
