import lasio
import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from striplog import Legend, Striplog
from welly import Project

from tests.helpers import beds_of, las_text, make_striplog, make_well, write
from welly_ml import (
    WellyMLError,
    WellyMLWarning,
    export_formats,
    read_project,
    read_well,
    save_table,
)

pytestmark = pytest.mark.filterwarnings("ignore:No lexicon")


@pytest.fixture(scope="module")
def facies(field, model):
    return field[3].ml.predict_facies(model)


def test_striplog_reads_the_csv_back(tmp_path, facies):
    back = Striplog.from_csv(str(facies.ml.export(tmp_path / "f.csv")))
    assert beds_of(back) == beds_of(facies)
    assert back[0].data["origin"] == "simulated"
    assert_allclose(back.ml.table()["confidence"], facies.ml.table()["confidence"], atol=1e-4)


def test_lasio_reads_the_las_back(tmp_path, field, facies):
    path = facies.ml.export(tmp_path / "f.las")
    las = lasio.read(path)
    assert_allclose(las.index, field[3].ml.table().index)
    names = [las.params[f"FACIES_{code:.0f}"].value for code in las["FACIES"]]
    assert names == list(facies.ml.sample(las.index))
    assert_allclose(sum(las[key] for key in las.keys() if key.startswith("PROB_")), 1, atol=1e-3)  # noqa: SIM118
    assert (las.well.WELL.value, las.well.STEP.value) == ("SIM-4", 0.1524)
    assert las.params.SIMULATED.value == "YES"
    assert path.read_bytes().isascii() and b"\r\n" in path.read_bytes()
    assert pd.read_csv(tmp_path / "f.codes.csv").iloc[0].tolist() == [1, "SS", "#f5e642"]


def test_any_striplog_exports_with_its_gaps_thin_beds_and_unit(tmp_path):
    striplog = make_striplog((10, 11, "sand"), (11, 11.2, "coal"), (12, 13, "sand"), unit="ft")
    las = lasio.read(striplog.ml.export(tmp_path / "f.txt", format="las"))
    assert las.curves[0].unit == "FT"
    assert_array_equal(las.df()["FACIES"].loc[[10.5, 11.1, 11.5, 12.5]], [2, 1, np.nan, 2])


def test_a_name_stays_text_in_a_spreadsheet(tmp_path):
    path = make_striplog((1, 2, "=SUM(A1)")).ml.export(tmp_path / "f.csv")
    assert ",'=SUM(A1)," in path.read_text()


@pytest.mark.parametrize("format", ["las", "csv", "xlsx", "parquet"])
def test_a_project_round_trips(tmp_path, field, format):
    field.ml.export(tmp_path, format)
    back = read_project(tmp_path, tops=tmp_path / "tops.csv")
    pd.testing.assert_frame_equal(back.ml.table()[list(field.ml.table())], field.ml.table())
    assert "simulated" in back[0].ml.plot().layout.title.text
    pd.testing.assert_frame_equal(back[0].ml.zones(), field[0].ml.zones())


def test_names_make_safe_files_and_survive(tmp_path):
    names = ["../x", "15/9-F-1", "15_9 F-1 Ø: B", "tops"]
    paths = Project([make_well(n, [1, 2], GR=[1, 2]) for n in names]).ml.export(tmp_path / "out")
    assert {path.parent for path in paths} == {tmp_path / "out"}
    assert [read_well(path).name for path in paths] == names


def test_an_unknown_format_writes_nothing(tmp_path, facies):
    with pytest.raises(WellyMLError, match="'docx' is not an export format"):
        facies.ml.export(tmp_path / "f.docx")
    assert not list(tmp_path.iterdir())


AWKWARD = make_striplog(
    (10, 11.5, "Sand, fine"), (11.5, 12, "=SUM(A1)"), (13, 14, "Sand, fine"), unit="ft"
)


@pytest.mark.parametrize("format", ["csv", "xlsx", "parquet", "las3", "petrel", "resinsight"])
def test_intervals_round_trip_with_names_gaps_and_unit(tmp_path, format):
    feet = Project([make_well("A-1", [0, 20], "ft", GR=[1, 2])])
    (path,) = feet.ml.export(tmp_path, format, labels={"A-1": AWKWARD})
    assert path.name == "A-1_labels" + export_formats().loc[format, "suffix"]
    unit = "ft" if format == "resinsight" else "m"  # that format alone states no unit
    zones = make_well("A-1", [0, 20], unit, GR=[1, 2]).ml.with_tops(path).ml.zones()
    assert zones["zone"].tolist() == [name for *_, name in beds_of(AWKWARD)]
    scale = 1 if unit == "ft" else 0.3048
    assert_allclose(zones[["top", "base"]], scale * np.array([bed[:2] for bed in beds_of(AWKWARD)]))


def test_striplog_reads_the_legend_and_the_petrel_tops(tmp_path, facies):
    back = Striplog.from_csv(str(facies.ml.export(tmp_path / "f.csv")))
    legend = Legend.from_csv(str(tmp_path / "f.legend.csv"))
    assert [legend.get_colour(bed.primary) for bed in back] == [
        bed.data["colour"] for bed in facies
    ]
    picks = Striplog.from_petrel(str(facies.ml.export(tmp_path / "f.petrel.txt")))
    assert_allclose([pick.top.z for pick in picks][:-1], [bed.top.z for bed in facies], atol=1e-4)
    assert (
        lasio.read(facies.ml.export(tmp_path / "f.tops.las"), ignore_data=True).well.WELL.value
        == "SIM-4"
    )


def test_openpyxl_finds_no_formula(tmp_path):
    well = make_well("=A", [1, 2], **{"=B": [1, 2], "NOTE": ["=C", "x"]})
    for path in (AWKWARD.ml.export(tmp_path / "s.xlsx"), well.ml.export(tmp_path / "w.xlsx")):
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
        assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_xtgeo_reads_an_rms_well(tmp_path, field, facies):
    import xtgeo

    survey = pd.DataFrame({"MD": [0], "INC": [60], "AZI": [0]})
    well = field[3].ml.with_survey(survey).ml.with_facies(facies)
    back = xtgeo.well_from_file(well.ml.export(tmp_path / "a.rmswell"))
    frame = back.get_dataframe()
    assert back.name == "SIM-4"
    assert_allclose(frame["Z_TVDSS"], frame["MD"] / 2, atol=0.01)
    assert_allclose(frame["GR"], well.data["GR"].values)
    assert list(frame["FACIES"].map(back.get_logrecord("FACIES"))) == list(
        facies.ml.sample(frame["MD"])
    )
    with pytest.warns(WellyMLWarning, match="written as vertical"):
        assert "assumed vertical" in facies.ml.export(tmp_path / "b.rmswell").read_text()


def test_a_well_with_its_prediction_says_what_made_it(tmp_path, field, facies):
    back = read_project(field[3].ml.with_facies(facies).ml.export(tmp_path / "a.las"))
    assert "recipe auto" in back[0].data["FACIES"].description
    assert back.ml.labels("FACIES")["SIM-4"].ml.compare(facies).agreement == pytest.approx(1)


def test_a_well_is_not_written_over_its_source(tmp_path, field):
    path = field[:1].ml.export(tmp_path)[0]
    before = path.read_bytes()
    with pytest.raises(WellyMLError, match="were read from"):
        read_project(path).ml.export(tmp_path)
    assert path.read_bytes() == before


def test_rms_positions_are_all_in_the_wells_unit(tmp_path):
    well = make_well("A", [1000, 1001], "ft", {"TVD": "m"}, TVD=[152.4, 152.4])
    assert well.ml.export(tmp_path / "a.rmswell").read_text().splitlines()[-1].split()[2:4] == [
        "500",
        "1001",
    ]


def test_rms_follows_the_survey_and_leaves_map_coordinates_unconverted(tmp_path):
    header = "XCOORD.M 435000 :\nYCOORD.M 6478000 :\nEKB.FT 80 :\n"
    text = las_text([(1000, 50), (1100, 60)], ("DEPT.FT", "GR.API"), header=header)
    survey = pd.DataFrame({"MD": [0, 500, 2000], "INC": [0, 90, 90], "AZI": 90})
    well = read_well(write(tmp_path / "a.las", text)).ml.with_survey(survey)
    x, y, z = np.loadtxt(well.ml.export(tmp_path / "a.rmswell").read_text().splitlines()[-2:]).T[:3]
    radius = 1000 / np.pi
    assert_allclose(x, 435000 + 0.3048 * (radius + np.array([500, 600])), rtol=0, atol=0.01)
    assert_allclose(y, 6478000, rtol=0, atol=0.01)
    assert_allclose(z, radius - 80, atol=0.01)


def test_rms_says_when_x_and_y_are_assumed(tmp_path):
    with pytest.warns(WellyMLWarning, match="X and Y are constant"):
        make_well("A", [1000, 1001], TVD=[900, 900.1]).ml.export(tmp_path / "a.rmswell")


def test_las_keeps_repeated_parameters_and_tiny_values_and_has_no_infinity(tmp_path):
    runs = "~Parameter\nBS.IN 12.25 : Run 1\nBS.IN 8.5 : Run 2\n"
    text = las_text([(1.123456789, 4.5e-16), (2, 1)], ("DEPT.M", "K.m2"), header=runs)
    las = lasio.read(read_well(write(tmp_path / "a.las", text)).ml.export(tmp_path / "b.las"))
    assert [item.value for item in las.params] == [12.25, 8.5]
    assert las["K"][0] == 4.5e-16 and las.well.STRT.value == las.index[0]
    path = make_well("A", [1, 2], K=[np.inf, 1]).ml.export(tmp_path / "c.las")
    assert "inf" not in path.read_text().partition("~A")[2]


def test_tops_are_not_dropped_without_a_word(tmp_path):
    well = make_well("A", [1, 2, 3], GR=[50, 60, 70])
    well = well.ml.with_tops(pd.DataFrame({"zone": ["Ash"], "top": [2]}))
    with pytest.warns(WellyMLWarning, match="leaves out its tops"):
        well.ml.export(tmp_path / "a.las")
    assert "Ash" in Project([well]).ml.export(tmp_path / "all")[-1].read_text()


def test_curves_named_like_the_index_make_a_readable_parquet_file(tmp_path):
    well = make_well("A", [1, 2], WELL=[5, 6], DEPTH=[7, 8])
    assert pd.read_parquet(well.ml.export(tmp_path / "a.parquet")).shape == (2, 4)


def test_a_table_may_hold_the_missing_value_of_pandas(tmp_path):
    path = save_table(pd.DataFrame({"a": [1, 2], "b": [pd.NA, 3]}), tmp_path / "t.csv")
    assert_array_equal(pd.read_csv(path)["b"], [np.nan, 3])


def test_rms_follows_a_deviation_that_was_given_to_welly(tmp_path):
    well = read_well(write(tmp_path / "a.las", las_text([(1000, 50), (1100, 60)])))
    well.location.add_deviation([[0, 0, 0], [500, 90, 0], [2000, 90, 0]])
    with pytest.warns(WellyMLWarning, match="starts at 0, 0"):
        rows = np.loadtxt(well.ml.export(tmp_path / "a.rmswell").read_text().splitlines()[-2:])
    assert_allclose(np.diff(rows[:, :3], axis=0), [[0, 100, 0]], atol=0.01)


def test_a_table_named_xlsx_is_a_workbook(tmp_path):
    table = pd.DataFrame(
        {"net": [1.5, np.nan], "n": [pd.NA, 3]}, pd.Index(["=A1", "B"], name="zone")
    )
    sheet = openpyxl.load_workbook(save_table(table, tmp_path / "t.xlsx")).active
    assert list(sheet.values) == [("zone", "net", "n"), ("=A1", 1.5, None), ("B", None, 3)]
    assert sheet["A2"].data_type == "s"
