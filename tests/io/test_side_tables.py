"""Tops, labels, core and surveys, as people keep them."""

# ruff: noqa: RUF001 (some names are Cyrillic)

import contextlib
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from welly import Project

from tests.helpers import beds_of, las_text, make_well, messages, write
from welly_ml import WellyMLError, WellyMLWarning, read_project, read_table, read_well
from welly_ml.core._columns import plug_property, split_unit
from welly_ml.core._trajectory import true_vertical_depth
from welly_ml.host._wells import from_well
from welly_ml.io._excel import workbook_bytes

pytestmark = pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")

DEPTH = np.arange(1000.0, 1101)
ASH_AND_ELM = [["Ash", 1010, 1050.5], ["Elm", 1050.5, 1100]]


@pytest.fixture(scope="module")
def wells():
    return Project([make_well(name, DEPTH, GR=DEPTH / 20) for name in ("Kite 1", "Lark 2")])


@pytest.fixture
def saved(tmp_path):
    return lambda text, name="table.csv", **options: write(tmp_path / name, text, **options)


def zones(well):
    return well.ml.zones().to_numpy().tolist()


def plugs(well, name):
    return well.data[f"CORE_{name}"].df.iloc[:, 0].dropna().to_dict()


def workbook(path, **sheets):
    path.write_bytes(workbook_bytes({tab: (rows[0], rows[1:]) for tab, rows in sheets.items()}))
    return path


def warned(text):
    return pytest.warns(WellyMLWarning, match=text)


@pytest.mark.parametrize(
    "text",
    [
        "Formation Name,MDRT,TVDSS\nAsh,1010,-900\nElm,1050.5,-930\n",
        "unit_name,unit_depth_from\nAsh,1010\nElm,1050.5\n",
        "zone,Depth,MD\nAsh,900,1010\nElm,930,1050.5\n",
        "zone,Top (m TVDSS),Top (MD)\nAsh,900,1010\nElm,930,1050.5\n",
        "Top Name   Start Measured Depth   End Measured Depth\n"
        "Ash   1010   1050.5\nElm   1050.5   1100\n",
        "Poço;Formação;Topo (m)\nKite 1;Ash;1 010\nKite 1;Elm;1 050,5\n",
        "Скважина;Пласт;Кровля, м\nKite 1;Ash;1010\nKite 1;Elm;1050,5\n",
        "well,zone,top\nLark 2,Oak,1020\nKite 1,Ash,1010\n,Elm,1050.5\n",
        "well,zone,top\nKite 1,,\n,Ash,1010\n,Elm,1050.5\nLark 2,,\n,Oak,1020\n",
        "Well: Lark 2\nzone,top,by\nOak,1020,me\n\n"
        "Well: Kite 1\nzone,top,by\nAsh,1010,me\nElm,1050.5,me\n",
        "operator,well,zone,top\nTotal,Kite 1,Ash,1010\nTotal,Kite 1,Elm,1050.5\n",
        "Expo\trt\tof\ttops\nDepth\tUnit : meters\t\t\nWell name\tMarker name\tMD\tTVD\n"
        "Kite 1\tAsh Top\t1010\t900\nKite 1\tElm Top\t1050.5\t930\n",
        "zone,top\nAsh,1010 m\nElm,1050.5 m\n",
        "Surface,Type,MD\nAsh,Horizon,1010\nF3,Fault,1020\nElm,Other,1050.5\n",
        "zone,top,note\nAsh,1010,fine; grey\nElm,1050.5,fine; red\n",
    ],
)  # fmt: skip
def test_layouts_of_tops(wells, saved, text):
    assert zones(wells[0].ml.with_tops(saved(text))) == ASH_AND_ELM


@pytest.mark.parametrize(
    "text",
    [
        "zone,top_ft\nAsh,3400\n",
        "zone,Top MD (ft BRT)\nAsh,3400\n",
        "zone,TopFt\nAsh,3400\n",
        "Depth unit: feet\nzone,top,note\nAsh,3400,a\n",
        "zone,top\nAsh,3400'\n",
    ],
)
def test_tops_in_feet(wells, saved, text):
    path = saved(text)
    for table in (path, read_table(path)):
        assert zones(wells[0].ml.with_tops(table)) == [["Ash", 1036.32, 1100]]


@pytest.mark.parametrize(
    "text",
    [
        "Group,Formation,top\nFen,Ash,1010\nFen,Elm,1020\nMoor,Oak,1030\n",
        "Group,Formation,from,to\nFen,Ash,1010,1020\n,Elm,1020,1030\nMoor,Oak,1030,1100\n",
        "name,level,top\nAsh,FORMATION,1010\nElm,FORMATION,1020\nOak,FORMATION,1030\n"
        "Fen,GROUP,1010\nMoor,GROUP,1030\n",
    ],
)
def test_ranks_from_columns(wells, saved, text):
    assert sorted(zones(wells[0].ml.with_tops(saved(text)))) == [
        ["Ash", 1010, 1020],
        ["Elm", 1020, 1030],
        ["Fen", 1010, 1030],
        ["Moor", 1030, 1100],
        ["Oak", 1030, 1100],
    ]


def test_groups_and_formations_from_two_files_and_as_labels(wells, saved):
    groups = saved("zone,top\nFen Gp,1005\n", "groups.csv")
    well = wells[0].ml.with_tops([groups, saved("zone,top\nAsh,1010\nElm,1050.5\n", "tops.csv")])
    assert zones(well) == [["Fen Gp", 1005, 1100], *ASH_AND_ELM]
    labels = Project([well]).ml.labels("tops")["Kite 1"]
    assert beds_of(labels) == [(1005, 1010, "Fen Gp"), (1010, 1050.5, "Ash"), (1050.5, 1100, "Elm")]


@pytest.mark.parametrize("number", ["05-123-00042-00-00", "05-123-00042", "5123000420000"])
@pytest.mark.parametrize("names", [False, True])
def test_wells_by_api_number(saved, number, names):
    logs = saved(las_text([(1000, 50), (1100, 60)], header="API. 05123000420000 :\n"), "a.las")
    rows = [["API", "formation", "depth", "well"], [number, "Ash", "1010", "A-1"]]
    rows.append(["05-123-00043", "Elm", "1050", "A-1"])
    tops = saved("".join(",".join(row[: 3 + names]) + "\n" for row in rows))
    for table in (tops, pd.read_csv(tops)):
        assert zones(read_well(logs, tops=table)) == [["Ash", 1010, 1100]]


def test_a_sheet_or_a_file_for_each_well(wells, saved, tmp_path):
    kite, lark = [["zone", "top"], ["Ash", 1010]], [["zone", "top"], ["Elm", 1020]]
    book = workbook(tmp_path / "a.xlsx", Cover=[["Tops"], ["Draft"]], Kite_1=kite, Lark_2=lark)
    saved("zone,top\nAsh,1010\n", "tops/kite-1_tops.csv")
    saved("Well: Lark 2\nzone,top,by\nElm,1020,me\n", "tops/other.csv")
    saved(las_text([(1000, 50)]), "tops/kite-1.las")
    for tops in (book, tmp_path / "tops", str(tmp_path / "tops/*.csv")):
        found = [zones(well) for well in wells.ml.with_tops(tops)]
        assert found == [[["Ash", 1010, 1100]], [["Elm", 1020, 1100]]]
    assert zones(wells[1].ml.with_tops(book)) == [["Elm", 1020, 1100]]
    with pytest.raises(WellyMLError, match="No well matches Kite_1, Lark_2"):
        make_well("Rook 3", DEPTH, GR=DEPTH).ml.with_tops(book)
    with warned("other sheets .Lark_2."):
        assert read_table(book)["zone"].tolist() == ["Ash"]
    assert read_table(book, sheet="Lark_2")["zone"].tolist() == ["Elm"]


def test_a_workbook_of_several_cores_and_other_tables(wells, tmp_path):
    book = workbook(
        tmp_path / "a.xlsx",
        Core_1=[["depth", "CPOR"], [1020, 10]],
        Core_2=[["depth", "CPOR"], [1010, 20]],
        Survey=[["MD", "INC"], [0, 0]],
    )
    with warned("sheet Survey: Left out"):
        assert plugs(wells[0].ml.with_core(book), "CPOR") == {1010: 20, 1020: 10}


def test_options_name_what_cannot_be_guessed(wells, saved):
    text = 'Bore,Пл,Pk\nKite 1,Баженовская,"1,010"\nLark 2,Тюменская,"1,020"\n'
    tops, logs = saved(text, encoding="cp1251"), saved("Bore,z1,GR\nKite 1,1100,5\n", "logs.csv")
    columns = {"well": "bore", "zone": "Пл", "top": "Pk", "depth": "z1"}
    options = {"encoding": "cp1251", "decimal": ".", "columns": columns}
    (well,) = read_project(logs, depth_unit="m", tops=tops, **options)
    assert zones(well) == [["Баженовская", 1010, 1100]]
    with pytest.raises(WellyMLError, match="no column 'z1'"):
        wells.ml.with_tops(tops, **options | {"columns": columns | {"top": "z1"}})
    with pytest.raises(WellyMLError, match="'pk' is not a role"):
        wells.ml.with_tops(tops, columns={"Pk": "top"})
    with warned("encoding="):
        wells[0].ml.with_tops(saved("zone,top\nБаженовская,1010\n", encoding="cp1251"))
    table = read_table(
        saved("a,b,c\n1010,1020,7\n"), columns={"top": "a", "base": "b", "facies": "c"}
    )
    assert beds_of(wells[:1].ml.labels(table)["Kite 1"]) == [(1010, 1020, "F7")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("zone,TVDSS\nAsh,900\n", "needs measured depths.*TVDSS"),
        ("zone,top (m TVD)\nAsh,900\n", "needs measured depths"),
        ("Depth mode: TVDSS\nzone,top,by\nAsh,900,me\n", "title says that depths are TVDSS"),
        ("zone,depth\nAsh,-900\n", "negative"),
        ("zone,top (fathoms)\nAsh,900\n", "'fathoms', under top, is not a depth unit"),
        ("well,zone,top\n,Ash,1010\nKite 1,Elm,1020\n", "line 2 names no well"),
        ("well,zone,top\nKite 1,A,1\nKite 1,B,2\n,C,3\nLark 2,D,4\n", "line 4 names no well"),
        ('zone,top,by\nAsh,1010,me\nElm,1020,"\nOak,1030,"\n', "line 3 opens a quote"),
        ("well,zone,top\nKite 1,Ash,\n", "column top is empty"),
    ],
)
def test_tops_that_are_refused(wells, saved, text, message):
    with pytest.raises(WellyMLError, match=message):
        wells[0].ml.with_tops(saved(text))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Oak,absent", "want of a depth: Oak .line 4"),
        ("Oak,", "Line 4 has a name and no values"),
        ("Oak,-999.25", "want of a depth: Oak"),
        ("#Oak,1070", "begin with #: line 4"),
    ],
)
def test_no_top_is_dropped_without_a_warning(wells, saved, row, message):
    with warned(message):
        well = wells[0].ml.with_tops(saved(f"zone,top\nAsh,1010\nElm,1050.5\n{row}\n"))
    assert zones(well) == ASH_AND_ELM


def test_tops_and_plugs_that_miss_the_well_draw_a_warning(wells, saved):
    with warned("tops of Kite 1, from 3400 m, all lie outside"):
        wells[0].ml.with_tops(saved("zone,top\nAsh,3400\n"))
    with warned("core plugs of Kite 1, from 3400 m, all lie outside"):
        wells[0].ml.with_core(saved("depth,CPOR\n3400,10\n"))
    with warned("rows of Kyte 1 are left out. Is it Kite 1"):
        wells[0].ml.with_tops(saved("well,zone,top\nKite 1,Ash,1010\nKyte 1,Elm,1020\n"))
    with warned("No well matches Larc 2. There is nothing for Lark 2"):
        wells.ml.with_tops(saved("well,zone,top\nKite 1,Ash,1010\nLarc 2,Ash,1010\n"))


def test_las_tops_from_sea_level_are_left_out(saved):
    tops = (
        "~Tops_Parameter\nTOPDR. Subsea :\n~Tops_Definition\nTOPT.M :\nTOPN. :\n"
        "~Tops_Data | Tops_Definition\n1010 Ash\n"
    )
    with warned("TOPDR says that the depths are Subsea"):
        well = read_well(saved(las_text([(1000, 50), (1100, 60)], version="3.0") + tops, "a.las"))
    assert zones(well) == []


def labelled(wells, saved, classes):
    rows = [f"{1000 + i},{1001 + i},{name}\n" for i, name in enumerate(classes)]
    path = saved("from,to,facies\n" + "".join(rows))
    found = [wells[:1].ml.labels(table)["Kite 1"] for table in (path, read_table(path))]
    from_file, from_frame = (list(s.ml.sample(DEPTH[: len(rows)] + 0.5)) for s in found)
    assert from_file == from_frame
    return from_file


@pytest.mark.parametrize(
    ("written", "classes"),
    [
        ("1.1 1.2 1.10 2 2.0", "F1.1 F1.2 F1.10 F2 F2"),
        ("1 2 2a 1 3/4", "F1 F2 2a F1 3/4"),
        ("Sand 2E1", "Sand 2E1"),
        ("sand Sand SAND Sand Gre\u0300s Gr\u00e8s", "Sand Sand Sand Sand Gr\u00e8s Gr\u00e8s"),
    ],
)
def test_each_distinct_label_is_a_class(wells, saved, written, classes):
    assert labelled(wells, saved, written.split()) == classes.split()


def test_short_codes_keep_their_case(wells, saved):
    with warned("SM and Sm differ only in case"):
        assert labelled(wells, saved, ["Sm", "SM"]) == ["Sm", "SM"]


def test_letter_case_in_a_curve_of_names():
    both = [make_well(n, [1, 2], LITH=v) for n, v in (("A", ["Sand"] * 2), ("B", ["SAND", "Clay"]))]
    assert list(Project(both).ml.labels("LITH")["B"].ml.sample([1, 2])) == ["Sand", "Clay"]


@pytest.mark.parametrize("null", ["-999.25", "#N/A", "", "nc", "No core"])
def test_a_null_is_no_class(wells, saved, null):
    with warned("Left unlabelled"):
        first, gap, last = labelled(wells, saved, ["1", null, "2"])
    assert (first, last) == ("F1", "F2") and pd.isna(gap)


def test_a_mistyped_depth_costs_only_the_rows_that_share_it(wells, saved):
    edges = [1001, 1002, 1030, 1004, 1005, 1006, 1007]
    rows = [f"{a},{b},{name}\n" for a, b, name in zip(edges, edges[1:], "abcdef", strict=False)]
    with warned("shares that depth: line 3, 4"):
        beds = wells[:1].ml.labels(saved("top,base,facies\n" + "".join(rows)))["Kite 1"]
    assert [name for *_, name in beds_of(beds)] == list("adef")


def test_labels_that_overlap(wells, saved):
    with warned("overlap over 1 m, first at 1009"):
        beds = wells[:1].ml.labels(saved("top,base,facies\n1000,1010,a\n1009,1020,b\n"))
    assert beds_of(beds["Kite 1"]) == [(1000, 1009, "a"), (1010, 1020, "b")]
    with pytest.raises(WellyMLError, match="overlap: 1000-1010 and 1001-1011"):
        wells[:1].ml.labels(saved("top,base,facies\n1000,1010,a\n1001,1011,b\n"))


def test_labels_in_a_file_for_each_well(wells, saved, tmp_path):
    files = {
        name: saved(f"top,base,lithology\n1000,1010,{rock}\n", f"picks/{name}_picks.csv")
        for name, rock in (("Kite 1", "s"), ("Lark 2", "sh"))
    }
    for labels in (files, list(files.values()), str(tmp_path / "picks")):
        found = {name: beds_of(beds) for name, beds in wells.ml.labels(labels).items()}
        assert found == {"Kite 1": [(1000, 1010, "s")], "Lark 2": [(1000, 1010, "sh")]}


def test_picks_of_format_1_open():
    path = Path(__file__).parents[1] / "files/picks_v1.csv"
    stored = pd.read_csv(path)
    names = stored["well"].unique()
    labels = Project([make_well(name, DEPTH, GR=DEPTH) for name in names]).ml.labels(path)
    read = [bed for name in names for bed in beds_of(labels[name])]
    assert read == list(stored[["top", "base", "facies"]].itertuples(index=False, name=None))


def test_core_with_from_and_to_limits_and_percent_signs(wells, saved):
    text = (
        "No,D_from_m,D_to_m,k_max,k_vert,Poro,Rock\n1-a,1010,1010.2,<.01,<.01,5.5%,lime\n"
        "1-b,1011,1011.4,<.01,<.01,-999.25,lime\n1-c,1012,1112.2,12,NP,20%,lime\n"
    )
    with pytest.warns(WellyMLWarning) as caught:
        well = wells[0].ml.with_core(saved(text))
    assert "k_max: 2 of 3 cells give only a limit" in str(caught[0].message)
    assert "line 4 ends above its top, or far below it" in str(caught[1].message)
    assert plugs(well, "Poro") == {1010.1: 5.5, 1012: 20} and well.data["CORE_Poro"].units == "%"
    assert plugs(well, "k_max") == {1012: 12}
    assert (
        "3 core plugs, midway between D_from and D_to. Permeability: CORE_k_max. Vertical "
        "permeability: CORE_k_vert. Porosity: CORE_Poro. Not used, as they hold text: No, Rock."
    ) in messages(well)


def test_core_finds_its_well_or_says_why_not(wells, saved):
    text = "well,Depth (ft MD),CPOR\nKite 1,3400,10\n,3500,20\nLark 2,3300,30\n"
    assert plugs(wells.ml.with_core(saved(text))[0], "CPOR") == {1036.32: 10, 1066.8: 20}
    with pytest.raises(WellyMLError, match="needs a column named well"):
        wells.ml.with_core(saved("depth,CPOR\n1010,10\n", "core.csv"))
    found = wells.ml.with_core(saved("depth,CPOR\n1010,10\n", "lark2coreperm.csv"))
    assert ["CORE_CPOR" in well.data for well in found] == [False, True]


def test_null_plugs_do_not_spoil_a_depth_match():
    depth = np.arange(1000, 1060, 0.1)
    density = 2.4 + 0.1 * np.sin(depth * 1.3) + 0.05 * np.sin(depth * 3.1)
    core = pd.DataFrame({"depth": depth[100:500:4] - 1, "CPOR": (2.65 - density[100:500:4]) * 60})
    core.loc[::10, "CPOR"] = -999.25
    matched = make_well("A", depth, RHOB=density).ml.match_core(core, "CPOR")
    assert_allclose(matched["shift"], 1, atol=0.06)


@pytest.mark.parametrize(
    ("names", "meaning"),
    [
        ("k_max|K 90|Kair|Kinf|CKHG|KH|k|hor. Perm|Кпр|Klinkenberg permeability", "permeability"),
        ("CPOR|Poro_percent|He porosity|PHI|Porosidade|Кп", "porosity"),
        ("CGD|G_den_G_CC|Grain density", "grain density"),
        ("Pore volume|Kerogen|Kaolinite|K_feldspar|K2O|Sw|Report no|Stratigraphic unit", None),
    ],
)
def test_what_a_column_of_core_holds(names, meaning):
    assert {plug_property(name) for name in names.split("|")} == {meaning}


def test_names_that_hold_no_unit_stay_whole():
    for name in ("Top_MD", "FROM", "BOTTOM", "TOP_FM", "RT_M", "DEPTH_MD", "MDRT", "PERM", "AZIM"):
        assert split_unit(name) == (name, "")


def path_of(well, survey):
    return well.ml.with_survey(survey).ml.table().loc[[1000, 1050, 1100], ["TVD", "NORTH", "EAST"]]


@pytest.mark.parametrize(
    "text",
    [
        "MD,INC,AZI\n0,0,\n1000,0,-999.25\n1100,90,90\n",
        "MD (ft BRT),Inclination (deg),Azimuth (grid)\n3280.83990,0,0\n3608.92388,90,90\n",
        "MD,INC (rad),AZI_rad\n1000,0,0\n1100,1.5707963,1.5707963\n",
        "# WELL NAME: Kite 1\n#=====\n  MD  X  AZIM  INCL\n#=====\n1100 5 90 90\n1000 5 0 0\n",
        "MD,Inc,Azi\n1000,0°,0°\n1100,90°,-270°\n",
    ],
)
def test_a_quarter_circle_to_the_east(wells, saved, text):
    radius, angle = 200 / np.pi, np.radians([0, 45, 90])
    expected = [1000 + radius * np.sin(angle), np.zeros(3), radius * (1 - np.cos(angle))]
    assert_allclose(path_of(wells[0], saved(text)).T, expected, atol=2e-3)


def test_what_a_survey_lacks_draws_a_warning(wells, saved):
    with warned("station on line 3 is left out"):
        path_of(wells[0], saved("MD,INC,AZI\n0,0,0\n500,25.5*,10\n1100,30,10\n"))
    with warned("no azimuth at 1 deviated"):
        well = wells[0].ml.with_survey(saved("MD,INC\n1000,0\n1100,90\n"))
    assert "NORTH" not in well.data
    assert well.ml.table()["TVD"].iloc[-1] == pytest.approx(1000 + 200 / np.pi, abs=1e-3)
    with warned("begins at 900 m, already at 40 degrees"):
        path_of(wells[0], saved("MD,INC,AZI\n900,40,10\n1100,40,10\n"))
    with pytest.raises(WellyMLError, match="'mils', under INC, is not a unit of angle"):
        path_of(wells[0], saved("MD,INC (mils),AZI\n0,0,0\n"))


def test_vertical_depth_from_any_source():
    stations = np.array([[0, 60, 0], [1200, 60, 0]])
    plain, by_welly = (make_well("A", DEPTH, GR=DEPTH) for _ in range(2))
    by_welly.location.add_deviation(stations, td=1300)
    sources = [
        by_welly,
        plain.ml.with_survey(pd.DataFrame(stations, columns=["MD", "INC", "AZI"])),
        make_well("A", DEPTH, units={"TVD": "ft"}, TVD=DEPTH / 2 / 0.3048),
        make_well("A", DEPTH, TVDSS=-DEPTH / 2),
    ]
    depth = np.array([1100.4, 1010.5])
    for well in sources:
        assert_allclose(true_vertical_depth(from_well(well), depth), depth / 2, atol=1e-3)
    assert true_vertical_depth(from_well(plain), depth) is None


HEADERS = st.sampled_from(
    [
        "well",
        "API",
        "zone",
        "Group",
        "Formation",
        "top",
        "base",
        "depth (ft)",
        "MD",
        "facies",
        "INC",
        "AZI",
        "CPOR",
        "type",
        "unit",
        "",
    ]
)
CELLS = st.sampled_from(
    [
        "Kite 1",
        "Ash Gp",
        "Ash Base",
        "1010",
        "1020,5",
        "1e400",
        "-999.25",
        "<0.01",
        "5%",
        "0",
        "90",
        "ft",
        '"',
        "#",
        "Total",
        "",
        "",
        "",
        "",
    ]
)
TABLES = st.builds(
    lambda header, rows, mark: "\n".join(mark.join(row) for row in [header, *rows]) + "\n",
    st.lists(HEADERS, min_size=1, max_size=6),
    st.lists(st.lists(CELLS | st.text(max_size=3), max_size=6), max_size=6),
    st.sampled_from([",", ";", "\t", " ", "   "]),
)


@settings(max_examples=120)
@given(TABLES)
def test_any_table_gives_a_result_or_our_error(wells, tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(text.encode(errors="replace"))
    well, project = wells[0].ml, wells[:1].ml
    for read in (read_table, well.with_tops, well.with_core, well.with_survey, project.labels):
        with warnings.catch_warnings(), contextlib.suppress(WellyMLError):
            warnings.simplefilter("ignore", WellyMLWarning)
            assert read(path) is not None


@pytest.mark.parametrize("first", ["12", "broken"])
def test_a_row_of_units_that_read_like_names_is_no_header(wells, saved, first):
    text = (
        "Sample,Depth,Porosity,Kair,Klinkenberg\n,ft,%,md,md\n"
        f"1,3300,21.5%,{first},10\n2,3310,12.0%,3,2\n3,3320,9.0%,2,1\n"
    )
    with warnings.catch_warnings(action="ignore"):
        curves = from_well(wells[0].ml.with_core(saved(text))).channels
    porosity = next(curve for curve in curves if curve.mnemonic == "CORE_Porosity")
    assert_allclose(porosity.depth, [1005.84, 1008.888, 1011.936])
    assert_allclose(porosity.values, [21.5, 12, 9])


@pytest.mark.parametrize(
    ("name", "unit"),
    [("Кпр, мкм2", "мкм2"), ("Permeability, D", "D"), ("Perm_darcy", "darcy"), ("Perm D", "")],
)
def test_a_unit_at_the_end_of_a_permeability_s_name(wells, name, unit):
    cored = wells[0].ml.with_core(pd.DataFrame({"MD": [1010, 1020], name: [0.5, 1.2]}))
    assert from_well(cored).channels[-1].unit == unit


@pytest.mark.parametrize("header", ["Formación;Cima;Base", "地层;顶界深度;底界深度"])
def test_tops_in_other_languages(wells, saved, header):
    path = saved(f"{header}\nAsh;1010;1050.5\nElm;1050.5;1100\n")
    assert wells[0].ml.with_tops(path).ml.zones().to_numpy().tolist() == ASH_AND_ELM


@pytest.mark.parametrize("name", ["Lithofacies code", "Subfacies No.", "Código de facies"])
def test_names_of_a_column_of_facies_codes(wells, saved, name):
    path = saved(f"Well,Top,Base,{name}\nKite 1,1010,1020,1.1\nKite 1,1020,1030,1.2\n")
    assert [bed.primary.lithology for bed in wells.ml.labels(path)["Kite 1"]] == ["F1.1", "F1.2"]
