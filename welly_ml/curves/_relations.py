"""Greenberg and Castagna's Vp/Vs as features of `auto`, for the rock that the input logs show."""

import numpy as np
import pandas as pd

from welly_ml.curves._empirical import greenberg_castagna, velocity
from welly_ml.interpretation._flags import rock_flags
from welly_ml.interpretation._hole import ROCK_LOGS

# Each is named for what tells it the shale volume, so it goes when those logs are taken away.
BY_SEPARATION, BY_GR, BY_NEITHER = "SEPARATION/relation", "GR/relation", "DT/relation"

_CLEAN_SEPARATION, _SHALE_SEPARATION = -0.02, 0.23  # on a sandstone matrix
_SHALE_GR = 100.0  # API above the clean line
_RATIOS = (1.45, 4.0)  # the relation runs away in rock nearly as slow as water


def relation_features(logs: pd.DataFrame, features: pd.DataFrame) -> dict[str, np.ndarray]:
    """log10 of Vp/Vs in one well. `logs` are the model's inputs, and `features` made of them."""
    readable = logs[[name for name in logs if name in ROCK_LOGS]]
    carbonate = rock_flags(readable)["carbonate"].to_numpy()
    separation, gamma = features.reindex(columns=["SEPARATION", "GR/clean"]).to_numpy(float).T
    shales = {
        BY_SEPARATION: (separation - _CLEAN_SEPARATION) / (_SHALE_SEPARATION - _CLEAN_SEPARATION),
        BY_GR: gamma / _SHALE_GR,
        BY_NEITHER: np.full(len(logs), 0.5),
    }
    vp, ratios = velocity(features["DT"].to_numpy(float)), {}
    for name, index in shales.items():
        shale = np.clip(index, 0, 1)
        fractions = {
            "shale": shale,
            "limestone": (1 - shale) * carbonate,
            "sandstone": (1 - shale) * ~carbonate,
        }
        with np.errstate(divide="ignore"):
            ratio = np.nan_to_num(vp / greenberg_castagna(vp, fractions), nan=_RATIOS[1])
        ratios[name] = np.where(np.isnan(vp + shale), np.nan, np.log10(np.clip(ratio, *_RATIOS)))
    return ratios
