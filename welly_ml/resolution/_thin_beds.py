"""Thin beds: finding them, and their thickness and true value."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from welly_ml.core._beds import Beds, Origin, beds_from_intervals
from welly_ml.core._classes import make_classes
from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import select_columns
from welly_ml.core._units import METRES_PER
from welly_ml.resolution._log import Log, Response, Run, resolves
from welly_ml.resolution._response import ToolResponse
from welly_ml.resolution._spectrum import Blur, noise_level
from welly_ml.resolution._variogram import response_of

METHODS = ("fit", "published")

# Checked on simulated beds only.
_TIMES_NOISE, _SHARE_OF_RANGE = 6, 0.08  # by which a bed must stand out from its shoulders
_THINNEST = 0.1  # spans; below it only thickness times contrast can be told


@dataclass(frozen=True)
class Relation:
    """Masoudi's regressions on an anomaly's size and its apparent thickness in centimetres."""

    scale: float  # from the table's unit to his
    contrast: tuple[float, float]
    thickness: tuple[float, float]
    valid: tuple[float, float]
    rmse: float

    def __call__(self, size: float, apparent: float) -> tuple[float, float, bool]:
        """True contrast, thickness in metres, and whether the relation was fitted to the like."""
        given = np.array([size * self.scale, apparent * 100])
        valid = bool((given < self.valid).all())
        return given @ self.contrast / self.scale, given @ self.thickness / 100, valid


RELATIONS = {
    "GR": Relation(1, (1.0356, 0.0669), (-0.1663, 0.2926), (30, 100), 0.0712),
    "RHOB": Relation(1, (0.9127, 0.0007), (115.591, 0.1860), (0.15, 110), 0.0820),
    "NPHI": Relation(100, (1.0262, 0.1124), (0.7417, 0.1499), (30, 110), 0.0730),
}


@dataclass(frozen=True)
class Anomaly:
    """One log's view of a bed. `error` is that of the thickness; all lengths are in metres."""

    log: str
    centre: float
    thickness: float
    error: float
    reading: float
    value: float
    high: bool
    valid: bool = True


def thin_beds(
    well: WellLogs, logs: Sequence[str] | None, method: str, response: Response
) -> Beds | None:
    if method not in METHODS:
        raise WellyMLError(f"There is no method {method!r}. {choices(method, METHODS)}")
    names = list(select_columns(well, RELATIONS)) if logs is None else logs
    if not names:
        raise WellyMLError(f"{well.name} has none of {listing(RELATIONS)}. Name the logs.")
    found, reach = [], 0.0
    for log in (Log.of(well, name) for name in names):
        if method == "published" and log.column.name not in RELATIONS:
            raise WellyMLError(f"The published relations are for {listing(RELATIONS)} only.")
        tool = response_of(log, response)[0]
        reach = max(reach, tool.span / 3)
        if log.too_coarse(tool):
            warn(f"{log.name} of {well.name} is sampled too coarsely to show thin beds.")
        for step, runs in log.runs.items():
            if resolves(tool, step):
                found += [anomaly for run in runs for anomaly in _anomalies(log, run, tool, method)]
    if beyond := sum(not anomaly.valid for anomaly in found):
        warn(f"{beyond} of {len(found)} anomalies are beyond the published relations' range.")
    rows = [combined(group) for group in _groups(found, reach)]
    if not rows:
        warn(f"No thin bed stands out from the noise in {listing(names)} of {well.name}.")
        return None
    table = pd.DataFrame(rows)
    middles = (table["centre"] + table["centre"].shift()) / 2  # beds must not overlap
    table.insert(0, "top", np.fmax(table["centre"] - table["thickness"] / 2, middles))
    table.insert(1, "base", np.fmin(table["centre"] + table["thickness"] / 2, middles.shift(-1)))
    lengths = ["top", "base", "thickness", "thickness_spread", "thickness_error"]
    table[lengths] /= METRES_PER[well.unit]
    origin = Origin(well.name, well.uwi, "Thin beds", f"Thin beds by {method}", well.simulated)
    facies = table["facies"].tolist()
    data = table.drop(columns=["top", "base", "centre", "facies", "thickness"]).round(5)
    edges = table["top"].to_numpy().round(4), table["base"].to_numpy().round(4)
    return beds_from_intervals(*edges, facies, make_classes(facies), well.unit, origin, data=data)


def combined(group: Sequence[Anomaly]) -> dict[str, object]:
    """The mean thickness, its spread between logs, and the root mean square of their errors."""
    thickness = np.array([anomaly.thickness for anomaly in group])
    row: dict[str, object] = {
        "centre": np.mean([anomaly.centre for anomaly in group]),
        "facies": f"{'high' if group[0].high else 'low'} {group[0].log}",
        "thickness": thickness.mean(),
        "thickness_spread": thickness.std(),
        "thickness_error": np.sqrt(np.mean([anomaly.error**2 for anomaly in group])),
    }
    for anomaly in group:
        row |= {anomaly.log: anomaly.reading, f"{anomaly.log}_TRUE": anomaly.value}
    return row


def _groups(found: Sequence[Anomaly], reach: float) -> list[list[Anomaly]]:
    """Anomalies of different logs at one depth, each group in the order that the logs came."""
    groups: list[list[int]] = []
    for i in np.argsort([anomaly.centre for anomaly in found], kind="stable"):
        last = [found[j] for j in groups[-1]] if groups else []
        if (
            last
            and found[i].centre - last[0].centre < reach
            and found[i].log not in [a.log for a in last]
        ):
            groups[-1].append(i)
        else:
            groups.append([i])
    return [[found[i] for i in sorted(group)] for group in groups]


def _anomalies(log: Log, run: Run, tool: ToolResponse, method: str) -> list[Anomaly]:
    noise = noise_level(run.values, Blur(tool, run.step).blind_at)
    least = max(_TIMES_NOISE * noise, _SHARE_OF_RANGE * np.ptp(np.percentile(run.values, [2, 98])))
    least = max(least, 1e-9 * np.abs(run.values).max())
    reach = max(2, round(tool.span / run.step))
    found = []
    for sign in (1, -1):
        upright = sign * run.values
        # A flat top wider than the window is no thin bed, and scipy would warn of it.
        peaks, _ = find_peaks(
            upright, plateau_size=(1, 2 * reach - 1), prominence=least, wlen=2 * reach + 1
        )
        for peak in peaks:
            top, base = (_turning_point(upright, peak, way, reach, noise) for way in (-1, 1))
            if upright[peak] - max(upright[top], upright[base]) < least / 2:
                continue
            if method == "fit":
                rows = slice(max(0, top - 1), base + 2)
                centre, thickness, error, value = _fit(
                    run.grid[rows], run.values[rows], run.grid[peak], tool, noise
                )
                # A peak that is sharper than the tool allows is fitted short of its own reading.
                value, valid = sign * max(sign * value, upright[peak]), True
            else:
                relation, shoulder = RELATIONS[log.column.name], run.values[[top, base]].mean()
                contrast, thickness, valid = relation(
                    abs(run.values[peak] - shoulder), run.grid[base] - run.grid[top]
                )
                centre, error, value = run.grid[peak], relation.rmse, shoulder + sign * contrast
            if 0 < thickness <= tool.span:
                at_peak = run.values[peak]
                both = log.possible(np.array([at_peak, value]), at_peak, at_peak)
                reading, value = log.restored(both)
                found.append(
                    Anomaly(log.name, centre, thickness, error, reading, value, sign > 0, valid)
                )
    return found


def _turning_point(upright: np.ndarray, peak: int, way: int, reach: int, noise: float) -> int:
    at = peak
    while 0 <= at + way < len(upright) and abs(at - peak) < reach:
        if upright[at + way] >= upright[at] and upright[at] < upright[peak] - 2 * noise:
            break
        at += way
    return at


def _fit(
    depth: np.ndarray, values: np.ndarray, peak: float, tool: ToolResponse, noise: float
) -> tuple[float, float, float, float]:
    """Centre, thickness, its error and value of one bed between two shoulders.

    Every place and thickness is tried, and weighed by how well it explains the readings.
    """
    grids = np.linspace(-0.25, 0.25, 21), np.linspace(_THINNEST, 1.3, 25)
    offset, thickness = (tool.span * grid.ravel() for grid in np.meshgrid(*grids))
    below_top, below_base = (
        tool.cumulative(depth - (peak + offset + side * thickness / 2)[:, None]) for side in (-1, 1)
    )
    shares = np.stack([1 - below_top, below_top - below_base, below_base], axis=2)
    normal = shares.transpose(0, 2, 1) @ shares + 1e-9 * np.eye(3)
    level = values.mean()
    layers = np.linalg.solve(normal, ((values - level) @ shares)[..., None])
    misfit = np.sum(((shares @ layers)[..., 0] + level - values) ** 2, axis=1)
    variance = max(noise**2, misfit.min() / max(1, len(values) - 5), 1e-300)
    # Thinner beds need wilder values, which are less likely.
    proba = np.exp((misfit.min() - misfit) / 2 / variance) * thickness
    proba /= proba.sum()
    mean = proba @ thickness
    error = np.sqrt(proba @ (thickness - mean) ** 2 + (0.05 * tool.span) ** 2 / 12)
    return peak + proba @ offset, mean, error, level + proba @ layers[:, 1, 0]
