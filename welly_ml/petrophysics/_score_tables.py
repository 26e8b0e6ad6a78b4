"""The scores of a calibration on core, as users see them and as the model file keeps them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import pandas as pd

from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data
from welly_ml.petrophysics._calibration import (
    MEAN,
    PERM_CORE,
    PHI_CORE,
)

_CLEAR_GAIN = 0.98  # of the RMSE of the plugs' mean
FUZZY_ROWS = {PHI_CORE: "clusters", PERM_CORE: "model"}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PorosityScores(Scores):
    """How porosity and permeability matched plugs that were held out. Not made directly.

    Attributes
    ----------
    protocol
        What was held out.
    porosity
        Plugs, R2, RMSE, bias and r of ``PHI_CORE``, a straight line on RHOB, the ``clusters``
        (``PHI_FZ``), raw NPHI and each conventional formula. ``coverage`` is the share of plugs
        between P10 and P90, and ``width`` the mean distance between those.
    permeability
        The same in log10 mD, for ``PERM_CORE``, the line, the fuzzy ``model`` (``K_FZ``) and the
        published constants. Empty without plugs.
    plugs
        Each held-out plug's ``well``, ``depth`` in metres and ``core`` value, with the ``curve``,
        its ``estimate``, ``p10`` and ``p90``, and what the ``line`` and the ``fuzzy`` curve give.
        Of more than 5,000 plugs, an even sample.
    ranges
        Of the fuzzy curves, by alpha: the share of plugs in the cut, its mean width (of
        permeability, in decades), and Masoudi's two criteria. ``crit1`` rewards width, so never
        read it alone.
    """

    porosity: pd.DataFrame
    permeability: pd.DataFrame
    ranges: pd.DataFrame
    plugs: pd.DataFrame = field(default_factory=pd.DataFrame)

    def to_dict(self) -> dict[str, Any]:
        """Give the scores as plain data, ready for JSON.

        Returns
        -------
        dict[str, Any]
            The protocol and the tables of scores, without the plugs.
        """
        return {key: value for key, value in self._to_data().items() if key != "plugs"}

    def _to_data(self) -> dict[str, Any]:
        tables = {name: table_as_data(getattr(self, name)) for name in ("porosity", "permeability")}
        ranges = list(table_as_data(self.ranges.reset_index(drop=True)).values())
        data = {"protocol": self.protocol, **tables, "ranges": ranges}
        if len(self.plugs):
            plugs = self.plugs.astype(object).where(self.plugs.notna(), None)
            data["plugs"] = plugs.to_dict("list")
        return data

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            protocol=data["protocol"],
            porosity=table_from_data(data["porosity"], "method"),
            permeability=table_from_data(data["permeability"], "method"),
            ranges=table_from_data(dict(enumerate(data["ranges"])), "").reset_index(drop=True),
            plugs=pd.DataFrame(data.get("plugs", {})),
        )

    def _title(self) -> str:
        return "Against held-out plugs"

    def _headline(self) -> str:
        if PHI_CORE in self.porosity.index:
            verdicts = [_verdict(self.porosity, PHI_CORE, "{:.4f}")]
            if PERM_CORE in self.permeability.index:
                verdicts.append(_verdict(self.permeability, PERM_CORE, "{:.2f} decades"))
            return "; ".join(verdicts)
        errors = self.porosity["rmse"]
        baselines = errors.drop("clusters")
        return (
            f"porosity RMSE {errors['clusters']:.4f} ({baselines.idxmin()} {baselines.min():.4f})"
        )

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        ranges = self.ranges[self.ranges["alpha"].isin([0, 0.5, 0.9])].set_index("curve")
        tables = {
            "Porosity": self.porosity,
            "Permeability, log10 mD": self.permeability,
            "Ranges of the fuzzy curves": ranges,
        }
        return [(caption, table) for caption, table in tables.items() if len(table)]


def _verdict(table: pd.DataFrame, curve: str, number: str) -> str:
    baselines = table["rmse"].drop([curve, FUZZY_ROWS[curve]])
    rmse, coverage = table.loc[curve, ["rmse", "coverage"]]
    best = f"{baselines.idxmin()} {number.format(baselines.min())}"
    if rmse >= baselines.min() * (1 - 1e-6):
        best = f"no better than {best}"
    return f"{curve} RMSE {number.format(rmse)} ({best}), {coverage:.0%} within P10 to P90"


def without_skill(scores: PorosityScores) -> list[str]:
    """The calibrated curves that did no better than one number for all plugs."""
    return [
        curve
        for curve, table in ((PHI_CORE, scores.porosity), (PERM_CORE, scores.permeability))
        if curve in table.index
        and (table["r2"][curve] <= 0 or table["rmse"][curve] > _CLEAR_GAIN * table["rmse"][MEAN])
    ]
