"""Zones nest, and can still be divided so that each depth has one."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from welly_ml.core._logs import WellLogs
from welly_ml.core._stratigraphy import Top, zones_from_tops
from welly_ml.core._zones import depth_ranges, flat_zones, formation_zones, zone_names


def zones_of(text):
    """From rows such as "Ile Fm. Top 10; Ile Fm. Base 20", in a well that ends at 100."""
    rows = (row.strip().rpartition(" ") for row in text.split(";"))
    return zones_from_tops([Top(name, float(depth)) for name, _, depth in rows], 100.0)


def described(zones):
    return "; ".join(f"{name} {top:g}-{base:g}" for name, top, base in zones)


NESTED = "Fen Gp 10; Ash Fm 10; Red Mbr 15; Blue Mbr 18; Elm Fm 20; Moor Gp 30; Oak Fm 35"


@pytest.mark.parametrize(
    ("tops", "zones"),
    [
        (
            NESTED,
            "Fen Gp 10-30; Ash Fm 10-20; Red Mbr 15-18; Blue Mbr 18-20; Elm Fm 20-30; "
            "Moor Gp 30-100; Oak Fm 35-100",
        ),
        (  # in alphabetical order, as databases export them
            "Ash 1 Base 30; Ash 1 Top 20; Ash 2 Base 20; Ash 2 Top 10; Ash Base 30; Ash Top 10",
            "Ash 10-30; Ash 2 10-20; Ash 1 20-30",
        ),
        ("Top Ash 10; Top Coal 12; Base Coal 13; Base Ash 30", "Ash 10-30; Coal 12-13"),
        (
            "Ash Fm 10; Red Mbr Top 12; Red Mbr Base 13; Elm 30",
            "Ash Fm 10-30; Red Mbr 12-13; Elm 30-100",
        ),
        (
            "Ash Fm 10; Ash 2 12; Lower Ash 20; Elm 30",
            "Ash Fm 10-30; Ash 2 12-20; Lower Ash 20-30; Elm 30-100",
        ),
        ("Ash A 10; Ash 10; Ash B 20; Elm 30", "Ash 10-30; Ash A 10-20; Ash B 20-30; Elm 30-100"),
        ("Sand 10; Sand 2 20", "Sand 10-20; Sand 2 20-100"),
        (
            "Grupo Sul 10; Formação Rio 10; Membro Sol 20",
            "Grupo Sul 10-100; Formação Rio 10-100; Membro Sol 20-100",
        ),
        ("Ash Fm 10; Elm Fm 10; Oak Fm 20", "Elm Fm 10-20; Oak Fm 20-100"),
        ("Ash Top 10; Ash Base 10; Elm 10", "Elm 10-100"),
        ("Ash Top 10; Elm Top 20; Ash Top 30; Ash Base 40", "Ash 10-20; Elm 20-30; Ash 30-40"),
        ("Fen Gp 5; Seabed 5; Ash Fm 10; TD 50", "Fen Gp 5-50; Ash Fm 10-50"),
        ("Ash 10; Base Cretaceous 20; Elm 30", "Ash 10-20; Elm 30-100"),
    ],
)
def test_each_unit_keeps_its_extent(tops, zones):
    assert described(zones_of(tops)) == zones


def test_a_name_gives_the_whole_zone_and_a_depth_the_innermost():
    well = WellLogs("A", "m", (), zones=zones_of(NESTED + "; Fen Fm 50"))
    assert depth_ranges(well, "ash").tolist() == [[10, 20]]
    assert depth_ranges(well, "Fen Group").tolist() == [[10, 30]]
    found = zone_names(well, np.array([5, 12, 15, 20, 32]))
    assert found.tolist() == [None, "Ash Fm", "Red Mbr", "Elm Fm", "Moor Gp"]
    assert described(formation_zones(well.zones)) == (
        "Ash Fm 10-20; Elm Fm 20-30; Moor Gp 30-35; Oak Fm 35-50; Fen Fm 50-100"
    )


NAMES = st.tuples(
    st.sampled_from(["Ash", "Ash 1", "Ash 1.2", "Elm", "TD", "Seabed", "Fm", "-"]),
    st.sampled_from(["", " Gp", " Fm.", " Mbr"]),
    st.sampled_from(["", " Top", " Base"]),
).map("".join)


@given(st.lists(st.builds(Top, NAMES, st.integers(0, 9).map(float)), min_size=1, max_size=12))
def test_a_division_covers_just_what_the_zones_cover(tops):
    zones = zones_from_tops(tops, 10.0)
    assert zones_from_tops([Top(*zone) for zone in zones], np.inf) == zones
    for division in (flat_zones(zones), formation_zones(zones)):
        assert all(upper.base <= lower.top for upper, lower in pairwise(division))
        for depth in np.arange(0.5, 10):
            around = {zone.name for zone in zones if zone.top < depth < zone.base}
            chosen = {zone.name for zone in division if zone.top < depth < zone.base}
            assert chosen <= around and bool(chosen) == bool(around)
