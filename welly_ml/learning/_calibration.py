"""Making probabilities mean what they say, from predictions on held-out wells.

The loss is Brier's score (1950), which a few confident mistakes cannot dominate.
"""

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import softmax

_FLOOR = 1e-6
_TRUSTED_FAMILIES = 4  # with this many families, held-out scores count as much as an even blend


def blend_weights(errors: np.ndarray, families: int, usual: np.ndarray | None = None) -> np.ndarray:
    """Weights from errors by member and sample.

    The fewer the families, the nearer they are kept to the `usual` ones, or else to even.
    """
    flat = errors.reshape(len(errors), -1)
    products = (flat @ flat.T).astype(float) / errors.shape[1]
    even = np.full(len(errors), 1 / len(errors))
    best = minimize(
        lambda weights: weights @ products @ weights,
        even,
        bounds=[(0, 1)] * len(even),
        constraints={"type": "eq", "fun": lambda weights: weights.sum() - 1},
        tol=1e-9,
    ).x
    trust = families / (families + _TRUSTED_FAMILIES)
    return trust * best + (1 - trust) * (even if usual is None else usual)


def fit_temperature(probabilities: np.ndarray, labels: np.ndarray) -> float:
    """Temperature scaling (Guo et al., 2017): above 1 for a model that is too sure."""
    some = slice(None, None, max(1, len(labels) // 20_000))
    truth = np.eye(probabilities.shape[1])[labels[some]]
    best = minimize_scalar(
        lambda temperature: np.sum((tempered(probabilities[some], temperature) - truth) ** 2),
        bounds=(0.6, 3.0),
        options={"xatol": 0.01},
    )
    return float(best.x)


def tempered(probabilities: np.ndarray, temperature: float) -> np.ndarray:
    if temperature == 1:
        return probabilities
    return softmax(np.log(probabilities + _FLOOR) / temperature, axis=1)
