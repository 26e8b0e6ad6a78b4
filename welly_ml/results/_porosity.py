"""The porosity model as users see it."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.learning._model import Model
from welly_ml.learning._model_file import table_from_data, to_data
from welly_ml.petrophysics._model import FittedPorosity
from welly_ml.petrophysics._score_tables import PorosityScores
from welly_ml.results._page import Page

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class PorosityModel(Model[FittedPorosity, PorosityScores], Page):
    """What ``project.ml.fit_porosity()`` and `load_model` give. Not made directly."""

    _FITTED, _SCORES = FittedPorosity, PorosityScores

    @property
    def plugs(self) -> list[str]:
        """The core curves that it was calibrated on."""
        return list(self._fitted.plugs)

    @property
    def logs(self) -> list[str]:
        """The logs that are clustered."""
        return self._fitted.logs

    @property
    def trials(self) -> pd.DataFrame:
        """Each clustering tried: the percent of plugs that its ranges hold, and their width."""
        return table_from_data(self._fitted.trials, "trial")

    @property
    def clusters(self) -> pd.DataFrame:
        """Each cluster's centre, its range of porosity by log and by core, and the plugs trimmed.

        One with under three plugs has no range by core, and keeps the log's porosity.
        """
        ranges = pd.DataFrame(to_data(self._fitted.rock.stretch, {}), dtype=float)
        table = self._fitted.rock.clusters.centres().join(ranges)
        return table.set_axis(table.index + 1).rename_axis("cluster")

    @property
    def constants(self) -> dict[str, Any]:
        """The formulas' constants, Buckles's number, and Wyllie-Rose's factor, m and n."""
        rock = self._fitted.rock
        return {**asdict(rock.constants), "buckles": rock.buckles, **to_data(rock.relation, {})}

    @property
    def methods(self) -> pd.DataFrame:
        """What was tried for ``PHI_CORE`` and ``PERM_CORE``, from the simplest method on.

        Returns
        -------
        pandas.DataFrame
            By curve and method: the ``rmse`` on held-out plugs, as a fraction or in log10 mD, and
            whether it was ``chosen``. These errors made the choice, so they flatter the winner a
            little; `scores` does not. Empty for a model from before these curves.
        """
        calibration = self._fitted.calibration
        rows = [
            (curve, method, line.rmse, method == estimator.chosen)
            for curve, estimator in (calibration.estimators if calibration else {}).items()
            for method, line in estimator.lines.items()
        ]
        table = pd.DataFrame(rows, columns=["curve", "method", "rmse", "chosen"])
        return table.set_index(["curve", "method"])

    def plot(self, kind: str = "crossplot") -> Figure:
        """Check ``PHI_CORE`` and ``PERM_CORE`` against plugs that were held out.

        Parameters
        ----------
        kind
            ``"crossplot"`` sets each estimate against its plug, and permeability against
            porosity. ``"errors"`` draws box plots of estimate less plug, for all plugs and for
            poor, middling and good rock, beside the straight line and the fuzzy curves.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure.
        """
        from welly_ml.plots._core_test import core_figure

        return core_figure(self._tested().plugs, kind, self.simulated)

    def _html(self) -> str:
        from welly_ml.plots._core_test import core_report

        return core_report(self._tested(), self._fitted.describe()[1], self.simulated)

    def _tested(self) -> PorosityScores:
        if self.scores is None or self.scores.plugs.empty:
            raise WellyMLError("This model keeps no held-out plugs to plot. Fit it again.")
        return self.scores
