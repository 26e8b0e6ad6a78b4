import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import welly_ml
from tests.interpretation import layers
from tests.interpretation.layers import RW, curves
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.interpretation._parameters import METHODS

pytestmark = pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning", "error::RuntimeWarning")


@pytest.fixture(scope="module")
def well():
    return layers.well(tops=["Cap", "=Oil, upper", "007", "Floor"], unit="ft")


@pytest.fixture(scope="module")
def table(well):
    return well.ml.interpret().ml.parameters()


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("ours.csv", welly_ml.save_table),
        ("ours.xlsx", welly_ml.save_table),
        ("indexed.csv", pd.DataFrame.to_csv),
        ("german.csv", lambda table, path: table.to_csv(path, sep=";", decimal=",", index=False)),
        ("book.xlsx", lambda table, path: table.replace("=Oil, upper", "Oil").to_excel(path)),
    ],
)
def test_a_saved_table_gives_the_same_curves(well, table, tmp_path, name, save):
    save(table, tmp_path / name)
    again = well.ml.interpret(tmp_path / name)
    pd.testing.assert_frame_equal(curves(again), curves(well.ml.interpret()))
    pd.testing.assert_frame_equal(again.ml.parameters().replace("Oil", "=Oil, upper"), table)


@settings(max_examples=15)
@given(
    st.fixed_dictionaries({name: st.sampled_from(options) for name, options in METHODS.items()}),
    st.floats(0.003, 100),
    st.floats(1, 4),
    st.floats(1, 5),
)
def test_any_table_gives_physical_curves_within_their_ranges(well, table, methods, rw, m, n):
    if methods["shale_method"] == methods["porosity_method"] == "none":
        methods["shale_method"] = "linear"
    cpi = well.ml.interpret(table.assign(**methods, rw=rw, m=m, n=n))
    found = curves(cpi)
    for name, most in {"VSH": 1.001, "PHI": 0.601, "SW": 1, "PERM": 1e12}.items():
        rows = found[[f"{name}_INT_P10", f"{name}_INT", f"{name}_INT_P90"]].dropna(how="all")
        assert (np.diff(rows.to_numpy(), prepend=-1e-6, append=most) >= 0).all()
    pd.testing.assert_frame_equal(curves(well.ml.interpret(cpi.ml.parameters())), found)


def test_an_edit_changes_its_zone_alone_and_its_reason(well, table):
    edited = table.copy()
    edited.loc[1, "rw"] *= 4
    cpi = well.ml.interpret(edited)
    ratio = (curves(cpi)["SW_INT"] / curves(well.ml.interpret())["SW_INT"]).round(6)
    assert set(ratio.loc[2060:2079.9]) == {2}
    assert set(ratio.drop(ratio.loc[2060:2079.9].index)) == {1}
    assert f"in place of {table['rw'][1]:g}" in cpi.ml.parameters()["rw_reason"][1]


def test_blank_cells_are_picked_to_suit_the_others(well, table):
    picked = well.ml.interpret(table.assign(m=1.5, rw=np.nan)).ml.parameters()
    assert picked["rw"][2] == pytest.approx(RW / 0.22**0.5, rel=0.05)


def test_rows_without_depths_are_laid_over_the_picked_zones(well, table, tmp_path):
    (tmp_path / "rw.csv").write_text("Rw\n0.07\n")
    assert set(well.ml.interpret(tmp_path / "rw.csv").ml.parameters()["rw"]) == {0.07}
    short = pd.DataFrame({"Zone": ["cap", None], "n": [2.5, 1.8], "Shale method": ["Clavier", ""]})
    found = well.ml.interpret(short).ml.parameters()
    assert list(found["n"]) == [2.5, 1.8, 1.8, 1.8]
    assert list(found["shale_method"]) == ["clavier", "linear", "linear", "linear"]
    assert list(found["top"]) == list(table["top"])


def test_a_dash_is_no_unit(well):
    cpi = well.ml.interpret(pd.DataFrame({"top (-)": [6600], "base (-)": [6700]}))
    assert list(cpi.ml.parameters()["top"]) == pytest.approx([6600])


def test_depths_in_another_unit_and_depths_in_no_row(well):
    cpi = well.ml.interpret(pd.DataFrame({"top (m)": [2060], "base (m)": [2110]}))
    assert list(curves(cpi)["PHI_INT"].dropna().index[[0, -1]]) == pytest.approx([2060, 2110])


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("rw", "0.o4", "'0.o4' is not a number"),
        ("rw", "#REF!", "'#REF!' is not a number"),
        ("rw", -999.25, "-999.25 is not from 0.003 to 100 ohm.m"),
        ("matrix_density", 2650, "2650 is not from 1.9 to 3.5 g/cm3"),
        ("gr_shale", 5, "5 must be above gr_clean"),
        ("m_spread", -1, "-1 is not from 0"),
        ("saturation_method", "simandu", "'simandu' is not known. Did you mean 'simandoux'"),
        ("top", 6700, "6700.* is within the zone of row"),
        ("base", 10, "10.* is above the top"),
        ("base", None, "it is blank"),
    ],
)
def test_a_wrong_entry_is_named_by_row_and_column(well, table, tmp_path, column, cell, message):
    wrong = table.astype({column: object})
    wrong.loc[2, column] = cell
    with pytest.raises(WellyMLError, match=rf"row 3 \(007\), column {column}: {message}"):
        well.ml.interpret(wrong)
    wrong.to_csv(tmp_path / "p.csv", index=False)
    with pytest.raises(WellyMLError, match=rf"p.csv: row 4 \(007\), column {column}: {message}"):
        well.ml.interpret(tmp_path / "p.csv")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"gr_claen": [10]}, "Did you mean 'gr_clean'"),
        ({"depth": [10]}, "none of its columns"),
        ({"well": ["B-2"], "rw": [0.1]}, "it is for B-2, not A-1"),
        ({"zone": ["Flor"], "rw": [0.1]}, "column zone: .*Did you mean 'Floor'"),
        ({"rw": [0.1, 0.2]}, "row 2, column zone: an earlier row"),
        ({"rw": []}, "no rows"),
        ({"rw": [0.1], "rw_temperature": [20]}, "column temperature: it is blank"),
        ({"temperature (degF)": [200]}, "must be in degC"),
        ({"gr_shale": [5]}, "must be above gr_clean"),
        ({"top": [10], "base": [20]}, "no sound logs"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(well, columns, message):
    with pytest.raises(WellyMLError, match=message):
        well.ml.interpret(pd.DataFrame(columns))


def test_a_strange_column_is_not_ignored_in_silence(well, table):
    with pytest.warns(WellyMLWarning, match="are ignored: salinity"):
        well.ml.interpret(table.assign(salinity=80_000, comment="checked"))
