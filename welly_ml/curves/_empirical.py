"""Shear velocity from compressional, by published relations for brine-filled rock. All in km/s."""

from collections.abc import Mapping, Sequence

import numpy as np

from welly_ml.core._errors import WellyMLError, choices, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import require_column
from welly_ml.core._table import align, sample_column, select_columns
from welly_ml.core._zones import MissingZoneError, depth_ranges, inside
from welly_ml.processors._values import impossible

# The rock that is not shale: one for the whole well, or by zone with sandstone elsewhere.
Lithology = str | Mapping[str, str]

# Polynomials in Vp, highest power first.
_GREENBERG_CASTAGNA = {
    "sandstone": (0.80416, -0.85588),
    "limestone": (-0.05508, 1.01677, -1.03049),
    "dolomite": (0.58321, -0.07775),
    "shale": (0.76969, -0.86735),
}
_MUDROCK, _HAN = (0.8621, -1.1724), (0.794, -0.787)
_PICKETT_RATIOS = {"sandstone": 1.7, "limestone": 1.9, "dolomite": 1.8}

RELATIONS = {"greenberg_castagna": "GC", "mudrock": "MUDROCK", "pickett": "PICKETT", "han": "HAN"}


def velocity(slowness: np.ndarray) -> np.ndarray:
    """km/s from us/ft, and back."""
    return 304.8 / np.where(slowness > 0, slowness, np.nan)


def greenberg_castagna(vp: np.ndarray, fractions: Mapping[str, np.ndarray | float]) -> np.ndarray:
    """The mean of the arithmetic and harmonic averages of the pure rocks."""
    arithmetic, harmonic = np.zeros_like(vp), np.zeros_like(vp)
    for rock, share in fractions.items():
        pure = _positive(np.polyval(_GREENBERG_CASTAGNA[rock], vp))
        arithmetic += np.where(share > 0, share * pure, 0)
        harmonic += np.where(share > 0, share / pure, 0)
    return (arithmetic + 1 / harmonic) / 2


def empirical_slowness(
    well: WellLogs, depth: np.ndarray, slowness: np.ndarray, relation: str, lithology: Lithology
) -> np.ndarray:
    vp, rocks = velocity(slowness), _rocks(well, depth, lithology)
    if relation == "greenberg_castagna":
        shale = _shale(well, depth, slowness)
        clean = {rock: (1 - shale) * rows for rock, rows in rocks.items()}
        return velocity(greenberg_castagna(vp, clean | {"shale": shale}))
    if relation == "pickett":
        return slowness * sum(_PICKETT_RATIOS[rock] * rows for rock, rows in rocks.items())
    return velocity(np.polyval(_MUDROCK if relation == "mudrock" else _HAN, vp))


def with_empirical_shear(well: WellLogs, relation: str, lithology: Lithology) -> WellLogs:
    if relation not in RELATIONS:
        raise WellyMLError(f"There is no relation {relation!r}. {choices(relation, RELATIONS)}")
    check_lithology(lithology, [well])
    table = align({"DT": require_column(well, "DT")})
    depth = table.index.to_numpy()
    values = empirical_slowness(well, depth, table["DT"].to_numpy(), relation, lithology)
    values[impossible("DTS", values)] = np.nan
    if lost := (np.isnan(values) & table["DT"].notna()).sum():
        warn(f"DT is beyond the range of {relation} in {lost} samples of {well.name}.")
    channel = Channel(f"DTS_{RELATIONS[relation]}", depth, values, "us/ft", f"DTS by {relation}")
    no_shale = relation == "greenberg_castagna" and not select_columns(well, ["GR"])
    note = f"{channel.mnemonic} is from DT."
    if no_shale:
        note += " Without GR, it assumes no shale."
    return well.with_curves([channel], note)


def check_lithology(lithology: Lithology, wells: Sequence[WellLogs]) -> None:
    for zone in () if isinstance(lithology, str) else lithology:
        misses = []
        for well in wells:
            try:
                depth_ranges(well, zone)
            except MissingZoneError as error:
                misses.append(error)
        if misses and len(misses) == len(wells):
            raise misses[0]
    for rock in [lithology] if isinstance(lithology, str) else lithology.values():
        if rock not in _PICKETT_RATIOS:
            raise WellyMLError(f"There is no lithology {rock!r}. {choices(rock, _PICKETT_RATIOS)}")


def _rocks(well: WellLogs, depth: np.ndarray, lithology: Lithology) -> dict[str, np.ndarray]:
    names = np.full(len(depth), lithology if isinstance(lithology, str) else "sandstone", object)
    for zone, rock in {} if isinstance(lithology, str) else lithology.items():
        try:
            names[inside(depth, depth_ranges(well, zone))] = rock
        except MissingZoneError:  # not every well of a field meets every zone
            continue
    return {rock: names == rock for rock in _PICKETT_RATIOS}


def _shale(well: WellLogs, depth: np.ndarray, slowness: np.ndarray) -> np.ndarray:
    """GR between its P5 and P95 where there is a sonic log. Its gaps take the median."""
    if not (found := select_columns(well, ["GR"])):
        return np.zeros(len(depth))
    gamma = np.where(np.isnan(slowness), np.nan, sample_column(found["GR"], depth))
    if np.isnan(gamma).all():
        return np.zeros(len(depth))
    low, usual, high = np.nanpercentile(gamma, [5, 50, 95])
    return np.clip((np.nan_to_num(gamma, nan=usual) - low) / ((high - low) or 1), 0, 1)


def _positive(values: np.ndarray) -> np.ndarray:
    return np.where(values > 0, values, np.nan)
