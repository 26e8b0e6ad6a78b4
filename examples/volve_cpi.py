"""Interpret a Volve well as three others were interpreted, sum its pay and print its log.

    python examples/volve_cpi.py [FOLDER]

The wells are downloaded once (about 35 MB), unless WELLY_ML_DATA names a copy.
"""

import sys
from pathlib import Path

import welly_ml

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "volve-results")
columns = ["net", "pay", "pay_p10", "pay_p90"]

project = welly_ml.datasets.load_volve(["15/9-19 SR", "15/9-F-1 A", "15/9-F-11 T2", "15/9-F-15 C"])
well = project.ml.well("15/9-19 SR")

# With no labels, the parameters are picked from the raw logs.
print("From the logs alone:", well.ml.interpret().ml.zone_summary()[columns].tail(1), sep="\n")

# The model never sees this well's CPI (computer-processed interpretation).
model = project.ml.without("15/9-19 SR").ml.fit_cpi()
print(model)
cpi = well.ml.interpret(model)
facies = well.ml.predict_facies(model)

summary = cpi.ml.zone_summary(facies)
by_interpreter = well.ml.zone_summary(well.ml.cpi_facies())
print(summary.loc[summary["pay"] > 0, columns].assign(cpi_pay=by_interpreter["pay"]).round(1))

welly_ml.save_table(summary, folder / "19_SR_pay.csv")
welly_ml.save_table(cpi.ml.parameters(), folder / "19_SR_parameters.csv")
cpi.ml.plot_to(folder / "19_SR.pdf", facies, well.ml.cpi_facies(), scale=500, interval=(4250, 4450))
