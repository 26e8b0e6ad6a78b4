"""P10 and P90 from the errors made on held-out wells: normalised conformal prediction.

The size of the error is modelled first. The quantiles are those of error over that size.
"""

import numpy as np
from msgspec import field
from msgspec.structs import replace
from scipy.optimize import minimize

from welly_ml.learning._model_file import Record, require

# These and the bounds in `fit_band` were chosen on the curve benchmarks in docs/benchmarks.md.
_KNOTS = (2, 25, 50, 75, 98)  # percentiles of the answer
_RIDGE = 0.01


class Band(Record, frozen=True):
    """The log of the error's size is linear in the terms of `terms`."""

    knots: list[float] = field(name="knots")
    typical: float = field(name="typical")
    slopes: list[float] = field(name="slopes")
    low: float = field(name="low", default=-1.0)
    high: float = field(name="high", default=1.0)

    def check(self) -> None:
        require(
            self.typical > 0 and self.low <= 0 <= self.high, "the band is not around the answer"
        )

    def size(self, answer: np.ndarray, disagreement: np.ndarray, missing: np.ndarray) -> np.ndarray:
        return self.typical * np.exp(self.terms(answer, disagreement, missing) @ self.slopes)

    def terms(
        self, answer: np.ndarray, disagreement: np.ndarray, missing: np.ndarray
    ) -> np.ndarray:
        """The level of the answer, how far the members differ, and which logs are missing."""
        levels = [np.interp(answer, self.knots, unit) for unit in np.eye(len(self.knots))]
        apart = np.log(0.3 + disagreement / self.typical)
        return np.column_stack([*levels, apart, missing, missing.mean(axis=1) ** 2])


def fit_band(
    errors: np.ndarray,
    answer: np.ndarray,
    disagreement: np.ndarray,
    missing: np.ndarray,
    weights: np.ndarray,
    natural: np.ndarray,
) -> Band:
    """`errors` are truth less answer. Rows that are not `natural` had logs taken away."""
    typical = float(np.average(np.abs(errors[natural]), weights=weights[natural])) or 1e-9
    band = Band(np.unique(np.percentile(answer, _KNOTS)).tolist(), typical, [])
    terms = band.terms(answer, disagreement, missing)
    sizes, shares = np.clip(np.abs(errors) / typical, 0.1, 20), weights / weights.sum()
    levels = len(band.knots)
    ridge = np.where(np.arange(terms.shape[1]) < levels, _RIDGE, _RIDGE / 20)

    def laplace_loss(slopes: np.ndarray) -> tuple[float, np.ndarray]:
        logarithm = terms @ slopes
        scaled = sizes * np.exp(-logarithm)
        loss = shares @ (logarithm + scaled) + ridge @ slopes**2
        return loss, (shares * (1 - scaled)) @ terms + 2 * ridge * slopes

    # Knowing less never narrows the band.
    bounds = [(-3, 3)] * levels + [(0.2, 1)] + [(0, 3)] * (missing.shape[1] + 1)
    start = np.clip(np.zeros(len(bounds)), *np.array(bounds).T)
    band = replace(band, slopes=minimize(laplace_loss, start, jac=True, bounds=bounds).x.tolist())
    scaled = (errors / band.size(answer, disagreement, missing))[natural]
    low, high = (_quantile(scaled, weights[natural], share) for share in (0.1, 0.9))
    # One family's bias would tilt the band for all, so it is kept nearer to even.
    half, tilt = max((high - low) / 2, 1e-9), (high + low) / 4
    low, high = min(tilt - half, -half / 4), max(tilt + half, half / 4)
    stretch = _quantile(np.maximum(scaled / low, scaled / high), weights[natural], 0.8)
    return replace(band, low=low * stretch, high=high * stretch)


def _quantile(values: np.ndarray, weights: np.ndarray, share: float) -> float:
    order = np.argsort(values)
    reached = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(reached, share * reached[-1])])
