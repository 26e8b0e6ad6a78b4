"""The recipe `auto`: several unlike classifiers, weighted by how they do on held-out wells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from welly_ml.core._progress import Progress, part
from welly_ml.facies._data import Rows
from welly_ml.facies._decode import Decoder, tune_decoder
from welly_ml.facies._learner import Member
from welly_ml.learning._calibration import blend_weights, fit_temperature, tempered
from welly_ml.learning._network import fit_classifier
from welly_ml.learning._trees import Trees, fit_trees
from welly_ml.processors._steps import Step, random_drops, without_logs


class _Effort(NamedTuple):
    """Of one fit. A trial has a third of the rows, rounds and steps."""

    lean_rounds: int
    rich_rounds: int
    rate: float
    bins: int
    steps: int
    held_out: int  # rows of each inner fold


# These and the windows of `auto_steps` were chosen on the fields of benchmarks/fields.py.
_SMALL, _LARGE = 15_000, 200_000  # rows
_EFFORTS = {
    "small": _Effort(60, 60, 0.2, 48, 1200, 40_000),
    "medium": _Effort(24, 33, 0.35, 48, 810, 5000),  # a few wells gain nothing from more
    "large": _Effort(60, 130, 0.2, 128, 4800, 40_000),
}
_INNER_FOLDS = 3
_FEWEST_TO_SPLIT = 60  # rows
_FEWEST_ROWS, _MOST_ROWS = 10_000, 90_000  # that are sampled for one fit
_DEPTH, _TRIAL_RATE = 4, 2.0  # a trial's rate is this many times the fit's
_STRONGEST = 4  # features of the smallest network
_RARITY_POWER, _LEAST_SHARE = 0.2, 0.025  # of the weight of a rare class
_DROPPED_SHARE = 0.15  # of the rows, which are repeated with logs missing
_LONE_TEMPERATURE, _LONE_EQUATIONS = 1.3, 0.6  # with one family, where nothing can be held out
_USUAL_EQUATIONS = 0.3  # their weight, until held-out wells say otherwise
_FEW_FAMILIES, _CLEAR_GAIN = 3, 0.1
_HOPELESS = 2.0  # times the classifiers' loss, beyond which the equations get no say
_COMBINED = ("SEPARATION", "RWA")


@dataclass(frozen=True)
class Ensemble:
    members: Sequence[Member]
    settings: Mapping[str, Any]
    temperature: float = 1.0
    decoder: Decoder | None = None
    equations: float = 0.0


def fit_auto(rows: Rows, costs: np.ndarray, seed: int, progress: Progress) -> Ensemble:
    """`costs` are those of each mistake, true classes down, which the decoder is tuned for."""
    # A rare class is drowned unless it is favoured; a penalty matrix decides that for itself.
    favour_rare = np.array_equal(costs, 1 - np.eye(rows.classes))
    several = len(np.unique(rows.families)) > 1 and len(rows) >= _FEWEST_TO_SPLIT
    splits = rows.splits(_INNER_FOLDS) if several else []
    held_out, trials = [], []
    for fold, (train, test) in enumerate(splits):
        report = part(progress, 0.5 * fold / len(splits), 0.5 * (fold + 1) / len(splits))
        members = _fit_members(rows, train, favour_rare, seed, report, trial=True)
        held_out.append(rows.in_blocks(test, _effort(len(rows)).held_out))
        matrix = rows.matrix[held_out[-1]]
        trials.append([member.predict_proba(matrix) for member in members.values()])
    members = _fit_members(
        rows, np.arange(len(rows)), favour_rare, seed, part(progress, 0.5, 1), trial=False
    )
    if splits:
        tested, answers = rows.take(np.concatenate(held_out)), np.concatenate(trials, axis=1)
        weights = _member_weights(_errors(answers, tested), len(np.unique(tested.families)))
        blended = np.tensordot(weights, answers, 1)
        temperature = fit_temperature(blended, tested.labels)
    else:
        # Other depths of one hole share its interpreter and its tools, and so flatter a classifier.
        tested = rows.take(rows.in_blocks(np.arange(len(rows)), _effort(len(rows)).held_out))
        weights, temperature = np.full(len(members), 1 / len(members)), _LONE_TEMPERATURE
        blended = np.mean([m.predict_proba(tested.matrix) for m in members.values()], axis=0)
    blended, equations = _with_equations(tempered(blended, temperature), tested)
    decoder = tune_decoder(rows, tested, blended @ costs, costs)
    shares = dict(zip(members, ((1 - equations) * weights).round(3).tolist(), strict=True))
    settings = {
        "weights": shares | ({"equations": round(equations, 3)} if equations else {}),
        "temperature": round(temperature, 3),
        "bed_cost": decoder.strength if decoder else 0.0,
    }
    kept = [
        Member(m.estimator, m.columns, float(w))
        for m, w in zip(members.values(), weights, strict=True)
    ]
    return Ensemble(kept, settings, temperature, decoder, equations)


def _effort(rows: int) -> _Effort:
    return _EFFORTS["small" if rows < _SMALL else "large" if rows > _LARGE else "medium"]


def _errors(answers: np.ndarray, tested: Rows) -> np.ndarray:
    return answers - np.eye(tested.classes, dtype=np.float32)[tested.labels]


def _member_weights(errors: np.ndarray, families: int) -> np.ndarray:
    """Among a few families, a small gain over an even blend is chance and does not carry over."""
    fitted, even = blend_weights(errors, families), np.full(len(errors), 1 / len(errors))
    fitted_loss, even_loss = (np.mean(np.tensordot(w, errors, 1) ** 2) for w in (fitted, even))
    by_chance = families <= _FEW_FAMILIES and fitted_loss > (1 - _CLEAR_GAIN) * even_loss
    return even if by_chance else fitted


def _with_equations(blended: np.ndarray, tested: Rows) -> tuple[np.ndarray, float]:
    """The answer with the wells' own interpretations blended in, and the weight of those."""
    if tested.equations is None:
        return blended, 0.0
    answers = np.array([blended, np.where(np.isnan(tested.equations), blended, tested.equations)])
    errors, families = _errors(answers, tested), len(np.unique(tested.families))
    learned_loss, equations_loss = (errors**2).mean(axis=(1, 2))
    if families == 1:
        weight = _LONE_EQUATIONS
    elif equations_loss > _HOPELESS * learned_loss:
        weight = 0.0
    else:
        weight = float(
            blend_weights(errors, families, np.array([1 - _USUAL_EQUATIONS, _USUAL_EQUATIONS]))[1]
        )
    return np.tensordot([1 - weight, weight], answers, 1), weight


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
    effort = _effort(len(rows))

    def trees(columns: list[int], rounds: int, share: float, report: Progress) -> Trees:
        rounds = rounds // 3 if trial else rounds
        settings = {
            "n_estimators": rounds,
            "learning_rate": effort.rate * (_TRIAL_RATE if trial else 1),
            "max_depth": _DEPTH,
            "reg_lambda": len(labels) / 2000,
            "colsample_bynode": share,
            "max_bin": min(effort.bins, 48) if trial else effort.bins,
            "seed": seed,
        }
        return fit_trees(matrix[:, columns], labels, rows.classes, settings, report, weights)

    def network(columns: list[int], report: Progress) -> Member:
        steps = effort.steps // (3 if trial else 1)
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
    on_lean = trees(corrected, effort.lean_rounds, 1.0, part(progress, 0, 0.2))
    on_rich = trees(rich, effort.rich_rounds, 0.25, part(progress, 0.2, 0.6))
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
    return [i for i, name in enumerate(rows.features) if name in wanted] or rich_features(
        rows, matrix
    )


def rich_features(rows: Rows, matrix: np.ndarray) -> list[int]:
    """Everything but logs that few samples have, which tell wells apart better than rocks."""
    coverage = np.isfinite(matrix).mean(axis=0)
    return np.flatnonzero(coverage >= 0.3 * coverage.max()).tolist()
