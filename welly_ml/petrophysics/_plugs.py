"""Core plugs among a well's curves, and which of them hold porosity and permeability."""

from collections.abc import Iterable, Mapping

from welly_ml.core import _units as units
from welly_ml.core._columns import is_vertical_plug, plug_property
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._mapping import Column

CALIBRATED_ON = ", calibrated on "  # in a curve's description, before the plugs' name
_MOST_PERCENT = 60  # that any rock's porosity is


def is_core(column: Column) -> bool:
    """Whether it is a measurement on core, and not the record of how far that was moved."""
    name = column.name.upper()
    return (column.channel.points or name.startswith("CORE_")) and "_SHIFT" not in name


def likely_plugs(
    wells: Iterable[Mapping[str, Column]], what: str, quiet: bool = False
) -> str | None:
    """Of the core curves whose names suggest `what`, the horizontal one with most plugs."""
    counts: dict[str, int] = {}
    for columns in wells:
        for name, column in columns.items():
            if is_core(column) and plug_property(name, column.unit) == what:
                counts[name] = counts.get(name, 0) + column.channel.count
    best = [name for name in counts if not is_vertical_plug(name)] or list(counts)
    chosen = max(best, key=counts.__getitem__, default=None)
    if len(best) > 1 and not quiet:
        warn(
            f"The {what} could be any of {listing(best)}. {chosen} is taken. {what}= (--{what}) "
            "names another."
        )
    return chosen


def millidarcy_factor(column: Column) -> float:
    factor = 1.0 if units.is_unstated(column.unit) else units.PERMEABILITY.factor(column.unit)
    if factor is None:
        raise WellyMLError(f"{column.name} is in {column.unit!r}. Give it in mD, D, uD or um2.")
    return factor


def is_mislabelled_percent(column: Column) -> bool:
    labelled_fraction = column.log is None and units.FRACTION.factor(column.unit) == 1
    is_porosity = plug_property(column.name) == "porosity"
    return labelled_fraction and is_porosity and 1 < column.channel.median <= _MOST_PERCENT


def fraction_factor(column: Column) -> float:
    """What turns a curve into fractions: by its unit or, if it has none, by its size.

    Core porosity that is labelled a fraction, but is far above 1, is in percent.
    """
    if column.log is not None:
        return 1.0
    typical = column.channel.median
    factor = units.FRACTION.factor(column.unit) or (0.01 if typical > 1 else 1.0)
    if is_mislabelled_percent(column):
        factor = 0.01
    if not 0 <= typical * factor <= 1:
        raise WellyMLError(
            f"{column.name} is not a fraction: its median is {typical:.4g} {column.unit}."
        )
    return factor
