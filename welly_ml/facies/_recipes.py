"""Recipes: which features are made, and what is fitted to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.processors._steps import Step


@dataclass(frozen=True)
class Recipe:
    """`trees` are XGBoost's settings. Without `steps`, the features are those of `auto`."""

    steps: tuple[Step, ...] = ()
    trees: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_rich(self) -> bool:
        """Whether it takes context, position and stratigraphy."""
        return not self.steps

    @property
    def scales_by_interval(self) -> bool:
        """Whether, as published, it scales each log within the interval that is predicted."""
        return any(name.startswith("Well") for name, _ in self.steps)


def _published(depth: int, rate: float, weight: int, *steps: Step) -> Recipe:
    """Bøe (2018) does not give the number of rounds; 100 is XGBoost's default."""
    trees = {"max_depth": depth, "learning_rate": rate, "min_child_weight": weight}
    return Recipe((("RangeFilter", {"limits": "published"}), *steps), trees | {"n_estimators": 100})


# The features of auto with XGBoost alone, which can be trained on a cluster.
_PLAIN_TREES = {
    "n_estimators": 120,
    "learning_rate": 0.12,
    "max_depth": 4,
    "reg_lambda": 30,
    "colsample_bynode": 0.25,
    "max_bin": 128,
}

RECIPES = {
    "auto": Recipe(),
    "trees": Recipe(trees=_PLAIN_TREES),
    "initial": _published(6, 0.1, 6),
    "normalized": _published(12, 0.1, 7, ("WellZScore", {})),
    "enhanced": _published(12, 0.05, 8, ("LogResistivity", {}), ("WellP99Scaler", {})),
    "pca": _published(6, 0.1, 6, ("LogResistivity", {}), ("PrincipalComponents", {})),
}

# Spans the settings of the three published recipes.
GRID: dict[str, list[float]] = {
    "max_depth": [3, 6, 12],
    "learning_rate": [0.05, 0.1],
    "min_child_weight": [1, 7],
}


@dataclass(frozen=True)
class Settings:
    """How to fit."""

    recipe: str = "auto"
    classifier: Any = None
    search: bool | Mapping[str, Sequence[Any]] = False
    penalty: pd.DataFrame | None = None
    seed: int = 0
    rounds: int | None = None  # in place of the recipe's

    @property
    def is_rich(self) -> bool:
        return RECIPES[self.recipe].is_rich

    def __post_init__(self) -> None:
        if self.recipe not in RECIPES:
            raise WellyMLError(
                f"There is no recipe {self.recipe!r}. {choices(str(self.recipe), RECIPES)}"
            )
        if self.search is True and self.classifier is not None:
            raise WellyMLError("With your own classifier, search must be a grid of its parameters.")
        if self.search and self.recipe == "auto" and self.classifier is None:
            raise WellyMLError(
                "The recipe auto tunes itself. search goes with the other recipes or "
                "your own classifier."
            )
