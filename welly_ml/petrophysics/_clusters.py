"""Clusters of logs as data: the scaling, and what assigns a new sample to one."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.learning._inputs import comparable
from welly_ml.learning._model_file import Record, require
from welly_ml.petrophysics._clusterers import FuzzyCMeans, GathGeva, GustafsonKessel, fit_geometry
from welly_ml.petrophysics._geometry import Geometry, cluster_validity, collapse
from welly_ml.processors._values import RangeFilter

_FUZZY = {"fcm": FuzzyCMeans, "gk": GustafsonKessel, "gg": GathGeva}
METHODS = ("kmeans", *_FUZZY)
_MOST_SAMPLES = 30_000
_WILDEST = 6.0  # standard deviations; one hot streak must not become a cluster


class Clusters(Record, frozen=True):
    method: str = field(name="method")
    logs: list[str] = field(name="logs")
    centre: np.ndarray = field(name="centre")
    spread: np.ndarray = field(name="spread")
    geometry: Geometry = field(name="geometry")
    validity: Mapping[str, float] = field(name="validity")  # those that are finite
    collapsed: str | None = field(name="collapsed")

    def check(self) -> None:
        shapes = {self.centre.shape, self.spread.shape, self.geometry.centres.shape[1:]}
        require(shapes == {(len(self.logs),)}, "the clusters do not match their logs")
        require((self.spread > 0).all(), "a spread of the clustered logs is not positive")
        require(np.isfinite(self.memberships(self.centre[None])).all(), "a cluster has no centre")

    def __len__(self) -> int:
        return len(self.geometry.centres)

    def memberships(self, values: np.ndarray) -> np.ndarray:
        """By cluster and sample, from `cluster_values`. A row is judged by the logs that it has."""
        scaled = np.clip((values - self.centre) / self.spread, -_WILDEST, _WILDEST)
        patterns = np.isfinite(scaled) @ 2 ** np.arange(len(self.logs))
        result = np.full((len(self), len(values)), 1 / len(self))
        for pattern in np.unique(patterns[patterns > 0]):
            rows = patterns == pattern
            logs = np.isfinite(scaled[rows.argmax()])
            geometry = self.geometry.marginal(logs)
            result[:, rows] = geometry.memberships(
                geometry.distances(scaled[rows][:, logs].T.copy())
            )
        return result

    def centres(self) -> pd.DataFrame:
        """In the logs' own units."""
        table = pd.DataFrame(self.geometry.centres * self.spread + self.centre, columns=self.logs)
        return table.assign(**{name: 10 ** table[name] for name in RESISTIVITIES if name in table})

    def labels(self, values: np.ndarray) -> np.ndarray:
        """Each row's cluster, or -1 where a log is missing."""
        labels, complete = np.full(len(values), -1), np.isfinite(values).all(axis=1)
        labels[complete] = self.memberships(values[complete]).argmax(axis=0)
        return labels


def cluster_values(table: pd.DataFrame, logs: Sequence[str]) -> np.ndarray:
    return comparable(RangeFilter().fit_transform(table.reindex(columns=logs)), logs)


def fit_clusters(
    values: np.ndarray, logs: Sequence[str], method: str, count: int, seed: int
) -> Clusters:
    """Numbered by NPHI if that is among the logs, or else by the first."""
    if method not in METHODS:
        raise WellyMLError(f"There is no method {method!r}. {choices(str(method), METHODS)}")
    values = values[np.isfinite(values).all(axis=1)]
    values = values[:: 1 + len(values) // _MOST_SAMPLES]
    if not isinstance(count, int | np.integer) or not 2 <= count <= 30:
        raise WellyMLError(f"There can be 2 to 30 clusters, not {count}.")
    if len(np.unique(values, axis=0)) < 5 * count:
        raise WellyMLError(
            f"Too few different samples have all of {listing(logs)} for {count} clusters."
        )
    usual = np.clip(values, *np.percentile(values, [0.5, 99.5], axis=0))
    centre, spread = usual.mean(axis=0), np.where(np.ptp(usual, axis=0) > 0, usual.std(axis=0), 1)
    scaled = np.clip((values - centre) / spread, -_WILDEST, _WILDEST)
    if method == "kmeans":
        from sklearn.cluster import KMeans

        geometry = Geometry(
            KMeans(count, n_init=5, random_state=seed).fit(scaled).cluster_centers_, 2
        )
    else:
        geometry = fit_geometry(_FUZZY[method](count, tol=1e-4, random_state=seed), scaled.T)
    leading = list(logs).index("NPHI") if "NPHI" in logs else 0
    geometry = geometry.ordered(np.argsort(geometry.centres[:, leading]))
    memberships = geometry.memberships(geometry.distances(scaled.T))
    labels = memberships.argmax(axis=0)
    validity = cluster_validity(scaled, labels if method == "kmeans" else memberships.T)
    validity = {name: value for name, value in validity.items() if np.isfinite(value)}
    return Clusters(
        method, list(logs), centre, spread, geometry, validity, collapse(scaled.T, geometry, labels)
    )
