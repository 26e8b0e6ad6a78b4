"""The conditioning methods of ``well.ml``. Each new Well says in ``.ml.notes()`` what was done."""

from collections.abc import Mapping, Sequence

import pandas as pd

from welly_ml.host._wells import Well, from_well, to_well
from welly_ml.io._points import read_plugs, read_survey
from welly_ml.io._tables import Table, TableOptions


class ConditioningMethods:
    _well: Well

    def quality_flags(
        self, *, casing_shoe: float | None = None, **limits: float | None
    ) -> pd.DataFrame:
        """Find bad hole, casing, spikes and flat lines. Nothing is changed.

        Parameters
        ----------
        casing_shoe
            The depth, in the well's unit, above which the hole is cased. By default, casing is
            found from the logs.
        **limits
            The limits of `welly_ml.processors.QualityFlags`, such as ``washout=1`` in inches. None
            turns a check off.

        Returns
        -------
        pandas.DataFrame
            By depth in metres, the flags ``BAD_HOLE``, ``CASING``, ``<log>/spike`` and
            ``<log>/flat``. `plot` draws them as ``flags=``.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> flags = well.ml.quality_flags(washout=1)
        >>> bool(flags["BAD_HOLE"].any())
        True
        """
        from welly_ml.conditioning._edit import quality_flags

        return quality_flags(from_well(self._well), casing_shoe, limits)

    def mask_bad_data(self, *, casing_shoe: float | None = None, **limits: float | None) -> Well:
        """Blank the readings that the `quality_flags` show to be spoiled.

        Bad hole spoils RHOB, NPHI and PEF, and casing spoils all but GR.

        Parameters
        ----------
        casing_shoe
            The depth, in the well's unit, above which the hole is cased. By default, casing is
            found from the logs.
        **limits
            The limits of `welly_ml.processors.QualityFlags`, such as ``washout=1`` in inches. None
            turns a check off.

        Returns
        -------
        Well
            A new Well, with NaN in those places. Its `notes` say what was masked.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> masked = well.ml.mask_bad_data(casing_shoe=2550)
        >>> int(masked.ml.table().loc[:2549, "RHOB"].count())
        0
        """
        from welly_ml.conditioning._edit import mask_bad_data

        return to_well(mask_bad_data(from_well(self._well), casing_shoe, limits), self._well)

    def match_depth(
        self,
        curves: str | Sequence[str],
        reference: str,
        *,
        max_shift: float = 3.0,
        window: float | None = None,
    ) -> Well:
        """Move curves so that the first of them lines up with a reference log.

        Parameters
        ----------
        curves
            Logs, or curves of core. Each unbroken core moves as one piece, and only if it then
            fits clearly better. The other columns of its table move with it.
        reference
            The log that stays in place.
        max_shift
            The furthest that anything is moved, in metres.
        window
            In metres: the shift then varies from one such length to the next. By default a log
            has one shift. Core is then treated as a log.

        Returns
        -------
        Well
            A new Well. Its curve ``<first>_SHIFT`` records the shift in the well's unit.
        """
        from welly_ml.conditioning._core_match import holds_core, with_core_matched
        from welly_ml.conditioning._depth_match import match_logs

        names = [curves] if isinstance(curves, str) else curves
        well = from_well(self._well)
        if window is None and holds_core(well, names[0]):
            return to_well(with_core_matched(well, names, reference, max_shift), self._well)
        return to_well(match_logs(well, names, reference, max_shift, window), self._well)

    def match_core(
        self,
        core: Table,
        value: str,
        *,
        log: str = "RHOB",
        depth: str | None = None,
        by: str | None = None,
        max_shift: float = 3.0,
    ) -> pd.DataFrame:
        """Find the shift from core depth to log depth, core by core.

        Each core moves as one piece, to where its plugs correlate best with the log. One whose
        correlation stays under 0.3 is not moved.

        Parameters
        ----------
        core
            A file or a DataFrame of plugs.
        value
            The column to match, such as porosity.
        log
            The log to match it to. Choose one that responds to what the plugs measure.
        depth
            The column of depths, if that is not plain.
        by
            A column that numbers the cores. Without it, all the plugs move together.
        max_shift
            The furthest that a core is moved, in metres.

        Returns
        -------
        pandas.DataFrame
            The plugs with their ``correlation``, and their ``shift`` and ``log_depth`` in the
            well's unit.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> plugs = welly_ml.datasets.simulate_plugs(well)
        >>> plugs["DEPTH"] += 1.0  # the core is a metre too deep
        >>> round(float(well.ml.match_core(plugs, "POR")["shift"].iloc[0]), 1)
        -0.9
        """
        from welly_ml.conditioning._depth_match import match_core

        well = from_well(self._well)
        plugs, depths = read_plugs(well, core, depth)
        return match_core(well, plugs, depths, value, by, log, max_shift)

    def with_survey(
        self,
        survey: Table,
        *,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Well:
        """Add true vertical depth from a deviation survey, by minimum curvature.

        `zone_summary` then gives vertical thicknesses too.

        Parameters
        ----------
        survey
            A file or a DataFrame of measured depth, inclination and azimuth. Angles are in degrees
            and depths in the well's unit, unless the table states others.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding
            That of a text file which does not show its own, such as ``"cp1251"``.
        decimal
            The decimal mark, ``"."`` or ``","``, where a text file does not show it.

        Returns
        -------
        Well
            A new Well with the curves TVD, NORTH and EAST, in the well's depth unit and measured
            from the wellhead.

        Examples
        --------
        >>> import pandas as pd
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> survey = pd.DataFrame({"MD": [0, 1000, 3000], "INC": [0, 0, 30], "AZI": 90})
        >>> "TVD" in well.ml.with_survey(survey).data
        True
        """
        from welly_ml.conditioning._survey import with_vertical_depth

        well = from_well(self._well)
        stations = read_survey(well, survey, TableOptions(columns, encoding, decimal))
        return to_well(with_vertical_depth(well, stations), self._well)
