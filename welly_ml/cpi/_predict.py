"""A new well's parameters, from a model and from what is known in the well."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._errors import listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.cpi._known import core_observations, edit_observations, entered_parameters, with_edits
from welly_ml.facies._equations import Classifier
from welly_ml.facies._picks import picks_in_classes
from welly_ml.interpretation._analogues import draw_cases
from welly_ml.interpretation._draws import N_DRAWS
from welly_ml.interpretation._evaluate import evaluate
from welly_ml.interpretation._evidence import Evidence, gather_evidence
from welly_ml.interpretation._likeness import formation_key
from welly_ml.interpretation._parameters import Parameters
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.interpretation._posterior import Observation, likely_parameters

if TYPE_CHECKING:
    from welly_ml.cpi._model import FittedCpi

_ABOVE_TRAINING = "this is above the section that training covered; check Rw, then choose a method"

_FAMILIAR = 0.5  # share of a zone's cases that come from training wells
_HYDROCARBONS = 0.7  # Sw, under which a zone of overburden might be taken for pay
_MUCH_UNFAMILIAR = 0.7  # of the rock with porosity logs


@dataclass(frozen=True, eq=False)
class Estimate:
    """`cases` are the many that `observations` weigh. `familiar` is by zone."""

    well: WellLogs
    classifier: Classifier
    cases: Parameters
    observations: list[Observation]
    familiar: np.ndarray

    @property
    def evidence(self) -> Evidence:
        return self.classifier.evidence

    def parameters(self, n_draws: int = N_DRAWS) -> Parameters:
        return likely_parameters(self.cases, self.observations, n_draws)

    def unfamiliar(self) -> np.ndarray:
        """Whether each row has porosity logs, and is in a zone unlike any of training."""
        readings = self.evidence.readings
        flags = np.zeros(len(readings.depth), bool)
        for rows, familiar in zip(self.cases.rows(readings.depth), self.familiar, strict=True):
            flags[rows] = not familiar
        return flags & _has_porosity(self.evidence)

    def cautions(self) -> list[str]:
        logged = _has_porosity(self.evidence)
        if not logged.any() or self.unfamiliar()[logged].mean() < _MUCH_UNFAMILIAR:
            return []
        return [
            f"{self.well.name} is unlike the training wells, so its parameters are mostly picked "
            "from its own logs, and the model's blind scores do not hold for it."
        ]


def estimate(model: FittedCpi, well: WellLogs, picks: Beds | None = None) -> Estimate:
    """With all that is known in the well: any picks, core plugs and entered parameters."""
    evidence, entries = gather_evidence(well), entered_parameters(well)
    found = from_logs(model, well, evidence, pick_parameters(evidence, entries))
    cases, observations = found.cases, []
    if entries:
        # The picked values follow the edits, so the cases are judged as they were without them.
        unedited = pick_parameters(evidence, [replace(entry, chosen={}) for entry in entries])
        before = draw_cases(model.prior, evidence, unedited, model.seed).parameters
        observations += edit_observations(before, entries)
        cases = with_edits(cases, entries)
    observations += core_observations(well, evidence, cases)
    if picks is not None:
        held = np.unique(picks.index_at(evidence.depth[_has_porosity(evidence)]))
        if idle := len(picks) - (held >= 0).sum():
            warn(
                f"{idle} of {len(picks)} picks hold no sample of {well.name} with a porosity log, "
                f"so teach nothing. Their depths must be in {well.unit}."
            )
        observations += found.classifier.observations(cases, picks)
    return replace(found, cases=_noting(cases, observations), observations=observations)


def from_logs(model: FittedCpi, well: WellLogs, evidence: Evidence, picked: Parameters) -> Estimate:
    """From the raw logs and tops alone. `picked` are the parameters without a model."""
    cases = draw_cases(model.prior, evidence, picked, model.seed)
    familiar = np.maximum(cases.learned["vsh"], cases.learned["phi"]) > _FAMILIAR
    parameters = _without_pay_in_overburden(model, evidence, cases.parameters, familiar)
    return Estimate(
        well, Classifier.of(model.scheme, well, evidence, picked), parameters, [], familiar
    )


def in_model_classes(picks: Beds | None, model: FittedCpi) -> Beds | None:
    return None if picks is None else picks_in_classes(picks, model.classes)


def _has_porosity(evidence: Evidence) -> np.ndarray:
    readings = evidence.readings
    return np.isfinite(readings.rhob) | np.isfinite(readings.nphi) | np.isfinite(readings.dt)


def _without_pay_in_overburden(
    model: FittedCpi, evidence: Evidence, cases: Parameters, familiar: np.ndarray
) -> Parameters:
    """Shallow water is fresher, and looks like oil with a deep Rw. No CPI has shown what it is."""
    assert cases.draws is not None
    if "rw" not in cases.draws:
        return cases
    above = np.arange(len(familiar)) < familiar.argmax()
    above |= [formation_key(zone.name) in model.overburden for zone in cases.zones]
    zones = list(cases.zones)
    low = {**cases.draws, "rw": np.quantile(cases.draws["rw"], [0.02], axis=0)}
    for index in np.flatnonzero(above).tolist():
        zone = zones[index].choose("", **{name: drawn[0, index] for name, drawn in low.items()})
        if (evaluate(Parameters((zone,)), evidence.readings).sw < _HYDROCARBONS).any():
            zones[index] = zones[index].choose(_ABOVE_TRAINING, saturation_method="none")
    return replace(cases, zones=tuple(zones))


def _noting(cases: Parameters, observations: list[Observation]) -> Parameters:
    """The reasons of a zone's uncertain values say what narrowed them."""
    assert cases.draws is not None
    if not observations:
        return cases
    ending = f"; weighed by the well's {listing(sorted({seen.what for seen in observations}))}"
    zones = []
    for index, zone in enumerate(cases.zones):
        uncertain = [name for name, drawn in cases.draws.items() if np.ptp(drawn[:, index]) > 0]
        reasons = {name: zone.reasons.get(name, "") + ending for name in uncertain}
        zones.append(replace(zone, reasons={**zone.reasons, **reasons}))
    return replace(cases, zones=tuple(zones))
