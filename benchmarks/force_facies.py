"""FORCE 2020: five folds by well, `auto` against one model of the contest winner's recipe.

    python benchmarks/force_facies.py [--no-winner]

The score is minus the mean penalty, so 0 is perfect. The winner takes 20 minutes or more.
"""

import resource
import sys
import time
import warnings

import numpy as np
import pandas as pd
import xgboost
from sklearn.model_selection import GroupKFold
from welly import Project

import welly_ml

LABEL = "FORCE_2020_LITHOFACIES_LITHOLOGY"
WINNERS_LOGS = [
    *("GR", "SP", "RHOB", "NPHI", "PEF", "DT", "RT", "RM", "RS", "CALI", "BS", "DRHO", "ROP"),
    *("DCAL", "MUDWEIGHT", "RMIC", "X_LOC", "Y_LOC", "Z_LOC", "GROUP", "FORMATION"),
]


def winners_score(table: pd.DataFrame, folds: dict[str, int], penalty: pd.DataFrame) -> float:
    """Logs, position and stratigraphy, each with its two neighbours and its gradient."""
    names = table[LABEL].map(welly_ml.datasets.force_classes())
    labels = penalty.index.get_indexer(names)
    logs = table[WINNERS_LOGS].assign(depth=table.index.get_level_values("depth"))
    for name in ("GROUP", "FORMATION"):
        logs[name] = logs[name].astype("category").cat.codes
    logs = logs.fillna(-999).astype(np.float32)
    wells = logs.groupby(level="well")
    parts = [logs, wells.shift(1), wells.shift(-1), -wells.diff(-1) / 0.152]
    features = np.hstack([part.fillna(0).to_numpy(np.float32) for part in parts])
    settings = {
        "max_depth": 10,
        "eta": 0.1,
        "lambda": 1500,
        "subsample": 0.9,
        "colsample_bytree": 0.9,
    }
    settings |= {"objective": "multi:softmax", "num_class": len(penalty)}
    fold = table.index.get_level_values("well").map(folds).to_numpy()
    predicted = np.empty(len(labels), int)
    for held_out in np.unique(fold):
        test = fold == held_out
        data = xgboost.QuantileDMatrix(features[~test], labels[~test])
        predicted[test] = xgboost.train(settings, data, 100).inplace_predict(features[test])
    return -penalty.to_numpy()[labels, predicted].mean()


def folds_of(project: Project) -> dict[str, int]:
    wells = np.repeat(project.ml.names, [len(well.data[LABEL].df) for well in project])
    splits = GroupKFold(5).split(wells, groups=wells)
    return {
        name: fold
        for fold, (_, test) in enumerate(splits)
        for name in np.unique(wells[test]).tolist()
    }


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    project, penalty = welly_ml.datasets.load_force(), welly_ml.datasets.force_penalty()
    folds = folds_of(project)

    start = time.perf_counter()
    test = project.ml.blind_test(
        LABEL,
        names=welly_ml.datasets.force_classes(),
        penalty=penalty,
        families={name: f"fold {fold}" for name, fold in folds.items()},
    )
    seconds = time.perf_counter() - start
    beds = test.by_well["predicted_beds"].sum() / test.by_well["reference_beds"].sum()
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2  # kB on Linux
    print(
        f"auto: score {test.penalty_score:.3f}, accuracy {test.accuracy:.3f}, ECE "
        f"{test.calibration_error:.3f}, beds {beds:.0%}, {seconds:.0f} s, {memory:.1f} GB"
    )
    if "--no-winner" not in sys.argv:
        start = time.perf_counter()
        score = winners_score(project.ml.table(), folds, penalty)
        print(f"winner's recipe: score {score:.3f}, {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    main()
