"""What the user says about mnemonics and units, which goes before the dictionary."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from welly_ml.core._descriptions import described_logs
from welly_ml.core._errors import Note, WellyMLError, choices, listing
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mnemonics import KNOWN_LOGS, KnownLog, bare, known_log, parse_name
from welly_ml.core._recognition import read_label, stated_unit_note
from welly_ml.core._units import is_uncalibrated_gamma

# ``{mnemonic: log}``, or welly's ``{log: [mnemonic, ...]}``.
NameMapping = Mapping[str, str | Sequence[str] | None]


def remap(well: WellLogs, mapping: NameMapping | None, units: Mapping[str, str] | None) -> WellLogs:
    """The well with the user's mapping of mnemonics, and the user's units."""
    aliases: dict[str, list[str]] = {}
    renamed: dict[str, str | None] = {}
    for key, value in (mapping or {}).items():
        if _is_alias_list(value):
            aliases[key] = list(value or ())
        elif value is None:
            renamed[key.upper()] = None
        elif isinstance(value, str) and value.upper() in KNOWN_LOGS:
            renamed[key.upper()] = value.upper()
        else:
            raise WellyMLError(
                f"Cannot map {key!r} to {value!r}, which is not a known log. "
                + choices(str(value), KNOWN_LOGS)
            )
    if aliases and not any(map(_log_of_alias, aliases)):
        raise WellyMLError(
            f"No key of the aliases ({listing(aliases)}) is a known log. "
            + choices(next(iter(aliases)), KNOWN_LOGS)
        )
    well = with_aliases(_with_mapping(well, renamed), aliases, keep=list(renamed))
    return _with_units(well, {mnemonic.upper(): unit for mnemonic, unit in (units or {}).items()})


def with_aliases(
    well: WellLogs, aliases: Mapping[str, Sequence[str]], keep: Sequence[str] | None = None
) -> WellLogs:
    """Apply a welly alias dictionary, except to the mnemonics in `keep`.

    By default those are all that the user has mapped already. A list is written for many wells,
    so a curve whose unit or description shows that it is something else is passed over.
    """
    settled = set(well.mapping if keep is None else keep)
    mapping: dict[str, str | None] = {}
    notes = []
    for key, mnemonics in aliases.items():
        log = _log_of_alias(key)
        listed = [mnemonics] if isinstance(mnemonics, str) else list(mnemonics)
        names = [bare(str(name)) for name in (listed if key in listed else [key, *listed])]
        found = [c for name in names for c in well.channels if bare(c.mnemonic) == name]
        if log is None:
            if found:
                notes.append(Note("skipped", f"The alias {key!r} names no known log."))
            continue
        for channel in found:
            if channel.mnemonic.upper() not in settled and _could_be(channel, log):
                mapping.setdefault(channel.mnemonic.upper(), log.name)
    well = _with_mapping(well, mapping)
    return replace(well, notes=(*well.notes, *(note for note in notes if note not in well.notes)))


def check_mnemonics(wells: list[WellLogs], *overrides: Mapping[str, object] | None) -> None:
    """Refuse an override that names a curve which no well has. Aliases may name any."""
    present = {channel.mnemonic.upper() for well in wells for channel in well.channels}
    for override in overrides:
        for mnemonic, value in (override or {}).items():
            if not _is_alias_list(value) and mnemonic.upper() not in present:
                raise WellyMLError(f"No curve is named {mnemonic!r}. {choices(mnemonic, present)}")


def _is_alias_list(value: object) -> bool:
    return isinstance(value, list | tuple)


def _with_mapping(well: WellLogs, mapping: Mapping[str, str | None]) -> WellLogs:
    """The newest entries come first, because the first curve mapped to a log is the one used."""
    older = {mnemonic: log for mnemonic, log in well.mapping.items() if mnemonic not in mapping}
    return replace(well, mapping={**mapping, **older})


def _log_of_alias(key: str) -> KnownLog | None:
    """welly's keys are free text, such as Gamma, Sonic or DeepRes."""
    named = (match.log for match in parse_name(key).matches)
    return known_log(key) or next(named, None) or next(iter(described_logs(key)), None)


def _could_be(channel: Channel, log: KnownLog) -> bool:
    return bool(read_label(log.name, channel.unit, channel.description).matches)


def _with_units(well: WellLogs, stated: Mapping[str, str]) -> WellLogs:
    channels, notes = [], []
    for channel in well.channels:
        if (key := channel.mnemonic.upper()) in stated:
            unit = stated[key]
            log = KNOWN_LOGS.get(well.mapping[key] or "") if key in well.mapping else known_log(key)
            if log and unit != channel.unit and not _is_unit_of(log, unit):
                spellings = map(log.quantity.spelling, log.quantity.scales)
                raise WellyMLError(
                    f"{unit!r} is not a unit of {log.name}. {choices(unit, spellings)}"
                )
            channel = replace(channel, unit=unit)
            notes.append(stated_unit_note(channel.mnemonic, unit))
        channels.append(channel)
    notes = [note for note in notes if note not in well.notes]
    return replace(well, channels=tuple(channels), notes=(*well.notes, *notes))


def _is_unit_of(log: KnownLog, unit: str) -> bool:
    return log.quantity.accepts(unit) or (log.name == "GR" and is_uncalibrated_gamma(unit))
