"""The method of ``project.ml`` that learns a CPI."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._progress import Progress
from welly_ml.core._zones import Intervals
from welly_ml.facies._scheme import SchemeLike, as_scheme
from welly_ml.learning._estimator import RandomState, as_seed

if TYPE_CHECKING:
    from welly_ml.cpi._model import CpiModel


class CpiMethods(ProjectBase):
    def fit_cpi(
        self,
        *,
        scheme: SchemeLike = "C",
        interval: Intervals | None = None,
        families: Mapping[str, str] | None = None,
        folds: int = 5,
        blind: bool = True,
        random_state: RandomState = 0,
        progress: Progress | None = None,
    ) -> CpiModel:
        """Learn an interpreter's parameters from the wells that have a CPI.

        The methods and parameters behind each CPI are recovered, zone by zone. A new well then
        borrows those of zones with like logs, many times over, which gives likely values and
        whole-well cases for ranges.

        Parameters
        ----------
        scheme
            How the curves become classes, in ``predict_facies``, picks and the blind test: A, B
            or C, ``"C+carbonate"``, a `Scheme` or its file. The parameters do not depend on it.
        interval
            Learn from this interval only: a zone, depths in each well's unit, or these by well.
        families
            ``{well: family}``, where sidetracks are not found as they should be.
        folds
            The most folds of the blind test.
        blind
            Run the blind test that gives ``model.scores``.
        random_state
            As in scikit-learn: the same number gives the same draws, and None new ones.
        progress
            Called with a message and the share done.

        Returns
        -------
        CpiModel
            A `CpiModel`, for ``interpret``, ``predict_facies`` and ``suggest_picks``.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> well = welly_ml.datasets.simulate_field(3)[2]
        >>> model = project.ml.fit_cpi(blind=False)
        >>> cpi = well.ml.interpret(model)
        >>> facies = well.ml.predict_facies(model)
        """
        from welly_ml.cpi._fit import fit_cpi

        count, seed = folds if blind else None, as_seed(random_state)
        return fit_cpi(self._wells(), as_scheme(scheme), interval, families, count, seed, progress)
