import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from welly import Project, Well

from tests.helpers import las_text, make_well, messages, write
from welly_ml import WellyMLError
from welly_ml.host._wells import from_well


def test_a_well_from_wellys_own_reader(tmp_path):
    """One text cell makes welly turn the index and every curve into text."""
    rows = [(12, "ERR", -9999), (11, 50, 2.5), (10, 40, 2.4)]
    path = write(tmp_path / "a.las", las_text(rows, ["DEPT.FT", "GR.API", "DEN.G/CC"]))
    table = Well.from_las(str(path)).ml.table()
    assert_allclose(table.index, [3.048, 3.3528, 3.6576])
    assert_array_equal(table.to_numpy(), [[40, 2.4], [50, 2.5], [np.nan, np.nan]])


def test_depth_without_a_unit_is_noted_and_time_is_refused():
    assert "taken as metres" in messages(make_well("A", [1, 2], None, GR=[1, 2]))
    with pytest.raises(WellyMLError, match="'s', which is not a depth unit"):
        make_well("A", [1, 2], "s", GR=[1, 2]).ml.table()


def test_blank_and_repeated_names_stay_separate_wells():
    project = Project([make_well(name, [1, 2], GR=[1, 2]) for name in ("", "", "A", "A")])
    assert project.ml.names == ["well", "well (2)", "A", "A (2)"]
    assert project.ml.table().index.names == ["well", "depth"]
    assert len(project.ml.table()) == 8


def test_accessors_change_nothing_and_survive_copies(field, model):
    well = copy.deepcopy(field[0])
    before = pickle.dumps(well)
    table = well.ml.table()
    table.iloc[:, :] = 0
    well.ml.predict_facies(model)
    well.ml.with_mapping(units={"NPHI": "%"})
    assert well.ml.table().equals(field[0].ml.table())
    assert pickle.loads(before).ml.table().equals(well.ml.table())
    assert field[1:3].ml.names == ["SIM-2", "SIM-3"]


def test_wellys_deviation_survey_is_kept_and_follows_the_depth_unit():
    well = make_well("A", [0, 100], GR=[1, 2])
    assert from_well(well).deviation is None
    well.location.deviation = np.array([[0, 0, 0], [30.48, 10, 45]])
    assert from_well(well).in_unit("ft").deviation.tolist() == [[0, 0, 0], [100, 10, 45]]


def test_a_projects_alias_dictionary_names_its_logs():
    project = Project([make_well("A", [0, 1], QQ=[40, 90])])
    project.alias = {"GR": ["QQ"]}
    assert project.ml.table()["GR"].tolist() == [40, 90]


def test_a_well_that_welly_read_is_not_exported_over_its_file(tmp_path):
    path = write(tmp_path / "a.las", las_text([(1, 40), (2, 90)]))
    before = path.read_bytes()
    with pytest.raises(WellyMLError, match=r"a\.las"):
        Well.from_las(str(path)).ml.export(path)
    assert path.read_bytes() == before
