import numpy as np
import pandas as pd
import pytest

import welly_ml
from tests.helpers import make_well
from tests.images.test_ultrasonic import amplitude, image_of
from welly_ml import WellyMLError, WellyMLWarning, images

DEPTH = np.arange(-5.0, 11)


def breakouts(kind="amplitude", orientation="north", columns=48, **curves):
    image = image_of(amplitude(columns), kind=kind, orientation=orientation)
    return make_well("A", DEPTH, GR=DEPTH, **curves).ml.with_image(image).ml.find_breakouts()


@pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")
def test_a_vertical_hole_gives_the_direction_of_stress():
    (found,) = breakouts(DEVI=0 * DEPTH + 4).itertuples()
    assert (found.max_stress_azimuth, found.inclination) == (0, 4)


@pytest.mark.parametrize("curves", [{"DEVI": 0 * DEPTH + 60}, {"TVD": DEPTH / 2}])
def test_a_deviated_hole_gives_breakouts_but_no_stress(curves):
    with pytest.warns(WellyMLWarning, match=r"At 2\.0 m the hole is up to 60 degrees") as caught:
        (found,) = breakouts(**curves).itertuples()
    assert found.azimuth == 90 and pd.isna(found.max_stress_azimuth) and len(caught) == 1


@pytest.mark.parametrize(
    ("about", "message", "has_stress"),
    [
        ({}, "angle is not known", True),
        ({"columns": 16}, "too coarse", True),
        ({"kind": "resistivity"}, "conductive beds", True),
        ({"orientation": "high_side"}, "from the top of the hole", False),
    ],
)
def test_other_doubts_are_said(about, message, has_stress):
    with pytest.warns(WellyMLWarning, match=message):
        assert breakouts(**about)["max_stress_azimuth"].notna().tolist() == [has_stress]


def test_a_real_density_image_is_refused(data):
    well = welly_ml.read_well(data / "images/lwd-p11/P11-A-02_Composite_MEM_Image_NF.las")
    for search in (well.ml.find_breakouts, lambda: images.find_breakouts(well.ml.image())):
        with pytest.raises(WellyMLError, match="cannot show breakouts: an image of density"):
            search()
