"""Sharpening: the error that is left in simulated rock, in real rock and against core; the time.

python benchmarks/sharpen.py      the real parts need WELLY_ML_DATA
"""

import os
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import correlate1d
from welly import Well

sys.path.insert(0, str(Path(__file__).parent.parent))
import welly_ml
from tests.helpers import make_well
from tests.real_images import lwd_resistivity, slowly_logged
from tests.rock import bedded, logged, smooth

ROCKS = {
    "beds of 0.15 to 1.2 m": bedded,
    "beds of 0.5 to 4 m": lambda rng, length: bedded(rng, length, 0.5, 4),
    "smooth over 0.2 m": lambda rng, length: smooth(rng, length, 0.2),
    "smooth over 2 m": lambda rng, length: smooth(rng, length, 2),
}
METHODS = ("tv", "tikhonov", "dempster_shafer")


def error_left(rock: str, noise: str, method: str) -> float:
    errors = np.zeros(2)
    for seed in range(6):
        rng = np.random.default_rng(seed)
        depth, truth, log = logged(ROCKS[rock](rng, 100))
        share, _, of = noise.partition("% of ")
        log += rng.normal(0, float(share) / 100 * (np.ptp(truth) if of == "range" else 1), len(log))
        sharp = make_well("A", depth, X=log).ml.sharpen("X", method=method, response=0.76)
        errors += np.abs(sharp.ml.table()["X_SHARP"] - truth).sum(), np.abs(log - truth).sum()
    return errors[0] / errors[1]


def seconds(samples: int) -> float:
    rng = np.random.default_rng(0)
    _, _, log = logged(bedded(rng, 500))
    gamma = 80 + 20 * (np.resize(log, samples) + rng.normal(0, 0.02, samples))
    well = make_well("A", 0.1524 * np.arange(samples), GR=gamma)
    start = time.process_time()
    well.ml.sharpen("GR")
    return time.process_time() - start


def image_means(data: Path) -> dict[str, pd.Series]:
    resistivity = lwd_resistivity(data).ml.image("RES_BD_IMG")
    p11 = welly_ml.read_well(next(data.glob("images/lwd-p11/*.las")))
    volve = welly_ml.read_project(data / "images/lwd-volve/15_9-F-1B")[0]
    return {
        "48/19a-C2 resistivity": np.log10(resistivity.mean()),
        "P11-A-02 density": p11.ml.image("ABDCM").mean(),
        "Volve F-1 B density": volve.ml.image("ABDCM").mean(),
    }


def recovered(fine: pd.Series, span: float, noise: str) -> dict[str, float]:
    """Noise is 5 % of the rock's deviation if white, and 10 % if smoothed as by a logging unit."""
    depth, truth, log = slowly_logged(fine, span)
    white = np.random.default_rng(0).normal(size=len(log))
    smoothed = correlate1d(white, welly_ml.resolution.ToolResponse(span).weights(0.1524))
    added = {"none": 0, "white": 0.05 * white, "smoothed": 0.1 * smoothed / smoothed.std()}
    log = log + added[noise] * truth.std()
    well = make_well("A", depth, X=log)
    row = {"span error": abs(well.ml.resolution("X")["span"].iloc[0] - span)}
    for name, response in (("default", None), ("span given", span)):
        sharp = well.ml.sharpen("X", response=response).ml.table()["X_SHARP"]
        row[name] = np.linalg.norm(sharp - truth) / np.linalg.norm(log - truth)
    return row


def cored_wells(data: Path) -> Iterator[tuple[str, Well, pd.Series]]:
    """Each field's name, a well, and its core porosity by depth."""
    (volve,) = welly_ml.datasets.load_volve(["15/9-19 A"], core=True)
    yield "Volve 19 A", volve, volve.data["CORE_CPOR"].df.iloc[:, 0]
    capelle = welly_ml.read_well(data / "capelle/2571_cap01_1985_comp.las")
    plugs = pd.read_csv(data / "capelle/CAP-01_kernmetingen.csv", encoding="latin1", na_values="-")
    plugs = plugs.iloc[:, 1:3].set_axis(["DEPTH", "porosity"], axis=1)
    plugs = capelle.ml.match_core(plugs, "porosity")
    yield "Capelle", capelle, plugs.set_index("log_depth")["porosity"]
    for name in ("cutter", "arbuckle"):
        well = welly_ml.read_well(data / f"kansas-core/log_{name}.csv", depth_unit="ft")
        plugs = pd.read_csv(data / f"kansas-core/{name}coreperm.csv")
        middles = (plugs["D_from_ft"] + plugs["D_to_ft"]) / 2
        yield name.title(), well, plugs["Poro_percent"].set_axis(middles)
    for well in welly_ml.read_project(data / "costa"):
        yield "Costa", well, well.data["CORE_POR"].df.iloc[:, 0]


def against_core(data: Path) -> pd.DataFrame:
    """The scatter of core porosity about its best line on a log, after sharpening over before."""
    rows = []
    for field, well, porosity in cored_wells(data):
        porosity = pd.to_numeric(porosity, errors="coerce").dropna()
        metres = porosity.index * (0.3048 if well.ml.depth_unit == "ft" else 1)
        for log in well.ml.table().dropna(axis=1, how="all").filter(["RHOB", "NPHI", "DT"]):
            table = well.ml.sharpen(log).ml.table()[[log, f"{log}_SHARP"]]
            at_plugs = table.apply(lambda c, at=metres: np.interp(at, c.index, c))
            before, after = np.sqrt(1 - at_plugs.corrwith(porosity.reset_index(drop=True)) ** 2)
            rows.append((field, after / before, after == before))
    by_field = pd.DataFrame(rows, columns=["field", "ratio", "declined"]).groupby("field")
    ratios = by_field["ratio"].agg(["count", "mean", "max"])
    return ratios.join(by_field["declined"].sum())


def real_rock(data: Path) -> None:
    rows = {
        (name, noise, span): recovered(fine, span, noise)
        for name, fine in image_means(data).items()
        for noise in ("none", "white", "smoothed")
        for span in (0.61, 0.76, 1.07)
    }
    table = pd.DataFrame(rows).T.groupby(level=[0, 1], sort=False).agg(["mean", "max"])
    print("\nREAL rock through a simulated tool. RMS error after sharpening, over that before:")
    print(table.round(2).to_string())
    print(f"\nREAL logs against core, by default:\n{against_core(data).round(3).to_string()}")


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    noises = ("2% of spread", "2% of range", "20% of range")
    rows = {(r, n): [error_left(r, n, m) for m in METHODS] for r in ROCKS for n in noises}
    print("SIMULATED. Absolute error after sharpening, over that before:")
    print(pd.DataFrame(rows, METHODS).T.round(2).to_string())
    small, large = (min(seconds(n) for _ in range(3)) for n in (30_000, 300_000))
    print(f"\n30,000 samples: {small:.2f} s; ten times as many: {large / small:.1f} times as long")
    if "WELLY_ML_DATA" in os.environ:
        real_rock(Path(os.environ["WELLY_ML_DATA"]))


if __name__ == "__main__":
    main()
