"""Parameters from the logs alone, or those that a user's table leaves open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.interpretation._evaluate import evaluate
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import (
    METHODS,
    ORDERED,
    QUANTITIES,
    Parameters,
    ZoneParameters,
)
from welly_ml.interpretation._pick_shale import ShalePicker
from welly_ml.interpretation._pick_water import pick_water
from welly_ml.interpretation._zoning import divide_well

# The neutron log offsets light hydrocarbons in sandstone, and dolomite in carbonate. The weights
# were chosen on the core of Volve, Costa, Kansas and Capelle, and on Norne's CPIs.
_NEUTRON_WEIGHT = {"sandstone": 0.2, "carbonate": 0.5}
_MATRIX = {"sandstone": ("quartz", 2.65, 55.5), "carbonate": ("calcite", 2.71, 47.6)}
_MOST_POROUS = {"sandstone": 0.42, "carbonate": 0.5}
_WET_ABOVE_VSH, _WET_BELOW_POROSITY = 0.5, 0.04

# Standard deviations of what an interpreter would choose, about what is picked here.
_SPREADS = {
    "separation_clean": 0.015,
    "separation_shale": 0.04,
    "matrix_density": 0.015,
    "fluid_density": 0.05,
    "porosity_shift": 0.01,
    "matrix_slowness": 2.0,
    "m": 0.08,
    "n": 0.2,
    "buckles": 0.3,
    "rock_fabric": 0.4,
    "perm_factor": 1.2,
}
_CLEAN_SPREAD, _SHALE_SPREAD = 0.05, 0.14  # shares of the span between the two lines
_GIVEN_RW_SPREAD = 0.1
UNCERTAIN = ("gr_clean", "gr_shale", "rw", *_SPREADS)


@dataclass(frozen=True)
class Entry:
    """What a user has settled for one zone. Depths are in metres."""

    name: str
    top: float
    base: float
    chosen: Mapping[str, float | str] = field(default_factory=dict)
    spreads: Mapping[str, float] = field(default_factory=dict)
    reasons: Mapping[str, str] = field(default_factory=dict)

    def over(self, zone: ZoneParameters) -> ZoneParameters:
        """The zone, with this entry's choices in place of its own."""
        zone = zone.choose("entered in the table", **self.chosen)
        reasons = {**zone.reasons, **self.reasons}
        return replace(zone, reasons=reasons, spreads={**zone.spreads, **self.spreads})


def pick_parameters(evidence: Evidence, entries: Sequence[Entry] | None = None) -> Parameters:
    """Every method and value for each zone, with its reason and its spread.

    Each step builds on those before it, so a value that `entries` leaves open suits the values
    that they settle: Rw is picked with the user's porosity and cementation exponent.
    """
    if entries is None:
        entries = [Entry(*zone) for zone in divide_well(evidence)]
    blank = Parameters(tuple(ZoneParameters(e.name, e.top, e.base) for e in entries))
    all_rows = blank.rows(evidence.readings.depth)
    shale_picker = ShalePicker(evidence)
    zones = []
    for entry, zone, rows in zip(entries, blank.zones, all_rows, strict=True):
        zone = entry.over(_pick_lithology(_with_usual_values(zone), evidence, rows))
        zone = entry.over(shale_picker.pick(zone, rows))
        zone = entry.over(shale_picker.pick_shale_line(zone))
        _check_lines(zone)
        zone = entry.over(_pick_porosity(zone, evidence, rows))
        zone = entry.over(_cancel_shale_on_neutron(zone))
        zones.append(entry.over(_with_spreads(zone)))

    so_far = Parameters(tuple(zones))
    if any(
        "rw" not in entry.chosen or "shale_resistivity" not in entry.chosen for entry in entries
    ):
        zones = pick_water(evidence, so_far, evaluate(so_far, evidence.readings))
    for index, entry in enumerate(entries):
        if "rw" in entry.chosen:
            zones[index] = zones[index].with_spreads(rw=_GIVEN_RW_SPREAD)
    return Parameters(tuple(entry.over(zone) for entry, zone in zip(entries, zones, strict=True)))


def _check_lines(zone: ZoneParameters) -> None:
    """A table that gives one of two lines can put it on the wrong side of the other."""
    for lower, higher in ORDERED:
        if zone.values[lower] >= zone.values[higher]:
            raise WellyMLError(
                f"In zone {zone.name}, {higher} ({zone.values[higher]:g}) must be above {lower} "
                f"({zone.values[lower]:g}). Give both in the table."
            )


def _with_usual_values(zone: ZoneParameters) -> ZoneParameters:
    zone = replace(zone, reasons=dict.fromkeys([*METHODS, *QUANTITIES], "the usual value"))
    zone = zone.choose("it needs least that the logs cannot give", saturation_method="archie")
    zone = zone.choose("Archie's equation fails in shale", wet_above_vsh=_WET_ABOVE_VSH)
    zone = zone.choose("Sw is mostly noise in tight rock", wet_below_porosity=_WET_BELOW_POROSITY)
    return zone.choose(
        "not needed while Rw is at the formation's temperature",
        rw_temperature=np.nan,
        temperature=np.nan,
    )


def _pick_lithology(zone: ZoneParameters, evidence: Evidence, rows: slice) -> ZoneParameters:
    section, unknown = evidence.flag("carbonate_section"), evidence.flag("unknown_lithology")
    count = max(rows.stop - rows.start, 1)
    if (share := section[rows].sum() / count) > 0.5:
        return zone.choose(f"the logs show carbonate in {share:.0%} of it", lithology="carbonate")
    if unknown[rows].sum() > 0.5 * count:
        return zone.choose("assumed, as the logs here cannot tell", lithology="sandstone")
    return zone.choose("the logs show sandstone or shale", lithology="sandstone")


def _pick_porosity(zone: ZoneParameters, evidence: Evidence, rows: slice) -> ZoneParameters:
    lithology, readings = zone.methods["lithology"], evidence.readings[rows]
    mineral, density, slowness = _MATRIX[lithology]
    zone = zone.choose(f"that of {mineral}", matrix_density=density, matrix_slowness=slowness)
    zone = zone.choose(
        f"usual for {lithology}; only a rough guide without core",
        permeability_method="timur" if lithology == "sandstone" else "lucia",
    )
    zone = zone.choose(
        f"more than any {lithology} has, so it is mud, ooze or a washout",
        blank_above_porosity=_MOST_POROUS[lithology],
    )
    scale = evidence.neutron_scale
    shift = scale.to("sandstone" if lithology == "sandstone" else "limestone")
    zone = zone.choose(scale.reason, neutron_shift=round(shift, 3))
    zone = zone.choose(f"usual for {lithology}", neutron_weight=_NEUTRON_WEIGHT[lithology])
    if readings.gas.any():
        zone = zone.choose("neutron and density cross over as in gas", gas_method="rms")
    else:
        zone = zone.choose("the logs show no gas", gas_method="none")

    has_density, has_neutron, has_sonic = (
        np.isfinite(log).any() for log in (readings.rhob, readings.nphi, readings.dt)
    )
    if has_density and has_neutron:
        return zone.choose("both logs are here", porosity_method="neutron_density")
    if has_density:
        return zone.choose("there is no sound neutron log", porosity_method="density")
    if has_sonic:
        return zone.choose("there is no sound density log", porosity_method="raymer")
    if has_neutron:
        return zone.choose("there is no sound density or sonic log", porosity_method="neutron")
    return zone.choose("there is no sound porosity log here", porosity_method="density")


def _cancel_shale_on_neutron(zone: ZoneParameters) -> ZoneParameters:
    if zone.methods["porosity_method"] != "neutron_density":
        return zone.choose("none, so porosity is total", shale_porosity=0)
    excess = zone.values["separation_shale"] - zone.values["separation_clean"]
    return zone.choose(
        "only what shale adds through the neutron log, so porosity is total",
        shale_porosity=round(zone.values["neutron_weight"] * excess, 3),
    )


def _with_spreads(zone: ZoneParameters) -> ZoneParameters:
    span = zone.values["gr_shale"] - zone.values["gr_clean"]
    if span > 0:
        zone = zone.with_spreads(
            gr_clean=round(_CLEAN_SPREAD * span, 1), gr_shale=round(_SHALE_SPREAD * span, 1)
        )
    return zone.with_spreads(**_SPREADS)
