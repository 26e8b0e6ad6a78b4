"""What every processor shares."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._table import DEPTH, WELL


class Processor(TransformerMixin, BaseEstimator):
    """A transformer that takes and gives a table, and leaves other columns as they are."""

    def fit(self, X: pd.DataFrame, y: Any = None) -> Self:
        """Note the table's columns, and learn whatever this processor needs.

        Parameters
        ----------
        X
            Logs indexed by well and by depth in metres, such as ``project.ml.table()``.
        y
            Not used. It is there for scikit-learn's pipelines.

        Returns
        -------
        Self
            The fitted processor.
        """
        self._require_table(X)
        self.feature_names_in_ = np.asarray(X.columns, dtype=object)
        self.n_features_in_ = X.shape[1]
        self._numeric = [
            name for name, kind in X.dtypes.items() if pd.api.types.is_numeric_dtype(kind)
        ]
        self._learn(X)
        return self

    def transform(self, X: pd.DataFrame) -> pd.DataFrame:
        """Apply the processor to a table.

        Parameters
        ----------
        X
            Logs indexed as in `fit`. One that was there in `fit` and is absent here counts as
            missing.

        Returns
        -------
        pandas.DataFrame
            A new table, with columns replaced or added.
        """
        self._require_table(X)
        return self._transform(X)

    def _transform(self, X: pd.DataFrame) -> pd.DataFrame:
        """Apart from `transform`, which scikit-learn wraps in a call of `get_feature_names_out`."""
        check_is_fitted(self)
        table = X.reindex(columns=list(self.feature_names_in_))
        with np.errstate(all="ignore"):
            made = pd.DataFrame(dict(self._columns(table)), index=X.index)
        order = [*table.columns, *made.columns.difference(table.columns, sort=False)]
        kept = table.drop(columns=table.columns.intersection(made.columns))
        return pd.concat([kept, made], axis=1)[order]

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """Name the columns that `transform` gives.

        Parameters
        ----------
        input_features
            Not used. It is there for scikit-learn's pipelines.

        Returns
        -------
        numpy.ndarray
            The names, in order.
        """
        empty = pd.MultiIndex.from_arrays([[], []], names=[WELL, DEPTH])
        return np.asarray(self._transform(pd.DataFrame(index=empty)).columns, dtype=object)

    def _learn(self, table: pd.DataFrame) -> None:
        """Most processors learn nothing, so nothing passes from one well to another."""

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        """The columns to replace or add."""
        raise NotImplementedError

    def _chosen(self, logs: Sequence[str] | None) -> list[str]:
        """Those of `logs` that the table has, or every numeric column."""
        if logs is None:
            return self._numeric
        return [
            name for name in ([logs] if isinstance(logs, str) else logs) if name in self._numeric
        ]

    def _require_table(self, X: object) -> None:
        if not isinstance(X, pd.DataFrame):
            raise WellyMLError(
                f"{type(self).__name__} needs a DataFrame such as project.ml.table(), not "
                f"{type(X).__name__}. After other steps, use set_output(transform='pandas')."
            )
        if X.columns.has_duplicates:
            raise WellyMLError(f"Columns repeat: {listing(X.columns[X.columns.duplicated()])}.")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags


def floats(table: pd.DataFrame, name: str) -> np.ndarray:
    return table[name].to_numpy(dtype=float, na_value=np.nan)
