import copy

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import accuracy_score, confusion_matrix, f1_score, recall_score
from sklearn.neighbors import KNeighborsClassifier
from welly import Project

from tests.helpers import CPI, make_well, two_rock_field, without
from welly_ml import WellyMLError, WellyMLWarning

pytestmark = pytest.mark.filterwarnings("ignore:.*lacks")


def with_another_cpi(well):
    """Other values, on other depths, over a shorter range."""
    changed = copy.deepcopy(well)
    for key in changed.data.keys() & set(CPI):
        frame = changed.data[key].df.iloc[200:900]
        changed.data[key].df = frame.iloc[::-1].set_axis(frame.index + 0.03)
    return changed


@pytest.mark.parametrize("recipe", ["auto", "normalized", "enhanced"])
def test_a_blind_wells_cpi_changes_none_of_its_predictions(field, recipe):
    known, well = list(field[:2]), field[2]
    tests = [
        Project([*known, own]).ml.blind_test(recipe=recipe)
        for own in (well, with_another_cpi(well))
    ]
    assert (
        tests[0].by_well.loc["SIM-3", "accuracy"] > tests[1].by_well.loc["SIM-3", "accuracy"] + 0.2
    )
    model = Project(known).ml.fit_facies(recipe=recipe, blind=False)
    expected = without(well, *CPI).ml.predict_facies(model).ml.table()
    for facies in (
        *(test.predictions["SIM-3"] for test in tests),
        *(own.ml.predict_facies(model) for own in (well, with_another_cpi(well))),
    ):
        pd.testing.assert_frame_equal(facies.ml.table(), expected)


def test_scores_equal_scikit_learns(field, blind):
    logs, true = field.ml.labelled_table()
    wells = logs.index.unique("well")
    predicted = np.concatenate([blind.predictions[w].ml.sample(logs.loc[w].index) for w in wells])
    order = list(blind.confusion.index)
    assert blind.accuracy == pytest.approx(accuracy_score(true, predicted))
    assert blind.macro_f1 == pytest.approx(f1_score(true, predicted, average="macro"))
    assert (blind.confusion == confusion_matrix(true, predicted, labels=order)).all(axis=None)
    assert blind.by_class["recall"].tolist() == pytest.approx(
        recall_score(true, predicted, labels=order, average=None)
    )
    assert blind.thickness.sum().tolist() == pytest.approx([len(true) * 0.1524] * 2)
    assert blind.by_well["logs"].tolist() == [8, 7, 6]
    commonest = true.drop("SIM-1").mode()[0]
    assert blind.by_well.loc["SIM-1", "baseline"] == pytest.approx(
        (true["SIM-1"] == commonest).mean()
    )
    assert blind.accuracy > 0.85 and "SIMULATED" in blind.protocol


def noise_wells(*names_and_seeds):
    """Labels that no log explains: only memory of the same samples can score."""
    wells = []
    for name, seed in names_and_seeds:
        rng = np.random.default_rng(seed)
        wells.append(
            make_well(
                name, np.arange(400.0), GR=rng.uniform(20, 120, 400), FAC=rng.integers(0, 2, 400)
            )
        )
    return Project(wells)


MEMORY = {"labels": "FAC", "recipe": "initial", "classifier": KNeighborsClassifier(1)}


def test_a_sidetrack_cannot_vouch_for_its_parent():
    wells = noise_wells(("Oak", 0), ("Elm", 0), ("Ash", 1))
    assert wells.ml.blind_test(**MEMORY).accuracy < 0.6
    assert wells.ml.blind_test(**MEMORY, families={"Oak": "a", "Elm": "b"}).accuracy > 0.7


def test_one_family_is_tested_by_depth_blocks_and_says_so():
    test = noise_wells(("A-1", 0), ("A-1 B", 0)).ml.blind_test(**MEMORY)
    assert "blocks of depth" in test.protocol
    assert test.accuracy < 0.6 and test.by_well["samples"].tolist() == [400, 400]
    learnable = two_rock_field(1).ml.blind_test("FAC", recipe="initial")
    joined = learnable.predictions["W-1"].ml.compare(learnable.references["W-1"])
    assert joined.thickness == 150 and joined.agreement == pytest.approx(learnable.accuracy)
    assert learnable.accuracy > 0.97


def test_a_models_own_test_stops_at_enough_families():
    wells = two_rock_field(40, samples=60)
    scores = wells.ml.fit_facies("FAC", recipe="initial").scores
    assert len(scores.by_well) == 16 and "2 of 5 folds" in scores.protocol


def test_a_fitted_model_is_scored_only_on_wells_it_never_saw():
    wells = two_rock_field()
    model = wells[:2].ml.fit_facies("FAC", recipe="initial", blind=False)
    with pytest.warns(WellyMLWarning, match="learned from W-1, W-2"):
        test = wells.ml.blind_test(model=model)
    assert list(test.by_well.index) == ["W-3"] and test.accuracy > 0.98
    with pytest.raises(WellyMLError, match="none is blind"):
        wells[:2].ml.blind_test(model=model)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_auto_on_the_volve_benchmark(volve):
    labelled = [well for well in volve if "VSH" in well.data]
    cpis = {well.name: well.ml.cpi_facies() for well in labelled}
    test = Project(labelled).ml.blind_test(
        interval={k: (s.start.z, s.stop.z) for k, s in cpis.items()}
    )
    assert test.by_well["family"].nunique() == 4
    assert test.accuracy >= 0.80 and test.calibration_error < 0.06
