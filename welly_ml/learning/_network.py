"""A small neural network, kept as plain arrays.

Trees cut along one log at a time; a network draws the slanted, smooth boundaries that cutoffs
on computed curves really have. Their average does better on new wells than either.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import softmax
from threadpoolctl import threadpool_limits

from welly_ml.core._progress import Progress, silent
from welly_ml.learning._estimator import Estimator
from welly_ml.learning._model_file import pack_arrays, unpack_arrays

# Chosen on the wells of the facies and curve benchmarks in docs/benchmarks.md.
_CLIP = 4.0  # standard deviations
_WIDTH, _BATCH, _RATE = 32, 250, 0.01
_CLASSIFIER_DECAY, _REGRESSOR_DECAY = 4e-4, 1.5e-3


class Network(Estimator):
    """One hidden layer. Each input comes with a flag that says it is missing.

    `arrays` are the inputs' centre and spread, then the weights and bias of each layer.
    """

    KIND, SUFFIX = "Network", "npy"

    def __init__(self, arrays: Sequence[np.ndarray]) -> None:
        self.arrays = arrays

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        return softmax(self._outputs(features), axis=1)

    def predict(self, features: np.ndarray) -> np.ndarray:
        return self._outputs(features)[:, 0]

    def _outputs(self, features: np.ndarray) -> np.ndarray:
        centre, spread, hidden_weights, hidden_bias, output_weights, output_bias = self.arrays
        inputs = _standardise(features, centre, spread)
        return np.maximum(inputs @ hidden_weights + hidden_bias, 0) @ output_weights + output_bias

    def to_bytes(self) -> bytes:
        return pack_arrays(self.arrays)

    @classmethod
    def from_bytes(cls, content: bytes) -> "Network":
        return cls(unpack_arrays(content))


def fit_classifier(
    features: np.ndarray,
    labels: np.ndarray,
    sample_weight: np.ndarray,
    progress: Progress,
    *,
    steps: int,
    classes: int,
    seed: int,
) -> Network:
    def error(output: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        odds = np.exp(output - output.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True) - wanted

    wanted = np.eye(classes, dtype=np.float32)[labels]
    return _fit(features, wanted, sample_weight, error, progress, steps, _CLASSIFIER_DECAY, seed)


def fit_regressor(
    features: np.ndarray, values: np.ndarray, sample_weight: np.ndarray, *, steps: int, seed: int
) -> Network:
    """For standardised values. The loss is Huber's, so that a spoiled stretch has little pull."""

    def error(output: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        return np.clip(output - wanted, -1, 1)

    wanted = values.astype(np.float32)[:, None]
    return _fit(features, wanted, sample_weight, error, silent, steps, _REGRESSOR_DECAY, seed)


def _fit(
    features: np.ndarray,
    wanted: np.ndarray,
    sample_weight: np.ndarray,
    gradient_of_loss: Callable[[np.ndarray, np.ndarray], np.ndarray],
    progress: Progress,
    steps: int,
    decay: float,
    seed: int,
) -> Network:
    """Adam (Kingma and Ba, 2015) on rows drawn by weight, so time does not grow with the data.

    Written out because at this size scikit-learn's overhead is several times the arithmetic.
    """
    rng = np.random.default_rng(seed)
    cumulative = np.cumsum(sample_weight, dtype=float)
    batches = np.searchsorted(cumulative, rng.random((steps, _BATCH)) * cumulative[-1])
    centre, spread = _centre_and_spread(features[batches[:40].ravel()])
    inputs = np.ascontiguousarray(_standardise(features, centre, spread))  # or take() copies it all
    outputs = wanted.shape[1]
    shapes = [(inputs.shape[1], _WIDTH), (_WIDTH,), (_WIDTH, outputs), (outputs,)]
    ends = np.cumsum([np.prod(shape) for shape in shapes])

    def parts(flat: np.ndarray) -> list[np.ndarray]:
        return [
            piece.reshape(shape)
            for piece, shape in zip(np.split(flat, ends[:-1]), shapes, strict=True)
        ]

    weights = rng.uniform(-0.3, 0.3, ends[-1]).astype(np.float32)
    gradient, first, second, mean = np.zeros((4, ends[-1]), np.float32)
    (w1, b1, w2, b2), (dw1, db1, dw2, db2) = parts(weights), parts(gradient)
    zeros = np.zeros((_BATCH, _WIDTH), np.float32)  # np.maximum is slow with a scalar
    with threadpool_limits(1, "blas"):  # threads only slow matrices this small
        for step, rows in enumerate(batches, start=1):
            batch = inputs.take(rows, axis=0)
            hidden = np.maximum(batch @ w1 + b1, zeros)
            error = gradient_of_loss(hidden @ w2 + b2, wanted.take(rows, axis=0)) / _BATCH
            back = np.dot(error, w2.T) * (hidden > 0)  # @ is slow with a single output
            dw1[:], db1[:] = batch.T @ back + decay * w1, back.sum(axis=0)
            dw2[:], db2[:] = hidden.T @ error + decay * w2, error.sum(axis=0)
            first += 0.1 * (gradient - first)
            second += 0.001 * (gradient * gradient - second)
            rate = _RATE * (1 - 0.999**step) ** 0.5 / (1 - 0.9**step)
            weights -= rate * first / (np.sqrt(second) + 1e-8)
            if step % 50 == 0:
                for values in (weights, first, second):  # subnormal numbers are very slow
                    values[np.abs(values) < 1e-15] = 0
                progress("training a network", step / steps)
            if step > steps // 2:  # the mean of the later weights is steadier than the last
                mean += (weights - mean) / (step - steps // 2)
    return Network([centre, spread, *parts(mean)])


def _centre_and_spread(features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    filled = np.where(np.isnan(features).all(axis=0), 0, features)
    low, centre, high = np.nanpercentile(filled, [5, 50, 95], axis=0)
    spread = np.where(high > low, (high - low) / 3.3, np.nanstd(filled, axis=0))
    return centre.astype(np.float32), np.where(spread > 0, spread, 1).astype(np.float32)


def _standardise(features: np.ndarray, centre: np.ndarray, spread: np.ndarray) -> np.ndarray:
    scaled = np.clip((features - centre) / spread, -_CLIP, _CLIP)
    missing = np.isnan(scaled)
    return np.hstack([np.where(missing, np.float32(0), scaled), missing], dtype=np.float32)
