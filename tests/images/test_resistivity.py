from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.ndimage import gaussian_filter1d

import welly_ml
from tests.helpers import make_well
from welly_ml import WellyMLError, images
from welly_ml.images import ImageLog, _contrast
from welly_ml.images._buttons import window_lags
from welly_ml.images._inclinometry import fit_circle, orientation
from welly_ml.images._speed import true_depth

STEP = 0.00254


def column(*values):
    return ImageLog(np.array(values, float)[:, None], range(len(values)))


def image_of(values, **about):
    return ImageLog(values, STEP * np.arange(len(values)), **about)


def laminae(count=1200):
    return gaussian_filter1d(np.random.default_rng(0).normal(size=count), 2) + 5


def test_static_and_dynamic_scaling():
    assert images.normalise(column(2, 4, 10)).values.ravel().tolist() == [0, 0.25, 1]
    assert images.normalise(column(0, 1, 2, 4), 3).values.ravel() == pytest.approx(
        [0, 0.25, 2 / 3, 1]
    )
    assert images.normalise(column(7, 7)).values.ravel().tolist() == [0.5, 0.5]


def test_equalisation():
    assert images.equalise(column(1, 10, 100, 1000)).values.ravel().tolist() == [0, 85, 170, 255]
    assert_array_equal(
        images.equalise(column(1, 1, 2, np.nan, 3)).values.ravel(), [42.5, 42.5, 170, np.nan, 255]
    )


@given(st.integers(0, 99))
def test_contrast_does_not_depend_on_gain_and_one_long_window_is_static(seed):
    values = np.random.default_rng(seed).integers(1, 99, (30, 8)).astype(float)
    image = image_of(values)
    for scale, changed in ((images.normalise, 3 * values + 5), (images.equalise, values**2)):
        assert_allclose(scale(image_of(changed)).values, scale(image).values, atol=1e-5)
        assert_allclose(scale(image, 1.0).values, scale(image).values)


def test_a_long_image_is_equalised_nearly_exactly(monkeypatch):
    image = image_of(np.random.default_rng(0).normal(1000, 0.5, (500, 40)))
    exact = images.equalise(image).values
    monkeypatch.setattr(_contrast, "_MOST_RANKED", 100)
    assert_allclose(images.equalise(image).values, exact, atol=0.2)


def test_dynamic_contrast_brings_out_a_faint_bed_and_clahe_wraps():
    values = np.random.default_rng(0).normal(0, np.repeat([0.1, 3], 800)[:, None], (1600, 32))
    image = image_of(values)
    faint = images.normalise(image).values[:400].std()
    assert images.clahe(image, clip=0.05).values[:400].std() > 5 * faint
    assert images.equalise(image, 1.0).values[:400].std() > 70
    assert_allclose(
        images.clahe(image.roll(90)).values, images.clahe(image).roll(90).values, atol=1e-5
    )


def test_pads_are_interleaved_and_a_flat_bed_ends_on_one_row():
    arrays = {}
    for number, name in enumerate(f"FC{arm}{row}" for arm in "ABCD" for row in "1234"):
        values = np.tile(100.0 * number + np.arange(12), (200, 1))
        values[150 - 3 * (number % 2) - 57 * (number // 2 % 2)] = -1
        arrays[name] = image_of(values)
    image = images.assemble_pads(arrays)
    assert image.values.shape == (200, 192) and image.values[100, :4].tolist() == [0, 100, 1, 101]
    assert (
        np.unique(np.nonzero(image.values < 0)[0]).tolist() == [150]
        and (image.values[150] < 0).all()
    )
    with pytest.raises(WellyMLError, match="FCD4 are missing"):
        images.assemble_pads({name: array for name, array in arrays.items() if name != "FCD4"})


def test_orientation_puts_the_first_pad_at_its_azimuth():
    values = np.tile(np.repeat(np.arange(8.0), 24), (2, 1))
    north = images.orient(image_of(values, stripes=8), [90, 0])
    assert north.orientation == "north" and north.coverage == pytest.approx(0.72, abs=0.01)
    assert north.azimuths[north.values[0] == 0].mean() == pytest.approx(90, abs=1.5)
    assert north.azimuths[north.values[1] == 4].mean() == pytest.approx(180, abs=1.5)
    assert images.orient(image_of(np.eye(8)), 90).values[0].argmax() == 2


def test_harmonisation():
    once = images.harmonise(image_of([[1, 12], [2, 14], [3, 16]]))
    assert_allclose(once.values.T, [[6.5, 8, 9.5]] * 2)
    assert_allclose(images.harmonise(once).values, once.values)
    dead = images.harmonise(image_of([[4, 0, 8], [8, 0, 4]]))
    assert_allclose(dead.values, [[4, 6, 8], [8, 6, 4]])
    with pytest.raises(WellyMLError, match="not buttons"):
        images.harmonise(replace(once, orientation="north"))


def test_a_vug_does_not_set_the_gain_of_the_buttons_that_cross_it():
    true = np.tile(laminae(4000)[:, None], 12)
    vuggy = true.copy()
    vuggy[100:110, 3:6] += 100 * true.std()
    evened = images.harmonise(image_of(vuggy)).values[200:]
    assert np.abs(evened - true[200:]).mean() < 0.02 * true.std()


def test_harmonisation_follows_a_button_that_drifts():
    true = np.tile(laminae(8000)[:, None], 12)
    drifting = true.copy()
    drifting[:, 3] += np.linspace(0, 2, 8000)
    whole, moving = (
        images.harmonise(image_of(drifting), window).values.std(axis=1).mean()
        for window in (None, 2)
    )
    assert moving < whole / 2


def test_sawtooth_is_measured_and_removed():
    log = laminae()
    assert np.nanmedian(window_lags(log, np.roll(log, 2), 59, 5)) == pytest.approx(2, abs=0.25)
    true = np.tile(log[:, None], 24)
    jagged = true.copy()
    jagged[:, 1::2] = np.roll(true[:, 1::2], 2, axis=0)
    assert_allclose(
        images.align_buttons(image_of(jagged, stripes=1)).values[9:-9], true[9:-9], atol=0.02
    )
    for same in (true, np.ones_like(true)):
        assert_allclose(images.align_buttons(image_of(same, stripes=1)).values, same, rtol=1e-6)


def test_a_flaps_offset_goes_and_the_dip_stays():
    stripe = np.arange(192) // 24
    dip = 12 * np.cos(2 * np.pi * np.arange(192) / 192)
    rows = np.arange(1200)[:, None]
    true, late = (
        np.interp(rows - dip - lag * (stripe % 2), range(1200), laminae()) for lag in (0, 4)
    )
    left = images.align_buttons(image_of(late, stripes=8)).values - true
    assert left[50:-50].std() < 0.25 * (late - true).std()


def test_a_steady_tool_is_left_alone_and_a_stop_collapses():
    cable = 1000 + STEP * np.arange(6000)
    tick = STEP / 0.15
    depth, stuck = true_depth(cable, np.full(6000, 9.81), np.full(6000, tick))
    assert not stuck.any() and np.allclose(depth, cable, rtol=0, atol=1e-5)
    time = tick * np.arange(6000)
    speed = 0.15 * np.select([abs(time - 50) < 1, abs(time - 52) < 1], [0, 2], 1)
    for sign in (1, -1):
        felt = sign * (9.81 + np.gradient(speed, tick))
        depth, stuck = true_depth(cable, felt[::-1], time[::-1])
        assert np.ptp(cable[stuck]) == pytest.approx(0.3, abs=0.02) and np.ptp(depth[stuck]) < 0.003
        assert (np.diff(depth) >= 0).all()


def test_inclinometry():
    turn = np.linspace(0, 5, 50)
    circle = fit_circle(3 + 10 * np.cos(turn), -2 + 10 * np.sin(turn))
    assert [circle[key] for key in ("x", "y", "radius")] == pytest.approx([3, -2, 10])
    found = orientation(np.array([[0.0, 0, 1]]), np.array([[0.0, -10, 50]]))
    assert (found["deviation"], found["pad_azimuth"]) == (0, 90) and np.isnan(found["hole_azimuth"])


@pytest.mark.parametrize(("arc", "corrected"), [(300, True), (90, False)])
def test_a_magnetometers_offset_is_removed_only_from_a_long_arc(arc, corrected):
    azimuth, flat = np.linspace(0, arc, 100), np.zeros(100)
    field = {"FX": 15 * np.cos(np.radians(azimuth)) + 1, "FY": -15 * np.sin(np.radians(azimuth))}
    well = make_well(
        "A", range(100), FCAX=flat, FCAY=flat, FCAZ=flat + 9, FZ=flat + 48, P1AZ=azimuth, **field
    )
    table = well.ml.inclinometry()
    assert table.attrs["circle"]["corrected"] == corrected and table["bad_gravity"].all()
    assert (table["pad_azimuth_misfit"].abs().max() < 0.01) == corrected


def test_quality_flags():
    values = np.random.default_rng(0).normal(10, 0.1, (2000, 16))
    values[100:120, :8], values[800:1000] = np.nan, (values[800:1000] - 10) * 20 + 10
    depth = STEP * np.r_[0:1500, 1600:2100]
    caliper = np.r_[[8.5] * 1900, [10] * 50, [7] * 50]
    well = make_well("A", depth, C1=caliper, BS=np.full(2000, 8.5)).ml.with_image(
        ImageLog(values, depth)
    )
    flags = well.ml.image_quality()
    expected = {"depth_gap": 1, "sparse": 20, "frozen": 0, "washout": 50, "tight": 50}
    assert flags.drop(columns="noisy").sum().to_dict() == expected
    assert flags["noisy"].iloc[800:1000].all() and not flags["noisy"].iloc[:700].any()


def test_every_correction_brings_simulated_buttons_closer_to_the_truth():
    (well,) = welly_ml.datasets.simulate_images(
        1, length=9, tools=["buttons"], columns=90, step=STEP
    )
    curves, true = well.ml.table(), images.equalise(well.ml.image("RES_TRUE")).values

    def likeness(image):
        if image.stripes:
            image = images.orient(image, np.unwrap(curves["P1AZ"], period=360)[-len(image.depth) :])
        ranks = images.equalise(image.resample(columns=90)).values[: len(true)]
        return abs(np.corrcoef(ranks[np.isfinite(ranks)], true[np.isfinite(ranks)])[0, 1])

    raw = {f"FC{a}{n}": well.ml.image(f"FC{a}{n}") for a in "ABCD" for n in "1234"}
    steady = {k: replace(v, values=v.values / curves[["EV"]].to_numpy()) for k, v in raw.items()}
    moved = {
        k: images.correct_speed(v, curves["FCAZ"], curves["FTIM"] / 1000) for k, v in steady.items()
    }
    stages = [images.assemble_pads(arrays) for arrays in (raw, steady, moved)]
    stages.append(images.harmonise(stages[-1]))
    stages.append(images.align_buttons(stages[-1]))
    scores = list(map(likeness, stages))
    assert (np.diff(scores) > 0).all() and scores[-1] > scores[0] + 0.03
    assert likeness(well.ml.process_image().ml.image("FMI_PROC")) > scores[-1] - 0.01
