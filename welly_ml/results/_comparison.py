"""What comparing two striplogs gives."""

from __future__ import annotations

from typing import TYPE_CHECKING

from welly_ml.core._logs import unique_name
from welly_ml.facies._compare import Agreement

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from welly_ml.host._wells import Well


class Comparison(Agreement):
    """A striplog against a reference, over the depths that both cover. Not made directly."""

    def plot(self, well: Well | None = None) -> Figure:
        """Draw the two striplogs side by side, with a track that marks where they differ.

        Parameters
        ----------
        well
            Draw this well's logs too.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.host._wells import from_well
        from welly_ml.plots._log_view import Panel, log_view

        first = self._reference.origin.title or "Reference"
        second = unique_name(self._predicted.origin.title or "Facies", {first}, "{} {}")
        logs = None if well is None else from_well(well)
        name = logs.name if logs else self._predicted.origin.well
        panel = Panel(name, logs, {first: self._reference, second: self._predicted})
        return log_view([panel], self.unit, window=(self._tops[0], self._bases[-1]))

    def plot_confusion(self) -> Figure:
        """Draw which classes were taken for which, by thickness.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure.
        """
        from welly_ml.plots._scores import confusion_figure

        return confusion_figure(self.confusion)
