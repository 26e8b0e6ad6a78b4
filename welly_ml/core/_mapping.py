"""Which of a well's curves stands for which known log, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._choice import choose_logs, logged_range
from welly_ml.core._conversion import Form, from_canonical, to_canonical
from welly_ml.core._cross_checks import cross_check
from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._mnemonics import KNOWN_LOGS, KnownLog, bare
from welly_ml.core._nulls import stray_nulls
from welly_ml.core._overrides import check_mnemonics, remap, with_aliases
from welly_ml.core._recognition import Candidate, recognise
from welly_ml.core._suggestions import suggest_logs, suggestion
from welly_ml.core._units import is_uncalibrated_gamma, metres_per

__all__ = ["check_mnemonics", "logged_range", "remap", "with_aliases"]

_DEPTH_CURVE = re.compile(r"(DEPTH?_?)?(MD|TVD\w{0,5}|SS_?TVD)|DEPTH?|DVER")


@dataclass(frozen=True)
class Column:
    """A column of the table: a curve, and the curves of other runs that extend it.

    Its values are the curve's times `factor`, unless `form` says that the curve holds the
    reciprocal (`factor` is then the numerator) or the logarithm of the log.
    """

    name: str
    channel: Channel
    unit: str
    factor: float = 1.0
    log: KnownLog | None = None
    remark: str = ""
    extensions: tuple["Column", ...] = ()
    form: Form = "linear"

    def convert(self, values: np.ndarray) -> np.ndarray:
        """Values of the curve in the column's unit, without those that the log cannot take."""
        if self.log is None:
            return values if self.factor == 1 else values * self.factor
        converted = to_canonical(values, self.factor, self.form)
        low, high = self.log.possible
        converted[stray_nulls(values) | (converted < low) | (converted > high)] = np.nan
        return converted

    def restore(self, values: np.ndarray) -> np.ndarray:
        """Values of the column in the curve's unit: the inverse of `convert`."""
        return from_canonical(values, self.factor, self.form)

    def open_to(self, extension: "Column", depth: np.ndarray) -> np.ndarray:
        """The depths at which `extension` may supply a missing value.

        Another file may hold an unedited copy, which must not refill what was cut out on purpose.
        """
        if extension.channel.run == self.channel.run:
            return np.ones(len(depth), dtype=bool)
        top, base = logged_range(self.channel)
        return (depth < top) | (depth > base)


def map_columns(well: WellLogs) -> dict[str, Column]:
    """Known logs first, under canonical names; then every other curve under its own."""
    candidates, remarks = recognise(well)
    candidates, refusals = cross_check(candidates)
    columns = {
        name: replace(_log_column(best), extensions=tuple(map(_log_column, extensions)))
        for name, (best, *extensions) in choose_logs(candidates, well.header).items()
    }
    remarks |= refusals
    for candidate in candidates:
        if chosen := columns.get(candidate.log.name):
            remarks[candidate.channel] = f"{chosen.channel.mnemonic} is used as {chosen.name}"

    # A conductivity or a velocity is another quantity than its log, so it keeps a column too.
    used = {column.channel for column in columns.values() if column.form == "linear"}
    taken = set(KNOWN_LOGS)
    for channel in well.channels:
        if channel not in used:
            name = unique_name(channel.mnemonic, taken)
            taken.add(name)
            columns[name] = _other_column(name, channel, remarks.get(channel, ""))
    return columns


def _log_column(candidate: Candidate) -> Column:
    channel, log, conversion = candidate.channel, candidate.log, candidate.conversion
    is_not_api = log.name == "GR" and is_uncalibrated_gamma(channel.unit)
    unit = channel.unit if is_not_api else log.quantity.unit
    factor = conversion.factor or 1.0
    return Column(log.name, channel, unit, factor, log, conversion.remark, form=conversion.form)


def _other_column(name: str, channel: Channel, remark: str) -> Column:
    """As it is, except that depths such as TVD are in metres, like the table's own."""
    metres = metres_per(channel.unit)
    if metres and metres != 1 and not channel.is_text and _DEPTH_CURVE.fullmatch(bare(name)):
        return Column(name, channel, "m", metres, remark=remark)
    return Column(name, channel, channel.unit, remark=remark)


def keep_choices(before: WellLogs, after: WellLogs) -> WellLogs:
    """`after`, with its logs held to the curves that they had `before` those were edited.

    Masking shortens a curve, and an unmasked copy must not then take its place.
    """
    now = map_columns(after)
    held = {
        column.channel.mnemonic.upper(): name
        for name, column in map_columns(before).items()
        if column.log and name in now and now[name].channel.mnemonic != column.channel.mnemonic
    }
    return remap(after, held, None) if held else after


def suggested_logs(well: WellLogs, columns: Mapping[str, Column]) -> dict[Channel, str]:
    """Unknown curves that look like a log which the well lacks, and that log's name."""
    unknown = [
        column.channel
        for column in columns.values()
        if not (column.log or column.remark or column.channel.mnemonic.upper() in well.mapping)
    ]
    return suggest_logs(unknown, [name for name, c in columns.items() if c.channel.count])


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
    if column is None:
        why = _look_alike(well, name.upper(), columns) or choices(name, columns)
    elif column.channel.is_text or column.channel.count == 0:
        why = "That curve is empty, or is text."
    else:
        return column
    raise WellyMLError(f"{well.name} has no numbers for {name!r}. {why}")


def _look_alike(well: WellLogs, log: str, columns: Mapping[str, Column]) -> str:
    for channel, suggested in suggested_logs(well, columns).items():
        if suggested == log:
            return f"{channel.mnemonic} {suggestion(channel.mnemonic, log)}."
    return ""
