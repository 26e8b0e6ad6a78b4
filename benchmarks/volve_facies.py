"""The facies recipes on Volve's 13 whole wellbores, each of four families held out in turn.

python benchmarks/volve_facies.py [RECIPE ...]      with WELLY_ML_DATA
"""

import sys
import warnings

import pandas as pd
from _fields import accuracy, samples, with_cpi

import welly_ml


def main(recipes: list[str]) -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    volve = with_cpi("volve")
    print("Share of the CPIs' samples outside the chalk that get the right class")
    for recipe in recipes:
        test = volve.ml.blind_test(recipe=recipe)
        table = pd.concat(samples(well, test.predictions[well.name]) for well in volve)
        print(f"{recipe}: {accuracy(table):.3f}", flush=True)
    print(f"formula: {accuracy(table, 'formula'):.3f}")


if __name__ == "__main__":
    main(sys.argv[1:] or ["initial", "normalized", "enhanced", "pca", "auto"])
