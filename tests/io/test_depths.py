"""The kind and unit of a file's depths, and depths that cannot be right."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from welly import Well

from tests.helpers import las_text, write
from welly_ml import WellyMLError, WellyMLWarning, read_project, read_well

pytestmark = pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")


def depths(well):
    return well.ml.table().index.tolist()


def las(path, rows, index="DEPT.M", header=""):
    return write(path, las_text([(row, 50) for row in rows], [index, "GR.API"], header=header))


@pytest.mark.parametrize(
    ("index", "metres"),
    [
        *((index, 12.192) for index in ("DEPT..1IN", "DEPT.0.1IN", "DEPT.0.1 IN", "DEPT.1IN")),
        *((index, 1463.04) for index in ("DEPT.ft BRT", "MD.ftKB")),
        ("DEPT.m MD RKB", 4800),
    ],
)
def test_spellings_of_the_depth_unit(tmp_path, index, metres):
    assert_allclose(depths(read_well(las(tmp_path / "a.las", [4800, 4860], index)))[0], metres)


def test_units_that_disagree_are_reported_and_can_be_settled(tmp_path):
    path = las(tmp_path / "a.las", [6200, 6201], header="STRT.FT 6200 :\nSTOP.FT 6201 :\n")
    with pytest.warns(WellyMLWarning, match="DEPT is in M but STRT is in FT"):
        read_well(path)
    for unit in ("ft", {"a.las": "ft"}):
        assert read_well(path, depth_unit=unit).ml.depth_unit == "ft"


def test_a_header_in_another_unit_may_still_agree(tmp_path):
    path = las(tmp_path / "a.las", [304.8, 609.6], header="STRT.FT 1000 :\nSTOP.FT 2000 :\n")
    assert depths(read_well(path)) == [304.8, 609.6]


def test_a_step_that_belongs_to_the_other_unit(tmp_path):
    with pytest.warns(WellyMLWarning, match="stated in feet, but their step .* metres"):
        read_well(las(tmp_path / "a.las", [100, 100.1524, 100.3048], "DEPT.FT"))


def test_files_with_the_same_numbers_in_different_units(tmp_path):
    las(tmp_path / "a.las", [6200, 6300], "DEPT.FT")
    las(tmp_path / "b.las", [6200, 6300])
    with pytest.warns(WellyMLWarning, match="the numbers are the same"):
        read_well(tmp_path)


@pytest.mark.parametrize("index", ["TVD.M", "TVDSS.M", "DEPT.M TVD", "Z.M", "DEPT.mTVDSS"])
def test_measured_depth_is_taken_wherever_it_stands(tmp_path, index):
    text = las_text([(1100, 44, 1300), (1100.5, 47, 1301)], [index, "GR.", "MD.M"])
    assert depths(read_well(write(tmp_path / "a.las", text))) == [1300, 1301]


def test_an_index_called_depth_may_be_vertical(tmp_path):
    rows = [(1100, 44, 1300, 1100), (1100.5, 47, 1301, 1100.5)]
    copy_of_tvd = las_text(rows, ["DEPT.M", "GR.", "MD.M", "TVD.M"])
    told_by_start = las_text(rows, ["DEPT.M", "GR.", "MD.M", "X."], header="STRT.M 1100 : TVD\n")
    for text in (copy_of_tvd, told_by_start):
        assert depths(read_well(write(tmp_path / "a.las", text))) == [1300, 1301]
    plain = las_text(rows, ["DEPT.M", "GR.", "MD.M", "X."])
    assert depths(read_well(write(tmp_path / "a.las", plain))) == [1100, 1100.5]


def test_vertical_depth_alone_is_refused_unless_declared_to_be_measured(tmp_path):
    path = las(tmp_path / "a.las", [10, 11], "TVD.M")
    with pytest.raises(WellyMLError, match=r"a\.las: it is indexed by vertical depth"):
        read_well(path)
    assert depths(read_well(path, depth_unit={"a.las": "m MD"})) == [10, 11]
    write(tmp_path / "b.las", las_text([(1, 1)], well="B-2"))
    with pytest.warns(WellyMLWarning, match="indexed by vertical depth"):
        assert read_project(tmp_path).ml.names == ["B-2"]


def test_vertical_and_measured_runs_are_never_spliced(tmp_path):
    las(tmp_path / "md.las", [1300, 1301])
    las(tmp_path / "tvd.las", [1100, 1101], "TVD.M")
    with pytest.warns(WellyMLWarning, match="vertical depth are left out"):
        assert depths(read_well(tmp_path)) == [1300, 1301]


@pytest.mark.parametrize(("name", "sign"), [("TVD", 1), ("TVDSS", -1)])
def test_a_vertical_run_is_placed_by_the_wells_vertical_depth(tmp_path, name, sign):
    """The hole climbs back to 1,015 m, so from there down no one measured depth fits."""
    hole = [(1000, 1000), (1020, 1010), (1040, 1020), (1060, 1015)]
    rows = [(measured, sign * vertical) for measured, vertical in hole]
    write(tmp_path / "md.las", las_text(rows, ["DEPT.M", f"{name}.M"]))
    write(tmp_path / "v.las", las_text([(1005, 1), (1012, 2), (1018, 3)], [f"{name}.M", "GR."]))
    with pytest.warns(WellyMLWarning, match="1 rows are left out"):
        assert read_well(tmp_path).data["GR"].df["GR"].to_dict() == {1010: 1, 1024: 2}


def test_a_well_that_welly_read_on_vertical_depth(tmp_path):
    well = Well.from_las(str(las(tmp_path / "a.las", [10, 11], "TVD.M")))
    with pytest.warns(WellyMLWarning, match="indexed by vertical depth"):
        well.ml.table()


@pytest.mark.parametrize("slip", [25_000_000, 250.1, 5200.1, -2500.1])
def test_a_mistyped_depth_is_left_out_with_a_warning(tmp_path, slip):
    path = las(tmp_path / "a.las", [2499.9, 2500, slip, 2500.2, 2500.3])
    with pytest.warns(WellyMLWarning, match=f"impossible depths are left out: {slip}"):
        assert depths(read_well(path)) == [2499.9, 2500, 2500.2, 2500.3]


def test_a_slip_in_the_first_depth_shows_against_the_header(tmp_path):
    path = las(tmp_path / "a.las", [100, 1000.5, 1001], header="STRT.M 1000 :\n")
    with pytest.warns(WellyMLWarning, match="One row is at 100, where STRT is 1000"):
        read_well(path)


@pytest.mark.parametrize("first", [-2500, -100, 480_000])
def test_a_whole_log_at_impossible_depths(tmp_path, first):
    with pytest.warns(WellyMLWarning, match="which no measured depth can"):
        read_well(las(tmp_path / "a.las", [first, first + 1]))


def test_shuffled_depths_are_all_kept(tmp_path):
    shuffled = np.random.default_rng(0).permutation(np.arange(1000, 3000, 10))
    assert depths(read_well(las(tmp_path / "a.las", shuffled))) == sorted(shuffled)


@pytest.mark.parametrize(
    ("first", "second", "conflict"),
    [
        ("FLD. Oak", "FLD. Elm", True),
        ("LATI. 58.4", "LATI. 61.2", True),
        ("FLD. Oak", "FLD. OAK FIELD", False),
        ("FLD. Oak", "FLD. WILDCAT", False),
        ("LATI. 58.4", "LATI. 0", False),
    ],
)
def test_namesakes_whose_headers_conflict(tmp_path, first, second, conflict):
    las(tmp_path / "a.las", [1, 2], header=f"{first} :\n")
    las(tmp_path / "b.las", [3, 4], header=f"{second} :\n")
    if conflict:
        with pytest.warns(WellyMLWarning, match="If they are two wells"):
            read_project(tmp_path)
    else:
        assert depths(read_well(tmp_path)) == [1, 2, 3, 4]
