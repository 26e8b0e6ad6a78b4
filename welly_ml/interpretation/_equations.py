"""The equations of log interpretation.

Arguments broadcast, so a parameter of shape (draws, 1) gives one row of results for each draw.
Volumes are fractions, densities g/cm3, slownesses us/ft, resistivities ohm.m and permeability mD.
Nothing is clipped to its physical range here unless an equation needs it.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

Value: TypeAlias = float | np.ndarray

_ARPS_OFFSET = 21.5  # degrees Celsius
_NEWTON_STEPS = 8
_NEGLIGIBLE = 1e-6  # stands in for a porosity of zero, which cannot be divided by

SHALE_TRANSFORMS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "linear": lambda index: index,
    "larionov_young": lambda index: 0.083 * (np.exp2(3.7 * index) - 1),  # Larionov (1969)
    "larionov_old": lambda index: 0.33 * (np.exp2(2 * index) - 1),
    "clavier": lambda index: 1.7 - np.sqrt(3.38 - (index + 0.7) ** 2),  # Clavier et al. (1971)
    "stieber": lambda index: index / (3 - 2 * index),  # Stieber (1970)
}


def shale_index(reading: np.ndarray, clean: Value, shale: Value) -> np.ndarray:
    """Where a reading lies from clean rock (0) to shale (1), clipped to that range."""
    return np.clip((reading - clean) / (shale - clean), 0, 1)


def density_porosity(bulk_density: np.ndarray, matrix: Value, fluid: Value) -> np.ndarray:
    return (matrix - bulk_density) / (matrix - fluid)


def neutron_density_separation(neutron: np.ndarray, bulk_density: np.ndarray) -> np.ndarray:
    """Neutron porosity less limestone density porosity: the gap seen on a standard plot."""
    return neutron - density_porosity(bulk_density, 2.71, 1.0)


def neutron_density_porosity(neutron: np.ndarray, density: np.ndarray, weight: Value) -> np.ndarray:
    """Density porosity, moved the share `weight` of the way to neutron porosity."""
    return density + weight * (neutron - density)


def gas_porosity(neutron: np.ndarray, density: np.ndarray) -> np.ndarray:
    """The root mean square of the two porosities (Gaymard and Poupon, 1968)."""
    return np.sqrt((np.maximum(neutron, 0) ** 2 + np.maximum(density, 0) ** 2) / 2)


def wyllie_porosity(slowness: np.ndarray, matrix: Value, fluid: Value) -> np.ndarray:
    """The time average of Wyllie et al. (1956)."""
    return (slowness - matrix) / (fluid - matrix)


def raymer_porosity(slowness: np.ndarray, matrix: Value, fluid: Value) -> np.ndarray:
    """Solves v = (1 - phi)^2 v_matrix + phi v_fluid (Raymer et al., 1980). Holds up to 0.37."""
    half = 1 - matrix / (2 * fluid)
    return half - np.sqrt(np.maximum(half**2 - 1 + matrix / slowness, 0))


def raymer_matrix(slowness: np.ndarray, porosity: np.ndarray, fluid: Value) -> np.ndarray:
    """The matrix slowness with which Raymer's equation gives this porosity."""
    return (1 - porosity) ** 2 / (1 / slowness - porosity / fluid)


def apparent_rw(rt: np.ndarray, porosity: np.ndarray, a: Value, m: Value) -> np.ndarray:
    """The water resistivity that would make the rock wet."""
    return rt * _power(porosity, m) / a


def archie(
    rt: np.ndarray, porosity: np.ndarray, rw: Value, a: Value, m: Value, n: Value
) -> np.ndarray:
    """Sw^n = a Rw / (phi^m Rt) (Archie, 1942)."""
    return np.exp((np.log(a * rw) - np.log(rt) - m * _log(porosity)) / n)


def simandoux(
    rt: np.ndarray,
    porosity: np.ndarray,
    vsh: np.ndarray,
    rw: Value,
    rsh: Value,
    a: Value,
    m: Value,
    n: Value,
) -> np.ndarray:
    """Solves 1/Rt = phi^m Sw^n / (a Rw) + Vsh Sw / Rsh (Simandoux, 1963; Bardon and Pied, 1969)."""
    sand, shale = rt * _power(porosity, m) / (a * rw), rt * vsh / rsh
    # Either term alone overestimates Sw, and Newton's method falls from there without overshoot.
    sw = np.minimum(_power(sand, -1 / n), 1 / np.maximum(shale, _NEGLIGIBLE))
    for _ in range(_NEWTON_STEPS):
        sand_term = sand * sw**n
        sw = sw * (1 - (sand_term + shale * sw - 1) / (n * sand_term + shale * sw))
    return sw


def indonesia(
    rt: np.ndarray,
    porosity: np.ndarray,
    vsh: np.ndarray,
    rw: Value,
    rsh: Value,
    a: Value,
    m: Value,
    n: Value,
) -> np.ndarray:
    """The shaly-sand equation of Poupon and Leveaux (1971)."""
    shale = _power(vsh, 1 - vsh / 2) / np.sqrt(rsh)
    sand = _power(porosity, m / 2) / np.sqrt(a * rw)
    return _power(np.sqrt(rt) * (shale + sand), -2 / n)


def resistivity_at(resistivity: Value, measured_at: Value, temperature: Value) -> Value:
    """A brine's resistivity at another temperature, in degrees Celsius (Arps, 1953)."""
    return resistivity * (measured_at + _ARPS_OFFSET) / (temperature + _ARPS_OFFSET)


def irreducible_saturation(porosity: np.ndarray, vsh: np.ndarray, buckles: Value) -> np.ndarray:
    """Porosity times irreducible Sw is about constant (Buckles, 1965), and shale adds to it."""
    return np.minimum(buckles / np.maximum(porosity * (1 - vsh), _NEGLIGIBLE), 1)


def timur(porosity: np.ndarray, irreducible: np.ndarray) -> np.ndarray:
    """Permeability of sandstone (Timur, 1968), with the constant restated for fractions."""
    return 8581 * _power(porosity, 4.4) / irreducible**2


def lucia(porosity: np.ndarray, rock_fabric: Value) -> np.ndarray:
    """Permeability of carbonate from the pores between its grains (Jennings and Lucia, 2003)."""
    fabric = np.log10(rock_fabric)
    return 10 ** (9.7982 - 12.0838 * fabric) * _power(porosity, 8.6711 - 8.2965 * fabric)


def log_linear_permeability(
    porosity: np.ndarray, vsh: np.ndarray, intercept: Value, per_porosity: Value, per_vsh: Value
) -> np.ndarray:
    """log10 k = intercept + per_porosity phi + per_vsh Vsh."""
    return np.exp(2.302585092994046 * (intercept + per_porosity * porosity + per_vsh * vsh))


def _log(base: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(base, _NEGLIGIBLE))


def _power(base: np.ndarray, exponent: Value) -> np.ndarray:
    # Several times as fast as ** on arrays of single precision.
    return np.exp(exponent * _log(base))
