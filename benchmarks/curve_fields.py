"""`fit_curve`'s defaults on every field, blind by family, beside the best simple baseline.

    python benchmarks/curve_fields.py [SEEDS]      with WELLY_ML_DATA

The baselines are a least-squares line through the same logs, default XGBoost, the training mean
and, for shear, the empirical relations. Scores are on the rows that have every input. Rows that
`predict_curve` would leave blank are scored too, so that no blank can flatter them.
"""

import functools
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score
from welly import Project
from xgboost import XGBRegressor

import welly_ml

DATA = Path(os.environ["WELLY_ML_DATA"])
FOUR = ["GR", "RHOB", "NPHI", "RT"]
CHALK = ("Ekofisk", "Hod")
RELATIONS = {"greenberg_castagna": "GC", "mudrock": "MUDROCK", "pickett": "PICKETT", "han": "HAN"}
PERMEABILITIES = ("KLOGH", "CORE_PERM")


@functools.cache
def field(name: str) -> Project:
    if name == "Volve":
        return welly_ml.datasets.load_volve()
    if name == "Sergipe":
        return welly_ml.read_project(DATA / "sergipe-onshore", depth_unit="m")
    return welly_ml.read_project(sorted((DATA / name.lower()).glob("*.las")))


def volve_cpis() -> Project:
    return field("Volve").ml.select(well.name for well in field("Volve") if "VSH" in well.data)


def volve_shear_wells() -> Project:
    names = ("F-1 A", "F-1 B", "F-11 A", "F-11 T2", "F-4", "F-14")
    return field("Volve").ml.select(f"15/9-{name}" for name in names)


class Case(NamedTuple):
    field: str
    target: str
    logs: Sequence[str]
    wells: Callable[[], Project] | None = None


CASES = [
    Case("Volve", "DTS", [*FOUR, "DT"], volve_shear_wells),
    *(Case("Volve", target, FOUR, volve_cpis) for target in ("VSH", "PHIF", "SW", "KLOGH")),
    Case("Norne", "DTS", ["GR", "RHOB", "NPHI", "DT"]),
    Case("Q204", "DTS", [*FOUR, "DT"]),
    Case("Q204", "DT", FOUR),
    Case("Costa", "CORE_POR", FOUR),
    Case("Costa", "CORE_PERM", FOUR),
    Case("Sergipe", "DT", FOUR),
    Case("Sergipe", "RHOB", ["GR", "NPHI", "RT", "DT"]),
]


def as_scored(values: pd.Series, target: str) -> pd.Series:
    if target in PERMEABILITIES:
        return np.log10(values.clip(lower=1e-3))
    return values.clip(0, 1) if target in ("VSH", "PHIF", "SW") else values


def held_out(case: Case, project: Project, seed: int) -> pd.DataFrame:
    """Every complete row, with its prediction by a model that never saw its family."""
    test = project.ml.blind_test(target=case.target, logs=case.logs, random_state=seed)
    tables = {}
    for name, well in test.predictions.items():
        if case.target == "DTS":
            zones = well.ml.zones()["zone"]
            lithology = {zone: "limestone" for zone in zones if zone.startswith(CHALK)}
            for relation in RELATIONS:
                well = well.ml.empirical_shear(relation, lithology=lithology)
        tables[name] = well.ml.table().dropna(subset=[*case.logs, case.target, f"{case.target}_ML"])
    return pd.concat(tables, names=["well"])


def baselines(case: Case, table: pd.DataFrame, families: np.ndarray) -> pd.DataFrame:
    true, logs = as_scored(table[case.target], case.target), table[list(case.logs)].copy()
    if "RT" in logs:
        logs["RT"] = np.log10(logs["RT"].clip(lower=0.01))
    guesses = pd.DataFrame(np.nan, table.index, ["mean", "line", "XGBoost"])
    for family in set(families):
        blind = families == family
        guesses.loc[blind, "mean"] = true[~blind].mean()
        for name, model in (("line", LinearRegression()), ("XGBoost", XGBRegressor())):
            predicted = model.fit(logs[~blind], true[~blind]).predict(logs[blind])
            guesses.loc[blind, name] = predicted.clip(true[~blind].min(), true[~blind].max())
    for relation, suffix in RELATIONS.items() if case.target == "DTS" else ():
        guesses[relation] = table[f"DTS_{suffix}"].fillna(guesses["line"])
    return guesses


def mean_r2(true: pd.Series, predicted: pd.Series) -> float:
    wells = true.groupby(level="well")
    return float(np.mean([r2_score(rows, predicted[name]) for name, rows in wells]))


def run(case: Case, seeds: Sequence[int]) -> dict[str, object]:
    project = case.wells() if case.wells else field(case.field)
    name, runs = f"{case.target}_ML", []
    for seed in seeds:
        table = held_out(case, project, seed)
        true, ours, low, high = (
            as_scored(table[column], case.target)
            for column in (case.target, name, f"{name}_P10", f"{name}_P90")
        )
        runs.append(
            {
                "RMSE": np.sqrt(np.mean((ours - true) ** 2)),
                "mean R2": mean_r2(true, ours),
                "band holds": true.between(low, high).mean(),
                "blank": table.get(f"{name}_UNSUPPORTED", true * 0).gt(0).mean(),
            }
        )
    scores = pd.DataFrame(runs).mean()
    families = table.index.get_level_values("well").map(project.ml.families()).to_numpy()
    guesses = baselines(case, table, families)
    errors = np.sqrt((guesses.sub(true, axis=0) ** 2).mean())
    return {
        "field": case.field,
        "target": case.target,
        "samples": len(table),
        **scores,
        "baseline": errors.idxmin(),
        "its RMSE": errors.min(),
        "lower by": 1 - scores["RMSE"] / errors.min(),
        "best baseline R2": max(mean_r2(true, guess) for _, guess in guesses.items()),
    }


def main(seeds: Sequence[int] = (0, 1, 2)) -> pd.DataFrame:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    results = pd.DataFrame([run(case, seeds) for case in CASES])
    print(f"Curves, as the mean of {len(seeds)} seeds\n{results.round(4).to_string(index=False)}")
    lower = results["lower by"]
    print(f"RMSE is {lower.mean():.1%} lower on average, and at least {lower.min():.1%} lower.")
    holds = results.groupby("field", sort=False)["band holds"].mean()
    print("P10 to P90 holds " + ", ".join(f"{v:.0%} in {name}" for name, v in holds.items()))
    return results


if __name__ == "__main__":
    main(range(int(sys.argv[1]) if sys.argv[1:] else 3))
