import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from welly_ml import WellyMLWarning, read_well

PIXELS = np.arange(12 * 16, dtype=float).reshape(12, 16)
DEPTH = 100 + np.arange(12) / 10


def long_table(name="RES_IMG", **columns):
    return pd.DataFrame({"DEPTH (m)": DEPTH.repeat(16), name: PIXELS.ravel(), **columns})


def test_rows_in_order_become_sectors_and_other_curves_stay_curves():
    upward = long_table(GR=np.arange(12).repeat(16))
    upward = upward.sort_values("DEPTH (m)", ascending=False, kind="stable")
    well = read_well(upward)
    assert_array_equal(well.ml.image("RES_IMG").values, PIXELS)
    assert_allclose(well.ml.image("RES_IMG").depth, DEPTH)
    assert well.data["GR"].df["GR"].tolist() == list(range(12))


def test_a_column_of_azimuths_places_rows_in_any_order():
    table = long_table("RHOB", Azimuth=np.tile(np.arange(16) * 22.5, 12))
    expected = np.where(PIXELS == 5, np.nan, PIXELS)
    well = read_well(table.drop(5).sample(frac=1, random_state=0))
    assert_array_equal(well.ml.image("RHOB").values, expected)


def test_a_depth_that_lacks_a_row_is_left_blank_rather_than_turned():
    with pytest.warns(WellyMLWarning, match="15 rows fit no sector"):
        image = read_well(long_table().drop(5)).ml.image("RES_IMG")
    assert np.isnan(image.values[0]).all()
    assert_array_equal(image.values[1:], PIXELS[1:])


def test_a_log_whose_depths_were_rounded_is_no_image():
    well = read_well(long_table("GR"))
    assert len(well.data["GR"].df) == PIXELS.size and well.ml.images().empty


def test_a_real_image(data):
    image = read_well(data / "images/lwd-48-19a/48-19a-c2.zip").ml.image("RES_BD_IMG")
    assert image.values.shape == (6001, 56) and image.unit == "ohm.m"
    assert_allclose(image.values[0, :2], [4.630422, 4.27245])
    assert_allclose(image.depth[0], 13375 * 0.3048)
