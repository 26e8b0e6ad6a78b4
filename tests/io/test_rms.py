import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.helpers import las_text, write
from welly_ml import WellyMLError, read_project, read_well
from welly_ml.core._logs import code_names
from welly_ml.host._wells import from_well

RMS = """1.0
Unknown
ELM-1 460000 5930000 25
3
GR API lin
MDepth UNK lin
Zone DISC 1 Upper_Sand 2 Shale
460000 5930000 75 44 100 1
460001 5930000 76 -999 101.5 2
"""


def test_logs_codes_and_trajectory(tmp_path):
    write(tmp_path / "a.w", RMS)
    (well,) = read_project(tmp_path, depth_unit="m")
    table = well.ml.table()
    assert (well.name, well.location.ekb, well.location.x) == ("ELM-1", 25, 460000)
    assert table.index.tolist() == [100, 101.5] and well.data["GR"].units == "API"
    assert_array_equal(table[["GR", "X_LOC", "Z_LOC"]], [[44, 460000, -75], [np.nan, 460001, -76]])
    assert code_names(from_well(well).header, "Zone") == {1: "Upper_Sand", 2: "Shale"}


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_what_we_write_is_read_back(tmp_path):
    text = las_text([(1000, 44.5), (1000.5, -999.25), (1001, 52)], ["DEPT.FT", "GR.API"])
    well = read_well(write(tmp_path / "a.las", text))
    well.ml.export(tmp_path / "a.rmswell")
    again = read_well(tmp_path / "a.rmswell")
    assert (again.name, again.ml.depth_unit, list(again.data)) == ("A-1", "ft", ["GR"])
    assert_allclose(again.ml.table().reset_index(), well.ml.table().reset_index())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RMS.replace("MDepth", "PHI"), "indexed by subsea depth"),
        (RMS[:-5], "line 9 has 5 values .* cut short"),
        (RMS[:50], "cut short"),
        (RMS.replace("\n3\n", "\n4\n"), "line 8 should name a log"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(WellyMLError, match=message):
        read_well(write(tmp_path / "a.rmswell", text), depth_unit="m")
