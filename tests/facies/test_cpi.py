import numpy as np
import pytest

from tests.helpers import make_well, write
from welly_ml import Scheme, WellyMLError, WellyMLWarning

NAN = np.nan


def classes(scheme="C", **curves):
    depth = np.arange(len(next(iter(curves.values()))), dtype=float)
    return list(make_well("A", depth, **curves).ml.cpi_facies(scheme).ml.sample(depth))


def test_clay_is_a_share_of_the_solids():
    curves = {"VWCL": [0.18], "PHIE": [0.25], "SW": [0.3]}
    assert [classes(scheme, **curves)[0] for scheme in "ABC"] == ["MUDSS", "MUDSS", "SSCHC"]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_the_ends_of_each_range(dtype):
    clay = np.array([0.25, 0.40, 0.75, 0.76, 0.1, 0.1, 0.1, -0.2], dtype)
    sw = np.array([1, 1, 1, 1, 0.59, 0.6, 0.9, 1], dtype)
    assert classes(VWCL=clay, PHIE=clay * 0, SW=sw) == [
        *("MUDSS", "SMUDST", "SMUDST", "MUDST", "SSCHC", "SSUHC", "SS", "SS")
    ]


def test_coal_overrides_and_missing_values_leave_gaps():
    assert classes(
        VWCL=[0.1, NAN, NAN, 0.1, 0.1, 0.9, 0.1],
        PHIE=[0.0, NAN, 0.0, NAN, 0.0, 0.0, 0.0],
        SW=[1.0, NAN, 1.0, 1.0, NAN, NAN, 1.0],
        COAL_FLAG=[0.5, 1, 0, 0, 0, NAN, 0.49],
    ) == ["COAL", "COAL", None, None, "SSUF", "MUDST", "SS"]


def test_carbonate_is_optional_and_not_ignored_in_silence():
    curves = {"VWCL": [0, 0], "PHIE": [0, 0], "SW": [1, 1], "CARB_FLAG": [0, 1]}
    with pytest.warns(WellyMLWarning, match="ignores the carbonate flag"):
        assert classes(**curves) == ["SS", "SS"]
    assert classes("C+carbonate", **curves) == ["SS", "CARB"]


def test_a_well_without_a_cpi():
    with pytest.raises(WellyMLError, match=r"A has no CPI.*porosity \(PHIE or PHIF or PHIT\)"):
        classes(VSH=[0.5])


def test_a_users_own_scheme(tmp_path):
    text = (
        '\ufeffname = "Net"\n'
        '[[classes]]\nname = "Pay"\nwhen = ["PERM > 10", "sw < 0.5"]\npay = true\n'
        '[[classes]]\nname = "Rest"\nwhen = []\ncolour = "#123456"\n'
    )
    path = write(tmp_path / "net.toml", text)
    assert classes(path, PERM=[50, 50, 1, NAN], SW=[0.2, 0.8, NAN, NAN]) == [
        "Pay",
        "Rest",
        "Rest",
        None,
    ]
    scheme = Scheme.load(path)
    assert Scheme.load(scheme.save(tmp_path / "again.toml")) == scheme


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name = ", "Invalid value"),
        ("format = 2", "Upgrade"),
        ('name = "x"', "needs a list of classes"),
        ('[[classes]]\nname = "a"\nwhen = ["clay is low"]', "not a condition"),
        ('[[classes]]\nname = "a"\nwhen = []\ncolur = "#000000"', "Did you mean 'colour'"),
        ('[[classes]]\nname = "a"\nwhen = []\ncolour = "red;"', "write it like"),
    ],
)
def test_a_faulty_scheme_file(tmp_path, text, message):
    with pytest.raises(WellyMLError, match=rf"s\.toml is not a usable scheme: .*{message}"):
        Scheme.load(write(tmp_path / "s.toml", text))


def test_cutoffs_must_rise():
    with pytest.raises(WellyMLError, match="3 rising cutoffs"):
        Scheme.from_cutoffs([0.5, 0.3, 0.8])


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_the_volve_labels(volve):
    _, facies = volve.ml.labelled_table()
    counts = facies.loc["15/9-F-11 T2"].value_counts()
    order = ["SS", "SSUHC", "SSCHC", "MUDSS", "SMUDST", "MUDST", "COAL"]
    assert counts[order].tolist() == [765, 74, 73, 270, 379, 436, 20]
    assert len(facies) == pytest.approx(59_800, abs=50)


def test_classes_that_differ_only_by_sw_get_one_of_unknown_fluid():
    rules = [
        {"name": "oil", "when": ["clay < 0.3", "sw < 0.5"], "sand": True, "pay": True},
        {"name": "water", "when": ["clay < 0.3"], "sand": True},
        {"name": "shale", "when": []},
    ]
    curves = {"VWCL": [0.1, 0.1, 0.1, 0.8], "PHIE": [0.2] * 4, "SW": [0.2, 0.9, np.nan, np.nan]}
    beds = make_well("A", np.arange(4.0), **curves).ml.cpi_facies(Scheme("mine", rules))
    assert [bed.primary.lithology for bed in beds] == ["oil", "water", "oil or water", "shale"]
    assert (beds[2].data["sand"], beds[2].data["pay"]) == (True, False)
