"""What is known in a new well, besides picks: core plugs, and parameters that the user entered."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from welly_ml.core._errors import collecting_warnings
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import map_columns
from welly_ml.core._table import sample_column
from welly_ml.interpretation._draws import within_limits
from welly_ml.interpretation._evaluate import evaluate, evaluate_draws
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import QUANTITIES, Parameters
from welly_ml.interpretation._picking import Entry
from welly_ml.interpretation._posterior import Observation
from welly_ml.interpretation._record import recorded_parameters
from welly_ml.interpretation._stages import LEAST_PERMEABILITY
from welly_ml.petrophysics._plugs import fraction_factor, likely_plugs, millidarcy_factor

_ENTERED = "entered in the table"
_ELSEWHERE = 0.7  # how much an edit or core counts in other zones: such shifts hold for a well
_EDIT_DOUBT = 0.5  # of the cases' spread: how closely an edit binds the cases of its own zone
# The error of a zone's mean, which no number of plugs removes (stress, cleaning), and that of one
# plug beside a log. Those of permeability are in decades.
_PLUG_ERRORS = {"porosity": (0.005, 0.04), "permeability": (0.2, 1.0)}
_CLEAN = 0.4  # shale volume: in shalier rock, a plug's porosity need not be of the CPI's kind
_MOST_PLUGS = 200  # in a zone


def entered_parameters(well: WellLogs) -> list[Entry] | None:
    """An interpreted well's zones, with only what its user entered; None if that is nothing."""
    recorded = recorded_parameters(well)
    entries = []
    for zone in recorded.zones if recorded else ():
        reasons = {name: why for name, why in zone.reasons.items() if why.startswith(_ENTERED)}
        choices: dict[str, float | str] = {**zone.methods, **zone.values}
        chosen = {name: choices[name] for name in reasons}
        entries.append(Entry(zone.name, zone.top, zone.base, chosen, reasons=reasons))
    return entries if any(entry.chosen for entry in entries) else None


def edit_observations(cases: Parameters, entries: Sequence[Entry]) -> list[Observation]:
    """A value that is entered for one zone favours the cases near it in the others."""
    assert cases.draws is not None
    edits = Counter(name for entry in entries for name in entry.chosen if name in cases.draws)
    observations = []
    for index, entry in enumerate(entries):
        for name in sorted(entry.chosen.keys() & edits.keys()):
            drawn, value = cases.draws[name][:, index], float(entry.chosen[name])
            away = np.log(drawn / value) if QUANTITIES[name].logarithmic else drawn - value
            if away.std() > 1e-9:
                # Many edits share one voice, or no more than a case or two would be left.
                voice = 1 / (edits[name] * np.sqrt(len(edits)))
                likelihood = voice * _long_tailed(away / (_EDIT_DOUBT * away.std()))
                depth = (entry.top + entry.base) / 2
                observations.append(Observation("edits", depth, likelihood, _ELSEWHERE))
    return observations


def with_edits(cases: Parameters, entries: Sequence[Entry]) -> Parameters:
    """The cases, with each entered value in every one of them."""
    assert cases.draws is not None
    draws = {name: values.copy() for name, values in cases.draws.items()}
    zones = tuple(entry.over(zone) for entry, zone in zip(entries, cases.zones, strict=True))
    for index, entry in enumerate(entries):
        for name in entry.chosen.keys() & draws.keys():
            draws[name][:, index] = entry.chosen[name]
    edited = replace(cases, zones=zones)
    return replace(edited, draws=within_limits(edited, draws))


def core_observations(well: WellLogs, evidence: Evidence, cases: Parameters) -> list[Observation]:
    """For each zone with plugs: how near each case's mean porosity and permeability are to them."""
    assert cases.draws is not None
    columns, observations = map_columns(well), []
    for what, (bias, scatter) in _PLUG_ERRORS.items():
        with collecting_warnings():  # they offer an argument that only fit_porosity has
            name = likely_plugs([columns], what)
        if name is None:
            continue
        factor = fraction_factor if what == "porosity" else millidarcy_factor
        plugs = sample_column(columns[name], evidence.depth) * factor(columns[name])
        rows = np.flatnonzero(np.isfinite(plugs))
        curves = evaluate(cases, evidence.readings[rows])
        rows = rows[(curves.vsh < _CLEAN) & (curves.phi > 0)]
        for part in cases.rows(evidence.readings.depth[rows]):
            if part.stop == part.start:
                continue
            cored = rows[part][:: 1 + (part.stop - part.start) // _MOST_PLUGS]
            drawn = evaluate_draws(cases, cases.draws, evidence.readings[cored])
            if what == "porosity":
                errors = drawn.phi - plugs[cored]
            else:
                floored = (np.maximum(k, LEAST_PERMEABILITY) for k in (drawn.perm, plugs[cored]))
                errors = np.subtract(*map(np.log10, floored))
            away = errors.mean(axis=1) / np.sqrt(bias**2 + scatter**2 / len(cored))
            if np.isfinite(away).all():
                depth = evidence.readings.depth[cored[len(cored) // 2]]
                observations.append(Observation("core", depth, _long_tailed(away), _ELSEWHERE))
    return observations


def _long_tailed(deviations: np.ndarray) -> np.ndarray:
    """Student's log-likelihood, so that one wild value does not leave a single case standing."""
    return -4.5 * np.log1p(deviations**2 / 8)
