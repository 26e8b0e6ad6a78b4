"""Sources other than one LAS, DLIS or CSV file."""

import json
import zipfile

import numpy as np
import pandas as pd
import pytest

from tests.helpers import las_text, messages, write
from welly_ml import WellyMLError, WellyMLWarning, read_project, read_well
from welly_ml.io import _limits

FRAME = pd.DataFrame({"Well": ["A", "A", "B"], "DEPTH (ft)": [10, 20, 10], "GR": [1.5, np.nan, 3]})
LOG_SET = {
    "header": {"name": "Main", "well": "A-1"},
    "curves": [
        {"name": "MD", "unit": "m"},
        {"name": "NEU", "unit": "%"},
        {"name": "IMG", "dimensions": 2},
    ],
    "data": [[2, None, [1, 2]], [1, 20, [1, 2]]],
}


@pytest.mark.parametrize("form", ["frame", "xlsx", "parquet", "tsv"])
def test_a_table_in_any_container(tmp_path, form):
    source = tmp_path / f"wells.{form}"
    if form == "xlsx":
        with pd.ExcelWriter(source) as book:
            pd.DataFrame({"Read me": ["Logs of 2020"]}).to_excel(
                book, sheet_name="Notes", index=False
            )
            FRAME.to_excel(book, sheet_name="Logs", index=False, startrow=2, startcol=1)
    elif form == "parquet":
        FRAME.to_parquet(source)
    else:
        FRAME.to_csv(source, sep="\t", index=False)
    table = read_project(FRAME if form == "frame" else source).ml.table()
    assert table.index.tolist() == [("A", 3.048), ("A", 6.096), ("B", 3.048)]
    np.testing.assert_array_equal(table["GR"], FRAME["GR"])


def test_a_parquet_folder_partitioned_by_well(tmp_path):
    FRAME.replace({"A": "15/9-A"}).to_parquet(tmp_path / "logs", partition_cols=["Well"])
    assert read_project(tmp_path / "logs").ml.names == ["15/9-A", "B"]


def test_a_sheet_for_each_well_or_for_each_run(tmp_path):
    def workbook(*sheets):
        with pd.ExcelWriter(tmp_path / f"{sheets[0]}.xlsx") as book:
            for sheet in sheets:
                FRAME.iloc[:2, 1:].to_excel(book, sheet_name=sheet, index=False)
        return tmp_path / f"{sheets[0]}.xlsx"

    assert read_project(workbook("Elm 1", "Fir 2")).ml.names == ["Elm 1", "Fir 2"]
    with pytest.warns(WellyMLWarning, match="taken as runs of one well"):
        assert len(read_project(workbook("Run 1", "Run 2"))) == 1


def test_json_well_log_format(tmp_path):
    well = read_well(write(tmp_path / "a.json", json.dumps([LOG_SET])))
    assert well.name == "A-1" and well.ml.image("IMG").values.tolist() == [[1, 2], [1, 2]]
    np.testing.assert_array_equal(well.ml.table().reset_index(), [[1, 0.2], [2, np.nan]])


def test_several_data_sections_are_combined_or_chosen(tmp_path):
    second = "~Curve\nDEPT.M :\nDT.US/F :\n~Ascii\n1,80\n2,90\n"
    tops = "~Tops_Definition\nTOPT.M :\nTOPB.M :\nTOPN. :\n"
    tops += '~Tops_Data | Tops_Definition\n1,2,"Sand, fine"\n'
    path = write(tmp_path / "a.las", las_text(["1,10", "2,20"], version="3.0") + second + tops)
    well = read_well(path)
    assert list(well.ml.table()) == ["GR", "DT"] and "Frames 1, 2 are combined" in messages(well)
    assert well.ml.zones().to_numpy().tolist() == [["Sand, fine", 1, 2]]
    assert list(read_well(path, frames=[2]).ml.table()) == ["DT"]
    with pytest.raises(WellyMLError, match="no frame 7"):
        read_well(path, frames=[7])


def test_zips_patterns_and_nested_folders(tmp_path):
    write(tmp_path / "in/deep/er/a.LAS", las_text([(1, 1)], well="A"))
    write(tmp_path / "in/b.txt", las_text([(1, 1)], well="B"))
    write(tmp_path / "in/readme.txt", "Some words")
    with zipfile.ZipFile(tmp_path / "in/more.zip", "w") as archive:
        archive.writestr("../../c.las", las_text([(1, 1)], well="C"))
        archive.writestr("__MACOSX/._c.las", "junk")
    assert sorted(read_project(tmp_path / "in").ml.names) == ["A", "B", "C"]
    assert read_project(str(tmp_path / "**/*.LAS")).ml.names == ["A"]
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "json", "zip"])
def test_a_truncated_file_is_refused(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    if suffix == "json":
        write(path, json.dumps([LOG_SET]))
    elif suffix == "parquet":
        FRAME.to_parquet(path)
    else:
        FRAME.to_excel(tmp_path / "a.xlsx")
        (tmp_path / "a.xlsx").rename(path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(WellyMLError, match=rf"a\.{suffix}: it is cut short"):
        read_project(path)


def test_limits(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.las", bytes(120 * 1024**2))
    with pytest.raises(WellyMLError, match="300 times its own size"):
        read_project(tmp_path / "bomb.zip")
    with pytest.raises(WellyMLError, match="the limit is 10,000"):
        read_well(write(tmp_path / "wide.csv", "DEPTH (m)" + ",x" * 20_000 + "\n1\n"))
    monkeypatch.setattr(_limits, "MOST_FILE_GB", 1e-9)
    with pytest.raises(WellyMLError, match=r"big\.las: it is .* the limit"):
        read_well(write(tmp_path / "big.las", las_text([(1, 1)])))


def test_one_bad_file_among_many(tmp_path):
    for number in range(200):
        write(
            tmp_path / f"{number}.las",
            las_text([(1, "1 2" if number == 7 else 1)], well=f"W-{number}"),
        )
    with pytest.warns(WellyMLWarning, match=r"\b7\.las: line 11"):
        assert len(read_project(tmp_path)) == 199
