"""The methods of ``well.ml`` that make a CPI from equations."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from welly_ml.core._zones import Interval
from welly_ml.host._wells import Well, from_well, to_well

if TYPE_CHECKING:
    from welly_ml.cpi._model import CpiModel
    from welly_ml.host._striplogs import Striplog
    from welly_ml.io._tables import Table


class InterpretationMethods:
    _well: Well

    def interpret(
        self,
        source: Table | CpiModel | None = None,
        *,
        interval: Interval | None = None,
        picks: Striplog | Table | None = None,
    ) -> Well:
        """Shale volume, porosity, water saturation and permeability, by the usual equations.

        Every curve follows from a table of parameters, which `parameters` shows with a reason
        for each value. What lacks its logs stays blank. If no rock is clearly wet, Rw cannot be
        picked: saturation then stays blank, and a warning asks for it.

        Parameters
        ----------
        source
            None picks the parameters from the raw logs, zone by zone. A table of parameters, or
            its CSV or Excel file, is used as it stands, and its blank cells are picked. A
            `CpiModel` gives the parameters that are likely in this well. It heeds the well's
            core plugs, and keeps any values that you entered in an earlier interpretation of it.
        interval
            Return curves here only. Their values do not depend on it.
        picks
            For a `CpiModel`: intervals whose class you know, as a Striplog, or a DataFrame or
            file of top, base and facies. Parameters that give those classes are favoured.

        Returns
        -------
        Well
            A new Well with VSH_INT, PHI_INT, SW_INT and PERM_INT (mD), each with ``_P10`` (low) and
            ``_P90`` (high); and the flags LITH_INT, GAS_INT and QC_INT. Porosity is total or, from
            a model, of the kind that its training CPIs have.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> table = well.ml.interpret().ml.parameters()
        >>> cpi = well.ml.interpret(table.assign(rw=0.03))
        """
        from welly_ml.results._interpreting import interpret

        return to_well(interpret(from_well(self._well), source, interval, picks), self._well)

    def parameters(self, model: CpiModel | None = None) -> pd.DataFrame:
        """The parameters behind the curves of `interpret`, to read, edit and give back.

        For a well that is not yet interpreted but has a CPI of its own, they are recovered from
        that: the methods and values that give it back, and the depths at which they change.

        Parameters
        ----------
        model
            Compare the parameters of the well's own CPI with those of this model's wells.

        Returns
        -------
        pandas.DataFrame
            One row for each zone: its name, top and base in the well's unit, its methods and
            values, their standard deviations (``_spread``) and why each was chosen (``_reason``).
            For a well with neither, the table that `interpret` would pick. A recovered table also
            has the misfit of each curve (``_rmse``), the depths that follow no equation
            (``unexplained``) and, with a model, the values that stand apart from those of its other
            wells (``unlike``).

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> table = well.ml.interpret().ml.parameters()
        >>> table[["zone", "shale_method"]].head(2)
                 zone shale_method
        0        Seal       linear
        1  Upper Sand       linear
        """
        from welly_ml.results._interpreting import parameters_of

        return parameters_of(from_well(self._well), model)
