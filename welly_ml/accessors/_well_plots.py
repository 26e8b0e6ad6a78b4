"""The plots of ``well.ml``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.core._files import PathLike, write_file
from welly_ml.core._zones import Interval
from welly_ml.host._striplogs import Striplog
from welly_ml.host._wells import Well, from_well

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from welly_ml.io._tables import Table


class PlotMethods:
    _well: Well

    def plot(
        self,
        facies: Striplog | Mapping[str, Striplog] | None = None,
        reference: Striplog | None = None,
        *,
        logs: Sequence[str | Sequence[str]] | None = None,
        interval: Interval | None = None,
        flags: pd.DataFrame | None = None,
        images: Sequence[str] | None = None,
        dips: Table | bool | None = None,
    ) -> Figure:
        """The logs in conventional tracks, beside any striplogs.

        A well with a CPI also gets a column of its lithology and fluids. Interpreted, predicted
        and sharpened curves get tracks of their own, with their ranges as bands. Unsupported beds
        are pale and hatched, and give their reason on hover.

        Parameters
        ----------
        facies
            A striplog, or ``{title: striplog}``. The last one's probabilities are drawn too.
        reference
            A striplog to set the facies against. A track marks where the two differ.
        logs
            The curves to draw. Those in an inner list share a track and a scale.
        interval
            The first view: (top, base) in the well's unit, or the name of a zone.
        flags
            The table of `quality_flags`.
        images
            The names of images; by default the well's first three. They are cut to the interval,
            so a short one shows them in full detail, in the same colours as any other.
        dips
            A table or its file, with depth, dip and azimuth; or True for dips that were read with
            the well's logs. They are drawn as sinusoids on the images, and as tadpoles.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure.
        """
        from welly_ml.plots._log_view import log_figure
        from welly_ml.results._views import well_plot

        well = from_well(self._well)
        plot = well_plot(well, facies, reference, logs, interval, flags, images)
        if dips is None or dips is False:
            return log_figure([plot])
        from welly_ml.images._dips import plot_with_dips

        return plot_with_dips(plot, dips, well)

    def tracks(
        self,
        facies: Striplog | Mapping[str, Striplog] | None = None,
        reference: Striplog | None = None,
        *,
        logs: Sequence[str | Sequence[str]] | None = None,
        interval: Interval | None = None,
        flags: pd.DataFrame | None = None,
        images: Sequence[str] | None = None,
    ) -> dict[str, Any]:
        """What `plot` draws, as plain data for a viewer of your own.

        Parameters
        ----------
        facies, reference, logs, interval, flags, images
            As for `plot`.

        Returns
        -------
        dict[str, Any]
            Dictionaries, lists and NumPy arrays, with measured depths in the well's unit. Under
            ``"tracks"`` are each track's curves with their scales, its fills, and its beds or
            zones. The figure, the paper log and the app are all drawn from it.

        Notes
        -----
        Texts are not escaped. These are the keys of each part:

        - The whole: ``well``, ``unit``, ``simulated``, ``tracks`` and ``legend``; ``window``, the
          first view, and ``extent``, each a top and base; and ``vertical``, with the arrays ``MD``
          and, if they are known, ``TVD`` and ``TVDSS``.
        - A track: ``id``, ``title`` and ``width``; ``kind``, which is ``curves``, ``beds``,
          ``zones``, ``flags`` or ``image``; and its ``curves``, ``fills``, ``boxes`` and ``image``.
        - A curve: ``name``, ``unit``, ``depth`` and ``values``; its scale, as ``left``, ``right``
          and ``log``; ``colour``, ``dash`` and ``width``; ``points``, which is true for plugs; and
          ``shown``, which is false for a curve that is only the edge of a fill.
        - A fill: ``curve`` and ``to``, the positions in the track of the curves that it lies
          between, or else a fixed ``level``; the ``side`` on which it is drawn; and ``colour``,
          ``opacity`` and ``pattern``.
        - Boxes: the ``top``, ``base``, ``text`` and ``supported`` of each, and its ``style`` as a
          position in ``styles``.
        - A style, as in the legend: ``name``, ``description``, ``colour`` and ``pattern``.
        - An image: ``name``, ``label``, ``depth``, ``azimuth`` and ``values``; ``colours``, which
          run from ``low`` to ``high``; ``exponent``, by which a reading is
          ``10 ** (exponent * value)`` unless it is 0; ``bar``, ``unit`` and ``ticks``, which label
          its colours and azimuths; and the ``outlines`` and ``lines`` that are drawn over it.
        """
        from welly_ml.results._views import well_plot

        well = from_well(self._well)
        return dict(well_plot(well, facies, reference, logs, interval, flags, images))

    def plot_to(
        self,
        path: PathLike,
        facies: Striplog | Mapping[str, Striplog] | None = None,
        reference: Striplog | None = None,
        *,
        scale: float = 500,
        interval: Interval | None = None,
        logs: Sequence[str | Sequence[str]] | None = None,
    ) -> Path:
        """Write the tracks of `plot` as a composite log to print, at a true scale.

        It is one long strip, with a header, a legend and lithology patterns. A PDF longer than
        4.8 m is cut into pages.

        Parameters
        ----------
        path
            A file that ends in ``.pdf``, ``.svg`` or ``.png``.
        facies, reference, logs
            As for `plot`.
        scale
            200 for 1:200, at which a metre of hole takes 5 mm of paper.
        interval
            Draw this only: (top, base) in the well's unit, or the name of a zone.

        Returns
        -------
        Path
            The path that was written.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> cpi = well.ml.interpret()
        >>> cpi.ml.plot_to("A-1.pdf", cpi.ml.cpi_facies(), scale=200).name
        'A-1.pdf'
        """
        from welly_ml.results._paper import paper_file

        well, format = from_well(self._well), Path(path).suffix.lower().removeprefix(".")
        return write_file(path, paper_file(well, format, facies, reference, scale, interval, logs))

    def plot_pickett(self, zone: str | int | None = None) -> Figure:
        """Porosity against deep resistivity, with lines of equal water saturation.

        Clean, wet rock should lie on the line Sw = 1. If it lies beside the line, Rw is wrong;
        if along another slope, m is. The lines are Archie's, with the zone's `parameters`.

        Parameters
        ----------
        zone
            A zone of `parameters`: its name, or its row counted from 0. By default, the zone
            with most pay.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure.

        References
        ----------
        Pickett, G. R. (1966). A review of current techniques for determination of water
        saturation from logs. Journal of Petroleum Technology, 18(11), 1425-1433.
        """
        from welly_ml.plots._crossplots import pickett_plot
        from welly_ml.results._views import samples_of

        return pickett_plot(samples_of(from_well(self._well), zone))

    def plot_neutron_density(self, zone: str | int | None = None) -> Figure:
        """Density against neutron, with the lines of clean rock and of shale.

        Clean, wet rock should lie on the line of the zone's matrix and fluid. Gas moves it up and
        to the left, and shale to the right. The lines of sandstone, limestone and dolomite are
        straight, and so only near those of any one tool's chart.

        Parameters
        ----------
        zone
            As for `plot_pickett`.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure.
        """
        from welly_ml.plots._crossplots import neutron_density_plot
        from welly_ml.results._views import samples_of

        return neutron_density_plot(samples_of(from_well(self._well), zone))
