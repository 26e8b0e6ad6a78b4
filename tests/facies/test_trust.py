import copy
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax
from welly import Project

from tests.cpi import wells
from tests.helpers import make_well, two_rock_field, without
from tests.interpretation import layers
from welly_ml import WellyMLWarning
from welly_ml.facies._decode import Decoder
from welly_ml.learning._calibration import blend_weights, fit_temperature
from welly_ml.learning._metrics import calibration_error


def drawn(probabilities):
    return (
        np.random.default_rng(1).random((len(probabilities), 1)) > probabilities.cumsum(axis=1)
    ).sum(axis=1)


LOGITS = np.random.default_rng(0).normal(0, 1.5, (20_000, 3))


def test_the_temperature_undoes_overconfidence():
    assert fit_temperature(
        softmax(2 * LOGITS, axis=1), drawn(softmax(LOGITS, axis=1))
    ) == pytest.approx(2, abs=0.1)


def test_the_blend_favours_the_member_that_is_right_as_far_as_the_families_allow():
    answers = np.array([softmax(LOGITS, axis=1), softmax(LOGITS[::-1], axis=1)])
    errors = answers - np.eye(LOGITS.shape[1])[drawn(answers[0])]
    weights = [blend_weights(errors, families)[0] for families in (1, 96)]
    assert weights == pytest.approx([0.6, 0.98], abs=0.02)


def test_calibration_error_by_hand():
    confidence = np.array([0.95, 0.95, 0.55, 0.55])
    assert calibration_error(confidence, np.array([True, False, True, False])) == pytest.approx(
        0.25
    )


@given(st.integers(0, 1000), st.floats(0, 1))
def test_the_decoder_finds_the_cheapest_sequence(seed, strength):
    rng = np.random.default_rng(seed)
    costs, joined = rng.random((6, 3)), rng.random(6) > 0.2
    boundaries = rng.random((3, 3)) * (1 - np.eye(3))

    def total(path):
        path = np.array(path)
        return costs[range(6), path].sum() + strength * boundaries[path[:-1], path[1:]] @ joined[1:]

    path = Decoder(strength, boundaries.tolist()).decode(costs, np.ones(6), joined)
    assert total(path) == pytest.approx(min(map(total, itertools.product(range(3), repeat=6))))


def noisy_wells():
    wells = []
    for seed in range(4):
        rng = np.random.default_rng(seed)
        shale = np.repeat(np.arange(40) % 2, rng.integers(10, 50, 40))
        wells.append(
            make_well(
                f"W-{seed}",
                0.15 * np.arange(len(shale)),
                GR=100 + 25 * shale + rng.normal(0, 25, len(shale)),
                FAC=shale,
            )
        )
    return Project(wells)


def test_noisy_logs_give_honest_probabilities():
    test = noisy_wells().ml.blind_test("FAC")
    assert test.calibration_error < 0.06 and test.accuracy < 0.95  # so certainty would not pass


def test_noisy_logs_give_about_as_many_beds_as_there_are():
    tests = {r: noisy_wells().ml.blind_test("FAC", recipe=r, folds=2) for r in ("auto", "initial")}
    beds = {
        r: t.by_well["predicted_beds"].sum() / t.by_well["reference_beds"].sum()
        for r, t in tests.items()
    }
    assert 0.75 < beds["auto"] < 1.25 and beds["initial"] > 5
    assert tests["auto"].accuracy > tests["initial"].accuracy + 0.15


def test_logs_unlike_those_of_training_are_flagged_by_depth(field, model):
    well = copy.deepcopy(field[3])
    well.data["RHOB"].df.loc[2600:2610] = 3.6
    flags = well.ml.unfamiliar(model)
    assert flags.loc[2600:2610].all() and flags.drop(flags.loc[2600:2610].index).mean() < 0.05
    assert well.ml.predict_facies(model).read_at(2605).data["unfamiliar"] > 0
    well.data["GR"].df *= 10
    with pytest.warns(WellyMLWarning, match="logs unlike any in training"):
        well.ml.predict_facies(model)


def test_the_log_that_drove_a_call(field, model):
    wells = two_rock_field()
    simple = wells.ml.fit_facies("FAC", recipe="initial", blind=False)
    shares = wells[0].ml.explain_facies(simple, 1015)
    assert shares.name == "F5" and shares["GR"] > 10 * abs(shares["RHOB"])
    pay = (
        field[3]
        .ml.predict_facies(model)
        .ml.table()
        .query("facies == 'SSCHC'")
        .nlargest(1, "thickness")
        .iloc[0]
    )
    assert {"RT", "RM"} & set(
        field[3].ml.explain_facies(model, pay.top + pay.thickness / 2).index[:2]
    )


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_tops_are_used_but_not_needed_and_never_predicted_from_alone(field, model):
    assert "ZONE" in model.logs
    full, bare = (well.ml.predict_facies(model) for well in (field[3], without(field[3], "tops")))
    assert bare.ml.compare(full).agreement > 0.95
    assert full.stop.z == bare.stop.z


def test_pay_that_rests_on_no_resistivity_says_so_wherever_it_is_predicted():
    with pytest.warns(WellyMLWarning, match="No resistivity log"):
        model = wells.field((150, 160), without=["RT"]).ml.fit_facies(recipe="initial", blind=False)
    with pytest.warns(WellyMLWarning, match="The pay in N-9 rests on no resistivity log"):
        wells.well(without=wells.CPI).ml.predict_facies(model)
    with pytest.warns(WellyMLWarning, match="60 m of A-1 is carbonate"):
        layers.well([(10, layers.SHALE), (60, layers.limestone())]).ml.predict_facies(model)
