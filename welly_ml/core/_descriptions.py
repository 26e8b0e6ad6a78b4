"""What a curve's description says about it."""

import functools

from welly_ml.core._dictionary import DICTIONARY, compiled, description_words, matches
from welly_ml.core._mnemonics import KNOWN_LOGS, KnownLog

_RULES = DICTIONARY["descriptions"]


@functools.lru_cache(maxsize=4096)
def _essence(description: str) -> str:
    """The words that say what the curve is, without a leading curve number or API code."""
    words = description_words(description)
    words = compiled(r"^(\d+ )+(?!\d|in\b|inch|normal|array)").sub("", words)
    for aside in _RULES["asides"]:
        words = compiled(aside).sub(" ", words).strip() or words  # "Density corrected" is no aside
    return " ".join(words.split())


@functools.lru_cache(maxsize=4096)
def is_derived(description: str) -> bool:
    """Whether it describes a prediction, a parameter, core or some other by-product of a log."""
    return bool(description) and matches(_RULES["derived"], _essence(description))


@functools.lru_cache(maxsize=4096)
def described_logs(description: str) -> tuple[KnownLog, ...]:
    """The logs that it could describe, likeliest first. "Density caliper" names two."""
    if not description or is_derived(description):
        return ()
    words = _essence(description)
    return tuple(
        KNOWN_LOGS[name]
        for name in _RULES["order"].split()
        if matches(DICTIONARY["logs"][name]["described"], words)
        and not rules_out(description, name)
    )


def describes_loosely(description: str, log: str) -> bool:
    """Whether it would describe the log if the unit were known to be right, as "Deep" does RT."""
    pattern = DICTIONARY["logs"][log].get("loosely")
    return bool(pattern) and matches([pattern], _essence(description))


@functools.lru_cache(maxsize=4096)
def rules_out(description: str, log: str) -> bool:
    """Whether it tells against a log for which there is only weak evidence."""
    return _has(description, log, "not_described") or contradicts(description, log)


@functools.lru_cache(maxsize=4096)
def contradicts(description: str, log: str) -> bool:
    """Whether it overrules even a mnemonic of the log, as "mud resistivity" does RM."""
    return _has(description, log, "contradicted")


def _has(description: str, log: str, rule: str) -> bool:
    patterns = DICTIONARY["logs"][log].get(rule, ())
    return bool(description) and matches(patterns, _essence(description))
