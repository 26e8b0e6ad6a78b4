"""The recipe `auto`: a blend of trees, small networks, a line and, for shear, a relation."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._progress import Progress
from welly_ml.curves._data import CurveSet
from welly_ml.curves._learner import Dataset, Learner, Recipe
from welly_ml.curves._line import fit_line
from welly_ml.curves._relations import BY_GR, BY_NEITHER, BY_SEPARATION, relation_features
from welly_ml.learning._estimator import Estimator
from welly_ml.learning._inputs import encode, main_logs
from welly_ml.learning._model_file import NewerModelError, Record
from welly_ml.learning._network import fit_regressor
from welly_ml.learning._trees import grow_trees
from welly_ml.processors._steps import (
    Step,
    make_features,
    random_drops,
    unknown_steps,
    without_logs,
)

# These and the windows of `_steps` were chosen while looking at the blind scores of the curves in
# docs/benchmarks.md.
_COMBINED = ["SEPARATION", "RWA"]
_DETAIL = ["DT/excess1m", "DT/excess2m"]
_MOST_ROWS = 12_000  # that are sampled for one fit
_DROPPED_SHARE = 0.12  # of the rows, which are repeated with logs missing
_NETWORK_STEPS = 700
_STRONGEST = 3  # features of the smallest network
_BOOSTED = {"n_estimators": 80, "learning_rate": 0.12, "max_depth": 4, "colsample_bynode": 0.3}
_FOREST = {
    "n_estimators": 1,
    "num_parallel_tree": 20,
    "learning_rate": 1.0,
    "max_depth": 8,
    "subsample": 0.5,
    "colsample_bynode": 0.2,
    "reg_lambda": 0,
}


class Regressor(Record, frozen=True):
    """One member, and the positions of the features that it takes.

    Its estimator may give only a correction: to the earlier member that it `follows`, or to the
    first of the features in `start` that a sample has.
    """

    estimator: Estimator = field(name="file")
    columns: list[int] = field(name="columns")
    follows: int | None = field(name="follows", default=None)
    start: Sequence[int] = field(name="start", default=())


class AutoMembers(Record, frozen=True):
    regressors: Sequence[Regressor] = field(name="voters")
    features: list[str] = field(name="columns")
    categories: dict[str, list[str]] = field(name="categories")
    anchor: str | None = field(name="anchor")
    centre: float = field(name="centre")
    spread: float = field(name="spread")


class Auto(Recipe, frozen=True):
    """With an `anchor`, the logarithm of the ratio to that log is fitted: for DTS, of Vp/Vs."""

    main: list[str] = field(name="main")
    steps: Sequence[Step] = field(name="steps")
    anchor: str | None = field(name="anchor")
    relations: bool = field(name="relations", default=False)

    def check(self) -> None:
        if unknown := unknown_steps(self.steps):
            raise NewerModelError(f"processor {unknown[0]}")

    @property
    def required(self) -> Sequence[str]:
        return [self.anchor] if self.anchor else []

    def features(self, table: pd.DataFrame) -> pd.DataFrame:
        features = make_features(table[self.logs], self.steps)
        if self.relations:
            return features.assign(**relation_features(table[self.logs], features))
        return features

    def predict(self, members: AutoMembers, features: pd.DataFrame) -> np.ndarray:
        matrix = encode(features[members.features], members.categories)
        scaled: list[np.ndarray] = []
        for member in members.regressors:
            answer = member.estimator.predict(matrix[:, member.columns])
            if member.follows is not None:
                answer = answer + scaled[member.follows]
            if member.start:
                answer = answer + (_first(matrix, member.start) - members.centre) / members.spread
            scaled.append(answer)
        return (
            np.array(scaled) * members.spread + members.centre + _offset(features, members.anchor)
        )

    def fit(self, dataset: Dataset, rows: np.ndarray, progress: Progress) -> AutoMembers:
        rng = np.random.default_rng(dataset.seed)
        sample, weights = _sample(np.flatnonzero(rows), dataset.weights[rows], rng)
        features = dataset.features.iloc[sample]
        values = dataset.values[sample] - _offset(features, self.anchor)
        centre, spread = float(np.average(values, weights=weights)), float(values.std()) or 1.0
        names = list(features.columns)
        categories = {
            name: sorted(column.dropna().unique())
            for name, column in features.items()
            if not pd.api.types.is_numeric_dtype(column.dtype)
        }
        matrix = encode(features, categories)
        complete = len(sample)

        # Copies with logs missing, so that a well without them is no surprise.
        again = np.flatnonzero(rng.random(complete) < _DROPPED_SHARE)
        optional = [name for name in self.logs if name != self.anchor]
        if len(self.logs) > 1:
            dropped = random_drops(len(again), len(optional), rng)
            matrix = np.vstack([matrix, without_logs(matrix[again], names, optional, dropped)])
            values, weights = np.append(values, values[again]), np.append(weights, weights[again])
        values = (values - centre) / spread

        def trees(columns: list[int], settings: dict[str, Any], wanted: np.ndarray) -> Estimator:
            shared = {
                "min_child_weight": min(15, complete / 30),
                "max_bin": 64,
                "seed": dataset.seed,
            }
            return grow_trees(matrix[:, columns], wanted, settings | shared, weights)

        def line(columns: list[int], wanted: np.ndarray) -> Estimator:
            return fit_line(matrix[:complete, columns], wanted[:complete], weights[:complete])

        def relation(by: list[str], corrected_by: list[str]) -> Regressor:
            start = [names.index(name) for name in (*by, BY_NEITHER)]
            columns = [names.index(name) for name in corrected_by if name in names]
            misfit = values - (_first(matrix, start) - centre) / spread
            return Regressor(line(columns, misfit), columns, start=start)

        def network(columns: list[int], number: int) -> Regressor:
            seed = 3 * dataset.seed + number
            fitted = fit_regressor(
                matrix[:, columns], values, weights, steps=_NETWORK_STEPS, seed=seed
            )
            return Regressor(fitted, columns)

        lean, context = self._feature_sets(names)
        every = [i for i, name in enumerate(names) if not name.endswith("/relation")]
        local = [i for i in every if "/mean50m" not in names[i]]
        progress("growing trees", 0.0)
        straight = line(context, values)
        off_line = values - straight.predict(matrix[:, context])
        regressors = [
            Regressor(straight, context),
            Regressor(trees(every, _BOOSTED, off_line), every, follows=0),
            Regressor(trees(every, _BOOSTED, values), every),
            Regressor(trees(local, _FOREST, values), local),
        ]
        progress("training networks", 0.5)
        few = _strongest(matrix[:complete], values[:complete], weights[:complete], lean)
        regressors += [network(lean, 0), network(context, 1), network(few, 2)]
        if self.relations:
            # The relation is for brine, and RWA tells the second of hydrocarbons.
            regressors += [
                relation([BY_SEPARATION, BY_GR], _DETAIL),
                relation([BY_GR, BY_SEPARATION], [*_DETAIL, "RWA"]),
            ]
        return AutoMembers(regressors, names, categories, self.anchor, centre, spread)

    def _feature_sets(self, names: list[str]) -> tuple[list[int], list[int]]:
        """The main logs as a sonic tool would see them; and those with their surroundings."""
        logs = [*self.main, *_COMBINED]
        lean = {*logs, "GR/clean", *(f"{name}/mean1m" for name in self.main)}
        lean |= set(_DETAIL)
        context = lean | {f"{name}/{what}" for name in logs for what in ("mean5m", "spread5m")}
        every = list(range(len(names)))
        return (
            [i for i in every if names[i] in lean] or every,
            [i for i in every if names[i] in context] or every,
        )


class AutoLearner(Learner, frozen=True, tag="Auto"):
    recipe: Auto = field(name="recipe")
    members: AutoMembers = field(name="members")


def auto_recipes(training: CurveSet, rows: np.ndarray) -> list[Auto]:
    """For a shear log, one that needs DT and one for where there is none."""
    coverage = training.table[rows].notna().mean().to_dict()
    inputs = [item for item in training.inputs if coverage[item.name]]
    recipes = []
    if (
        training.target.is_shear
        and coverage.get("DT", 0) > 0.05
        and "DT" in (i.name for i in inputs)
    ):
        main = list(dict.fromkeys([*main_logs(inputs, coverage), "DT"]))
        logs = [item.name for item in inputs]
        recipes.append(Auto(logs, main, _steps(main, "DT"), "DT", relations=True))
        inputs = [item for item in inputs if item.name != "DT"]
    if any(not item.place for item in inputs):
        main = main_logs(inputs, coverage)
        recipes.append(Auto([item.name for item in inputs], main, _steps(main, None), None))
    return recipes


def _steps(main: list[str], anchor: str | None) -> list[Step]:
    logs = [*main, *_COMBINED]
    # Sonic receivers span a metre or two, so detail in DT that is finer is not in DTS.
    detail = {"logs": [anchor], "lengths": [1, 2], "statistics": ["excess"]}
    return [
        ("RangeFilter", {"limits": "physical"}),
        ("PetrophysicalFeatures", {}),
        ("LogResistivity", {}),
        ("CleanGammaRay", {"lengths": [500, 800, 1200], "porosity": 0.12, "share": 0.7}),
        ("DepthContext", {"logs": logs, "lengths": [1, 50], "statistics": ["mean"]}),
        ("DepthContext", {"logs": logs, "lengths": [5], "statistics": ["mean", "spread"]}),
        ("MovingRangeIndex", {"logs": ["GR", "NPHI"], "length": 200}),
        *([("DepthContext", detail)] if anchor else []),
    ]


def _offset(features: pd.DataFrame, anchor: str | None) -> np.ndarray | float:
    return np.log10(features[anchor].to_numpy()) if anchor else 0.0


def _first(matrix: np.ndarray, columns: Sequence[int]) -> np.ndarray:
    """In each row, the first of these columns that has a value."""
    values = matrix[:, columns]
    return values[np.arange(len(values)), np.isfinite(values).argmax(axis=1)]


def _sample(
    rows: np.ndarray, weights: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Neighbours are nearly equal, so a long well needs few of its rows."""
    keep_proba = (
        np.minimum(1, weights * _MOST_ROWS / weights.sum()) if len(rows) > _MOST_ROWS else 1
    )
    kept = rng.random(len(rows)) < keep_proba
    weights = (weights / keep_proba)[kept]
    return rows[kept], weights / weights.mean()


def _strongest(
    matrix: np.ndarray, values: np.ndarray, weights: np.ndarray, columns: list[int]
) -> list[int]:
    """A computed curve rests on two or three logs; the rest only tell the wells apart."""
    settings = {"n_estimators": 15, "max_depth": 3, "max_bin": 32}
    gains = grow_trees(matrix[::2, columns], values[::2], settings, weights[::2]).gains()
    return [columns[i] for i in np.argsort(-gains, kind="stable")[:_STRONGEST]]
