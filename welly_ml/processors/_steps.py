"""Chains of processors as data, so that they can go in the model file."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from welly_ml import processors
from welly_ml.core._table import DEPTH
from welly_ml.processors._petrophysics import FEATURE_LOGS

# A processor's class name and arguments.
Step = tuple[str, dict[str, Any]]


def make_features(table: pd.DataFrame, steps: Sequence[Step]) -> pd.DataFrame:
    for name, arguments in steps:
        processor = getattr(processors, name)(**arguments)
        table = processor.set_output(transform="default").fit_transform(table)
    return table


def unknown_steps(steps: Sequence[Step]) -> list[str]:
    """The processors and arguments among these that this release does not have."""
    unknown = []
    for name, arguments in steps:
        if name not in processors.__all__:
            unknown.append(name)
        else:
            known = getattr(processors, name)().get_params()
            unknown += [f"{name}({key}=)" for key in arguments if key not in known]
    return unknown


def logs_behind(feature: str, inputs: Sequence[str]) -> tuple[str, ...]:
    """Processors name what they add ``<column>/<what>``."""
    while feature not in (*inputs, *FEATURE_LOGS, DEPTH):
        if "/" not in feature:  # a principal component
            return tuple(inputs)
        feature = feature[: feature.rindex("/")]
    return (feature,) if feature in inputs else FEATURE_LOGS.get(feature, (DEPTH,))


def without_logs(
    matrix: np.ndarray, features: Sequence[str], logs: Sequence[str], dropped: np.ndarray
) -> np.ndarray:
    """The features as they would be without some logs. `dropped` is rows by `logs`."""
    needs = np.array([[name in logs_behind(f, logs) for f in features] for name in logs])
    return np.where(dropped @ needs, np.float32(np.nan), matrix)


def random_drops(rows: int, logs: int, rng: np.random.Generator) -> np.ndarray:
    """For `without_logs`: some rows lose few logs and some lose many, as wells do."""
    return rng.random((rows, logs)) < rng.uniform(0.1, 0.7, (rows, 1))
