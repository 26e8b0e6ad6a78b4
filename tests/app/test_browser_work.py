"""Keeping, loading, interpreting and printing: the real server in real Chromium, on real wells."""

import re

import pytest

import welly_ml
from tests.app.browsing import LogView, choose, expect, go, upload
from tests.helpers import write
from welly_ml_app._net_pay import net_and_pay

pytestmark = pytest.mark.slow


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def tab(page, name):
    page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(folder / download.value.suggested_filename)
    return folder / download.value.suggested_filename


def test_from_raw_logs_to_pay_and_edits_that_outlast_a_reload_and_travel(visit, data, tmp_path):
    (raw,) = (data / "volve/wells/15_9-F-15_C").glob("*INPUT*.DLIS")
    page, well = visit(size=(1280, 720)), welly_ml.read_well(raw)
    headline = page.locator(".st-key-log-headline")

    def whole_well(cpi):
        return net_and_pay(cpi.ml.zone_summary().loc["Whole well"])

    upload(page, raw)
    click(page, "Interpret")
    expect(headline).to_contain_text(whole_well(well.ml.interpret()))

    view = LogView(page).settle()
    place, table = view.depths(), well.ml.parameters()
    depth = sum(place) / 2
    row = table.index[table["top"] <= depth][-1]
    clean = table.loc[row, "gr_clean"]
    view.drag(view.point("GR", depth, clean / 150), view.point("GR", depth, 45 / 150))
    expect(headline).to_contain_text("as you edited them")
    dragged = headline.inner_text()
    assert whole_well(well.ml.interpret()) not in dragged and view.settle().depths() == place

    tab(page, "Pickett")
    box = page.locator(".js-plotly-plot .nsewdrag").first
    expect(page.locator(".js-plotly-plot")).to_contain_text("Rw = ")
    x, y, width, height = box.bounding_box().values()
    view.drag((x + 0.2 * width, y + 0.1 * height), (x + 0.95 * width, y + 0.45 * height))
    expect(headline).not_to_have_text(dragged, use_inner_text=True)
    edited = headline.inner_text()

    page.reload()
    expect(headline).to_have_text(edited, use_inner_text=True)
    go(page, "Study")
    file = downloaded(page, "Save the study", tmp_path)
    study = welly_ml.load_study(file)
    (saved,) = study.parameters.values()
    assert saved.loc[row, "gr_clean"] == pytest.approx(45, abs=4)
    assert saved.loc[row, "rw"] > 2 * table.loc[row, "rw"]
    assert whole_well(study.project[0].ml.interpret(saved)) in edited

    other = visit()  # which finds the start page, and not the first browser's well
    upload(other, file)
    click(other, "Interpret")
    expect(other.locator(".st-key-log-headline")).to_have_text(edited, use_inner_text=True)
    click(other, "Undo")
    expect(other.locator(".st-key-log-headline")).to_have_text(dragged, use_inner_text=True)

    go(page, "Export")
    tab(page, "Printed log")
    tab(page, "1:1000")
    expect(page.get_by_text("At 1:1000")).to_be_visible()
    paper = downloaded(page, "Download the log", tmp_path)
    assert paper.name == "15_9-F-15_C_1-1000.pdf"
    points = float(re.search(rb"/MediaBox \[ ?0 0 [\d.]+ ([\d.]+)", paper.read_bytes())[1])
    hole = table["base"].max() - table["top"].min()
    assert hole < points * 25.4 / 72 < hole + 250  # millimetres, with the header and legend


def test_tops_are_given_their_columns_and_a_training_outlasts_a_reload(visit, data, tmp_path):
    page, wells = visit(), data / "volve/wells"
    upload(page, [*wells.glob("15_9-F-15_C/*.DLIS"), *wells.glob("15_9-19_SR/*.[lL][aA][sS]")])
    tab(page, "Tops")
    uploader = page.get_by_label("Tables of tops").locator("input[type=file]")
    uploader.set_input_files(write(tmp_path / "topper.csv", "lag;dyp\nHugin;3125\nSleipner;3162\n"))
    expect(page.get_by_test_id("stAlert")).to_contain_text("Choose its columns below")
    expect(page.get_by_test_id("stAlert")).not_to_contain_text("=")
    choose(page, "Zone name", "lag")
    choose(page, "Top, measured depth", "dyp")
    choose(page, "Or every row belongs to", "15/9-F-15 C")
    click(page, "Use this table")
    expect(page.get_by_text("in use, with your columns")).to_be_visible()
    uploader.set_input_files(data / "volve/tops/15_9_19_SR_TOPS_NPD.csv")
    expect(page.get_by_role("button", name="Remove")).to_have_count(2)

    click(page, "Train and compare")
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    page.reload()
    expect(page.get_by_text(re.compile(r"\d% agreement"))).to_be_visible()
    page.reload()
    expect(page.get_by_text("trained without this well")).to_be_visible()
    choose(page, "Well", "15/9-F-15 C")
    choose(page, "Zone", "Hugin")
    expect(page.locator(".st-key-log-headline")).to_contain_text("m of Hugin")
