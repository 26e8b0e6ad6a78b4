"""Where the logs do not measure the rock."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from welly_ml.core._grid import typical_step

Logs = Mapping[str, np.ndarray]

_POSSIBLE = {
    "GR": (0, 3000),
    "RHOB": (1.0, 3.5),
    "NPHI": (-0.15, 1.0),
    "PEF": (1.0, 30),
    "DT": (38, 240),
    "RT": (0.02, 1e6),
}
_HOLE_LOGS = ["CALI", "BS", "DRHO", "DT"]
_STUCK_LENGTH = 5.0  # metres of one repeated value
_RT_CEILING = 200  # ohm.m: above this a tool may sit at its limit in real rock

ROCK_LOGS = tuple(_POSSIBLE)
RAW_LOGS = (*_POSSIBLE, "CALI", "BS", "DRHO")


def possible_logs(table: pd.DataFrame) -> dict[str, np.ndarray]:
    """Each of `ROCK_LOGS`, with NaN where it is absent, impossible or stuck at one value."""
    step = typical_step(table.index.to_numpy(dtype=float))
    logs = {}
    for name, (low, high) in _POSSIBLE.items():
        if name not in table:
            logs[name] = np.full(len(table), np.nan)
            continue
        values = table[name].to_numpy(dtype=float)
        run = np.cumsum(np.append(0, values[1:] != values[:-1]))[: len(values)]
        repeats = np.bincount(run)[run]
        stuck = (repeats * step >= _STUCK_LENGTH) & (repeats >= 20)
        if name == "RT":
            stuck &= values < _RT_CEILING
        # Simulated logs without noise are blocky all the way down, and are not stuck.
        changing = np.isfinite(values) & (repeats == 1)
        if not changing.any():
            stuck[:] = False
        logs[name] = np.where((values >= low) & (values <= high) & ~stuck, values, np.nan)
    return logs


def bad_hole_and_casing(table: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """As `quality_flags` finds them, but for tight carbonate, whose sonic reads like steel."""
    from welly_ml.processors._quality import BAD_HOLE, CASING, QualityFlags

    hole = table.reindex(columns=_HOLE_LOGS).rename_axis("depth")
    flags = QualityFlags(spike=None, flat=None).fit_transform(hole)
    rhob, nphi = table.reindex(columns=["RHOB", "NPHI"]).to_numpy(dtype=float).T
    tight = (rhob > 2.55) & (nphi < 0.2)
    return flags[BAD_HOLE].to_numpy(dtype=bool), flags[CASING].to_numpy(dtype=bool) & ~tight


def masked(logs: Logs, where: np.ndarray, *names: str) -> dict[str, np.ndarray]:
    return {
        name: np.where(where, np.nan, values) if name in names else values
        for name, values in logs.items()
    }
