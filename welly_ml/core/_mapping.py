"""Which of a well's curves stands for which known log, and in what unit."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._mnemonics import KNOWN_LOGS, KnownLog, bare, known_log
from welly_ml.core._units import FLAG, Quantity, is_unstated


@dataclass(frozen=True)
class Column:
    """A column of the table: a curve, and curves of other files that extend it up or down."""

    name: str
    channel: Channel
    unit: str
    factor: float = 1.0
    log: KnownLog | None = None
    remark: str = ""
    extensions: tuple["Column", ...] = ()

    def convert(self, values: np.ndarray) -> np.ndarray:
        """Values of the curve in the column's unit, without those that the log cannot take."""
        if self.log is None:
            return values
        return np.where(values < -900, np.nan, values * self.factor)

    def restore(self, values: np.ndarray) -> np.ndarray:
        """Values of the column in the curve's unit: the inverse of `convert`."""
        return values / self.factor

    def open_to(self, extension: "Column", depth: np.ndarray) -> np.ndarray:
        """The depths at which `extension` may supply a missing value."""
        top, base = logged_range(self.channel)
        return (depth < top) | (depth > base)


def map_columns(well: WellLogs) -> dict[str, Column]:
    """Known logs first, under canonical names; then every other curve under its own."""
    candidates: dict[str, list[Column]] = defaultdict(list)
    remarks = {}
    for channel in well.channels:
        log = _log_of(channel, well.mapping)
        if log is None or channel.is_text:
            continue
        factor, remarks[channel] = _factor(channel, log.quantity)
        if factor is not None:
            column = Column(log.name, channel, log.quantity.unit, factor, log, remarks[channel])
            candidates[log.name].append(column)

    richness: dict[tuple[object, bool], set[str]] = defaultdict(set)
    for name, rivals in candidates.items():
        for column in rivals:
            if column.channel.count:
                richness[_file_and_side(column)].add(name)

    columns = {}
    for name in KNOWN_LOGS:
        if name in candidates:
            columns[name] = _choose(candidates[name], richness, well.mapping)
            for rival in candidates[name]:
                remarks[rival.channel] = f"{columns[name].channel.mnemonic} is used as {name}"

    used = {column.channel for column in columns.values()}
    reserved = set(KNOWN_LOGS)
    for channel in well.channels:
        if channel not in used:
            name = unique_name(channel.mnemonic, reserved | set(columns))
            columns[name] = Column(name, channel, channel.unit, remark=remarks.get(channel, ""))
    return columns


def find_column(name: str, columns: Mapping[str, Column]) -> Column | None:
    """A column by its name in the table, or by the mnemonic behind it, in any letter case."""
    if name in columns:
        return columns[name]
    wanted = name.upper()
    for column in columns.values():
        own_name_counts = wanted not in KNOWN_LOGS and column.channel.mnemonic.upper() == wanted
        if column.name.upper() == wanted or own_name_counts:
            return column
    return None


def require_column(
    well: WellLogs, name: str, columns: Mapping[str, Column] | None = None
) -> Column:
    columns = columns or map_columns(well)
    column = find_column(name, columns)
    if column is None or column.channel.is_text or column.channel.count == 0:
        why = choices(name, columns) if column is None else "That curve is empty, or is text."
        raise WellyMLError(f"{well.name} has no numbers for {name!r}. {why}")
    return column


def remap(
    well: WellLogs, mapping: Mapping[str, str | None] | None, units: Mapping[str, str] | None
) -> WellLogs:
    """The well with the user's say on mnemonics and units."""
    merged = dict(well.mapping)
    for mnemonic, name in (mapping or {}).items():
        if name is not None and name.upper() not in KNOWN_LOGS:
            raise WellyMLError(
                f"Cannot map {mnemonic!r} to {name!r}, which is not a known log. "
                + choices(name, KNOWN_LOGS)
            )
        merged[mnemonic.upper()] = name and name.upper()
    stated = {mnemonic.upper(): unit for mnemonic, unit in (units or {}).items()}
    channels = []
    for channel in well.channels:
        unit = stated.get(channel.mnemonic.upper(), channel.unit)
        log = _log_of(channel, merged)
        if unit != channel.unit and log and log.quantity.factor(unit) is None:
            spellings = map(log.quantity.spelling, log.quantity.scales)
            raise WellyMLError(f"{unit!r} is not a unit of {log.name}. {choices(unit, spellings)}")
        channels.append(replace(channel, unit=unit))
    return replace(well, channels=tuple(channels), mapping=merged)


def check_mnemonics(wells: list[WellLogs], *overrides: Mapping[str, object] | None) -> None:
    """Refuse an override that names a curve which no well has."""
    present = {channel.mnemonic.upper() for well in wells for channel in well.channels}
    for mnemonic in (key for override in overrides for key in override or {}):
        if mnemonic.upper() not in present:
            raise WellyMLError(f"No curve is named {mnemonic!r}. {choices(mnemonic, present)}")


def _log_of(channel: Channel, mapping: Mapping[str, str | None]) -> KnownLog | None:
    if channel.mnemonic.upper() in mapping:
        return KNOWN_LOGS.get(mapping[channel.mnemonic.upper()] or "")
    return known_log(channel.mnemonic)


def _factor(channel: Channel, quantity: Quantity) -> tuple[float | None, str]:
    """The factor to the canonical unit, and a remark where it is not simply the stated one."""
    if quantity is FLAG or channel.count == 0:
        return 1.0, ""
    median = channel.median
    stated = quantity.factor(channel.unit)
    if stated is not None and quantity.fits(median * stated):
        return stated, ""
    fitting = next((factor for factor in quantity.scales if quantity.fits(median * factor)), None)
    if stated is not None:
        # Only a slip of 100 or 1000 times is beyond doubt; slow rock can pass for us/m.
        if fitting is None or 0.02 < fitting / stated < 50:
            return stated, f"the median, {median:.4g} {channel.unit}, is unusual"
        reason = f"the values cannot be in {channel.unit}"
    elif is_unstated(channel.unit):
        reason = "no unit stated"
    else:
        reason = f"unit {channel.unit!r} is not known"
    if fitting is None:
        return None, f"{reason}, and a median of {median:.4g} fits no known unit; not used"
    return fitting, f"{reason}; taken as {quantity.spelling(fitting)}"


def _file_and_side(column: Column) -> tuple[object, bool]:
    return column.channel.run, column.log is not None and column.log.role == "interpreted"


def _choose(
    rivals: list[Column],
    richness: Mapping[tuple[object, bool], set[str]],
    mapping: Mapping[str, str | None],
) -> Column:
    """The user's choice; else raw logs from the raw file and results from the CPI; else by name."""
    mnemonics = KNOWN_LOGS[rivals[0].name].mnemonics

    def rank(column: Column) -> tuple[bool, bool, int, bool, int]:
        channel = column.channel
        beside = max(c.channel.count for c in rivals if c.channel.run == channel.run)
        name = bare(channel.mnemonic)
        return (
            channel.mnemonic.upper() not in mapping,
            channel.count == 0,
            -len(richness[_file_and_side(column)]),
            channel.count < beside / 4,  # a stub must not hide a full log
            mnemonics.index(name) if name in mnemonics else 0,
        )

    best, *others = sorted(rivals, key=rank)
    if best.channel.count == 0 or _file_and_side(best)[1]:
        return best  # two interpretations are never spliced: their parameters differ
    top, base = logged_range(best.channel)
    sources, extensions = {best.channel.run}, []
    for other in others:
        if other.channel.run in sources or other.channel.count == 0:
            continue
        sources.add(other.channel.run)
        upper, lower = logged_range(other.channel)
        # A copy of the same run reaches a few samples further at most.
        if max(top - upper, lower - base) > 0.05 * (lower - upper):
            extensions.append(other)
            top, base = min(top, upper), max(base, lower)
    return replace(best, extensions=tuple(extensions))


def logged_range(channel: Channel) -> tuple[float, float]:
    first, last = channel.present.argmax(), -1 - channel.present[::-1].argmax()
    return float(channel.depth[first]), float(channel.depth[last])
