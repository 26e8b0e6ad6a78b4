import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from welly_ml import WellyMLError
from welly_ml.core._beds import Origin, beds_from_samples
from welly_ml.core._classes import make_classes
from welly_ml.facies._edits import with_edits
from welly_ml.host._striplogs import to_striplog
from welly_ml.net_pay._summary import bed_totals

DEPTH = np.arange(100) + 0.5


def beds():
    """Sand to 50 m over mudstone, unsupported below 80 m. One draw has 10 m more of sand."""
    class_index = (DEPTH > 50).astype(int)
    origin = Origin("A-1", draws=np.array([class_index, DEPTH > 60], dtype=np.int8))
    reasons = np.where(DEPTH > 80, "no logs", "").astype(object)
    classes = make_classes(["SS", "MUDST"])
    return beds_from_samples(DEPTH, class_index, classes, "m", origin, np.full(100, 0.7), reasons)


def edits(*rows):
    return pd.DataFrame(rows, columns=["top", "base", "facies"])


@given(st.integers(0, 98), st.integers(1, 40), st.sampled_from(["SS", "MUDST"]))
def test_an_edit_changes_its_own_depths_and_no_others(top, thickness, name):
    edited = with_edits(beds(), edits((top, top + thickness, name)))
    inside = (top < DEPTH) & (top + thickness > DEPTH)
    assert (edited.names_at(DEPTH) == np.where(inside, name, beds().names_at(DEPTH))).all()
    assert (edited.supported[edited.index_at(DEPTH)] == (inside | (DEPTH < 80))).all()
    assert (edited.tops[1:] >= edited.bases[:-1]).all()


def test_net_and_its_range_follow_an_edit():
    totals = bed_totals(with_edits(beds(), edits((50, 60, "MUDST"), (90, 95, "SS"))))
    assert [totals[name] for name in ("net_p10", "net", "net_p90")] == [55, 55, 55]
    assert totals["unsupported"] == 15


def test_only_the_wells_own_rows_are_used():
    table = edits((0, 10, "MUDST"), (10, 20, "MUDST")).assign(well=["A-1", "B-2"])
    assert to_striplog(beds()).ml.with_edits(table).ml.sample([5, 15]).tolist() == ["MUDST", "SS"]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (edits((5, 1, "SS")), "top above its base"),
        (edits(("deep", 1, "SS")), "two depths"),
        (edits((1, 5, "SSS")), "'SSS', which the striplog does not have"),
        (edits((1, 5, "SS"), (4, 6, "MUDST")), "edits has intervals that overlap"),
        (edits((1, 5, "SS")).drop(columns="base"), "lack base"),
    ],
)
def test_a_bad_edit_is_refused_with_its_cause(table, words):
    with pytest.raises(WellyMLError, match=words):
        with_edits(beds(), table)


def test_a_comparison_keeps_to_its_intervals():
    reference = to_striplog(beds())
    edited = reference.ml.with_edits(edits((10, 20, "MUDST")))
    comparison = edited.ml.compare(reference, interval=[(40, 45), (15, 25), (20, 30)])
    assert (comparison.thickness, comparison.agreement) == (20, 0.75)
    assert comparison.disagreements[["top", "base"]].to_numpy().tolist() == [[15, 20]]
    with pytest.raises(WellyMLError, match="a top and a base"):
        edited.ml.compare(reference, interval="Hugin")


def test_edited_predictions_reach_the_summary_and_are_not_blind(field, model):
    predictions = field.ml.select(["SIM-4"]).ml.predict_facies(model)
    bed = predictions["SIM-4"].ml.table().query("facies == 'SSCHC'").nlargest(1, "thickness")
    edited = predictions.with_edits(bed.assign(facies="COAL"))
    before, after = (each.summary().loc["SIM-4"] for each in (predictions, edited))
    assert before["net_pay"] - after["net_pay"] == pytest.approx(bed["thickness"].sum())
    assert before["blind"] and not after["blind"]
