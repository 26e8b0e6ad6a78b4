"""The log view in real Chromium, on three Volve wells, in a small window."""

import re

import pytest
from playwright.sync_api import expect

from tests.app.browsing import LogView, choose, go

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


def test_a_dragged_interval_is_set_taught_and_undone_in_place(view):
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
    view.node.get_by_label("Class").select_option(label="Water-filled sandstone (SS)")
    view.button("Teach the well").click()
    expect(headline(view)).to_contain_text("Adapted to your picks")
    news = view.settle().node.get_by_role("status").first.inner_text()
    assert float(re.search(r"changed ([\d.]+) m", news)[1]) > 3.1  # more than was dragged
    assert view.colour("beds:Predicted", 4321) == COAL

    page.keyboard.press("Control+z")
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
