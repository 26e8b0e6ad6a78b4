import copy

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.svm import SVC
from welly import Curve, Project
from xgboost import XGBClassifier

import welly_ml
from tests.helpers import make_striplog, make_well, two_rock_field, write
from welly_ml import WellyMLError, WellyMLWarning, load_model

NAMES = {1: "sand", 5: "shale"}
FIELD = two_rock_field()
NEW = FIELD[2]
DEPTH = NEW.ml.table().index
TRUTH = NEW.ml.table()["FAC"].map(NAMES).to_numpy()


def fit(labels="FAC", wells=FIELD[:2], **options):
    return wells.ml.fit_facies(labels, **{"recipe": "initial", "blind": False} | options)


def accuracy(model):
    return np.mean(NEW.ml.predict_facies(model).ml.sample(DEPTH) == TRUTH)


@pytest.mark.parametrize("recipe", ["auto", "initial", "normalized", "enhanced", "pca"])
def test_each_recipe_learns(recipe):
    model = fit(names=NAMES, recipe=recipe)
    assert accuracy(model) > 0.98
    assert model.classes["code"].to_dict() == {"sand": 1, "shale": 5}
    assert model.importance.index[0] == "GR"


def test_only_raw_logs_are_inputs_unless_named(field, model):
    assert list(model.logs) == ["GR", "RHOB", "NPHI", "PEF", "DT", "DTS", "RT", "RM", "ZONE"]
    assert list(fit("cpi", field, logs=["gr", "SW"]).logs) == ["GR", "SW"]


def test_codes_without_names_stay_distinct_in_striplog():
    assert len(NEW.ml.predict_facies(fit()).unique) == 2


@pytest.mark.parametrize("form", ["striplogs", "kept", "frame", "file", "text"])
def test_labels_in_every_form(tmp_path, form):
    well = copy.deepcopy(FIELD[0])
    beds = [(999.75 + 12.5 * i, 1012.25 + 12.5 * i, ["sand", "shale"][i % 2]) for i in range(8)]
    frame = pd.DataFrame(beds, columns=["top", "base", "facies"]).assign(well="w_1")
    well.data["core"] = make_striplog(*beds)
    words = well.data["FAC"].df["FAC"].map(NAMES)
    well.data["ROCK"] = Curve(words.to_frame("ROCK"), index_units="m")
    labels = {
        "striplogs": {"W-1": well.data["core"]},
        "kept": "core",
        "frame": frame,
        "file": write(tmp_path / "core.csv", frame.to_csv(sep=";", decimal=",", index=False)),
        "text": "ROCK",
    }[form]
    model = fit(labels, Project([well, FIELD[1]]))
    assert model.wells == ["W-1"] and accuracy(model) > 0.98


def test_a_text_log_is_an_input_and_an_unseen_word_is_missing(tmp_path):
    wells = copy.deepcopy(FIELD)
    for well in wells:
        words = well.data["FAC"].df["FAC"].map({1: "Hugin", 5: "Draupne"})
        well.data["FM"] = Curve(words.to_frame("FM"), index_units="m")
    model = load_model(fit(wells=wells[:2], logs=["FM", "RHOB"], names=NAMES).save(tmp_path / "m"))
    assert (wells[2].ml.predict_facies(model).ml.sample(DEPTH) == TRUTH).all()
    wells[2].data["FM"].df["FM"] = "Unheard of"
    assert wells[2].ml.predict_probabilities(model).notna().all(axis=None)


def test_a_penalty_moves_doubtful_samples_to_the_cheap_mistake():
    penalty = pd.DataFrame([[0, 1], [1000, 0]], ["sand", "shale"], ["sand", "shale"])
    plain, wary = (fit(logs=["RHOB"], names=NAMES, penalty=p) for p in (None, penalty))
    assert set(NEW.ml.predict_facies(plain).ml.sample(DEPTH)) == {"sand", "shale"}
    assert set(NEW.ml.predict_facies(wary).ml.sample(DEPTH)) == {"shale"}


def test_grid_search_finds_the_setting_that_works():
    model = fit(names=NAMES, search={"min_child_weight": [1e6, 1]})
    assert model.settings["min_child_weight"] == 1
    assert fit(search=True).settings["max_depth"] == 3


def test_a_users_own_classifier(tmp_path):
    linear = fit(
        names=NAMES, recipe="auto", classifier=LogisticRegression(), search={"C": [1e-12, 1]}
    )
    assert accuracy(linear) > 0.98 and linear.settings == {"C": 1}
    with pytest.raises(WellyMLError, match="never a pickle"):
        linear.save(tmp_path / "m")
    trees = fit(names=NAMES, classifier=XGBClassifier(n_estimators=5))
    assert accuracy(load_model(trees.save(tmp_path / "m"))) > 0.98


def test_training_can_be_limited_to_a_zone(field):
    model = fit("cpi", field, interval="Seal")
    assert model.classes.loc["COAL", "samples"] == 0
    with pytest.warns(WellyMLWarning, match="learned from Seal only"):
        field[3].ml.predict_facies(model)


def test_progress_rises_to_one():
    shares = []
    fit(blind=True, progress=lambda message, done: shares.append(done))
    assert np.all(np.diff(shares) >= -1e-9) and shares[-1] == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"labels": "cpi"}, "W-1 has no CPI"),
        ({"labels": "FACS"}, "Did you mean 'FAC'"),
        ({"labels": "RHOB"}, "not a curve of codes"),
        ({"names": {1: "sand"}}, "codes that names= lacks: 5"),
        ({"logs": ["GR", "FAC"]}, "FAC is the label"),
        ({"logs": ["DT"]}, "No labelled well has a log 'DT'"),
        ({"recipe": "enhance"}, "Did you mean 'enhanced'"),
        ({"interval": (0, 10)}, "nothing to learn from"),
        ({"wells": FIELD[:1], "interval": (1000, 1005)}, "at least two classes"),
        ({"penalty": pd.DataFrame([[0]], ["F1"], ["F1"])}, "penalty lacks .* F5"),
        ({"classifier": SVC}, "predict_proba"),
    ],
)
def test_mistakes_get_a_clear_error(options, message):
    with pytest.raises(WellyMLError, match=message):
        fit(**options)


def test_a_saved_xgboost_classifier_keeps_its_missing_value(tmp_path):
    gamma = np.tile([0.0, 10, 20, 30], 50)
    labels = np.isin(gamma, [0, 30]) * 1.0  # one split parts them, if 0 goes with 30
    well = make_well("A", np.arange(200.0), GR=gamma, FAC=labels)
    classifier = XGBClassifier(missing=0, n_estimators=5, max_depth=1)
    options = {"recipe": "initial", "classifier": classifier, "blind": False}
    path = Project([well]).ml.fit_facies("FAC", **options).save(tmp_path / "m")
    expected = classifier.fit(gamma[:, None], labels).predict_proba(gamma[:, None])
    found = well.ml.predict_probabilities(welly_ml.load_model(path))
    np.testing.assert_allclose(found, expected, atol=1e-6)
