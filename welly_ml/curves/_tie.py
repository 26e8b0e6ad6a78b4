"""Tying a prediction to what was measured of it, by kriging the misfit along the hole."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.special import softmax

from welly_ml.curves._learner import Answer

# Shares of the error's variance that fade over so many metres, as measured on Volve.
_SHARES, _REACHES = np.array([0.08, 0.52, 0.3]), np.array([200.0, 20.0, 2.0])
_NUGGET = 0.08
# How rough the misfit may be, and its prior. Odd rock is rough, and a tool's bias is steady.
_ROUGHNESS = ((0.25, 0.4), (1.0, 0.4), (4.0, 0.15), (16.0, 0.05))
# The variance of a whole well's bias, and its prior: most have little, but a tool can be far off.
_BIASES, _PRIORS = np.array([0.05, 1.0, 10.0]), np.array([0.93, 0.05, 0.02])
_BIN, _MOST_BINS, _MOST_NODES = 1.0, 1500, 3000
_P90 = 1.2816


def tied(answer: Answer, depth: np.ndarray, measured: np.ndarray) -> Answer:
    """`depth` is in metres, and `measured` on the fitted scale, NaN where there is none."""
    size = np.maximum((answer.below + answer.above) / (2 * _P90), 1e-12)
    misfit = np.clip((measured - answer.value) / size, -8, 8)
    known = np.isfinite(misfit)
    if not known.any():
        return answer
    width = _BIN
    while len(bins := np.unique(depth[known] // width)) > _MOST_BINS:
        width *= 2
    which = np.searchsorted(bins, depth[known] // width)
    counts = np.bincount(which)
    at, mean = (np.bincount(which, values[known]) / counts for values in (depth, misfit))

    nodes = depth[np.unique(np.linspace(0, len(depth) - 1, _MOST_NODES).astype(int))]
    among, across = _fading(at, at), _fading(at, nodes)
    factors = {roughness: _factor(among, roughness) for roughness, _ in _ROUGHNESS}
    evidence, shifts = [], []
    for roughness, prior in _ROUGHNESS:
        shares, factor = _shares(roughness), factors[roughness]
        weights, pull = cho_solve(factor, np.column_stack([np.ones(len(at)), mean])).T
        precision = weights.sum() + 1 / _BIASES
        biases = pull.sum() / precision
        misfits = pull @ mean - biases**2 * precision + np.log(precision * _BIASES)
        evidence += list(np.log(prior * _PRIORS) - misfits / 2 - np.log(np.diag(factor[0])).sum())
        shifts += [bias + shares @ ((pull - bias * weights) @ across) for bias in biases]
    shift = np.interp(depth, nodes, softmax(evidence) @ np.array(shifts))

    usual = np.tensordot(_SHARES, across, 1)
    explained = np.sum(usual * cho_solve(factors[1.0], usual), axis=0)
    left = np.sqrt(np.interp(depth, nodes, 1 - explained))
    # The band's size changes from sample to sample; a bias should not.
    shift = shift * np.sqrt(size * np.median(size[known]))
    return Answer(answer.value + shift, answer.below * left, answer.above * left)


def _fading(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.exp(-np.abs(one[:, None] - other) / _REACHES[:, None, None])


def _shares(roughness: float) -> np.ndarray:
    return _SHARES * [1, max(1, roughness), roughness]


def _factor(among: np.ndarray, roughness: float) -> tuple[np.ndarray, bool]:
    nugget = roughness * _NUGGET * np.eye(among.shape[1])
    return cho_factor(np.tensordot(_shares(roughness), among, 1) + nugget)
