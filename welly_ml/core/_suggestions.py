"""Unknown curves that look like a log which the well lacks."""

import difflib
from collections.abc import Container, Iterable

from welly_ml.core import _units as units
from welly_ml.core._conversion import find_conversion, spread_of
from welly_ml.core._descriptions import is_derived, rules_out
from welly_ml.core._logs import Channel
from welly_ml.core._mnemonics import INPUT_LOGS, KNOWN_LOGS, KnownLog, name_words, parse_name

# Logs whose unit says much. A curve in percent or in inches could be anything.
_BY_UNIT = ("GR", "SP", "RHOB", "PEF", "DT", "DTS", "RT")
_LEAST_LIKENESS = 0.75
_HEAVIEST_MUD = 1.8  # g/cm3, but for rare wells


def suggest_logs(unknown: Iterable[Channel], present: Container[str]) -> dict[Channel, str]:
    """For each curve that resembles a log not `present`, by unit or by name, that log's name."""
    lacking = [KNOWN_LOGS[name] for name in (*INPUT_LOGS, "CALI") if name not in present]
    suggestions = {}
    for channel in unknown:
        if channel.is_text or channel.points or channel.count == 0:
            continue
        if parse_name(channel.mnemonic).is_other_curve or is_derived(channel.description):
            continue
        if alike := next((log for log in lacking if _resembles(channel, log)), None):
            suggestions[channel] = alike.name
    return suggestions


def suggestion(mnemonic: str, log: str) -> str:
    return f"may be {log}; if so, give mapping={{{mnemonic!r}: {log!r}}} (--map {mnemonic}={log})"


def _resembles(channel: Channel, log: KnownLog) -> bool:
    quantity, unit = log.quantity, channel.unit
    if quantity.excludes(unit) or rules_out(channel.description, log.name):
        return False
    if not ((log.name in _BY_UNIT and quantity.accepts(unit)) or _has_like_name(channel, log)):
        return False
    conversion, spread = find_conversion(channel, unit, log, trusted=False), spread_of(channel)
    if conversion.factor is None or conversion.overrules_unit or spread.is_constant:
        return False
    if quantity is units.POTENTIAL and conversion.factor != 1:
        return False
    if quantity is units.DENSITY and spread.median * conversion.factor < _HEAVIEST_MUD:
        return False
    return conversion.form != "linear" or quantity.fits(spread.median * conversion.factor)


def _has_like_name(channel: Channel, log: KnownLog) -> bool:
    if any(match.log is log for match in parse_name(channel.mnemonic).matches):
        return True
    name = "".join(name_words(channel.mnemonic))
    usual = [
        mnemonic for mnemonic in log.mnemonics[:12] if len(mnemonic) > 3 and mnemonic[0] == name[:1]
    ]
    return bool(difflib.get_close_matches(name, usual, n=1, cutoff=_LEAST_LIKENESS))
