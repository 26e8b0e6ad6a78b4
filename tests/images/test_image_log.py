import copy
import json

import numpy as np
import pytest
from dliswriter import DLISFile
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import welly_ml
from tests.helpers import make_well, write
from welly_ml import WellyMLError, WellyMLWarning, images
from welly_ml.images import ImageLog

RAMP = np.arange(48.0).reshape(6, 8)


def test_it_sorts_its_rows_knows_its_gaps_and_cannot_be_changed():
    values = RAMP.copy()
    values[1] = np.nan
    image = ImageLog(values, [9, 8.9, 8.8, 1.2, 1.1, 1])
    assert image.values[0, 0] == 40 and image.azimuths[:2].tolist() == [22.5, 67.5]
    assert_allclose(image.gaps, [[1.25, 8.75], [8.85, 8.95]])
    assert image.roll(90).values[0, :3].tolist() == [46, 47, 40] and image.mean().iloc[0] == 43.5
    assert np.isnan(image.resample().crop(1.3, 8.7).values).all()
    with pytest.raises(ValueError, match="read-only"):
        image.values[0] = 0


@pytest.mark.parametrize(
    ("arguments", "about", "message"),
    [
        ((RAMP, [1, 2]), {}, "a depth for each row"),
        ((RAMP[0], range(8)), {}, "rows by sectors"),
        ((RAMP, [1, 2, 3, 4, 5, np.nan]), {}, "needs a depth"),
        ((RAMP, range(6)), {"kind": "amplitud"}, "Did you mean 'amplitude'"),
        (([["a"]], [1]), {}, "must be numbers"),
    ],
)
def test_bad_images(arguments, about, message):
    with pytest.raises(WellyMLError, match=message):
        ImageLog(*arguments, **about)


@given(st.integers(8, 360), st.integers(8, 360), st.integers(0, 9))
def test_resampling_keeps_each_rows_mean(width, columns, seed):
    image = ImageLog(np.random.default_rng(seed).random((4, width)), range(4))
    assert_allclose(image.resample(columns=columns).mean(), image.mean(), atol=1e-5)


def test_resampling_in_depth_averages_or_interpolates():
    image = ImageLog(RAMP, range(6))
    assert image.resample(0.5).values[1, 0] == 4 and image.resample(3).values[1, 0] == 24


@pytest.mark.parametrize("format", ["las", "csv", "parquet"])
def test_sector_columns_go_to_a_file_and_back(tmp_path, format):
    image = ImageLog(
        np.where(RAMP == 9, np.nan, RAMP / 7), 100 + 0.1 * np.arange(6), name="DEN", unit="g/cm3"
    )
    back = welly_ml.read_well(images.export(image, tmp_path / f"a.{format}")).ml.image()
    assert (back.name, back.kind) == ("DEN", "density")
    assert_allclose(back.values, image.values, rtol=1e-5)


def test_sectors_are_in_numerical_order_in_metres_and_spectra_are_no_image():
    curves = {f"GR{n}M": [float(n)] * 2 for n in (1, 10, 11, 12, 2, 3, 4, 5, 6, 7, 8, 9)}
    well = make_well(
        "A", [1000, 1001], "ft", **curves, **{f"T{n}": [0.0] * 2 for n in range(1, 28)}
    )
    assert well.ml.images().index.tolist() == ["GRM"]
    assert well.ml.image().values[0].tolist() == list(range(1, 13))
    assert well.ml.image().depth[0] == 304.8
    assert well.ml.image(["GR2M", "GR1M"]).values[0].tolist() == [2, 1]
    with pytest.raises(WellyMLError, match="has no image"):
        make_well("B", [1], GR=[1.0]).ml.image()


def test_a_json_array(tmp_path):
    curves = [{"name": "MD", "unit": "m"}, {"name": "AMP", "dimensions": 3}]
    data = [[1, [1, None, -999.25]], [2, None], [3, [4, 5, 6]]]
    well = welly_ml.read_well(
        write(tmp_path / "a.json", json.dumps([{"curves": curves, "data": data}]))
    )
    assert well.ml.image().kind == "amplitude" and well.ml.image().coverage == pytest.approx(4 / 9)


def test_images_stay_with_their_well_and_an_export_says_that_it_leaves_them(imaged, tmp_path):
    well = copy.deepcopy(imaged[0].ml.with_mapping().ml.with_image(ImageLog(RAMP, range(6)), "NEW"))
    assert {"RES", "NEW"} <= set(well.ml.images().index) and "NEW" not in imaged[
        0
    ].ml.images().index
    with pytest.warns(WellyMLWarning, match="leaves out RES"):
        well.ml.export(tmp_path / "a.las")
    figure = well.ml.plot(images=["RES"], interval=(2051, 2052))
    assert next(trace for trace in figure.data if trace.type == "heatmap").z.shape == (101, 48)


def test_raw_buttons_in_dlis_give_the_same_image(tmp_path):
    (made,) = welly_ml.datasets.simulate_images(1, length=4, tools=["buttons"])
    table = made.ml.table().rename(columns={"CALI": "C1"})
    fast, slow = made.ml.image("FCA1").depth, table.index[::15]
    dlis = DLISFile()
    file = dlis.add_logical_file()
    file.add_origin("ORIGIN", well_name="A-1", file_set_number=1)

    def channel(name, values, unit=None):  # logged upward
        return file.add_channel(name, data=np.ascontiguousarray(values[::-1]), units=unit)

    arrays = [
        channel(f"FC{a}{n}", made.ml.image(f"FC{a}{n}").values) for a in "ABCD" for n in "1234"
    ]
    motion = [
        channel(k, table[k].dropna().to_numpy(), u) for k, u in (("FCAZ", "m/s2"), ("FTIM", "ms"))
    ]
    file.add_frame("FAST", [channel("TDEP", fast * 1000, "mm"), *arrays, *motion], "BOREHOLE-DEPTH")
    others = [channel(k, table[k].ffill().bfill()[slow].to_numpy()) for k in ("P1AZ", "EV", "C1")]
    file.add_frame("SLOW", [channel("DEPT", slow.to_numpy(), "m"), *others], "BOREHOLE-DEPTH")
    dlis.write(tmp_path / "a.dlis", output_chunk_size=2**20)

    well = welly_ml.read_well(tmp_path / "a.dlis")
    assert well.ml.images().index.tolist() == ["FMI"] and well.ml.image().values.shape[1] == 192
    with pytest.warns(WellyMLWarning, match="lacks C2"):
        one, other = (source.ml.process_image().ml.image().mean() for source in (well, made))
    assert one.set_axis(other.index).corr(other) > 0.98


def test_a_picture_with_a_depth_range(tmp_path):
    pixels = np.zeros((10, 12, 3), np.uint8)
    pixels[:, 2:4], pixels[5:, 6:] = 255, 100
    Image.fromarray(pixels).save(tmp_path / "a.png")
    image = images.read_picture(
        tmp_path / "a.png", 100, 110, depth_unit="ft", crop=(2, 0, 12, 10), blank="white"
    )
    assert image.depth[0] == pytest.approx(100.5 * 0.3048) and image.coverage == 0.8
    assert image.values[[0, 9], -1] == pytest.approx([0, 100])
    again = images.read_picture(images.export(image, tmp_path / "b.png"), 0, 1)
    assert_array_equal(np.isnan(again.values), np.isnan(image.values))
    with pytest.raises(WellyMLError, match="cannot be read as a picture"):
        images.read_picture(write(tmp_path / "c.png", "text"), 0, 1)


def test_real_lwd_images(data):
    found = welly_ml.read_well(
        data / "images/lwd-p11/P11-A-02_Composite_MEM_Image_NF.las"
    ).ml.images()
    assert found[["kind", "columns"]].to_dict("index") == {
        "ABDCM": {"kind": "density", "columns": 16},
        "GRASM": {"kind": "gamma", "columns": 8},
    }
    well = welly_ml.read_well(data / "images/lwd-volve/15_9-F-1B")
    main, repeat = well.ml.image("ABDCM"), well.ml.image("ABDCM:2")
    shift, fit = images.match_depth(repeat, main)
    assert fit > 0.8 and abs(shift) < 1
    assert images.match_depth(ImageLog(repeat.values, repeat.depth + 1), main)[0] == pytest.approx(
        shift - 1
    )


def test_real_gaps_between_pads_stay_gaps(data):
    values = np.loadtxt(data / "images/pad-image/IMLOG.csv", delimiter=";", skiprows=1)[:, 1:]
    image = ImageLog(np.where(values <= 2, np.nan, values), 0.00254 * np.arange(len(values)))
    for made in (images.normalise(image, 0.5), images.equalise(image, 1), images.clahe(image)):
        assert_array_equal(np.isnan(made.values), values <= 2)


@pytest.mark.parametrize("suffix", ["las", "parquet", "csv", "xlsx"])
def test_depth_unit_kind_and_orientation_survive_an_export(tmp_path, suffix):
    about = {"name": "UBI_R", "kind": "transit_time", "orientation": "high_side"}
    image = ImageLog(np.eye(11), 0.3048 * (1000 + np.arange(11)), **about)
    in_feet = make_well("A", [1000], "ft", GR=[1.0]).ml.with_image(image).ml.image()
    back = welly_ml.read_well(images.export(in_feet, tmp_path / f"a.{suffix}"))
    assert vars(back.ml.image()).items() >= about.items() and back.ml.depth_unit == "ft"
    assert back.ml.images().loc["UBI_R", ["top", "base"]].tolist() == pytest.approx([1000, 1010])


def test_sectors_by_their_names_and_units():
    def well(numbers, unit=""):
        curves = {f"RES_{number}": [1.0, 2] for number in numbers}
        return make_well("A", [1, 2], units=dict.fromkeys(curves, unit), **curves)

    assert well(range(0, 360, 30)).ml.image().values.shape == (2, 12)
    assert well(range(16), "mS/m").ml.image().kind == "conductivity"
    assert well(range(1, 16)).ml.images().empty


def test_the_default_image_is_one_of_a_known_kind():
    well = make_well("A", [1], GR=[1.0])
    for name in ("T2_DIST", "AMP"):
        well = well.ml.with_image(ImageLog(np.eye(8), np.arange(8), name=name))
    assert well.ml.image().name == "AMP"
