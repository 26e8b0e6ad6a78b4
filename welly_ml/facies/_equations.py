"""Classes from the equations of a CPI: the likely ones, whole-well cases, and what picks say."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import known_log
from welly_ml.core._table import sample_column, select_columns
from welly_ml.facies._cpi import cpi_columns
from welly_ml.facies._scheme import Scheme, classify, scheme_classes, scheme_quantities
from welly_ml.interpretation._evaluate import Properties, Readings, draw_blocks, evaluate
from welly_ml.interpretation._evidence import Evidence, gather_evidence
from welly_ml.interpretation._interpret import CARBONATE, COAL, EVAPORITE, lithology_codes
from welly_ml.interpretation._parameters import Parameters
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.interpretation._posterior import Observation
from welly_ml.interpretation._recovery import NoCpiError, Recovery, recover

_QUANTITIES = {"vsh": "clay", "phi": "porosity", "sw": "sw", "perm": "KLOGH"}
_BY_EQUATIONS = {
    **dict.fromkeys(("VSH", "VWCL"), "vsh"),
    **dict.fromkeys(("PHIE", "PHIF", "PHIT"), "phi"),
    "SW": "sw",
    "KLOGH": "perm",
}
_USUAL_POROSITY = 0.15
_PICK_STRENGTH = 20.0  # log-odds against a case that gets all of a pick wrong
_THIN_PICK = 0.8  # metres: a thinner pick counts in proportion, as logs hardly resolve it
_PICK_LENGTH = 2.0  # metres: a longer pick counts as several
_PICK_SAMPLES = 8  # of each, that are tried


def cpi_curves(well: WellLogs, depth: np.ndarray) -> tuple[Properties, dict[str, str]]:
    """The well's own CPI at depths in its unit, and the name of each curve that it has."""
    columns = cpi_columns(well, list(_QUANTITIES.values()))
    found = {curve: columns[name] for curve, name in _QUANTITIES.items() if name in columns}
    blank = np.full(len(depth), np.nan)
    curves = (sample_column(found[c], depth) if c in found else blank for c in _QUANTITIES)
    return Properties(*curves), {curve: column.name for curve, column in found.items()}


def has_cpi(well: WellLogs) -> bool:
    return bool(cpi_columns(well, ["clay", "porosity"]))


def recover_cpi(well: WellLogs, evidence: Evidence | None = None) -> Recovery:
    """The parameters behind the well's CPI. Raises `NoCpiError` if there are none to be had."""
    evidence = evidence or gather_evidence(well)
    try:
        return recover(evidence, pick_parameters(evidence), cpi_curves(well, evidence.depth)[0])
    except NoCpiError as error:
        raise NoCpiError(f"No parameters can be recovered in {well.name}: {error}.") from None


@dataclass(frozen=True, eq=False)
class Classifier:
    """A scheme, ready for one well. `given` are those of its quantities that no draw changes.

    Classes are positions in `scheme_classes`, or -1. `rows` are ascending rows of the evidence.
    """

    scheme: Scheme
    evidence: Evidence
    given: Mapping[str, np.ndarray]
    rock: np.ndarray

    @classmethod
    def of(
        cls, scheme: Scheme, well: WellLogs, evidence: Evidence, picked: Parameters
    ) -> "Classifier":
        """`picked` are the parameters from the logs alone, which settle the kind of rock."""
        rock = lithology_codes(evidence, picked, evaluate(picked, evidence.readings).vsh)
        given = {
            name: np.where(rock == code, 1.0, np.nan)
            for name, code in (("coal", COAL), ("carbonate", CARBONATE))
        }
        for name in scheme_quantities(scheme):
            if name not in (*given, *_QUANTITIES.values()) and _equation_for(name) is None:
                given[name] = _raw_log(well, name, evidence.depth)
        return cls(scheme, evidence, given, rock)

    def likely(self, parameters: Parameters, rows: np.ndarray) -> np.ndarray:
        """The class of each row by the chosen values."""
        return self._classes(evaluate(parameters, self.evidence.readings[rows]), rows)

    def guessed(self, parameters: Parameters, rows: np.ndarray) -> np.ndarray:
        """For rows that have no class: by their logs, sound or not, and an ordinary porosity."""
        zones = list(parameters.zones)
        zones[0] = replace(zones[0], top=-np.inf)  # they cover the sound logs only
        zones[-1] = replace(zones[-1], base=np.inf)
        curves = evaluate(
            Parameters(tuple(zones)), Readings.from_table(self.evidence.table.iloc[rows])
        )
        phi = np.where(np.isnan(curves.phi) & np.isfinite(curves.vsh), _USUAL_POROSITY, curves.phi)
        anything = replace(self, rock=np.zeros(len(self.rock)))
        return anything._classes(curves._replace(phi=phi, sw=curves.sw * np.nan), rows)

    def drawn(self, parameters: Parameters, rows: np.ndarray) -> np.ndarray:
        """Draws by rows."""
        assert parameters.draws is not None
        count = len(next(iter(parameters.draws.values())))
        class_index = np.full((count, len(rows)), -1, np.int8)
        readings = self.evidence.readings[rows]
        for block, curves in draw_blocks(parameters, parameters.draws, readings):
            class_index[:, block] = self._classes(curves, rows[block])
        return class_index

    def shares(self, drawn: np.ndarray) -> np.ndarray:
        """Rows by classes: the share of the draws that give each. NaN where none gives any."""
        counts = np.array(
            [(drawn == k).sum(axis=0) for k in range(len(scheme_classes(self.scheme)))]
        )
        total = counts.sum(axis=0)
        return (counts / np.where(total > 0, total, np.nan)).T

    def observations(self, cases: Parameters, picks: Beds) -> list[Observation]:
        """How well each case matches each pick. `picks` are in the well's unit.

        A pick is of a class of the scheme by name. One that no case can match changes nothing.
        """
        position = {facies.name: i for i, facies in enumerate(scheme_classes(self.scheme))}
        metres, pick_at = self.evidence.readings.depth, picks.index_at(self.evidence.depth)
        parts = []
        for pick, name in enumerate(picks.names):
            rows = np.flatnonzero(pick_at == pick)
            if len(rows) and name in position:
                count = int(np.sqrt(1 + np.ptp(metres[rows]) / _PICK_LENGTH))
                for part in np.array_split(rows, min(count, len(rows))):
                    share = min(self.evidence.thickness[part].sum() / _THIN_PICK, 1)
                    tried = part[:: -(-len(part) // _PICK_SAMPLES)]
                    parts.append((tried, position[name], share * _PICK_STRENGTH))
        if not parts:
            return []
        drawn = self.drawn(cases, np.concatenate([rows for rows, *_ in parts]))
        ends = np.cumsum([len(rows) for rows, *_ in parts])[:-1]
        return [
            Observation("picks", metres[rows].mean(), -strength * (cut != kind).mean(axis=1))
            for (rows, kind, strength), cut in zip(
                parts, np.split(drawn, ends, axis=1), strict=True
            )
        ]

    def _classes(self, curves: Properties, rows: np.ndarray) -> np.ndarray:
        values = {
            "clay": np.minimum(curves.vsh / (1 - curves.phi), 1),
            "porosity": curves.phi,
            "sw": curves.sw,
            **{name: log[rows] for name, log in self.given.items()},
        }
        needed = scheme_quantities(self.scheme)
        values |= {
            name: getattr(curves, curve) for name in needed if (curve := _equation_for(name))
        }
        columns = np.broadcast_arrays(curves.vsh, *(values[name] for name in needed))[1:]
        flat = {name: column.ravel() for name, column in zip(needed, columns, strict=True)}
        class_index = classify(self.scheme, flat).reshape(columns[0].shape)
        return np.where(self.rock[rows] == EVAPORITE, -1, class_index)


def _equation_for(quantity: str) -> str | None:
    """Which of the four curves a scheme means, where it names a CPI's curve."""
    log = known_log(quantity)
    return _BY_EQUATIONS.get(log.name if log else "")


def _raw_log(well: WellLogs, name: str, depth: np.ndarray) -> np.ndarray:
    """Blank for an interpreted curve, which would give the answer away."""
    column = select_columns(well, [name]).get(name)
    if column is None or (column.log and column.log.role == "interpreted"):
        return np.full(len(depth), np.nan)
    return sample_column(column, depth)
