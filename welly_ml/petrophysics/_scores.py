"""Scores against core plugs that were held out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from msgspec.structs import replace

from welly_ml.core._windows import Windows
from welly_ml.learning._blind import labelled_if_simulated
from welly_ml.learning._metrics import regression_scores
from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data
from welly_ml.petrophysics._data import Cored
from welly_ml.petrophysics._formulas import porosities
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber
from welly_ml.petrophysics._permeability import LEAST_PERMEABILITY, PRESETS
from welly_ml.petrophysics._rock import Rock

ALPHAS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
_MOVING_WINDOW = 0.7  # metres, about a tool's span


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PorosityScores(Scores):
    """How porosity and permeability matched plugs that were held out. Not made directly.

    Attributes
    ----------
    protocol
        What was held out.
    porosity
        Plugs, R2, RMSE, bias and r of the clusters, raw NPHI and each conventional formula.
    permeability
        The same in log10 mD, for the model and the published constants. Empty without plugs.
    ranges
        By curve and alpha: the share of plugs in the cut, its mean width (of permeability, in
        decades), and Masoudi's two criteria. ``crit1`` rewards width, so never read it alone.
    """

    porosity: pd.DataFrame
    permeability: pd.DataFrame
    ranges: pd.DataFrame

    def _to_data(self) -> dict[str, Any]:
        tables = {name: table_as_data(getattr(self, name)) for name in ("porosity", "permeability")}
        ranges = list(table_as_data(self.ranges.reset_index(drop=True)).values())
        return {"protocol": self.protocol, **tables, "ranges": ranges}

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            protocol=data["protocol"],
            porosity=table_from_data(data["porosity"], "method"),
            permeability=table_from_data(data["permeability"], "method"),
            ranges=table_from_data(dict(enumerate(data["ranges"])), "").reset_index(drop=True),
        )

    def _title(self) -> str:
        return "Against held-out plugs"

    def _headline(self) -> str:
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
            "Ranges": ranges,
        }
        return [(caption, table) for caption, table in tables.items() if len(table)]


class Tested(NamedTuple):
    """Held-out plugs, and each method's estimates for them. Permeability is in log10 mD."""

    plugs: pd.DataFrame
    porosity: pd.DataFrame
    permeability: pd.DataFrame
    fuzzy: list[FuzzyNumber]


def predict_held_out(rock: Rock, cored: Cored, plugs: pd.DataFrame, known: pd.DataFrame) -> Tested:
    """The baseline ``mean of plugs`` is that of the `known` ones."""
    table, rows = cored.table, plugs["row"].to_numpy()
    samples = rock.samples(table, cored.saturation).take(rows)
    by_clusters, _, by_relation = rock.crisp(samples)
    porosity = {"clusters": by_clusters}
    if "NPHI" in table:
        porosity["raw NPHI"] = table["NPHI"].to_numpy()[rows]
    porosity |= porosities(table.iloc[rows], samples.shale, rock.constants)
    porosity["mean of plugs"] = known["porosity"].mean()
    permeability = {"model": _decades(by_relation)}
    for name in ("timur", "morris_biggs"):
        permeability[name] = _decades(replace(rock, relation=PRESETS[name]).crisp(samples)[2])
    permeability["mean of plugs"] = _decades(known["permeability"]).mean()
    return Tested(plugs, pd.DataFrame(porosity), pd.DataFrame(permeability), rock.fuzzy(samples))


def pool(cored: Cored, tested: Sequence[Tested], log: np.ndarray, protocol: str) -> PorosityScores:
    """`log` is the porosity log of the model's basis, on the rows of the cored table."""
    plugs = pd.concat([fold.plugs for fold in tested])
    core, flow = plugs["porosity"].to_numpy(), _decades(plugs["permeability"]).to_numpy()
    moving = _moving_normal(cored.table, log, plugs["row"].to_numpy())
    ranges = [
        criteria("porosity", _joined([fold.fuzzy[0] for fold in tested]), core),
        criteria("porosity, moving normal", moving, core),
    ]
    if np.isfinite(flow).any():
        cuts = _joined([fold.fuzzy[2] for fold in tested])
        in_decades = FuzzyNumber(_decades(cuts.lower), _decades(cuts.upper))
        ranges.append(criteria("permeability", in_decades, flow))
    return PorosityScores(
        protocol=labelled_if_simulated(protocol, cored.wells),
        porosity=_errors(pd.concat([fold.porosity for fold in tested]), core),
        permeability=_errors(pd.concat([fold.permeability for fold in tested]), flow),
        ranges=pd.concat(ranges, ignore_index=True),
    )


def criteria(curve: str, fuzzy: FuzzyNumber, plugs: np.ndarray) -> pd.DataFrame:
    """Masoudi's ``crit2`` is alpha times the plugs in the cut, over the cuts' summed width."""
    rows = np.isfinite(plugs + fuzzy.lower[:, 0])
    fuzzy, plugs = FuzzyNumber(fuzzy.lower[rows], fuzzy.upper[rows]), plugs[rows]
    possible = fuzzy.membership(plugs).mean()
    table = []
    for alpha in ALPHAS:
        low, high = fuzzy.cut(alpha)
        held, width = np.mean((plugs >= low - 1e-12) & (plugs <= high + 1e-12)), np.mean(high - low)
        table.append(
            (curve, alpha, held, width, possible, alpha * held / width if width else np.nan)
        )
    return pd.DataFrame(table, columns=["curve", "alpha", "coverage", "width", "crit1", "crit2"])


def _moving_normal(table: pd.DataFrame, log: np.ndarray, rows: np.ndarray) -> FuzzyNumber:
    """The probabilistic baseline: a normal density of the log in a moving window.

    It is scaled to a peak of 1, and cut off at three standard deviations.
    """
    windows = Windows(table)
    mean, squares = (windows.mean(log**power, _MOVING_WINDOW)[rows] for power in (1, 2))
    spread = np.sqrt(np.abs(squares - mean**2))
    alphas = FuzzyNumber.triangle(0, 1, 1).lower
    reach = np.sqrt(-2 * np.log(np.maximum(alphas, np.exp(-4.5)))) * spread[:, None]
    return FuzzyNumber(mean[:, None] - reach, mean[:, None] + reach)


def _decades(values: Any) -> Any:
    return np.log10(np.maximum(values, LEAST_PERMEABILITY))


def _joined(parts: Sequence[FuzzyNumber]) -> FuzzyNumber:
    return FuzzyNumber(
        np.vstack([part.lower for part in parts]), np.vstack([part.upper for part in parts])
    )


def _errors(estimates: pd.DataFrame, true: np.ndarray) -> pd.DataFrame:
    rows = {
        name: {"plugs": count, **regression_scores(true, estimate.to_numpy())}
        for name, estimate in estimates.items()
        if (count := int(np.isfinite(true + estimate.to_numpy()).sum()))
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("method")
