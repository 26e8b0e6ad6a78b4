import numpy as np
import pytest
from dlisio.common import get_encodings
from dliswriter import DLISFile
from numpy.testing import assert_allclose, assert_array_equal

from welly_ml import WellyMLError, WellyMLWarning, read_project, read_well
from welly_ml.io import _dlis_process


def write_dlis(path, index_type="BOREHOLE-DEPTH", **more):
    dlis = DLISFile()
    file = dlis.add_logical_file()
    file.add_origin("ORIGIN", well_name="A-1", file_set_number=1)
    channels = [
        file.add_channel("TDEP", data=np.array([3000.0, 2900, 2800]), units="mm"),
        file.add_channel("SW", data=np.array([0.9, -999.25, 0.6], np.float32)),
        file.add_channel("IMAGE", data=np.ones((3, 4))),
        *(file.add_channel(name, data=values, units="m") for name, values in more.items()),
    ]
    file.add_parameter("MATR", values=["LIME"])
    file.add_frame("MAIN", channels=channels, index_type=index_type)
    dlis.write(path, output_chunk_size=2**14)
    return path


def test_depths_nulls_and_arrays(tmp_path):
    well = read_well(write_dlis(tmp_path / "a.dlis"))
    assert well.name == "A-1"
    assert well.header.set_index("mnemonic").loc["MATR", "value"] == "LIME"
    assert_allclose(well.ml.table().index, [2.8, 2.9, 3.0])
    assert_array_equal(well.ml.table()["SW"], [0.6, np.nan, 0.9])
    assert_allclose(well.ml.image("IMAGE").depth, [2.8, 2.9, 3.0])


def test_a_truncated_file_is_refused(tmp_path):
    path = write_dlis(tmp_path / "a.dlis")
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(WellyMLError, match=r"a\.dlis: it is cut short or damaged"):
        read_well(path)


def test_headers_that_crash_or_hang_dlisio_cost_only_their_file(tmp_path, monkeypatch):
    whole = write_dlis(tmp_path / "whole.dlis").read_bytes()
    monkeypatch.setattr(_dlis_process, "_SECONDS_FOR_ANY_FILE", 3)
    for number, (text, damaged) in enumerate(
        [(b"%\x14\x02SW", b"%\x14\xffSW"), (b"\tINDEX-MAX", b"\0INDEX-MAX")]
    ):
        assert text in whole
        (tmp_path / f"{number}.dlis").write_bytes(whole.replace(text, damaged))
    with pytest.warns(WellyMLWarning, match=r"0\.dlis: it is cut short or damaged"):
        assert read_project(tmp_path).ml.names == ["A-1"]


def test_dlis_is_read_where_no_second_python_can_be_started(tmp_path, monkeypatch):
    monkeypatch.setattr(_dlis_process, "_PROCESSES", {})
    monkeypatch.setattr("sys.executable", str(tmp_path / "python"))
    assert read_well(write_dlis(tmp_path / "a.dlis")).name == "A-1"
    assert get_encodings() == []


def test_padding_after_the_last_record_is_no_damage(tmp_path):
    path = write_dlis(tmp_path / "a.dlis")
    path.write_bytes(path.read_bytes() + bytes(512))
    assert_array_equal(read_well(path).ml.table()["SW"], [0.6, np.nan, 0.9])


def test_names_in_another_code_page(tmp_path):
    path = write_dlis(tmp_path / "a.dlis", QQQQ=np.ones(3))
    path.write_bytes(path.read_bytes().replace(b"QQQQ", "ГГКП".encode("cp1251")))
    assert "ГГКП" in read_well(path, encoding="cp1251").data
    with pytest.warns(WellyMLWarning, match="give encoding="):
        read_well(path)


def test_a_frame_on_vertical_depth_needs_a_measured_depth(tmp_path):
    with pytest.raises(WellyMLError, match="indexed by vertical depth"):
        read_well(write_dlis(tmp_path / "a.dlis", "VERTICAL-DEPTH"))
    well = read_well(write_dlis(tmp_path / "b.dlis", "VERTICAL-DEPTH", MD=np.array([6.0, 5, 4])))
    assert well.ml.table()["SW"].dropna().to_dict() == {4: 0.6, 6: 0.9}


def test_an_array_of_pads_by_buttons_is_an_image_in_stripes(tmp_path):
    """dliswriter has no third axis, so the dimension of 6 is rewritten as 3 buttons by 2 pads."""
    pixels = np.arange(18.0).reshape(3, 6)
    dlis = DLISFile()
    file = dlis.add_logical_file()
    file.add_origin("ORIGIN", well_name="A-1", file_set_number=1)
    depth = file.add_channel("TDEP", data=np.array([1.0, 2, 3]), units="m")
    pads = file.add_channel("PADS", data=pixels)
    file.add_frame("MAIN", channels=[depth, pads], index_type="BOREHOLE-DEPTH")
    pads.dimension.value = pads.element_limit.value = [3, 2]
    pads.set_dimension_and_repr_code_from_data = lambda data: pads._set_repr_code_from_data(pixels)
    dlis.write(tmp_path / "a.dlis", output_chunk_size=2**14)
    image = read_well(tmp_path / "a.dlis").ml.image("PADS")
    assert image.stripes == 2
    assert_array_equal(image.values, pixels)


def test_real_raw_and_cpi_files(data):
    well = read_well(sorted((data / "volve/wells/15_9-F-15_C").glob("*.DLIS")))
    table = well.ml.table()
    assert well.name == "15/9-F-15 C"
    assert_allclose(table.index[[0, -1]], [1007880 * 0.00254, 1272420 * 0.00254])
    assert table[["GR", "RHOB", "VSH", "SW"]].min().min() > -1
