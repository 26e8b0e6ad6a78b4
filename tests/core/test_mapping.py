import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.helpers import make_well, messages
from welly_ml import WellyMLError
from welly_ml.core._table import well_table
from welly_ml.host._wells import from_well

DEPTH = [100, 101, 102]


@pytest.mark.parametrize(
    ("mnemonic", "unit", "value", "column", "expected"),
    [
        ("NEU", "%", 25, "NPHI", 0.25),
        ("TNPH", None, 25, "NPHI", 0.25),
        ("NPHI", "V/V", 25, "NPHI", 0.25),
        ("NPHI", "PU", 1.2, "NPHI", 0.012),
        ("den", "K/M3", 2500, "RHOB", 2.5),
        ("AC", "\u00b5s/m", 250, "DT", 76.2),
        ("DT", "us/ft", 205, "DT", 205),
        ("CAL", "mm", 254, "CALI", 10),
        ("ILD", "OHMM", 3, "RT", 3),
        ("MINE", "x", 7, "MINE", 7),
    ],
)
def test_canonical_names_and_units(mnemonic, unit, value, column, expected):
    well = make_well("A", DEPTH, units={mnemonic: unit}, **{mnemonic: [value] * 3})
    assert_allclose(well.ml.table()[column], expected)
    assert list(well.data) == [mnemonic]


def test_counts_are_not_taken_for_porosity():
    well = make_well("A", DEPTH, units={"NEUT": "CPS"}, NEUT=[900, 950, 1000])
    assert list(well.ml.table()) == ["NEUT"]
    assert "CPS is not a unit of NPHI" in messages(well)
    assert "fits no known unit" in messages(make_well("A", DEPTH, NEUT=[900, 950, 1000]))


def test_a_name_wins_over_its_aliases_unless_it_is_empty():
    assert make_well("A", DEPTH, SGR=[1] * 3, GR=[2] * 3).ml.table()["GR"].iloc[0] == 2
    assert make_well("A", DEPTH, SGR=[1] * 3, GR=[np.nan] * 3).ml.table()["GR"].iloc[0] == 1


def test_the_mapping_can_be_seen_and_overridden():
    well = make_well("A", DEPTH, GR=[1] * 3, MINE=[2] * 3, NEU=[1.0] * 3)
    changed = well.ml.with_mapping({"mine": "GR"}, units={"NEU": "%"})
    assert changed.ml.table().iloc[0].to_dict() == {"GR": 2, "NPHI": 0.01, "GR:2": 1}
    mapping = changed.ml.mapping().set_index("curve")
    assert mapping.loc["MINE", "column"] == "GR" and mapping.loc["NEU", "factor"] == 0.01
    assert well.ml.table().iloc[0].to_dict() == {"GR": 1, "NPHI": 1, "MINE": 2}
    assert "NPHI" not in well.ml.with_mapping({"NEU": None}).ml.table()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"mapping": {"GRR": "GR"}}, "Did you mean 'GR'"),
        ({"mapping": {"GR": "GAMA"}}, "not a known log"),
        ({"units": {"GR": "furlong"}}, "not a unit of GR"),
    ],
)
def test_a_wrong_override_is_refused(arguments, message):
    with pytest.raises(WellyMLError, match=message):
        make_well("A", DEPTH, GR=[1] * 3).ml.with_mapping(**arguments)


def test_a_recognised_curve_still_answers_to_its_mnemonic():
    well = from_well(make_well("A", [1, 2], units={"C1": "in"}, C1=[8.5, 9]))
    assert list(well_table(well)) == ["CALI"]
    assert well_table(well, ["C1"])["C1"].tolist() == [8.5, 9]
