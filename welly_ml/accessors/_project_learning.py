"""The methods of ``project.ml`` that learn from other things than facies, and the blind test."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, overload

import pandas as pd

from welly_ml.accessors._project_facies import FaciesMethods
from welly_ml.core._errors import WellyMLError
from welly_ml.core._progress import Progress, silent
from welly_ml.core._zones import Interval, Intervals
from welly_ml.facies._scheme import SchemeLike
from welly_ml.io._labels import LabelsLike, labels_reader, resolve_labels
from welly_ml.learning._estimator import RandomState, as_seed

if TYPE_CHECKING:
    from welly_ml import (
        BlindTest,
        CpiModel,
        CpiScores,
        CurveModel,
        CurveTest,
        ElectrofaciesModel,
        FaciesModel,
        ImageModel,
        ImageScores,
        PorosityModel,
        PorosityScores,
    )
    from welly_ml.curves._data import CurveSet
    from welly_ml.learning._model import Scores
    from welly_ml.typing import AnyModel


class _TestOptions(TypedDict, total=False):
    """The arguments of `blind_test` that do not decide the type of its result."""

    recipe: str
    logs: Sequence[str] | None
    names: Mapping[int, str] | None
    penalty: pd.DataFrame | None
    scheme: SchemeLike
    interval: Intervals | None
    families: Mapping[str, str] | None
    classifier: Any
    search: bool | Mapping[str, Sequence[Any]]
    folds: int
    lithology: str | Mapping[str, str]
    clean: bool
    random_state: RandomState
    progress: Progress | None
    on_model: Callable[[FaciesModel], object] | None


class LearningMethods(FaciesMethods):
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
        random_state: RandomState = 0,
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
        random_state
            As in scikit-learn: the same number gives the same model, and None a new one each time.
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        CurveModel
            A model for ``well.ml.predict_curve`` and ``repair_curve``. Print it to see how it did
            on wells that it never saw.

        Notes
        -----
        ``"auto"`` blends a robust straight line, boosted trees, a forest, trees that correct the
        line, and three small networks. For a shear log it adds two forms of Greenberg-Castagna,
        with shale and carbonate from the logs and a fitted bias. Its features are the logs, and
        their means and spreads over 1 to 200 m; depth is not one. Each family counts alike,
        however long its wells. Sonic logs, permeability and resistivity are fitted as logarithms.
        A shear log is fitted as log(DTS/DT), with a second model for depths that have no DT.

        Held-out wells set the weights of the blend, which are equal with a single family. They
        also decide whether the result is smoothed over 0.5 or 1 m, for a target that resolves less
        than its inputs. P10 and P90 are quantiles of their errors, each divided by its expected
        size. A ``tie`` krigs the misfit along the hole.

        The published recipes are Keras networks:

        - ``"fnn"`` has three dense layers of 100 units.
        - ``"zone_fnn"`` has one such network for each zone with 200 samples, and one for the rest.
          Give it a few broad zones.
        - ``"cnn"`` has five filters of length 3, and ``"gru"`` a GRU of 32 units. Each looks at
          ten samples, and ends in two dense layers.

        They also take measured depth. Inputs are median-filtered over 21 samples, and scaled by
        their range in training. Samples with DTS over 240 us/ft or GR over 300 API are not learned
        from. The smallest training fold is held out to decide when to stop. The study gives no
        limits, optimiser, dropout or widths, so those are ours.

        References
        ----------
        Al Ghaithi (2020), MSc thesis, Colorado School of Mines, for the four networks.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> model = project.ml.fit_curve("DTS", logs=["DT", "GR"], folds=2, blind=False)
        >>> "DTS_ML_P90" in project[1].ml.predict_curve(model).data
        True
        """
        from welly_ml.curves._fit import Fitter

        training = self._with_target(target, logs, interval, families, lithology, clean)
        fitter = Fitter(training, recipe, folds, as_seed(random_state), lithology)
        return fitter.fit_and_test(blind, progress)

    def fit_electrofacies(
        self,
        clusters: int | None = None,
        *,
        method: str = "fcm",
        logs: Sequence[str] | None = None,
        interval: Intervals | None = None,
        random_state: RandomState = 0,
        progress: Progress | None = None,
    ) -> ElectrofaciesModel:
        """Group samples whose logs are alike into classes, with no labels.

        Parameters
        ----------
        clusters
            How many. By default the best of 3 to 8; see ``model.trials``.
        method
            ``"fcm"``, fuzzy c-means; ``"kmeans"``; ``"gk"``, Gustafson-Kessel; ``"gg"``, Gath-Geva.
        logs
            By default those of GR, RHOB, NPHI, DT and RT that are common.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.
        random_state, progress
            As for `fit_facies`.

        Returns
        -------
        ElectrofaciesModel
            A model for ``predict_facies``. Its classes are E1, E2 and so on, until you give them
            names with ``model.named``.

        Notes
        -----
        The best number of clusters has the least Xie-Beni index or, for ``"gg"``, the least
        hypervolume; see `welly_ml.petrophysics.cluster_validity`. A clustering has collapsed if a
        cluster has under 0.5 % of the samples, or if two share a centre. Such a one is passed
        over or, if there is no other, draws a warning.

        References
        ----------
        Masoudi (2017), thesis.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> model = project.ml.fit_electrofacies(3, method="kmeans")
        >>> list(model.classes.index)
        ['E1', 'E2', 'E3']
        """
        from welly_ml.facies._electrofacies import fit_electrofacies

        return fit_electrofacies(
            self._wells(),
            clusters,
            method,
            logs,
            interval,
            as_seed(random_state),
            progress or silent,
        )

    def fit_porosity(
        self,
        porosity: str | None = None,
        *,
        permeability: str | None = None,
        saturation: str | None = None,
        logs: Sequence[str] | None = None,
        basis: str | None = None,
        method: str | None = None,
        clusters: int | None = None,
        relation: str | tuple[float, float, float] | None = None,
        buckles: float | None = None,
        interval: Intervals | None = None,
        families: Mapping[str, str] | None = None,
        folds: int = 5,
        random_state: RandomState = 0,
        progress: Progress | None = None,
        **constants: Any,
    ) -> PorosityModel:
        """Calibrate porosity and permeability on core, and test that on plugs held out.

        Held-out plugs choose the methods behind ``PHI_CORE`` and ``PERM_CORE``, and set their P10
        and P90. Masoudi's fuzzy curves are fitted beside them. A warning says if the plugs would
        fit the logs much better at other depths.

        Parameters
        ----------
        porosity, permeability
            Columns that `with_core` added, or any curves of core that the wells have. By default,
            the ``CORE_`` curves whose names suggest it. Printing the model shows which were used.
        saturation
            A curve of water saturation, which caps irreducible water and gives `buckles`.
        logs
            The logs to cluster and to fit lines on; by default NPHI, RHOB and DT.
        basis
            The log whose porosity is stretched onto the plugs': RHOB, or Masoudi's NPHI. By
            default RHOB, if the cored wells have it.
        method, clusters
            As for `fit_electrofacies`. By default every method is tried, with 3 to 6.
        relation
            Wyllie-Rose constants: ``"timur"`` or ``"morris_biggs"``, either with ``"_gas"``;
            ``"timur_textbook"``; or (factor, m, n). By default Timur's, with the factor and m
            fitted to the plugs.
        buckles
            Porosity times irreducible water in clean rock. By default from `saturation`, or 0.027.
        interval
            The rock to cluster; by default from 5 m above each well's plugs to 5 m below.
        families, folds, random_state, progress
            As for `fit_facies`.
        **constants
            Those of `conventional_porosity`, and ``shale_exponent=1`` for irreducible water.
            Without ``matrix_density`` (g/cm3), that of ``PHI_CORE`` comes from the plugs' grain
            density, or else from the lithology that the logs show.

        Returns
        -------
        PorosityModel
            A `PorosityModel` for ``well.ml.predict_porosity``, with its ``scores``.

        Notes
        -----
        The fuzzy curves take a matrix of 2.65 g/cm3 unless ``matrix_density`` is given. Core has
        no part in the clustering. Of the clusterings whose ranges hold 80 % of the plugs, the one
        that holds most for its width is kept; if none does, there is a warning. ``model.trials``
        lists them.

        Each cluster's range is stretched onto that of its plugs, leaving out the 10 to 70 % of
        them that are most extreme, whichever share fits best. A cluster with under three plugs is
        not stretched. A sample's porosity is a triangular fuzzy number on its cluster's range, or
        a rectangular one if calibration moves it outside. A cut is widened where it would not hold
        the estimate. Irreducible water is at most 1, or the `saturation` curve.

        References
        ----------
        Masoudi (2017), for the fuzzy curves.
        """
        from welly_ml.conditioning._core_match import offer_core_matching
        from welly_ml.petrophysics._data import cored_stretches, plug_names, usual_basis
        from welly_ml.petrophysics._fit import Choices, PorosityFitter
        from welly_ml.petrophysics._formulas import as_constants
        from welly_ml.results._porosity import PorosityModel

        wells, seed = self._wells(), as_seed(random_state)
        formulas, matrix = as_constants(constants), constants.get("matrix_density")
        plugs = plug_names(wells, porosity, permeability)
        basis = usual_basis(wells, plugs[0]) if basis is None else basis
        chosen = Choices(
            basis, method, clusters, relation, buckles, saturation, formulas, matrix, seed
        )
        cored = cored_stretches(wells, plugs, logs, basis, saturation, interval, families)
        offer_core_matching([well.logs for well in cored.wells], plugs, basis)
        return PorosityModel(PorosityFitter(cored, chosen).fit_and_test(folds, progress))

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
        random_state: RandomState = 0,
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
        interval, families, folds, blind, random_state, progress
            As for `fit_facies`.
        exclude
            ``{well: [interval, ...]}`` to test on but not learn from, such as cemented sand.
        epochs
            The most passes through the training windows, in place of the recipe's own number.

        Returns
        -------
        ImageModel
            A model, with the scores of its blind test beside those of simple baselines.

        Notes
        -----
        For pay, ``"auto"`` has three small convolutions that move a soft cutoff. For facies it has
        such a network for each image, and fuses several by five nearest neighbours. For a curve it
        has autoencoders of 32, 16 and 8 units on each row's spectrum around the hole. Their codes
        and the window's level go to a support vector regression, which is tuned on inner folds.

        The published networks are these:

        - ``"estuariwinarno"`` has six blocks over 100 by 192 equalised pixels, and 2,271,873
          parameters.
        - ``"valentin"``, for facies, has five convolutions over 21 rows, and is fused in the same
          way. For six classes it has 1,222,782 parameters at 180 columns, and 1,714,302 at 192.
          ``"valentin_relu"`` keeps the ReLU before the softmax, as published, which can freeze a
          class.
        - ``"valentin"``, for a curve, has autoencoders of 200, 100 and 50 units on 21 by 180 pixels
          after CLAHE, with 781,350 parameters, and then the same regression.

        Blanco Valentín's test holds out short blocks at random. That leaks between neighbouring
        windows, so it is not offered.

        Training turns each window to a random azimuth, and for pay also flips it. Two blocks of
        each well are kept back to decide when to stop, and the neighbours are fitted to those.
        Windows are cut batch by batch, so they are never all in memory.

        References
        ----------
        Estuariwinarno (2020), MSc thesis, NTNU, for net pay.

        Blanco Valentín (2018), MSc thesis, CBPF, for facies and curves.
        """
        from welly_ml.images._data import WindowSet, imaged_wells
        from welly_ml.images._find import example_images
        from welly_ml.images._fit import choose_goal, fit_image
        from welly_ml.images._recipes import layout_for, schedule_for

        wells, logs = self._wells(), [logs] if isinstance(logs, str) else logs
        found = None if labels is None else resolve_labels(wells, labels, scheme, names)
        goal = choose_goal(wells, pay, found, target, logs)
        schedule = schedule_for(goal.task, recipe, epochs, as_seed(random_state))
        examples = example_images([well for well in wells if well.name in goal.wells], images)
        layout = layout_for(goal.task, recipe, examples, logs, window, scaling)
        dataset = WindowSet(layout, imaged_wells(wells, layout, goal, interval, exclude, families))
        return fit_image(dataset, goal, recipe, schedule, folds, blind, progress)

    @overload
    def blind_test(self, *, target: str, **options: Unpack[_TestOptions]) -> CurveTest: ...
    @overload
    def blind_test(self, *, model: CurveModel, **options: Unpack[_TestOptions]) -> CurveTest: ...
    @overload
    def blind_test(
        self, *, model: PorosityModel, **options: Unpack[_TestOptions]
    ) -> PorosityScores: ...
    @overload
    def blind_test(
        self,
        labels: LabelsLike | None = None,
        *,
        model: ImageModel,
        **options: Unpack[_TestOptions],
    ) -> ImageScores: ...
    @overload
    def blind_test(self, *, model: CpiModel, **options: Unpack[_TestOptions]) -> CpiScores: ...
    @overload
    def blind_test(
        self,
        labels: LabelsLike | None = None,
        *,
        model: FaciesModel | None = None,
        **options: Unpack[_TestOptions],
    ) -> BlindTest: ...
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
        model: AnyModel | None = None,
        target: str | None = None,
        lithology: str | Mapping[str, str] = "sandstone",
        clean: bool = False,
        random_state: RandomState = 0,
        progress: Progress | None = None,
        on_model: Callable[[FaciesModel], object] | None = None,
    ) -> Scores:
        """Score predictions of wells that the model never saw, beside a simple baseline.

        Each family of wells is held out in turn, and a recipe is fitted to the others. For facies
        the arguments are those of `fit_facies`; with a `target`, those of `fit_curve`.

        Parameters
        ----------
        labels, recipe, logs, names, penalty, scheme, classifier, search
            As for `fit_facies`. With a `target`, `recipe` and `logs` are as for `fit_curve`.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.
        families
            ``{well: family}``, where sidetracks are not found as they should be.
        folds
            The most groups into which the families are dealt. Each group is held out once.
        model
            A fitted model of any kind. Nothing is then fitted: it is scored on those wells that
            it never saw, by default against labels of the kind that it learned.
        target
            The curve to test a recipe for, in place of facies.
        lithology, clean
            With a `target`, as for `fit_curve`.
        random_state
            As in scikit-learn: the same number gives the same model, and None a new one each time.
        progress
            A function that is called with a message and the share done, from 0 to 1.
        on_model
            For a recipe of facies: fit the model of all the wells first, and call this with it, so
            that it can be used while the test runs. ``fit_model`` then takes no more time.

        Returns
        -------
        BlindTest, CurveTest or scores
            A `BlindTest` for facies, a `CurveTest` for a curve, and `CpiScores`, `PorosityScores`
            or `ImageScores` for a model of those kinds.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> test = project.ml.blind_test(recipe="initial")
        >>> bool(test.accuracy > 0.5)
        True
        """
        from welly_ml.curves._fit import Fitter
        from welly_ml.curves._model import CurveModel
        from welly_ml.facies._recipes import Settings
        from welly_ml.learning._blind import ScoreRequest
        from welly_ml.results import _blind

        for_facies = search or any(
            given is not None for given in (labels, names, penalty, classifier)
        )
        if for_facies and (target or isinstance(model, CurveModel)):
            raise WellyMLError(
                "labels, names, penalty, classifier and search are for facies, not for a curve."
            )
        if on_model and (target or model is not None):
            raise WellyMLError("on_model is for testing a recipe of facies.")
        progress, seed = progress or silent, as_seed(random_state)
        if model is not None:
            if logs or target or recipe != "auto" or clean or search:
                raise WellyMLError("A fitted model has its own target, logs and recipe; give none.")
            wells = self._wells()
            reader = None if labels is None else labels_reader(wells, labels, scheme, names)
            return _blind.blind_test_model(
                model, wells, ScoreRequest(interval, families, progress, reader, lithology)
            )
        if target:
            curves = self._with_target(target, logs, interval, families, lithology, clean)
            return _blind.blind_test_curve(Fitter(curves, recipe, folds, seed, lithology), progress)
        settings = Settings(recipe, classifier, search, penalty, seed)
        source = "cpi" if labels is None else labels
        training = self._labelled(source, scheme, names, logs, interval, families, settings.is_rich)
        return _blind.blind_test_facies(training, settings, folds, progress, on_model)

    def _with_target(
        self,
        name: str,
        logs: Sequence[str] | None,
        interval: Intervals | None,
        families: Mapping[str, str] | None,
        lithology: str | Mapping[str, str],
        clean: bool,
    ) -> CurveSet:
        from welly_ml.curves._data import curve_inputs, curve_set
        from welly_ml.curves._empirical import check_lithology
        from welly_ml.curves._target import find_target

        wells = self._wells()
        check_lithology(lithology, wells)
        target = find_target(wells, name)
        return curve_set(
            wells, target, curve_inputs(wells, target, logs), interval, families, clean
        )
