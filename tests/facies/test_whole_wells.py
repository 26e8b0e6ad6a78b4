"""The default call on a whole, unseen well: on simulated faults, and then on real wells."""

import copy
import warnings

import numpy as np
import pandas as pd
import pytest
from welly import Project

import welly_ml
from tests.helpers import las_text, make_well, without, write
from welly_ml import WellyMLWarning

pytestmark = pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")

SANDSTONES = ["SS", "SSUHC", "SSCHC", "SSUF"]
LOGS = ["GR", "RHOB", "NPHI", "DT", "RT"]
CHALK = {"GR": 9, "RHOB": 2.5, "NPHI": 0.125, "DT": 65, "RT": 6}
ANHYDRITE = {"GR": 8, "RHOB": 2.97, "NPHI": 0.0, "DT": 50, "RT": 900}


def under(well, metres, readings):
    """The well beneath so many metres of simulated rock with these readings."""
    table = well.ml.table()[LOGS]
    depth = table.index[0] - 0.1524 * np.arange(round(metres / 0.1524), 0, -1)
    noise = np.random.default_rng(0).normal(1, 0.004, (len(depth), len(readings)))
    table = pd.concat([pd.DataFrame(noise, depth, list(readings)) * pd.Series(readings), table])
    return make_well(well.name, table.index, **table), depth[-1] - 2


def thickness(beds, names, above=np.inf):
    beds = beds[beds["supported"] & beds["facies"].isin(names) & (beds["top"] < above)]
    return beds["thickness"].sum()


def predicted(well, model, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", WellyMLWarning)
        beds = well.ml.predict_facies(model, **options).ml.table()
    return beds, [str(w.message) for w in caught if w.category is WellyMLWarning]


def test_gr_alone_supports_nothing_and_is_no_cause_for_a_warning(field, model):
    well, base = under(field[3], 150, {"GR": 22})
    beds, warned = predicted(well, model)
    above = beds[beds["top"] < base]
    assert not above["supported"].any() and above["reason"].str.contains("lacks RHOB").all()
    assert "SSCHC" not in set(above["facies"]) and warned == []
    assert thickness(beds, ["SSCHC"]) > 5
    _, (warning,) = predicted(well, model, interval=(base - 100, base))
    assert f"{base - 100:.0f}-{base:.0f} m" in warning and "neither net nor pay" in warning


def test_chalk_is_carbonate_and_anhydrite_is_unsupported(field, model):
    well, base = under(field[3], 120, CHALK)
    beds, _ = predicted(well, model)
    assert thickness(beds, ["CARB"], base) > 115 and thickness(beds, SANDSTONES, base) == 0
    row = well.ml.zone_summary(facies=well.ml.predict_facies(model)).loc["Whole well"]
    assert row["net_p10"] < row["net"] < row["net_p90"] < row["net"] + 40
    well, base = under(field[3], 30, ANHYDRITE)
    beds, _ = predicted(well, model)
    assert beds["reason"][beds["top"] < base].str.startswith("evaporite").all()


def test_no_resistivity_means_no_hydrocarbons_but_the_same_sand(field, model):
    full, _ = predicted(field[3], model)
    beds, (warning,) = predicted(without(field[3], "RT", "RM"), model)
    assert set(beds["facies"]) & set(SANDSTONES) == {"SSUF"} and "SSUF" in warning
    assert thickness(beds, SANDSTONES) == pytest.approx(thickness(full, SANDSTONES), rel=0.1)


def test_radioactive_sand_is_noticed_and_still_found(field, model):
    well = copy.deepcopy(field[3])
    well.data["GR"].df += 45
    usual, _ = predicted(field[3], model)
    beds, (warning,) = predicted(well, model)
    assert "unlike the training wells" in warning and "own interpretation" in warning
    assert thickness(beds, SANDSTONES) > 0.6 * thickness(usual, SANDSTONES)
    confidence = [np.average(b["confidence"], weights=b["thickness"]) for b in (beds, usual)]
    assert confidence[0] < confidence[1] - 0.03


def test_fresher_water_is_not_taken_for_oil(field, model):
    well = copy.deepcopy(field[3])
    for name in ("RT", "RM"):
        well.data[name].df *= 6
    beds, warned = predicted(well, model)
    below_contact = beds[beds["top"] > 2595]
    assert thickness(below_contact, SANDSTONES) > 10 and thickness(below_contact, ["SSCHC"]) < 1
    assert "Rw" in warned[0]


def test_an_interval_only_chooses_what_is_returned(field, model):
    whole = field[3].ml.predict_facies(model)
    for interval in ("Upper Sand", (2600, 2610)):
        assert field[3].ml.predict_facies(model, interval=interval).ml.compare(whole).agreement == 1


def test_net_and_pay_come_with_a_range(field, model):
    row = field[3].ml.zone_summary(facies=field[3].ml.predict_facies(model)).loc["Whole well"]
    assert row["net_p10"] < row["net"] < row["net_p90"] < 1.5 * row["net"]
    assert 0 < row["pay_p10"] < row["pay"] < row["pay_p90"]


def test_an_explanation_is_in_words_and_credits_no_absent_log(field, model):
    why = without(field[3], "RT", "RM", "DT").ml.explain_facies(model, 2570)
    assert (why[["RT", "RM", "DT"]] == 0).all() and why.abs().max() > 0.1
    assert "is called" in repr(why) and "Not logged there: DT, RT." in why.attrs["words"]


def test_one_family_chooses_nothing_on_its_own_depths(field):
    settings = [
        Project([well]).ml.fit_facies(blind=False).settings["weights"] for well in field[:2]
    ]
    assert settings[0] == settings[1] and settings[0]["equations"] > 0.5


def test_the_baseline_is_not_lowered_by_folds_that_take_a_class_away():
    depth, rock = 0.5 * np.arange(200), np.arange(200) % 10
    wells = [
        make_well(name, depth + top, GR=30 + top / 100 + 60.0 * label, FAC=label * 1.0)
        for name, top, label in (("A", 0, rock < 8), ("B", 500, rock < 3))
    ]
    test = Project(wells).ml.blind_test("FAC", recipe="initial")
    assert test.by_well["baseline"].tolist() == pytest.approx([0.2, 0.3])
    assert test.baseline_accuracy == pytest.approx(0.55)


def test_a_score_no_better_than_its_baseline_says_so():
    depth, rock = 0.5 * np.arange(200), (np.arange(200) // 20 % 4 == 0) * 1.0
    gamma = np.random.default_rng(0).normal(60, 2, 200)
    wells = [
        make_well(name, depth + top, GR=gamma + sign * 30 * (rock - 0.5), FAC=rock)
        for name, top, sign in (("A", 0, 1), ("B", 500, -1))
    ]
    assert "no better than the baseline" in repr(
        Project(wells).ml.blind_test("FAC", recipe="initial")
    )


@pytest.mark.parametrize(("other", "conflict"), [(0.4, True), (0.101, False)])
def test_files_with_conflicting_cpis_are_named(tmp_path, other, conflict):
    curves = ("DEPT.M", "VWCL.V/V", "PHIE.V/V", "SW.V/V")
    for name, clay in (("first.las", 0.1), ("second.las", other)):
        write(tmp_path / name, las_text([(d, clay, 0.2, 0.3) for d in range(100, 140)], curves))
    well = welly_ml.read_well([tmp_path / "first.las", tmp_path / "second.las"])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        well.ml.cpi_facies()
    said = " ".join(str(w.message) for w in caught)
    assert ("first.las" in said and "second.las" in said and "VWCL by 0.30" in said) == conflict


@pytest.fixture(scope="module")
def volve_model(volve):
    """Of the families 19 and F-15."""
    names = [name for name in volve.ml.names if name.startswith(("15/9-19", "15/9-F-15"))]
    return volve.ml.select(names).ml.fit_facies(blind=False)


def test_volve_has_no_pay_above_its_reservoir_and_no_sand_in_its_chalk(volve, volve_model):
    pay, above = pd.Series(dtype=float), pd.Series(dtype=float)
    for name in ("F-14", "F-1 C", "F-11 T2"):
        well = volve.ml.well(f"15/9-{name}")
        zones = well.ml.zones()
        reservoir = zones["top"][zones["zone"].str.startswith(("Heather", "Hugin"))].min()
        chalk = zones[zones["zone"].str.startswith(("Ekofisk", "Hod"))]
        beds, warned = predicted(well, volve_model)
        pay[name], above[name] = thickness(beds, ["SSCHC"]), thickness(beds, ["SSCHC"], reservoir)
        in_chalk = beds[beds["top"].between(chalk["top"].min(), chalk["base"].max())]
        assert thickness(in_chalk, SANDSTONES) < 0.05 * (chalk["base"] - chalk["top"]).sum()
        assert warned == []
    assert above.sum() < 0.05 * (pay - above).sum()
    assert ((pay > 20) & (above < 0.05 * pay))[["F-14", "F-1 C"]].all()
    # T2's CPI has 7.3 m. Its Ty sand has resistive streaks, which may pass for a few metres more.
    assert (pay - above)["F-11 T2"] == pytest.approx(7.3, abs=3) and above["F-11 T2"] < 5


def test_a_volve_model_knows_that_norne_is_another_field(data, volve_model):
    well = welly_ml.read_well(data / "norne/660810-C-3H.las")
    beds, (warning,) = predicted(well, volve_model)
    assert "unlike the training wells" in warning and thickness(beds, ["SSCHC", "SSUHC"]) == 0
    comparison = well.ml.predict_facies(volve_model).ml.compare(well.ml.cpi_facies())
    confusion = comparison.confusion.rename(lambda n: "sand" if n in SANDSTONES else n)
    confusion = confusion.rename(columns=lambda n: "sand" if n in SANDSTONES else n)
    right = sum(confusion.loc[[n], [n]].sum(axis=None) for n in set(confusion.index))
    assert right / comparison.thickness > 0.65
