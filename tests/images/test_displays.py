import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from welly import Project

import welly_ml
from tests.helpers import make_well
from tests.real_images import lwd_resistivity
from welly_ml import WellyMLError, images
from welly_ml.images import ImageLog

DEPTH = 100 + 0.01 * np.arange(1000)
RISING = np.geomspace(1, 1000, 1000)[:, None] * np.ones(16)


def resistivity(**about):
    return ImageLog(RISING, DEPTH, name="RES", unit="ohm.m", kind="resistivity", **about)


def heatmap(figure):
    return next(trace for trace in figure.data if trace.type == "heatmap")


def test_colours_are_the_same_in_every_window():
    well = make_well("A", DEPTH, GR=DEPTH).ml.with_image(resistivity())
    figures = [well.ml.plot(interval=window) for window in (None, (100, 101), (108, 109))]
    figures.append(images.plot(resistivity().crop(102, 105).crop(103, 104)))
    assert_allclose([(heatmap(f).zmin, heatmap(f).zmax) for f in figures], [[0.03, 2.97]] * 4, 0.02)
    assert heatmap(images.plot(images.equalise(resistivity().crop(102, 105)))).zmax > 250


def test_the_bar_and_the_hover_give_readings_and_the_ticks_give_directions():
    figure = images.plot(resistivity(orientation="north"))
    picture = heatmap(figure)
    assert picture.colorbar.ticktext == ("1.07", "5.82", "31.6 ohm.m", "172", "933")
    assert_allclose(picture.customdata, RISING, rtol=1e-4)
    assert [label.strip() for label in figure.layout.xaxis.ticktext] == list("NESWN")
    conductivity = ImageLog(RISING, DEPTH, unit="mS/m", kind="conductivity")
    assert_allclose(heatmap(images.plot(conductivity)).customdata, RISING, rtol=1e-4)


def test_an_exported_picture_has_margins_and_reads_back_without_them(tmp_path):
    image = resistivity(orientation="north", export_unit="ft", simulated=True)
    whole, part = (
        images.read_picture(images.export(some, tmp_path / f"{len(some.depth)}.png"))
        for some in (image, image.crop(102, 102.5))
    )
    assert_allclose(part.depth, DEPTH[200:251])
    assert_allclose(part.values, whole.values[200:251])
    about = {"name": "RES", "kind": "resistivity", "orientation": "north", "export_unit": "ft"}
    assert vars(whole).items() >= about.items() and whole.simulated
    lettered = np.asarray(Image.open(tmp_path / "1000.png").convert("L")) < 100
    assert lettered[200:, :70].any() and lettered[:110].any()  # the depths, and the header


def test_any_other_picture_needs_its_depths(tmp_path):
    Image.new("L", (8, 8)).save(tmp_path / "a.png")
    with pytest.raises(WellyMLError, match="top and base"):
        images.read_picture(tmp_path / "a.png")


def test_the_magnetometers_trace_a_circle_about_their_offset():
    turn = np.linspace(0, 6, 200)
    field = {"FX": 3 + 10 * np.cos(turn), "FY": -2 + 10 * np.sin(turn), "FZ": 50 + 0 * turn}
    field["FZ"][100] = 80
    well = make_well("A", turn, FCAX=0 * turn, FCAY=0 * turn, FCAZ=9.81 + 0 * turn, **field)
    traces = {trace.name: trace for trace in well.ml.plot_inclinometry().data}
    assert "Circle about (3, -2)" in traces and len(traces["Flagged field"].x) == 1
    assert len(traces["Sound gravity"].x) == 200


def test_a_real_image_in_feet_is_exported_in_feet(data, tmp_path):
    project = Project([lwd_resistivity(data)])
    (path,) = project.ml.export(tmp_path, "parquet", image="RES_BD_IMG")
    found = welly_ml.read_well(path).ml.images().loc["RES_BD_IMG"]
    assert found[["kind", "top", "columns"]].tolist() == ["resistivity", 13375, 56]
