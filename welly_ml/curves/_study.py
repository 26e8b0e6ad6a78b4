"""The networks of Al Ghaithi and Prasad (2020), in Keras.

They do not report the optimiser, dropout, filters or the GRU's width; those are ours.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._grid import measured_runs
from welly_ml.core._progress import Progress, part
from welly_ml.core._table import DEPTH
from welly_ml.core._windows import depths_of
from welly_ml.curves._cleaning import smoothed, without_outliers
from welly_ml.curves._data import CurveSet
from welly_ml.curves._recipe import Lesson
from welly_ml.learning import _keras
from welly_ml.learning._inputs import ZONE, comparable
from welly_ml.learning._model_file import Blobs, pack_arrays, unpack_arrays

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


@dataclass(frozen=True)
class Scaled:
    """One network's weights, the range of its inputs, and the mean and spread of its target."""

    low: np.ndarray
    span: np.ndarray
    target: np.ndarray
    weights: _keras.Weights


@dataclass(frozen=True)
class StudyMembers:
    recipe: "Study"
    by_zone: dict[str, Scaled]

    @cached_property
    def _network(self) -> Any:
        return _keras.build(self.recipe.network)

    def answers(self, features: pd.DataFrame) -> np.ndarray:
        inputs, result = self.recipe.inputs(features), np.full(len(features), np.nan)
        zones = features[ZONE].where(features[ZONE].isin(list(self.by_zone)), _EVERY_ZONE)
        for zone, own in self.by_zone.items():
            if (rows := (zones == zone).to_numpy()).any():
                self._network.set_weights(own.weights)
                scaled = _keras.predict(self._network, (inputs[rows] - own.low) / own.span, 8192)
                result[rows] = own.target[0] + own.target[1] * scaled[:, 0]
        return result[None]

    def as_data(self, prefix: str, blobs: Blobs) -> dict[str, Any]:
        files = {zone: f"{prefix}/{number}.npy" for number, zone in enumerate(self.by_zone)}
        for zone, own in self.by_zone.items():
            blobs[files[zone]] = pack_arrays([own.low, own.span, own.target, *own.weights])
        return files


@dataclass(frozen=True)
class Study:
    architecture: str
    logs: list[str]
    clean: bool  # the wells come already filtered

    @property
    def required(self) -> Sequence[str]:
        return self.logs

    def network(self) -> Any:
        return study_network(self.architecture, len(self.logs) + 1)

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
            own = without_outliers(training.target.column, well.values)
            if "GR" in self.logs:
                own = own + 0 * without_outliers("GR", well.table["GR"].to_numpy())
            values.append(own)
        return training.target.to_fitted(training.stacked(values))

    def fit(self, lesson: Lesson, rows: np.ndarray, progress: Progress) -> StudyMembers:
        # The smallest inner fold says when to stop.
        train, stop = min(lesson.folds.splits(rows), key=lambda split: split[1].sum())
        zones = lesson.features[ZONE]
        groups = {_EVERY_ZONE: np.ones(len(rows), bool)}
        if self.architecture == "zone_fnn":
            sizes = zones[train].value_counts()
            groups |= {z: (zones == z).to_numpy() for z in sizes.index[sizes >= _FEWEST_IN_ZONE]}
        network = _keras.build(self.network)
        start, by_zone = network.get_weights(), {}
        for number, (zone, own) in enumerate(groups.items()):
            network.set_weights(start)
            report = part(progress, number / len(groups), (number + 1) / len(groups))
            by_zone[zone] = self._train(network, lesson, train & own, stop & own, report)
        return StudyMembers(self, by_zone)

    def members_from(self, data: dict[str, Any], blobs: Blobs) -> StudyMembers:
        arrays = {zone: unpack_arrays(blobs[file]) for zone, file in data.items()}
        return StudyMembers(self, {z: Scaled(a[0], a[1], a[2], a[3:]) for z, a in arrays.items()})

    def _train(
        self, network: Any, lesson: Lesson, train: np.ndarray, stop: np.ndarray, progress: Progress
    ) -> Scaled:
        inputs = self.inputs(lesson.features)
        seen = inputs[train].reshape(-1, inputs.shape[-1])
        low, span = seen.min(axis=0), np.where(np.ptp(seen, axis=0) > 0, np.ptp(seen, axis=0), 1)
        target = np.array([lesson.values[train].mean(), lesson.values[train].std() or 1.0])
        wanted = ((lesson.values - target[0]) / target[1]).astype(np.float32)
        rows, held_out = (np.flatnonzero(m)[:: 1 + m.sum() // _MOST_ROWS] for m in (train, stop))
        weights = _keras.train(
            network,
            lambda own, _: ((inputs[own] - low) / span, wanted[own, None]),
            rows,
            held_out,
            loss="mse",
            optimizer=_keras.keras().optimizers.Adam(1e-3),
            batch=256,
            epochs=500 if len(held_out) else 30,
            patience=8,
            progress=progress,
        )
        return Scaled(low, span, target, weights)

    def _columns(self) -> list[str]:
        names = [*self.logs, DEPTH]
        if not _has_window(self.architecture):
            return names
        return [f"{name}/{i - _LABELLED:+d}" for i in range(_WINDOW) for name in names]


def study_recipe(architecture: str, training: CurveSet) -> Study:
    _keras.keras()
    if text := [item.name for item in training.inputs if item.text]:
        raise WellyMLError(f"The recipe {architecture} takes no text, such as {listing(text)}.")
    if architecture == "zone_fnn" and training.table[ZONE].isna().all():
        raise WellyMLError("The recipe zone_fnn needs tops. Read the wells with tops= (--tops).")
    return Study(architecture, [item.name for item in training.inputs], training.clean)


def window_rows(depth: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The rows in each sample's window. At a gap or an end, the last one repeats."""
    rows = np.repeat(np.arange(len(depth))[:, None], _WINDOW, axis=1)
    for run in measured_runs(depth, values):
        rows[run] = np.clip(rows[run] + np.arange(_WINDOW) - _LABELLED, run.start, run.stop - 1)
    return rows


def _has_window(architecture: str) -> bool:
    return architecture in ("cnn", "gru")
