"""Picking Rw from the water line, and refusing to where the well shows no water.

The apparent water resistivity, Rwa = Rt phi^m / a, equals Rw in clean wet rock and is higher
wherever there are hydrocarbons. So the lowest Rwa of a zone is Rw only if some of the zone is wet,
and that takes other evidence. The constants were chosen on Volve, Costa, quadrant 204 and
FORCE 2020.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from welly_ml.interpretation import _equations as equations
from welly_ml.interpretation._evaluate import Properties
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._flags import moving_mean
from welly_ml.interpretation._parameters import Parameters, ZoneParameters

_CLEAN, _SHALE = 0.3, 0.6  # shale volumes
_POROUS = {"sandstone": 0.1, "carbonate": 0.06}
_SMOOTHING = 1.0  # metres, so that the edges of beds do not make the lowest values
_LEAST_WATER, _LEAST_SHALE = 2.0, 5.0  # metres
_WATER_BAND = 1.6  # wet rock scatters up to this many times the lowest Rwa
_BRINE = 0.06  # ohm.m: rock with so low an Rwa is mostly wet, whatever the brine
_SHALE_RATIO = 3.0  # the Rwa of shale is within this factor of the Rw of sands beside it
_CONTACT_RATIO = 4.0  # an Rwa this many times higher just above is Sw under 0.5
_LEVEL = 1.15  # the most that Rwa changes down a water leg
_FRESHENING = 2.5  # Rw falls with depth as a rule; so large a rise is hydrocarbons
_OWN_SHALE = 1.2  # rock with no more than this times the Rwa of the zone's shale is wet
_SAME_WATER = 1.8  # a zone's lowest Rwa beyond this many times its neighbour's Rw is not water
_NEARBY, _FAR = 300.0, 1000.0  # metres
_AT_SURFACE, _GRADIENT = 10.0, 0.03  # degC, and degC per metre: usual, and only used in a ratio


class _Level(NamedTuple):
    """A value of Rwa, and the depth about which it was found."""

    rwa: float
    depth: float
    reason: str = ""


def pick_water(
    evidence: Evidence, parameters: Parameters, curves: Properties
) -> list[ZoneParameters]:
    """The zones with Rw and the resistivity of shale. `curves` gives shale volume and porosity."""
    depth, rt = evidence.readings.depth, evidence.readings.rt
    zones, all_rows = parameters.zones, parameters.rows(depth)
    rwa, reservoir = np.full(len(depth), np.nan), np.zeros(len(depth), bool)
    for zone, rows in zip(zones, all_rows, strict=True):
        phi = curves.phi[rows]
        rwa[rows] = equations.apparent_rw(rt[rows], phi, zone.values["a"], zone.values["m"])
        reservoir[rows] = (phi > _POROUS[zone.methods["lithology"]]) & (curves.vsh[rows] < _CLEAN)
    # Sonic porosity is too rough to set a water line beside density porosity.
    by_density = np.isfinite(evidence.readings.rhob)
    shale = (curves.vsh > _SHALE) & (curves.phi > 0.04) & np.isfinite(rwa)
    shale &= ~(evidence.readings.gr > 150)  # organic shale is resistive
    shales = [
        _Level(float(np.median(rwa[rows][shale[rows]])), float(np.median(depth[rows][shale[rows]])))
        for rows in all_rows
        if evidence.thickness[rows] @ shale[rows] >= _LEAST_SHALE
    ]
    for rows in all_rows:
        if 2 * by_density[rows].sum() > rows.stop - rows.start:
            reservoir[rows] &= by_density[rows]
    reservoir &= ~evidence.readings.gas
    smooth = np.exp(moving_mean(depth, np.where(reservoir, np.log(rwa), np.nan), _SMOOTHING))

    found = [_water_line(evidence, smooth, rows, shales) for rows in all_rows]
    found = [None if _exceeds_those_above(line, found) else line for line in found]
    lines = [line for line in found if line]
    picked = []
    for zone, rows, line in zip(zones, all_rows, found, strict=True):
        if np.isnan(rwa[rows]).all():
            picked.append(zone.choose("there is no resistivity with porosity here", rw=np.nan))
            continue
        picked.append(_with_rw(zone, line, lines, shales, evidence))
        if (around := shale & (depth > zone.top - _NEARBY) & (depth < zone.base + _NEARBY)).any():
            resistivity = _rounded(float(np.median(rt[around])))
            picked[-1] = picked[-1].choose("median of shale nearby", shale_resistivity=resistivity)
    return picked


def _water_line(
    evidence: Evidence, rwa: np.ndarray, rows: slice, shales: Sequence[_Level]
) -> _Level | None:
    """The zone's lowest Rwa, if anything shows that it is water."""
    all_depths = evidence.readings.depth
    present = np.isfinite(rwa[rows])
    values, depth = rwa[rows][present], all_depths[rows][present]
    thickness = evidence.thickness[rows][present]
    if thickness.sum() < _LEAST_WATER:
        return None
    order = np.argsort(values)
    skipped = np.clip(0.05 * thickness.sum(), _LEAST_WATER / 2, 3 * _LEAST_WATER)
    lowest = values[order[np.searchsorted(np.cumsum(thickness[order]), skipped)]]
    wet = values <= _WATER_BAND * lowest
    if thickness[wet].sum() < _LEAST_WATER:
        return None
    level, at = float(np.median(values[wet])), float(np.median(depth[wet]))
    shale = _nearest(shales, at, at, 2 * _NEARBY)
    first = np.percentile(depth[wet], 10)
    above = (all_depths < at) & (all_depths > at - _NEARBY) & (rwa > _CONTACT_RATIO * level)
    is_contact = min(evidence.thickness @ above, thickness[wet].sum() / 2) >= _LEAST_WATER
    if level <= _BRINE:
        proof = "too low for much hydrocarbon"
    elif shale and level <= _SHALE_RATIO * shale.rwa:
        proof = "like that of the shale nearby"
    elif is_contact and _is_level(values[depth >= first], level):
        proof = "which is level beneath a fluid contact"
    else:
        return None
    return _Level(level, at, proof)


def _exceeds_those_above(line: _Level | None, lines: Sequence[_Level | None]) -> bool:
    if line is None:
        return False
    above = [other.rwa for other in lines if other and 0 < line.depth - other.depth < _FAR]
    return bool(above and line.rwa > _FRESHENING * np.percentile(above, 25))


def _is_level(rwa: np.ndarray, level: float) -> bool:
    """Whether Rwa stays at one value, as it does in a water leg and not in a transition zone."""
    upper, lower = (np.median(half) for half in np.array_split(rwa, 2))
    return bool(max(upper, lower, level) < _LEVEL * min(upper, lower, level))


def _with_rw(
    zone: ZoneParameters,
    line: _Level | None,
    lines: Sequence[_Level],
    shales: Sequence[_Level],
    evidence: Evidence,
) -> ZoneParameters:
    nearby = [other for other in lines if _distance(other, zone.top, zone.base) <= _NEARBY]
    usual = np.percentile([other.rwa for other in nearby], 25) if nearby else np.nan
    within = [shale.rwa for shale in shales if zone.top <= shale.depth <= zone.base]
    if line and line.rwa <= max(_SAME_WATER * usual, _OWN_SHALE * max(within, default=0)):
        reason = (
            f"the water line, from the lowest Rt phi^m of clean, porous rock here, {line.reason}"
        )
        return zone.choose(reason, rw=_rounded(line.rwa)).with_spreads(rw=0.2)

    same_water = [other for other in nearby if other.rwa <= _SAME_WATER * usual]
    borrowed = _nearest(same_water or _credible(lines, zone, shales), zone.top, zone.base, np.inf)
    if borrowed is None:
        return zone.choose("no rock in or near the zone is clearly wet, so enter Rw", rw=np.nan)
    at = evidence.depth[np.searchsorted(evidence.readings.depth, borrowed.depth)]
    reason = f"no clear water here, so that of the water line about {at:.0f} {evidence.unit}"
    rw, middle = borrowed.rwa, max((zone.top + zone.base) / 2, 0)
    # Only upward: along a slanting hole this overdoes it, which downward would invent pay.
    if borrowed.depth - middle > _NEARBY / 2:
        there, here = (_AT_SURFACE + _GRADIENT * depth for depth in (borrowed.depth, middle))
        rw = float(equations.resistivity_at(rw, there, here))
        reason += ", raised for the cooler rock here"
    return zone.choose(reason, rw=_rounded(rw)).with_spreads(rw=0.3 if nearby else 0.45)


def _credible(
    lines: Sequence[_Level], zone: ZoneParameters, shales: Sequence[_Level]
) -> list[_Level]:
    """The distant water lines that a zone may take. Deep brine would make pay of fresh water."""
    shale = _nearest(shales, zone.top, zone.base, 2 * _NEARBY)
    return [
        line
        for line in lines
        if 0 < zone.top - line.depth < _FAR
        or (shale and 1 / _SHALE_RATIO <= line.rwa / shale.rwa <= _SHALE_RATIO)
    ]


def _nearest(levels: Sequence[_Level], top: float, base: float, reach: float) -> _Level | None:
    within = [level for level in levels if _distance(level, top, base) <= reach]
    return min(within, key=lambda level: _distance(level, top, base), default=None)


def _distance(level: _Level, top: float, base: float) -> float:
    return max(top - level.depth, level.depth - base, 0)


def _rounded(resistivity: float) -> float:
    return float(f"{resistivity:.3g}")
