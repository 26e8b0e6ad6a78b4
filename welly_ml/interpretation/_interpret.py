"""A well with the curves that its parameters give, and those curves for other uses."""

from dataclasses import replace

import numpy as np

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import Channel, WellLogs, code_item
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.interpretation._draws import draw_parameters
from welly_ml.interpretation._evaluate import Properties, Readings, draw_blocks, evaluate
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import Parameters
from welly_ml.interpretation._record import with_record

# In the order of `Properties`.
CURVES = {
    "VSH_INT": ("v/v", "Shale volume"),
    "PHI_INT": ("v/v", "Porosity"),
    "SW_INT": ("v/v", "Water saturation"),
    "PERM_INT": ("mD", "Permeability"),
}
LITHOLOGY, GAS, QUALITY = "LITH_INT", "GAS_INT", "QC_INT"
CLASTIC, CARBONATE, COAL, EVAPORITE = 1, 2, 3, 4
_CODES = {
    LITHOLOGY: {
        CLASTIC: "sandstone or shale",
        CARBONATE: "carbonate",
        COAL: "coal",
        EVAPORITE: "evaporite",
    },
    QUALITY: {0: "sound", 1: "bad hole", 2: "casing", 3: "logs contradict each other"},
}
_MARL = 0.6  # shale volume up to which the rock of a carbonate zone counts as carbonate
_LEAST_RESERVOIR = 2.0  # metres: for less, a missing Rw is not worth a warning


def with_interpretation(
    well: WellLogs, evidence: Evidence, parameters: Parameters, interval: Interval | None = None
) -> WellLogs:
    """The well with the ``_INT`` curves and a record of their parameters.

    `interval` only blanks the curves outside it.
    """
    wanted = np.ones(len(evidence.depth), bool)
    if interval is not None:
        wanted = inside(evidence.depth, depth_ranges(well, interval))
    curves = evaluate(parameters, evidence.readings)
    if not np.isfinite([curves.vsh[wanted], curves.phi[wanted]]).any():
        first, last = evidence.depth[[0, -1]]
        raise WellyMLError(
            f"{well.name} has no sound logs to interpret in the interval and zones given. Its "
            f"logs run from {first:g} to {last:g} {well.unit}."
        )

    described: dict[str, tuple[np.ndarray, str, str]] = {}
    lows, highs = _percentiles(parameters, evidence.readings, curves)
    for (name, (unit, what)), *values in zip(CURVES.items(), curves, lows, highs, strict=True):
        described[name] = values[0], unit, f"{what}, interpreted"
        described[f"{name}_P10"] = values[1], unit, f"{what}, low case (P10)"
        described[f"{name}_P90"] = values[2], unit, f"{what}, high case (P90)"
    gas = np.where(np.isfinite(evidence.separation), evidence.readings.gas, np.nan)
    quality = np.select(
        [evidence.flag(f) for f in ("casing", "bad_hole", "contradictory")], [2, 1, 3]
    )
    described[LITHOLOGY] = lithology_codes(evidence, parameters, curves.vsh), "", "Rock"
    described[GAS] = gas, "", "1 where neutron and density cross over as in gas"
    described[QUALITY] = quality, "", "Whether the logs measure the rock"
    channels = [
        Channel(name, evidence.depth, np.where(wanted, values, np.nan), unit, description)
        for name, (values, unit, description) in described.items()
    ]

    _ask_for_rw(well, evidence, parameters, curves, wanted)
    codes = [code_item(curve, *code) for curve, names in _CODES.items() for code in names.items()]
    coded = {item.mnemonic for item in codes}
    header = (*(item for item in well.header if item.mnemonic not in coded), *codes)
    well = replace(well, header=header).with_curves(channels, *_notes(evidence, parameters))
    return with_record(well, parameters)


def lithology_codes(evidence: Evidence, parameters: Parameters, vsh: np.ndarray) -> np.ndarray:
    """A zone's lithology rules, but for coal, evaporite and thin beds of carbonate.

    NaN where the zone is sandstone and the logs could not tell it from carbonate.
    """
    stringers = evidence.flag("carbonate") & ~evidence.flag("carbonate_section")
    codes = np.where(stringers, CARBONATE, CLASTIC).astype(float)
    codes[evidence.flag("unknown_lithology")] = np.nan
    in_a_zone = np.zeros(len(codes), bool)
    for zone, rows in zip(parameters.zones, parameters.rows(evidence.readings.depth), strict=True):
        in_a_zone[rows] = True
        if zone.methods["lithology"] == "carbonate":
            codes[rows] = np.where(vsh[rows] > _MARL, CLASTIC, CARBONATE)
    codes[np.isnan(vsh)] = np.nan
    codes[evidence.flag("coal")] = COAL
    codes[evidence.flag("evaporite")] = EVAPORITE
    return np.where(in_a_zone, codes, np.nan)


def _percentiles(parameters: Parameters, readings: Readings, curves: Properties) -> np.ndarray:
    """P10 and P90 of each curve over the draws, widened where needed to hold the curve itself."""
    ends = np.array([curves, curves])
    for rows, block in draw_blocks(parameters, draw_parameters(parameters), readings):
        for index, drawn in enumerate(block):
            if drawn.ndim == 1:
                continue
            ordered = np.ascontiguousarray(drawn.T)
            ordered.sort()
            # Blank draws sort last.
            blanks = np.isnan(ordered).sum(axis=1) if np.isnan(ordered[:, -1]).any() else 0
            count, samples = len(drawn) - blanks, np.arange(len(ordered))
            rank = np.maximum((count + 1) // 10 - 1, 0)
            ends[0, index, rows] = ordered[samples, rank]
            ends[1, index, rows] = ordered[samples, count - 1 - rank]
    ends[0], ends[1] = np.fmin(ends[0], curves), np.fmax(ends[1], curves)
    ends[:, np.isnan(curves)] = np.nan
    return ends


def _ask_for_rw(
    well: WellLogs,
    evidence: Evidence,
    parameters: Parameters,
    curves: Properties,
    wanted: np.ndarray,
) -> None:
    readings = evidence.readings
    reservoir = wanted & np.isfinite(readings.rt) & (curves.phi > 0.05) & ~(curves.vsh > 0.5)
    lacking = []
    for zone, rows in zip(parameters.zones, parameters.rows(readings.depth), strict=True):
        needs_rw = zone.methods["saturation_method"] != "none" and np.isnan(zone.values["rw"])
        if needs_rw and evidence.thickness[rows] @ reservoir[rows] >= _LEAST_RESERVOIR:
            top, base = evidence.depth[rows][[0, -1]]
            lacking.append(f"{zone.name} ({top:.0f}-{base:.0f} {well.unit})")
    if lacking:
        warn(
            f"{well.name} has no SW_INT, and so no pay, in {listing(lacking, 4)}: Rw cannot be had "
            "from the logs, since no rock there is clearly wet. Enter it in the column rw of "
            ".ml.parameters(), and give that table to interpret()."
        )


def _notes(evidence: Evidence, parameters: Parameters) -> list[str]:
    notes = [f"Interpreted {listing(CURVES)}. Zones: {len(parameters.zones)}."]
    if np.isnan(evidence.readings.rt).all():
        notes.append("SW_INT is blank, since there is no deep resistivity.")
    for name in ("GR", "RHOB", "NPHI", "DT", "RT"):
        if name in evidence.table:
            unused = evidence.table[name].notna() & np.isnan(
                getattr(evidence.readings, name.lower())
            )
            if unused.any():
                notes.append(
                    f"The interpretation leaves out {unused.sum()} samples of {name}: impossible, "
                    f"stuck at one value, or flagged in {QUALITY}."
                )
    return notes
