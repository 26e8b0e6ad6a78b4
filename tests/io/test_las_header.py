"""LAS headers and section titles as other programs and people write them."""

import numpy as np
import pytest
from welly import Location, Well

from tests.helpers import las_text, messages, write
from welly_ml import WellyMLError, WellyMLWarning, read_project, read_well
from welly_ml.io import _las_data, _limits

pytestmark = pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")

ROWS = [(100, 44), (100.5, 47)]
LAS_3 = "~Version\nVERS. 3.0 :\nDLM. COMMA :\n~Well\nWELL. A-1 :\n"


def read(tmp_path, text, **options):
    return read_well(write(tmp_path / "a.las", text), **options)


def with_well_section(lines, version):
    return las_text(ROWS, version=version).replace("WELL. A-1 : Well\n", lines)


@pytest.mark.parametrize("version", ["1.2", "2.0"])
@pytest.mark.parametrize(
    "lines",
    [
        "WELL. ELM 1 : WELL NAME\nUWI. 77 : UNIQUE WELL ID\n",
        "WELL. WELL NAME : ELM 1\nUWI. UNIQUE WELL ID : 77\n",
        "WELL. ELM 1 :\nUWI. 77 :\n",
        "WELL. ELM 1 : Bohrung\nUWI. 77 : Unique well identifier\n",
        "WELL. Well : ELM 1\nFLD. Field : Oak\nUWI. 77 : UWI\n",
    ],
)
def test_the_value_is_found_on_either_side_of_the_colon(tmp_path, version, lines):
    well = read(tmp_path, with_well_section(lines, version))
    assert (well.name, well.uwi) == ("ELM 1", "77")


@pytest.mark.parametrize("label", ["WELL NAME", "Lease and well no.", "NOM DU PUITS"])
def test_wells_are_not_merged_under_their_label(tmp_path, label):
    for name in ("ELM 1", "FIR 2"):
        write(tmp_path / f"{name}.las", with_well_section(f"WELL. {name} : {label}\n", "1.2"))
    assert read_project(tmp_path).ml.names == ["ELM 1", "FIR 2"]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("ELM-4      name of well", "ELM-4"),
        ("ELM 4 well name", "ELM 4"),
        ("ELM 4     nombre del pozo", "ELM 4"),
        ("ELM\tWell", "ELM"),
        ("ELM  FEDERAL  4", "ELM FEDERAL 4"),
    ],
)
def test_header_lines_without_colons(tmp_path, line, name):
    text = f"~V\nVERS. 2.0\n~W\nNULL. -1  missing\nWELL. {line}\n~C\nDEPT.M depth\nX.API gamma\n"
    well = read(tmp_path, text + "~A\n1 -1\n2 5\n")
    assert well.name == name and well.data["X"].description == "gamma"
    np.testing.assert_array_equal(well.data["X"].df["X"], [np.nan, 5])


@pytest.mark.parametrize(
    ("title", "written"),
    [
        *(("~ASCII", title) for title in ("~A-----", "~A:", "~ADEPT GR", "~a", "~A_DATA")),
        *(("~Curve", title) for title in ("~Channels", "~C---", "~Comments\nnone\n~Channels")),
        ("~Curve", "~Curve_Data"),
        ("~Well", "~W:"),
    ],
)
def test_only_the_first_letter_of_a_title_counts(tmp_path, title, written):
    well = read(tmp_path, las_text(ROWS).replace(title, written))
    assert well.name == "A-1" and well.ml.table()["GR"].tolist() == [44, 47]


@pytest.mark.parametrize("link", [" | ~Log_Definition[{}]", "|Log_Definition[{}]", ""])
def test_each_data_section_takes_the_definition_that_it_names(tmp_path, link):
    text = LAS_3 + "~Log_Definition[1]\nDEPT.M :\nGR. :\n~Log_Definition[2]\nDEPT.M :\nRHOB. :\n"
    text += (
        f"~Log_Data[1]{link.format(1)}\n1,40\n2,50\n~Log_Data[2]{link.format(2)}\n1,2.4\n2,2.5\n"
    )
    assert read(tmp_path, text).ml.table().to_dict("list") == {"GR": [40, 50], "RHOB": [2.4, 2.5]}
    if link:
        with pytest.raises(WellyMLError, match=r"names ~log_definition\[7\], which is missing"):
            read(tmp_path, text.replace(link.format(2) + "\n1", link.format(7) + "\n1"))


def test_a_log_set_may_have_any_name_but_core_is_no_log(tmp_path):
    text = LAS_3 + "~{0}_Definition\nDEPT.M :\nGR. :\n~{0}_Data | {0}_Definition\n1,40\n2,50\n"
    assert read(tmp_path, text.format("Openhole")).ml.table()["GR"].tolist() == [40, 50]
    with pytest.raises(WellyMLError, match="no log section"):
        read(tmp_path, text.format("Core"))


@pytest.mark.parametrize(
    "layout", ["{} {}\n{} {}", "{}\n{} {} {}", "{} {} {}\n{}", "{}\n{}\n{}\n{}"]
)
def test_wrapped_data_that_the_header_denies(tmp_path, layout):
    rows = [(100, 44, 2.3, 0.2), (100.5, 47, 2.4, 0.1)]
    curves = ["DEPT.M", "GR.", "RHOB.", "NPHI."]
    well = read(tmp_path, las_text([layout.format(*row) for row in rows], curves))
    np.testing.assert_array_equal(well.ml.table().reset_index(), rows)


def test_short_rows_with_depths_in_order_are_not_wrapped(tmp_path):
    with pytest.warns(WellyMLWarning, match="RHOB, NPHI left empty"):
        well = read(tmp_path, las_text(ROWS, ["DEPT.M", "GR.", "RHOB.", "NPHI."]))
    assert well.ml.table()["GR"].tolist() == [44, 47]


@pytest.mark.parametrize(
    "stamp", ["2021-03-04 10:00:01", "04/03/2021 9:05 PM", "10:00:01.5 04-Mar-21"]
)
def test_a_timestamp_with_a_space_is_one_cell(tmp_path, stamp):
    text = las_text([(1, stamp, 44), (2, stamp, 47)], ["DEPT.M", "STAMP.", "GR."])
    assert read(tmp_path, text).ml.table().to_dict("list") == {"GR": [44, 47], "STAMP": [stamp] * 2}


def test_another_code_page_is_asked_for(tmp_path):
    path = write(tmp_path / "a.las", las_text(ROWS, ["DEPT.м", "GK."], "Ель 1"), "cp1251")
    with pytest.raises(WellyMLError, match="encoding=.*cp1251"):  # noqa: RUF043
        read_well(path)
    assert read_well(path, encoding="cp1251").name == "Ель 1"
    write(path, las_text(ROWS, well="Ель 1"), "utf-8")
    assert read_well(path, encoding="cp1251").name == "Ель 1"


@pytest.mark.parametrize(
    ("name", "encoding"), [("Ель 1", "cp1251"), ("テスト1", "cp932"), ("大庆1", "gbk")]
)
def test_garbled_text_draws_a_warning(tmp_path, name, encoding):
    with pytest.warns(WellyMLWarning, match="give encoding="):
        read_well(write(tmp_path / "a.las", las_text(ROWS, well=name), encoding))


def test_western_text_draws_none(tmp_path):
    text = las_text(ROWS, ["DEPT.M", "DT.µs/ft"], "Conceição à 20°")
    assert "read as cp1252" in messages(read_well(write(tmp_path / "a.las", text, "cp1252")))


def test_the_name_of_a_code_stays_as_written(tmp_path):
    lines = "~Parameter\nFACIES_1. 2E1 : FACIES code 1\nFACIES_2. 1,5 : FACIES code 2\n"
    header = read(tmp_path, las_text(ROWS, header=lines)).header
    assert header.loc[header["section"] == "Parameter", "value"].tolist() == ["2E1", "1,5"]


@pytest.mark.parametrize("wrap", ["NO", "YES"])
def test_the_cell_limit_is_checked_before_parsing(tmp_path, monkeypatch, wrap):
    text = las_text(
        [f"{depth}{' ' if wrap == 'NO' else chr(10)}1" for depth in range(6)], wrap=wrap
    )
    monkeypatch.setattr(_limits, "MOST_CELLS", 12)
    assert len(read(tmp_path, text).ml.table()) == 6
    monkeypatch.setattr(_limits, "MOST_CELLS", 11)
    monkeypatch.delattr(_las_data, "split_at_blanks")
    with pytest.raises(WellyMLError, match="12 cells, and the limit is 11"):
        read(tmp_path, text)


def test_the_well_is_what_wellys_constructors_give(tmp_path):
    lines = "LATI. 58.4 :\nCTRY. Norway :\n~Parameter\nEKB.M 25 :\nTD.M 3000 :\n"
    well = read(tmp_path, las_text([(1, 2, 3)], ["DEPT.M", "A.", "B."], header=lines))
    assert vars(well).keys() >= vars(Well()).keys()
    assert list(well.header) == list(Well().header)
    assert repr(well.location) == repr(Location.from_lasio(well.header))
    well.data["A"].df.index.name = "renamed"
    assert well.data["B"].df.index.name == "DEPT"
