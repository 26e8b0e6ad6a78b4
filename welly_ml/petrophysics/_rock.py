"""The chain from clusters of logs to fuzzy porosity, irreducible water and permeability."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from msgspec import field
from msgspec.structs import replace

from welly_ml.learning._model_file import Record, require
from welly_ml.petrophysics._cluster_porosity import Stretch
from welly_ml.petrophysics._clusters import Clusters, cluster_values
from welly_ml.petrophysics._formulas import Constants, shale_volume
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber
from welly_ml.petrophysics._permeability import PRESETS, WyllieRose, calibrated, irreducible_water

BASES = ("RHOB", "NPHI")


class Samples(NamedTuple):
    """What the chain needs of each depth. Where water is `irreducible`, it is `saturation`."""

    labels: np.ndarray
    log: np.ndarray
    shale: np.ndarray
    saturation: np.ndarray
    irreducible: np.ndarray

    def take(self, rows: Any) -> "Samples":
        return Samples(*(values[rows] for values in self))


class Rock(Record, frozen=True):
    clusters: Clusters = field(name="clusters")
    stretch: Stretch = field(name="stretch")
    basis: str = field(name="basis")
    constants: Constants = field(name="constants")
    buckles: float = field(name="buckles")
    relation: WyllieRose = field(name="relation")

    def check(self) -> None:
        require(self.basis in BASES, f"there is no basis {self.basis!r}")
        require(len(self.stretch.low) == len(self.clusters), "the ranges do not match the clusters")
        require(self.buckles > 0, "Buckles's number is not positive")

    def samples(self, table: pd.DataFrame, saturation: np.ndarray | None = None) -> Samples:
        gamma = table["GR"].to_numpy() if "GR" in table else np.full(len(table), np.nan)
        return Samples(
            self.clusters.labels(cluster_values(table, self.clusters.logs)),
            porosity_log(table, self.basis, self.constants),
            np.nan_to_num(shale_volume(gamma, self.constants.clean_gr, self.constants.shale_gr)),
            np.full(len(table), np.nan) if saturation is None else saturation,
            np.zeros(len(table), bool),
        )

    def fuzzy(self, samples: Samples) -> list[FuzzyNumber]:
        """Porosity, irreducible water and permeability."""
        porosity = self.stretch.porosity(samples.labels, samples.log)
        return self._chain(self.stretch.fuzzy(samples.labels, porosity), samples)

    def crisp(self, samples: Samples) -> list[np.ndarray]:
        porosity = np.clip(self.stretch.porosity(samples.labels, samples.log), 0, 1)[:, None]
        return [
            fuzzy.lower[:, 0] for fuzzy in self._chain(FuzzyNumber(porosity, porosity), samples)
        ]

    def fitted_to_permeability(self, samples: Samples, measured: np.ndarray) -> "Rock":
        """With Timur's constants, the factor and m fitted if enough plugs have mD above zero."""
        porosity, water, _ = self.crisp(samples)
        timur = PRESETS["timur"]
        return replace(self, relation=calibrated(timur, porosity, water, measured) or timur)

    def _chain(self, porosity: FuzzyNumber, samples: Samples) -> list[FuzzyNumber]:
        shale = samples.shale**self.constants.shale_exponent
        water = irreducible_water(porosity, shale, self.buckles, samples.saturation)
        if samples.irreducible.any():
            least = np.where(samples.irreducible, np.nan_to_num(samples.saturation), 0)
            water = water.clip(np.minimum(least, 1))
        return [porosity, water, self.relation(porosity, water)]


def porosity_log(table: pd.DataFrame, basis: str, constants: Constants) -> np.ndarray:
    values = cluster_values(table, [basis])[:, 0]
    return constants.density_porosity(values) if basis == "RHOB" else values
