"""well.ml.interpret() with no labels, on whole wells, beside a simple formula.

The formula puts the clean line at P5 of GR and shale 100 API above it, takes density porosity
with a quartz matrix, and takes Rw as P5 of Rt phi^2 in clean, porous rock. It is given the whole
well, and also the CPI's interval, which interpret() never gets. A blank counts as wrong.
"""

import os
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import lasio
import numpy as np
import pandas as pd
from welly import Well

import welly_ml

DATA = Path(os.environ["WELLY_ML_DATA"])
LEAST_PERMEABILITY = 0.01  # mD: about the least that a laboratory reports
CHALK = ("Ekofisk", "Hod")
SANDSTONE = ("Ty", "Hugin", "Sleipner", "Skagerrak")


def formula(logs: pd.DataFrame, within: pd.Series) -> pd.DataFrame:
    vsh = ((logs["GR"] - logs["GR"][within].quantile(0.05)) / 100).clip(0, 1)
    phi = ((2.65 - logs["RHOB"]) / 1.65).clip(0.001, 0.6)
    rwa = logs["RT"] * phi**2
    rw = rwa[within & (vsh < 0.25) & (phi > 0.1)].quantile(0.05)
    return pd.DataFrame({"vsh": vsh, "phi": phi, "sw": np.sqrt(rw / rwa).clip(0, 1)})


def samples(well: Well) -> pd.DataFrame:
    """Logs, the CPI, the zone, and each method's vsh, phi and sw as ``<method> <quantity>``."""
    table = well.ml.interpret().ml.table()
    wanted = ["GR", "RHOB", "NPHI", "RT", "VSH", "PHIF", "SW", "KLOGH", "COAL_FLAG"]
    table = table.reindex(columns=table.columns.union(wanted))
    depth = table.index.to_series()
    labelled = depth[table["VSH"].notna()]
    results = {
        "interpret": table[["VSH_INT", "PHI_INT", "SW_INT"]].set_axis(["vsh", "phi", "sw"], axis=1),
        "formula": formula(table, depth.notna()),
        "formula in interval": formula(table, depth.between(labelled.min(), labelled.max())),
    }
    zone = pd.Series("", table.index)
    for name, top, base in well.ml.zones().itertuples(index=False):
        zone[depth.between(top, base)] = name
    return pd.concat(
        [table, *(result.add_prefix(f"{name} ") for name, result in results.items())], axis=1
    ).assign(zone=zone, thickness=depth.diff().median(), well=well.name)


def classes(vsh: pd.Series, phi: pd.Series, sw: pd.Series, coal: pd.Series) -> pd.DataFrame:
    """Scheme C: its four classes of clay, and all seven."""
    clay = vsh / (1 - phi)
    four = (clay >= 0.25).astype(float) + (clay >= 0.4) + (clay > 0.75)
    four = four.where(clay.notna())
    fluid = (10.0 + (sw >= 0.6) + (sw >= 0.9)).where(sw.notna())
    return pd.DataFrame({"four": four, "seven": four.mask(four == 0, fluid).mask(coal, 20)})


def quantities(table: pd.DataFrame, method: str) -> list[pd.Series]:
    return [table[f"{method} {quantity}"] for quantity in ("vsh", "phi", "sw")]


def is_pay(vsh: pd.Series, phi: pd.Series, sw: pd.Series) -> pd.Series:
    return (vsh < 0.4) & (phi > 0.1) & (sw < 0.6)


def rmse(errors: pd.Series) -> float:
    return float(np.sqrt((errors**2).mean()))


def held(table: pd.DataFrame, name: str, truth: pd.Series) -> str:
    low, high = table[f"{name}_P10"], table[f"{name}_P90"]
    if name == "PERM_INT":
        low, high = low.clip(lower=LEAST_PERMEABILITY), high.clip(lower=LEAST_PERMEABILITY)
    both = truth.notna() & low.notna()
    return f"{name} {truth.between(low - 1e-6, high + 1e-6)[both].mean():.2f}"


def against_cpi(title: str, table: pd.DataFrame, has_resistivity: bool = True) -> None:
    true = classes(table["VSH"], table["PHIF"], table["SW"], table["COAL_FLAG"] >= 0.5)
    true_pay, in_cpi = is_pay(table["VSH"], table["PHIF"], table["SW"]), true["four"].notna()
    rows = {}
    for method in ("interpret", "formula", "formula in interval"):
        vsh, phi, sw = quantities(table, method)
        coal = (table["LITH_INT"] == 3) & (method == "interpret")
        right = (classes(vsh, phi, sw, coal) == true).astype(float).where(true.notna()).mean()
        rows[method] = {
            "clay classes": right["four"],
            "VSH RMSE": rmse(vsh - table["VSH"].clip(0, 1)),
            "PHI RMSE": rmse(phi - table["PHIF"]),
        }
        if has_resistivity:
            pay = is_pay(vsh, phi, sw) * table["thickness"]
            total = table["thickness"][true_pay].sum()
            rows[method] |= {
                "seven classes": right["seven"],
                "pay kept": pay[true_pay].sum() / total,
                "pay added": pay[in_cpi & ~true_pay].sum() / total,
                "pay outside CPI": pay[~in_cpi].sum() / total,
            }
    print(f"\n{title}\n{pd.DataFrame(rows).T.round(3).to_string()}")
    # Where both are at their limits, any range would hold the CPI.
    sand = table[table["VSH"].between(0.01, 0.5)]
    ranges = [held(sand, "VSH_INT", sand["VSH"]), held(sand, "PHI_INT", sand["PHIF"])]
    if has_resistivity:
        ranges.append(held(sand, "SW_INT", sand["SW"].where(sand["SW"] < 0.9)))
    print("P10 to P90 holds the CPI:", ", ".join(ranges))


def against_core(title: str, table: pd.DataFrame, porosity: str, permeability: str) -> None:
    table = table[table[porosity].notna()]
    phi, perm = table[porosity] / 100, table[permeability].clip(lower=LEAST_PERMEABILITY)
    decades = np.log10(table["PERM_INT"].clip(lower=LEAST_PERMEABILITY) / perm)
    print(
        f"{title}: porosity RMSE {rmse(table['PHI_INT'] - phi):.3f} (formula "
        f"{rmse(table['formula phi'] - phi):.3f}), log10 permeability RMSE {rmse(decades):.2f}; "
        f"P10 to P90 holds {held(table, 'PHI_INT', phi)}, {held(table, 'PERM_INT', perm)}"
    )


def carbonate_share(title: str, table: pd.DataFrame) -> None:
    """Of clean rock that has both neutron and density."""
    clean = table[(table["VSH_INT"] < 0.25) & table["GAS_INT"].notna()]
    print(f"{title}: {(clean['LITH_INT'] == 2).mean():.3f} of {len(clean)} samples")


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def speed(path: Path) -> None:
    well = welly_ml.read_well(path)
    edited = well.ml.interpret().ml.parameters().assign(m=1.9)
    again, reading = seconds(lambda: well.ml.interpret(edited)), seconds(lambda: lasio.read(path))
    print(f"{path.name}: {again:.3f} s, which is {again / reading:.2f} of lasio's time")


def field(wells: list[Well]) -> pd.DataFrame:
    return pd.concat(map(samples, wells), ignore_index=True)


def cutter() -> Well:
    """The Kansas well that has a density log, with its plugs."""
    folder = DATA / "kansas-core"
    well = welly_ml.read_well(folder / "log_cutter.csv", depth_unit="ft")
    plugs = pd.read_csv(folder / "cuttercoreperm.csv").apply(pd.to_numeric, errors="coerce")
    core = {
        "DEPTH (ft)": (plugs["D_from_ft"] + plugs["D_to_ft"]) / 2,
        "POR": plugs["Poro_percent"],
        "PERM": plugs["k_max"],
    }
    return well.ml.with_mapping({"NPHL": "NPHI"}).ml.with_core(pd.DataFrame(core))


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    volve_wells = list(welly_ml.datasets.load_volve(core=True))
    volve = field(volve_wells)
    with_cpi = volve[volve.groupby("well")["VSH"].transform("count") > 0]
    chalk = with_cpi["zone"].str.startswith(CHALK)
    against_cpi("Volve, 13 wellbores, with tops", with_cpi)
    against_cpi("Volve without the chalk", with_cpi[~chalk])
    for well in volve_wells:
        del well.data["tops"]
    against_cpi("Volve without tops", field([well for well in volve_wells if "VSH" in well.data]))

    paths = sorted((DATA / "norne").glob("*.las"))
    tops = DATA / "norne/Final Well.txt"
    norne = field([welly_ml.read_well(path, tops=tops) for path in paths])
    against_cpi("Norne, 2 wells, with tops", norne, has_resistivity=False)
    against_cpi("Norne without tops", field(list(map(welly_ml.read_well, paths))), False)

    print("\nAgainst core")
    costa = field([welly_ml.read_well(path) for path in sorted((DATA / "costa").glob("*.las"))])
    kansas = field([cutter()])
    against_core("Costa, 11 wells", costa, "CORE_POR", "CORE_PERM")
    against_core("Volve 19 A", volve, "CORE_CPOR", "CORE_CKHG")
    against_core("Kansas, Cutter", kansas, "CORE_POR", "CORE_PERM")

    print("\nClean rock called carbonate")
    carbonate_share("Volve chalk", volve[volve["zone"].str.startswith(CHALK)])
    carbonate_share("Volve sandstone", volve[volve["zone"].str.startswith(SANDSTONE)])
    carbonate_share("Norne (sandstone)", norne)
    carbonate_share("Costa (carbonate)", costa)
    carbonate_share("Kansas, Cutter (mostly carbonate)", kansas)

    print("\nInterpreting again after one edit")
    for path in (*paths, DATA / "q204/204-19-6_logs.las", DATA / "costa/HW-5.las"):
        speed(path)


if __name__ == "__main__":
    main()
