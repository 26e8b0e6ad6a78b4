"""What the training process does. Each task yields a Run whenever it has a model to show."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from welly_ml_app import _notices
from welly_ml_app._code import Call
from welly_ml_app._runs import Run
from welly_ml_app._uploads import keep_content, written
from welly_ml_app._worker import Progress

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


def fit_facies(progress: Progress, project: Any, plans: list[Plan]) -> Iterator[tuple[str, Run]]:
    """The model comes before its blind test, so that there is soon something to look at."""
    for number, plan in enumerate(plans):
        report = _part(progress, number / len(plans), (number + 1) / len(plans), f"{plan.name}: ")
        if plan.ask.path != "ml.blind_test":
            yield from ((plan.name, run) for run in fit_other(report, project, plan))
            continue
        fitting = _part(report, 0, _MODEL_SHARE)
        with _notices.collected() as found:
            fit = Call("ml.fit_facies", (), plan.ask.kwargs)
            model = fit.on(project, blind=False, progress=fitting)
            yield plan.name, plan.run(model, found, provisional=True)
            test = plan.ask.on(project, progress=_part(report, _MODEL_SHARE, 1, "blind test: "))
            model = test.fit_model(model=model)
        files = {well: plan.file_of(blind) for well, blind in test.models.items()}
        run = plan.run(model, found, blind_files=files)
        run.test = test
        yield plan.name, run


def fit_other(progress: Progress, project: Any, plan: Plan) -> Iterator[Run]:
    """A model of any kind, by its ``fit_*`` or by its blind test."""
    test = None
    with _notices.collected() as found:
        if plan.ask.path == "ml.blind_test":
            test = plan.ask.on(project, progress=_part(progress, 0, 1 - _MODEL_SHARE))
            model = test.fit_model(progress=_part(progress, 1 - _MODEL_SHARE, 1))
        else:
            model = plan.ask.on(project, progress=progress)
    run = plan.run(model, found)
    run.test = test
    yield run


def _part(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    return lambda text, done: progress(prefix + text, start + (end - start) * done)
