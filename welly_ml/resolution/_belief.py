"""Masoudi's Dempster-Shafer band, and his simulators of a sharper log within it.

The band is what each sample could be, given its neighbours. It is not a confidence interval.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import correlate1d, maximum_filter1d, minimum_filter1d

from welly_ml.core._errors import WellyMLError, choices

SIMULATORS = ("damped", "random", "recursive", "random_optimisation", "recursive_optimisation")
_DAMPED_ROUNDS = 30


class Band(NamedTuple):
    belief: np.ndarray
    plausibility: np.ndarray


def blurred(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Along the first axis, with the end values repeated."""
    return correlate1d(values, weights, axis=0, mode="nearest")


def belief_band(values: np.ndarray, weights: np.ndarray, shoulder: float) -> Band:
    margin = shoulder * np.abs(values - blurred(values, weights))
    low = minimum_filter1d(values, len(weights), mode="nearest")
    high = maximum_filter1d(values, len(weights), mode="nearest")
    padded = np.pad(values, 1, mode="edge")
    peak = (values >= padded[:-2]) & (values >= padded[2:])
    trough = (values <= padded[:-2]) & (values <= padded[2:])
    peak, trough = peak & ~trough, trough & ~peak
    low, high = np.where(trough, low - margin, low), np.where(peak, high + margin, high)
    return Band(np.where(peak, values, low), np.where(trough, values, high))


def constraint_error(values: np.ndarray, sharp: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """How far each reading is from what the tool would read in the sharpened rock."""
    return np.abs(blurred(sharp, weights).T - values).T


def simulate(
    values: np.ndarray,
    weights: np.ndarray,
    band: Band,
    simulator: str,
    noise: float,
    realisations: int = 10,
) -> np.ndarray:
    """Of several realisations, the one that fits the readings best."""
    if simulator not in SIMULATORS:
        raise WellyMLError(f"There is no simulator {simulator!r}. {choices(simulator, SIMULATORS)}")
    if simulator == "damped":
        return _damped(values, weights, band, noise)
    low, high = (edge[:, None] for edge in band)
    drawn = low + (high - low) * np.random.default_rng(0).random((len(values), realisations))
    if simulator.startswith("recursive"):
        _recurse(drawn, values, weights, band)
    if simulator.endswith("optimisation"):
        # Every start ends at nearly the same answer, so one is enough.
        return optimise(drawn[:, 0], values, weights, band)
    return drawn[:, constraint_error(values, drawn, weights).sum(axis=0).argmin()]


def optimise(
    start: np.ndarray,
    values: np.ndarray,
    weights: np.ndarray,
    band: Band,
    epochs: int = 50,
    tolerance: float = 1e-3,
) -> np.ndarray:
    """Each sample in turn absorbs its reading's misfit, as far as the band allows.

    Samples that do not see one another take their turn together.
    """
    sharp, half = start.astype(float), len(weights) // 2
    for _ in range(epochs):
        before = sharp.copy()
        for turn in (slice(first, None, half + 1) for first in range(half + 1)):
            moved = sharp[turn] + (values - blurred(sharp, weights))[turn] / weights[half]
            sharp[turn] = np.clip(moved, band.belief[turn], band.plausibility[turn])
        if np.abs(sharp - before).max() <= tolerance * values.std():
            break
    return sharp


def _recurse(drawn: np.ndarray, values: np.ndarray, weights: np.ndarray, band: Band) -> None:
    """Solve each reading for the last sample that it sees. Unclipped, this explodes."""
    half = len(weights) // 2
    for last in range(2 * half, len(values)):
        solved = (values[last - half] - weights[:-1] @ drawn[last - 2 * half : last]) / weights[-1]
        drawn[last] = solved.clip(band.belief[last], band.plausibility[last])


def _damped(values: np.ndarray, weights: np.ndarray, band: Band, noise: float) -> np.ndarray:
    """Landweber's iteration, stopped before it fits the noise."""
    sharp = values
    for _ in range(_DAMPED_ROUNDS):
        misfit = values - blurred(sharp, weights)
        if np.sqrt(np.mean(misfit**2)) <= noise:
            break
        sharp = np.clip(sharp + blurred(misfit, weights), *band)
    return sharp
