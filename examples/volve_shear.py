"""Give a Volve well the shear log that it never had, and its elastic properties.

python examples/volve_shear.py [FOLDER]
"""

import sys
from pathlib import Path

import welly_ml

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "volve-results")
project = welly_ml.datasets.load_volve([f"15/9-F-{n}" for n in ("1 A", "4", "15 C")])

# The first two have DTS, which keeps this quick; add "11 A" and "14" for a better model.
# The lithology is only for the empirical relations that the model is compared with.
chalk = {"Ekofisk": "limestone", "Hod": "limestone"}
test = project.ml.blind_test(target="DTS", lithology=chalk, folds=2)
print(test)
test.to_html(folder / "shear_blind_test.html")

well = project.ml.well("15/9-F-15 C").ml.predict_curve(test.fit_model()).ml.elastic_logs()
well.ml.plot(logs=["GR", "DT", "DTS_ML", "VPVS", "YOUNG_MOD"]).write_html(folder / "F-15_C.html")
well.ml.export(folder / "F-15_C_shear.las")
