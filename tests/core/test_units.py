import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from welly_ml.core._units import metres_per, parse_depth_unit


@pytest.mark.parametrize(
    ("unit", "metres", "kind", "datum"),
    [
        ("M", 1, "", ""),
        ("F.", 0.3048, "", ""),
        ("0.1 in", 0.00254, "", ""),
        (".1IN", 0.00254, "", ""),
        ("0,1 in", 0.00254, "", ""),
        ("mm", 0.001, "", ""),
        ("ft BRT", 0.3048, "", "rig"),
        ("ft-KB", 0.3048, "", "rig"),
        ("m MD RKB", 1, "MD", "rig"),
        ("mMD", 1, "MD", ""),
        ("MD (ft)", 0.3048, "MD", ""),
        ("m AHBDF", 1, "MD", "rig"),
        ("m MD MSL", 1, "MD", "sea level"),
        ("mbsf", 1, "", "sea floor"),
        ("m CSF-A", 1, "", "sea floor"),
        ("feet below ground level", 0.3048, "", "ground"),
        ("m TVD RKB", 1, "TVD", "rig"),
        ("mTVDSS", 1, "TVDSS", "sea level"),
        ("TVDSS [m]", 1, "TVDSS", "sea level"),
        ("ft ss", 0.3048, "TVDSS", "sea level"),
        ("m TVD MSL", 1, "TVDSS", "sea level"),
        ("метр", 1, "", ""),
    ],
)
def test_a_depth_unit_has_a_length_a_kind_and_a_datum(unit, metres, kind, datum):
    assert parse_depth_unit(unit) == (pytest.approx(metres), kind, datum)


@pytest.mark.parametrize(
    "unit", ["", None, "mD", "ms", "min", "m/h", "mV", "m3", "ft.lb", "mg/l", "TVD", "MSL", "0 m"]
)
def test_other_units_are_no_lengths(unit):
    assert metres_per(unit) is None


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.text("mftinMDTVSrkb01.,/ (-", max_size=20))
def test_any_text_gives_a_positive_length_or_none(unit):
    assert metres_per(unit) is None or metres_per(unit) > 0
