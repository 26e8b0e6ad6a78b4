"""The facies methods of ``project.ml``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._errors import WellyMLError
from welly_ml.core._progress import Progress, silent
from welly_ml.core._table import stack
from welly_ml.core._zones import Intervals
from welly_ml.facies._data import training_set
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.io._labels import LabelsLike, resolve_labels, resolve_picks
from welly_ml.learning._model_file import require_model

if TYPE_CHECKING:
    from welly_ml.curves._model import CurveModel
    from welly_ml.facies._model import FaciesModel
    from welly_ml.results._blind import FaciesPredictions


class FaciesMethods(ProjectBase):
    def fit_facies(
        self,
        labels: LabelsLike = "cpi",
        *,
        recipe: str = "auto",
        logs: Sequence[str] | None = None,
        names: Mapping[int, str] | None = None,
        penalty: pd.DataFrame | None = None,
        scheme: SchemeLike = "C",
        interval: Intervals | None = None,
        families: Mapping[str, str] | None = None,
        classifier: Any = None,
        search: bool | Mapping[str, Sequence[Any]] = False,
        folds: int = 5,
        blind: bool = True,
        progress: Progress | None = None,
    ) -> FaciesModel:
        """Learn facies from the wells that have labels.

        Parameters
        ----------
        labels
            ``"cpi"``; the name of a curve of codes or names, or of a Striplog in each well's
            ``data``; ``{well: Striplog}``; or a file or DataFrame of well, top, base and facies.
        recipe
            ``"auto"``; ``"trees"``, which is its features with XGBoost alone; ``"pca"``; or Bøe's
            ``"initial"``, ``"normalized"`` or ``"enhanced"``.
        logs
            The input curves, text ones too. By default the known raw logs and, for ``"auto"``,
            any position and stratigraphy.
        names
            ``{code: name}``, for labels that are codes.
        penalty
            The cost of each mistake, true classes down and predicted across. The class of least
            expected cost is then predicted.
        scheme
            For CPIs: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.
        interval
            Learn from this interval only.
        families
            ``{well: family}``, where sidetracks are not found as they should be.
        classifier
            A scikit-learn classifier to fit to the recipe's features, in place of its own.
        search
            True for the published recipes' grid search, or ``{parameter: [values]}``.
        folds
            The most folds of the blind test.
        blind
            Run the blind test that gives ``model.scores``. It fits once more for each fold, and
            stops once 15 families have been held out.
        progress
            Called with a message and the share done.
        """
        from welly_ml.facies._blind import fit_with_scores
        from welly_ml.facies._recipes import Settings

        settings = Settings(recipe, classifier, search, penalty)
        wells = self._wells()
        training = training_set(
            wells,
            resolve_labels(wells, labels, scheme, names),
            logs,
            interval,
            families,
            settings.is_rich,
        )
        return fit_with_scores(training, settings, folds if blind else None, progress or silent)

    def blind_test(
        self,
        labels: LabelsLike | None = None,
        *,
        recipe: str = "auto",
        logs: Sequence[str] | None = None,
        names: Mapping[int, str] | None = None,
        penalty: pd.DataFrame | None = None,
        scheme: SchemeLike = "C",
        interval: Intervals | None = None,
        families: Mapping[str, str] | None = None,
        classifier: Any = None,
        search: bool | Mapping[str, Sequence[Any]] = False,
        folds: int = 5,
        model: FaciesModel | CurveModel | None = None,
        target: str | None = None,
        lithology: str | Mapping[str, str] = "sandstone",
        clean: bool = False,
        progress: Progress | None = None,
    ) -> Any:
        """Hold out each family of wells in turn, and score its predictions.

        For facies, the arguments are those of `fit_facies`, and the result is a `BlindTest`.
        With a `target` curve they are those of `fit_curve`, and it is a `CurveTest`.
        With `model`, nothing is fitted: that model is scored on the wells that it never saw,
        by default against labels of its own kind.
        """
        from welly_ml.accessors._project_learning import curve_test
        from welly_ml.curves._model import CurveModel
        from welly_ml.facies._blind import cross_validate, score_model
        from welly_ml.facies._model import FaciesModel
        from welly_ml.facies._recipes import Settings
        from welly_ml.results._blind import BlindTest

        wells = self._wells()
        if model is not None and (logs or target or recipe != "auto" or clean or search):
            raise WellyMLError("A fitted model has its own target, logs and recipe; give none.")
        if curve := model if isinstance(model, CurveModel) else target:
            if any(own is not None for own in (labels, names, penalty, classifier)) or search:
                raise WellyMLError(
                    "labels, names, penalty, classifier and search are for facies, not for a curve."
                )
            return curve_test(
                wells, curve, logs, recipe, interval, families, lithology, clean, folds, progress
            )
        if model is not None:
            require_model(model, FaciesModel, "blind_test")
        if not isinstance(model, FaciesModel):
            settings = Settings(recipe, classifier, search, penalty)
            found = resolve_labels(wells, "cpi" if labels is None else labels, scheme, names)
            training = training_set(wells, found, logs, interval, families, settings.is_rich)
            result = cross_validate(training, settings, folds, progress or silent)
            return BlindTest._of(result, training, recipe, settings)
        if labels is None:
            found = model._labels_of(wells)
        else:
            found = resolve_labels(wells, labels, model.scheme or scheme, names or model._names)
        found = found.as_classes(model._classes)
        training = training_set(wells, found, model._inputs, interval or model.zone, families)
        result = score_model(model, training, progress or silent)
        return BlindTest._of(result, training, model.recipe, None)

    def predict_facies(
        self,
        model: FaciesModel,
        *,
        interval: Intervals | None = None,
        picks: LabelsLike | None = None,
        min_thickness: float = 0.0,
        progress: Progress | None = None,
    ) -> FaciesPredictions:
        """``well.ml.predict_facies`` for every well. One that fails does not stop the rest.

        `picks` is a table with a column of wells, or ``{well: Striplog}``.
        """
        from welly_ml.results._blind import FaciesPredictions

        wells = self._wells()
        return FaciesPredictions(
            wells, model, interval, resolve_picks(wells, picks), min_thickness, progress or silent
        )

    def labels(
        self,
        labels: LabelsLike = "cpi",
        *,
        names: Mapping[int, str] | None = None,
        scheme: SchemeLike = "C",
    ) -> dict[str, Striplog]:
        """The labels of each well that has any, as `fit_facies` would take them."""
        found = resolve_labels(self._wells(), labels, scheme, names)
        return {name: to_striplog(beds) for name, beds in found.beds.items() if len(beds)}

    def labelled_table(
        self,
        labels: LabelsLike = "cpi",
        *,
        logs: Sequence[str] | None = None,
        names: Mapping[int, str] | None = None,
        scheme: SchemeLike = "C",
        interval: Intervals | None = None,
    ) -> tuple[pd.DataFrame, pd.Series]:
        """The input logs and class names of every labelled sample, for a pipeline of your own."""
        wells = self._wells()
        training = training_set(
            wells, resolve_labels(wells, labels, scheme, names), logs, interval, None
        )
        table = stack({well.name: well.table[well.kinds >= 0] for well in training.wells})
        class_names = np.array([facies.name for facies in training.labels.classes], dtype=object)
        return table, pd.Series(
            class_names[training.kinds], table.index, dtype=object, name="facies"
        )
