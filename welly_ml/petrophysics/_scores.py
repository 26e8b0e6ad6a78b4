"""Scores against core plugs that were held out."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from msgspec.structs import replace

from welly_ml.core._windows import Windows
from welly_ml.learning._blind import labelled_if_simulated
from welly_ml.learning._metrics import regression_scores
from welly_ml.petrophysics._calibration import (
    MATRIX,
    MEAN,
    PERM_CORE,
    PHI_CORE,
    Calibration,
    line_on,
    with_fuzzy_features,
)
from welly_ml.petrophysics._data import Cored
from welly_ml.petrophysics._formulas import porosities
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber
from welly_ml.petrophysics._permeability import RELATIONS, decades
from welly_ml.petrophysics._rock import Rock
from welly_ml.petrophysics._score_tables import FUZZY_ROWS, PorosityScores

ALPHAS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
_MOVING_WINDOW = 0.7  # metres, about a tool's span
_MOST_KEPT = 5000  # held-out plugs of each curve


class Tested(NamedTuple):
    """Held-out plugs, and each method's estimates for them. Permeability is in log10 mD.

    `ranges` has the estimate, P10 and P90 of each calibrated curve.
    """

    plugs: pd.DataFrame
    porosity: pd.DataFrame
    permeability: pd.DataFrame
    fuzzy: list[FuzzyNumber]
    ranges: dict[str, np.ndarray]


def predict_held_out(
    rock: Rock,
    calibration: Calibration | None,
    cored: Cored,
    plugs: pd.DataFrame,
    known: pd.DataFrame,
) -> Tested:
    """The baseline ``mean of plugs`` is that of the `known` ones."""
    table, rows = cored.table, plugs["row"].to_numpy()
    samples = rock.samples(table, cored.saturation).take(rows)
    by_clusters, _, by_relation = rock.crisp(samples)
    porosity: dict[str, np.ndarray] = {}
    permeability: dict[str, np.ndarray] = {}
    ranges = {}
    if calibration is not None:
        features = with_fuzzy_features(cored.features.iloc[rows], rock, samples)
        ranges = calibration(features)
        for curve, estimator in calibration.estimators.items():
            estimates = porosity if curve == PHI_CORE else permeability
            estimates[curve] = ranges[curve][0]
            for name in (line_on("RHOB"), line_on(rock.basis), MATRIX):
                if name in estimator.lines:
                    estimates[name] = estimator.by_method(name, features)
    porosity["clusters"] = by_clusters
    if "NPHI" in table:
        porosity["raw NPHI"] = table["NPHI"].to_numpy()[rows]
    porosity |= porosities(table.iloc[rows], samples.shale, rock.constants)
    porosity[MEAN] = known["porosity"].mean()
    permeability["model"] = decades(by_relation)
    for name in ("timur", "timur_textbook", "morris_biggs"):
        permeability[name] = decades(replace(rock, relation=RELATIONS[name]).crisp(samples)[2])
    permeability[MEAN] = decades(known["permeability"]).mean()
    return Tested(
        plugs, pd.DataFrame(porosity), pd.DataFrame(permeability), rock.fuzzy(samples), ranges
    )


def pool(cored: Cored, tested: Sequence[Tested], log: np.ndarray, protocol: str) -> PorosityScores:
    """`log` is the porosity log of the model's basis, on the rows of the cored table."""
    plugs = pd.concat([fold.plugs for fold in tested])
    core, flow = plugs["porosity"].to_numpy(), decades(plugs["permeability"]).to_numpy()
    moving = _moving_normal(cored.table, log, plugs["row"].to_numpy())
    ranges = [
        criteria("porosity", _joined([fold.fuzzy[0] for fold in tested]), core),
        criteria("porosity, moving normal", moving, core),
    ]
    if np.isfinite(flow).any():
        cuts = _joined([fold.fuzzy[2] for fold in tested])
        indecades = FuzzyNumber(decades(cuts.lower), decades(cuts.upper))
        ranges.append(criteria("permeability", indecades, flow))
    tables, held_out = [], []
    for curve, true, by_fold in (
        (PHI_CORE, core, [fold.porosity for fold in tested]),
        (PERM_CORE, flow, [fold.permeability for fold in tested]),
    ):
        estimates = pd.concat(by_fold)
        table = _errors(estimates, true)
        if curve in table.index:
            rows = _plug_rows(curve, tested, estimates, true)
            table.loc[curve, "coverage"] = rows["core"].between(rows["p10"], rows["p90"]).mean()
            table.loc[curve, "width"] = (rows["p90"] - rows["p10"]).mean()
            held_out.append(rows[:: 1 + len(rows) // _MOST_KEPT].round(5))
        tables.append(table)
    return PorosityScores(
        protocol=labelled_if_simulated(protocol, cored.wells),
        porosity=tables[0],
        permeability=tables[1],
        ranges=pd.concat(ranges, ignore_index=True),
        plugs=pd.concat(held_out, ignore_index=True) if held_out else pd.DataFrame(),
    )


def _plug_rows(
    curve: str, tested: Sequence[Tested], estimates: pd.DataFrame, true: np.ndarray
) -> pd.DataFrame:
    """A fold that had too few plugs to fit the curve has no rows."""
    estimate, p10, p90 = np.hstack(
        [fold.ranges.get(curve, np.full((3, len(fold.plugs)), np.nan)) for fold in tested]
    )
    lines = estimates.filter(like=line_on(""))
    plugs = pd.concat([fold.plugs for fold in tested])[["well", "depth"]].assign(
        curve=curve,
        core=true,
        estimate=estimate,
        p10=p10,
        p90=p90,
        line=lines.iloc[:, 0].to_numpy() if lines.shape[1] else np.nan,
        fuzzy=estimates[FUZZY_ROWS[curve]].to_numpy(),
    )
    return plugs.dropna(subset=["core", "estimate"])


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
