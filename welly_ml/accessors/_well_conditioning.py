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
        """Bad hole, casing, and each log's spikes and flat lines, by depth in metres.

        `limits` are those of `welly_ml.processors.QualityFlags`. All above `casing_shoe`, in the
        well's unit, is cased; without it, casing is found from the logs.
        """
        from welly_ml.conditioning._edit import quality_flags

        return quality_flags(from_well(self._well), casing_shoe, limits)

    def mask_bad_data(self, *, casing_shoe: float | None = None, **limits: float | None) -> Well:
        """A new Well, with NaN wherever one of the `quality_flags` spoils a raw log."""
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
        """A new Well with `curves` moved so that the first of them lines up with `reference`.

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
        """The plugs, with the ``shift`` that best fits `value` to `log`, and their ``log_depth``.

        `value`, `depth` and `by` name columns of `core`; each core of `by` moves as one piece,
        by at most `max_shift` metres. One whose ``correlation`` stays under 0.3 is not moved.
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
        """A new Well with the curves TVD, NORTH and EAST, by minimum curvature.

        `survey` is a table of measured depth, inclination and azimuth. The other arguments are as
        for `with_tops`. The curves are in the well's depth unit, and measured from the wellhead.
        """
        from welly_ml.conditioning._survey import with_vertical_depth

        well = from_well(self._well)
        stations = read_survey(well, survey, TableOptions(columns, encoding, decimal))
        return to_well(with_vertical_depth(well, stations), self._well)
