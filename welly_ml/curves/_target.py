"""The curve to be predicted, the scale it is fitted on, and what physics allows of it."""

from collections.abc import Sequence

import numpy as np
from msgspec import field

from welly_ml.core import _units as units
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import Column, find_column, map_columns, require_column
from welly_ml.learning._model_file import Record, require
from welly_ml.processors._values import PHYSICAL

LEAST_VP_VS = 2**0.5  # Poisson's ratio is zero there
_MARGIN = 1.001  # so that rounding on export cannot cross the limit
_DECADES = (units.PERMEABILITY, units.RESISTIVITY)
_FLOOR = 1e-3  # mD or ohm.m


class Target(Record, frozen=True):
    """`name` is as the user asked, and `column` what finds it in a well's table.

    `scale` is "linear"; "log", fitted in logarithms; or "decades", scored in them as well.
    """

    name: str = field(name="name")
    column: str = field(name="column")
    unit: str = field(name="unit")
    scale: str = field(name="scale")
    low: float | None = field(name="low")
    high: float | None = field(name="high")

    def check(self) -> None:
        require(self.scale in ("linear", "log", "decades"), f"there is no scale {self.scale!r}")
        require(self.low is None or self.high is None or self.low < self.high, "limits are crossed")

    @property
    def is_shear(self) -> bool:
        return self.column == "DTS"

    @property
    def scored_unit(self) -> str:
        return f"log10 {self.unit}" if self.scale == "decades" else self.unit

    def measured_in(self, well: WellLogs) -> Column:
        """The well's unit curve of it. Only known logs are converted, so units must agree."""
        column = require_column(well, self.column)
        stated = {unit.lower() for unit in (column.unit, self.unit) if not units.is_unstated(unit)}
        if len(stated) > 1:
            raise WellyMLError(
                f"{self.name} of {well.name} is in {column.unit}, but the model's is in "
                f"{self.unit}. Convert it, or if these are one unit say so with units= (--unit)."
            )
        return column

    def to_fitted(self, values: np.ndarray) -> np.ndarray:
        """Readings that no rock gives become missing; computed curves are clipped."""
        allowed = self.clip(values)
        if self.column in PHYSICAL:
            allowed = np.where(allowed == values, values, np.nan)
        return allowed if self.scale == "linear" else np.log10(allowed)

    def from_fitted(self, fitted: np.ndarray, slowness: np.ndarray | None = None) -> np.ndarray:
        """`slowness` is DT, which limits a shear log from below."""
        values = self.clip(fitted if self.scale == "linear" else 10 ** np.minimum(fitted, 30))
        if slowness is None:
            return values
        least = slowness * LEAST_VP_VS * _MARGIN
        return np.where(values < least, least, values)

    def to_scored(self, values: np.ndarray) -> np.ndarray:
        return np.log10(self.clip(values)) if self.scale == "decades" else values

    def clip(self, values: np.ndarray) -> np.ndarray:
        low = -np.inf if self.low is None else self.low
        return np.clip(values, low, np.inf if self.high is None else self.high)


def find_target(wells: Sequence[WellLogs], name: str) -> Target:
    mapped = [map_columns(well) for well in wells]
    found = [c for columns in mapped if (c := find_column(str(name), columns)) and c.channel.count]
    if not found:
        known = sorted({key for columns in mapped for key, c in columns.items() if c.channel.count})
        raise WellyMLError(f"No well has a curve {name!r} to learn. {choices(str(name), known)}")
    if any(column.channel.is_text for column in found):
        raise WellyMLError(f"{name} is text. Classes are learned with fit_facies.")
    first = found[0]
    stated = {c.unit.lower(): c.unit for c in found if not units.is_unstated(c.unit)}
    if len(stated) > 1:
        raise WellyMLError(
            f"{name} is in {listing(stated.values())} in different wells. Convert it, or if these "
            "are one unit say so with units= (--unit)."
        )
    spelled = first.name if first.name.upper() == name.upper() else first.channel.mnemonic
    unit = next(iter(stated.values()), "")
    return Target(spelled, first.name, unit, *_scale_and_limits(found, unit))


def _scale_and_limits(found: list[Column], unit: str) -> tuple[str, float | None, float | None]:
    name, log = found[0].name, found[0].log
    low, high = PHYSICAL.get(name, (None, None))
    if factor := next(filter(None, (quantity.factor(unit) for quantity in _DECADES)), None):
        return "decades", low or _FLOOR / factor, None
    if name in PHYSICAL:
        return "log" if name in ("DT", "DTS") else "linear", low, high
    if log and log.role == "interpreted":
        return "linear", 0.0, 1.0
    values = np.concatenate([c.channel.values[c.channel.present] for c in found])
    least, most = np.percentile(values, [1, 99])
    if least >= 0 and (factor := units.FRACTION.factor(unit)) and most * factor <= 1:
        return "linear", 0.0, 1 / factor
    return (
        "linear",
        0.0 if values.min() >= 0 else None,
        1.0 if 0 <= least <= values.max() <= 1 else None,
    )
