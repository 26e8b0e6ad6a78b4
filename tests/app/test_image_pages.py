"""The net pay study, from a picture and a photograph of a simulated well."""

import numpy as np
import pytest
from PIL import Image

import welly_ml
from tests.app.test_study import restart, saved
from tests.helpers import as_upload, write
from welly_ml_app._views._image_pictures import WAITING


def offer(session, image, path):
    """As if the picture had just been uploaded."""
    grey, opacity = np.nan_to_num(image.values), 255 * np.isfinite(image.values)
    Image.fromarray(np.dstack([grey, opacity]).astype(np.uint8)).save(path)
    session.app.session_state[WAITING] = [session.space.uploads.keep(as_upload(path))]


@pytest.fixture
def pictured(session, imaged, tmp_path):
    wall, core = welly_ml.images.equalise(imaged[0].ml.image("RES")), imaged[0].ml.image("UV")
    offer(session, wall, tmp_path / "wall.png")
    session.open("Images", **{"pictures.top": 2050.0, "pictures.base": 2058.0})
    session.click("Add to the well")
    offer(session, core, tmp_path / "uv.png")
    choices = {"pictures.what": "UV photographs of core", "images.section": "Add pictures"}
    depths = {"pictures.top": float(core.depth[0]), "pictures.length": float(np.ptp(core.depth))}
    return session.open("Images", **choices, **depths).click("Add to the well")


def test_a_picture_and_a_photograph_give_the_pay_and_stay_in_the_study(pictured, imaged, tmp_path):
    true = imaged[0].ml.net_pay("PAY_TRUE")["net_to_gross"]
    page = pictured.open("Images", **{"images.section": "Pay from core"})
    assert page.app.dataframe[0].value["Pay to gross"]["Core"] == pytest.approx(true, abs=0.03)
    assert "matched to IMAGE" in page.said("caption")
    page.set("number_input", "Oil zone's base", 2054.0)
    assert page.app.dataframe[0].value["Gross (m)"]["Core"] == pytest.approx(4, abs=0.1)
    (well,) = welly_ml.load_study(saved(page.space, tmp_path)).project
    assert well.ml.images()["kind"].to_dict() == {"IMAGE": "resistivity", "UV": "core"}


@pytest.mark.slow
def test_pay_is_learned_from_them(pictured):
    choices = {"images.section": "Learn", "images.epochs": 1, "images.blind": False}
    pay = pictured.open("Images", **choices).click("Train").app.dataframe[0].value
    assert pay.loc["Model"].tolist() == pytest.approx(pay.loc["Core"].tolist(), rel=0.15)
    assert pictured.open("Images", **{"images.result": "Activation maps"}).app.get("plotly_chart")


def test_bad_depths_add_nothing_and_say_why(session, imaged, tmp_path):
    offer(session, imaged[0].ml.image("UV"), tmp_path / "wall.png")
    session.open("Images").click("Add to the well")
    assert "must be above its base" in session.said("error") and not session.space.has_wells()


def test_dips_are_drawn_from_a_table_that_the_study_keeps(pictured, tmp_path):
    assert "no curves of dip" in pictured.open("Images", **{"images.section": "Dips"}).said("info")
    table = write(tmp_path / "dips.csv", "depth,dip,azimuth\n2054,20,90\n")
    pictured.space.view["dips of New well"] = pictured.space.uploads.keep(as_upload(table))
    pictured.shelf.open_file(as_upload(saved(pictured.space, tmp_path)))
    assert "towards" in restart(pictured).open("Images").app.get("plotly_chart")[0].proto.spec
