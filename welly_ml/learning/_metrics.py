"""Scores of classes and of numbers. scikit-learn takes a second to import, so it waits."""

import numpy as np


def confusion_counts(
    true: np.ndarray, predicted: np.ndarray, classes: int, weights: np.ndarray | None = None
) -> np.ndarray:
    """Rows are the true classes."""
    from sklearn.metrics import confusion_matrix

    if classes == 1:  # of which scikit-learn would warn
        return np.array([[len(true) if weights is None else weights.sum()]])
    return confusion_matrix(true, predicted, labels=range(classes), sample_weight=weights)


def calibration_error(confidence: np.ndarray, correct: np.ndarray, bins: int = 10) -> float:
    """Expected calibration error (Naeini et al., 2015): how far confidence is from accuracy."""
    which = np.minimum((confidence * bins).astype(int), bins - 1)
    return float(np.abs(np.bincount(which, confidence - correct)).sum() / len(confidence))


def regression_scores(true: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    """Over the samples that have both. Unlike Pearson's `r`, `r2` counts a bias as error."""
    from sklearn.metrics import r2_score, root_mean_squared_error

    both = np.isfinite(true) & np.isfinite(predicted)
    if not both.any():
        return dict.fromkeys(["r2", "rmse", "bias", "r"], np.nan)
    true, predicted = true[both], predicted[both]
    varies = np.ptp(true) > 0
    return {
        "r2": float(r2_score(true, predicted)) if varies else np.nan,
        "rmse": float(root_mean_squared_error(true, predicted)),
        "bias": float(np.mean(predicted - true)),
        "r": float(np.corrcoef(true, predicted)[0, 1]) if varies and np.ptp(predicted) else np.nan,
    }
