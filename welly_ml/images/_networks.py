"""The networks: those that were published, and compact ones that wrap in azimuth."""

from typing import Any

from welly_ml.core._errors import WellyMLError
from welly_ml.learning._keras import keras

_NARROWEST_PUBLISHED, _LOWEST_PUBLISHED = 165, 17
_WIDEST_KERNEL = 14


def network(architecture: str, rows: int, columns: int, logs: int, outputs: int) -> Any:
    """Its inputs are a window and, if there are any, the logs at its centre."""
    layers = keras().layers
    window = keras().Input((rows, columns, 1))
    beside = [keras().Input((logs,))] if logs else []
    body, widths = _BODIES[architecture]
    features = body(window)
    features = layers.Concatenate()([features, *beside]) if beside else features
    for width in widths:
        features = layers.Dense(width, activation="relu")(features)
    if architecture == "auto" and outputs == 1:
        return keras().Model(
            [window, *beside] if beside else window, _soft_cutoff(window, features)
        )
    # This ReLU before the softmax is as published. It can freeze a class's score at zero.
    last = layers.Dense(outputs, activation="relu" if architecture == "valentin_relu" else None)
    return keras().Model([window, *beside] if beside else window, last(features))


def autoencoder(inputs: int, codes: int) -> Any:
    layers, decay = keras().layers, keras().regularizers.L2(1e-5)
    dense = (layers.Dense(size, "sigmoid", kernel_regularizer=decay) for size in (codes, inputs))
    return keras().Sequential([keras().Input((inputs,)), *dense])


def _compact(window: Any) -> Any:
    """Strides shrink any size of window to a few cells, and azimuth is averaged away."""
    layers, ops = keras().layers, keras().ops
    features = window = window - 0.5
    for filters, size in ((8, 5), (16, 3), (32, 3)):
        rows, columns = features.shape[1:3]
        across = max(2, columns // 48) if columns > 12 else 1
        wide = max(size, across + 1) | 1
        features = layers.Concatenate(axis=2)(
            [features[:, :, -(wide // 2) :], features, features[:, :, : wide // 2]]
        )
        features = layers.ZeroPadding2D((size // 2, 0))(features)
        features = layers.Conv2D(
            filters, (size, wide), (2 if rows > 8 else 1, across), activation="relu"
        )(features)
    by_row = ops.mean(features, axis=2)
    parts = [
        ops.mean(by_row, axis=1),
        by_row[:, by_row.shape[1] // 2],
        ops.mean(window, axis=(2, 3)),
    ]
    return layers.Concatenate()(parts)


def _soft_cutoff(window: Any, features: Any) -> Any:
    """The share of pixels above a cutoff that the rest of the network sets for each window.

    The image comes scaled so that the best fixed cutoff is at a half. Untrained, this is that
    baseline, which is hard to beat with little core.
    """
    layers, ops = keras().layers, keras().ops
    moves = layers.Dense(2, kernel_initializer="zeros")(features)[:, None, None]
    level = (window + ops.mean(window, axis=2, keepdims=True)) / 2 - 0.5
    pay = ops.sigmoid(12 * ops.exp(moves[..., :1]) * level + 3 * moves[..., 1:])
    return ops.mean(pay, axis=(1, 2))


def _estuariwinarno(window: Any) -> Any:
    layers, features = keras().layers, window
    for block, filters in enumerate((16, 32, 64, 128, 256, 512)):
        features = layers.Conv2D(filters, 3, 1 if block else 2, "same", activation="relu")(features)
        features = layers.MaxPool2D(2, padding="same")(features)
    return layers.Flatten()(features)


def _valentin(window: Any) -> Any:
    if window.shape[2] < _NARROWEST_PUBLISHED or window.shape[1] < _LOWEST_PUBLISHED:
        raise WellyMLError(
            f"The published facies network needs {_LOWEST_PUBLISHED} rows and "
            f"{_NARROWEST_PUBLISHED} columns. Use the recipe auto."
        )
    layers, features = keras().layers, window
    for filters in (8, 16, 32, 64):
        features = _wide_convolution(filters, (5, 42))(features)
        features = layers.ReLU()(layers.BatchNormalization(momentum=0.9)(features))
    last = _wide_convolution(128, features.shape[1:3])
    return layers.Flatten()(layers.ReLU()(last(features)))


def _wide_convolution(filters: int, size: tuple[int, int]) -> Any:
    """A plain convolution, summed from narrow ones: oneDNN trains wide kernels 30 times slower."""
    import tensorflow as tf

    layer = keras().layers.Conv2D(filters, size, kernel_initializer="he_normal")
    whole = layer.convolution_op

    def in_parts(inputs: Any, kernel: Any) -> Any:
        if tf.executing_eagerly():  # as in predicting, where the whole is the quicker
            return whole(inputs, kernel)
        reach = inputs.shape[2] - size[1] + _WIDEST_KERNEL
        return sum(
            whole(inputs[:, :, start : start + reach], kernel[:, start : start + _WIDEST_KERNEL])
            for start in range(0, size[1], _WIDEST_KERNEL)
        )

    layer.convolution_op = in_parts
    return layer


# Each body, and the widths of the dense layers after it.
_BODIES: dict[str, tuple[Any, tuple[int, ...]]] = {
    "auto": (_compact, (32,)),
    "estuariwinarno": (_estuariwinarno, (512, 256, 128, 64, 32)),
    "valentin": (_valentin, ()),
    "valentin_relu": (_valentin, ()),
}
