"""A simulated field: beds and fluids, then the logs that tools would record in them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import SIMULATED, Channel, HeaderItem, WellLogs, Zone
from welly_ml.core._table import well_table
from welly_ml.host._wells import Project, Well, from_well, to_project, to_well

_STEP = 0.1524
_FINE = 4  # rock is modelled at this many points to a log sample

# Thickness in metres, and the odds of sand, muddy sand, sandy mud, mud and coal.
_ZONES = {
    "Seal": (45.0, [0.0, 0.05, 0.35, 0.6, 0.0]),
    "Upper Sand": (70.0, [0.55, 0.25, 0.15, 0.05, 0.0]),
    "Coal Measures": (55.0, [0.15, 0.2, 0.25, 0.2, 0.2]),
    "Lower Sand": (70.0, [0.5, 0.25, 0.2, 0.05, 0.0]),
}
# Range of clay as a share of the solids, and median bed thickness in metres.
_ROCKS = [(0.02, 0.2, 4.0), (0.26, 0.39, 2.0), (0.44, 0.7, 2.2), (0.78, 0.98, 3.0), (0.2, 0.3, 0.9)]
_COAL = 4
_CONTACT = 2590.0

# Unit, vertical resolution in metres, noise, and the spread of calibration between wells.
_TOOLS = {
    "GR": ("API", 0.5, 2.5, 4.0),
    "RHOB": ("g/cm3", 0.4, 0.012, 0.012),
    "NPHI": ("v/v", 0.5, 0.008, 0.008),
    "PEF": ("b/e", 0.3, 0.08, 0.1),
    "DT": ("us/ft", 0.6, 1.0, 1.0),
    "DTS": ("us/ft", 0.9, 2.5, 2.0),
    "RT": ("ohm.m", 1.0, 0.015, 0.03),  # these two in log10
    "RM": ("ohm.m", 0.7, 0.02, 0.03),
    "CALI": ("in", 0.2, 0.03, 0.03),
    "DRHO": ("g/cm3", 0.3, 0.005, 0.003),
}
_MISSING = [(), ("DTS",), ("PEF", "DTS"), (), ("DT", "DTS"), ("DTS", "RM")]


@dataclass(frozen=True)
class _Rock:
    depth: np.ndarray
    clay: np.ndarray  # share of the solids
    porosity: np.ndarray
    water: np.ndarray
    coal: np.ndarray
    zones: tuple[Zone, ...]


def simulate_field(wells: int = 8, *, seed: int = 0) -> Project:
    """Simulate a field to try things on. It is easier than real rock.

    The rock is beds of sand, mud and coal, compacted with depth, with oil above a common contact.
    Each well has its own tool calibration and washouts, and some lack logs. The header of each says
    SIMULATED, and so does every report and export made from it.

    Parameters
    ----------
    wells
        How many. Every fourth has no CPI.
    seed
        The same number gives the same result.

    Returns
    -------
    Project
        The wells SIM-1, SIM-2 and so on, in metres and with tops.
    """
    if wells < 1:
        raise WellyMLError(f"A field needs at least one well, not {wells}.")
    return to_project(
        to_well(_well(number, np.random.default_rng([seed, number])))
        for number in range(1, wells + 1)
    )


def simulate_plugs(well: Well, *, seed: int = 0) -> pd.DataFrame:
    """Simulate a core plug for every two feet of a simulated well.

    Porosity is the CPI's with an error of half a percent, and permeability is log-linear in it.

    Parameters
    ----------
    well
        One of `simulate_field` that has a CPI.
    seed
        The same number gives the same result.

    Returns
    -------
    pandas.DataFrame
        DEPTH in metres, POR in percent and PERM in mD, for ``with_core``.
    """
    logs = from_well(well)
    table = well_table(logs)
    if not logs.simulated or not {"PHIE", "COAL_FLAG"} <= set(table):
        raise WellyMLError(
            f"Plugs are simulated only for simulated wells with a CPI, not {logs.name}."
        )
    true = table.loc[table["COAL_FLAG"] == 0, "PHIE"].iloc[::4]
    porosity = true.to_numpy() + np.random.default_rng(seed).normal(0, 0.005, len(true))
    return pd.DataFrame(
        {"DEPTH": true.index, "POR": 100 * porosity, "PERM": 10 ** (20 * porosity - 2)}
    )


def _well(number: int, rng: np.random.Generator) -> WellLogs:
    rock = _rock(rng)
    depth = np.round(rock.depth[::_FINE], 4)
    channels = []
    for name, response in _responses(rock, rng).items():
        unit, resolution, noise, bias = _TOOLS[name]
        log = (
            _blurred(response, resolution) + rng.normal(0, bias) + rng.normal(0, noise, len(depth))
        )
        log = log * rng.normal(1, 0.06) if name == "GR" else 10**log if unit == "ohm.m" else log
        if name not in _MISSING[(number - 1) % len(_MISSING)]:
            channels.append(Channel(name, depth, np.round(log, 4), unit, "Simulated"))
    channels.append(Channel("BS", depth, np.full(len(depth), 8.5), "in", "Simulated"))
    if number % 4:
        results = {
            "VWCL": rock.clay * (1 - rock.porosity) * rng.normal(1, 0.04),  # the interpreter's bias
            "PHIE": rock.porosity,
            "SW": rock.water,
            "COAL_FLAG": rock.coal,
        }
        for name, truth in results.items():
            values = np.round(np.clip(_blurred(truth, 0.45), 0, 1), 4)
            channels.append(Channel(name, depth, values, "v/v", "Simulated CPI"))
    header = (
        HeaderItem("Well", "FLD", "", "Simulated field", "Field"),
        SIMULATED,
    )
    return WellLogs(f"SIM-{number}", "m", tuple(channels), header=header, zones=rock.zones)


def _rock(rng: np.random.Generator) -> _Rock:
    top = _STEP * round(rng.uniform(2400, 2520) / _STEP)
    zones, beds = [], []
    for name, (thickness, odds) in _ZONES.items():
        zones.append(Zone(name, round(top, 2), round(top + thickness * rng.uniform(0.8, 1.2), 2)))
        while top < zones[-1].base:
            kind = rng.choice(len(_ROCKS), p=odds)
            low, high, median = _ROCKS[kind]
            beds.append((top, rng.uniform(low, high), kind == _COAL))
            top += median * rng.lognormal(0, 0.6)
        top = zones[-1].base
    tops, clays, coals = map(np.array, zip(*beds, strict=True))
    depth = np.arange(tops[0], top, _STEP / _FINE)
    bed = np.searchsorted(tops, depth, side="right") - 1

    def texture(size: float) -> np.ndarray:
        wave = gaussian_filter1d(rng.normal(size=len(depth)), 0.6 * _FINE / _STEP)
        return size * wave / wave.std()

    clay = np.clip(clays[bed] + texture(0.025), 0, 1)
    compacted = 0.49 * np.exp(-0.00027 * depth)  # Athy's law, for sand (Sclater and Christie, 1980)
    porosity = np.clip(compacted * (1 - 0.9 * clay) + texture(0.012), 0.01, 0.4)
    # Oil enters muddier rock only higher above the contact, and never expels the bound water.
    height = np.maximum(_CONTACT - depth, 1e-6)
    bound = np.clip(0.1 + 1.1 * clay, 0, 1)
    water = bound + (1 - bound) * np.minimum(1, ((2 + 60 * clay) / height) ** 0.7)
    return _Rock(depth, clay, porosity, water, coals[bed].astype(float), tuple(zones))


def _responses(rock: _Rock, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """What each tool would read with perfect resolution."""
    phi = rock.porosity
    clay, quartz = rock.clay * (1 - phi), (1 - rock.clay) * (1 - phi)
    water, oil = phi * rock.water, phi * (1 - rock.water)

    def mix(*values: float, coal: float) -> np.ndarray:
        volumes = (quartz, clay, water, oil)
        return np.where(rock.coal, coal, sum(v * x for v, x in zip(volumes, values, strict=True)))

    def log_resistivity(saturation: np.ndarray, fluid: float) -> np.ndarray:
        conductivity = (phi * saturation) ** 2 / fluid + clay * saturation / 2.0  # Simandoux
        return np.where(rock.coal, 2.0, -np.log10(conductivity))

    washout = np.zeros(len(phi))
    for centre in rng.choice(rock.depth[rock.clay > 0.6], size=3):
        washout += rng.uniform(1, 4) * np.exp(-(((rock.depth - centre) / rng.uniform(0.5, 2)) ** 2))
    slowness = mix(55.5, 95, 189, 215, coal=125)  # Wyllie's time average
    return {
        "GR": mix(22, 145, 0, 0, coal=40) * (1 - 0.02 * washout),
        "RHOB": mix(2.65, 2.56, 1.03, 0.8, coal=1.5) - 0.08 * washout,
        "NPHI": mix(-0.02, 0.36, 1.0, 0.9, coal=0.55) + 0.02 * washout,
        "PEF": mix(2.1, 3.5, 0.4, 0.1, coal=0.6),
        "DT": slowness,
        "DTS": slowness * mix(1.55, 2.05, 2.1, 1.7, coal=2.1),
        "RT": log_resistivity(rock.water, 0.045),
        "RM": log_resistivity(rock.water**0.6, 0.055),
        "CALI": 8.5 + washout,
        "DRHO": 0.04 * washout,
    }


def _blurred(values: np.ndarray, resolution: float) -> np.ndarray:
    """A Gaussian response whose width at half height is the resolution, at the log's step."""
    return gaussian_filter1d(values, resolution / 2.355 * _FINE / _STEP, mode="nearest")[::_FINE]
