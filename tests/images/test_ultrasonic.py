import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.helpers import make_well
from tests.real_images import eccentred, televiewer
from welly_ml import WellyMLError, images
from welly_ml.images import ImageLog
from welly_ml.images._damage import local_deviation
from welly_ml.images._ultrasonic import count_pads

LEFT, RIGHT = slice(35, 55), slice(125, 145)
SQUARE = (np.arange(180) % 30 < 15).astype(float)


def image_of(values, **about):
    return ImageLog(values, 0.005 * np.arange(len(values)), **about)


def transit_time(*patches):
    rng = np.random.default_rng(0)
    values = rng.normal(60, 0.1, (300, 180))
    for columns in patches:
        values[100:200, columns] += rng.normal(8, 3, values[100:200, columns].shape)
    return image_of(values)


def test_local_deviation():
    assert local_deviation(np.pad(np.float32([[9]]), 1))[1, 1] == 3
    assert not local_deviation(np.full((4, 4), 7.1, np.float32)).any()


def test_one_pair_is_found_on_the_seam_too():
    image = transit_time(LEFT, RIGHT)
    (found,) = images.find_breakouts(image, radius=0.1).itertuples()
    assert (found.azimuth, found.width) == pytest.approx((90, 40), abs=2)
    assert (found.top, found.base) == pytest.approx((0.5, 1), abs=0.01)
    assert found.area == pytest.approx(2 * 0.5 * 0.1 * np.radians(40), rel=0.06)
    (turned,) = images.find_breakouts(image.roll(90))["azimuth"]
    assert min(turned, 180 - turned) < 2


def test_volume_from_an_image_of_radius():
    radius = np.full((300, 180), 0.1)
    radius[100:200, LEFT] = radius[100:200, RIGHT] = 0.12
    (volume,) = images.find_breakouts(transit_time(LEFT, RIGHT), radius=image_of(radius))["volume"]
    assert volume == pytest.approx((0.12**2 - 0.1**2) * np.radians(40) * 0.5, rel=0.06)


@pytest.mark.parametrize("patches", [[], [LEFT], [LEFT, slice(80, 100)], [slice(None)]])
def test_other_damage_is_no_breakout(patches):
    table = images.find_breakouts(transit_time(*patches))
    assert table.empty and {"top", "base", "azimuth", "width"} <= set(table)


def test_amplitude_alone_finds_them_and_can_veto():
    noisy = transit_time(LEFT, RIGHT)
    dark = image_of(100 - noisy.values)
    assert images.find_breakouts(dark)["azimuth"].tolist() == pytest.approx([90], abs=2)
    assert len(images.find_breakouts(noisy, amplitude=dark)) == 1
    assert images.find_breakouts(noisy, amplitude=noisy).empty


@pytest.mark.parametrize("name", [None, "AMP"])
def test_simulated_breakouts_as_a_striplog(imaged, name):
    beds = imaged[0].ml.breakout_beds(name)
    assert beds.ml.table()["max_stress_azimuth"].tolist() == pytest.approx([130], abs=4)
    truth = imaged[0].ml.table()["BREAKOUT"].dropna()
    assert np.mean((beds.ml.sample(truth.index) == "breakout") == truth) > 0.99


def test_real_breakouts_lie_on_the_dark_patches(data):
    image = televiewer(data)
    table = images.find_breakouts(image)
    large = table[table["pixels"] > 1000]
    assert large["azimuth"].tolist() == pytest.approx([105, 105], abs=5)
    for row in table.itertuples():
        within = np.abs((image.azimuths - row.azimuth + 90) % 180 - 90) < row.width / 2
        values = image.crop(row.top, row.base).values
        assert np.median(values[:, within]) < 0.5 * np.median(values[:, ~within])
    assert len(images.plot(image, breakouts=table).data) == 2


def test_real_eccentring_is_removed_and_is_no_breakout(data):
    image = eccentred(data)
    before, after = (
        np.ptp(np.median(stage.values, axis=0))
        for stage in (image, images.correct_eccentricity(image))
    )
    assert after < before / 5 and images.find_breakouts(image).empty


def test_the_muds_share_of_attenuation():
    times, attenuation = image_of([[53.333, 80]]), image_of([[7.410, 8.105]])
    for k in (1302.88e-6, None):
        corrected = images.correct_eccentricity(attenuation, times, k=k, scale="attenuation_db")
        assert_allclose(corrected.values, 6.021, atol=2e-3)
    echo = image_of(10 ** (-attenuation.values / 20))
    assert_allclose(images.correct_eccentricity(echo, times, k=1302.88e-6).values, 0.5, atol=1e-3)
    assert_allclose(images.correct_eccentricity(echo, times, k=0).values, echo.values, rtol=1e-6)
    with pytest.raises(WellyMLError, match="not linear"):
        images.correct_eccentricity(image_of(-attenuation.values), times)


def test_pads_are_counted_at_any_shift():
    assert np.abs(np.fft.rfft(SQUARE))[[0, 6, 7, 12, 18]] == pytest.approx(
        [90, 57.40, 0, 0, 19.42], abs=0.01
    )
    assert {count_pads(np.roll(SQUARE, shift)[None]) for shift in range(30)} == {6}
    assert count_pads(np.random.default_rng(0).normal(size=(200, 180))) == 0


@pytest.mark.parametrize("duty", [None, 0.5])
def test_pad_traces_are_removed_exactly(duty):
    rock = np.exp(
        np.sin(np.arange(500)[:, None] / 5) + 0.3 * np.cos(2 * np.pi * np.arange(180) / 180)
    )
    once = images.remove_pad_traces(image_of(rock * (1 - np.roll(SQUARE, 7) / 2)), duty=duty)
    assert_allclose(once.values, 0.5**0.5 * rock, rtol=1e-4)
    assert_allclose(images.remove_pad_traces(once).values, once.values, rtol=1e-4)


def test_each_correction_brings_simulated_amplitude_closer_to_the_truth(imaged):
    well = imaged[0]
    stages = [
        well.ml.image("AMP"),
        images.correct_eccentricity(well.ml.image("AMP"), well.ml.image("TT")),
    ]
    stages.append(well.ml.process_image("AMP", contrast="none").ml.image("AMP_PROC"))
    errors = [np.log10(stage.values / well.ml.image("AMP_TRUE").values).std() for stage in stages]
    assert errors[2] < 0.5 * errors[1] and errors[1] < 0.8 * errors[0]


def amplitude(columns=144, width=45, noise=5.0, rows=slice(300, 500)):
    """With breakouts at 90 and 270 degrees."""
    values = np.random.default_rng(0).normal(100, noise, (1000, columns))
    azimuths = (np.arange(columns) + 0.5) * 360 / columns
    values[rows, abs(azimuths % 180 - 90) < width / 2] -= 50
    return values


def measures(values, **about):
    return images.find_breakouts(image_of(values, **about))[["azimuth", "width"]].to_numpy()


@pytest.mark.parametrize(
    "case", [{"columns": 16}, {"columns": 48}, {"noise": 0}, {"width": 100, "rows": slice(None)}]
)
def test_width_is_true_at_any_sampling(case):
    assert_allclose(measures(amplitude(**case)), [[90, case.get("width", 45)]], atol=1)


def test_a_fracture_across_breakouts_does_not_hide_them():
    values = amplitude()
    values[abs(np.arange(1000)[:, None] - 400 - 20 * np.cos(np.arange(144) * np.pi / 72)) < 3] = 50
    assert_allclose(measures(values), [[90, 45]], atol=2)


def test_late_echoes_are_breakouts_but_tensile_fractures_and_nulls_are_not():
    assert_allclose(measures(200 - amplitude(), kind="transit_time"), [[90, 45]], atol=1)
    assert len(measures(amplitude(width=5))) == 0
    assert len(measures(np.where(amplitude(noise=0) < 100, -999.25, amplitude()))) == 0


@pytest.mark.parametrize("rows", [slice(300, 500), slice(None)])
@pytest.mark.parametrize("width", [25, 45])
def test_breakouts_are_not_pad_traces(rows, width):
    assert count_pads(np.log10(amplitude(rows=rows, width=width))) == 0


def test_breakouts_of_a_well_in_feet_are_drawn_where_they_are():
    image = image_of(amplitude(), kind="amplitude", orientation="north")
    table = make_well("A", [1], "ft", GR=[1.0]).ml.with_image(image).ml.find_breakouts()
    assert table["top"][0] == pytest.approx(1.5 / 0.3048, abs=0.05)
    assert np.nanmin(images.plot(image, breakouts=table).data[1].y) == pytest.approx(1.5, abs=0.02)
