"""From many cases, and what is known in the well, to likely parameters and a few draws."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from welly_ml.interpretation._draws import N_DRAWS
from welly_ml.interpretation._parameters import QUANTITIES, Draws, Parameters, ZoneParameters

# What is seen in one zone counts this much in another beside it, and fades with distance.
_OTHER_ZONE, _SAME_FORMATION = 0.25, 0.7
_REACH = 1000.0  # metres
# The weight of the median case, beside 1 for all the others. It keeps the likely parameters where
# they are until something speaks against them, so a pick that agrees with them changes little.
_MEDIAN_WEIGHT = 0.3
_P10_TO_P90 = 2.563  # standard deviations


class Observation(NamedTuple):
    """A pick or some core, at a depth in metres, with its log-likelihood in each case."""

    what: str
    depth: float
    log_likelihood: np.ndarray


def case_weights(cases: Parameters, observations: Sequence[Observation]) -> np.ndarray:
    """Cases by zones. Each zone's add up to 1."""
    assert cases.draws is not None
    log_weights = np.zeros_like(next(iter(cases.draws.values())))
    if observations:
        bearing = bearings(cases, np.array([seen.depth for seen in observations]))
        log_weights = np.array([seen.log_likelihood for seen in observations]).T @ bearing
    weights = np.exp(log_weights - log_weights.max(axis=0))
    weights[0] *= _MEDIAN_WEIGHT * len(weights)
    return weights / weights.sum(axis=0)


def bearings(cases: Parameters, depth: np.ndarray) -> np.ndarray:
    """Depths by zones: how much of what is seen at that depth bears on that zone."""
    tops, bases = np.array([[zone.top, zone.base] for zone in cases.zones]).T
    names = np.array([zone.name for zone in cases.zones])
    home = np.maximum(np.searchsorted(tops, depth, "right") - 1, 0)
    distance = np.maximum(np.maximum(tops - depth[:, None], depth[:, None] - bases), 0)
    bearing = np.where(names == names[home, None], _SAME_FORMATION, _OTHER_ZONE)
    bearing[np.arange(len(depth)), home] = 1
    return bearing * np.exp(-distance / _REACH)


def likely_parameters(
    cases: Parameters, observations: Sequence[Observation] = (), n_draws: int = N_DRAWS
) -> Parameters:
    """Each zone's central values and their spreads, with `n_draws` whole-well draws."""
    assert cases.draws is not None
    weights = case_weights(cases, observations)
    zones = tuple(
        _central(zone, {name: v[:, index] for name, v in cases.draws.items()}, weights[:, index])
        for index, zone in enumerate(cases.zones)
    )
    return Parameters(zones, _resampled(cases.draws, weights, n_draws))


def _central(zone: ZoneParameters, draws: Draws, weights: np.ndarray) -> ZoneParameters:
    values, spreads = dict(zone.values), dict(zone.spreads)
    for name, drawn in draws.items():
        if np.isnan(drawn).any():
            continue
        logarithmic = QUANTITIES[name].logarithmic
        order = np.argsort(drawn)
        ordered = np.log(drawn[order]) if logarithmic else drawn[order]
        low, centre, high = ordered[np.searchsorted(weights[order].cumsum(), [0.1, 0.5, 0.9])]
        values[name] = float(f"{np.exp(centre) if logarithmic else centre:.4g}")
        spreads[name] = float(f"{(high - low) / _P10_TO_P90:.2g}")
    return replace(zone, values=values, spreads=spreads)


def _resampled(draws: Draws, weights: np.ndarray, n_draws: int) -> Draws:
    """Evenly through the cases, from the shaliest to the cleanest, so that a few will do."""
    lines = [
        draws[name] * share for name, share in (("gr_clean", 3), ("gr_shale", 1)) if name in draws
    ]
    order = np.argsort(np.nansum(lines, axis=(0, 2))) if lines else np.arange(len(weights))
    places = (np.arange(n_draws) + 0.5) / n_draws
    chosen = np.array(
        [order[np.searchsorted(zone, places)] for zone in weights[order].cumsum(axis=0).T]
    ).T
    return {name: np.take_along_axis(values, chosen, axis=0) for name, values in draws.items()}
