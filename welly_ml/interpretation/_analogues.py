"""Cases of a new well's parameters, each borrowed from like zones of the training wells.

The well's own picked parameters are one more analogue. They prevail where no training zone is
like the new one, as in overburden or in another field.
"""

import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from welly_ml.core._errors import listing
from welly_ml.core._stratigraphy import unit_words
from welly_ml.interpretation._draws import draw_parameters, within_limits
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import QUANTITIES, Parameters, ZoneParameters
from welly_ml.interpretation._posterior import central_values
from welly_ml.interpretation._prior import Example, Prior, formation_of, parameters_of, zone_traits
from welly_ml.interpretation._stages import STAGES, Stage

N_CASES = 1000

# The constants were chosen on Volve held out by family, and on Volve and Norne from each other.
# By trait: the difference at which two zones begin to be unlike.
_UNLIKE = {
    "carbonate": 0.5,
    "gr_clean": 15.0,
    "gr_low": 60.0,
    "gr_high": 0.5,
    "density": 0.2,
    "neutron": 0.1,
    "resistivity": 5.0,
}
_SAME_FORMATION = 2.0  # times the weight
_FULL_THICKNESS = 200.0  # metres: a thicker zone is hardly better evidence of a choice
_OWN_WEIGHT = {"vsh": 0.3, "phi": 0.05, "sw": 0.1, "perm": 0.01}  # beside 1 for a family's twin
_OWN_OPINION = 1.2  # families that the picked GR lines are worth at least
_LEAST_SHARE = 0.1
_PICKING_ERROR = 2.0  # API: picked clean lines that differ by less say little of the true ones
# Standard deviations about an analogue, since no interpreter repeats another exactly.
SCATTER = {
    "gr_clean": 3.0,
    "gr_shale": 10.0,
    "separation_clean": 0.015,
    "separation_shale": 0.02,
    "matrix_density": 0.012,
    "matrix_slowness": 1.5,
    "neutron_shift": 0.005,
    "rw": 0.15,
    "n": 0.1,
    "perm_intercept": 0.3,
    "perm_factor": 0.5,
}
_SHARED = 0.8  # of that variance holds for the whole well


@dataclass(frozen=True, eq=False)
class Cases:
    """`parameters` has each zone's methods, and `N_CASES` draws. The first is the median.

    `learned` is, by curve and for each zone, the share of cases that come from training wells.
    """

    parameters: Parameters
    learned: dict[str, np.ndarray]


def draw_cases(prior: Prior, evidence: Evidence, picked: Parameters, seed: int = 0) -> Cases:
    """`picked` are the parameters from the well's logs alone."""
    zones, own = list(picked.zones), draw_parameters(picked, N_CASES)
    draws = {name: np.array(values) for name, values in own.items()}
    random = _Random(seed, prior)
    moved: dict[str, list[int]] = {}
    families = len({example.family for example in prior.examples})
    learned = {stage.curve: np.zeros(len(zones)) for stage in STAGES}
    for index, zone in enumerate(picked.zones):
        traits = zone_traits(evidence, picked, index)
        likeness = likeness_of(prior.examples, traits, formation_of(evidence, zone))
        for stage in STAGES:
            method, weights = _weights(prior.examples, likeness, stage)
            names = parameters_of(stage, method)
            share = _borrowed_share(zone, stage, method, weights.sum())
            if share == 0:
                continue
            chosen, borrowed = random.examples(weights, zone), random.uniform(stage.curve) < share
            if stage.curve == "vsh" and method == zone.methods[stage.method]:
                borrowed = random.uniform(stage.curve) < min(
                    share, families / (families + _OWN_OPINION)
                )
            for name in names:
                values = example_values(prior.examples, stage, name, traits)[chosen]
                if name in SCATTER:
                    moves = SCATTER[name] * random.deviates(name, zone)
                    values = (
                        values * np.exp(moves) if QUANTITIES[name].logarithmic else values + moves
                    )
                if name not in draws:
                    draws[name] = np.tile(picked.values_of(name), (N_CASES, 1))
                draws[name][borrowed, index] = values[borrowed]
                moved.setdefault(name, []).append(index)
            reason = _reason(prior.examples, chosen, share)
            choices: dict[str, float | str] = {name: zone.values[name] for name in names}
            zones[index] = zones[index].choose(reason, **choices, **{stage.method: method})
            learned[stage.curve][index] = share
    draws = dict(within_limits(picked, draws))
    centres = central_values(
        {name: draws[name] for name in moved}, np.full((N_CASES, len(zones)), 1 / N_CASES)
    )
    for name, values in draws.items():
        values[0] = picked.values_of(name)
        if name in moved:
            values[0, moved[name]] = centres[name][moved[name]]
    return Cases(Parameters(tuple(zones), within_limits(picked, draws)), learned)


def _borrowed_share(zone: ZoneParameters, stage: Stage, method: str, weight: float) -> float:
    """A zone has one method, so the minority has no say where the two differ."""
    share = weight / (weight + _OWN_WEIGHT[stage.curve])
    lacking = {name for name in stage.methods[method] if np.isnan(zone.values[name])}
    if lacking and stage.curve == "vsh":  # there is no GR
        return 0
    if lacking:
        return float(share > 0.5)
    return share if share > (_LEAST_SHARE if method == zone.methods[stage.method] else 0.5) else 0


def likeness_of(
    examples: Sequence[Example], traits: dict[str, float], formation: str
) -> np.ndarray:
    """A trait that only one of two zones has counts as one unit of difference."""
    theirs = np.array([[e.traits.get(name, np.nan) for name in _UNLIKE] for e in examples])
    ours = np.array([traits.get(name, np.nan) for name in _UNLIKE])
    squares = ((theirs - ours) / list(_UNLIKE.values())) ** 2
    squares = np.where(np.isnan(squares), np.isnan(theirs) != np.isnan(ours), squares)
    names = {name: unit_words(name) for name in {formation, *(e.formation for e in examples)}}
    same = [bool(formation) and names[e.formation] == names[formation] for e in examples]
    return np.exp(-squares.sum(axis=1) / 2) * np.where(same, _SAME_FORMATION, 1)


def _weights(
    examples: Sequence[Example], likeness: np.ndarray, stage: Stage
) -> tuple[str, np.ndarray]:
    """The likeliest method, and the weight of each example: nil if it has another method."""
    choices = [example.choices.get(stage.curve) for example in examples]
    metres = np.array([choice.metres if choice else 0 for choice in choices])
    methods = np.array([choice.method if choice else "" for choice in choices])
    wells = Counter(family for _, family in {(e.well, e.family) for e in examples})
    # Sidetracks were interpreted together, so they are not so many separate opinions.
    weights = likeness * metres / (metres + _FULL_THICKNESS) / [wells[e.family] for e in examples]
    method = max(stage.methods, key=lambda name: weights[methods == name].sum())
    return method, weights * (methods == method)


def example_values(
    examples: Sequence[Example], stage: Stage, name: str, traits: dict[str, float]
) -> np.ndarray:
    """Each example's value. The clean line moves with the picked one, as tools and muds vary."""
    choices = [example.choices.get(stage.curve) for example in examples]
    values = np.array([choice.values.get(name, np.nan) if choice else np.nan for choice in choices])
    if name != "gr_clean" or name not in traits:
        return values
    ours = traits["gr_clean"]
    shift = ours - np.array([example.traits.get("gr_clean", ours) for example in examples])
    return values + shift - _PICKING_ERROR * np.tanh(shift / _PICKING_ERROR)


def _reason(examples: Sequence[Example], chosen: np.ndarray, share: float) -> str:
    wells: Counter[str] = Counter()
    for index, count in enumerate(np.bincount(chosen).tolist()):
        wells[examples[index].well] += count
    chief = listing(well for well, count in wells.most_common(2) if count)
    if share > 0.5:
        return f"learned from like zones of the training wells, above all {chief}"
    return f"picked from the logs, and moved a little toward like zones of {chief}"


class _Random:
    """Random numbers that tie a case's zones together: it tends to follow one training well."""

    def __init__(self, seed: int, prior: Prior) -> None:
        self._seed = seed
        _, self._well = np.unique([example.well for example in prior.examples], return_inverse=True)
        self._waits = self._stream("wells").standard_exponential((N_CASES, self._well.max() + 1))

    def examples(self, weights: np.ndarray, zone: ZoneParameters) -> np.ndarray:
        """One for each case, in proportion to the weights: first a well, then one of its zones."""
        by_well = np.bincount(self._well, weights)
        well = (by_well / self._waits).argmax(axis=1)
        order = np.argsort(self._well, kind="stable")
        order = order[weights[order] > 0]
        place = (by_well.cumsum() - by_well)[well] + self.uniform(f"{zone.top}") * by_well[well]
        return order[np.minimum(np.searchsorted(weights[order].cumsum(), place), len(order) - 1)]

    def uniform(self, name: str) -> np.ndarray:
        return self._stream(name).random(N_CASES)

    def deviates(self, name: str, zone: ZoneParameters) -> np.ndarray:
        """With long tails, so that picks can lead far from the analogues."""
        keys = (name, f"{name}{zone.top}")
        shared, local = (self._stream(key).standard_t(4, N_CASES) for key in keys)
        return np.sqrt(_SHARED) * shared + np.sqrt(1 - _SHARED) * local

    def _stream(self, name: str) -> np.random.Generator:
        return np.random.default_rng([self._seed, zlib.crc32(name.encode())])
