"""Why a bed has its class, in figures and in words."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._classes import fluid_groups
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._zones import Interval
from welly_ml.facies._evidence import Evidence, gather_evidence
from welly_ml.facies._predict import conclude
from welly_ml.facies._view import WellView

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies

_NOTABLE = 0.15  # of the largest contribution
_MOST_SAMPLES = 100


class _Explanation(pd.Series):
    """Prints its words above its figures. What is computed from it is a plain Series."""

    @property
    def _constructor(self) -> type[pd.Series]:
        return pd.Series

    def __repr__(self) -> str:
        return f"{self.attrs['words']}\n{super().__repr__()}"


def explain(
    model: FittedFacies, view: WellView, depth: float, interval: Interval | None
) -> pd.Series:
    """Each log's contribution to the class of the predicted bed at `depth`."""
    evidence, well = gather_evidence(model, view, interval), view.well
    beds = conclude(evidence, evidence.probabilities).beds
    (bed,) = beds.index_at(np.array([float(depth)]))
    if bed < 0:
        raise WellyMLError(f"Nothing is predicted at {depth:g} {well.unit} in {well.name}.")
    rows = np.flatnonzero(beds.index_at(evidence.depth) == bed)
    if len(rows) == 0:  # an interval has cut the bed between two samples
        rows = np.abs(evidence.depth - depth).argmin(keepdims=True)
    rows = rows[:: 1 + len(rows) // _MOST_SAMPLES]
    readings = view.table[evidence.rows].iloc[rows].dropna(axis=1, how="all")
    index = int(beds.class_index[bed])
    shares = _contributions(evidence, rows, index)
    absent = shares.index.intersection(list(model.logs)).difference(readings.columns)
    shares = shares.drop(absent).sort_values(ascending=False)

    assert beds.confidence is not None and beds.reasons is not None
    facies = evidence.classes[index]
    name = f"{facies.description.lower()} ({facies.name})" if facies.description else facies.name
    sentences = [
        f"The bed at {beds.tops[bed]:.1f}-{beds.bases[bed]:.1f} {well.unit} is called {name}, "
        f"with a confidence of {beds.confidence[bed]:.2f}.",
        *_grounds(evidence, rows, index, shares, readings),
    ]
    if missed := [log for log in model.known_support.logs if log in absent]:
        sentences.append(f"Not logged there: {listing(missed)}.")
    if beds.reasons[bed]:
        sentences.append(f"The call is unsupported: {beds.reasons[bed]}.")
    result = _Explanation(pd.concat([shares, pd.Series(0.0, absent)]), name=facies.name)
    result.attrs["words"] = " ".join(sentences)
    return result


def _contributions(evidence: Evidence, rows: np.ndarray, index: int) -> pd.Series:
    """Zero where the trees had no say in the class."""
    learner, logs = evidence.learner, list(evidence.model.logs)
    kin = [index, *fluid_groups(evidence.classes).get(index, [])]
    met = [position for position in kin if position in learner.met]
    if not met or evidence.carbonate[rows].mean() > 0.5:
        return pd.Series(0.0, logs)
    return sum(learner.contributions(evidence.matrix[rows], i, logs) for i in met) / len(met)


def _grounds(
    evidence: Evidence, rows: np.ndarray, index: int, shares: pd.Series, readings: pd.DataFrame
) -> list[str]:
    units = evidence.model.logs

    def reading(log: str) -> str:
        if log not in readings:
            return log
        if not pd.api.types.is_numeric_dtype(readings[log]):
            return f"{log} ({readings[log].mode().iloc[0]})"
        return f"{log} ({readings[log].median():.3g} {units[log]})".replace(" )", ")")

    if evidence.carbonate[rows].mean() > 0.5:
        logs = [reading(log) for log in ("GR", "RHOB", "NPHI", "DT") if log in readings]
        return [f"It lies in a thick section that reads as carbonate: {listing(logs)}."]
    notable = shares[shares.abs() > _NOTABLE * shares.abs().max()]
    sides = {"For it": notable[notable > 0], "Against it": notable[notable < 0][::-1]}
    sentences = [
        f"{side}: {listing(map(reading, logs.index[:3]))}."
        for side, logs in sides.items()
        if len(logs)
    ]
    if evidence.foreign[rows].mean() > 0.5:
        sentences.append("The well is unlike those of training, so these count for little.")
    elif evidence.learner.equations:
        share = evidence.learner.equations
        sentences.append(f"The well's own interpretation has {share:.0%} of the vote.")
    if index in fluid_groups(evidence.classes):
        sentences.append("The logs cannot tell its fluid.")
    return sentences
