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
    return np.where(pef < _QUARTZ_PEF, np.minimum(odds, -2.0), odds)


def carbonate_sections(depth: np.ndarray, odds: np.ndarray, gr: np.ndarray) -> np.ndarray:
    """Where carbonate is the rule: the best division of the well, with a cost for each change.

    A section carries on past the end of the porosity logs for as long as GR stays very low.
    """
    evidence = np.clip(odds, -_MOST_PER_METRE, _MOST_PER_METRE)
    evidence = np.where(gr > 75, np.maximum(evidence, _SHALE_PER_METRE), evidence)
    by_gr = np.where(gr < 25, 0.01, -0.5)
    evidence = np.where(np.isnan(evidence), np.where(np.isnan(gr), -0.01, by_gr), evidence)
    _, block = np.unique(np.floor(depth / _BLOCK), return_inverse=True)
    by_block = np.bincount(block, evidence) / np.bincount(block) * _BLOCK
    sections = _best_division(by_block.tolist())[block]
    return sections & _touches(sections, odds > 0)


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


def _touches(runs: np.ndarray, seed: np.ndarray) -> np.ndarray:
    """Whether each sample's run of equal values holds a seed."""
    run = np.cumsum(np.append(0, runs[1:] != runs[:-1]))
    return np.bincount(run, seed)[run] > 0
