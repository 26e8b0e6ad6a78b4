"""Which logs each curve could be, by its name, description, unit and values together."""

import functools
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._conversion import Conversion, find_conversion, guess_reciprocal, spread_of
from welly_ml.core._descriptions import (
    contradicts,
    described_logs,
    describes_loosely,
    is_derived,
    rules_out,
)
from welly_ml.core._dictionary import DICTIONARY, description_words, matches
from welly_ml.core._errors import Note
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mnemonics import (
    KNOWN_LOGS,
    Evidence,
    KnownLog,
    NameMatch,
    bare,
    is_named_like,
    name_words,
    parse_name,
)

_RUSSIAN = frozenset(DICTIONARY["names"]["russian"].split())
_PLAIN = frozenset(DICTIONARY["names"]["plain"].split())
_NEED_A_UNIT = frozenset(DICTIONARY["names"]["need_a_unit"].split())
_LIKELIEST_FIRST = [KNOWN_LOGS[name] for name in DICTIONARY["descriptions"]["order"].split()]
_RUSSIAN_GAMMA = ("GK", "ГК")
_MOST_MICROROENTGEN = 30  # per hour, as a median; in API units that would be a very clean well
# Without a sure mnemonic, these keep out old neutron logs in API units, and mud densities.
_USUAL_MEDIANS = {"GR": (0, 400), "RHOB": (1.4, 3.5)}
_MOST_LOGARITHM, _MOST_GAMMA_INDEX = 5, 2
_FEWEST_SECTORS = 8
_NOT_API = "a gamma ray in"


class Candidate(NamedTuple):
    """A curve that could stand for a log."""

    channel: Channel
    log: KnownLog
    evidence: Evidence
    rank: int
    conversion: Conversion


class Label(NamedTuple):
    """What a curve's header says: the logs that it could be, or else why it is none."""

    matches: tuple[NameMatch, ...]
    unit: str
    refusal: str = ""


def stated_unit_note(mnemonic: str, unit: str) -> Note:
    """The record that a unit is the user's, and so is to be believed."""
    return Note("assumed", f"{mnemonic} is taken to be in {unit}, as asked.")


def recognise(well: WellLogs) -> tuple[list[Candidate], dict[Channel, str]]:
    """Every reading of the well's curves as logs, and why some look-alikes are not one."""
    candidates, refusals = [], {}
    for channel, label in labels_of(well).items():
        trusted = stated_unit_note(channel.mnemonic, channel.unit) in well.notes
        readings = [
            Candidate(channel, *match, _conversion(channel, label.unit, match, trusted))
            for match in label.matches
        ]
        usable = [reading for reading in readings if reading.conversion.factor is not None]
        as_stated = [reading for reading in usable if not reading.conversion.overrules_unit]
        candidates += as_stated or usable
        if not usable:
            refusals[channel] = readings[0].conversion.remark if readings else label.refusal
    return candidates, refusals


def why_no_gamma_ray(well: WellLogs) -> str:
    """Why the well has no GR, if its gamma ray is not in API units. Else empty, and quick."""
    suspects = [c for c in well.channels if units.is_uncalibrated_gamma(c.unit) or _is_gk(c)]
    if not suspects:
        return ""
    candidates, refusals = recognise(well)
    if any(candidate.log.name == "GR" and candidate.channel.count for candidate in candidates):
        return ""
    found = (c for c in suspects if refusals.get(c, "").startswith(_NOT_API))
    return next((f"{channel.mnemonic} is {refusals[channel]}." for channel in found), "")


def _is_gk(channel: Channel) -> bool:
    return channel.mnemonic.upper().startswith(_RUSSIAN_GAMMA)


def labels_of(well: WellLogs) -> dict[Channel, Label]:
    """What the header of each numeric curve says. No values are read, so this is quick."""
    channels = [channel for channel in well.channels if not channel.is_text]
    stems = [_numbered_stem(channel.mnemonic) for channel in channels]
    namesakes = Counter(stems)
    is_russian = len(_RUSSIAN.intersection(stem for stem, _ in stems)) >= 3
    labels = {}
    for channel, (stem, numbered) in zip(channels, stems, strict=True):
        if (key := channel.mnemonic.upper()) in well.mapping:
            log = KNOWN_LOGS.get(well.mapping[key] or "")
            rank = list(well.mapping).index(key)
            chosen = (NameMatch(log, Evidence.USER, rank),) if log else ()
            labels[channel] = Label(chosen, channel.unit)
            continue
        label = read_label(channel.mnemonic, channel.unit, channel.description, is_russian)
        if channel.points or (numbered and namesakes[stem, True] >= _FEWEST_SECTORS):
            # Core plugs, the sectors of an image and the bins of a distribution are not logs.
            exact = tuple(m for m in label.matches if m.evidence is Evidence.MNEMONIC)
            label = Label(exact, label.unit)
        labels[channel] = label
    return labels


@functools.lru_cache(maxsize=16384)
def _numbered_stem(mnemonic: str) -> tuple[str, bool]:
    name = bare(mnemonic)
    stem = "".join(letter for letter in name if not letter.isdigit())
    return stem, stem != name


@functools.lru_cache(maxsize=16384)
def read_label(mnemonic: str, unit: str, description: str, is_russian: bool = False) -> Label:
    """The logs that one line of a header could mean. `is_russian` is true of the whole well."""
    name = parse_name(mnemonic)
    if units.is_unstated(unit):
        unit = name.unit or unit
    if name.is_other_curve:
        return Label((), unit)
    if name.is_logarithm:
        return Label(name.matches, unit)
    if bare(description) == bare(mnemonic):
        description = ""

    accepted, refusal = [], ""
    for match in _claims(mnemonic, unit, description, is_russian):
        log = match.log
        if contradicts(description, log.name):
            refusal = refusal or f"described as {description!r}, so it is not {log.name}; not used"
        elif log.name == "GR" and units.is_uncalibrated_gamma(unit):
            refusal = _not_api(mnemonic, unit)
        elif log.quantity is not units.FLAG and log.quantity.excludes(unit):
            if match.evidence <= Evidence.SUFFIXED:
                refusal = refusal or f"{unit} is not a unit of {log.name}; not used"
        else:
            accepted.append(match)
    return Label(tuple(accepted), unit, refusal)


def _claims(mnemonic: str, unit: str, description: str, is_russian: bool) -> Iterator[NameMatch]:
    """The logs that the name or the description speaks for, with enough support to go on."""
    name = parse_name(mnemonic)
    is_sure = False
    for match in name.matches:
        if match.evidence is Evidence.MNEMONIC or (
            match.evidence is Evidence.SUFFIXED and not is_derived(description)
        ):
            log = match.log
            is_sure |= not contradicts(description, log.name) and not log.quantity.excludes(unit)
            yield match
    if not is_sure and not described_logs(description) and _is_spelled_out(mnemonic):
        # In tables, the name is often all the description there is.
        description = f"{mnemonic} {description}"
    if is_derived(description):
        return

    described = described_logs(description)
    if not units.is_unstated(unit):
        described = tuple(log for log in described if _unit_agrees(log, unit))
    named = {match.log for match in name.matches}
    for match in name.matches:
        log = match.log
        if match.evidence <= Evidence.SUFFIXED or rules_out(description, log.name):
            continue
        if match.evidence is Evidence.INVERSE:
            supported = log.quantity.numerator(unit) is not None or _is_plain(mnemonic, unit)
        elif name.stem in _NEED_A_UNIT:
            supported = _unit_agrees(log, unit)
        else:
            by_custom = (is_russian and name.stem in _RUSSIAN) or _is_plain(mnemonic, unit)
            supported = by_custom or log in described or _unit_agrees(log, unit)
        if supported and (log in described or not described):
            yield match
    if described and not is_sure and described[0] not in named:
        log = described[0]
        if _unit_agrees(log, unit) or _needs_no_unit(log, description):
            yield NameMatch(log, Evidence.DESCRIPTION)
    if not (described or is_sure or any(_unit_agrees(log, unit) for log in named)):
        yield from _likeness(mnemonic, unit, description)


def _is_plain(mnemonic: str, unit: str) -> bool:
    """Whether the name is enough by itself, in a table that gives no units."""
    return parse_name(mnemonic).stem in _PLAIN and units.is_unstated(unit)


def _likeness(mnemonic: str, unit: str, description: str) -> Iterator[NameMatch]:
    for log in _LIKELIEST_FIRST:
        if log.quantity.factor(unit) is None or rules_out(description, log.name):
            continue
        if is_named_like(mnemonic, log.name) or describes_loosely(description, log.name):
            yield NameMatch(log, Evidence.LIKENESS)
            return


def _is_spelled_out(mnemonic: str) -> bool:
    return not mnemonic.isascii() or any(len(word) >= 5 for word in name_words(mnemonic))


def _unit_agrees(log: KnownLog, unit: str) -> bool:
    return log.quantity.accepts(unit) or (log.name == "GR" and units.is_uncalibrated_gamma(unit))


def _needs_no_unit(log: KnownLog, description: str) -> bool:
    """False if the curve could as well hold the log's reciprocal, or counts."""
    words = description_words(description)
    if log.name == "NPHI":
        return matches(["<porosity>"], words)
    return not matches(["<reciprocal>"], words)


def _not_api(mnemonic: str, unit: str) -> str:
    return (
        f"{_NOT_API} {unit}, not API, so it is not used as GR. If all your wells have that "
        f"scale, give mapping={{{mnemonic!r}: 'GR'}} (--map {mnemonic}=GR)"
    )


def _conversion(channel: Channel, unit: str, match: NameMatch, trusted: bool) -> Conversion:
    """The way to the log's unit. The weaker the evidence, the more the values must agree."""
    log, name = match.log, parse_name(channel.mnemonic)
    if channel.count == 0:
        return Conversion(1.0 if match.evidence <= Evidence.MNEMONIC else None)
    if name.is_logarithm and log.quantity is units.RESISTIVITY:
        spread = spread_of(channel)
        return Conversion(1.0 if spread.low > -3 and spread.high < 6 else None, form="logarithm")
    if log.name == "GR" and match.evidence is Evidence.USER and units.is_uncalibrated_gamma(unit):
        return Conversion(1.0, f"in {unit}, not API; used unconverted, as asked")
    if match.evidence is not Evidence.USER and name.stem in _RUSSIAN_GAMMA:
        is_api = log.quantity.accepts(unit)
        if not is_api and spread_of(channel).median < _MOST_MICROROENTGEN:
            return Conversion(None, _not_api(channel.mnemonic, "uR/h by its values"))

    if match.evidence is Evidence.INVERSE and units.is_unstated(unit):
        return guess_reciprocal(channel, log)
    if match.evidence > Evidence.MNEMONIC and _is_rescaled(channel, unit, log):
        return Conversion(None, f"its values are those of a rescaled {log.name}; not used")

    conversion = find_conversion(channel, unit, log, trusted)
    if conversion.factor is None:
        return conversion if match.evidence <= Evidence.SUFFIXED else Conversion(None)
    if match.evidence <= Evidence.MNEMONIC:
        return conversion
    spread = spread_of(channel)
    if spread.is_constant and log.role == "input":
        return Conversion(None)
    if match.evidence is Evidence.SUFFIXED or conversion.form != "linear":
        return conversion
    if conversion.overrules_unit and log.quantity is not units.FRACTION:
        return Conversion(None)
    low, high = _USUAL_MEDIANS.get(log.name, (-np.inf, np.inf))
    if not low <= spread.median * conversion.factor <= high:
        return Conversion(None)
    checked = spread.low if log.quantity is units.DIAMETER else spread.median
    return conversion if log.quantity.fits(checked * conversion.factor) else Conversion(None)


def _is_rescaled(channel: Channel, unit: str, log: KnownLog) -> bool:
    """A gamma-ray index such as GR_NORM, or the logarithm that ILD_LOG may be."""
    if not units.is_unstated(unit):
        return False
    name = bare(channel.mnemonic)
    if log.quantity is units.RESISTIVITY and re.search(r"(?<![A-Z])LOG|LOG$", name):
        return spread_of(channel).most < _MOST_LOGARITHM
    return log.name == "GR" and spread_of(channel).high < _MOST_GAMMA_INDEX
