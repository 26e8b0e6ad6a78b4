"""The facies methods of ``project.ml``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._progress import Progress, silent
from welly_ml.core._zones import Intervals
from welly_ml.facies._data import TrainingSet, facies_inputs, training_set
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.io._labels import LabelsLike, resolve_labels, resolve_picks
from welly_ml.learning._estimator import RandomState, as_seed

if TYPE_CHECKING:
    from welly_ml.cpi._model import CpiModel
    from welly_ml.facies._model import FaciesModel
    from welly_ml.results._predictions import FaciesPredictions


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
        random_state: RandomState = 0,
        progress: Progress | None = None,
    ) -> FaciesModel:
        """Learn facies from the wells that have labels.

        Use it for classes that no equation gives, such as a core description. To imitate a CPI,
        `fit_cpi` also gives the curves and their parameters.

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
        random_state
            As in scikit-learn: the same number gives the same model, and None a new one each time.
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        FaciesModel
            A model for ``predict_facies``. Print it to see how it did on wells that it never saw.

        Notes
        -----
        The recipes other than ``"auto"`` fit one set of XGBoost trees:

        - ``"initial"`` and ``"pca"``: depth 6, learning rate 0.1, least child weight 6, 100 rounds.
        - ``"normalized"``: depth 12, rate 0.1, weight 7, 100 rounds.
        - ``"enhanced"``: depth 12, rate 0.05, weight 8, 100 rounds.
        - ``"trees"``: depth 4, rate 0.12, 120 rounds.

        Bøe dropped a row if a value lay outside set ranges. Here only that value is masked.
        ``search=True`` tries other depths, rates and weights on held-out training wells, anew
        inside each fold of the blind test.

        ``"auto"`` masks impossible values. It adds neutron-density separation, apparent water
        resistivity, GR corrected for its clean line, and each main log's mean, excess, spread and
        range over 1 to 200 m. Then:

        1. It fits four classifiers: trees on the main logs, trees on every common feature, and
           small networks on the main logs and on the four strongest features. Some rows are
           repeated with logs dropped at random. Long wells are weighted down and, unless there is
           a `penalty`, rare classes are weighted up.
        2. It fits them again, quickly, with a third of the families held out in turn. Those
           predictions set the weights of the blend, and the temperature that calibrates its
           probabilities. With few families the weights stay equal, unless others are much better.
        3. If the labels come from CPIs, it blends in the classes of each well's ``interpret()``,
           with a weight that the held-out wells set.
        4. If calling each sample alone gives too many beds, it charges a cost for each boundary.
           The cost is higher for successions that were rare in training.

        With one family nothing can be held out, and other depths of the same hole would flatter
        the classifiers. Their weights are then equal, and ``interpret()`` gets 60 % of the vote.

        References
        ----------
        Bøe (2018), MSc thesis, NTNU, for the classes and the three published recipes.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> model = project.ml.fit_facies(recipe="initial", blind=False)  # quick, for a trial
        >>> model.wells
        ['SIM-1', 'SIM-2']
        """
        from welly_ml.facies._fit import fit_facies
        from welly_ml.facies._recipes import Settings

        settings = Settings(recipe, classifier, search, penalty, as_seed(random_state))
        training = self._labelled(labels, scheme, names, logs, interval, families, settings.is_rich)
        return fit_facies(training, settings, folds if blind else None, progress)

    def predict_facies(
        self,
        model: FaciesModel | CpiModel,
        *,
        interval: Intervals | None = None,
        picks: LabelsLike | None = None,
        min_thickness: float = 0.0,
        progress: Progress | None = None,
    ) -> FaciesPredictions:
        """Predict the beds of every well. One that fails does not stop the rest.

        Parameters
        ----------
        model
            From `fit_cpi`, `fit_facies`, `fit_electrofacies` or `load_model`.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.
        picks
            Intervals whose class you know: a table of well, top, base and facies, or
            ``{well: Striplog}``.
        min_thickness
            Beds thinner than this, in the well's depth unit, join a neighbour.
        progress
            A function that is called with a message and the share done, from 0 to 1.

        Returns
        -------
        FaciesPredictions
            Striplogs by well name, with ``summary()``, ``export()`` and ``to_html()``.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> model = project.ml.fit_cpi(blind=False)
        >>> project.ml.predict_facies(model).summary()["blind"]  # it learned from both
        well
        SIM-1    False
        SIM-2    False
        Name: blind, dtype: bool
        """
        from welly_ml.results._predictions import FaciesPredictions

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
        """Give the labelled beds of each well, as `fit_facies` would take them.

        Parameters
        ----------
        labels
            Where the classes come from, as for ``project.ml.fit_facies``. By default, the CPIs.
        names
            ``{code: name}``, for labels that are codes.
        scheme
            How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.

        Returns
        -------
        dict[str, Striplog]
            ``{well: Striplog}``, for the wells that have labels.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> list(project.ml.labels())
        ['SIM-1', 'SIM-2']
        """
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
        """Give the logs and the class of every labelled sample, for a pipeline of your own.

        Parameters
        ----------
        labels
            Where the classes come from, as for ``project.ml.fit_facies``. By default, the CPIs.
        logs
            The input curves. By default, the known raw logs.
        names
            ``{code: name}``, for labels that are codes.
        scheme
            How a CPI is cut into classes: A, B or C, ``"C+carbonate"``, a `Scheme` or its file.
        interval
            Use these depths only: (top, base) in each well's depth unit, the name of a zone, or
            either of these as ``{well: interval}``.

        Returns
        -------
        tuple[pandas.DataFrame, pandas.Series]
            The logs ``X`` and the class names ``y``, indexed by well and by depth in metres.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> X, y = project.ml.labelled_table(logs=["GR", "RHOB"])
        >>> list(X.columns), len(X) == len(y)
        (['GR', 'RHOB'], True)
        """
        wells = self._wells()
        found = resolve_labels(wells, labels, scheme, names)
        inputs = facies_inputs(wells, found, logs, places=False)
        return training_set(wells, found, inputs, interval, None, as_given=True).labelled_table()

    def _labelled(
        self,
        labels: LabelsLike,
        scheme: SchemeLike,
        names: Mapping[int, str] | None,
        logs: Sequence[str] | None,
        interval: Intervals | None,
        families: Mapping[str, str] | None,
        places: bool,
    ) -> TrainingSet:
        wells = self._wells()
        found = resolve_labels(wells, labels, scheme, names)
        inputs = facies_inputs(wells, found, logs, places)
        return training_set(wells, found, inputs, interval, families)
