"""Learn facies from Volve's CPIs, predict a well that the model never saw, and export it.

    python examples/volve_facies.py [FOLDER]

The wells are downloaded once (about 35 MB), unless WELLY_ML_DATA names a copy.
"""

import sys
from pathlib import Path

import welly_ml

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "volve-results")

project = welly_ml.datasets.load_volve(["15/9-19 SR", "15/9-F-11 T2", "15/9-F-15 C"])
print(project.ml.summary()[["top", "base", "logs"]])

# Each of two wells is predicted from the other; then the same recipe is fitted to both.
training = project.ml.without("15/9-19 SR")
test = training.ml.blind_test()
test.to_html(folder / "blind_test.html")
model = test.fit_model()
model.save(folder / "volve.model")
print(model)

# The whole well is predicted. Beds that its logs cannot support are marked, and are never pay.
well = project.ml.well("15/9-19 SR")
facies = well.ml.predict_facies(model, min_thickness=0.3)
print(facies.ml.table().groupby("supported")["thickness"].sum().round())

comparison = facies.ml.compare(well.ml.cpi_facies())
print(comparison)
comparison.plot(well).write_html(folder / "19_SR.html")
facies.ml.export(folder / "19_SR_facies.las")
facies.ml.export(folder / "19_SR_facies.csv")
