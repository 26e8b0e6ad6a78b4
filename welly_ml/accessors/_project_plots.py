"""The plots of ``project.ml``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._zones import Intervals
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog
from welly_ml.io._labels import LabelsLike

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class PlotMethods(ProjectBase):
    def plot_boxes(
        self, logs: Sequence[str] | None = None, *, interval: Intervals | None = None
    ) -> Figure:
        """A box plot of each log with all wells side by side, which shows one on another scale."""
        from welly_ml.results._views import box_plots

        return box_plots(self._wells(), logs, interval)

    def plot_histogram(self, log: str, *, interval: Intervals | None = None) -> Figure:
        """One log's distribution in each well."""
        from welly_ml.results._views import histogram

        return histogram(self._wells(), log, interval)

    def plot_labels(
        self,
        labels: LabelsLike = "cpi",
        *,
        names: Mapping[int, str] | None = None,
        scheme: SchemeLike = "C",
    ) -> Figure:
        """Each class's share of the labelled thickness, in each well and in all."""
        from welly_ml.results._views import class_shares

        return class_shares(self._wells(), labels, scheme, names)

    def crossplot(
        self,
        x: str = "NPHI",
        y: str = "RHOB",
        *,
        colour: str | Mapping[str, Striplog] = "well",
        scheme: SchemeLike = "C",
        interval: Intervals | None = None,
    ) -> Figure:
        """One log against another, coloured by ``"well"``, ``"cpi"``, a third log, or striplogs."""
        from welly_ml.results._views import crossplot

        return crossplot(self._wells(), x, y, colour, scheme, interval)

    def plot(
        self,
        facies: Mapping[str, Striplog] | None = None,
        reference: Mapping[str, Striplog] | None = None,
        *,
        logs: Sequence[str] | None = None,
        datum: str | None = None,
    ) -> Figure:
        """The wells side by side: GR or `logs`, and striplogs given as ``{well: striplog}``.

        `datum` is a zone, whose top is then at the same level in every well.
        """
        from welly_ml.results._views import wells_side_by_side

        return wells_side_by_side(self._wells(), facies or {}, reference or {}, logs, datum)
