"""Simulated wells whose CPIs follow known equations, written out here apart from the package's."""

import numpy as np
from welly import Project

from welly_ml.core._logs import Channel, WellLogs, Zone
from welly_ml.host._wells import to_well

STEP, TOP, SIZE = 0.2, 2000.0, 600
BOUNDARY = 2060.0  # between the formations Upper and Lower
UNITS = {"GR": "API", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "RT": "ohm.m", "KLOGH": "mD"}
CPI = ("VSH", "PHIF", "SW", "KLOGH")


def curves(seed=0, clean=12.0, shale=140.0, matrix=2.68, rw=0.03):
    """Raw logs and their CPI. A parameter may be an array by depth. No random generator is used."""
    row = np.arange(SIZE)
    depth = TOP + STEP * (row + 0.5)
    mud = np.clip(0.36 + 0.3 * np.sin(row / 9 + seed) + 0.12 * np.sin(row / 2.3 + 2 * seed), 0, 1)
    pores = 0.25 - 0.2 * mud + 0.03 * np.sin(row / 1.7 + seed)
    water = np.clip(0.65 + 0.5 * np.sin(row / 40 + seed), 0.15, 1)
    gr, rhob = 16 + 120 * mud, 2.66 - 1.66 * pores
    rt = 0.03 / (pores * water) ** 2
    logs = {
        "GR": gr,
        "RHOB": rhob,
        "NPHI": pores - 0.04 + 0.28 * mud + 0.01 * np.sin(row),
        "RT": rt,
    }
    logs["DT"] = 56 + 130 * pores + 20 * mud + 2 * np.cos(row / 1.3)
    vsh, phi = np.clip((gr - clean) / (shale - clean), 0, 1), (matrix - rhob) / (matrix - 1)
    sw = np.minimum((rw / (phi**1.9 * rt)) ** (1 / 2.2), 1)
    return depth, logs | {
        "VSH": vsh,
        "PHIF": phi,
        "SW": sw,
        "KLOGH": 10 ** (20 * phi - 3 * vsh - 1),
    }


def as_well(name, depth, logs, without=(), tops=True, unit="m"):
    channels = tuple(
        Channel(key, depth, values, UNITS.get(key, "v/v"))
        for key, values in logs.items()
        if key not in without
    )
    zones = (Zone("Upper", TOP, BOUNDARY), Zone("Lower", BOUNDARY, TOP + STEP * SIZE))
    return to_well(WellLogs(name, "m", channels, zones=zones * tops).marked(True).in_unit(unit))


def well(name="N-9", seed=9, without=(), tops=True, unit="m", **parameters):
    return as_well(name, *curves(seed, **parameters), without, tops, unit)


def field(shales=(150, 160, 170, 155, 165), **options):
    return Project(
        [well(f"W-{n + 1}", n, shale=shale, **options) for n, shale in enumerate(shales)]
    )
