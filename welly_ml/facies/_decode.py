"""From samples to beds: by Viterbi's algorithm (1967), and by removing thin beds.

A bed boundary costs more the rarer that succession of classes was in training.
"""

import heapq
from collections.abc import Sequence

import numpy as np
from msgspec import field
from numpy.lib.stride_tricks import sliding_window_view

from welly_ml.core._beds import run_starts
from welly_ml.core._grid import EPSILON, cells
from welly_ml.facies._data import Rows
from welly_ml.learning._model_file import Record, require

# Metres of wrong rock that a boundary is worth. Each fit chooses among them on held-out wells.
_STRENGTHS = (0.004, 0.008, 0.016, 0.03, 0.06, 0.12)
_CHUNK, _MARGIN = 384, 64
_BED_RATIO = (0.9, 1.2)  # the trials are noisier than the model, so they may have more beds


class Decoder(Record, frozen=True):
    """`boundaries` holds the cost from each class, above, to each, below."""

    strength: float = field(name="strength")
    boundaries: list[list[float]] = field(name="boundaries")

    def check(self) -> None:
        require(self.strength >= 0, "a bed boundary has a negative cost")

    def among(self, met: Sequence[int], count: int) -> "Decoder":
        """For `count` classes, of which it knows those `met`. The others' costs are the least."""
        known = np.array(self.boundaries)
        boundaries = (1 - np.eye(count)) * known[known > 0].min(initial=known.max())
        boundaries[np.ix_(met, met)] = known
        return Decoder(self.strength, boundaries.tolist())

    def decode(self, costs: np.ndarray, thickness: np.ndarray, joined: np.ndarray) -> np.ndarray:
        """The cheapest classes. `joined` says whether each sample touches the one above."""
        size = len(costs)
        padding = (_MARGIN, _MARGIN + -size % _CHUNK)

        def chunked(values: np.ndarray) -> np.ndarray:
            """Overlapping chunks are decoded side by side, far faster than one long sequence."""
            padded = np.pad(values, [padding] + [(0, 0)] * (values.ndim - 1))
            return sliding_window_view(padded, _CHUNK + 2 * _MARGIN, axis=0)[::_CHUNK]

        sample_costs, touching = chunked(costs * thickness[:, None]), chunked(joined)
        boundaries = self.strength * np.array(self.boundaries)
        chunks, classes, steps = sample_costs.shape
        totals, came_from = np.zeros((chunks, classes)), np.empty((steps, chunks, classes), int)
        for step in range(steps):
            ways = totals[:, :, None] + boundaries * touching[:, step, None, None]
            came_from[step] = ways.argmin(axis=1)
            totals = ways.min(axis=1) + sample_costs[:, :, step]
        path, every = np.empty((chunks, steps), int), np.arange(chunks)
        current = totals.argmin(axis=1)
        for step in reversed(range(steps)):
            path[:, step] = current
            current = came_from[step, every, current]
        return path[:, _MARGIN:-_MARGIN].ravel()[:size]


def tune_decoder(
    rows: Rows, tested: Rows, expected: np.ndarray, costs: np.ndarray
) -> Decoder | None:
    """The cheapest on held-out wells, of those that give about as many beds as their labels."""
    joined = rows.cells()[1][1:]
    above, below = rows.labels[:-1][joined], rows.labels[1:][joined]
    counts = np.bincount(above * rows.classes + below, minlength=rows.classes**2) + 1.0
    counts = counts.reshape(rows.classes, rows.classes) * (1 - np.eye(rows.classes))
    surprise = 1 - np.log(counts / counts.sum(axis=1, keepdims=True) + np.eye(rows.classes))
    boundaries = (surprise * (1 - np.eye(rows.classes)) * costs.sum() / (costs != 0).sum()).tolist()

    thickness, joined = tested.cells()

    def beds(labels: np.ndarray) -> int:
        return 1 + int(np.sum((labels[1:] != labels[:-1]) & joined[1:]))

    best, chosen = (np.inf, np.inf), None
    for decoder in (None, *(Decoder(strength, boundaries) for strength in _STRENGTHS)):
        path = decoder.decode(expected, thickness, joined) if decoder else expected.argmin(axis=1)
        ratio = beds(path) / beds(tested.labels)
        misfit = max(_BED_RATIO[0] - ratio, ratio - _BED_RATIO[1], 0)
        if (score := (misfit, float(costs[tested.labels, path].mean()))) < best:
            best, chosen = score, decoder
        if ratio < _BED_RATIO[0]:
            break
    return chosen


def absorb_thin_beds(
    depth: np.ndarray, class_index: np.ndarray, merit: np.ndarray, limit: float
) -> np.ndarray:
    """Give each thin bed, thinnest first, to the neighbour whose class suits its samples best.

    `merit` is samples by classes. A thin bed with a gap on both sides stays as it is.
    """
    tops, bases = cells(depth)
    starts = run_starts(tops, bases, class_index).tolist()
    stop_of = dict(zip(starts, [*starts[1:], len(class_index)], strict=True))
    start_of = {stop: start for start, stop in stop_of.items()}
    class_index = class_index.copy()

    def thickness(start: int) -> float:
        return float(bases[stop_of[start] - 1] - tops[start])

    def touch(edge: int) -> bool:
        inner = 0 < edge < len(class_index)
        return (
            inner
            and min(class_index[edge - 1], class_index[edge]) >= 0
            and tops[edge] <= bases[edge - 1]
        )

    queue = [(thickness(start), start) for start in starts if class_index[start] >= 0]
    heapq.heapify(queue)
    while queue and queue[0][0] < limit - EPSILON:
        size, start = heapq.heappop(queue)
        if start not in stop_of or size != thickness(start):
            continue
        stop = stop_of[start]
        options = [
            class_index[row] for edge, row in ((start, start - 1), (stop, stop)) if touch(edge)
        ]
        if not options:
            continue
        class_index[start:stop] = options[int(merit[start:stop, options].sum(axis=0).argmax())]
        if touch(stop) and class_index[stop] == class_index[start]:
            stop = stop_of.pop(stop)
        if touch(start) and class_index[start - 1] == class_index[start]:
            del stop_of[start]
            start = start_of[start]
        stop_of[start], start_of[stop] = stop, start
        heapq.heappush(queue, (thickness(start), start))
    return class_index
