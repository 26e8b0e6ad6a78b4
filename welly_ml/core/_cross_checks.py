"""Checks of one curve against the others of its well, where its own header cannot decide."""

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._conversion import Conversion, to_canonical
from welly_ml.core._grid import nearest
from welly_ml.core._logs import Channel
from welly_ml.core._mnemonics import Evidence, parse_name
from welly_ml.core._recognition import Candidate

_SAMPLES = 400
_LEAST_VP_VS = 1.15  # no rock is below 1.41; the margin is for noise
_DENSE_ROCK = 2.4  # g/cm3
_SLOWEST_DENSE_ROCK = 150  # us/ft
_MUD_ROUGHNESS = 0.15  # of that of the deep resistivity


def cross_check(candidates: list[Candidate]) -> tuple[list[Candidate], dict[Channel, str]]:
    """The candidates that agree with the rest of the well, and why the others do not."""
    kept, refusals = [], {}
    density, deep = _surest(candidates, "RHOB"), _surest(candidates, "RT")
    candidates = [_sonic_per_metre(candidate, density) for candidate in candidates]
    sonic = _surest(candidates, "DT")
    for candidate in candidates:
        name, is_checked = candidate.log.name, candidate.evidence is not Evidence.USER
        if name == "DTS" and sonic:
            candidate = _shear_in_unit_of(candidate, sonic)
        if is_checked and name == "DTS" and sonic and _is_compressional(candidate, sonic):
            refusals[candidate.channel] = (
                f"it reads like {sonic.channel.mnemonic}, too fast for a shear log; not used"
            )
        elif name == "DTS" and _is_bare_velocity(candidate) and not _is_velocity(sonic):
            refusals[candidate.channel] = "it has no unit, and may be a vertical section; not used"
        elif is_checked and name == "RM" and deep and _is_mud(candidate, deep):
            refusals[candidate.channel] = (
                f"it ignores the beds that {deep.channel.mnemonic} shows, so it is taken for "
                "mud resistivity; not used"
            )
        else:
            kept.append(candidate)
    return kept, refusals


def paired_values(first: Candidate, second: Candidate) -> tuple[np.ndarray, np.ndarray]:
    """A sample of both curves, in canonical units, at depths where both have values."""
    rows = np.flatnonzero(first.channel.present)[:: 1 + first.channel.count // _SAMPLES]
    if np.array_equal(first.channel.depth, second.channel.depth):
        beside = second.channel.values[rows]
    else:
        other = second.channel.without_repeats()
        beside = nearest(other.depth, other.values, first.channel.depth[rows])
    a, b = _canonical(first, first.channel.values[rows]), _canonical(second, beside)
    both = np.isfinite(a) & np.isfinite(b)
    return a[both], b[both]


def _canonical(candidate: Candidate, values: np.ndarray) -> np.ndarray:
    return to_canonical(values, candidate.conversion.factor or 1.0, candidate.conversion.form)


def _surest(candidates: list[Candidate], log: str) -> Candidate | None:
    found = [c for c in candidates if c.log.name == log and c.channel.count]
    return min(found, key=lambda c: (c.evidence, c.rank), default=None)


def _is_velocity(candidate: Candidate | None) -> bool:
    return candidate is not None and candidate.conversion.form == "reciprocal"


def _is_bare_velocity(candidate: Candidate) -> bool:
    return _is_velocity(candidate) and "taken as" in candidate.conversion.remark


def _guessed_per_foot(candidate: Candidate) -> bool:
    return candidate.conversion.factor == 1 and "taken as" in candidate.conversion.remark


def _sonic_per_metre(candidate: Candidate, density: Candidate | None) -> Candidate:
    """A slowness of 170 is soft mud in us/ft and tight carbonate in us/m. Density tells which."""
    if candidate.log.name != "DT" or density is None or not _guessed_per_foot(candidate):
        return candidate
    slowness, rhob = paired_values(candidate, density)
    if len(rhob) and np.mean((rhob > _DENSE_ROCK) & (slowness > _SLOWEST_DENSE_ROCK)) > 0.5:
        remark = "no known unit, and too slow in us/ft for rock so dense; taken as us/m"
        return candidate._replace(conversion=Conversion(units.FOOT, remark))
    return candidate


def _shear_in_unit_of(shear: Candidate, sonic: Candidate) -> Candidate:
    if _guessed_per_foot(shear) and sonic.conversion.factor == units.FOOT:
        in_metres = shear._replace(
            conversion=Conversion(
                units.FOOT, f"no known unit; taken as us/m, like {sonic.channel.mnemonic}"
            )
        )
        return shear if _is_compressional(in_metres, sonic) else in_metres
    return shear


def _is_compressional(shear: Candidate, sonic: Candidate) -> bool:
    """Older files have DTS for the short-spaced sonic."""
    if shear.channel is sonic.channel or shear.channel.count == 0:
        return False
    slow, fast = paired_values(shear, sonic)
    alike = (slow < _LEAST_VP_VS * fast) & (slow > fast / _LEAST_VP_VS)
    return len(slow) > 0 and bool(alike.mean() > 0.75)


def _is_mud(medium: Candidate, deep: Candidate) -> bool:
    """RM is also the symbol for mud resistivity, which changes only with temperature."""
    if parse_name(medium.channel.mnemonic).stem != "RM" or medium.channel.count == 0:
        return False
    pair = np.array(paired_values(medium, deep))
    pair = pair[:, (pair > 0).all(axis=0)]
    if pair.shape[1] < 3:
        return False
    roughness = np.median(np.abs(np.diff(np.log(pair), axis=1)), axis=1)
    return bool(roughness[0] < _MUD_ROUGHNESS * roughness[1])
