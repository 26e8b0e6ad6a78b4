"""Tables of plugs as laboratories write them."""

import numpy as np
import pandas as pd
import pytest
from welly import Project

from tests.helpers import make_well, write
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.datasets import simulate_plugs


@pytest.fixture(scope="module")
def plugs(field):
    return simulate_plugs(field[0]).set_axis(["depth", "porosity", "flow"], axis=1)


def fit(field, plugs, **columns):
    table = pd.DataFrame({"DEPTH": plugs["depth"], **columns})
    return Project([field[0].ml.with_core(table)]).ml.fit_porosity(method="kmeans", clusters=3)


def test_vertical_plugs_and_pore_volume_are_passed_over(field, plugs):
    columns = {
        "Pore volume (cc)": 2.0,
        "Porosity": plugs["porosity"],
        "KV": 1.0,
        "KH": plugs["flow"],
    }
    assert fit(field, plugs, **columns).plugs == ["CORE_Porosity", "CORE_KH"]
    with pytest.warns(WellyMLWarning, match="any of CORE_KH, CORE_KMAX. CORE_KH is taken"):
        fit(field, plugs, **columns, KMAX=plugs["flow"])


def test_permeability_is_converted_or_refused(field, plugs):
    def factor(unit, size):
        columns = {"POR": plugs["porosity"], f"PERM ({unit})": plugs["flow"] * size}
        return fit(field, plugs, **columns).constants["factor"]

    assert factor("um2", 9.869233e-4) == pytest.approx(factor("mD", 1), rel=1e-4)
    with pytest.raises(WellyMLError, match="is in 'm2'"):
        factor("m2", 1e-15)
    with pytest.warns(WellyMLWarning, match="Timur's constants stay"):
        assert factor("mD", 0) == 3400


def test_cells_that_are_left_out_are_named(field, tmp_path):
    text = "DEPTH,POR,PERM\n2600,20,150\n2601,5,<0.01\n,12,3\n2603,18,90\n2604,11,2\n"
    with pytest.warns(WellyMLWarning) as said:
        field[0].ml.with_core(write(tmp_path / "plugs.csv", text))
    assert "'<0.01' on line 3" in str(said[0].message) and "line 4" in str(said[1].message)


def test_a_gap_in_gr_is_not_clean_rock(field, porosity_model):
    logs = field[1].ml.table()[["GR", "NPHI", "RHOB", "DT"]].dropna()
    logs.iloc[:100, 0] = np.nan
    made = make_well("A", logs.index, **logs).ml.predict_porosity(porosity_model).ml.table()
    assert made["K_FZ"].isna().equals(made["GR"].isna()) and made["PHI_FZ"].notna().all()


def test_shale_is_cut_off_by_gr_and_does_not_depend_on_the_interval(field, porosity_model):
    logs = field[1].ml.table()[["GR", "NPHI", "RHOB", "DT"]].dropna()
    well, part = make_well("A", logs.index, **logs), tuple(logs.index[[600, 700]])
    whole, cut = (well.ml.conventional_porosity(interval=own) for own in (None, part))
    assert (whole.ml.table()["VSH_LIN"] - cut.ml.table()["VSH_LIN"]).abs().max() == 0
    with_curve, with_gr = (
        own.ml.predict_porosity(porosity_model).ml.zone_summary().loc["Whole well"]
        for own in (whole, well)
    )
    assert with_gr["net_high"] == with_curve["net_high"] < with_gr["gross"]
    assert cut.ml.zone_summary().loc["Whole well", "unlogged"] > 100


def test_a_well_without_raw_logs_is_refused():
    with pytest.raises(WellyMLError, match="neither NPHI nor RHOB"):
        make_well("A", np.arange(5.0), PHIF=[0.2] * 5).ml.conventional_porosity()
