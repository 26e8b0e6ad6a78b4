"""A log's vertical resolution, from the start of its variogram."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import nnls
from scipy.signal import fftconvolve

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import INPUT_LOGS
from welly_ml.core._table import select_columns
from welly_ml.resolution._log import Log, Response, stated_response
from welly_ml.resolution._response import USUAL, ToolResponse

_HALF_FOOT = 0.1524

# Checked on simulated beds.
_LAGS, _SPANS = 10, range(2, 11)  # in samples of half a foot
_RANGES = np.geomspace(0.02, 6.4, 40)  # metres over which rock stays alike
_FINE = 16  # parts of a sample, for the model
_FEWEST = 100  # samples
_ORDINARY = ToolResponse(0.76)
_UNBLURRED = 2.5  # the second lag over the first, for sharp beds averaged over each sample
_KNEE = 0.75  # of the steepest rise
_CORRELATED = 0.7  # Masoudi's (2017)


@dataclass(frozen=True)
class Variogram:
    """Three estimates of the span, in metres. `fitted` is the model behind the first."""

    lags: np.ndarray
    gamma: np.ndarray
    fitted: np.ndarray
    step: float
    span: float
    knee: float
    correlation: float


def variogram_of(log: Log) -> Variogram:
    step, runs = next(iter(log.runs.items()), (0.0, []))
    if sum(len(run.values) for run in runs) < _FEWEST or not any(np.ptp(r.values) for r in runs):
        raise WellyMLError(f"{log.name} needs {_FEWEST} samples that vary to show its resolution.")
    return variogram([run.values for run in runs], step)


def variogram(runs: Sequence[np.ndarray], step: float) -> Variogram:
    """A finely sampled log is looked at every half foot or so, to reach as far."""
    stride = max(1, round(_HALF_FOOT / step))
    lags = stride * np.arange(1, _LAGS + 1)
    pairs = [np.concatenate([run[lag:] - run[:-lag] for run in runs]) for lag in lags]
    if len(pairs[-1]) == 0:
        raise WellyMLError("The log is in pieces too short for a variogram.")
    gamma = np.array([np.mean(differences**2) / 2 for differences in pairs])
    spacing = stride * step
    fits = [fit for span in _SPANS for fit in _fits(gamma, span, _RANGES / spacing)]
    _, span, fitted = min(fits, key=lambda fit: fit[0])

    rises = np.diff(gamma, prepend=0)
    knee = int(rises.argmax())
    while knee + 1 < _LAGS and rises[knee + 1] >= _KNEE * rises.max():
        knee += 1
    below = np.flatnonzero(1 - gamma / np.concatenate(runs).var() < _CORRELATED)
    correlation = (below[0] + 1) * spacing if len(below) else np.nan
    return Variogram(
        lags * step, gamma, fitted, step, span * spacing, (knee + 1) * spacing, correlation
    )


def resolution_table(well: WellLogs, logs: Sequence[str] | None) -> pd.DataFrame:
    rows = {}
    for log in (Log.of(well, name) for name in logs or select_columns(well, INPUT_LOGS)):
        try:
            fit = variogram_of(log)
        except WellyMLError as error:
            if logs:
                raise
            warn(str(error))
            continue
        usual = USUAL[log.column.name].span if log.column.name in USUAL else np.nan
        thinnest = fit.span + fit.step
        rows[log.name] = fit.step, fit.span, fit.knee, fit.correlation, usual, thinnest
    columns = ["step", "span", "knee", "correlation", "usual_span", "thinnest"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("log").round(4)


def response_of(log: Log, response: Response) -> tuple[ToolResponse, str]:
    """The response to use, and where it came from."""
    if stated := stated_response(log.column.name, response):
        return stated, "as usual for this log" if response is None else "as given"
    try:
        return ToolResponse(variogram_of(log).span), "from its variogram"
    except WellyMLError as error:
        raise WellyMLError(f"{error} Give its span in metres as response= (--response).") from None


def cautious_response(log: Log) -> tuple[ToolResponse | None, str]:
    """The shorter of the usual response and the variogram's; or None, and the reason.

    Gradual rock lengthens the estimate, whereas only a sharper tool can shorten it.
    """
    usual = USUAL.get(log.column.name)
    try:
        fit = variogram_of(log)
    except WellyMLError:
        return response_of(log, None)
    samples = round(fit.span / fit.lags[0])
    straight = fit.gamma[1] < _UNBLURRED * fit.gamma[0]
    if samples <= _SPANS[0] or (samples <= _SPANS[1] and straight):
        return None, f"its variogram shows no blur longer than {2 * fit.lags[0]:.2f} m"
    if usual and usual.span <= fit.span + fit.lags[0] / 2:
        return usual, "as usual for this log"
    if samples >= _SPANS[-1] and not usual:
        return _ORDINARY, "since its variogram shows only that it is smooth"
    return ToolResponse(fit.span), "from its variogram"


def _fits(
    gamma: np.ndarray, span: int, reaches: np.ndarray
) -> Iterator[tuple[float, int, np.ndarray]]:
    """Misfit, span and model of bedded rock seen through a triangle, plus noise. In samples.

    Beds of random thickness have an exponential covariance, and more regular ones a spherical.
    """
    kernel = ToolResponse(span).membership(np.arange(-span * _FINE, span * _FINE + 1) / _FINE)
    twice = fftconvolve(kernel, kernel)
    apart = np.abs(
        np.arange(_LAGS + 1)[:, None] - (np.arange(len(twice)) - len(twice) // 2) / _FINE
    )
    # The first lags show most of the tool, and are the best known.
    weights = 1 / np.maximum(gamma / gamma.max(), 1e-9) / np.arange(1, _LAGS + 1) ** 2
    for reach in reaches:
        near = np.minimum(apart / reach, 1)
        for rock in (np.exp(-apart / reach), 1 - 1.5 * near + 0.5 * near**3):
            covariance = rock @ twice
            terms = np.column_stack([np.ones(_LAGS), 1 - covariance[1:] / covariance[0]])
            amounts, misfit = nnls(terms * weights[:, None], gamma / gamma.max() * weights)
            yield misfit, span, terms @ amounts * gamma.max()
