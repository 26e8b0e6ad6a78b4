import pytest
from hypothesis import given
from hypothesis import strategies as st
from striplog import Interval, Striplog

from tests.helpers import make_striplog
from welly_ml import WellyMLError

REFERENCE = make_striplog((0, 4, "SS"), (4, 6, "SSCHC"), (6, 10, "MUDST"))
PREDICTED = make_striplog((1, 3, "SS"), (3, 5, "SSCHC"), (5, 8.5, "SSCHC"), (9, 12, "MUDST"))


def test_a_comparison_worked_by_hand():
    comparison = PREDICTED.ml.compare(REFERENCE)
    assert (comparison.thickness, comparison.agreement) == (8.5, 5 / 8.5)
    assert comparison.confusion.loc["MUDST"].to_dict() == {"SS": 0, "SSCHC": 2.5, "MUDST": 1}
    assert comparison.net.to_numpy().tolist() == [[5, 7.5], [2, 5.5]]
    assert comparison.disagreements.to_numpy().tolist() == [
        [6, 8.5, 2.5, "MUDST", "SSCHC"],
        [3, 4, 1, "SS", "SSCHC"],
    ]
    assert "58.8%" in repr(comparison)


def test_net_thickness_of_other_classes_is_unknown_until_named():
    striplog = make_striplog((0, 2, "grit"), (2, 3, "clay"))
    assert striplog.ml.compare(striplog).net.isna().all(axis=None)
    assert striplog.ml.compare(striplog, sand=["grit"]).net.loc["net sand"].tolist() == [2, 2]


def test_feet_are_compared_with_metres():
    feet = make_striplog((0, 100, "a"), unit="ft")
    comparison = make_striplog((0, 15.24, "a"), (15.24, 50, "b")).ml.compare(feet)
    assert comparison.agreement == pytest.approx(0.5) and comparison.unit == "m"


beds = st.lists(st.tuples(st.integers(1, 5), st.sampled_from("abc")), min_size=1, max_size=8)


@given(beds, beds)
def test_agreement_is_symmetric_and_adds_up(first, second):
    def stacked(layers):
        tops = [sum(size for size, _ in layers[:i]) for i in range(len(layers))]
        return make_striplog(
            *((t, t + size, name) for t, (size, name) in zip(tops, layers, strict=True))
        )

    one, other = (
        stacked(first).ml.compare(stacked(second)),
        stacked(second).ml.compare(stacked(first)),
    )
    assert one.agreement == other.agreement
    assert one.disagreements["thickness"].sum() == pytest.approx(
        one.thickness * (1 - one.agreement)
    )


def test_sampling():
    assert list(PREDICTED.ml.sample([0, 1, 3, 8.7, 12, float("nan")])) == [
        None,
        "SS",
        "SSCHC",
        None,
        "MUDST",
        None,
    ]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (make_striplog((50, 60, "SS")), "share no depths"),
        (make_striplog((0, 5, "a"), (4, 6, "b")), "overlap: 0-5 and 4-6"),
        (Striplog([Interval(0, 5)]), "no component"),
        ("SS", "Expected a Striplog"),
    ],
)
def test_what_cannot_be_compared(other, message):
    with pytest.raises(WellyMLError, match=message):
        PREDICTED.ml.compare(other)


def test_an_unknown_fluid_is_told_apart_from_the_wrong_rock():
    comparison = make_striplog((0, 8, "SSUF"), (8, 10, "MUDST")).ml.compare(REFERENCE)
    assert "20.0% over 10.0 m, or 80.0% if an unknown fluid" in repr(comparison)
    assert "unknown fluid" not in repr(PREDICTED.ml.compare(REFERENCE))
