"""The methods of ``project.ml`` that learn a curve."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress, part, silent
from welly_ml.core._zones import Interval, Intervals
from welly_ml.facies._scheme import SchemeLike
from welly_ml.io._labels import LabelsLike, resolve_labels

if TYPE_CHECKING:
    from welly_ml.curves._fit import Fitter
    from welly_ml.curves._model import CurveModel
    from welly_ml.facies._electrofacies import ElectrofaciesModel
    from welly_ml.images._model import ImageModel
    from welly_ml.petrophysics._model import PorosityModel
    from welly_ml.results._blind import CurveTest


class LearningMethods(ProjectBase):
    def fit_curve(
        self,
        target: str,
        *,
        logs: Sequence[str] | None = None,
        recipe: str = "auto",
        interval: Intervals | None = None,
        families: Mapping[str, str] | None = None,
        lithology: str | Mapping[str, str] = "sandstone",
        clean: bool = False,
        folds: int = 5,
        blind: bool = True,
        progress: Progress | None = None,
    ) -> CurveModel:
        """Learn a curve from the wells that have it.

        Parameters
        ----------
        target
            Any numeric curve: DTS, DT, RHOB, a CPI's VSH or KLOGH, or core plugs.
        logs
            The input curves. By default those of GR, RHOB, NPHI, DT and RT that are common.
        recipe
            ``"auto"``; or, with the extra ``deep``, Al Ghaithi's ``"fnn"``, ``"zone_fnn"``,
            ``"cnn"`` or ``"gru"``.
        interval
            Learn from this interval only.
        families
            ``{well: family}``, where sidetracks are not found as they should be.
        lithology
            For the empirical relations that a shear log is scored beside; see `empirical_shear`.
        clean
            Cut outliers from every log and smooth it, as Al Ghaithi did. It flatters the scores.
        folds
            The most folds, for the band and the blind test.
        blind
            Run the blind test that gives ``model.scores``. The band is calibrated either way.
        progress
            Called with a message and the share done.
        """
        from welly_ml.curves._blind import cross_validate

        fitter = _fitter(
            self._wells(), target, logs, recipe, interval, families, lithology, clean, folds
        )
        model = fitter.fit(part(progress, 0, 0.6 if blind else 1, "Model: "))
        if not blind:
            return model
        try:
            return replace(
                model, scores=cross_validate(fitter, lithology, part(progress, 0.6, 1)).scores
            )
        except WellyMLError as error:
            warn(f"The model has no blind scores. {error}")
            return model

    def fit_electrofacies(
        self,
        clusters: int | None = None,
        *,
        method: str = "fcm",
        logs: Sequence[str] | None = None,
        interval: Intervals | None = None,
        progress: Progress | None = None,
    ) -> ElectrofaciesModel:
        """Cluster the logs, with no labels. `predict_facies` turns the model into striplogs.

        Parameters
        ----------
        clusters
            How many. By default the best of 3 to 8; see ``model.trials``.
        method
            ``"fcm"``, fuzzy c-means; ``"kmeans"``; ``"gk"``, Gustafson-Kessel; ``"gg"``, Gath-Geva.
        logs
            By default those of GR, RHOB, NPHI, DT and RT that are common.
        """
        from welly_ml.facies._electrofacies import fit_electrofacies

        return fit_electrofacies(
            self._wells(), clusters, method, logs, interval, progress or silent
        )

    def fit_porosity(
        self,
        porosity: str | None = None,
        *,
        permeability: str | None = None,
        saturation: str | None = None,
        logs: Sequence[str] | None = None,
        basis: str = "RHOB",
        method: str | None = None,
        clusters: int | None = None,
        relation: str | tuple[float, float, float] | None = None,
        buckles: float | None = None,
        interval: Intervals | None = None,
        families: Mapping[str, str] | None = None,
        folds: int = 5,
        progress: Progress | None = None,
        **constants: Any,
    ) -> PorosityModel:
        """Calibrate fuzzy porosity and permeability on the plugs that `with_core` added.

        Parameters
        ----------
        porosity, permeability
            The plugs' curves or columns. By default, those whose names suggest it.
        saturation
            A curve of water saturation, which caps irreducible water and gives `buckles`.
        logs
            The logs to cluster; by default NPHI, RHOB and DT.
        basis
            The log whose porosity is stretched onto the plugs': RHOB, or Masoudi's NPHI.
        method, clusters
            As for `fit_electrofacies`. By default every method is tried, with 3 to 6.
        relation
            Wyllie-Rose constants: ``"timur"`` or ``"morris_biggs"``, either with ``"_gas"``, or
            (factor, m, n). By default Timur's, with the factor and m fitted to the plugs.
        buckles
            Porosity times irreducible water in clean rock. By default from `saturation`, or 0.027.
        interval
            The rock to cluster; by default from 5 m above each well's plugs to 5 m below.
        constants
            Those of `conventional_porosity`, and ``shale_exponent=1`` for irreducible water.
        """
        from welly_ml.petrophysics._data import cored_stretches
        from welly_ml.petrophysics._fit import Choices, PorosityFitter
        from welly_ml.petrophysics._formulas import as_constants

        chosen = Choices(
            basis, method, clusters, relation, buckles, saturation, as_constants(constants)
        )
        cored = cored_stretches(
            self._wells(), porosity, permeability, logs, basis, saturation, interval, families
        )
        return PorosityFitter(cored, chosen).model(folds, progress or silent)

    def fit_image(
        self,
        *,
        pay: str | None = None,
        labels: LabelsLike | None = None,
        target: str | None = None,
        images: Sequence[str] | None = None,
        logs: Sequence[str] = (),
        recipe: str = "auto",
        window: float | None = None,
        scaling: str | None = None,
        names: Mapping[int, str] | None = None,
        scheme: SchemeLike = "C",
        interval: Intervals | None = None,
        exclude: Mapping[str, Sequence[Interval]] | None = None,
        families: Mapping[str, str] | None = None,
        epochs: int | None = None,
        folds: int = 5,
        blind: bool = True,
        progress: Progress | None = None,
    ) -> ImageModel:
        """Learn one of `pay`, `labels` or `target` from images. It needs the extra ``deep``.

        A model of facies goes to `predict_facies`, and the others to `predict_curve`.

        Parameters
        ----------
        pay
            A curve of pay fraction, such as the PAY of `with_pay`.
        labels, names, scheme
            Facies, as for `fit_facies`.
        target
            A curve such as porosity or permeability.
        images, logs
            The inputs: by default the first image alone. A well that lacks an image of that name
            may have one other of its kind.
        recipe
            ``"auto"``, which is compact and wraps in azimuth; or the published
            ``"estuariwinarno"`` for pay, and ``"valentin"`` for the rest.
        window
            Its height in metres: by default 0.25 for pay and 0.16 otherwise, and 9 rows at least.
        scaling
            ``"well"``, from its P2 to its P98; ``"absolute"``, the default for density and gamma;
            ``"equalised"``; or ``"clahe"``.
        exclude
            ``{well: [interval, ...]}`` to test on but not learn from, such as cemented sand.
        epochs
            The most, in place of the recipe's own.
        interval, families, folds, blind, progress
            As for `fit_facies`.
        """
        from welly_ml.images import _data as goals
        from welly_ml.images._data import lesson_of
        from welly_ml.images._find import example_images
        from welly_ml.images._fit import fit_image_model
        from welly_ml.images._recipes import layout_for, preset_of
        from welly_ml.learning._keras import keras

        if sum(own is not None for own in (pay, labels, target)) != 1:
            raise WellyMLError("Give one of pay=, labels= and target=: the thing to learn.")
        if epochs is not None and epochs < 1:
            raise WellyMLError(f"It takes at least one epoch, not {epochs}.")
        wells = self._wells()
        if labels is not None:
            goal = goals.facies_goal(resolve_labels(wells, labels, scheme, names))
        else:
            goal = goals.pay_goal(wells, pay) if pay else goals.curve_goal(wells, target or "")
        logs = [logs] if isinstance(logs, str) else logs
        if goal.target.upper() in map(str.upper, logs):
            raise WellyMLError(f"{goal.target} is the target, so it cannot also be an input.")
        training = preset_of(goal.task, recipe).training
        wells = [well for well in wells if well.name in goal.wells]
        layout = layout_for(goal.task, recipe, example_images(wells, images), logs, window, scaling)
        keras()
        lesson = lesson_of(wells, layout, goal.labeller, interval, exclude, families)
        training = replace(training, epochs=epochs or training.epochs)
        return fit_image_model(lesson, goal, recipe, training, folds, blind, progress or silent)


def curve_test(
    wells: Sequence[WellLogs],
    target: str | CurveModel,
    logs: Sequence[str] | None,
    recipe: str,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    lithology: str | Mapping[str, str],
    clean: bool,
    folds: int,
    progress: Progress | None,
) -> CurveTest:
    from welly_ml.curves._blind import cross_validate, score_model
    from welly_ml.curves._data import curve_set
    from welly_ml.results._blind import CurveTest

    if isinstance(target, str):
        fitter = _fitter(wells, target, logs, recipe, interval, families, lithology, clean, folds)
        return CurveTest._of(cross_validate(fitter, lithology, progress or silent), fitter)
    model = target
    training = curve_set(
        wells, model._target, model._inputs, interval or model.zone, families, model._clean
    )
    return CurveTest._of(score_model(model, training, lithology), None)


def _fitter(
    wells: Sequence[WellLogs],
    target: str,
    logs: Sequence[str] | None,
    recipe: str,
    interval: Intervals | None,
    families: Mapping[str, str] | None,
    lithology: str | Mapping[str, str],
    clean: bool,
    folds: int,
) -> Fitter:
    from welly_ml.curves._data import curve_set
    from welly_ml.curves._empirical import check_lithology
    from welly_ml.curves._fit import Fitter
    from welly_ml.curves._target import find_target

    check_lithology(lithology, wells)
    training = curve_set(wells, find_target(wells, target), logs, interval, families, clean)
    return Fitter(training, recipe, folds)
