"""Adapting a model to one well from a few labelled samples, without its training data.

What differs from well to well is mostly the interpreter's end points and the tools' calibration.
So the model is asked how its answer would move if a main log read a little higher, and the picks
decide how far to go in each such direction. Those amounts are Gaussian processes in depth
(Rasmussen and Williams, 2006): alike throughout the well, and more so nearby and within a zone.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import log_softmax, softmax

from welly_ml.core._classes import fluid_groups
from welly_ml.core._zones import zone_names
from welly_ml.facies._evidence import Evidence
from welly_ml.processors._steps import logs_behind
from welly_ml.support._support import TOO_FEW_LOGS

# Chosen while looking at the blind wells of benchmarks/volve_picks.py.
_SHARPNESS = 2.3  # once a well's own calibration is known, its classes are this much surer
_KEPT_SHARPNESS = 1.3  # and the picks reveal only part of it
_LOGS = 3
_OFFSET, _GAIN = 0.25, 0.2  # the steps tried, in standard deviations and as a share
_SIZE_OF_STEP, _SIZE_OF_BIAS, _SIZE_OF_SHARPENING = 0.33, 0.35, 0.2
_MOST_STEP, _MOST_BIAS = 12.0, 2.5  # in those sizes
_PLAUSIBLE = 0.01  # a pick that the model thinks less likely than this counts for less
_FIRST_PICK = 0.3  # of the way; chosen on the single picks of benchmarks/fields.py
_REACH = 400.0  # metres
_KNOTS, _MODES = 120, 24


@dataclass(frozen=True)
class AdaptationBasis:
    """The ways in which a well's log-odds may differ from the model's.

    Its classes are the `columns` of the evidence's probabilities that are not all zero.
    `directions` is samples by classes by ways. The amount of each way along the well is
    `modes` (samples by modes) times standard normal weights, levelling off at its `limits`: no
    calibration explains a pick of coal in clean sand, and it must not turn the well to coal.
    """

    columns: np.ndarray
    proba: np.ndarray
    logits: np.ndarray
    directions: np.ndarray
    modes: np.ndarray
    limits: np.ndarray

    def moved(self, weights: np.ndarray, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        amounts = self.limits * np.tanh(self.modes[rows] @ weights / self.limits)
        return self.logits[rows] + np.einsum("skw,sw->sk", self.directions[rows], amounts)


def adaptation_basis(evidence: Evidence) -> AdaptationBasis:
    columns = np.flatnonzero(evidence.probabilities.any(axis=0))
    proba = evidence.probabilities[:, columns]
    logits = _logits(proba)
    samples, classes = logits.shape
    ways = [_SIZE_OF_STEP * gradient[:, columns] for gradient in _gradients(evidence)]
    ways.append(_SIZE_OF_SHARPENING * logits)
    biases = np.broadcast_to(_SIZE_OF_BIAS * np.eye(classes), (samples, classes, classes))
    directions = np.concatenate([np.stack(ways, axis=2), biases], axis=2)
    limits = np.repeat([_MOST_STEP, _MOST_BIAS], [len(ways) - 1, classes + 1])
    directions[~_open_to_picks(evidence)] = 0
    return AdaptationBasis(columns, proba, logits, directions, _modes(evidence), limits)


def adapt(
    basis: AdaptationBasis, rows: np.ndarray, labels: np.ndarray, weight: np.ndarray, picks: int
) -> np.ndarray:
    """Probabilities of all samples, given the labels of `rows`, each counted `weight` times.

    A few `picks` move the well only part of the way: any one may be odd rock, and not calibration.
    """
    shape = basis.modes.shape[1], basis.directions.shape[2]
    weight = weight * np.minimum(1, basis.proba[rows, labels] / _PLAUSIBLE)
    truth = np.eye(basis.logits.shape[1])[labels]

    def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
        log_proba = log_softmax(_SHARPNESS * basis.moved(flat.reshape(shape), rows), axis=1)
        errors = _SHARPNESS * weight[:, None] * (np.exp(log_proba) - truth)
        room = 1 - np.tanh(basis.modes[rows] @ flat.reshape(shape) / basis.limits) ** 2
        pull = np.einsum("sk,skw->sw", errors, basis.directions[rows])
        gradient = basis.modes[rows].T @ (room * pull)
        return flat @ flat / 2 - weight @ (log_proba * truth).sum(axis=1), flat + gradient.ravel()

    best = minimize(
        loss, np.zeros(np.prod(shape)), jac=True, method="L-BFGS-B", options={"maxiter": 150}
    )
    earned = 1 + (_KEPT_SHARPNESS - 1) * min(1.0, weight.sum() / 100)
    share = min(1.0, _FIRST_PICK * np.sqrt(picks))
    moved = basis.logits + share * (basis.moved(best.x.reshape(shape)) - basis.logits)
    adapted = softmax(earned * moved, axis=1)
    # No pick elsewhere shows a fluid where the logs cannot.
    adapted *= basis.proba > 0
    return adapted / adapted.sum(axis=1, keepdims=True)


def most_telling(
    basis: AdaptationBasis,
    proba: np.ndarray,
    starts: np.ndarray,
    known: np.ndarray,
    allowed: np.ndarray,
    count: int,
) -> list[int]:
    """The windows whose labels would most reduce the uncertainty of the whole well, best first.

    This is greedy A-optimal design. `starts` holds each window's first sample. `known` marks
    those that are labelled already, and `allowed` those that may be chosen.
    """
    centred = basis.directions - np.einsum("sk,skw->sw", proba, basis.directions)[:, None]
    information = np.add.reduceat(
        (centred * proba[:, :, None]).transpose(0, 2, 1) @ centred, starts
    )
    modes, ways = basis.modes[starts], information.shape[1]
    size = modes.shape[1] * ways
    pairs = (modes[:, :, None] * modes[:, None]).reshape(len(modes), -1)

    def summed(chosen: np.ndarray) -> np.ndarray:
        total = pairs[chosen].T @ information[chosen].reshape(-1, ways**2)
        return (
            total.reshape(*[modes.shape[1]] * 2, ways, ways)
            .transpose(0, 2, 1, 3)
            .reshape(size, size)
        )

    def at_windows(matrix: np.ndarray) -> np.ndarray:
        blocks = matrix.reshape(modes.shape[1], ways, -1, ways).transpose(0, 2, 1, 3)
        return (pairs @ blocks.reshape(-1, ways**2)).reshape(-1, ways, ways)

    total_information, taken = summed(np.ones(len(starts), bool)), known.copy()
    order: list[int] = []
    while len(order) < count and (allowed & ~taken).any():
        covariance = np.linalg.inv(np.eye(size) + summed(taken))
        learned = np.linalg.solve(np.eye(ways) + information @ at_windows(covariance), information)
        gains = np.einsum(
            "cab,cba->c", learned, at_windows(covariance @ total_information @ covariance)
        )
        order.append(int(np.where(allowed & ~taken, gains, -np.inf).argmax()))
        taken[order[-1]] = True
    return order


def _logits(probabilities: np.ndarray) -> np.ndarray:
    logits = np.log(probabilities + 0.002)
    return logits - logits.mean(axis=1, keepdims=True)


def _open_to_picks(evidence: Evidence) -> np.ndarray:
    """Calibration means nothing where the logs are lacking, or where physics has decided."""
    lacking = [reason for reason in set(evidence.reasons) if reason.startswith(TOO_FEW_LOGS)]
    rows = ~evidence.carbonate & ~np.isin(evidence.reasons, lacking)
    return rows if rows.any() else ~rows


def _gradients(evidence: Evidence) -> list[np.ndarray]:
    """How the log-odds move with an offset of each main log, and with a gain of the first."""
    learner, inputs, rows = evidence.learner, list(evidence.model.logs), _open_to_picks(evidence)
    matrix = evidence.matrix[rows]
    measured = {item.name for item in evidence.model.inputs if not (item.text or item.place)}
    present = {name for i, name in enumerate(learner.features) if np.isfinite(matrix[:, i]).any()}
    main = [name for name in evidence.model.importance.index if name in measured & present][:_LOGS]
    gradients = []
    for name in main:
        values = matrix[:, learner.features.index(name)]
        low, middle, high = np.nanpercentile(values, [5, 50, 95])
        if high == low:
            continue
        # The features that follow the log's level move with it, as they do along this well.
        columns = [
            i
            for i, feature in enumerate(learner.features)
            if feature in present
            and name in logs_behind(feature, inputs)
            and _follows_level(feature)
        ]
        swing = np.nan_to_num(np.clip(values, low, high) - middle)
        ratios = swing @ np.nan_to_num(
            matrix[:, columns] - np.nanmedian(matrix[:, columns], axis=0)
        )
        ratios /= swing @ np.nan_to_num(values - middle)
        steps = [np.full(len(values), _OFFSET * (high - low) / 3.3)]
        if name == main[0]:
            steps.append(_GAIN * np.nan_to_num(values - low).clip(0))
        for step in steps:
            answers = []
            for sign in (1, -1):
                nudged = matrix.copy()
                nudged[:, columns] += sign * step[:, None] * ratios
                answers.append(_logits(learner.predict_proba(nudged)))
            gradient = np.zeros(evidence.probabilities.shape)
            gradient[np.ix_(rows, np.array(learner.met))] = (answers[0] - answers[1]) / 2
            for unknown, fluids in fluid_groups(evidence.classes).items():
                gradient[:, unknown] += gradient[:, fluids].mean(axis=1) if fluids else 0
            gradients.append(gradient)
    return gradients


def _follows_level(feature: str) -> bool:
    what = feature.rpartition("/")[2]
    return not (what.startswith(("spread", "excess")) and what.endswith("m"))


def _modes(evidence: Evidence) -> np.ndarray:
    """The leading eigenfunctions of the covariance in depth, by Nyström's method."""
    depth = evidence.metres
    zones = pd.factorize(zone_names(evidence.well, evidence.depth))[0]
    rows = np.flatnonzero(_open_to_picks(evidence))
    even = np.linspace(0, len(rows) - 1, _KNOTS).astype(int)
    knots = rows[np.union1d(even, np.unique(zones[rows], return_index=True)[1])]
    nearby = np.exp(-np.abs(depth[:, None] - depth[knots]) / _REACH)
    covariance = 1.0 + 0.8 * nearby + 0.8 * (zones[:, None] == zones[knots])
    sizes, shapes = np.linalg.eigh(covariance[knots])
    leading = np.flatnonzero(sizes > 1e-6)[-_MODES:]
    return covariance @ (shapes[:, leading] / np.sqrt(sizes[leading]))
