"""One browser's work. None lives in a widget, as Streamlit forgets those that are off the page."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd

import welly_ml
from welly_ml_app import _notices, _settings
from welly_ml_app._code import Call, Step, call
from welly_ml_app._jobs import Job, Progress
from welly_ml_app._uploads import Uploads

T = TypeVar("T")

_REMEMBERED = 40


@dataclass(frozen=True)
class Run:
    """A model, and the script that made it. `basis` is None for one that was loaded."""

    model: Any
    script: str
    test: Any = None
    basis: str | None = None
    notices: list[str] = field(default_factory=list)


class Workspace:
    def __init__(self, path: str | None = None) -> None:
        self.path = path
        self.uploads = Uploads()
        self.reading = _settings.Reading()
        self.quality = _settings.Quality()
        self.classes = _settings.Classes()
        self.training = _settings.Training()
        self.prediction = _settings.Prediction()
        self.view: dict[str, Any] = {}  # choices that change only what is shown
        self.runs: dict[str, Run] = {}
        self.fitted: dict[str, Run] = {}  # the models of the other pages, by kind
        self.job: Job | None = None
        self.failure: str | None = None
        self.page = ""
        self.next_page: str | None = None
        self._memory: dict[str, tuple[Any, list[str]]] = {}

    def remember(self, key: object, make: Callable[[], T]) -> T:
        """What `make` gives, made once for each key, and its warnings each time."""
        name = repr(key)
        if name not in self._memory:
            with _notices.collected() as found:
                self._memory[name] = make(), [self.uploads.shorten(text) for text in found]
        value, found = self._memory[name] = self._memory.pop(name)
        for old in list(self._memory)[:-_REMEMBERED]:
            del self._memory[old]
        _notices.add(*found)
        return value

    def derived(self, key: object, make: Callable[[Any], T]) -> T:
        """`remember`, for something made from the project as it now stands."""
        return self.remember(
            (self.uploads.revision, self.project_script(), key), lambda: make(self.project())
        )

    def _sources(self) -> list[Call]:
        paths = [self.path] if self.path else []
        if self.uploads.files:
            paths.append(str(self.uploads.wells))
        reading = self.reading
        sources = [call(_settings.EXAMPLES[reading.example])] if reading.example else []
        if paths:
            sources.append(
                call(
                    "read_project",
                    paths,
                    depth_unit=dict(reading.depth_units),
                    wells=dict(reading.wells),
                    allow_empty=True,
                )
            )
        return sources

    def sources(self, progress: Progress | None = None) -> list[Any]:
        """The example and the files, each as a Project."""

        def read(source: Call) -> Any:
            if source.path == "read_project":
                return self.remember(
                    (source, self.uploads.revision), lambda: source.on(welly_ml, progress=progress)
                )
            return self.remember(source, lambda: source.on(welly_ml))

        return [read(source) for source in self._sources()]

    def has_wells(self) -> bool:
        return any(len(project) for project in self.sources())

    def _after(self, steps: list[Step]) -> Any:
        if not steps:
            first, *others = self.sources()
            return sum(others, first)
        key = self.uploads.revision, self._sources(), steps
        return self.remember(key, lambda: steps[-1].on(self._after(steps[:-1])))

    def read_project(self) -> Any:
        """The wells as read, with the corrections of the Wells page."""
        return self._after(self.reading.steps())

    def _steps(self) -> list[Step]:
        key = self.uploads.revision, self._sources()
        names = self.remember((key, "names"), lambda: self._after([]).ml.names)
        return self.reading.steps() + self.quality.steps(names)

    def project(self) -> Any:
        """The wells with every choice of the Wells and Quality pages."""
        return self._after(self._steps())

    def project_script(self) -> str:
        first = " + ".join(source.text("welly_ml") for source in self._sources())
        return "\n".join([f"project = {first}", *(step.text() for step in self._steps())])

    def summary(self) -> pd.DataFrame:
        return self.derived("summary", lambda project: project.ml.summary())

    def zones(self) -> list[str]:
        """From the top down."""

        def find(project: Any) -> list[str]:
            zones = pd.concat([well.ml.zones() for well in project])
            return zones.groupby("zone")["top"].median().sort_values().index.tolist()

        return self.derived("zones", find)

    def columns(self) -> list[str]:
        return self.derived(
            "columns",
            lambda project: project.ml.mapping().query("samples > 0")["column"].unique().tolist(),
        )

    def labels(self) -> dict[str, Any]:
        """Each labelled well's striplog."""
        ask = call("ml.labels", **self.classes.arguments())
        return self.derived(ask, ask.on)

    def _training(self, recipe: str) -> tuple[list[str], Call]:
        chosen = self.training
        wells = [name for name in chosen.wells if name in self.summary().index]
        logs = [log for log in chosen.logs if log in self.columns()]
        zone = chosen.zone if chosen.zone in self.zones() else None
        return wells, call(
            "ml.blind_test", **self.classes.arguments(), recipe=recipe, logs=logs, interval=zone
        )

    def _training_script(self, recipe: str) -> str:
        wells, test = self._training(recipe)
        project = call("ml.select", wells).text("project") if wells else "project"
        return f"{self.project_script()}\ntest = {test.text(project)}\nmodel = test.fit_model()"

    def _basis(self, recipe: str) -> str:
        return f"{self.uploads.revision} {self._training_script(recipe)}"

    def is_stale(self, run: Run) -> bool:
        return run.basis is not None and (
            not self.has_wells() or run.basis != self._basis(run.model.recipe)
        )

    def train(self, then: str | None = None) -> None:
        """Start on every chosen recipe that has no current model."""
        project = self.project()
        plans = {
            recipe: (*self._training(recipe), self._training_script(recipe), self._basis(recipe))
            for recipe in self.training.recipes
            if recipe not in self.runs or self.is_stale(self.runs[recipe])
        }

        def work(progress: Progress) -> None:
            for number, (recipe, (wells, ask, script, basis)) in enumerate(plans.items()):

                def report(
                    start: float, share: float, name: str = recipe, before: int = number
                ) -> Progress:
                    return lambda text, done: progress(
                        f"{name}: {text}", (before + start + share * done) / len(plans)
                    )

                with _notices.collected() as found:
                    test = ask.on(
                        project.ml.select(wells) if wells else project, progress=report(0, 0.75)
                    )
                    model = test.fit_model(progress=report(0.75, 0.25))
                self.runs = {**self.runs, recipe: Run(model, script, test, basis, found)}
                self.prediction.model = recipe if number == 0 else self.prediction.model

        self.start(work, then)

    def start(self, work: Callable[[Progress], None], then: str | None = None) -> None:
        if self.job is None:
            self.failure, self.job = None, Job(work, self.page, then)

    def collect_job(self) -> None:
        if self.job and self.job.finished:
            job, self.job = self.job, None
            self.failure = job.failure and self.uploads.shorten(job.failure)
            if job.page == self.page and not job.failure:
                self.next_page = job.then
