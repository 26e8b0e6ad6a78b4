"""Training on more wells than one machine can hold, through XGBoost's Dask interface.

A model of a few wells settles the inputs, classes and features. Its trees are then grown anew
from all the wells, whose features never leave the workers.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from msgspec import structs

from welly_ml.batch._commands import label_source
from welly_ml.batch._jobs import Labelling, Packed
from welly_ml.batch._plan import Reading, Task, inputs_in, tasks_of_files
from welly_ml.batch._pool import Pool, open_pool
from welly_ml.batch._survey import Survey, TrainingSource, survey_wells, tasks_with
from welly_ml.batch._trees import Parts, grow_on_dask
from welly_ml.core._errors import WellyMLError, collecting_warnings
from welly_ml.core._files import PathLike
from welly_ml.core._names import parent_name
from welly_ml.core._progress import Progress, part, silent
from welly_ml.core._zones import Intervals
from welly_ml.facies._fit import fit_model
from welly_ml.facies._learner import Member
from welly_ml.facies._model import FaciesModel, FittedFacies
from welly_ml.facies._recipes import RECIPES, Settings
from welly_ml.facies._scheme import SchemeLike, as_scheme
from welly_ml.facies._scores import FaciesScores, score_fitted
from welly_ml.io._read import nothing_read
from welly_ml.io._tables import Table
from welly_ml.learning._blind import fit_and_test
from welly_ml.learning._estimator import RandomState, as_seed
from welly_ml.learning._folds import one_fold

_MOST_HELD = 30  # wells in this process at a time
_FOLDS = 5  # of which one is held out


def fit_facies(
    paths: PathLike | Iterable[PathLike],
    labels: str | Table = "cpi",
    *,
    recipe: str = "trees",
    logs: Sequence[str] | None = None,
    names: Mapping[int, str] | None = None,
    scheme: SchemeLike = "C",
    interval: Intervals | None = None,
    blind: bool = True,
    random_state: RandomState = 0,
    workers: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    **reading: Any,
) -> FaciesModel:
    """Learn facies from more wells than fit in memory. It needs the extra ``cluster``.

    Parameters
    ----------
    paths
        Files, folders, zips or patterns of well logs.
    labels
        ``"cpi"``, the name of a curve, or a file or DataFrame of well, top, base and facies.
    recipe
        Any of those of ``project.ml.fit_facies`` but ``"auto"``.
    logs
        The input curves, as for ``project.ml.fit_facies``.
    names
        ``{code: name}``, for labels that are codes.
    scheme
        How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.
    interval
        Use these depths only: (top, base) in each well's depth unit, the name of a zone, or either
        of these as ``{well: interval}``.
    blind
        First hold out and score a fifth of the families, known by name, and 30 wells at most.
    random_state
        As in scikit-learn: the same number gives the same model, and None a new one each time.
    workers
        The number of processes to start on this machine. A script that asks for several must do so
        under ``if __name__ == "__main__":``.
    scheduler
        The address or Client of a Dask cluster, whose workers see the same files.
    progress
        A function that is called with a message and the share done, from 0 to 1.
    **reading
        The options of `read_project`, and ``mask_bad_data=True``.

    Returns
    -------
    FaciesModel
        An ordinary model, for ``predict_facies``.
    """
    settings = Settings(recipe, seed=as_seed(random_state))
    if not RECIPES[recipe].trees:
        raise WellyMLError(f"The recipe {recipe} is not one XGBoost model. On Dask, use trees.")
    labels_name, table = label_source(labels)
    options = Reading.of(reading)
    source = TrainingSource(
        replace(options, tops=None),
        Labelling(labels_name, as_scheme(scheme), names),
        logs,
        interval,
        settings.is_rich,
    )
    inputs, notes = inputs_in(paths, absolute=True)
    with open_pool(workers, scheduler, needed=True) as pool:
        tables = {"tops": options.tops, "labels": table}
        tasks, unread = tasks_of_files(inputs, options, tables, {}, pool, part(progress, 0, 0.05))
        if not tasks:
            raise nothing_read(notes + unread)
        surveys = survey_wells(
            source,
            tasks,
            pool,
            [n.message for n in notes + unread if n.unread],
            part(progress, 0.05, 0.25),
        )

        def test(report: Progress) -> FaciesScores:
            held_out = one_fold(surveys, _FOLDS, _MOST_HELD)
            if not held_out:
                raise WellyMLError("The wells are all one family.")
            rest = {name: survey for name, survey in surveys.items() if name not in held_out}
            trial = _fit(source, tasks, rest, settings, pool, part(report, 0, 1, "Blind test: "))
            with collecting_warnings():
                tested = source.training(tasks_with(held_out, surveys, tasks), held_out, trial)
                scores = score_fitted(trial, tested, silent).scores
            count = f"{len(held_out)} of {len(surveys)} wells"
            return replace(
                scores, protocol=f"{count}, held out whole with their sidetracks by name."
            )

        fit = partial(_fit, source, tasks, surveys, settings, pool)
        return FaciesModel(
            fit_and_test(fit, test if blind else None, part(progress, 0.25, 1), 0.45)
        )


def _fit(
    source: TrainingSource,
    tasks: Sequence[Task],
    surveys: Mapping[str, Survey],
    settings: Settings,
    pool: Pool,
    progress: Progress,
) -> FittedFacies:
    few = _representatives(surveys)
    with collecting_warnings():
        training = source.training(tasks_with(few, surveys, tasks), few)
        model = fit_model(training, replace(settings, rounds=1), part(progress, 0, 0.2))
    learners = {}
    for number, (scope, learner) in enumerate(model.learners.items()):
        progress("growing trees", 0.2 + 0.8 * number / len(model.learners))
        trees = grow_on_dask(
            pool.client,
            Parts(source, Packed(FaciesModel(model)), scope),
            tasks,
            surveys,
            {**RECIPES[settings.recipe].trees, "seed": settings.seed},
        )
        learners[scope] = structs.replace(
            learner,
            members=[Member(trees, learner.members[0].columns)],
            settings=dict(RECIPES[settings.recipe].trees),
        )
    classes, inputs = (
        sum((Counter(getattr(survey, what)) for survey in surveys.values()), Counter())
        for what in ("classes", "inputs")
    )
    lengths = [survey.length for survey in surveys.values()]
    return structs.replace(
        model,
        simulated=any(survey.simulated for survey in surveys.values()),
        learners=learners,
        class_samples=[classes[facies.name] for facies in model.classes],
        inputs=[
            structs.replace(item, coverage=inputs[item.name] / classes.total())
            for item in model.inputs
        ],
        interval_lengths=(min(lengths), max(lengths)),
        families={name: parent_name(name) for name in surveys},
    )


def _representatives(surveys: Mapping[str, Survey]) -> list[str]:
    """Wells from all over the list, and any more that it takes to have every class and input."""
    names = list(surveys)
    chosen = names[:: -(-len(names) // _MOST_HELD)]

    def offers(name: str) -> set[tuple[str, str]]:
        survey = surveys[name]
        return {("class", k) for k in survey.classes} | {
            ("log", k) for k, n in survey.inputs.items() if n
        }

    met = set().union(*map(offers, chosen))
    for name in names:
        if not offers(name) <= met:
            chosen.append(name)
            met |= offers(name)
    return chosen
