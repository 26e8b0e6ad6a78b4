"""Where a CPI follows none of the equations: edits, or a method that is not known here."""

import numpy as np

from welly_ml.core._errors import listing
from welly_ml.core._units import convert_depth
from welly_ml.interpretation._flags import moving_mean
from welly_ml.interpretation._recovery import Recovery
from welly_ml.interpretation._stages import STAGES, Stage, stage_curve

_BEYOND = 2.5  # tolerances
_STRETCH = 1.0  # metres: a shorter misfit is noise, or the edge of a bed
_MOST_NAMED = 5


def errors(recovery: Recovery, stage: Stage) -> np.ndarray:
    """The recovered curve less the CPI's, at each sample; NaN where it was not recovered."""
    samples, parameters = recovery.samples, recovery.parameters
    curve = np.full(len(samples), np.nan)
    all_rows = parameters.rows(samples.readings.depth)
    for zone, rows, fitted in zip(parameters.zones, all_rows, recovery.fitted, strict=True):
        if stage.curve in fitted:
            curve[rows] = stage_curve(stage, zone.methods[stage.method], zone.values, samples[rows])
    return curve - samples.target(stage)


def unexplained(recovery: Recovery, stage: Stage) -> np.ndarray:
    """Whether each sample is in a stretch where the curve mostly departs from its equation."""
    error = errors(recovery, stage)
    departs = np.where(np.isnan(error), np.nan, np.abs(error) > _BEYOND * stage.tolerance)
    return moving_mean(recovery.samples.readings.depth, departs, 2 * _STRETCH) > 0.5


def unexplained_share(recovery: Recovery) -> float:
    """Of the CPI's samples, in shale volume, porosity or saturation."""
    return float(np.any([unexplained(recovery, stage) for stage in STAGES[:3]], axis=0).mean())


def review_columns(recovery: Recovery) -> dict[str, list[float] | list[str]]:
    """For each recovered zone: the RMSE of each curve, and in words what no equation explains."""
    metres = recovery.samples.readings.depth
    all_rows, unit = recovery.parameters.rows(metres), recovery.evidence.unit
    columns: dict[str, list[float] | list[str]] = {}
    texts: list[list[str]] = [[] for _ in all_rows]
    for stage in STAGES:
        error, departs = errors(recovery, stage), unexplained(recovery, stage)
        columns[f"{stage.curve}_rmse"] = [_rms(error[rows]) for rows in all_rows]
        for text, rows in zip(texts, all_rows, strict=True):
            if stretches := _stretches(metres[rows][departs[rows]], unit):
                text.append(f"{stage.what} at {listing(stretches, _MOST_NAMED)} {unit}")
    return columns | {"unexplained": ["; ".join(text) for text in texts]}


def _rms(error: np.ndarray) -> float:
    known = error[np.isfinite(error)]
    return round(float(np.sqrt(np.mean(known**2))), 4) if len(known) else np.nan


def _stretches(metres: np.ndarray, unit: str) -> list[str]:
    """The thickest first."""
    runs = np.split(metres, np.flatnonzero(np.diff(metres) > 2 * _STRETCH) + 1)
    long = sorted((run for run in runs if len(run) and np.ptp(run) >= _STRETCH), key=np.ptp)
    ends = (convert_depth(run[[0, -1]], "m", unit) for run in reversed(long))
    return [f"{top:.1f}-{base:.1f}" for top, base in ends]
