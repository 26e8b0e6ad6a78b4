"""Robust least squares for the parameters of one equation, in many zones at once."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from welly_ml.interpretation._parameters import QUANTITIES

_STEPS = 7
_NUDGE = 1e-4  # standard deviations, for the derivatives
_LONGEST_STEP = 3.0  # standard deviations
_INDEPENDENT = 1.0  # metres of log that count as one reading
_LEAST_NOISE = 0.1  # of the tolerance

Equation = Callable[[Mapping[str, np.ndarray]], np.ndarray]


class Guess(NamedTuple):
    """A parameter before the fit: where each zone starts, and what is usual."""

    start: np.ndarray | float
    usual: np.ndarray | float
    spread: float


class Fit(NamedTuple):
    """By zone. `doubt` is the share of each usual spread that the data leave open."""

    values: dict[str, np.ndarray]
    doubt: dict[str, np.ndarray]
    misfit: np.ndarray


def misfit(fitted: np.ndarray, target: np.ndarray, tolerance: float) -> np.ndarray:
    """Cauchy's loss, in which an edit counts little. A blank counts as four tolerances."""
    loss = np.log1p(np.nan_to_num((fitted - target) / tolerance, nan=4.0) ** 2)
    return np.where(np.isnan(target), 0, loss)


def fit_zones(
    equation: Equation,
    guesses: Mapping[str, Guess],
    target: np.ndarray,
    counts: np.ndarray,
    thickness: np.ndarray,
    tolerance: float,
) -> Fit:
    """Gauss-Newton steps on Cauchy's loss, for zones of `counts` consecutive samples.

    What the data leave open stays at its usual value. One call serves all the zones, since a
    well has dozens to try, and SciPy's least_squares would take one call for each.
    """
    size, starts = len(guesses), np.cumsum(counts) - counts
    spreads = np.array([guess.spread for guess in guesses.values()])[:, None]

    def scaled(values: list[np.ndarray | float]) -> np.ndarray:
        rows = [
            np.broadcast_to(np.log(value) if QUANTITIES[name].logarithmic else value, len(counts))
            for name, value in zip(guesses, values, strict=True)
        ]
        return np.array(rows) / spreads

    def unscaled(position: np.ndarray) -> dict[str, np.ndarray]:
        rows = np.moveaxis(position * spreads, -2, 0)
        return {
            name: np.exp(row) if QUANTITIES[name].logarithmic else row
            for name, row in zip(guesses, rows, strict=True)
        }

    def curves(position: np.ndarray) -> np.ndarray:
        values = {name: row.repeat(counts, axis=-1) for name, row in unscaled(position).items()}
        return np.broadcast_to(equation(values), (*position.shape[:-2], len(target)))

    def by_zone(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, starts, axis=-1)

    usual = scaled([guess.usual for guess in guesses.values()])
    low = scaled([QUANTITIES[name].low for name in guesses])
    high = scaled([QUANTITIES[name].high for name in guesses])
    position = np.clip(scaled([guess.start for guess in guesses.values()]), low, high)
    nudges = np.vstack([np.zeros(size), _NUDGE * np.eye(size)])[:, :, None]
    noise = np.full(len(counts), 3 * tolerance)
    for _ in range(_STEPS):
        nudged = curves(position + nudges)
        residual, slopes = target - nudged[0], (nudged[1:] - nudged[0]) / _NUDGE
        telling = np.isfinite(residual) & slopes.any(axis=0)
        residual, slopes = np.where(telling, residual, 0), np.where(telling, slopes, 0)
        weight = telling * thickness / (1 + (residual / (2 * noise.repeat(counts))) ** 2)
        variance = by_zone(weight * residual**2) / np.maximum(by_zone(weight), 1e-9)
        noise = np.maximum(np.sqrt(variance), _LEAST_NOISE * tolerance)
        weighted = slopes * (weight / (_INDEPENDENT * noise.repeat(counts) ** 2))
        curvature = by_zone(weighted[:, None] * slopes).T + np.eye(size)
        pull = by_zone(weighted * residual) + usual - position
        step = np.linalg.solve(curvature, pull.T[:, :, None])[:, :, 0].T
        step /= np.maximum(np.abs(step).max(axis=0) / _LONGEST_STEP, 1)
        position = np.clip(position + step, low, high)

    doubt = np.sqrt(np.diagonal(np.linalg.inv(curvature), axis1=1, axis2=2)).T
    loss = by_zone(misfit(curves(position), target, tolerance) * thickness)
    return Fit(unscaled(position), dict(zip(guesses, doubt, strict=True)), loss)
