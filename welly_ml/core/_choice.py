"""Choosing among the curves that could be one log, and the runs that continue the chosen one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._conversion import spread_of
from welly_ml.core._cross_checks import paired_values
from welly_ml.core._logs import Channel, HeaderItem
from welly_ml.core._mnemonics import KNOWN_LOGS, Evidence, is_unedited
from welly_ml.core._recognition import Candidate
from welly_ml.core._scales import scale_of

# A curve gives way to a fuller one of its file below this share of the fuller one's samples.
_LEAST_COVERAGE = {"input": 0.6, "quality": 0.25, "interpreted": 0.25}
_MOST_OVERLAP = 0.5  # of the shorter curve's samples; more makes it a copy, not a run
_LEAST_GAIN = 0.1  # of its length; an untrimmed copy of the same run reaches only into the casing
# How far the medians of two runs may differ where they overlap: a ratio, or for NPHI a difference.
_MOST_RATIO = {"GR": 1.5, "RHOB": 1.1, "DT": 1.2, "DTS": 1.2, "PEF": 1.5, "CALI": 2.0}
_MOST_RESISTIVITY_RATIO = 3.0
_MOST_NEUTRON_DIFFERENCE = 0.08
_FEWEST_TO_COMPARE = 10

Side = tuple[tuple[str, str], bool]


def choose_logs(
    candidates: Sequence[Candidate], header: Sequence[HeaderItem]
) -> dict[str, list[Candidate]]:
    """For each log that the well has: the best curve, followed by those that extend it."""
    by_log: dict[str, list[Candidate]] = defaultdict(list)
    logs_in_file: dict[Side, set[str]] = defaultdict(set)
    for candidate in candidates:
        by_log[candidate.log.name].append(candidate)
        if candidate.channel.count:
            logs_in_file[_side(candidate)].add(candidate.log.name)

    chosen, taken = {}, set()
    for name in KNOWN_LOGS:
        if free := [c for c in by_log[name] if c.channel not in taken]:
            best, *others = _best_first(free, logs_in_file)
            chosen[name] = [best, *_extensions(best, others, header)]
            taken |= {part.channel for part in chosen[name]}
    return chosen


def logged_range(channel: Channel) -> tuple[float, float]:
    first, last = channel.present.argmax(), -1 - channel.present[::-1].argmax()
    return float(channel.depth[first]), float(channel.depth[last])


def _side(candidate: Candidate) -> Side:
    """The file, and whether the curve is one of its results."""
    return candidate.channel.run, candidate.log.role == "interpreted"


def _is_dead(candidate: Candidate) -> bool:
    if candidate.channel.count == 0:
        return True
    return candidate.log.role == "input" and spread_of(candidate.channel).is_constant


def _is_doubtful(candidate: Candidate) -> bool:
    is_unusual = candidate.conversion.remark.endswith("is unusual")
    return is_unusual or candidate.evidence is Evidence.LIKENESS


def _best_first(
    candidates: list[Candidate], logs_in_file: Mapping[Side, set[str]]
) -> list[Candidate]:
    """The user's choice; else raw logs from the raw file and results from the CPI; else by name."""
    if len(candidates) == 1:
        return candidates
    fullest: dict[object, int] = defaultdict(int)
    for candidate in candidates:
        channel = candidate.channel
        if not (_is_dead(candidate) or _is_doubtful(candidate) or is_unedited(channel.mnemonic)):
            fullest[channel.run] = max(fullest[channel.run], channel.count)

    def order(candidate: Candidate) -> tuple[int, ...]:
        channel, evidence = candidate.channel, candidate.evidence
        is_users = evidence is Evidence.USER
        is_short = channel.count < _LEAST_COVERAGE[candidate.log.role] * fullest[channel.run]
        return (
            not is_users,
            channel.count == 0,
            candidate.rank if is_users else 0,
            _is_dead(candidate),
            _is_doubtful(candidate),
            -len(logs_in_file[_side(candidate)]),
            is_unedited(channel.mnemonic),
            is_short,
            max(evidence, Evidence.SUFFIXED),  # ILD_1 is as good a name as ILD, and beats AT60
            candidate.rank,
            evidence,
            channel.count < 0.95 * fullest[channel.run],
        )

    return sorted(candidates, key=order)


def _extensions(
    best: Candidate, others: list[Candidate], header: Sequence[HeaderItem]
) -> list[Candidate]:
    # Two interpretations are never spliced: their parameters differ.
    if best.channel.count == 0 or best.log.role == "interpreted":
        return []
    parts = [best]
    for other in others:
        if _is_dead(other) or (_is_doubtful(other) and not _is_doubtful(best)):
            continue
        if not _on_one_scale(best, other, header):
            continue
        same_file = [part for part in parts if part.channel.run == other.channel.run]
        if same_file:
            is_spliced = all(_is_another_run(part, other) for part in same_file)
        else:
            is_spliced = _reaches_further(parts, other)
        if is_spliced:
            parts.append(other)
    return parts[1:]


def _on_one_scale(first: Candidate, second: Candidate, header: Sequence[HeaderItem]) -> bool:
    channels = first.channel, second.channel
    if first.log.name == "NPHI":
        return len({scale_of(channel, header) for channel in channels} - {None}) <= 1
    return len({units.is_uncalibrated_gamma(channel.unit) for channel in channels}) == 1


def _reaches_further(parts: list[Candidate], other: Candidate) -> bool:
    tops, bases = zip(*(logged_range(part.channel) for part in parts), strict=True)
    top, base = logged_range(other.channel)
    return max(min(tops) - top, base - max(bases)) > _LEAST_GAIN * (base - top)


def _is_another_run(first: Candidate, second: Candidate) -> bool:
    """Whether two curves of a file cover different depths, and agree where they meet."""
    if first.log.role != "input" and first.log.name not in ("CALI", "BS", "DRHO"):
        return False
    a, b = first.channel, second.channel
    if np.array_equal(a.depth, b.depth):
        shared = int((a.present & b.present).sum())
    else:
        top, base = logged_range(a)
        shared = int((b.present & (b.depth >= top) & (b.depth <= base)).sum())
    if shared > _MOST_OVERLAP * min(a.count, b.count):
        return False
    return shared < _FEWEST_TO_COMPARE or _agree(first, second)


def _agree(first: Candidate, second: Candidate) -> bool:
    a, b = paired_values(first, second)
    log = first.log
    if len(a) == 0:
        return True
    if log.name == "NPHI":
        return bool(abs(np.median(a - b)) <= _MOST_NEUTRON_DIFFERENCE)
    is_resistivity = log.quantity is units.RESISTIVITY
    ratio = _MOST_RESISTIVITY_RATIO if is_resistivity else _MOST_RATIO.get(log.name)
    low, high = sorted((np.median(a), np.median(b)))
    return ratio is None or bool(high <= ratio * low)
