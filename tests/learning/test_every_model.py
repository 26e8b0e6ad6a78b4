"""What every kind of model must do. A new kind needs an entry in CASES."""

import importlib
import random
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from welly import Project

import welly_ml
from tests.helpers import make_well
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.images import ImageLog
from welly_ml.learning._model import KINDS

pytestmark = pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")


def well(name, seed, falsified=None):
    """Simulated sand and shale. A `falsified` curve has the answers of the opposite rock."""
    rng, depth = np.random.default_rng(seed), 1000 + 0.1 * np.arange(300)
    shale = (np.arange(300) // 25 + seed) % 2 * 1.0
    logs = {"GR": 30 + 80 * shale, "RHOB": 2.3 + 0.2 * shale, "DT": 80 + 15 * shale}
    logs = {key: values * rng.normal(1, 0.01, 300) for key, values in logs.items()}
    image = ImageLog(logs["RHOB"][:, None] + rng.normal(0, 0.01, (300, 8)), depth, kind="density")
    ends = {"FAC": (0, 1), "DTS": (135, 175), "CORE_POR": (0.21, 0.09)}
    answers = {key: np.where(shale == (key == falsified), *ends[key]) * 1.0 for key in ends}
    answers["CORE_POR"] += rng.normal(0, 0.005, 300)
    answers["VSH"] = np.clip((logs["GR"] - 20) / (200 if falsified == "VSH" else 100), 0, 1)
    answers["PHIF"] = (2.65 - logs["RHOB"]) / 1.65
    return make_well(name, depth, **logs, **answers).ml.with_image(image)


def field(falsified=None):
    return Project([well("A-1", 0, falsified), well("A-1 T2", 1, falsified), well("B-2", 2)])


class Case(NamedTuple):
    fit: Callable
    predict: Callable  # of a well and a model, as a table
    target: str | None = None
    science: str = ""  # the package whose `_fit` calls `predict_held_out`
    held_out: Callable = None  # the predictions in what that gives
    beats_baseline: Callable = None


def facies_of(well, model):
    return well.ml.predict_probabilities(model)


def curves_of(well, model):
    return well.ml.predict_curve(model).ml.table()


CASES = {
    "facies": Case(
        lambda wells, **options: wells.ml.fit_facies("FAC", **options),
        facies_of,
        "FAC",
        "facies",
        lambda tested: np.vstack([part.probabilities for part in tested]),
        lambda scores: scores.accuracy > 0.95 > 0.6 > scores.baseline_accuracy,
    ),
    "electrofacies": Case(
        lambda wells, **options: wells.ml.fit_electrofacies(5, **options), facies_of
    ),
    "curve": Case(
        lambda wells, **options: wells.ml.fit_curve("DTS", **options),
        curves_of,
        "DTS",
        "curves",
        lambda tested: np.array(tested.prediction.curves()),
        lambda scores: scores.r2 > 0.9 > scores.baselines["training mean"].max(),
    ),
    "porosity": Case(
        lambda wells, **options: wells.ml.fit_porosity(method="kmeans", clusters=6, **options),
        lambda well, model: well.ml.predict_porosity(model).ml.table(),
        "CORE_POR",
        "petrophysics",
        lambda tested: tested.porosity.to_numpy(),
        lambda scores: scores.porosity["rmse"]["clusters"] < scores.porosity["rmse"].max() / 4,
    ),
    "cpi": Case(
        lambda wells, **options: wells.ml.fit_cpi(**options),
        lambda well, model: well.ml.interpret(model).ml.table(),
        "VSH",
        "cpi",
        lambda tested: np.concatenate([part.curves["predicted"] for part in tested]),
        lambda scores: scores.curves["rmse"]["VSH_INT"] < scores.curves["baseline"]["VSH_INT"],
    ),
    "image": Case(
        lambda wells, **options: wells.ml.fit_image(target="DTS", epochs=1, **options),
        curves_of,
        "DTS",
        "images",
        lambda tested: tested.answers.to_numpy(),
        lambda scores: scores.overall["rmse"]["model"] < scores.overall["rmse"]["mean here"] / 2,
    ),
}
SUPERVISED = [kind for kind, case in CASES.items() if case.target]


@pytest.fixture(scope="module")
def fitted():
    """Each kind's model of the true wells, and each fold's predictions; made when first wanted."""
    made = {}
    return lambda kind: made.get(kind) or made.setdefault(kind, fit_watching(CASES[kind], field()))


def fit_watching(case, wells):
    if not case.science:
        return case.fit(wells), []
    module, folds = importlib.import_module(f"welly_ml.{case.science}._fit"), []
    predict = module.predict_held_out

    def watched(*arguments):
        tested = predict(*arguments)
        folds.append(case.held_out(tested))
        return tested

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "predict_held_out", watched)
        return case.fit(wells), folds


def test_every_kind_is_here():
    assert set(CASES) == set(KINDS)


@pytest.mark.parametrize("kind", SUPERVISED)
def test_a_family_s_answers_do_not_touch_its_held_out_predictions(kind, fitted):
    """The larger family is held out first. B-2 is predicted from it, and so must change."""
    case, (model, true) = CASES[kind], fitted(kind)
    _, falsified = fit_watching(case, field(case.target))
    assert "3 wells in 2 families" in model.scores.protocol
    for before, after in zip(true[:-1], falsified[:-1], strict=True):
        np.testing.assert_array_equal(before, after)
    assert len(true) > 1 and not np.allclose(true[-1], falsified[-1], equal_nan=True)


@pytest.mark.parametrize("kind", SUPERVISED)
def test_the_target_is_never_an_input(kind, fitted):
    case = CASES[kind]
    assert case.target not in fitted(kind)[0].logs
    if kind != "cpi":  # whose equations have fixed inputs
        with pytest.raises(WellyMLError, match="cannot also be an input"):
            case.fit(field(), logs=["RHOB", case.target.lower()])


@pytest.mark.parametrize("kind", SUPERVISED)
def test_a_fitted_model_is_scored_only_on_wells_that_it_never_saw(kind, fitted):
    model = fitted(kind)[0]
    with pytest.raises(WellyMLError, match="none is blind"):
        field().ml.blind_test(model=model)
    with pytest.warns(WellyMLWarning, match="learned from B-2 A or their sidetracks"):
        scores = Project([well("B-2 A", 3, CASES[kind].target), well("C-3", 4)]).ml.blind_test(
            model=model
        )
    assert isinstance(scores, type(model.scores)) and "on one well" in scores.protocol
    assert CASES[kind].beats_baseline(scores)


@pytest.mark.parametrize("kind", CASES)
def test_a_saved_model_knows_its_wells_and_answers_alike(kind, fitted, tmp_path):
    model, new = fitted(kind)[0], well("C-3", 4)
    states = random.getstate(), np.random.get_state()[1].tolist(), np.random.get_state()[2]
    loaded = welly_ml.load_model(model.save(tmp_path / "m"), kind)
    assert type(loaded) is type(model) and repr(loaded) == repr(model)
    assert loaded.wells == ["A-1", "A-1 T2", "B-2"]
    assert loaded.has_seen("b-2 T3") and not loaded.has_seen("C-3")
    pd.testing.assert_frame_equal(*(CASES[kind].predict(new, one) for one in (loaded, model)))
    assert states == (
        random.getstate(),
        np.random.get_state()[1].tolist(),
        np.random.get_state()[2],
    )


@pytest.mark.parametrize("kind", CASES)
def test_random_state_decides_the_model(kind, fitted):
    case, new = CASES[kind], well("C-3", 4)
    quick = {"blind": False} if kind in ("facies", "curve", "image") else {}
    same, other = (case.predict(new, case.fit(field(), random_state=n, **quick)) for n in (0, 1))
    assert same.equals(case.predict(new, fitted(kind)[0])) and not same.equals(other)
    with pytest.raises(WellyMLError, match="random_state is a whole number"):
        case.fit(field(), random_state="seven")
