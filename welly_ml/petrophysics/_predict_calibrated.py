"""PHI_CORE and PERM_CORE as new curves of a well, blank where the logs do not support them."""

import numpy as np

from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._table import align, in_metres, select_columns
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.petrophysics._calibration import (
    PERM_CORE,
    PHI_CORE,
    feature_logs,
    with_fuzzy_features,
)
from welly_ml.petrophysics._data import water_of
from welly_ml.petrophysics._lines import log_features
from welly_ml.petrophysics._model import FittedPorosity
from welly_ml.petrophysics._plugs import CALIBRATED_ON
from welly_ml.petrophysics._support import unsupported_reasons
from welly_ml.support._words import unsupported_caution

_QUANTITIES = {PHI_CORE: ("v/v", "Porosity"), PERM_CORE: ("mD", "Permeability")}


def with_calibrated(
    well: WellLogs, model: FittedPorosity, interval: Interval | None
) -> tuple[WellLogs, str | None]:
    """The well with the curves, and any caution. They are worked out for the whole well."""
    calibration, logs = model.calibration, feature_logs(model.logs)
    assert calibration is not None and model.support is not None
    aligned = align(select_columns(well, logs))
    depth, table = aligned.index.to_numpy(), in_metres(well, aligned)
    saturation = model.saturation if select_columns(well, [model.saturation or ""]) else None
    samples = model.rock.samples(table, water_of(well, saturation, depth))
    curves = calibration(with_fuzzy_features(log_features(table, logs), model.rock, samples))
    reasons = unsupported_reasons(
        well, table, model.support, model.familiarity, calibration.uses_smoothed_logs()
    )

    wanted = np.ones(len(depth), bool)
    if interval is not None:
        wanted = inside(depth, depth_ranges(well, interval))
    depth, reasons = depth[wanted], reasons[wanted]
    channels, notes = [], []
    for (name, estimator), plugs in zip(calibration.estimators.items(), model.plugs, strict=False):
        unit, quantity = _QUANTITIES[name]
        values = np.where(reasons == "", curves[name][:, wanted], np.nan)
        best, low, high = 10**values if name == PERM_CORE else np.minimum(values, 1)
        channels += [
            Channel(name, depth, best, unit, quantity + CALIBRATED_ON + plugs),
            Channel(f"{name}_P10", depth, low, unit, f"{quantity}, low case (P10)"),
            Channel(f"{name}_P90", depth, high, unit, f"{quantity}, high case (P90)"),
        ]
        notes.append(f"{name} is calibrated on {plugs}. Its method: {estimator.chosen}.")
    blank = f"{' and '.join(curves)} {'are' if len(curves) > 1 else 'is'} blank there"
    consequence = f"{blank}, and the fuzzy curves are not to be trusted."
    caution = unsupported_caution(well, depth, reasons, consequence, interval is not None)
    if caution:
        notes.append(caution)
    elif count := int((reasons != "").sum()):
        notes.append(f"{count} samples are unsupported: {'; '.join(sorted(set(reasons) - {''}))}.")
    return well.with_curves(channels, *notes), caution
