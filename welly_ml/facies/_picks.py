"""Picks: a few labelled intervals in the well that is being predicted, and their worth."""

from __future__ import annotations

import functools
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples, run_lasts, run_starts
from welly_ml.core._classes import FaciesClass, name_for_code
from welly_ml.core._errors import WellyMLError, choices, warn
from welly_ml.core._grid import cells, typical_step, unbroken_runs
from welly_ml.core._logs import WellLogs
from welly_ml.core._progress import Progress
from welly_ml.core._zones import Interval, inside
from welly_ml.facies._adapt import AdaptationBasis, adapt, adaptation_basis, most_telling
from welly_ml.facies._data import LabelledWell
from welly_ml.facies._evidence import Evidence, gather_evidence
from welly_ml.facies._predict import (
    Prediction,
    choose_classes,
    conclude,
    predict,
)

if TYPE_CHECKING:
    from welly_ml.facies._model import FittedFacies

_FULL_WEIGHT = 8  # a pick's samples count in full up to this many; neighbours repeat each other
_SUGGESTED_THICKNESS = 1.0  # metres
_HALF_PICK, _UNSCORED = 3, 7  # samples of a trial's picks, and beside them


@dataclass(frozen=True)
class _Request:
    """Equal to another if it is of the same model, and of a well with the same content."""

    model: FittedFacies
    digest: bytes
    well: WellLogs = field(compare=False)
    interval: Interval | None = field(compare=False)

    @classmethod
    def of(cls, model: FittedFacies, well: WellLogs, interval: Interval | None) -> _Request:
        about = well.name, well.uwi, well.unit, well.zones, well.mapping, well.header, interval
        digest = hashlib.sha256(repr(about).encode())
        for channel in well.channels:
            digest.update(repr((channel.mnemonic, channel.unit, channel.description)).encode())
            digest.update(channel.depth.tobytes())
            digest.update(pd.util.hash_array(channel.values).tobytes())
        return cls(model, digest.digest(), well, interval)


@functools.lru_cache(maxsize=1)
def _ready_for_picks(request: _Request) -> tuple[Evidence, AdaptationBasis]:
    """Remembered, since picks are added one by one and this is most of the work."""
    view = request.model.view_of(request.well)
    evidence = gather_evidence(request.model, view, request.interval)
    return evidence, adaptation_basis(evidence)


def predict_with_picks(
    model: FittedFacies,
    well: WellLogs,
    interval: Interval | None,
    min_thickness: float,
    picks: Beds | None,
) -> Prediction:
    if picks is None:
        return predict(model, model.view_of(well), interval, min_thickness)
    evidence, basis = _ready_for_picks(_Request.of(model, well, interval))
    picks = picks_in_classes(picks, evidence.classes)
    proba, _ = adapted(evidence, picks, basis)
    prediction = conclude(evidence, proba, min_thickness)
    beds = with_picks_laid_over(
        prediction.beds, picks if evidence.ranges is None else picks.within(evidence.ranges)
    )
    method = f"{beds.origin.method}, adapted to picks"
    return replace(prediction, beds=replace(beds, origin=replace(beds.origin, method=method)))


def suggest_picks(
    model: FittedFacies, well: WellLogs, count: int, interval: Interval | None, picks: Beds | None
) -> pd.DataFrame:
    if count < 1:
        raise WellyMLError(f"Ask for at least one pick, not {count}.")
    evidence, basis = _ready_for_picks(_Request.of(model, well, interval))
    proba, picked = evidence.probabilities, np.zeros(len(evidence.matrix), bool)
    if picks is not None:
        proba, picked = adapted(evidence, picks_in_classes(picks, evidence.classes), basis)

    among = None if evidence.ranges is None else inside(evidence.depth, evidence.ranges)
    starts, lasts = telling_windows(evidence, basis, proba, count, picked, among)
    tops, bases = (edge[evidence.rows] for edge in cells(evidence.view.depth))
    means = np.array([proba[a : b + 1].mean(axis=0) for a, b in zip(starts, lasts, strict=True)])
    means = means.reshape(len(starts), proba.shape[1])
    names = [evidence.classes[index].name for index in means.argmax(axis=1)]
    edges = {"top": tops[starts].round(4), "base": bases[lasts].round(4)}
    return pd.DataFrame({**edges, "predicted": names, "confidence": means.max(axis=1)})


def telling_windows(
    evidence: Evidence,
    basis: AdaptationBasis,
    proba: np.ndarray,
    count: int,
    picked: np.ndarray | None = None,
    among: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The first and last sample of each window to pick. Only samples `among` these matter."""
    metres = evidence.metres
    size = max(1, round(_SUGGESTED_THICKNESS / typical_step(metres)))
    starts = np.concatenate([np.arange(run.start, run.stop, size) for run in unbroken_runs(metres)])
    lasts = run_lasts(starts, len(metres))
    known = np.logical_or.reduceat(
        np.zeros(len(metres), bool) if picked is None else picked, starts
    )
    among = np.ones(len(metres), bool) if among is None else among
    allowed = np.logical_and.reduceat(among, starts)
    allowed = allowed if allowed.any() else np.logical_or.reduceat(among, starts)
    relevant = proba[:, basis.columns] * among[:, None]
    order = most_telling(basis, relevant, starts, known, allowed, count)
    return starts[order], lasts[order]


def picks_in_classes(picks: Beds, classes: tuple[FaciesClass, ...]) -> Beds:
    """Picks may give a model's class by its name, in any case, or by its code."""
    position = {facies.name.casefold(): i for i, facies in enumerate(classes)}
    position = {name_for_code(c.code).casefold(): i for i, c in enumerate(classes)} | position
    position |= {facies.name: i for i, facies in enumerate(classes)}
    class_index = []
    for name in picks.names:
        class_index.append(position.get(name, position.get(name.casefold(), -1)))
        if class_index[-1] < 0:
            known = choices(name, (facies.name for facies in classes))
            raise WellyMLError(
                f"A pick is of class {name!r}, which the model does not have. {known}"
            )
    return replace(picks, class_index=np.array(class_index, dtype=int), classes=classes)


def adapted(
    evidence: Evidence, picks: Beds, basis: AdaptationBasis
) -> tuple[np.ndarray, np.ndarray]:
    """The probabilities, certain where picked; and which samples those are."""
    depth = evidence.depth
    pick = picks.index_at(depth)
    if idle := len(picks) - len(np.unique(pick[pick >= 0])):
        warn(
            f"{idle} of {len(picks)} picks hold no predicted sample of {evidence.well.name}, so "
            f"teach nothing. Their depths must be in {evidence.well.unit}."
        )
    # A class that training never met is honoured, but there is nothing to adapt for it.
    column = np.full(len(picks.classes) + 1, -1)
    column[basis.columns] = np.arange(len(basis.columns))
    labels = column[picks.class_at(depth)]
    rows = np.flatnonzero(labels >= 0)
    if len(rows) == 0:
        return evidence.probabilities, pick >= 0
    weight = np.minimum(1, np.sqrt(_FULL_WEIGHT / np.bincount(pick[rows])[pick[rows]]))
    proba = np.zeros(evidence.probabilities.shape)
    proba[:, basis.columns] = adapt(basis, rows, labels[rows], weight, len(set(pick[rows])))
    proba[rows] = np.eye(len(evidence.classes))[basis.columns[labels[rows]]]
    return proba, pick >= 0


def with_picks_laid_over(beds: Beds, picks: Beds) -> Beds:
    """The picks at exactly their own depths, and the beds around them."""
    free = np.column_stack([np.append(-np.inf, picks.bases), np.append(picks.tops, np.inf)])
    rest = beds.within(free)
    assert rest.confidence is not None and rest.reasons is not None
    order = np.argsort(np.append(rest.tops, picks.tops))
    tops, bases, class_index, confidence, reasons = (
        np.append(around, picked)[order]
        for around, picked in [
            (rest.tops, picks.tops),
            (rest.bases, picks.bases),
            (rest.class_index, picks.class_index),
            (rest.confidence, np.ones(len(picks))),
            (rest.reasons, np.full(len(picks), "", dtype=object)),
        ]
    )
    starts = np.union1d(run_starts(tops, bases, class_index), run_starts(tops, bases, reasons))
    means = np.add.reduceat(confidence * (bases - tops), starts) / np.add.reduceat(
        bases - tops, starts
    )
    lasts = run_lasts(starts, len(tops))
    origin = beds.origin
    if origin.draws is not None and origin.depth is not None:
        picked = picks.class_at(origin.depth).astype(origin.draws.dtype)
        origin = replace(origin, draws=np.where(picked >= 0, picked, origin.draws))
    return replace(
        beds,
        tops=tops[starts],
        bases=bases[lasts],
        class_index=class_index[starts],
        confidence=means,
        reasons=reasons[starts],
        origin=origin,
    )


def try_picks(
    wells: Sequence[LabelledWell],
    models: Mapping[str, FittedFacies],
    counts: Sequence[int],
    progress: Progress,
) -> pd.DataFrame:
    if not models:
        raise WellyMLError("Trying picks takes wells that were held out whole.")
    if not counts or min(counts) < 1:
        raise WellyMLError(f"The numbers of picks must be 1 or more, not {counts}.")
    tallies = []
    for done, well in enumerate(well for well in wells if well.name in models):
        progress(f"Trying picks in {well.name}", done / len(models))
        evidence = gather_evidence(models[well.name], well.view, well.interval)
        basis, true = adaptation_basis(evidence), well.class_index[evidence.rows]
        labelled = np.flatnonzero(true >= 0)
        if len(labelled) == 0:
            continue
        plain = choose_classes(evidence, evidence.probabilities)[0]
        # As a user would, ask only where a label can be had.
        starts, lasts = telling_windows(
            evidence, basis, evidence.probabilities, max(counts), among=true >= 0
        )
        for count in counts:
            even = labelled[((np.arange(count) + 0.5) / count * len(labelled)).astype(int)]
            for placing, centres in (("even", even), ("suggested", (starts + lasts)[:count] // 2)):
                rows = np.clip(
                    centres[:, None] + np.arange(-_HALF_PICK, _HALF_PICK + 1), 0, len(true) - 1
                )
                class_index = np.full(len(well.table), -1)
                class_index[np.flatnonzero(evidence.rows)[rows]] = true[rows]
                picks = beds_from_samples(
                    well.view.depth, class_index, evidence.classes, well.logs.unit, Origin()
                )
                proba, _ = adapted(evidence, picks, basis)
                far = np.abs(labelled[:, None] - centres).min(axis=1) > _HALF_PICK + _UNSCORED
                right = (
                    answer[labelled[far]] == true[labelled[far]]
                    for answer in (plain, choose_classes(evidence, proba)[0])
                )
                tallies.append((count, placing, far.sum(), *map(np.sum, right)))
    totals = pd.DataFrame(tallies, columns=["picks", "placing", "samples", "without", "with"])
    totals = totals.groupby(["picks", "placing"]).sum()
    return totals[["without", "with"]].div(totals["samples"], axis=0).reset_index()
