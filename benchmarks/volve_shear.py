"""The Volve shear benchmark: six wells, each left out in turn, on rows that have every log.

python benchmarks/volve_shear.py [RECIPE ...]      recipes but auto need the extra "deep"
"""

import sys
import time
import warnings

import numpy as np
import pandas as pd
from sklearn.metrics import r2_score
from welly import Project
from xgboost import XGBRegressor

import welly_ml

WELLS = [f"15/9-{name}" for name in ("F-1 A", "F-1 B", "F-11 A", "F-11 T2", "F-4", "F-14")]
LOGS = ["GR", "RHOB", "NPHI", "RT", "DT"]
CHALK = ("Ekofisk", "Hod")


def complete_rows() -> Project:
    """The six wells with their tops, and DTS only where all five inputs are there."""
    project = welly_ml.datasets.load_volve(WELLS).ml.select(WELLS)
    for well in project:
        complete = well.ml.table()[LOGS].notna().all(axis=1)
        frame = well.data["DTS"].df
        frame[~complete.reindex(frame.index, method="nearest").to_numpy()] = np.nan
    return project


def plain_xgboost(project: Project) -> list[float]:
    table = project.ml.table()[[*LOGS, "DTS"]].dropna()
    scores = []
    for name in WELLS:
        known, blind = table.drop(index=name), table.loc[name]
        fitted = XGBRegressor().fit(known[LOGS], known["DTS"])
        scores.append(r2_score(blind["DTS"], fitted.predict(blind[LOGS])))
    return scores


def after_tying(project: Project, length: float = 20.0) -> pd.Series:
    """Each well tied to one short stretch at a time, and scored 5 m or more away from it."""
    rows = []
    for name in WELLS:
        model = project.ml.without(name).ml.fit_curve("DTS", logs=LOGS, blind=False)
        well = project.ml.well(name)
        untied = well.ml.predict_curve(model).ml.table()
        for middle in np.quantile(untied["DTS"].dropna().index, [0.1, 0.3, 0.5, 0.7, 0.9]):
            tie = (middle - length / 2, middle + length / 2)
            tied = well.ml.predict_curve(model, tie=tie).ml.table()
            away = np.abs(untied.index - middle) > length / 2 + 5
            away = away & untied[["DTS", "DTS_ML"]].notna().all(axis=1)
            rows.append([r2_score(t["DTS"][away], t["DTS_ML"][away]) for t in (untied, tied)])
    return pd.DataFrame(rows, columns=["untied", "tied"]).mean()


def main(recipes: list[str]) -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    project = complete_rows()
    zones = {zone for well in project for zone in well.ml.zones()["zone"]}
    protocol = {
        "target": "DTS",
        "logs": LOGS,
        "families": {name: name for name in WELLS},
        "folds": len(WELLS),
        "lithology": {zone: "limestone" for zone in zones if zone.startswith(CHALK)},
    }
    for clean in (False, True):
        rows = {} if clean else {"default XGBoost": plain_xgboost(project)}
        coverage = {}
        for recipe in recipes:
            test = project.ml.blind_test(**protocol, recipe=recipe, clean=clean)
            rows[recipe], coverage[recipe] = test.by_well["r2"].tolist(), test.coverage
        table = pd.DataFrame(rows | test.baselines.to_dict("list"), WELLS).T
        print(f"\nR2 against DTS {'CLEANED as in the study' if clean else 'as logged'},", end=" ")
        print(f"{test.by_well['samples'].sum()} samples")
        print(
            table.assign(mean=table.mean(axis=1), coverage=coverage).round(3).to_string(na_rep="")
        )
    if "auto" not in recipes:
        return
    start = time.perf_counter()
    model = project.ml.fit_curve("DTS", lithology=protocol["lithology"])
    print(f"\nfit_curve on all six, with its blind test: {time.perf_counter() - start:.0f} s")
    print(f"With sidetracks held out together: {model.scores}")
    worth = project.ml.blind_test(**protocol).try_inputs()
    print(f"\nWorth of each input, as mean R2:\n{worth.round(3)}")
    print(f"\nMean R2 with a tie to 20 m of DTS:\n{after_tying(project).round(3).to_string()}")


if __name__ == "__main__":
    main(sys.argv[1:] or ["auto"])
