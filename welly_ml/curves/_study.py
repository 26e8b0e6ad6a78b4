"""The networks of Al Ghaithi and Prasad (2020), in Keras.

They do not report the optimiser, dropout, filters or the GRU's width; those are ours.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._grid import measured_runs
from welly_ml.core._progress import Progress, part
from welly_ml.core._table import DEPTH, depths_of
from welly_ml.curves._cleaning import smoothed, without_outliers
from welly_ml.curves._data import CurveSet
from welly_ml.curves._learner import Dataset, Learner, Recipe
from welly_ml.learning import _keras
from welly_ml.learning._inputs import ZONE, comparable
from welly_ml.learning._model_file import (
    Attachment,
    Members,
    NewerModelError,
    attach,
    pack_arrays,
    require,
    unpack_arrays,
)

ARCHITECTURES = ("fnn", "zone_fnn", "cnn", "gru")
_WINDOW, _LABELLED = 10, 5
_EVERY_ZONE = ""
_FEWEST_IN_ZONE = 200
_MOST_ROWS = 12_000  # after the median filter, neighbours add nothing


def study_network(architecture: str, inputs: int) -> Any:
    keras = _keras.keras()
    layers = keras.layers
    dense = partial(layers.Dense, 100, activation="relu")
    if architecture == "cnn":
        first = [layers.Conv1D(5, 3, activation="relu"), layers.MaxPool1D(2), layers.Flatten()]
    else:
        first = [layers.GRU(32, unroll=True) if architecture == "gru" else dense()]
        first.append(layers.Dropout(0.1))
    shape = (_WINDOW, inputs) if _has_window(architecture) else (inputs,)
    rest = [dense(), layers.Dropout(0.1), dense(), layers.Dropout(0.1), layers.Dense(1)]
    return keras.Sequential([keras.Input(shape), *first, *rest])


class ScaledNetwork(Attachment):
    """One network's weights, the range of its inputs, and the mean and spread of its target."""

    def __init__(
        self, low: np.ndarray, span: np.ndarray, target: np.ndarray, *weights: np.ndarray
    ) -> None:
        self.low, self.span, self.target, self.weights = low, span, target, list(weights)

    def write(self, members: Members) -> str:
        return attach(
            members, "npy", pack_arrays([self.low, self.span, self.target, *self.weights])
        )

    @classmethod
    def read(cls, stored: str, members: Members) -> Self:
        return cls(*unpack_arrays(members[stored]))


class Study(Recipe, frozen=True):
    """Its members are one network for every zone, and perhaps one for each as well."""

    architecture: str = field(name="architecture")
    clean: bool = field(name="clean")  # the wells come already filtered

    def check(self) -> None:
        if self.architecture not in ARCHITECTURES:
            raise NewerModelError(f"recipe {self.architecture}")

    @property
    def required(self) -> Sequence[str]:
        return self.logs

    def network(self) -> Any:
        return study_network(self.architecture, len(self.logs) + 1)

    @cached_property
    def _predictor(self) -> Any:
        return _keras.build(self.network)

    def predict(self, members: dict[str, ScaledNetwork], features: pd.DataFrame) -> np.ndarray:
        inputs, result = self.inputs(features), np.full(len(features), np.nan)
        zones = features[ZONE].where(features[ZONE].isin(list(members)), _EVERY_ZONE)
        for zone, member in members.items():
            if (rows := (zones == zone).to_numpy()).any():
                self._predictor.set_weights(member.weights)
                scaled = (inputs[rows] - member.low) / member.span
                answer = _keras.predict(self._predictor, scaled, 8192)[:, 0]
                result[rows] = member.target[0] + member.target[1] * answer
        return result[None]

    def features(self, table: pd.DataFrame) -> pd.DataFrame:
        logs = table[self.logs].where(table[self.logs].notna().all(axis=1), axis=0)
        depth = depths_of(table)
        values = np.column_stack(
            [comparable(logs if self.clean else smoothed(logs), self.logs), depth]
        )
        names = [*self.logs, DEPTH]
        columns = dict(zip(names, values.T, strict=True))
        if _has_window(self.architecture):
            windows = values[window_rows(depth, values.sum(axis=1))]
            columns |= dict(zip(self._columns(), windows.reshape(len(depth), -1).T, strict=True))
        return pd.DataFrame(columns | {ZONE: table[ZONE].to_numpy()}, table.index)

    def inputs(self, features: pd.DataFrame) -> np.ndarray:
        values = features[self._columns()].to_numpy(dtype=np.float32)
        return (
            values.reshape(len(values), _WINDOW, -1) if _has_window(self.architecture) else values
        )

    def wanted(self, training: CurveSet) -> np.ndarray:
        values = []
        for well in training.wells:
            measured = without_outliers(training.target.column, well.values)
            if "GR" in self.logs:
                gamma = without_outliers("GR", well.table["GR"].to_numpy())
                measured = np.where(np.isnan(gamma), np.nan, measured)
            values.append(measured)
        return training.target.to_fitted(training.stacked(values))

    def fit(
        self, dataset: Dataset, rows: np.ndarray, progress: Progress
    ) -> dict[str, ScaledNetwork]:
        # The smallest inner fold says when to stop.
        train, stop = min(dataset.folds.splits(rows), key=lambda split: split[1].sum())
        zones = dataset.features[ZONE]
        groups = {_EVERY_ZONE: np.ones(len(rows), bool)}
        if self.architecture == "zone_fnn":
            sizes = zones[train].value_counts()
            groups |= {z: (zones == z).to_numpy() for z in sizes.index[sizes >= _FEWEST_IN_ZONE]}
        network = _keras.build(self.network, seed=dataset.seed)
        start, by_zone = network.get_weights(), {}
        for number, (zone, in_zone) in enumerate(groups.items()):
            network.set_weights(start)
            report = part(progress, number / len(groups), (number + 1) / len(groups))
            by_zone[zone] = self._train(network, dataset, train & in_zone, stop & in_zone, report)
        return by_zone

    def _train(
        self,
        network: Any,
        dataset: Dataset,
        train: np.ndarray,
        stop: np.ndarray,
        progress: Progress,
    ) -> ScaledNetwork:
        inputs = self.inputs(dataset.features)
        seen = inputs[train].reshape(-1, inputs.shape[-1])
        low, span = seen.min(axis=0), np.where(np.ptp(seen, axis=0) > 0, np.ptp(seen, axis=0), 1)
        target = np.array([dataset.values[train].mean(), dataset.values[train].std() or 1.0])
        wanted = ((dataset.values - target[0]) / target[1]).astype(np.float32)
        rows, held_out = (np.flatnonzero(m)[:: 1 + m.sum() // _MOST_ROWS] for m in (train, stop))
        weights = _keras.train(
            network,
            lambda batch, _: ((inputs[batch] - low) / span, wanted[batch, None]),
            rows,
            held_out,
            loss="mse",
            optimizer=_keras.keras().optimizers.Adam(1e-3),
            batch=256,
            epochs=500 if len(held_out) else 30,
            patience=8,
            progress=progress,
            seed=dataset.seed,
        )
        return ScaledNetwork(low, span, target, *weights)

    def _columns(self) -> list[str]:
        names = [*self.logs, DEPTH]
        if not _has_window(self.architecture):
            return names
        return [f"{name}/{i - _LABELLED:+d}" for i in range(_WINDOW) for name in names]


class StudyLearner(Learner, frozen=True, tag="Study"):
    recipe: Study = field(name="recipe")
    members: dict[str, ScaledNetwork] = field(name="members")

    def check(self) -> None:
        super().check()
        require(_EVERY_ZONE in self.members, "it has no network for every zone")
        sizes = {len(member.low) for member in self.members.values()}
        require(sizes == {len(self.recipe.logs) + 1}, "a network does not match the logs")


def study_recipe(architecture: str, training: CurveSet) -> Study:
    _keras.keras()
    if text := [item.name for item in training.inputs if item.text]:
        raise WellyMLError(f"The recipe {architecture} takes no text, such as {listing(text)}.")
    if architecture == "zone_fnn" and training.table[ZONE].isna().all():
        raise WellyMLError("The recipe zone_fnn needs tops. Read the wells with tops= (--tops).")
    return Study([item.name for item in training.inputs], architecture, training.clean)


def window_rows(depth: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The rows in each sample's window. At a gap or an end, the last one repeats."""
    rows = np.repeat(np.arange(len(depth))[:, None], _WINDOW, axis=1)
    for run in measured_runs(depth, values):
        rows[run] = np.clip(rows[run] + np.arange(_WINDOW) - _LABELLED, run.start, run.stop - 1)
    return rows


def _has_window(architecture: str) -> bool:
    return architecture in ("cnn", "gru")
