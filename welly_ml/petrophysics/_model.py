"""The porosity model: what was learned, and what users see of it."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, ClassVar

import pandas as pd
from msgspec import field

from welly_ml.core._errors import listing
from welly_ml.core._logs import WellLogs
from welly_ml.learning._blind import ScoreRequest, fitted_protocol
from welly_ml.learning._familiarity import Familiarity
from welly_ml.learning._leaks import unseen_wells
from welly_ml.learning._model import Fitted, Model
from welly_ml.learning._model_file import require, table_from_data, to_data
from welly_ml.petrophysics._data import cored_stretches
from welly_ml.petrophysics._rock import Rock, porosity_log
from welly_ml.petrophysics._scores import PorosityScores, pool, predict_held_out


class FittedPorosity(Fitted, frozen=True, kw_only=True):
    """`plugs` and `saturation` name curves."""

    KIND: ClassVar[str] = "porosity"

    plugs: list[str] = field(name="plugs")
    saturation: str | None = field(name="saturation")
    rock: Rock = field(name="rock")
    familiarity: Familiarity = field(name="familiarity")
    trials: dict[str, dict[str, Any]] = field(name="trials")

    @property
    def logs(self) -> list[str]:
        return list(self.rock.clusters.logs)

    def check(self) -> None:
        require(self.plugs, "it names no plugs")
        require(self.familiarity.logs == self.logs, "the familiar logs are not the clustered ones")

    def describe(self) -> tuple[str, dict[str, str]]:
        clusters, relation = self.rock.clusters, self.rock.relation
        formula = f"{relation.factor:.4g} * porosity^{relation.m:.3g} / Swir^{relation.n:.3g}"
        return "", {
            "clusters": f"{len(clusters)} by {clusters.method}, of {listing(self.logs)}",
            "porosity": f"from {self.rock.basis}, calibrated on {listing(self.plugs)}",
            "permeability": formula,
        }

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
        tested = predict_held_out(rock, cored, cored.plugs, cored.plugs)
        protocol = f"{fitted_protocol(cored.wells)} The mean of plugs is that of these wells."
        return pool(
            cored, [tested], porosity_log(cored.table, rock.basis, rock.constants), protocol
        )


class PorosityModel(Model[FittedPorosity, PorosityScores]):
    """What ``project.ml.fit_porosity()`` and `load_model` give. Not made directly."""

    _FITTED, _SCORES = FittedPorosity, PorosityScores

    @property
    def plugs(self) -> list[str]:
        """The core curves that it was calibrated on."""
        return list(self._fitted.plugs)

    @property
    def logs(self) -> list[str]:
        """The logs that are clustered."""
        return self._fitted.logs

    @property
    def trials(self) -> pd.DataFrame:
        """By clustering tried: percent of plugs in their cluster's range, its width, the ratio."""
        return table_from_data(self._fitted.trials, "trial")

    @property
    def clusters(self) -> pd.DataFrame:
        """Each cluster's centre, its range of porosity by log and by core, and the plugs trimmed.

        One with under three plugs has no range by core, and keeps the log's porosity.
        """
        ranges = pd.DataFrame(to_data(self._fitted.rock.stretch, {}), dtype=float)
        table = self._fitted.rock.clusters.centres().join(ranges)
        return table.set_axis(table.index + 1).rename_axis("cluster")

    @property
    def constants(self) -> dict[str, Any]:
        """Those of the porosity formulas, Buckles's number, and Wyllie-Rose's factor, m and n."""
        rock = self._fitted.rock
        return {**asdict(rock.constants), "buckles": rock.buckles, **to_data(rock.relation, {})}
