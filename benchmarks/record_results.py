"""Record what every kind of model gives, to show that a change of the code changed no result.

python benchmarks/record_results.py before.json      with WELLY_ML_DATA and the extra "deep"
python benchmarks/record_results.py after.json before.json

Each model's printout, scores, stored file and predictions are recorded, on simulated wells and on
Volve. Given an earlier record as well, it lists what differs, and exits with 1 if anything does.
The models are kept in a folder that is named after the record.
"""

import hashlib
import json
import os
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from welly import Project, Well

import welly_ml
from welly_ml import datasets

Case = tuple[str, Callable[[], Any], Well]


def simulated_cases() -> Iterator[Case]:
    field = datasets.simulate_field(4)
    fit, new = field.ml, field[3]
    one = field.ml.select(["SIM-1"]).ml
    yield "facies", fit.fit_facies, new
    yield "facies, one well", lambda: one.fit_facies(folds=3), new
    yield "facies, in a zone", lambda: fit.fit_facies(recipe="trees", interval="Upper Sand"), new
    grid = {"max_depth": [2, 4]}
    yield "facies, searched", lambda: fit.fit_facies(recipe="pca", search=grid, folds=2), new
    yield "electrofacies", fit.fit_electrofacies, new
    yield "shear", lambda: fit.fit_curve("DTS"), new
    yield "curve, one well", lambda: one.fit_curve("SW", folds=3), new
    yield "shear, fnn", lambda: fit.fit_curve("DTS", recipe="fnn", clean=True, blind=False), new
    cored = [well.ml.with_core(datasets.simulate_plugs(well)) for well in field[:2]]
    yield "porosity", lambda: Project(cored).ml.fit_porosity(method="gk", saturation="SW"), new

    imaged = datasets.simulate_images(2, length=8, columns=48, step=0.01)
    imaged = Project([well.ml.with_pay() for well in imaged])
    yield "image pay", lambda: imaged.ml.fit_image(pay="PAY", epochs=1), imaged[1]
    yield "image curve", lambda: imaged.ml.fit_image(target="KLOGH", epochs=1), imaged[1]
    rock = datasets.simulate_images(1, length=12, rock="carbonate", columns=32, step=0.008)
    yield "image facies", lambda: rock.ml.fit_image(labels="FACIES", epochs=1, folds=2), rock[0]


def volve_cases() -> Iterator[Case]:
    volve = datasets.load_volve()
    new = volve.ml.well("15/9-F-14")
    yield "Volve facies", lambda: volve.ml.fit_facies(folds=3), new
    yield "Volve electrofacies", lambda: volve.ml.fit_electrofacies(5), new
    yield "Volve shear", lambda: volve.ml.fit_curve("DTS", folds=3), new
    cored = datasets.load_volve(["15/9-19 A"], core=True)
    yield "Volve porosity", cored.ml.fit_porosity, cored[0]
    imaged = welly_ml.read_project(Path(os.environ["WELLY_ML_DATA"], "images/lwd-volve"))
    yield "Volve image", lambda: imaged.ml.fit_image(target="PHIF", epochs=1, folds=2), imaged[0]


def predictions(model: Any, well: Well) -> list[pd.DataFrame]:
    if isinstance(model, welly_ml.PorosityModel):
        return [well.ml.predict_porosity(model).ml.table()]
    if isinstance(model, welly_ml.CurveModel) or getattr(model, "task", "facies") != "facies":
        return [well.ml.predict_curve(model).ml.table().filter(regex="_ML|_CUTOFF")]
    beds = well.ml.predict_facies(model).ml.table()
    tables = [beds, well.ml.predict_probabilities(model)]
    if type(model) is welly_ml.FaciesModel:
        picks = well.ml.suggest_picks(model, 3)
        picks["facies"] = picks["predicted"].to_numpy()[::-1]
        tables += [picks, well.ml.predict_facies(model, picks=picks).ml.table()]
    return tables


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def rounded(text: str) -> Any:
    """JSON, to ten significant figures: a sum in another order changes the last few."""
    return json.loads(text, parse_float=lambda number: float(f"{float(number):.10g}"))


def record(model: Any, well: Well, path: Path) -> dict[str, Any]:
    with zipfile.ZipFile(model.save(path)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = members.pop("model.json").decode()
    for name, content in members.items():  # the content of a member counts, and not its name
        if name.endswith(".json"):
            content = json.dumps(rounded(content.decode()), sort_keys=True).encode()
        manifest = manifest.replace(f'"{name}"', f'"{digest(content)}"')
    loaded = welly_ml.load_model(path)
    return {
        "printed": repr(model).split(),
        "scores": model.scores and rounded(json.dumps(model.scores.to_dict())),
        "printed scores": repr(loaded.scores).split(),
        "stored": rounded(manifest),
        "predictions": [digest(table.to_csv().encode()) for table in predictions(loaded, well)],
    }


def main(output: str, earlier: str | None = None) -> int:
    warnings.simplefilter("ignore")
    results = {}
    for name, fit, well in (*simulated_cases(), *volve_cases()):
        print(name, flush=True)
        results[name] = record(fit(), well, Path(output).with_suffix("") / f"{name}.model")
    Path(output).write_text(json.dumps(results, indent=1))
    if earlier is None:
        return 0
    before, after = (json.loads(Path(path).read_text()) for path in (earlier, output))
    changed = [
        f"{name}: {part}"
        for name, parts in before.items()
        for part in parts
        if after[name][part] != parts[part]
    ]
    print("\nChanged:\n" + "\n".join(changed) if changed else f"\nAll {len(before)} are the same.")
    return 1 if changed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
