"""Classes that physics decides, whatever the labels hold: carbonate, and unknown fluid."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from welly_ml.core._classes import CPI_CLASSES, FaciesClass, fluid_groups, with_class
from welly_ml.core._mnemonics import RESISTIVITIES
from welly_ml.facies._labels import Labels
from welly_ml.facies._scheme import scheme_quantities
from welly_ml.support._support import POROSITY_LOGS

_CARBONATE_NAME = re.compile(
    r"carb(?!onace)|lime|chalk|dolo|calc[aáií]|(grain|pack|wacke)stone", re.I
)
_CARBONATE_SURENESS = 0.95  # about the share of flagged rock in Volve that its tops put in chalk
_CARBONATE_WELL = 0.9  # share of a well's labels; beyond it they must be meant for carbonate


def carbonate_classes(classes: Sequence[FaciesClass]) -> list[int]:
    return [index for index, facies in enumerate(classes) if _CARBONATE_NAME.search(facies.name)]


def with_carbonate(classes: tuple[FaciesClass, ...]) -> tuple[FaciesClass, ...]:
    return classes if carbonate_classes(classes) else with_class(classes, CPI_CLASSES["CARB"])


def mislabelled_carbonate(
    labels: Labels, class_index: np.ndarray, carbonate: np.ndarray
) -> np.ndarray:
    """The labels of one well that call thick carbonate sandstone or mudstone.

    A scheme sees only clay, so it cannot help that. A geologist's own classes are trusted.
    """
    by_clay = labels.scheme is not None and "clay" in scheme_quantities(labels.scheme)
    labelled = class_index >= 0
    if not labelled.any() or carbonate[labelled].mean() > _CARBONATE_WELL:
        return np.zeros(len(class_index), bool)
    clastic = [
        index
        for index, facies in enumerate(labels.classes)
        if (by_clay or facies.name in CPI_CLASSES) and not _CARBONATE_NAME.search(facies.name)
    ]
    return carbonate & np.isin(class_index, clastic)


def as_carbonate(proba: np.ndarray, classes: Sequence[FaciesClass]) -> np.ndarray:
    """The probabilities of rows that physics shows to be carbonate."""
    columns = carbonate_classes(classes)
    shares = proba[:, columns] + 1e-6
    result = (1 - _CARBONATE_SURENESS) * proba
    result[:, columns] += _CARBONATE_SURENESS * shares / shares.sum(axis=1, keepdims=True)
    return result


def lacks_fluid_logs(table: pd.DataFrame, main: Sequence[str]) -> np.ndarray:
    """Where the logs that showed training its fluids are absent: resistivity, and porosity.

    Sonic porosity is no stand-in for the density's: in shallow rock it makes pay of wet sand.
    """
    lacking = np.zeros(len(table), bool)
    for best, group in (("RT", RESISTIVITIES), ("RHOB", POROSITY_LOGS)):
        if logs := [name for name in main if name in group]:
            lacking |= table[[best] if best in logs else logs].isna().all(axis=1).to_numpy()
    return lacking


def learned_no_fluids(classes: Sequence[FaciesClass], met: Sequence[int]) -> bool:
    """Whether the training CPIs had no SW, so that unknown fluid is a class that was learned."""
    return any(unknown in met for unknown in fluid_groups(classes))


def as_unknown_fluid(proba: np.ndarray, classes: Sequence[FaciesClass]) -> np.ndarray:
    """The probabilities, with those of the fluids gathered into their class of unknown fluid."""
    result = proba.copy()
    for unknown, fluids in fluid_groups(classes).items():
        result[:, unknown] += proba[:, fluids].sum(axis=1)
        result[:, fluids] = 0
    return result


def with_fluids_of(
    proba: np.ndarray, guide: np.ndarray, classes: Sequence[FaciesClass]
) -> np.ndarray:
    """The probabilities, with unknown fluid shared among the fluids as `guide` shares them."""
    result = proba.copy()
    for unknown, fluids in fluid_groups(classes).items():
        total = guide[:, fluids].sum(axis=1, keepdims=True)
        moved = np.where(total > 0, proba[:, [unknown]], 0)
        result[:, fluids] += moved * guide[:, fluids] / np.where(total > 0, total, 1)
        result[:, unknown] -= moved[:, 0]
    return result
