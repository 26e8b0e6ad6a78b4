"""From many cases, and what is known in the well, to likely parameters and a few draws."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from welly_ml.interpretation._draws import N_DRAWS
from welly_ml.interpretation._parameters import QUANTITIES, Draws, Parameters

# The constants were chosen on Volve held out by family, with 1, 10 and 20 picks.
# What is seen in one zone counts this much in another beside it, and fades with distance.
_OTHER_ZONE, _SAME_FORMATION = 0.15, 0.4
_REACH = 1000.0  # metres
# The weight of the median case, beside 1 for all the others. It keeps the likely parameters where
# they are until something speaks against them, so a pick that agrees with them changes little.
_MEDIAN_WEIGHT = 0.6
# Parameters that offset each other, so that their separate medians would not fit together. The
# median is taken of what they give in ordinary reservoir rock: shale 0.22 and porosity 0.18.
_TRADE_OFFS = {
    "gr_clean": {"gr_shale": 0.28},
    "matrix_density": {"fluid_density": 0.22, "shale_porosity": -0.45},
    "rw": {"m": 1.7},
    "perm_intercept": {"perm_porosity": 0.18, "perm_shale": 0.22},
}


class Observation(NamedTuple):
    """A pick, core or an edit, at a depth in metres, with its log-likelihood in each case.

    It counts at least `elsewhere` in every zone.
    """

    what: str
    depth: float
    log_likelihood: np.ndarray
    elsewhere: float = 0.0


def case_weights(
    cases: Parameters, observations: Sequence[Observation], median_weight: float = 0.0
) -> np.ndarray:
    """Cases by zones. Each zone's add up to 1."""
    assert cases.draws is not None
    log_weights = np.zeros_like(next(iter(cases.draws.values())))
    if observations:
        bearing = bearings(cases, np.array([seen.depth for seen in observations]))
        bearing = np.maximum(bearing, [[seen.elsewhere] for seen in observations])
        log_weights = np.array([seen.log_likelihood for seen in observations]).T @ bearing
    weights = np.exp(log_weights - log_weights.max(axis=0))
    weights[0] *= 1 + median_weight * len(weights)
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
    centres = {name: drawn[0] for name, drawn in cases.draws.items()}
    if observations:
        centres = central_values(cases.draws, case_weights(cases, observations, _MEDIAN_WEIGHT))
    means = {name: np.average(_scaled(name, v), 0, weights) for name, v in cases.draws.items()}
    spreads = {
        name: np.sqrt(np.average((_scaled(name, drawn) - means[name]) ** 2, 0, weights))
        for name, drawn in cases.draws.items()
    }
    zones = []
    for index, zone in enumerate(cases.zones):
        values = {name: float(f"{centre[index]:.4g}") for name, centre in centres.items()}
        rounded = {
            name: round(float(f"{spread[index]:.2g}"), 6) for name, spread in spreads.items()
        }
        zone = zone.with_spreads(**{name: np.nan_to_num(s).item() for name, s in rounded.items()})
        zones.append(replace(zone, values={**zone.values, **values}))
    return Parameters(tuple(zones), _resampled(cases.draws, weights, n_draws))


def central_values(draws: Draws, weights: np.ndarray) -> dict[str, np.ndarray]:
    """The weighted median of each parameter, by zone."""
    scaled = {name: _scaled(name, drawn) for name, drawn in draws.items()}
    centres = {name: _quantile(drawn, weights, 0.5) for name, drawn in scaled.items()}
    for name in _TRADE_OFFS.keys() & scaled.keys():
        partners = _TRADE_OFFS[name].keys() & scaled.keys()
        offset = sum(
            _TRADE_OFFS[name][p] * np.nan_to_num(scaled[p] - centres[p]) for p in sorted(partners)
        )
        centres[name] = _quantile(scaled[name] + offset, weights, 0.5)
    centres = {n: np.exp(c) if QUANTITIES[n].logarithmic else c for n, c in centres.items()}
    return {n: np.clip(c, draws[n].min(axis=0), draws[n].max(axis=0)) for n, c in centres.items()}


def _scaled(name: str, drawn: np.ndarray) -> np.ndarray:
    return np.log(drawn) if QUANTITIES[name].logarithmic else drawn


def _quantile(drawn: np.ndarray, weights: np.ndarray, share: float) -> np.ndarray:
    order, zones = drawn.argsort(axis=0), np.arange(drawn.shape[1])
    below = (weights[order, zones].cumsum(axis=0) < share).sum(axis=0)
    return drawn[order[below, zones], zones]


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
