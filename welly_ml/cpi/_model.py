"""The CPI model: what was learned, and what users see of it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._beds import Beds
from welly_ml.core._classes import CPI_CLASSES, FaciesClass, with_class
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import KNOWN_LOGS
from welly_ml.core._zones import Interval
from welly_ml.cpi._data import cpi_wells
from welly_ml.cpi._facies import predict_beds
from welly_ml.cpi._scores import CpiScores, pool, predict_held_out
from welly_ml.facies._labels import labels_from_cpi
from welly_ml.facies._scheme import Scheme, scheme_classes, scheme_quantities
from welly_ml.interpretation._evaluate import LOGS
from welly_ml.interpretation._likeness import TrainingZones
from welly_ml.interpretation._neighbours import unlike_neighbours
from welly_ml.interpretation._parameters import QUANTITIES
from welly_ml.interpretation._prior import Prior
from welly_ml.interpretation._stages import STAGES
from welly_ml.learning._blind import ScoreRequest, fitted_protocol
from welly_ml.learning._leaks import unseen_wells
from welly_ml.learning._model import Fitted, Model
from welly_ml.learning._model_file import require


class FittedCpi(Fitted, frozen=True, kw_only=True):
    """`curves` names the training CPIs' usual curve for each of vsh, phi, sw and perm.

    `overburden` are the formations that the training wells only had above their CPIs.
    """

    KIND: ClassVar[str] = "cpi"
    OUTPUTS = ("facies",)

    prior: Prior = field(name="prior")
    curves: Mapping[str, str] = field(name="curves")
    scheme_data: dict[str, Any] = field(name="scheme")
    overburden: list[str] = field(name="overburden")
    seed: int = field(name="seed")

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme(self.scheme_data["name"], self.scheme_data["classes"])

    @property
    def labels(self) -> str:
        return f"CPIs, scheme {self.scheme.name}"

    @cached_property
    def adds_carbonate(self) -> bool:
        """Whether the scheme is for sandstone and shale, and so must not be given carbonate."""
        if "carbonate" in scheme_quantities(self.scheme):
            return False
        if any(facies.name in CPI_CLASSES for facies in scheme_classes(self.scheme)):
            return True
        lengths = [example.base - example.top for example in self.prior.examples]
        carbonate = [example.traits.get("carbonate", 0) for example in self.prior.examples]
        return bool(np.dot(lengths, carbonate) < sum(lengths) / 2)

    @cached_property
    def classes(self) -> tuple[FaciesClass, ...]:
        classes = scheme_classes(self.scheme)
        return with_class(classes, CPI_CLASSES["CARB"]) if self.adds_carbonate else classes

    def check(self) -> None:
        require(self.classes and self.seed >= 0, "its seed is negative")

    def describe(self) -> tuple[str, dict[str, str]]:
        learned = {curve for example in self.prior.examples for curve in example.choices}
        names = (self.curves.get(s.curve, s.what) for s in STAGES if s.curve in learned)
        return "", {
            "curves": f"{listing(names)}, in {len(self.prior.examples)} zones",
            "scheme": self.scheme.name,
        }

    def predict_beds(
        self, well: WellLogs, interval: Interval | None, min_thickness: float, picks: Beds | None
    ) -> tuple[Beds, list[str]]:
        return predict_beds(self, well, interval, min_thickness, picks)

    def reference_beds(self, wells: Sequence[WellLogs]) -> Mapping[str, Beds]:
        try:
            return labels_from_cpi(wells, self.scheme, quiet=True).beds
        except WellyMLError:
            return {}

    def score(self, wells: Sequence[WellLogs], request: ScoreRequest) -> CpiScores:
        if request.read_labels:
            raise WellyMLError("A CpiModel is scored against the wells' CPIs; give no labels.")
        blind = unseen_wells(cpi_wells(wells, request.interval, request.families), self.families)
        tested = []
        for done, well in enumerate(blind):
            request.progress(f"Predicting {well.name}", done / len(blind))
            tested += predict_held_out(self, [(well, np.ones(well.samples, bool))])
        return pool(tested, fitted_protocol(blind))


class CpiModel(Model[FittedCpi, CpiScores]):
    """What ``project.ml.fit_cpi()`` and `load_model` give. Not made directly."""

    _FITTED, _SCORES = FittedCpi, CpiScores

    @property
    def logs(self) -> dict[str, str]:
        """The logs that its equations use, and their units. A well need not have them all."""
        return {name: KNOWN_LOGS[name].quantity.unit for name in LOGS}

    @property
    def scheme(self) -> Scheme:
        """The `Scheme` by which ``predict_facies`` turns the curves into classes."""
        return self._fitted.scheme

    @property
    def classes(self) -> pd.DataFrame:
        """By name: code, colour, description, sand and pay."""
        return pd.DataFrame(map(asdict, self._fitted.classes)).set_index("name")

    @property
    def parameters(self) -> pd.DataFrame:
        """What was recovered in each zone of the training wells. Depths are in metres.

        The column ``unlike`` names the values that stand apart from those of like zones in the
        other wells.
        """
        prior = self._fitted.prior
        training, rows = TrainingZones(prior), []
        for example in prior.examples:
            row = {
                "well": example.well,
                "zone": example.formation,
                "top": example.top,
                "base": example.base,
            }
            for stage in STAGES:
                if choice := example.choices.get(stage.curve):
                    row |= {stage.method: choice.method, **choice.values}
            rows.append(row | {"unlike": unlike_neighbours(example, training)})
        table = pd.DataFrame(rows)
        order = ["well", "zone", "top", "base", *(s.method for s in STAGES), *QUANTITIES, "unlike"]
        return table[[name for name in order if name in table]]
