"""Normalising logs to key wells."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.core._names import require_well
from welly_ml.core._table import rows_by_well
from welly_ml.processors._base import Processor, floats
from welly_ml.processors._values import log10

_FEWEST = 30  # samples that percentiles can be trusted on
_COLUMNS = ["well", "zone", "log", "gain", "offset"]


class KeyWellNormaliser(Processor):
    """Stretch each well's logs so that two percentiles match those of the key wells.

    This is the usual two-point normalisation. It assumes that every well saw the same
    range of rock, and erases real differences where that is false. Resistivities are stretched
    in logarithms, so place it before `LogResistivity`.

    Parameters
    ----------
    logs
        The logs to normalise.
    key_wells
        The wells whose median percentiles are the target. By default, all that `fit` is given.
    zone
        A column of zone names, to normalise each zone separately. A zone that the key wells
        lack, or that has under 30 samples, is left as it is.
    low, high
        The percentiles.
    """

    def __init__(
        self,
        logs: Sequence[str] = ("GR",),
        key_wells: Sequence[str] | None = None,
        zone: str | None = None,
        low: float = 5,
        high: float = 95,
    ) -> None:
        self.logs = logs
        self.key_wells = key_wells
        self.zone = zone
        self.low = low
        self.high = high

    def adjustments(self, X: pd.DataFrame) -> pd.DataFrame:
        """Show what `transform` would do to a table.

        Parameters
        ----------
        X
            Logs indexed by well and by depth in metres.

        Returns
        -------
        pandas.DataFrame
            The ``gain`` and ``offset`` for each ``well``, ``zone`` and ``log``.
        """
        return pd.DataFrame([row[:5] for row in self._adjustments(X)], columns=_COLUMNS)

    def _learn(self, table: pd.DataFrame) -> None:
        if self.zone is not None and self.zone not in table:
            raise WellyMLError(f"The table has no column {self.zone!r} of zones.")
        wells = list(rows_by_well(table))
        named = [self.key_wells] if isinstance(self.key_wells, str) else self.key_wells
        keys = wells if named is None else [require_well(name, wells) for name in named]
        ends: dict[tuple[str, str], list[np.ndarray]] = {}
        for well, zone, log, _, percentiles in self._ranges(table):
            if well in keys:
                ends.setdefault((zone, log), []).append(percentiles)
        self.targets_ = {key: np.median(found, axis=0) for key, found in ends.items()}

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        result = {name: floats(table, name).copy() for name in self._chosen(self.logs)}
        for _, _, log, gain, offset, rows in self._adjustments(table):
            result[log][rows] = stretched(log, result[log][rows], gain, offset)
        return result

    def _adjustments(
        self, table: pd.DataFrame
    ) -> Iterator[tuple[str, str, str, float, float, np.ndarray]]:
        for well, zone, log, rows, (low, high) in self._ranges(table):
            if (target := self.targets_.get((zone, log))) is not None:
                gain = (target[1] - target[0]) / (high - low)
                yield well, zone, log, gain, target[0] - gain * low, rows

    def _ranges(
        self, table: pd.DataFrame
    ) -> Iterator[tuple[str, str, str, np.ndarray, np.ndarray]]:
        zones = np.full(len(table), "") if self.zone is None else table[self.zone].to_numpy()
        for log in self._chosen(self.logs):
            values = log10(floats(table, log)) if log in RESISTIVITIES else floats(table, log)
            for well, rows in rows_by_well(table).items():
                for zone, within in pd.Series(rows).groupby(zones[rows], sort=False):
                    readings = values[within][np.isfinite(values[within])]
                    ends = (
                        np.percentile(readings, [self.low, self.high])
                        if len(readings) >= _FEWEST
                        else None
                    )
                    if ends is not None and ends[1] > ends[0]:
                        yield well, zone, log, within.to_numpy(), ends


def stretched(log: str, values: np.ndarray, gain: float, offset: float) -> np.ndarray:
    return 10 ** (gain * log10(values) + offset) if log in RESISTIVITIES else gain * values + offset
