"""The Compare and Logs pages without a browser: one answer, whatever is shown."""

import json
import threading
from itertools import pairwise
from queue import SimpleQueue

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from welly_ml_app._ahead import Results
from welly_ml_app._net_pay import net_and_pay
from welly_ml_app._prediction import Prediction
from welly_ml_app._views._case import case_of
from welly_ml_app._views._log_page import reservoir

ZONE = "Upper Sand"


@pytest.fixture
def trained(loaded):
    return loaded.open("Train").click("Train").open("Compare")


def sent(session):
    """What the page gave its log view."""
    payload = session.app.get("bidi_component")[0].proto.bytes
    return json.loads(payload[4 : 4 + int.from_bytes(payload[:4], "little")])


def test_a_zone_filters_every_figure_and_never_the_prediction(trained):
    space, run = trained.space, trained.space.runs["initial"]
    assert f"{run.test.by_well.loc['SIM-1', 'accuracy']:.1%} agreement" in trained.said("markdown")
    assert "trained without this well" in trained.said("markdown")
    whole = case_of(space, run, "SIM-1", blind=True)

    trained.set("selectbox", "Zone", ZONE)
    assert case_of(space, run, "SIM-1", blind=True).facies is whole.facies
    top, base = whole.well.ml.zones().set_index("zone").loc[ZONE]
    within = whole.facies.ml.compare(whole.well.ml.cpi_facies(interval=ZONE))
    assert f"{within.agreement:.1%} agreement** over {base - top:.0f} m" in trained.said("markdown")
    assert net_and_pay(whole.summary.loc[ZONE]) in trained.said("markdown")
    listed = sent(trained)["lists"][0]
    assert listed["count"] == len(within.disagreements) > 0
    assert all(top <= place["top"] < place["base"] <= base for place in listed["places"])
    assert sent(trained)["panels"][0]["window"] == [top, base]

    # Out of the blind test, the page gives what Python gives.
    space.prediction.correct("SIM-1", [(top + 1, top + 3, "COAL")], False, "setting coal")
    trained.set("toggle", "Blind", False)
    facies = whole.well.ml.predict_facies(run.model).ml.with_edits(space.prediction.edits)
    assert net_and_pay(whole.well.ml.zone_summary(facies).loc[ZONE]) in trained.said("markdown")
    assert sent(trained)["notes"][0]["text"].startswith(f"Setting coal changed 2.0 m of {ZONE}")


def test_logs_are_shown_without_a_model_and_despite_damaged_choices(loaded, field):
    loaded.open("Logs", **{"log.settings": {"scale": "large"}, "log.places": [1]})
    labelled = field[0].ml.zone_summary(field[0].ml.cpi_facies()).loc["Whole well"]
    assert f"Net {labelled['net']:.1f} m" in loaded.said("markdown")
    panels = sent(loaded.open("Logs", **{"logs.section": "Side by side"}))["panels"]
    tops = [well.ml.zones().set_index("zone")["top"] for well in field]
    hung_on = tops[0].sub(panels[0]["datum"]).abs().idxmin()
    assert "Sand" in hung_on
    assert [panel["datum"] for panel in panels] == pytest.approx([top[hung_on] for top in tops])


def test_the_reservoir_is_the_formation_and_not_the_group_that_holds_it():
    rows = {"Group": (100, 150, 900), "Sand": (70, 80, 100), "Stringer": (2, 2, 2)}
    summary = pd.DataFrame(rows, ["pay", "net", "gross"]).T
    assert reservoir([summary, None], list(rows)) == "Sand"
    assert reservoir([summary.assign(pay=0)], list(rows)) == "Sand"


def test_python_waits_for_work_ahead_before_it_exits():
    results, daemons = Results(), SimpleQueue()
    task = [lambda: daemons.put(threading.current_thread().daemon)]
    threading.Thread(target=results.work_on, args=[task], daemon=True).start()  # as a page's is
    assert daemons.get(timeout=60) is False


corrections = st.tuples(st.sampled_from("AB"), st.integers(0, 20), st.integers(1, 8), st.booleans())


@given(st.lists(corrections, max_size=6))
def test_corrections_never_overlap_and_undo_retraces_each_well(steps):
    chosen, earlier = Prediction(), []
    for number, (well, top, thickness, teach) in enumerate(steps):
        earlier.append((well, chosen.corrections(well)))
        interval = (top, top + thickness, f"class {number}")
        chosen.correct(well, [interval], teach, "")
        picks, edits = chosen.corrections(well)
        assert interval in (picks if teach else edits)
        assert all(upper[1] <= lower[0] for upper, lower in pairwise(sorted(picks + edits)))
    earlier.reverse()
    for well, before in sorted(earlier, key=lambda step: step[0]):  # all of A, then B
        chosen.undo(well)
        assert chosen.corrections(well) == before
    assert chosen.history == []
