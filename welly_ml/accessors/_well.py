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
        """``"m"`` or ``"ft"``."""
        return from_well(self._well).unit

    def table(self) -> pd.DataFrame:
        """Every curve by ascending depth in metres; known logs under canonical names and units."""
        return well_table(from_well(self._well))

    def mapping(self) -> pd.DataFrame:
        """Each curve beside the column of `table` that it becomes, and any conversion."""
        return mapping_table(from_well(self._well))

    def notes(self) -> pd.DataFrame:
        """Everything that was renamed, converted, masked, assumed or skipped."""
        return notes_table([from_well(self._well)])

    def zones(self) -> pd.DataFrame:
        """The name, top and base of each zone. Groups, formations and members overlap."""
        return pd.DataFrame(from_well(self._well).zones, columns=["zone", "top", "base"])

    def with_mapping(
        self,
        mapping: NameMapping | None = None,
        *,
        units: Mapping[str, str] | None = None,
    ) -> Well:
        """A new Well, with ``{mnemonic: canonical name}`` and ``{mnemonic: unit}`` as given."""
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
        """A new Well with the zones of a table of tops, as a Striplog in ``data["tops"]``.

        Parameters
        ----------
        tops
            A file or a DataFrame, or a list of files, such as one of groups and one of formations.
        columns
            ``{role: column}``, for columns that cannot be guessed, as in ``{"top": "MDRT"}``.
        encoding, decimal
            For text files that do not show their own.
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
        """A new Well with each numeric column of a table of plugs as a curve ``CORE_<column>``.

        `depth` names the column of depths, if that is not plain. The other arguments are as for
        `with_tops`. `notes` says which column was taken for what.
        """
        options = TableOptions(columns, encoding, decimal)
        return to_well(with_core(from_well(self._well), core, depth, options), self._well)

    def with_facies(self, facies: Striplog, name: str = "FACIES") -> Well:
        """A new Well with the striplog as a curve of codes, with its confidence if it has any."""
        well = from_well(self._well)
        return to_well(with_facies(well, from_striplog(facies, well.unit), name), self._well)

    def cpi_facies(
        self, scheme: SchemeLike | None = None, *, interval: Interval | None = None
    ) -> Striplog:
        """The CPI as classes: the curves of `interpret` if the well has them, or else its own.

        `scheme` is A, B or C, ``"C+carbonate"``, a `Scheme` or its file. By default it is C, with
        a class for carbonate if the curves are those of `interpret`.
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
        """Predicted beds, each with ``data["confidence"]``. Depths without logs stay gaps.

        Where the class is a guess, ``data["supported"]`` is false and ``data["reason"]`` says why.
        Such a bed counts as neither net nor pay.

        Parameters
        ----------
        interval
            The depths to return. The answer there is the same as without it.
        picks
            Intervals whose class you know: a Striplog, or a DataFrame or file of top, base and
            facies. They are kept as they are, and the rest of the well follows them.
        min_thickness
            Thinner beds join a neighbour. In the well's unit.
        """
        return to_striplog(self._predict(model, interval, picks, min_thickness))

    def predict_probabilities(
        self,
        model: FaciesModel | CpiModel,
        *,
        interval: Interval | None = None,
        picks: Striplog | Table | None = None,
    ) -> pd.DataFrame:
        """Each class's probability by depth in the well's unit; NaN where there are no logs."""
        beds = self._predict(model, interval, picks)
        return _from_top_to_base(beds, beds.origin.probabilities)

    def unfamiliar(
        self, model: FaciesModel | CpiModel, *, interval: Interval | None = None
    ) -> pd.Series:
        """By depth in the well's unit, whether the logs are unlike any of training."""
        beds = self._predict(model, interval, None)
        depth = pd.Index(beds.origin.depth, name="depth")
        return _from_top_to_base(beds, pd.Series(beds.origin.unfamiliar, depth, name="unfamiliar"))

    def explain_facies(
        self, model: FaciesModel, depth: float, *, interval: Interval | None = None
    ) -> pd.Series:
        """Which logs drove the call of the bed at `depth`, before any picks; named by its class.

        Values are XGBoost's own contributions in log-odds: above zero, a log spoke for the class.
        A log that is absent there has zero. The result prints the same in words, which are also
        in its ``attrs["words"]``.
        """
        from welly_ml.facies._explain import explain
        from welly_ml.facies._model import FaciesModel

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
        """The `n` metre-thick intervals whose labels would teach most, beyond any `picks`.

        Best first: top, base, and the class now predicted with its confidence. Add a column
        ``facies`` of the true classes to make them picks.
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
        """Write every curve on the raw logs' depths. `format` is by default the path's suffix."""
        return write_well(from_well(self._well), path, format)


def _from_top_to_base(beds: Beds, by_depth: Any) -> Any:
    return by_depth[(by_depth.index >= beds.tops[0]) & (by_depth.index <= beds.bases[-1])]
