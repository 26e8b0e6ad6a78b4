"""Which rock the neutron log is calibrated to read true porosity in."""

from typing import NamedTuple

import numpy as np

from welly_ml.interpretation import _equations as equations
from welly_ml.interpretation._hole import Logs

# What the same rock reads on each scale, less its reading on the limestone scale.
SCALE_OFFSETS = {"limestone": 0.0, "sandstone": 0.04, "dolomite": -0.05}

_LEAST_THICKNESS = 10.0  # metres of a known rock that it takes to tell the scale


class NeutronScale(NamedTuple):
    name: str
    reason: str

    def to(self, rock: str) -> float:
        """What to add to the log to have it on another rock's scale."""
        return SCALE_OFFSETS[rock] - SCALE_OFFSETS[self.name]


def find_neutron_scale(logs: Logs, step: float, stated: str | None = None) -> NeutronScale:
    """The stated scale; else the one shown by clean rock whose mineral other logs give away.

    In such rock the gap between neutron and density is known for each scale. Failing that the
    scale is limestone, as it is on most logs. `step` is the sampling interval in metres.
    """
    if stated is not None:
        return NeutronScale(stated, f"the file states that NPHI is on the {stated} scale")
    density = equations.density_porosity(logs["RHOB"], 2.71, 1.0)
    slowness = equations.wyllie_porosity(logs["DT"], 47.6, 189.0) - density
    separation, gr, pef = logs["NPHI"] - density, logs["GR"], logs["PEF"]
    quartz = (gr < 35) & (pef > 1.5) & (pef < 2.3) & (density > 0.1) & (density < 0.35)
    calcite = (gr < 15) & (density < 0.12) & (np.abs(slowness) < 0.05) & ~(pef < 4.3)
    votes = {}
    for rock, where, expected in (("sandstone", quartz, -0.065), ("limestone", calcite, 0.0)):
        excess = separation[where & np.isfinite(separation)] - expected
        if len(excess) * step >= _LEAST_THICKNESS:
            low, middle, high = np.percentile(excess, [25, 50, 75])
            if high - low < 0.03 and -0.02 < middle < 0.06:
                votes["sandstone" if middle > 0.03 else "limestone"] = rock
    if len(votes) == 1:
        ((scale, rock),) = votes.items()
        return NeutronScale(scale, f"clean {rock} shows NPHI to be on the {scale} scale")
    return NeutronScale("limestone", "NPHI is taken to be on the limestone scale, as is usual")
