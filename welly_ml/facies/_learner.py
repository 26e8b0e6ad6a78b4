"""A fitted classifier with everything that turns a table of logs into probabilities."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._table import DEPTH
from welly_ml.core._windows import depths_of
from welly_ml.facies._cluster_vote import ClusterVote
from welly_ml.facies._decode import Decoder
from welly_ml.learning._calibration import tempered
from welly_ml.learning._inputs import encode
from welly_ml.learning._model_file import Blobs
from welly_ml.learning._network import Network
from welly_ml.learning._sklearn import Foreign
from welly_ml.learning._trees import Trees
from welly_ml.processors._steps import Step, logs_behind, make_features

Voter = Trees | Network | Foreign | ClusterVote
_STORED: dict[str, tuple[type[Trees] | type[Network] | type[ClusterVote], str]] = {
    "Trees": (Trees, "ubj"),
    "Network": (Network, "npy"),
    "ClusterVote": (ClusterVote, "json"),
}


@dataclass(frozen=True)
class Member:
    """One classifier of the average, and the positions of the features that it takes."""

    voter: Voter
    columns: list[int]
    weight: float = 1.0


@dataclass(frozen=True)
class Learner:
    """`kinds` are the model's classes that it met; `categories` number the values of text logs."""

    steps: tuple[Step, ...]
    features: list[str]
    categories: Mapping[str, list[str]]
    kinds: list[int]
    members: Sequence[Member]
    settings: Mapping[str, Any]
    temperature: float
    decoder: Decoder | None

    def matrix(self, table: pd.DataFrame) -> np.ndarray:
        return encode(with_depth(make_features(table, self.steps))[self.features], self.categories)

    def probabilities(self, matrix: np.ndarray) -> np.ndarray:
        """A column for each of `kinds`."""
        return tempered(average(self.members, matrix), self.temperature)

    def importance(self, inputs: Sequence[str]) -> pd.Series:
        """Each log's share of the trees' gain; a feature's is split between its logs."""
        gains = np.zeros(len(self.features))
        for member in self.members:
            if not isinstance(member.voter, Network):
                own = member.voter.gains()
                gains[member.columns] += member.weight * own / (own.sum() or 1)
        return self._by_log(gains / (gains.sum() or 1), inputs).rename("importance")

    def contributions(self, matrix: np.ndarray, kind: int, inputs: Sequence[str]) -> pd.Series:
        """How far each log moved the trees towards one class, in log-odds."""
        totals, weight = np.zeros(len(self.features)), 0.0
        for member in self.members:
            if isinstance(member.voter, Trees):
                own = member.voter.contributions(matrix[:, member.columns], self.kinds.index(kind))
                totals[member.columns] += member.weight * own
                weight += member.weight
        if weight == 0:
            raise WellyMLError(
                "Only XGBoost's calls can be explained, and this model has no trees of it."
            )
        return self._by_log(totals / weight, inputs)

    def _by_log(self, values: np.ndarray, inputs: Sequence[str]) -> pd.Series:
        shares = dict.fromkeys(inputs, 0.0)
        for feature, value in zip(self.features, values, strict=True):
            logs = logs_behind(feature, inputs)
            for log in logs:
                shares[log] = shares.get(log, 0.0) + value / len(logs)
        return pd.Series(shares)

    def as_data(self, prefix: str, blobs: Blobs) -> dict[str, Any]:
        members = []
        for number, member in enumerate(self.members):
            content, kind = member.voter.to_bytes(), type(member.voter).__name__
            file = f"{prefix}/{number}.{_STORED[kind][1]}"
            blobs[file] = content
            members.append(
                {"kind": kind, "file": file, "columns": member.columns, "weight": member.weight}
            )
        return {**vars(self), "members": members, "decoder": self.decoder and vars(self.decoder)}

    @classmethod
    def from_data(cls, data: Mapping[str, Any], blobs: Blobs) -> "Learner":
        members = [
            Member(_STORED[m["kind"]][0].from_bytes(blobs[m["file"]]), m["columns"], m["weight"])
            for m in data["members"]
        ]
        steps = tuple((name, arguments) for name, arguments in data["steps"])
        decoder = data["decoder"] and Decoder(**data["decoder"])
        return cls(**{**data, "steps": steps, "members": members, "decoder": decoder})


def average(members: Sequence[Member], matrix: np.ndarray) -> np.ndarray:
    total = sum(
        m.weight * m.voter.probabilities(matrix[:, m.columns]).astype(float) for m in members
    )
    return total / np.sum(total, axis=1, keepdims=True)


def with_depth(features: pd.DataFrame) -> pd.DataFrame:
    return features.assign(**{DEPTH: depths_of(features)})
