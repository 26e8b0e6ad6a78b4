"""Rivals that ignore texture. A model that cannot beat them has learned nothing from the image."""

import numpy as np

from welly_ml.images._autoencoders import levels, tuned_regression
from welly_ml.images._data import Lesson
from welly_ml.images._recipes import FACIES, PAY
from welly_ml.images._shallow import by_cutoff, fit_cutoff
from welly_ml.learning._folds import Folds

SECTOR_MEAN = "sector mean"


def baselines(
    task: str, lesson: Lesson, folds: Folds, train: np.ndarray, test: np.ndarray
) -> dict[str, np.ndarray]:
    """Each rival's answers for the test windows. They get any logs that the model does."""
    windows, values = lesson.windows, lesson.values[train]
    every, count = np.arange(len(windows)), int(test.sum())
    plain = np.hstack(
        [windows.logs, *(levels(windows, i, every) for i in range(len(windows.arrays)))]
    )
    if task == FACIES:
        from sklearn.ensemble import RandomForestClassifier

        forest = RandomForestClassifier(
            40, min_samples_leaf=15, class_weight="balanced", random_state=0
        )
        forest.fit(plain[train][:: 1 + len(values) // 8000], values[:: 1 + len(values) // 8000])
        commonest = np.bincount(values.astype(int)).argmax()
        found = {
            SECTOR_MEAN: forest.predict(plain[test]),
            "commonest class": np.full(count, commonest),
        }
    else:
        regression = tuned_regression(plain[train], lesson, folds, train, 3000)[0]
        found = {
            SECTOR_MEAN: regression(plain[test]),
            "training mean": np.full(count, values.mean()),
        }
    if task == PAY:
        cutoff = fit_cutoff(windows.profiles(0, every[train]), values)
        found = {"cutoff": by_cutoff(windows.profiles(0, every[test]), cutoff), **found}
        found[SECTOR_MEAN] = found[SECTOR_MEAN].clip(0, 1)
    if folds.by_depth:
        order = np.argsort(lesson.depth[train])
        place = np.interp(lesson.depth[test], lesson.depth[train][order], range(len(order)))
        found["nearest depth"] = values[order][place.round().astype(int)]
    return found
