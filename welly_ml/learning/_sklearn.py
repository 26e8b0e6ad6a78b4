"""A classifier that the user supplies."""

from typing import Any

import numpy as np
import xgboost

from welly_ml.core._errors import WellyMLError
from welly_ml.learning._estimator import Estimator
from welly_ml.learning._trees import Trees


class SklearnAdapter(Estimator):
    def __init__(self, classifier: Any, importance: np.ndarray) -> None:
        self.classifier, self.importance = classifier, importance

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        return np.asarray(self.classifier.predict_proba(features))

    def gains(self) -> np.ndarray:
        return self.importance

    def to_bytes(self) -> bytes:
        raise WellyMLError(
            "This model cannot be saved: a model file holds data and never a pickle, and of "
            "users' own classifiers only an XGBClassifier of trees can be written that way."
        )


def fit_sklearn(
    classifier: Any, settings: dict[str, Any], features: np.ndarray, labels: np.ndarray, seed: int
) -> Estimator:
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
    for name, value in estimator.get_params().items():
        if name.endswith("random_state") and value is None:
            estimator.set_params(**{name: seed})
    if _is_plain_trees(estimator):
        booster = estimator.fit(features, labels).get_booster()
        if estimator.missing is not None and not np.isnan(estimator.missing):
            booster.set_attr(missing=repr(float(estimator.missing)))
        return Trees(booster)
    if not get_tags(estimator).input_tags.allow_nan:
        estimator = make_pipeline(SimpleImputer(strategy="median", add_indicator=True), estimator)
    estimator.fit(features, labels)
    importance = getattr(estimator, "feature_importances_", None)
    if importance is None:
        some = slice(None, None, max(1, len(labels) // 2000))
        shuffled = permutation_importance(
            estimator, features[some], labels[some], n_repeats=1, random_state=seed
        )
        importance = np.maximum(shuffled.importances_mean, 0)
    return SklearnAdapter(estimator, importance)


def _is_plain_trees(estimator: Any) -> bool:
    """Whether XGBoost's own file of it gives the same probabilities."""
    return (
        isinstance(estimator, xgboost.XGBClassifier)
        and estimator.objective != "multi:softmax"
        and estimator.booster != "gblinear"
    )
