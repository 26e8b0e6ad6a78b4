"""Gradient-boosted trees, from XGBoost (Chen and Guestrin, 2016)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xgboost

from welly_ml.core._progress import Progress, silent
from welly_ml.learning._estimator import Estimator


class Trees(Estimator):
    KIND, SUFFIX = "Trees", "ubj"

    def __init__(self, booster: xgboost.Booster) -> None:
        self.booster = booster
        # The value that a user's XGBClassifier takes for missing. XGBoost does not store it.
        self.missing = float(booster.attr("missing") or np.nan)

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        result = self.predict(features)
        return np.column_stack([1 - result, result]) if result.ndim == 1 else result

    def predict(self, features: np.ndarray) -> np.ndarray:
        return np.asarray(self.booster.inplace_predict(features, missing=self.missing))

    def gains(self) -> np.ndarray:
        """How much each feature reduced the loss."""
        gains = self.booster.get_score(importance_type="total_gain")
        return np.array([gains.get(f"f{i}", 0.0) for i in range(self.booster.num_features())])

    def contributions(self, features: np.ndarray, class_index: int) -> np.ndarray:
        """Each feature's mean SHAP value for one class against the rest, in log-odds."""
        data = xgboost.DMatrix(features, missing=self.missing)
        values = self.booster.predict(data, pred_contribs=True).mean(axis=0)
        if values.ndim == 1:
            return values[:-1] * (1 if class_index else -1)
        return (values[class_index] - np.delete(values, class_index, axis=0).mean(axis=0))[:-1]

    def to_bytes(self) -> bytes:
        return bytes(self.booster.save_raw("ubj"))

    @classmethod
    def from_bytes(cls, content: bytes) -> "Trees":
        booster = xgboost.Booster()
        booster.load_model(bytearray(content))
        return cls(booster)


class _Report(xgboost.callback.TrainingCallback):
    def __init__(self, progress: Progress, rounds: int) -> None:
        self.progress, self.rounds = progress, rounds

    def after_iteration(self, model: Any, epoch: int, evals_log: Any) -> bool:
        self.progress("growing trees", (epoch + 1) / self.rounds)
        return False


def fit_trees(
    features: np.ndarray,
    labels: np.ndarray,
    classes: int,
    settings: Mapping[str, Any],
    progress: Progress,
    weights: np.ndarray | None = None,
) -> Trees:
    """`settings` are XGBoost's, under scikit-learn's names; labels run from 0 to `classes` - 1."""
    objective = {"objective": "multi:softprob", "num_class": classes}
    return grow_trees(features, labels, {**objective, **settings}, weights, progress)


def grow_trees(
    features: np.ndarray,
    labels: np.ndarray,
    settings: Mapping[str, Any],
    weights: np.ndarray | None = None,
    progress: Progress = silent,
) -> Trees:
    """A regression, unless `settings` has another objective."""
    parameters = dict(settings)
    rounds = parameters.pop("n_estimators")
    data = xgboost.QuantileDMatrix(
        features, labels, weight=weights, max_bin=parameters.get("max_bin", 256)
    )
    return Trees(xgboost.train(parameters, data, rounds, callbacks=[_Report(progress, rounds)]))
