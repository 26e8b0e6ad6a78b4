import copy
import datetime
import warnings

import pandas as pd
import pytest
from welly import Project

from tests.helpers import two_rock_field
from welly_ml.plots._conclusion import findings

MARKUP = "<img src=x onerror=document.title='hacked'></script><b>"


def opened(browser, path):
    """The page once drawn, and everything that it asked the network for or failed at."""
    page, trouble = browser.new_page(), []
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or trouble.append(r.url))
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-drawn]", timeout=90_000)
    return page, trouble


def test_the_blind_report_draws_without_a_network(browser, blind, tmp_path):
    page, trouble = opened(browser, blind.to_html(tmp_path / "report.html"))
    assert trouble == []
    assert page.locator(".js-plotly-plot").count() == page.locator(".plot").count() >= 9
    text = page.inner_text("body")
    assert f"{blind.accuracy:.1%}" in text and "simulated, not measured" in text


def test_markup_in_names_stays_text(browser, tmp_path):
    wells = copy.deepcopy(two_rock_field())
    wells[2].name = MARKUP
    model = wells.ml.fit_facies("FAC", recipe="initial", names={1: MARKUP, 5: "shale"})
    report = Project([wells[2]]).ml.predict_facies(model).to_html(tmp_path / "report.html")
    page, trouble = opened(browser, report)
    assert trouble == [] and page.title() != "hacked" and page.locator("img").count() == 0
    assert MARKUP in page.locator("h2").all_inner_texts()
    assert MARKUP in page.locator(".legendtext").all_text_contents()


def test_a_report_opens_with_the_field_the_conclusion_and_the_pay(field, model):
    predictions = field.ml.predict_facies(model)
    page, pay = predictions.to_html(), field.ml.zone_summary(predictions)["pay"]
    order = [
        "Field: Simulated field",
        str(datetime.date.today()),
        "Pay is found in 4 of 4 wells.",
        f"SIM-4 has {pay['SIM-4', 'Whole well']:.1f} m along the hole",
        "<td>Whole well</td>",
        "macro F1",
    ]
    places = [page.index(text) for text in order]
    assert places == sorted(places)


def test_a_few_whole_wells_make_a_small_report(volve, model):
    wells = volve.ml.select(["15/9-F-14", "15/9-F-1 C", "15/9-F-11 T2", "15/9-F-4"])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the model is of another field
        assert len(wells.ml.predict_facies(model).to_html()) < 8e6


@pytest.mark.parametrize(
    ("pays", "ending"), [((8, 2), ", mostly in Hugin Fm."), ((5, 5), " along the hole.")]
)
def test_pay_is_placed_in_a_formation_and_not_in_a_group_that_runs_on(pays, ending):
    by_zone = pd.DataFrame(
        {"gross": [900, 50, 40, 900], "pay": [10, *pays, 10], "remarks": ""},
        ["Shetland Gp.", "Hugin Fm.", "Sleipner Fm.", "Whole well"],
    )
    figures = {"top": 0, "base": 900, "unit": "m", "net_pay": 10, "unsupported": 0}
    summary = pd.DataFrame(figures | dict.fromkeys(["pay_p10", "pay_tvd"], float("nan")), ["A"])
    assert findings(summary, {"A": by_zone})[1].endswith(ending)
