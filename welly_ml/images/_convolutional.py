"""Convolutional networks, one for each image: for net pay, and for facies fused by neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.special import softmax

from welly_ml.core._image import row_blocks
from welly_ml.core._progress import Progress, part
from welly_ml.images._data import WindowSet
from welly_ml.images._layout import Layout, Windows
from welly_ml.images._networks import network
from welly_ml.images._recipes import Schedule
from welly_ml.images._shallow import Neighbours, Scaler, fit_cutoff
from welly_ml.learning import _keras

Arrays = dict[str, list[np.ndarray]]
_PIXELS_AT_ONCE = 2_000_000
_NEIGHBOURS_APART = 5


@dataclass(frozen=True)
class Networks:
    """`classes` is 0 for net pay. `arrays` holds all that was learned."""

    layout: Layout
    architecture: str
    classes: int
    arrays: Arrays

    def predict(self, windows: Windows, turn: float = 0.0) -> np.ndarray:
        """Probabilities by class, or a pay fraction. `turn` rolls by a share of the way round."""
        outputs = self.outputs(windows, np.arange(len(windows)), turn)
        if not self.classes:
            return np.mean(outputs, axis=0)[:, 0].clip(0, 1)
        if "neighbours" in self.arrays:
            return Neighbours(*self.arrays["neighbours"])(fusion_features(outputs))
        return softmax(outputs[0], axis=1)

    def outputs(self, windows: Windows, rows: np.ndarray, turn: float = 0.0) -> list[np.ndarray]:
        found = []
        for image, image_network in enumerate(self._networks):
            columns = self.layout.images[image].columns
            change = partial(np.roll, shift=round(turn * columns), axis=2)
            blocks = row_blocks(len(rows), 1 + _PIXELS_AT_ONCE // (self.layout.rows * columns))
            inputs = (self.inputs(windows, image, rows[block], change) for block in blocks)
            found.append(
                np.concatenate(
                    [_keras.predict(image_network, batch, len(rows)) for batch in inputs]
                )
            )
        return found

    def activations(self, windows: Windows, image: int, row: int) -> list[np.ndarray]:
        """What each convolution gives for one window, by filter, row and column."""
        keras, image_network = _keras.keras(), self._networks[image]
        layers = [one for one in image_network.layers if isinstance(one, keras.layers.Conv2D)]
        probe = keras.Model(image_network.input, {one.name: one.output for one in layers})
        maps = probe(self.inputs(windows, image, np.array([row]), np.asarray), training=False)
        return [np.moveaxis(np.asarray(maps[layer.name])[0], 2, 0) for layer in layers]

    def inputs(self, windows: Windows, image: int, rows: np.ndarray, change: Any) -> Any:
        low, span = self.arrays["ranges"][image]
        cut = ((change(windows.cut(image, rows)) - low) / span)[..., None]
        return [cut, Scaler(*self.arrays["logs"])(windows.logs[rows])] if self.layout.logs else cut

    def build(self, image: int, weights: _keras.Weights | None, seed: int = 0) -> Any:
        shape = self.layout.rows, self.layout.images[image].columns, len(self.layout.logs)
        return _keras.build(
            partial(network, self.architecture, *shape, self.classes or 1), weights, seed
        )

    @cached_property
    def _networks(self) -> list[Any]:
        return [self.build(i, self.arrays[f"network{i}"]) for i in range(len(self.layout.images))]


def fit_networks(
    dataset: WindowSet,
    rows: np.ndarray,
    architecture: str,
    classes: int,
    schedule: Schedule,
    progress: Progress,
) -> Networks:
    layout, windows = dataset.layout, dataset.windows
    train, stop = dataset.stopping_split(rows)
    arrays: Arrays = {
        "ranges": [value_range(dataset, image, train) for image in range(len(layout.images))],
        "logs": list(Scaler.of(windows.logs[train])),
    }
    if not classes:
        cutoffs = [
            fit_cutoff(windows.profiles(i, train), dataset.values[train])
            for i in range(len(layout.images))
        ]
        arrays["cutoff"] = cutoffs[:1]
        if architecture == "auto":  # which starts from the best cutoff, at a half
            for ends, (cutoff, side) in zip(arrays["ranges"], cutoffs, strict=True):
                ends[:] = cutoff - side * ends[1] / 2, side * ends[1]
    fitted, rng = (
        Networks(layout, architecture, classes, arrays),
        np.random.default_rng(schedule.seed),
    )
    wanted = (
        dataset.values.astype(np.int32) if classes else dataset.values.astype(np.float32)[:, None]
    )
    if classes and architecture == "auto":
        train = _with_rare_repeated(train, wanted[train])
    for image in range(len(layout.images)):

        def batches(some: np.ndarray, learning: bool, image: int = image) -> tuple[Any, np.ndarray]:
            change = partial(augmented, rng=rng, flips=not classes) if learning else np.asarray
            return fitted.inputs(windows, image, some, change), wanted[some]

        losses = _keras.keras().losses
        arrays[f"network{image}"] = _keras.train(
            fitted.build(image, None, schedule.seed),
            batches,
            train,
            stop[:: 1 + len(stop) // 1000],
            loss=partial(losses.sparse_categorical_crossentropy, from_logits=True)
            if classes
            else "mse",
            progress=part(progress, image / len(layout.images), (image + 1) / len(layout.images)),
            **keras_options(schedule),
        )
    if classes and (len(layout.images) > 1 or architecture != "auto"):
        # On their own training rows the networks are too sure to show when they are wrong.
        unmet = train[~np.isin(wanted[train], wanted[stop])]
        neighbours = np.append(stop, np.unique(unmet)[::_NEIGHBOURS_APART])
        features = fusion_features(fitted.outputs(windows, neighbours))
        arrays["neighbours"] = list(Neighbours.of(features, wanted[neighbours], classes))
    return fitted


def keras_options(schedule: Schedule) -> dict[str, Any]:
    optimizers = _keras.keras().optimizers
    rate: Any = schedule.rate
    if schedule.steps:
        rate = optimizers.schedules.CosineDecay(rate, schedule.steps * schedule.epochs, alpha=0.03)
    optimizer = (
        optimizers.SGD(rate, momentum=0.9, weight_decay=5e-4)
        if schedule.optimizer == "sgd"
        else optimizers.Adam(rate)
    )
    names = ("batch", "epochs", "patience", "steps", "seed")
    return {"optimizer": optimizer, **{name: getattr(schedule, name) for name in names}}


def value_range(dataset: WindowSet, image: int, rows: np.ndarray) -> np.ndarray:
    """What brings an image to 0 to 1. Only absolute values need it; training rows set it."""
    if dataset.layout.images[image].scaling != "absolute":
        return np.array([0, 1], np.float32)
    low, high = np.percentile(
        dataset.windows.arrays[image][dataset.windows.centres[rows]], [0.1, 99.9]
    )
    return np.array([low, (high - low) or 1], np.float32)


def augmented(windows: np.ndarray, rng: np.random.Generator, flips: bool) -> np.ndarray:
    """Each window rolled round by its own amount and, with `flips`, mirrored half the time."""
    result = np.empty_like(windows)
    shifts = rng.integers(windows.shape[2], size=len(windows))
    ways = rng.choice([1, -1 if flips else 1], (len(windows), 2))
    for moved, window, shift, (down, across) in zip(result, windows, shifts, ways, strict=True):
        moved[:] = np.roll(window[::down, ::across], shift, axis=1)
    return result


def fusion_features(outputs: Sequence[np.ndarray]) -> np.ndarray:
    """Each network's scores before and after the softmax."""
    return np.hstack([part for scores in outputs for part in (scores, softmax(scores, axis=1))])


def _with_rare_repeated(rows: np.ndarray, class_index: np.ndarray) -> np.ndarray:
    counts = np.bincount(class_index)
    return np.repeat(
        rows, np.minimum(np.sqrt(counts.max() / counts[class_index]).round(), 10).astype(int)
    )
