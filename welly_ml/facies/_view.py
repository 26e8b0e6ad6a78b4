"""One well as models with the same inputs see it. What is costly to make is made once."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from welly_ml.core._logs import WellLogs
from welly_ml.core._table import DEPTH, depths_of, in_metres
from welly_ml.facies._own_interpretation import OwnInterpretation
from welly_ml.learning._inputs import Input, input_table
from welly_ml.processors._steps import Step, make_features
from welly_ml.support._conditions import Conditions, conditions_at, without_stuck_logs


@dataclass(frozen=True, eq=False)
class WellView:
    """`depth` is in the well's unit, and `table` holds the inputs by depth in metres.

    It is blank where a log is impossible or stuck; `as_logged` is not.
    """

    well: WellLogs
    depth: np.ndarray
    table: pd.DataFrame
    as_logged: pd.DataFrame
    _kept: dict[str, tuple[np.ndarray, pd.DataFrame]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, well: WellLogs, inputs: Sequence[Input]) -> "WellView":
        table = input_table(well, inputs)
        as_logged = in_metres(well, table)
        return cls(well, table.index.to_numpy(), without_stuck_logs(as_logged), as_logged)

    def __reduce__(self) -> tuple[type["WellView"], tuple[object, ...]]:
        """What is remembered is far larger than the well, and is not sent to another process."""
        return WellView, (self.well, self.depth, self.table, self.as_logged)

    @cached_property
    def logged(self) -> np.ndarray:
        return self.table.notna().any(axis=1).to_numpy()

    @cached_property
    def conditions(self) -> Conditions:
        return conditions_at(self.well, depths_of(self.table))

    @cached_property
    def interpretation(self) -> OwnInterpretation:
        return OwnInterpretation(self.well, self.conditions)

    def features(
        self,
        steps: Sequence[Step],
        logs: Sequence[str],
        rows: np.ndarray,
        seen: np.ndarray | None = None,
        keep: np.ndarray | None = None,
    ) -> pd.DataFrame:
        """The features of a mask of `rows`, with statistics over the rows `seen`, or over all.

        Those of the rows to `keep` are remembered, since every fold of a blind test asks again.
        """
        unused = [name for name in self.table if name not in logs and self.table[name].count()]
        key = repr((steps, unused, None if seen is None else hash(seen.tobytes())))
        kept, features = self._kept.get(key, (None, None))
        if kept is None or features is None or (rows & ~kept).any():
            seen = np.ones(len(rows), bool) if seen is None else seen
            kept = rows if keep is None else rows | (keep & seen)
            table = self.table[seen].assign(**dict.fromkeys(unused, np.nan))
            features = with_depth(make_features(table, steps))
            features = features[kept[seen]]
            if keep is not None:
                numbers = features.select_dtypes(float).columns
                with np.errstate(over="ignore"):
                    features = features.astype(dict.fromkeys(numbers, np.float32)).copy()
                self._kept.clear()
                self._kept[key] = kept, features
        return features[rows[kept]]


def with_depth(features: pd.DataFrame) -> pd.DataFrame:
    return features.assign(**{DEPTH: depths_of(features)})
