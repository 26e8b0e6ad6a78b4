"""``welly-ml image``."""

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
    WellFormats,
    code_names,
    listed,
    option,
    pairs,
    parse_interval,
    with_groups,
)
from welly_ml.cli._output import progress_bar, records
from welly_ml.cli._steps import (
    as_project,
    as_text,
    by_well,
    each_well,
    end,
    end_batch,
    save_and_show,
)

Image = Annotated[str | None, option("The image; see 'image list'.", metavar="NAME")]


def _last_addition(well: Any) -> str:
    return well.ml.notes().query("kind == 'added'")["message"].iloc[-1]


@with_groups
def list_images(reading: Reading, json: Json = False) -> None:
    """Show each well's images."""
    tables, failures = each_well(reading.project(), lambda well: well.ml.images())
    table = by_well(tables)
    end(
        as_text(table) if len(table) else "The wells have no images.",
        [],
        failures,
        json,
        images=records(table),
    )


@with_groups
def process(
    output: Folder,
    reading: Reading,
    image: Image = None,
    contrast: Annotated[
        str, option("static (the default), dynamic, clahe, linear or none.", metavar="NAME")
    ] = "static",
    row_offset: Annotated[
        float | None,
        option("The depth offset between rows of buttons; 0 if removed.", metavar="METRES"),
    ] = None,
    flap_offset: Annotated[
        float | None,
        option("The depth offset between pad and flap; 0 if removed.", metavar="METRES"),
    ] = None,
    format: Annotated[
        Pairs, option("png (the default), las, csv or parquet.", metavar="NAME")
    ] = None,
    json: Json = False,
) -> None:
    """Correct an image of each well as its kind calls for, and write it."""
    project = reading.project()
    given = {"row_offset": row_offset, "flap_offset": flap_offset}
    offsets = {name: value for name, value in given.items() if value is not None}
    wells, failures = each_well(
        project, lambda well: well.ml.process_image(image, contrast=contrast, **offsets)
    )
    said = [f"{name}: {_last_addition(well)}" for name, well in wells.items()]
    files = [
        path
        for well in wells.values()
        for name in format or ["png"]
        for path in as_project(project, [well]).ml.export(output, name, image=well.ml.image().name)
    ]
    end("\n".join(said), files, failures, json, notes=said)


@with_groups
def breakouts(output: Folder, reading: Reading, image: Image = None, json: Json = False) -> None:
    """Find breakouts in transit time or amplitude, and in a vertical hole the stress direction."""
    tables, failures = each_well(reading.project(), lambda well: well.ml.find_breakouts(image))
    table = by_well(tables)
    files = [welly_ml.save_table(table, output / "breakouts.csv")]
    end(
        as_text(table) if len(table) else "No breakouts.",
        files,
        failures,
        json,
        breakouts=records(table),
    )


@with_groups
def pay(
    output: Folder,
    reading: Reading,
    photos: Annotated[
        Path,
        option("A table of file, top and base; by default in the well's unit.", metavar="FILE"),
    ],
    image: Image = None,
    shift: Annotated[
        float | None,
        option("Core depth minus log depth; by default it is found.", metavar="METRES"),
    ] = None,
    crop: Annotated[
        str | None,
        option("The pixels of each photograph to keep.", metavar="LEFT,UPPER,RIGHT,LOWER"),
    ] = None,
    threshold: Annotated[
        float | None,
        option("The least brightness of pay, 0 to 255; by default it is found.", metavar="LEVEL"),
    ] = None,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Add the curve PAY to one well, from UV photographs of its core."""
    edges = listed(crop)
    if edges and (len(edges) != 4 or not "".join(edges).isdecimal()):
        raise typer.BadParameter("give four whole numbers of pixels.", param_hint="--crop")
    project = reading.project()
    if len(project) != 1:
        raise welly_ml.WellyMLError(f"Give the one well that was cored, not {len(project)}.")
    unit = project[0].ml.depth_unit
    box: Any = edges and tuple(map(int, edges))
    core = welly_ml.images.read_core_photos(photos, depth_unit=unit, crop=box)
    core = core if threshold is None else welly_ml.images.pay_mask(core, threshold=threshold)
    well = project[0].ml.with_pay(core, shift=shift, image=image)
    files = [
        p
        for name in format or ["las"]
        for p in project.ml.with_well(well).ml.export(output, name, ending="pay")
    ]
    net = well.ml.net_pay("PAY")
    text = f"{_last_addition(well)}\nThickness in {unit}:\n{net.round(3).to_string()}"
    end(text, files, [], json, **net.to_dict(), unit=unit)


@dataclasses.dataclass
class Learning(HoldingOut):
    pay: Annotated[str | None, option("Learn net pay from this curve.", metavar="CURVE")] = None
    labels: Annotated[
        str | None, option("Learn facies from these: cpi, a curve or a table.", metavar="SOURCE")
    ] = None
    target: Annotated[
        str | None, option("Learn this curve, such as porosity.", metavar="CURVE")
    ] = None
    images: Annotated[
        str | None, option("The input images; by default the first.", metavar="A,B")
    ] = None
    logs: Logs = None
    name: Names = None
    recipe: Annotated[
        str, option("auto (the default), estuariwinarno or valentin.", metavar="NAME")
    ] = "auto"
    window: Annotated[
        float | None, option("The height of image that is judged at a time.", metavar="METRES")
    ] = None
    epochs: Annotated[
        int | None, option("The most passes through the training data.", metavar="N")
    ] = None
    exclude: Annotated[
        Pairs, option("An interval to test on but not learn from.", metavar="WELL=RANGE|ZONE")
    ] = None

    def arguments(self) -> dict[str, Any]:
        given = {key: value for key, value in vars(self).items() if key not in ("family", "name")}
        lists = {"images": listed(self.images), "logs": listed(self.logs) or ()}
        given["exclude"] = {}
        for text in self.exclude or ():
            for well, interval in (pairs([text], "--exclude") or {}).items():
                given["exclude"].setdefault(well, []).append(parse_interval(interval))
        return given | super().arguments() | lists | {"names": code_names(self.name)}


@with_groups
def train(
    output: NewModel, reading: Reading, learning: Learning, blind: Blind = True, json: Json = False
) -> None:
    """Learn net pay, facies or a curve from images, and save the model. Needs the extra deep."""
    project = reading.project()
    with progress_bar() as progress:
        model = project.ml.fit_image(**learning.arguments(), blind=blind, progress=progress)
    save_and_show(model, output, json)


@with_groups
def predict(
    model: ModelFile,
    output: Folder,
    reading: Reading,
    cluster: Cluster,
    interval: IntervalOption = None,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Write each well's facies, or the well with its new curves. A rerun does what has changed."""
    loaded = welly_ml.load_model(model, "image")
    run: Any = (
        welly_ml.batch.predict_facies if loaded.task == "facies" else welly_ml.batch.predict_curve
    )
    with progress_bar() as progress:
        result = run(
            loaded,
            output=output,
            formats=format or ["las"],
            interval=parse_interval(interval),
            progress=progress,
            **reading.streamed(),
            **vars(cluster),
        )
    end_batch(result, output, json)
