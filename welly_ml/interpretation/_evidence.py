"""All that an interpretation may look at: a well's raw logs, its tops, and what physics flags."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._grid import thickness_and_contact
from welly_ml.core._logs import WellLogs, Zone
from welly_ml.core._neutron import neutron_scale
from welly_ml.core._table import align, in_metres, select_columns
from welly_ml.core._units import GAMMA
from welly_ml.core._zones import formation_zones
from welly_ml.interpretation._equations import neutron_density_separation
from welly_ml.interpretation._evaluate import Readings
from welly_ml.interpretation._flags import recognise_rock
from welly_ml.interpretation._hole import RAW_LOGS
from welly_ml.interpretation._neutron import NeutronScale

_SHALE_API = 120


@dataclass(frozen=True, eq=False)
class Evidence:
    """`depth` is in the well's `unit`; the tables, readings and zones are in metres.

    `table` has the logs as they stand, and `readings` only where they measure the rock.
    """

    depth: np.ndarray
    unit: str
    table: pd.DataFrame
    flags: pd.DataFrame
    readings: Readings
    neutron_scale: NeutronScale
    zones: tuple[Zone, ...]

    def flag(self, name: str) -> np.ndarray:
        return self.flags[name].to_numpy()

    @cached_property
    def thickness(self) -> np.ndarray:
        """Of each sample, in metres."""
        return thickness_and_contact(self.readings.depth)[0]

    @cached_property
    def separation(self) -> np.ndarray:
        """Between neutron and density, as it would be with NPHI on the limestone scale."""
        neutron = self.readings.nphi + self.neutron_scale.to("limestone")
        return neutron_density_separation(neutron, self.readings.rhob)


def gather_evidence(well: WellLogs) -> Evidence:
    """No interpreted curve of the well is read, so none can sway the result."""
    columns = select_columns(well, RAW_LOGS)
    if not columns.keys() & {"GR", "RHOB", "NPHI", "DT"}:
        raise WellyMLError(
            f"{well.name} has none of GR, RHOB, NPHI and DT, so there is nothing to interpret. "
            "If they go by other names, give those with with_mapping()."
        )
    aligned = align(columns)
    table = in_metres(well, aligned)
    if "GR" in columns and columns["GR"].unit != GAMMA.unit:
        table["GR"] *= _SHALE_API / table["GR"].quantile(0.95)
        warn(
            f"GR of {well.name} is in {columns['GR'].unit}, so it is scaled to read {_SHALE_API} "
            "API at its P95. That is right only if the well has shale: check gr_clean and gr_shale."
        )
    rock = recognise_rock(table, neutron_scale(well))
    flags, logs = rock.flags, rock.logs
    readings = Readings(
        table.index.to_numpy(),
        gr=logs["GR"],
        rhob=logs["RHOB"],
        nphi=logs["NPHI"],
        dt=logs["DT"],
        rt=logs["RT"],
        gas=flags["gas"].to_numpy(),
        pore_free=flags["coal"].to_numpy() | flags["evaporite"].to_numpy(),
    )
    zones = tuple(
        Zone(zone.name, *well.metres(np.array([zone.top, zone.base])).tolist())
        for zone in formation_zones(well.zones)
    )
    depth = aligned.index.to_numpy()
    return Evidence(depth, well.unit, table, flags, readings, rock.neutron_scale, zones)
