"""Speed correction: where a tool really was, from its accelerometer and the cable's depth."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.linalg import solveh_banded
from scipy.ndimage import find_objects, label, uniform_filter1d

from welly_ml.core._errors import WellyMLError
from welly_ml.core._image import ImageLog, between_rows, processed

# Checked on a simulated tool only.
_STILL, _STILL_TIME = 0.01, 0.5  # m/s2, over so many seconds
_JERK_TIME = 1.0  # seconds in which the tool stops, or gets going
_GRAVITY_TIME = 120.0  # seconds over which acceleration averages to gravity
_CABLE_TIME = 3.0  # seconds; over longer times the cable is trusted, and not the accelerometer
_USUAL_LAG = 0.03  # metres between tool and cable
_ROUNDS = 6


def correct_speed(image: ImageLog, acceleration: ArrayLike, time: ArrayLike) -> ImageLog:
    """Move each row to where the tool really was, where it stuck and then jumped.

    Parameters
    ----------
    image
        An image on cable depth.
    acceleration
        For each row, along the tool in m/s2, gravity included.
    time
        For each row, in seconds: elapsed, or since the row before.

    Returns
    -------
    ImageLog
        A new image on the same depths.

    References
    ----------
    Estuariwinarno (2020), MSc thesis, NTNU.
    """
    return at_true_depth(image, *true_depth(image.depth, acceleration, time))


def true_depth(
    cable: np.ndarray, acceleration: ArrayLike, time: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's depth, and whether the tool was stuck there."""
    felt, clock = _filled(acceleration, len(cable)), _filled(time, len(cable))
    steps = np.diff(clock)
    elapsed = (steps > 0).all() or (steps < 0).all()
    if not elapsed and not (clock > 0).all():
        raise WellyMLError("The times must all rise, all fall, or all be steps above zero.")
    upward = not elapsed or steps[0] < 0  # as wireline logs are
    order = slice(None, None, -1 if upward else 1)
    intervals = np.abs(steps)[order] if elapsed else clock[order][1:]
    travel, felt = np.abs(cable[order] - cable[order][0]), felt[order]
    tick = float(np.median(intervals))
    gravity = felt
    for _ in range(3):  # one running mean would keep enough of each jerk to move the image
        gravity = uniform_filter1d(gravity, max(3, round(_GRAVITY_TIME / tick)), mode="reflect")
    felt = felt - gravity

    # An accelerometer reads more as it is pulled up. Vendors' signs differ, but a stop shows it.
    speed = travel[-1] / intervals.sum()
    signs = (1, -1) if upward else (-1, 1)
    stops = [stuck_rows(sign * felt, tick, speed) for sign in signs]
    which = int(stops[1].sum() > stops[0].sum())
    moved = np.maximum.accumulate(_smoothed(travel, signs[which] * felt, intervals, stops[which]))
    return (cable[order][0] + (-moved if upward else moved))[order], stops[which][order]


def stuck_rows(felt: np.ndarray, tick: float, speed: float) -> np.ndarray:
    """Quiet stretches that follow a loss of the cable's speed, and end in a gain of it."""
    size, reach = max(3, round(_STILL_TIME / tick)), round(_JERK_TIME / tick)
    variance = uniform_filter1d(felt**2, size) - uniform_filter1d(felt, size) ** 2
    stuck = np.zeros(len(felt), bool)
    for (quiet,) in find_objects(label(variance < _STILL**2)[0]):
        start, stop = max(0, quiet.start - size // 2), quiet.stop + (size - 1) // 2
        rest = felt[quiet].mean()
        before, after = felt[max(0, start - reach) : start], felt[stop : stop + reach]
        lost = -np.cumsum(before[::-1] - rest).min(initial=0) * tick
        if min(lost, np.cumsum(after - rest).max(initial=0) * tick) > speed / 2:
            stuck[start:stop] = True
    return stuck


def at_true_depth(image: ImageLog, depth: np.ndarray, stuck: np.ndarray) -> ImageLog:
    """Rows that share a depth are averaged."""
    first = np.flatnonzero(np.diff(np.round(depth / image.step), prepend=-np.inf) > 0)
    counts = np.diff(first, append=len(depth))
    values = np.add.reduceat(image.values, first) / counts[:, None].astype(np.float32)
    at = np.add.reduceat(depth, first) / counts
    result = between_rows(values, np.interp(image.depth, at, np.arange(len(at))))
    result[(image.depth < at[0] - image.step) | (image.depth > at[-1] + image.step)] = np.nan
    moved, stops = np.abs(depth - image.depth).max(), label(stuck)[1]
    return processed(image, f"speed corrected by up to {moved:.2f} m (stops: {stops})", result)


def _smoothed(
    travel: np.ndarray, felt: np.ndarray, intervals: np.ndarray, stuck: np.ndarray
) -> np.ndarray:
    """The path nearest to both the accelerations and the cable: a Kalman smoother, in one solve."""
    count, tick = len(travel), intervals.mean()

    def difference(times: np.ndarray) -> sparse.csr_array:
        return sparse.diags_array(
            [-1 / times, 1 / times], offsets=[0, 1], shape=(len(times), len(times) + 1)
        )

    velocity = difference(intervals)
    change = difference((intervals[1:] + intervals[:-1]) / 2) @ velocity * _CABLE_TIME**2
    held = np.where(stuck[1:] & stuck[:-1], _CABLE_TIME**2 / tick, 0)
    still = sparse.diags_array(held) @ velocity
    normal = (change.T @ change + still.T @ still).todia()
    pull = change.T @ (felt[1:-1] * _CABLE_TIME**2 - change @ travel) - still.T @ (still @ travel)
    bands = np.array([np.pad(normal.diagonal(k), (k, 0)) for k in (2, 1, 0)])
    diagonal, lag = bands[2].copy(), np.zeros(count)
    for _ in range(_ROUNDS):  # a stuck tool lags far behind its cable, which then counts for little
        bands[2] = diagonal + 1 / (1 + (lag / _USUAL_LAG) ** 2)
        lag = solveh_banded(bands, pull)
    return travel + lag


def _filled(values: ArrayLike, count: int) -> np.ndarray:
    readings = np.asarray(values, float)
    if readings.shape != (count,) or np.isfinite(readings).sum() < max(3, count / 2):
        raise WellyMLError(f"Speed correction needs an acceleration and a time for {count} rows.")
    known = np.flatnonzero(np.isfinite(readings))
    return np.interp(np.arange(count), known, readings[known])
