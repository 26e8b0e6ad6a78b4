"""SPWLA's 2020 contest: DTC and DTS of one test well, with default settings.

python benchmarks/spwla_sonic.py      with WELLY_ML_DATA
"""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from welly import Project
from xgboost import XGBRegressor

import welly_ml

STEP = 0.1524  # the files have no depths, so their rows are taken to be half a foot apart
TARGETS = ["DTC", "DTS"]


def read(name: str) -> pd.DataFrame:
    table = pd.read_csv(Path(os.environ["WELLY_ML_DATA"], "spwla2020", name))
    return table.rename(columns=str.strip).replace(-999, np.nan)


def with_depth(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(DEPTH=STEP * np.arange(len(table)))


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    train, test, answers = map(read, ("train.csv", "test.csv", "real_test_result.csv"))
    project = welly_ml.read_project(with_depth(train), depth_unit="m")
    ours, plain, within, blank = {}, {}, {}, {}
    for target in TARGETS:
        model = project.ml.fit_curve(target, blind=False)
        # Unlike predict_curve, a blind test answers in every row, as the contest demands. It gets
        # only the answer that it scores, since DTC would be an input for DTS.
        scored = with_depth(test.join(answers[target]))
        well = welly_ml.read_well(scored, depth_unit="m", name="test")
        table = Project([well]).ml.blind_test(model=model).predictions["test"].ml.table()
        blank[target] = table[f"{target}_ML_UNSUPPORTED"].gt(0).mean()
        low, ours[target], high = (
            table[f"{target}_ML{end}"].to_numpy() for end in ("_P10", "", "_P90")
        )
        within[target] = answers[target].between(low, high).mean()
        known = train.dropna()
        plain[target] = XGBRegressor().fit(known[test.columns], known[target]).predict(test)
    for name, predicted in (("default XGBoost", plain), ("auto", ours)):
        squared = ((pd.DataFrame(predicted) - answers) ** 2).mean(skipna=False)
        each = ", ".join(f"{target} {error**0.5:.2f}" for target, error in squared.items())
        print(f"{name}: RMSE {squared.mean() ** 0.5:.2f} ({each})")
    print("P10 to P90 holds " + ", ".join(f"{v:.0%} of {k}" for k, v in within.items()))
    print("predict_curve leaves blank " + ", ".join(f"{v:.1%} of {k}" for k, v in blank.items()))
    print("The contest's top three: 12.36, 12.55, 13.21")


if __name__ == "__main__":
    main()
