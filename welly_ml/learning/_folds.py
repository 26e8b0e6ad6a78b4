"""Dealing rows into folds: whole families where there are several, or else blocks of depth."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._names import parent_name, well_key
from welly_ml.core._table import DEPTH
from welly_ml.learning._data import TrainingWell
from welly_ml.learning._splitters import DepthBlockSplit, FamilyKFold, Split, depth_blocks

GAP = 5.0  # metres between a held-out block and training, well beyond any tool's span
_MOST_INNER = 4


@dataclass(frozen=True)
class Folds:
    """The rows of some wells, one well after another. `index` is each row's fold.

    With a single family the folds are `blocks` of depth, each with the top and base of the rows
    that are kept out of training on its account.
    """

    index: np.ndarray
    families: np.ndarray
    depth: np.ndarray
    wells: int
    gap: float
    blocks: Sequence[tuple[float, float]] = ()

    @classmethod
    def of(
        cls,
        wells: Sequence[TrainingWell],
        depths: Sequence[np.ndarray],
        count: int,
        gap: float = GAP,
        labelled: np.ndarray | None = None,
    ) -> "Folds":
        """`depths` are those of each well's rows, in metres. All have labels, or the `labelled`."""
        depth = np.concatenate(depths)
        families = np.repeat(np.array([w.family for w in wells], object), list(map(len, depths)))
        if len({well.family for well in wells}) > 1:
            return cls(_by_family(families, count), families, depth, len(wells), gap)
        if labelled is None:
            index, blocks = _by_depth(depth, depth, count, gap)
        else:  # the blocks share out the labels, and reach over the rows between them
            edges = depth_blocks(depth[labelled], count)
            index, blocks = _block_of(depth, edges), [(a - gap, b + gap) for a, b in edges]
        return cls(index, families, depth, len(wells), gap, blocks)

    @property
    def by_depth(self) -> bool:
        return bool(self.blocks)

    def splits(self, within: np.ndarray | None = None) -> list[Split]:
        """Masks of training and test rows; `within` a training mask, those of its inner folds.

        Inner folds are the outer ones again, so that a fit without two of them serves both.
        """
        rows = np.ones(len(self.index), bool) if within is None else within
        index, blocks = self.index, self.blocks
        if len(np.unique(index[rows])) < 2:
            index, blocks = _by_depth(self.depth, self.depth[rows], _MOST_INNER - 1, self.gap)
        folds = np.unique(index[rows])
        count = len(folds) if within is None or len(folds) <= _MOST_INNER + 2 else _MOST_INNER
        splits = []
        for start in range(count):
            held_out = near = np.isin(index, folds[start::count])
            for fold in folds[start::count] if blocks else ():
                near = near | ((self.depth >= blocks[fold][0]) & (self.depth < blocks[fold][1]))
            if (rows & ~near).any():
                splits.append((rows & ~near, rows & held_out))
        if not splits:
            raise WellyMLError(
                f"{np.ptp(self.depth[rows]):.1f} m in one well is too short to hold any of it "
                f"out, with a gap of {self.gap:g} m."
            )
        return splits


def tuning_splits(families: np.ndarray, depth: np.ndarray, count: int) -> list[Split]:
    """Positions of training and test rows for tuning. A short interval gets a shorter gap."""
    if len(np.unique(families)) < 2:
        rows = pd.DataFrame(index=pd.Index(depth, name=DEPTH))
        return list(DepthBlockSplit(count, min(GAP, np.ptp(depth) / 50)).split(rows))
    index = _by_family(families, count)
    return [(np.flatnonzero(index != i), np.flatnonzero(index == i)) for i in np.unique(index)]


def one_fold(wells: Iterable[str], folds: int, most_wells: int) -> list[str]:
    """The wells of one fold in `folds`, by their names alone: for too many to read at once."""
    families: dict[str, list[str]] = {}
    for name in wells:
        families.setdefault(well_key(parent_name(name)), []).append(name)
    if len(families) < 2:
        return []
    shuffled = sorted(families, key=lambda key: zlib.crc32(key.encode()))
    chosen: list[str] = []
    for key in shuffled[: max(1, len(families) // folds)]:
        if not chosen or len(chosen) + len(families[key]) <= most_wells:
            chosen += families[key]
    return chosen


def even_weights(wells: np.ndarray, families: np.ndarray, full_size: int) -> np.ndarray:
    """Each family counts alike, and so does each of its wells that has `full_size` rows."""
    rows = pd.DataFrame({"well": wells, "family": families})
    size = rows.groupby("well")["well"].transform("size")
    weights = np.minimum(size / full_size, 1) / size
    weights /= np.maximum(weights.groupby(rows["family"]).transform("sum"), 1)
    return (weights / weights.mean()).to_numpy()


def _by_family(families: np.ndarray, count: int) -> np.ndarray:
    splitter = FamilyKFold(count, {str(name): str(name) for name in pd.unique(families)})
    index = np.empty(len(families), int)
    for fold, (_, test) in enumerate(splitter.split(None, groups=families)):
        index[test] = fold
    return index


def _by_depth(
    depth: np.ndarray, shared_out: np.ndarray, count: int, gap: float
) -> tuple[np.ndarray, list[tuple[float, float]]]:
    """The gap is measured from a block's own first and last row. One just that far is learned."""
    index = _block_of(depth, depth_blocks(shared_out, count))
    blocks = []
    for block in (depth[index == fold] for fold in range(count)):
        top, base = block.min(initial=np.inf) - gap, block.max(initial=-np.inf) + gap
        blocks.append((np.nextafter(top, np.inf), base))
    return index, blocks


def _block_of(depth: np.ndarray, edges: Sequence[tuple[float, float]]) -> np.ndarray:
    return np.searchsorted([top for top, _ in edges], depth, side="right") - 1
