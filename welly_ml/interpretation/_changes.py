"""Finding the depths at which a CPI's parameters change.

Parameters are fitted in many short windows. Each set is tried on the whole CPI, and the cheapest
path through them is found, with a cost for each change. The zones of that path are fitted and
tried in their turn.
"""

import itertools

import numpy as np

from welly_ml.interpretation._evaluate import Methods, Values
from welly_ml.interpretation._fitting import misfit
from welly_ml.interpretation._stages import STAGES, Samples, fit_stage, stage_curve

_WINDOWS, _SHORTEST_WINDOW = 24, 12  # samples for the second
_FITTED_SAMPLES = 50  # in each window
_TRIED_SAMPLES, _BLOCK = 1500, 4
# Metres of misfit that a change must save: a fixed part, and a share of the CPI's length.
# Chosen on Volve, Norne and Costa.
_CHANGE_COST, _CHANGE_SHARE = 5.0, 0.012
_AT_A_TOP = 0.5  # of that cost


def find_changes(samples: Samples, tops: np.ndarray, usual: Values, methods: Methods) -> np.ndarray:
    """The number of samples in each zone of constant parameters. `tops` are in metres.

    `methods` gives one for each of shale volume, porosity and saturation.
    """
    size = len(samples)
    at_tops = np.searchsorted(samples.readings.depth, tops)
    windows = np.linspace(0, size, np.clip(size // _SHORTEST_WINDOW, 1, _WINDOWS) + 1).astype(int)
    stride = -(-size // _TRIED_SAMPLES)
    tried = samples[::stride]
    blocks = np.union1d(np.arange(0, len(tried), _BLOCK), -(-at_tops // stride))
    blocks = blocks[blocks < len(tried)]
    cost = np.full(len(blocks), _CHANGE_COST + _CHANGE_SHARE * samples.thickness.sum())
    cost[np.isin(blocks, -(-at_tops // stride))] *= _AT_A_TOP

    edges = np.union1d(windows, at_tops)
    for _ in range(2):
        sets = _fitted_sets(samples, np.diff(edges), usual, methods)
        by_block = np.add.reduceat(stride * _misfits(sets, tried, methods), blocks, axis=1)
        path = _cheapest_path(by_block.T, cost)
        changes = np.flatnonzero(np.diff(path)) + 1
        edges = np.array([0, *(stride * blocks[changes]), size])
        for number, change in enumerate(changes, start=1):
            first = max(edges[number] - stride * _BLOCK, edges[number - 1] + 1)
            last = min(edges[number] + stride * _BLOCK, edges[number + 1] - 1)
            pair = {name: values[path[[change - 1, change]]] for name, values in sets.items()}
            edges[number] = first + _best_edge(
                pair, samples[first : last + 1], at_tops - first, methods
            )
    return np.diff(edges)


def _fitted_sets(
    samples: Samples, counts: np.ndarray, usual: Values, methods: Methods
) -> dict[str, np.ndarray]:
    some, kept = samples.thinned(counts, _FITTED_SAMPLES)
    sets: dict[str, np.ndarray] = {}
    for stage in STAGES[:3]:
        sets |= fit_stage(stage, methods[stage.method], some, kept, usual).values
    return sets


def _misfits(sets: dict[str, np.ndarray], samples: Samples, methods: Methods) -> np.ndarray:
    """Sets by samples, in metres."""
    values = {name: column[:, None] for name, column in sets.items()}
    total = np.zeros((len(sets["rw"]), len(samples)))
    for stage in STAGES[:3]:
        curve = stage_curve(stage, methods[stage.method], values, samples)
        total += misfit(curve, samples.target(stage), stage.tolerance)
    return total * samples.thickness


def _cheapest_path(misfits: np.ndarray, change_cost: np.ndarray) -> np.ndarray:
    """Viterbi's algorithm, where a change costs the same from any set to any other."""
    totals = misfits.copy()
    for row in range(1, len(totals)):
        totals[row] += np.minimum(totals[row - 1], totals[row - 1].min() + change_cost[row])
    best, path = totals.argmin(axis=1), np.empty(len(totals), int)
    path[-1] = best[-1]
    for row, above in itertools.pairwise(reversed(range(len(totals)))):
        stays = totals[above, path[row]] <= totals[above, best[above]] + change_cost[row]
        path[above] = path[row] if stays else best[above]
    return path


def _best_edge(
    pair: dict[str, np.ndarray], samples: Samples, tops: np.ndarray, methods: Methods
) -> int:
    """The first sample of the lower zone: at a top, unless elsewhere is clearly better."""
    upper, lower = _misfits(pair, samples, methods)
    total = np.append(0, np.cumsum(upper - lower)[:-1])
    total[tops[(tops >= 0) & (tops < len(total))]] -= np.median(samples.thickness)
    return int(total.argmin())
