import numpy as np
import pytest

from tests.cpi import wells
from tests.helpers import make_striplog, make_well, without
from welly_ml import WellyMLError


@pytest.fixture(scope="module")
def cpi(field):
    return field[0].ml.interpret()


def track_of(well, key, *arguments):
    return next(track for track in well.ml.tracks(*arguments)["tracks"] if track["id"] == key)


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def test_the_column_of_lithology_and_fluids_adds_up():
    well = make_well("A", [1, 2, 3], VSH=[0.1, 1, 0.2], PHIE=[0.3, 0.1, 0.2], SW=[0.2, 1, np.nan])
    edges = {curve["name"]: curve["values"] for curve in track_of(well, "volumes")["curves"]}
    assert list(edges) == ["Shale", "Sand", "Hydrocarbons", "Water", "Unknown fluid"]
    shares = np.diff([np.zeros(3), *edges.values()], axis=0).T
    expected = [[0.1, 0.6, 0.24, 0.06, 0], [0.9, 0, 0, 0.1, 0], [0.2, 0.6, 0, 0, 0.2]]
    assert np.allclose(shares, expected)


def test_an_interpreted_curve_has_its_band_and_the_interpreters_curve(cpi):
    track = track_of(cpi, "SW_INT")
    (fill,), names = track["fills"], [curve["name"] for curve in track["curves"]]
    assert names[:2] == ["SW_INT", "SW"]
    assert (names[fill["curve"]], names[fill["to"]]) == ("SW_INT_P10", "SW_INT_P90")


def test_a_gap_breaks_the_line_and_vertical_depths_are_given():
    depth = np.r_[1:20, 40:60].astype(float)
    plot = make_well("A", depth, GR=depth, TVD=depth / 2, TVDSS=depth / 2 - 25).ml.tracks()
    curve, vertical = plot["tracks"][0]["curves"][0], plot["vertical"]
    assert curve["depth"][np.isnan(curve["values"])].tolist() == [19]
    assert np.allclose([vertical["TVD"], vertical["TVDSS"] + 25], vertical["MD"] / 2)


def test_an_unsupported_bed_is_hatched_and_says_why():
    well = make_well("A", np.arange(10.0), GR=np.arange(10.0))
    facies = make_striplog((0, 4, "sand"), (4, 9, "sand"))
    next(iter(facies)).data.update(supported=False, reason="GR <alone>")
    figure = well.ml.plot(facies)
    hatched, hover = named(figure, "Unsupported"), named(figure, "Facies")
    assert hatched.fillpattern.shape == "/" and set(hatched.y) == {0, 4}
    assert hover.text[1] == "sand. Unsupported: GR &lt;alone&gt;" and hover.text[-1] == "sand"


def test_the_pickett_lines_follow_the_parameters(cpi):
    table = cpi.ml.parameters().assign(rw=0.05, rw_temperature=np.nan, a=1.0, m=2.0, n=2.0)
    figure = cpi.ml.interpret(table).ml.plot_pickett()
    # At a porosity of 0.01 and of 1, Rt = Rw / (porosity x Sw)^2.
    assert named(figure, "Sw = 1").x == pytest.approx([500, 0.05])
    assert named(figure, "Sw = 0.5").x == pytest.approx([2000, 0.2])
    assert "Rw = 0.05 ohm.m" in figure.layout.annotations[-1].text


def test_the_neutron_density_plot_has_the_zones_matrix_and_samples(cpi):
    table = cpi.ml.parameters().assign(matrix_density=2.7, fluid_density=1.1)
    figure = cpi.ml.interpret(table).ml.plot_neutron_density(table["zone"][1])
    assert named(figure, "This zone's matrix and fluid").y[[0, 2]] == pytest.approx([2.7, 2.38])
    depth = named(figure, "Samples").customdata
    assert table["top"][1] <= depth.min() < depth.max() <= table["base"][1]


def test_a_crossplot_names_what_it_lacks(field):
    with pytest.raises(WellyMLError, match="no zone 'Nowhere'"):
        field[0].ml.plot_pickett("Nowhere")
    with pytest.raises(WellyMLError, match="deep resistivity"):
        without(field[0], "RT").ml.plot_pickett()


def test_the_interpreters_permeability_is_set_against_ours():
    track = track_of(wells.well().ml.interpret(), "PERM_INT")
    assert [curve["name"] for curve in track["curves"]][:2] == ["PERM_INT", "KLOGH"]
