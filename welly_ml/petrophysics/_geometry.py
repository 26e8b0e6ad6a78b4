"""Fuzzy clusters as plain arrays, and whether they are any good.

Samples run along the last axis, which is fastest.
"""

import numpy as np
from msgspec import field
from msgspec.structs import replace
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist

from welly_ml.core._errors import WellyMLError
from welly_ml.learning._model_file import Record, require

_EIGENVALUE_FLOOR = 1e-6
_TINY = 1e-300
_SMALLEST_SHARE = 0.005
_SAME_PLACE = 0.05  # of the samples' spread


class Geometry(Record, frozen=True):
    """Centres and, but for round clusters, the matrices that make each one round.

    With `offsets`, each cluster is a Gaussian, and those are the logs of its volume over its prior.
    """

    centres: np.ndarray = field(name="centres")
    fuzzifier: float = field(name="fuzzifier")
    whiteners: np.ndarray | None = field(name="whiteners", default=None)
    offsets: np.ndarray | None = field(name="offsets", default=None)

    def check(self) -> None:
        require(self.fuzzifier > 1, "the fuzzifier is not above 1")

    def distances(self, samples: np.ndarray) -> np.ndarray:
        """Squared, by cluster and sample."""
        result = np.empty((len(self.centres), samples.shape[1]))
        for i, centre in enumerate(self.centres):
            away = samples - centre[:, None]
            away = away if self.whiteners is None else self.whiteners[i] @ away
            np.einsum("ij,ij->j", away, away, out=result[i])
        return result

    def memberships(self, distances: np.ndarray) -> np.ndarray:
        if self.offsets is not None:
            logarithms = -distances / 2 - self.offsets[:, None]
            odds = np.exp(np.maximum(logarithms - logarithms.max(axis=0), -600))
        else:
            odds = np.maximum(distances, _TINY)
            np.divide(odds.min(axis=0), odds, out=odds)
            if self.fuzzifier != 2:
                odds **= 1 / (self.fuzzifier - 1)
        odds /= odds.sum(axis=0)
        return odds

    def marginal(self, features: np.ndarray) -> "Geometry":
        """The same clusters as seen in only those features that a mask keeps."""
        if features.all() or self.whiteners is None:
            return replace(self, centres=self.centres[:, features])
        covariances = np.linalg.inv(self.whiteners.transpose(0, 2, 1) @ self.whiteners)
        whiteners = np.linalg.inv(np.linalg.cholesky(covariances[:, features][:, :, features]))
        change = np.linalg.slogdet(self.whiteners)[1] - np.linalg.slogdet(whiteners)[1]
        offsets = None if self.offsets is None else self.offsets + change
        return Geometry(self.centres[:, features], self.fuzzifier, whiteners, offsets)

    def ordered(self, order: np.ndarray) -> "Geometry":
        whiteners, offsets = (
            None if a is None else a[order] for a in (self.whiteners, self.offsets)
        )
        return Geometry(self.centres[order], self.fuzzifier, whiteners, offsets)


def weighted_centres(samples: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return weights @ samples.T / np.maximum(weights.sum(axis=1), _TINY)[:, None]


def shapes(
    samples: np.ndarray, centres: np.ndarray, weights: np.ndarray, ridge: float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """For each cluster's covariance: the matrix that whitens it, and the log of its volume."""
    covariances = []
    for centre, weight in zip(centres, weights, strict=True):
        away = samples - centre[:, None]
        covariances.append((away * weight) @ away.T / max(weight.sum(), _TINY))
    sizes, axes = np.linalg.eigh(covariances)
    sizes = np.maximum(sizes + ridge, np.maximum(_EIGENVALUE_FLOOR * sizes[:, -1:], 1e-30))
    return axes.transpose(0, 2, 1) / np.sqrt(sizes)[..., None], np.log(sizes).sum(axis=1) / 2


def cluster_validity(X: ArrayLike, memberships: ArrayLike) -> dict[str, float]:
    """Measure how compact and distinct some clusters are, to choose their number.

    Parameters
    ----------
    X
        Samples by features.
    memberships
        Samples by clusters, or one label for each sample.

    Returns
    -------
    dict[str, float]
        Five measures. Lower is better for ``hypervolume`` and ``xie_beni``. Higher is better for
        ``partition_density``, ``average_density`` and ``partition_coefficient``.

    References
    ----------
    Gath and Geva (1989); Xie and Beni (1991).
    """
    samples, shares = np.asarray(X, float).T, np.asarray(memberships)
    shares = (shares == np.unique(shares)[:, None] if shares.ndim == 1 else shares.T).astype(float)
    if samples.ndim != 2 or shares.shape[1] != samples.shape[1]:
        raise WellyMLError("X and memberships need a row for each sample.")
    centres = weighted_centres(samples, shares**2)
    whiteners, logarithms = shapes(samples, centres, shares)
    volumes = np.exp(logarithms)
    central = np.sum(shares * (Geometry(centres, 2, whiteners).distances(samples) < 1), axis=1)
    scatter = np.mean(np.sum(shares**2 * Geometry(centres, 2).distances(samples), axis=0))
    nearest = pdist(centres, "sqeuclidean").min() if len(centres) > 1 else 0
    return {
        "hypervolume": float(volumes.sum()),
        "average_density": float(np.mean(central / volumes)),
        "partition_density": float(central.sum() / volumes.sum()),
        "partition_coefficient": float(np.mean(np.sum(shares**2, axis=0))),
        "xie_beni": float(scatter / nearest) if nearest else np.inf,
    }


def collapse(samples: np.ndarray, geometry: Geometry, labels: np.ndarray) -> str | None:
    """Why there are really fewer clusters than were asked for, if there are."""
    count = len(geometry.centres)
    if empty := int(np.sum(np.bincount(labels, minlength=count) < _SMALLEST_SHARE * len(labels))):
        return f"{empty} of {count} clusters hold next to no samples"
    spread = np.sqrt(samples.var(axis=1).sum())
    if count > 1 and pdist(geometry.centres).min() < _SAME_PLACE * spread:
        return f"two of the {count} clusters have the same centre"
    return None
