"""Scoring a curve: predicting held-out wells, and pooling their answers into scores."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.curves import _cleaning
from welly_ml.curves._data import CurveSet, CurveWell
from welly_ml.curves._empirical import RELATIONS, Lithology, empirical_slowness
from welly_ml.curves._learner import Answer
from welly_ml.curves._predict import Prediction, answer_table, with_channels
from welly_ml.learning._blind import fitted_protocol, labelled_if_simulated
from welly_ml.learning._leaks import unseen_wells
from welly_ml.learning._metrics import regression_scores
from welly_ml.learning._model import Scores
from welly_ml.learning._model_file import table_as_data, table_from_data

if TYPE_CHECKING:
    from welly_ml.curves._model import FittedCurve


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CurveScores(Scores):
    """How a curve was predicted in wells that the model never saw. Not made directly.

    Attributes
    ----------
    target, unit
        The curve, and the unit of the errors. Permeability and resistivity are scored in log10.
    protocol
        What was held out.
    by_well
        Samples, R2, RMSE, RMSE over the mean, bias, Pearson's r, and the band's coverage and width.
        ``unsupported`` is the share of them that `predict_curve` would leave blank. They are
        scored too, so that no blank flatters the model.
    baselines
        R2 by well of the training wells' mean, of a straight line through the same logs and, for
        a shear log, of each empirical relation.
    """

    target: str
    unit: str
    by_well: pd.DataFrame
    baselines: pd.DataFrame

    @property
    def r2(self) -> float:
        """The mean of the wells' R2."""
        return float(self.by_well["r2"].mean())

    @property
    def rmse(self) -> float:
        """The root mean square error of all the samples together."""
        return self._pooled(self.by_well["rmse"] ** 2) ** 0.5

    @property
    def coverage(self) -> float:
        """The share of all samples that lay between P10 and P90. It should be 0.8."""
        return self._pooled(self.by_well["coverage"])

    def to_dict(self) -> dict[str, Any]:
        """Give the scores as plain data, ready for JSON.

        Returns
        -------
        dict[str, Any]
            Every score and table by its name.
        """
        r2 = None if np.isnan(self.r2) else self.r2
        return {"r2": r2, "rmse": self.rmse, "coverage": self.coverage, **self._to_data()}

    def _pooled(self, values: pd.Series) -> float:
        return float(np.average(values, weights=self.by_well["samples"]))

    def _to_data(self) -> dict[str, Any]:
        tables = {"by_well": self.by_well, "baselines": self.baselines}
        words = {"target": self.target, "unit": self.unit, "protocol": self.protocol}
        return words | {name: table_as_data(table) for name, table in tables.items()}

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            protocol=data["protocol"],
            target=data["target"],
            unit=data["unit"],
            by_well=table_from_data(data["by_well"], "well"),
            baselines=table_from_data(data["baselines"], "well"),
        )

    def _title(self) -> str:
        return f"Blind test of {self.target}"

    def _headline(self) -> str:
        baselines = self.baselines.mean().dropna()
        best = ""
        if len(baselines):
            verdict = "" if round(self.r2, 3) > round(baselines.max(), 3) else "no better than "
            best = f" ({verdict}{baselines.idxmax()} {baselines.max():.3f})"
        return (
            f"mean R2 {self.r2:.3f}{best}, RMSE {self.rmse:.3g} {self.unit}".rstrip()
            + f", P10-P90 holds {self.coverage:.0%}"
        )

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        return [("", self.by_well), ("R2 of the baselines", self.baselines)]


@dataclass(frozen=True)
class Tested:
    """A well's held-out prediction, and the baselines learned from the same rows, as scored."""

    well: CurveWell
    prediction: Prediction
    baselines: Mapping[str, np.ndarray]

    def as_well(self) -> WellLogs:
        note = (
            f"{self.prediction.model.target.name}_ML is from a model that never saw these depths."
        )
        return with_channels(self.well.logs, self.prediction, note)


@dataclass(frozen=True)
class CurveResult:
    scores: CurveScores
    tested: Mapping[str, Tested]


def score_fitted(model: FittedCurve, training: CurveSet, lithology: Lithology) -> CurveResult:
    """Score a fitted model on those wells that are not of its own families."""
    blind = unseen_wells(training.wells, model.families)
    for well in blind:
        model.target.measured_in(well.logs)  # which refuses another unit
    tested = [predict_held_out(model, well) for well in blind]
    return pool(training, tested, fitted_protocol(blind), lithology)


def predict_held_out(model: FittedCurve, well: CurveWell) -> Tested:
    prediction = answer_table(model, well.logs, well.depth, well.table, well.conditions)
    baselines = {"training mean": np.full(len(well.depth), model.mean)}
    if (line := model.by_line(well.table)) is not None:
        baselines["straight line"] = model.target.to_scored(line)
    return Tested(well, prediction, baselines)


def joined(old: Tested | None, new: Tested, top: float, base: float) -> Tested:
    """One well is predicted block by block, each by another model."""
    block = (new.prediction.metres >= top) & (new.prediction.metres <= base)
    answer = np.where(block, new.prediction.answer, old.prediction.answer if old else np.nan)
    unfamiliar = np.where(block, new.prediction.unfamiliar, old.prediction.unfamiliar if old else 0)
    reasons = np.where(block, new.prediction.reasons, old.prediction.reasons if old else "")
    prediction = replace(
        new.prediction, answer=Answer(*answer), unfamiliar=unfamiliar > 0, reasons=reasons
    )
    baselines = {
        name: np.where(block, values, old.baselines.get(name, np.nan) if old else np.nan)
        for name, values in new.baselines.items()
    }
    return Tested(new.well, prediction, baselines)


def pool(
    training: CurveSet, tested: Iterable[Tested], protocol: str, lithology: Lithology
) -> CurveResult:
    target, by_well, baselines, kept = training.target, {}, {}, {}
    for held_out in tested:
        value, low, high = (target.to_scored(curve) for curve in held_out.prediction.curves())
        true = np.where(np.isnan(value), np.nan, target.to_scored(held_out.well.values))
        if not (rows := np.isfinite(true)).any():
            continue
        name = held_out.well.name
        scores = regression_scores(true, value)
        level = abs(true[rows].mean()) if target.scale != "decades" else 0
        allowed = target.to_scored(target.clip(held_out.well.values))
        by_well[name] = {
            "samples": int(rows.sum()),
            **scores,
            "nrmse": scores["rmse"] / level if level else np.nan,
            "coverage": np.mean(((allowed >= low) & (allowed <= high))[rows]),
            "width": np.mean((high - low)[rows]),
            "unsupported": np.mean(held_out.prediction.reasons[rows] != ""),
        }
        guesses = dict(held_out.baselines)
        if target.is_shear and held_out.prediction.slowness is not None:
            dt = held_out.well.table.get("DT", held_out.prediction.slowness)
            for relation in RELATIONS:
                guesses[relation] = empirical_slowness(
                    held_out.well.logs, held_out.well.depth, np.asarray(dt), relation, lithology
                )
        baselines[name] = {k: regression_scores(true, v)["r2"] for k, v in guesses.items()}
        kept[name] = held_out
    if not kept:
        raise WellyMLError("No held-out sample has the logs that the model needs.")
    if training.clean:
        protocol += f" {_cleaning.DESCRIPTION}"
    pooled = CurveScores(
        protocol=labelled_if_simulated(protocol, training.wells),
        target=target.name,
        unit=target.scored_unit,
        by_well=pd.DataFrame.from_dict(by_well, orient="index").rename_axis("well"),
        baselines=pd.DataFrame.from_dict(baselines, orient="index").rename_axis("well"),
    )
    return CurveResult(pooled, kept)
