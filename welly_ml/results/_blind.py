"""The operations behind ``project.ml.blind_test``, and the results that keep their predictions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd
from msgspec.structs import replace

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress, part, silent
from welly_ml.curves._fit import Fitter, input_worth
from welly_ml.curves._model import CurveModel
from welly_ml.curves._scores import CurveResult, CurveScores
from welly_ml.facies._data import TrainingSet
from welly_ml.facies._fit import blind_test, fit_model
from welly_ml.facies._model import FaciesModel, FittedFacies
from welly_ml.facies._picks import try_picks
from welly_ml.facies._recipes import Settings
from welly_ml.facies._scores import FaciesResult, FaciesScores
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.host._wells import Well, to_well
from welly_ml.learning._blind import ScoreRequest
from welly_ml.learning._model import Fitted, Model, Scores, fitted_of
from welly_ml.results._page import Page

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_MODEL_SHARE = 0.3  # of the time, where the model of all the wells is fitted before the test


def blind_test_facies(
    training: TrainingSet,
    settings: Settings,
    folds: int,
    progress: Progress,
    on_model: Callable[[FaciesModel], object] | None = None,
) -> BlindTest:
    fitted = None
    if on_model:
        fitted = fit_model(training, settings, part(progress, 0, _MODEL_SHARE, "Model: "))
        on_model(FaciesModel(fitted))
        progress = part(progress, _MODEL_SHARE, 1)
    result = blind_test(training, settings, folds, progress)
    return BlindTest(**_fields(result.scores), _result=result, _settings=settings, _fitted=fitted)


def blind_test_curve(fitter: Fitter, progress: Progress) -> CurveTest:
    result = fitter.blind_test(progress)
    return CurveTest(**_fields(result.scores), _result=result, _fitter=fitter)


def blind_test_model(model: object, wells: Sequence[WellLogs], request: ScoreRequest) -> Scores:
    """A fitted model of any kind. Facies and curves keep the predictions behind their scores."""
    fitted: Fitted = fitted_of(model, Model, "blind_test")
    result = fitted.score(wells, request)
    if isinstance(result, FaciesResult):
        return BlindTest(**_fields(result.scores), _result=result, _settings=None)
    if isinstance(result, CurveResult):
        return CurveTest(**_fields(result.scores), _result=result, _fitter=None)
    return result


def _fields(scores: Scores) -> dict[str, Any]:
    return {field.name: getattr(scores, field.name) for field in fields(scores)}


@dataclass(frozen=True, eq=False, repr=False)
class BlindTest(FaciesScores, Page):
    """The `FaciesScores` of a blind test, with the predictions behind them. Not made directly."""

    _result: FaciesResult
    _settings: Settings | None
    _fitted: FittedFacies | None = None

    @cached_property
    def predictions(self) -> dict[str, Striplog]:
        """Each well as predicted by a model that never saw it."""
        return {name: to_striplog(beds) for name, beds in self._result.predictions.items()}

    @cached_property
    def references(self) -> dict[str, Striplog]:
        """The labels that each well was scored against."""
        return {well.name: to_striplog(well.beds) for well in self._result.training.wells}

    @property
    def models(self) -> dict[str, FaciesModel]:
        """For each well held out whole, the model that predicted it; for that interval only."""
        return {name: FaciesModel(fitted) for name, fitted in self._result.models.items()}

    def try_picks(
        self, counts: Sequence[int] = (5, 10, 20), *, progress: Progress | None = None
    ) -> pd.DataFrame:
        """Measure what labelling a few intervals of a new well would gain.

        A pick here is seven of the blind well's own labelled samples. Samples within seven of a
        pick are not scored.

        Parameters
        ----------
        counts
            The numbers of picks to try in each well.
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        pandas.DataFrame
            The accuracy ``without`` and ``with`` them, for each number of ``picks`` and each
            ``placing``: evenly spaced, or as ``suggest_picks`` advises.
        """
        return try_picks(
            self._result.training.wells, self._result.models, counts, progress or silent
        )

    def fit_model(self, *, progress: Progress | None = None) -> FaciesModel:
        """The tested recipe fitted to all the wells, carrying these scores.

        Parameters
        ----------
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        FaciesModel
            The model, for ``predict_facies``.
        """
        if self._settings is None:
            raise WellyMLError("This test was of a model that is already fitted.")
        model = self._fitted or fit_model(self._result.training, self._settings, progress or silent)
        return FaciesModel(replace(model, scores=self._result.scores))

    def plot(self, kind: str = "wells") -> Figure:
        """Draw the scores.

        Parameters
        ----------
        kind
            ``"wells"``, each well's accuracy; ``"confusion"``, which classes are mixed up;
            ``"importance"``, which logs matter; or ``"thickness"``, predicted against true.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.plots._scores import scores_figure

        return scores_figure(self, kind)

    def _html(self) -> str:
        from welly_ml.plots._facies_report import blind_report

        return blind_report(self._result)


@dataclass(frozen=True, eq=False, repr=False)
class CurveTest(CurveScores, Page):
    """The `CurveScores` of a blind test, with the predictions behind them. Not made directly."""

    _result: CurveResult
    _fitter: Fitter | None

    @cached_property
    def predictions(self) -> dict[str, Well]:
        """Each well, with the curves of a model that never saw it."""
        return {name: to_well(tested.as_well()) for name, tested in self._result.tested.items()}

    def fit_model(self, *, progress: Progress | None = None) -> CurveModel:
        """Fit the tested recipe to all the wells.

        Parameters
        ----------
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        CurveModel
            The model, which carries these scores.
        """
        return CurveModel(
            replace(self._refitter().fit(progress or silent), scores=self._result.scores)
        )

    def try_inputs(self, *, progress: Progress | None = None) -> pd.DataFrame:
        """Measure what each input log is worth, by repeating the test without it and with it alone.

        Parameters
        ----------
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        pandas.DataFrame
            By log, the mean blind R2 ``without`` it and with it ``alone``. The row ``all`` uses
            every log.
        """
        return input_worth(self._refitter(), progress or silent)

    def plot(self, kind: str = "logs") -> Figure:
        """Draw the blind predictions.

        Parameters
        ----------
        kind
            ``"logs"``, by depth; ``"crossplot"``, predicted against measured; or ``"wells"``, each
            well's score.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.plots._curve_test import curve_figure

        return curve_figure(self._result, kind)

    def _refitter(self) -> Fitter:
        if self._fitter is None:
            raise WellyMLError("This test was of a model that is already fitted.")
        return self._fitter

    def _html(self) -> str:
        from welly_ml.plots._curve_test import curve_report

        return curve_report(self._result)
