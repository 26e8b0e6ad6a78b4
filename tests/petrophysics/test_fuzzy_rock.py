import operator

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from welly import Project

import welly_ml
from tests.helpers import make_well, without
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.datasets import simulate_plugs
from welly_ml.petrophysics import FuzzyNumber
from welly_ml.petrophysics._cluster_porosity import log_ranges
from welly_ml.petrophysics._permeability import PRESETS, irreducible_water
from welly_ml.petrophysics._scores import criteria

pytestmark = pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")

SOURCE = {"shale_neutron": 0.1537, "shale_density": 0.14, "clean_gr": 0, "shale_gr": 100}
corners = st.lists(st.floats(0.1, 9), min_size=3, max_size=3).map(sorted)


def span(low, high):
    return FuzzyNumber.trapezoid(low, low, high, high)


def test_conventional_formulas():
    well = make_well("A", [1, 2], GR=[49.0, 0.0], NPHI=[0.21, 0.1], RHOB=[2.31, 2.32])
    table = well.ml.conventional_porosity(**SOURCE, gas=True).ml.table()
    names = ["VSH_LIN", "PHI_N", "PHI_D", "PHI_DN", "PHI_QL", "PHI_CX"]
    assert table[names].iloc[0].tolist() == pytest.approx(
        [0.49, 0.1347, 0.1375, 0.1658, 0.1338, 0.1361], abs=1e-4
    )
    assert table[["PHI_DN", "PHI_CX"]].iloc[1].tolist() == pytest.approx([0.025**0.5] * 2)
    with pytest.raises(WellyMLError, match="must differ"):
        well.ml.conventional_porosity(shale_neutron=0.1, shale_density=0.1)
    with pytest.raises(WellyMLError, match="Did you mean 'matrix_density'"):
        well.ml.conventional_porosity(matrix_densty=2.71)


def test_consistency_and_precision():
    ranges = log_ranges(np.array([0, 0, 1, 1, 2]), np.array([5, 15, 15, 35, 50]) / 100, 3)
    found = ranges.consistency(
        np.array([0, 0, 0, 0, 1, 1]), np.array([6, 10, 14, 18, 20, 30]) / 100
    )
    assert found == pytest.approx((87.5, 15))


def test_the_stretch_onto_trimmed_plugs():
    one = np.zeros(2, int)
    ranges = log_ranges(one, np.array([0.1, 0.2]), 1)
    stretch = ranges.trimmed(np.array([20]), np.zeros(11, int), np.linspace(0.05, 0.25, 11))
    porosity = stretch.porosity(one, np.array([0.125, 0.2]))
    assert porosity == pytest.approx([0.11, 0.23])
    fuzzy = stretch.fuzzy(one, porosity)
    assert np.ravel([fuzzy.cut(0), fuzzy.cut(1)]) == pytest.approx(
        [0.1, 0.1, 0.2, 0.2, 0.11, 0.1, 0.11, 0.2]
    )
    few = ranges.trimmed(np.array([20]), one, np.array([0.3, 0.4]))
    assert few.porosity(one, np.array([0.125, 0.2])).tolist() == [0.125, 0.2]


def test_interval_arithmetic():
    assert (span(1, 2) + span(3, 5)).cut(0) == (4, 7)
    assert (span(1, 2) - span(3, 5)).cut(0) == (-4, -1)
    assert (span(-1, 2) * span(3, 5)).cut(0) == (-5, 10)
    assert (span(1, 2) / span(4, 5)).cut(0) == pytest.approx((0.2, 0.5))
    assert (np.array([1.0]) - span(3, 5)).cut(1) == (-4, -2)
    with pytest.raises(WellyMLError, match="may be zero"):
        span(1, 2) / span(-1, 1)


@given(
    corners, corners, st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
)
def test_cuts_are_nested_and_the_peak_is_the_crisp_result(one, other, operation):
    result = operation(FuzzyNumber.triangle(*one), FuzzyNumber.triangle(*other))
    assert (np.diff(result.lower) >= -1e-12).all() and (np.diff(result.upper) <= 1e-12).all()
    assert result.cut(1) == pytest.approx([operation(one[1], other[1])] * 2, abs=1e-9)


def test_wyllie_rose():
    found = [PRESETS[name](span(0.2, 0.2), span(0.25, 0.25)).cut(0)[0] for name in PRESETS]
    assert found == pytest.approx([66.56, 6.656, 60.33, 6.033], rel=1e-3)


@pytest.mark.parametrize(
    ("alpha", "expected"),
    [
        (0, [0.15, 0.30, 0.7222, 184.89, 1.913, 185.61]),
        (0.5, [0.1714, 0.24, 4.305, 63.53, 8.345, 76.89]),
        (1, [0.2, 0.2, 18.51, 18.51, 27.80, 27.80]),
    ],
)
def test_fuzzy_water_and_permeability(alpha, expected):
    porosity = FuzzyNumber.triangle(0.1, 0.15, 0.2)
    water = irreducible_water(porosity, np.array(0.1), 0.027)
    found = [water, *(PRESETS[name](porosity, water) for name in ("morris_biggs", "timur"))]
    assert np.ravel([own.cut(alpha) for own in found]) == pytest.approx(expected, rel=1e-3)


def test_water_is_capped():
    porosity = FuzzyNumber.triangle([0.1] * 2, 0.15, 0.2)
    water = irreducible_water(porosity, np.array([1, 0.1]), 0.027, np.array([np.nan, 0.25]))
    assert np.ravel(water.cut(0)) == pytest.approx([1, 0.15, 1, 0.25])


def test_the_criteria():
    fuzzy, plugs = FuzzyNumber.triangle([0.1] * 4, 0.15, 0.2), np.array([0.15, 0.125, 0.22, 0.19])
    assert fuzzy.membership(plugs) == pytest.approx([1, 0.5, 0, 0.2])
    row = criteria("porosity", fuzzy, plugs).set_index("alpha").loc[0.4]
    assert (row["crit1"], row["crit2"]) == pytest.approx((0.425, 3.333), abs=1e-3)


def test_calibration_on_plugs_carries_to_another_well(cored, porosity_model):
    scores = porosity_model.scores
    assert (
        porosity_model.plugs == ["CORE_POR", "CORE_PERM"] and "blocks of depth" in scores.protocol
    )
    assert scores.porosity.loc["clusters", "rmse"] < 0.03 < scores.porosity.loc["raw NPHI", "rmse"]
    fuzzy_and_published = scores.permeability["rmse"].drop(["PERM_CORE", "line on RHOB"])
    assert fuzzy_and_published.idxmin() == "model" and len(scores.porosity) == 11
    table = cored[1].ml.predict_porosity(porosity_model).ml.table().query("COAL_FLAG == 0")
    assert (table["PHI_FZ"] - table["PHIE"]).abs().median() < 0.02
    for name in ("PHI_FZ", "SWIR_FZ", "K_FZ"):
        assert table[name].between(table[f"{name}_LOW"], table[f"{name}_HIGH"]).all()
    narrow = cored[1].ml.predict_porosity(porosity_model, alpha=0.8).ml.table()
    assert narrow["K_FZ_HIGH"].median() < table["K_FZ_HIGH"].median()


def test_a_saved_model_and_its_plot(cored, porosity_model, tmp_path):
    loaded = welly_ml.load_model(porosity_model.save(tmp_path / "m"))
    one, other = (cored[0].ml.predict_porosity(own) for own in (porosity_model, loaded))
    pd.testing.assert_frame_equal(one.ml.table(), other.ml.table())
    assert repr(loaded.scores) == repr(porosity_model.scores)
    points = {trace.name: trace for trace in one.ml.plot().data if trace.mode == "markers"}
    assert set(points) == {"CORE_POR", "CORE_PERM"} and np.nanmax(points["CORE_POR"].x) < 0.5


def test_saturation_gives_buckles_number_and_irreducible_water(cored):
    model = cored.ml.fit_porosity(saturation="SW", method="kmeans", clusters=4, relation="timur")
    pay = cored[0].ml.table().query("SW < 0.5 and VWCL < 0.25 and PHIE > 0.08")
    assert model.constants["buckles"] == pytest.approx(
        (pay["PHIE"] * pay["SW"]).quantile(0.1), rel=0.15
    )
    table = cored[0].ml.predict_porosity(model, irreducible=(0, 9999)).ml.table()
    assert np.allclose(table["SWIR_FZ"], table["SW"]) and model.constants["factor"] == 3400


def test_plugs_that_do_not_fit(field, porosity_model):
    plugs = simulate_plugs(field[0])
    with pytest.raises(WellyMLError, match="with_core"):
        field.ml.fit_porosity()
    with pytest.raises(WellyMLError, match="depths in the well's unit"):
        Project(
            [field[0].ml.with_core(plugs.assign(DEPTH=plugs["DEPTH"] * 3.28))]
        ).ml.fit_porosity()
    with pytest.warns(WellyMLWarning, match="too narrow"):
        far = Project([field[0].ml.with_core(plugs.assign(POR=plugs["POR"] + 30))])
        far.ml.fit_porosity(method="kmeans", clusters=4)
    with pytest.raises(WellyMLError, match="no numbers for 'DT'"):
        without(field[1], "DT").ml.predict_porosity(porosity_model)


def test_zone_summary():
    porosity = np.r_[[0.2] * 4, [0.12] * 2, [0.08] * 2, 0.3, np.nan]
    curves = {"P": porosity, "P_LOW": porosity - 0.03, "P_HIGH": porosity + 0.03}
    well = make_well(
        "A",
        100.5 + np.arange(10),
        "ft",
        **curves,
        VSH=[0.1] * 8 + [0.9] * 2,
        SW=[0.2] * 2 + [0.9] * 8,
    ).ml.with_tops(pd.DataFrame({"name": ["Upper", "Lower"], "top": [100, 105.5]}))
    table = well.ml.zone_summary(porosity="P")
    whole = table.loc["Whole well"]
    assert whole[["gross", "net", "net_low", "net_high", "pay"]].tolist() == [9, 6, 4, 8, 2]
    means = whole[["porosity_low", "porosity", "porosity_high", "net_to_gross"]].tolist()
    assert means == pytest.approx([0.14333, 0.17333, 0.20333, 2 / 3], abs=1e-5)
    assert table["net"].tolist()[:2] == [5.5, 0.5] and whole["curves"] == "P, VSH, SW"
    assert without(well, "SW").ml.zone_summary(porosity="P")["pay"].isna().all()
