"""The method of ``project.ml`` for net and pay."""

from collections.abc import Mapping

import pandas as pd

from welly_ml.accessors._project_base import ProjectBase
from welly_ml.core._errors import WellyMLError
from welly_ml.core._names import find_well
from welly_ml.core._zones import Intervals
from welly_ml.host._striplogs import Striplog, from_striplog


class NetPayMethods(ProjectBase):
    def zone_summary(
        self,
        facies: Mapping[str, Striplog] | None = None,
        *,
        porosity: str | None = None,
        shale: str | None = None,
        saturation: str | None = None,
        permeability: str | None = None,
        min_porosity: float = 0.1,
        max_shale: float = 0.5,
        max_saturation: float = 0.6,
        interval: Intervals | None = None,
    ) -> pd.DataFrame:
        """Gross, net and pay by well and zone: ``well.ml.zone_summary`` for every well.

        Wells that cannot be summed are left out, with one warning.

        Parameters
        ----------
        facies
            ``{well: Striplog}``, such as `predict_facies` or `labels` gives. Without facies, the
            cutoffs decide what is net and pay.
        porosity, shale, saturation, permeability
            The names of the curves. By default they are the best that each well has.
        min_porosity, max_shale
            The cutoffs of net, as fractions.
        max_saturation
            The most water that pay may hold, as a fraction of its pores.
        interval
            Sum here only: (top, base) in each well's unit, the name of a zone, or either by well.

        Returns
        -------
        pandas.DataFrame
            The wells' tables in one, indexed by well and zone. Each well keeps its own depth unit.
        """
        from welly_ml.net_pay._curves import Cutoffs
        from welly_ml.net_pay._summary import Request, project_summary

        wells, beds = self._wells(), None
        if facies is not None:
            if not isinstance(facies, Mapping):
                raise WellyMLError(
                    f"A project's facies are {{well: Striplog}}, not a {type(facies).__name__}."
                )
            beds = {
                well.name: from_striplog(facies[name], well.unit)
                for well in wells
                if (name := find_well(well.name, facies))
            }
        cutoffs = Cutoffs(min_porosity, max_shale, max_saturation)
        request = Request(porosity, shale, saturation, permeability, cutoffs, interval)
        return project_summary(wells, beds, request)
