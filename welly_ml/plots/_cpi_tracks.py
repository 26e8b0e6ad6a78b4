"""The tracks of a CPI: each curve with its range, and the column of lithology and fluids."""

from collections.abc import Mapping

import numpy as np

from welly_ml.core._errors import collecting_warnings
from welly_ml.core._mapping import Column
from welly_ml.core._table import align
from welly_ml.interpretation._interpret import (
    CARBONATE,
    CLASTIC,
    COAL,
    EVAPORITE,
    GAS,
    LITHOLOGY,
    QUALITY,
)
from welly_ml.petrophysics._plugs import likely_plugs
from welly_ml.plots._description import Style, Track
from welly_ml.plots._estimates import shared_track
from welly_ml.plots._tracks import BLUE, GREEN, PURPLE, RED, Grid, Scale, flag_track, stacked_track

# Each curve's scale, the interpreter's curves that it is set against, and its kind of core plug.
INTERPRETED = {
    "VSH_INT": (Scale(0, 1, GREEN), ("VSH", "VWCL"), None),
    "PHI_INT": (Scale(0.5, 0, RED), ("PHIT", "PHIF", "PHIE"), "porosity"),
    "SW_INT": (Scale(1, 0, BLUE), ("SW",), None),
    "PERM_INT": (Scale(0.01, 10_000, PURPLE, log=True), ("KLOGH",), "permeability"),
}
_INTERPRETERS = {
    "shale": ("VWCL", "VSH"),
    "porosity": ("PHIE", "PHIF", "PHIT"),
    "saturation": ("SW",),
    "coal": ("COAL_FLAG",),
    "carbonate": ("CARB_FLAG",),
}
_OURS = {
    "shale": ("VSH_INT",),
    "porosity": ("PHI_INT",),
    "saturation": ("SW_INT",),
    "rock": (LITHOLOGY,),
    "gas": (GAS,),
}
_PARTS = {
    "Shale": ("#a9a99c", "shale"),
    "Sand": ("#f7e98e", "sand"),
    "Carbonate": ("#a5cdef", "carbonate"),
    "Coal": ("#111111", "coal"),
    "Evaporite": ("#d9b8e0", "evaporite"),
    "Matrix": ("#e9e2d0", ""),
    "Gas": ("#e03c31", ""),
    "Hydrocarbons": ("#1a9641", ""),
    "Water": ("#2f7fd0", ""),
    "Unknown fluid": ("#d4d4d4", ""),
}


def interpreted_track(name: str, columns: Mapping[str, Column]) -> Track:
    """One of the curves of `interpret`, over the well's own CPI and core if it has them."""
    scale, rivals, plugged = INTERPRETED[name]
    with collecting_warnings():  # the header names the plugs that were taken
        plugs = likely_plugs([columns], plugged) if plugged else None
    others = [_first(rivals, columns), columns.get(plugs or "")]
    return shared_track([columns[name], *filter(None, others)], columns, scale, width=0.9)


def cpi_tracks(columns: Mapping[str, Column]) -> tuple[list[Track], list[Style]]:
    """The tracks of the curves of `interpret`, or else of the well's own CPI, and their legend."""
    tracks = [interpreted_track(name, columns) for name in INTERPRETED if _first((name,), columns)]
    chosen = {
        quantity: column
        for quantity, names in (_OURS if tracks else _INTERPRETERS).items()
        if (column := _first(names, columns))
    }
    styles: list[Style] = []
    if "porosity" in chosen and len(chosen) > 1:
        table = align({"porosity": chosen["porosity"]} | chosen)
        parts = _volumes({quantity: table[quantity].to_numpy(dtype=float) for quantity in chosen})
        styles = [
            Style(name=name, description="", colour=_PARTS[name][0], pattern=_PARTS[name][1])
            for name in parts
        ]
        if parts:
            grid, shares = Grid(table.index.to_numpy()), np.array(list(parts.values()))
            tracks.append(stacked_track("volumes", "Lithology and fluids", 1, grid, shares, styles))
    if (quality := _first((QUALITY,), columns)) and (quality.channel.values > 0).any():
        tracks.append(flag_track("Bad logs", quality.channel.depth, quality.channel.values > 0))
    return tracks, styles


def _volumes(curves: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Shares of the rock's bulk, which add up to 1. Parts that are nowhere present are left out."""
    blank = np.full(len(curves["porosity"]), np.nan)
    pores, saturation = curves["porosity"].clip(0, 1), curves.get("saturation", blank).clip(0, 1)
    rock = curves.get("rock")
    if rock is None:
        flagged = [curves.get(flag, blank) >= 0.5 for flag in ("coal", "carbonate")]
        # A CPI without a shale volume says nothing of its matrix.
        rock = np.select(flagged, [COAL, CARBONATE], CLASTIC if "shale" in curves else np.nan)
    shale = np.minimum(np.nan_to_num(curves.get("shale", blank)).clip(0, 1), 1 - pores)
    shale = np.where(np.isin(rock, [COAL, EVAPORITE]), 0, shale)
    if "shale" in curves:
        rock = np.where(np.isnan(curves["shale"]) & (rock == CLASTIC), np.nan, rock)
    matrix = 1 - pores - shale
    hydrocarbons, gas = pores * np.nan_to_num(1 - saturation), curves.get("gas", blank) == 1
    parts = {
        "Shale": shale,
        "Sand": matrix * (rock == CLASTIC),
        "Carbonate": matrix * (rock == CARBONATE),
        "Coal": matrix * (rock == COAL),
        "Evaporite": matrix * (rock == EVAPORITE),
        "Matrix": matrix * np.isnan(rock),
        "Gas": hydrocarbons * gas,
        "Hydrocarbons": hydrocarbons * ~gas,
        "Water": pores * np.nan_to_num(saturation),
        "Unknown fluid": pores * np.isnan(saturation),
    }
    return {name: share for name, share in parts.items() if (share > 0).any()}


def _first(names: tuple[str, ...], columns: Mapping[str, Column]) -> Column | None:
    found = (columns[name] for name in names if name in columns)
    return next((c for c in found if c.channel.count and not c.channel.is_text), None)
