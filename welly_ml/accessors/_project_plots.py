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
        """Draw a box plot of each log with all the wells side by side.

        A well whose tool reads on another scale stands out.

        Parameters
        ----------
        logs
            The logs to draw. By default, the raw ones.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure. Call ``.show()`` or ``.write_html(path)`` on it.
        """
        from welly_ml.results._views import box_plots

        return box_plots(self._wells(), logs, interval)

    def plot_histogram(self, log: str, *, interval: Intervals | None = None) -> Figure:
        """Draw one log's distribution in each well.

        Parameters
        ----------
        log
            Its name, such as ``"GR"``.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.results._views import histogram

        return histogram(self._wells(), log, interval)

    def plot_labels(
        self,
        labels: LabelsLike = "cpi",
        *,
        names: Mapping[int, str] | None = None,
        scheme: SchemeLike = "C",
    ) -> Figure:
        """Draw each class's share of the labelled thickness, in each well and in all.

        A class that is rare, or is in one well only, will be hard to learn.

        Parameters
        ----------
        labels
            Where the classes come from, as for ``project.ml.fit_facies``. By default, the CPIs.
        names
            ``{code: name}``, for labels that are codes.
        scheme
            How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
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
        """Plot one log against another for all the wells.

        Parameters
        ----------
        x, y
            The names of the two logs.
        colour
            ``"well"``, ``"cpi"`` for the CPI's classes, the name of a third log, or
            ``{well: Striplog}``.
        scheme
            How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> figure = project.ml.crossplot("NPHI", "RHOB", colour="cpi")  # figure.show() opens it
        """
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
        """Draw the wells side by side, as a correlation panel.

        Parameters
        ----------
        facies, reference
            Beds to draw beside the logs, each as ``{well: Striplog}``.
        logs
            The curves to draw. By default, GR.
        datum
            The name of a zone, whose top is then at the same level in every well.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.results._views import wells_side_by_side

        return wells_side_by_side(self._wells(), facies or {}, reference or {}, logs, datum)
