"""``welly-ml curve``."""

import dataclasses
from typing import Annotated, Any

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
    NewModel,
    Pairs,
    Reading,
    Report,
    TestedModel,
    WellFormats,
    listed,
    option,
    pairs,
    parse_interval,
    refuse_given,
    with_groups,
)
from welly_ml.cli._output import note, progress_bar, records, show, show_json
from welly_ml.cli._steps import end_batch, fitted, save_and_show


@dataclasses.dataclass
class Learning(HoldingOut):
    target: Annotated[str, option("The curve to learn; by default DTS.", metavar="CURVE")] = "DTS"
    logs: Logs = None
    recipe: Annotated[
        str, option("auto (the default), fnn, zone_fnn, cnn or gru.", metavar="NAME")
    ] = "auto"
    lithology: Annotated[
        Pairs,
        option(
            "For the empirical relations: sandstone, limestone or dolomite.", metavar="[ZONE=]ROCK"
        ),
    ] = None
    clean: Annotated[
        bool, option("Cut and smooth every log, which flatters the scores.", "--clean")
    ] = False

    def arguments(self) -> dict[str, Any]:
        rocks = self.lithology or ["sandstone"]
        return {
            **super().arguments(),
            "target": self.target,
            "logs": listed(self.logs),
            "recipe": self.recipe,
            "lithology": rocks[0] if "=" not in "".join(rocks) else pairs(rocks, "--lithology"),
            "clean": self.clean,
        }


@with_groups
def train(
    output: NewModel,
    reading: Reading,
    learning: Learning,
    blind: Blind = True,
    report: Report = None,
    json: Json = False,
) -> None:
    """Learn a curve from the wells that have it, and save the model."""
    save_and_show(fitted(reading, "fit_curve", learning.arguments(), blind, report), output, json)


@with_groups
def predict(
    model: ModelFile,
    output: Folder,
    reading: Reading,
    cluster: Cluster,
    interval: IntervalOption = None,
    tie: Annotated[
        str | None,
        option("Remove each well's bias with the measured curve.", metavar="all|RANGE|ZONE"),
    ] = None,
    repair: Annotated[
        bool, option("Also fill the measured curve's gaps and bad stretches.", "--repair")
    ] = False,
    elastic: Annotated[
        bool, option("Also compute Vp/Vs, moduli and impedances.", "--elastic")
    ] = False,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Write each well with the predicted curve, its P10 and P90. A rerun does what has changed."""
    with progress_bar() as progress:
        result = welly_ml.batch.predict_curve(
            model,
            output=output,
            formats=format or ["las"],
            interval=parse_interval(interval),
            tie=tie == "all" or parse_interval(tie) or False,
            repair=repair,
            elastic=elastic,
            progress=progress,
            **reading.streamed(),
            **vars(cluster),
        )
    end_batch(result, output, json)


@with_groups
def evaluate(
    reading: Reading,
    learning: Learning,
    model: TestedModel = None,
    try_inputs: Annotated[
        bool, option("Also score without each log, and with it alone.", "--try-inputs")
    ] = False,
    report: Report = None,
    json: Json = False,
) -> None:
    """Run a blind test: hide each well and its sidetracks in turn, and predict them."""
    arguments = learning.arguments()
    if model:
        refuse_given(learning, ["target", "logs", "recipe", "clean"], "with --model")
        arguments |= {"model": welly_ml.load_model(model, "curve"), "target": None}
    project = reading.project()
    with progress_bar() as progress:
        test = project.ml.blind_test(**arguments, progress=progress)
        worth = test.try_inputs(progress=progress) if try_inputs else None
    if json:
        show_json(test.to_dict() | {"inputs": None if worth is None else records(worth)})
    else:
        show(test if worth is None else f"{test}\n\nMean R2 by input:\n{worth.round(3)}")
    if report:
        note(f"Wrote {test.to_html(report)}")
