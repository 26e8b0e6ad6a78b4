"""Rock and hole that can be recognised from physics alone, whatever any labels say."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from welly_ml.core._grid import typical_step
from welly_ml.interpretation import _equations as equations
from welly_ml.interpretation._carbonate import carbonate_odds, carbonate_sections
from welly_ml.interpretation._hole import (
    ROCK_LOGS,
    Logs,
    bad_hole_and_casing,
    masked,
    possible_logs,
)
from welly_ml.interpretation._neutron import NeutronScale, find_neutron_scale

_BED = 0.6  # metres: about what the logs resolve
_SURROUNDINGS = 40.0  # metres
_STRINGER_ODDS = 2.5  # a carbonate bed among sandstones needs this much evidence of its own
_GAS_CROSSOVER = 0.1  # of porosity, beyond that of wet rock; Volve's light oil gives up to 0.09
_WET_SANDSTONE = -0.06  # its neutron-density separation on the limestone scale


@dataclass(frozen=True, eq=False)
class Rock:
    """`logs` are those of `ROCK_LOGS`, with NaN wherever they do not measure the rock."""

    flags: pd.DataFrame
    logs: Logs
    neutron_scale: NeutronScale


def rock_flags(table: pd.DataFrame, neutron_scale: str | None = None) -> pd.DataFrame:
    """What the raw logs say of the rock and the hole, as booleans on the table's index.

    Parameters
    ----------
    table
        One well's logs under their canonical names, by ascending depth in metres.
    neutron_scale
        ``"limestone"``, ``"sandstone"`` or ``"dolomite"``, if it is known.

    Returns
    -------
    pandas.DataFrame
        ``carbonate``, ``coal`` and ``evaporite``, which exclude each other; ``carbonate_section``,
        where carbonate is the rule, with its marls and shales; ``gas``; ``bad_hole``; ``casing``;
        ``contradictory``, where no rock has such a set of readings; and ``unknown_lithology``,
        where the sound logs cannot tell sandstone from carbonate.
    """
    return recognise_rock(table, neutron_scale).flags


def recognise_rock(table: pd.DataFrame, neutron_scale: str | None = None) -> Rock:
    """`rock_flags`, with the logs that are left sound and the neutron log's scale."""
    depth = table.index.to_numpy(dtype=float)
    bad_hole, casing = bad_hole_and_casing(table)
    in_open_hole = masked(possible_logs(table), casing, *set(ROCK_LOGS) - {"GR"})
    sound = masked(in_open_hole, bad_hole, "RHOB", "NPHI", "PEF")
    scale = find_neutron_scale(sound, typical_step(depth), neutron_scale)

    # Coal and salt wash out, so they are looked for in bad hole too.
    logs = {**in_open_hole, "NPHI": in_open_hole["NPHI"] + scale.to("limestone")}
    evaporite = _evaporite(logs)
    coal = _coal(depth, logs, bad_hole) & ~evaporite
    logs = masked(logs, bad_hole | coal | evaporite, "RHOB", "NPHI", "PEF")
    logs = masked(logs, coal | evaporite, "DT")
    beds = {name: moving_mean(depth, values, _BED) for name, values in logs.items()}
    contradictory = _contradictory(beds)
    beds = masked(beds, contradictory, "RHOB", "NPHI", "PEF", "DT")

    odds = carbonate_odds(beds)
    section = carbonate_sections(depth, odds, beds)
    paired = np.isfinite(beds["GR"] + beds["RHOB"] + beds["NPHI"])
    carbonate = np.where(section, ~(beds["GR"] > 75), paired & (odds > _STRINGER_ODDS))
    carbonate &= ~coal & ~evaporite
    flags = {
        "carbonate": carbonate,
        "carbonate_section": section,
        "coal": coal,
        "evaporite": evaporite,
        "gas": _gas(beds, section),
        "bad_hole": bad_hole,
        "casing": casing,
        "contradictory": contradictory,
        "unknown_lithology": ~(paired | carbonate | coal | evaporite | (beds["PEF"] < 2.6)),
    }
    sound = masked(masked(sound, casing, "GR"), contradictory, "RHOB", "NPHI", "PEF", "DT")
    return Rock(pd.DataFrame(flags, index=table.index), sound, scale)


def moving_mean(depth: np.ndarray, values: np.ndarray, length: float) -> np.ndarray:
    """The mean of the values within half a length of each sample that has one."""
    present = np.isfinite(values)
    means = np.full(len(values), np.nan)
    at = depth[present]
    starts, stops = np.searchsorted(at, at - length / 2), np.searchsorted(at, at + length / 2)
    totals = np.append(0, np.cumsum(values[present]))
    means[present] = (totals[stops] - totals[starts]) / (stops - starts)
    return means


def _evaporite(logs: Logs) -> np.ndarray:
    """Anhydrite reads 2.98 g/cm3 and 50 us/ft, salt 2.04 and 67, and neither holds hydrogen."""
    gr, rhob, nphi, dt, rt = (logs[name] for name in ("GR", "RHOB", "NPHI", "DT", "RT"))
    anhydrite = (rhob > 2.87) & (rhob < 3.1) & ((nphi < 0.04) | np.isnan(nphi) & (rt > 100))
    # Gas sand can match salt's density and neutron, but is far slower.
    as_salt = np.where(np.isnan(dt), (nphi < 0.03) & (rhob > 1.97), (dt > 64) & (dt < 73))
    salt = (rhob < 2.17) & as_salt & ~(nphi > 0.08) & ~(rt < 10)
    # Clay or a washout lifts the neutron in salt, but no porous rock is so light and so fast.
    salt |= (rhob < 2.22) & (dt > 62) & (dt < 76) & (nphi < 0.2) & (rt > 30)
    return (anhydrite | salt) & ~(gr > 45) & ~(anhydrite & (dt > 60))


def _coal(depth: np.ndarray, logs: Logs, bad_hole: np.ndarray) -> np.ndarray:
    """Coal is light, rich in hydrogen and slow, as are mud and ooze; but it is also resistive."""
    rhob, nphi, dt, rt = (logs[name] for name in ("RHOB", "NPHI", "DT", "RT"))
    light = (rhob < 2.05) & (rhob < moving_mean(depth, rhob, _SURROUNDINGS) - 0.3)
    light |= (rhob < 1.6) & (rt > 10)
    hydrogen = np.where(np.isnan(nphi), dt > 100, nphi > 0.35)
    resistive = np.where(np.isnan(rt), ~bad_hole, rt > np.where(bad_hole, 6, 2))
    return light & hydrogen & resistive & ~(dt < 80) & ~(logs["GR"] > 150)


def _gas(logs: Logs, carbonate: np.ndarray) -> np.ndarray:
    """Gas lowers both the density and the neutron porosity, and does not conduct."""
    separation = equations.neutron_density_separation(logs["NPHI"], logs["RHOB"])
    wet = np.where(carbonate, 0.0, _WET_SANDSTONE)
    return (separation < wet - _GAS_CROSSOVER) & ~(logs["RT"] < 2)


def _contradictory(logs: Logs) -> np.ndarray:
    """Porosity logs further apart than gas, shale, vugs or any common mineral can put them."""
    density = equations.density_porosity(logs["RHOB"], 2.71, 1.0)
    sonic = equations.wyllie_porosity(logs["DT"], 47.6, 189.0)
    neutron = logs["NPHI"]
    gas_without_resistivity = (density - neutron > 0.2) & (logs["RT"] < 1)
    return (
        gas_without_resistivity
        | (density - sonic > 0.25)
        | (neutron - sonic > 0.45)
        | (neutron - density > 0.55)
        | ((density < 0.05) & (sonic > 0.6))
        | ((density < 0.1) & (neutron < 0.1) & (sonic > 0.45))
    )
