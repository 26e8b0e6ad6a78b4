"""Gross, net and pay by zone, with the range that the curves' own ranges give."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import cells
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, map_columns, require_column
from welly_ml.core._ranges import range_of
from welly_ml.core._table import common_depth, sample_column
from welly_ml.core._zones import depth_ranges, overlap
from welly_ml.petrophysics._plugs import fraction_factor

_USUAL = {
    "porosity": (
        "PHI_FZ",
        "PHIE",
        "PHIF",
        "PHIT",
        "PHIE_ML",
        "PHIF_ML",
        "PHIT_ML",
        "PHI_DN",
        "PHI_D",
    ),
    "shale": ("VWCL", "VSH", "VWCL_ML", "VSH_ML", "VSH_LIN"),
    "saturation": ("SW", "SW_ML"),
    "gamma": ("GR",),
}


@dataclass(frozen=True)
class Cutoffs:
    porosity: float
    shale: float
    saturation: float

    def __post_init__(self) -> None:
        if not all(0 <= value <= 1 for value in vars(self).values()):
            raise WellyMLError("Cutoffs are fractions, from 0 to 1.")


def zone_summary(well: WellLogs, named: Mapping[str, str | None], cutoffs: Cutoffs) -> pd.DataFrame:
    """The low case takes every curve at its worse end all the way, and the high at its better."""
    columns = map_columns(well)
    chosen = {
        what: column for what in named if (column := _choose(well, columns, what, named[what]))
    }
    gamma = None if "shale" in chosen else _choose(well, columns, "gamma", None)
    if "porosity" not in chosen:
        raise WellyMLError(f"{well.name} has no porosity. Name a curve, or make one first.")
    depth = common_depth([chosen["porosity"]])
    # Rows are the best estimate, the low case and the high case.
    curves = {what: _cases(column, columns, depth) for what, column in chosen.items()}
    if gamma:
        ends = np.nanpercentile(sample_column(gamma, common_depth([gamma])), [5, 95])
        shale = (
            np.interp(sample_column(gamma, depth), ends, [0, 1])
            if np.ptp(ends)
            else np.zeros(len(depth))
        )
        chosen["shale"], curves["shale"] = gamma, np.tile(shale, (3, 1))
    porosity = curves["porosity"]
    judged, net = np.isfinite(porosity[0]), porosity >= cutoffs.porosity
    if "shale" in curves:
        judged &= np.isfinite(curves["shale"][0])
        net &= curves["shale"][[0, 2, 1]] <= cutoffs.shale
    pay = np.full(net.shape, np.nan)
    if "saturation" in curves:
        pay = net & (curves["saturation"][[0, 2, 1]] <= cutoffs.saturation)

    tops, bases = cells(depth)
    ends = np.array([curve.depth[[0, -1]] for curve in well.channels if len(curve.depth)])
    whole = np.array([[min(tops[0], ends.min()), max(bases[-1], ends.max())]])
    zones = {name: depth_ranges(well, name) for name in dict.fromkeys(z.name for z in well.zones)}
    rows = {}
    for name, ranges in {**zones, "Whole well": whole}.items():
        thickness = overlap(tops, bases, ranges) * judged
        if not (gross := thickness.sum()):
            continue
        net_thickness = net[0] * thickness
        triples = {
            "net": net @ thickness,
            "pay": pay @ thickness,
            "net_to_gross": net @ thickness / gross,
            "porosity": np.nan_to_num(porosity) @ net_thickness / (net_thickness.sum() or np.nan),
        }
        rows[name] = {"top": tops[thickness > 0][0].clip(ranges[0, 0]), "gross": gross}
        drilled = ranges.clip(*whole[0])  # the last zone has no base of its curve
        rows[name]["unlogged"] = max(0.0, np.diff(drilled).sum() - gross)
        for key, values in triples.items():
            rows[name] |= dict(zip((key, f"{key}_low", f"{key}_high"), values, strict=True))
    table = pd.DataFrame.from_dict(rows, "index").rename_axis("zone").round(6)
    return table.assign(unit=well.unit, curves=", ".join(curve.name for curve in chosen.values()))


def _choose(
    well: WellLogs, columns: Mapping[str, Column], what: str, name: str | None
) -> Column | None:
    if name is not None:
        return require_column(well, name, columns)
    return next(
        (columns[n] for n in _USUAL[what] if n in columns and columns[n].channel.count), None
    )


def _cases(column: Column, columns: Mapping[str, Column], depth: np.ndarray) -> np.ndarray:
    ends = range_of(column.name, columns) or (column, column)
    return fraction_factor(column) * np.array(
        [sample_column(curve, depth) for curve in (column, *ends)]
    )
