"""What a calibration on core learned."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from msgspec import field

from welly_ml.core._errors import listing
from welly_ml.core._logs import WellLogs
from welly_ml.learning._blind import ScoreRequest, fitted_protocol
from welly_ml.learning._familiarity import Familiarity
from welly_ml.learning._leaks import unseen_wells
from welly_ml.learning._model import Fitted
from welly_ml.learning._model_file import require
from welly_ml.petrophysics._calibration import PERM_CORE, PHI_CORE, Calibration
from welly_ml.petrophysics._data import cored_stretches
from welly_ml.petrophysics._permeability import RELATIONS
from welly_ml.petrophysics._rock import Rock, porosity_log
from welly_ml.petrophysics._score_tables import PorosityScores
from welly_ml.petrophysics._scores import pool, predict_held_out
from welly_ml.support._support import Support


class FittedPorosity(Fitted, frozen=True, kw_only=True, omit_defaults=True):
    """`plugs`, `unused` and `saturation` name curves. `counts` are the plugs fitted, by curve.

    Files of format 1 have only what the fuzzy curves need.
    """

    KIND: ClassVar[str] = "porosity"

    plugs: list[str] = field(name="plugs")
    saturation: str | None = field(name="saturation")
    rock: Rock = field(name="rock")
    familiarity: Familiarity = field(name="familiarity")
    trials: dict[str, dict[str, Any]] = field(name="trials")
    calibration: Calibration | None = field(name="calibration", default=None)
    support: Support | None = field(name="support", default=None)
    counts: dict[str, int] = field(name="counts", default_factory=dict)
    unused: list[str] = field(name="unused", default_factory=list)

    @property
    def logs(self) -> list[str]:
        return list(self.rock.clusters.logs)

    def check(self) -> None:
        require(self.plugs, "it names no plugs")
        require(self.familiarity.logs == self.logs, "the familiar logs are not the clustered ones")
        require(self.calibration is None or self.support, "it does not say where it holds")

    def describe(self) -> tuple[str, dict[str, str]]:
        clusters, relation = self.rock.clusters, self.rock.relation
        formula = f"{relation.factor:.4g} * porosity^{relation.m:.3g} / Swir^{relation.n:.3g}"
        fuzzy = {
            "clusters": f"{len(clusters)} by {clusters.method}, of {listing(self.logs)}",
            "porosity": f"from {self.rock.basis}, calibrated on {listing(self.plugs)}",
            "permeability": formula,
        }
        if (calibration := self.calibration) is None:
            return "", fuzzy
        lines = {"core": listing(f"{name} ({count} plugs)" for name, count in self.counts.items())}
        if self.unused:
            lines["not used"] = listing(self.unused)
        lines["matrix"] = f"{calibration.matrix_density:.3g} g/cm3, {calibration.matrix_source}"
        lines[PHI_CORE] = calibration.porosity.chosen
        lines[PERM_CORE] = "none, for want of plugs"
        if calibration.permeability is not None:
            lines[PERM_CORE] = calibration.permeability.chosen
        lines["PHI_FZ"] = f"from {self.rock.basis}, in clusters: {fuzzy['clusters']}"
        lines["K_FZ"] = formula + (", not fitted" if relation in RELATIONS.values() else "")
        return "", lines

    def score(self, wells: Sequence[WellLogs], request: ScoreRequest) -> PorosityScores:
        rock = self.rock
        cored = cored_stretches(
            wells,
            self.plugs,
            self.logs,
            rock.basis,
            self.saturation,
            request.interval,
            request.families,
        )
        cored = replace(cored, wells=unseen_wells(cored.wells, self.families))
        tested = predict_held_out(rock, self.calibration, cored, cored.plugs, cored.plugs)
        protocol = f"{fitted_protocol(cored.wells)} The mean of plugs is that of these wells."
        return pool(
            cored, [tested], porosity_log(cored.table, rock.basis, rock.constants), protocol
        )
