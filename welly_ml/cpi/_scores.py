"""Scoring a CPI model: predicting held-out wells, and pooling the folds' answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from welly_ml.core._classes import fluid_groups
from welly_ml.cpi._data import CpiWell
from welly_ml.cpi._facies import classes_at, thick_carbonate
from welly_ml.cpi._predict import from_logs
from welly_ml.facies._cpi import NoLabelsError, classify_cpi
from welly_ml.interpretation._evaluate import evaluate, evaluate_draws
from welly_ml.interpretation._interpret import CURVES
from welly_ml.interpretation._parameters import Parameters
from welly_ml.interpretation._stages import STAGES, comparable
from welly_ml.learning._blind import labelled_if_simulated
from welly_ml.learning._metrics import calibration_error
from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data

if TYPE_CHECKING:
    from welly_ml.cpi._model import FittedCpi

_CURVE_STRIDE = 5  # neighbouring samples say the same of a curve's error
_THICKNESSES = ("net", "pay")
_ENDINGS = ("_cpi", "", "_p10", "_p90")
_LEAST_THICKNESS = 1.0  # metres: a range about less has no meaningful relative width


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CpiScores(Scores):
    """How a CPI model did on wells that it never saw. The baseline is ``interpret()`` alone.

    Attributes
    ----------
    protocol
        What was held out, in words.
    by_well
        Family, samples, accuracy of the classes and its baseline; and metres of net and pay along
        the hole: the CPI's (``net_cpi``), the model's (``net``), and its P10 and P90.
    curves
        For each curve: samples, RMSE and its baseline, and the share of the CPI that P10 to P90
        holds. Permeability is in decades.
    calibration_error
        The mean distance between a class's confidence and how often such are right.
    """

    by_well: pd.DataFrame
    curves: pd.DataFrame
    calibration_error: float

    @property
    def accuracy(self) -> float:
        """The share of samples in the CPI's class. NaN if the CPIs give no classes."""
        return self._pooled("accuracy")

    @property
    def baseline_accuracy(self) -> float:
        """The accuracy with no model, from parameters picked from each well's own logs."""
        return self._pooled("baseline")

    @property
    def ranges(self) -> pd.DataFrame:
        """For net and pay: the share of wells whose P10 to P90 holds the CPI's, and its width.

        ``width_m`` is the median in metres, and ``width`` the median as a share of the CPI's.
        """
        rows = {}
        for name in _THICKNESSES:
            wells = self.by_well.dropna(subset=f"{name}_cpi")
            true, low, high = (wells[name + ending] for ending in ("_cpi", "_p10", "_p90"))
            rows[name] = {
                "wells": len(wells),
                "held": true.between(low, high).mean(),
                "width_m": (high - low).median(),
                "width": ((high - low) / true)[true >= _LEAST_THICKNESS].median(),
            }
        return pd.DataFrame.from_dict(rows, orient="index")

    def to_dict(self) -> dict[str, Any]:
        """Give the scores as plain data, ready for JSON.

        Returns
        -------
        dict[str, Any]
            Every score and table by its name. An unknown accuracy is None.
        """
        pooled = {"accuracy": self.accuracy, "baseline_accuracy": self.baseline_accuracy}
        known = {name: None if np.isnan(value) else value for name, value in pooled.items()}
        return self._to_data() | known | {"ranges": table_as_data(self.ranges)}

    def _pooled(self, column: str) -> float:
        samples = self.by_well["samples"]
        return float((self.by_well[column] * samples).sum() / (samples.sum() or np.nan))

    def _to_data(self) -> dict[str, Any]:
        error = self.calibration_error
        return {
            "protocol": self.protocol,
            "by_well": table_as_data(self.by_well),
            "curves": table_as_data(self.curves),
            "calibration_error": None if np.isnan(error) else error,
        }

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        error = data["calibration_error"]
        return cls(
            protocol=data["protocol"],
            by_well=table_from_data(data["by_well"], "well"),
            curves=table_from_data(data["curves"], "curve"),
            calibration_error=np.nan if error is None else float(error),
        )

    def _headline(self) -> str:
        if np.isnan(self.accuracy):
            return ", ".join(
                f"{name} RMSE {row['rmse']:.3f} (with no model {row['baseline']:.3f})"
                for name, row in self.curves.iterrows()
            )
        text = f"accuracy {self.accuracy:.3f} (with no model {self.baseline_accuracy:.3f})"
        if self.accuracy <= self.baseline_accuracy:
            text += ", so the model is no better"
        held = [
            f"{name} in {row['held'] * row['wells']:.0f} of {row['wells']:.0f} wells"
            for name, row in self.ranges.iterrows()
            if row["wells"]
        ]
        return f"{text}; P10 to P90 holds {' and '.join(held)}" if held else text

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        if np.isnan(self.accuracy):
            return [("Curves", self.curves)]
        return [
            ("", self.by_well.dropna(axis=1, how="all")),
            ("Curves", self.curves),
            ("Net and pay", self.ranges),
        ]


@dataclass(frozen=True)
class Tested:
    """One fold's answer for one well.

    `classes` has a row for each sample that the CPI gives a class, and `curves` for some of each
    curve's. `metres` holds the CPI's net or pay, the model's, and then that of each draw.
    """

    well: CpiWell
    classes: pd.DataFrame
    curves: pd.DataFrame
    metres: Mapping[str, np.ndarray]
    carbonate: int


def predict_held_out(model: FittedCpi, blind: Sequence[tuple[CpiWell, np.ndarray]]) -> list[Tested]:
    """Each well is predicted whole, from its raw logs and tops. Its masked samples are tested."""
    return [_tested(model, well, well.recovery.rows[rows]) for well, rows in blind]


def _tested(model: FittedCpi, well: CpiWell, rows: np.ndarray) -> Tested:
    evidence, picked = well.recovery.evidence, well.recovery.picked
    found = from_logs(model, well.logs, evidence, picked)
    parameters = found.parameters()
    curves = _curve_errors(well, parameters, rows[::_CURVE_STRIDE])
    try:
        true = classify_cpi(well.logs, model.scheme).beds.class_at(evidence.depth[rows])
    except NoLabelsError:
        true = np.full(len(rows), -1)
    carbonate = thick_carbonate(model, found)[rows] & (true >= 0)
    rows, true = rows[(true >= 0) & ~carbonate], true[(true >= 0) & ~carbonate]
    class_index, drawn, probabilities, reasons = classes_at(model, found, parameters, rows)

    # Where the CPI or the logs cannot give the fluid, only the rock is scored.
    rock, groups = np.append(np.arange(len(model.classes)), -1), fluid_groups(model.classes)
    for unknown, members in groups.items():
        rock[members] = unknown
    no_fluid = np.isin(true, list(groups)) | np.isnan(evidence.readings.rt[rows]).all()

    def is_right(answer: np.ndarray) -> np.ndarray:
        return np.where(no_fluid, rock[answer] == rock[true], answer == true)

    classes = {
        "right": is_right(class_index) & (reasons == ""),
        "baseline": is_right(found.classifier.likely(picked, rows)),
        "confidence": np.nan_to_num(probabilities[np.arange(len(rows)), class_index]),
    }
    answers, metres = np.vstack([true, np.where(reasons == "", class_index, -1), drawn]), {}
    for name, counted in (("net", "sand"), ("pay", "pay")):
        counts = np.array([*(getattr(facies, counted) for facies in model.classes), False])
        if counts.any() and len(rows) and not (name == "pay" and no_fluid.mean() > 0.5):
            metres[name] = counts[answers] @ evidence.thickness[rows]
    return Tested(well, pd.DataFrame(classes), curves, metres, int(carbonate.sum()))


def _curve_errors(well: CpiWell, parameters: Parameters, rows: np.ndarray) -> pd.DataFrame:
    assert parameters.draws is not None
    readings = well.recovery.evidence.readings[rows]
    likely, baseline = evaluate(parameters, readings), evaluate(well.recovery.picked, readings)
    drawn = evaluate_draws(parameters, parameters.draws, readings)
    parts = []
    for index, (stage, name) in enumerate(zip(STAGES, CURVES, strict=True)):
        cpi = well.cpi[index][rows]
        true = comparable(stage, cpi if stage.curve == "perm" else np.clip(cpi, 0, 1))
        ordered = np.sort(comparable(stage, drawn[index]), axis=0)
        rank, slack = (len(ordered) + 1) // 10, 1e-4
        errors = {
            "curve": name,
            "predicted": likely[index],
            "model": comparable(stage, likely[index]) - true,
            "baseline": comparable(stage, baseline[index]) - true,
            "held": (ordered[rank - 1] <= true + slack) & (true - slack <= ordered[-rank]),
        }
        parts.append(pd.DataFrame(errors).dropna(subset="model"))
    return pd.concat(parts)


def pool(tested: Sequence[Tested], protocol: str) -> CpiScores:
    by_well = {}
    for name in sorted({part.well.name for part in tested}):
        parts = [part for part in tested if part.well.name == name]
        classes = pd.concat([part.classes for part in parts])
        row = {
            "family": parts[0].well.family,
            "samples": len(classes),
            "accuracy": float(classes["right"].mean()),
            "baseline": float(classes["baseline"].mean()),
        }
        for what in _THICKNESSES:
            values = np.full(len(_ENDINGS), np.nan)
            if counted := [part.metres[what] for part in parts if what in part.metres]:
                true, likely, *drawn = np.sum(counted, axis=0)
                low, high = np.percentile(drawn, [10, 90], method="weibull")  # as zone_summary does
                values = np.round([true, likely, min(low, likely), max(high, likely)], 2)
            row |= {what + end: value for end, value in zip(_ENDINGS, values.tolist(), strict=True)}
        by_well[name] = row

    errors = pd.concat([part.curves for part in tested]).groupby("curve", sort=False)
    curves = errors.agg(
        samples=("model", "size"),
        rmse=("model", _rms),
        baseline=("baseline", _rms),
        held=("held", "mean"),
    )
    classes = pd.concat([part.classes for part in tested])
    protocol += " Each was predicted whole from its raw logs, and scored where it has a CPI."
    if left_out := sum(part.carbonate for part in tested):
        protocol += (
            f" The classes of {left_out} samples of carbonate are not scored, since the scheme "
            "takes it for sandstone."
        )
    error = np.nan
    if len(classes):
        error = calibration_error(classes["confidence"].to_numpy(), classes["right"].to_numpy())
    return CpiScores(
        protocol=labelled_if_simulated(protocol, [part.well for part in tested]),
        by_well=pd.DataFrame.from_dict(by_well, orient="index").rename_axis("well"),
        curves=curves,
        calibration_error=error,
    )


def _rms(errors: pd.Series) -> float:
    return float(np.sqrt((errors**2).mean()))
