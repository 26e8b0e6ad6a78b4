"""``project.ml``: looking at wells and choosing among them. Learning is in the mixins."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from welly_ml.accessors._project_cpi import CpiMethods
from welly_ml.accessors._project_learning import LearningMethods
from welly_ml.accessors._project_net_pay import NetPayMethods
from welly_ml.accessors._project_plots import PlotMethods
from welly_ml.core._errors import Note, WellyMLError
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._names import find_well, require_well
from welly_ml.core._overrides import NameMapping, check_mnemonics, remap
from welly_ml.core._overview import mapping_table, notes_table, summary_table
from welly_ml.core._progress import Progress
from welly_ml.core._selection import log_tables
from welly_ml.core._table import WELL, stack, well_table
from welly_ml.core._zones import Intervals
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._wells import (
    Project,
    Well,
    from_well,
    project_notes,
    to_project,
    to_well,
    well_names,
)
from welly_ml.io._attach import add_core, add_surveys
from welly_ml.io._by_well import Tables
from welly_ml.io._export import name_ending, write_many_beds, write_many_wells
from welly_ml.io._intervals import add_tops
from welly_ml.io._labels import LabelsLike, resolve_labels
from welly_ml.io._tables import TableOptions


class ProjectAccessor(CpiMethods, LearningMethods, NetPayMethods, PlotMethods):
    """Machine learning on a welly Project, which is never changed.

    A well may be named in any spelling. An `interval` is (top, base) in each well's depth unit,
    the name of a zone, or either of these by well.
    """

    def __repr__(self) -> str:
        return f"<welly_ml accessor of {self._project!r}>"

    @property
    def names(self) -> list[str]:
        """The wells' names, made distinct where they are blank or repeat."""
        return well_names(self._project)

    def well(self, name: str) -> Well:
        """The well of that name."""
        names = self.names
        return self._project[names.index(require_well(name, names))]

    def select(self, wells: Iterable[str]) -> Project:
        """A Project of the named wells."""
        names = self.names
        wanted = [wells] if isinstance(wells, str) else wells
        return to_project(self._project[names.index(require_well(n, names))] for n in wanted)

    def without(
        self, wells: Iterable[str] = (), *, logs: Mapping[str, Iterable[str]] | None = None
    ) -> Project:
        """A new Project without these wells, and without the `logs` of ``{well: [log, ...]}``."""
        from welly_ml.conditioning._edit import without_logs

        names = self.names
        gone = {
            require_well(name, names) for name in ([wells] if isinstance(wells, str) else wells)
        }
        unwanted = {require_well(name, names): own for name, own in (logs or {}).items()}
        if len(gone) == len(names):
            raise WellyMLError("That would leave no wells.")
        kept = [
            to_well(without_logs(own, unwanted[own.name]), well) if own.name in unwanted else well
            for own, well in zip(self._wells(), self._project, strict=True)
            if own.name not in gone
        ]
        return to_project(kept, project_notes(self._project))

    def with_well(self, well: Well) -> Project:
        """A new Project with this well in place of the one of its name, or else added."""
        wells, names = list(self._project), self.names
        same = find_well(from_well(well).name, names)
        position = len(wells) if same is None else names.index(same)
        wells[position : position + 1] = [well]
        return to_project(wells, project_notes(self._project))

    def table(self) -> pd.DataFrame:
        """Every curve by well and depth in metres; known logs under canonical names and units."""
        return stack({well.name: well_table(well) for well in self._wells()})

    def summary(self) -> pd.DataFrame:
        """Each well's depths, raw logs, CPI curves, zones and files."""
        return summary_table(self._wells())

    def mapping(self) -> pd.DataFrame:
        """Each curve beside the column of `table` that it becomes, and any conversion."""
        tables = [mapping_table(well).assign(well=well.name) for well in self._wells()]
        return pd.concat(tables).set_index(WELL).reset_index() if tables else pd.DataFrame()

    def notes(self) -> pd.DataFrame:
        """Everything that was renamed, converted, masked, assumed or skipped."""
        return notes_table(self._wells(), project_notes(self._project))

    def unread(self) -> dict[str, str]:
        """Each file that could not be read, and why."""
        return {note.file: note.message for note in project_notes(self._project) if note.unread}

    def families(self, families: Mapping[str, str] | None = None) -> dict[str, str]:
        """Each well's family: the wells that a blind test holds out together.

        Sidetracks are found by their names and by the samples that they share with their
        parent. ``{well: family}`` overrides that.
        """
        from welly_ml.learning._families import find_families

        tables = {well.name: well_table(well, INPUT_LOGS) for well in self._wells()}
        return find_families(tables, families)

    def with_mapping(
        self,
        mapping: NameMapping | None = None,
        *,
        units: Mapping[str, str] | None = None,
    ) -> Project:
        """A new Project, with ``{mnemonic: canonical name}`` and ``{mnemonic: unit}`` as given."""
        wells = self._wells()
        check_mnemonics(wells, mapping, units)
        return self._with([remap(well, mapping, units) for well in wells])

    def with_tops(
        self,
        tops: Tables,
        *,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Project:
        """A new Project with the zones of tables of tops. `notes` lists unmatched wells.

        Parameters
        ----------
        tops
            A table with a column of wells; files, a folder, a pattern or a workbook's sheets,
            named after their wells; or ``{well: table}``.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding, decimal
            For text files that do not show their own.
        """
        options = TableOptions(columns, encoding, decimal)
        return self._with(*add_tops(self._wells(), tops, options))

    def with_surveys(
        self,
        surveys: Tables,
        *,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Project:
        """A new Project of each ``well.ml.with_survey``. The arguments are as for `with_tops`."""
        options = TableOptions(columns, encoding, decimal)
        return self._with(*add_surveys(self._wells(), surveys, options))

    def with_core(
        self,
        core: Tables,
        *,
        depth: str | None = None,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Project:
        """A new Project of each ``well.ml.with_core``. The arguments are as for `with_tops`."""
        options = TableOptions(columns, encoding, decimal)
        return self._with(*add_core(self._wells(), core, depth, options))

    def scale_outliers(
        self, logs: Sequence[str] | None = None, *, interval: Intervals | None = None
    ) -> pd.DataFrame:
        """Logs that are on another scale in one well than in the rest. It takes three wells.

        Listed is a median more than 3.5 of the wells' usual standard deviations from their
        usual median (``shift``), or a spread six times wider or narrower (``stretch``).
        """
        from welly_ml.conditioning._scale import scale_outliers

        return scale_outliers(log_tables(self._wells(), logs, interval)[0])

    def mask_bad_data(self, **limits: float | None) -> Project:
        """A new Project of each ``well.ml.mask_bad_data``."""
        from welly_ml.conditioning._edit import mask_bad_data

        return self._with([mask_bad_data(well, None, limits) for well in self._wells()])

    def normalise(
        self,
        logs: Sequence[str] = ("GR",),
        *,
        key_wells: Sequence[str] | None = None,
        by_zone: bool = False,
    ) -> Project:
        """A new Project with each log's P5 and P95 stretched to the key wells', by default all.

        Wells to be predicted must be normalised with those that are learned from.
        """
        from welly_ml.conditioning._edit import normalise

        names = [logs] if isinstance(logs, str) else logs
        return self._with(normalise(self._wells(), names, key_wells, by_zone))

    def export(
        self,
        folder: PathLike,
        format: str = "las",
        *,
        labels: LabelsLike | None = None,
        scheme: SchemeLike = "C",
        image: str | None = None,
        ending: str | None = None,
        progress: Progress | None = None,
    ) -> list[Path]:
        """Write one file for each well, and any zones as ``tops.csv``.

        With `labels`, as for `fit_facies`, each well's striplog of them is written instead;
        with `image`, that image of each, also as ``"png"``. `ending` follows the well's name.
        """
        wells = self._wells()
        if image is not None:
            from welly_ml.images._files import export_images

            return export_images(wells, image, folder, format, name_ending(ending))
        if labels is not None:
            beds = resolve_labels(wells, labels, scheme).beds
            return write_many_beds(beds, folder, [format], name_ending(ending or "labels"))
        return write_many_wells(wells, folder, format, name_ending(ending), progress)

    def _with(self, wells: Sequence[WellLogs], notes: Iterable[Note] = ()) -> Project:
        remade = (to_well(logs, well) for logs, well in zip(wells, self._project, strict=True))
        return to_project(remade, [*project_notes(self._project), *notes])
