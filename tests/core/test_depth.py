import numpy as np
import pytest

from welly_ml.core._depth import depth_kind, find_depth, is_impossible

COLUMNS = {
    "measured": [
        *("DEPT", "Depth", "MD", "MDRT", "MD_RKB", "DepthMD", "Measured depth", "prof_m", "DEPT.F"),
        *("Profundidade", "Глубина", "Top MD", "DEPTH:1", "LOGDEPTH", "TDEP"),
        *("top|m MD RKB", "DEPTH|ft BRT", "MD|m|from the TVD file", "DEPT|m|Measured, not TVD"),
    ],
    "vertical": [
        *("TVD", "TVDRKB", "tvd_m", "DEPTH_TVD", "TrueVerticalDepth", "VERTICAL-DEPTH", "TVDE"),
        *("DEPTH|m TVD", "top|ftTVD", "DEPT|m|True vertical depth", "PVV", "垂直深度"),
    ],
    "subsea": [
        *("TVDSS", "SSTVD", "TVD_MSL", "Subsea", "Z", "Z_LOC", "Top TVDSS", "Elevation"),
        *("DEPTH|mTVDSS", "TVD|m MSL", "top|ft SS", "DEPT|m|Depth below sea level", "PVBNM"),
    ],
    "time": ["TIME", "ETIM", "TWT", "Date time", "INDEX|ms", "DEPT|0.5 ms"],
    None: ["GR", "top|m", "PERM|mD", "KLOGH|MD", "DT|us/ft", "VSH", "SS_FLAG", "RHOB||at TVD"],
}


@pytest.mark.parametrize(
    ("kind", "column"), [(kind, column) for kind in COLUMNS for column in COLUMNS[kind]]
)
def test_the_kind_of_a_depth(kind, column):
    assert depth_kind(*column.split("|")) == kind


def test_a_depth_that_says_it_is_measured_is_preferred():
    columns = [(name, "m", "") for name in ("TVD", "CASING_MD", "Depth", "MD")]
    assert find_depth(columns) == 3
    assert find_depth(columns[:3]) == 2
    assert find_depth(columns[:2]) is None
    assert find_depth(columns, "vertical") == 0


def test_impossible_depths():
    assert is_impossible(np.array([-2500, -5, 12_000, 25e6])).tolist() == [True, False, False, True]
