"""A classifier that the user supplies."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xgboost

from welly_ml.core._errors import WellyMLError
from welly_ml.learning._trees import Trees


@dataclass(frozen=True)
class Foreign:
    estimator: Any
    importance: np.ndarray

    def probabilities(self, features: np.ndarray) -> np.ndarray:
        return np.asarray(self.estimator.predict_proba(features))

    def gains(self) -> np.ndarray:
        return self.importance

    def to_bytes(self) -> bytes:
        raise WellyMLError(
            "This model cannot be saved: a model file holds data and never a pickle, and of "
            "users' own classifiers only XGBClassifier can be written that way."
        )


def fit_foreign(
    classifier: Any, settings: dict[str, Any], features: np.ndarray, labels: np.ndarray
) -> Trees | Foreign:
    """Fit a copy. One that cannot take NaN gets medians, and flags that say where."""
    from sklearn.base import clone
    from sklearn.impute import SimpleImputer
    from sklearn.inspection import permutation_importance
    from sklearn.pipeline import make_pipeline
    from sklearn.utils import get_tags

    if isinstance(classifier, type) or not hasattr(classifier, "predict_proba"):
        raise WellyMLError(
            f"classifier must be a scikit-learn classifier with predict_proba, not {classifier!r}."
        )
    estimator = clone(classifier).set_params(**settings)
    if isinstance(estimator, xgboost.XGBClassifier) and estimator.objective != "multi:softmax":
        return Trees(estimator.fit(features, labels).get_booster())
    if not get_tags(estimator).input_tags.allow_nan:
        estimator = make_pipeline(SimpleImputer(strategy="median", add_indicator=True), estimator)
    estimator.fit(features, labels)
    importance = getattr(estimator, "feature_importances_", None)
    if importance is None:
        some = slice(None, None, max(1, len(labels) // 2000))
        shuffled = permutation_importance(
            estimator, features[some], labels[some], n_repeats=1, random_state=0
        )
        importance = np.maximum(shuffled.importances_mean, 0)
    return Foreign(estimator, importance)
