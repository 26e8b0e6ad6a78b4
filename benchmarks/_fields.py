"""The fields of `fields.py`, their samples beside a prediction, and the simple baselines."""

import os
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from interpretation import formula
from striplog import Striplog
from welly import Project, Well
from xgboost import XGBClassifier

import welly_ml
from welly_ml.learning import FamilyKFold

DATA = Path(os.environ["WELLY_ML_DATA"])
CHALK = ("Ekofisk", "Tor", "Hod")
CLAY = dict.fromkeys(["SS", "SSUHC", "SSCHC", "SSUF"], 0)
CLAY |= {"MUDSS": 1, "SMUDST": 2, "MUDST": 3, "COAL": 4, "CARB": 5}


def _norne() -> Project:
    files = sorted((DATA / "norne").glob("*.las"))
    return welly_ml.read_project(files, tops=DATA / "norne/Final Well.txt")


def _in_metres(path: str) -> Project:
    return welly_ml.read_project(DATA / path, depth_unit="m")


FIELDS = {
    "volve": cache(welly_ml.datasets.load_volve),
    "norne": cache(_norne),
    "sergipe": cache(lambda: _in_metres("sergipe-onshore")),
    "q204": cache(lambda: welly_ml.read_project(sorted((DATA / "q204").glob("*.las")))),
    "panoma": cache(lambda: _in_metres("panoma/panoma_data__data.csv")),
    "force": cache(welly_ml.datasets.load_force),
}

_TRUTH: dict[str, pd.DataFrame] = {}


def with_cpi(field: str) -> Project:
    project = FIELDS[field]()
    return project.ml.select(well.name for well in project if "VSH" in well.data)


def accuracy(table: pd.DataFrame, column: str = "predicted", clay: bool = False) -> float:
    """Over the CPI's samples outside the chalk. A blank counts as wrong."""
    table = table[table["true"].notna() & ~table["chalk"]]
    true, predicted = (table[name].map(CLAY) if clay else table[name] for name in ("true", column))
    return float((true == predicted).mean())


def samples(well: Well, facies: Striplog) -> pd.DataFrame:
    """By sample: the CPI's class and the predicted one, the formula's, and where the sample is."""
    if well.name not in _TRUTH:
        _TRUTH[well.name] = _truth(well)
    table = _TRUTH[well.name]
    beds = _beds_at(facies, table["depth"].to_numpy())
    supported = beds["supported"].eq(True) if "supported" in beds else beds["facies"].notna()
    return table.assign(
        predicted=beds["facies"],
        confidence=beds["confidence"],
        supported=supported,
        pay=supported & (beds["facies"] == "SSCHC"),
    )


def _truth(well: Well) -> pd.DataFrame:
    logs = well.ml.table().reindex(columns=["GR", "RHOB", "NPHI", "DT", "RT"]).dropna(how="all")
    depth = logs.index.to_numpy()
    true = _beds_at(well.ml.cpi_facies(), depth)["facies"].replace("SSUF", None)
    chalk = np.zeros(len(depth), bool)
    for name, top, base in well.ml.zones().itertuples(index=False):
        chalk |= name.startswith(CHALK) & (depth >= top) & (depth <= base)
    return pd.DataFrame(
        {
            "well": well.name,
            "depth": depth,
            "thickness": np.median(np.diff(depth)),
            "true": true,
            "chalk": chalk,
            "above": depth < depth[true.notna()].min(),
            "formula": _formula_classes(logs),
        }
    )


def _beds_at(striplog: Striplog, depth: np.ndarray) -> pd.DataFrame:
    beds = striplog.ml.table()
    index = np.searchsorted(beds["top"], depth, side="right") - 1
    index[depth >= beds["base"].to_numpy()[index]] = -1
    return beds.reindex(index).reset_index(drop=True)


def _formula_classes(logs: pd.DataFrame) -> np.ndarray:
    """Scheme C from the formula, whose clean line is picked where there is a density log."""
    vsh, phi, sw = (column for _, column in formula(logs, logs["RHOB"].notna()).items())
    clay = vsh / (1 - phi)
    rules = {
        "MUDST": clay > 0.75,
        "SMUDST": clay >= 0.4,
        "MUDSS": clay >= 0.25,
        "SSCHC": sw < 0.6,
        "SSUHC": sw < 0.9,
        "SS": clay < 0.25,
    }
    return np.select(list(rules.values()), list(rules), "")


@cache
def xgboost_accuracy(field: str, label: str, logs: tuple[str, ...]) -> float:
    """Of XGBoost with its default settings on the raw logs, each well held out in turn."""
    project = FIELDS[field]()
    table, names = project.ml.labelled_table(label, logs=list(logs) or None)
    right = 0
    for train, test in FamilyKFold(len(project)).split(table):
        met, labels = np.unique(names.iloc[train], return_inverse=True)
        model = XGBClassifier().fit(table.iloc[train], labels)
        right += np.sum(met[model.predict(table.iloc[test])] == names.iloc[test])
    return right / len(names)
