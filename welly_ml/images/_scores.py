"""The scores of an image model, always beside baselines that ignore texture."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
import pandas as pd
from sklearn import metrics

from welly_ml.core._errors import WellyMLError
from welly_ml.images._autoencoders import Autoencoders
from welly_ml.images._convolutional import Networks
from welly_ml.images._data import Goal, WindowSet
from welly_ml.images._predict import turned_estimates
from welly_ml.images._recipes import CURVE, FACIES, PAY
from welly_ml.learning._blind import labelled_if_simulated
from welly_ml.learning._data import any_simulated
from welly_ml.learning._metrics import confusion_counts, regression_scores
from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MODEL = "model"
_MOST_KEPT = 3000  # held-out windows, for the plots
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
    _windows: Mapping[str, Any] = field(default_factory=dict)

    _FLOAT_FORMAT = "{:.4g}"

    def plot(self, kind: str | None = None) -> Figure:
        """Draw the held-out windows behind the scores: up to 3,000 of them, evenly spread.

        Parameters
        ----------
        kind
            For net pay or a curve: ``"crossplot"``, the default, of predicted against true; or
            ``"errors"``, box plots of the error of the model and each baseline, by kind of sand
            or by well. For facies: ``"roc"``, the default, with each class against the rest; or
            ``"confusion"``.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure.
        """
        from welly_ml.plots._image_scores import image_scores_figure

        if not self._windows:
            raise WellyMLError(
                "These scores are from a release that did not keep the windows behind them. "
                "Test again, with fit_image or blind_test(model=)."
            )
        return image_scores_figure(self._windows, self.details, kind)

    def to_dict(self) -> dict[str, Any]:
        """Give the scores as plain data, ready for JSON.

        Returns
        -------
        dict[str, Any]
            The protocol, and every table by its name.
        """
        return {"protocol": self.protocol} | {k: table_as_data(getattr(self, k)) for k in _TABLES}

    def _to_data(self) -> dict[str, Any]:
        return self.to_dict() | ({"windows": self._windows} if self._windows else {})

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        tables = {name: table_from_data(data[name], index) for name, index in _TABLES.items()}
        return cls(protocol=data["protocol"], _windows=data.get("windows", {}), **tables)

    def _headline(self) -> str:
        first = self.overall.iloc[:, 0]
        baselines = ", ".join(f"{name} {value:.4g}" for name, value in first.drop(MODEL).items())
        merit = first if first.name == "balanced_accuracy" else -first
        best = merit.drop(MODEL).idxmax()
        verdict = f"; no better than {best}" if merit[best] >= merit[MODEL] else ""
        return f"{first.name} {first[MODEL]:.4g} ({baselines}){verdict}"

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        return [("", getattr(self, name)) for name in _TABLES]


class Tested(NamedTuple):
    """Held-out windows, each method's answers there, and the model's `variants` of its own.

    Those are its band, its rotations, or its probability of each class.
    """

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
        variants = learner.predict(windows).T
        answer = variants.argmax(axis=0)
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
        counts = confusion_counts(true.astype(int), answers[MODEL].to_numpy(), len(names))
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
    if goal.task == FACIES:
        answers_kept = pd.DataFrame(variants.T, columns=details.columns)
    else:
        answers_kept = answers
    kept = slice(None, None, 1 + (len(rows) - 1) // _MOST_KEPT)
    windows = {
        "task": goal.task,
        "quantity": f"{goal.target} ({goal.curve.scored_unit})".removesuffix(" ()")
        if goal.curve
        else "",
        "simulated": any_simulated(dataset.wells),
        "group": groups[kept].tolist(),
        "true": _short(true[kept]),
        "answers": {name: _short(values.to_numpy()[kept]) for name, values in answers_kept.items()},
    }
    return ImageScores(
        protocol=labelled_if_simulated(protocol, dataset.wells),
        overall=table(np.ones(len(rows), bool)),
        by_well=pd.DataFrame(by_well).T.rename_axis("well").rename_axis(columns=None),
        details=details,
        _windows=windows,
    )


def _short(values: np.ndarray) -> list[float]:
    return [float(f"{value:.4g}") for value in values]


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
