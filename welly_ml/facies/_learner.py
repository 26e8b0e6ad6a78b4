"""A fitted classifier with everything that turns a table of logs into probabilities."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import msgspec
import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import WellyMLError
from welly_ml.facies._decode import Decoder
from welly_ml.facies._view import with_depth
from welly_ml.learning import _network  # noqa: F401  # so that stored networks can be read
from welly_ml.learning._calibration import tempered
from welly_ml.learning._estimator import Estimator
from welly_ml.learning._inputs import encode
from welly_ml.learning._model_file import NewerModelError, Record, from_data, require, to_data
from welly_ml.learning._trees import Trees
from welly_ml.petrophysics._clusters import Clusters
from welly_ml.processors._steps import Step, logs_behind, make_features, unknown_steps

# What a learner's per-well statistics were taken over.
WHOLE, INTERVAL = "whole", "interval"


class ClusterClasses(Record, frozen=True):
    """Each cluster's class, and how many samples it had in training."""

    clusters: Clusters = field(name="clusters")
    class_index: list[int] = field(name="kinds")
    samples: list[int] = field(name="samples")


class ClusterClassifier(Estimator):
    """Clusters in the place of a classifier."""

    KIND, SUFFIX = "ClusterVote", "json"

    def __init__(self, classes: ClusterClasses) -> None:
        self.classes = classes

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        index = self.classes.class_index
        return self.classes.clusters.memberships(features).T @ np.eye(max(index) + 1)[index]

    def gains(self) -> np.ndarray:
        """How far apart each log sets the clusters."""
        return self.classes.clusters.geometry.centres.var(axis=0)

    def to_bytes(self) -> bytes:
        return json.dumps(to_data(self.classes, {})).encode()

    @classmethod
    def from_bytes(cls, content: bytes) -> "ClusterClassifier":
        return cls(from_data(ClusterClasses, json.loads(content), {}))


class Member(Record, frozen=True):
    """One classifier of the average, and the positions of the features that it takes."""

    estimator: Estimator = field(name="file")
    columns: list[int] = field(name="columns")
    weight: float = field(name="weight", default=1.0)
    kind: str = field(name="kind", default="")

    def __post_init__(self) -> None:
        msgspec.structs.force_setattr(self, "kind", self.estimator.KIND)

    def predict_proba(self, matrix: np.ndarray) -> np.ndarray:
        return self.estimator.predict_proba(matrix[:, self.columns])


class Learner(Record, frozen=True, kw_only=True):
    """`met` holds the model's classes that training met; `categories` number the words of text.

    `equations` is the weight of a well's own interpretation beside the members' answer.
    """

    steps: Sequence[Step] = field(name="steps")
    features: list[str] = field(name="features")
    categories: Mapping[str, list[str]] = field(name="categories")
    met: list[int] = field(name="kinds")
    members: Sequence[Member] = field(name="members")
    settings: Mapping[str, Any] = field(name="settings")
    temperature: float = field(name="temperature")
    decoder: Decoder | None = field(name="decoder")
    equations: float = field(name="equations", default=0.0)

    def check(self) -> None:
        if unknown := unknown_steps(self.steps):
            raise NewerModelError(f"processor {unknown[0]}")
        weights = [member.weight for member in self.members]
        require(sum(weights) > 0 and min(weights) >= 0, "the classifiers' weights are not shares")
        require(self.temperature > 0, "the temperature is not above zero")
        require(0 <= self.equations <= 1, "the weight of the equations is not a share")
        columns = {column for member in self.members for column in member.columns}
        require(columns <= set(range(len(self.features))), "a classifier takes an unknown feature")
        if self.decoder:
            shape = np.shape(self.decoder.boundaries)
            require(shape == (len(self.met),) * 2, "the boundaries' costs do not match the classes")

    def matrix(self, table: pd.DataFrame) -> np.ndarray:
        return encode(with_depth(make_features(table, self.steps))[self.features], self.categories)

    def predict_proba(self, matrix: np.ndarray) -> np.ndarray:
        """A column for each class that was `met`."""
        total = sum(m.weight * m.predict_proba(matrix).astype(float) for m in self.members)
        return tempered(total / np.sum(total, axis=1, keepdims=True), self.temperature)

    def importance(self, inputs: Sequence[str]) -> pd.Series:
        """Each log's share of the trees' gain; a feature's is split between its logs."""
        totals = np.zeros(len(self.features))
        for member in self.members:
            if (gains := member.estimator.gains()) is not None:
                totals[member.columns] += member.weight * gains / (gains.sum() or 1)
        return self._by_log(totals / (totals.sum() or 1), inputs).rename("importance")

    def contributions(
        self, matrix: np.ndarray, class_index: int, inputs: Sequence[str]
    ) -> pd.Series:
        """How far each log moved the trees towards one class, in log-odds."""
        totals, weight = np.zeros(len(self.features)), 0.0
        for member in self.members:
            if isinstance(trees := member.estimator, Trees):
                shap = trees.contributions(matrix[:, member.columns], self.met.index(class_index))
                totals[member.columns] += member.weight * shap
                weight += member.weight
        if weight == 0:
            raise WellyMLError(
                "Only XGBoost's calls can be explained, and this model has no trees of it."
            )
        # Trees learn from a log's absence too, but that is no reading of this bed.
        return self._by_log(totals / weight * np.isfinite(matrix).any(axis=0), inputs)

    def _by_log(self, values: np.ndarray, inputs: Sequence[str]) -> pd.Series:
        shares = dict.fromkeys(inputs, 0.0)
        for feature, value in zip(self.features, values, strict=True):
            logs = logs_behind(feature, inputs)
            for log in logs:
                shares[log] = shares.get(log, 0.0) + value / len(logs)
        return pd.Series(shares)


def scope_for(length: float | None, trained: tuple[float, float]) -> str:
    """Statistics over an interval serve only if it is about as long as those of training."""
    like_training = length is not None and trained[0] / 3 <= length <= trained[1] * 3
    return INTERVAL if like_training else WHOLE
