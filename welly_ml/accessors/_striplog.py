"""``striplog.ml``."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike
from welly_ml.core._zones import merged_ranges
from welly_ml.facies._edits import with_edits
from welly_ml.host._striplogs import (
    Legend,
    Striplog,
    from_striplog,
    stated_unit,
    to_legend,
    to_striplog,
)
from welly_ml.io._export import write_beds
from welly_ml.results._comparison import Comparison

if TYPE_CHECKING:
    from welly_ml.host._wells import Well
    from welly_ml.resolution import ToolResponse


class StriplogAccessor:
    """Sampling, comparing and exporting a Striplog, which is never changed.

    A bed's class is its component's ``lithology``, ``facies``, ``formation`` or ``name``; failing
    those, all its properties, or its description. Depths are in the striplog's own unit.
    """

    def __init__(self, striplog: Striplog) -> None:
        self._striplog = striplog

    def __repr__(self) -> str:
        return f"<welly_ml accessor of {self._striplog!r}>"

    @property
    def legend(self) -> Legend:
        """The classes' colours, for striplog's own ``plot``."""
        return to_legend(from_striplog(self._striplog).classes)

    def table(self) -> pd.DataFrame:
        """Give the beds as a table.

        Returns
        -------
        pandas.DataFrame
            The ``top``, ``base`` and ``thickness`` of each bed in the striplog's unit, its
            ``facies`` and ``code``, and any confidence or measures that it has.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.cpi_facies().ml.table()[["top", "base", "facies"]].head(2).round(1)
              top    base  facies
        0  2506.8  2509.0   MUDST
        1  2509.0  2511.2  SMUDST
        """
        return from_striplog(self._striplog).table()

    def sample(self, depths: ArrayLike) -> np.ndarray:
        """Look up the class at some depths. A boundary belongs to the bed beneath it.

        Parameters
        ----------
        depths
            One or more, in the striplog's unit.

        Returns
        -------
        numpy.ndarray
            The name of the class at each depth, or None where there is no bed.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.cpi_facies().ml.sample([100, 2600]).tolist()
        [None, 'SS']
        """
        try:
            at = np.atleast_1d(np.asarray(depths, dtype=float))
        except (TypeError, ValueError) as error:
            raise WellyMLError(f"Depths must be numbers: {error}.") from None
        return from_striplog(self._striplog).names_at(at)

    def compare(
        self,
        other: Striplog,
        *,
        sand: Collection[str] | None = None,
        pay: Collection[str] | None = None,
        interval: ArrayLike | None = None,
    ) -> Comparison:
        """Set this striplog against a reference, by thickness, at the depths that both cover.

        Parameters
        ----------
        other
            The reference.
        sand, pay
            The classes that count as net and as pay. By default, those of the scheme.
        interval
            Compare here only: (top, base) in this striplog's unit, or several such rows.

        Returns
        -------
        Comparison
            A `Comparison`, with the agreement, the disagreements, and each one's net and pay.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> strict, usual = well.ml.cpi_facies("A"), well.ml.cpi_facies("C")
        >>> round(float(strict.ml.compare(usual).agreement), 1)
        0.7
        """
        made_here = isinstance(other, Striplog) and "unit" in next(iter(other)).data
        unit = stated_unit(self._striplog) or (stated_unit(other) if made_here else None)
        beds = from_striplog(self._striplog, unit)
        if interval is not None:
            beds = beds.within(merged_ranges(interval))
        return Comparison(beds, from_striplog(other, beds.unit), sand, pay)

    def with_edits(self, edits: pd.DataFrame | None) -> Striplog:
        """A new Striplog in which some intervals have the class that you give them.

        Nothing else changes. To have the rest of the well follow, give the intervals to
        ``predict_facies`` as ``picks`` instead.

        Parameters
        ----------
        edits
            Rows of ``top`` and ``base``, in the striplog's unit, and ``facies``, one of its
            classes. With a column ``well``, only the rows of this striplog's well are used.

        Returns
        -------
        Striplog
            The Striplog. Edited beds are supported, and certain in the ranges of net and pay.

        Examples
        --------
        >>> import pandas as pd
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> edits = pd.DataFrame({"top": [2600.0], "base": [2602.0], "facies": ["COAL"]})
        >>> well.ml.cpi_facies().ml.with_edits(edits).ml.sample([2601])[0]
        'COAL'
        """
        return to_striplog(with_edits(from_striplog(self._striplog), edits))

    def simulate_logs(
        self,
        values: Mapping[str, Mapping[str, float]],
        *,
        step: float = 0.1524,
        response: ToolResponse | float | None = None,
        noise: float = 0.0,
        seed: int = 0,
    ) -> Well:
        """Simulate the logs that tools would record in these beds.

        It shows how much of a thin bed's contrast a log can keep.

        Parameters
        ----------
        values
            The true value of each log in each class, as ``{log: {class: value}}``.
        step
            The distance between samples, in metres.
        response
            A `ToolResponse`, or its span in metres. By default, the usual one for each log.
        noise
            The random error, as a share of each reading.
        seed
            The same number gives the same noise.

        Returns
        -------
        Well
            A Well that is marked as simulated.

        References
        ----------
        Masoudi (2017), thesis.
        """
        from welly_ml.host._wells import to_well
        from welly_ml.resolution._forward import simulated_well

        beds = from_striplog(self._striplog)
        return to_well(simulated_well(beds, values, step, response, noise, seed))

    def export(self, path: PathLike, format: str | None = None) -> Path:
        """Write the beds to a file.

        Parameters
        ----------
        path
            The file to write.
        format
            One of `export_formats`. By default the path's suffix decides.

        Returns
        -------
        Path
            The path that was written.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> well.ml.cpi_facies().ml.export("facies.csv").name
        'facies.csv'
        """
        return write_beds(from_striplog(self._striplog), path, format)
