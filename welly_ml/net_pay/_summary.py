"""The table of net and pay by zone, and the totals of a striplog."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._grid import EPSILON
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import find_well
from welly_ml.core._stratigraphy import FORMATION, rank_of
from welly_ml.core._zones import Intervals, depth_ranges, inside, interval_for, overlap
from welly_ml.net_pay._curves import Curves, Cutoffs, layers_of_curves
from welly_ml.net_pay._layers import Layers, layers_of_beds
from welly_ml.net_pay._totals import (
    Row,
    Thickness,
    hydrocarbon_column,
    means,
    totals,
    vertical_levels,
)

WHOLE_WELL = "Whole well"
_TOO_POROUS = 0.42  # for sandstone, as in the interpretation
_WORTH_A_REMARK = 0.05  # of the net

_NUMBERS = (
    *("top", "base", "gross", "net", "net_p10", "net_p90", "pay", "pay_p10", "pay_p90"),
    *("net_to_gross", "unknown_fluid", "unsupported", "unlogged"),
    *("gross_tvd", "net_tvd", "net_tvd_p10", "net_tvd_p90"),
    *("pay_tvd", "pay_tvd_p10", "pay_tvd_p90", "net_to_gross_tvd"),
    *("porosity", "saturation", "shale", "permeability", "permeability_geometric"),
    *("pay_porosity", "pay_saturation"),
    *(
        f"hydrocarbon_column{depth}{case}"
        for depth in ("", "_tvd")
        for case in ("", "_p10", "_p90")
    ),
    *(
        f"{name}_{end}"
        for name in ("net", "pay", "net_to_gross", "porosity")
        for end in ("low", "high")
    ),
)


class Request(NamedTuple):
    """What a summary is of. A curve that is not named is the best that the well has."""

    porosity: str | None = None
    shale: str | None = None
    saturation: str | None = None
    permeability: str | None = None
    cutoffs: Cutoffs = Cutoffs()
    interval: Intervals | None = None


def zone_summary(well: WellLogs, beds: Beds | None, request: Request) -> pd.DataFrame:
    """One row for each zone and one for the well. Zones nest, so the rows do not add up."""
    interval = interval_for(well, request.interval)
    wanted = np.array([[-np.inf, np.inf]]) if interval is None else depth_ranges(well, interval)
    zones = _zone_ranges(well)
    edges = [wanted, *zones.values()]
    curves = Curves(well, request._asdict(), shale_from_gr=beds is None)
    if beds is None:
        layers = layers_of_curves(well, curves, request.cutoffs, edges)
        cutoffs = curves.describe(request.cutoffs)
    else:
        _check_facies(well, beds, request)
        layers = layers_of_beds(beds, [*edges, *curves.edges()])
        layers = replace(layers, properties=curves.at(layers.middles))
        cutoffs = _describe_classes(beds)

    levels, middles = vertical_levels(well, layers), layers.middles
    is_carbonate, is_soft = _uncounted_carbonate(beds, middles), _too_porous_net(layers)
    drilled = wanted.clip(*_extent(well, layers))
    is_wanted, rows, remarks = inside(middles, wanted), {}, {}
    for name, ranges in {**zones, WHOLE_WELL: drilled}.items():
        within = np.flatnonzero(inside(middles, ranges) & is_wanted)
        if len(within) == 0:
            continue
        thickness = Thickness.of(layers, within, levels)
        row = totals(layers, thickness) | means(layers, thickness)
        if "pay" in row:
            row |= hydrocarbon_column(layers, thickness)
        row["top"], row["base"] = layers.tops[within[0]], layers.bases[within[-1]]
        length = overlap(ranges[:, 0], ranges[:, 1], drilled).sum()
        row["unlogged"] = max(0.0, length - row["gross"])
        rows[name] = row
        remarks[name] = _remarks(row, layers, well.unit, beds is not None)
        if rank_of(name) < FORMATION and ranges[-1, 1] >= _extent(well, layers)[1]:
            remarks[name].append(
                "This group runs to the end of the logs, so check that the deeper formations "
                "belong to it."
            )
        if (soft := thickness.measured @ is_soft[within]) > _WORTH_A_REMARK * row.get("net", 0):
            remarks[name].append(
                f"{soft:.4g} {well.unit} of the net has a porosity over {_TOO_POROUS}, so check "
                "that it is not coal, mud, ooze or a washout."
            )
        if carbonate := thickness.measured @ is_carbonate[within]:
            remarks[name].append(
                f"{carbonate:.4g} {well.unit} of carbonate is neither net nor pay by its class, "
                "whatever it holds: sum the curves of interpret() for that."
            )
    if not rows:
        raise WellyMLError(
            f"{well.name} has nothing to sum in that interval. Its "
            f"{'curves' if beds is None else 'beds'} run from {layers.tops[0]:g} to "
            f"{layers.bases[-1]:g} {well.unit}."
        )

    of_all = []
    if well.simulated or (beds is not None and beds.origin.simulated):
        of_all.append("Simulated, not measured.")
    if beds is None and curves.interpreted and not layers.drawn:
        of_all.append("No P10 or P90: the curves no longer follow from the logs and parameters.")
    if beds is not None and beds.confidence is not None and beds.origin.draws is None:
        of_all.append("No P10 or P90: these beds do not carry their model's draws.")
    vertical = "there is no TVD curve or survey" if levels is None else "_tvd is vertical"
    table = pd.DataFrame.from_dict(rows, "index").reindex(columns=_NUMBERS).astype(float).round(6)
    return table.rename_axis("zone").assign(
        unit=well.unit,
        depth=f"along the hole; {vertical}",
        curves=", ".join(column.name for column in curves.columns.values()),
        cutoffs=cutoffs,
        remarks=[" ".join([*of_all, *remarks[name]]) for name in rows],
    )


def project_summary(
    wells: Sequence[WellLogs], beds: Mapping[str, Beds] | None, request: Request
) -> pd.DataFrame:
    """By well and zone. Wells that cannot be summed are left out, with one warning."""
    tables, failures = {}, {}
    for well in wells:
        try:
            if beds is not None and well.name not in beds:
                raise WellyMLError(f"No facies are given for {well.name}.")
            tables[well.name] = zone_summary(
                well, None if beds is None else beds[well.name], request
            )
        except WellyMLError as error:
            failures[well.name] = str(error)
    reasons = " ".join(list(dict.fromkeys(failures.values()))[:3])
    if not tables:
        raise WellyMLError(reasons or "The project has no wells.")
    if failures:
        warn(f"Not in the summary: {listing(failures, 5)}. {reasons}")
    return pd.concat(tables, names=["well", "zone"])


def bed_totals(beds: Beds, well: WellLogs | None = None) -> Row:
    """The thicknesses of the row `WHOLE_WELL`, NaN where unknown. `well` gives the vertical."""
    layers = layers_of_beds(beds)
    levels = vertical_levels(well and well.in_unit(beds.unit), layers)
    row = totals(layers, Thickness.of(layers, np.arange(len(layers.tops)), levels))
    return {name: round(float(row.get(name, np.nan)), 6) for name in _NUMBERS}


def _zone_ranges(well: WellLogs) -> dict[str, np.ndarray]:
    """A zone that ends at the well's last sample has the whole of that sample."""
    last = max((curve.depth[-1] for curve in well.channels if len(curve.depth)), default=np.inf)
    zones = {}
    for name in dict.fromkeys(zone.name for zone in well.zones):
        # Each is looked up alone, since two names may differ only in their letter case.
        alone = replace(well, zones=tuple(zone for zone in well.zones if zone.name == name))
        zones[name] = depth_ranges(alone, name)
        if abs(zones[name][-1, 1] - last) < EPSILON:
            zones[name][-1, 1] = np.inf
    return zones


def _extent(well: WellLogs, layers: Layers) -> tuple[float, float]:
    ends = [curve.depth[[0, -1]] for curve in well.channels if len(curve.depth)]
    depths = np.concatenate([layers.tops[:1], layers.bases[-1:], *ends])
    return depths.min(), depths.max()


def _check_facies(well: WellLogs, beds: Beds, request: Request) -> None:
    if request.cutoffs != Cutoffs():
        raise WellyMLError(
            "With facies, their classes say what is net and pay, so cutoffs do not apply. "
            "Leave out the facies, or make them with a Scheme of your own."
        )
    if beds.origin.well and find_well(beds.origin.well, [well.name]) is None:
        warn(
            f"These facies were made for {beds.origin.well}, but are summed with the zones and "
            f"curves of {well.name}."
        )


def _uncounted_carbonate(beds: Beds | None, depth: np.ndarray) -> np.ndarray:
    """A scheme for sandstone has one class for all carbonate, though that may be reservoir."""
    if beds is None:
        return np.zeros(len(depth), bool)
    return ((beds.names == "CARB") & beds.supported & ~beds.is_net)[beds.index_at(depth)]


def _too_porous_net(layers: Layers) -> np.ndarray:
    """Cutoffs have no upper limit, so soft overburden with a low GR passes them."""
    if layers.net is None or "porosity" not in layers.properties:
        return np.zeros(len(layers.tops), bool)
    return layers.net.estimate & (layers.properties["porosity"] > _TOO_POROUS)


def _describe_classes(beds: Beds) -> str:
    net = listing((facies.name for facies in beds.classes if facies.sand), 30) or "no class"
    pay = listing((facies.name for facies in beds.classes if facies.pay), 30) or "no class"
    source = beds.origin.method or beds.origin.title
    return f"net: {net}; pay: {pay}" + (f" ({source})" if source else "")


def _remarks(row: Row, layers: Layers, unit: str, by_class: bool) -> list[str]:
    """Why a figure is blank, or may be too low."""
    remarks = []
    if layers.net is None:
        remarks.append("No class is marked as sand, so net is unknown.")
    if layers.pay is None:
        lacking = "No class is marked as pay" if by_class else "There is no water saturation"
        remarks.append(f"{lacking}, so pay is unknown.")
    elif row["unknown_fluid"] > 0:
        result = "is not counted as pay" if "pay" in row else "leaves pay unknown"
        remarks.append(f"{row['unknown_fluid']:.4g} {unit} of unknown fluid {result}.")
    if row["unsupported"] > 0:
        remarks.append(f"{row['unsupported']:.4g} {unit} is unsupported, and neither net nor pay.")
    return remarks
