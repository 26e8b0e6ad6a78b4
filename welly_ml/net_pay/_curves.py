"""Net and pay by cutoffs on curves, and which curves those are."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._errors import WellyMLError, collecting_warnings
from welly_ml.core._grid import cells, locate
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, map_columns, require_column
from welly_ml.core._ranges import range_of
from welly_ml.core._table import common_depth, sample_column
from welly_ml.net_pay._layers import Count, Layers, cut_at
from welly_ml.petrophysics._plugs import fraction_factor, millidarcy_factor

# In the order of the interpretation's `Properties`.
_INTERPRETED = {
    "shale": "VSH_INT",
    "porosity": "PHI_INT",
    "saturation": "SW_INT",
    "permeability": "PERM_INT",
}
# Best first: calibrated on core, an interpreter's, predicted, and from a formula.
_USUAL = {
    "porosity": (
        *("PHI_INT", "PHI_CORE", "PHI_FZ", "PHIE", "PHIF", "PHIT"),
        *("PHIE_ML", "PHIF_ML", "PHIT_ML", "PHI_DN", "PHI_D", "PHI_N"),
    ),
    "shale": ("VWCL", "VSH", "VWCL_ML", "VSH_ML", "VSH_INT", "VSH_LIN"),
    "saturation": ("SW", "SW_ML", "SW_INT"),
    "permeability": ("PERM_CORE", "K_FZ", "KLOGH", "KLOGH_ML", "PERM_INT"),
}
_GR_PERCENTILES = (5, 95)
# Draws no longer belong to a curve that lies this far outside them all in this share of samples.
_STRAY, _MOST_ASTRAY = 0.01, 0.1


@dataclass(frozen=True)
class Cutoffs:
    porosity: float = 0.1
    shale: float = 0.5
    saturation: float = 0.6

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if not isinstance(value, int | float | np.number) or not 0 <= value <= 1:
                raise WellyMLError(f"Cutoffs are fractions, from 0 to 1, and not {value!r}.")


class Curves:
    """A well's porosity, shale volume, saturation and permeability: those named, or the best.

    `columns` holds those that it has. If `shale_from_gr`, GR can stand in for shale volume.
    """

    def __init__(
        self, well: WellLogs, named: Mapping[str, str | None], shale_from_gr: bool
    ) -> None:
        self._all = map_columns(well)
        self.columns: dict[str, Column] = {}
        for quantity in _USUAL:
            name = named.get(quantity)
            if name is None:
                column = self._best(well, quantity)
            else:
                column = require_column(well, name, self._all)
            if column:
                self.columns[quantity] = column
            elif quantity == "shale" and shale_from_gr and (gr := _first(["GR"], self._all)):
                self.columns[quantity] = gr

    def _best(self, well: WellLogs, quantity: str) -> Column | None:
        """Two interpretations must not be mixed, so the others follow the porosity."""
        porosity = self.columns.get("porosity")
        if porosity and porosity.name == _INTERPRETED["porosity"]:
            return _first([_INTERPRETED[quantity]], self._all)
        if porosity and porosity.log and porosity.channel.source:
            beside = tuple(c for c in well.channels if c.run == porosity.channel.run)
            if column := _first(_USUAL[quantity], map_columns(replace(well, channels=beside))):
                best = self._all.get(column.name)
                return best if best and best.channel is column.channel else column
        return _first(_USUAL[quantity], self._all)

    def edges(self) -> list[np.ndarray]:
        """Where the samples of porosity meet. The other curves are read at those samples."""
        return list(cells(self._depth())) if self.columns else []

    def _depth(self) -> np.ndarray:
        return common_depth([next(iter(self.columns.values()))])

    def at(self, depth: np.ndarray) -> dict[str, np.ndarray]:
        """Each quantity, with its ``_low`` and ``_high``, in fractions or mD."""
        if not self.columns:
            return {}
        sampled = self._depth()
        sample = locate(*cells(sampled), depth)
        values = {}
        for quantity, column in self.columns.items():
            low, high = range_of(column.name, self._all) or (column, column)
            for ending, curve in (("", column), ("_low", low), ("_high", high)):
                converted = _converted(quantity, column, sample_column(curve, sampled))
                values[quantity + ending] = np.append(converted, np.nan)[sample]
        return values

    def describe(self, cutoffs: Cutoffs) -> str:
        names = {quantity: column.name for quantity, column in self.columns.items()}
        text = f"net: {names['porosity']} >= {cutoffs.porosity:g}"
        if names.get("shale") == "GR":
            clean, shale = _gr_lines(self.columns["shale"])
            text += f" and GR <= {clean + cutoffs.shale * (shale - clean):.4g}"
            text += f" (shale volume {cutoffs.shale:g})"
        elif "shale" in names:
            text += f" and {names['shale']} <= {cutoffs.shale:g}"
        if "saturation" in names:
            text += f"; pay: also {names['saturation']} <= {cutoffs.saturation:g}"
        return text

    @property
    def interpreted(self) -> list[str]:
        """The quantities that decide net and pay, and come from `interpret`."""
        return [
            quantity
            for quantity, column in self.columns.items()
            if column.name == _INTERPRETED[quantity] and quantity != "permeability"
        ]


def layers_of_curves(
    well: WellLogs, curves: Curves, cutoffs: Cutoffs, edges: Iterable[np.ndarray]
) -> Layers:
    """The low case takes every curve at its worse end all the way, and the high at its better."""
    if "porosity" not in curves.columns:
        raise WellyMLError(
            f"{well.name} has no porosity, so its net is unknown. Name a curve with porosity=, or "
            "give facies. If the well has a density, neutron or sonic log, interpret() makes one."
        )
    sample_tops, sample_bases = curves.edges()
    tops, bases = cut_at(sample_tops, sample_bases, edges)
    values = curves.at((tops + bases) / 2)
    judged = np.isfinite(values["porosity"] + values.get("shale", 0))
    if not judged.any():
        names = " and ".join(curves.columns[q].name for q in ("porosity", "shale") if q in values)
        raise WellyMLError(f"{well.name} has no depth with values of {names}.")
    tops, bases = tops[judged], bases[judged]
    values = {name: curve[judged] for name, curve in values.items()}

    bounds = {
        quantity: np.array([values[f"{quantity}_{end}"] for end in ends])
        for quantity, ends in (
            ("porosity", ("low", "high")),
            ("shale", ("high", "low")),
            ("saturation", ("high", "low")),
        )
        if quantity in values
    }
    drawn = _draws(well, curves.interpreted, values, (tops + bases) / 2)
    net, pay = _passing(values, cutoffs)
    net_bounds, pay_bounds = _passing(bounds, cutoffs)
    net_draws, pay_draws = _passing(drawn, cutoffs) if drawn else (None, None)
    return Layers(
        tops,
        bases,
        Count(net, net_bounds, net_draws),
        Count(pay, pay_bounds, pay_draws) if "saturation" in values else None,
        unknown_fluid=net & np.isnan(values.get("saturation", np.nan)),
        unsupported=np.zeros(len(tops), bool),
        properties=values,
        drawn=drawn,
    )


def _passing(values: Mapping[str, np.ndarray], cutoffs: Cutoffs) -> tuple[np.ndarray, np.ndarray]:
    """Net and pay. A value on a cutoff passes, though converting it from percent moved it."""
    slack = 1e-9
    net = values["porosity"] >= cutoffs.porosity - slack
    net &= values.get("shale", 0) <= cutoffs.shale + slack
    return net, net & (values.get("saturation", np.nan) <= cutoffs.saturation + slack)


def _draws(
    well: WellLogs, quantities: list[str], values: Mapping[str, np.ndarray], depth: np.ndarray
) -> dict[str, np.ndarray]:
    """Whole-well cases of the curves. There are none once the curves or logs have been edited."""
    if not quantities:
        return {}
    from welly_ml.interpretation._results import drawn_curves

    try:
        with collecting_warnings():  # interpret() has given them
            found = drawn_curves(well)
    except WellyMLError:
        return {}
    if found is None:
        return {}
    sample = locate(*cells(found[0]), depth)
    cases = dict(zip(_INTERPRETED, found[1], strict=True))
    drawn = {}
    for quantity in values.keys() & {"porosity", "shale", "saturation"}:
        curve = values[quantity]
        if quantity not in quantities:
            drawn[quantity] = np.broadcast_to(curve, (len(cases[quantity]), len(curve)))
            continue
        drawn[quantity] = np.where(sample >= 0, cases[quantity][:, sample], np.nan)
        lowest, highest = np.fmin.reduce(drawn[quantity]), np.fmax.reduce(drawn[quantity])
        held = (curve >= lowest - _STRAY) & (curve <= highest + _STRAY)
        if (np.isfinite(curve) & ~held).sum() > _MOST_ASTRAY * np.isfinite(curve).sum():
            return {}
    return drawn


def _first(names: Iterable[str], columns: Mapping[str, Column]) -> Column | None:
    found = (columns[name] for name in names if name in columns)
    return next((c for c in found if c.channel.count and not c.channel.is_text), None)


def _converted(quantity: str, column: Column, values: np.ndarray) -> np.ndarray:
    if quantity == "permeability":
        return values * millidarcy_factor(column)
    if quantity == "shale" and column.name == "GR":
        clean, shale = _gr_lines(column)
        if clean == shale:
            return np.where(np.isnan(values), np.nan, 0)
        return np.interp(values, [clean, shale], [0, 1])
    return values * fraction_factor(column)


def _gr_lines(gr: Column) -> list[float]:
    return np.nanpercentile(sample_column(gr, common_depth([gr])), _GR_PERCENTILES).tolist()
