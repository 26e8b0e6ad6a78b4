"""``welly-ml cpi``."""

import dataclasses
from pathlib import Path
from typing import Annotated, Any

import welly_ml
from welly_ml.cli._options import (
    WRITES_FILE,
    Blind,
    HoldingOut,
    Json,
    NewModel,
    Reading,
    TestedModel,
    option,
    refuse_given,
    with_groups,
)
from welly_ml.cli._output import note, progress_bar, show, show_json
from welly_ml.cli._steps import fitted, save_and_show


@dataclasses.dataclass
class Learning(HoldingOut):
    scheme: Annotated[
        str, option("A, B, C (the default), C+carbonate, or a scheme's file.", metavar="NAME")
    ] = "C"

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | {"scheme": self.scheme}


@with_groups
def train(
    output: NewModel,
    reading: Reading,
    learning: Learning,
    blind: Blind = True,
    parameters: Annotated[
        Path | None,
        option("Also write the parameters recovered from each CPI, as CSV.", metavar="FILE"),
        WRITES_FILE,
    ] = None,
    json: Json = False,
) -> None:
    """Recover the parameters behind the wells' CPIs, and save a model of them.

    'interpret --model' and 'facies predict' take the model.
    """
    model = fitted(reading, "fit_cpi", learning.arguments(), blind, None)
    save_and_show(model, output, json)
    if parameters:
        note(f"Wrote {welly_ml.save_table(model.parameters, parameters)}")


@with_groups
def evaluate(
    reading: Reading, learning: Learning, model: TestedModel = None, json: Json = False
) -> None:
    """Run a blind test: hide each well's CPI in turn, and predict it from the other wells."""
    arguments = learning.arguments()
    if model is None:
        scores = fitted(reading, "fit_cpi", arguments, True, None).scores
    else:
        refuse_given(learning, ["scheme", "folds"], "with --model")
        loaded, project = welly_ml.load_model(model, "cpi"), reading.project()
        chosen = {name: arguments[name] for name in ("interval", "families")}
        with progress_bar() as progress:
            scores = project.ml.blind_test(model=loaded, **chosen, progress=progress)
    if scores is None:
        raise welly_ml.WellyMLError("These wells have too little CPI to hold any of it out.")
    if json:
        show_json(scores.to_dict())
    else:
        show(scores)
