"""The blind test: fit without some wells, then predict them as any new well is predicted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from msgspec.structs import replace

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._progress import Progress, part, silent
from welly_ml.core._zones import Intervals
from welly_ml.learning._data import TrainingWell, any_simulated
from welly_ml.learning._folds import Folds
from welly_ml.learning._model import FittedT, Scores

ONE_FAMILY = "Only one well or family"

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class ScoreRequest:
    """The arguments of ``blind_test(model=)``.

    `read_labels` gives the labels that the user named, in a scheme and with names of codes that
    the model may supply. It is None if the user named none.
    """

    interval: Intervals | None = None
    families: Mapping[str, str] | None = None
    progress: Progress = silent
    read_labels: Callable[[Any, Mapping[int, str] | None], Any] | None = None
    lithology: str | Mapping[str, str] = "sandstone"


def fit_and_test(
    fit: Callable[[Progress], FittedT],
    test: Callable[[Progress], Scores] | None,
    progress: Progress | None,
    test_share: float,
) -> FittedT:
    """Fit to all the wells, and add the scores of `test`, which takes that share of the time.

    Wells that allow no blind test still give a model, and a warning.
    """
    start = 1 if test is None else 1 - test_share
    fitted = fit(part(progress, 0, start, "Model: "))
    if test is None:
        return fitted
    try:
        return replace(fitted, scores=test(part(progress, start, 1)))
    except WellyMLError as error:
        warn(f"The model has no blind scores. {error}")
        return fitted


def cross_validate(
    folds: Folds,
    test_fold: Callable[[np.ndarray, np.ndarray, Progress], Answer],
    progress: Progress,
    enough_families: int | None = None,
) -> tuple[list[Answer], str]:
    """Each fold's answer, and the protocol in words.

    `test_fold` fits to a mask of training rows and predicts a mask of test rows. No further fold
    is run once `enough_families` have been held out.
    """
    splits = folds.splits()
    count = len(splits)
    if enough_families and not folds.by_depth:
        held_out = np.cumsum([len(set(folds.families[test])) for _, test in splits])
        count = min(count, int(np.searchsorted(held_out, enough_families)) + 1)
    answers = []
    for number, (train, test) in enumerate(splits[:count]):
        prefix = f"Fold {number + 1} of {count}: "
        report = part(progress, number / count, (number + 1) / count, prefix)
        report("fitting", 0)
        answers.append(test_fold(train, test, report))
    if folds.by_depth:
        return answers, (
            f"{ONE_FAMILY}, so {len(folds.blocks)} blocks of depth were held out in turn, with a "
            f"gap of {folds.gap:g} m. Expect less on a new well."
        )
    run = count if count == len(splits) else f"{count} of {len(splits)}"
    families = len(set(folds.families))
    return answers, f"{folds.wells} wells in {families} families, held out whole in {run} folds."


def fitted_protocol(wells: Sequence[TrainingWell]) -> str:
    if len(wells) == 1:
        return "A fitted model on one well, of a family that it never saw."
    return f"A fitted model on {len(wells)} wells of families that it never saw."


def labelled_if_simulated(protocol: str, wells: Sequence[TrainingWell]) -> str:
    return f"{protocol} The wells are SIMULATED." if any_simulated(wells) else protocol
