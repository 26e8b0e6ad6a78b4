"""Porosity and permeability against the real plugs of five data sets, held out.

python benchmarks/core_porosity.py [NAME...]      with WELLY_ML_DATA
"""

import os
import sys
import warnings
from pathlib import Path

import pandas as pd
from welly import Project

import welly_ml

DATA = Path(os.environ["WELLY_ML_DATA"])
MOST_OVER_LINE = 1.02
COVERAGE = (0.72, 0.88)


def cored(logs: str, core: str) -> Project:
    return Project([welly_ml.read_well(DATA / logs).ml.with_core(DATA / core)])


DATA_SETS = {
    "Volve": lambda: welly_ml.datasets.load_volve(["15/9-19 A"], core=True),
    "Capelle": lambda: cored("capelle/2571_cap01_1985_comp.las", "capelle/CAP-01_kernmetingen.csv"),
    "Cutter": lambda: cored("kansas-core/log_cutter.csv", "kansas-core/cuttercoreperm.csv"),
    "Arbuckle": lambda: cored("kansas-core/log_arbuckle.csv", "kansas-core/arbucklecoreperm.csv"),
    "Costa": lambda: welly_ml.read_project(DATA / "costa"),
}


def figures(scores: pd.DataFrame, curve: str) -> pd.Series:
    """The Arbuckle has no RHOB, so its line is on NPHI."""
    rmse = scores["rmse"].rename(lambda name: "line" if name.startswith("line on") else name)
    return pd.concat([scores.loc[curve, ["plugs", "coverage", "width"]], rmse])


def blank_share(project: Project, model: welly_ml.PorosityModel) -> float:
    """Of the plugs, those at which PHI_CORE is withheld."""
    plugs, blank = model.scores.plugs.query("curve == 'PHI_CORE'"), 0
    for name, depths in plugs.groupby("well")["depth"]:
        curve = project.ml.well(name).ml.predict_porosity(model).ml.table()["PHI_CORE"]
        blank += curve.reindex(depths, method="nearest").isna().sum()
    return blank / len(plugs)


def main(names: list[str]) -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    porosity, permeability = {}, {}
    for name in names or DATA_SETS:
        project = DATA_SETS[name]()
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always", welly_ml.WellyMLWarning)
            model = project.ml.fit_porosity()
        print(f"\n== {name}", *(warning.message for warning in said), model, sep="\n")
        porosity[name] = figures(model.scores.porosity, "PHI_CORE")
        permeability[name] = figures(model.scores.permeability, "PERM_CORE")
        porosity[name]["blank at plugs"] = blank_share(project, model)
        if any("match_depth" in str(warning.message) for warning in said):
            matched = Project([well.ml.match_depth(model.plugs, "RHOB") for well in project])
            scores = matched.ml.fit_porosity().scores
            porosity[name]["PHI_CORE, matched"] = scores.porosity["rmse"]["PHI_CORE"]
            porosity[name]["line, matched"] = scores.porosity["rmse"]["line on RHOB"]
            permeability[name]["PERM_CORE, matched"] = scores.permeability["rmse"]["PERM_CORE"]
    table = pd.concat(porosity, axis=1)
    print("\nPorosity: RMSE", table.round(4).to_string(), sep="\n")
    print("\nPermeability: RMSE of log10 mD")
    print(pd.concat(permeability, axis=1).round(2).to_string())
    ratio = table.loc["PHI_CORE"] / table.loc["line"]
    met = (ratio <= MOST_OVER_LINE) & table.loc["coverage"].between(*COVERAGE)
    print("", pd.DataFrame({"PHI_CORE over the line": ratio.round(3), "target met": met}), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
