"""One curve of a well as evenly sampled stretches, with the response of its tool."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import even_step, measured_runs, typical_step
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, require_column
from welly_ml.core._table import common_depth, sample_column
from welly_ml.resolution._response import USUAL, ToolResponse

Response = ToolResponse | float | None
SHORTEST_RUN = 5
_SAME_STEP = 0.03

# Where ordinary rock ends: water, dolomite and anhydrite. A log may read beyond these, but no
# correction may take it there.
_ROCK = {"RHOB": (1.0, 3.0), "NPHI": (0.0, 1.0), "DT": (43.0, 200.0), "DTS": (70.0, np.inf)}
_POSITIVE = 0.9  # any other curve that is this often above zero is kept there
_MOST_DECADES = np.log10(2)  # beyond the readings: such tools are too far from linear for more


@dataclass(frozen=True)
class Run:
    """`values` lie evenly on `grid`; `rows` are the samples that they were taken from."""

    rows: slice
    grid: np.ndarray
    values: np.ndarray

    @property
    def step(self) -> float:
        return float(np.ptp(self.grid)) / (len(self.grid) - 1)


@dataclass(frozen=True)
class Log:
    """`values` are in the table's unit; of a resistivity or a permeability, their logarithms."""

    name: str
    column: Column
    depth: np.ndarray  # in the well's unit
    metres: np.ndarray
    values: np.ndarray
    decades: bool

    @classmethod
    def of(cls, well: WellLogs, curve: str) -> "Log":
        if not isinstance(curve, str):
            raise WellyMLError(f"Name one curve at a time, not {curve!r}.")
        column = require_column(well, curve)
        if column.channel.points:
            raise WellyMLError(f"{curve} is measured at points, and is not a log.")
        depth = common_depth([column])
        values = sample_column(column, depth)
        decades = any(q.factor(column.unit) for q in (units.RESISTIVITY, units.PERMEABILITY))
        if decades:
            values = np.log10(np.where(values > 0, values, np.nan))
        name = column.name if column.name.upper() == curve.upper() else column.channel.mnemonic
        return cls(name, column, depth, well.metres(depth), values, decades)

    def restored(self, values: np.ndarray) -> np.ndarray:
        return 10**values if self.decades else values

    def possible(self, values: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> np.ndarray:
        """Within what rock can be, or else within the `lowest` and `highest` readings nearby."""
        if self.decades:
            return np.clip(values, lowest - _MOST_DECADES, highest + _MOST_DECADES)
        low, high = self._limits
        return np.clip(values, np.minimum(low, lowest), np.maximum(high, highest))

    @cached_property
    def _limits(self) -> tuple[float, float]:
        if self.column.name in _ROCK:
            return _ROCK[self.column.name]
        readings = self.values[np.isfinite(self.values)]
        if np.sum(readings >= 0) < _POSITIVE * len(readings):
            return -np.inf, np.inf
        fraction = units.FRACTION.factor(self.column.unit) if self.column.unit else None
        if self.column.log and self.column.log.role == "interpreted":
            fraction = 1
        return 0, 1 / fraction if fraction else np.inf

    def too_coarse(self, response: ToolResponse) -> bool:
        return not self.runs or not resolves(response, next(iter(self.runs)))

    @cached_property
    def runs(self) -> dict[float, list[Run]]:
        """By step, those with most samples first."""
        groups: dict[float, list[Run]] = {}
        for rows in self._even_rows():
            depth, values = self.metres[rows], self.values[rows]
            grid = depth
            if not even_step(depth):
                count = round(np.ptp(depth) / typical_step(depth)) + 1
                grid = np.linspace(depth[0], depth[-1], max(count, SHORTEST_RUN))
            run = Run(rows, grid, values if grid is depth else np.interp(grid, depth, values))
            step = next((s for s in groups if abs(run.step / s - 1) < _SAME_STEP), run.step)
            groups.setdefault(step, []).append(run)
        samples = {step: sum(len(run.grid) for run in runs) for step, runs in groups.items()}
        return {step: groups[step] for step in sorted(groups, key=lambda step: -samples[step])}

    def _even_rows(self) -> Iterator[slice]:
        """Runs without gaps, cut where the step changes for good, as at a splice."""
        for rows in measured_runs(self.metres, self.values):
            steps = np.log(np.diff(self.metres[rows]))
            jumps = np.flatnonzero(np.abs(np.diff(steps)) > 0.15) + 1
            cuts = jumps + rows.start if len(jumps) < len(steps) / 20 else []
            for start, stop in zip([rows.start, *cuts], [*cuts, rows.stop], strict=True):
                if stop - start >= SHORTEST_RUN:
                    yield slice(start, stop)


def resolves(response: ToolResponse, step: float) -> bool:
    """Whether samples are close enough to show anything within the tool's span."""
    return response.span > 2 * step


def stated_response(column: str, response: Response) -> ToolResponse | None:
    """The one given, or else the usual one for this kind of log, if there is one."""
    if response is None:
        return USUAL.get(column)
    if not isinstance(response, ToolResponse | Real):
        raise WellyMLError(f"response is a span in metres or a ToolResponse, not {response!r}.")
    return response if isinstance(response, ToolResponse) else ToolResponse(float(response))
