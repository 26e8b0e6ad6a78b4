"""Several curves for one log, checks between curves, neutron scales, aliases and suggestions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from welly.defaults import ALIAS

import welly_ml
from tests.helpers import make_well, messages, write
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.core._logs import Channel, HeaderItem, WellLogs
from welly_ml.core._mapping import keep_choices, map_columns, require_column
from welly_ml.core._neutron import neutron_scale
from welly_ml.host._wells import from_well
from welly_ml.learning._inputs import Input, input_table

nan = np.nan
ROWS = np.arange(100)
WIGGLE = 1 + 0.2 * np.sin(ROWS)


def well_of(units=None, **curves):
    return make_well("A", np.arange(len(next(iter(curves.values())))), units=units, **curves)


def run(value, start=0, stop=100):
    return np.where((start <= ROWS) & (stop > ROWS), value * WIGGLE, nan)


def test_a_full_log_beats_a_short_one_with_a_better_name():
    well = well_of(GAMMA=run(50, 65), SGR=run(80))
    assert_allclose(well.ml.table()["GR"], run(80))


def test_a_live_log_beats_a_dead_one():
    assert_allclose(well_of(GR=np.zeros(100), SGR=run(80)).ml.table()["GR"], run(80))


def test_runs_in_one_file_are_spliced_even_into_a_gap():
    well = well_of(ILD=[4, 5, nan, nan, 6], LLD=[nan, nan, 11, 12, nan])
    assert well.ml.table()["RT"].tolist() == [4, 5, 11, 12, 6]
    assert "extended by LLD" in messages(well)


def test_overlapping_runs_are_spliced_only_if_they_agree():
    assert well_of(GR_1=run(60, 0, 60), GR_2=run(63, 45)).ml.table()["GR"].count() == 100
    assert well_of(GR_1=run(60, 0, 60), GR_2=run(20, 45)).ml.table()["GR"].count() == 60


def test_an_unedited_copy_does_not_refill_what_was_cut():
    assert well_of(DT=run(90, 20), DT_RAW=run(90)).ml.table()["DT"].count() == 80
    assert well_of(DT_RAW=run(90), DT_ED=run(90, 70)).ml.table()["DT"].count() == 30


def test_a_masked_log_is_not_replaced_by_its_copy():
    before, after = (from_well(well_of(DT=run(90, top), DTCO=run(90))) for top in (0, 70))
    assert map_columns(after)["DT"].channel.mnemonic == "DTCO"
    assert map_columns(keep_choices(before, after))["DT"].channel.mnemonic == "DT"


def test_neutron_scales_and_interpretations_are_not_spliced():
    table = well_of(
        NPLS=run(0.2, 0, 50), NPSS=run(0.24, 50), SW_1=run(0.5, 0, 50), SW_2=run(0.5, 50)
    ).ml.table()
    assert table[["NPHI", "SW"]].count().tolist() == [50, 50]


def test_counts_that_were_asked_for_are_not_spliced_to_api_units():
    well = well_of({"G": "cps"}, G=run(9, 0, 50), GR=run(60, 50))
    assert well.ml.with_mapping({"G": "GR"}).ml.table()["GR"].count() == 50


def test_conductivity_is_inverted_and_kept():
    well = well_of({"CILD": "mmho/m"}, CILD=[200, 500, 0, -3, 100])
    table = well.ml.table()
    assert_allclose(table["RT"], [5, 2, nan, nan, 10])
    assert table["CILD"].tolist() == [200, 500, 0, -3, 100]
    column = map_columns(from_well(well))["RT"]
    assert_allclose(column.restore(np.array([5.0, 2])), [200, 500])


def test_impossible_values_are_masked_and_counted():
    well = well_of(RHOB=[2.2, 999.25, 2.5, 0], PEF=[3, -500, 4, 3], GR=[40, 50, 9999.25, 1500])
    assert well.ml.table().isna().sum().to_dict() == {"GR": 1, "RHOB": 2, "PEF": 1}
    assert "RHOB: 2 values" in messages(well)
    assert well.data["RHOB"].values[1] == 999.25


def test_mud_resistivity_is_told_by_its_values():
    assert "RM" not in well_of(RM=np.linspace(0.4, 0.3, 100), LLD=run(9)).ml.table()
    assert "RM" in well_of(RM=run(0.4), LLD=run(9)).ml.table()


def test_a_short_spaced_sonic_is_not_shear():
    assert "DTS" not in well_of(DT=run(90), DTS=run(92)).ml.table()


def test_density_settles_the_unit_of_a_sonic_and_that_of_the_shear():
    table = well_of(DT=[170] * 3, DTS=[320] * 3, RHOB=[2.68] * 3).ml.table()
    assert_allclose(table[["DT", "DTS"]].iloc[0], [170 * 0.3048, 320 * 0.3048])
    assert well_of(DT=[170] * 3, RHOB=[1.9] * 3).ml.table()["DT"].iloc[0] == 170


def test_percent_is_overruled_only_by_values_that_never_pass_one():
    well = well_of({"NPHI": "PU"}, NPHI=[0.3, 0.2, 0.4])
    assert_allclose(well.ml.table()["NPHI"], [0.3, 0.2, 0.4])
    assert "cannot be in PU" in messages(well)
    assert_allclose(well.ml.with_mapping(units={"NPHI": "PU"}).ml.table()["NPHI"].max(), 0.004)
    tight = well_of({"NPHI": "PU"}, NPHI=[0.3, 0.2, 4.0])
    assert_allclose(tight.ml.table()["NPHI"], [0.003, 0.002, 0.04])


def test_a_model_fitted_to_a_curve_in_its_own_unit_still_gets_that_unit():
    well = from_well(well_of({"NPHS": "%"}, NPHS=[20, 25, 30]))
    assert_allclose(input_table(well, [Input("NPHS", "%")])["NPHS"], [20, 25, 30])
    assert_allclose(input_table(well, [Input("NPHI", "v/v")])["NPHI"], [0.2, 0.25, 0.3])


def test_vertical_depth_is_in_metres_like_the_index():
    well = make_well("A", [1000, 1001], "ft", {"TVD": "ft"}, GR=[50, 60], TVD=[1000, 1001])
    table = well.ml.table()
    assert_allclose(table["TVD"], table.index)


def test_a_gamma_ray_that_is_not_in_api_draws_a_warning_and_can_be_asked_for(tmp_path):
    text = "~V\nVERS. 2.0 :\n~W\nWELL. A :\n~C\nDEPT.M :\nGK.uR/h :\n~A\n10 5\n11 7\n"
    path = write(tmp_path / "a.las", text)
    with pytest.warns(WellyMLWarning, match="No GR in A.*uR/h.*--map GK=GR"):
        assert list(welly_ml.read_well(path).ml.table()) == ["GK"]
    well = welly_ml.read_well(path, mapping={"GK": "GR"})
    assert well.ml.table()["GR"].tolist() == [5, 7]
    assert well.ml.mapping()["column_unit"].tolist() == ["uR/h"]


LEGEND = "Neutron matrix (0=lime, 1=sand, 2=dolo)"


@pytest.mark.parametrize(
    ("mnemonic", "unit", "description", "matrix", "scale"),
    [
        ("NPHI", "v/v", "", [], None),
        ("NPRS", "v/v", "", [("LIME", "")], "sandstone"),
        ("TNPH_DOL_2", "v/v", "", [], "dolomite"),
        ("NPHI", "v/v", "Neutron porosity (LS)", [], "limestone"),
        ("NPHI", "SPU", "", [], "sandstone"),
        ("NPHI", "v/v", "", [("SAND", "")], "sandstone"),
        ("NPHI", "v/v", "", [(2.0, LEGEND)], "dolomite"),
        ("NPHI", "v/v", "", [("SAND", ""), ("LIME", "")], None),
    ],
)
def test_the_scale_of_a_neutron_log(mnemonic, unit, description, matrix, scale):
    channel = Channel(mnemonic, ROWS * 1.0, run(0.2), unit, description)
    header = tuple(HeaderItem("Parameter", "MATR", "", *item) for item in matrix)
    assert neutron_scale(WellLogs("A", "m", (channel,), header=header)) == scale


def test_a_welly_alias_dictionary_is_a_mapping():
    well = well_of(G1=[10] * 3, G2=[20] * 3, SGR=[30] * 3, S=[90] * 3)
    alias = {"Gamma": ["ABSENT", "G2", "G1"], "Sonic": ["S"], "Thorium": ["TH"]}
    table = well.ml.with_mapping(alias).ml.table()
    assert table[["GR", "DT"]].iloc[0].tolist() == [20, 90]
    with pytest.raises(WellyMLError, match="No key of the aliases"):
        well.ml.with_mapping({"Thorium": ["TH"]})


def test_the_aliases_that_welly_ships_bring_in_no_wrong_log():
    units = {"GCPS": "cps", "DCAL": "in", "NCNL": "cps", "GRDI": "API"}
    well = well_of(units, GCPS=run(9), DCAL=run(0.3), NCNL=run(90), GRDI=run(60), RHOB=run(2.3))
    mapping = well.ml.with_mapping(ALIAS).ml.mapping().set_index("curve")["column"]
    assert mapping[mapping != mapping.index].to_dict() == {"GRDI": "GR"}


def test_a_look_alike_is_suggested_only_for_a_log_that_is_lacking():
    well = well_of({"L7": "gAPI"}, L7=run(60), NPHIX=run(0.2), OTHER=run(60))
    suggested = well.ml.notes().query("kind == 'suggested'")["message"].tolist()
    assert [message.partition(";")[0] for message in suggested] == [
        "L7 may be GR",
        "NPHIX may be NPHI",
    ]
    with pytest.raises(WellyMLError, match="--map L7=GR"):
        require_column(from_well(well), "GR")
    assert "may be" not in messages(well_of({"L7": "gAPI"}, L7=run(60), GR=run(60)))
