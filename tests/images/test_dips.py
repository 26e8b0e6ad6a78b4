import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.helpers import make_well, write
from tests.real_images import coherence_along_dips, lwd_resistivity
from welly_ml import WellyMLError, WellyMLWarning, images
from welly_ml.host._wells import from_well
from welly_ml.images import ImageLog
from welly_ml.images._dips import apparent_dips, image_frame, placed_dips, true_dips

DEPTH = np.arange(100, 102, 0.01)


def wall(orientation="north"):
    return ImageLog(np.eye(200, 36), DEPTH, orientation=orientation)


def well_with(orientation="north", unit="m", **curves):
    depth = DEPTH / (1 if unit == "m" else 0.3048)
    logs = {name: np.full(200, value) for name, value in ({"CALI": 10.0} | curves).items()}
    return make_well("A", depth, unit, **logs).ml.with_image(wall(orientation))


def sinusoid(figure):
    """The azimuth at which it is deepest, its middle and its height."""
    line = next(t for t in figure.data if t.type == "scatter" and len(t.x) == 50)
    deepest, shallowest = np.nanmax(line.y), np.nanmin(line.y)
    return line.x[np.nanargmax(line.y)] % 360, (deepest + shallowest) / 2, deepest - shallowest


def one_dip(dip, azimuth, depth=101):
    return pd.DataFrame({"depth": [depth], "dip": dip, "azimuth": azimuth})


def test_in_a_vertical_hole_a_bed_is_deepest_down_its_dip():
    figure = well_with(DEVI=0.0).ml.plot(logs=[], dips=one_dip(45, 120))
    assert sinusoid(figure) == pytest.approx((120, 101, 0.254))
    tail, head = figure.data[-2:]
    assert (head.x[0], head.y[0], tail.marker.angle[0] + 180) == (45, 101, 120)


def test_a_hole_that_leans_meets_a_flat_bed_first_with_its_low_side():
    well = well_with("high_side", "ft", DEVI=45.0, HAZI=70.0)
    figure = well.ml.plot(logs=[], dips=one_dip(0, 0, 331))
    assert sinusoid(figure) == pytest.approx((0, 331, 10 / 12))


@settings(max_examples=40, derandomize=True)
@given(st.floats(1, 89), st.floats(0, 359), st.floats(0, 85), st.floats(0, 359), st.booleans())
def test_true_and_apparent_dips_convert_both_ways(dip, azimuth, inclination, bearing, north):
    frame = image_frame(*map(np.atleast_1d, (inclination, bearing, north)))
    back = true_dips(*apparent_dips(np.array([dip]), np.array([azimuth]), frame), frame)
    assert_allclose([back[0][0], (back[1][0] - azimuth + 180) % 360], [dip, 180], atol=1e-5)


@pytest.mark.parametrize(
    "header",
    [
        "MD,Dip angle,Dip azimuth",
        "TDEP,DPTR,DPAZ",
        "Depth (m),Dip_TRU,Azimuth",
        "Depth,DIP,DAZI",
        "Depth,Apparent dip,Azimuth",
        "Depth,Dip (deg),Dip direction (deg)",
    ],
)
def test_usual_names_of_columns(tmp_path, header):
    path = write(tmp_path / "dips.csv", f"{header}\n101,45,120\n101,45,120\n")
    assert sinusoid(well_with(DEVI=0.0).ml.plot(logs=[], dips=path)) == pytest.approx(
        (120, 101, 0.254)
    )


def test_what_is_assumed_left_out_or_missing_is_said():
    with pytest.warns(WellyMLWarning, match=r"8\.5 in across.*hole is vertical"):
        images.plot(wall(), dips=one_dip(45, 120))
    well = well_with(DEVI=0.0)
    with pytest.warns(WellyMLWarning, match="1 of the 2 dips are left out"):
        well.ml.plot(dips=pd.concat([one_dip(45, 120), one_dip(120, 45)]))
    with pytest.warns(WellyMLWarning, match="Check the unit"):
        well.ml.plot(dips=one_dip(45, 120, 331))
    with pytest.raises(WellyMLError, match="dip and azimuth"):
        well.ml.plot(dips=one_dip(45, 120).drop(columns="azimuth"))
    with pytest.raises(WellyMLError, match="inclination and azimuth"):
        well_with(DEVI=60.0).ml.plot(dips=one_dip(45, 120))
    with pytest.raises(WellyMLError, match="no curves of dip"):
        well.ml.plot(dips=True)


def test_real_dips_lie_on_the_bedding_and_follow_from_their_true_angles(data):
    well = lwd_resistivity(data)
    image = well.ml.image()
    (dips,) = placed_dips(True, from_well(well), [image])
    assert len(dips) == 221
    along = np.median(coherence_along_dips(image, dips))
    wrong = [dips.assign(height=factor * dips["height"]) for factor in (-1, 0, 0.5, 2)]
    wrong += [dips.assign(apparent_azimuth=dips["apparent_azimuth"] + turn) for turn in (-15, 15)]
    assert along > 1.5 * max(np.median(coherence_along_dips(image, other)) for other in wrong)

    given = dips[["depth", "dip", "azimuth", "inclination", "hole_azimuth"]].assign(diameter=8.5)
    with pytest.warns(WellyMLWarning, match="begins at the top of the hole"):
        (worked_out,) = placed_dips(given, None, [image])
    for angle in ("apparent_dip", "apparent_azimuth"):
        assert_allclose(worked_out[angle], dips[angle], atol=0.1)
