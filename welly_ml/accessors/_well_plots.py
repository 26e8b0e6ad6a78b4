"""The plots of ``well.ml``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.core._zones import Interval
from welly_ml.host._striplogs import Striplog
from welly_ml.host._wells import Well, from_well

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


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
            so a short one shows them in full detail.

        Returns
        -------
        A Plotly figure.
        """
        from welly_ml.plots._log_view import log_figure
        from welly_ml.results._views import well_plot

        well = from_well(self._well)
        return log_figure([well_plot(well, facies, reference, logs, interval, flags, images)])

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
        Dictionaries, lists and NumPy arrays, with measured depths in the well's unit. Under
        ``"tracks"`` are each track's curves with their scales, its fills, and its beds or zones.
        The manual's page on plots lists every key.
        """
        from welly_ml.results._views import well_plot

        well = from_well(self._well)
        return dict(well_plot(well, facies, reference, logs, interval, flags, images))
