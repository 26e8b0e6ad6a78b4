"""Recovering CPIs, and learning them, beside the facies recipe auto and a simple formula.

python benchmarks/cpi.py           about five minutes
python benchmarks/cpi.py --quick   without auto and benchmarks/interpretation.py

Every well is predicted whole, with no interval, by a model that never saw its family. Classes are
those of scheme C. Scheme C calls chalk sandstone, which predict_facies will not, so scores on all
rows take the classes of the interpreted curves, and the others leave the chalk formations out.
"""

import sys
import time
import warnings
from collections.abc import Iterable, Mapping

import interpretation
import numpy as np
import pandas as pd
from welly import Project, Well

import welly_ml
from welly_ml import CpiModel, FaciesModel

SANDS = ["SS", "SSUHC", "SSCHC", "SSUF"]
FORMULA_CLASSES = {10: "SSCHC", 11: "SSUHC", 12: "SS", 1: "MUDSS", 2: "SMUDST", 3: "MUDST"}
HALF_PICK, UNSCORED = 3, 7  # samples, as in BlindTest.try_picks
SINGLE_PICKS = 8  # trials in each well
TEACHERS = ["15/9-19 A", "15/9-F-1 B", "15/9-F-11 A", "15/9-F-15 B"]

Model = CpiModel | FaciesModel


def at(beds: pd.DataFrame, depth: pd.Index) -> pd.DataFrame:
    """The bed at each depth."""
    bed = beds.iloc[np.maximum(np.searchsorted(beds["top"], depth, "right") - 1, 0)]
    bed = bed.set_axis(depth)
    return bed.where((bed["top"] <= depth) & (depth <= bed["base"]), axis=0)


def reference(well: Well) -> pd.DataFrame:
    """By depth: the logs, the CPI's class, the formula's, and whether the formation is chalk."""
    table = well.ml.table()
    table = table.reindex(columns=table.columns.union(["RT"]))
    true = at(well.ml.cpi_facies().ml.table(), table.index)["facies"]
    depth = table.index.to_series()
    within = depth.between(*depth[true.notna()].iloc[[0, -1]])
    curves = interpretation.formula(table, within)
    formula = interpretation.classes(curves["vsh"], curves["phi"], curves["sw"], depth < 0)
    names = (
        formula["seven"]
        .map(FORMULA_CLASSES)
        .mask(formula["seven"].isna() & (formula["four"] == 0), "SSUF")
    )
    chalk = pd.Series(False, table.index)
    for name, top, base in well.ml.zones().itertuples(index=False):
        chalk |= depth.between(top, base) & name.startswith(interpretation.CHALK)
    return table.assign(true=true, formula=names, chalk=chalk, thickness=depth.diff().median())


def agrees(table: pd.DataFrame, column: str, fluids: bool = True) -> pd.Series:
    """On the samples that the CPI gives a class."""
    pair = table.loc[table["true"].notna(), ["true", column]]
    if fluids:
        pair = pair[pair["true"] != "SSUF"]
    else:
        pair = pair[pair["true"] != "COAL"].replace(SANDS, "SS")
    return pair["true"] == pair[column]


def predicted(
    well: Well, table: pd.DataFrame, model: Model, picks: pd.DataFrame | None = None
) -> pd.DataFrame:
    """With `facies`, blank where unsupported; and `curves`, which is that but for chalk."""
    beds = at(well.ml.predict_facies(model, picks=picks).ml.table(), table.index)
    facies = beds["facies"].where(beds.get("supported", True) == True)  # noqa: E712
    curves = facies
    if isinstance(model, CpiModel) and (table["true"].notna() & (facies == "CARB")).any():
        cpi = well.ml.interpret(model, picks=picks).ml.cpi_facies("C").ml.table()
        curves = facies.mask(facies == "CARB", at(cpi, table.index)["facies"])
    return table.assign(
        facies=facies, curves=curves, guess=beds["facies"], confidence=beds["confidence"]
    )


def accuracy(tables: Iterable[pd.DataFrame], column: str = "curves") -> str:
    table = pd.concat(tables, ignore_index=True)
    without = agrees(table[~table["chalk"]], "facies" if column == "curves" else column)
    return f"{agrees(table, column).mean():.3f} on all rows, {without.mean():.3f} without chalk"


def with_picks(well: Well, table: pd.DataFrame, model: Model, places: np.ndarray) -> pd.DataFrame:
    """Seven of the CPI's samples are picked at each place, a share of the way down it."""
    labelled = np.flatnonzero(table["true"].notna() & (table["true"] != "SSUF"))
    centres = labelled[(places * len(labelled)).astype(int)]
    away = np.abs(np.arange(len(table))[:, None] - centres).min(axis=1)
    picked = table[(away <= HALF_PICK) & table["true"].notna()]
    depth, half = picked.index.to_series(), 0.499 * picked["thickness"]
    run = ((picked["true"] != picked["true"].shift()) | (depth.diff() > 3 * half)).cumsum()
    cells = pd.DataFrame({"top": depth - half, "base": depth + half, "facies": picked["true"]})
    picks = cells.groupby(run).agg({"top": "first", "base": "last", "facies": "first"})
    return predicted(well, table, model, picks.reset_index(drop=True))[away > HALF_PICK + UNSCORED]


def recovery(title: str, wells: Iterable[Well], fluids: bool) -> None:
    tables, zones = [], []
    for well in wells:
        parameters = well.ml.parameters()
        zones.append(len(parameters))
        again = well.ml.interpret(parameters)
        table = again.ml.table()
        if "VSH" in table:
            table["true"] = at(well.ml.cpi_facies().ml.table(), table.index)["facies"]
            table["again"] = at(again.ml.cpi_facies("C").ml.table(), table.index)["facies"]
        tables.append(table)
    table = pd.concat(tables, ignore_index=True)
    figures = [f"{np.mean(zones):.1f} zones a well"]
    if "true" in table:
        figures.append(f"classes {agrees(table, 'again', fluids).mean():.3f}")
    for name, ours in (("VSH", "VSH"), ("PHIF", "PHI"), ("PHIE", "PHI"), ("SW", "SW")):
        if name in table and (errors := table[f"{ours}_INT"] - table[name].clip(0, 1)).count():
            figures.append(f"{name} RMSE {interpretation.rmse(errors):.3f}")
    print(f"  {title}: {', '.join(figures)}")


def whole_wells(tables: Iterable[pd.DataFrame]) -> str:
    tables = list(tables)
    above = pd.concat([t[t.index < t["true"].first_valid_index()] for t in tables])
    table = pd.concat(tables, ignore_index=True)
    rock = table[table["true"].notna() & ~table["chalk"]]

    def pay(rows: pd.DataFrame, column: str = "facies") -> float:
        return rows.loc[rows[column] == "SSCHC", "thickness"].sum()

    chalk = table[table["chalk"] & table["guess"].notna()]
    return (
        f"pay above the CPIs {pay(above):.0f} m ({pay(above) / pay(rock, 'true'):.1%} of theirs), "
        f"true pay kept {pay(rock[rock['true'] == 'SSCHC']) / pay(rock, 'true'):.1%}, chalk called "
        f"sandstone {chalk['facies'].isin(SANDS).mean():.1%}, CPI unsupported "
        f"{rock['facies'].isna().mean():.1%}"
    )


def blind(
    project: Project,
    tables: Mapping[str, pd.DataFrame],
    models: Mapping[str, Model],
    counts: Iterable[int],
) -> None:
    plain = {w.name: predicted(w, tables[w.name], models[w.name]) for w in project}
    print(f"  no picks: {accuracy(plain.values())}\n  {whole_wells(plain.values())}")
    for count in counts:
        places = (np.arange(count) + 0.5) / count
        picked = (with_picks(w, tables[w.name], models[w.name], places) for w in project)
        print(f"  {count} picks: {accuracy(picked)}")


def single_picks(
    project: Project, tables: Mapping[str, pd.DataFrame], models: Mapping[str, Model]
) -> None:
    random, changes = np.random.default_rng(0), []
    for well in project:
        table, model = tables[well.name], models[well.name]
        table = table.assign(true=table["true"].mask(table["chalk"]))
        plain = agrees(predicted(well, table, model), "facies")
        for place in random.random((SINGLE_PICKS, 1)):
            after = agrees(with_picks(well, table, model, place), "facies")
            changes.append(after.mean() - plain[after.index].mean())
    harmless = np.mean(np.array(changes) >= -0.02)
    print(
        f"  one correct pick lowers agreement by 0.02 or less in {harmless:.1%} of "
        f"{len(changes)} trials (target 95%); mean change {np.mean(changes):+.3f}"
    )


def across(
    title: str, model: CpiModel, project: Project, tables: Mapping[str, pd.DataFrame]
) -> None:
    table = pd.concat([predicted(w, tables[w.name], model) for w in project], ignore_index=True)
    table = table[~table["chalk"]]
    right, formula = agrees(table, "facies", False), agrees(table, "formula", False)
    fluids = table["RT"].notna().any()
    called = agrees(table, "facies", fluids)
    print(
        f"  {title}: clay classes {right.mean():.3f} (formula {formula.mean():.3f}); confidence "
        f"{table['confidence'][called.index].mean():.3f} in classes right {called.mean():.3f}"
    )


def main(quick: bool) -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    volve, data = welly_ml.datasets.load_volve(), interpretation.DATA
    volve = volve.ml.select(well.name for well in volve if "VSH" in well.data)
    norne = welly_ml.read_project(
        sorted(data.glob("norne/*.las")), tops=data / "norne/Final Well.txt"
    )
    costa = welly_ml.read_project(sorted(data.glob("costa/*.las")))
    tables = {well.name: reference(well) for well in (*volve, *norne)}

    print("Recovered parameters (targets on Volve: 10 zones, classes 0.96, VSH RMSE 0.03)")
    recovery("Volve", volve, fluids=True)
    recovery("Norne", norne, fluids=False)
    recovery("Costa", costa, fluids=False)

    start = time.process_time()
    model = volve.ml.fit_cpi()
    seconds = time.process_time() - start
    assert model.scores is not None
    family = model.scores.by_well["family"]
    others = {name: volve.ml.select(family.index[family != name]) for name in family.unique()}
    folds = {name: wells.ml.fit_cpi(blind=False) for name, wells in others.items()}
    models = {well: folds[name] for well, name in family.items()}
    print("\nVolve, blind by family (targets: 0.82; 0.91 with 10 picks; 0.93 with 20)")
    print(f"  formula: {accuracy((tables[name] for name in family.index), 'formula')}")
    blind(volve, tables, models, (5, 10, 20))
    single_picks(volve, tables, models)
    print(f"\nP10 to P90 (target: held in 70 to 90% of wells)\n{model.scores.ranges.round(2)}")
    print(model.scores.curves.round(3))

    print("\nFrom one training well, on the other families (target 0.75)")
    for name in TEACHERS:
        taught, rest = volve.ml.select([name]).ml.fit_cpi(blind=False), others[family[name]]
        print(f"  {name}: {accuracy(predicted(w, tables[w.name], taught) for w in rest)}")
    print("\nAnother field, without chalk (targets: clay classes 0.65, confidence within 0.10)")
    from_norne = norne.ml.fit_cpi()
    across("Volve to Norne", model, norne, tables)
    across("Norne to Volve", from_norne, volve, tables)
    for title, fitted in (("Norne", from_norne), ("Costa", costa.ml.fit_cpi())):
        print(f"  Within {title}, {repr(fitted.scores).splitlines()[0]}")
    print(f"\nfit_cpi with its blind test: {seconds:.1f} CPU seconds")
    if quick:
        return

    start = time.process_time()
    volve.ml.fit_facies()
    ratio = seconds / (time.process_time() - start)
    print(f"That is {ratio:.2f} of fit_facies's time (target: a third)")
    print("\nThe recipe auto. It calls chalk carbonate, so compare its figures without chalk")
    trees = {name: wells.ml.fit_facies(blind=False) for name, wells in others.items()}
    blind(volve, tables, {well: trees[name] for well, name in family.items()}, (10, 20))
    print("\nWith no labels")
    interpretation.main()


if __name__ == "__main__":
    main(quick="--quick" in sys.argv)
