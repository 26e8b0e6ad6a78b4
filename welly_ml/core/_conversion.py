"""From a curve's unit to that of its log, judged by the stated unit and the values together."""

from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._logs import Channel
from welly_ml.core._mnemonics import KnownLog
from welly_ml.core._nulls import stray_nulls

Form = Literal["linear", "reciprocal", "logarithm"]

_SAMPLES = 1000  # enough for deciles, and quick on a log of any length
_MOST_NEUTRON_PERCENT = 70  # as a median; a neutron log with no unit and more is in counts
_MARGIN = 1.15  # how far beyond its typical range a median must be to overrule a stated unit


class Spread(NamedTuple):
    """Deciles and extremes of a curve, without the zeros and nulls that pad it."""

    least: float
    low: float
    median: float
    high: float
    most: float
    is_constant: bool


class Conversion(NamedTuple):
    """`factor` is None if the curve cannot be the log, and then `remark` says why."""

    factor: float | None
    remark: str = ""
    form: Form = "linear"
    overrules_unit: bool = False


_SPREADS: WeakKeyDictionary[Channel, Spread] = WeakKeyDictionary()


def spread_of(channel: Channel) -> Spread:
    """Of a curve that has numbers."""
    if (spread := _SPREADS.get(channel)) is None:
        values = channel.values[channel.present][:: 1 + channel.count // _SAMPLES]
        readings = values[(values != 0) & ~stray_nulls(values)]
        ordered = np.sort(readings if len(readings) else values)
        last = len(ordered) - 1
        least, low, high, most = (float(ordered[round(q * last)]) for q in (0, 0.1, 0.9, 1))
        median = (float(ordered[last // 2]) + float(ordered[(last + 1) // 2])) / 2
        is_constant = least == most and len(values) >= 20
        spread = _SPREADS[channel] = Spread(least, low, median, high, most, is_constant)
    return spread


def to_canonical(values: np.ndarray, factor: float, form: Form) -> np.ndarray:
    if form == "reciprocal":
        return factor / np.where(values > 1e-30, values, np.nan)
    if form == "logarithm":
        return 10 ** np.where(np.abs(values) < 30, values, np.nan)
    return values * factor


def from_canonical(values: np.ndarray, factor: float, form: Form) -> np.ndarray:
    if form == "linear":
        return values / factor
    positive = np.where(values > 0, values, np.nan)
    return factor / positive if form == "reciprocal" else np.log10(positive)


def find_conversion(channel: Channel, unit: str, log: KnownLog, trusted: bool) -> Conversion:
    """How to get `log` from a curve in `unit`. A `trusted` unit is one that the user gave."""
    quantity = log.quantity
    if quantity is units.FLAG or channel.count == 0:
        return Conversion(1.0)
    spread = spread_of(channel)
    if numerator := quantity.numerator(unit):
        if spread.median > 0 and quantity.fits(numerator / spread.median):
            return Conversion(numerator, form="reciprocal")
        return Conversion(None, f"a median of {spread.median:.4g} {unit} is impossible; not used")

    stated, fitting = quantity.factor(unit), _fitting_factor(spread, log)
    if stated is None:
        reason = "no unit stated" if units.is_unstated(unit) else f"unit {unit!r} is not known"
        if log.name == "NPHI" and spread.median > _MOST_NEUTRON_PERCENT:
            fitting = None
        if fitting is None:
            problem = f"a median of {spread.median:.4g} fits no known unit"
            return Conversion(None, f"{reason}, and {problem}; not used")
        return Conversion(fitting, f"{reason}; taken as {quantity.spelling(fitting)}")

    median = spread.median * stated
    if quantity is units.FRACTION and not trusted:
        is_wrong = _looks_like_fraction(spread, log) if stated < 1 else fitting != stated
    else:
        low, high = quantity.typical
        is_wrong = not min(low, low / _MARGIN) <= median <= high * _MARGIN
    if quantity is units.DIAMETER and fitting == quantity.factor("m"):
        is_wrong = False  # likelier a differential caliper
    if is_wrong and fitting is not None and fitting != stated:
        remark = f"the values cannot be in {unit}; taken as {quantity.spelling(fitting)}"
        return Conversion(fitting, remark, overrules_unit=True)
    if quantity.fits(median):
        return Conversion(stated)
    if log.possible[0] <= median <= log.possible[1]:
        return Conversion(stated, f"the median, {spread.median:.4g} {unit}, is unusual")
    return Conversion(None, f"a median of {spread.median:.4g} {unit} is impossible; not used")


def guess_reciprocal(channel: Channel, log: KnownLog) -> Conversion:
    """For a velocity or conductivity with no unit: the first unit in which it is typical."""
    median = spread_of(channel).median
    for numerator, spellings in log.quantity.reciprocals.items():
        if median > 0 and log.quantity.fits(numerator / median):
            remark = f"no unit stated; taken as {spellings.split()[0]}"
            return Conversion(numerator, remark, "reciprocal")
    return Conversion(None)


def _fitting_factor(spread: Spread, log: KnownLog) -> float | None:
    """The factor of the first unit in which the values are typical."""
    quantity = log.quantity
    for factor in quantity.scales:
        if not quantity.fits(spread.median * factor):
            continue
        # Tight rock in percent has a median like that of a fraction. Unclipped SW has a long tail.
        if quantity is units.FRACTION and factor == 1 and spread.high > 3 and log.name != "SW":
            continue
        # A differential caliper in inches has a median like that of a diameter in metres.
        if quantity is units.DIAMETER and factor > 1 and spread.high > 2.5 * spread.low:
            continue
        return factor
    return None


def _looks_like_fraction(spread: Spread, log: KnownLog) -> bool:
    """Whether a curve labelled as percent stays under 1 %, which no real log does."""
    if log.name in ("SW", "VSH", "VWCL", "VCARB"):
        return spread.high <= 1.0 and spread.most <= 2
    return spread.low >= -0.1 and spread.median <= 0.7 and spread.high <= 1 and spread.most <= 1.5
