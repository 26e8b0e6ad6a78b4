"""Calibrating porosity and permeability on core, and testing that on plugs held out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, choices, warn
from welly_ml.core._progress import Progress, part, silent
from welly_ml.core._table import wells_of
from welly_ml.core._windows import Windows
from welly_ml.learning._familiarity import fit_familiarity
from welly_ml.learning._folds import Folds
from welly_ml.learning._metrics import regression_scores
from welly_ml.petrophysics._cluster_porosity import Stretch, calibrate, log_ranges
from welly_ml.petrophysics._clusters import METHODS, Clusters, cluster_values, fit_clusters
from welly_ml.petrophysics._data import Cored
from welly_ml.petrophysics._formulas import Constants, porosities
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber
from welly_ml.petrophysics._model import PorosityModel
from welly_ml.petrophysics._permeability import (
    EXPONENTS,
    LEAST_PERMEABILITY,
    PRESETS,
    buckles_number,
    calibrated,
    named_relation,
)
from welly_ml.petrophysics._rock import BASES, Rock, porosity_log
from welly_ml.petrophysics._scores import PorosityScores, as_fuzzy, criteria

_COUNTS = (3, 4, 5, 6)
_CONSISTENT = 80.0  # percent of plugs within their cluster's range
_USUAL_BUCKLES = 0.027
_GAP = 1.0
_MOVING_WINDOW = 0.7  # metres, about a tool's span
_MOST_SAMPLES = 4000


@dataclass(frozen=True)
class Choices:
    """None leaves a choice to the plugs."""

    basis: str
    method: str | None
    clusters: int | None
    relation: str | tuple[float, float, float] | None
    buckles: float | None
    saturation: str | None
    constants: Constants

    def __post_init__(self) -> None:
        if self.basis not in BASES:
            raise WellyMLError(f"There is no basis {self.basis!r}. {choices(self.basis, BASES)}")
        if self.buckles is not None and not 0 < self.buckles < 0.3:
            raise WellyMLError(f"Buckles's number is a fraction such as 0.03, not {self.buckles}.")


class PorosityFitter:
    def __init__(self, cored: Cored, chosen: Choices) -> None:
        self.cored, self.chosen = cored, chosen
        self._values = cluster_values(cored.table, cored.logs)
        self._log = porosity_log(cored.table, chosen.basis, chosen.constants)
        self._clusterings: dict[
            frozenset[str], dict[str, tuple[Clusters, np.ndarray, Stretch]]
        ] = {}

    def model(self, folds: int, progress: Progress) -> PorosityModel:
        cored = self.cored
        rock, trials = self._fit(cored.plugs, part(progress, 0, 0.4))
        consistency = trials.loc[f"{rock.clusters.method} {len(rock.clusters)}", "consistency"]
        if consistency < _CONSISTENT:
            warn(
                f"Only {consistency:.0f}% of the plugs lie within their cluster's range, so the "
                "ranges are too narrow. Check the plugs' depths, the basis and the matrix density."
            )
        if bare := int(np.isnan(rock.stretch.core_low).sum()):
            warn(f"With under three plugs, {bare} of the clusters keep the log's own porosity.")
        if self.chosen.relation is None and len(cored.names) > 1:
            if rock.relation == PRESETS["timur"]:
                warn(f"Too few plugs have {cored.names[1]} above zero, so Timur's constants stay.")
            elif rock.relation.m in EXPONENTS:
                warn(f"Wyllie-Rose fits {cored.names[1]} poorly: its m is at a limit.")
        try:
            scores = self._scores(folds, part(progress, 0.4, 1))
        except WellyMLError as error:
            warn(f"The model has no blind scores. {error}")
            scores = None
        labels = rock.clusters.labels(self._values)
        return PorosityModel(
            plugs=cored.names,
            trials=trials,
            scores=scores,
            simulated=cored.simulated,
            _rock=rock,
            _families=cored.families,
            _familiarity=fit_familiarity(
                cored.logs, self._values[labels >= 0], labels[labels >= 0]
            ),
            _saturation=self.chosen.saturation,
        )

    def _fit(self, plugs: pd.DataFrame, progress: Progress) -> tuple[Rock, pd.DataFrame]:
        table, chosen = self.cored.table, self.chosen
        own = np.isin(wells_of(table), plugs["well"].unique())
        rows, core = plugs["row"][plugs["porosity"].notna()], plugs["porosity"].dropna().to_numpy()
        if len(core) < 3:
            raise WellyMLError("There are too few plugs to hold any out.")
        clusterings = self._clusters(frozenset(plugs["well"]), own, progress)
        trials = pd.DataFrame.from_dict(
            {
                name: (*ranges.consistency(labels[rows], core), clusters.collapsed is not None)
                for name, (clusters, labels, ranges) in clusterings.items()
            },
            "index",
            columns=["consistency", "width", "collapsed"],
        ).rename_axis("trial")
        trials.insert(2, "precision", trials["consistency"] / trials["width"].clip(lower=1e-6))
        # Precision alone would favour ranges too narrow to hold the plugs.
        enough = trials["consistency"].clip(upper=_CONSISTENT)
        best = max(
            trials.index,
            key=lambda n: (not trials["collapsed"][n], enough[n], trials["precision"][n]),
        )
        clusters, labels, ranges = clusterings[best]

        constants = chosen.constants
        if "GR" in table and table["GR"][own].nunique() > 1:
            clean, shale = table["GR"][own].quantile([0.05, 0.95])
            ends = {"clean_gr": clean, "shale_gr": max(shale, clean + 1)}
            constants = replace(
                constants, **{k: v for k, v in ends.items() if vars(constants)[k] is None}
            )
        stretch = calibrate(ranges, labels[rows], self._log[rows], core)
        relation = named_relation(chosen.relation or "timur")
        rock = Rock(clusters, stretch, chosen.basis, constants, _USUAL_BUCKLES, relation)
        samples = rock.samples(table, self.cored.saturation)
        found = buckles_number(
            rock.crisp(samples)[0][own], samples.saturation[own], samples.shale[own]
        )
        rock = replace(rock, buckles=chosen.buckles or found or _USUAL_BUCKLES)
        if chosen.relation is None:
            porosity, water, _ = rock.crisp(samples.take(plugs["row"].to_numpy()))
            fitted = calibrated(relation, porosity, water, plugs["permeability"].to_numpy())
            rock = replace(rock, relation=fitted or relation)
        return rock, trials

    def _clusters(
        self, wells: frozenset[str], rows: np.ndarray, progress: Progress
    ) -> dict[str, tuple[Clusters, np.ndarray, Stretch]]:
        """Core has no part in clustering, so the folds of one well share it."""
        if wells not in self._clusterings:
            methods = METHODS if self.chosen.method is None else [self.chosen.method]
            counts = _COUNTS if self.chosen.clusters is None else [self.chosen.clusters]
            some = self._values[rows][:: 1 + rows.sum() // _MOST_SAMPLES]
            made = {}
            for done, (method, count) in enumerate((m, c) for m in methods for c in counts):
                progress(f"Clustering by {method}", done / len(methods) / len(counts))
                clusters = fit_clusters(some, self.cored.logs, method, count)
                labels = clusters.labels(self._values)
                made[f"{method} {count}"] = (
                    clusters,
                    labels,
                    log_ranges(labels[rows], self._log[rows], count),
                )
            self._clusterings[wells] = made
        return self._clusterings[wells]

    def _scores(self, count: int, progress: Progress) -> PorosityScores:
        table, plugs = self.cored.table, self.cored.plugs
        families = plugs["well"].map(self.cored.families).to_numpy()
        folds = Folds.of(plugs["well"].to_numpy(), families, plugs["depth"].to_numpy(), count, _GAP)
        splits = folds.splits()
        tested, porosity, permeability, fuzzy = [], [], [], []
        for number, (train, test) in enumerate(splits):
            progress(f"Fold {number + 1} of {len(splits)}", number / len(splits))
            rock, rows = self._fit(plugs[train], silent)[0], plugs["row"][test].to_numpy()
            samples = rock.samples(table, self.cored.saturation).take(rows)
            ours = rock.crisp(samples)
            rivals = porosities(table.iloc[rows], samples.shale, rock.constants)
            raw = {"raw NPHI": table["NPHI"].to_numpy()[rows]} if "NPHI" in table else {}
            mean = plugs["porosity"][train].mean()
            porosity.append(
                pd.DataFrame({"clusters": ours[0], **raw, **rivals, "mean of plugs": mean})
            )
            published = {
                n: replace(rock, relation=PRESETS[n]).crisp(samples)[2]
                for n in ("timur", "morris_biggs")
            }
            mean = _decades(plugs["permeability"][train]).mean()
            permeability.append(
                _decades(pd.DataFrame({"model": ours[2], **published})).assign(
                    **{"mean of plugs": mean}
                )
            )
            tested.append(plugs[test])
            fuzzy.append(rock.fuzzy(samples))

        held_out = pd.concat(tested)
        core, flow = held_out["porosity"].to_numpy(), _decades(held_out["permeability"]).to_numpy()
        ranges = [criteria("porosity", _joined([own[0] for own in fuzzy]), core)]
        ranges.append(
            criteria("porosity, moving normal", self._moving(held_out["row"].to_numpy()), core)
        )
        if np.isfinite(flow).any():
            cuts = _joined([own[2] for own in fuzzy])
            ranges.append(
                criteria(
                    "permeability", FuzzyNumber(_decades(cuts.lower), _decades(cuts.upper)), flow
                )
            )
        return PorosityScores(
            folds.protocol + " The wells are SIMULATED." * self.cored.simulated,
            _table(pd.concat(porosity), core),
            _table(pd.concat(permeability), flow),
            pd.concat(ranges, ignore_index=True),
        )

    def _moving(self, rows: np.ndarray) -> FuzzyNumber:
        """The probabilistic rival: a normal distribution of the log in a moving window."""
        windows = Windows(self.cored.table)
        mean, squares = (windows.mean(self._log**power, _MOVING_WINDOW)[rows] for power in (1, 2))
        return as_fuzzy(mean, np.sqrt(np.abs(squares - mean**2)))


def _decades(values: Any) -> Any:
    return np.log10(np.maximum(values, LEAST_PERMEABILITY))


def _joined(parts: Sequence[FuzzyNumber]) -> FuzzyNumber:
    return FuzzyNumber(
        np.vstack([own.lower for own in parts]), np.vstack([own.upper for own in parts])
    )


def _table(estimates: pd.DataFrame, true: np.ndarray) -> pd.DataFrame:
    rows = {
        name: {"plugs": count, **regression_scores(true, own.to_numpy())}
        for name, own in estimates.items()
        if (count := int(np.isfinite(true + own.to_numpy()).sum()))
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("method")
