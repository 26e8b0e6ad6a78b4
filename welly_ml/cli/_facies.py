"""``welly-ml facies``."""

import dataclasses
from pathlib import Path
from typing import Annotated, Any

import typer

import welly_ml
from welly_ml.cli._options import (
    Blind,
    Cluster,
    Folder,
    HoldingOut,
    IntervalOption,
    Json,
    Logs,
    ModelFile,
    Names,
    NewModel,
    Pairs,
    Reading,
    Report,
    TestedModel,
    code_names,
    listed,
    option,
    pairs,
    parse_interval,
    refuse_given,
    with_groups,
)
from welly_ml.cli._output import note, progress_bar, records, show, show_json
from welly_ml.cli._paper import Paper
from welly_ml.cli._steps import end_batch, fitted, save_and_show


@dataclasses.dataclass
class Learning(HoldingOut):
    labels: Annotated[
        str | None, option("cpi (the default), a curve, or a table of intervals.", metavar="SOURCE")
    ] = None
    scheme: Annotated[
        str, option("A, B, C (the default), C+carbonate, or a scheme's file.", metavar="NAME")
    ] = "C"
    recipe: Annotated[
        str | None,
        option(
            "auto (the default; on Dask, trees), trees, initial, normalized, enhanced or pca.",
            metavar="NAME",
        ),
    ] = None
    logs: Logs = None
    name: Names = None
    penalty: Annotated[
        Path | None,
        option("Costs of mistakes: true classes down, predicted across.", metavar="FILE"),
    ] = None
    search: Annotated[
        bool, option("Try other settings of a published recipe, and keep the best.", "--search")
    ] = False

    def arguments(self) -> dict[str, Any]:
        given = {"labels": self.labels, "recipe": self.recipe}
        return {
            **super().arguments(),
            **{name: value for name, value in given.items() if value},
            "scheme": self.scheme,
            "logs": listed(self.logs),
            "names": code_names(self.name),
            "penalty": self.penalty and _penalty(self.penalty),
            "search": self.search,
        }


def _with_labels_read(arguments: dict[str, Any], reading: Reading) -> dict[str, Any]:
    if "labels" not in arguments:
        return arguments
    return arguments | {"labels": reading.table(arguments["labels"])}


def _warn_of_odd_scales(project: Any, test: Any) -> None:
    logs = welly_ml.known_logs().index.intersection(test.importance.index).tolist()
    for row in project.ml.scale_outliers(logs).itertuples() if logs else ():
        note(f"Warning: {row.log} of {row.well} may be on another scale than in the other wells.")


def _penalty(path: Path) -> Any:
    table = welly_ml.read_table(path)
    return table.set_index(table.columns[0])


@with_groups
def train(
    output: NewModel,
    reading: Reading,
    learning: Learning,
    cluster: Cluster,
    blind: Blind = True,
    report: Report = None,
    json: Json = False,
) -> None:
    """Learn facies from the wells that have labels, and save the model.

    With --workers or --scheduler it trains on Dask, for more wells than fit in memory.
    """
    arguments = _with_labels_read(learning.arguments(), reading)
    if cluster.workers is None and cluster.scheduler is None:
        return save_and_show(fitted(reading, "fit_facies", arguments, blind, report), output, json)
    refuse_given(learning, ["family", "folds", "penalty", "search"], "on Dask")
    if report or reading.normalise:
        raise typer.BadParameter("on Dask there is no --report or --normalise.")
    for local in ("families", "folds", "penalty", "search"):
        del arguments[local]
    with progress_bar() as progress:
        model = welly_ml.batch.fit_facies(
            **reading.streamed(), **arguments, **vars(cluster), blind=blind, progress=progress
        )
    save_and_show(model, output, json)


@with_groups
def cluster(
    output: NewModel,
    reading: Reading,
    clusters: Annotated[
        int | None, option("The number of clusters; by default the best of 3 to 8.", metavar="N")
    ] = None,
    method: Annotated[str, option("fcm (the default), kmeans, gk or gg.", metavar="NAME")] = "fcm",
    logs: Logs = None,
    interval: IntervalOption = None,
    name: Annotated[
        Pairs, option("Name a cluster; those of one name merge.", metavar="E1=NAME")
    ] = None,
    json: Json = False,
) -> None:
    """Find electrofacies in wells with no labels, as a model for 'facies predict'."""
    project = reading.project()
    with progress_bar() as progress:
        model = project.ml.fit_electrofacies(
            clusters,
            method=method,
            logs=listed(logs),
            interval=parse_interval(interval),
            progress=progress,
        )
    save_and_show(model.named(pairs(name, "--name") or {}), output, json)


@with_groups
def predict(
    model: ModelFile,
    output: Folder,
    reading: Reading,
    cluster: Cluster,
    paper: Paper,
    interval: IntervalOption = None,
    picks: Annotated[
        Path | None, option("A table of well, top, base and facies to adapt to.", metavar="FILE")
    ] = None,
    min_thickness: Annotated[
        float, option("Thinner beds join a neighbour; in each well's depth unit.", metavar="LENGTH")
    ] = 0.0,
    format: Annotated[
        Pairs,
        option(
            "csv and las (the default), xlsx, parquet, rms, las3, petrel or resinsight.",
            metavar="NAME",
        ),
    ] = None,
    suggest: Annotated[
        int, option("List where this many picks in each well would teach most.", metavar="N")
    ] = 0,
    report: Annotated[bool, typer.Option(help="Also write report.html.")] = True,
    json: Json = False,
) -> None:
    """Predict each well's facies, and export them with a report. A rerun does what has changed."""
    loaded, where = welly_ml.load_model(model, "facies"), parse_interval(interval)
    with progress_bar() as progress:
        result = welly_ml.batch.predict_facies(
            loaded,
            output=output,
            formats=format or ["csv", "las"],
            interval=where,
            picks=picks,
            min_thickness=min_thickness,
            report=report,
            progress=progress,
            **reading.streamed(),
            **vars(cluster),
            **vars(paper),
        )
    suggested = {}
    if suggest:
        project = reading.project()
        picked = project.ml.labels(reading.table(picks)) if picks else {}
        for name in result.wells.index.intersection(project.ml.names):
            picks_to_make = project.ml.well(name).ml.suggest_picks(
                loaded, suggest, interval=where, picks=picked.get(name)
            )
            suggested[name] = records(picks_to_make)
            if not json:
                show(f"Picks to make in {name}:\n{picks_to_make.round(2).to_string(index=False)}\n")
    end_batch(result, output, json, suggested=suggested)


@with_groups
def evaluate(
    reading: Reading,
    learning: Learning,
    model: TestedModel = None,
    try_picks: Annotated[
        bool, option("Also score each blind well with 5, 10 and 20 picks.", "--try-picks")
    ] = False,
    report: Report = None,
    json: Json = False,
) -> None:
    """Run a blind test: hide each well and its sidetracks in turn, and predict them."""
    arguments = _with_labels_read(learning.arguments(), reading)
    arguments["model"] = model and welly_ml.load_model(model, "facies")
    project = reading.project()
    with progress_bar() as progress:
        test = project.ml.blind_test(**arguments, progress=progress)
        picks = test.try_picks(progress=progress) if try_picks else None
    _warn_of_odd_scales(project, test)
    if json:
        show_json(test.to_dict() | {"picks": None if picks is None else records(picks)})
    else:
        show(f"{test}\n\nSamples by true and predicted class:\n{test.confusion.to_string()}")
        show("\nImportance: " + ", ".join(f"{k} {v:.0%}" for k, v in test.importance.items()))
        if picks is not None:
            show(f"\nAccuracy away from the picks:\n{picks.round(3).to_string(index=False)}")
    if report:
        note(f"Wrote {test.to_html(report)}")
