import json
import re
import shutil
import sys
from unittest.mock import Mock

import pandas as pd
import pytest

from tests.helpers import las_text, two_rock_field, write
from welly_ml import WellyMLError, datasets, save_table
from welly_ml_app import _uploads
from welly_ml_app._jobs import Estimate
from welly_ml_app._views import VIEWS

SECTIONS = {
    "Wells": ("wells.section", ["Logs", "Files", "Curves", "Tops", "Surveys", "Core", "Notes"]),
    "Quality": (
        "quality.section",
        ["Box plots", "Histogram", "Crossplot", "One well", "What was done"],
    ),
    "Train": (
        "train.section",
        ["By well", "Confusion", "Importance", "Thickness", "Worth of picks"],
    ),
    "Compare": ("compare.section", ["One well", "Side by side"]),
    "Export": ("export.section", ["Predicted facies", "Wells"]),
}


@pytest.fixture
def trained(loaded):
    return loaded.open("Train").click("Train")


@pytest.mark.parametrize("view", VIEWS, ids=lambda view: view.title)
def test_an_empty_page_says_what_to_do(session, view):
    assert "example" in session.open(view.title).said("info")


def test_without_a_model_the_later_pages_point_to_train(loaded):
    for page in ("Compare", "Export"):
        assert "Train page" in loaded.open(page).said("info")


def test_every_section_shows_and_nothing_is_lost_or_retrained(trained):
    run = trained.space.runs["initial"]
    trained.open("Compare").set("number_input", "Thinnest bed", 1.0)
    for page, (key, sections) in SECTIONS.items():
        for name in sections:
            assert not trained.open(page, **{key: name}).app.error, (page, name)
    assert trained.open("Compare").widget("number_input", "Thinnest bed").value == 1.0
    assert trained.space.runs["initial"] is run and trained.space.job is None
    assert trained.open("Train").widget("button", "Train").disabled


def test_the_first_look_is_the_final_model_and_comes_before_any_fold(field):
    events = []
    test = field.ml.blind_test(
        recipe="initial", on_model=events.append, progress=lambda text, _: events.append(text)
    )
    (at,) = [i for i, event in enumerate(events) if not isinstance(event, str)]
    assert not any("Fold" in text for text in events[:at]) and "Fold 1" in events[at + 1]
    answers = [
        field[3].ml.predict_probabilities(model)
        for model in (
            events[at],
            test.fit_model(),
            field.ml.fit_facies(recipe="initial", blind=False),
        )
    ]
    assert answers[0].equals(answers[1]) and answers[0].equals(answers[2])


def test_a_stopped_or_killed_training_loses_nothing(loaded):
    loaded.space.train()
    loaded.space.job.stop()
    loaded.space.job.thread.join()
    assert not loaded.open("Train").app.error and not loaded.widget("button", "Train").disabled
    loaded.space.train()
    loaded.space.job._worker.kill()
    loaded.space.job.thread.join()
    assert "Your work is kept" in loaded.open("Train").said("error")


def test_the_estimate_of_the_time_left_allows_for_work_that_reports_no_progress():
    """The seconds and shares are of the default training on Volve, which ended at 35.8 s."""
    estimate = Estimate(0)
    estimate.update(7.0, 0.03)
    assert estimate.end is None
    steps = [(8.5, 0.17), (9.8, 0.25), (11.7, 0.3), (14.4, 0.44), (18.7, 0.47), (28.6, 0.79)]
    for now, done in steps:
        estimate.update(now, done)
        assert estimate.end - now == pytest.approx(35.8 - now, rel=0.25)


def test_a_moved_cutoff_changes_the_labels_and_marks_results_stale(trained):
    def sand():
        return trained.space.labels()["SIM-1"].ml.table().query("facies == 'SS'")["thickness"].sum()

    before = sand()
    trained.open("Classes").set("slider", "Clay where muddy sandstone begins", 0.1)
    assert sand() < 0.8 * before
    for page in ("Train", "Compare", "Export"):
        assert "Stale" in trained.open(page).said("warning")
    trained.open("Classes").set("slider", "Clay where muddy sandstone begins", 0.9)
    assert "rising cutoffs" in trained.said("error")
    trained.set("slider", "Clay where muddy sandstone begins", 0.25)
    assert "Stale" not in trained.open("Compare").said("warning")


def test_the_script_repeats_what_was_done(loaded, tmp_path, monkeypatch):
    loaded.open("Quality").set("multiselect", "Leave out one log of a well", [("SIM-1", "PEF")])
    loaded.set("toggle", "Mask bad hole, casing, spikes and flat lines", True)
    loaded.set("multiselect", "Normalise logs", ["GR"]).set(
        "multiselect", "Leave out wells", ["SIM-3"]
    )
    loaded.open("Classes").set("slider", "Clay where mudstone begins", 0.6)
    loaded.open("Train").set("selectbox", "Learn from", "Upper Sand").click("Train")
    loaded.space.prediction.add_pick("SIM-4", 2580, 2581, "MUDST")
    loaded.open("Export", **{"export.table": "Confidence"})
    shown, script = loaded.app.dataframe[0].value, loaded.app.code[0].value
    assert str(loaded.space.uploads.root) not in script

    shutil.copytree(loaded.space.uploads.wells, tmp_path / "uploads")
    shutil.copy(tmp_path / "wells/tops.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(script, names)
    assert list(names["predictions"]) == ["SIM-1", "SIM-2", "SIM-4"]
    pd.testing.assert_series_equal(
        names["predictions"].summary()["confidence"], shown["confidence"], check_index_type=False
    )
    assert (tmp_path / "results/SIM-4_facies.las").exists()


def test_a_file_is_given_its_depth_unit_and_its_well_in_place(session, tmp_path):
    session.upload(write(tmp_path / "mystery.csv", "DEPTH,GAM2\n100,50\n101,60\n"))
    assert "mystery.csv: it states no depth unit" in session.said("warning")
    session.set("multiselect", "Files", ["uploads/mystery.csv"])
    session.widget("selectbox", "Depths are in").set_value("ft")
    session.widget("text_input", "Belongs to well").set_value("A-1")
    session.click("Apply").open("Wells", **{"wells.section": "Curves"})
    session.set("selectbox", "Is the log", "GR").set("text_input", "In the unit", "furlong").click(
        "Apply"
    )
    assert "not a unit of GR" in session.said("error") and session.space.reading.mapping == {}
    session.set("text_input", "In the unit", "API").click("Apply")
    assert session.space.summary().loc["A-1", ["unit", "logs"]].tolist() == ["ft", "GR"]


def test_a_label_curve_is_learned_under_the_names_typed(session, tmp_path):
    session.space.training.recipes = ["initial"]
    session.upload(*two_rock_field().ml.export(tmp_path))
    assert "no CPI" in session.click("Train and compare").said("error")
    session.space.classes.source = "Curve"
    session.open("Classes").set("selectbox", "Curve of codes or names", "FAC").set(
        "text_input", "Code 5", "shale"
    )
    session.open("Train").click("Train")
    assert list(session.space.runs["initial"].model.classes.index) == ["F1", "shale"]


def test_uploads_keep_namesakes_and_have_limits(session, tmp_path, monkeypatch):
    paths = [write(tmp_path / name / "logs.las", las_text([(1, 1)], well=name)) for name in "AB"]
    assert sorted(session.upload(*paths, paths[0]).space.summary().index) == ["A", "B"]
    assert len(session.space.uploads.files) == 2
    monkeypatch.setattr(_uploads, "MOST_FILES", 3)
    with pytest.raises(WellyMLError, match="At most 3 files"):
        session.upload(*paths)


def test_an_unexpected_fault_shows_no_traceback(loaded, monkeypatch):
    monkeypatch.setattr(loaded.space, "labels", lambda: 1 / 0)
    loaded.space.page = "Classes"
    loaded.app.run()
    assert not loaded.app.exception and "Your work is kept" in loaded.said("error")


def test_keras_is_not_reset_after_every_click(session, monkeypatch):
    keras = Mock()
    monkeypatch.setitem(sys.modules, "keras", keras)
    session.open("Study")
    keras.backend.clear_session.assert_not_called()


def test_a_curve_is_learned_predicted_and_goes_stale(loaded):
    loaded.open("Curves", **{"curve.logs": ["DT"]}).click("Train")
    assert float(loaded.app.metric[0].value) > 0.7 and loaded.widget("button", "Train").disabled
    for name in ("Blind logs", "Predict"):
        assert not loaded.open("Curves", **{"curve.section": name, "curve.elastic": True}).app.error
    assert "no measured DTS" in loaded.open(
        "Curves", **{"curve.well": "SIM-2", "curve.tie": True}
    ).said("error")
    assert "Stale" in loaded.open("Curves", **{"curve.target": "RHOB"}).said("warning")


def test_sharpening_thin_beds_and_resolution(loaded):
    band = loaded.open("Sharpen", **{"sharpen.method": "dempster_shafer"}).said("caption")
    assert "GR_SHARP is by dempster_shafer" in band and "not a confidence interval" in band
    for name, column in (("Thin beds", "RHOB_TRUE"), ("Resolution", "span")):
        assert column in loaded.open("Sharpen", **{"sharpen.section": name}).app.dataframe[0].value


def test_clusters_are_found_and_merged_by_name(loaded):
    loaded.open("Clusters", **{"clusters.count": 3}).click("Train")
    loaded.set("text_input", "E1", "sand").set("text_input", "E2", "sand")
    table = (
        loaded.open("Clusters", **{"clusters.section": "Against the CPI"}).app.dataframe[0].value
    )
    assert sorted(table.index) == ["E3", "sand"]
    for name in ("One well", "How many"):
        assert not loaded.open("Clusters", **{"clusters.section": name}).app.error


def test_porosity_without_and_with_plugs(loaded, field, tmp_path):
    summary = loaded.open("Porosity", **{"porosity.section": "By zone"}).app.dataframe[0].value
    assert "Net, outer bounds" not in summary and loaded.widget("button", "Train").disabled
    plugs = save_table(datasets.simulate_plugs(field[0]), tmp_path / "SIM-1 core.csv")
    loaded.add_table("core", plugs).click("Train")
    loaded.set("number_input", "Least porosity", 0.2)  # within the sands' range
    whole = loaded.app.dataframe[0].value.set_index("Zone").loc["Whole well"]
    net, low, high = map(
        float, re.findall(r"[\d.]+", whole["Net, along hole"] + whole["Net, outer bounds"])
    )
    assert low < net < high
    assert "Brackets" not in loaded.said("caption")
    plot = loaded.open("Porosity", **{"porosity.section": "Logs"}).app.get("plotly_chart")[0]
    assert "PHI_CORE" in plot.proto.spec and "PERM_CORE" in plot.proto.spec
    methods = loaded.open("Porosity", **{"porosity.section": "Against core"}).app.dataframe[0]
    assert not loaded.app.error and not json.loads(methods.proto.columns)["_index"]["hidden"]


def test_images_before_and_after_and_breakouts(session, imaged, tmp_path):
    session.upload(*imaged.ml.export(tmp_path, "parquet", image="AMP"))
    assert "6 pads removed" in session.open("Images").said("caption")
    assert (
        len(session.open("Images", **{"images.section": "Breakouts"}).app.dataframe[0].value) == 1
    )
    assert "deep" in session.open("Images", **{"images.section": "Learn"}).said("info")


def test_wells_without_images_are_told_where_to_get_some(loaded):
    assert "No well has an image" in loaded.open("Images").said("info")
