"""Undoing a tool's blur on evenly sampled values, by total variation or Tikhonov's smoothing."""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from welly_ml.resolution._spectrum import Blur, frequencies, wiener

# Checked on the simulated beds and smooth rock of benchmarks/sharpen.py.
_ROUNDS, _RELAXATION = (45, *[15] * 7), 1.7
_WITHIN_BEDS, _LEAST_JUMP = 4.0, 5.0  # times the penalty
_EVEN_SHARE = 0.25  # hedges against boundaries that are put in the wrong place
_MARGIN_WAVES, _MARGINS_TO_A_PIECE = 50, 50
_STRENGTH = 0.42  # times the noise, at five samples to a span
# Evenness is the mean over the root-mean-square gradient: 0.8 if Gaussian, less with boundaries.
_BEDDED, _GRADUAL = 0.73, 0.78
_SMOOTH, _ROUGH = 0.15, 0.4  # the roughness at which beds begin to count, and count in full

# For a response that is only estimated. Chosen on the blurred real images and the core of
# benchmarks/sharpen.py (of Costa, on wells 4, 10, 24, 26 and 29), beside simulated beds.
_NEARBY_WAVES = 20  # about ten spans; over a whole log, its quiet zones would pass for beds
_SURELY_BEDDED, _PERHAPS_GRADUAL = 0.67, 0.71
_CAUTIOUS_SHARE = 0.5  # of Wiener's correction
_LEAST_DETAIL = 0.5  # times the noise: with less to put back, the log is left alone


class Restored(NamedTuple):
    values: np.ndarray
    bedded: float  # the share that is total variation's


def total_variation(
    values: np.ndarray, blur: Blur, noise: float, strength: float, cautious: bool
) -> Restored:
    """Total variation cuts a gradual change into steps, so a log without beds is left to Wiener.

    `cautious` is for a response that is only estimated. Too long a span does far more harm than
    too short a one, and so does noise that was smoothed before the log was written.
    """
    linear, detail, roughness = wiener(values, blur, noise)
    lag = max(1, round(0.4 / blur.blind_at))
    gradients = linear[lag:] - linear[:-lag]
    gradients = np.abs(gradients - np.median(gradients))
    thresholds = _BEDDED, _GRADUAL
    if cautious:
        thresholds = _SURELY_BEDDED, _PERHAPS_GRADUAL
        nearby = uniform_filter1d(gradients**2, round(_NEARBY_WAVES / blur.blind_at))
        gradients /= np.sqrt(np.abs(nearby)) + 1e-3 * gradients.mean() + 1e-300
        share = min(1, _CAUTIOUS_SHARE / strength) if detail > _LEAST_DETAIL * noise else 0
        linear = values + share * (linear - values)
    evenness = gradients.mean() / (np.sqrt(np.mean(gradients**2)) or 1)
    bedded = float(
        np.interp(evenness, thresholds, [1, 0]) * np.interp(roughness, [_SMOOTH, _ROUGH], [0, 1])
    )
    if bedded == 0:
        return Restored(linear, 0.0)
    penalty = strength * _STRENGTH * noise * (0.4 / blur.blind_at) ** 0.5
    blocky = _in_pieces(values, blur, penalty, lag)
    return Restored(bedded * blocky + (1 - bedded) * linear, bedded)


def tikhonov(values: np.ndarray, blur: Blur, noise: float, strength: float) -> np.ndarray:
    """Least squares with a penalty on squared steps, weighed by the noise against those steps."""
    seen = blur.gain(len(values))
    steps = max(np.diff(values).var() - 2 * noise**2, 0.02 * noise**2)
    penalty = strength * max(0.001, noise**2 / steps) * _step_power(len(values))
    return fft.idct(seen * fft.dct(values) / (seen**2 + penalty))


def _in_pieces(values: np.ndarray, blur: Blur, penalty: float, reach: int) -> np.ndarray:
    """Overlapping pieces stay in the processor's cache, which keeps a long log's time linear."""
    margin = round(_MARGIN_WAVES / blur.blind_at)
    size = min(len(values), fft.next_fast_len(_MARGINS_TO_A_PIECE * margin, real=True))
    kept = size if size == len(values) else size - 2 * margin
    coupling = float(np.clip(2 * penalty / np.diff(values).std(), 1e-3, 20))
    seen, pieces = blur.gain(size), []
    for start in range(0, len(values), kept):
        top = min(max(start - margin, 0), len(values) - size)
        piece = _admm(values[top : top + size], seen, penalty, coupling, reach)
        pieces.append(piece[start - top :][:kept])
    return np.concatenate(pieces)


def _admm(
    values: np.ndarray, seen: np.ndarray, penalty: float, coupling: float, reach: int
) -> np.ndarray:
    """Minimises half the squared misfit plus `penalty` times the sum of absolute steps.

    The cosine transform makes each solve a division, whatever the length of the tool's response.
    Then the penalty is eased within `reach` samples of the boundaries found, and raised
    elsewhere (reweighted L1), since an even one shrinks beds and lets noise in.
    """
    steps = np.diff(values)
    divisor = seen**2 + coupling * _step_power(len(values))
    pull, scale = seen * fft.dct(values) / divisor, coupling / divisor
    owed, limit = np.zeros(len(steps)), np.full(len(steps), penalty / coupling)
    results = []
    for iterations in _ROUNDS:
        for _ in range(iterations):
            result = fft.idct(pull - scale * fft.dct(np.diff(steps - owed, prepend=0, append=0)))
            wanted = _RELAXATION * np.diff(result) + (1 - _RELAXATION) * steps + owed
            owed = np.clip(wanted, -limit, limit)
            steps = wanted - owed
        results.append(result)
        jumps = np.abs(uniform_filter1d(steps, 2 * reach + 1)) * (2 * reach + 1)
        limit = _WITHIN_BEDS * penalty / coupling / (1 + jumps / (_LEAST_JUMP * penalty))
    return _EVEN_SHARE * results[0] + (1 - _EVEN_SHARE) * results[-1]


def _step_power(count: int) -> np.ndarray:
    return 4 * np.sin(np.pi * frequencies(count)) ** 2
