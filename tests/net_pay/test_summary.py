import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from welly import Project

import welly_ml
from tests.helpers import make_striplog, make_well, without
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.core._beds import Origin, beds_from_samples
from welly_ml.core._classes import CPI_CLASSES
from welly_ml.host._striplogs import to_striplog
from welly_ml.net_pay._totals import vertical_thickness

DEPTH = 100.5 + np.arange(10)
WHOLE = "Whole well"


def layered(name="A", **curves):
    """Ten metres: 4 of oil sand, 2 of wet sand, 2 of tight sand and 2 of shale."""
    return make_well(
        name,
        DEPTH,
        PHIE=[0.3] * 2 + [0.2] * 4 + [0.05] * 4,
        VSH=[0.1] * 8 + [0.9] * 2,
        SW=[0.2] * 2 + [0.5] * 2 + [1.0] * 6,
        **curves,
    ).ml.with_tops(pd.DataFrame({"name": ["Upper", "Lower"], "top": [100, 103.5]}))


def predicted(names, reasons=None, draws=None):
    classes = tuple(CPI_CLASSES.values())
    position = np.vectorize(list(CPI_CLASSES).index)
    origin = Origin("A", draws=None if draws is None else position(draws))
    reasons = None if reasons is None else np.array(reasons, dtype=object)
    return to_striplog(
        beds_from_samples(DEPTH, position(names), classes, "m", origin, np.ones(10), reasons)
    )


def test_a_group_that_nothing_ends_gets_a_remark():
    tops = pd.DataFrame({"name": ["Old Gp.", "Young Gp.", "Sand Fm."], "top": [102, 100, 103]})
    remarks = layered().ml.with_tops(tops).ml.zone_summary()["remarks"]
    assert remarks.index[remarks.str.contains("runs to the end")].tolist() == ["Old Gp."]


def test_curves_give_the_figures_worked_by_hand():
    table = layered().ml.zone_summary()
    whole = table.loc[WHOLE]
    assert table[["gross", "net", "pay"]].to_numpy().tolist() == [
        [3.5, 3.5, 3.5],
        [6.5, 2.5, 0.5],
        [10, 6, 4],
    ]
    # Of 1.4 m of pores in the net rock, 0.72 m hold water.
    assert whole[["porosity", "saturation"]].tolist() == pytest.approx([1.4 / 6, 0.72 / 1.4], 1e-5)
    assert whole["hydrocarbon_column"] == pytest.approx(2 * 0.3 * 0.8 + 2 * 0.2 * 0.5)
    assert whole["cutoffs"] == "net: PHIE >= 0.1 and VSH <= 0.5; pay: also SW <= 0.6"
    assert np.isnan(whole["pay_tvd"]) and "no TVD" in whole["depth"]
    assert layered().ml.zone_summary(interval=(101, 105)).loc[WHOLE, "pay"] == 3


def test_a_hole_at_sixty_degrees_has_half_the_thickness():
    surveyed = layered()
    surveyed.location.deviation = np.array([[0, 0, 0], [50, 60, 0], [200, 60, 0]], dtype=float)
    for well in (layered(TVD=50 + DEPTH / 2), surveyed):
        whole = well.ml.zone_summary().loc[WHOLE]
        assert whole[["gross_tvd", "net_tvd", "pay_tvd"]].tolist() == pytest.approx([5, 3, 2], 1e-3)


@given(st.lists(st.floats(0, 100), min_size=2, max_size=30))
def test_rock_that_the_hole_meets_twice_counts_once(levels):
    levels = np.array(levels)
    thickness = vertical_thickness(levels[:-1], levels[1:])
    assert (thickness >= -1e-9).all() and thickness.sum() == pytest.approx(np.ptp(levels), abs=1e-6)


def test_unsupported_beds_are_neither_net_nor_pay_and_unknown_fluid_is_not_pay():
    facies = predicted(
        ["SSCHC"] * 5 + ["SSUF"] * 2 + ["MUDST"] * 3, reasons=["GR alone"] * 2 + [""] * 8
    )
    whole = layered().ml.zone_summary(facies).loc[WHOLE]
    assert whole[["net", "pay", "unsupported", "unknown_fluid"]].tolist() == [5, 3, 2, 2]
    assert "2 m is unsupported" in whole["remarks"]
    assert facies.ml.compare(predicted(["SS"] * 10)).net.to_numpy().tolist() == [[10, 5], [0, 3]]


def test_carbonate_that_its_class_leaves_out_is_named():
    whole = layered().ml.zone_summary(predicted(["CARB"] * 7 + ["SS"] * 3)).loc[WHOLE]
    assert whole["net"] == 3 and "7 m of carbonate is neither net nor pay" in whole["remarks"]


def test_without_saturation_pay_is_unknown_and_not_zero():
    well = without(layered(), "SW")
    with pytest.warns(WellyMLWarning):
        facies = well.ml.cpi_facies()
    for table in (well.ml.zone_summary(), well.ml.zone_summary(facies)):
        assert table["pay"].isna().all() and "unknown" in table.loc[WHOLE, "remarks"]
    comparison = predicted(["SSCHC"] * 10).ml.compare(facies)
    assert np.isnan(comparison.net.loc["net pay", "reference"]) and "unknown" in repr(comparison)


def test_percentiles_are_of_whole_wells():
    # Nine cases with 1 to 9 m of pay: the lowest is the P10 and the highest the P90.
    draws = [["SSCHC"] * metres + ["SS"] * (10 - metres) for metres in range(1, 10)]
    whole = layered().ml.zone_summary(predicted(draws[4], draws=draws)).loc[WHOLE]
    assert whole[["pay_p10", "pay", "pay_p90", "net_p10", "net_p90"]].tolist() == [1, 5, 9, 10, 10]
    # Every sample is in doubt here too, but the doubts cancel.
    draws = [np.roll(draws[4], shift) for shift in range(9)]
    whole = layered().ml.zone_summary(predicted(draws[0], draws=draws)).loc[WHOLE]
    assert whole[["pay_p10", "pay_p90"]].tolist() == [5, 5]


def test_an_interpretation_keeps_its_range_through_a_file_but_not_through_an_edit(field, tmp_path):
    cpi = field[0].ml.interpret()
    whole = cpi.ml.zone_summary().loc[WHOLE]
    assert whole["net_p10"] < whole["net"] < whole["net_p90"] and "PHI_INT" in whole["curves"]
    with pytest.warns(WellyMLWarning, match="leaves out its tops"):
        read = welly_ml.read_well(cpi.ml.export(tmp_path / "a.las"))
    names = ["net_p10", "net", "net_p90", "pay_p10", "pay", "pay_p90"]
    assert read.ml.zone_summary().loc[WHOLE, names].tolist() == pytest.approx(
        whole[names].tolist(), abs=0.5
    )
    cpi.data["PHI_INT"].df += 0.15
    edited = cpi.ml.zone_summary().loc[WHOLE]
    assert np.isnan(edited["net_p10"]) and "No P10 or P90" in edited["remarks"]


def test_a_project_is_summed_by_well_and_zone():
    project = Project([layered("A"), layered("B"), make_well("C", DEPTH, GR=DEPTH)])
    with pytest.warns(WellyMLWarning, match="Not in the summary: C. C has no porosity"):
        table = project.ml.zone_summary()
    pd.testing.assert_frame_equal(table.loc["B"], layered("B").ml.zone_summary())
    with pytest.warns(WellyMLWarning, match="No facies are given"):
        table = project.ml.zone_summary({"c": make_striplog((100, 103, "sand"))})
    assert table.loc[("C", WHOLE), "net"] == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"min_porosity": 10}, "fractions"),
        ({"interval": (1, 2)}, "nothing to sum"),
        ({"facies": make_striplog((100, 103, "sand")), "max_shale": 0.3}, "cutoffs do not apply"),
    ],
)
def test_bad_requests_are_named(arguments, message):
    with pytest.raises(WellyMLError, match=message):
        layered().ml.zone_summary(**arguments)


def test_norne_pay_is_vertical_too(data):
    whole = welly_ml.read_well(data / "norne/660810-B-4AH.las").ml.zone_summary().loc[WHOLE]
    assert whole[["pay", "pay_tvd"]].tolist() == pytest.approx([467, 131], abs=0.5)


@pytest.mark.parametrize("name", ["KLOGH", "PERM", "KLOGH_ML"])
def test_an_interpreters_permeability_is_averaged(name):
    well = layered(units={name: "mD"}, **{name: [1000.0] * 3 + [10.0] * 3 + [0.1] * 4})
    whole = well.ml.zone_summary().loc[WHOLE]
    assert whole[["permeability", "permeability_geometric"]].tolist() == pytest.approx([505, 100])


def test_net_that_is_too_porous_for_sandstone_is_named():
    ooze = make_well("A", DEPTH, PHIE=[0.5] * 4 + [0.25] * 6, VSH=[0.9] + [0.1] * 9)
    assert "3 m of the net has a porosity over" in ooze.ml.zone_summary().loc[WHOLE, "remarks"]
    assert layered().ml.zone_summary().loc[WHOLE, "remarks"] == ""


def test_our_own_reasons_are_exported_without_a_warning(tmp_path, recwarn):
    facies = predicted(["SS"] * 10, reasons=["too few logs: it lacks RT"] * 4 + [""] * 6)
    path = facies.ml.export(tmp_path / "a.las")
    assert not recwarn.list and "it lacks RT" in path.read_text()
