"""Porosity and permeability as new curves of a well."""

import numpy as np

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import require_column
from welly_ml.core._table import align, select_columns
from welly_ml.core._zones import Interval, depth_ranges, inside
from welly_ml.petrophysics._clusters import cluster_values
from welly_ml.petrophysics._data import water_of
from welly_ml.petrophysics._formulas import FORMULAS, Constants, porosities, shale_volume
from welly_ml.petrophysics._model import FittedPorosity
from welly_ml.petrophysics._permeability import RELATIONS
from welly_ml.petrophysics._plugs import CALIBRATED_ON
from welly_ml.petrophysics._predict_calibrated import with_calibrated
from welly_ml.processors._values import impossible

_CURVES = {
    "PHI_FZ": ("v/v", "Porosity by cluster"),
    "SWIR_FZ": ("v/v", "Irreducible water saturation"),
    "K_FZ": ("mD", "Wyllie-Rose permeability"),
}
_ROWS_AT_ONCE = 5000
_MANY_UNFAMILIAR = 0.25
_NO_GAMMA = "Without GR, no shale is assumed."


def with_conventional(well: WellLogs, interval: Interval | None, constants: Constants) -> WellLogs:
    table = align(select_columns(well, ["GR", "NPHI", "RHOB"]))
    if table.empty:
        raise WellyMLError(f"{well.name} has neither NPHI nor RHOB.")
    logs = table.reindex(columns=["GR", "NPHI", "RHOB"])
    logs = logs.mask(logs.apply(lambda log: impossible(log.name, log.to_numpy())))
    # GR's ends are the whole well's, or a clean zone would be given shale.
    shale = shale_volume(logs["GR"].to_numpy(), constants.clean_gr, constants.shale_gr)
    if interval is not None:
        rows = inside(table.index.to_numpy(), depth_ranges(well, interval))
        logs, shale = logs[rows], shale[rows]
    has_gamma = bool(np.isfinite(shale).any())
    found = porosities(logs, shale if has_gamma else np.zeros(len(logs)), constants)
    if not found:
        where = "" if interval is None else f" in the interval {interval}"
        raise WellyMLError(f"{well.name} has neither NPHI nor RHOB{where}.")
    depth = logs.index.to_numpy()
    channels = [Channel(FORMULAS[k], depth, v, "v/v", f"Porosity, {k}") for k, v in found.items()]
    if has_gamma:
        channels.insert(0, Channel("VSH_LIN", depth, shale, "v/v", "Shale volume, linear in GR"))
    made = listing(channel.mnemonic for channel in channels)
    note = f"{made}, with a matrix of {constants.matrix_density:g} g/cm3."
    return well.with_curves(channels, note if has_gamma else f"{note} {_NO_GAMMA}")


def with_porosity(
    well: WellLogs,
    model: FittedPorosity,
    interval: Interval | None,
    alpha: float,
    irreducible: Interval | None,
) -> WellLogs:
    """The fuzzy curves, and the calibrated ones. One warning says where the logs fail them."""
    made, unfamiliar = _with_fuzzy(well, model, interval, alpha, irreducible)
    caution = None
    if model.calibration is not None:
        made, caution = with_calibrated(made, model, interval)
    if caution:
        warn(caution)
    elif unfamiliar > _MANY_UNFAMILIAR:
        warn(f"{unfamiliar:.0%} of {well.name} is unlike the cored rock. Give an interval.")
    return made


def _with_fuzzy(
    well: WellLogs,
    model: FittedPorosity,
    interval: Interval | None,
    alpha: float,
    irreducible: Interval | None,
) -> tuple[WellLogs, float]:
    """The well with Masoudi's curves, and the share of it that is unlike the cored rock."""
    rock = model.rock
    for name in (*model.logs, rock.basis):
        require_column(well, name)
    table = align(select_columns(well, [*model.logs, rock.basis, "GR"]))
    if interval is not None:
        table = table[inside(table.index.to_numpy(), depth_ranges(well, interval))]
    depth = table.index.to_numpy()
    saturation = model.saturation if select_columns(well, [model.saturation or ""]) else None
    samples = rock.samples(table, water_of(well, saturation, depth))
    if not (known := (samples.labels >= 0) & np.isfinite(samples.log)).any():
        raise WellyMLError(f"{well.name} has no depth here with all of {listing(model.logs)}.")
    if irreducible is not None:
        if saturation is None:
            raise WellyMLError(
                "irreducible= needs the curve that was named as saturation= in fitting."
            )
        samples = samples._replace(irreducible=inside(depth, depth_ranges(well, irreducible)))

    values = np.empty((len(_CURVES), 3, len(depth)))
    for rows in (slice(i, i + _ROWS_AT_ONCE) for i in range(0, len(depth), _ROWS_AT_ONCE)):
        some = samples.take(rows)
        for curve, crisp, fuzzy in zip(values, rock.crisp(some), rock.fuzzy(some), strict=True):
            low, high = fuzzy.cut(alpha)
            curve[:, rows] = crisp, np.minimum(low, crisp), np.maximum(high, crisp)
    # Shale may be left out of a whole well, but a gap in GR must not read as clean rock.
    gamma = table.reindex(columns=["GR"])["GR"]
    values[1:, :, gamma.isna().to_numpy() & gamma.notna().any()] = np.nan
    endings = {
        "": "",
        "_LOW": f", low end at alpha {alpha:g}",
        "_HIGH": f", high end at alpha {alpha:g}",
    }
    fitted_to = {
        name: CALIBRATED_ON + plugs
        for name, plugs in zip(("PHI_FZ", "K_FZ"), model.plugs, strict=False)
        if name == "PHI_FZ" or rock.relation not in RELATIONS.values()
    }
    channels = [
        Channel(
            name + ending, depth, result, unit, description + (words or fitted_to.get(name, ""))
        )
        for (name, (unit, description)), curve in zip(_CURVES.items(), values, strict=True)
        for (ending, words), result in zip(endings.items(), curve, strict=True)
    ]
    unfamiliar = model.familiarity.is_unfamiliar(cluster_values(table, model.logs))
    for name, result, description in (
        ("PHI_FZ_CLUSTER", samples.labels + 1, "Cluster"),
        ("PHI_FZ_NOVEL", unfamiliar, "1 where logs are unlike those of the cored rock"),
    ):
        channels.append(Channel(name, depth, np.where(known, result, np.nan), "", description))
    note = f"{listing(_CURVES)} are from {listing(model.logs)}."
    if gamma.isna().all():
        note += f" {_NO_GAMMA}"
    if model.calibration is None:
        note += " The model is from before PHI_CORE and PERM_CORE: fit it again to get those."
    if saturation != model.saturation:
        note += f" There is no {model.saturation} to cap the water."
    return well.marked(model.simulated).with_curves(channels, note), unfamiliar[known].mean()
