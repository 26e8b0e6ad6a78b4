"""Where a predicted curve is blank, and what is said of it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from msgspec import structs
from welly import Project

import welly_ml
from tests import stored
from tests.helpers import make_well, without
from welly_ml import WellyMLWarning
from welly_ml.curves._line import fit_line

pytestmark = pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")

ALL_BUT_GR = ["RHOB", "NPHI", "DT", "RT"]
FLAG = "DTS_ML_UNSUPPORTED"


def changed(well, rows, **values):
    well = without(well)
    for name, value in values.items():
        well.data[name].df.iloc[rows] = value
    return well


def only_gr(well, rows):
    return changed(well, rows, **dict.fromkeys(ALL_BUT_GR, np.nan))


@pytest.fixture(params=["new", "format 1"])
def model(request, curve_model):
    if request.param == "new":
        return curve_model
    return welly_ml.CurveModel(structs.replace(curve_model._fitted, support=None, line=None))


def test_overburden_with_gr_alone_is_blank_and_draws_no_warning(field, model):
    table = only_gr(field[3], slice(0, 600)).ml.predict_curve(model).ml.table()
    assert table.filter(regex="DTS_ML(_P.0)?$").iloc[:600].isna().all(axis=None)
    assert (table[FLAG].iloc[:600] == 1).all()
    assert table["DTS_ML"].iloc[600:].notna().mean() > 0.97
    assert table["DTS_ML"].isna().equals(table[FLAG] > 0)


def test_a_gap_further_down_draws_one_warning_with_its_depths(field, model):
    top, base = field[3].ml.table().index[[800, 1100]]
    with pytest.warns(WellyMLWarning) as caught:
        only_gr(field[3], slice(800, 1100)).ml.predict_curve(model)
    (message,) = (str(warning.message) for warning in caught)
    assert f"{top - 0.076:.0f}-{base - 0.076:.0f} m (too few logs" in message
    assert "DTS_ML is blank there" in message


def test_overburden_that_was_asked_for_draws_the_warning(field, model):
    well = only_gr(field[3], slice(0, 600))
    with pytest.warns(WellyMLWarning, match="unsupported"):
        table = well.ml.predict_curve(model, interval=tuple(well.ml.table().index[[0, 500]]))
    assert table.ml.table()["DTS_ML"].isna().all()


@pytest.mark.parametrize(
    ("readings", "code"),
    [
        ({"RHOB": 2.3, "NPHI": 0.25, "DT": 90.0, "RT": 2.0}, 1),  # stuck
        ({"DT": 57 + np.sin(np.arange(200))[:, None] / 2, "RHOB": 2.2}, 2),  # casing
        ({"GR": 900 + np.arange(200.0)[:, None]}, 4),
    ],
)
def test_spoiled_logs_and_strange_rock_are_blank(field, model, readings, code):
    with pytest.warns(WellyMLWarning, match="DTS_ML is blank there"):
        made = changed(field[3], slice(800, 1000), **readings).ml.predict_curve(model)
    table = made.ml.table().iloc[810:990]
    assert table["DTS_ML"].isna().all() and table[FLAG].mode().item() == code


def test_an_interval_only_crops_a_tied_or_repaired_curve(field, curve_model):
    well = changed(field[3], slice(700, 760), DTS=np.nan)
    interval = tuple(well.ml.table().index[[720, 900]])
    for name, make in (
        ("DTS_ML", lambda **crop: well.ml.predict_curve(curve_model, tie=True, **crop)),
        ("DTS_REPAIRED", lambda **crop: well.ml.repair_curve(curve_model, **crop)),
    ):
        whole, part = make().ml.table()[name], make(interval=interval).ml.table()[name]
        pd.testing.assert_series_equal(part.iloc[720:901], whole.iloc[720:901])
        assert part.iloc[700:720].isna().all() and whole.iloc[700:720].notna().all()


def test_a_gap_is_not_repaired_with_a_guess(field, curve_model):
    well = only_gr(changed(field[3], slice(700, 900), DTS=np.nan), slice(800, 900))
    with pytest.warns(WellyMLWarning, match="DTS_REPAIRED is not filled there"):
        repaired = well.ml.repair_curve(curve_model).ml.table()["DTS_REPAIRED"]
    assert repaired.iloc[700:800].notna().all() and repaired.iloc[800:900].isna().all()


def test_a_model_needs_the_log_that_its_skill_came_from():
    def well(number):
        gr, rhob, nphi = np.random.default_rng(number).uniform(size=(3, 300))
        logs = {"GR": 20 + 100 * gr, "RHOB": 2.2 + 0.3 * rhob, "NPHI": 0.15 + 0.1 * nphi}
        return make_well(f"W-{number}", 1000 + 0.5 * np.arange(300), **logs, Y=nphi)

    model = Project([well(0), well(1)]).ml.fit_curve("Y", blind=False)
    with pytest.warns(WellyMLWarning, match="lacks GR, so the band"):
        assert without(well(2), "GR").ml.predict_curve(model).ml.table()["Y_ML"].notna().all()
    with pytest.warns(WellyMLWarning, match="too few logs: it lacks NPHI"):
        assert without(well(2), "NPHI").ml.predict_curve(model).ml.table()["Y_ML"].isna().all()


def test_the_reasons_are_exported_and_are_no_input(field, curve_model, tmp_path):
    made = only_gr(field[3], slice(0, 600)).ml.predict_curve(curve_model)
    made.data.pop("tops", None)
    text = made.ml.export(tmp_path / "made.las").read_text()
    assert any(f"{FLAG}_1" in line and "too few logs" in line for line in text.splitlines())
    again = welly_ml.read_well(tmp_path / "made.las").ml.predict_curve(curve_model)
    assert again.ml.table()[FLAG].tolist() == made.ml.table()[FLAG].tolist()


def test_a_score_no_better_than_its_baseline_says_so(curve_model):
    scores = curve_model.scores
    assert "no better" not in str(scores)
    beaten = replace(scores, baselines=scores.baselines.assign(han=0.999))
    assert "no better than han 0.999" in str(beaten)


def test_the_line_leans_on_the_logs_that_are_left_and_shrugs_off_outliers():
    rng = np.random.default_rng(0)
    first = rng.normal(size=2000)
    features = np.column_stack([first, first + rng.normal(0, 0.1, 2000)])
    values = 3 * first + 1 + rng.normal(0, 0.1, 2000) + 50 * (np.arange(2000) < 40)
    line = fit_line(features, values, np.ones(2000))
    asked = np.array([[1, 1], [np.nan, 1], [1, np.nan], [np.nan, np.nan]])
    assert line.predict(asked) == pytest.approx([4, 4, 4, 1], abs=0.15)


def test_a_stored_model_of_format_2_gives_its_answers_and_knows_its_support():
    """The file stands for what users have stored. Never write it again."""
    model = welly_ml.load_model(Path(__file__).parents[1] / "files/curve_v2.model")
    well = stored.wells()[1]
    table = well.ml.predict_curve(model).ml.table()
    assert table["DTS_ML"].iloc[20:180:40].tolist() == pytest.approx(
        [133.96, 136.48, 177.5, 175.61], rel=1e-3
    )
    with pytest.warns(WellyMLWarning, match="too few logs"):
        without(well, "RHOB", "DT").ml.predict_curve(model)
