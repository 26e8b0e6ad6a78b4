import sys

import numpy as np
import pandas as pd
import pytest

import welly_ml
from welly_ml import WellyMLError
from welly_ml.curves._cleaning import cleaned
from welly_ml.curves._data import curve_inputs, curve_set
from welly_ml.curves._fit import Fitter
from welly_ml.curves._study import Study, study_network, window_rows
from welly_ml.curves._target import find_target
from welly_ml.host._wells import from_project
from welly_ml.learning import _keras

LOGS = ["GR", "RHOB", "NPHI", "RT", "DT"]


@pytest.fixture
def brief(monkeypatch):
    train = _keras.train
    monkeypatch.setattr(_keras, "train", lambda *a, **k: train(*a, **k | {"epochs": 25}))


def test_cleaning_removes_a_spike_keeps_a_step_and_stops_at_a_gap():
    depth = pd.Index(np.r_[0:60, 100:103] * 0.1, name="depth")
    dts = np.r_[[100.0] * 30, [150.0] * 30, [200.0] * 3]
    spoiled = dts.copy()
    spoiled[[10, 50]] = 230, 300
    result = cleaned(pd.DataFrame({"DTS": spoiled}, depth), "DTS")["DTS"].to_numpy()
    assert np.isnan(result[50]) and np.delete(result, 50).tolist() == np.delete(dts, 50).tolist()


def test_windows_repeat_their_edges_and_never_cross_a_gap(field):
    values = np.r_[np.ones(12), np.nan, np.ones(3)]
    rows = window_rows(np.arange(16.0), values)
    assert rows[6].tolist() == list(range(1, 11))
    assert rows[13].tolist() == [13] * 6 + [14, 15, 15, 15]
    recipe = Study(LOGS, "cnn", False)
    table = field[0].ml.table().assign(ZONE=None)
    features = recipe.features(table)
    assert recipe.inputs(features).shape == (len(table), 10, 6)
    assert np.allclose(recipe.inputs(features)[:, 5, 0], features["GR"])


def test_without_the_extra_the_error_says_how_to_get_it(field, monkeypatch):
    _keras.keras.cache_clear()
    monkeypatch.setitem(sys.modules, "tensorflow", None)
    with pytest.raises(WellyMLError, match=r'pip install "\.\[deep\]"'):
        field.ml.fit_curve("DTS", recipe="gru")


@pytest.mark.slow
def test_the_feed_forward_network_has_the_published_size():
    assert study_network("fnn", 6).count_params() == 21_001
    assert [study_network(name, 6).input_shape for name in ("cnn", "gru")] == [(None, 10, 6)] * 2


@pytest.mark.slow
@pytest.mark.parametrize("recipe", ["cnn", "gru"])
def test_a_network_learns_and_is_saved(field, recipe, brief, tmp_path):
    model = field.ml.fit_curve("DTS", recipe=recipe, blind=False, folds=2)
    well = field[0].ml.predict_curve(welly_ml.load_model(model.save(tmp_path / "m")))
    table = well.ml.table()
    assert table["DTS_ML"].equals(field[0].ml.predict_curve(model).ml.table()["DTS_ML"])
    assert table["DTS_ML"].corr(table["DTS"]) > 0.6


@pytest.mark.slow
def test_each_zone_has_its_own_network_scaled_by_its_training_rows(field, brief):
    wells = from_project(field)
    target = find_target(wells, "DTS")
    training = curve_set(wells, target, curve_inputs(wells, target, LOGS), None, None, False)
    everything = np.ones(len(training.values), bool)
    (trainer,) = Fitter(training, "zone_fnn", 2, 0, "sandstone").trainers(everything)
    zones = trainer.features["ZONE"].to_numpy()

    rows = trainer.learnable(everything)

    def fit():
        return trainer.recipe.fit(trainer.dataset, rows, lambda *_: None)

    first = fit()
    trainer.dataset.values[zones == "Upper Sand"] += 0.2
    moved = np.abs(
        trainer.recipe.predict(fit(), trainer.features)
        - trainer.recipe.predict(first, trainer.features)
    )[0]
    assert moved[zones == "Seal"].max() == 0 and moved[zones == "Upper Sand"].min() > 0.1
    train, _ = min(trainer.dataset.folds.splits(rows), key=lambda split: split[1].sum())
    own = first[""]
    scaled = (trainer.recipe.inputs(trainer.features[train]) - own.low) / own.span
    assert scaled.min(axis=0).tolist() == [0] * 6 and scaled.max(axis=0).tolist() == [1] * 6
