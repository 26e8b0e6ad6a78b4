"""The labels and inputs of each of many wells, found without keeping any of them."""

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
from welly_ml.facies._data import TrainingSet, facies_inputs, training_set
from welly_ml.facies._labels import labels_from_beds
from welly_ml.facies._model import FittedFacies
from welly_ml.learning._inputs import ZONE


@dataclass(frozen=True)
class TrainingSource:
    """How a worker reads wells and their labels."""

    reading: Reading
    labelling: Labelling
    logs: Sequence[str] | None
    interval: Intervals | None
    rich: bool

    def training(
        self, tasks: Sequence[Task], only: Any = None, model: FittedFacies | None = None
    ) -> TrainingSet:
        """Of `only` these wells; with a `model`, in its inputs and classes."""
        wells, found = [], []
        for plan, well in (read for task in tasks for read in wells_of(task, self.reading)):
            if only is None or plan.name in only:
                wells.append(well)
                found.append(self.labelling(well, plan))
        return self.of(wells, found, model)

    def of(
        self,
        wells: list[WellLogs],
        found: list[Any],
        model: FittedFacies | None = None,
        logs: Any = None,
    ) -> TrainingSet:
        merged = labels_from_beds({k: v for part in found for k, v in part.beds.items()}, "", None)
        labels = replace(found[0], beds=merged.beds, classes=merged.classes)
        if model is not None:
            return training_set(
                wells, labels.as_classes(model.classes), model.inputs, self.interval, None
            )
        inputs = facies_inputs(wells, labels, logs or self.logs, self.rich)
        return training_set(wells, labels, inputs, self.interval, None)


@dataclass(frozen=True)
class Survey:
    """One well's counts of samples, by class and by input."""

    task: int
    classes: Mapping[str, int]
    inputs: Mapping[str, int]
    length: float
    simulated: bool


def survey_wells(
    source: TrainingSource,
    tasks: Sequence[Task],
    pool: Pool,
    problems: list[str],
    progress: Progress,
) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    unlabelled: list[str] = []
    results = pool.map(
        _survey,
        source,
        enumerate(tasks),
        lambda numbered, why: ({}, [f"{numbered[1].key}: {why}"], []),
    )
    for done, (_, (found, problems_here, without)) in enumerate(results):
        progress("Reading the labels", done / len(tasks))
        surveys, problems, unlabelled = (
            surveys | found,
            problems + problems_here,
            unlabelled + without,
        )
    if not surveys:
        raise WellyMLError(
            "There is nothing to learn from. " + " ".join((problems + unlabelled)[:3])
        )
    if problems:
        warn(listing(sorted(set(problems)), 10))
    return dict(sorted(surveys.items()))


def _survey(
    source: TrainingSource, numbered: tuple[int, Task]
) -> tuple[dict[str, Survey], list[str], list[str]]:
    found, unlabelled = {}, []
    with collecting_warnings() as problems_here:
        for plan, well in wells_of(numbered[1], source.reading):
            try:
                # A log that is named need not be in every well.
                named = source.logs and [
                    name for name in source.logs if name == ZONE or select_columns(well, [name])
                ]
                training = source.of([well], [source.labelling(well, plan)], logs=named)
            except NoLabelsError as error:
                unlabelled.append(str(error))
            except WellyMLError as error:
                problems_here.append(f"{plan.name} is left out. {error}")
            else:
                (labelled,) = training.wells
                classes = Counter(
                    training.labels.classes[index].name for index in training.class_index
                )
                counts = labelled.table[labelled.class_index >= 0].count().to_dict()
                found[plan.name] = Survey(
                    numbered[0], classes, counts, labelled.logged_length, well.simulated
                )
    return found, problems_here, unlabelled


def tasks_with(
    names: Sequence[str], surveys: Mapping[str, Survey], tasks: Sequence[Task]
) -> list[Task]:
    return [tasks[number] for number in dict.fromkeys(surveys[name].task for name in names)]
