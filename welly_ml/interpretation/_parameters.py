"""What an interpreter chooses: methods and values, zone by zone, each with its reason."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from welly_ml.core._grid import EPSILON
from welly_ml.interpretation._equations import SHALE_TRANSFORMS


class Quantity(NamedTuple):
    """A numeric parameter. A default of NaN means that there is no value to assume.

    The spread of a `logarithmic` one is relative: 0.2 is about 20 %.
    """

    default: float
    low: float
    high: float
    unit: str
    meaning: str
    logarithmic: bool = False


# The first of each is the default.
METHODS: dict[str, tuple[str, ...]] = {
    "lithology": ("sandstone", "carbonate"),
    "shale_method": (*SHALE_TRANSFORMS, "neutron_density", "minimum", "maximum", "none"),
    "porosity_method": ("density", "neutron_density", "wyllie", "raymer", "neutron", "none"),
    "gas_method": ("none", "rms"),
    "saturation_method": ("archie", "simandoux", "indonesia", "none"),
    "permeability_method": ("timur", "lucia", "log_linear", "none"),
}

QUANTITIES: dict[str, Quantity] = {
    "gr_clean": Quantity(np.nan, -100, 1000, "API", "GR of rock with no shale"),
    "gr_shale": Quantity(np.nan, 1, 2000, "API", "GR of shale"),
    "separation_clean": Quantity(-0.06, -0.5, 0.5, "v/v", "Neutron-density gap with no shale"),
    "separation_shale": Quantity(0.22, -0.3, 1, "v/v", "Neutron-density gap in shale"),
    "matrix_density": Quantity(2.65, 1.9, 3.5, "g/cm3", "Density of the grains"),
    "fluid_density": Quantity(1.0, 0.05, 1.5, "g/cm3", "Density of the fluid near the hole"),
    "neutron_shift": Quantity(0.0, -0.2, 0.2, "v/v", "Added to NPHI to suit this rock"),
    "neutron_weight": Quantity(0.0, -0.5, 1, "", "Share of the neutron in porosity"),
    "porosity_shift": Quantity(0.0, -0.2, 0.2, "v/v", "Added to porosity"),
    "shale_porosity": Quantity(0.0, -0.5, 0.7, "v/v", "Taken off porosity in pure shale"),
    "matrix_slowness": Quantity(55.5, 35, 90, "us/ft", "Slowness of the grains"),
    "fluid_slowness": Quantity(189.0, 150, 300, "us/ft", "Slowness of the pore fluid"),
    "sonic_shale_excess": Quantity(0.15, -0.2, 0.7, "v/v", "Excess of sonic porosity in shale"),
    "rw": Quantity(np.nan, 0.003, 100, "ohm.m", "Resistivity of the formation water", True),
    "rw_temperature": Quantity(np.nan, 0, 300, "degC", "Temperature at which rw is given"),
    "temperature": Quantity(np.nan, 0, 300, "degC", "Temperature of the formation"),
    "a": Quantity(1.0, 0.3, 5, "", "Tortuosity factor"),
    "m": Quantity(2.0, 1, 4, "", "Cementation exponent"),
    "n": Quantity(2.0, 1, 5, "", "Saturation exponent"),
    "shale_resistivity": Quantity(2.0, 0.05, 2000, "ohm.m", "Resistivity of shale", True),
    "wet_above_vsh": Quantity(1.0, 0, 1, "v/v", "Sw is 1 in rock with more shale"),
    "wet_below_porosity": Quantity(0.0, 0, 0.5, "v/v", "Sw is 1 in rock with less porosity"),
    "blank_above_porosity": Quantity(1.0, 0, 1, "v/v", "Sw is blank in rock with more porosity"),
    "buckles": Quantity(0.03, 0.001, 0.3, "v/v", "Porosity times irreducible Sw", True),
    "rock_fabric": Quantity(2.7, 0.5, 4, "", "Lucia's number: 1 grainstone, 3 mudstone"),
    "perm_factor": Quantity(1.0, 1e-4, 1e4, "", "Multiplies permeability", True),
    "perm_intercept": Quantity(-2.0, -12, 6, "", "log10 of mD with no porosity or shale"),
    "perm_porosity": Quantity(18.0, -10, 80, "", "Rise of log10 mD per unit of porosity"),
    "perm_shale": Quantity(-2.0, -30, 10, "", "Rise of log10 mD per unit of shale"),
}

# Each pair's first must be below its second.
ORDERED = (("gr_clean", "gr_shale"), ("separation_clean", "separation_shale"))

# By name, an array of (draws, zones). A parameter that is left out keeps its value.
Draws = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class ZoneParameters:
    """The choices for one zone. Depths are in metres along the hole.

    `spreads` are standard deviations, for those values that are uncertain.
    """

    name: str
    top: float
    base: float
    methods: Mapping[str, str] = field(
        default_factory=lambda: {name: options[0] for name, options in METHODS.items()}
    )
    values: Mapping[str, float] = field(
        default_factory=lambda: {name: quantity.default for name, quantity in QUANTITIES.items()}
    )
    spreads: Mapping[str, float] = field(default_factory=dict)
    reasons: Mapping[str, str] = field(default_factory=dict)

    def choose(self, reason: str, **chosen: float | str) -> "ZoneParameters":
        """A copy with these methods and values, all chosen for one reason."""
        methods, values = dict(self.methods), dict(self.values)
        for name, choice in chosen.items():
            if name in QUANTITIES:
                values[name] = float(choice)
            elif choice in METHODS[name]:
                methods[name] = str(choice)
            else:
                raise ValueError(f"{name} cannot be {choice!r}.")
        reasons = {**self.reasons, **dict.fromkeys(chosen, reason)}
        return replace(self, methods=methods, values=values, reasons=reasons)

    def with_spreads(self, **spreads: float) -> "ZoneParameters":
        return replace(self, spreads={**self.spreads, **spreads})


@dataclass(frozen=True, eq=False)
class Parameters:
    """A well's zones, from the top down and without overlap.

    `draws` are whole-well cases from a model. Without them, cases are drawn from the spreads.
    """

    zones: tuple[ZoneParameters, ...]
    draws: Draws | None = None

    def rows(self, depth: np.ndarray) -> list[slice]:
        """Each zone's part of ascending depths. A shared boundary belongs to the lower zone."""
        starts = np.searchsorted(depth, [zone.top - EPSILON for zone in self.zones])
        stops = np.searchsorted(depth, [zone.base + EPSILON for zone in self.zones], "right")
        stops[:-1] = np.minimum(stops[:-1], starts[1:])
        return [slice(*ends) for ends in zip(starts.tolist(), stops.tolist(), strict=True)]

    def values_of(self, name: str) -> np.ndarray:
        """One value for each zone."""
        return np.array([zone.values[name] for zone in self.zones])
