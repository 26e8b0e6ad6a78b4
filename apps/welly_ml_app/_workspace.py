"""One study. Nothing lives in a widget, as Streamlit forgets those that are off the page."""

import hashlib
import logging
import tempfile
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

import welly_ml
from welly_ml_app import _fits, _notices, _settings, _stored
from welly_ml_app._advice import in_clicks
from welly_ml_app._code import Call, Step, call
from welly_ml_app._jobs import Job
from welly_ml_app._runs import Run
from welly_ml_app._uploads import Uploads
from welly_ml_app._worker import Progress, Task

__all__ = ["CPI_RECIPE", "Run", "Workspace"]

T = TypeVar("T")

CPI_RECIPE = "cpi"  # `fit_cpi`, which is offered beside the recipes of `fit_facies`
_REMEMBERED = 80


class Workspace(_stored.Work):
    """The work that is kept in `folder`, and what is made from it. `path` is the command's PATH."""

    def __init__(self, path: str | None = None, folder: Path | None = None) -> None:
        super().__init__()
        if folder is None:
            self._temporary = tempfile.TemporaryDirectory(prefix="welly-ml-")
            folder = Path(self._temporary.name)
        elif (folder / _stored.MANIFEST).exists():
            vars(self).update(vars(_stored.read_work(folder)))
        self.path = Path(path) if path and self.uses_path else self.opened
        self.uploads = Uploads(folder)
        self.job: Job | None = None
        self.failure: str | None = None
        self.unsaved: str | None = None  # why the work could not be written
        self.page = ""
        self.next_page: str | None = None
        self._memory: dict[str, tuple[Any, list[str]]] = {}
        self._saved = ""
        self._lock = threading.Lock()

    def save(self) -> None:
        """Write the work to the folder, if it has changed."""
        root = self.uploads.root
        with self._lock:
            try:
                text = _stored.manifest({"app": self}, lambda p: p.relative_to(root).as_posix())
                if text != self._saved:
                    (root / "study.new").write_text(text, encoding="ascii")
                    (root / "study.new").replace(root / _stored.MANIFEST)
                self._saved, self.unsaved = text, None
            except Exception as error:
                logging.getLogger(__name__).exception("The study could not be saved")
                self.unsaved = getattr(error, "strerror", None) or type(error).__name__

    def said(self, message: object) -> str:
        """A message of the library's, without the server's paths or advice on Python."""
        return in_clicks(self.uploads.shorten(message))

    def remember(self, key: object, make: Callable[[], T]) -> T:
        """What `make` gives, made once for each key, and its warnings each time."""
        name = repr(key)
        known = self._memory.get(name)
        if known is None:
            with _notices.collected() as found:
                known = make(), [self.uploads.shorten(text) for text in found]
        with self._lock:  # a browser's tabs share the study
            self._memory.pop(name, None)
            self._memory[name] = known
            for old in list(self._memory)[:-_REMEMBERED]:
                del self._memory[old]
        _notices.add(*known[1])
        return known[0]

    def derived(self, key: object, make: Callable[[Any], T]) -> T:
        """`remember`, for something made from the project as it now stands."""
        project = self.project()
        return self.remember(
            (self.uploads.revision, self.project_script(), key), lambda: make(project)
        )

    def source_calls(self) -> list[Call]:
        paths = [self.path] if self.path else []
        if self.uploads.files:
            paths.append(self.uploads.wells)
        reading = self.reading
        sources = [call(_settings.EXAMPLES[reading.example])] if reading.example else []
        return [*sources, reading.read(paths)] if paths else sources

    def sources(self, progress: Progress | None = None) -> list[Any]:
        """The example and the files, each as a Project."""

        def read(source: Call) -> Any:
            if source.path == "read_project":
                return self.remember(
                    (source, self.uploads.revision), lambda: source.on(welly_ml, progress=progress)
                )
            return self.remember(source, lambda: source.on(welly_ml))

        return [read(source) for source in self.source_calls()]

    def has_wells(self) -> bool:
        return any(len(project) for project in self.sources())

    def _after(self, steps: Sequence[Step]) -> Any:
        def make() -> Any:
            if steps:
                return steps[-1].on(self._after(steps[:-1]))
            first, *others = self.sources()
            return sum(others, first)

        return self.remember((self.uploads.revision, self.source_calls(), list(steps)), make)

    def _of_sources(self, name: str, make: Callable[[Any], T]) -> T:
        key = self.uploads.revision, self.source_calls(), name
        return self.remember(key, lambda: make(self._after([])))

    def _names(self) -> list[str]:
        return self._of_sources("names", lambda project: project.ml.names)

    def read_project(self) -> Any:
        """The wells as read, with the corrections of the Wells page."""
        return self._after(self.reading.steps(self._names()))

    def unmatched(self, method: str, tables: list[Path]) -> list[str]:
        """What is said of the wells that these tables name, and that are not loaded."""
        if not tables:
            return []
        notes = self._after([Step(call(method, tables))]).ml.notes()
        return notes.query("kind == 'unmatched'")["message"].unique().tolist()

    def steps(self) -> list[Step]:
        names = self._names()
        return self.reading.steps(names) + self.quality.steps(names)

    def project(self, more: Sequence[Step] = ()) -> Any:
        """The wells with every choice of the Wells and Quality pages, and then `more`."""
        return self._after([*self.steps(), *more])

    def project_script(self) -> str:
        first = " + ".join(source.text("welly_ml") for source in self.source_calls())
        return "\n".join([f"project = {first}", *(step.text() for step in self.steps())])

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

    def plan(self, name: str, ask: Call, more: Sequence[Step] = ()) -> _fits.Plan:
        """The fit that `ask` makes after `more` steps. Its basis is the same in any folder."""
        fit = f"model = {ask.text('project')}"
        if ask.path == "ml.blind_test":
            fit = f"test = {ask.text('project')}\nmodel = test.fit_model()"
        script = "\n".join([self.project_script(), *(step.text() for step in more), fit])
        root = self.uploads.root
        choices = _stored.manifest(
            {"written_by": "", "calls": [*self.steps(), *more, ask]},
            lambda path: path.relative_to(root).as_posix(),
        )
        basis = hashlib.sha256((self._of_sources("digest", _digest) + choices).encode())
        return _fits.Plan(name, ask, self.uploads.portable(script), basis.hexdigest()[:16], root)

    def _training_steps(self) -> list[Step]:
        wells = [name for name in self.training.wells if name in self.summary().index]
        return [Step(call("ml.select", wells))] if wells else []

    def _training_plan(self, recipe: str) -> _fits.Plan:
        chosen = self.training
        logs = [log for log in chosen.logs if log in self.columns()]
        zone = chosen.zone if chosen.zone in self.zones() else None
        ask = call(
            "ml.blind_test", **self.classes.arguments(), recipe=recipe, logs=logs, interval=zone
        )
        if recipe == CPI_RECIPE:
            ask = call("ml.fit_cpi", scheme=self.classes.scheme(), interval=zone)
        return self.plan(recipe, ask, self._training_steps())

    def is_stale(self, run: Run) -> bool:
        return run.basis is not None and (
            not self.has_wells()
            or run.basis != self._training_plan(getattr(run.model, "recipe", CPI_RECIPE)).basis
        )

    def untrained(self) -> list[str]:
        """The chosen recipes that have no current, tested model."""
        return [
            recipe
            for recipe in self.training.recipes
            if (run := self.runs.get(recipe)) is None or run.provisional or self.is_stale(run)
        ]

    def train(self, then: str | None = None, recipes: list[str] | None = None) -> None:
        """Start on `recipes`, or else on those that are untrained."""
        plans = [self._training_plan(recipe) for recipe in recipes or self.untrained()]
        if not plans:
            self.next_page = then
            return

        def take(result: tuple[str, Run]) -> None:
            recipe, run = result
            kept = self.runs.get(recipe)
            if run.provisional and kept and kept.basis == run.basis:
                return  # only the blind test is being repeated
            self.runs = {**self.runs, recipe: run}
            if recipe == plans[0].name and not (kept and kept.basis == run.basis):
                self.prediction.model = recipe

        self.start(_fits.fit, (self.project(self._training_steps()), plans), take, then)

    def start(
        self,
        task: Task,
        arguments: tuple[Any, ...],
        take: Callable[[Any], None],
        then: str | None = None,
    ) -> None:
        def take_and_save(result: Any) -> None:
            take(result)
            self.save()  # the browser may have been closed

        if self.job is None:
            self.failure, self.job = None, Job(task, arguments, take_and_save, self.page, then)

    def collect_job(self) -> None:
        job = self.job
        if job is None:
            return
        if job.finished:
            self.job = None
            self.failure = job.failure and self.uploads.shorten(job.failure)
        if job.results and job.then:
            self.next_page, job.then = job.then if job.page == self.page else None, None


def _digest(project: Any) -> str:
    """Of the wells' names and values, whichever files they came from."""
    parts = []
    for name, well in zip(project.ml.names, project, strict=True):
        parts += [f"{name} {image}" for image in well.ml.images().index]
        for mnemonic, curve in well.data.items():
            if isinstance(getattr(curve, "df", None), pd.DataFrame):
                total = pd.util.hash_pandas_object(curve.df).sum()
                parts.append(f"{name} {mnemonic} {curve.units} {total}")
    return hashlib.sha256(repr(sorted(parts)).encode()).hexdigest()
