import copy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from welly import Project

from tests.helpers import make_well, without
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.facies._decode import absorb_thin_beds


def test_beds_carry_the_mean_probability_of_their_class(field, model):
    facies = field[3].ml.predict_facies(model)
    probabilities = field[3].ml.predict_probabilities(model)
    assert_allclose(probabilities.sum(axis=1), 1)
    for bed in facies[:5]:
        own = probabilities.loc[bed.top.z : bed.base.z, bed.primary.lithology]
        assert bed.data["confidence"] == pytest.approx(own.mean())
    assert facies.ml.legend.get_colour(facies[0].primary) == facies[0].data["colour"]


def test_gaps_stay_gaps(field, model):
    well = copy.deepcopy(field[3])
    for key in well.data.keys() - {"tops"}:
        frame = well.data[key].df
        frame.loc[2550:2560] = np.nan
        well.data[key].df = frame.drop(frame.loc[2600:2610].index)
    facies = well.ml.predict_facies(model, min_thickness=2)
    names = facies.ml.sample([2549.5, 2555, 2560.5, 2605, 1e4])
    assert [name is None for name in names] == [False, True, False, True, True]


def test_feet_give_the_same_beds_in_feet(field, model):
    table = field[3].ml.table()
    feet = make_well("A", table.index / 0.3048, "ft", **{name: table[name] for name in table})
    feet = feet.ml.with_tops(
        field[3].ml.zones().rename(columns={"top": "top (m)", "base": "base (m)"})
    )
    in_feet = feet.ml.predict_facies(model, interval=(2550 / 0.3048, 2700 / 0.3048))
    in_metres = field[3].ml.predict_facies(model, interval=(2550, 2700))
    assert (in_metres.start.z, in_metres.stop.z) == (2550, 2700)
    assert in_feet[0].top.units == "ft" and in_feet.start.z == pytest.approx(2550 / 0.3048)
    assert in_feet.ml.compare(in_metres).agreement > 0.999


def test_minimum_thickness(field, model):
    free, thick = (field[3].ml.predict_facies(model, min_thickness=t) for t in (0, 1.5))
    assert free.ml.table()["thickness"].min() < 1.5 <= thick.ml.table()["thickness"].min()
    assert thick.cum == pytest.approx(free.cum)


@given(st.lists(st.integers(-1, 2), min_size=2, max_size=40), st.integers(1, 5))
def test_only_lone_beds_stay_thin_and_thick_ones_are_kept(class_index, limit):
    class_index = np.array(class_index)
    merit = np.random.default_rng(0).random((len(class_index), 3))
    result = absorb_thin_beds(np.arange(len(class_index), dtype=float), class_index, merit, limit)
    assert_array_equal(result < 0, class_index < 0)
    padded = np.pad(result, 1, constant_values=-1)
    for run in np.split(np.arange(len(class_index)), np.flatnonzero(np.diff(result)) + 1):
        if result[run[0]] >= 0 and len(run) < limit:
            assert padded[run[0]] == padded[run[-1] + 2] == -1
    for run in np.split(np.arange(len(class_index)), np.flatnonzero(np.diff(class_index)) + 1):
        if len(run) >= limit:
            assert_array_equal(result[run], class_index[run])


def test_a_well_with_too_few_logs_is_told_what_it_lacks(field, model):
    with pytest.warns(WellyMLWarning, match=r"SIM-4 lacks RHOB, NPHI at \d+-\d+"):
        without(field[3], "RHOB", "NPHI").ml.predict_facies(model)


@pytest.mark.filterwarnings("error::welly_ml.WellyMLWarning")
def test_a_minor_log_is_not_missed(field, model):
    full, fewer = (well.ml.predict_facies(model) for well in (field[3], without(field[3], "DTS")))
    assert fewer.ml.compare(full).agreement > 0.9


def test_nothing_to_predict(field, model):
    with pytest.raises(WellyMLError, match=r"none of the model's logs.*it has X"):
        make_well("A", [1, 2], X=[1, 2]).ml.predict_facies(model)
    with pytest.raises(WellyMLError, match="no logs in the interval"):
        field[3].ml.predict_facies(model, interval=(0, 10))


def test_many_wells_go_on_past_one_that_fails(field, model):
    wells = Project([field[0], make_well("Bare", [1, 2], X=[1, 2]), field[3]])
    with pytest.warns(WellyMLWarning, match="Not predicted: Bare"):
        predictions = wells.ml.predict_facies(model)
    assert list(predictions) == ["SIM-1", "SIM-4"] and list(predictions.failures) == ["Bare"]
    summary = predictions.summary()
    assert summary["blind"].tolist() == [False, True]
    assert summary["agreement"].isna().tolist() == [False, True]
