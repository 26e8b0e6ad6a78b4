"""Finding samples that do not measure the rock."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from scipy.ndimage import median_filter, percentile_filter

from welly_ml.core._grid import typical_step, unbroken_runs
from welly_ml.core._mnemonics import INPUT_LOGS, RESISTIVITIES
from welly_ml.core._table import depths_of, rows_by_well
from welly_ml.core._windows import Windows, moving_percentiles
from welly_ml.processors._base import Processor, floats
from welly_ml.processors._values import log10

BAD_HOLE, CASING = "BAD_HOLE", "CASING"
_PAD_LOGS = ("RHOB", "NPHI", "PEF")
_STEEL_SLOWNESS = 57.0
_SPIKE_WINDOW, _ROUGHNESS_WINDOW, _CASING_WINDOW = 0.7, 15.0, 10.0  # metres


class QualityFlags(Processor):
    """Add the flags ``BAD_HOLE``, ``CASING``, ``<log>/spike`` and ``<log>/flat``, as 0 or 1.

    None or False turns a check off.

    Parameters
    ----------
    washout
        The hole is bad where CALI exceeds BS by this many inches. Without BS, the caliper's own
        low readings nearby stand in.
    correction
        It is also bad where DRHO is beyond this, in g/cm3.
    casing
        Flag ten metres or more where the caliper is steady and under the bit size, or the sonic
        is steady at steel's 57 us/ft.
    spike
        A spike is this many times further from its neighbours than the log's usual step there.
    flat
        A flat line repeats one value for this many metres.
    mask
        Also set to NaN what each flag spoils: RHOB, NPHI and PEF in bad hole, all but GR in
        casing, and a log's own spikes and flat lines.
    """

    def __init__(
        self,
        washout: float | None = 2.0,
        correction: float | None = 0.15,
        casing: bool = True,
        spike: float | None = 6.0,
        flat: float | None = 3.0,
        mask: bool = False,
    ) -> None:
        self.washout = washout
        self.correction = correction
        self.casing = casing
        self.spike = spike
        self.flat = flat
        self.mask = mask

    def _columns(self, table: pd.DataFrame) -> Mapping[str, np.ndarray]:
        hole = table.reindex(columns=["CALI", "BS", "DRHO", "DT"])
        flags = {BAD_HOLE: self._bad_hole(hole), CASING: self._casing(hole)}
        masked = {}
        for name in self._chosen(INPUT_LOGS):
            values = floats(table, name)
            spikes, flats = self._spikes_and_flats(
                table, log10(values) if name in RESISTIVITIES else values
            )
            flags |= {f"{name}/spike": spikes, f"{name}/flat": flats}
            if self.mask:
                spoiled = np.any([flags[flag] for flag in flags_that_spoil(name)], axis=0)
                masked[name] = np.where(spoiled, np.nan, values)
        return masked | {name: flag.astype(float) for name, flag in flags.items()}

    def _bad_hole(self, hole: pd.DataFrame) -> np.ndarray:
        caliper, bit = floats(hole, "CALI"), floats(hole, "BS")
        bad = np.zeros(len(hole), bool)
        if self.washout:
            gauge = moving_percentiles(hole, caliper, 100, (25,))[0]
            bad |= caliper - np.where(np.isnan(bit), gauge, bit) > self.washout
        if self.correction:
            bad |= np.abs(floats(hole, "DRHO")) > self.correction
        return bad

    def _casing(self, hole: pd.DataFrame) -> np.ndarray:
        if not self.casing:
            return np.zeros(len(hole), bool)
        caliper, windows = floats(hole, "CALI"), Windows(hole)
        narrow = caliper < floats(hole, "BS") - 0.3
        steady = np.abs(caliper - windows.mean(caliper, 1.0)) < 0.02
        ringing = np.abs(floats(hole, "DT") - _STEEL_SLOWNESS) < 1.5
        looks_cased = (narrow & steady) | ringing
        core = windows.mean(looks_cased.astype(float), _CASING_WINDOW) > 0.9
        return core | (looks_cased & (windows.mean(core.astype(float), _CASING_WINDOW) > 0))

    def _spikes_and_flats(
        self, table: pd.DataFrame, values: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        spikes, flats = np.zeros(len(values), bool), np.zeros(len(values), bool)
        depth = depths_of(table)
        for rows in _measured_runs(table, values):
            readings, step = values[rows], typical_step(depth[rows])
            if self.spike:
                size = max(3, int(_SPIKE_WINDOW / step) | 1)
                away = np.abs(readings - median_filter(readings, size, mode="mirror"))
                jumps = np.abs(np.diff(readings, prepend=readings[0]))
                usual = percentile_filter(jumps, 90, max(41, int(_ROUGHNESS_WINDOW / step)))
                spikes[rows] = (away > self.spike * usual) & (away > readings.std())
            if self.flat:
                run = np.cumsum(np.append(0, readings[1:] != readings[:-1]))
                flats[rows] = np.bincount(run)[run] * step >= self.flat
        return spikes, flats


def flags_that_spoil(log: str) -> list[str]:
    flags = [f"{log}/spike", f"{log}/flat"]
    if log in _PAD_LOGS:
        flags.append(BAD_HOLE)
    return flags if log == "GR" else [*flags, CASING]


def _measured_runs(table: pd.DataFrame, values: np.ndarray) -> Iterator[np.ndarray]:
    depth = depths_of(table)
    for rows in rows_by_well(table).values():
        rows = rows[np.argsort(depth[rows], kind="stable")]
        rows = rows[np.isfinite(values[rows])]
        yield from (rows[run] for run in unbroken_runs(depth[rows]) if run.stop - run.start > 4)
