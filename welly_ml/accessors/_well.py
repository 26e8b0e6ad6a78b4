"""``well.ml``."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.accessors._well_conditioning import ConditioningMethods
from welly_ml.accessors._well_curves import CurveMethods
from welly_ml.accessors._well_images import ImageMethods
from welly_ml.accessors._well_interpretation import InterpretationMethods
from welly_ml.accessors._well_net_pay import NetPayMethods
from welly_ml.accessors._well_petrophysics import PetrophysicsMethods
from welly_ml.accessors._well_plots import PlotMethods
from welly_ml.accessors._well_resolution import ResolutionMethods
from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike
from welly_ml.core._overrides import NameMapping, check_mnemonics, remap
from welly_ml.core._overview import mapping_table, notes_table
from welly_ml.core._table import well_table
from welly_ml.core._zones import Interval, depth_ranges
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog, from_striplog, to_striplog
from welly_ml.host._wells import Well, from_well, to_well
from welly_ml.io._attach import with_core
from welly_ml.io._by_well import Tables
from welly_ml.io._export import write_well
from welly_ml.io._facies_curves import with_facies
from welly_ml.io._intervals import add_tops
from welly_ml.io._labels import resolve_picks
from welly_ml.io._tables import Table, TableOptions
from welly_ml.learning._model import fitted_of, predictor_of

if TYPE_CHECKING:
    from welly_ml.cpi._model import CpiModel
    from welly_ml.facies._model import FaciesModel
    from welly_ml.images._model import ImageModel


class WellAccessor(
    ConditioningMethods,
    CurveMethods,
    InterpretationMethods,
    NetPayMethods,
    PlotMethods,
    ResolutionMethods,
    PetrophysicsMethods,
    ImageMethods,
):
    """Machine learning on a welly Well, which is never changed.

    An `interval` is (top, base) in the well's depth unit, or the name of a zone.
    """

    def __init__(self, well: Well) -> None:
        self._well = well

    def __repr__(self) -> str:
        return f"<welly_ml accessor of {self._well!r}>"

    @property
    def depth_unit(self) -> str:
        """The unit of the well's depths: ``"m"`` or ``"ft"``."""
        return from_well(self._well).unit

    def table(self) -> pd.DataFrame:
        """Give all the well's curves as one table, on the depths of its raw logs.

        Known logs get their standard names and units, such as RHOB in g/cm3, whatever the file
        called them. This is what every model sees.

        Returns
        -------
        pandas.DataFrame
            A column for each curve, by ascending depth in metres, even for a well in feet.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.table()[["GR", "RHOB"]].head(2).round(2)
                       GR  RHOB
        depth
        2506.8276  138.52  2.52
        2506.9800  136.26  2.52
        """
        return well_table(from_well(self._well))

    def mapping(self) -> pd.DataFrame:
        """Show which curve was taken for which log, and how it was converted.

        Check it after reading a new file. `with_mapping` corrects it.

        Returns
        -------
        pandas.DataFrame
            A row for each ``curve``: its ``unit``, the ``column`` of `table` that it becomes, the
            ``factor`` that converts it, its ``top`` and ``base``, its ``file`` and any ``remark``.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.mapping()[["curve", "unit", "column"]].head(3)
          curve   unit column
        0    GR    API     GR
        1  RHOB  g/cm3   RHOB
        2  NPHI    v/v   NPHI
        """
        return mapping_table(from_well(self._well))

    def notes(self) -> pd.DataFrame:
        """List everything that was renamed, converted, masked, assumed or skipped.

        Returns
        -------
        pandas.DataFrame
            The ``well``, ``file``, ``kind`` and ``message`` of each note.
        """
        return notes_table([from_well(self._well)])

    def zones(self) -> pd.DataFrame:
        """List the well's zones, which come from its tops.

        Returns
        -------
        pandas.DataFrame
            The name (``zone``), ``top`` and ``base`` of each, in the well's depth unit. Groups,
            formations and members overlap.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.zones()["zone"].tolist()
        ['Seal', 'Upper Sand', 'Coal Measures', 'Lower Sand']
        """
        return pd.DataFrame(from_well(self._well).zones, columns=["zone", "top", "base"])

    def with_mapping(
        self,
        mapping: NameMapping | None = None,
        *,
        units: Mapping[str, str] | None = None,
    ) -> Well:
        """Say which curve is which log, or correct a curve's unit.

        Parameters
        ----------
        mapping
            ``{mnemonic: known log}``, as in ``{"GAM2": "GR"}``. None marks a curve as no known log.
        units
            ``{mnemonic: unit}``, where a curve states the wrong unit or none.

        Returns
        -------
        Well
            A new Well, whose `table` follows your choices.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> corrected = well.ml.with_mapping(units={"RHOB": "g/cc"})
        """
        logs = from_well(self._well)
        check_mnemonics([logs], mapping, units)
        return to_well(remap(logs, mapping, units), self._well)

    def with_tops(
        self,
        tops: Tables,
        *,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Well:
        """Add zones from a table of tops.

        A zone's name can then be given as ``interval=``, and net and pay are summed by zone.

        Parameters
        ----------
        tops
            A file or a DataFrame with each zone's name and top, in the well's depth unit unless the
            table states another. Or a list of files, such as one of groups and one of formations.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding
            That of a text file which does not show its own, such as ``"cp1251"``.
        decimal
            The decimal mark, ``"."`` or ``","``, where a text file does not show it.

        Returns
        -------
        Well
            A new Well, with the zones as a Striplog in ``data["tops"]``.

        Examples
        --------
        >>> import pandas as pd
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> tops = pd.DataFrame({"zone": ["Draupne", "Hugin"], "top": [2500, 2550]})
        >>> well.ml.with_tops(tops).ml.zones().head(1)
              zone     top    base
        0  Draupne  2500.0  2550.0
        """
        options = TableOptions(columns, encoding, decimal)
        (logs,), _ = add_tops([from_well(self._well)], tops, options)
        return to_well(logs, self._well)

    def with_core(
        self,
        core: Tables,
        *,
        depth: str | None = None,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Well:
        """Add core plugs, for ``fit_porosity`` to calibrate on and for `plot` to draw.

        Parameters
        ----------
        core
            A file or a DataFrame with a depth and the measurements of each plug. Depths are in the
            well's unit, unless the table states another.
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
        Well
            A new Well, with each numeric column as a curve ``CORE_<column>``. `notes` says which
            were taken for porosity and permeability.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> cored = well.ml.with_core(welly_ml.datasets.simulate_plugs(well))
        >>> [name for name in cored.data if name.startswith("CORE_")]
        ['CORE_POR', 'CORE_PERM']
        """
        options = TableOptions(columns, encoding, decimal)
        return to_well(with_core(from_well(self._well), core, depth, options), self._well)

    def with_facies(self, facies: Striplog, name: str = "FACIES") -> Well:
        """Add beds to the well as a curve of codes, to export them beside the logs.

        Parameters
        ----------
        facies
            The beds, such as those of `predict_facies`.
        name
            The name of the new curve.

        Returns
        -------
        Well
            A new Well with that curve. Predicted beds also bring their confidence, and whether the
            logs support them.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> "FACIES" in well.ml.with_facies(well.ml.cpi_facies()).data
        True
        """
        well = from_well(self._well)
        return to_well(with_facies(well, from_striplog(facies, well.unit), name), self._well)

    def cpi_facies(
        self, scheme: SchemeLike | None = None, *, interval: Interval | None = None
    ) -> Striplog:
        """Cut a CPI (computer-processed interpretation) into classes of rock and fluid.

        It takes the curves of `interpret` if the well has them, and otherwise the interpreter's
        clay volume, porosity and water saturation.

        Parameters
        ----------
        scheme
            The cutoffs: A, B or C, ``"C+carbonate"``, a `Scheme` or its file. By default it is C,
            with a class for carbonate if the curves are those of `interpret`.
        interval
            Work here only: (top, base) in the well's depth unit, or the name of a zone.

        Returns
        -------
        Striplog
            The beds, in the well's depth unit.

        References
        ----------
        Bøe (2018), MSc thesis, NTNU.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> sorted(set(well.ml.cpi_facies().ml.table()["facies"]))
        ['COAL', 'MUDSS', 'MUDST', 'SMUDST', 'SS', 'SSCHC', 'SSUHC']
        """
        from welly_ml.results._interpreting import cpi_beds

        logs = from_well(self._well)
        beds = cpi_beds(logs, scheme)
        return to_striplog(beds if interval is None else beds.within(depth_ranges(logs, interval)))

    def predict_facies(
        self,
        model: FaciesModel | CpiModel | ImageModel,
        *,
        interval: Interval | None = None,
        picks: Striplog | Table | None = None,
        min_thickness: float = 0.0,
    ) -> Striplog:
        """Predict the well's beds with a model. Depths without logs stay gaps.

        Parameters
        ----------
        model
            From ``fit_cpi``, ``fit_facies``, ``fit_electrofacies``, ``fit_image`` or `load_model`.
        interval
            Return beds here only: (top, base) in the well's depth unit, or the name of a zone. The
            answer there is the same as without it.
        picks
            Intervals whose class you know: a Striplog, or a DataFrame or file of top, base and
            facies. They are kept as they are, and the rest of the well follows them.
        min_thickness
            Beds thinner than this, in the well's depth unit, join a neighbour.

        Returns
        -------
        Striplog
            The beds, in the well's depth unit. Each has ``data["confidence"]``, from 0 to 1, and
            ``data["supported"]``. That is False where the class is a guess, and ``data["reason"]``
            then says why. Such a bed counts as neither net nor pay.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> well = welly_ml.datasets.simulate_field(3)[2]
        >>> model = project.ml.fit_cpi(blind=False)
        >>> beds = well.ml.predict_facies(model, min_thickness=0.5).ml.table()
        >>> "SSCHC" in set(beds["facies"])  # sandstone with commercial hydrocarbons
        True
        """
        return to_striplog(self._predict(model, interval, picks, min_thickness))

    def predict_probabilities(
        self,
        model: FaciesModel | CpiModel,
        *,
        interval: Interval | None = None,
        picks: Striplog | Table | None = None,
    ) -> pd.DataFrame:
        """Give the probability of every class at every depth, to see how close each call was.

        Parameters
        ----------
        model
            From ``fit_cpi``, ``fit_facies`` or `load_model`.
        interval
            Work here only: (top, base) in the well's depth unit, or the name of a zone.
        picks
            Intervals whose class you know: a Striplog, or a DataFrame or file of top, base and
            facies.

        Returns
        -------
        pandas.DataFrame
            A column for each class, by depth in the well's unit. A row sums to 1, or is NaN where
            there are no logs.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> well = welly_ml.datasets.simulate_field(3)[2]
        >>> model = project.ml.fit_facies(recipe="initial", blind=False)
        >>> probabilities = well.ml.predict_probabilities(model).dropna()
        >>> round(float(probabilities.iloc[0].sum()), 3)
        1.0
        """
        beds = self._predict(model, interval, picks)
        return _from_top_to_base(beds, beds.origin.probabilities)

    def unfamiliar(
        self, model: FaciesModel | CpiModel, *, interval: Interval | None = None
    ) -> pd.Series:
        """Find the depths whose logs are unlike any that the model learned from.

        A prediction's confidence means little there.

        Parameters
        ----------
        model
            From ``fit_cpi``, ``fit_facies`` or `load_model`.
        interval
            Work here only: (top, base) in the well's depth unit, or the name of a zone.

        Returns
        -------
        pandas.Series
            True or False, by depth in the well's unit.
        """
        beds = self._predict(model, interval, None)
        depth = pd.Index(beds.origin.depth, name="depth")
        return _from_top_to_base(beds, pd.Series(beds.origin.unfamiliar, depth, name="unfamiliar"))

    def explain_facies(
        self, model: FaciesModel, depth: float, *, interval: Interval | None = None
    ) -> pd.Series:
        """Show which logs spoke for and against the class of one bed.

        It explains the model's trees, before any picks are applied.

        Parameters
        ----------
        model
            From ``fit_facies`` or `load_model`.
        depth
            A depth within the bed, in the well's unit.
        interval
            As for `predict_facies`.

        Returns
        -------
        pandas.Series
            Each log's contribution in log-odds, as XGBoost computes it. Above zero, the log spoke
            for the class. A log that is absent there has zero. The Series is named after the class,
            and prints the same in words, which are also in its ``attrs["words"]``.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> well = welly_ml.datasets.simulate_field(3)[2]
        >>> model = project.ml.fit_facies(recipe="initial", logs=["GR", "RT"], blind=False)
        >>> sorted(well.ml.explain_facies(model, 2600).index)
        ['GR', 'RT']
        """
        from welly_ml.cpi._model import CpiModel
        from welly_ml.facies._explain import explain
        from welly_ml.facies._model import FaciesModel

        if isinstance(model, CpiModel):
            raise WellyMLError(
                "explain_facies needs a model from fit_facies(). The classes of a CpiModel follow "
                "from its curves: see well.ml.interpret(model), and that well's parameters()."
            )
        fitted = fitted_of(model, FaciesModel, "explain_facies")
        return explain(fitted, fitted.view_of(from_well(self._well)), depth, interval)

    def suggest_picks(
        self,
        model: FaciesModel | CpiModel,
        n: int = 5,
        *,
        interval: Interval | None = None,
        picks: Striplog | Table | None = None,
    ) -> pd.DataFrame:
        """Find the intervals where knowing the true class would teach the model most.

        Look at those in core or cuttings, add a column ``facies`` with what you find, and give the
        table to `predict_facies` as ``picks``.

        Parameters
        ----------
        model
            From ``fit_cpi``, ``fit_facies`` or `load_model`.
        n
            How many intervals to suggest. Each is a metre thick.
        interval
            Work here only: (top, base) in the well's depth unit, or the name of a zone.
        picks
            The picks that you have already.

        Returns
        -------
        pandas.DataFrame
            The best first: ``top`` and ``base`` in the well's unit, and the class that is now
            ``predicted``, with its confidence.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> well = welly_ml.datasets.simulate_field(3)[2]
        >>> model = project.ml.fit_cpi(blind=False)
        >>> len(well.ml.suggest_picks(model, 3))
        3
        """
        from welly_ml.cpi import _facies as by_equations
        from welly_ml.cpi._model import CpiModel
        from welly_ml.facies._model import FaciesModel
        from welly_ml.facies._picks import suggest_picks

        well = from_well(self._well)
        picked = resolve_picks([well], picks).get(well.name)
        if isinstance(model, CpiModel):
            equations = fitted_of(model, CpiModel, "suggest_picks")
            return by_equations.suggest_picks(equations, well, n, interval, picked)
        fitted = fitted_of(model, FaciesModel, "suggest_picks")
        return suggest_picks(fitted, well, n, interval, picked)

    def _predict(
        self,
        model: FaciesModel | CpiModel | ImageModel,
        interval: Interval | None,
        picks: Striplog | Table | None,
        min_thickness: float = 0.0,
    ) -> Beds:
        well = from_well(self._well)
        picked = resolve_picks([well], picks).get(well.name)
        return predictor_of(model, "facies").predict_beds(well, interval, min_thickness, picked)[0]

    def export(self, path: PathLike, format: str | None = None) -> Path:
        """Write every curve to a file, on the raw logs' depths and in its own unit.

        Parameters
        ----------
        path
            The file to write.
        format
            One of `export_formats`. By default the path's suffix decides.

        Returns
        -------
        Path
            The path that was written.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.export("SIM-1.las").name
        'SIM-1.las'
        """
        return write_well(from_well(self._well), path, format)


def _from_top_to_base(beds: Beds, by_depth: Any) -> Any:
    return by_depth[(by_depth.index >= beds.tops[0]) & (by_depth.index <= beds.bases[-1])]
