"""Stacked autoencoders with support vector regression, after Blanco Valentín (2018).

The compact recipe encodes each window's spectrum round the hole instead of its pixels. That is
the same however the image is turned, and as long for any width.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import expit

from welly_ml.core._image import row_blocks
from welly_ml.core._progress import Progress, part
from welly_ml.images._convolutional import Arrays, keras_options, value_range
from welly_ml.images._data import WindowSet
from welly_ml.images._layout import Layout, Windows
from welly_ml.images._networks import autoencoder
from welly_ml.images._recipes import Schedule
from welly_ml.images._shallow import SupportVectors, tuned_support_vectors
from welly_ml.learning import _keras
from welly_ml.learning._folds import Folds

LEVELS = {"auto": (32, 16, 8), "valentin": (200, 100, 50)}
_MOST_ROWS = {"auto": 4000, "valentin": 20_000}
_BANDS = (1, 2, 3, 5, 9, 17)  # the first harmonic of each


@dataclass(frozen=True)
class Autoencoders:
    layout: Layout
    architecture: str
    arrays: Arrays

    def predict(self, windows: Windows) -> np.ndarray:
        return SupportVectors(*self.arrays["regression"])(
            self.features(windows, np.arange(len(windows)))
        )

    def features(self, windows: Windows, rows: np.ndarray) -> np.ndarray:
        parts = [windows.logs[rows]]
        for image in range(len(self.layout.images)):
            parts.append(
                np.vstack(
                    [
                        self.codes(windows, image, rows[block])
                        for block in row_blocks(len(rows), 2000)
                    ]
                )
            )
            if self.architecture == "auto":  # codes are good for texture, but lose the exact level
                parts.append(levels(windows, image, rows))
        return np.hstack(parts)

    def codes(
        self, windows: Windows, image: int, rows: np.ndarray, depth: int | None = None
    ) -> np.ndarray:
        """After that many levels; by default all that there are."""
        low, span = self.arrays["ranges"][image]
        cut = (windows.cut(image, rows) - low) / span
        values = (
            (_spectra(cut) if self.architecture == "auto" else cut)
            .reshape(len(rows), -1)
            .clip(0, 1)
        )
        weights = self.arrays[f"encoder{image}"]
        for kernel, bias in list(zip(weights[::2], weights[1::2], strict=True))[:depth]:
            values = expit(values @ kernel + bias)
        return values


def fit_autoencoders(
    dataset: WindowSet,
    folds: Folds,
    rows: np.ndarray,
    architecture: str,
    schedule: Schedule,
    progress: Progress,
) -> Autoencoders:
    """The array ``band`` holds P10 and P90 of the errors on the inner folds."""
    windows, count = dataset.windows, len(dataset.layout.images)
    train, stop = dataset.stopping_split(rows)
    arrays: Arrays = {"ranges": [value_range(dataset, image, train) for image in range(count)]}
    fitted = Autoencoders(dataset.layout, architecture, arrays)
    for image in range(count):
        arrays[f"encoder{image}"] = []

        def batches(some: np.ndarray, _: bool, image: int = image) -> tuple[np.ndarray, np.ndarray]:
            values = fitted.codes(windows, image, some)
            return values, values

        for level, size in enumerate(LEVELS[architecture]):
            done = (image + level / 3) / count
            level_network = _keras.build(
                partial(autoencoder, batches(train[:1], True)[0].shape[1], size), seed=schedule.seed
            )
            report = part(progress, 0.8 * done, 0.8 * (done + 1 / 3 / count))
            weights = _keras.train(
                level_network,
                batches,
                train,
                stop[:: 1 + len(stop) // 1000],
                loss="mse",
                progress=report,
                **keras_options(schedule),
            )
            arrays[f"encoder{image}"] += weights[:2]
    progress("fitting support vectors", 0.8)
    regression, errors = tuned_regression(
        fitted.features(windows, np.flatnonzero(rows)),
        dataset,
        folds,
        rows,
        _MOST_ROWS[architecture],
    )
    arrays["regression"] = list(regression)
    arrays["band"] = [
        np.array([min(np.percentile(errors, 10), 0), max(np.percentile(errors, 90), 0)])
    ]
    return fitted


def tuned_regression(
    features: np.ndarray, dataset: WindowSet, folds: Folds, rows: np.ndarray, most: int
) -> tuple[SupportVectors, np.ndarray]:
    splits = [(train[rows], test[rows]) for train, test in folds.splits(rows)]
    return tuned_support_vectors(features, dataset.values[rows], splits, most)


def levels(windows: Windows, image: int, rows: np.ndarray) -> np.ndarray:
    """What ignores texture: the mean of the middle rows and of the window, and its spread."""
    values, offsets = windows.arrays[image], windows.offsets
    at = windows.centres[rows, None] + offsets
    means, variances = values.mean(axis=1)[at], values.var(axis=1)[at]
    middle = means[:, np.abs(offsets) <= len(offsets) // 10].mean(axis=1)
    return np.column_stack(
        [middle, means.mean(axis=1), np.sqrt(means.var(axis=1) + variances.mean(axis=1))]
    )


def _spectra(cut: np.ndarray) -> np.ndarray:
    """By row: its mean, and its strength in bands of harmonics."""
    power = np.abs(np.fft.rfft(cut, axis=2, norm="forward")) ** 2
    bands = np.add.reduceat(power, [b for b in _BANDS if b < power.shape[2]], axis=2)
    return np.dstack([cut.mean(axis=2), np.tanh(5 * np.sqrt(bands))]).astype(np.float32)
