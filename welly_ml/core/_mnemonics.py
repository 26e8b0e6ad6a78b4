"""The logs that welly_ml knows, and what a mnemonic alone says about a curve."""

import functools
import re
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._dictionary import DICTIONARY, compiled, expand, name_keys

Role = Literal["input", "quality", "interpreted"]


@dataclass(frozen=True)
class KnownLog:
    name: str
    role: Role
    quantity: units.Quantity
    aliases: str  # best first
    possible: tuple[float, float] = (-np.inf, np.inf)

    @property
    def mnemonics(self) -> list[str]:
        return [self.name, *self.aliases.split()]


class Evidence(IntEnum):
    """What a curve is recognised by, strongest first."""

    USER = 0
    MNEMONIC = 1
    SUFFIXED = 2  # a mnemonic with the mark of a run, an edit or a tool
    AMBIGUOUS = 3  # a name that other curves have too
    DESCRIPTION = 4
    INVERSE = 5  # the name of a conductivity or a velocity
    LIKENESS = 6  # the right unit, and a name or description that is only partly understood


class NameMatch(NamedTuple):
    log: KnownLog
    evidence: Evidence
    rank: int = 0  # the name's place in the dictionary


class ParsedName(NamedTuple):
    """`stem` is the part that is in the dictionary, and `unit` one written into the name."""

    matches: tuple[NameMatch, ...] = ()
    stem: str = ""
    unit: str = ""
    is_other_curve: bool = False
    is_logarithm: bool = False


KNOWN_LOGS = {
    name: KnownLog(
        name,
        entry["role"],
        getattr(units, entry["quantity"]),
        " ".join(expand(entry.get("mnemonics", ""))),
        tuple(entry.get("possible", (-np.inf, np.inf))),
    )
    for name, entry in DICTIONARY["logs"].items()
}
INPUT_LOGS = [log.name for log in KNOWN_LOGS.values() if log.role == "input"]
RESISTIVITIES = [log.name for log in KNOWN_LOGS.values() if log.quantity is units.RESISTIVITY]

_NEUTRAL_WORDS = frozenset(DICTIONARY["names"]["neutral_words"].split())
_UNEDITED_WORDS = frozenset(DICTIONARY["names"]["unedited_words"].split())
_RESULT_WORDS = frozenset(DICTIONARY["names"]["result_words"].split())
_DERIVED_WORDS = frozenset(DICTIONARY["names"]["derived_words"].split())
_OTHER_CURVES = frozenset(expand(DICTIONARY["names"]["other_curves"]))
_OTHER_KEYS = frozenset(name_keys(DICTIONARY["names"]["other_curves"]))
_MOST_WORDS = 8


def _index() -> dict[str, list[NameMatch]]:
    index: dict[str, list[NameMatch]] = defaultdict(list)
    for name, entry in DICTIONARY["logs"].items():
        listed = {
            Evidence.MNEMONIC: f"{name} {entry.get('mnemonics', '')}",
            Evidence.AMBIGUOUS: entry.get("ambiguous", ""),
            Evidence.INVERSE: entry.get("inverse", ""),
        }
        for evidence, names in listed.items():
            for rank, key in enumerate(dict.fromkeys(name_keys(names))):
                index[key].append(NameMatch(KNOWN_LOGS[name], evidence, rank))
    return dict(index)


_INDEX = _index()


@functools.lru_cache(maxsize=4096)
def bare(mnemonic: str) -> str:
    """A mnemonic without letter case or the ``:2`` that tells duplicates apart."""
    return re.sub(r"(:\d+)+$", "", mnemonic.strip()).upper().replace(" ", "_")


def known_log(mnemonic: str) -> KnownLog | None:
    """The log that a mnemonic means with no unit or description to go by."""
    sure = (m.log for m in parse_name(mnemonic).matches if m.evidence <= Evidence.SUFFIXED)
    return next(sure, None)


def name_words(mnemonic: str) -> list[str]:
    return re.findall(r"[^\W_]+", bare(mnemonic))


def is_unedited(mnemonic: str) -> bool:
    """Whether the name marks a raw copy or a repeat pass, as DT_RAW does."""
    return not _UNEDITED_WORDS.isdisjoint(name_words(mnemonic)[1:])


def is_named_like(mnemonic: str, log: str) -> bool:
    """Whether a name that is not in the dictionary is built like those of the log."""
    pattern, words = DICTIONARY["logs"][log].get("named_like"), name_words(mnemonic)
    if pattern is None or not _DERIVED_WORDS.isdisjoint(words):
        return False
    return bool(compiled(pattern).search("".join(words)))


@functools.lru_cache(maxsize=16384)
def parse_name(mnemonic: str) -> ParsedName:
    """The logs that a mnemonic could mean."""
    name = bare(mnemonic)
    words = name_words(name)
    key = "".join(words)
    if name in _OTHER_CURVES or _is_result(words):
        return ParsedName(is_other_curve=True)
    if key in _INDEX:
        return ParsedName(_listed_or_suffixed(words), key)
    if key in _OTHER_KEYS or len(words) > _MOST_WORDS:
        return ParsedName(is_other_curve=True)
    if stem := re.fullmatch(r"LOG10(.+)|(.+)LOG10", key):
        found = _INDEX.get(stem[1] or stem[2], [])
        logs = [
            m.log for m in found if m.log.name in RESISTIVITIES and m.evidence is Evidence.MNEMONIC
        ]
        matches = tuple(NameMatch(log, Evidence.INVERSE) for log in logs)
        return ParsedName(matches, is_other_curve=not matches, is_logarithm=True)
    for separator in re.finditer(r"[\W_]+", name):
        head, tail = name[: separator.start()], name[separator.start() :].strip("_.([])")
        if head and tail not in _DERIVED_WORDS and units.is_log_unit(tail):
            return parse_name(head)._replace(unit=tail.lower())
    return _find_stem(words)


def _is_result(words: list[str]) -> bool:
    """Asked before the name is looked up, because K_INT would spell the mnemonic KINT."""
    return len(words) > 1 and (words[0] == "CORE" or not _RESULT_WORDS.isdisjoint(words[1:]))


def _listed_or_suffixed(words: list[str]) -> tuple[NameMatch, ...]:
    """DT_R spells the ambiguous name DTR, but is also plainly DT with a suffix."""
    listed = _INDEX["".join(words)]
    if len(words) == 1 or any(match.evidence is Evidence.MNEMONIC for match in listed):
        return tuple(listed)
    beside = (_beside(match, words[1:]) for match in _INDEX.get(words[0], ()))
    sure = {m.log: m for m in beside if m and m.evidence is Evidence.SUFFIXED}
    return (*sure.values(), *(match for match in listed if match.log not in sure))


def _find_stem(words: list[str]) -> ParsedName:
    """The first and longest run of words that is in the dictionary, judged by the other words."""
    for start in range(len(words)):
        if start < len(words) - 1 and _is_neutral(words[start]) and words[start] not in _INDEX:
            continue
        for stop in range(len(words), start, -1):
            stem = _without_run_mark("".join(words[start:stop]))
            rest = words[:start] + words[stop:]
            if stem in _INDEX:
                matches = [m for found in _INDEX[stem] if (m := _beside(found, rest))]
                derived = not matches and not _DERIVED_WORDS.isdisjoint(rest)
                return ParsedName(tuple(matches), stem, is_other_curve=derived)
            if stem in _OTHER_KEYS:
                return ParsedName(is_other_curve=True)
    return ParsedName()


def _without_run_mark(word: str) -> str:
    """GR for GR2, GR02, GRR1 or GRED. A longer number is a spacing or a bin, not a run."""
    if word in _INDEX or word in _OTHER_KEYS:
        return word
    for mark in (r"0?\d", r"(R|RUN)\d", r"ED|EDIT|LOG|RAW|MAIN|RPT|LWD|MWD|WL"):
        stem = re.sub(rf"(?<=\w\w)({mark})$", "", word)
        if stem in _INDEX or stem in _OTHER_KEYS:
            return stem
    return word


def _beside(match: NameMatch, words: list[str]) -> NameMatch | None:
    """What is left of a match once the name's other words are read."""
    suffixes = DICTIONARY["logs"][match.log.name].get("suffixes", "").split()
    unknown = [word for word in words if word not in suffixes]
    if match.log.quantity is units.FLAG or not _DERIVED_WORDS.isdisjoint(unknown):
        return None
    if all(map(_is_neutral, unknown)):
        return match._replace(evidence=max(match.evidence, Evidence.SUFFIXED))
    if match.evidence is Evidence.MNEMONIC:
        return match._replace(evidence=Evidence.LIKENESS)
    return None


def _is_neutral(word: str) -> bool:
    letters = re.sub(r"\d+[A-Z]?$", "", word)
    return not letters or letters in _NEUTRAL_WORDS
