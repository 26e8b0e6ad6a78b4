"""Parameters and logs in; shale volume, porosity, saturation and permeability out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from welly_ml.interpretation import _equations as equations
from welly_ml.interpretation._equations import Value
from welly_ml.interpretation._parameters import Draws, Parameters

LOGS = ("GR", "RHOB", "NPHI", "DT", "RT")

_MAX_POROSITY = 0.6
_MIN_SATURATION = 0.01
SLOWEST = 115.0  # us/ft
_BLOCK = 40_000  # draws times samples: few enough to stay in the processor's cache

Methods = Mapping[str, str]
Values = Mapping[str, Value]


@dataclass(frozen=True, eq=False)
class Readings:
    """The logs that the equations use, NaN where missing or spoiled, by ascending depth in metres.

    `gas` and `pore_free` (coal and evaporite) are flags.
    """

    depth: np.ndarray
    gr: np.ndarray
    rhob: np.ndarray
    nphi: np.ndarray
    dt: np.ndarray
    rt: np.ndarray
    gas: np.ndarray = field(repr=False)
    pore_free: np.ndarray = field(repr=False)

    @classmethod
    def from_table(cls, table: pd.DataFrame) -> "Readings":
        """A well's table as it stands, with no flags."""
        gr, rhob, nphi, dt, rt = (
            table[name].to_numpy(dtype=float) if name in table else np.full(len(table), np.nan)
            for name in LOGS
        )
        unflagged = np.zeros(len(table), bool)
        depth = table.index.to_numpy(dtype=float)
        return cls(depth, gr, rhob, nphi, dt, np.where(rt > 0, rt, np.nan), unflagged, unflagged)

    def __getitem__(self, rows: slice | np.ndarray) -> "Readings":
        return Readings(*(column[rows] for column in vars(self).values()))

    def single_precision(self) -> "Readings":
        logs = (self.gr, self.rhob, self.nphi, self.dt, self.rt)
        gr, rhob, nphi, dt, rt = (log.astype(np.float32) for log in logs)
        return Readings(self.depth, gr, rhob, nphi, dt, rt, self.gas, self.pore_free)


class Properties(NamedTuple):
    """Fractions, and permeability in mD. NaN where the logs or a parameter are lacking."""

    vsh: np.ndarray
    phi: np.ndarray
    sw: np.ndarray
    perm: np.ndarray


def evaluate(parameters: Parameters, readings: Readings) -> Properties:
    """The curves of the chosen values. Depths in no zone stay blank."""
    curves = np.full((len(Properties._fields), len(readings.depth)), np.nan)
    for zone, rows in zip(parameters.zones, parameters.rows(readings.depth), strict=True):
        curves[:, rows] = evaluate_zone(zone.methods, zone.values, readings[rows])
    return Properties(*curves)


def evaluate_draws(parameters: Parameters, draws: Draws, readings: Readings) -> Properties:
    """The curves of every draw, each of shape (draws, samples) and in single precision."""
    n_draws = max((len(values) for values in draws.values()), default=1)
    shape = (len(Properties._fields), n_draws, len(readings.depth))
    curves = np.full(shape, np.nan, np.float32)
    for rows, block in draw_blocks(parameters, draws, readings):
        for curve, values in zip(curves, block, strict=True):
            curve[:, rows] = values
    return Properties(*curves)


def draw_blocks(
    parameters: Parameters, draws: Draws, readings: Readings
) -> Iterator[tuple[slice, Properties]]:
    """`evaluate_draws` a few rows at a time. A curve that no draw changes has one dimension."""
    length = max(_BLOCK // max((len(values) for values in draws.values()), default=1), 1)
    readings = readings.single_precision()
    for index, rows in enumerate(parameters.rows(readings.depth)):
        zone = parameters.zones[index]
        values: dict[str, Value] = {
            **{name: np.array(value, np.float32) for name, value in zone.values.items()},
            **{name: drawn[:, [index]].astype(np.float32) for name, drawn in draws.items()},
        }
        for start in range(rows.start, rows.stop, length):
            block = slice(start, min(start + length, rows.stop))
            yield block, evaluate_zone(zone.methods, values, readings[block])


def evaluate_zone(methods: Methods, values: Values, readings: Readings) -> Properties:
    """One zone's curves. A value may be a number, or an array of shape (draws, 1)."""
    vsh = shale_volume(methods, values, readings)
    phi = porosity(methods, values, readings, vsh)
    sw = saturation(methods, values, readings, vsh, phi)
    return Properties(vsh, phi, sw, permeability(methods, values, vsh, phi, sw))


def shale_volume(methods: Methods, values: Values, readings: Readings) -> np.ndarray:
    """By the zone's method. Where that lacks its logs, by the other of GR and neutron-density."""
    method = methods["shale_method"]
    if method == "none":
        return _blank(readings.gr)
    by_gr = equations.shale_index(readings.gr, values["gr_clean"], values["gr_shale"])
    if method in equations.SHALE_TRANSFORMS:
        by_gr = equations.SHALE_TRANSFORMS[method](by_gr)
    separation = equations.neutron_density_separation(readings.nphi, readings.rhob)
    if method in equations.SHALE_TRANSFORMS and not (np.isnan(by_gr) & ~np.isnan(separation)).any():
        return by_gr
    by_separation = equations.shale_index(
        separation, values["separation_clean"], values["separation_shale"]
    )
    if method == "minimum":
        return np.fmin(by_gr, by_separation)
    if method == "maximum":
        return np.fmax(by_gr, by_separation)
    if method == "neutron_density":
        return _filled(by_separation, by_gr)
    return _filled(by_gr, by_separation)


def porosity(methods: Methods, values: Values, readings: Readings, vsh: np.ndarray) -> np.ndarray:
    """By the zone's method. Where the density log is missing or spoiled, by the sonic log."""
    method = methods["porosity_method"]
    if method == "none" or np.isnan([readings.rhob, readings.nphi, readings.dt]).all():
        return _blank(readings.rhob)
    shale = _filled(vsh, 0.0)
    neutron = readings.nphi + values["neutron_shift"]
    if method in ("wyllie", "raymer"):
        phi = _sonic_porosity(method, values, readings, shale)
    elif method == "neutron":
        phi = neutron - shale * (values["separation_shale"] - values["separation_clean"])
    else:
        phi = density = equations.density_porosity(
            readings.rhob, values["matrix_density"], values["fluid_density"]
        )
        through_neutron: Value = 0.0
        if method == "neutron_density":
            phi = equations.neutron_density_porosity(neutron, density, values["neutron_weight"])
            if np.isnan(readings.nphi + readings.rhob).any():
                # What stands in must show shale as the pair would, since that is taken off below.
                excess = values["separation_shale"] - values["separation_clean"]
                through_neutron = shale * excess * values["neutron_weight"]
                phi = _filled(phi, density + through_neutron)
        if methods["gas_method"] == "rms" and readings.gas.any():
            phi = np.where(readings.gas, equations.gas_porosity(neutron, density), phi)
        if (np.isnan(readings.rhob) & ~np.isnan(readings.dt)).any():
            phi = _filled(phi, _sonic_porosity("raymer", values, readings, shale) + through_neutron)
    phi = phi + values["porosity_shift"]
    if np.any(values["shale_porosity"]):
        phi = phi - shale * values["shale_porosity"]
    phi = np.clip(phi, 0, _MAX_POROSITY)
    return np.where(readings.pore_free, 0, phi) if readings.pore_free.any() else phi


def saturation(
    methods: Methods, values: Values, readings: Readings, vsh: np.ndarray, phi: np.ndarray
) -> np.ndarray:
    """Water saturation. It needs porosity, deep resistivity and Rw."""
    method, rt, rw = methods["saturation_method"], readings.rt, formation_rw(values)
    if method == "none" or np.isnan(rw).all() or np.isnan(rt).all() or np.isnan(phi).all():
        return _blank(rt)
    a, m, n = values["a"], values["m"], values["n"]
    if method == "archie":
        sw = equations.archie(rt, phi, rw, a, m, n)
    else:
        shaly_sand = equations.simandoux if method == "simandoux" else equations.indonesia
        sw = shaly_sand(rt, phi, vsh, rw, values["shale_resistivity"], a, m, n)
    wet = (vsh > values["wet_above_vsh"]) | (phi <= values["wet_below_porosity"])
    # Adding keeps a blank blank, which np.where would not.
    sw = np.clip(sw + wet, _MIN_SATURATION, 1)
    too_porous = phi > values["blank_above_porosity"]
    return np.where(too_porous & ~wet, np.nan, sw) if too_porous.any() else sw


def formation_rw(values: Values) -> Value:
    """Rw at the formation's temperature: as given, unless both temperatures are."""
    if np.isnan(values["rw_temperature"] + values["temperature"]).any():
        return values["rw"]
    return equations.resistivity_at(values["rw"], values["rw_temperature"], values["temperature"])


def permeability(
    methods: Methods, values: Values, vsh: np.ndarray, phi: np.ndarray, sw: np.ndarray
) -> np.ndarray:
    """Timur's equation takes Buckles' irreducible saturation, or Sw where that is lower."""
    method = methods["permeability_method"]
    if method == "none" or np.isnan(phi).all():
        return _blank(phi)
    if method == "log_linear":
        perm = equations.log_linear_permeability(
            phi, vsh, values["perm_intercept"], values["perm_porosity"], values["perm_shale"]
        )
    elif method == "lucia":
        perm = equations.lucia(phi * (1 - vsh), values["rock_fabric"])
    else:
        irreducible = equations.irreducible_saturation(phi, vsh, values["buckles"])
        perm = equations.timur(phi * (1 - vsh), np.fmin(irreducible, sw))
    return perm * values["perm_factor"]


def _sonic_porosity(
    method: str, values: Values, readings: Readings, shale: np.ndarray
) -> np.ndarray:
    equation = equations.wyllie_porosity if method == "wyllie" else equations.raymer_porosity
    phi = equation(readings.dt, values["matrix_slowness"], values["fluid_slowness"])
    # Slower rock is uncompacted, and neither equation holds. Judged by the log, to suit all draws.
    return np.where(readings.dt > SLOWEST, np.nan, phi) - shale * values["sonic_shale_excess"]


def _filled(first: np.ndarray, second: Value) -> np.ndarray:
    missing = np.isnan(first)
    return np.where(missing, second, first) if missing.any() else first


def _blank(like: np.ndarray) -> np.ndarray:
    return np.full(like.shape[-1], np.nan, like.dtype)
