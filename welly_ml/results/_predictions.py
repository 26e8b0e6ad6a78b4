"""What predicting the facies of many wells gives."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import find_well
from welly_ml.core._printing import Printable
from welly_ml.core._progress import Progress
from welly_ml.core._zones import Intervals, interval_for
from welly_ml.cpi._model import CpiModel, FittedCpi
from welly_ml.facies._compare import cross_tabulate, curve_by_class, summary_row
from welly_ml.facies._edits import with_edits
from welly_ml.facies._model import FaciesModel, FittedFacies
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.io._export import write_many_beds
from welly_ml.io._labels import LabelsLike, resolve_labels
from welly_ml.learning._model import fitted_of
from welly_ml.results._page import Page


class FaciesPredictions(Mapping[str, Striplog], Page, Printable):
    """Predicted striplogs by well name. Not made directly.

    Attributes
    ----------
    failures
        The reason for each well that could not be predicted.
    """

    def __init__(
        self,
        wells: Sequence[WellLogs],
        model: FaciesModel | CpiModel,
        interval: Intervals | None,
        picks: Mapping[str, Beds],
        min_thickness: float,
        progress: Progress,
    ) -> None:
        self._wells = wells
        call = "project.ml.predict_facies"
        self._model: FittedFacies | FittedCpi = (
            fitted_of(model, CpiModel, call)
            if isinstance(model, CpiModel)
            else fitted_of(model, FaciesModel, call)
        )
        self._picked = set(picks)
        self._beds: dict[str, Beds] = {}
        self._remarks: dict[str, list[str]] = {}
        self.failures: dict[str, str] = {}
        for done, well in enumerate(wells):
            progress(f"Predicting {well.name}", done / len(wells))
            try:
                self._beds[well.name], self._remarks[well.name] = self._model.predict_beds(
                    well, interval_for(well, interval), min_thickness, picks.get(well.name)
                )
            except WellyMLError as error:
                self.failures[well.name] = str(error)
        reasons = " ".join(list(dict.fromkeys(self.failures.values()))[:5])
        if not self._beds:
            raise WellyMLError(reasons or "The project has no wells.")
        if self.failures:
            warn(f"Not predicted: {listing(self.failures, 5)}. {reasons}")

    def __getitem__(self, name: str) -> Striplog:
        return to_striplog(self._beds[find_well(name, self._beds) or name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._beds)

    def __len__(self) -> int:
        return len(self._beds)

    @cached_property
    def _references(self) -> Mapping[str, Beds]:
        return self._model.reference_beds(self._wells)

    def summary(self) -> pd.DataFrame:
        """Sum up the predictions, with net and pay as `zone_summary` gives them.

        Returns
        -------
        pandas.DataFrame
            By well: depths, beds, confidence, net and pay in the well's unit, and agreement with
            any labels. ``blind`` is false for a training well or its sidetrack, whose agreement
            proves nothing, and for a well with picks. ``unfamiliar`` is the share with logs unlike
            those of training, and ``unsupported`` the thickness that counts as neither net nor pay.
        """
        rows = {
            well.name: summary_row(
                well,
                self._beds[well.name],
                self._references.get(well.name),
                not self._model.has_seen(well.name) and well.name not in self._picked,
            )
            for well in self._wells
            if well.name in self._beds
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("well")

    def with_edits(self, edits: pd.DataFrame | None) -> "FaciesPredictions":
        """The predictions with some intervals given a class, as by ``striplog.ml.with_edits``.

        Parameters
        ----------
        edits
            Rows of ``well``, ``top``, ``base`` and ``facies``, in each well's depth unit.

        Returns
        -------
        FaciesPredictions
            New predictions. An edited well no longer counts as blind.
        """
        if isinstance(edits, pd.DataFrame) and len(self) > 1 and "well" not in edits:
            raise WellyMLError("With several wells, edits need a column named well.")
        edited = copy.copy(self)
        edited._beds = {name: with_edits(beds, edits) for name, beds in self._beds.items()}
        changed = {name for name, beds in self._beds.items() if edited._beds[name] is not beds}
        edited._picked = self._picked | changed
        return edited

    def against(self, other: LabelsLike = "cpi", *, scheme: SchemeLike = "C") -> pd.DataFrame:
        """Set the predicted classes against other labels, for example to name clusters.

        Parameters
        ----------
        other
            Labels as for ``fit_facies``, or the name of a curve of numbers such as core plugs.
        scheme
            How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.

        Returns
        -------
        pandas.DataFrame
            Metres of each predicted class (rows) in each class of the labels (columns). For a curve
            of numbers, its count and percentiles in each predicted class.
        """
        if (
            isinstance(other, str)
            and (table := curve_by_class(self._wells, self._beds, other)) is not None
        ):
            return table
        return cross_tabulate(self._beds, resolve_labels(self._wells, other, scheme).beds)

    def export(self, folder: PathLike, formats: Sequence[str] = ("csv", "las")) -> list[Path]:
        """Write ``<well>_facies.<suffix>`` for each well and format.

        Parameters
        ----------
        folder
            The folder to write to.
        formats
            Names of `export_formats`.

        Returns
        -------
        list[Path]
            The files that were written.
        """
        return write_many_beds(
            self._beds, folder, [formats] if isinstance(formats, str) else formats, "_facies"
        )

    def _html(self) -> str:
        from welly_ml.plots._facies_report import prediction_report

        remarks = {name: [reason] for name, reason in self.failures.items()} | self._remarks
        return prediction_report(
            self._model, self._wells, self._beds, self._references, remarks, self.summary()
        )

    def __repr__(self) -> str:
        return (
            self.summary()
            .dropna(axis=1, how="all")
            .to_string(float_format="{:.2f}".format, na_rep="")
        )
