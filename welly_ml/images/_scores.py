"""The scores of an image model, always beside baselines that ignore texture."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._printing import Printable
from welly_ml.learning._metrics import confusion_counts, regression_scores
from welly_ml.learning._model_file import table_as_data, table_from_data

MODEL = "model"
_TABLES = {"overall": "method", "by_well": "well", "details": "of"}


@dataclass(frozen=True, eq=False, repr=False)
class ImageScores(Printable):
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

    protocol: str
    overall: pd.DataFrame
    by_well: pd.DataFrame
    details: pd.DataFrame

    def to_dict(self) -> dict[str, Any]:
        """Every score, ready for JSON."""
        return {"protocol": self.protocol} | {k: table_as_data(getattr(self, k)) for k in _TABLES}

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> "ImageScores":
        return cls(data["protocol"], *(table_from_data(data[k], v) for k, v in _TABLES.items()))

    def _headline(self) -> str:
        first = self.overall.iloc[:, 0]
        rivals = ", ".join(f"{name} {value:.4g}" for name, value in first.drop(MODEL).items())
        return f"{first.name} {first[MODEL]:.4g} ({rivals})"

    def __repr__(self) -> str:
        tables = (
            getattr(self, k).to_string(float_format="{:.4g}".format, na_rep="") for k in _TABLES
        )
        return "\n\n".join([f"Blind test: {self._headline()}\n{self.protocol}", *tables])


def class_scores(true: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    counts = confusion_counts(
        true.astype(int), predicted.astype(int), int(max(*true, *predicted)) + 1
    )
    return confusion_scores(counts)


def confusion_scores(counts: np.ndarray) -> dict[str, float]:
    right, true, called = np.diag(counts), counts.sum(axis=1), counts.sum(axis=0)
    met = true + called > 0
    return {
        "balanced_accuracy": float(np.mean(right[true > 0] / true[true > 0])),
        "macro_f1": float(np.mean(2 * right[met] / (true + called)[met])),
        "accuracy": float(right.sum() / counts.sum()),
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


def pay_details(true: np.ndarray, turned: np.ndarray, teachable: np.ndarray) -> pd.DataFrame:
    """`turned` has the estimates at each rotation, the first being none."""
    errors = turned - true
    groups = {
        "all": errors[0],
        "clean sand": errors[0, true > 0.95],
        "shaly sand": errors[0, (true >= 0.3) & (true <= 0.95)],
        "under 0.3": errors[0, true < 0.3],
        **({} if teachable.all() else {"not excluded": errors[0, teachable]}),
        **{f"turned {360 * i // len(errors)}": own for i, own in enumerate(errors) if i},
    }
    rows = {
        name: (len(own), np.mean(own**2), own.mean(), *np.percentile(own, [25, 50, 75]))
        for name, own in groups.items()
        if len(own)
    }
    columns = ["windows", "mse", "mean", "q1", "median", "q3"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("of")


def confusion_table(
    true: np.ndarray, predicted: np.ndarray, names: Sequence[str], metres: float
) -> pd.DataFrame:
    counts = confusion_counts(true.astype(int), predicted.astype(int), len(names))
    return pd.DataFrame(counts * metres, pd.Index(names, name="of"), names)
