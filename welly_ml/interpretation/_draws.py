"""Whole-well cases of the parameters, for ranges on curves and on net and pay."""

import functools
import zlib

import numpy as np
from scipy.special import ndtri

from welly_ml.interpretation._parameters import ORDERED, QUANTITIES, Draws, Parameters

# With 49, the 5th and 45th in order are the P10 and P90. They are stratified, so few will do.
N_DRAWS = 49

_LEAST_SPAN = 0.2  # of the chosen span from clean rock to shale, that a draw keeps


def draw_parameters(parameters: Parameters, n_draws: int = N_DRAWS) -> Draws:
    """The parameters' own draws if they have any, or else cases drawn from their spreads.

    An interpreter who is high in one zone is high in the next, so each case moves a parameter by
    the same number of standard deviations in every zone. The same table gives the same cases.
    """
    if parameters.draws is not None:
        return parameters.draws
    draws = {}
    for name, quantity in QUANTITIES.items():
        spreads = np.array([zone.spreads.get(name, 0.0) for zone in parameters.zones])
        if spreads.any():
            values, moves = parameters.values_of(name), _deviates(name, n_draws)[:, None] * spreads
            draws[name] = values * np.exp(moves) if quantity.logarithmic else values + moves
    return within_limits(parameters, draws)


def within_limits(parameters: Parameters, draws: Draws) -> Draws:
    """The draws clipped to each parameter's limits, with shale kept above clean rock."""
    kept = {
        name: np.clip(values, QUANTITIES[name].low, QUANTITIES[name].high)
        for name, values in draws.items()
    }
    for clean, shale in ORDERED:
        if clean in kept or shale in kept:
            chosen_clean, chosen_shale = parameters.values_of(clean), parameters.values_of(shale)
            least = kept.get(clean, chosen_clean) + _LEAST_SPAN * (chosen_shale - chosen_clean)
            kept[shale] = np.fmax(kept.get(shale, chosen_shale), least)
    return kept


@functools.cache
def _deviates(name: str, n_draws: int) -> np.ndarray:
    """Evenly spaced quantiles of the normal distribution, in an order that depends on the name."""
    quantiles = ndtri(np.arange(1, n_draws + 1) / (n_draws + 1))
    # RandomState's stream is frozen, so a saved table gives the same ranges in any NumPy.
    return np.random.RandomState(zlib.crc32(name.encode())).permutation(quantiles)
