"""Electrofacies: clusters of logs as a facies model, for wells with no labels."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, cast

import numpy as np
import pandas as pd
from msgspec.structs import replace

from welly_ml.core._classes import PALETTE, make_classes
from welly_ml.core._errors import WellyMLError, choices, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress
from welly_ml.core._selection import log_tables
from welly_ml.core._zones import Intervals
from welly_ml.facies._learner import WHOLE, ClusterClasses, ClusterClassifier, Learner, Member
from welly_ml.facies._model import CoveredInput, FaciesModel, FittedFacies
from welly_ml.learning._familiarity import fit_familiarity
from welly_ml.learning._inputs import Input, main_logs
from welly_ml.learning._model_file import table_as_data, table_from_data
from welly_ml.petrophysics._clusters import cluster_values, fit_clusters
from welly_ml.support._support import Support, assumed_support

_COUNTS = range(3, 9)
_ANY_LENGTH = (0.0, 1e9)


class FittedElectrofacies(FittedFacies, frozen=True, kw_only=True):
    KIND: ClassVar[str] = "electrofacies"

    @cached_property
    def known_support(self) -> Support:
        """Clusters name no rock, so none is beyond them. They only need their logs."""
        return assumed_support(dict.fromkeys(self.logs, 1.0), ("carbonate", "evaporite"))

    @property
    def gives_carbonate(self) -> bool:
        return False

    @property
    def cluster_classes(self) -> ClusterClasses:
        return cast(ClusterClassifier, self.learners[WHOLE].members[0].estimator).classes


class ElectrofaciesModel(FaciesModel):
    """A `FaciesModel` whose classes are clusters. Its confidence is only membership."""

    _FITTED = FittedElectrofacies
    _fitted: FittedElectrofacies

    @property
    def clusters(self) -> pd.DataFrame:
        """By cluster: the class that it belongs to, its centre and its samples."""
        found = self._fitted.cluster_classes
        names = [self._fitted.classes[index].name for index in found.class_index]
        table = found.clusters.centres().assign(samples=found.samples)
        table.insert(0, "facies", names)
        return table.set_axis(_cluster_names(len(names))).rename_axis("cluster")

    @property
    def trials(self) -> pd.DataFrame:
        """Measures of validity for each number of clusters that was tried."""
        table = table_from_data(self.settings["trials"], "clusters")
        return table.set_axis(table.index.astype(int))

    def named(self, names: Mapping[str, str]) -> "ElectrofaciesModel":
        """Give the clusters geological names. Those given one name are merged.

        Parameters
        ----------
        names
            ``{cluster or class: name}``, as in ``{"E1": "sand", "E2": "sand"}``.

        Returns
        -------
        ElectrofaciesModel
            A new model.
        """
        if not hasattr(names, "items"):
            raise WellyMLError("Give the names as {cluster: name}, such as {'E1': 'sand'}.")
        table = self.clusters
        wanted = {key: str(name).strip() for key, name in dict(names).items() if pd.notna(name)}
        if unknown := sorted(map(str, wanted.keys() - {*table.index, *table["facies"]})):
            hint = choices(unknown[0], table.index)
            raise WellyMLError(f"There is no cluster {unknown[0]!r}. {hint}")
        if "" in wanted.values():
            raise WellyMLError("A class needs a name.")
        new = [wanted.get(key, wanted.get(old, old)) for key, old in table["facies"].items()]
        changes = _classes_and_learner(self._fitted.cluster_classes, new, self.settings)
        return ElectrofaciesModel(replace(self._fitted, **changes))

    def __repr__(self) -> str:
        title = f"ElectrofaciesModel of {listing(self.wells, 8)}"
        if self.simulated:
            title += ", SIMULATED"
        return f"{title}\n{self.labels}\n{self.clusters.to_string(float_format='{:.3f}'.format)}"


def fit_electrofacies(
    wells: Sequence[WellLogs],
    count: int | None,
    method: str,
    logs: Sequence[str] | None,
    interval: Intervals | None,
    seed: int,
    progress: Progress,
) -> ElectrofaciesModel:
    tables, units = log_tables(wells, [logs] if isinstance(logs, str) else logs, interval)
    table = pd.concat(tables.values())
    table = table[table.notna().any(axis=1)]
    names, coverage = list(units), table.notna().mean().to_dict()
    if logs is None:
        names = main_logs([Input(name, unit) for name, unit in units.items()], coverage)
    values = cluster_values(table, names)
    counts = _COUNTS if count is None else [count]
    trials = []
    for done, number in enumerate(counts):
        progress(f"Trying {number} clusters", done / len(counts))
        trials.append(fit_clusters(values, names, method, number, seed))
    measure = "hypervolume" if method == "gg" else "xie_beni"
    best = min(
        trials, key=lambda trial: (trial.collapsed is not None, trial.validity.get(measure, np.inf))
    )
    if best.collapsed:
        warn(f"The clustering collapsed: {best.collapsed}. Ask for fewer, or use another method.")
    labels = best.labels(values)
    found = pd.DataFrame.from_dict(
        {
            str(len(trial)): {**trial.validity, "collapsed": bool(trial.collapsed)}
            for trial in trials
        },
        "index",
    )
    settings = {"method": method, "trials": table_as_data(found)}
    samples = np.bincount(labels[labels >= 0], minlength=len(best)).tolist()
    fitted = FittedElectrofacies(
        families={name: name for name in tables if tables[name].notna().any(axis=None)},
        simulated=any(well.simulated for well in wells),
        recipe="electrofacies",
        labels=f"{len(best)} clusters by {method}, with no labels",
        label_curve=None,
        names={},
        scheme_data=None,
        zone=interval if isinstance(interval, str) else None,
        inputs=[CoveredInput(name, units[name], coverage=coverage[name]) for name in names],
        interval_lengths=_ANY_LENGTH,
        penalty=None,
        familiarity=fit_familiarity(names, values[labels >= 0], labels[labels >= 0]),
        **_classes_and_learner(
            ClusterClasses(best, [], samples), _cluster_names(len(best)), settings
        ),
    )
    return ElectrofaciesModel(fitted)


def _cluster_names(count: int) -> list[str]:
    return [f"E{number}" for number in range(1, count + 1)]


def _classes_and_learner(
    found: ClusterClasses, names: list[str], settings: Mapping[str, Any]
) -> dict[str, Any]:
    distinct = list(dict.fromkeys(names))
    # Named classes take the colour of their name.
    colours = {
        name: {"colour": colour} for name, colour in zip(_cluster_names(30), PALETTE, strict=False)
    }
    classes = make_classes(
        distinct,
        {name: {"code": i + 1, **colours.get(name, {})} for i, name in enumerate(distinct)},
    )
    found = replace(found, class_index=[distinct.index(name) for name in names])
    logs = found.clusters.logs
    learner = Learner(
        steps=[("RangeFilter", {"limits": "physical"}), ("LogResistivity", {})],
        features=logs,
        categories={},
        met=list(range(len(classes))),
        members=[Member(ClusterClassifier(found), list(range(len(logs))))],
        settings=settings,
        temperature=1.0,
        decoder=None,
    )
    samples = np.bincount(found.class_index, found.samples).astype(int).tolist()
    return {"classes": classes, "class_samples": samples, "learners": {WHOLE: learner}}
