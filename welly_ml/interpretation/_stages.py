"""The four curves of a CPI, each with its methods and parameters, and fitting those to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from welly_ml.interpretation import _evaluate as evaluate
from welly_ml.interpretation._equations import SHALE_TRANSFORMS
from welly_ml.interpretation._evaluate import Properties, Readings, Values
from welly_ml.interpretation._fitting import Fit, Guess, fit_zones
from welly_ml.interpretation._parameters import QUANTITIES

_GR, _SEPARATION = ("gr_clean", "gr_shale"), ("separation_clean", "separation_shale")
_DENSITY = ("matrix_density", "fluid_density", "shale_porosity")
_SONIC, _ARCHIE = ("matrix_slowness", "fluid_slowness", "shale_porosity"), ("rw", "m", "n")
LEAST_PERMEABILITY = 0.01  # mD: below this a CPI holds a floor or noise


class Stage(NamedTuple):
    """One curve. `methods` gives the parameters of each, and the first is the most usual.

    A fit within `tolerance` is as good as exact. That of permeability is in decades.
    """

    curve: str
    what: str
    method: str
    tolerance: float
    methods: Mapping[str, tuple[str, ...]]


STAGES = (
    Stage(
        "vsh",
        "shale volume",
        "shale_method",
        0.015,
        {
            **dict.fromkeys(SHALE_TRANSFORMS, _GR),
            "neutron_density": _SEPARATION,
            "minimum": _GR + _SEPARATION,
            "maximum": _GR + _SEPARATION,
        },
    ),
    Stage(
        "phi",
        "porosity",
        "porosity_method",
        0.01,
        {
            "neutron_density": (*_DENSITY, "neutron_weight"),
            "wyllie": _SONIC,
            "raymer": _SONIC,
            "neutron": ("neutron_shift", "shale_porosity"),
        },
    ),
    Stage(
        "sw",
        "saturation",
        "saturation_method",
        0.04,
        {
            "archie": _ARCHIE,
            "simandoux": (*_ARCHIE, "shale_resistivity"),
            "indonesia": (*_ARCHIE, "shale_resistivity"),
        },
    ),
    Stage(
        "perm",
        "permeability",
        "permeability_method",
        0.2,
        {
            "log_linear": ("perm_intercept", "perm_porosity", "perm_shale"),
            "timur": ("buckles", "perm_factor"),
            "lucia": ("rock_fabric", "perm_factor"),
        },
    ),
)

# How far interpreters range about the usual values. It settles only what a CPI leaves open.
RANGES = {
    "gr_clean": 25.0,
    "gr_shale": 60.0,
    "separation_clean": 0.06,
    "separation_shale": 0.1,
    "matrix_density": 0.05,
    "fluid_density": 0.12,
    "neutron_weight": 0.2,
    "neutron_shift": 0.04,
    "shale_porosity": 0.05,
    "matrix_slowness": 6.0,
    "fluid_slowness": 10.0,
    "rw": 0.8,
    "m": 0.12,
    "n": 0.25,
    "shale_resistivity": 1.0,
    "perm_intercept": 2.0,
    "perm_porosity": 8.0,
    "perm_shale": 4.0,
    "buckles": 0.7,
    "rock_fabric": 0.7,
    "perm_factor": 2.0,
}
USUAL = {name: quantity.default for name, quantity in QUANTITIES.items()}


@dataclass(frozen=True, eq=False)
class Samples:
    """The depths of a CPI. `cpi` is blank where it has no value, and `inputs` never is.

    Each curve is fitted from the CPI's earlier curves, so that one's misfit is not the next's.
    """

    readings: Readings
    thickness: np.ndarray
    cpi: Properties
    inputs: Properties

    def __len__(self) -> int:
        return len(self.thickness)

    def __getitem__(self, rows: slice | np.ndarray) -> "Samples":
        cpi, inputs = (Properties(*(c[rows] for c in curves)) for curves in (self.cpi, self.inputs))
        return Samples(self.readings[rows], self.thickness[rows], cpi, inputs)

    def thinned(self, counts: np.ndarray, most: int) -> tuple["Samples", np.ndarray]:
        """At most `most` evenly spaced samples from each zone, which stand for the others."""
        kept = np.minimum(counts, most)
        strides = (counts / kept).repeat(kept)
        within = np.arange(kept.sum()) - (np.cumsum(kept) - kept).repeat(kept)
        some = self[
            (np.cumsum(counts) - counts).repeat(kept) + ((within + 0.5) * strides).astype(int)
        ]
        return replace(some, thickness=some.thickness * strides), kept

    def target(self, stage: Stage) -> np.ndarray:
        return comparable(stage, getattr(self.cpi, stage.curve))


def has_logs(method: str, stage: Stage, readings: Readings) -> np.ndarray:
    """Whether each sample has the method's own logs, and needs no other to stand in."""
    if stage.curve == "vsh":
        by_gr = readings.gr if "gr_clean" in stage.methods[method] else 0
        by_gap = readings.rhob + readings.nphi if method not in SHALE_TRANSFORMS else 0
        return np.isfinite(by_gr + by_gap)
    if stage.curve == "phi":
        logs = {"neutron_density": readings.rhob, "neutron": readings.nphi}
        return np.isfinite(logs.get(method, readings.dt))
    return np.isfinite(readings.rt if stage.curve == "sw" else readings.depth)


def comparable(stage: Stage, curve: np.ndarray) -> np.ndarray:
    return np.log10(np.maximum(curve, LEAST_PERMEABILITY)) if stage.curve == "perm" else curve


def stage_curve(stage: Stage, method: str, values: Values, samples: Samples) -> np.ndarray:
    """One curve by one method, on the scale of `Samples.target`."""
    methods, values = {stage.method: method, "gas_method": "none"}, {**USUAL, **values}
    readings, (vsh, phi, sw, _) = samples.readings, samples.inputs
    if stage.curve == "vsh":
        return evaluate.shale_volume(methods, values, readings)
    if stage.curve == "phi":
        return evaluate.porosity(methods, values, readings, vsh)
    if stage.curve == "sw":
        return evaluate.saturation(methods, values, readings, vsh, phi)
    return comparable(stage, evaluate.permeability(methods, values, vsh, phi, sw))


def fit_stage(
    stage: Stage, method: str, samples: Samples, counts: np.ndarray, usual: Values
) -> Fit:
    """The method's parameters in zones of `counts` samples. `usual` holds those of the well."""
    names = stage.methods[method]
    starts = _starts(names, samples, counts, usual)
    guesses = {
        name: Guess(starts.get(name, usual[name]), usual[name], RANGES[name]) for name in names
    }
    return fit_zones(
        lambda values: stage_curve(stage, method, values, samples),
        guesses,
        samples.target(stage),
        counts,
        samples.thickness,
        stage.tolerance,
    )


def usual_values(samples: Samples) -> dict[str, float]:
    """Rough values for the whole well, for the parameters that have no default."""
    gr = samples.readings.gr[np.isfinite(samples.readings.gr)]
    clean = 0.8 * float(np.percentile(gr, 2)) if len(gr) else 10.0
    usual = {**USUAL, "gr_clean": clean, "gr_shale": clean + 105, "rw": 0.05}
    whole = _starts(["rw"], samples, np.array([len(samples)]), usual)
    return usual | {"rw": float(whole["rw"][0])}


def _starts(
    names: Sequence[str], samples: Samples, counts: np.ndarray, usual: Values
) -> dict[str, np.ndarray]:
    """Starting values that keep the curves off their limits, where a fit has nothing to follow."""
    readings, (vsh, _, sw, _) = samples.readings, samples.cpi

    def typical(values: np.ndarray, telling: np.ndarray, otherwise: object) -> np.ndarray:
        telling = telling & (values > 0)
        starts = np.cumsum(counts) - counts
        total = np.add.reduceat(np.log(np.where(telling, values, 1)), starts)
        number = np.add.reduceat(telling * 1, starts)
        return np.where(number > 0, np.exp(total / np.maximum(number, 1)), np.asarray(otherwise))

    found = {}
    if "gr_shale" in names:
        span = (readings.gr - usual["gr_clean"]) / np.maximum(vsh, 0.1)
        found["gr_shale"] = usual["gr_clean"] + np.maximum(typical(span, vsh > 0.1, 105), 30)
    if "rw" in names:
        rw = readings.rt * (samples.inputs.phi * sw) ** 2
        found["rw"] = typical(rw, sw < 0.99, usual["rw"])
    return found
