"""What a recipe for curves provides, and its fitted members with their weights and band."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._progress import Progress
from welly_ml.curves._band import Band
from welly_ml.curves._data import CurveSet
from welly_ml.learning._folds import Folds
from welly_ml.learning._model_file import Record, require


class Answer(NamedTuple):
    """On the fitted scale: the prediction, and how far below and above it P10 and P90 lie."""

    value: np.ndarray
    below: np.ndarray
    above: np.ndarray


@dataclass(frozen=True)
class Dataset:
    """The rows of a `CurveSet` as one recipe sees them. `values` are on the fitted scale."""

    features: pd.DataFrame
    values: np.ndarray
    weights: np.ndarray
    folds: Folds
    seed: int


class Recipe(Record, frozen=True):
    """Makes features, and fits members to them. It keeps a feature under each log's own name."""

    logs: list[str] = field(name="logs")

    @property
    def required(self) -> Sequence[str]:
        """The logs without which a sample is not predicted."""
        raise NotImplementedError

    def features(self, table: pd.DataFrame) -> pd.DataFrame:
        """Of one whole well. Nothing is learned here, so they serve every fold."""
        raise NotImplementedError

    def wanted(self, training: CurveSet) -> np.ndarray:
        """What the members are fitted to."""
        return training.target.to_fitted(training.values)

    def fit(self, dataset: Dataset, rows: np.ndarray, progress: Progress) -> Any:
        """The members."""
        raise NotImplementedError

    def predict(self, members: Any, features: pd.DataFrame) -> np.ndarray:
        """A row for each member, on the target's fitted scale."""
        raise NotImplementedError

    def usable_rows(self, features: pd.DataFrame) -> np.ndarray:
        present = features[self.logs].notna()
        return (present[list(self.required)].all(axis=1) & present.any(axis=1)).to_numpy()

    def missing(self, features: pd.DataFrame) -> np.ndarray:
        return features[self.logs].isna().to_numpy(dtype=float)


class Learner(Record, frozen=True, tag_field="kind"):
    """Each recipe has a subclass, which gives the types of `recipe` and `members`.

    `smoothing` is the length in metres over which the answers are averaged.
    """

    recipe: Recipe = field(name="recipe")
    members: Any = field(name="members")
    weights: list[float] = field(name="weights")
    band: Band = field(name="band")
    smoothing: float = field(name="smoothing", default=0.0)

    def check(self) -> None:
        terms = len(self.band.knots) + len(self.recipe.logs) + 2
        require(len(self.band.slopes) == terms, "the band does not match the logs")
        require(self.smoothing >= 0, "the smoothing is negative")
        require(abs(sum(self.weights) - 1) < 1e-3, "the members' weights are not shares")

    def answer(self, features: pd.DataFrame) -> Answer:
        value, disagreement = blend(self.recipe.predict(self.members, features), self.weights)
        size = self.band.size(value, disagreement, self.recipe.missing(features))
        return Answer(value, -self.band.low * size, self.band.high * size)


def blend(answers: np.ndarray, weights: list[float]) -> tuple[np.ndarray, np.ndarray]:
    """The members' weighted mean, and how far they differ."""
    return weights @ answers, answers.std(axis=0)
