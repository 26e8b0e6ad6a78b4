"""Porosity and permeability against real plugs: Volve 19 A and Capelle.

python benchmarks/core_porosity.py      with WELLY_ML_DATA
"""

import os
import warnings
from pathlib import Path

from welly import Project, Well

import welly_ml

DATA = Path(os.environ["WELLY_ML_DATA"])


def cored_wells() -> dict[str, Well]:
    (volve,) = welly_ml.datasets.load_volve(["15/9-19 A"], core=True)
    capelle = welly_ml.read_well(DATA / "capelle/2571_cap01_1985_comp.las")
    return {
        "Volve 19 A": volve,
        "Capelle": capelle.ml.with_core(DATA / "capelle/CAP-01_kernmetingen.csv"),
    }


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    for name, well in cored_wells().items():
        model = Project([well]).ml.fit_porosity()
        print(f"\n== {name}\n{model}\n\n{model.scores}\n")
        errors = Project([well]).ml.fit_porosity(basis="NPHI").scores.porosity["rmse"]
        print(f"Cluster porosity on NPHI, as published: RMSE {errors['clusters']:.4f}")


if __name__ == "__main__":
    main()
