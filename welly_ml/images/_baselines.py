"""Baselines that ignore texture. A model that cannot beat them has learned nothing of it."""

import numpy as np

from welly_ml.images._autoencoders import levels, tuned_regression
from welly_ml.images._convolutional import Arrays
from welly_ml.images._data import WindowSet
from welly_ml.images._recipes import FACIES, PAY
from welly_ml.images._shallow import by_cutoff, fit_cutoff
from welly_ml.learning._folds import Folds

SECTOR_MEAN = "sector mean"


def baselines(
    task: str, dataset: WindowSet, folds: Folds, train: np.ndarray, test: np.ndarray, seed: int
) -> dict[str, np.ndarray]:
    """Each baseline's answers for the test windows. They get any logs that the model does."""
    windows, values = dataset.windows, dataset.values[train]
    every, count = np.arange(len(windows)), int(test.sum())
    plain = np.hstack(
        [windows.logs, *(levels(windows, i, every) for i in range(len(windows.arrays)))]
    )
    if task == FACIES:
        from sklearn.ensemble import RandomForestClassifier

        forest = RandomForestClassifier(
            40, min_samples_leaf=15, class_weight="balanced", random_state=seed
        )
        forest.fit(plain[train][:: 1 + len(values) // 8000], values[:: 1 + len(values) // 8000])
        commonest = np.bincount(values.astype(int)).argmax()
        found = {
            SECTOR_MEAN: forest.predict(plain[test]),
            "commonest class": np.full(count, commonest),
        }
    else:
        regression = tuned_regression(plain[train], dataset, folds, train, 3000)[0]
        found = {
            SECTOR_MEAN: regression(plain[test]),
            "training mean": np.full(count, values.mean()),
        }
    if task == PAY:
        cutoff = fit_cutoff(windows.profiles(0, every[train]), values)
        found = {"cutoff": by_cutoff(windows.profiles(0, every[test]), cutoff), **found}
        found[SECTOR_MEAN] = found[SECTOR_MEAN].clip(0, 1)
    if folds.by_depth:
        order = np.argsort(dataset.depth[train])
        place = np.interp(dataset.depth[test], dataset.depth[train][order], range(len(order)))
        found["nearest depth"] = values[order][place.round().astype(int)]
    return found


def untrained_baselines(task: str, dataset: WindowSet, arrays: Arrays) -> dict[str, np.ndarray]:
    """For a fitted model, whose training windows are gone: the best constant, and its cutoff."""
    values = dataset.values
    if task == FACIES:
        return {
            "commonest class here": np.full(len(values), np.bincount(values.astype(int)).argmax())
        }
    found = {"mean here": np.full(len(values), values.mean())}
    if task == PAY:
        profiles = dataset.windows.profiles(0, np.arange(len(values)))
        found["cutoff"] = by_cutoff(profiles, arrays["cutoff"][0])
    return found
