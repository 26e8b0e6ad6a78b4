"""What blind tests and predictions of many wells give."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import find_well
from welly_ml.core._printing import Printable
from welly_ml.core._progress import Progress, silent
from welly_ml.core._zones import Intervals, interval_for
from welly_ml.curves._blind import CurveResult, input_worth
from welly_ml.curves._fit import Fitter
from welly_ml.curves._model import CurveModel
from welly_ml.curves._scores import CurveScores
from welly_ml.facies._compare import cross_tabulate, curve_by_class, summary_row
from welly_ml.facies._data import TrainingSet
from welly_ml.facies._fit import fit_model
from welly_ml.facies._model import FaciesModel
from welly_ml.facies._picks import predict_with_picks
from welly_ml.facies._pooling import BlindResult
from welly_ml.facies._recipes import Settings
from welly_ml.facies._scheme import SchemeLike
from welly_ml.facies._scores import FaciesScores
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.host._wells import Well, to_well
from welly_ml.io._export import write_many_beds
from welly_ml.io._labels import LabelsLike, resolve_labels
from welly_ml.learning._model_file import require_model
from welly_ml.results._page import Page

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class BlindTest(FaciesScores, Page):
    """The `FaciesScores` of a blind test, with the predictions behind them. Not made directly."""

    _result: BlindResult
    _training: TrainingSet
    _recipe: str
    _settings: Settings | None

    @classmethod
    def _of(
        cls, result: BlindResult, training: TrainingSet, recipe: str, settings: Settings | None
    ) -> BlindTest:
        own = {"_result": result, "_training": training, "_recipe": recipe, "_settings": settings}
        return cls(**vars(result.scores), **own)  # type: ignore[arg-type]

    @cached_property
    def predictions(self) -> dict[str, Striplog]:
        """Each well as predicted by a model that never saw it."""
        return {name: to_striplog(beds) for name, beds in self._result.predictions.items()}

    @cached_property
    def references(self) -> dict[str, Striplog]:
        """The labels that each well was scored against."""
        return {well.name: to_striplog(well.beds) for well in self._training.wells}

    @property
    def models(self) -> dict[str, FaciesModel]:
        """For each well held out whole, the model that predicted it; for that interval only."""
        return dict(self._result.models)

    def try_picks(
        self, counts: Sequence[int] = (5, 10, 20), *, progress: Progress | None = None
    ) -> pd.DataFrame:
        """Accuracy without and with that many picks in each blind well, even or suggested.

        A pick is seven of the well's own labelled samples. Those within seven of one go unscored.
        """
        from welly_ml.facies._picks import try_picks

        return try_picks(self._training.wells, self._result.models, counts, progress or silent)

    def fit_model(self, *, progress: Progress | None = None) -> FaciesModel:
        """The tested recipe fitted to all the wells, carrying these scores."""
        if self._settings is None:
            raise WellyMLError("This test was of a model that is already fitted.")
        model = fit_model(self._training, self._settings, progress or silent)
        return replace(model, scores=self._result.scores)

    def plot(self, kind: str = "wells") -> Figure:
        """``"wells"``, ``"confusion"``, ``"importance"`` or ``"thickness"``, as a Plotly figure."""
        from welly_ml.plots._scores import scores_figure

        return scores_figure(self, kind)

    def _html(self) -> str:
        from welly_ml.plots._facies_report import blind_report

        return blind_report(self._result, self._training, self._recipe)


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
        model: FaciesModel,
        interval: Intervals | None,
        picks: Mapping[str, Beds],
        min_thickness: float,
        progress: Progress,
    ) -> None:
        require_model(model, FaciesModel, "project.ml.predict_facies")
        self._wells, self._model = wells, model
        self._picked = set(picks)
        self._beds: dict[str, Beds] = {}
        self._remarks: dict[str, list[str]] = {}
        self.failures: dict[str, str] = {}
        for done, well in enumerate(wells):
            progress(f"Predicting {well.name}", done / len(wells))
            try:
                prediction = predict_with_picks(
                    model, well, interval_for(well, interval), min_thickness, picks.get(well.name)
                )
            except WellyMLError as error:
                self.failures[well.name] = str(error)
                continue
            self._beds[well.name], self._remarks[well.name] = prediction.beds, prediction.cautions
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
        return self._model._references(self._wells)

    def summary(self) -> pd.DataFrame:
        """By well: depths, beds, confidence, net sand and pay, and agreement with any labels.

        ``blind`` is false for a training well or its sidetrack, whose agreement proves nothing,
        and for a well with picks. ``unfamiliar`` is the share with logs unlike those of training.
        """
        rows = {
            name: summary_row(
                beds,
                self._references.get(name),
                not self._model.has_seen(name) and name not in self._picked,
            )
            for name, beds in self._beds.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("well")

    def against(self, other: LabelsLike = "cpi", *, scheme: SchemeLike = "C") -> pd.DataFrame:
        """Metres of each predicted class, down, in each class of some labels, across.

        For a curve of numbers, such as core plugs: its count and percentiles in each class.
        """
        if (
            isinstance(other, str)
            and (table := curve_by_class(self._wells, self._beds, other)) is not None
        ):
            return table
        return cross_tabulate(self._beds, resolve_labels(self._wells, other, scheme).beds)

    def export(self, folder: PathLike, formats: Sequence[str] = ("csv", "las")) -> list[Path]:
        """Write ``<well>_facies.<suffix>`` for each well and format."""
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


if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class CurveTest(CurveScores, Page):
    """The `CurveScores` of a blind test, with the predictions behind them. Not made directly."""

    _result: CurveResult
    _fitter: Fitter | None

    @classmethod
    def _of(cls, result: CurveResult, fitter: Fitter | None) -> CurveTest:
        return cls(**vars(result.scores), _result=result, _fitter=fitter)

    @cached_property
    def predictions(self) -> dict[str, Well]:
        """Each well, with the curves of a model that never saw it."""
        return {name: to_well(own.as_well()) for name, own in self._result.tested.items()}

    def fit_model(self, *, progress: Progress | None = None) -> CurveModel:
        """The tested recipe fitted to all the wells, carrying these scores."""
        return replace(self._refitter().fit(progress or silent), scores=self._result.scores)

    def try_inputs(self, *, progress: Progress | None = None) -> pd.DataFrame:
        """What each input is worth: mean blind R2 when fitted without it, and with it alone."""
        return input_worth(self._refitter(), progress or silent)

    def plot(self, kind: str = "logs") -> Figure:
        """``"logs"``, ``"crossplot"`` or ``"wells"``, as a Plotly figure."""
        from welly_ml.plots._curve_test import curve_figure

        return curve_figure(self._result, kind)

    def _refitter(self) -> Fitter:
        if self._fitter is None:
            raise WellyMLError("This test was of a model that is already fitted.")
        return self._fitter

    def _html(self) -> str:
        from welly_ml.plots._curve_test import curve_report

        return curve_report(self._result)
