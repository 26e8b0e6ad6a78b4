"""The method of ``well.ml`` for net and pay."""

import pandas as pd

from welly_ml.core._zones import Interval
from welly_ml.host._striplogs import Striplog, from_striplog
from welly_ml.host._wells import Well, from_well


class NetPayMethods:
    _well: Well

    def zone_summary(
        self,
        facies: Striplog | None = None,
        *,
        porosity: str | None = None,
        shale: str | None = None,
        saturation: str | None = None,
        permeability: str | None = None,
        min_porosity: float = 0.1,
        max_shale: float = 0.5,
        max_saturation: float = 0.6,
        interval: Interval | None = None,
    ) -> pd.DataFrame:
        """Gross, net and pay in each zone, along the hole and vertically, with their ranges.

        Net is the rock that could be reservoir, and pay the part of it that holds hydrocarbons.
        What cannot be known is blank and never zero, and the column ``remarks`` says why.

        Parameters
        ----------
        facies
            Beds whose classes say what is net and pay. An unsupported bed is neither, and
            sandstone of unknown fluid is never pay. Without facies, the cutoffs decide.
        porosity, shale, saturation, permeability
            The names of the curves. By default they are the best that the well has.
        min_porosity, max_shale
            The cutoffs of net, as fractions.
        max_saturation
            The most water that pay may hold, as a fraction of its pores.
        interval
            Sum here only: (top, base) in the well's unit, or the name of a zone.

        Returns
        -------
        pandas.DataFrame
            A row for each zone and one named ``Whole well``, with thicknesses in the well's unit:

            - ``gross``, ``net``, ``pay``, ``net_to_gross``, ``hydrocarbon_column``: along the hole;
            - the same with ``_tvd``: vertically;
            - ``net_p10``, ``net_p90``, ``pay_p10`` and ``pay_p90``: the low and the high case;
            - ``porosity``, ``saturation``, ``shale`` and ``permeability`` (mD): means of net rock;
            - ``unit``, ``depth``, ``curves``, ``cutoffs`` and ``remarks``: what they rest on.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> summary = well.ml.interpret().ml.zone_summary()
        >>> whole = summary.loc["Whole well"]
        >>> bool(whole["net_p10"] <= whole["net"] <= whole["net_p90"])
        True
        """
        from welly_ml.net_pay._curves import Cutoffs
        from welly_ml.net_pay._summary import Request, zone_summary

        well = from_well(self._well)
        cutoffs = Cutoffs(min_porosity, max_shale, max_saturation)
        request = Request(porosity, shale, saturation, permeability, cutoffs, interval)
        beds = None if facies is None else from_striplog(facies, well.unit)
        return zone_summary(well, beds, request)
