"""What each of many wells has to teach, found without keeping any of them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from welly_ml.batch._jobs import Labelling
from welly_ml.batch._load import wells_of
from welly_ml.batch._plan import Reading, Task
from welly_ml.batch._pool import Pool
from welly_ml.core._errors import WellyMLError, collecting_warnings, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress
from welly_ml.core._table import select_columns
from welly_ml.core._zones import Intervals
from welly_ml.facies._cpi import NoLabelsError
from welly_ml.facies._data import TrainingSet, training_set
from welly_ml.facies._fit import logged_length
from welly_ml.facies._labels import labels_from_beds
from welly_ml.facies._model import FaciesModel
from welly_ml.learning._inputs import ZONE


@dataclass(frozen=True)
class Lesson:
    reading: Reading
    labelling: Labelling
    logs: Sequence[str] | None
    interval: Intervals | None
    rich: bool

    def training(
        self, tasks: Sequence[Task], only: Any = None, model: FaciesModel | None = None
    ) -> TrainingSet:
        """Of `only` these wells; with a `model`, in its inputs and classes."""
        wells, found = [], []
        for plan, well in (own for task in tasks for own in wells_of(task, self.reading)):
            if only is None or plan.name in only:
                wells.append(well)
                found.append(self.labelling(well, plan))
        return self.of(wells, found, model)

    def of(
        self,
        wells: list[WellLogs],
        found: list[Any],
        model: FaciesModel | None = None,
        logs: Any = None,
    ) -> TrainingSet:
        merged = labels_from_beds({k: v for own in found for k, v in own.beds.items()}, "", None)
        labels = replace(found[0], beds=merged.beds, classes=merged.classes)
        if model is not None:
            return training_set(
                wells, labels.as_classes(model._classes), model._inputs, self.interval, None
            )
        return training_set(wells, labels, logs or self.logs, self.interval, None, self.rich)


@dataclass(frozen=True)
class Survey:
    """What one well has to teach."""

    task: int
    classes: Mapping[str, int]
    inputs: Mapping[str, int]
    length: float
    simulated: bool


def survey_wells(
    lesson: Lesson, tasks: Sequence[Task], pool: Pool, problems: list[str], progress: Progress
) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    unlabelled: list[str] = []
    results = pool.map(
        _survey, lesson, enumerate(tasks), lambda own, why: ({}, [f"{own[1].key}: {why}"], [])
    )
    for done, (_, (found, said, without)) in enumerate(results):
        progress("Reading the labels", done / len(tasks))
        surveys, problems, unlabelled = surveys | found, problems + said, unlabelled + without
    if not surveys:
        raise WellyMLError(
            "There is nothing to learn from. " + " ".join((problems + unlabelled)[:3])
        )
    if problems:
        warn(listing(sorted(set(problems)), 10))
    return dict(sorted(surveys.items()))


def _survey(
    lesson: Lesson, numbered: tuple[int, Task]
) -> tuple[dict[str, Survey], list[str], list[str]]:
    found, unlabelled = {}, []
    with collecting_warnings() as said:
        for plan, well in wells_of(numbered[1], lesson.reading):
            try:
                # A log that is named need not be in every well.
                named = lesson.logs and [
                    name for name in lesson.logs if name == ZONE or select_columns(well, [name])
                ]
                training = lesson.of([well], [lesson.labelling(well, plan)], logs=named)
            except NoLabelsError as error:
                unlabelled.append(str(error))
            except WellyMLError as error:
                said.append(f"{plan.name} is left out. {error}")
            else:
                (own,) = training.wells
                classes = Counter(training.labels.classes[kind].name for kind in training.kinds)
                counts = own.table[own.kinds >= 0].count().to_dict()
                found[plan.name] = Survey(
                    numbered[0], classes, counts, logged_length(own), well.simulated
                )
    return found, said, unlabelled


def tasks_with(
    names: Sequence[str], surveys: Mapping[str, Survey], tasks: Sequence[Task]
) -> list[Task]:
    return [tasks[number] for number in dict.fromkeys(surveys[name].task for name in names)]
