from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from welly import Project

import welly_ml
from tests.helpers import beds_of, make_well
from welly_ml import WellyMLError
from welly_ml.core._mapping import require_column
from welly_ml.host._wells import from_well
from welly_ml.images import ImageLog, _scores
from welly_ml.images._convolutional import augmented, fusion_features
from welly_ml.images._data import Goal, WindowSet, imaged_wells, window_fractions
from welly_ml.images._layout import ImageInput, Layout, windows_of
from welly_ml.images._networks import autoencoder, network
from welly_ml.images._predict import spread_over_rows
from welly_ml.images._shallow import by_cutoff
from welly_ml.learning._keras import whole_batches

STEP = 0.0025
slow = pytest.mark.slow


def layout(rows=100, stride=4, columns=8):
    return Layout((ImageInput("IMAGE", None, columns, "absolute"),), [], STEP, rows, stride, False)


def well_with(rows, columns=8, **curves):
    depth = STEP * np.asarray(rows)
    values = np.random.default_rng(0).random((len(depth), columns))
    return from_well(make_well("A", depth, **curves).ml.with_image(ImageLog(values, depth)))


def trainable(model):
    return sum(int(np.prod(weight.shape)) for weight in model.trainable_weights)


def test_windows_are_counted_and_never_cross_a_gap():
    counts = [
        len(windows_of(well_with(rows), layout(), 4))
        for rows in (range(100), range(400), np.r_[0:400, 500:900])
    ]
    assert counts == [1, 76, 152] and len(windows_of(well_with(range(6000)), layout(), 100)) == 60
    with pytest.raises(WellyMLError, match="what one window takes"):
        windows_of(well_with(range(99)), layout(), 4)
    windows = windows_of(well_with(range(100), 180), layout(21, 1, 180), 1)
    assert windows.centres.tolist() == list(range(10, 90))
    assert windows.cut(0, np.arange(80)).shape == (80, 21, 180)


def test_a_label_is_the_share_of_its_window_and_a_gap_spoils_it():
    well = well_with(range(300), PAY=np.r_[[1.0] * 140, [0.0] * 120, [np.nan] * 40])
    labels = window_fractions(well, require_column(well, "PAY"), windows_of(well, layout(), 100))
    np.testing.assert_allclose(labels, [1, 0.4, np.nan])


@pytest.mark.parametrize("stride", [100, 50, 4])
def test_pay_thickness_does_not_depend_on_overlap(stride):
    windows = windows_of(well_with(range(6000)), layout(), stride)
    depth, (pay,) = spread_over_rows(windows, np.full((1, len(windows)), 0.8))
    assert make_well("A", depth, PAY_ML=pay).ml.net_pay().tolist() == pytest.approx([15, 12, 0.8])


def test_augmentation_only_moves_pixels():
    windows = np.random.default_rng(0).random((20, 5, 8))
    moved = augmented(windows, np.random.default_rng(0), flips=True)
    assert not np.array_equal(moved, windows)
    assert np.array_equal(np.sort(moved.reshape(20, -1)), np.sort(windows.reshape(20, -1)))
    assert len(whole_batches(np.arange(3486), 64)) == 54


def test_the_cutoff():
    found = [
        by_cutoff(np.array([[2, 8, 9, 3, 10]]), np.array([cutoff, 1])).item()
        for cutoff in (5, 8.5, 11)
    ]
    assert found == [0.6, 0.4, 0]


def test_statistics():
    errors = np.array([[-0.3, -0.1, 0, 0, 0.1]])
    row = _scores.pay_details(np.full(5, 0.5), 0.5 + errors, np.ones(5, bool)).loc["shaly sand"]
    assert row[["mse", "mean", "median"]].tolist() == pytest.approx([0.022, -0.06, 0])
    assert _scores.curve_scores(np.arange(4.0), np.arange(1.0, 5))["percent_rmse"] == pytest.approx(
        100 / 3
    )
    published = [
        [495, 0, 0, 0, 1, 0],
        [0, 9629, 0, 32, 21, 216],
        [0, 0, 100, 0, 0, 0],
        [0, 0, 0, 3652, 0, 0],
        [30, 59, 0, 6, 5547, 25],
        [0, 222, 0, 10, 47, 8908],
    ]
    predicted, true = np.divmod(np.repeat(np.arange(36), np.ravel(published)), 6)
    found = _scores.class_scores(true, predicted)
    assert list(found.values()) == pytest.approx([0.97715, 0.98171, 0.97693], abs=1e-5)
    fused = fusion_features(np.random.default_rng(0).random((2, 5, 6)))
    assert fused.shape == (5, 24) and np.allclose(fused[:, 6:12].sum(axis=1), 1)


def test_no_window_that_is_learned_from_touches_one_that_is_held_out():
    goal = Goal("net pay", "PAY", ["A"], lambda _, windows: np.ones(len(windows)))
    dataset = WindowSet(
        layout(), imaged_wells([well_with(range(8000))], layout(), goal, None, None, None)
    )
    splits = [tuple(map(np.flatnonzero, own)) for own in dataset.folds(5).splits()]
    for train, test in [*splits, dataset.stopping_split(np.ones(len(dataset.values), bool))]:
        assert (
            np.abs(dataset.windows.centres[train, None] - dataset.windows.centres[test]).min()
            >= 100
        )


@slow
def test_the_published_networks_have_the_published_sizes():
    pay = network("estuariwinarno", 100, 192, 0, 1)
    assert pay.count_params() == 2_271_873 and pay.output_shape == (None, 1)
    assert sum(own.count_params() for own in pay.layers if "conv" in own.name) == 1_572_480
    for columns, count in ((180, 1_222_782), (192, 1_714_302)):
        facies = network("valentin_relu", 21, columns, 0, 6)
        assert (trainable(facies), facies.count_params() - count) == (count, 240)
    assert np.min(facies(np.random.default_rng(0).normal(size=(2, 21, 192, 1)))) >= 0
    with pytest.raises(WellyMLError, match="165 columns"):
        network("valentin", 21, 164, 0, 6)
    sizes = [
        autoencoder(*own).layers[0].count_params() for own in ((3780, 200), (200, 100), (100, 50))
    ]
    assert sizes == [756_200, 20_100, 5_050]


@slow
@pytest.mark.parametrize(("columns", "turn"), [(8, 1), (17, 0), (96, 24), (360, 0)])
def test_the_compact_network_fits_any_width_and_wraps(columns, turn):
    model, window = (
        network("auto", 9, columns, 0, 3),
        np.random.default_rng(0).random((2, 9, columns, 1)),
    )
    assert model.output_shape == (None, 3)
    np.testing.assert_allclose(model(np.roll(window, turn, axis=2)), model(window), atol=1e-5)


@slow
def test_net_pay_from_core_to_thickness(imaged, tmp_path):
    model = imaged.ml.fit_image(pay="PAY", epochs=3, exclude={"IMG-1": [(2051, 2052)]})
    errors = model.scores.overall["mse"]
    assert errors["model"] < errors["training mean"] / 4 and {"cutoff", "sector mean"} < set(
        errors.index
    )
    details = model.scores.details["windows"]
    assert details["not excluded"] < details["all"] and "SIMULATED" in repr(model)
    loaded = welly_ml.load_model(model.save(tmp_path / "m"))
    well = imaged[1].ml.predict_curve(loaded)
    pd.testing.assert_frame_equal(well.ml.table(), imaged[1].ml.predict_curve(model).ml.table())
    assert well.ml.net_pay()["net_to_gross"] == pytest.approx(
        well.ml.net_pay("PAY_TRUE")["net_to_gross"], abs=0.05
    )
    assert repr(loaded.scores) == repr(model.scores) and loaded.filters().shape == (8, 5, 5)
    with pytest.raises(WellyMLError, match="Use predict_curve"):
        well.ml.predict_facies(loaded)


@slow
def test_textures_are_told_apart_by_two_fused_networks(tmp_path):
    project = welly_ml.datasets.simulate_images(
        3, length=10, rock="carbonate", columns=32, step=0.008
    )
    images = ["RES", "AMP"]  # what the tools record, and not the simulator's own rock
    model = Project(project[:2]).ml.fit_image(labels="FACIES", images=images, epochs=5, blind=False)
    beds = project[2].ml.predict_facies(welly_ml.load_model(model.save(tmp_path / "m"), "facies"))
    assert beds_of(beds) == beds_of(project[2].ml.predict_facies(model))
    assert beds.ml.compare(project.ml.labels("FACIES")["IMG-3"]).agreement > 0.75


@slow
def test_permeability_with_a_log_and_held_out_targets_have_no_say(imaged):
    options = {
        "target": "KLOGH",
        "logs": "BREAKOUT",
        "epochs": 2,
        "interval": (0, 2105),
        "blind": False,
    }
    changed = imaged[1].ml.with_mapping()
    changed.data["KLOGH"].df = changed.data["KLOGH"].df.copy()
    changed.data["KLOGH"].df.loc[2105.1:] = 1.0
    one, other = (
        imaged[1].ml.predict_curve(own.ml.fit_image(**options)).ml.table().filter(like="KLOGH")
        for own in (imaged, imaged.ml.with_well(changed))
    )
    pd.testing.assert_frame_equal(one, other)
    assert np.log10(one.loc[2105.5:]).corr().loc["KLOGH", "KLOGH_ML"] > 0.8
    assert one.dropna().eval("0 < KLOGH_ML_P10 <= KLOGH_ML <= KLOGH_ML_P90").all()


@slow
def test_an_unrelated_image_does_no_better_than_the_mean():
    depth = 0.05 * np.arange(1500)
    noise = ImageLog(np.random.default_rng(0).random((1500, 8)), depth)
    well = make_well("A", depth, Y=np.sin(depth)).ml.with_image(noise)
    scores = Project([well]).ml.fit_image(target="Y", epochs=1, folds=2).scores
    assert "blocks of depth" in scores.protocol and scores.overall.loc["model", "r2"] < 0.05


@slow
@pytest.mark.parametrize(
    "options",
    [{"pay": "PAY", "recipe": "estuariwinarno"}, {"target": "PHIE", "recipe": "valentin"}],
)
def test_the_published_recipes_run(imaged, options):
    image = imaged[0].ml.image("RES").crop(2050, 2053.5)
    depth = image.depth
    curves = {"PAY": np.linspace(0, 1, len(depth)), "PHIE": np.linspace(0, 0.3, len(depth))}
    well = make_well("A", depth, **curves).ml.with_image(replace(image, name="FMI"))
    model = Project([well]).ml.fit_image(**options, epochs=1, blind=False)
    made = well.ml.predict_curve(model).ml.table()[f"{model.target}_ML"]
    assert made.count() > len(depth) / 2 and made.dropna().between(0, 1).all()


@slow
def test_the_published_facies_network_tells_bright_beds_from_dark():
    def well(name, seed):
        sand = np.arange(240) // 40 % 2 * 1.0
        values = sand[:, None] + np.random.default_rng(seed).normal(0, 0.1, (240, 180))
        depth = 0.01 * np.arange(240)
        return make_well(name, depth, SAND=sand).ml.with_image(ImageLog(values, depth))

    options = {"labels": "SAND", "recipe": "valentin", "epochs": 1, "blind": False}
    beds = well("B", 1).ml.predict_facies(Project([well("A", 0)]).ml.fit_image(**options))
    assert beds.ml.sample([0.2, 0.6, 1.0, 1.4, 1.8]).tolist() == ["F0", "F1", "F0", "F1", "F0"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Give one of"),
        ({"pay": "NOPE"}, "with_pay"),
        ({"pay": "PAY", "recipe": "valentin"}, "no recipe 'valentin' for net pay"),
        ({"pay": "PAY", "images": ["REZ"]}, "no image 'REZ'"),
        ({"target": "PHIE", "logs": ["phie"]}, "cannot also be an input"),
    ],
)
def test_bad_arguments(imaged, options, message):
    with pytest.raises(WellyMLError, match=message):
        imaged.ml.fit_image(**options)


@slow
def test_the_published_network_is_the_same_in_training_as_in_predicting():
    model, windows = (
        network("valentin", 21, 180, 0, 3),
        np.random.default_rng(0).random((2, 21, 180, 1)),
    )
    import tensorflow as tf

    traced = tf.function(model)(windows.astype(np.float32))
    np.testing.assert_allclose(traced, model(windows), atol=1e-4)
