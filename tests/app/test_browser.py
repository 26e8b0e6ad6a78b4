"""The real server in real Chromium."""

import io
import re
import zipfile

import lasio
import pytest
from playwright.sync_api import expect

from tests.app.browsing import LogView, go, upload
from tests.helpers import las_text, write

pytestmark = pytest.mark.slow


def test_from_volve_files_to_an_export(visit, data):
    page, wells = visit(), data / "volve/wells"
    upload(page, [*wells.glob("15_9-F-15_[BC]/*.DLIS"), *wells.glob("15_9-19_SR/*.[lL][aA][sS]")])
    expect(page.get_by_text("3 wells")).to_be_visible()
    page.get_by_role("button", name="Train and compare").click()
    expect(page.get_by_text(re.compile(r"\d% agreement"))).to_be_visible()
    for title in ("CPI", "Predicted", "Probability", "Differ"):
        expect(
            LogView(page).node.locator(".headers").get_by_text(title, exact=True)
        ).to_be_visible()

    go(page, "Export")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the striplogs").click()
    with zipfile.ZipFile(download.value.path()) as archive:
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
