"""The answers of a blind test's folds, pooled into scores."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, beds_from_samples, run_starts
from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import cells, nearest
from welly_ml.core._units import convert_depth
from welly_ml.core._windows import depths_of
from welly_ml.facies._data import LabelledWell, TrainingSet
from welly_ml.facies._model import FaciesModel
from welly_ml.facies._scores import FaciesScores
from welly_ml.learning._metrics import calibration_error, confusion_counts


@dataclass(frozen=True)
class Tested:
    """One fold's answer for one well, on that well's table; -1 where this fold has none."""

    well: LabelledWell
    kinds: np.ndarray
    probabilities: np.ndarray
    commonest: int
    beds: Beds
    model: FaciesModel


@dataclass(frozen=True)
class BlindResult:
    scores: FaciesScores
    predictions: Mapping[str, Beds]
    models: Mapping[str, FaciesModel]


def _joined(parts: list[Tested]) -> tuple[np.ndarray, np.ndarray, np.ndarray, Beds]:
    """Kinds, confidence, the baseline's answer and beds, from each fold that tested the well."""
    fold = np.argmax([p.kinds >= 0 for p in parts], axis=0)
    rows = np.arange(len(fold))
    kinds = np.array([p.kinds for p in parts])[fold, rows]
    probabilities = np.array([p.probabilities for p in parts])[fold, rows]
    confidence = np.nan_to_num(probabilities[rows, kinds])
    beds = parts[0].beds
    if len(parts) > 1:
        depth = convert_depth(depths_of(parts[0].well.table), "m", beds.unit)
        names = [facies.name for facies in beds.classes]
        frame = pd.DataFrame(probabilities, pd.Index(depth, name="depth"), names)
        origin = replace(beds.origin, probabilities=frame.loc[:, frame.sum() > 0], unfamiliar=None)
        beds = beds_from_samples(depth, kinds, beds.classes, beds.unit, origin, confidence)
    beds = replace(beds, origin=replace(beds.origin, title="Blind"))
    return kinds, confidence, np.array([p.commonest for p in parts])[fold], beds


def _unfamiliar_share(parts: list[Tested], rows: np.ndarray) -> float:
    flagged = 0
    for own in parts:
        origin = own.beds.origin
        assert origin.depth is not None and origin.unfamiliar is not None
        flags = nearest(
            own.well.logs.metres(origin.depth), origin.unfamiliar * 1.0, depths_of(own.well.table)
        )
        flagged += int((flags[rows & (own.kinds >= 0)] == 1).sum())
    return flagged / int(rows.sum())


def pool(
    training: TrainingSet,
    tested: list[Tested],
    importance: pd.Series,
    penalty: np.ndarray | None,
    protocol: str,
) -> BlindResult:
    by_well, samples, predictions = {}, [], {}
    measured = [item.name for item in training.inputs if not item.place]
    for well in training.wells:
        parts = [part for part in tested if part.well.name == well.name]
        if not parts:
            continue
        kinds, confidence, commonest, predictions[well.name] = _joined(parts)
        rows = (kinds >= 0) & (well.kinds >= 0)
        if not rows.any():
            continue
        tops, bases = (edge[rows] for edge in cells(depths_of(well.table)))
        true, predicted = well.kinds[rows], kinds[rows]
        samples.append((true, predicted, confidence[rows], bases - tops))
        by_well[well.name] = {
            "family": well.family,
            "logs": int((well.table[rows][measured].notna().mean() >= 0.5).sum()),
            "samples": len(true),
            "accuracy": float(np.mean(predicted == true)),
            "baseline": float(np.mean(commonest[rows] == true)),
            "unfamiliar": _unfamiliar_share(parts, rows),
            "reference_beds": len(run_starts(tops, bases, true)),
            "predicted_beds": len(run_starts(tops, bases, predicted)),
        }
    if not samples:
        raise WellyMLError("No held-out well has the logs that the others were trained on.")

    true, predicted, confidence, metres = map(np.concatenate, zip(*samples, strict=True))
    names = np.array([facies.name for facies in training.labels.classes])
    met = np.union1d(true, predicted)
    counts = confusion_counts(true, predicted, len(names))[np.ix_(met, met)]
    thickness = confusion_counts(true, predicted, len(names), metres)[np.ix_(met, met)]
    intervals = any(well.interval is not None for well in training.wells)
    protocol += " Each was predicted " + ("in its interval" if intervals else "from top to bottom")
    protocol += " and scored where labelled."
    if any(well.logs.simulated for well in training.wells):
        protocol += " The wells are SIMULATED."
    scores = FaciesScores(
        protocol,
        pd.DataFrame.from_dict(by_well, orient="index").rename_axis("well"),
        pd.DataFrame(
            counts, pd.Index(names[met], name="true"), pd.Index(names[met], name="predicted")
        ),
        pd.DataFrame(
            {"reference": thickness.sum(axis=1), "predicted": thickness.sum(axis=0)},
            pd.Index(names[met], name="class"),
        ),
        importance.sort_values(ascending=False).rename("importance"),
        calibration_error(confidence, predicted == true),
        None
        if penalty is None or true.max() >= len(penalty)
        else -float(penalty[true, predicted].mean()),
    )
    folds = Counter(part.well.name for part in tested)
    models = {part.well.name: part.model for part in tested if folds[part.well.name] == 1}
    return BlindResult(scores, predictions, models)
