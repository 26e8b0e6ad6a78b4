"""What a recipe for curves provides: features, and members whose answers are blended."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import pandas as pd

from welly_ml.core._progress import Progress
from welly_ml.curves._data import CurveSet
from welly_ml.learning._folds import Folds
from welly_ml.learning._model_file import Blobs


class Members(Protocol):
    def answers(self, features: pd.DataFrame) -> np.ndarray:
        """A row for each member, on the target's fitted scale."""

    def as_data(self, prefix: str, blobs: Blobs) -> dict[str, Any]: ...


@dataclass(frozen=True)
class Lesson:
    """The rows of a `CurveSet` as one recipe sees them. `values` are on the fitted scale."""

    features: pd.DataFrame
    values: np.ndarray
    weights: np.ndarray
    folds: Folds


class Recipe(Protocol):
    """A dataclass whose fields go in the model file."""

    @property
    def logs(self) -> Sequence[str]: ...

    @property
    def required(self) -> Sequence[str]:
        """The logs without which a sample is not predicted."""

    def features(self, table: pd.DataFrame) -> pd.DataFrame:
        """Of one whole well. Nothing is learned here, so they serve every fold."""

    def wanted(self, training: CurveSet) -> np.ndarray:
        """What the members are fitted to."""

    def fit(self, lesson: Lesson, rows: np.ndarray, progress: Progress) -> Members: ...

    def members_from(self, data: dict[str, Any], blobs: Blobs) -> Members: ...


def usable_rows(recipe: Recipe, features: pd.DataFrame) -> np.ndarray:
    """Every recipe keeps a feature under each log's own name."""
    present = features[list(recipe.logs)].notna()
    return (present[list(recipe.required)].all(axis=1) & present.any(axis=1)).to_numpy()
