import contextlib
import json
import pickle
import warnings
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import stored
from tests.helpers import beds_of, two_rock_field, without
from welly_ml import Scheme, WellyMLError, WellyMLWarning, load_model

FILES = Path(__file__).parent.parent / "files"
ANSWERS = json.loads((FILES / "answers_v1.json").read_text())


@pytest.fixture(scope="module")
def saved(model, tmp_path_factory):
    return model.save(tmp_path_factory.mktemp("model") / "m.model")


def rewritten(saved, path, **changes):
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            new.writestr(
                name, json.dumps(json.loads(content) | changes) if name == "model.json" else content
            )
    return path


def test_a_model_comes_back_whole(model, saved, field):
    back = load_model(saved)
    assert repr(back) == repr(model)
    assert (back.logs, back.wells, back.scheme) == (model.logs, model.wells, model.scheme)
    assert back.scores.to_dict() == model.scores.to_dict()
    pd.testing.assert_frame_equal(back.classes, model.classes)
    for interval in (None, "Upper Sand"):
        pd.testing.assert_frame_equal(
            field[3].ml.predict_probabilities(back, interval=interval),
            field[3].ml.predict_probabilities(model, interval=interval),
        )


def test_the_file_is_data(saved):
    with zipfile.ZipFile(saved) as archive:
        assert {Path(name).suffix for name in archive.namelist()} == {".json", ".ubj", ".npy"}
        assert json.loads(archive.read("model.json"))["format_version"] == 2


def test_files_of_format_1_still_open():
    """These files stand for what users have stored. Never write them again."""
    model = load_model(FILES / "facies_v1.model")
    assert model.wells == ["W-1", "W-2"] and model.scores.accuracy > 0.95
    beds = beds_of(two_rock_field()[2].ml.predict_facies(model))
    assert beds[:2] == [(999.75, 1012.25, "sand"), (1012.25, 1024.75, "shale")] and len(beds) == 12
    assert Scheme.load(FILES / "scheme_v1.toml") == Scheme.from_cutoffs("B", carbonate=True)


def test_a_facies_model_of_format_2_still_knows_its_support():
    """This file stands for what users have stored. Never write it again."""
    model, well = load_model(FILES / "facies_v2.model"), two_rock_field()[2]
    beds = well.ml.predict_facies(model).ml.table()
    assert beds["facies"][:2].tolist() == ["SSCHC", "MUDST"] and beds["supported"].all()
    with pytest.warns(WellyMLWarning, match="lacks RHOB"):
        assert not without(well, "RHOB").ml.predict_facies(model).ml.table()["supported"].any()


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
@pytest.mark.parametrize("name", ANSWERS)
def test_other_kinds_of_format_1_still_give_their_answers(name):
    """These too stand for what users have stored. Never write them or their answers again."""
    model = load_model(FILES / f"{name}_v1.model")
    assert model.wells == ["W-1", "W-2"] and "W-1" in repr(model)
    assert stored.answer(name, model) == pytest.approx(ANSWERS[name], rel=1e-3, abs=1e-4)


def test_files_that_cannot_be_opened(saved, tmp_path):
    content = saved.read_bytes()
    (tmp_path / "cut").write_bytes(content[: len(content) // 2])
    (tmp_path / "flipped").write_bytes(content[:3000] + bytes(20) + content[3020:])
    (tmp_path / "pickle").write_bytes(pickle.dumps({}))
    for path, message in {
        tmp_path / "cut": "is damaged",
        tmp_path / "flipped": "is damaged",
        tmp_path / "pickle": "not a welly_ml model",
        tmp_path / "absent": "Cannot read",
        rewritten(saved, tmp_path / "newer", format_version=99): "newer welly_ml",
        rewritten(saved, tmp_path / "kind", kind="teapot"): "holds a teapot model",
        rewritten(saved, tmp_path / "empty", learners={}): "is damaged",
    }.items():
        with pytest.raises(WellyMLError, match=message):
            load_model(path)


def manifest_of(path):
    """With each member's content in place of its name, which is free."""
    with zipfile.ZipFile(path) as archive:
        text = archive.read("model.json").decode()
        for name in archive.namelist():
            text = text.replace(f'"{name}"', f'"{Path(name).suffix}"')
    return json.loads(text) | {"written_by": None, "format_version": None}


def cut_to(newer, older):
    """The newer manifest without the keys that were added after the older was written."""
    if isinstance(newer, dict) and isinstance(older, dict):
        return {key: cut_to(newer[key], older[key]) for key in newer if key in older}
    if isinstance(newer, list) and isinstance(older, list) and len(newer) == len(older):
        return list(map(cut_to, newer, older))
    return newer


@pytest.mark.parametrize("path", sorted(FILES.glob("*_v?.model")), ids=lambda path: path.stem)
def test_a_stored_model_is_saved_again_under_the_same_keys(path, tmp_path):
    again = manifest_of(load_model(path).save(tmp_path / "m"))
    assert cut_to(again, manifest_of(path)) == manifest_of(path)


def changed(name, tmp_path, keys, value):
    """A copy of a stored model, with one value of its manifest replaced."""
    path = FILES / f"{name}_v1.model"
    with zipfile.ZipFile(path) as archive:
        manifest = place = json.loads(archive.read("model.json"))
    for key in keys[:-1]:
        place = place[key]
    place[keys[-1]] = value
    return rewritten(path, tmp_path / "changed", **manifest)


LEARNER = ("learners", "whole")


@pytest.mark.parametrize(
    ("name", "keys", "value", "message"),
    [
        ("facies", (*LEARNER, "steps", 0, 0), "Wavelets", "newer .* processor Wavelets"),
        ("facies", (*LEARNER, "steps", 0, 1), {"soft": 1}, r"newer .* RangeFilter\(soft=\)"),
        ("facies", (*LEARNER, "members", 0, "columns"), [-1], "takes an unknown feature"),
        ("facies", (*LEARNER, "members", 0, "weight"), -1, "weights are not shares"),
        ("facies", (*LEARNER, "kinds"), [0, 7], "gives an unknown class"),
        ("facies", (*LEARNER, "steps", 4, 1, "lengths"), [2], "is damaged"),
        ("facies", (*LEARNER, "temperature"), 0, "temperature is not above zero"),
        ("facies", (*LEARNER, "temperature"), float("nan"), "NaN is not a number"),
        ("facies", ("classes", 0, "colour"), "red", "is damaged .* colour"),
        ("facies", ("wells",), ["W-1"], r"is damaged .*\$.wells"),
        ("curve", ("learners", 0, "band", "slopes"), [1.0], "band does not match"),
        ("curve", ("learners", 0, "members", "voters", 0, "columns"), [999], "is damaged"),
        ("curve_gru", ("learners", 0, "recipe", "architecture"), "lstm", "newer .* recipe lstm"),
        ("porosity", ("rock", "clusters", "centre"), [1.0], "clusters do not match"),
        ("image_pay", ("arrays",), ["ranges"], "weights are missing"),
        ("image_pay", ("layout", "stride"), 0, "windows have no size"),
    ],
)
def test_contents_that_make_no_sense_are_refused_on_opening(name, keys, value, message, tmp_path):
    with pytest.raises(WellyMLError, match=message):
        load_model(changed(name, tmp_path, keys, value))


def places_in(value, keys=()):
    parts = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value[:2])
        if isinstance(value, list)
        else ()
    )
    for key, part in parts:
        yield (*keys, key)
        yield from places_in(part, (*keys, key))


@pytest.mark.parametrize("name", ["facies", "electrofacies", "curve", "porosity"])
@given(data=st.data(), value=st.sampled_from([None, -1, 0, 999, "x", [], {}]))
def test_a_changed_file_is_refused_or_else_predicts(name, tmp_path_factory, data, value):
    keys = data.draw(st.sampled_from(list(places_in(manifest_of(FILES / f"{name}_v1.model")))))
    path = changed(name, tmp_path_factory.mktemp("changed"), keys, value)
    with warnings.catch_warnings(), contextlib.suppress(WellyMLError):
        warnings.simplefilter("ignore")
        assert len(stored.answer(name, load_model(path))) > 0
