"""Splitters. Neighbouring samples are nearly equal, so a random split flatters any model."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.model_selection import BaseCrossValidator

from welly_ml.core._errors import WellyMLError
from welly_ml.core._names import find_well
from welly_ml.core._table import depths_of, rows_by_well, well_level, wells_of
from welly_ml.learning._families import find_families

Split = tuple[np.ndarray, np.ndarray]


class FamilyKFold(BaseCrossValidator):
    """Hold out whole wells, each together with its sidetracks.

    Wells are read from the table's index, unless `groups` is passed to `split`.

    Parameters
    ----------
    n_splits
        The most folds. With fewer families than this, each family is a fold.
    families
        ``{well: family}`` for wells whose family should not be found automatically.
    """

    # So that scikit-learn's metadata routing passes `groups` on, as it does to GroupKFold.
    __metadata_request__split: ClassVar = {"groups": True}

    def __init__(self, n_splits: int = 5, families: Mapping[str, str] | None = None) -> None:
        self.n_splits = n_splits
        self.families = families

    def split(self, X: Any, y: Any = None, groups: Any = None) -> Iterator[Split]:
        """Hold out each fold of families in turn.

        Parameters
        ----------
        X
            A table indexed by well and depth, such as ``project.ml.table()``.
        y
            Not used. It is there for scikit-learn's pipelines.
        groups
            The well of each row, if the index does not give it.

        Returns
        -------
        iterator of (train, test)
            The positions of the rows to train on and of those held out, for each fold.
        """
        folds = self._folds(X, groups)
        for fold in np.unique(folds):
            yield np.flatnonzero(folds != fold), np.flatnonzero(folds == fold)

    def get_n_splits(self, X: Any = None, y: Any = None, groups: Any = None) -> int:
        """Count the folds.

        Parameters
        ----------
        X
            A table indexed by well and depth, such as ``project.ml.table()``.
        y
            Not used. It is there for scikit-learn's pipelines.
        groups
            The well of each row, if the index does not give it.

        Returns
        -------
        int
            `n_splits`, or the number of families if that is less.
        """
        if X is None and groups is None:
            return self.n_splits
        return len(np.unique(self._folds(X, groups)))

    def _folds(self, X: Any, groups: Any) -> np.ndarray:
        if groups is not None:
            wells = np.asarray(groups)
            tables = {str(name): pd.DataFrame() for name in pd.unique(wells)}
        elif isinstance(X, pd.DataFrame) and well_level(X) is not None:
            wells = wells_of(X)
            tables = {str(name): X.iloc[rows] for name, rows in rows_by_well(X).items()}
        else:
            raise WellyMLError("FamilyKFold needs project.ml.table()'s index, or groups= of wells.")
        # An inner fold sees only some of the wells that were given a family.
        given = {k: v for k, v in (self.families or {}).items() if find_well(k, tables)}
        found = find_families(tables, given)
        families = pd.Series(wells).map({name: found[str(name)] for name in pd.unique(wells)})
        sizes = families.value_counts().to_dict()
        if len(sizes) < 2:
            raise WellyMLError(
                "The wells are all one family, so none can be held out. Use DepthBlockSplit."
            )
        return families.map(_deal_folds(sizes, self.n_splits)).to_numpy()


class DepthBlockSplit(BaseCrossValidator):
    """Hold out blocks of depth, for when there is only one well or one family.

    The same depths are held out of every well. Scores are better than a new well's will be.

    Parameters
    ----------
    n_splits
        The number of blocks.
    gap
        Metres above and below each block that are left out of training.
    """

    def __init__(self, n_splits: int = 5, gap: float = 5.0) -> None:
        self.n_splits = n_splits
        self.gap = gap

    def split(self, X: pd.DataFrame, y: Any = None, groups: Any = None) -> Iterator[Split]:
        depth = depths_of(X)
        for top, base in depth_blocks(depth, self.n_splits):
            train = (depth < top - self.gap) | (depth >= base + self.gap)
            test = (depth >= top) & (depth < base)
            if not train.any() or not test.any():
                raise WellyMLError(
                    f"{np.ptp(depth):.1f} m is too short for {self.n_splits} blocks with a gap "
                    f"of {self.gap:g} m."
                )
            yield np.flatnonzero(train), np.flatnonzero(test)

    def get_n_splits(self, X: Any = None, y: Any = None, groups: Any = None) -> int:
        """Count the folds.

        Parameters
        ----------
        X, y, groups
            Not used. They are there for scikit-learn.

        Returns
        -------
        int
            `n_splits`.
        """
        return self.n_splits


def _deal_folds(sizes: Mapping[str, int], folds: int) -> dict[str, int]:
    """Each family's fold: the largest first, each to the fold with least in it."""
    _require_folds(folds)
    loads = np.zeros(min(folds, len(sizes)))
    dealt = {}
    for family in sorted(sizes, key=lambda family: (-sizes[family], family)):
        dealt[family] = int(loads.argmin())
        loads[dealt[family]] += sizes[family]
    return dealt


def depth_blocks(depth: np.ndarray, folds: int) -> list[tuple[float, float]]:
    """Tops and bases of blocks that hold equally many samples."""
    _require_folds(folds)
    edges = [-np.inf, *np.quantile(depth, np.arange(1, folds) / folds), np.inf]
    return [(edges[i], edges[i + 1]) for i in range(folds)]


def _require_folds(folds: int) -> None:
    if folds < 2:
        raise WellyMLError(f"A blind test needs at least 2 folds, not {folds}.")
