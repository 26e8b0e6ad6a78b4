"""The Interpret page gives Python's answer, before and after an edit."""

import pandas as pd
import pytest

from welly_ml_app._net_pay import net_and_pay
from welly_ml_app._views import _interpreted, _lines
from welly_ml_app._views._interpreted import interpreted


@pytest.fixture
def page(loaded):
    return loaded.open("Interpret", well="SIM-4")


def headline(page):
    return page.open("Interpret").said("markdown").replace("\u2060", "")


def python_says(page, table=None, zone="Whole well", **cutoffs):
    cpi = page.space.project().ml.well("SIM-4").ml.interpret(table)
    return net_and_pay(cpi.ml.zone_summary(**cutoffs).loc[zone])


def test_the_figures_are_pythons_and_a_zone_only_filters_them(page):
    case = interpreted(page.space, "SIM-4")
    assert python_says(page) in headline(page)
    page.set("selectbox", "Zone", "Upper Sand").set("number_input", "Least porosity", 0.2)
    assert python_says(page, zone="Upper Sand", min_porosity=0.2) in headline(page)
    assert interpreted(page.space, "SIM-4") is case
    for side in ("Parameters", "Pickett", "GR", "Density"):
        assert not page.open("Interpret", **{"interpret.side": side}).app.error
    rows = page.open("Interpret", **{"interpret.section": "All wells"}).app.dataframe[0].value
    assert rows["Well"].tolist() == ["SIM-1", "SIM-2", "SIM-3", "SIM-4"]


def test_a_moved_line_changes_its_own_zone_and_is_undone(page):
    space, before = page.space, headline(page)
    case = interpreted(space, "SIM-4")
    row = int(case.parameters.index[case.parameters["zone"] == "Upper Sand"][0])
    wet = next(line for line in _lines.lines_of(case) if line.id == f"{row} rw")
    _lines.move_line(space, case, wet.id, 20 * wet.value)
    table = interpreted(space, "SIM-4").parameters
    ratio = table["rw"] / case.parameters["rw"]
    assert ratio[row] == pytest.approx(20, rel=0.01) and (ratio.drop(row) == 1).all()
    assert python_says(page, table) in headline(page) and python_says(page, table) not in before

    page.set("toggle", "Edit all zones", True)
    _lines.move_line(space, case, f"{row} gr_clean", 33.33)
    assert set(interpreted(space, "SIM-4").parameters["gr_clean"]) == {33.3}
    assert headline(page.open("Interpret").click("Undo").click("Undo")) == before


def test_an_impossible_value_is_refused_and_a_cleared_one_is_picked_again(page):
    space, picked = page.space, interpreted(page.space, "SIM-4").parameters
    _interpreted.change(space, "SIM-4", {(0, "gr_clean"): 900})
    assert "gr_clean" in page.open("Interpret").said("error") and not space.interpretation.tables
    _interpreted.change(space, "SIM-4", {(0, "gr_clean"): 5})
    _interpreted.change(space, "SIM-4", {(0, "gr_clean"): None})
    assert space.failure is None
    pd.testing.assert_series_equal(
        interpreted(space, "SIM-4").parameters["gr_clean"], picked["gr_clean"]
    )


def test_a_model_of_the_cpis_serves_every_page(page):
    page.space.training.recipes = ["cpi"]
    model = page.open("Train").click("Train").space.runs["cpi"].model
    assert page.app.dataframe[0].value["accuracy"][0] == model.scores.accuracy
    assert python_says(page, model) in headline(page) and "CPIs of 3 wells" in headline(page)
    for title in ("Compare", "Export"):
        assert not page.open(title).app.error


def test_export_shows_the_net_and_pay_of_compare_whatever_the_zone(loaded):
    loaded.open("Train").click("Train")
    loaded.space.prediction.correct("SIM-4", [(2560, 2590, "SSCHC")], False, "editing")
    script = loaded.open("Export").app.code[0].value
    row = loaded.set("selectbox", "Zone", "Upper Sand").app.dataframe[0].value.iloc[-1]
    assert loaded.app.code[0].value == script and "with_edits" in script
    said = loaded.open("Compare", well="SIM-4").said("markdown")
    assert f"Net {row['Net, along hole']}, pay {row['Pay, along hole']}" in said
