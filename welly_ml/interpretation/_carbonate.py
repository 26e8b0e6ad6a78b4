"""Telling carbonate from sandstone and shale.

The weights on GR, neutron, density and sonic are rounded from a logistic regression on Volve,
Norne, FORCE 2020, Costa, Sergipe, quadrant 204 and Kansas, together with simulated textbook
sandstone, limestone and dolomite. The other limits were checked on the same wells.
"""

import numpy as np

from welly_ml.interpretation import _equations as equations
from welly_ml.interpretation._hole import Logs

_CLEANEST_GR = 15.0  # API: any less says no more
_QUARTZ_PEF = 2.6  # barite only ever raises PEF, so a reading under this rules calcite out
_CALCITE_PEF = (4.0, 5.8)
_BLOCK = 1.0  # metres
_CHANGE_COST = 15.0  # log-odds times metres that a change of section must earn
_MOST_PER_METRE = 3.0  # log-odds; so a section is at least ten metres thick
_SHALE_PER_METRE = -1.0  # shale belongs in either kind of section, and says less
_CARRIES_ON = 0.1  # log-odds, of clean and firm rock that lacks the logs to say more
_FIRM_RT = (1.2, 30.0)  # ohm.m: wet sand reads less, and oil sand more

# What makes a section believed. Cemented, silty or badly calibrated sandstone gives weak odds too.
_CLEAR_ODDS, _CLEAR_LENGTH = 1.7, 25.0  # P75 of the log-odds; metres
_WEAK_ODDS, _WEAK_LENGTH = 1.0, 60.0  # enough in rock that is also tight and clean
_PURE_LENGTH = 80.0  # metres of firm rock under `_CLEANEST_GR`, which need no porosity log


def carbonate_odds(logs: Logs) -> np.ndarray:
    """Log-odds that each sample is carbonate, with NPHI on the limestone scale. NaN with no logs.

    Limestone has no gap between neutron and density, where sandstone has a negative one unless
    shale closes it; and shale shows on GR. At one porosity, carbonate is also the faster.
    """
    density = equations.density_porosity(logs["RHOB"], 2.71, 1.0)
    sonic = equations.wyllie_porosity(logs["DT"], 47.6, 189.0)
    separation, porosity = logs["NPHI"] - density, (logs["NPHI"] + density) / 2
    gamma = np.log(np.clip(logs["GR"], _CLEANEST_GR, 150) / _CLEANEST_GR)
    slowness = np.nan_to_num(np.clip(sonic - porosity, 0, 0.08), nan=0.04)
    odds = (
        5.2
        - 3.2 * gamma
        + 85 * np.clip(separation, -0.1, -0.01)
        + 30 * np.clip(separation, -0.01, 0.06)
        - 30 * np.maximum(separation - 0.15, 0)  # beyond dolomite: clay or iron minerals
        - 12 * np.clip(porosity, 0.05, 0.4) * np.minimum(gamma, 0.7)
        - 14 * slowness
    )
    # One porosity log cannot tell minerals apart. But very clean, tight rock is seldom sandstone.
    lone = np.where(np.isnan(density), np.where(np.isnan(sonic), logs["NPHI"], sonic), density)
    by_one = 3.0 - 3.2 * gamma - 20 * np.maximum(lone, 0.03)
    odds = np.where(np.isnan(odds), np.maximum(by_one, -0.2 - 0.6 * gamma), odds)
    pef = logs["PEF"]
    if np.mean(pef > _CALCITE_PEF[1]) <= 0.02 * np.mean(pef > 0):  # so the mud has no barite
        # This finds the carbonate whose uranium would pass for shale.
        calcite = (pef > _CALCITE_PEF[0]) & (np.abs(separation) < 0.04) & (logs["GR"] < 75)
        odds = np.where(calcite & (porosity < 0.15), np.maximum(odds + 3, 2.0), odds)
    ooze = (logs["NPHI"] > 0.36) & (separation > 0.06)  # clean, but far too porous for dolomite
    return np.where((pef < _QUARTZ_PEF) | ooze, np.minimum(odds, -2.0), odds)


def carbonate_sections(depth: np.ndarray, odds: np.ndarray, logs: Logs) -> np.ndarray:
    """Where carbonate is the rule: the best division of the well, with a cost for each change.

    A section carries on past the end of the neutron and density while the rock is clean and firm.
    """
    gr = logs["GR"]
    evidence = np.clip(odds, -_MOST_PER_METRE, _MOST_PER_METRE)
    evidence = np.where(gr > 75, np.maximum(evidence, _SHALE_PER_METRE), evidence)
    by_gr = np.where(gr < 25, 0.0, -0.5)
    evidence = np.where(np.isnan(evidence), np.where(np.isnan(gr), -0.01, by_gr), evidence)
    firm = _may_be_tight_carbonate(logs)
    evidence = np.where(firm, np.maximum(evidence, _CARRIES_ON), evidence)
    pure = firm & (gr < _CLEANEST_GR) & np.isfinite(logs["RT"])
    evidence = np.where(pure, np.maximum(evidence, 4 * _CARRIES_ON), evidence)

    _, block = np.unique(np.floor(depth / _BLOCK), return_inverse=True)
    share = _BLOCK / np.bincount(block)[block]  # metres, which leave out gaps in the depths
    sections = _best_division(np.bincount(block, evidence * share).tolist())[block]
    for start, stop in np.flatnonzero(np.diff(sections, prepend=0, append=0)).reshape(-1, 2):
        rows = slice(start, stop)
        if share[rows] @ pure[rows] < _PURE_LENGTH:
            section = {name: values[rows] for name, values in logs.items()}
            sections[rows] = _is_believed(odds[rows], section, share[rows].sum())
    return sections


def _may_be_tight_carbonate(logs: Logs) -> np.ndarray:
    """Clean rock with no neutron-density pair, in which no other log speaks against it."""
    against = (logs["RT"] < _FIRM_RT[0]) | (logs["RT"] > _FIRM_RT[1]) | (logs["PEF"] < _QUARTZ_PEF)
    against |= (logs["DT"] > 80) | (logs["RHOB"] < 2.4) | (logs["NPHI"] > 0.2)
    return (logs["GR"] < 28) & np.isnan(logs["RHOB"] + logs["NPHI"]) & ~against


def _is_believed(odds: np.ndarray, logs: Logs, length: float) -> bool:
    """Judged on the samples that have neutron and density, if a fair part of the section does."""
    paired = np.isfinite(odds + logs["RHOB"] + logs["NPHI"])
    judged = paired if paired.mean() > 0.1 else np.isfinite(odds)
    if length < _CLEAR_LENGTH or not judged.any():
        return False
    best = np.percentile(odds[judged], 75)
    tight = np.mean((logs["RHOB"][judged] > 2.45) | (logs["DT"][judged] < 75)) > 0.5
    clean = np.mean(logs["GR"] < 30) > 0.25
    return bool(
        best >= _CLEAR_ODDS or (best >= _WEAK_ODDS and length >= _WEAK_LENGTH and tight and clean)
    )


def _best_division(evidence: list[float]) -> np.ndarray:
    """Viterbi's algorithm for two states, which needs only the lead of one over the other."""
    leads, lead = [], 0.0
    for value in evidence:
        lead = min(max(lead, -_CHANGE_COST), _CHANGE_COST) + value
        leads.append(lead)
    states, state = [], lead > 0
    for lead in reversed(leads):
        if abs(lead) > _CHANGE_COST:
            state = lead > 0
        states.append(state)
    return np.array(states[::-1], bool)
