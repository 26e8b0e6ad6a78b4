"""A well's CPI as classes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, find_column, map_columns
from welly_ml.core._table import align, sample_column
from welly_ml.facies._scheme import FLAGS, Scheme, classify, scheme_classes, scheme_quantities

_CURVES = {
    "clay": ("VWCL", "VSH"),
    "porosity": ("PHIE", "PHIF", "PHIT"),
    "sw": ("SW",),
    "coal": ("COAL_FLAG",),
    "carbonate": ("CARB_FLAG",),
}
_CONFLICT = 0.02  # v/v: copies of one CPI differ by less, even on other depths


class NoLabelsError(WellyMLError):
    """The well has nothing to learn from. It can still be predicted."""


@dataclass(frozen=True)
class Cpi:
    """`curves` names the column behind each quantity."""

    beds: Beds
    curves: Mapping[str, str]
    ignores_carbonate: bool
    conflict: str = ""


def classify_cpi(well: WellLogs, scheme: Scheme) -> Cpi:
    needed = scheme_quantities(scheme)
    if "clay" in needed:
        needed.append("porosity")
    columns = cpi_columns(well, [*needed, "carbonate"])
    # Without SW, everything but sandstone can still be labelled.
    lacking = [q for q in dict.fromkeys(needed) if q not in columns and q not in ("sw", *FLAGS)]
    if lacking or not columns.keys() & set(needed):
        wanted = (
            f"{q} ({' or '.join(_CURVES[q])})" if q in _CURVES else q for q in lacking or needed
        )
        raise NoLabelsError(f"{well.name} has no CPI to classify: it lacks {listing(wanted)}.")

    table = align(columns)
    values = {
        q: table[q].to_numpy(dtype=float) if q in table else np.full(len(table), np.nan)
        for q in needed
    }
    if "clay" in values:
        solids = 1 - values["porosity"]
        values["clay"] = np.clip(values["clay"] / np.where(solids > 0, solids, np.nan), 0, 1)
    class_index = classify(scheme, values)
    if (class_index < 0).all():
        raise NoLabelsError(f"The CPI of {well.name} gives no sample a class.")
    curves = {q: columns[q].name for q in dict.fromkeys(needed) if q in columns}
    method = f"CPI, scheme {scheme.name}, from {listing(curves.values())}"
    origin = Origin(well.name, well.uwi, "CPI", method, simulated=well.simulated)
    beds = beds_from_samples(
        table.index.to_numpy(), class_index, scheme_classes(scheme), well.unit, origin
    )
    unused = "carbonate" in table and "carbonate" not in needed and "clay" in needed
    ignores_carbonate = unused and bool((table["carbonate"][class_index >= 0] >= 0.5).any())
    used = [columns[q] for q in ("clay", "porosity", "sw") if q in columns]
    return Cpi(beds, curves, ignores_carbonate, _conflict(well, used))


def _conflict(well: WellLogs, used: Sequence[Column]) -> str:
    """A sentence, if another of the well's files has one of these curves and disagrees about it."""
    for source in dict.fromkeys(channel.source for channel in well.channels):
        theirs = tuple(
            replace(channel, mnemonic=channel.mnemonic.partition(":")[0])
            for channel in well.channels
            if channel.source == source and not channel.is_text
        )
        rivals = map_columns(replace(well, channels=theirs)) if source else {}
        gaps = {}
        for column in used:
            if column.name in rivals and column.channel.source != source:
                depth = column.channel.without_repeats().depth
                pair = [sample_column(c, depth).clip(0, 1) for c in (column, rivals[column.name])]
                gap = pd.Series(np.abs(pair[0] - pair[1])).mean()
                if gap > _CONFLICT:
                    gaps[f"{column.name} by {gap:.2f}"] = PurePath(column.channel.source).name
        if gaps:
            return (
                f"{well.name} takes its CPI from {listing(set(gaps.values()))}, but "
                f"{PurePath(source).name} differs from that on average in {listing(gaps)}"
            )
    return ""


def warn_of_cpis(cpis: Mapping[str, Cpi], scheme: Scheme) -> None:
    """One warning for each kind of doubt, however many wells share it."""
    stand_ins = {
        name: [curve for q, curve in cpi.curves.items() if q in _CURVES and curve != _CURVES[q][0]]
        for name, cpi in cpis.items()
    }
    if wells := [name for name, curves in stand_ins.items() if curves]:
        used = sorted({curve for curves in stand_ins.values() for curve in curves}, reverse=True)
        leaning = (
            " Shale volume exceeds clay volume, so classes lean muddy." if "VSH" in used else ""
        )
        warn(
            f"{' and '.join(used)} stand in for clay volume (VWCL) or effective porosity (PHIE) in "
            f"{listing(wells, 4)}.{leaning}"
        )
    if "sw" in scheme_quantities(scheme) and (
        wells := [n for n, c in cpis.items() if "sw" not in c.curves]
    ):
        warn(
            f"There is no SW in {listing(wells, 4)}, so the fluid is unknown there, and nothing "
            "counts as pay."
        )
    if conflicts := [cpi.conflict for cpi in cpis.values() if cpi.conflict]:
        warn(
            f"Files give conflicting CPIs: {listing(conflicts, 3)}. If the other is the right one, "
            "read the well without the first."
        )
    if wells := [name for name, cpi in cpis.items() if cpi.ignores_carbonate]:
        warn(
            f"Scheme {scheme.name} ignores the carbonate flag set in {listing(wells, 4)}, so its "
            "labels call clean carbonate sandstone. The scheme 'C+carbonate' gives it a class."
        )


def cpi_columns(well: WellLogs, quantities: list[str]) -> dict[str, Column]:
    """Every quantity from the clay curve's file where it is there: two CPIs must not be mixed."""
    everything = map_columns(well)
    clay = _first(_CURVES["clay"], everything)
    beside = [c for c in well.channels if clay and c.run == clay.channel.run]
    same_file = map_columns(replace(well, channels=tuple(beside)))
    found = {}
    for quantity in quantities:
        names = _CURVES.get(quantity, (quantity,))
        if column := _first(names, same_file) or _first(names, everything):
            if column.channel.is_text:
                raise WellyMLError(f"{column.name} of {well.name} is text, so no cutoff applies.")
            found[quantity] = column
    return found


def _first(names: tuple[str, ...], columns: Mapping[str, Column]) -> Column | None:
    found = (find_column(name, columns) for name in names)
    return next((column for column in found if column and column.channel.count), None)
