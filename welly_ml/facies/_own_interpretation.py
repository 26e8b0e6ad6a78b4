"""What a well's own interpretation, which takes no labels, says of its classes."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from welly_ml.core._logs import WellLogs
from welly_ml.facies._equations import Classifier
from welly_ml.facies._scheme import Scheme, scheme_classes, scheme_quantities
from welly_ml.interpretation._draws import draw_parameters
from welly_ml.interpretation._parameters import Parameters
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.support._conditions import Conditions

_DRAWS = 19


def has_equations(scheme: Scheme | None) -> bool:
    """Whether the scheme's rules ask for anything that the equations give."""
    return scheme is not None and bool({"clay", "porosity", "sw"} & set(scheme_quantities(scheme)))


class OwnInterpretation:
    """Everything is by row of the `conditions`, and NaN where the logs do not give it."""

    def __init__(self, well: WellLogs, conditions: Conditions) -> None:
        self._well = well
        self._conditions = conditions
        self._shares: list[tuple[Scheme, np.ndarray]] = []

    @cached_property
    def _parameters(self) -> Parameters | None:
        evidence = self._conditions.evidence
        return None if evidence is None else pick_parameters(evidence)

    def parameter(self, name: str) -> np.ndarray:
        """Its value in the zone of each row."""
        evidence, parameters = self._conditions.evidence, self._parameters
        if evidence is None or parameters is None:
            return np.full(len(self._conditions.row), np.nan)
        values = np.full(len(evidence.depth) + 1, np.nan)
        for zone, rows in zip(
            parameters.zones, parameters.rows(evidence.readings.depth), strict=True
        ):
            values[rows] = zone.values[name]
        return values[self._conditions.row]

    def probabilities(self, scheme: Scheme) -> np.ndarray:
        """The share of the parameters' draws that give each class of the scheme."""
        for known, shares in self._shares:
            if known == scheme:
                return shares
        self._shares.append((scheme, self._class_shares(scheme)[self._conditions.row]))
        return self._shares[-1][1]

    def _class_shares(self, scheme: Scheme) -> np.ndarray:
        """By row of the evidence, with one blank row more."""
        evidence, parameters = self._conditions.evidence, self._parameters
        size = 0 if evidence is None else len(evidence.depth)
        shares = np.full((size + 1, len(scheme_classes(scheme))), np.nan, np.float32)
        if evidence is not None and parameters is not None:
            readings = evidence.readings
            rows = np.flatnonzero(np.isfinite([readings.rhob, readings.nphi, readings.dt]).any(0))
            cases = replace(parameters, draws=draw_parameters(parameters, _DRAWS))
            classifier = Classifier.of(scheme, self._well, evidence, parameters)
            shares[rows] = classifier.shares(classifier.drawn(cases, rows))
        return shares
