"""The scores of an image model, always beside baselines that ignore texture."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from sklearn import metrics

from welly_ml.images._autoencoders import Autoencoders
from welly_ml.images._convolutional import Networks
from welly_ml.images._data import Goal, WindowSet
from welly_ml.images._predict import turned_estimates
from welly_ml.images._recipes import CURVE, FACIES, PAY
from welly_ml.learning._blind import labelled_if_simulated
from welly_ml.learning._metrics import confusion_counts, regression_scores
from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data

MODEL = "model"
_TABLES = {"overall": "method", "by_well": "well", "details": "of"}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImageScores(Scores):
    """How an image model did on windows that were held out. Not made directly.

    Attributes
    ----------
    protocol
        What was held out, and in what unit it was scored.
    overall
        Every measure, for the model and each baseline, over all windows.
    by_well
        The first of those measures in each well, or each block of depth.
    details
        For facies, the confusion matrix in metres. For net pay, the errors by kind of sand and
        by how far the image is turned. For a curve, the band's coverage.
    """

    overall: pd.DataFrame
    by_well: pd.DataFrame
    details: pd.DataFrame

    _FLOAT_FORMAT = "{:.4g}"

    def _to_data(self) -> dict[str, Any]:
        return {"protocol": self.protocol} | {k: table_as_data(getattr(self, k)) for k in _TABLES}

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        tables = {name: table_from_data(data[name], index) for name, index in _TABLES.items()}
        return cls(protocol=data["protocol"], **tables)

    def _headline(self) -> str:
        first = self.overall.iloc[:, 0]
        baselines = ", ".join(f"{name} {value:.4g}" for name, value in first.drop(MODEL).items())
        return f"{first.name} {first[MODEL]:.4g} ({baselines})"

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        return [("", getattr(self, name)) for name in _TABLES]


class Tested(NamedTuple):
    """Held-out windows, each method's answers there, and the model's band or its rotations."""

    rows: np.ndarray
    answers: pd.DataFrame
    variants: np.ndarray


def predict_held_out(
    learner: Networks | Autoencoders,
    dataset: WindowSet,
    test: np.ndarray,
    baselines: Mapping[str, np.ndarray],
) -> Tested:
    windows = dataset.windows.take(test)
    if isinstance(learner, Autoencoders):
        answer = learner.predict(windows)
        variants = answer + learner.arrays["band"][0][:, None]
    elif learner.classes:
        answer = learner.predict(windows).argmax(axis=1)
        variants = answer[None]
    else:
        variants = turned_estimates(learner, windows)
        answer = variants[0]
    return Tested(np.flatnonzero(test), pd.DataFrame({MODEL: answer, **baselines}), variants)


def pool(
    goal: Goal, dataset: WindowSet, tested: Sequence[Tested], protocol: str, by_depth: bool = False
) -> ImageScores:
    rows = np.concatenate([fold.rows for fold in tested])
    answers = pd.concat([fold.answers for fold in tested])
    true, variants = dataset.values[rows], np.hstack([fold.variants for fold in tested])
    if curve := goal.curve:
        true, (low, high) = (curve.to_scored(curve.from_fitted(v)) for v in (true, variants))
        answers = answers.apply(
            lambda answer: curve.to_scored(curve.from_fitted(answer.to_numpy()))
        )
        band = {"coverage": np.mean((true >= low) & (true <= high)), "width": np.mean(high - low)}
        details = pd.DataFrame(band, pd.Index(["P10 to P90"], name="of"))
        protocol += f" Errors are in {curve.scored_unit or 'the unit of the curve'}."
    elif goal.task == PAY:
        details = pay_details(true, variants, dataset.learnable[rows])
        protocol += " Estimates are clipped to 0 to 1."
    else:
        names = [facies.name for facies in goal.classes]
        counts = confusion_counts(true.astype(int), variants[0], len(names))
        metres = dataset.layout.stride * dataset.layout.step
        details = pd.DataFrame(counts * metres, pd.Index(names, name="of"), names)
    measure = {PAY: pay_scores, FACIES: class_scores, CURVE: curve_scores}[goal.task]

    def table(some: np.ndarray) -> pd.DataFrame:
        found = {name: measure(true[some], answers[name].to_numpy()[some]) for name in answers}
        return pd.DataFrame.from_dict(found, "index").rename_axis("method")

    groups = np.array([well.name for well in dataset.wells])[dataset.well_index[rows]]
    if by_depth:
        groups = np.concatenate([[f"block {n}"] * len(t.rows) for n, t in enumerate(tested, 1)])
    by_well = {str(name): table(groups == name).iloc[:, 0] for name in sorted(set(groups))}
    return ImageScores(
        protocol=labelled_if_simulated(protocol, dataset.wells),
        overall=table(np.ones(len(rows), bool)),
        by_well=pd.DataFrame(by_well).T.rename_axis("well").rename_axis(columns=None),
        details=details,
    )


def class_scores(true: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    true, predicted = true.astype(int), predicted.astype(int)
    recall = metrics.recall_score(true, predicted, labels=np.unique(true), average="macro")
    return {
        "balanced_accuracy": float(recall),
        "macro_f1": float(metrics.f1_score(true, predicted, average="macro")),
        "accuracy": float(metrics.accuracy_score(true, predicted)),
    }


def curve_scores(true: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    scores = regression_scores(true, predicted)
    return {
        "rmse": scores["rmse"],
        **scores,
        "percent_rmse": 100 * scores["rmse"] / (np.ptp(true) or np.nan),
    }


def pay_scores(true: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    scores = regression_scores(true, predicted)
    return {
        "mse": scores["rmse"] ** 2,
        "mae": float(np.abs(predicted - true).mean()),
        **scores,
        "pay_error": float(predicted.sum() / (true.sum() or np.nan) - 1),
    }


def pay_details(true: np.ndarray, turned: np.ndarray, learnable: np.ndarray) -> pd.DataFrame:
    """`turned` has the estimates at each rotation, the first being none."""
    errors = turned - true
    groups = {
        "all": errors[0],
        "clean sand": errors[0, true > 0.95],
        "shaly sand": errors[0, (true >= 0.3) & (true <= 0.95)],
        "under 0.3": errors[0, true < 0.3],
        **({} if learnable.all() else {"not excluded": errors[0, learnable]}),
        **{f"turned {360 * i // len(errors)}": group for i, group in enumerate(errors) if i},
    }
    rows = {
        name: (len(group), np.mean(group**2), group.mean(), *np.percentile(group, [25, 50, 75]))
        for name, group in groups.items()
        if len(group)
    }
    columns = ["windows", "mse", "mean", "q1", "median", "q3"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("of")
