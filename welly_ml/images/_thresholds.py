"""Automatic thresholds between dark and bright."""

import numpy as np


def isodata(values: np.ndarray) -> float:
    """Halfway between the means of the two sides, found by iteration."""
    threshold = float(values.mean())
    for _ in range(100):
        bright = values > threshold
        if not bright.any():
            break
        before, threshold = threshold, float(values[bright].mean() + values[~bright].mean()) / 2
        if threshold == before:
            break
    return threshold


def otsu(values: np.ndarray) -> float:
    """Where the variance between the two sides is greatest."""
    counts, edges = np.histogram(values, 256)
    below, total = np.cumsum(counts), np.cumsum(counts * edges[:-1].astype(float))
    sizes = np.maximum(below * (below[-1] - below), 1)
    between = (total[-1] * below / below[-1] - total) ** 2 / sizes
    return float(edges[1:][between >= between.max() * (1 - 1e-9)].mean())


def mid_range(values: np.ndarray) -> float:
    return float(values.min() + values.max()) / 2


THRESHOLDS = {"isodata": isodata, "otsu": otsu, "mid_range": mid_range}
