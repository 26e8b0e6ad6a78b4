"""PHI_CORE and PERM_CORE, on simulated rock whose answers are known."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from welly import Project

import welly_ml
from tests import stored
from tests.helpers import make_well
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.petrophysics._choice import choose_method
from welly_ml.petrophysics._lines import Line

pytestmark = pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")

DEPTH = np.round(1000 + 0.1 * np.arange(1200), 1)
QUICK = {"method": "kmeans", "clusters": 3}
NOISE = 0.02  # of plug porosity; permeability has 20 times that, in decades


def rock(seed=0):
    """Porosity, and the logs of a shaly sandstone that has it."""
    rng = np.random.default_rng(seed)
    waves = np.convolve(rng.normal(size=len(DEPTH) + 14), np.hanning(15), "valid")
    porosity = np.clip(0.18 + 0.04 * waves / waves.std(), 0.04, 0.32)
    return porosity, {
        "GR": rng.normal(60, 3, len(DEPTH)),
        "RHOB": 2.65 - 1.65 * porosity + rng.normal(0, 0.005, len(DEPTH)),
        "NPHI": porosity - 0.03 + rng.normal(0, 0.02, len(DEPTH)),
    }


def plugs_of(porosity, seed=0):
    rng, true = np.random.default_rng(seed + 100), porosity[::3]
    measured = true + rng.normal(0, NOISE, len(true))
    flow = 10 ** (20 * true - 2 + rng.normal(0, 20 * NOISE, len(true)))
    return pd.DataFrame({"DEPTH": DEPTH[::3], "POR": 100 * measured, "k_max": flow})


def cored_well(name="A", seed=0, **columns):
    porosity, logs = rock(seed)
    return make_well(name, DEPTH, **logs).ml.with_core(plugs_of(porosity, seed).assign(**columns))


def fit(*wells, **options):
    return Project(list(wells)).ml.fit_porosity(**QUICK, **options)


def said_by(call):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        result = call()
    return result, [str(item.message) for item in said if item.category is WellyMLWarning]


def plotted_points(well):
    return {trace.name: trace for trace in well.ml.plot().data if trace.mode == "markers"}


@pytest.fixture(scope="module")
def model():
    return fit(cored_well(grain_density=2660.0, k_vert=1.0))


def test_a_new_well_is_recovered_and_its_range_holds_four_plugs_in_five(model):
    porosity, logs = rock(1)
    table = make_well("B", DEPTH, **logs).ml.predict_porosity(model).ml.table()
    assert (table["PHI_CORE"] - porosity).abs().mean() < 0.005
    assert (np.log10(table["PERM_CORE"]) - (20 * porosity - 2)).abs().mean() < 0.12
    plugs, at = plugs_of(porosity, 1), table.iloc[::3]
    for curve, core in (("PHI_CORE", plugs["POR"] / 100), ("PERM_CORE", plugs["k_max"])):
        held = core.between(*at[[f"{curve}_P10", f"{curve}_P90"]].to_numpy().T)
        assert 0.72 < held.mean() < 0.88
    scores = Project([cored_well("B", 1)]).ml.blind_test(model=model).porosity
    assert scores["rmse"][["PHI_CORE", "line on RHOB"]].tolist() == pytest.approx([NOISE] * 2, 0.12)
    assert scores.loc["PHI_CORE", "width"] == pytest.approx(2 * 1.28 * NOISE, 0.15)


def test_plugs_choose_the_neutron_log_where_density_says_nothing():
    porosity, logs = rock()
    logs |= {"RHOB": rock(5)[1]["RHOB"], "NPHI": porosity}
    model = fit(make_well("A", DEPTH, **logs).ml.with_core(plugs_of(porosity)))
    errors = model.scores.porosity["rmse"]
    assert errors["PHI_CORE"] < 1.15 * NOISE < 0.6 * errors["line on RHOB"]
    assert "NPHI" in model.methods.loc["PHI_CORE"].query("chosen").index[0]

    logs["NPHI"] = np.where(DEPTH < 1010, np.nan, porosity)
    table = make_well("B", DEPTH, **logs).ml.predict_porosity(model).ml.table()
    width = table["PHI_CORE_P90"] - table["PHI_CORE_P10"]
    assert (
        width.loc[:1009].min() > 1.6 * width.loc[1011:].max()
    )  # the line stands in, with its own range


def test_a_narrow_winner_is_averaged_with_the_line():
    lines = {name: Line(inputs=[name], weights=[1.0], intercept=0.0) for name in "abc"}
    errors = pd.DataFrame({"a": [2.0, -2] * 5, "b": [1.0, -1] * 5, "c": [0.9, -0.9] * 5})
    tried, chosen = choose_method(lines, errors)
    assert chosen == "b, averaged with c" and tried[chosen].weights == [0.5, 0.5]
    assert (tried[chosen].below, tried[chosen].above) == pytest.approx((0.95, 0.95))
    assert choose_method(lines, errors.assign(c=errors["c"] / 4))[1] == "c"


def test_the_model_says_what_it_used_and_what_it_left_unfitted(model):
    assert "CORE_POR (400 plugs), CORE_k_max (400 plugs)" in repr(model)
    assert "not used:  CORE_k_vert\n" in repr(model)
    well = cored_well()
    well.data["CORE_flow"] = well.data.pop("CORE_k_max")
    unfitted, said = said_by(lambda: fit(well))
    assert any("no PERM_CORE" in text and "among CORE_flow" in text for text in said)
    assert "not fitted" in repr(unfitted)
    assert "PERM_CORE" not in well.ml.predict_porosity(unfitted).data


def test_the_matrix_is_given_or_measured_or_that_of_the_lithology(model):
    assert "2.66 g/cm3, the plugs' median grain density" in repr(model)
    assert model.constants["matrix_density"] == 2.65  # that of the fuzzy curves
    porosity, logs = rock()
    logs |= {"GR": logs["GR"] / 4, "RHOB": 2.71 - 1.71 * porosity, "NPHI": porosity}
    limestone = make_well("A", DEPTH, **logs).ml.with_core(plugs_of(porosity))
    found = fit(limestone)
    assert "2.71 g/cm3, by the lithology" in repr(found)
    bias = found.scores.porosity["bias"]
    assert abs(bias["density, rock's matrix"]) < 0.003 and bias["density"] < -0.02
    assert "2.87 g/cm3, as given" in repr(fit(limestone, matrix_density=2.87))


def test_core_among_the_logs_can_be_named_and_is_what_gets_plotted():
    porosity, logs = rock()
    sparse = np.where(np.arange(len(DEPTH)) % 3, np.nan, 100 * porosity)
    well = make_well("A", DEPTH, **logs, HELIUM=sparse, CORE_POR=porosity / 2)
    made = well.ml.predict_porosity(fit(well, porosity="HELIUM"))
    assert (made.ml.table()["PHI_CORE"] - porosity).abs().mean() < 0.005
    points = plotted_points(made)
    assert "CORE_POR" not in points and len(points["HELIUM"].x) == 400


def test_percent_labelled_as_a_fraction_and_a_well_without_density():
    porosity, logs = rock()
    well = make_well("A", DEPTH, NPHI=logs["NPHI"], CORE_POR=100 * porosity)
    well.data["CORE_POR"].units = "v/v"
    model, said = said_by(lambda: fit(well))
    assert any("read as percent" in text for text in said)
    assert model.scores.porosity.loc["line on NPHI", "rmse"] < 0.02
    assert np.nanmax(plotted_points(well.ml.predict_porosity(model))["CORE_POR"].x) < 0.35
    with pytest.raises(WellyMLError, match="no numbers for 'RHOB'"):
        fit(well, basis="RHOB")


def test_unsupported_rock_is_blank_and_one_warning_says_where(model):
    logs = rock(1)[1] | {"CALI": np.full(len(DEPTH), 8.6), "BS": np.full(len(DEPTH), 8.5)}
    logs["CALI"][200:350] = 14
    logs["RHOB"][600:750] = np.nan
    logs["NPHI"][900:1050] += 0.35
    well = make_well("B", DEPTH, **logs)
    made, (warning,) = said_by(lambda: well.ml.predict_porosity(model))
    assert "1020-1035 m (bad hole)" in warning and "1060-1075 m (too few logs" in warning
    assert "1090-1105 m (readings far" in warning
    table = made.ml.table().filter(like="_CORE")
    for rows in (slice(200, 350), slice(600, 750), slice(900, 1050)):
        assert table.iloc[rows].isna().all(axis=None)
    assert table.iloc[:190].notna().all(axis=None)
    part, said = said_by(lambda: well.ml.predict_porosity(model, interval=(1005, 1015)))
    assert not said and part.ml.table()["PHI_CORE"].dropna().equals(
        table["PHI_CORE"].loc[1005:1015]
    )


def test_coal_is_blank_even_if_the_cored_interval_held_some(field, porosity_model):
    table = field[1].ml.predict_porosity(porosity_model).ml.table()
    coal = (table["COAL_FLAG"] == 1) & (table["RHOB"] < 1.8)
    assert coal.sum() > 20 and table.loc[coal, ["PHI_CORE", "PERM_CORE"]].isna().all(axis=None)
    assert table["PHI_CORE"].notna().mean() > 0.8 and table["PHI_CORE"].max() < 0.4


def test_a_curve_without_skill_says_so():
    flow = 10 ** np.random.default_rng(3).normal(1, 1, 400)
    model, said = said_by(lambda: fit(cored_well(k_max=flow)))
    assert any(text.startswith("On held-out plugs, PERM_CORE did little or no") for text in said)
    assert "decades (no better than" in repr(model)


def test_matching_is_offered_only_when_it_helps_and_moves_each_core():
    porosity, logs = rock()
    plugs = plugs_of(porosity).query("1005 < DEPTH < 1050 or 1065 < DEPTH < 1110")
    well = make_well("A", DEPTH, **logs)
    off = well.ml.with_core(plugs.assign(DEPTH=plugs["DEPTH"] - (plugs["DEPTH"] > 1060) * 1.2))
    before, said = said_by(lambda: fit(off))
    (offer,) = [text for text in said if "match_depth" in text]
    assert "in A (1064-1109 by +1." in offer
    matched = off.ml.match_depth("CORE_POR", "RHOB")
    np.testing.assert_allclose(matched.data["CORE_k_max"].basis, plugs["DEPTH"], atol=0.05)
    assert np.unique(matched.data["CORE_POR_SHIFT"].values) == pytest.approx([0, 1.2], abs=0.05)
    after, said = said_by(lambda: fit(matched))
    assert not any("match_depth" in text for text in said)
    rmse = [each.scores.porosity["rmse"]["PHI_CORE"] for each in (before, after)]
    assert rmse[1] < 1.1 * NOISE < 0.7 * rmse[0]


def test_lone_plugs_among_the_logs_survive_matching():
    porosity, logs = rock()
    sparse = np.where(np.arange(len(DEPTH)) % 3, np.nan, porosity)
    sparse[:50] = sparse[-50:] = np.nan
    well = make_well("A", DEPTH, **logs, CPOR=np.roll(sparse, 8))
    np.testing.assert_array_equal(well.ml.match_depth("CPOR", "RHOB").data["CPOR"].values, sparse)


@pytest.mark.parametrize("count", [10, 14])
def test_a_few_plugs_in_a_short_core_still_give_ranges(count):
    porosity, logs = rock()
    well = make_well("A", DEPTH, **logs).ml.with_core(plugs_of(porosity)[100 : 100 + count])
    table = well.ml.predict_porosity(fit(well)).ml.table().dropna(subset="PHI_CORE")
    assert (table["PHI_CORE_P90"] - table["PHI_CORE_P10"]).min() > NOISE


def test_a_stored_model_of_format_2_gives_its_answers():
    """The file stands for what users have stored. Never write it again."""
    model = welly_ml.load_model(Path(stored.__file__).parent / "files/porosity_v2.model")
    table = make_well("B", DEPTH, **rock(1)[1]).ml.predict_porosity(model).ml.table()
    found = table.iloc[600][["PHI_CORE", "PHI_CORE_P10", "PERM_CORE", "PERM_CORE_P90"]]
    assert found.tolist() == pytest.approx([0.19946, 0.17022, 77.719, 237.62], rel=1e-3)
    assert len(model.plot().data[0].x) == 40


def test_permeability_measured_in_one_short_stretch():
    flow = plugs_of(rock()[0])["k_max"].where(lambda k: k.index < 25)
    model = fit(cored_well(k_max=flow))
    assert "CORE_k_max (25 plugs)" in repr(model) and model.scores.porosity["plugs"].min() == 400
    assert model.methods.loc["PERM_CORE"].query("chosen")["rmse"].item() < 30 * NOISE


def test_textbook_timur():
    """Timur (1968) has k = 0.136 porosity^4.4 / Swir^2, with both in percent."""
    well = cored_well()
    table = well.ml.predict_porosity(fit(well, relation="timur_textbook")).ml.table()
    published = 0.136 * (100 * table["PHI_FZ"]) ** 4.4 / (100 * table["SWIR_FZ"]) ** 2
    np.testing.assert_allclose(table["K_FZ"], published, rtol=1e-3)


def test_the_figures_show_the_held_out_plugs_also_after_saving(model, tmp_path):
    loaded = welly_ml.load_model(model.save(tmp_path / "m"))
    points = loaded.plot().data[0]
    rmse = np.sqrt(np.mean((np.array(points.y) - np.array(points.x)) ** 2))
    assert rmse == pytest.approx(model.scores.porosity["rmse"]["PHI_CORE"], 1e-3)
    boxes = loaded.plot("errors").data
    assert len(boxes) == 6 and np.std(boxes[0].y) == pytest.approx(rmse, 0.01)
    assert "CORE_k_max" in loaded.to_html() and "plugs" not in loaded.scores.to_dict()
    with pytest.raises(WellyMLError, match="crossplot, errors"):
        loaded.plot("pie")


def test_a_model_of_format_1_gives_its_fuzzy_curves_and_says_what_it_lacks():
    old = welly_ml.load_model(Path(stored.__file__).parent / "files/porosity_v1.model")
    made = stored.wells()[1].ml.predict_porosity(old)
    assert "PHI_FZ" in made.data and "PHI_CORE" not in made.data and old.methods.empty
    assert "fit it again" in made.ml.notes().to_string()
    with pytest.raises(WellyMLError, match="Fit it again"):
        old.plot()


def test_permeability_s_p90_stays_within_ten_times_the_best_plug():
    porosity, logs = rock()
    plugs = plugs_of(porosity)
    # Two rocks whose permeability differs a thousandfold, and which no log tells apart.
    plugs["k_max"] = np.where(np.arange(len(plugs)) % 2, 1, 0.001) * 10 ** (plugs["POR"] / 5 - 2)
    model = fit(make_well("A", DEPTH, **logs).ml.with_core(plugs))
    better = logs | {"RHOB": logs["RHOB"] - 0.1, "NPHI": logs["NPHI"] + 0.06}
    table = make_well("B", DEPTH, **better).ml.predict_porosity(model).ml.table()
    assert table["PERM_CORE_P90"].max() == pytest.approx(10 * plugs["k_max"].max(), rel=1e-3)
    assert (table["PERM_CORE_P90"] / table["PERM_CORE"]).min() > 3
