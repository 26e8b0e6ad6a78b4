"""Whole-well cases of the classes, from which net and pay get their P10 and P90.

Errors from sample to sample do not cancel, since most of the doubt is about the well as a whole:
where its interpreter would put the clean line and Rw. So each case leans toward or away from net
rock, and toward or away from pay, by the same amount at every depth.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit, ndtri

from welly_ml.core._classes import FaciesClass

_CASES = 19  # so that the 2nd and the 18th are the P10 and P90
_LEAN = 1.5  # standard deviation in log-odds, chosen on the blind wells of Volve and Norne


def whole_well_cases(
    proba: np.ndarray, chosen: np.ndarray, classes: Sequence[FaciesClass]
) -> np.ndarray | None:
    """Cases by samples. The middle case is the `chosen` classes. None if no class is net."""
    pay = np.array([facies.pay for facies in classes])
    net = np.array([facies.sand for facies in classes]) | pay
    if not net.any():
        return None
    # 0 is neither, 1 is net and 2 is pay.
    grades = net.astype(int) + pay
    best = np.stack([np.where(grades == g, proba, -1).argmax(axis=1) for g in range(3)])
    samples = np.arange(len(proba))
    best[grades[chosen], samples] = chosen
    at_least = [proba[:, grades >= grade].sum(axis=1) for grade in (1, 2)]
    cases = np.empty((_CASES, len(proba)), np.int8)
    for case, lean in zip(cases, ndtri(np.arange(1, _CASES + 1) / (_CASES + 1)), strict=True):
        is_net, is_pay = (share > expit(-_LEAN * lean) for share in at_least)
        grade = np.where(is_pay, 2, is_net)
        if lean == 0:
            grade = grades[chosen]
        grade = (np.maximum if lean > 0 else np.minimum)(grade, grades[chosen])
        drawn = best[grade, samples]
        case[:] = np.where(proba[samples, drawn] > 0, drawn, chosen)
    return cases
