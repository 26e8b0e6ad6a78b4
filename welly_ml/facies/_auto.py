"""The recipe `auto`: several unlike classifiers, weighted by how they do on held-out wells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from welly_ml.core._progress import Progress, part
from welly_ml.facies._data import Rows
from welly_ml.facies._decode import Decoder, tune_decoder
from welly_ml.facies._learner import Member
from welly_ml.learning._calibration import blend_weights, fit_temperature, tempered
from welly_ml.learning._network import fit_classifier
from welly_ml.learning._trees import Trees, fit_trees
from welly_ml.processors._steps import Step, random_drops, without_logs

# These and the windows of `auto_steps` were chosen while looking at the blind scores on Volve,
# FORCE 2020 and Panoma in docs/benchmarks.md.
_INNER_FOLDS = 3
_FEWEST_TO_SPLIT = 60  # rows
_FEWEST_ROWS, _MOST_ROWS = 24_000, 90_000  # that are sampled for one fit
_MOST_HELD_OUT = 40_000  # rows of each inner fold
_SMALL, _LARGE = 15_000, 200_000  # rows; more data bears finer splits and longer training
_ROUNDS, _LARGE_ROUNDS, _DEPTH = 60, 130, 4
_RATE, _TRIAL_RATE = 0.2, 0.45  # a trial has a third of the rows, rounds and steps
_NETWORK_STEPS = 1200
_STRONGEST = 4  # features of the smallest network
_RARITY_POWER, _LEAST_SHARE = 0.2, 0.025  # of the weight of a rare class
_DROPPED_SHARE = 0.15  # of the rows, which are repeated with logs missing
_COMBINED = ("SEPARATION", "RWA")


@dataclass(frozen=True)
class Ensemble:
    members: Sequence[Member]
    settings: Mapping[str, Any]
    temperature: float = 1.0
    decoder: Decoder | None = None


def fit_auto(rows: Rows, costs: np.ndarray, seed: int, progress: Progress) -> Ensemble:
    """`costs` are those of each mistake, true classes down, which the decoder is tuned for."""
    # A rare class is drowned unless it is favoured; a penalty matrix decides that for itself.
    favour_rare = np.array_equal(costs, 1 - np.eye(rows.classes))
    splits = rows.splits(_INNER_FOLDS) if len(rows) >= _FEWEST_TO_SPLIT else []
    held_out, trials = [], []
    for fold, (train, test) in enumerate(splits):
        report = part(progress, 0.5 * fold / len(splits), 0.5 * (fold + 1) / len(splits))
        members = _fit_members(rows, train, favour_rare, seed, report, trial=True)
        held_out.append(rows.in_blocks(test, _MOST_HELD_OUT))
        matrix = rows.matrix[held_out[-1]]
        trials.append([member.predict_proba(matrix) for member in members.values()])
    members = _fit_members(
        rows, np.arange(len(rows)), favour_rare, seed, part(progress, 0.5, 1), trial=False
    )
    if not splits:
        return Ensemble(
            list(members.values()), {"weights": dict.fromkeys(members, 1 / len(members))}
        )

    tested = rows.take(np.concatenate(held_out))
    answers = np.concatenate(trials, axis=1)
    errors = answers - np.eye(rows.classes, dtype=np.float32)[tested.labels]
    weights = blend_weights(errors, len(np.unique(tested.families)))
    blended = np.tensordot(weights, answers, 1)
    temperature = fit_temperature(blended, tested.labels)
    decoder = tune_decoder(rows, tested, tempered(blended, temperature) @ costs, costs)
    settings = {
        "weights": dict(zip(members, weights.round(3).tolist(), strict=True)),
        "temperature": round(temperature, 3),
        "bed_cost": decoder.strength if decoder else 0.0,
    }
    kept = [
        Member(m.estimator, m.columns, float(w))
        for m, w in zip(members.values(), weights, strict=True)
    ]
    return Ensemble(kept, settings, temperature, decoder)


def _fit_members(
    rows: Rows, train: np.ndarray, favour_rare: bool, seed: int, progress: Progress, trial: bool
) -> dict[str, Member]:
    """A `trial` is a quicker fit of the same members, to be scored on wells held out."""
    rng = np.random.default_rng(seed)
    most = int(np.clip(len(train) // 5, _FEWEST_ROWS, _MOST_ROWS)) // (3 if trial else 1)
    sample, weights = _sample(rows, train, most, favour_rare, rng)
    matrix, labels = rows.matrix[sample], rows.labels[sample]
    lean, rich = lean_features(rows, matrix), rich_features(rows, matrix)
    matrix, labels, weights = _with_logs_dropped(rows, matrix, labels, weights, rng)
    small, large = len(train) < _SMALL, len(train) > _LARGE

    def trees(columns: list[int], rounds: int, share: float, report: Progress) -> Trees:
        rounds = rounds // 3 if trial else rounds
        settings = {
            "n_estimators": rounds,
            "learning_rate": _TRIAL_RATE if trial else _RATE,
            "max_depth": _DEPTH,
            "reg_lambda": len(labels) / 2000,
            "colsample_bynode": share,
            "max_bin": 48 if trial or small else 128,
            "seed": seed,
        }
        return fit_trees(matrix[:, columns], labels, rows.classes, settings, report, weights)

    def network(columns: list[int], report: Progress) -> Member:
        steps = _NETWORK_STEPS // (3 if trial else 1) * (4 if large else 1)
        fitted = fit_classifier(
            matrix[:, columns],
            labels,
            weights,
            report,
            steps=steps,
            classes=rows.classes,
            seed=seed,
        )
        return Member(fitted, columns)

    # Trees would split on raw GR, which fits the training wells as well and new ones worse.
    corrected = [i for i in lean if rows.features[i] != "GR"] or lean
    on_lean = trees(corrected, _ROUNDS, 1.0, part(progress, 0, 0.2))
    on_rich = trees(rich, _LARGE_ROUNDS if large else _ROUNDS, 0.25, part(progress, 0.2, 0.6))
    strongest = [corrected[i] for i in np.argsort(-on_lean.gains())]
    strongest = ([i for i in lean if i not in corrected] + strongest)[:_STRONGEST]
    return {
        "trees on the main logs": Member(on_lean, corrected),
        "trees on everything": Member(on_rich, rich),
        "network on the main logs": network(lean, part(progress, 0.6, 0.8)),
        "network on the strongest features": network(strongest, part(progress, 0.8, 1)),
    }


def _sample(
    rows: Rows, train: np.ndarray, most: int, favour_rare: bool, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Rows and their weights. Neighbours are nearly equal, so a common class needs few."""
    labels, wells = rows.labels[train], rows.wells[train]
    by_class = np.bincount(labels)[labels]
    weights = np.bincount(wells)[wells] ** -0.5  # a long well is not many wells
    if favour_rare:
        weights *= by_class**-_RARITY_POWER
        shares = np.bincount(labels, weights)[labels] / weights.sum()
        weights *= np.clip(_LEAST_SHARE / shares, 1, 30)
    keep_proba = np.minimum(1, np.maximum(weights * most / weights.sum(), 0.01 * most / by_class))
    kept = rng.random(len(train)) < keep_proba if len(train) > most else np.ones(len(train), bool)
    weights = (weights / keep_proba if len(train) > most else weights)[kept]
    return train[kept], weights / weights.mean()


def _with_logs_dropped(
    rows: Rows,
    matrix: np.ndarray,
    labels: np.ndarray,
    weights: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Add copies of some rows with logs missing, so that a well without them is no surprise."""
    names = [item.name for item in rows.inputs]
    again = np.flatnonzero(rng.random(len(labels)) < _DROPPED_SHARE)
    dropped = random_drops(len(again), len(names), rng)
    copies = without_logs(matrix[again], rows.features, names, dropped)
    return (
        np.vstack([matrix, copies]),
        np.append(labels, labels[again]),
        np.append(weights, weights[again]),
    )


def auto_steps(main: list[str]) -> tuple[Step, ...]:
    logs = [*main, *_COMBINED]
    return (
        ("RangeFilter", {"limits": "physical"}),
        ("PetrophysicalFeatures", {}),
        ("LogResistivity", {}),
        ("CleanGammaRay", {"lengths": [500, 800, 1200], "porosity": 0.12, "share": 0.7}),
        ("DepthContext", {"logs": logs, "lengths": [1, 5], "statistics": ["mean"]}),
        (
            "DepthContext",
            {"logs": logs[:-1], "lengths": [5, 25], "statistics": ["excess", "spread"]},
        ),
        ("DepthContext", {"logs": logs[:-1], "lengths": [100], "statistics": ["excess"]}),
        ("MovingRangeIndex", {"logs": logs[:-1], "length": 200}),
        ("WellRangeIndex", {"logs": ["GR"], "low": 5, "high": 95}),
    )


def lean_features(rows: Rows, matrix: np.ndarray) -> list[int]:
    """The main logs, what a petrophysicist makes of them, and their nearest context."""
    wanted = {*rows.main, *_COMBINED, "GR/clean"}
    wanted |= {f"{name}/mean5m" for name in wanted - {"GR"}}
    if rows.in_interval:  # over a whole well, these mostly describe the overburden
        wanted |= {"GR/index", "GR/excess"}
    return [i for i, name in enumerate(rows.features) if name in wanted] or rich_features(
        rows, matrix
    )


def rich_features(rows: Rows, matrix: np.ndarray) -> list[int]:
    """Everything but logs that few samples have, which tell wells apart better than rocks."""
    coverage = np.isfinite(matrix).mean(axis=0)
    return np.flatnonzero(coverage >= 0.3 * coverage.max()).tolist()
