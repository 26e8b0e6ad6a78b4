"""Dynamic elastic properties from sonic and density logs, with their ranges."""

import itertools

import numpy as np

from welly_ml.core import _units as units
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import Column, map_columns, require_column
from welly_ml.core._mnemonics import known_log
from welly_ml.core._ranges import range_of
from welly_ml.core._table import common_depth, sample_column
from welly_ml.curves._empirical import velocity
from welly_ml.curves._target import LEAST_VP_VS

_IMPEDANCE = "km/s*g/cm3"
_PROPERTIES = {
    "VPVS": ("", "Vp/Vs"),
    "POISSON": ("", "Poisson's ratio"),
    "SHEAR_MOD": ("GPa", "Dynamic shear modulus"),
    "BULK_MOD": ("GPa", "Dynamic bulk modulus"),
    "YOUNG_MOD": ("GPa", "Dynamic Young's modulus"),
    "LAMBDA": ("GPa", "Lame's first parameter"),
    "AI": (_IMPEDANCE, "Acoustic impedance"),
    "SI": (_IMPEDANCE, "Shear impedance"),
}
_QUANTITIES = {"DT": units.P_SLOWNESS, "DTS": units.S_SLOWNESS, "RHOB": units.DENSITY}


def elastic(dt: np.ndarray, dts: np.ndarray, density: np.ndarray) -> dict[str, np.ndarray]:
    """From us/ft and g/cm3. Where shear is no slower than compression, there is no solid."""
    vp = velocity(dt)
    vs = velocity(np.where(dts <= dt, np.nan, dts))
    shear = density * vs**2
    poisson = (vp**2 - 2 * vs**2) / (2 * (vp**2 - vs**2))
    values = (
        *(vp / vs, poisson, shear, density * vp**2 - 4 / 3 * shear, 2 * shear * (1 + poisson)),
        *(density * vp**2 - 2 * shear, density * vp, density * vs),
    )
    return dict(zip(_PROPERTIES, values, strict=True))


def with_elastic(well: WellLogs, named: dict[str, str | None]) -> WellLogs:
    """`named` gives the curve to use for DT, DTS and RHOB, or None for the best that there is."""
    columns = map_columns(well)
    chosen = {log: _choose(well, columns, log, name) for log, name in named.items()}
    depth = common_depth(column for column in chosen.values() if column)
    ranges = [_range(columns, log, chosen[log], depth) for log in _QUANTITIES]
    middle = elastic(*(curves[0] for curves in ranges))
    corners = [elastic(*corner) for corner in itertools.product(*ranges)]
    channels = []
    for name, (unit, description) in _PROPERTIES.items():
        if np.isnan(middle[name]).all():
            continue
        channels.append(Channel(name, depth, middle[name], unit, description))
        values = [corner[name] for corner in corners]
        low, high = np.where(
            np.isnan(middle[name]), np.nan, [np.fmin.reduce(values), np.fmax.reduce(values)]
        )
        if (high > low).any():
            channels.append(Channel(f"{name}_P10", depth, low, unit, f"{description}, low"))
            channels.append(Channel(f"{name}_P90", depth, high, unit, f"{description}, high"))
    ratio = ranges[1][0] / ranges[0][0]
    if np.isnan(ratio).all():
        raise WellyMLError(f"{well.name} has no depth with both DT and DTS.")
    flag = np.where(np.isnan(ratio), np.nan, ratio < LEAST_VP_VS)
    channels.append(Channel("VPVS_FLAG", depth, flag, "", "1 where Vp/Vs is under sqrt(2)"))
    used = ", ".join(column.name for column in chosen.values() if column)
    stale = {name + ending for name in _PROPERTIES for ending in ("_P10", "_P90")}
    return well.without_curves(stale - {channel.mnemonic for channel in channels}).with_curves(
        channels,
        f"Elastic properties are from {used}. Vp/Vs is under the square root of 2 in "
        f"{np.nansum(flag):.0f} samples.",
    )


def _choose(
    well: WellLogs, columns: dict[str, Column], log: str, name: str | None
) -> Column | None:
    if name is not None:
        return require_column(well, name, columns)
    for ending in ("_REPAIRED", "", "_ML"):
        for key, column in columns.items():
            stem = known_log(key.removesuffix(ending)) if key.endswith(ending) else None
            if stem and stem.name == log and column.channel.count and (ending or key == log):
                return column
    if log == "RHOB":
        return None
    raise WellyMLError(
        f"{well.name} has no {log}, measured or predicted. In Python, {log.lower()}= names any "
        "other curve, such as an empirical one."
    )


def _range(
    columns: dict[str, Column], log: str, column: Column | None, depth: np.ndarray
) -> list[np.ndarray]:
    """The curve and any P10 and P90 of it, in the canonical unit."""
    if column is None:
        return [np.full(len(depth), np.nan)]
    factor = 1.0 if column.log else _QUANTITIES[log].factor(column.unit)
    if factor is None:
        raise WellyMLError(
            f"{column.name} is in {column.unit!r}, which is not a unit of {log}. Give its true "
            "unit with with_mapping(units=...)."
        )
    return [
        factor * sample_column(curve, depth) for curve in (column, *range_of(column.name, columns))
    ]
