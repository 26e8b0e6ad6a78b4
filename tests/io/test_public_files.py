"""Files from the wild, against answers that were worked out apart from this reader."""

import csv

import numpy as np
import pytest
from welly import Project

from tests.helpers import make_well, messages
from welly_ml import WellyMLError, WellyMLWarning, read_project, read_table, read_well

pytestmark = pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")

REFUSED = {
    "2.0_sample_2.0_based.las": "indexed by ETIM",
    "3.0_Good_File_SS.las": "indexed by Index",
    "3.0_Curve-Param_Error_1_MS.LAS": "no log section",
    "header_only.las": "only a header",
    "canstrat.dat": "from_canstrat",
}


def check_expected(path, row):
    if path.name in REFUSED:
        with pytest.raises(WellyMLError, match=REFUSED[path.name]):
            read_well(path)
        return
    if "intervals" in row["note"] or "Petrel" in row["note"]:
        table = read_table(path)
        depths = table.filter(regex=r"(?i)^(top|base|bottom|md)").to_numpy(dtype=float)
        rows = len(table)
    else:
        well = read_well(path, frames=[1])
        curves = [curve for key, curve in well.data.items() if key != "tops"]
        assert len(curves) + 1 == int(row["curves"])
        depths, rows = curves[0].basis, len(curves[0].basis)
        if path.name == "data_characters.las":
            row = row | {"first_depth": 1500.2435, "last_depth": 1500.3519}
        assert well.ml.depth_unit == ("ft" if row["depth_unit"].startswith("F") else "m")
        assert not any(
            curve.df.isin([-999.25, -9999, -99999]).any(axis=None)
            for curve in curves
            if curve.df.dtypes.iloc[0].kind == "f"
        )
    scale = 0.00254 if row["depth_unit"] == ".1IN" else 1
    assert rows == int(row["rows"])
    ends = sorted(scale * float(row[end]) for end in ("first_depth", "last_depth"))
    assert [np.nanmin(depths), np.nanmax(depths)] == pytest.approx(ends)


def test_every_expected_file_is_right_or_rightly_refused(data):
    with (data / "formats/expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 50
    for row in rows:
        try:
            check_expected(data / "formats" / row["file"], row)
        except Exception as error:
            error.add_note(row["file"])
            raise


@pytest.mark.parametrize(
    ("file", "name", "log", "low", "high"),
    [
        ("L898CPI.LTI", "15/9-19 A", "GR", 15, 80),
        ("1RCH_0001__SC_1RCH_0001__SC.lis", "1RCH 0001 SC", "RHOB", 2.2, 2.9),
        ("MUD_LOG_1.LIS", "15/9-F-15", "BS", 8, 36),
        ("DILLSON-1_WELL_LOGS_FILE-049.LIS", "DILLSON #1", "CALI", 8, 16),
        ("DILLSON-1_WELL_LOGS_FILE-013.LIS", "DILLSON #1", "BS", 8, 36),
    ],
)
def test_lis(data, tmp_path, file, name, log, low, high):
    path = data / "formats/dlis" / file
    well = read_well(path)
    assert well.name == name and low < well.ml.table()[log].median() < high
    assert "DUMM" not in well.data
    (tmp_path / "cut.dat").write_bytes(path.read_bytes()[: path.stat().st_size // 2 + 7])
    with pytest.raises(WellyMLError, match="cut short"):
        read_well(tmp_path / "cut.dat")


def test_a_frame_indexed_by_time_is_read_only_on_request(data):
    (path,) = data.glob("formats/dlis/*.DLIS")
    with pytest.raises(WellyMLError, match="indexed by TIME.*frames="):  # noqa: RUF043
        read_well(path)
    assert "TENS_SL" in read_well(path, frames=["2000T"]).data


def test_json_equals_the_las_that_it_was_made_from(data):
    name = "15_9-F-1/WLC_PETRO_COMPUTED_OUTPUT_1"
    tables = [
        read_well(data / p).ml.table()
        for p in (f"images/lwd-volve/{name}.json", f"volve/wells/{name}.LAS")
    ]
    np.testing.assert_allclose(tables[0][["VSH", "SW"]], tables[1][["VSH", "SW"]], atol=1e-4)


@pytest.mark.parametrize(
    ("file", "well", "zone", "top"),
    [
        ("volve/tops/Well_picks_Volve_v1.dat", "15/9-19 SR", "Hugin Fm. VOLVE", 4316.25),
        ("volve/tops/Volve_well_picks_modified.csv", "15/9-19 SR", "Hugin Fm. VOLVE", 4316.25),
        ("volve/tops/15_9_19_SR_TOPS_NPD.csv", "15/9-19 SR", "UTSIRA FM", 846),
        (
            "force2020/npd/NPD_Lithostratigraphy_groups_all_wells.xlsx",
            "15/9-13",
            "VIKING GP.",
            2741,
        ),
        (
            "force2020/npd/NPD_Lithostratigraphy_member_formations_all_wells.xlsx",
            "7/1-2 S",
            "Sola Fm.",
            2828,
        ),
        ("force2020/npd/NPD_Casing_depth_most_wells.xlsx", "15/9-13", "20IN CASING", 502),
        ("capelle/Diepte_stratigrafische_eenheden.csv", "CAPELLE-01", "Formatie van Texel", 516),
        ("formats/striplog/petrel.dat", "P-108", "Horton", 1008.3),
    ],
)
def test_tops(data, file, well, zone, top):
    zones = make_well(well, [0, 5000], GR=[1, 2]).ml.with_tops(data / file).ml.zones()
    assert zones.loc[zones["zone"] == zone, "top"].iloc[0] == pytest.approx(top, abs=0.3)


def test_facies_sheets_and_interval_files(data, volve):
    labels = volve.ml.labels(data / "volve/wells/15_9-19_SR/15_9-19_SR_Facies.xlsx")
    assert labels["15/9-19 SR"].ml.sample([4318, 4322]).tolist() == ["F-MOUTHBAR", "F-TIDAL BAR"]
    for path in data.glob("volve/wells/*/*.xlsx"):
        assert read_table(path).attrs["units"]["* Top Depth"] == "meters"
    one = Project([make_well("P-63", [0, 500], GR=[1, 2])])
    assert one.ml.labels(data / "formats/striplog/P-63_cuttings.csv")[
        "P-63"
    ].stop.z == pytest.approx(645 * 0.3048)


def test_surveys_and_core_find_their_wells(data, volve):
    wells = volve.ml.select(["15/9-F-1", "15/9-F-11 A", "15/9-19 A"])
    wells = wells.ml.with_surveys(data / "volve/surveys").ml.with_core(data / "volve/core")
    assert ["TVD" in well.data for well in wells] == [True, True, False]
    assert "No well matches F-10" in messages(wells)
    assert len(wells[2].data["CORE_CPOR"].df) == 728
    capelle = read_project(data / "capelle")[0].ml.with_core(
        data / "capelle/CAP-01_kernmetingen.csv"
    )
    assert len(capelle.data["CORE_Porositeit"].df) == 157
    assert len(read_table(data / "capelle/CAP-01_cores.csv").dropna(subset="Top")) == 3


@pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")
@pytest.mark.parametrize(
    ("field", "wells", "unit", "top"),
    [
        ("norne", 2, "m", 1300.125),
        ("q204", 6, "m", 550),
        ("sergipe-onshore", 7, "m", 0),
        ("costa", 11, "ft", 8440),
        ("kansas-core", 2, "ft", 4162),
    ],
)
def test_the_folders_of_other_fields_load_unedited(data, field, wells, unit, top):
    project = read_project(data / field, depth_unit="m")  # only Sergipe's files state none
    assert len(project) == wells and {well.ml.depth_unit for well in project} == {unit}
    assert project[0].data["NPHI" if field != "q204" else "GR"].df.index[0] == top


def test_nested_tops_under_title_rows(data):
    well = make_well("6608/10-B-4 AH", [1300, 3900], GR=[1, 2])
    zones = well.ml.with_tops(data / "norne/Final Well.txt").ml.zones().set_index("zone")
    assert zones.loc["Ile Fm."].tolist() == [3368, 3602.5]
    assert zones.loc["Ile Fm. 3.2 NO"].tolist() == [3368, 3464]
    assert zones.loc["VIKING GP."].tolist() == [2857, 3147.27]


def test_picks_with_mistyped_depths_in_a_file_for_each_well(data):
    names = ["204/19-6", "204/20-1", "204/20-1Z", "204/24a-6", "205/21b-3"]
    wells = Project([make_well(name, [300, 3000], GR=[1, 2]) for name in names])
    with pytest.warns(WellyMLWarning) as caught:
        labels = wells.ml.labels(str(data / "q204/*_picks.csv"))
    assert "shares that depth: line 14, 15" in str(caught[0].message)
    tops = {name: round(beds.start.z) for name, beds in labels.items()}
    assert tops == {"204/19-6": 2208, "204/20-1Z": 2673, "204/24a-6": 2211, "205/21b-3": 1812}


def test_whole_core_in_feet(data):
    wells = Project(
        [make_well(name, [3900, 8000], "ft", GR=[1, 2]) for name in ("Arbuckle", "Cutter")]
    )
    with pytest.warns(WellyMLWarning) as caught:
        arbuckle, cutter = wells.ml.with_core(str(data / "kansas-core/*perm.csv"))
    assert "k_vert: 203 of 405 cells give only a limit" in str(caught[0].message)
    assert arbuckle.data["CORE_k_max"].df.iloc[0].to_dict() == {"CORE_k_max": 0.85}
    assert arbuckle.data["CORE_k_max"].df.index[0] == pytest.approx(4166.6)
    assert len(cutter.data["CORE_Poro_percent"].df) == 289
