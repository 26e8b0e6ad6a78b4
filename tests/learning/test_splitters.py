import numpy as np
import pytest
import sklearn
from sklearn.dummy import DummyRegressor
from sklearn.model_selection import cross_validate
from welly import Project

from tests.helpers import make_well
from welly_ml import WellyMLError
from welly_ml.learning import DepthBlockSplit, FamilyKFold

DEPTH = np.arange(200.0)


def project(*names, copies=()):
    wells = []
    for seed, name in enumerate(names):
        gr = np.random.default_rng(seed).uniform(20, 120, 200)
        gr[:50] = 5  # a flat line, which wells share without being kin
        if name in copies:
            gr[50:100] = np.random.default_rng(99).uniform(20, 120, 50)
        wells.append(make_well(name, DEPTH, GR=gr))
    return Project(wells)


def held_out(splitter, table, **options):
    return sorted(
        sorted(table.index[test].unique("well")) for _, test in splitter.split(table, **options)
    )


def test_families_by_name_by_shared_samples_and_by_hand():
    wells = project("15/9-F-1", "15/9-F-1 A", "15/9-F-11", "Oak", "Elm", copies=("Oak", "Elm"))
    assert list(wells.ml.families().values()) == ["15/9-F-1", "15/9-F-1", "15/9-F-11", "Elm", "Elm"]
    assert wells.ml.families({"NO 15/9-F-11": "Elm"})["15/9-F-11"] == "Elm"
    with pytest.raises(WellyMLError, match="no well named 'Ash'"):
        wells.ml.families({"Ash": "Elm"})


def test_a_sidetrack_is_held_out_with_its_parent():
    table = project("A-1", "A-1 T2", "A-2", "A-3").ml.table()
    assert held_out(FamilyKFold(), table) == [["A-1", "A-1 T2"], ["A-2"], ["A-3"]]
    assert held_out(FamilyKFold(2), table) == [["A-1", "A-1 T2"], ["A-2", "A-3"]]
    assert held_out(FamilyKFold(families={"A-2": "A-1"}), table) == [
        ["A-1", "A-1 T2", "A-2"],
        ["A-3"],
    ]
    assert FamilyKFold().get_n_splits(table.to_numpy(), groups=table.index.get_level_values(0)) == 3


def test_one_family_needs_depth_blocks():
    table = project("A-1", "A-1 T2").ml.table()
    with pytest.raises(WellyMLError, match="DepthBlockSplit"):
        list(FamilyKFold().split(table))
    depth = table.index.get_level_values("depth").to_numpy()
    splits = list(DepthBlockSplit(4, gap=10).split(table))
    assert sorted(np.concatenate([test for _, test in splits])) == list(range(400))
    for train, test in splits:
        assert np.abs(depth[train, None] - depth[test]).min() >= 10


def test_the_volve_families(volve):
    families = set(volve.ml.families().values())
    assert families == {f"15/9-{name}" for name in ("19", "F-1", "F-11", "F-15", "F-4", "F-14")}


def test_groups_reach_the_splitter_under_metadata_routing():
    values, groups = np.arange(6.0), ["A-1", "A-1 T2", "B", "B", "C", "C"]
    with sklearn.config_context(enable_metadata_routing=True):
        options = {"cv": FamilyKFold(), "params": {"groups": groups}, "return_indices": True}
        result = cross_validate(DummyRegressor(), values[:, None], values, **options)
    assert [rows.tolist() for rows in result["indices"]["test"]] == [[0, 1], [2, 3], [4, 5]]


def test_depth_blocks_need_depths():
    with pytest.raises(WellyMLError, match="DataFrame with a 'depth' index"):
        next(DepthBlockSplit().split(np.zeros((50, 2))))
