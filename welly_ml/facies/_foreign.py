"""Noticing a well that is unlike the training wells, though each of its samples looks ordinary.

Radioactive sand passes for mudstone, and fresh water for oil. Only the well as a whole shows them:
by the clean line and the Rw that its own interpretation picks.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.facies._view import WellView
from welly_ml.interpretation._equations import density_porosity
from welly_ml.learning._familiarity import Familiarity
from welly_ml.learning._model_file import Record, require

# How far beyond the training wells a level begins to be foreign, and where it is wholly so.
# Chosen so that no blind family of Volve is foreign, and Norne and Sergipe are.
_CLEAN_LINE_REACH = (12.0, 22.0)  # API
_RW_REACH = (2.0, 4.0)  # factors
# What the training wells' levels are taken to span about those of a stored model's clusters.
_CLUSTER_GR, _CLUSTER_RW = (5.0, 12.0), 1.5  # API below and above; a factor
_POROUS, _CLEAN = 0.12, 35.0  # of a cluster of sand: porosity, and API above the cleanest


class Levels(Record, frozen=True):
    """The lowest and the highest among the training wells; None if none showed it."""

    gr_clean: tuple[float, float] | None = field(name="gr_clean")
    rw: tuple[float, float] | None = field(name="rw")

    def check(self) -> None:
        require(not self.rw or self.rw[0] > 0, "a water resistivity is not positive")

    def foreign_rock(self, view: WellView) -> np.ndarray:
        """For each row, from 0 for a clean line like those of training to 1 for a foreign one."""
        if self.gr_clean is None:
            return np.zeros(len(view.depth))
        return _beyond(view.interpretation.parameter("gr_clean"), self.gr_clean, _CLEAN_LINE_REACH)

    def foreign_water(self, view: WellView) -> np.ndarray:
        """The same for Rw."""
        if self.rw is None:
            return np.zeros(len(view.depth))
        rw = view.interpretation.parameter("rw")
        return _beyond(np.log(rw), np.log(self.rw), np.log(_RW_REACH))


def learn_levels(wells: Sequence[tuple[WellView, np.ndarray]], logs: Sequence[str]) -> Levels:
    """From each well's labelled rows. A level matters only if the model takes its log."""

    def span(name: str) -> tuple[float, float] | None:
        levels = [view.interpretation.parameter(name)[rows] for view, rows in wells]
        medians = [float(np.nanmedian(level)) for level in levels if np.isfinite(level).any()]
        return (min(medians), max(medians)) if medians else None

    return Levels(span("gr_clean") if "GR" in logs else None, span("rw") if "RT" in logs else None)


def assumed_levels(familiarity: Familiarity | None) -> Levels:
    """For a stored model that has none, from the centres of its clusters of samples.

    The cleanest of them shows the clean line, and the wettest of the clean, porous ones shows Rw.
    """
    if familiarity is None or "GR" not in familiarity.logs:
        return Levels(None, None)
    centres = pd.DataFrame(
        np.multiply(familiarity.centres, familiarity.spread), None, familiarity.logs
    )
    cleanest = float(centres["GR"].min())
    gr_clean = (max(cleanest - _CLUSTER_GR[0], 0), cleanest + _CLUSTER_GR[1])
    if not {"RHOB", "RT"} <= set(centres):
        return Levels(gr_clean, None)
    porosity = density_porosity(centres["RHOB"].to_numpy(), 2.65, 1.0)
    sand = (porosity > _POROUS) & (centres["GR"] < cleanest + _CLEAN)
    rw = float((10 ** centres["RT"] * porosity**2)[sand].min())
    return Levels(gr_clean, (rw / _CLUSTER_RW, rw * _CLUSTER_RW) if rw > 0 else None)


def _beyond(
    values: np.ndarray, span: Sequence[float] | np.ndarray, reach: Sequence[float] | np.ndarray
) -> np.ndarray:
    distance = np.nan_to_num(np.maximum(span[0] - values, values - span[1]))
    return np.interp(distance, reach, (0.0, 1.0))
