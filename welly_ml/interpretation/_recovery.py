"""Recovering the methods and parameters behind a well's CPI."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._grid import cells
from welly_ml.interpretation._changes import find_changes
from welly_ml.interpretation._evaluate import Properties, evaluate
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._fitting import Fit
from welly_ml.interpretation._parameters import ORDERED, Parameters, ZoneParameters
from welly_ml.interpretation._stages import (
    RANGES,
    STAGES,
    USUAL,
    Samples,
    Stage,
    fit_stage,
    has_logs,
    stage_curve,
    usual_values,
)

FEWEST_SAMPLES = 10

_FITTED_SAMPLES = 150  # in each zone
_GOOD_FIT = 0.15  # mean misfit, below which no other method is tried
_BETTER = 0.6  # of the usual method's misfit, that another must get under
_OPEN = 0.5  # of its range: a parameter with more doubt is not fixed by the CPI
_NAMED_SHARE = 0.1  # of a zone, that a formation must fill to be in its name
_NO_NEUTRON = 0.01
# What the fits take for granted, so that a picked value must not stay in its place.
ASSUMED = {
    "vsh": (),
    "phi": ("neutron_shift", "neutron_weight", "porosity_shift", "sonic_shale_excess"),
    "sw": ("a", "wet_above_vsh", "wet_below_porosity", "blank_above_porosity"),
    "perm": ("perm_factor",),
}


class NoCpiError(WellyMLError):
    """The well has no interpreted curve beside the logs that would give it."""


@dataclass(frozen=True, eq=False)
class Recovery:
    """A CPI, and the parameters that give it back.

    `picked` are the parameters from the well's logs alone. `rows` are those of `evidence` that
    have a CPI, and `samples` holds them. `fitted` names the curves recovered in each zone.
    """

    evidence: Evidence
    picked: Parameters
    rows: np.ndarray
    samples: Samples
    parameters: Parameters
    fitted: tuple[frozenset[str], ...]


def recover(evidence: Evidence, picked: Parameters, cpi: Properties) -> Recovery:
    """`cpi` is on the depths of `evidence`. What it lacks stays as picked from the logs."""
    rows, samples = _samples(evidence, picked, cpi)
    usual = usual_values(samples)
    tops = np.array([zone.top for zone in evidence.zones])
    methods = {stage.method: next(iter(stage.methods)) for stage in STAGES[:3]}
    for _ in range(2):  # again if the CPI is by other methods, for which the usual need more zones
        counts = find_changes(samples, tops, usual, methods)
        some, kept = samples.thinned(counts, _FITTED_SAMPLES)
        best = [_best_methods(stage, some, kept, usual) for stage in STAGES]
        tried, methods = (
            methods,
            {
                stage.method: _commonest(stage, by_zone, counts)
                for stage, by_zone in zip(STAGES[:3], best, strict=False)
            },
        )
        if methods == tried:
            break
    zones = _zones(evidence, picked, rows, counts)
    fitted: list[set[str]] = [set() for _ in zones]
    parts = [
        samples[stop - count : stop] for count, stop in zip(counts, counts.cumsum(), strict=True)
    ]
    for stage, by_zone in zip(STAGES, best, strict=True):
        for index, (method, fit, position) in by_zone.items():
            zones[index] = _with_fit(zones[index], stage, method, fit, position)
            if stage.curve == "sw":
                zones[index] = _with_wet_cutoffs(zones[index], stage, parts[index])
            fitted[index].add(stage.curve)
    parameters = Parameters(tuple(zones))
    return Recovery(evidence, picked, rows, samples, parameters, tuple(map(frozenset, fitted)))


def _samples(evidence: Evidence, picked: Parameters, cpi: Properties) -> tuple[np.ndarray, Samples]:
    rows = np.flatnonzero(np.isfinite(cpi[:3]).any(axis=0))
    readings = evidence.readings[rows]
    as_picked = evaluate(picked, readings)
    vsh, phi, sw = np.clip(cpi[:3], 0, 1)[:, rows]
    given = Properties(vsh, phi, sw, cpi.perm[rows])
    # No parameter can explain a value whose logs are missing.
    possible = np.isfinite(
        [as_picked.vsh, as_picked.phi, as_picked.phi + readings.rt, as_picked.phi]
    )
    possible[1:] &= ~readings.pore_free
    targets = Properties(*np.where(possible, given, np.nan))
    if np.isfinite(targets[:3]).any(axis=0).sum() < FEWEST_SAMPLES:
        raise NoCpiError(f"it has under {FEWEST_SAMPLES} depths with both a CPI and sound logs")
    inputs = Properties(*np.where(np.isnan(given), as_picked, given))
    return rows, Samples(readings, evidence.thickness[rows], targets, inputs)


def _zones(
    evidence: Evidence, picked: Parameters, rows: np.ndarray, counts: np.ndarray
) -> list[ZoneParameters]:
    """Each starts as the picked zone that it overlaps most, and is named for its formations."""
    tops, bases = cells(evidence.readings.depth)
    edges = np.append(tops[rows[counts.cumsum() - counts]], bases[rows[-1]]).round(3).tolist()
    zones = []
    for top, base in itertools.pairwise(edges):
        nearest = max(picked.zones, key=lambda zone: min(zone.base, base) - max(zone.top, top))
        least = _NAMED_SHARE * (base - top)
        names = [z.name for z in picked.zones if min(z.base, base) - max(z.top, top) > least]
        name = " to ".join(dict.fromkeys(names[:1] + names[-1:])) or nearest.name
        zones.append(replace(nearest, name=name, top=top, base=base))
    return zones


def _best_methods(
    stage: Stage, samples: Samples, counts: np.ndarray, usual: dict[str, float]
) -> dict[int, tuple[str, Fit, int]]:
    """For each zone that has the curve: its method, a fit, and the zone's position in that."""
    starts, known = counts.cumsum() - counts, np.isfinite(samples.target(stage))
    length = np.add.reduceat(known * samples.thickness, starts)
    wanted = np.add.reduceat(known * 1, starts) >= FEWEST_SAMPLES / 2
    to_beat, best = np.full(len(counts), np.inf), {}
    for number, method in enumerate(stage.methods):
        logged = known & has_logs(method, stage, samples.readings)
        tried = wanted & (np.add.reduceat(logged * samples.thickness, starts) > length / 2)
        if not tried.any():
            continue
        fit = fit_stage(stage, method, samples[tried.repeat(counts)], counts[tried], usual)
        for position, index in enumerate(np.flatnonzero(tried).tolist()):
            loss = fit.misfit[position] / length[index]
            lines = [pair for pair in ORDERED if pair[0] in fit.values]
            in_order = all(fit.values[a][position] < fit.values[b][position] for a, b in lines)
            if loss < to_beat[index] and in_order:
                best[index] = method, fit, position
                to_beat[index] = loss * _BETTER if number == 0 else loss
                wanted[index] = loss > (_GOOD_FIT if number == 0 else _GOOD_FIT / 10)
    return best


def _commonest(stage: Stage, by_zone: dict[int, tuple[str, Fit, int]], counts: np.ndarray) -> str:
    return max(
        stage.methods,
        key=lambda method: sum(counts[i] for i, best in by_zone.items() if best[0] == method),
    )


def _with_fit(
    zone: ZoneParameters, stage: Stage, method: str, fit: Fit, position: int
) -> ZoneParameters:
    assumed = {name: USUAL[name] for name in ASSUMED[stage.curve]}
    zone = zone.choose(f"held at this while the CPI's {stage.what} was fitted", **assumed)
    zone = zone.with_spreads(**dict.fromkeys(assumed, 0.0))
    for name, values in fit.values.items():
        doubt = float(fit.doubt[name][position])
        reason = f"fitted to the CPI's {stage.what}"
        if doubt > _OPEN:
            reason = f"near the usual value, as the CPI's {stage.what} does not fix it here"
        zone = zone.choose(reason, **{name: float(f"{values[position]:.4g}")})
        zone = zone.with_spreads(**{name: float(f"{doubt * RANGES[name]:.2g}")})
    if stage.curve == "phi":
        zone = zone.choose("any effect of gas is in the fitted values", gas_method="none")
        if method == "neutron_density" and abs(zone.values["neutron_weight"]) < _NO_NEUTRON:
            method = "density"
    return zone.choose(f"it fits the CPI's {stage.what} best", **{stage.method: method})


def _with_wet_cutoffs(zone: ZoneParameters, stage: Stage, samples: Samples) -> ZoneParameters:
    """Interpreters often set Sw to 1 in shale and in tight rock."""
    sw, (vsh, phi, _, _) = samples.cpi.sw, samples.inputs
    by_equation = stage_curve(stage, zone.methods[stage.method], zone.values, samples)
    overruled = (sw > 0.999) & (by_equation < 1 - 2 * stage.tolerance)
    computed = (sw < 0.999) & np.isfinite(vsh + phi)
    if not computed.any():
        return zone
    shaliest, tightest = vsh[computed].max(), phi[computed].min()
    reason = "the CPI's saturation is 1 beyond this"
    if (overruled & (vsh > shaliest)).sum() >= FEWEST_SAMPLES:
        zone = zone.choose(reason, wet_above_vsh=np.ceil(shaliest * 100) / 100)
    if (overruled & (phi < tightest)).sum() >= FEWEST_SAMPLES:
        zone = zone.choose(reason, wet_below_porosity=min(np.floor(tightest * 1000) / 1000, 0.5))
    return zone
