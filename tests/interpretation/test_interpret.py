import warnings
from pathlib import Path

import lasio
import numpy as np
import pandas as pd
import pytest

import welly_ml
from tests.helpers import make_well
from tests.interpretation import layers
from tests.interpretation.layers import OIL_FIELD, RW, SHALE, curves, limestone, sand
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.host._wells import from_well
from welly_ml.interpretation._results import drawn_curves

pytestmark = pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning", "error::RuntimeWarning")

TOPS = ["Cap", "Oil Sand", "Water Sand", "Floor"]
OIL, WATER, CAP = slice(2061, 2079), slice(2081, 2109), slice(2000, 2059)


def classes(striplog):
    """The thickness of each."""
    beds = pd.DataFrame([(bed.primary.lithology, bed.thickness) for bed in striplog])
    return beds.groupby(0)[1].sum()


@pytest.mark.parametrize("tops", [(), TOPS])
@pytest.mark.parametrize("unit", ["m", "ft"])
def test_an_oil_sand_over_water_is_read_rightly(tops, unit):
    cpi = layers.well(tops=tops, unit=unit).ml.interpret()
    found = curves(cpi)
    assert found.loc[OIL, "PHI_INT"].median() == pytest.approx(0.22, abs=0.006)
    assert found.loc[OIL, "SW_INT"].median() == pytest.approx(0.25, abs=0.01)
    assert found.loc[OIL, "VSH_INT"].median() < 0.08
    assert found.loc[WATER, "SW_INT"].median() > 0.97
    assert found.loc[CAP, "VSH_INT"].min() > 0.85
    assert (found.loc[CAP, "SW_INT"] == 1).all()
    assert found.loc[OIL, "PERM_INT"].median() > 1000 * found.loc[CAP, "PERM_INT"].median()
    table = cpi.ml.parameters()
    assert list(table["zone"]) == list(tops or ["Section 1"])
    assert list(table["rw"]) == pytest.approx([RW] * len(table), rel=0.06)
    assert table.filter(like="_reason").map(len).min().min() > 15


def test_fresh_water_under_oil_gives_rw():
    fresh = [(60, SHALE), (20, sand(sw=0.25, rw=0.5)), (30, sand(rw=0.5))]
    assert layers.well(fresh).ml.parameters()["rw"].item() == pytest.approx(0.5, rel=0.06)


def test_a_well_with_no_water_asks_for_rw_and_uses_it():
    well = layers.well([(60, SHALE), (20, sand(sw=0.25)), (40, SHALE)])
    with pytest.warns(WellyMLWarning, match=r"Section 1 \(2000-2120 m\): Rw cannot be had"):
        cpi = well.ml.interpret()
    assert curves(cpi)["SW_INT"].isna().all()
    given = well.ml.interpret(cpi.ml.parameters().assign(rw=RW))
    assert curves(given).loc[OIL, "SW_INT"].median() == pytest.approx(0.25, abs=0.01)


def test_rw_from_deeper_water_is_raised_for_the_cooler_rock():
    beds = [(20, sand(sw=0.25)), (290, SHALE), (30, sand())]
    rw = layers.well(beds, tops="abc").ml.parameters()["rw"]
    # By Arps, from 79.75 degC at 2325 m to 70.3 degC at 2010 m.
    assert rw[0] / rw[2] == pytest.approx(101.25 / 91.8, abs=0.005)


def test_deep_brine_does_not_make_pay_of_shallow_fresh_water():
    soft = {**SHALE, "RT": 15}
    well = layers.well([(30, sand(rw=2.0)), (900, soft), (400, SHALE), (30, sand())])
    with pytest.warns(WellyMLWarning, match="Rw cannot be had"):
        saturation = curves(well.ml.interpret())["SW_INT"]
    assert saturation.loc[:2029].isna().all()
    assert saturation.min() > 0.8


@pytest.mark.parametrize(
    ("without", "blank"),
    [(["RT"], {"SW"}), (["RHOB", "NPHI", "DT"], {"PHI", "SW", "PERM"}), (["GR"], set())],
)
def test_what_lacks_its_logs_stays_blank(without, blank):
    found = curves(layers.well(without=without).ml.interpret())
    empty = {name.split("_")[0] for name in found if found[name].isna().all()}
    assert empty - {"LITH", "GAS"} == blank


@pytest.mark.parametrize("without", [["RHOB"], ["NPHI"], ["RHOB", "DT"]])
def test_any_porosity_log_will_do(without):
    found = curves(layers.well(without=without).ml.interpret())
    assert found.loc[WATER, "PHI_INT"].median() == pytest.approx(0.22, abs=0.02)


def test_the_sonic_is_fitted_to_the_density_where_it_stands_in_for_it():
    chalk = {**limestone(0.09), "DT": 66}
    sonic_only = {**chalk, "RHOB": np.nan, "NPHI": np.nan, "PEF": np.nan}
    found = curves(layers.well([(40, sonic_only), (40, chalk)]).ml.interpret())
    by_sonic, by_density = found.loc[:2039, "PHI_INT"], found.loc[2041:, "PHI_INT"]
    assert by_sonic.median() == pytest.approx(by_density.median(), abs=0.002)
    assert by_sonic.median() == pytest.approx(0.09, abs=0.005)
    assert found["SW_INT"].min() > 0.7


def test_a_well_of_shale_alone_has_no_clean_sand():
    assert curves(layers.well([(50, SHALE)]).ml.interpret())["VSH_INT"].min() > 0.75


def test_a_radioactive_sand_is_clean():
    found = curves(layers.well([*OIL_FIELD, (30, sand(gr=70))], tops="abcde").ml.interpret())
    assert found.loc[2151:, "VSH_INT"].median() < 0.05
    assert found.loc[OIL, "VSH_INT"].median() < 0.08


def test_sandstone_with_no_resistivity_is_of_unknown_fluid():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", WellyMLWarning)
        facies = layers.well(without=["RT"]).ml.interpret().ml.cpi_facies()
    assert classes(facies)["SSUF"] == pytest.approx(50, abs=1)


def test_a_gamma_ray_in_counts_is_scaled_with_a_warning():
    table, _ = layers.logs(OIL_FIELD, without=["GR"])
    counts = 40 * layers.logs(OIL_FIELD)[0]["GR"]
    well = make_well("A-1", table.index, units={"GK": "cps"}, GK=counts, **table)
    with pytest.warns(WellyMLWarning, match="is in cps, so it is scaled"):
        found = curves(well.ml.with_mapping({"GK": "GR"}).ml.interpret())
    assert found.loc[OIL, "VSH_INT"].median() < 0.08
    assert found.loc[CAP, "VSH_INT"].median() > 0.85


def test_a_well_with_no_usable_logs_is_refused():
    with pytest.raises(WellyMLError, match="none of GR, RHOB, NPHI and DT"):
        layers.well(without=["GR", "RHOB", "NPHI", "DT"]).ml.interpret()


def test_odd_rock_and_bad_hole_are_never_pay():
    odd = [layers.CASING, layers.WASHOUT, layers.SALT, layers.ANHYDRITE, layers.NONSENSE]
    young_shale = layers.rock(40, 2.1, 0.52, 130, 1.5, 3)
    beds = [*((20, rock) for rock in odd), (30, SHALE), (3, layers.COAL), (40, young_shale)]
    found = curves(layers.well([*beds, (30, SHALE), (30, sand())]).ml.interpret())
    pay = (found["SW_INT"] < 0.6) & (found["VSH_INT"] < 0.5)
    assert pay.sum() * layers.STEP < 1
    assert found.loc[2002:2018].drop(columns="QC_INT").isna().all().all()


def test_gas_is_corrected_for():
    # Density alone would give 0.32.
    found = curves(layers.well([*OIL_FIELD, (10, layers.GAS_SAND)]).ml.interpret()).loc[2151:]
    assert found["PHI_INT"].median() == pytest.approx(0.235, abs=0.01)
    assert (found["GAS_INT"] == 1).all()


def test_carbonate_gets_a_zone_a_matrix_and_a_class_until_the_user_says_otherwise():
    well = layers.well([*OIL_FIELD, (50, limestone())])
    cpi = well.ml.interpret()
    table = cpi.ml.parameters()
    assert list(table["lithology"]) == ["sandstone", "carbonate"]
    assert curves(cpi).loc[2152:, "PHI_INT"].median() == pytest.approx(0.15, abs=0.006)
    thickness = classes(cpi.ml.cpi_facies())
    assert thickness[["CARB", "SSCHC", "MUDST"]].tolist() == pytest.approx([50, 20, 100], abs=1)
    with pytest.warns(WellyMLWarning, match="call clean carbonate sandstone"):
        assert "CARB" not in classes(cpi.ml.cpi_facies("B"))
    overruled = well.ml.interpret(table.assign(lithology="sandstone"))
    assert classes(overruled.ml.cpi_facies()).get("CARB", 0) < 1


def test_the_wells_own_cpi_has_no_influence():
    cpi = {"VSH": 0.9, "PHIE": 0.01, "SW": 0.1, "COAL_FLAG": 1.0, "CARB_FLAG": 1.0, "RW": 9.0}
    bare, with_cpi = layers.well().ml.interpret(), layers.well(**cpi).ml.interpret()
    pd.testing.assert_frame_equal(curves(with_cpi), curves(bare))
    pd.testing.assert_series_equal(classes(with_cpi.ml.cpi_facies()), classes(bare.ml.cpi_facies()))
    pd.testing.assert_frame_equal(curves(with_cpi.ml.interpret()), curves(bare))


def test_a_real_wells_cpi_has_no_influence(volve):
    well = next(well for well in volve if well.name == "15/9-19 SR")
    raw = from_well(well).without_curves(["VSH", "PHIF", "SW", "BVW", "KLOGH", "SAND_FLAG"])
    bare = layers.to_well(raw).ml.interpret()
    pd.testing.assert_frame_equal(curves(well.ml.interpret()).dropna(how="all"), curves(bare))


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
@pytest.mark.parametrize("name", ["15/9-F-1 C", "15/9-F-11 T2"])
def test_a_whole_real_well_has_next_to_no_pay_above_its_cpi(volve, name):
    table = next(well for well in volve if well.name == name).ml.interpret().ml.table()
    above = table.loc[: table["VSH"].first_valid_index()]
    pay = (above["VSH_INT"] < 0.4) & (above["PHI_INT"] > 0.1) & (above["SW_INT"] < 0.6)
    assert above["VSH_INT"].count() > 20_000  # two kilometres
    assert pay.sum() < 100


def test_an_interval_only_chooses_what_is_returned():
    well = layers.well(tops=TOPS)
    whole, part = curves(well.ml.interpret()), curves(well.ml.interpret(interval="Oil Sand"))
    pd.testing.assert_frame_equal(part.dropna(how="all"), whole.loc[2060:2080])
    with pytest.raises(WellyMLError, match=r"run from 2000 to 2149\.8 m"):
        well.ml.interpret(interval=(10, 20))


def test_the_ranges_are_percentiles_of_draws_that_an_export_gives_again(tmp_path):
    cpi = layers.well(unit="ft").ml.interpret(interval=(6600, 7000))
    found = curves(cpi)
    _, drawn = drawn_curves(from_well(cpi))
    oil = (found.index > 2061) & (found.index < 2079)
    for name, cases in zip(["PHI", "SW", "PERM"], drawn[1:], strict=True):
        low, high = np.sort(cases[:, oil], axis=0)[[4, 44]]
        np.testing.assert_allclose(found.loc[oil, f"{name}_INT_P10"], low)
        np.testing.assert_allclose(found.loc[oil, f"{name}_INT_P90"], high)
        assert (
            (low < found.loc[oil, f"{name}_INT"]) & (found.loc[oil, f"{name}_INT"] < high)
        ).all()
        np.testing.assert_array_equal(np.isnan(cases[0]), found[f"{name}_INT"].isna())

    path = cpi.ml.export(tmp_path / "cpi.las")
    assert lasio.read(path).params["INT_RW"].value == cpi.ml.parameters()["rw"].item()
    again = welly_ml.read_well(path)
    pd.testing.assert_frame_equal(again.ml.parameters(), cpi.ml.parameters())
    np.testing.assert_allclose(drawn_curves(from_well(again))[1].sw, drawn.sw, rtol=1e-4)


def test_a_stored_record_still_opens():
    table = welly_ml.read_well(
        Path(__file__).parents[1] / "files/interpreted_v1.las"
    ).ml.parameters()
    assert table[["zone", "top", "rw", "rw_spread", "m"]].to_numpy().tolist() == [
        ["Upper", 2000, 0.03, 0.1, 1.8],
        ["Lower", 2001, 0.05, 0.1, 1.8],
    ]
