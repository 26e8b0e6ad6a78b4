"""On simulated images. The networks are trained for one epoch, as their skill is not tested."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from welly import Project

import welly_ml
from tests.helpers import make_well
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.images import ImageLog

pytestmark = pytest.mark.slow

DEPTH = 0.02 * np.arange(1000)
SAND = np.arange(1000) // 50 % 2 * 1.0
SPOILED = slice(400, 500)  # 8 to 10 m


def well(name="C", change=None, **curves):
    rng = np.random.default_rng(ord(name))
    values = 2.5 - 0.3 * SAND[:, None] + rng.normal(0, 0.02, (1000, 16))
    if change:
        values[SPOILED] = change(values[SPOILED], rng)
    logs = {"GR": 100 - 70 * SAND + rng.normal(0, 3, 1000), "SAND": SAND, "CALI": 8.5 + 0 * SAND}
    for log, value in curves.items():
        logs[log][SPOILED] = value
    image = ImageLog(values, DEPTH, name="DEN", kind="density", unit="g/cm3")
    return make_well(name, DEPTH, **logs).ml.with_image(image)


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    """As they are after being saved."""
    project, folder = Project([well("A"), well("B")]), tmp_path_factory.mktemp("models")
    fitted = {
        goal: project.ml.fit_image(**{goal: "SAND"}, logs=["GR"], epochs=1, blind=False)
        for goal in ("pay", "labels", "target")
    }
    return {goal: welly_ml.load_model(model.save(folder / goal)) for goal, model in fitted.items()}


def dead_sectors(values, _):
    return np.where(np.arange(16) < 5, 2.4, values)


CASES = [
    ({"change": lambda values, _: np.nan}, "the image is missing"),
    ({"change": lambda values, _: values[0]}, "stuck"),
    ({"change": dead_sectors}, "stuck"),
    ({"change": lambda values, _: values + 1}, "DEN reads far"),
    ({"change": lambda values, rng: rng.normal(2.35, 0.2, values.shape)}, "DEN has a texture far"),
    ({"GR": np.nan}, "too few logs"),
    ({"GR": 400 + np.arange(100)}, "GR reads far"),
    ({"CALI": 12}, "washed out"),
]


@pytest.mark.parametrize(("goal", "curve"), [("pay", "PAY_ML"), ("target", "SAND_ML")])
@pytest.mark.parametrize(("fault", "reason"), CASES)
def test_a_curve_is_blank_and_flagged_with_one_warning(models, goal, curve, fault, reason):
    with pytest.warns(WellyMLWarning, match=rf"[78]\.\d-(9|10)\.\d m \([^;]*{reason}") as caught:
        table = well(**fault).ml.predict_curve(models[goal]).ml.table()
    assert len(caught) == 1
    spoiled, sound = table.loc[8.2:9.8], table.query("0.4 < index < 7.6 or 10.4 < index < 19.6")
    assert spoiled[curve].isna().all() and (spoiled[f"{curve}_NOVEL"] == 1).all()
    assert sound[curve].notna().all() and (sound[f"{curve}_NOVEL"] == 0).all()


@pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")
def test_nothing_is_said_of_a_sound_well_or_of_depths_that_were_not_asked_for(models):
    assert well().ml.predict_facies(models["labels"]).ml.table()["supported"].all()
    made = well(CALI=12).ml.predict_curve(models["pay"], interval=(1, 7))
    assert made.ml.net_pay()["gross"] == pytest.approx(6, abs=0.2)


def test_beds_are_marked_unsupported(models):
    with pytest.warns(WellyMLWarning, match=r"8\.0-10\.0 m \(the hole is washed out\)"):
        beds = well(CALI=12).ml.predict_facies(models["labels"]).ml.table()
    assert beds.query("not supported")["thickness"].sum() == pytest.approx(2)


def test_another_kind_is_refused_and_one_of_no_stated_kind_is_left_blank(models):
    gamma = replace(well().ml.image(), values=40 * well().ml.image().values, unit="", kind="gamma")
    with pytest.raises(WellyMLError, match="is gamma, not density"):
        well().ml.with_image(gamma).ml.predict_curve(models["pay"])
    with pytest.warns(WellyMLWarning, match="DEN reads far"):
        made = well().ml.with_image(replace(gamma, kind=None)).ml.predict_curve(models["pay"])
    assert made.data["PAY_ML"].df.isna().all(axis=None)


def test_a_model_of_the_first_release_also_leaves_a_dead_image_blank():
    model = welly_ml.load_model(Path(__file__).parents[1] / "files/image_pay_v1.model")
    values = np.random.default_rng(0).random((1000, 16))
    values[SPOILED] = 0.5
    logs = dict.fromkeys(model.logs, SAND)
    dead = make_well("C", DEPTH, **logs).ml.with_image(ImageLog(values, DEPTH), model.images[0])
    with pytest.warns(WellyMLWarning, match="stuck"):
        assert dead.ml.predict_curve(model).ml.table()["PAY_ML"][8.2:9.8].isna().all()


def test_a_stored_model_of_format_2_keeps_its_limits_and_plots():
    """The file stands for what users have stored. Never write it again."""
    model = welly_ml.load_model(Path(__file__).parents[1] / "files/image_pay_v2.model")
    with pytest.warns(WellyMLWarning, match="DEN has sectors that are stuck"):
        made = well(change=dead_sectors).ml.predict_curve(model)
    assert made.ml.net_pay()["net_to_gross"] == pytest.approx(0.5, abs=0.03)
    assert [box.name for box in model.scores.plot("errors").data][:2] == ["model", "cutoff"]


def test_activation_maps_and_encoded_logs(models):
    figure = well().ml.plot_activations(models["labels"], 5)
    assert len(figure.data) == 1 + 3 * 8 and np.mean(figure.data[0].y) == pytest.approx(5)
    codes = well().ml.encoded_logs(models["target"])
    assert list(codes) == [f"DEN code {number}" for number in range(1, 9)]
    assert max(abs(np.corrcoef(codes[name], SAND[4:-4])[0, 1]) for name in codes) > 0.9
    drawn = well().ml.plot_activations(models["target"]).data[1]
    np.testing.assert_allclose(drawn.x, codes["DEN code 1"])
    with pytest.raises(WellyMLError, match="no autoencoders"):
        well().ml.encoded_logs(models["pay"])
    with pytest.raises(WellyMLError, match="no window of image at 50 m"):
        well().ml.plot_activations(models["pay"], 50)


def test_the_plots_of_scores_agree_with_their_numbers(models):
    pay, facies = (Project([well()]).ml.blind_test(model=models[k]) for k in ("pay", "labels"))
    box = pay.plot("errors").data[0]
    shaly = box.y[box.x == "Shaly sand"]
    assert np.median(shaly) == pytest.approx(pay.details.loc["shaly sand", "median"], abs=1e-3)
    points = pay.plot().data[0]
    assert np.mean((points.y - points.x) ** 2) == pytest.approx(pay.overall["mse"]["model"], 0.01)
    assert float(facies.plot("roc").data[0].name[-5:]) > 0.95 and "windows" not in pay.to_dict()
    worse = replace(pay, overall=pay.overall.assign(mse=[0.2, 0.3, 0.1]))
    assert "no better than cutoff" in repr(worse) and "no better" not in repr(facies)
    with pytest.raises(WellyMLError, match="no plot 'roc' for net pay"):
        pay.plot("roc")
