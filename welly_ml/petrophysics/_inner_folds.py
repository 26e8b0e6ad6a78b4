"""Holding out some of the training plugs again, so that they can choose a method."""

import numpy as np
import pandas as pd
from msgspec.structs import replace

from welly_ml.core._errors import WellyMLError
from welly_ml.petrophysics._calibration import with_fuzzy_features
from welly_ml.petrophysics._choice import Fold
from welly_ml.petrophysics._cluster_porosity import calibrate
from welly_ml.petrophysics._data import Cored
from welly_ml.petrophysics._permeability import FEWEST_PLUGS
from welly_ml.petrophysics._rock import Rock

_TURNS = 5  # in which plugs are held out where blocks cannot be
_FEWEST_TO_FIT = 3


def inner_folds(
    cored: Cored, rock: Rock, known: np.ndarray, count: int, fit_relation: bool
) -> tuple[pd.DataFrame, list[Fold]]:
    """The features of the `known` plugs, and their folds.

    Each fold keeps the clusters of `rock`, which rest on logs, but stretches them anew.
    """
    plugs = cored.plugs[known]
    rows = plugs["row"].to_numpy()
    porosity, permeability = plugs[["porosity", "permeability"]].to_numpy(dtype=float).T
    features = cored.features.iloc[rows]
    samples = rock.samples(cored.table, cored.saturation).take(rows)
    folds = []
    for train, test in _splits(cored, known, count):
        some = train & np.isfinite(porosity)
        stretch = calibrate(rock.stretch, samples.labels[some], samples.log[some], porosity[some])
        refitted = replace(rock, stretch=stretch)
        if fit_relation:
            refitted = refitted.fitted_to_permeability(samples.take(train), permeability[train])
        folds.append(Fold(train, test, with_fuzzy_features(features, refitted, samples)))
    return with_fuzzy_features(features, rock, samples), folds


def _splits(cored: Cored, known: np.ndarray, count: int) -> list[tuple[np.ndarray, np.ndarray]]:
    """Masks of the `known` plugs. Core too short for blocks with a gap is dealt out in turns."""
    plugs = cored.plugs[known]
    try:
        splits = cored.folds(count).splits(None if known.all() else known)
        splits = [(train[known], test[known]) for train, test in splits]
    except WellyMLError:
        splits = []
    measured = plugs[["porosity", "permeability"]].notna()
    measured = measured.loc[:, measured.sum() >= FEWEST_PLUGS]
    can_fit = all((measured[train].sum() >= _FEWEST_TO_FIT).all() for train, _ in splits)
    if splits and can_fit and measured.shape[1]:
        return splits
    turn = plugs["depth"].rank(method="dense").to_numpy() % _TURNS
    return [(turn != number, turn == number) for number in range(_TURNS)]
