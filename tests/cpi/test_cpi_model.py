"""project.ml.fit_cpi(), and what its model gives for a new well."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from welly import Project

import welly_ml
from tests.cpi import wells
from tests.interpretation import layers
from welly_ml import Scheme, WellyMLError, WellyMLWarning

pytestmark = pytest.mark.filterwarnings("ignore:.*stand in for:welly_ml.WellyMLWarning")


@pytest.fixture(scope="module")
def model():
    return wells.field().ml.fit_cpi()


@pytest.fixture(scope="module")
def new():
    return wells.well(without=wells.CPI)


def agreement(facies, well):
    depth = wells.curves()[0]
    tables = (beds.ml.table() for beds in (facies, well.ml.cpi_facies()))
    ours, theirs = (t["facies"].to_numpy()[np.searchsorted(t["top"], depth) - 1] for t in tables)
    return np.mean(ours == theirs)


def test_a_new_well_gets_the_interpreter_s_parameters(model, new):
    table = new.ml.interpret(model).ml.parameters()
    assert table["gr_shale"].between(148, 168).all()
    assert list(table["rw"]) == pytest.approx([0.03] * 2, rel=0.1)
    assert list(table["matrix_density"]) == pytest.approx([2.68] * 2, abs=0.006)
    assert table["gr_shale_reason"].str.startswith("learned from like zones").all()


def test_the_blind_test_beats_interpreting_with_no_model(model):
    scores = model.scores
    assert "5 wells in 5 families" in scores.protocol and "SIMULATED" in scores.protocol
    assert scores.accuracy > 0.88 and scores.accuracy > scores.baseline_accuracy + 0.1
    assert (scores.curves["rmse"] < scores.curves["baseline"]).all()
    assert list(scores.ranges["held"]) == [1, 1]
    assert json.loads(json.dumps(scores.to_dict(), allow_nan=False))["accuracy"] == scores.accuracy


def test_the_well_s_own_cpi_and_the_interval_change_nothing(model, new):
    plain = layers.curves(new.ml.interpret(model))
    pd.testing.assert_frame_equal(layers.curves(wells.well(shale=90).ml.interpret(model)), plain)
    whole = new.ml.predict_probabilities(model)
    part = new.ml.predict_probabilities(model, interval="Lower")
    assert part.index[0] > wells.BOUNDARY and part.equals(whole.loc[part.index])


def test_curves_beds_and_ranges_tell_one_story(model, new):
    facies, from_curves = new.ml.predict_facies(model), new.ml.interpret(model).ml.cpi_facies()
    columns = ["top", "base", "facies"]
    pd.testing.assert_frame_equal(facies.ml.table()[columns], from_curves.ml.table()[columns])
    ranges = ["net_p10", "net", "net_p90", "pay_p10", "pay", "pay_p90"]
    one, other = (new.ml.zone_summary(f).loc["Whole well", ranges] for f in (facies, from_curves))
    assert list(one) == pytest.approx(list(other))
    assert one["net_p10"] < one["net"] < one["net_p90"] and one["pay_p10"] < one["pay_p90"]


def test_feet_give_the_same_parameters(model, new):
    in_feet = wells.well(without=wells.CPI, unit="ft")
    tables = (w.ml.interpret(model).ml.parameters()[["gr_shale", "rw"]] for w in (new, in_feet))
    pd.testing.assert_frame_equal(*tables)


def test_picks_lead_to_this_interpreter_s_line_and_narrow_the_range(model, new):
    truth = wells.well(shale=125)
    picks = truth.ml.cpi_facies().ml.table()[["top", "base", "facies"]].iloc[::12]
    before, after = (new.ml.predict_facies(model, picks=given) for given in (None, picks))
    assert agreement(after, truth) > max(agreement(before, truth) + 0.15, 0.9)
    plain, led = (new.ml.interpret(model, picks=p).ml.parameters() for p in (None, picks))
    assert (led["gr_shale_spread"] < 0.6 * plain["gr_shale_spread"]).all()
    assert led["gr_shale_reason"].str.contains("weighed by the well's picks").all()


def test_a_pick_that_agrees_leaves_the_parameters_and_keeps_its_depths(model, new):
    bed = new.ml.predict_facies(model).ml.table().nlargest(1, "thickness")
    pick = bed[["top", "base", "facies"]]
    plain, led = (new.ml.interpret(model, picks=p).ml.parameters() for p in (None, pick))
    assert list(led["gr_shale"]) == pytest.approx(list(plain["gr_shale"]), abs=1)
    coal = pd.DataFrame({"top": [2010.03], "base": [2010.97], "facies": ["coal"]})
    beds = new.ml.predict_facies(model, picks=coal).ml.table()
    assert beds.query("facies == 'COAL'")[["top", "base"]].to_numpy().tolist() == [
        [2010.03, 2010.97]
    ]


def test_bad_picks_are_named(model, new):
    with pytest.raises(WellyMLError, match="'granite', which the model does not have"):
        new.ml.interpret(
            model, picks=pd.DataFrame({"top": [2001], "base": [2002], "facies": ["granite"]})
        )
    with pytest.warns(WellyMLWarning, match="1 of 1 picks hold no sample"):
        new.ml.interpret(model, picks=pd.DataFrame({"top": [1], "base": [2], "facies": ["SS"]}))


def test_core_moves_porosity(model, new):
    depth, logs = wells.curves(9)
    plugs = pd.DataFrame({"DEPTH": depth, "POR": 100 * (logs["PHIF"] - 0.02)}).iloc[::3]
    plain, cored = (w.ml.interpret(model).ml.table() for w in (new, new.ml.with_core(plugs)))
    assert -0.022 < (cored["PHI_INT"] - plain["PHI_INT"]).mean() < -0.008


def test_an_entered_value_is_kept_and_sways_the_range_of_the_next_zone(model, new):
    table = new.ml.interpret(model).ml.parameters()
    table.loc[0, "gr_shale"] = 190
    cpi = new.ml.interpret(table).ml.interpret(model)
    again = cpi.ml.parameters()
    assert (again["gr_shale"][0], again["gr_shale_spread"][0]) == (190, 0)
    before, after = (c.ml.table().loc[2061:, "VSH_INT_P90"] for c in (new.ml.interpret(model), cpi))
    assert after.mean() < before.mean() - 0.005


def test_suggested_picks_are_doubtful_and_distinct(model, new):
    first = new.ml.suggest_picks(model, 4, interval="Lower")
    assert first["top"].is_unique and len(first) == 4 and (first["top"] > 2059.8).all()
    assert first["confidence"].mean() < new.ml.predict_probabilities(model).max(axis=1).mean() - 0.1
    more = new.ml.suggest_picks(model, 4, picks=first.rename(columns={"predicted": "facies"}))
    assert not set(more["top"]) & set(first["top"])


def test_what_lacks_its_logs_claims_nothing(model):
    no_resistivity = wells.well(without=[*wells.CPI, "RT"]).ml.predict_facies(model).ml.table()
    assert set(no_resistivity["facies"]) & {"SS", "SSUHC", "SSCHC", "SSUF"} == {"SSUF"}
    gr_only = wells.well(without=[*wells.CPI, "RHOB", "NPHI", "DT"])
    with pytest.warns(WellyMLWarning, match="120 m of N-9 is unsupported.*none for porosity"):
        facies = gr_only.ml.predict_facies(model)
    assert gr_only.ml.zone_summary(facies).loc["Whole well", "net"] == 0


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_a_whole_well_has_no_pay_in_casing_overburden_or_chalk(model):
    fresh = layers.rock(25, 2.0, 0.42, 140, 12, 1.9)  # with the reservoir's Rw this would be pay
    soft, brine = layers.rock(90, 2.0, 0.5, 150, 1, 2.6), layers.sand(phi=0.36, rw=0.05)
    rocks = [
        (20, layers.CASING),
        (30, soft),
        (15, fresh),
        (10, brine),
        (60, layers.limestone(sw=0.4)),
    ]
    rocks += [(15, layers.SHALE), (20, layers.sand(sw=0.25))]
    tops = ["Cased", "Soft", "Fresh", "Brine", "Chalk", "Upper", "Upper"]
    well = layers.well(rocks, tops=tops)
    facies = well.ml.predict_facies(model)
    beds = facies.ml.table()
    assert set(beds.query("base < 2019")["reason"]) == {"casing"}
    assert beds.query("top < 2105 < base")["facies"].item() == "CARB"
    for summary in (well.ml.zone_summary(facies), well.ml.interpret(model).ml.zone_summary()):
        assert summary.loc["Whole well", "pay_p90"] == pytest.approx(20, abs=1)
        assert summary.loc["Upper", "pay"] == pytest.approx(20, abs=1)


def test_another_field_is_noticed_and_interpreted_from_its_own_logs(model):
    depth, logs = wells.curves()
    hot = wells.as_well("F-1", depth, logs | {"GR": logs["GR"] + 70}, wells.CPI, tops=False)
    with pytest.warns(WellyMLWarning, match="F-1 is unlike the training wells"):
        learned = hot.ml.interpret(model).ml.parameters()
    assert list(learned["gr_clean"]) == list(hot.ml.parameters()["gr_clean"])


def test_any_scheme_will_do(new):
    rules = [
        {"name": "good", "when": ["KLOGH > 100", "GR < 60"], "sand": True},
        {"name": "poor", "when": []},
    ]
    model = wells.field((150, 160)).ml.fit_cpi(scheme=Scheme("flow", rules))
    assert model.scores.accuracy > 0.9 and model.scores.ranges.loc["pay", "wells"] == 0
    assert set(new.ml.predict_facies(model).ml.table()["facies"]) == {"good", "poor"}


def test_cpis_with_no_shale_volume_are_scored_on_their_curves(tmp_path):
    model = wells.field((150, 160), without=["VSH"]).ml.fit_cpi()
    loaded = welly_ml.load_model(model.save(tmp_path / "m"))
    assert np.isnan(loaded.scores.accuracy) and "PHI_INT RMSE" in repr(loaded)
    assert loaded.scores.curves.loc["PHI_INT", "rmse"] < 0.005


def test_one_well_is_tested_in_blocks_of_depth():
    scores = wells.field((150,)).ml.fit_cpi(folds=3).scores
    assert scores.protocol.startswith("Only one well") and scores.by_well["samples"].item() == 600


def test_an_interval_limits_what_is_learned():
    shale = np.where(wells.curves()[0] < wells.BOUNDARY, 110, 180)
    model = wells.field((shale, shale)).ml.fit_cpi(interval="Lower", blind=False)
    assert list(model.parameters["gr_shale"]) == pytest.approx([180, 180], abs=0.2)


def test_wrong_input_is_named(model, new):
    with pytest.raises(WellyMLError, match="No well has a CPI"):
        Project([new]).ml.fit_cpi()
    with pytest.raises(WellyMLError, match="give no labels"):
        Project([wells.well()]).ml.blind_test("cpi", model=model)
    with pytest.raises(WellyMLError, match="interpret needs a CpiModel, not FaciesModel"):
        new.ml.interpret(welly_ml.load_model(Path(__file__).parents[1] / "files/facies_v1.model"))
    with pytest.warns(WellyMLWarning, match="no deep resistivity in W-1, W-2"):
        wells.field((150, 160), without=["RT"]).ml.fit_cpi(blind=False)


def test_a_project_and_a_batch_take_it(model, new, tmp_path):
    project = Project([new])
    summary = project.ml.predict_facies(model).summary()
    done = welly_ml.batch.predict_facies(
        model.save(tmp_path / "m"), project, tmp_path / "out", report=True
    )
    assert done.wells["pay_p90"].item() == pytest.approx(summary["pay_p90"].item())
    assert "Equations, learned from CPIs" in (tmp_path / "out/report.html").read_text("utf-8")


def test_a_stored_model_gives_its_answers(new):
    """The file stands for what users have stored. Never write it again."""
    stored = welly_ml.load_model(Path(__file__).parents[1] / "files/cpi_v2.model")
    assert stored.wells == ["W-1", "W-2", "W-3"] and stored.scores.accuracy > 0.8
    assert list(stored.parameters["gr_shale"].unique()) == [150, 160, 170]
    table = new.ml.interpret(stored).ml.parameters()
    assert table["gr_shale"].between(145, 165).all() and table["rw"].between(0.027, 0.033).all()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_volve_blind(volve):
    scores = volve.ml.fit_cpi().scores
    assert scores.accuracy > 0.81 > scores.baseline_accuracy
    assert (scores.ranges["held"] > 0.65).all()


def test_a_carbonate_well_is_not_passed_off_as_dry(model, recwarn):
    oil, cap = layers.limestone(sw=0.2), (10, layers.SHALE)
    layers.well([(200, oil), cap, (60, layers.sand())]).ml.predict_facies(model)
    assert not any("carbonate" in str(warning.message) for warning in recwarn)
    with pytest.warns(WellyMLWarning, match="60 m of A-1 is carbonate.*interpret"):
        layers.well([cap, (60, oil)]).ml.predict_facies(model)


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_a_sonic_log_that_is_too_slow_is_not_called_missing(model):
    soft = layers.rock(90, 2.0, 0.5, 150, 1, 2.6)
    well = layers.well([(30, soft), *layers.OIL_FIELD], without=["RHOB", "NPHI"])
    beds = well.ml.predict_facies(model).ml.table()
    assert set(beds.query("top < 2025")["reason"]) == {
        "too few logs (the sonic is too slow to give porosity)"
    }


def test_a_call_that_cannot_work_says_what_would(model, new):
    with pytest.raises(WellyMLError, match=r"see well.ml.interpret\(model\)"):
        new.ml.explain_facies(model, 2050)
    with pytest.raises(WellyMLError, match="Give picks as a table"):
        new.ml.predict_facies(model, picks=[(2050, 2051, "SS")])


def test_a_blank_saturation_is_not_blamed_on_the_wells_own():
    with pytest.warns(WellyMLWarning, match="SW_INT of N-9 is blank.*deep resistivity"):
        facies = wells.well(without=["RT"]).ml.interpret().ml.cpi_facies()
    assert "SW_INT" not in wells.well().ml.zone_summary(facies)["cutoffs"].iloc[0]
