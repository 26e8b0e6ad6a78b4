"""Cases of a new well's parameters, each borrowed from like zones of the training wells.

The well's own picked parameters are one more analogue. They prevail where no training zone is
like the new one, as in overburden or in another field.
"""

import functools
import zlib
from dataclasses import dataclass

import numpy as np

from welly_ml.core._errors import listing
from welly_ml.interpretation._draws import draw_parameters, within_limits
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._likeness import TrainingZones
from welly_ml.interpretation._parameters import QUANTITIES, Parameters, ZoneParameters
from welly_ml.interpretation._posterior import central_values
from welly_ml.interpretation._prior import Prior, formation_of, parameters_of, zone_traits
from welly_ml.interpretation._stages import STAGES, Stage, has_logs

N_CASES = 1000

# The constants were chosen on Volve held out by family, and on Volve and Norne from each other.
_FULL_THICKNESS = 200.0  # metres: a thicker zone is hardly better evidence of a choice
_OWN_WEIGHT = {"vsh": 0.3, "phi": 0.05, "sw": 0.1, "perm": 0.01}  # beside 1 for a family's twin
_OWN_OPINION = 1.2  # families that the picked GR lines are worth, however like the training zones
_WATER_LINE_ERROR, _OTHER_WATER = 0.5, 0.2  # natural logarithms of a ratio of Rw
_LEAST_SHARE = 0.1
_PICKING_ERROR = 2.0  # API: picked clean lines that differ by less say little of the true ones
# The scale of the scatter about an analogue, since no interpreter repeats another exactly.
SCATTER = {
    "gr_clean": 3.0,
    "gr_shale": 12.0,
    "separation_clean": 0.015,
    "separation_shale": 0.02,
    "matrix_density": 0.012,
    "matrix_slowness": 1.5,
    "neutron_shift": 0.005,
    "rw": 0.2,
    "n": 0.1,
    "perm_intercept": 0.3,
    "perm_factor": 0.5,
}
_SHARED = 0.8  # of that variance holds for the whole well


@dataclass(frozen=True, eq=False)
class Cases:
    """`parameters` has each zone's methods, and `N_CASES` draws. The first is the median.

    `learned` is, by curve and for each zone, how far training has met its like: from 0 to 1.
    """

    parameters: Parameters
    learned: dict[str, np.ndarray]


def draw_cases(prior: Prior, evidence: Evidence, picked: Parameters, seed: int = 0) -> Cases:
    """`picked` are the parameters from the well's logs alone."""
    training, zones = TrainingZones(prior), list(picked.zones)
    draws = {name: np.tile(picked.values_of(name), (N_CASES, 1)) for name in training.values}
    draws |= {name: np.array(drawn) for name, drawn in draw_parameters(picked, N_CASES).items()}
    lottery, moved = _Lottery(training, seed), {name: np.zeros(len(zones), bool) for name in draws}
    learned = {stage.curve: np.zeros(len(zones)) for stage in STAGES}
    all_rows = picked.rows(evidence.readings.depth)
    for index, zone in enumerate(picked.zones):
        readings = evidence.readings[all_rows[index]]
        traits = zone_traits(evidence, picked, index)
        likeness = training.likeness(traits, formation_of(evidence, zone))
        for stage in STAGES:
            alike = likeness * _same_water(training, zone) if stage.curve == "sw" else likeness
            method, weights = _weights(training, alike, stage)
            if not has_logs(method, stage, readings).any():
                continue
            learned[stage.curve][index] = share = _learned_share(zone, stage, method, weights.sum())
            if share == 0:
                continue
            if stage.curve == "vsh" and method == zone.methods[stage.method]:
                share = min(share, training.n_families / (training.n_families + _OWN_OPINION))
            chosen, borrowed = lottery.zones(weights, index), _uniform(seed, stage.curve) < share
            names = parameters_of(stage, method)
            for name in names:
                values = _scattered(name, _values(training, name, zone)[chosen], seed, index)
                draws[name][borrowed, index], moved[name][index] = values[borrowed], True
            choices: dict[str, float | str] = {name: zone.values[name] for name in names}
            reason = _reason(training, weights, share)
            zones[index] = zones[index].choose(reason, **choices, **{stage.method: method})

    draws = dict(within_limits(picked, draws))
    evenly = np.full((N_CASES, len(zones)), 1 / N_CASES)
    centres = central_values({name: draws[name] for name in draws if moved[name].any()}, evenly)
    for name, values in draws.items():
        values[0] = np.where(moved[name], centres.get(name, np.nan), picked.values_of(name))
    return Cases(Parameters(tuple(zones), within_limits(picked, draws)), learned)


def _weights(training: TrainingZones, likeness: np.ndarray, stage: Stage) -> tuple[str, np.ndarray]:
    """The likeliest method, and the weight of each training zone: nil if it has another method."""
    metres, methods = training.metres[stage.curve], training.methods[stage.curve]
    # Sidetracks were interpreted together, so they are not so many separate opinions.
    weights = likeness * metres / (metres + _FULL_THICKNESS) / training.family_size
    method = max(stage.methods, key=lambda name: weights[methods == name].sum())
    return method, weights * (methods == method)


def _same_water(training: TrainingZones, zone: ZoneParameters) -> np.ndarray | float:
    """Like rock may hold other water. Where the well has a water line, that must be near too."""
    if "rw" not in training.values:
        return 1.0
    apart = np.abs(np.nan_to_num(np.log(zone.values["rw"] / training.values["rw"])))
    return np.exp(-((np.maximum(apart - _WATER_LINE_ERROR, 0) / _OTHER_WATER) ** 2) / 2)


def _learned_share(zone: ZoneParameters, stage: Stage, method: str, weight: float) -> float:
    """A zone has one method, so the minority has no say where the two differ."""
    share = weight / (weight + _OWN_WEIGHT[stage.curve])
    if np.isnan([zone.values[name] for name in stage.methods[method]]).any():  # no Rw was picked
        return float(share > 0.5)
    return share if share > (_LEAST_SHARE if method == zone.methods[stage.method] else 0.5) else 0


def _values(training: TrainingZones, name: str, zone: ZoneParameters) -> np.ndarray:
    """The clean line moves with the picked one, since tools and muds vary from well to well."""
    if name != "gr_clean":
        return training.values[name]
    shift = np.nan_to_num(zone.values[name] - training.traits[name])
    return training.values[name] + shift - _PICKING_ERROR * np.tanh(shift / _PICKING_ERROR)


def _scattered(name: str, values: np.ndarray, seed: int, zone: int) -> np.ndarray:
    if name not in SCATTER:
        return values
    shared, local = _deviates(seed, name)
    moves = SCATTER[name] * (
        np.sqrt(_SHARED) * shared + np.sqrt(1 - _SHARED) * np.roll(local, zone)
    )
    return values * np.exp(moves) if QUANTITIES[name].logarithmic else values + moves


def _reason(training: TrainingZones, weights: np.ndarray, share: float) -> str:
    heaviest = np.argsort(-weights, kind="stable")[:3]
    wells = listing(dict.fromkeys(training.wells[heaviest[weights[heaviest] > 0]]))
    if share > 0.5:
        return f"learned from like zones of the training wells, such as those of {wells}"
    return f"picked from the logs, and moved toward like zones of {wells}"


class _Lottery:
    """Draws training zones so that each case tends to follow one training well all the way down."""

    def __init__(self, training: TrainingZones, seed: int) -> None:
        wells, self._well = np.unique(training.wells, return_inverse=True)
        self._waits = _generator(seed, "wells").standard_exponential((N_CASES, len(wells)))
        self._seed = seed

    def zones(self, weights: np.ndarray, zone: int) -> np.ndarray:
        """One for each case, in proportion to the weights: first a well, then one of its zones."""
        by_well = np.bincount(self._well, weights)
        well = (by_well / self._waits).argmax(axis=1)
        order = np.argsort(self._well, kind="stable")
        order = order[weights[order] > 0]
        place = (
            by_well.cumsum()[well] - np.roll(_uniform(self._seed, "zones"), zone) * by_well[well]
        )
        return order[np.minimum(np.searchsorted(weights[order].cumsum(), place), len(order) - 1)]


@functools.lru_cache(maxsize=64)
def _uniform(seed: int, name: str) -> np.ndarray:
    return _generator(seed, name).permutation((np.arange(N_CASES) + 0.5) / N_CASES)


@functools.lru_cache(maxsize=64)
def _deviates(seed: int, name: str) -> np.ndarray:
    """With long tails, so that picks can lead far from the analogues."""
    return _generator(seed, name).standard_t(4, (2, N_CASES))


def _generator(seed: int, name: str) -> np.random.RandomState:
    # RandomState's stream is frozen, so a stored model gives the same cases in any NumPy.
    return np.random.RandomState([seed % 2**32, zlib.crc32(name.encode())])
