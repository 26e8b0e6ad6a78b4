"""The zones that parameters are picked for."""

import itertools
import math

import numpy as np

from welly_ml.core._grid import EPSILON
from welly_ml.core._logs import Zone
from welly_ml.core._units import METRES_PER
from welly_ml.interpretation._evidence import Evidence

_THINNEST_PART = 15.0  # metres: a formation is not split for less of another rock
SLIVER = 0.5  # metres: a thinner zone joins its neighbour
_THICKEST = 300.0  # metres: over more than this, Rw and shale change too much for one value


def divide_well(evidence: Evidence) -> list[Zone]:
    """Zones that cover all the logs: the formations, cut where the kind of rock changes.

    Depths with no tops are numbered sections. A long zone with porosity logs is cut into equal
    parts. The parts of a formation keep its name.
    """
    readings = evidence.readings
    depth = readings.depth
    logged = depth[np.isfinite([readings.gr, readings.rhob, readings.nphi, readings.dt]).any(0)]
    first, last = (logged if len(logged) else depth)[[0, -1]]
    first, last = _tidy(first, evidence.unit), -_tidy(-last, evidence.unit)
    porous = depth[np.isfinite(readings.rhob) | np.isfinite(readings.dt)]
    section = evidence.flag("carbonate_section")
    changes = sorted([*depth[1:][section[1:] != section[:-1]], *porous[:1]])

    zones, number = [], itertools.count(1)
    for name, top, base in _covering(evidence.zones, first, last):
        edges = [top]
        for change in changes:
            if edges[-1] + _THINNEST_PART <= change <= base - _THINNEST_PART:
                edges.append(_tidy(change, evidence.unit))
        for upper, lower in itertools.pairwise([*edges, base]):
            has_porosity = ((porous > upper) & (porous < lower - _THINNEST_PART)).any()
            parts = math.ceil((lower - upper) / _THICKEST) if has_porosity else 1
            cuts = [_tidy(cut, evidence.unit) for cut in np.linspace(upper, lower, parts + 1)[1:-1]]
            for pair in itertools.pairwise([upper, *cuts, lower]):
                zones.append(Zone(name or f"Section {next(number)}", *pair))
    return zones


def _tidy(metres: float, unit: str) -> float:
    """The depth rounded down to a tenth of the well's unit, as a person would write it."""
    tenths = math.floor(metres / METRES_PER[unit] * 10 + EPSILON)
    return round(tenths / 10 * METRES_PER[unit], 7)


def _covering(formations: tuple[Zone, ...], first: float, last: float) -> list[Zone]:
    """The formations within these depths, and a nameless zone in every gap."""
    zones, reached = [], first
    for name, top, base in formations:
        top, base = max(top, first), min(base, last)
        if base - top >= SLIVER:
            if top - reached >= SLIVER:
                zones.append(Zone("", reached, top))
            elif zones:
                zones[-1] = zones[-1]._replace(base=top)
            zones.append(Zone(name, top if zones else first, base))
            reached = base
    if last - reached >= SLIVER or not zones:
        return [*zones, Zone("", reached, last)]
    return [*zones[:-1], zones[-1]._replace(base=last)]
