import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from tests.helpers import write
from welly_ml import WellyMLError, WellyMLWarning, read_project, read_well
from welly_ml.io._numbers import parse_number


@pytest.mark.parametrize(
    "text",
    [
        "DEPTH (m),GR,NEU (%)\n1000.5,10,25\n1001,,30\n",
        "depth,gr,neu\nm,API,%\n1000.5,10,25\n1001,-999.25,30\n",
        "Depth [m];GR;NEU [%]\r\n1000,5;10;25\r\n\r\n;;\r\n1001;NA;30\r\n",
        "My logs\nExported 2020\n\nMD_m\tGR\tNEU\n1001\t#N/A\t30\n1000.5\t10\t25\n",
        "sep=;\nDEPTH (m);GR;NEU\n1.000,5;10;25\n1.001,0;-;30\n",
        ',DEPTH (m),GR,NEU,\n0,"1,000.5",10,25,\n1,"1,001.0",,30,\n',
        "# a comment\n# DEPTH(m) GR NEU\n 1000.5  10 25\n1001 -999 30\n",
        "\ufeffDEPTH (m), GR , NEU\n1000.5, 10 , 25\n1001,,30\nSource: me\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, text):
    table = read_well(write(tmp_path / "a.csv", text)).ml.table()
    assert list(table) == ["GR", "NPHI"]
    assert_allclose(table.reset_index(), [[1000.5, 10, 0.25], [1001, np.nan, 0.3]])


@given(st.integers(-(10**9), 10**9), st.sampled_from([",.", ".,", " ,", "'.", "_."]))
def test_numbers_in_any_style(hundredths, marks):
    word = f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", marks)).replace("_", "")
    assert parse_number(word) == hundredths / 100


@pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")
def test_many_wells_in_one_table(tmp_path):
    text = "Well Name,Depth,GR,Zone\n007,1,10,top\nB,1,20,\n007,2,30,base\n"
    project = read_project(write(tmp_path / "a.csv", text), depth_unit="m")
    assert project.ml.names == ["007", "B"]
    assert project[0].ml.table().to_dict("list") == {"GR": [10, 30], "Zone": ["top", "base"]}


def test_a_cell_that_is_no_number_is_named(tmp_path):
    path = write(tmp_path / "a.csv", "DEPTH (m),GR\n1,10\n2,1O\n3,30\n")
    with pytest.warns(WellyMLWarning, match="'1O' on line 3"):
        assert_array_equal(read_well(path).ml.table()["GR"], [10, np.nan, 30])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DEPTH,GR\n1,2\n1.3281,3\n", "no depth unit.*suggests feet"),
        ("A,B\n1,2\n", "no depth column among A, B"),
        ("DEPTH (m),GR\n1,2\n2,3,4\n", "line 3 has 3 cells"),
        ("DEPTH (m),GR,DT\n1,2,3\n2,3", "cut short"),
        ('DEPTH (m),GR\n"1,250",2\n"1,500",3\n', "decimals or thousands"),
        ("DEPTH (m),GR\n", "no rows"),
        ("well,top,base,facies\nA,1,2,sand\n", "tops or intervals"),
    ],
)
def test_what_is_ambiguous_or_broken_is_refused(tmp_path, text, message):
    with pytest.raises(WellyMLError, match=rf"a\.csv: .*{message}"):
        read_well(write(tmp_path / "a.csv", text))


@pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")
@pytest.mark.parametrize(
    "text",
    [
        "prof_m,GR,NPHI\n1000.5,10,25%\n1001,20,30.0 %\n",
        "DEPT.M,GR .API,NPHI .%\n1000.5,10,25\n1001,20,30\n",
        "Depth (m) GR (API) NPHI (%)\n1000.5 10 25\n1001 20 30\n",
        "Depth (m),MD (m),GR,NPHI\n900,1000.5,10,25\n901,1001,20,30\n",
        "WELL,DEPTH (m),GR,NPHI\n#B-2,1000.5,10,25\n#B-2,1001,20,30\n",
        "WELL,DEPTH (m),GR,NPHI\na;b|c,1000.5,10,25\n,1001,20,30\n",
    ],
)
def test_more_headers_and_cells(tmp_path, text):
    table = read_well(write(tmp_path / "a.csv", text)).ml.table()
    assert_allclose(table[["GR", "NPHI"]].reset_index(), [[1000.5, 10, 0.25], [1001, 20, 0.3]])


@pytest.mark.parametrize(
    ("text", "message", "gamma"),
    [
        ("DEPTH(m)  GR  DT\n1.0       50  90\n2.0           91\n", "alignment on line 3", np.nan),
        ("DEPTH (m),GR,DT\n1,50,90\n2,91\n", "fewer cells than the header has on line 3", 91),
        ("DEPTH (m);GR\n1,200;50\n1,201;60\n", "taken for decimals", 60),
    ],
)
def test_a_doubtful_layout_draws_a_warning(tmp_path, text, message, gamma):
    with pytest.warns(WellyMLWarning, match=message):
        table = read_well(write(tmp_path / "a.txt", text)).ml.table()
    assert_array_equal(table["GR"], [50, gamma])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('DEPTH (m),GR,NOTE\n1,50,sand\n2,55,"\n3,60,shale\n', "line 3 opens a quote"),
        ("DEPTH(m) GR DT NPHI\n1 50 90 0.2\n2.000000 91 0.2\n", "which are blank"),
    ],
)
def test_cells_that_cannot_be_placed_are_refused(tmp_path, text, message):
    with pytest.raises(WellyMLError, match=message):
        read_well(write(tmp_path / "a.csv", text))


def test_a_cell_may_have_several_lines(tmp_path):
    text = 'DEPTH (m),GR,NOTE\n1,50,"fine,\ngrey, hard"\n2,55,"a\nb"\n'
    assert read_well(write(tmp_path / "a.csv", text)).ml.table()["GR"].tolist() == [50, 55]


def test_the_limit_on_cells_is_checked_before_parsing(tmp_path, monkeypatch):
    monkeypatch.setattr("welly_ml.io._limits.MOST_CELLS", 1000)
    monkeypatch.setattr("welly_ml.io._text_rows._split", None)
    with pytest.raises(WellyMLError, match="cells, and the limit is 1,000"):
        read_well(write(tmp_path / "a.csv", "DEPTH (m),GR,DT\n" + "1,2,3\n" * 400))
