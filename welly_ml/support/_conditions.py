"""What physics says of the rock and the hole at each row of a model's table."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, collecting_warnings
from welly_ml.core._grid import cells, locate
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import formation_zones
from welly_ml.interpretation._evidence import Evidence, gather_evidence
from welly_ml.interpretation._hole import ROCK_LOGS, possible_logs


@dataclass(frozen=True, eq=False)
class Conditions:
    """`formation` is each row's, or ''. `row` is its position in `evidence`, or -1.

    `evidence` is None for a well with none of the logs that physics can read.
    """

    formation: np.ndarray
    evidence: Evidence | None
    row: np.ndarray

    def flag(self, name: str) -> np.ndarray:
        """One of the flags of `rock_flags`."""
        if self.evidence is None:
            return np.zeros(len(self.row), bool)
        return np.append(self.evidence.flag(name), False)[self.row]

    @property
    def carbonate(self) -> np.ndarray:
        """Thick carbonate, as opposed to a cemented streak in sandstone."""
        return self.flag("carbonate") & self.flag("carbonate_section")


def conditions_at(well: WellLogs, depth: np.ndarray) -> Conditions:
    """`depth` is ascending and in metres. Every raw log is read, not only the model's."""
    formation = np.full(len(depth), "", dtype=object)
    for zone in formation_zones(well.zones):
        top, base = well.metres(np.array([zone.top, zone.base]))
        formation[(depth >= top) & (depth <= base)] = zone.name
    try:
        with collecting_warnings():  # they are about an interpretation, which nobody asked for
            evidence = gather_evidence(well)
    except WellyMLError:
        return Conditions(formation, None, np.full(len(depth), -1))
    return Conditions(formation, evidence, locate(*cells(evidence.readings.depth), depth))


def without_stuck_logs(table: pd.DataFrame) -> pd.DataFrame:
    """A table by depth in metres, blank where a main log is impossible or stuck at one value."""
    numeric = table.select_dtypes("number")
    sound = possible_logs(numeric)
    return table.assign(**{name: sound[name] for name in ROCK_LOGS if name in numeric})
