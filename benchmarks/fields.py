"""The default calls on whole, unseen wells of every field, beside the best simple baseline.

    python benchmarks/fields.py [--seeds N] [--release FOLDER] [PART ...]

Each figure is the mean over the seeds, with its range. Wells are held out by family. `--release`
names a checkout of an earlier release, whose accuracy and speed are then measured in the same run.
Everything takes about an hour, of which FORCE is half.
"""

import argparse
import json
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from _fields import CLAY, DATA, FIELDS, accuracy, samples, with_cpi, xgboost_accuracy

import welly_ml

ONE_WELL = ("15/9-19 A", "15/9-F-1 B", "15/9-F-11 A", "15/9-F-15 B")  # one of each family
PICKS_PER_WELL = 5
ROUNDING = 0.2  # metres: an interval cuts a sample in half at each end

Figures = dict[str, float]


def blind_samples(field: str, seed: int) -> tuple[pd.DataFrame, welly_ml.BlindTest]:
    project = with_cpi(field)
    test = project.ml.blind_test(random_state=seed)
    tables = [samples(well, test.predictions[well.name]) for well in project]
    return pd.concat(tables, ignore_index=True), test


def whole_wells(seed: int) -> Figures:
    volve, test = blind_samples("volve", seed)
    norne, _ = blind_samples("norne", seed)
    figures = {
        "Volve without chalk: accuracy": accuracy(volve),
        "Volve without chalk: formula": accuracy(volve, "formula"),
        "Volve with chalk, which its CPIs call sandstone": accuracy(volve.assign(chalk=False)),
        "Volve: calibration error": test.calibration_error,
        "Norne, clay classes: accuracy": accuracy(norne, clay=True),
        "Norne, clay classes: formula": accuracy(norne, "formula", clay=True),
    }
    for name, table in (("Volve", volve), ("Norne", norne)):
        metres, in_cpi = table["thickness"], table["true"].notna()
        true_pay = (table["true"] == "SSCHC") & ~table["chalk"]
        figures |= {
            f"{name}: pay above the CPIs, over that within": metres[
                table["pay"] & table["above"]
            ].sum()
            / metres[true_pay].sum(),
            f"{name}: true pay kept": metres[table["pay"] & true_pay].sum()
            / metres[true_pay].sum(),
            f"{name}: CPIs' depths unsupported": float((~table["supported"][in_cpi]).mean()),
        }
    both = pd.concat([volve, norne]).query("true == 'SSCHC' and not chalk")
    figures["Both fields: true pay kept"] = np.average(both["pay"], weights=both["thickness"])
    chalk = volve[volve["chalk"] & volve["predicted"].notna()]
    sandstone = chalk["predicted"].map(CLAY) == 0
    figures["Chalk called sandstone"] = float(sandstone.mean())
    figures["Chalk counted as net sand"] = float((sandstone & chalk["supported"]).mean())

    return figures | ranges(volve, test)


def ranges(volve: pd.DataFrame, test: welly_ml.BlindTest) -> Figures:
    """How often P10 to P90 holds a well's net and pay, over its CPI's depths below the chalk."""
    held = []
    for well in with_cpi("volve"):
        scored = volve[(volve["well"] == well.name) & volve["true"].notna() & ~volve["chalk"]]
        below_chalk = volve["depth"][(volve["well"] == well.name) & volve["chalk"]].max()
        scored = scored[~(scored["depth"] < below_chalk)]
        interval = (scored["depth"].min(), scored["depth"].max())
        model = test.models[well.name]
        facies = well.ml.predict_facies(model, interval=interval)
        row = well.ml.zone_summary(facies=facies).loc["Whole well"]
        for what, classes in (("net", ["SS", "SSUHC", "SSCHC"]), ("pay", ["SSCHC"])):
            true = scored["thickness"][scored["true"].isin(classes)].sum()
            low, high = row[f"{what}_p10"], row[f"{what}_p90"]
            held.append((low - ROUNDING <= true <= high + ROUNDING, high - low, true))
    inside, width, total = np.array(held).sum(axis=0)
    return {
        "Volve: P10 to P90 holds net and pay": inside / len(held),
        "Volve: its width, over the CPIs' figure": width / total,
    }


def one_well(seed: int) -> Figures:
    volve, figures = with_cpi("volve"), {}
    families = volve.ml.families()
    for name in ONE_WELL:
        model = volve.ml.select([name]).ml.fit_facies(blind=False, random_state=seed)
        others = [well for well in volve if families[well.name] != families[name]]
        table = pd.concat(samples(well, well.ml.predict_facies(model)) for well in others)
        figures[f"From {name}"] = accuracy(table)
    return figures | {"Mean": float(np.mean(list(figures.values())))}


def other_field(seed: int) -> Figures:
    figures = {}
    for source, target in (("volve", "norne"), ("norne", "volve")):
        model = with_cpi(source).ml.fit_facies(blind=False, random_state=seed)
        table = pd.concat(samples(w, w.ml.predict_facies(model)) for w in with_cpi(target))
        scored = table[table["true"].notna() & ~table["chalk"]]
        title = f"{source.title()} to {target.title()}"
        figures |= {
            f"{title}: clay classes": accuracy(table, clay=True),
            f"{title}: formula": accuracy(table, "formula", clay=True),
            f"{title}: mean confidence": float(scored["confidence"].mean()),
            f"{title}: metres of pay above the CPIs": table["thickness"][
                table["pay"] & table["above"]
            ].sum(),
        }
    return figures


def single_picks(seed: int) -> Figures:
    volve, rng, changes = with_cpi("volve"), np.random.default_rng(seed), []
    test = volve.ml.blind_test(random_state=seed)
    for well in volve:
        before = samples(well, test.predictions[well.name])
        rows = before.index[before["true"].notna() & ~before["chalk"]]
        beds = test.references[well.name].ml.table()
        for depth in before["depth"][rng.choice(rows, PICKS_PER_WELL)]:
            bed = beds[beds["top"] <= depth].iloc[-1]
            top, base = max(bed["top"], depth - 0.5), min(bed["base"], depth + 0.5)
            pick = pd.DataFrame({"top": [top], "base": [base], "facies": [bed["facies"]]})
            after = samples(well, well.ml.predict_facies(test.models[well.name], picks=pick))
            changes.append(accuracy(after) - accuracy(before))
    return {
        "Trials that lose no more than 0.02": float(np.mean(np.array(changes) >= -0.02)),
        "Mean change in agreement": float(np.mean(changes)),
        "Worst change": min(changes),
    }


def lithology(field: str, label: str, logs: list[str] | None = None) -> Callable[[int], Figures]:
    def run(seed: int) -> Figures:
        project = FIELDS[field]()
        test = project.ml.blind_test(label, logs=logs, folds=len(project), random_state=seed)
        return {
            "Accuracy": test.accuracy,
            "Default XGBoost": xgboost_accuracy(field, label, tuple(logs or ())),
            "Commonest class": test.baseline_accuracy,
            "Calibration error": test.calibration_error,
        }

    return run


def force(seed: int) -> Figures:
    from force_facies import LABEL, folds_of

    project = FIELDS["force"]()
    test = project.ml.blind_test(
        LABEL,
        names=welly_ml.datasets.force_classes(),
        penalty=welly_ml.datasets.force_penalty(),
        families={name: f"fold {fold}" for name, fold in folds_of(project).items()},
        random_state=seed,
    )
    return {
        "Penalty score": float(test.penalty_score),
        "Accuracy": test.accuracy,
        "Commonest class": test.baseline_accuracy,
        "Calibration error": test.calibration_error,
    }


def fit_seconds() -> float:
    volve, start = FIELDS["volve"](), time.perf_counter()
    volve.ml.fit_facies()
    return time.perf_counter() - start


def as_release() -> None:
    """Run with the earlier release on the path. It is given each CPI's interval."""
    volve = with_cpi("volve")
    cpis = {well.name: well.ml.cpi_facies() for well in volve}
    test = volve.ml.blind_test(interval={k: (s.start.z, s.stop.z) for k, s in cpis.items()})
    table = pd.concat(samples(well, test.predictions[well.name]) for well in volve)
    print(json.dumps([accuracy(table), fit_seconds()]))


def against_release(folder: Path) -> None:
    environment = os.environ | {"PYTHONPATH": str(folder.resolve())}
    command = [sys.executable, __file__, "--as-release"]
    answer = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True)
    right, seconds = json.loads(answer.stdout)
    ours = fit_seconds()
    print(f"\nThe earlier release, given intervals, on Volve without chalk: {right:.3f}")
    print(f"fit_facies() on Volve: {ours:.1f} s, which is {ours / seconds:.2f} of that release's")


PARTS: dict[str, Callable[[int], Figures]] = {
    "whole-wells": whole_wells,
    "one-well": one_well,
    "other-field": other_field,
    "single-picks": single_picks,
    "sergipe": lithology("sergipe", "Litologia"),
    "q204": lithology("q204", str(DATA / "q204/*_picks.csv")),
    "panoma": lithology(
        "panoma", "Facies", ["GR", "ILD", "DeltaPHI", "PHIND", "PE", "Marine", "RelPos"]
    ),
    "force": force,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}, curves, core")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--release", type=Path)
    parser.add_argument("--as-release", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.parts) - {*PARTS, "curves", "core"}:
        parser.error(f"there is no part {unknown.pop()}")
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    if options.as_release:
        return as_release()
    parts = options.parts or [*PARTS, "curves", "core"]
    for part in filter(PARTS.__contains__, parts):
        runs = pd.DataFrame([PARTS[part](seed) for seed in range(options.seeds)])
        table = runs.agg(["mean", "min", "max"]).T
        print(f"\n{part}\n{table.to_string(float_format='{:.3f}'.format)}", flush=True)
    if "curves" in parts:
        import curve_fields

        curve_fields.main(range(options.seeds))
    if "core" in parts:
        import core_porosity

        core_porosity.main([])
    if options.release:
        against_release(options.release)


if __name__ == "__main__":
    main()
