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
from welly_ml.interpretation._pick_porosity import (
    calibrate_sonic,
    cancel_shale_on_neutron,
    pick_porosity,
)
from welly_ml.interpretation._pick_shale import ShalePicker
from welly_ml.interpretation._pick_water import pick_water
from welly_ml.interpretation._zoning import divide_well

_WET_ABOVE_VSH, _WET_BELOW_POROSITY = 0.5, 0.04

# Standard deviations of what an interpreter would choose, about what is picked here.
# They are set so that P10 to P90 holds about four in five samples of the CPIs of Volve and Norne.
_SPREADS = {
    "separation_clean": 0.03,
    "separation_shale": 0.04,
    "matrix_density": 0.015,
    "fluid_density": 0.05,
    "porosity_shift": 0.018,
    "matrix_slowness": 2.0,
    "m": 0.08,
    "n": 0.3,
    "buckles": 0.3,
    "rock_fabric": 0.4,
    "perm_factor": 1.6,
}
_CLEAN_SPREAD, _SHALE_SPREAD = 0.05, 0.12  # shares of the span between the two lines
_RADIOACTIVE_SPREAD = 0.17  # share of the clean line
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
        zone = entry.over(pick_porosity(zone, evidence, rows))
        zone = entry.over(cancel_shale_on_neutron(zone))
        zones.append(entry.over(_with_spreads(zone)))

    for step, names in (
        (calibrate_sonic, {"matrix_slowness"}),
        (pick_water, {"rw", "shale_resistivity"}),
    ):
        if any(names - entry.chosen.keys() for entry in entries):
            so_far = Parameters(tuple(zones))
            zones = list(
                map(
                    Entry.over, entries, step(evidence, so_far, evaluate(so_far, evidence.readings))
                )
            )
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
        depth = evidence.readings.depth
        for _, top, base in evidence.zones:
            formation = section[(depth >= top) & (depth <= base)]
            if top <= (zone.top + zone.base) / 2 <= base and formation.sum() > 0.3 * len(formation):
                return zone.choose("as elsewhere in the formation", lithology="carbonate")
        return zone.choose("assumed, as the logs here cannot tell", lithology="sandstone")
    return zone.choose("the logs show sandstone or shale", lithology="sandstone")


def _with_spreads(zone: ZoneParameters) -> ZoneParameters:
    span = zone.values["gr_shale"] - zone.values["gr_clean"]
    if span > 0:
        # A radioactive sand has no one clean line.
        clean = max(_CLEAN_SPREAD * span, _RADIOACTIVE_SPREAD * zone.values["gr_clean"])
        zone = zone.with_spreads(gr_clean=round(clean, 1), gr_shale=round(_SHALE_SPREAD * span, 1))
    return zone.with_spreads(**_SPREADS)
