"""The log that a tool would record in given beds."""

from collections.abc import Mapping

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._logs import SIMULATED, Channel, WellLogs
from welly_ml.core._mnemonics import known_log
from welly_ml.core._units import convert_depth
from welly_ml.resolution._log import Response, stated_response

_MOST_SAMPLES = 20_000_000


def simulated_well(
    beds: Beds,
    values: Mapping[str, Mapping[str, float]],
    step: float,
    response: Response,
    noise: float,
    seed: int,
) -> WellLogs:
    """Each bed's value runs on into any gap below it, where the log itself is left blank."""
    if not 0 < (beds.bases[-1] - beds.tops[0]) / (step or np.inf) < _MOST_SAMPLES or noise < 0:
        raise WellyMLError("The step must be a length such as 0.1524 and noise not negative.")
    depth = np.round(np.arange(beds.tops[0], beds.bases[-1] + step / 1000, step), 6)
    metres = convert_depth(depth, beds.unit, "m")
    edges = convert_depth(beds.tops[1:], beds.unit, "m")
    rng, channels = np.random.default_rng(seed), []
    for name, by_class in values.items():
        if not isinstance(by_class, Mapping):
            raise WellyMLError("Give values as {log: {class: value}}.")
        if absent := set(beds.names) - set(by_class):
            raise WellyMLError(f"{name} has no value for {listing(sorted(absent))}.")
        known = known_log(name)
        tool = stated_response(known.name if known else name, response)
        if tool is None:
            raise WellyMLError(
                f"{name} has no usual response. Give its span in metres as response=."
            )
        log = tool.simulate(edges, [by_class[facies] for facies in beds.names], metres)
        log = np.where(beds.index_at(depth) < 0, np.nan, log * rng.normal(1, noise, len(log)))
        channels.append(
            Channel(name, depth, log, known.quantity.unit if known else "", "Simulated")
        )
    name = beds.origin.well or "Simulated"
    return WellLogs(name, beds.unit, tuple(channels), header=(SIMULATED,))
