"""Tables that come beside the logs, and messages that say what to click."""

import ast
import re
from pathlib import Path

import pytest

import welly_ml
from tests.helpers import las_text, write
from welly_ml_app._advice import in_clicks

PYTHON = re.compile(r"\b[a-z_]{3,}=|\(--[a-z]|\.ml\.")


@pytest.fixture
def wells(session, tmp_path):
    rows = [(depth, 50) for depth in range(100, 200)]
    return session.upload(*(write(tmp_path / f"{n}.las", las_text(rows, well=n)) for n in "AB"))


def zones(session, well):
    return session.space.project().ml.well(well).ml.zones().set_index("zone")["top"].to_dict()


def test_files_of_tops_add_up_and_are_removed_one_by_one(wells, tmp_path):
    wells.open("Wells", **{"wells.section": "Tops"})
    wells.add_table("tops", write(tmp_path / "1.csv", "well,zone,top\nA,Hugin,110\nB,Hugin,120\n"))
    wells.add_table("tops", write(tmp_path / "2.csv", "well,zone,top\nA,Sleipner,150\n"))
    assert zones(wells, "A") == {"Hugin": 110, "Sleipner": 150} and zones(wells, "B")
    assert zones(wells.click("Remove"), "A") == {"Sleipner": 150}


def test_columns_that_cannot_be_guessed_are_chosen_beside_a_preview(wells, tmp_path):
    wells.open("Wells", **{"wells.section": "Tops"})
    wells.add_table("tops", write(tmp_path / "x.csv", "lag,z1,z2\nHugin,400,1\nSleipner,500,2\n"))
    assert "click Use this table" in wells.said("warning")
    assert not PYTHON.search(wells.said("warning"))
    assert wells.app.dataframe[0].value["lag"].tolist() == ["Hugin", "Sleipner"]
    assert wells.widget("button", "Use this table").disabled
    choices = {
        "Zone name": "lag",
        "Top, measured depth": "z1",
        "Or every row belongs to": "B",
        "Depths are in": "ft",
    }
    for label, value in choices.items():
        wells.set("selectbox", label, value)
    wells.click("Use this table")
    assert zones(wells, "B") == pytest.approx({"Hugin": 121.92, "Sleipner": 152.4})
    assert zones(wells, "A") == {}


def test_labels_and_plugs_add_up_and_keep_their_text_and_units(wells, tmp_path):
    wells.space.classes.source = "Table"
    wells.open("Classes").add_table(
        "labels", write(tmp_path / "A.csv", "top,base,facies\n100,120,sand\n")
    )
    wells.add_table("labels", write(tmp_path / "x.csv", "hull,top,base,k\nB,100,130,=mud\n"))
    wells.set("selectbox", "Class", "k").set("selectbox", "Well column", "hull")
    found = wells.click("Use this table").space.labels()
    assert [striplog.ml.table()["facies"][0] for striplog in found.values()] == ["sand", "=mud"]

    wells.open("Wells", **{"wells.section": "Core"})
    wells.add_table("core", write(tmp_path / "y.csv", "z,POR (%)\n110.2,12\n111.4,0.5\n"))
    wells.set("selectbox", "Depth", "z").set("selectbox", "Or every row belongs to", "A")
    space = wells.click("Use this table").space
    plugs = space.project(space.reading.core_steps()).ml.well("A").data["CORE_POR"]
    assert plugs.units == "%" and plugs.df["CORE_POR"].to_dict() == {110.2: 12, 111.4: 0.5}


def test_tops_dropped_among_the_wells_are_offered_and_outlive_their_wells(wells, tmp_path):
    wells.upload(write(tmp_path / "tops.csv", "well,zone,top\nA,Hugin,110\n")).click("Tops")
    assert zones(wells, "A") == {"Hugin": 110}
    wells.space.uploads.remove([wells.space.uploads.wells / "A.las"])
    assert not wells.open("Wells").click("Set aside what no longer fits").app.error
    assert wells.space.project().ml.names == ["B"] and len(wells.space.reading.tops) == 1


def test_an_upload_that_states_no_depth_unit_and_no_well_is_asked_for_both(wells, tmp_path):
    wells.upload(write(tmp_path / "logs.csv", "DEPTH,RHOB\n110,2.3\n111,2.4\n"))
    assert not wells.app.warning and "states no depth unit" in wells.said("markdown")
    assert "does not name its well" in wells.click("Logs in m").said("markdown")
    summary = wells.set("selectbox", "Well of logs\\.csv", "B").space.summary()
    assert summary["logs"].to_dict() == {"A": "GR", "B": "GR RHOB"}
    assert "does not name its well" not in wells.said("markdown")


def test_wells_that_are_not_loaded_are_named_beside_their_own_table(wells, tmp_path):
    wells.add_table("tops", write(tmp_path / "t.csv", "well,zone,top\nA,Hugin,110\nNorth,Ile,9\n"))
    wells.add_table("core", write(tmp_path / "c.csv", "well,depth,POR\nA,110,12\nSouth,9,12\n"))
    wells.add_table("surveys", write(tmp_path / "B.csv", "MD,INC,AZI\n0,0,0\n200,10,90\n"))
    for name, said in (("Tops", "No well matches North."), ("Core", "No well matches South.")):
        assert wells.open("Wells", **{"wells.section": name}).said("warning") == said
    assert not wells.open("Wells", **{"wells.section": "Surveys"}).app.warning
    assert "vertical depths: B." in wells.said("markdown")


def test_a_table_of_logs_is_given_its_depth_column(session, tmp_path):
    session.upload(write(tmp_path / "C.csv", "hull (m),GR\n100,50\n101,60\n"))
    assert "set Depth column" in session.app.dataframe[0].value["problem"][0]
    assert session.set("selectbox", "Depth column", "hull").space.summary()["top"].tolist() == [100]


def test_a_message_keeps_its_cause_and_says_what_to_click():
    message = "a.csv: it states no depth unit. Give depth_unit='m' or 'ft' (--depth-unit)."
    assert in_clicks(message) == (
        "a.csv: it states no depth unit. On the Wells page, click Files, choose the file under "
        "Correct a file, and set Depths are in."
    )
    assert in_clicks("Well a=b has m=2; see 3.5 m.") == "Well a=b has m=2; see 3.5 m."


def messages_in(source):
    """The text of each error and warning, with X for what is filled in."""
    for node in ast.walk(ast.parse(source)):
        called = isinstance(node, ast.Call) and ast.unparse(node.func)
        if called and re.fullmatch(r"warn|\w*(WellyML|NotALog|DepthUnit)Error", called):
            for text in node.args[:1]:
                parts = text.values if isinstance(text, ast.JoinedStr) else [text]
                yield "".join(p.value if isinstance(p, ast.Constant) else "X" for p in parts)


def test_no_message_of_the_library_reaches_a_page_with_an_argument_in_it():
    package = Path(welly_ml.__file__).parent
    unreachable = ("cli", "batch", "processors")
    sources = [path for path in package.rglob("*.py") if path.parent.name not in unreachable]
    messages = [text for path in sources for text in messages_in(path.read_text("utf-8"))]
    assert sum(map(bool, map(PYTHON.search, messages))) > 20
    assert [text for text in map(in_clicks, messages) if PYTHON.search(text)] == []
