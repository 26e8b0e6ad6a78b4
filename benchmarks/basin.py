"""The main job from file to export, against the script that a user would write.

python benchmarks/basin.py              1,000 SIMULATED wells; needs the extra "cluster"
python benchmarks/basin.py volve 200    copies of Volve's composite logs, from WELLY_ML_DATA
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
import zipfile
from pathlib import Path

import lasio
import pandas as pd
import xgboost
from striplog import Component, Striplog

import welly_ml

RAW_LOGS = ["GR", "RHOB", "NPHI", "PEF", "DT", "DTS", "RT", "RM", "RS"]
DISTINCT, REPEATS = 10, 4  # a well is about 7,000 samples, or a kilometre, of 11 curves
MEASURED = (
    "import resource, sys\nfrom welly_ml.cli import main\ntry: main()\n"
    "finally: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr)"
)


def simulated_files(folder: Path) -> list[bytes]:
    texts = []
    for well in welly_ml.datasets.simulate_field(DISTINCT, seed=1):
        raw = well.ml.table().drop(columns=["VWCL", "PHIE", "SW", "COAL_FLAG"], errors="ignore")
        table = pd.concat([raw] * REPEATS, ignore_index=True)
        table.insert(0, "DEPTH", (1500 + 0.1524 * table.index).to_numpy().round(4))
        path = welly_ml.read_well(table, depth_unit="m", name="<NAME>").ml.export(
            folder / "one.las"
        )
        texts.append(path.read_bytes())
    return texts


def volve_files() -> list[bytes]:
    """Four whole wells of about 4 MB, with the name to be filled in."""
    files = sorted(Path(os.environ["WELLY_ML_DATA"]).glob("volve/wells/*/*"))
    return [
        re.sub(rb"(?m)^( *(?:WELL|UWI|WBN) *\.).*?:", rb"\1 <NAME> :", file.read_bytes())
        for file in files
        if "composite" in file.name.lower() and file.suffix.lower() == ".las"
    ]


def by_hand(model: Path, files: list[Path], output: Path) -> tuple[float, float]:
    """Seconds for each well in all, and within XGBoost."""
    ours, booster = welly_ml.load_model(model), xgboost.Booster()
    with zipfile.ZipFile(model) as archive:
        (trees,) = (name for name in archive.namelist() if name.endswith(".ubj"))
        booster.load_model(bytearray(archive.read(trees)))
    components = [
        Component({"lithology": name}) for name in ours.classes.query("samples > 0").index
    ]
    start, predicting = time.perf_counter(), 0.0
    for file in files:
        table = lasio.read(file).df().reindex(columns=list(ours.logs))
        before = time.perf_counter()
        class_index = booster.inplace_predict(table.to_numpy()).argmax(axis=1)
        predicting += time.perf_counter() - before
        beds = Striplog.from_log(class_index, components=components, basis=table.index.to_numpy())
        (output / f"{file.stem}.csv").write_text(beds.to_csv(as_text=True))
    return (time.perf_counter() - start) / len(files), predicting / len(files)


def command(model: Path, wells: object, output: Path, *more: str) -> tuple[float, float]:
    """Seconds, start-up included, and the main process's peak memory in MB."""
    words = [
        "facies",
        "predict",
        model,
        wells,
        "-o",
        output,
        "--format",
        "csv",
        "--no-report",
        *more,
    ]
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", MEASURED, *map(str, words)],
        capture_output=True,
        text=True,
        check=True,
    )
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024


def main(source: str = "simulated", wells: str = "1000") -> None:
    warnings.simplefilter("ignore")
    count, real = int(wells), source == "volve"
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        for part in ("wells", "few", "hand"):
            (root / part).mkdir()
        texts = volve_files() if real else simulated_files(root)
        for number in range(count):
            text = texts[number % len(texts)].replace(b"<NAME>", b"W-%d" % number)
            (root / f"wells/{number:05}.las").write_bytes(text)
        files = sorted((root / "wells").iterdir())
        for file in files[: count // 10]:
            shutil.copy(file, root / "few")
        field = welly_ml.datasets.load_volve() if real else welly_ml.datasets.simulate_field(6)
        options = {"logs": RAW_LOGS if real else None, "blind": False}
        model, auto = (
            field.ml.fit_facies(recipe=recipe, **options).save(root / recipe)
            for recipe in ("initial", "auto")
        )

        hand, trees = by_hand(model, files[:40], root / "hand")
        _, small = command(model, root / "few", root / "a")
        one, large = command(model, root / "wells", root / "b")
        two, _ = command(model, root / "wells", root / "c", "--workers", "2")
        again, _ = command(model, root / "wells", root / "b")
        rich, _ = command(auto, root / "few", root / "d")
    print(f"By hand: {1 / hand:.1f} wells a second")
    print(f"One core: {count / one:.1f} wells a second, {hand * count / one:.1f} times as many")
    print(
        f"  XGBoost's own prediction is {trees * count / one:.0%} of that time, "
        f"so the limit is {hand / trees:.1f} times"
    )
    print(f"Two workers: {count / two:.1f} wells a second, {one / two:.2f} times one core")
    print(
        f"Memory: {small:.0f} MB for a tenth of the wells, {large / small:.2f} times that for all"
    )
    print(f"A rerun with nothing to do: {again:.1f} s")
    print(f"The recipe auto, on one core: {count // 10 / rich:.1f} wells a second")
    print(f"100,000 such wells: {1e5 * one / count / 3600:.1f} core-hours")


if __name__ == "__main__":
    main(*sys.argv[1:])
