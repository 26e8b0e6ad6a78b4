"""well.ml.parameters() on a well that has a CPI."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import welly_ml
from tests.cpi import wells
from welly_ml import WellyMLError, WellyMLWarning


@settings(max_examples=8)
@given(
    st.floats(0, 30),
    st.floats(100, 220),
    st.floats(2.64, 2.74),
    st.floats(0.012, 0.04),
    st.integers(0, 9),
)
def test_exact_parameters_are_recovered(clean, shale, matrix, rw, seed):
    table = wells.well(seed=seed, clean=clean, shale=shale, matrix=matrix, rw=rw).ml.parameters()
    assert len(table) == 1
    zone = table.iloc[0]
    methods = zone[["shale_method", "porosity_method", "saturation_method", "permeability_method"]]
    assert list(methods) == ["linear", "density", "archie", "log_linear"]
    assert [zone.gr_clean, zone.gr_shale] == pytest.approx([clean, shale], abs=0.2)
    assert [zone.matrix_density, zone.fluid_density] == pytest.approx([matrix, 1], abs=0.005)
    assert [zone.rw, zone.m, zone.n] == pytest.approx([rw, 1.9, 2.2], rel=0.03)
    assert [zone.perm_porosity, zone.perm_shale] == pytest.approx([20, -3], rel=0.03)
    assert zone.unexplained == ""


@pytest.mark.parametrize("unit, per_metre", [("m", 1), ("ft", 1 / 0.3048)])
def test_changes_are_found_at_a_top_and_away_from_one(unit, per_metre):
    depth = wells.curves()[0]
    shale, matrix = np.where(depth < 2060, 130, 180), np.where(depth < 2093.4, 2.65, 2.71)
    table = wells.well(unit=unit, shale=shale, matrix=matrix).ml.parameters()
    assert list(table["top"] / per_metre) == pytest.approx([2000, 2060, 2093.4], abs=0.01)
    assert list(table["zone"]) == ["Upper", "Lower", "Lower"]
    assert list(table["gr_shale"]) == pytest.approx([130, 180, 180], abs=0.2)
    assert list(table["matrix_density"]) == pytest.approx([2.65, 2.65, 2.71], abs=0.003)


def test_other_methods_are_recognised():
    depth, logs = wells.curves()
    vsh = 0.083 * (2 ** (3.7 * np.clip((logs["GR"] - 15) / 95, 0, 1)) - 1)
    phi = (logs["DT"] - 58) / (189 - 58) - 0.15 * vsh
    shaly = vsh ** (1 - vsh / 2) / np.sqrt(1.5) + phi / np.sqrt(0.03)
    logs |= {"VSH": vsh, "PHIF": phi, "SW": np.minimum(1 / (np.sqrt(logs["RT"]) * shaly), 1)}
    (zone,) = wells.as_well("A", depth, logs, ["KLOGH"]).ml.parameters().itertuples()
    methods = zone.shale_method, zone.porosity_method, zone.saturation_method
    assert methods == ("larionov_young", "wyllie", "indonesia")
    found = [zone.gr_shale, zone.matrix_slowness, zone.shale_resistivity]
    assert found == pytest.approx([110, 58, 1.5], rel=0.05)


def test_an_edit_is_shown_and_does_not_sway_the_parameters():
    depth, logs = wells.curves()
    edited = (depth > 2030) & (depth < 2033)
    logs["VSH"] = np.where(edited, np.arange(len(depth)) % 2 * 0.2 + 0.8, logs["VSH"])
    table = wells.as_well("A", depth, logs, ["SW", "KLOGH"]).ml.parameters()
    assert list(table["gr_shale"]) == pytest.approx([140], abs=0.3)
    assert table["unexplained"][0].startswith("shale volume at 2030.")


def test_saturation_set_to_one_in_shale_is_recovered_as_a_cutoff():
    depth, logs = wells.curves()
    logs["SW"] = np.where(logs["VSH"] > 0.55, 1, logs["SW"])
    table = wells.as_well("A", depth, logs).ml.parameters()
    assert list(table["wet_above_vsh"].unique()) == pytest.approx([0.55], abs=0.011)


def test_what_the_cpi_leaves_open_is_said():
    zone = wells.well(rw=5.0).ml.parameters().iloc[0]  # wet all the way down
    assert "does not fix" in zone["n_reason"] and "fitted" in zone["gr_shale_reason"]


def test_the_saved_table_gives_the_cpi_back(tmp_path):
    well = wells.well(shale=np.where(wells.curves()[0] < 2060, 130, 180))
    path = welly_ml.save_table(well.ml.parameters(), tmp_path / "p.csv")
    table = well.ml.interpret(path).ml.table()
    for ours, theirs in (("VSH_INT", "VSH"), ("PHI_INT", "PHIF"), ("SW_INT", "SW")):
        np.testing.assert_allclose(table[ours], table[theirs], atol=0.01)


def test_a_cpi_too_short_to_recover_is_said_and_passed_over():
    depth, logs = wells.curves()
    logs |= {name: np.where(depth < 2001, logs[name], np.nan) for name in wells.CPI}
    with pytest.warns(WellyMLWarning, match="No parameters can be recovered in A"):
        assert "unexplained" not in wells.as_well("A", depth, logs).ml.parameters()


def test_a_well_unlike_its_neighbours_is_named():
    model = wells.field((150, 155, 152, 240)).ml.fit_cpi(blind=False)
    apart = model.parameters.query("unlike != ''")
    assert set(apart["well"]) == {"W-4"} and apart["unlike"].str.startswith("gr_shale 240").all()
    assert wells.well(shale=152, rw=0.012).ml.parameters(model)["unlike"][0].startswith("rw 0.012")
    assert wells.well(shale=152).ml.parameters(model)["unlike"][0] == ""
    with pytest.raises(WellyMLError, match="has no CPI to compare"):
        wells.well(without=wells.CPI).ml.parameters(model)
