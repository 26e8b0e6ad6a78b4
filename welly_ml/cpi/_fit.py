"""Fitting a CPI model, and its blind test. `fit_cpi` is the way in."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress, silent
from welly_ml.core._zones import Intervals
from welly_ml.cpi._data import CpiWell, by_well, cpi_wells, folds_of, warn_of_doubts
from welly_ml.cpi._model import CpiModel, FittedCpi
from welly_ml.cpi._scores import CpiScores, Tested, pool, predict_held_out
from welly_ml.facies._scheme import Scheme, scheme_as_data
from welly_ml.interpretation._likeness import formation_key
from welly_ml.interpretation._prior import Example, examples_of, learn
from welly_ml.learning._blind import cross_validate, fit_and_test
from welly_ml.learning._data import any_simulated, families_of

_TEST_SHARE = 0.9  # of the time after the wells are recovered


def fit_cpi(
    wells: Sequence[WellLogs],
    scheme: Scheme,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    folds: int | None,
    seed: int,
    progress: Progress | None,
) -> CpiModel:
    """The model of all the wells, with the scores of a blind test unless `folds` is None."""
    (progress or silent)("Recovering the parameters of each CPI", 0)
    training = cpi_wells(wells, interval, families)
    warn_of_doubts(training)
    examples = {well.name: _examples(well) for well in training}

    def fit(report: Progress) -> FittedCpi:
        return _fit_model(training, list(examples.values()), scheme, seed)

    def test_fold(train: np.ndarray, test: np.ndarray, report: Progress) -> list[Tested]:
        # A well that is held out in part is recovered again, without that part.
        known = [(well, well.only(rows)) for well, rows in by_well(training, train)]
        taught = [
            examples[part.name] if part is well else _examples(part) for well, part in known if part
        ]
        model = _fit_model([part for _, part in known if part], taught, scheme, seed)
        return predict_held_out(model, by_well(training, test))

    def test(report: Progress) -> CpiScores:
        answers, protocol = cross_validate(folds_of(training, folds or 0), test_fold, report)
        return pool([tested for fold in answers for tested in fold], protocol)

    return CpiModel(fit_and_test(fit, None if folds is None else test, progress, _TEST_SHARE))


def _examples(well: CpiWell) -> list[Example]:
    return examples_of(well.recovery, well.name, well.family)


def _fit_model(
    wells: Sequence[CpiWell], examples: Sequence[list[Example]], scheme: Scheme, seed: int
) -> FittedCpi:
    if not any(examples):
        raise WellyMLError("The CPIs are too short to learn from, or follow none of the equations.")
    names = Counter(item for well in wells for item in well.curves.items())
    return FittedCpi(
        families=families_of(wells),
        simulated=any_simulated(wells),
        prior=learn(examples),
        curves={curve: name for (curve, name), _ in reversed(names.most_common())},
        scheme_data=scheme_as_data(scheme),
        overburden=_overburden(wells),
        seed=seed,
    )


def _overburden(wells: Sequence[CpiWell]) -> list[str]:
    """The formations that the wells only ever have above their CPIs."""
    above: set[str] = set()
    reached: set[str] = set()
    for well in wells:
        first = well.recovery.samples.readings.depth[0]
        for name, top, base in well.recovery.evidence.zones:
            mostly_above = first > top + 0.9 * (base - top)
            (above if mostly_above else reached).add(formation_key(name))
    return sorted(above - reached)
