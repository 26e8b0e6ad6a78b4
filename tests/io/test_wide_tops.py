"""Tops kept as a grid, with a column for each formation or for each well."""

import numpy as np
import pandas as pd
import pytest
from welly import Project

from tests.helpers import make_well, write
from welly_ml import WellyMLError, WellyMLWarning

DEPTH = np.arange(1000.0, 1101)
KITE, LARK = [["Ash", 1010, 1050], ["Elm", 1050, 1100]], [["Elm", 1060, 1100]]


@pytest.fixture(scope="module")
def wells():
    return Project([make_well(name, DEPTH, GR=DEPTH / 20) for name in ("Kite 1", "Lark 2")])


def zones(project):
    return [well.ml.zones().to_numpy().tolist() for well in project]


@pytest.mark.parametrize(
    "text",
    [
        "Well,Ash,Elm\nKite 1,1010,1050\nLark 2,,1060\n",
        "Name,Elm,Ash\nKite 1,1050,1010\nLark 2,1060,-999.25\n",
        "Tops;;\nWell;Top Ash (m);Top Elm (m)\nKite 1;1010,0;1050\nLark 2;#N/A;1060\n",
        "Well,Operator,KB,X,Lat,Spud year,Ash,Elm\nKite 1,Us,25,450000,58.1,1999,1010,1050\n"
        "Lark 2,Us,30,451000,58.2,2001,,1060\n",
        "Well,Ash_MD,Ash_TVD,Ash_SS,Elm_MD,Elm thickness\nKite 1,1010,1005,980,1050,50\n"
        "Lark 2,,,,1060,40\n",
        "Formation,Kite 1,Lark 2\nAsh,1010,\nElm,1050,1060\n",
        "Layer,KITE-1 (m),Lark 2 MD,Lark 2 TVD\nAsh,1010,,\nElm,1050,1060,1055\n",
    ],
)
def test_grids(wells, tmp_path, text):
    with pytest.warns(WellyMLWarning, match="a column for each"):
        assert zones(wells.ml.with_tops(write(tmp_path / "tops.csv", text))) == [KITE, LARK]


def test_a_frame_in_feet_with_a_total_depth_and_a_word(wells):
    grid = pd.DataFrame({"Well": ["Kite 1", "Lark 2"], "Ash_ft": [3300, "eroded"], "TD_ft": 3500})
    with pytest.warns(WellyMLWarning) as caught:
        assert zones(wells.ml.with_tops(grid)) == [[["Ash", 1005.84, 1066.8]], []]
    assert any("want of a depth: Ash (line 2)" in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("tops.csv", "Tops in TVDSS\nWell,Ash,Elm\nKite 1,1010,1050\n", "need measured depths"),
        ("tops_tvd.csv", "Well,Ash,Elm\nKite 1,1010,1050\n", "need measured depths"),
        ("isopach.csv", "Well,Ash,Elm\nKite 1,40,50\n", "need measured depths"),
        ("tops.csv", "Well,Ash,Elm\nKite 1,-1010,-1050\n", "needs columns"),
        ("tops.csv", "Well,Lag,Pk,Bs\nKite 1,Ash,1010,1050\nKite 1,Elm,1050,1100\n", "needs col"),
        ("tops.csv", "API,Zone,MD\n4.23294E+13,Ash,1010\n", "rounded its API numbers"),
    ],
)
def test_other_grids_are_refused(wells, tmp_path, name, text, reason):
    with pytest.raises(WellyMLError, match=reason):
        wells.ml.with_tops(write(tmp_path / name, text))


def test_in_a_folder_a_list_of_tops_comes_before_a_grid(wells, tmp_path):
    write(tmp_path / "a.csv", "Well,Oil,Gas\nKite 1,1020,1030\n")
    write(tmp_path / "b.csv", "Well,Zone,MD\nKite 1,Ash,1010\nKite 1,Elm,1050\nLark 2,Elm,1060\n")
    with pytest.warns(WellyMLWarning, match="a table of another kind"):
        assert zones(wells.ml.with_tops(tmp_path)) == [KITE, LARK]
