"""Work is kept: in the workspace over a restart, and in the study file."""

import json
import os
import time
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import welly_ml
from tests.helpers import as_upload, las_text, write
from welly_ml import WellyMLError
from welly_ml_app import _shelf, _stored, _study_file
from welly_ml_app._workspace import Workspace


def restart(session, token="a browser", path=None):
    """The same browser at a new server, which has nothing in memory."""
    _shelf._open.clear()
    return type(session)(token, path)


def saved(space, folder):
    (folder / "field.study").write_bytes(_study_file.pack(space))
    return folder / "field.study"


def changed(file, edit):
    """A copy of a study file, with `edit` made to its manifest."""
    copy = file.with_name("changed.study")
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(copy, "w") as new:
        manifest = json.loads(old.read("study.json"))
        edit(manifest)
        for name in old.namelist():
            new.writestr(name, json.dumps(manifest) if name == "study.json" else old.read(name))
    return copy


@pytest.fixture
def small(session, tmp_path):
    return session.upload(write(tmp_path / "a.las", las_text([(1, 10), (2, 20)], well="A")))


def test_all_the_work_comes_back_after_a_restart_and_from_the_file(loaded, tmp_path):
    loaded.open("Quality").set("multiselect", "Leave out one log of a well", [("SIM-1", "PEF")])
    loaded.open("Classes").set("slider", "Clay where mudstone begins", 0.6)
    loaded.open("Train").click("Train")
    space, run = loaded.space, loaded.space.runs["initial"]
    space.prediction.add_pick("SIM-4", 2580, 2581, "MUDST")
    table = space.project().ml.well("SIM-4").ml.parameters().assign(rw=0.07)
    space.interpretation.tables["SIM-4"] = table
    space.save()
    blind = run.test.predictions["SIM-1"].ml.table()
    file = saved(space, tmp_path)

    again, elsewhere = restart(loaded), restart(loaded, "another browser")
    assert not elsewhere.space.has_wells() and not elsewhere.space.runs
    for kept in (again.space, elsewhere.shelf.open_file(as_upload(file))):
        pd.testing.assert_frame_equal(kept.project().ml.table(), space.project().ml.table())
        assert kept.zones() == space.zones() and kept.untrained() == []
        assert kept.prediction.picks.to_numpy().tolist() == [["SIM-4", 2580, 2581, "MUDST"]]
        pd.testing.assert_frame_equal(kept.interpretation.tables["SIM-4"], table)
        well, model = kept.project().ml.well("SIM-1"), kept.runs["initial"].blind_models["SIM-1"]
        assert not model.has_seen("SIM-1")
        depths = (blind["top"] + blind["base"]) / 2
        assert list(well.ml.predict_facies(model).ml.sample(depths)) == list(blind["facies"])
    for page in ("Train", "Compare", "Export"):
        assert not again.open(page).app.error and "Stale" not in again.said("warning")

    study = welly_ml.load_study(file)
    pd.testing.assert_frame_equal(study.project.ml.table(), space.project().ml.table())
    assert study.models["initial"].scores.accuracy == run.test.accuracy
    assert study.picks["facies"].tolist() == ["MUDST"]
    cpi = study.project.ml.well("SIM-4").ml.interpret(study.parameters["SIM-4"])
    assert set(cpi.ml.parameters()["rw"]) == {0.07}


def test_a_study_takes_the_logs_of_path_with_their_corrections_and_nothing_else(session, tmp_path):
    write(tmp_path / "field/deep/B.csv", "DEPTH,GR\n100,50\n101,60\n")
    write(tmp_path / "field/salaries.doc", "private")
    here = restart(session, path=str(tmp_path / "field")).open("Wells")
    here.set("multiselect", "Files", ["field/deep/B.csv"])
    here.widget("selectbox", "Depths are in").set_value("ft")
    file = saved(here.click("Apply").space, tmp_path)
    assert zipfile.ZipFile(file).namelist() == ["study.json", "opened/field/deep/B.csv"]
    (tmp_path / "field/deep/B.csv").unlink()
    assert welly_ml.load_study(file).project.ml.summary()["unit"].tolist() == ["ft"]
    once_more = saved(session.shelf.open_file(as_upload(file)), tmp_path)
    assert welly_ml.load_study(once_more).project.ml.summary()["unit"].tolist() == ["ft"]


def test_opening_or_starting_a_study_leaves_the_last_one_to_go_back_to(small):
    first = small.space.uploads.root
    small.open("Study").click("Start a new study")
    assert not small.shelf.current().has_wells()
    assert "1 well (A)" in small.shelf.studies()[first]
    assert small.shelf.choose(first).has_wells()
    small.open("Study").widget("button", "Delete it").click().run()
    assert not first.exists()


def test_only_studies_unopened_for_ninety_days_are_cleared(small):
    old, newer = small.space.uploads.root, small.shelf.new().uploads.root
    stranger = write(_shelf.home() / "notes" / old.name / "keep.txt", "mine").parent
    for folder, days in ((old, 91), (newer, 89), (stranger, 500)):
        os.utime(folder, (time.time() - days * 86400,) * 2)
    _shelf._open.clear()
    _shelf.clear_old()
    assert [old.exists(), newer.exists(), stranger.exists()] == [False, True, True]


def test_a_damaged_workspace_is_left_alone_and_named(small):
    record = small.space.uploads.root / "study.json"
    record.write_text("{")
    assert "left as it is" in restart(small).open("Wells").said("error")
    assert record.read_text() == "{"


def step(path, *args, **options):
    return {"call": {"$call": path, "args": list(args), "options": options}, "well": None}


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda m: m.update(format_version=2), "newer welly_ml"),
        (lambda m: m.update(format="other"), "not a study file"),
        (lambda m: m.pop("models"), "damaged"),
        (lambda m: m["steps"].append(step("ml.export", "out")), "step 'ml.export'"),
        (lambda m: m["steps"].append(step("ml.with_tops", "tops.csv")), "outside the study"),
        (lambda m: m["app"]["quality"]["edits"].append(step("ml.export")), "step 'ml.export'"),
        (lambda m: m["app"].update(opened={"$file": "../other"}), "lacks its file"),
        (lambda m: m["app"].update(opened="other"), "damaged"),
        (
            lambda m: m["app"]["quality"]["edits"].append({"call": {"path": "ml.export"}}),
            "damaged",
        ),
    ],
)
def test_a_study_that_is_newer_damaged_or_looks_outside_is_refused(small, tmp_path, edit, reason):
    file = changed(saved(small.space, tmp_path), edit)
    with pytest.raises(WellyMLError, match=reason):
        small.shelf.open_file(as_upload(file))
    assert small.shelf.current() is small.space and len(small.shelf.studies()) == 1


def test_other_files_and_full_folders_are_refused(small, tmp_path):
    file = saved(small.space, tmp_path)
    with pytest.raises(WellyMLError, match="not an empty folder"):
        welly_ml.load_study(file, tmp_path)
    file.write_bytes(file.read_bytes()[:-40])
    with pytest.raises(WellyMLError, match="not a study file, or is damaged"):
        welly_ml.load_study(file)
    with pytest.raises(WellyMLError, match="Cannot open"):
        welly_ml.load_study(tmp_path / "absent.study")


TEXT = st.text('a$"\\ø井', max_size=4)
KEYS = TEXT | st.sampled_from(["$file", "$call", "$tuple"]) | st.integers()
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats(allow_nan=False) | TEXT,
    lambda inner: st.lists(inner) | st.tuples(inner, inner) | st.dictionaries(KEYS, inner),
    max_leaves=5,
)


@given(VALUES)
def test_any_choice_comes_back_as_it_was(value):
    space = Workspace()
    space.view["choice"] = value
    space.save()
    assert _stored.read_work(space.uploads.root).view == {"choice": value}


def test_a_study_of_the_first_format_opens_whole(session):
    """The file is of two short SIMULATED wells. It is never to be written anew."""
    file = Path(__file__).parents[1] / "files/field_v1.study"
    study = welly_ml.load_study(file)
    first, second = (well.ml.table() for well in study.project)
    assert first["GR"].mean() == pytest.approx(50.852, abs=0.001)
    assert {"TVD", "NPHI"} <= set(first) and "NPHI" not in second
    assert study.project[0].data["CORE_porosity"].df.iloc[:, 0].tolist() == [21, 18]
    assert study.project[1].ml.zones().iloc[0][["zone", "top"]].tolist() == ["Sand", 2506]
    assert study.models["initial"].scores.accuracy == pytest.approx(0.4267, abs=0.0001)
    assert study.picks.to_numpy().tolist() == [["SIM-2", 2516, 2518, "SS"]]
    assert study.edits.to_numpy().tolist() == [["SIM-2", 2526, 2527, "MUDST"]]
    assert study.parameters["SIM-1"]["rw"][0] == 0.07

    space = session.shelf.open_file(as_upload(file))
    assert space.untrained() == [] and space.classes.mud == 0.6
    assert set(space.runs["initial"].blind_models) == {"SIM-1", "SIM-2"}
    assert space.prediction.last_change("SIM-2").description == "editing MUDST"
    assert "Adapted to your picks" in restart(session).open("Compare").said("markdown")
    kept = json.loads((space.uploads.root / "study.json").read_bytes())["app"]
    stored = json.loads(zipfile.ZipFile(file).read("study.json"))["app"]
    assert keys_of(stored) <= keys_of(kept)  # a field that was renamed would be lost silently


def keys_of(data, path=""):
    if not isinstance(data, dict):
        return {path}
    return {path}.union(*(keys_of(value, f"{path}/{key}") for key, value in data.items()))
