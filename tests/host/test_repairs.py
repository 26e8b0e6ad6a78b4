import subprocess
import sys

import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from striplog import Component, Interval, Striplog
from welly import Curve, Location, Project, Well

from tests.helpers import las_text, make_striplog, make_well, write
from welly_ml import WellyMLError
from welly_ml.host._repairs import repair_striplog, repair_welly

UNEVEN = np.array([100.0, 100.15, 100.31, 100.46, 100.62])


@pytest.mark.parametrize("order", ["welly_ml, welly, striplog", "welly, striplog, welly_ml"])
def test_any_order_of_imports(order):
    code = (
        f"import {order}; c = welly.Curve([1., 2.], index=[5., 6.], mnemonic='GR');"
        "print(c.step, len(welly.Well({'data': {'GR': c}}).ml.table()));"
        "print(hasattr(striplog.Striplog, 'ml'))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["1.0", "2", "True"], done.stderr


def test_calls_that_work_are_left_alone():
    assert repair_welly() == [] and repair_striplog() == []


def test_a_curve_prints():
    curve = Curve([1.0, 2, 3], index=[10, 10.5, 11], mnemonic="GR")
    assert "step=0.5000" in repr(curve)
    assert "10.5" in curve._repr_html_()


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_df_keeps_uneven_samples_nulls_and_codes(order):
    gr, codes = np.array([1.5, np.nan, 3.5, 4.5, 5.5]), np.array([1.0, 5, 5, 1, 5])
    well = make_well("A", UNEVEN[order], GR=gr[order], FAC=codes[order])
    frame = well.df()
    assert_array_equal(frame.index, UNEVEN)
    assert_array_equal(frame.to_numpy(), np.column_stack([gr, codes]))
    assert_array_equal(well.data_as_matrix(), frame.to_numpy())
    assert Project([well, well]).df().shape == (10, 2)


def test_df_with_keys_alias_and_basis():
    well = make_well("A", [1, 2, 3], SGR=[0.5, 1.5, 2.5], FAC=[1, 5, 5])
    frame = well.df(keys=["GR", "FAC"], alias={"GR": ["SGR"]}, basis=[1.25, 2.9, 9])
    assert list(frame) == ["GR", "FAC"]
    assert_allclose(frame, [[0.75, 1], [2.4, 5], [np.nan, np.nan]])


def test_df_gives_wellys_own_answer_where_that_works():
    """welly interpolates whole numbers, where our stand-in would take them for codes."""
    frame = make_well("A", [0, 1, 2, 3], GR=[10, 20, 30, 40]).df(basis=np.array([0.5, 1.5, 2.5]))
    assert frame["GR"].tolist() == [15, 25, 35]


def test_edits_to_the_location_are_written(tmp_path):
    write(tmp_path / "in.las", las_text([(1, 50), (2, 60)], header="CTRY. Chad : Country\n"))
    well = Well.from_las(str(tmp_path / "in.las"))
    well.location.country = "Niger"
    assert well.to_lasio().well["CTRY"].value == "Niger"


def test_the_table_of_curves_of_wells_with_tops():
    well = make_well("A", [1, 2], GR=[50, 60])
    well.data["tops"] = make_striplog((1, 2, "Ash"))
    assert "GR" in Project([well]).curve_table_html()
    assert "tops" in well.data


def test_a_survey_may_end_at_td():
    location = Location()
    location.add_deviation([[0, 0, 0], [100, 0, 0]], td=100)
    assert_allclose(location.position[-1], [0, 0, 100])


def test_a_summary_may_change_letter_case():
    assert Component({"lithology": "sand"}).summary(fmt="{lithology!u}") == "SAND"


def test_to_las_says_that_tops_are_left_out(tmp_path):
    well = make_well("A", [1, 2], GR=[50, 60])
    well.data["tops"] = make_striplog((1, 2, "Ash"))
    with pytest.warns(UserWarning, match="leaves out the striplogs tops"):
        well.to_las(tmp_path / "a.las")


def test_plot_spans_the_well():
    figure = make_well("A", UNEVEN, GR=UNEVEN, DT=UNEVEN).plot(extents="curves")
    assert len(figure.axes) == 2
    assert_allclose(figure.axes[0].get_ylim(), UNEVEN[[-1, 0]])


def test_to_las_keeps_feet_small_values_and_curves_of_unequal_range(tmp_path):
    well = make_well("A-1", [10, 10.5, 11], "ft", {"K": "mD"}, K=[1e-7, 2.5, np.nan])
    well.data["DT"] = Curve([70.0, 80], index=[11, 11.5], mnemonic="DT", index_units="ft")
    well.to_las(tmp_path / "a.las")
    las = lasio.read(tmp_path / "a.las")
    assert (las.well.WELL.value, las.well.STEP.value) == ("A-1", 0.5)
    assert [curve.unit for curve in las.curves] == ["FT", "mD", ""]
    assert_array_equal(las["K"], [1e-7, 2.5, np.nan, np.nan])
    assert_array_equal(las["DT"], [np.nan, np.nan, 70, 80])


def test_a_failed_to_las_leaves_the_old_file(tmp_path):
    target = tmp_path / "a.las"
    old = write(target, las_text([(1, 50)])).read_text()
    well = make_well("A", [1, 2], GR=[1, 2])
    with pytest.raises(TypeError):
        well.to_las(target, no_such_option=1)
    with pytest.raises(WellyMLError, match="Cannot write"):
        well.to_las(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == [old]


def test_to_log_on_uneven_depths_with_a_gap():
    striplog = make_striplog((0, 1, "sand"), (1, 4, "shale"), (5, 6, "sand"))
    log, _, table = striplog.to_log(basis=[-1, 0, 0.99, 1, 4.5, 5.2, 6, 7], return_meta=True)
    assert [component.lithology for component in table] == ["shale", "sand"]
    assert log.tolist() == [0, 2, 2, 1, 0, 2, 2, 0]
    assert striplog.to_flag(step=1.5).tolist() == [True, True, True, False, True]


def test_to_log_keeps_code_zero_and_numeric_classes():
    striplog = Striplog(
        [Interval(i, i + 1, components=[Component({"n": i})], data={"code": i}) for i in range(3)]
    )
    basis = [0.5, 1.5, 2.5, 3.5]
    codes = striplog.to_log(basis=basis, field="code", bins=False, undefined=np.nan)
    assert_array_equal(codes, [0, 1, 2, np.nan])
    assert striplog.to_log(basis=basis).tolist() == [1, 2, 3, 0]
