"""The real server in real Chromium, on real wells.

In order: the log view, one answer on every page, interpreting, keeping work, printing and loading.
"""

import io
import re
import zipfile

import lasio
import pandas as pd
import pytest

import welly_ml
from tests.app.browsing import LogView, choose, click, downloaded, expect, go, tab, upload
from tests.helpers import las_text, write
from welly_ml_app._net_pay import net_and_pay

pytestmark = pytest.mark.slow

SMALL = (1280, 720)
HUGIN = "Hugin Fm. VOLVE"
COAL = "#111111"


@pytest.fixture
def view(visit, volve_study):
    return LogView(visit(volve_study, SMALL)).settle()


def same(depths):
    return pytest.approx(depths, abs=0.01)


def headline(view):
    return view.page.locator(".st-key-log-headline")


def listed_depths(view):
    return [float(text.split()[0]) for text in view.node.locator(".place").all_inner_texts()]


def test_the_logs_fill_the_window_and_move_without_the_server(view):
    page = view.page
    assert view.canvas.bounding_box()["height"] > 440
    for part in (".headers", ".legend", ".overview"):
        expect(view.node.locator(part)).to_be_in_viewport(ratio=1)
    expect(view.node.locator(".legend")).to_contain_text("Muddy sandstone (MUDSS)")

    top, base = view.depths()
    view.wheel(-200)
    upper, lower = view.depths()
    assert upper < top and lower - upper == same(base - top)
    view.wheel(-400, "Control")
    closer = view.depths()
    assert closer[1] - closer[0] < 0.5 * (base - top)
    assert sum(closer) == pytest.approx(upper + lower, abs=2)  # about the pointer
    assert page.locator(".stMain").evaluate("main => main.scrollTop") == 0
    assert view.node.evaluate("node => node.view.outbox.lastNumber") == 0

    view.button("All").click()
    view.page.mouse.move(*view.point("beds:Predicted", 1500))
    expect(view.node.locator(".reading")).to_contain_text("Unsupported: too few logs")
    expect(view.node.locator(".legend")).to_contain_text("Unsupported")
    across = {view.colour("beds:Predicted", 1500, share / 40) for share in range(2, 16)}
    assert "#888888" in across and len(across) == 2

    view.wheel(-1500, "Control")
    strip = view.node.locator(".overview")
    strip.click(position={"x": 10, "y": strip.bounding_box()["height"] / 2})
    assert sum(view.depths()) / 2 == pytest.approx((102 + 4637) / 2, abs=15)

    first = view.node.locator(".place").first
    depth = float(first.inner_text().split()[0])
    first.click()
    top, base = view.depths()
    assert top < depth < base < top + 100
    view.button("Why this call?").click()
    expect(view.node.locator(".answer")).to_contain_text("For that, strongest first")
    assert view.depths() == same((top, base))

    view.wheel(50)
    place = view.depths()
    go(page, "Logs")
    expect(view.node.get_by_text("Predicted")).to_have_count(0)
    assert LogView(page).settle().depths() == same(place)


def test_a_dragged_interval_is_set_taught_and_undone_through_a_reload_and_a_restart(view, server):
    page = view.page
    choose(page, "Zone", HUGIN)
    expect(headline(view)).to_contain_text(f"of {HUGIN}")
    view.settle().wheel(40)
    place, totals = view.depths(), headline(view).inner_text()
    elsewhere = [view.colour("beds:Predicted", depth) for depth in range(4330, 4339)]

    view.drag(view.point("GR", 4320), view.point("GR", 4324))
    view.node.get_by_label("Class").select_option(label="Coal (COAL)")
    view.button("This interval").click()
    expect(view.node.get_by_role("status").first).to_contain_text(re.compile(r"changed [34]\.\d m"))
    expect(headline(view)).to_contain_text("Edited by you")
    assert view.settle().colour("beds:Predicted", 4321) == COAL
    assert [view.colour("beds:Predicted", depth) for depth in range(4330, 4339)] == elsewhere
    assert view.depths() == same(place)

    page.reload()
    view = LogView(page).settle()
    assert view.depths() == same(place) and view.colour("beds:Predicted", 4321) == COAL

    view.drag(view.point("GR", 4326), view.point("GR", 4329))
    view.node.get_by_label("Class").select_option(label="Muddy sandstone (MUDSS)")
    view.button("Teach the well").click()
    expect(headline(view)).to_contain_text("Adapted to your picks")
    view.settle().node.get_by_label("List", exact=True).select_option("Changed")
    changed = listed_depths(view)
    assert any(4325.8 < top < 4329 for top in changed)
    assert any(not 4325 < top < 4330 for top in changed)  # and rock that was not dragged over
    assert view.colour("beds:Predicted", 4321) == COAL

    # The new server must not lose the open tab's first click, nor repeat its last.
    app, state = page.locator(".stApp"), "data-test-connection-state"
    server.kill()
    expect(app).not_to_have_attribute(state, "CONNECTED")
    server.start()
    expect(app).to_have_attribute(state, "CONNECTED")
    view.canvas.press("Control+z")
    expect(headline(view)).to_contain_text("Edited by you")
    view.settle().button("Undo").click()
    expect(headline(view)).to_have_text(totals, use_inner_text=True)
    expect(view.button("Undo")).to_be_disabled()
    assert view.colour("beds:Predicted", 4321) != COAL and view.depths() == same(place)


def test_depths_scales_and_tracks_are_chosen_and_remembered(view, volve_study):
    page, headers = view.page, view.node.locator(".headers")
    expect(view.button("TVD")).to_be_disabled()  # 19 SR has no survey
    view.wheel(100)
    first_place = view.depths()
    choose(page, "Well", "15/9-F-15 C")
    expect(view.node).to_have_attribute("data-wells", "15/9-F-15 C")

    place = view.settle().depths()
    view.button("TVD").click()
    assert view.depths() == same(place)
    view.node.get_by_label("Depth scale").select_option(label="1:200")
    table = volve_study.project().ml.well("15/9-F-15 C").ml.table()
    upper, lower = (table["TVD"].dropna().asof(depth) for depth in view.depths())
    on_screen = view.canvas.bounding_box()["height"] * 0.0254 / 96
    assert lower - upper == pytest.approx(200 * on_screen, abs=0.3)
    view.button("TVDSS").click()
    view.node.get_by_label("drill floor").fill("54.9")
    page.keyboard.press("Enter")
    expect(headers).to_contain_text("TVDSS")
    view.button("Close").click()
    view.canvas.hover(position={"x": 200, "y": 1})
    expect(view.node.locator(".reading")).to_contain_text("m TVDSS")
    subsea = float(view.node.locator(".reading").inner_text().split()[0])
    assert subsea == pytest.approx(upper - 54.9, abs=0.3)

    view.button("Tracks").click()
    view.node.get_by_label("GR right").fill("0")
    page.keyboard.press("Enter")
    expect(view.node.get_by_text("The two ends must differ")).to_be_visible()
    view.node.get_by_label("GR right").fill("250")
    view.node.get_by_label("GR colour").fill("#ff00ff")
    view.node.get_by_role("checkbox", name="DT", exact=True).uncheck()
    view.node.get_by_label("Add a curve").select_option(label="DRHO")
    expect(headers).to_contain_text("DRHO")
    view.button("Close").click()
    place = view.settle().depths()

    # A new tab has only what the server kept.
    sent = view.node.get_attribute("data-handled")
    page.mouse.move(5, 300)
    expect(view.node).not_to_have_attribute("data-handled", sent)
    page = page.context.new_page()
    page.goto(view.page.url)
    view = LogView(page).settle()
    gamma = view.node.locator(".headers").get_by_title("GR, 0 to 250")
    expect(gamma).to_have_css("color", "rgb(255, 0, 255)")
    expect(view.node.locator(".headers").get_by_title("DT, ")).to_have_count(0)
    expect(view.button("TVDSS")).to_have_attribute("aria-pressed", "true")
    assert view.depths() == same(place)
    choose(page, "Well", "15/9-19 SR")
    expect(view.node).to_have_attribute("data-wells", "15/9-19 SR")
    assert sum(view.depths()) == same(sum(first_place))


def test_wells_side_by_side_hang_on_the_reservoir_and_are_joined(view, volve_study):
    view.page.get_by_text("Side by side").click()
    expect(view.node).to_have_attribute("data-wells", re.compile(".+, .+, .+"))
    zones = volve_study.project().ml.well("15/9-19 SR").ml.zones().set_index("zone")
    top, base = view.settle().depths()
    assert top < zones.loc[HUGIN, "top"] < base < top + 400
    colours = view.node.evaluate(
        """({ view }) => {
            const [x, y] = [view.wells[1].left - 10, Math.round(view.viewport.pixel(0))];
            const context = view.logCanvas.getContext("2d");
            return [y, y + 8].map((row) => [...context.getImageData(x, row, 1, 1).data]);
        }"""
    )
    line, tint = colours
    assert max(line[:3]) < 130 and line[3] == 255
    assert min(tint[:3]) > 150 and tint[3] > 0


def test_a_zone_only_filters_and_net_and_pay_are_pythons_on_every_page(view, volve_study, tmp_path):
    page, well = view.page, volve_study.project().ml.well("15/9-19 SR")
    summary = well.ml.zone_summary(well.ml.predict_facies(volve_study.runs["initial"].model))
    page.get_by_text("Blind", exact=True).click()
    expect(headline(view)).to_contain_text(net_and_pay(summary.loc["Whole well"]))
    whole = re.search(r"over (\d+) m", headline(view).inner_text())[1]
    choose(page, "Zone", HUGIN)
    expect(headline(view)).to_contain_text(net_and_pay(summary.loc[HUGIN]))
    thickness = summary.loc[HUGIN, "gross"]
    expect(headline(view)).to_contain_text(f"over {thickness:.0f} m of {HUGIN}")
    assert thickness < float(whole)
    top, base = well.ml.zones().set_index("zone").loc[HUGIN, ["top", "base"]]
    places = listed_depths(view.settle())  # the headline is drawn before the logs
    assert places and all(top - 0.1 < place < base for place in places)

    go(page, "Export")
    rows = pd.read_csv(downloaded(page, "Download the table", tmp_path), index_col="well")
    assert set(rows["zone"]) == {HUGIN}
    figures = ["net", "pay", "pay_p10", "pay_p90"]
    assert rows.loc["15/9-19 SR", figures].tolist() == same(summary.loc[HUGIN, figures].tolist())
    report = downloaded(page, "Report of these wells", tmp_path)
    assert report.stat().st_size < 8e6 and HUGIN in report.read_text(encoding="utf-8")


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


def test_from_files_and_tops_with_odd_columns_through_a_reload_to_an_export(visit, data, tmp_path):
    page, wells = visit(), data / "volve/wells"
    upload(page, [*wells.glob("15_9-F-15_[BC]/*.DLIS"), *wells.glob("15_9-19_SR/*.[lL][aA][sS]")])
    expect(page.get_by_text("3 wells")).to_be_visible()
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
    expect(page.locator(".st-key-job").get_by_role("button", name="Stop")).to_be_visible()
    page.reload()
    expect(page.get_by_text(re.compile(r"\d% agreement"))).to_be_visible()
    page.reload()
    expect(page.get_by_text("trained without this well")).to_be_visible()
    choose(page, "Well", "15/9-F-15 C")
    choose(page, "Zone", "Hugin")
    expect(page.locator(".st-key-log-headline")).to_contain_text("m of Hugin")
    for title in ("CPI", "Predicted", "Probability", "Differ"):
        expect(
            LogView(page).node.locator(".headers").get_by_text(title, exact=True)
        ).to_be_visible()

    go(page, "Export")
    with zipfile.ZipFile(downloaded(page, "Download the striplogs", tmp_path)) as archive:
        assert sum(name.endswith("_facies.las") for name in archive.namelist()) == 3
        las = lasio.read(io.StringIO(archive.read("15_9-19_SR_facies.las").decode(), None))
    hugin = las.df().loc[4320:4335, "FACIES"]
    assert las.well.WELL.value == "15/9-19 SR"
    assert las.params[f"FACIES_{hugin.mode()[0]:.0f}"].value == "SSCHC"


def test_a_bad_file_is_named_markup_is_text_and_browsers_are_apart(visit, tmp_path):
    markup = "<img src=x> **a** $b$ [c](d) :red[e] :smile:"
    with zipfile.ZipFile(tmp_path / "wells.zip", "w") as archive:
        archive.writestr("a/good.las", las_text([(1, 10), (2, 20)], well=markup))
    page = visit()
    upload(page, [tmp_path / "wells.zip", write(tmp_path / "__bad__.las", "~Version\n")])
    expect(page.get_by_text("Not read")).to_contain_text("__bad__.las")
    expect(page.get_by_text("1 well", exact=True)).to_be_visible()
    go(page, "Classes")
    error = page.get_by_test_id("stAlert")
    expect(error).to_contain_text("has no CPI")
    assert markup in error.inner_text().replace("\u2060", "")
    assert error.locator("img, a, strong, .katex").count() == 0

    other = visit()
    go(other, "Quality")
    expect(other.get_by_text("There are no wells yet")).to_be_visible()


def test_two_clicks_from_the_start_to_a_comparison(visit):
    page = visit()
    page.get_by_role("button", name="Simulated field").click()
    page.get_by_role("button", name="Train and compare").click()
    expect(LogView(page).node.locator(".toolbar")).to_contain_text("Simulated")
    expect(page.get_by_text(re.compile(r"9\d\.\d% agreement"))).to_be_visible()
