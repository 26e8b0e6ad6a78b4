"""What is learned from CPIs: the parameters that interpreters chose, and for what rock."""

from collections.abc import Iterable, Sequence

import numpy as np
from msgspec import field

from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import QUANTITIES, Parameters, ZoneParameters
from welly_ml.interpretation._recovery import ASSUMED, Recovery
from welly_ml.interpretation._stages import STAGES, Stage
from welly_ml.learning._model_file import Record, require

_THINNEST = 1.0  # metres: less is only the edge of a neighbouring zone
_WET_WORTH = 0.05  # of a metre with hydrocarbons, in what it says of Rw, m and n


class Choice(Record, frozen=True):
    """How one curve was computed, and the metres of CPI that show it."""

    method: str = field(name="method")
    values: dict[str, float] = field(name="values")
    metres: float = field(name="metres")


class Example(Record, frozen=True):
    """A training well's zone, in metres. `traits` describe its logs; `choices` are by curve."""

    well: str = field(name="well")
    family: str = field(name="family")
    formation: str = field(name="formation")
    top: float = field(name="top")
    base: float = field(name="base")
    traits: dict[str, float] = field(name="traits")
    choices: dict[str, Choice] = field(name="choices")

    def check(self) -> None:
        stages = {stage.curve: stage for stage in STAGES}
        for curve, choice in self.choices.items():
            stage = stages[curve]
            require(choice.method in stage.methods, f"there is no method {choice.method}")
            require(choice.metres > 0, "a zone has no thickness")
            require(
                set(choice.values) == set(parameters_of(stage, choice.method)), "a value is missing"
            )
            for name, value in choice.values.items():
                low, high = QUANTITIES[name].low, QUANTITIES[name].high
                require(low <= value <= high, f"{name} cannot be {value}")


class Prior(Record, frozen=True):
    """The examples of all the training wells."""

    examples: tuple[Example, ...] = field(name="examples")

    def check(self) -> None:
        require(self.examples, "it has no zones to learn from")


def learn(wells: Iterable[Sequence[Example]]) -> Prior:
    """From `examples_of` each well. It costs nothing, so each fold can have its own."""
    return Prior(tuple(example for examples in wells for example in examples))


def examples_of(
    recovery: Recovery, well: str, family: str, known: np.ndarray | None = None
) -> list[Example]:
    """Each recovered zone, cut into the zones that a new well would be divided into.

    `known` marks the rows of the evidence that may be learned from.
    """
    evidence, picked, samples = recovery.evidence, recovery.picked, recovery.samples
    depth = samples.readings.depth
    thickness = samples.thickness if known is None else samples.thickness * known[recovery.rows]
    worth = {stage.curve: thickness * np.isfinite(samples.target(stage)) for stage in STAGES}
    worth["sw"] *= np.where(samples.cpi.sw < 0.9, 1, _WET_WORTH)
    zones = list(
        zip(
            recovery.parameters.zones, recovery.parameters.rows(depth), recovery.fitted, strict=True
        )
    )
    examples = []
    for index, outer in enumerate(picked.rows(depth)):
        traits = None
        for zone, inner, fitted in zones:
            rows = slice(max(outer.start, inner.start), min(outer.stop, inner.stop))
            if thickness[rows].sum() < _THINNEST:
                continue
            traits = traits or zone_traits(evidence, picked, index)
            choices = {
                stage.curve: _choice(stage, zone, metres)
                for stage in STAGES
                if stage.curve in fitted and (metres := worth[stage.curve][rows].sum()) > 0
            }
            if choices:
                formation = formation_of(evidence, picked.zones[index])
                top, base = depth[rows][[0, -1]].round(2).tolist()
                examples.append(Example(well, family, formation, top, base, traits, choices))
    return examples


def parameters_of(stage: Stage, method: str) -> tuple[str, ...]:
    """Those that carry over to another well, which may have the mud or ooze that a CPI lacks."""
    names = dict.fromkeys([*stage.methods[method], *ASSUMED[stage.curve]])
    return tuple(name for name in names if name != "blank_above_porosity")


def formation_of(evidence: Evidence, zone: ZoneParameters) -> str:
    """The zone's name, or '' if it is only a numbered section."""
    return zone.name if any(zone.name == formation.name for formation in evidence.zones) else ""


def zone_traits(evidence: Evidence, picked: Parameters, index: int) -> dict[str, float]:
    """What the raw logs say of one zone. A trait whose logs are missing is left out."""
    zone = picked.zones[index]
    readings = evidence.readings[picked.rows(evidence.readings.depth)[index]]
    clean = zone.values["gr_clean"]
    traits = {
        "carbonate": float(zone.methods["lithology"] == "carbonate"),
        "gr_clean": clean,
        "gr_low": _percentile(readings.gr, 10) - clean,
        "gr_high": np.log(np.maximum(_percentile(readings.gr, 85) - clean, 10)),
        "density": _percentile(readings.rhob, 50),
        "neutron": _percentile(readings.nphi, 50),
        "resistivity": np.log(_percentile(readings.rt, 75)),
    }
    return {name: round(float(value), 4) for name, value in traits.items() if np.isfinite(value)}


def _percentile(log: np.ndarray, percent: float) -> float:
    values = np.sort(log[np.isfinite(log)])
    return values[int(len(values) * percent / 100)] if len(values) else np.nan


def _choice(stage: Stage, zone: ZoneParameters, metres: float) -> Choice:
    method = zone.methods[stage.method]
    method = "neutron_density" if method == "density" else method
    values = {name: zone.values[name] for name in parameters_of(stage, method)}
    return Choice(method, values, float(f"{metres:.4g}"))
