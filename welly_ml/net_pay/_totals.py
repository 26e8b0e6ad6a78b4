"""Adding up the layers of one zone."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from welly_ml.core._logs import WellLogs
from welly_ml.core._trajectory import true_vertical_depth
from welly_ml.net_pay._layers import Count, Layers

Row = dict[str, float]

_MOST_UNKNOWN_FLUID = 0.1  # of the net rock: with more, finding no pay proves nothing
_MOST_UNSURVEYED = 0.01  # of a thickness, that may lack a vertical depth
_LEAST_FOR_A_MEAN = 0.5  # of the rock must have the curve
_LEAST_FOR_A_COLUMN = 0.9
_TIGHTEST = 1e-3  # mD, since a zero would make any geometric mean zero


@dataclass(frozen=True, eq=False)
class Thickness:
    """Of each layer of a zone, which are the `rows` of all the layers."""

    rows: np.ndarray
    measured: np.ndarray
    vertical: np.ndarray

    @classmethod
    def of(cls, layers: Layers, rows: np.ndarray, levels: np.ndarray | None) -> "Thickness":
        measured = layers.bases[rows] - layers.tops[rows]
        if levels is None:
            return cls(rows, measured, np.full(len(rows), np.nan))
        return cls(rows, measured, vertical_thickness(*levels[:, rows]))

    def vertical_total(self, share: np.ndarray) -> np.ndarray:
        """Blank where the vertical depth is unknown for more than a trifle of what is counted."""
        unknown = np.isnan(self.vertical)
        total = share @ np.where(unknown, 0, self.vertical)
        lacking = share @ (self.measured * unknown) > _MOST_UNSURVEYED * (share @ self.measured)
        return np.where(lacking | unknown.all(), np.nan, total)


def vertical_levels(well: WellLogs | None, layers: Layers) -> np.ndarray | None:
    """The vertical depths of the layers' tops and of their bases, as two rows."""
    if well is None:
        return None
    levels = true_vertical_depth(well, np.concatenate([layers.tops, layers.bases]))
    return None if levels is None else levels.reshape(2, -1)


def vertical_thickness(entry: np.ndarray, leaving: np.ndarray) -> np.ndarray:
    """The height of each layer, shared equally among the passes that the hole makes through it.

    A hole that climbs again meets the same rock twice. Signed heights would cancel, and
    unsigned ones would count it twice.
    """
    known = np.isfinite(entry + leaving)
    upper, lower = np.minimum(entry, leaving)[known], np.maximum(entry, leaving)[known]
    levels = np.union1d(upper, lower)
    first, last = np.searchsorted(levels, upper), np.searchsorted(levels, lower)
    changes = np.bincount(first, minlength=len(levels)) - np.bincount(last, minlength=len(levels))
    passes = np.cumsum(changes)[:-1]
    shared = np.append(0, np.cumsum(np.diff(levels) / np.maximum(passes, 1)))
    thickness = np.full(len(entry), np.nan)
    thickness[known] = shared[last] - shared[first]
    return thickness


def totals(layers: Layers, thickness: Thickness) -> Row:
    """Gross, net and pay with their ranges, along the hole and vertically, where known."""
    rows, measured = thickness.rows, thickness.measured
    row = {
        "gross": measured.sum(),
        "gross_tvd": float(thickness.vertical_total(np.ones(len(rows)))),
        "unknown_fluid": measured @ layers.unknown_fluid[rows],
        "unsupported": measured @ layers.unsupported[rows],
    }
    if layers.net:
        row |= _counted("net", layers.net, thickness)
        if not layers.unsupported[rows].all():
            for ending in ("", "_low", "_high"):
                row[f"net_to_gross{ending}"] = row[f"net{ending}"] / row["gross"]
            if row["gross_tvd"] > 0:
                row["net_to_gross_tvd"] = row["net_tvd"] / row["gross_tvd"]
    if layers.pay:
        pay = _counted("pay", layers.pay, thickness)
        if pay["pay"] > 0 or row["unknown_fluid"] <= _MOST_UNKNOWN_FLUID * row.get("net", 0):
            row |= pay
    return row


def means(layers: Layers, thickness: Thickness) -> Row:
    """Of the net rock and of the pay. Saturation is weighted by pore volume."""
    curves = {name: values[thickness.rows] for name, values in layers.properties.items()}
    row = {}
    for prefix, count in (("", layers.net), ("pay_", layers.pay)):
        if count is None:
            continue
        weight = thickness.measured * count.estimate[thickness.rows]
        if "porosity" in curves:
            row[f"{prefix}porosity"] = _mean(curves["porosity"], weight)
        if "saturation" in curves:
            row[f"{prefix}saturation"] = _mean(curves["saturation"], weight, curves.get("porosity"))
    if layers.net:
        weight = thickness.measured * layers.net.estimate[thickness.rows]
        for name in curves.keys() & {"porosity_low", "porosity_high", "shale", "permeability"}:
            row[name] = _mean(curves[name], weight)
        if "permeability" in curves:
            logarithm = np.log(np.maximum(curves["permeability"], _TIGHTEST))
            row["permeability_geometric"] = np.exp(_mean(logarithm, weight))
    return row


def hydrocarbon_column(layers: Layers, thickness: Thickness) -> Row:
    """The sum of porosity times (1 - Sw) times thickness, over the pay."""
    if layers.pay is None or not {"porosity", "saturation"} <= layers.properties.keys():
        return {}
    rows, name = thickness.rows, "hydrocarbon_column"
    pay, filled = layers.pay.estimate[rows], _filled_share(layers.properties, rows)
    with_curves = thickness.measured @ (pay & np.isfinite(filled))
    if with_curves < _LEAST_FOR_A_COLUMN * (thickness.measured @ pay):
        return {}
    drawn = None
    if layers.drawn and layers.pay.draws is not None:
        drawn = np.nan_to_num(_filled_share(layers.drawn, rows)) * layers.pay.draws[:, rows]
    return _summed(name, np.nan_to_num(filled) * pay, drawn, thickness)


def _filled_share(curves: Mapping[str, np.ndarray], rows: np.ndarray) -> np.ndarray:
    return curves["porosity"][..., rows] * (1 - curves["saturation"][..., rows].clip(0, 1))


def _counted(name: str, count: Count, thickness: Thickness) -> Row:
    rows = thickness.rows
    draws = None if count.draws is None else count.draws[:, rows]
    row = _summed(name, count.estimate[rows], draws, thickness)
    extremes = [row[name]]
    if count.bounds is not None:
        extremes += list(count.bounds[:, rows] @ thickness.measured)
    elif draws is not None:
        extremes += list(draws @ thickness.measured)
    if draws is not None:
        extremes += [row[f"{name}_p10"], row[f"{name}_p90"]]
    return row | {f"{name}_low": min(extremes), f"{name}_high": max(extremes)}


def _summed(name: str, share: np.ndarray, draws: np.ndarray | None, thickness: Thickness) -> Row:
    """Each draw is summed before percentiles are taken: errors by sample do not add up."""
    row = {name: share @ thickness.measured, f"{name}_tvd": float(thickness.vertical_total(share))}
    if draws is not None:
        by_draw = {name: draws @ thickness.measured, f"{name}_tvd": thickness.vertical_total(draws)}
        for key, sums in by_draw.items():
            low, high = np.percentile(sums, [10, 90], method="weibull")
            # As with the curves, the range is widened where it would not hold the estimate.
            row[f"{key}_p10"] = np.minimum(low, row[key])
            row[f"{key}_p90"] = np.maximum(high, row[key])
    return row


def _mean(values: np.ndarray, thickness: np.ndarray, porosity: np.ndarray | None = None) -> float:
    weight = thickness if porosity is None else thickness * porosity
    known = np.isfinite(values + weight)
    if not weight[known].sum() > 0 or thickness[known].sum() < _LEAST_FOR_A_MEAN * thickness.sum():
        return np.nan
    return float(np.average(values[known], weights=weight[known]))
