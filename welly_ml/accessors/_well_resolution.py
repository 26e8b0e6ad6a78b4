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
        """Undo the blur of a logging tool, so that thin beds read nearer their true values.

        The result stays within what rock can be. Where nothing can be gained, it is the curve as
        logged, and a warning gives the reason.

        Parameters
        ----------
        curve
            The name of the log.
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

        Returns
        -------
        Well
            A new Well with ``<CURVE>_SHARP``.

        Notes
        -----
        ``"tv"`` weighs its penalty by the noise at the frequency that the tool cannot see, and
        eases it at the boundaries that it finds. ``"tikhonov"`` penalises squared steps. Neither
        is in Masoudi's thesis.

        Of the published Dempster-Shafer simulators, ``"random_optimisation"`` and
        ``"recursive_optimisation"`` end at the same answer, and amplify noise. ``"random"`` and
        ``"recursive"`` give the best of ten draws, and are mostly worse than the log. The default,
        ``"damped"``, stops before it fits the noise.

        The well's notes give the constraint error, which is how far the result would read from the
        log. ``shoulder="search"`` keeps the factor with the least such error. That rewards fitting
        noise, so on a noisy log it favours too large a factor.

        References
        ----------
        Masoudi (2017), thesis, for the tool's response and the Dempster-Shafer method.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> "GR_SHARP" in well.ml.sharpen("GR", response=0.61).data
        True
        """
        from welly_ml.resolution._sharpen import Options, with_sharpened

        options = Options(method, response, strength, simulator, shoulder, weights)
        return to_well(with_sharpened(from_well(self._well), curve, options), self._well)

    def resolution(self, logs: Sequence[str] | None = None) -> pd.DataFrame:
        """Estimate each tool's span: the length of rock that counts towards one reading.

        Parameters
        ----------
        logs
            The logs to measure. By default, the raw ones.

        Returns
        -------
        pandas.DataFrame
            By log, in metres: its ``step``; the ``span`` that is fitted to its variogram; two
            cruder estimates, ``knee`` and ``correlation``; the ``usual_span``; and ``thinnest``,
            the thinnest bed that some sample is sure to read true.

        References
        ----------
        Masoudi (2017), thesis.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.resolution(["GR"])[["step", "span"]].round(2)
             step  span
        log
        GR   0.15  1.07
        """
        from welly_ml.resolution._variogram import resolution_table

        return resolution_table(from_well(self._well), [logs] if isinstance(logs, str) else logs)

    def plot_variogram(self, curve: str) -> Figure:
        """Draw how a log's differences grow with distance, and the model that gives its span.

        Parameters
        ----------
        curve
            The name of the log.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.plots._variogram import variogram_figure

        return variogram_figure(from_well(self._well), curve)

    def thin_beds(
        self,
        logs: Sequence[str] | None = None,
        *,
        method: str = "fit",
        response: ToolResponse | float | None = None,
    ) -> Striplog | None:
        """Find beds thinner than the tool's span, and estimate their true values.

        Parameters
        ----------
        logs
            By default GR, RHOB and NPHI.
        method
            ``"fit"`` fits a bed and its shoulders to the readings. ``"published"`` uses
            Masoudi's regressions.
        response
            A `ToolResponse`, or its span in metres. By default, the usual one for each log.

        Returns
        -------
        Striplog | None
            The beds. Their ``ml.table()`` has each log's reading and ``<LOG>_TRUE``, and the error
            of the thickness and its spread between logs. With no such bed it warns and gives None,
            since a Striplog cannot be empty.

        References
        ----------
        Masoudi (2017), thesis.
        """
        from welly_ml.resolution._thin_beds import thin_beds

        names = [logs] if isinstance(logs, str) else logs
        beds = thin_beds(from_well(self._well), names, method, response)
        return None if beds is None else to_striplog(beds)
