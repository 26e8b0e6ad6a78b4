import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from tests.helpers import make_striplog, make_well
from welly_ml import WellyMLError

DEPTH = np.arange(1000, 1100, 0.5)
MM_PER_POINT = 25.4 / 72


def well_in(unit="m", name="A-1"):
    return make_well(name, DEPTH, unit, GR=60 + 40 * np.sin(DEPTH))


def page_heights(path):
    boxes = re.findall(rb"/MediaBox \[ 0 0 [\d.]+ ([\d.]+) \]", path.read_bytes())
    return [float(height) * MM_PER_POINT for height in boxes]


@pytest.mark.parametrize(("unit", "millimetres"), [("m", 100), ("ft", 30.48)])
def test_a_bed_measures_on_paper_what_the_scale_says(tmp_path, unit, millimetres):
    facies = make_striplog((1020, 1040, "grit"), unit=unit)
    colour = bytes.fromhex(well_in(unit).ml.tracks(facies)["legend"][0]["colour"][1:])
    with Image.open(well_in(unit).ml.plot_to(tmp_path / "a.png", facies, scale=200)) as picture:
        pixels, dpi = np.array(picture.convert("RGB")), picture.info["dpi"][1]
    rows = (pixels == list(colour)).all(axis=2).sum(axis=0).max()
    assert rows / dpi * 25.4 == pytest.approx(millimetres, abs=0.3)


def test_a_pdf_is_to_scale_and_a_long_one_has_pages(tmp_path):
    (short,), (long,), pages = (
        page_heights(well_in().ml.plot_to(tmp_path / "a.pdf", scale=scale, interval=(1000, 1090)))
        for scale in (500, 200, 10)
    )
    assert long - short == pytest.approx(450 - 180, abs=0.01)
    assert pages == pytest.approx([4500 + short - 180] * 2, abs=0.01)


def test_the_header_and_legend_hold_names_as_text(tmp_path):
    name = r"<b>$\frac$ & A"
    facies = make_striplog((1000, 1020, name + " sand"), (1050, 1060, "deeper"))
    next(iter(facies)).data["supported"] = False
    path = well_in(name=name).ml.plot_to(tmp_path / "a.SVG", facies, interval=(1000, 1030))
    texts = {element.text for element in ElementTree.parse(path).iterfind(".//{*}text")}
    assert {name, name + " sand", "Unsupported", "GR", "1010"} <= texts and "deeper" not in texts
    assert "Scale 1:500. Measured depth 1000.0 to 1030.0 m." in texts


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("a.jpg", {}, "must end in .pdf, .svg or .png"),
        ("a.pdf", {"scale": "1:200"}, "such as 200 for 1:200"),
        ("a.pdf", {"scale": 1 / 200}, "such as 200 for 1:200"),
        ("a.png", {"scale": 2}, "Give an interval"),
        ("a.pdf", {"interval": (1, 2)}, "nothing to plot in that interval"),
        ("mine.pdf", {}, "exists and is not a PDF"),
    ],
)
def test_a_bad_request_writes_nothing(tmp_path, name, arguments, message):
    (tmp_path / "mine.pdf").write_text("my notes")
    with pytest.raises(WellyMLError, match=message):
        well_in().ml.plot_to(tmp_path / name, **arguments)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my notes"]
