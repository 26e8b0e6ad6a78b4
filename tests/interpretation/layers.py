"""Simulated wells of textbook rocks, whose answers are known."""

import numpy as np
import pandas as pd

from welly_ml.core._logs import Channel, WellLogs, Zone
from welly_ml.host._wells import to_well

STEP, TOP, RW = 0.2, 2000.0, 0.04
UNITS = {"GR": "API", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "RT": "ohm.m", "PEF": "b/e"}
UNITS |= {"CALI": "in", "BS": "in"}
NOISE = {"GR": 1.5, "RHOB": 0.008, "NPHI": 0.005, "DT": 0.4, "PEF": 0.05, "CALI": 0.05, "BS": 0}


def rock(gr, rhob, nphi, dt, rt, pef, cali=8.6):
    return dict(zip(UNITS, (gr, rhob, nphi, dt, rt, pef, cali, 8.5), strict=True))


def sand(phi=0.22, sw=1.0, rw=RW, gr=15):
    """With the neutron on the limestone scale, as in all these rocks."""
    return rock(gr, 2.65 - 1.65 * phi, phi - 0.04, 55.5 + 133.5 * phi, rw / (phi * sw) ** 2, 1.8)


def limestone(phi=0.15, sw=1.0):
    return rock(12, 2.71 - 1.71 * phi, phi, 47.6 + 141.4 * phi, RW / (phi * sw) ** 2, 4.9)


SHALE = rock(120, 2.48, 0.34, 95, 3.0, 3.3)
DOLOMITE = rock(15, 2.68, 0.15, 58, 4.0, 3.0)
GAS_SAND = rock(15, 2.12, 0.06, 98, 60, 1.7)
COAL = rock(30, 1.4, 0.55, 125, 80, 0.4)
ANHYDRITE = rock(8, 2.96, 0.0, 51, 1500, 5.0)
SALT = rock(6, 2.05, 0.0, 67, 1500, 4.6)
WASHOUT = rock(110, 1.8, 0.6, 98, 2.0, 3.0, cali=14)
CASING = rock(40, 2.2, 0.3, 57, 0.2, 12, cali=8.6)
NONSENSE = rock(20, 1.95, 0.3, 52, 5, 2.0)
OIL_FIELD = [(60, SHALE), (20, sand(sw=0.25)), (30, sand()), (40, SHALE)]


def logs(layers, without=()):
    """A table of noisy logs from (thickness, rock), and the layer of each row."""
    layer = np.repeat(range(len(layers)), [round(thickness / STEP) for thickness, _ in layers])
    depth = pd.Index(np.round(TOP + STEP * np.arange(len(layer)), 1), name="depth")
    table = pd.DataFrame([values for _, values in layers]).iloc[layer].set_axis(depth)
    random = np.random.default_rng(0)
    for name, noise in NOISE.items():
        table[name] = table[name] + random.normal(0, noise, len(table))
    table["RT"] = table["RT"] * np.exp(random.normal(0, 0.03, len(table)))
    return table.drop(columns=list(without)), layer


def well(layers=OIL_FIELD, without=(), tops=(), unit="m", **extra):
    """`tops` names each layer."""
    table = logs(layers, without)[0].assign(**extra)
    channels = tuple(
        Channel(name, table.index.to_numpy(), column.to_numpy(float), UNITS.get(name, "v/v"))
        for name, column in table.items()
    )
    edges = TOP + np.cumsum([0, *(thickness for thickness, _ in layers)])
    zones = tuple(map(Zone, tops, edges, edges[1:]))
    return to_well(WellLogs("A-1", "m", channels, zones=zones).marked(True).in_unit(unit))


def curves(interpreted):
    return interpreted.ml.table().filter(like="_INT")
