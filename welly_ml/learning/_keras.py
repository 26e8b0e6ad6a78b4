"""Keras on TensorFlow, the extra ``deep``: importing it, training, and weights as plain arrays."""

import functools
import os
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from welly_ml.core._errors import WellyMLError, require_extra
from welly_ml.core._progress import Progress

Weights = list[np.ndarray]
# Inputs and wanted outputs of some rows. The flag says whether they are for training.
Batches = Callable[[np.ndarray, bool], tuple[Any, np.ndarray]]

_BYTES_AT_ONCE = 2**25


@contextmanager
def _keeping_random_states() -> Iterator[None]:
    """Keras draws its seeds from the global generators, which belong to the user."""
    states = random.getstate(), np.random.get_state()
    try:
        yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])


@functools.cache
@_keeping_random_states()
def keras() -> Any:
    os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "2")
    os.environ.setdefault("KERAS_BACKEND", "tensorflow")
    purpose = "A Keras network"
    require_extra("tensorflow", "deep", purpose).get_logger().setLevel("ERROR")
    module = require_extra("keras", "deep", purpose)
    if (backend := module.backend.backend()) != "tensorflow":
        raise WellyMLError(f"Keras is running on {backend}. Set KERAS_BACKEND=tensorflow.")
    return module


@_keeping_random_states()
def build(make: Callable[[], Any], weights: Weights | None = None, seed: int = 0) -> Any:
    """A network with the given weights, or with the random ones of that seed."""
    keras()
    random.seed(seed)
    network = make()
    if weights is not None:
        network.set_weights(weights)
    return network


def predict(network: Any, inputs: Any, batch: int) -> np.ndarray:
    """Eagerly, since tracing a graph takes longer than one well does."""
    parts, outputs = _parts(inputs), []
    for start in range(0, len(parts[0]), batch):
        block = [part[start : start + batch] for part in parts]
        outputs.append(np.asarray(network(block if parts is inputs else block[0], training=False)))
    return np.concatenate(outputs)


@_keeping_random_states()
def train(
    network: Any,
    batches: Batches,
    rows: np.ndarray,
    held_out: np.ndarray,
    *,
    loss: Any,
    optimizer: Any,
    batch: int,
    epochs: int,
    patience: int,
    progress: Progress,
    seed: int,
    steps: int | None = None,
) -> Weights:
    """The weights of the epoch that did best on the `held_out` rows; without any, of the last.

    An epoch is one pass, or else that many `steps`. Batches are made as they are needed,
    so windows of an image are never all in memory.
    """
    import tensorflow as tf

    measure = keras().losses.get(loss)
    optimizer.build(network.trainable_weights)

    # Python costs more than a small network's step does, so one call makes many steps.
    @tf.function(reduce_retracing=True)
    def learn(inputs: Any, wanted: Any) -> None:
        for step in tf.range(tf.shape(wanted)[0]):
            with tf.GradientTape() as tape:
                output = network(
                    [part[step] for part in inputs] if several else inputs[0][step], training=True
                )
                total = tf.reduce_mean(measure(wanted[step], output)) + sum(network.losses)
            optimizer.apply(
                tape.gradient(total, network.trainable_weights), network.trainable_weights
            )

    @tf.function(reduce_retracing=True)
    def judge(inputs: Any, wanted: Any) -> Any:
        return tf.reduce_sum(measure(wanted, network(inputs, training=False)))

    example = batches(rows[:1], False)[0]
    several = isinstance(example, list)
    at_once = max(1, _BYTES_AT_ONCE // sum(part.nbytes for part in _parts(example)))
    rng, batch = np.random.default_rng(seed), min(batch, len(rows))
    best, best_epoch, weights = np.inf, 0, None
    for epoch in range(epochs):
        progress(f"training, epoch {epoch + 1}", epoch / epochs)
        passes = -(-steps * batch // len(rows)) if steps else 1
        order = whole_batches(
            np.concatenate([rng.permutation(rows) for _ in range(passes)]), batch
        )[:steps]
        for some_rows in np.array_split(order, min(len(order), 1 + order.size // at_once)):
            inputs, wanted = batches(some_rows.ravel(), True)
            *inputs, wanted = (
                a.reshape(*some_rows.shape, *a.shape[1:]) for a in (*_parts(inputs), wanted)
            )
            learn(inputs, wanted)
        score: float = -epoch
        if len(held_out):
            parts = np.array_split(held_out, 1 + len(held_out) // min(at_once, 16 * batch))
            score = sum(float(judge(*batches(some_rows, False))) for some_rows in parts)
        if score < best:
            best, best_epoch, weights = score, epoch, network.get_weights()
        elif epoch - best_epoch >= patience:
            break
    if weights is None:
        raise WellyMLError("The network's training diverged. Check the inputs for wild values.")
    network.set_weights(weights)
    return weights


def whole_batches(rows: np.ndarray, batch: int) -> np.ndarray:
    """A row for each step. The remainder waits for the next shuffle."""
    return rows[: len(rows) // batch * batch].reshape(-1, batch)


def _parts(inputs: Any) -> list[np.ndarray]:
    return inputs if isinstance(inputs, list) else [inputs]
