"""The methods of ``well.ml`` for thin beds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

import pandas as pd

from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.host._wells import Well, from_well, to_well

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from welly_ml.resolution import ToolResponse


class ResolutionMethods:
    _well: Well

    def sharpen(
        self,
        curve: str,
        *,
        method: str = "tv",
        response: ToolResponse | float | None = None,
        strength: float = 1.0,
        simulator: str = "damped",
        shoulder: float | Literal["search"] = 2.0,
        weights: str = "area",
    ) -> Well:
        """A new Well with ``<CURVE>_SHARP``: the curve with its tool's blur undone.

        The result stays within what rock can be. Where nothing can be gained, it is the curve as
        logged, and a warning gives the reason.

        Parameters
        ----------
        method
            ``"tv"``, total variation; ``"tikhonov"``; or ``"dempster_shafer"``, which adds its
            band as ``_SHARP_BEL`` and ``_SHARP_PLS``. That band is not a confidence interval.
        response
            A `ToolResponse`, or its span in metres. Without it, ``"tv"`` takes the shorter of the
            usual span and the variogram's, and corrects cautiously. The other methods take the
            usual one for GR, RHOB, NPHI and DT, and the variogram's for other curves.
        strength
            Times the smoothing that the log's own noise calls for.
        simulator, shoulder, weights
            For Dempster-Shafer: ``"damped"``, ``"random"``, ``"recursive"``,
            ``"random_optimisation"`` or ``"recursive_optimisation"``; the shoulder-bed factor,
            which widens the band, or ``"search"`` for that of 2 to 7 which fits the log best;
            and ``"area"`` or ``"linear"``.
        """
        from welly_ml.resolution._sharpen import Options, with_sharpened

        options = Options(method, response, strength, simulator, shoulder, weights)
        return to_well(with_sharpened(from_well(self._well), curve, options), self._well)

    def resolution(self, logs: Sequence[str] | None = None) -> pd.DataFrame:
        """For each raw log, in metres: its step, and estimates of its tool's span.

        ``span`` is fitted to the variogram; ``knee`` and ``correlation`` are cruder. ``thinnest``
        is the thinnest bed that some sample is then sure to read true.
        """
        from welly_ml.resolution._variogram import resolution_table

        return resolution_table(from_well(self._well), [logs] if isinstance(logs, str) else logs)

    def plot_variogram(self, curve: str) -> Figure:
        """The start of a curve's variogram, with the model that gives its span."""
        from welly_ml.plots._variogram import variogram_figure

        return variogram_figure(from_well(self._well), curve)

    def thin_beds(
        self,
        logs: Sequence[str] | None = None,
        *,
        method: str = "fit",
        response: ToolResponse | float | None = None,
    ) -> Striplog | None:
        """Beds thinner than the tool's span, each with its true values in ``data``.

        ``striplog.ml.table()`` lists them: each log's reading and ``<LOG>_TRUE``, and the error
        of the thickness and its spread between logs. With no such bed it warns and gives None,
        since a Striplog cannot be empty.

        Parameters
        ----------
        logs
            By default GR, RHOB and NPHI.
        method
            ``"fit"`` fits a bed and its shoulders to the readings. ``"published"`` uses
            Masoudi's regressions.
        """
        from welly_ml.resolution._thin_beds import thin_beds

        names = [logs] if isinstance(logs, str) else logs
        beds = thin_beds(from_well(self._well), names, method, response)
        return None if beds is None else to_striplog(beds)
