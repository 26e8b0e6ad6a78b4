"""A striplog as curves: codes with their table, support, confidence and probabilities."""

from dataclasses import replace

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._grid import locate, take
from welly_ml.core._logs import SIMULATED, Channel, WellLogs, code_item, code_names, unique_name
from welly_ml.core._mapping import map_columns
from welly_ml.core._support_marks import REASON, SUPPORTED, companion
from welly_ml.core._table import common_depth

_STEPS = {"m": (0.1, 0.05, 0.01), "ft": (0.5, 0.1, 0.05)}


def beds_as_well(beds: Beds) -> WellLogs:
    origin = beds.origin
    return _add(
        WellLogs(origin.well, beds.unit, (), origin.uwi), beds, _sample_depths(beds), "FACIES"
    )


def with_facies(well: WellLogs, beds: Beds, name: str) -> WellLogs:
    """The well with the beds sampled on its own depths. A curve of that name is kept too."""
    taken = {channel.mnemonic for channel in well.channels}
    if code_names(well.header, name):
        taken.add(name)
    depth = common_depth(map_columns(well).values())
    return _add(well, beds.in_unit(well.unit), depth, unique_name(name, taken, "{}{}"))


def _add(well: WellLogs, beds: Beds, depth: np.ndarray, name: str) -> WellLogs:
    index, origin = beds.index_at(depth), beds.origin
    codes = np.array([facies.code for facies in beds.classes], dtype=float)
    curves = {name: (take(codes[beds.class_index], index), origin.method or "Facies code")}
    header = [code_item(name.upper(), facies.code, facies.name) for facies in beds.classes]
    if beds.reasons is not None:
        flags = take(beds.supported.astype(float), index)
        curves[companion(name, SUPPORTED)] = flags, "0 where the class is a guess"
    if beds.reasons is not None and not beds.supported.all():
        reasons = list(dict.fromkeys(["", *beds.reasons]))
        numbers = np.array([reasons.index(reason) for reason in beds.reasons], dtype=float)
        curve = companion(name, REASON)
        curves[curve] = take(numbers, index), "Why the class is a guess"
        header += [code_item(curve.upper(), *code) for code in enumerate(["none", *reasons[1:]])]
    if beds.confidence is not None:
        curves[companion(name, "CONFIDENCE")] = (
            take(beds.confidence.round(4), index),
            "Mean probability of the bed's class",
        )
    if origin.probabilities is not None and origin.depth is not None:
        rows = np.where(index >= 0, locate(origin.depth, origin.depth, depth), -1)
        if origin.unfamiliar is not None and (rows >= 0).any():
            curves[companion(name, "UNFAMILIAR")] = (
                take(origin.unfamiliar.astype(float), rows),
                "1 where logs are unlike training's",
            )
        for facies in beds.classes:
            if facies.name in origin.probabilities and (rows >= 0).any():
                values = take(origin.probabilities[facies.name].to_numpy().round(4), rows)
                curve = companion(name, f"PROB_{facies.code}")
                curves[curve] = values, f"Probability of {facies.name}"
    channels = {channel.mnemonic: channel for channel in well.channels}
    for wanted, (values, description) in curves.items():
        mnemonic = unique_name(wanted, channels)
        channels[mnemonic] = Channel(mnemonic, depth, values, "", description)
    if origin.simulated and not well.simulated:
        header.append(SIMULATED)
    return replace(well, channels=tuple(channels.values()), header=(*well.header, *header))


def _sample_depths(beds: Beds) -> np.ndarray:
    """The well's own depths if they show every bed, or else a step fine enough to."""
    top, base = beds.tops[0], beds.bases[-1]
    thinnest = (beds.bases - beds.tops).min()
    if beds.origin.depth is not None:
        samples = beds.origin.depth[(beds.origin.depth >= top) & (beds.origin.depth <= base)]
        unseen = np.setdiff1d(np.arange(len(beds)), beds.index_at(samples))
        # An interval or a pick can cut off a sliver, thinner than any step.
        if len(samples) and (beds.bases - beds.tops)[unseen].max(initial=0) <= np.ptp(
            samples
        ) / len(samples):
            return samples
    step = next((step for step in _STEPS[beds.unit] if step <= thinnest), _STEPS[beds.unit][-1])
    steps = np.arange(np.ceil(top / step - 1e-6), np.floor(base / step + 1e-6) + 1)
    return np.round(steps * step, 4) if len(steps) else np.array([top])
