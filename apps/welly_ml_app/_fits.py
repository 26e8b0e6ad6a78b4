"""What the training process does. It gives a name and a Run for each model to show."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from welly_ml_app import _notices
from welly_ml_app._code import Call
from welly_ml_app._runs import Run
from welly_ml_app._uploads import keep_content, written
from welly_ml_app._worker import Progress

Give = Callable[[tuple[str, Run]], None]

# The share of the time that a model of all the wells takes; the blind test has the rest.
_MODEL_SHARE = 0.3


@dataclass(frozen=True)
class Plan:
    """One model to fit. `ask` is made on the project, and `root` is the study's folder."""

    name: str
    ask: Call
    script: str
    basis: str
    root: Path

    def run(self, model: Any, notices: list[str], **more: Any) -> Run:
        return Run(self.file_of(model), self.script, self.basis, list(notices), **more)

    def file_of(self, model: Any) -> Path:
        name = f"{self.name}.model"
        return keep_content(self.root, name, written(model.save, name))


def fit(progress: Progress, give: Give, project: Any, plans: list[Plan]) -> None:
    for number, plan in enumerate(plans):
        prefix = f"{plan.name}: " if len(plans) > 1 else ""
        report = _part(progress, number / len(plans), (number + 1) / len(plans), prefix)
        is_facies = plan.ask.path == "ml.blind_test" and "target" not in plan.ask.kwargs
        (_fit_facies if is_facies else _fit_other)(report, give, project, plan)


def _fit_facies(progress: Progress, give: Give, project: Any, plan: Plan) -> None:
    """The model comes before its blind test, so that there is soon something to look at."""
    with _notices.collected() as found:

        def first_look(model: Any) -> None:
            give((plan.name, plan.run(model, found, provisional=True)))

        test = plan.ask.on(project, progress=progress, on_model=first_look)
    files = {}
    by_training_wells: dict[tuple[str, ...], Path] = {}  # the wells of a fold share a model
    for well, model in test.models.items():
        fold = tuple(model.wells)
        files[well] = by_training_wells[fold] = by_training_wells.get(fold) or plan.file_of(model)
    run = plan.run(test.fit_model(), found, blind_files=files)
    run.test = test
    give((plan.name, run))


def _fit_other(progress: Progress, give: Give, project: Any, plan: Plan) -> None:
    """A model of any other kind, by its ``fit_*`` or by its blind test."""
    test = None
    with _notices.collected() as found:
        if plan.ask.path == "ml.blind_test":
            test = plan.ask.on(project, progress=_part(progress, 0, 1 - _MODEL_SHARE))
            model = test.fit_model(progress=_part(progress, 1 - _MODEL_SHARE, 1))
        else:
            model = plan.ask.on(project, progress=progress)
    run = plan.run(model, found)
    run.test = test
    give((plan.name, run))


def _part(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    return lambda text, done: progress(prefix + text, start + (end - start) * done)
