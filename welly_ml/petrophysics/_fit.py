"""Calibrating porosity and permeability on core, and testing that on plugs held out."""

import dataclasses
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from msgspec.structs import replace

from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._progress import Progress
from welly_ml.core._table import wells_of
from welly_ml.learning._blind import cross_validate, fit_and_test
from welly_ml.learning._data import any_simulated, families_of
from welly_ml.learning._familiarity import fit_familiarity
from welly_ml.learning._model_file import table_as_data
from welly_ml.petrophysics._calibration import Calibration
from welly_ml.petrophysics._choice import Chooser
from welly_ml.petrophysics._cluster_porosity import Stretch, calibrate, log_ranges
from welly_ml.petrophysics._clusters import METHODS, Clusters, cluster_values, fit_clusters
from welly_ml.petrophysics._data import Cored
from welly_ml.petrophysics._formulas import Constants
from welly_ml.petrophysics._inner_folds import inner_folds
from welly_ml.petrophysics._model import FittedPorosity
from welly_ml.petrophysics._permeability import (
    EXPONENTS,
    PRESETS,
    buckles_number,
    named_relation,
)
from welly_ml.petrophysics._rock import BASES, Rock, porosity_log
from welly_ml.petrophysics._score_tables import PorosityScores, without_skill
from welly_ml.petrophysics._scores import Tested, pool, predict_held_out
from welly_ml.petrophysics._support import cored_support

# Chosen while looking at the plugs of Volve 19 A and Capelle, in benchmarks/core_porosity.py.
_COUNTS = (3, 4, 5, 6)
_CONSISTENT = 80.0  # percent of plugs within their cluster's range
_USUAL_BUCKLES = 0.027
_MOST_SAMPLES = 4000  # that are clustered
_TEST_SHARE = 0.6  # of the time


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
    matrix_density: float | None
    seed: int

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

    def fit_and_test(self, folds: int, progress: Progress | None) -> FittedPorosity:
        test = partial(self.blind_test, folds)
        fitted = fit_and_test(partial(self.fit, folds), test, progress, _TEST_SHARE)
        if fitted.scores and (curves := without_skill(fitted.scores)):
            warn(
                f"On held-out plugs, {' and '.join(curves)} did little or no better than the "
                "plugs' mean: these logs do not tell good rock from poor. Trust only P10 to P90."
            )
        return fitted

    def fit(self, folds: int, progress: Progress) -> FittedPorosity:
        cored = self.cored
        rock, trials = self._fit(cored.plugs, progress)
        consistency = trials.loc[f"{rock.clusters.method} {len(rock.clusters)}", "consistency"]
        if consistency < _CONSISTENT:
            warn(
                f"Only {consistency:.0f}% of the plugs lie within their cluster's range, so the "
                "ranges are too narrow. Check the plugs' depths, the basis and the matrix density."
            )
        if bare := int(np.isnan(rock.stretch.core_low).sum()):
            warn(f"With under three plugs, {bare} of the clusters keep the log's own porosity.")
        self._warn_of_unfitted(rock)
        labels = rock.clusters.labels(self._values)
        return FittedPorosity(
            families=families_of(cored.wells),
            simulated=any_simulated(cored.wells),
            plugs=cored.names,
            saturation=self.chosen.saturation,
            rock=rock,
            familiarity=fit_familiarity(cored.logs, self._values[labels >= 0], labels[labels >= 0]),
            trials=table_as_data(trials),
            calibration=self._calibrate(rock, np.ones(len(cored.plugs), bool), folds),
            support=cored_support(cored.wells, self.chosen.basis),
            counts=cored.counts(),
            unused=cored.unused(),
        )

    def _warn_of_unfitted(self, rock: Rock) -> None:
        names, unused = self.cored.names, self.cored.unused()
        if self.chosen.relation is not None:
            return
        if len(names) < 2:
            others = f" If it is among {listing(unused)}, name it" if unused else " Name its curve"
            warn(
                "No permeability of core was found, so there is no PERM_CORE, and K_FZ has Timur's "
                f"constants unfitted: it can be a hundred times off.{others} as permeability= "
                "(--permeability)."
            )
        elif rock.relation == PRESETS["timur"]:
            warn(
                f"Too few plugs have {names[1]} above zero, so Timur's constants stay, and there "
                "is no PERM_CORE."
            )
        elif rock.relation.m in EXPONENTS:
            warn(f"Wyllie-Rose fits {names[1]} poorly: its m is at a limit. Do not rely on K_FZ.")

    def _calibrate(self, rock: Rock, known: np.ndarray, folds: int) -> Calibration:
        """Choose the methods of PHI_CORE and PERM_CORE, from the `known` plugs alone."""
        features, inner = inner_folds(self.cored, rock, known, folds, self.chosen.relation is None)
        return Chooser(
            plugs=self.cored.plugs[known],
            features=features,
            folds=inner,
            logs=self.cored.logs,
            basis=rock.basis,
            fluid_density=rock.constants.fluid_density,
            matrix_density=self.chosen.matrix_density,
        ).calibration()

    def _fit(self, plugs: pd.DataFrame, progress: Progress) -> tuple[Rock, pd.DataFrame]:
        table, chosen = self.cored.table, self.chosen
        in_training = np.isin(wells_of(table), plugs["well"].unique())
        rows, core = plugs["row"][plugs["porosity"].notna()], plugs["porosity"].dropna().to_numpy()
        if len(core) < 3:
            raise WellyMLError("There are too few plugs to hold any out.")
        clusterings = self._clusters(frozenset(plugs["well"]), in_training, progress)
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
        if "GR" in table and table["GR"][in_training].nunique() > 1:
            clean, shale = table["GR"][in_training].quantile([0.05, 0.95])
            ends = {"clean_gr": clean, "shale_gr": max(shale, clean + 1)}
            constants = dataclasses.replace(
                constants, **{k: v for k, v in ends.items() if vars(constants)[k] is None}
            )
        stretch = calibrate(ranges, labels[rows], self._log[rows], core)
        relation = named_relation(chosen.relation or "timur")
        rock = Rock(clusters, stretch, chosen.basis, constants, _USUAL_BUCKLES, relation)
        samples = rock.samples(table, self.cored.saturation)
        found = buckles_number(
            rock.crisp(samples)[0][in_training],
            samples.saturation[in_training],
            samples.shale[in_training],
        )
        rock = replace(rock, buckles=chosen.buckles or found or _USUAL_BUCKLES)
        if chosen.relation is None:
            at_plugs = samples.take(plugs["row"].to_numpy())
            rock = rock.fitted_to_permeability(at_plugs, plugs["permeability"].to_numpy())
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
                clusters = fit_clusters(some, self.cored.logs, method, count, self.chosen.seed)
                labels = clusters.labels(self._values)
                made[f"{method} {count}"] = (
                    clusters,
                    labels,
                    log_ranges(labels[rows], self._log[rows], count),
                )
            self._clusterings[wells] = made
        return self._clusterings[wells]

    def blind_test(self, count: int, progress: Progress) -> PorosityScores:
        plugs = self.cored.plugs

        def test_fold(train: np.ndarray, test: np.ndarray, report: Progress) -> Tested:
            rock = self._fit(plugs[train], report)[0]
            calibration = self._calibrate(rock, train, count)
            return predict_held_out(rock, calibration, self.cored, plugs[test], plugs[train])

        tested, protocol = cross_validate(self.cored.folds(count), test_fold, progress)
        return pool(self.cored, tested, self._log, protocol)
