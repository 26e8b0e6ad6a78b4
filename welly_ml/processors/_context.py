"""What lies above and below each sample."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._windows import Windows, moving_percentiles
from welly_ml.processors._base import Processor, floats
from welly_ml.processors._petrophysics import density_porosity

_STATISTICS = ("mean", "excess", "spread")


class DepthContext(Processor):
    """Add ``<log>/<statistic><length>m``, taken in a window centred on each sample.

    A window never reaches across a gap in the depths or in the log, nor into another well.

    Parameters
    ----------
    logs
        By default, every numeric column.
    lengths
        Window lengths in metres.
    statistics
        Any of ``"mean"``, ``"excess"`` (the sample less that mean) and ``"spread"`` (the
        standard deviation).
    """

    def __init__(
        self,
        logs: Sequence[str] | None = None,
        lengths: Sequence[float] = (5,),
        statistics: Sequence[str] = ("mean",),
    ) -> None:
        self.logs = logs
        self.lengths = lengths
        self.statistics = statistics

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        _require_lengths(*self.lengths)
        if unknown := [name for name in self.statistics if name not in _STATISTICS]:
            hint = choices(unknown[0], _STATISTICS)
            raise WellyMLError(f"There is no statistic {unknown[0]!r}. {hint}")
        windows = Windows(table)
        added = {}
        for name in self._chosen(self.logs):
            values = floats(table, name)
            for length in self.lengths:
                mean = windows.mean(values, length)
                for statistic in self.statistics:
                    if statistic == "spread":
                        result = np.sqrt(np.abs(windows.mean(values**2, length) - mean**2))
                    else:
                        result = mean if statistic == "mean" else values - mean
                    added[f"{name}/{statistic}{length:g}m"] = result
        return added


class MovingRangeIndex(Processor):
    """Add each log's place between its P5 and P95 over a long stretch around the sample.

    ``<log>/index<length>m`` runs from 0 to 1 between them, and ``<log>/deficit<length>m`` is
    the distance below P95. Like a well's own statistics, these pass over gaps.

    Parameters
    ----------
    logs
        By default, every numeric column.
    length
        The stretch in metres.
    """

    def __init__(self, logs: Sequence[str] | None = None, length: float = 200) -> None:
        self.logs = logs
        self.length = length

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        _require_lengths(self.length)
        added = {}
        for name in self._chosen(self.logs):
            values = floats(table, name)
            low, high = moving_percentiles(table, values, self.length, (5, 95))
            span = np.where(high > low, high - low, np.nan)
            added[f"{name}/index{self.length:g}m"] = (values - low) / span
            added[f"{name}/deficit{self.length:g}m"] = high - values
        return added


class CleanGammaRay(Processor):
    """Add ``GR/clean``: GR corrected for the clean line of the porous rock around the sample.

    The clean line is the P5 of GR, as an interpreter would pick it. Tight rock is passed over,
    by density or else by neutron, because carbonates read lower than any sand.

    Parameters
    ----------
    lengths
        The stretches, in metres, whose lines are averaged. They pass over gaps.
    porosity
        The least porosity of the rock that counts.
    share
        How much of the line to subtract. A high line is part tool and part truly muddier sand.
    """

    def __init__(
        self,
        lengths: Sequence[float] = (500, 800, 1200),
        porosity: float = 0.12,
        share: float = 0.7,
    ) -> None:
        self.lengths = lengths
        self.porosity = porosity
        self.share = share

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        _require_lengths(*self.lengths)
        if "GR" not in self._numeric:
            return {}
        gamma = floats(table, "GR")
        porous = np.zeros(len(gamma), bool)
        if "NPHI" in self._numeric:
            porous = floats(table, "NPHI") > self.porosity
        if "RHOB" in self._numeric:
            by_density = density_porosity(floats(table, "RHOB"))
            porous = np.where(np.isnan(by_density), porous, by_density > self.porosity)
        lines = []
        for length in self.lengths:
            line = moving_percentiles(table, np.where(porous, gamma, np.nan), length, (5,))[0]
            if np.isnan(line).any():
                anywhere = moving_percentiles(table, gamma, length, (5,))[0]
                line = np.where(np.isnan(line), anywhere, line)
            lines.append(line)
        return {"GR/clean": gamma - self.share * np.mean(lines, axis=0)}


def _require_lengths(*lengths: float) -> None:
    if not lengths or min(lengths) <= 0:
        raise WellyMLError(f"Window lengths must be above zero, not {lengths}.")
