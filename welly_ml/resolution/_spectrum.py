"""What a log's own spectrum says: its noise, and the best linear restoration of it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import fft, signal
from scipy.ndimage import gaussian_filter1d

from welly_ml.resolution._response import ToolResponse

_MAD_TO_SIGMA = 1.4826

# Checked on the simulated and the real rock of benchmarks/sharpen.py.
# Real noise is filtered, so stronger at low frequencies than where it can be measured.
# Only power this many times above it is trusted enough to be amplified.
_TRUSTED = 30.0
_LEAST_GAIN = 0.1
_NOISE_MARGIN = 1.3  # times the noise's power is taken away


def frequencies(count: int) -> np.ndarray:
    """Those of the cosine transform, in cycles per sample."""
    return np.arange(count) / (2 * count)


@dataclass(frozen=True)
class Blur:
    """A tool's response on samples `step` metres apart."""

    response: ToolResponse
    step: float

    @property
    def blind_at(self) -> float:
        """The lowest frequency that the tool cannot see, in cycles per sample."""
        return min(0.5, 2 * self.step / (self.response.span + self.response.plateau))

    def gain(self, count: int) -> np.ndarray:
        """How much of each frequency reaches the log from the rock's means over each sample."""
        span, plateau = self.response.span / self.step, self.response.plateau / self.step
        at = frequencies(count)
        return np.sinc(at * (span + plateau) / 2) * np.sinc(at * (span - plateau) / 2) / np.sinc(at)


def noise_level(values: np.ndarray, blind_at: float) -> float:
    """The standard deviation of white noise, from the frequency that the tool cannot see."""
    length = min(int(5 / blind_at), len(values) - 1) | 1
    window = signal.windows.kaiser(length, 9)
    probe = window * np.cos(2 * np.pi * blind_at * (np.arange(length) - length // 2))
    probe -= window * probe.sum() / window.sum()
    heard = signal.convolve(values, probe / np.linalg.norm(probe), "valid")
    return _MAD_TO_SIGMA * float(np.median(np.abs(heard)))


class Filtered(NamedTuple):
    """`detail` is the root mean square of what was put back, apart from the noise taken away.

    `roughness` is near 1 where the rock changes as fast at fine scales as at coarse ones, as sharp
    beds do, and near 0 where it changes gradually.
    """

    values: np.ndarray
    detail: float
    roughness: float


def wiener(values: np.ndarray, blur: Blur, noise: float) -> Filtered:
    """Wiener's filter, from the log's own spectrum."""
    count, blind_at = len(values), blur.blind_at
    line = np.linspace(values[0], values[-1], count)
    waves, seen, at = fft.dct(values - line, norm="ortho"), blur.gain(count), frequencies(count)
    # Smoothed as gradients, whose spectrum is nearly flat.
    tilt = np.sin(np.pi * (at + 0.5 / count)) ** 2
    width = np.clip(count * blind_at / 30, 5, 100)
    power = gaussian_filter1d(waves**2 * tilt, width, mode="mirror") / tilt + 1e-300
    signal_share = np.maximum(1 - _NOISE_MARGIN * noise**2 / power, 0)
    trust = np.where(at < blind_at, np.maximum(1 - _TRUSTED * noise**2 / power, 0), 0)
    inverse = seen * (1 + _LEAST_GAIN**2) / (seen**2 + _LEAST_GAIN**2)
    detail = waves * signal_share * trust * (inverse - 1)
    restored = fft.idct(waves * signal_share + detail, norm="ortho")

    gradients = (waves**2 - noise**2) * tilt * inverse**2
    coarse = gradients[at < 0.25 * blind_at]
    fine = gradients[(at >= 0.25 * blind_at) & (at < 0.5 * blind_at)]
    roughness = float(fine.mean() / coarse.mean()) if coarse.mean() > 0 else 0.0
    return Filtered(line + restored, float(np.sqrt(np.mean(detail**2))), roughness)
