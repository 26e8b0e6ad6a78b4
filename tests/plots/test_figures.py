import numpy as np
import pytest
from welly import Project

from tests.helpers import make_striplog, make_well
from welly_ml import WellyMLError


def named(figure, name):
    return [trace for trace in figure.data if trace.name == name]


def axis_of(figure, trace):
    return figure.layout[trace.xaxis.replace("x", "xaxis")]


def test_the_log_plot_follows_the_conventions(field, model):
    well = field[0]
    figure = well.ml.predict_facies(model).ml.compare(well.ml.cpi_facies()).plot(well)
    top, base = figure.layout.yaxis.range[::-1]
    assert top < base
    assert axis_of(figure, named(figure, "RT")[0]).type == "log"
    (density,), (neutron,) = named(figure, "RHOB"), named(figure, "NPHI")
    assert density.xaxis == neutron.xaxis and axis_of(figure, density).range == (1.95, 2.95)
    on_scale = neutron.customdata < 0.45
    assert np.allclose(neutron.x[on_scale], 2.7 - neutron.customdata[on_scale] / 0.6, atol=1e-4)
    assert {"CPI", "Predicted", "Probability", "Differ"} <= {
        a.text for a in figure.layout.annotations
    }
    assert "simulated" in figure.layout.title.text


def test_a_class_has_one_colour_and_every_bed_is_drawn():
    first = make_striplog((0, 1, "grit"), (1, 1.001, "clay"), (1.001, 3, "grit"))
    figure = first.ml.compare(make_striplog((0, 2, "ash"), (2, 3, "clay"))).plot()
    shapes = [trace for trace in named(figure, "clay") if trace.showlegend is False]
    assert len(shapes) == 2 and shapes[0].fillcolor == shapes[1].fillcolor
    assert np.ptp(shapes[1].y) == pytest.approx(0.001, rel=0.01)


def test_wells_hang_on_a_top(field):
    figure = field.ml.plot(datum="Coal Measures")
    for well, trace in zip(field, named(figure, "GR"), strict=True):
        top = well.ml.zones().set_index("zone").loc["Coal Measures", "top"]
        assert trace.y[0] == pytest.approx(well.data["GR"].start - top)


def test_box_plots_show_each_wells_quartiles():
    wells = Project(
        [make_well(n, np.arange(101.0), GR=np.arange(101.0) * k) for n, k in (("A", 1), ("B", 2))]
    )
    box = wells.ml.plot_boxes().data[0]
    assert (list(box.x), list(box.median), list(box.q3)) == (["A", "B"], [50, 100], [75, 150])
    assert [trace.name for trace in wells.ml.plot_histogram("GR").data] == ["A", "B"]


def test_a_crossplot_by_class(field, model):
    figure = field.ml.crossplot(colour="cpi")
    colours = model.classes["colour"].drop("SSUF")  # every sample has SW
    assert {t.name: t.marker.color for t in figure.data} == colours.to_dict()
    assert np.median(named(figure, "COAL")[0].y) < 1.8
    with pytest.raises(WellyMLError, match="Did you mean 'NPHI'"):
        field.ml.crossplot("NPHO")


def test_the_confusion_matrix_shows_recall(blind):
    assert np.allclose(np.diag(blind.plot("confusion").data[0].z), blind.by_class["recall"])
    comparison = make_striplog((0, 1, "a"), (1, 4, "b")).ml.compare(make_striplog((0, 4, "a")))
    assert np.allclose(comparison.plot_confusion().data[0].z[0], [0.25, 0.75])
