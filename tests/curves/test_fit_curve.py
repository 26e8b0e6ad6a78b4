import numpy as np
import pandas as pd
import pytest
from welly import Project

import welly_ml
from tests.helpers import make_well, messages, without
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.curves._learner import Answer
from welly_ml.curves._tie import tied

BAND = ["DTS_ML_P10", "DTS_ML", "DTS_ML_P90"]
QUICK = {"blind": False, "folds": 2}


def linear_field(target, make, wells=3, samples=400, **options):
    made = []
    for number in range(wells):
        rng = np.random.default_rng(number)
        gamma = rng.uniform(10, 130, samples)
        curves = {"GR": gamma, target: make(gamma, rng)}
        made.append(make_well(f"W-{number}", 1000 + 0.5 * np.arange(samples), **curves, **options))
    return Project(made)


def scaled(well, curve, factor, rows=slice(None)):
    well = without(well)
    well.data[curve].df.iloc[rows] *= factor
    return well


def width(table):
    return (table["DTS_ML_P90"] - table["DTS_ML_P10"]).mean()


def test_a_blind_shear_log_beats_every_relation(curve_test):
    assert curve_test.r2 > 0.85 > curve_test.baselines["mudrock"].mean()
    assert (curve_test.by_well["r2"] > curve_test.baselines.max(axis=1)).all()
    assert len(curve_test.baselines.columns) == 6 and "SIMULATED" in curve_test.protocol


def test_prediction_keeps_the_well_and_respects_physics(field, curve_model):
    well = scaled(field[1], "DT", 1.9, slice(0, 100))
    assert well.ml.predict_curve(curve_model).ml.table()["DTS_ML"].iloc[:100].isna().all()
    assert "DTS_ML" not in well.data
    # A blind test keeps the guesses that a prediction leaves blank.
    well.data["DTS"] = make_well("", well.ml.table().index, DTS=np.full(1706, 150.0)).data["DTS"]
    table = Project([well]).ml.blind_test(model=curve_model).predictions[well.name].ml.table()
    assert table[BAND].notna().all(axis=None)
    assert (table[BAND].diff(axis=1).iloc[:, 1:] >= 0).all(axis=None)
    assert (table["DTS_ML_P10"] / table["DT"]).min() > 2**0.5


def test_the_measured_target_has_no_say(field, curve_model):
    one, other = (
        well.ml.predict_curve(curve_model).ml.table()[BAND]
        for well in (field[0], without(field[0], "DTS", "PHIE", "VWCL"))
    )
    pd.testing.assert_frame_equal(one, other)


def test_a_held_out_well_has_no_say_in_its_own_prediction():
    project = linear_field("Y", lambda gamma, rng: gamma + rng.normal(0, 5, len(gamma)))
    changed = project.ml.with_well(scaled(project[0], "Y", 3.0))
    one, other = (
        own.ml.blind_test(target="Y").predictions["W-0"].ml.table().filter(like="Y_ML")
        for own in (project, changed)
    )
    pd.testing.assert_frame_equal(one, other)


def test_the_band_holds_four_in_five_and_follows_the_noise():
    project = linear_field("Y", lambda gamma, rng: gamma + rng.normal(0, gamma / 10), samples=800)
    test = project.ml.blind_test(target="Y")
    table = test.predictions["W-1"].ml.table()
    wide = table["Y_ML_P90"] - table["Y_ML_P10"]
    assert 0.76 < test.coverage < 0.85
    assert wide[table["GR"] > 100].mean() > 2 * wide[table["GR"] < 35].mean()


def test_the_band_is_wider_without_a_log_and_far_from_training(field, curve_model):
    full = field[1].ml.predict_curve(curve_model).ml.table()
    for lacking in (["DT"], ["DT", "RHOB", "GR"]):
        with pytest.warns(WellyMLWarning, match="lacks .*DT"):
            fewer = without(field[1], *lacking).ml.predict_curve(curve_model).ml.table()
        assert width(fewer) > width(full)
        full = fewer
    with pytest.warns(WellyMLWarning, match="unlike"):
        strange = scaled(field[1], "RT", 100).ml.predict_curve(curve_model).ml.table()
    usual = field[1].ml.predict_curve(curve_model).ml.table()
    assert strange["DTS_ML_NOVEL"].mean() > 0.7 > 0.2 > usual["DTS_ML_NOVEL"].mean()
    assert width(strange) > 1.5 * width(usual)


def test_a_short_logged_stretch_removes_the_bias(field, curve_model):
    well = scaled(field[3], "DTS", 1.15)
    top = well.ml.table().index[300]

    def bias(**options):
        table = well.ml.predict_curve(curve_model, **options).ml.table().loc[top + 60 :]
        return (table["DTS_ML"] / table["DTS"]).mean() - 1

    assert bias() < -0.1 and abs(bias(tie=(top, top + 30))) < 0.04
    with pytest.raises(WellyMLError, match="no measured DTS"):
        field[1].ml.predict_curve(curve_model, tie=True)


def test_a_tie_in_odd_rock_does_not_move_the_whole_well():
    depth = np.arange(0, 1000, 0.5)
    answer = Answer(np.zeros(len(depth)), *np.full((2, len(depth)), 1.28))
    ragged = np.repeat(np.random.default_rng(0).normal(0, 1, 500), 4)
    steady, odd = (
        tied(answer, depth, np.where(depth < 20, 4 + scatter * ragged, np.nan)).value
        for scatter in (0.3, 3)
    )
    assert steady[-1] > 3 and odd[-1] < 1 and odd[:40].mean() > 2.5


def test_fractions_stay_within_their_limits():
    project = linear_field("VSH", lambda gamma, rng: (gamma - 30) / 70)
    table = project[0].ml.predict_curve(project.ml.fit_curve("vsh", **QUICK)).ml.table()
    assert table.filter(like="VSH_ML").agg(["min", "max"]).stack().between(0, 1).all()
    assert (table["VSH_ML"] - table["VSH"].clip(0, 1)).abs().mean() < 0.03


def test_permeability_is_fitted_and_scored_in_logarithms():
    project = linear_field("KLOGH", lambda gamma, rng: 10 ** (4 - gamma / 20))
    test = project.ml.blind_test(target="KLOGH", folds=2)
    assert test.unit == "log10 mD" and test.rmse < 0.15
    assert test.predictions["W-0"].ml.table()["KLOGH_ML_P10"].min() > 0


def test_one_well_in_feet_is_tested_by_blocks_and_keeps_the_name_asked_for():
    project = linear_field("AC", lambda gamma, rng: 60 + gamma / 3, wells=1, unit="ft")
    model = project.ml.fit_curve("AC", folds=3)
    assert "blocks of depth" in model.scores.protocol and model.scores.r2 > 0.95
    assert model.scores.by_well["samples"].item() == 400
    made = project[0].ml.predict_curve(model, interval=(1050, 1100)).data["AC_ML"]
    assert (made.index_units, made.units) == ("ft", "us/ft")
    assert made.df.dropna().index[[0, -1]].tolist() == [1050, 1100]


def test_the_worth_of_each_input():
    project = linear_field("Y", lambda gamma, rng: gamma, wells=2)
    for number, well in enumerate(project):
        noise = np.random.default_rng(9 + number).normal(2.4, 0.1, 400)
        well.data |= make_well("", 1000 + 0.5 * np.arange(400), RHOB=noise).data
    worth = project.ml.blind_test(target="Y").try_inputs()
    assert worth.loc["GR", "alone"] > 0.95 > 0.1 > worth.loc["GR", "without"]
    assert worth.loc["RHOB", "without"] == worth.loc["GR", "alone"]


def test_a_saved_model_predicts_the_same_and_keeps_its_coverage(field, curve_model, tmp_path):
    loaded = welly_ml.load_model(curve_model.save(tmp_path / "m"))
    one, other = (field[1].ml.predict_curve(own).ml.table() for own in (curve_model, loaded))
    pd.testing.assert_frame_equal(one, other)
    assert repr(loaded) == repr(curve_model)
    assert loaded.scores.coverage == curve_model.scores.coverage
    with pytest.raises(WellyMLError, match="holds a curve model, not a facies model"):
        welly_ml.load_model(tmp_path / "m", "facies")
    with pytest.raises(WellyMLError, match="needs a FaciesModel, not CurveModel"):
        field[0].ml.predict_facies(loaded)


def test_a_fitted_model_is_scored_on_other_wells_only(curve_model):
    with pytest.warns(WellyMLWarning, match="SIM-1, SIM-4"):
        test = welly_ml.datasets.simulate_field(7).ml.blind_test(model=curve_model)
    assert test.by_well.index.tolist() == ["SIM-7"] and test.r2 > 0.85


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"target": "DTSS"}, "Did you mean 'DTS'"),
        ({"target": "DTS", "logs": ["GR", "dts"]}, "cannot also be an input"),
        ({"target": "DTS", "recipe": "enhanced"}, "no recipe 'enhanced' for curves"),
        ({"target": "DTS", "interval": (0, 10)}, "0 samples of DTS"),
        ({"target": "DTS", "lithology": "granite"}, "no lithology"),
    ],
)
def test_bad_arguments(field, arguments, message):
    with pytest.raises(WellyMLError, match=message):
        field.ml.fit_curve(**arguments)


def test_repair_changes_gaps_and_skips_and_nothing_else(field, curve_model):
    true = field[3].ml.table()["DTS"]
    well = scaled(scaled(field[3], "DTS", np.nan, slice(200, 260)), "DTS", 1.5, slice(700, 712))
    bad = tuple(true.index[[900, 910]])
    repaired = well.ml.repair_curve(curve_model, bad=[bad], washout=None, correction=None)
    table = repaired.ml.table()
    filled = table["DTS_REPAIRED_FLAG"] == 1
    assert np.flatnonzero(filled).tolist() == [*range(200, 260), *range(700, 712), *range(900, 911)]
    assert table["DTS_REPAIRED"][~filled].equals(true[~filled])
    assert (table["DTS_REPAIRED"] / true - 1)[filled].abs().mean() < 0.03
    assert "60 missing" in messages(repaired) and "in cycle skips" in messages(repaired)


def test_repair_replaces_bad_hole_and_keeps_the_unit(field, curve_model):
    well = scaled(field[3], "DTS", 1 / 0.3048)
    well.data["DTS"].units = "us/m"
    table = (repaired := well.ml.repair_curve(curve_model)).ml.table()
    bad = well.ml.quality_flags()["BAD_HOLE"]
    assert bad.any() and (table["DTS_REPAIRED_FLAG"][bad] == 1).all()
    assert repaired.data["DTS_REPAIRED"].units == "us/m"
    assert np.allclose(table["DTS_REPAIRED"] * 0.3048, table["DTS"], rtol=0.2)


def test_plots_and_the_report(curve_test):
    assert {"DTS", "DTS_ML"} <= {trace.name for trace in curve_test.plot().data}
    assert {"SIM-1", "SIM-4"} <= {trace.name for trace in curve_test.plot("crossplot").data}
    assert curve_test.plot("wells").data[0].x.tolist() == curve_test.by_well["r2"].tolist()
    assert "The wells are SIMULATED" in curve_test.to_html()
    assert "DTS_ML" in {trace.name for trace in curve_test.predictions["SIM-1"].ml.plot().data}


@pytest.mark.slow
def test_volve_shear(volve):
    six = [f"15/9-{name}" for name in ("F-1 A", "F-1 B", "F-11 A", "F-11 T2", "F-4", "F-14")]
    logs = ["GR", "RHOB", "NPHI", "RT", "DT", "DTS"]
    table = volve.ml.select(six).ml.table()[logs].dropna()
    # F-4 and F-14 have 7 and 9 more rows, where NPHI is impossible: -0.17 to -4.95.
    assert table.groupby("well").size()[six].tolist() == [10225, 2816, 11088, 18703, 4240, 6084]
    assert table.corr()["DTS"].drop("DTS").abs().idxmax() == "DT"
    assert (table["DTS"] / table["DT"] < 2**0.5).sum() == 81
    model = volve.ml.select(six[1:]).ml.fit_curve("DTS", **QUICK)
    blind = volve.ml.well(six[0]).ml.predict_curve(model).ml.table()
    assert (blind["DTS_ML"] - blind["DTS"]).std() < 0.45 * blind["DTS"].std()


def test_a_measured_curve_in_another_unit_than_the_models_is_refused():
    gamma = 60 + 30 * np.sin(np.arange(200) / 9)
    known, new = (
        make_well(unit, 0.15 * np.arange(200), units={"UCS": unit}, GR=gamma + i, UCS=gamma)
        for i, unit in enumerate(["MPa", "psi"])
    )
    model = Project([known]).ml.fit_curve("UCS", blind=False)
    for use in (
        lambda: new.ml.repair_curve(model),
        lambda: new.ml.predict_curve(model, tie=True),
        lambda: Project([new]).ml.blind_test(model=model),
    ):
        with pytest.raises(WellyMLError, match="is in psi, but the model's is in MPa"):
            use()


@pytest.mark.parametrize("samples", [1, 9])
def test_a_prediction_is_smoothed_only_for_a_blurred_target(samples):
    wells = []
    for number in range(2):
        gamma = np.random.default_rng(number).uniform(10, 130, 400)
        blurred = np.convolve(gamma - 70, np.ones(samples) / samples, "same")
        wells.append(make_well(f"W-{number}", 0.15 * np.arange(400), GR=gamma, Y=blurred))
    model = Project(wells[:1]).ml.fit_curve("Y", **QUICK)
    steps = wells[1].ml.predict_curve(model).ml.table().diff().std()
    assert (model._fitted.learners[0].smoothing > 0) == (samples > 1)
    assert steps["Y_ML"] < 1.05 * steps["Y"] and (samples > 1 or steps["Y_ML"] > 0.9 * steps["Y"])
