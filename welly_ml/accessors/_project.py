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
        """Get one well by its name.

        Parameters
        ----------
        name
            In any spelling: only its letters and numbers count.

        Returns
        -------
        Well
            The well itself, and not a copy.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> project.ml.well("sim 2").name
        'SIM-2'
        """
        names = self.names
        return self._project[names.index(require_well(name, names))]

    def select(self, wells: Iterable[str]) -> Project:
        """Keep only some of the wells.

        Parameters
        ----------
        wells
            Their names.

        Returns
        -------
        Project
            A new Project, with the wells in that order.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> project.ml.select(["SIM-2"]).ml.names
        ['SIM-2']
        """
        names = self.names
        wanted = [wells] if isinstance(wells, str) else wells
        return to_project(self._project[names.index(require_well(n, names))] for n in wanted)

    def without(
        self, wells: Iterable[str] = (), *, logs: Mapping[str, Iterable[str]] | None = None
    ) -> Project:
        """Leave out some wells, or some logs of some wells.

        Parameters
        ----------
        wells
            The names of the wells to leave out.
        logs
            ``{well: [log, ...]}``: logs that you do not trust.

        Returns
        -------
        Project
            A new Project.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> project.ml.without("SIM-1").ml.names
        ['SIM-2']
        """
        from welly_ml.conditioning._edit import without_logs

        names = self.names
        gone = {
            require_well(name, names) for name in ([wells] if isinstance(wells, str) else wells)
        }
        unwanted = {require_well(name, names): curves for name, curves in (logs or {}).items()}
        if len(gone) == len(names):
            raise WellyMLError("That would leave no wells.")
        kept = [
            to_well(without_logs(data, unwanted[data.name]), well)
            if data.name in unwanted
            else well
            for data, well in zip(self._wells(), self._project, strict=True)
            if data.name not in gone
        ]
        return to_project(kept, project_notes(self._project))

    def with_well(self, well: Well) -> Project:
        """Put a well into the project, in place of any of the same name.

        Parameters
        ----------
        well
            For example, one that a ``well.ml`` method has returned.

        Returns
        -------
        Project
            A new Project.
        """
        wells, names = list(self._project), self.names
        same = find_well(from_well(well).name, names)
        position = len(wells) if same is None else names.index(same)
        wells[position : position + 1] = [well]
        return to_project(wells, project_notes(self._project))

    def table(self) -> pd.DataFrame:
        """Give the curves of all the wells as one table.

        Returns
        -------
        pandas.DataFrame
            A column for each curve, indexed by well and by depth in metres. Known logs have their
            standard names and units.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> project.ml.table()["GR"].groupby("well").median().round()
        well
        SIM-1    41.0
        SIM-2    35.0
        Name: GR, dtype: float64
        """
        return stack({well.name: well_table(well) for well in self._wells()})

    def summary(self) -> pd.DataFrame:
        """Show at a glance what each well has.

        Returns
        -------
        pandas.DataFrame
            By well: its ``top``, ``base`` and depth ``unit``; the names of its raw ``logs`` and
            ``cpi`` curves; how many ``other_curves`` and ``zones`` it has; and its ``files``.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> project.ml.summary()[["unit", "zones"]]
              unit  zones
        well
        SIM-1    m      4
        SIM-2    m      4
        """
        return summary_table(self._wells())

    def mapping(self) -> pd.DataFrame:
        """Show which curve was taken for which log in every well, and how it was converted.

        Returns
        -------
        pandas.DataFrame
            The tables of ``well.ml.mapping()`` in one, with a column ``well``.
        """
        tables = [mapping_table(well).assign(well=well.name) for well in self._wells()]
        return pd.concat(tables).set_index(WELL).reset_index() if tables else pd.DataFrame()

    def notes(self) -> pd.DataFrame:
        """List everything that was renamed, converted, masked, assumed or skipped.

        Returns
        -------
        pandas.DataFrame
            The ``well``, ``file``, ``kind`` and ``message`` of each note.
        """
        return notes_table(self._wells(), project_notes(self._project))

    def unread(self) -> dict[str, str]:
        """List the files that `read_project` could not read.

        Returns
        -------
        dict[str, str]
            ``{file: reason}``.
        """
        return {note.file: note.message for note in project_notes(self._project) if note.unread}

    def families(self, families: Mapping[str, str] | None = None) -> dict[str, str]:
        """Group the wells that a blind test must hold out together.

        A sidetrack shares rock with its parent, so testing on one after training on the other would
        flatter. Sidetracks are found by their names and by the samples that they share.

        Parameters
        ----------
        families
            ``{well: family}``, to overrule what is found.

        Returns
        -------
        dict[str, str]
            ``{well: family}`` for every well.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> project.ml.families()
        {'SIM-1': 'SIM-1', 'SIM-2': 'SIM-2'}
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
        """Say which curve is which log, or correct a curve's unit, in every well that has it.

        Parameters
        ----------
        mapping
            ``{mnemonic: known log}``, as in ``{"GAM2": "GR"}``. None marks a curve as no known log.
        units
            ``{mnemonic: unit}``, where a curve states the wrong unit or none.

        Returns
        -------
        Project
            A new Project.
        """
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
        """Add zones to the wells from tables of tops.

        Parameters
        ----------
        tops
            A table with a column of wells; files, a folder, a pattern or a workbook's sheets,
            named after their wells; or ``{well: table}``.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding
            That of a text file which does not show its own, such as ``"cp1251"``.
        decimal
            The decimal mark, ``"."`` or ``","``, where a text file does not show it.

        Returns
        -------
        Project
            A new Project. Its `notes` list the rows that matched no well.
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
        """Add true vertical depth to the wells from their deviation surveys.

        Parameters
        ----------
        surveys
            Tables of measured depth, inclination and azimuth in degrees, given as for `with_tops`.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding
            That of a text file which does not show its own, such as ``"cp1251"``.
        decimal
            The decimal mark, ``"."`` or ``","``, where a text file does not show it.

        Returns
        -------
        Project
            A new Project, whose surveyed wells have TVD, NORTH and EAST in their depth unit.
        """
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
        """Add core plugs to the wells, for `fit_porosity` to calibrate on.

        Parameters
        ----------
        core
            Tables with a depth and the measurements of each plug, given as for `with_tops`.
        depth
            The name of the column of depths, if that is not plain.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding
            That of a text file which does not show its own, such as ``"cp1251"``.
        decimal
            The decimal mark, ``"."`` or ``","``, where a text file does not show it.

        Returns
        -------
        Project
            A new Project, whose cored wells have a curve ``CORE_<column>`` for each numeric column.
        """
        options = TableOptions(columns, encoding, decimal)
        return self._with(*add_core(self._wells(), core, depth, options))

    def scale_outliers(
        self, logs: Sequence[str] | None = None, *, interval: Intervals | None = None
    ) -> pd.DataFrame:
        """Find logs that are on another scale in one well than in the rest.

        The cause is often a wrong unit or an uncalibrated tool. It takes three wells to tell.

        Parameters
        ----------
        logs
            The logs to check. By default, the raw ones.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.

        Returns
        -------
        pandas.DataFrame
            A row for each odd ``well`` and ``log``, with its ``median`` and the ``usual_median``.
            ``shift`` is their difference in standard deviations, and is odd beyond 3.5. ``stretch``
            is its spread over the usual one, and is odd beyond six times wider or narrower.
        """
        from welly_ml.conditioning._scale import scale_outliers

        return scale_outliers(log_tables(self._wells(), logs, interval)[0])

    def mask_bad_data(self, **limits: float | None) -> Project:
        """Blank the readings that bad hole, casing, spikes and flat lines spoil, in every well.

        Parameters
        ----------
        **limits
            The limits of `welly_ml.processors.QualityFlags`, such as ``washout=1`` in inches. None
            turns a check off.

        Returns
        -------
        Project
            A new Project. Its `notes` say what was masked.
        """
        from welly_ml.conditioning._edit import mask_bad_data

        return self._with([mask_bad_data(well, None, limits) for well in self._wells()])

    def normalise(
        self,
        logs: Sequence[str] = ("GR",),
        *,
        key_wells: Sequence[str] | None = None,
        by_zone: bool = False,
    ) -> Project:
        """Stretch each well's logs so that their 5th and 95th percentiles match the key wells'.

        This assumes that every well saw the same range of rock, and erases real differences where
        that is false. Normalise the wells to be predicted together with those that are learned
        from.

        Parameters
        ----------
        logs
            The logs to change.
        key_wells
            The wells whose calibration you trust. By default, all.
        by_zone
            Match each zone separately. It needs tops.

        Returns
        -------
        Project
            A new Project. Its `notes` say what was done.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> matched = project.ml.normalise(["GR"], key_wells=["SIM-1"])
        >>> matched.ml.table()["GR"].groupby("well").quantile(0.95).round()
        well
        SIM-1    120.0
        SIM-2    120.0
        Name: GR, dtype: float64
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

        Parameters
        ----------
        folder
            The folder to write to. It is made if need be.
        format
            One of `export_formats`; for an image, also ``"png"``.
        labels
            Write each well's beds of these labels instead of its curves. As for `fit_facies`.
        scheme
            How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.
        image
            Write each well's image of this name instead of its curves.
        ending
            Text that follows the well's name in each file's name.
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        list[Path]
            The files that were written.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> sorted(path.name for path in project.ml.export("field"))
        ['SIM-1.las', 'SIM-2.las', 'tops.csv']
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
