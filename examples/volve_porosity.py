"""Porosity and permeability with their ranges, and thin beds, in Volve's cored well.

python examples/volve_porosity.py [FOLDER]
"""

import sys
from pathlib import Path

import welly_ml

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "volve-results")
project = welly_ml.datasets.load_volve(["15/9-19 A"], core=True)

model = project.ml.fit_porosity("CPOR", permeability="CKHG")
print(model.scores)
model.save(folder / "porosity.model")
model.to_html(folder / "porosity.html")

cored = (3835, 4005)
well = project[0].ml.predict_porosity(model, interval=cored)
summary = well.ml.zone_summary()
print(summary[["gross", "net_low", "net", "net_high", "porosity"]])

well = well.ml.sharpen("RHOB", method="dempster_shafer")
tracks = ["GR", ["RHOB_SHARP", "RHOB"], ["PHI_CORE", "CORE_CPOR"], ["PERM_CORE", "CORE_CKHG"]]
well.ml.plot(well.ml.thin_beds(), logs=tracks, interval=cored).write_html(folder / "19_A.html")
