"""``welly-ml demo``."""

from pathlib import Path
from typing import Annotated

import welly_ml
from welly_ml.cli._options import WRITES_FOLDER, Json, option, with_groups
from welly_ml.cli._output import note, progress_bar, records, show, show_json


@with_groups
def demo(
    output: Annotated[
        Path,
        option(
            "The folder to write to; by default welly-ml-demo.", "-o", "--output", metavar="DIR"
        ),
        WRITES_FOLDER,
    ] = Path("welly-ml-demo"),
    json: Json = False,
) -> None:
    """Run the main job on a simulated field. Needs no network."""
    note("Learning facies from four SIMULATED wells with a CPI, to predict one without.")
    with progress_bar() as progress:
        project = welly_ml.datasets.simulate_field(5)
        test = project.ml.blind_test(folds=2, progress=progress)
        model = test.fit_model(progress=progress)
        unlabelled = project.ml.select(name for name in project.ml.names if name not in model.wells)
        predictions = unlabelled.ml.predict_facies(model, progress=progress)
        progress("Writing", 1.0)
        written = {
            "wells": project.ml.export(output / "wells")[0].parent,
            "model": model.save(output / "facies.model"),
            "predicted striplogs": predictions.export(output / "predicted")[0].parent,
            "their report": predictions.to_html(output / "predicted" / "report.html"),
            "blind test report": test.to_html(output / "report.html"),
        }
    if json:
        wells = records(predictions.summary())
        show_json(
            {
                "simulated": True,
                "scores": test.to_dict(),
                "wells": wells,
                "files": list(written.values()),
            }
        )
        return
    show(f"{test}\n\nPredicted:\n{predictions}\n")
    for what, path in written.items():
        show(f"{what + ':':21}{path}")
