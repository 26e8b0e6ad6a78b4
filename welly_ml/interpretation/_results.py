"""What an interpreted well gives to summaries and to facies."""

from dataclasses import replace

import numpy as np

from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import map_columns
from welly_ml.core._table import sample_channel
from welly_ml.interpretation._draws import draw_parameters
from welly_ml.interpretation._evaluate import Properties, evaluate_draws
from welly_ml.interpretation._evidence import gather_evidence
from welly_ml.interpretation._interpret import CARBONATE, COAL, CURVES, EVAPORITE, LITHOLOGY
from welly_ml.interpretation._record import recorded_parameters


def is_interpreted(well: WellLogs) -> bool:
    return {*CURVES} <= {channel.mnemonic for channel in well.channels}


def drawn_curves(well: WellLogs) -> tuple[np.ndarray, Properties] | None:
    """Depths in the well's unit, and the whole-well cases behind its P10 and P90 curves.

    Each property has the shape (draws, depths), and is blank where its curve is. None if the
    well was not interpreted.
    """
    parameters = recorded_parameters(well)
    if parameters is None or not is_interpreted(well):
        return None
    evidence, channels = gather_evidence(well), {c.mnemonic: c for c in well.channels}
    drawn = evaluate_draws(parameters, draw_parameters(parameters), evidence.readings)
    for name, cases in zip(CURVES, drawn, strict=True):
        cases[:, np.isnan(sample_channel(channels[name], evidence.depth))] = np.nan
    return evidence.depth, drawn


def as_cpi(well: WellLogs) -> WellLogs:
    """An interpreted well with its ``_INT`` curves as its CPI, in place of any that it had.

    Evaporite is left blank, since schemes have no class for it.
    """
    channels = {channel.mnemonic: channel for channel in well.channels}
    depth = channels["VSH_INT"].depth
    rock = (
        sample_channel(channels[LITHOLOGY], depth) if LITHOLOGY in channels else np.ones(len(depth))
    )
    curves = {
        name: np.where(rock == EVAPORITE, np.nan, sample_channel(channels[source], depth))
        for name, source in (("VSH", "VSH_INT"), ("PHIT", "PHI_INT"), ("SW", "SW_INT"))
    }
    for name, code in (("COAL_FLAG", COAL), ("CARB_FLAG", CARBONATE)):
        curves[name] = np.where(np.isnan(rock) | (rock == EVAPORITE), np.nan, rock == code)

    # Dropping one curve lets the next of its kind take its place, so this repeats.
    while earlier := {
        column.channel.mnemonic
        for column in map_columns(well).values()
        if column.log and column.log.role == "interpreted"
    }:
        well = well.without_curves(earlier)
    cpi = [Channel(name, depth, values, "v/v") for name, values in curves.items()]
    mapping = {key: name for key, name in well.mapping.items() if key not in curves}
    return replace(well.with_curves(cpi), mapping=mapping)
