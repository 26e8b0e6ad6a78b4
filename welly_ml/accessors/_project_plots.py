"""The plots of ``project.ml``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import find_well
from welly_ml.core._selection import log_tables
from welly_ml.core._table import stack
from welly_ml.core._zones import Intervals, depth_ranges
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog
from welly_ml.io._labels import LabelsLike, resolve_labels

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class PlotMethods(ProjectBase):
    def plot_boxes(
        self, logs: Sequence[str] | None = None, *, interval: Intervals | None = None
    ) -> Figure:
        """A box plot of each log with all wells side by side, which shows one on another scale."""
        from welly_ml.plots._field import box_plots

        wells = self._wells()
        tables, units = log_tables(wells, [logs] if isinstance(logs, str) else logs, interval)
        return box_plots(tables, units, _title("P1, quartiles and P99", wells))

    def plot_histogram(self, log: str, *, interval: Intervals | None = None) -> Figure:
        """One log's distribution in each well."""
        from welly_ml.plots._field import histogram

        wells = self._wells()
        tables, units = log_tables(wells, [log], interval)
        return histogram(tables, log, units[log], _title(f"{log} by well", wells))

    def plot_labels(
        self,
        labels: LabelsLike = "cpi",
        *,
        names: Mapping[int, str] | None = None,
        scheme: SchemeLike = "C",
    ) -> Figure:
        """Each class's share of the labelled thickness, in each well and in all."""
        from welly_ml.plots._field import class_shares

        wells = self._wells()
        found = resolve_labels(wells, labels, scheme, names)
        return class_shares(found.beds, found.classes, _title("Share of each class", wells))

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
        from welly_ml.plots._field import crossplot

        if x == y:
            raise WellyMLError("A crossplot needs two different logs.")
        wells = self._wells()
        third = [colour] if isinstance(colour, str) and colour not in ("well", "cpi") else []
        tables, units = log_tables(wells, [x, y, *third], interval)
        points = stack(tables)
        colours = {}
        if not isinstance(colour, str) or colour == "cpi":
            labels = resolve_labels(wells, colour, scheme)
            colours = {facies.name: facies.colour for facies in labels.classes}
            names = [
                labels.beds[name].names_at(t.index.to_numpy())
                if name in labels.beds
                else np.full(len(t), None)
                for name, t in tables.items()
            ]
            groups = pd.Series(np.concatenate(names), dtype=object)
        else:
            groups = points.reset_index()[colour]
        return crossplot(
            points[[x, y]], groups, [units[x], units[y]], colours, _title(f"{y} against {x}", wells)
        )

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
        from welly_ml.plots._log_view import log_view
        from welly_ml.results._views import panel_of

        def own(striplogs: Mapping[str, Striplog] | None, well: WellLogs) -> Striplog | None:
            name = find_well(well.name, striplogs or {})
            return striplogs[name] if striplogs and name else None

        wells = self._wells()
        if not wells:
            raise WellyMLError("The project has no wells.")
        unit = wells[0].unit
        panels = [
            panel_of(
                well,
                own(facies, well),
                own(reference, well),
                0.0 if datum is None else float(depth_ranges(well.in_unit(unit), datum)[0, 0]),
            )
            for well in wells
        ]
        title = "Depth" if datum is None else f"Depth below {datum}"
        return log_view(panels, unit, logs, depth_title=title, compact=True)


def _title(text: str, wells: Sequence[WellLogs]) -> str:
    return text + " (simulated)" * any(well.simulated for well in wells)
