"""Fuzzy c-means, Gustafson-Kessel and Gath-Geva as scikit-learn clusterers."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.cluster import kmeans_plusplus
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data
from threadpoolctl import threadpool_limits

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.petrophysics._geometry import Geometry, collapse, shapes, weighted_centres

_MOST_FOR_STARTS = 4000
_RIDGE = 1e-6  # of the samples' variance


class FuzzyCMeans(ClusterMixin, BaseEstimator):
    """Fuzzy c-means, for round clusters. Scale the features first.

    Parameters
    ----------
    n_clusters, max_iter, random_state
        As for scikit-learn's KMeans.
    m
        The fuzzifier, above 1: the higher, the more clusters overlap.
    n_init
        Starts, of which the best is kept. With many samples they are tried on some of them.
    tol
        Stop when no membership moves by more.

    Attributes
    ----------
    cluster_centers_, labels_, memberships_, objective_, n_iter_
        Clusters are numbered by their first feature.
    collapsed_
        None; or why there are really fewer clusters, which also draws a warning.
    """

    def __init__(
        self,
        n_clusters: int = 4,
        *,
        m: float = 2.0,
        n_init: int = 5,
        max_iter: int = 300,
        tol: float = 1e-5,
        random_state: Any = 0,
    ) -> None:
        self.n_clusters = n_clusters
        self.m = m
        self.n_init = n_init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Find the clusters.

        Parameters
        ----------
        X
            Samples by features, scaled alike and with no NaN.
        y
            Not used. It is there for scikit-learn's pipelines.

        Returns
        -------
        Self
            The fitted clusterer.
        """
        samples = np.ascontiguousarray(validate_data(self, X, dtype=float).T)
        count = samples.shape[1]
        if not (self.m > 1 and min(self.n_clusters, self.n_init, self.max_iter) >= 1):
            raise WellyMLError("m must be above 1, and n_clusters, n_init and max_iter at least 1.")
        if count < self.n_clusters:
            raise ValueError(f"n_samples={count} should be >= n_clusters={self.n_clusters}.")
        geometry, self.n_iter_ = self._search(samples)
        self._geometry = geometry = geometry.ordered(np.argsort(geometry.centres[:, 0]))
        distances = geometry.distances(samples)
        self.cluster_centers_ = geometry.centres
        self.memberships_ = geometry.memberships(distances).T
        self.labels_ = self.memberships_.argmax(axis=1)
        self.objective_ = self._objective(geometry, distances)
        self.collapsed_ = collapse(samples, geometry, self.labels_)
        if self.collapsed_:
            warn(f"{type(self).__name__} collapsed: {self.collapsed_}.")
        return self

    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        """Give each sample's membership of each cluster.

        Parameters
        ----------
        X
            Samples by features, scaled as in `fit`.

        Returns
        -------
        numpy.ndarray
            Samples by clusters. A row sums to 1, but memberships are not probabilities.
        """
        check_is_fitted(self)
        samples = validate_data(self, X, dtype=float, reset=False).T
        return self._geometry.memberships(self._geometry.distances(samples)).T

    def predict(self, X: ArrayLike) -> np.ndarray:
        """Give each sample the cluster of its largest membership.

        Parameters
        ----------
        X
            Samples by features, scaled as in `fit`.

        Returns
        -------
        numpy.ndarray
            The clusters' numbers, from 0.
        """
        return self.predict_proba(X).argmax(axis=1)

    def _search(self, samples: np.ndarray) -> tuple[Geometry, int]:
        rng = check_random_state(self.random_state)
        some = np.ascontiguousarray(
            samples[:, rng.permutation(samples.shape[1])[:_MOST_FOR_STARTS]]
        )
        with threadpool_limits(1, "blas"):  # threads only slow matrices this thin
            starts = [self._from_scratch(some, rng) for _ in range(self.n_init)]
            geometry = min(starts, key=lambda start: self._objective(start, start.distances(some)))
            return self._converge(samples, geometry, self.tol)

    def _from_scratch(self, samples: np.ndarray, rng: np.random.RandomState) -> Geometry:
        return self._converge(samples, self._start(samples, rng), max(self.tol, 1e-3))[0]

    def _start(self, samples: np.ndarray, rng: np.random.RandomState) -> Geometry:
        return Geometry(kmeans_plusplus(samples.T, self.n_clusters, random_state=rng)[0], self.m)

    def _converge(
        self, samples: np.ndarray, geometry: Geometry, tol: float
    ) -> tuple[Geometry, int]:
        memberships, rounds, moved = geometry.memberships(geometry.distances(samples)), 0, np.inf
        while rounds < self.max_iter and moved > tol:
            geometry = self._update(samples, memberships)
            before, memberships = memberships, geometry.memberships(geometry.distances(samples))
            before -= memberships
            rounds, moved = rounds + 1, max(before.max(), -before.min())
        return geometry, rounds

    def _update(self, samples: np.ndarray, memberships: np.ndarray) -> Geometry:
        return Geometry(weighted_centres(samples, memberships**self.m), self.m)

    def _objective(self, geometry: Geometry, distances: np.ndarray) -> float:
        return float(np.sum(geometry.memberships(distances) ** self.m * distances))


class GustafsonKessel(FuzzyCMeans):
    """Fuzzy clustering that finds elongated clusters of equal volume.

    Parameters
    ----------
    n_clusters, m, n_init, max_iter, tol, random_state
        As for `FuzzyCMeans`, whose attributes it also has.

    References
    ----------
    Gustafson and Kessel (1979).
    """

    def _start(self, samples: np.ndarray, rng: np.random.RandomState) -> Geometry:
        """Round clusters cut long ones across, so it starts from the shape of all the samples."""
        whole = shapes(samples, samples.mean(axis=1)[None], np.ones((1, samples.shape[1])))[0]
        chosen = kmeans_plusplus((whole[0] @ samples).T, self.n_clusters, random_state=rng)[1]
        return Geometry(samples.T[chosen], self.m, np.repeat(whole, self.n_clusters, axis=0))

    def _update(self, samples: np.ndarray, memberships: np.ndarray) -> Geometry:
        weights = memberships**self.m
        centres = weighted_centres(samples, weights)
        whiteners, volumes = shapes(samples, centres, weights)
        return Geometry(centres, self.m, whiteners * np.exp(volumes / len(samples))[:, None, None])


class GathGeva(FuzzyCMeans):
    """Fuzzy clustering whose clusters may differ in shape, size and density.

    Parameters
    ----------
    n_clusters, m, n_init, max_iter, tol, random_state
        As for `FuzzyCMeans`, whose attributes it also has.

    References
    ----------
    Gath and Geva (1989).
    """

    def _start(self, samples: np.ndarray, rng: np.random.RandomState) -> Geometry:
        return FuzzyCMeans(self.n_clusters, m=self.m)._from_scratch(samples, rng)

    def _update(self, samples: np.ndarray, memberships: np.ndarray) -> Geometry:
        centres = weighted_centres(samples, memberships**self.m)
        whiteners, volumes = shapes(
            samples, centres, memberships, _RIDGE * samples.var(axis=1).mean()
        )
        return Geometry(centres, self.m, whiteners, volumes - np.log(memberships.mean(axis=1)))

    def _objective(self, geometry: Geometry, distances: np.ndarray) -> float:
        """Minus the log-likelihood of the Gaussians, but for a constant."""
        offsets = 0 if geometry.offsets is None else geometry.offsets[:, None]
        return -float(np.logaddexp.reduce(-distances / 2 - offsets, axis=0).sum())


def fit_geometry(clusterer: FuzzyCMeans, samples: np.ndarray) -> Geometry:
    """The clusters alone, of features by samples, without the cost of `fit`'s attributes."""
    return clusterer._search(np.ascontiguousarray(samples))[0]
