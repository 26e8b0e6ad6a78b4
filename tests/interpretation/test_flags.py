import numpy as np
import pytest

from tests.interpretation import layers
from tests.interpretation.layers import SHALE, limestone, sand
from welly_ml.host._wells import from_well
from welly_ml.interpretation._evidence import gather_evidence
from welly_ml.interpretation._flags import recognise_rock, rock_flags


def raised(rock, thickness=20, without=()):
    """The flags of most of a bed between shales."""
    table, layer = layers.logs([(60, SHALE), (thickness, rock), (60, SHALE)], without)
    flags = rock_flags(table).drop(columns="carbonate_section")
    assert flags[layer != 1].drop(columns="unknown_lithology").mean().max() < 0.02
    return set(flags.columns[flags[layer == 1].mean() > 0.7])


@pytest.mark.parametrize("without", [(), ["PEF"], ["PEF", "DT"]])
@pytest.mark.parametrize(
    ("rock", "thickness", "expected"),
    [
        (sand(), 20, set()),
        (sand(0.06), 20, set()),
        (sand(0.3, sw=0.2, gr=60), 20, set()),
        (limestone(0.03), 20, {"carbonate"}),
        (limestone(0.3, sw=0.2), 20, {"carbonate"}),
        (limestone(0.03), 4, {"carbonate"}),
        (layers.DOLOMITE, 20, {"carbonate"}),
        (layers.GAS_SAND, 20, {"gas"}),
        (layers.COAL, 3, {"coal"}),
        (layers.ANHYDRITE, 20, {"evaporite"}),
        (layers.SALT, 20, {"evaporite"}),
        (layers.WASHOUT, 3, {"bad_hole", "unknown_lithology"}),
    ],
)
def test_textbook_rocks(rock, thickness, expected, without):
    assert raised(rock, thickness, without) == expected


def test_salt_with_some_clay_is_still_salt():
    assert raised(layers.rock(25, 2.14, 0.13, 71, 200, 4.4)) == {"evaporite"}


def test_casing_and_contradiction():
    assert raised(layers.CASING) == {"casing", "unknown_lithology"}
    assert raised(layers.NONSENSE) == {"contradictory", "unknown_lithology"}


def test_limestone_as_fast_as_steel_is_not_casing():
    assert raised(limestone(0.066)) == {"carbonate"}


def test_gr_alone_does_not_tell_the_rock():
    assert raised(limestone(), without=["RHOB", "NPHI", "DT", "PEF"]) == {"unknown_lithology"}


def in_section(beds, without=()):
    """The share of each bed that lies in a carbonate section."""
    table, layer = layers.logs([(60, SHALE), *beds, (60, SHALE)], without)
    return list(rock_flags(table)["carbonate_section"].groupby(layer).mean().round(1))[1:-1]


@pytest.mark.parametrize(
    ("rock", "thickness"),
    [
        (layers.rock(22, 2.31, 0.21, 82, 0.3, 6), 130),  # wet sand whose neutron reads high
        (layers.rock(38, 2.55, 0.21, 78, 2.0, 7), 80),  # siltstone
        (layers.rock(18, 2.2, 0.46, 140, 0.9, 6), 130),  # ooze
        (limestone(0.05), 15),
    ],
)
def test_what_only_resembles_carbonate_makes_no_section(rock, thickness):
    assert in_section([(thickness, rock)]) == [0]


def test_thick_chalk_is_known_by_gr_and_resistivity_and_oil_sand_is_not_taken_for_it():
    porosity_logs = ["RHOB", "NPHI", "DT", "PEF"]
    assert in_section([(200, limestone(0.1))], porosity_logs) == [1]
    assert in_section([(200, sand(sw=0.1, gr=10))], porosity_logs) == [0]
    assert in_section([(200, sand(gr=10))], porosity_logs) == [0]


def test_a_log_stuck_at_one_value_is_left_out():
    table, layer = layers.logs(layers.OIL_FIELD)
    table.loc[layer == 0, "RHOB"] = 1.78
    np.testing.assert_array_equal(np.isnan(recognise_rock(table).logs["RHOB"]), layer == 0)


@pytest.mark.parametrize("rock", [sand(), limestone(0.04)])
@pytest.mark.parametrize(("offset", "scale"), [(0, "limestone"), (0.04, "sandstone")])
def test_the_neutron_scale_is_found_from_a_known_mineral(rock, offset, scale):
    table, _ = layers.logs([(40, SHALE), (30, rock)])
    found = recognise_rock(table.assign(NPHI=table["NPHI"] + offset)).neutron_scale
    assert found.name == scale
    assert "shows" in found.reason


def test_volve_chalk_is_carbonate_and_its_sandstones_are_not(volve):
    chalk, sandstone = [], []
    for well in volve:
        evidence = gather_evidence(from_well(well))
        depth, clean = evidence.readings.depth, evidence.readings.gr < 35
        for name, top, base in evidence.zones:
            rows = (depth > top) & (depth < base) & clean & np.isfinite(evidence.separation)
            if name.startswith(("Ekofisk", "Hod")):
                chalk += list(evidence.flag("carbonate")[rows])
            elif name.startswith(("Ty", "Hugin")):
                sandstone += list(evidence.flag("carbonate")[rows])
    assert np.mean(chalk) > 0.97
    assert np.mean(sandstone) < 0.02


def test_no_carbonate_section_is_found_in_volves_jurassic(volve):
    for well in volve:
        evidence = gather_evidence(from_well(well))
        tops = [top for name, top, _ in evidence.zones if name.startswith(("Heather", "Hugin"))]
        below = evidence.readings.depth > min(tops, default=np.inf)
        assert not evidence.flag("carbonate_section")[below].any(), well.name
