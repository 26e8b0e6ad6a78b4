"""An image of the borehole wall."""

from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._grid import EPSILON, cells, even_step, locate, typical_step
from welly_ml.core._nulls import null_mask
from welly_ml.core._printing import Printable

KINDS = ("resistivity", "conductivity", "amplitude", "transit_time", "density", "gamma", "core")
ORIENTATIONS = ("north", "high_side", "tool", "unknown")
SCALED_UNITS = ("0-1", "0-255")
PICTURE_KEY = "welly_ml"  # of the text in which an exported PNG describes itself
_ROWS_AT_ONCE = 20_000
_MOST_PIXELS = 2e9
_MOST_FOR_PERCENTILES = 2_000_000


@dataclass(frozen=True, eq=False, repr=False)
class ImageLog(Printable):
    """Rows by azimuth sectors, clockwise looking down. The last column adjoins the first.

    Parameters
    ----------
    values
        NaN, or a null such as -999.25, where there is no reading. Kept in single precision.
    depth
        Of each row, in metres. Rows are sorted by it.
    kind
        resistivity, conductivity, amplitude, transit_time, density or gamma; or core, for a
        photograph, which does not wrap.
    orientation
        Where the first column begins: north, high_side, tool or unknown.
    stripes
        The number of pads and flaps, if they lie side by side without the gaps between them.
    history
        What has been done to it.
    export_unit
        ``"m"`` or ``"ft"``: the unit of the depths in an exported file, which is that of the well
        or picture that it came from. `depth` is in metres whatever this is.
    name, unit
        The image's name, and the unit of its values.
    simulated
        Whether it is simulated, which its plots and exports then say.
    """

    values: np.ndarray
    depth: np.ndarray
    _: KW_ONLY
    name: str = "IMAGE"
    unit: str = ""
    kind: str | None = None
    orientation: str = "unknown"
    stripes: int = 0
    simulated: bool = False
    history: tuple[str, ...] = ()
    export_unit: str = "m"
    _uncropped_limits: tuple[float, float] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        try:
            values, depth = np.asarray(self.values, np.float32), np.asarray(self.depth, float)
        except (TypeError, ValueError) as error:
            raise WellyMLError(f"An image and its depths must be numbers: {error}") from None
        if values.ndim != 2 or depth.shape != values.shape[:1] or values.size == 0:
            raise WellyMLError(
                "An image is rows by sectors, with a depth for each row, not values of shape "
                f"{values.shape} with depths of shape {depth.shape}."
            )
        if not np.isfinite(depth).all():
            raise WellyMLError("Every row of an image needs a depth.")
        for value, known in (
            (self.kind or KINDS[0], KINDS),
            (self.orientation, ORIENTATIONS),
            (self.export_unit, ("m", "ft")),
        ):
            if value not in known:
                raise WellyMLError(f"An image cannot be {value!r}. {choices(str(value), known)}")
        if self.stripes < 0 or values.shape[1] % (self.stripes or 1):
            raise WellyMLError(f"{values.shape[1]} columns do not make {self.stripes} stripes.")
        if not (np.diff(depth) > 0).all():
            depth, rows = np.unique(depth, return_index=True)
            values = values[rows]
        if np.fmin.reduce(values, None) < -998 or np.fmax.reduce(values, None) >= 1e30:
            nulls = null_mask(values.ravel()).reshape(values.shape)
            values = np.where(nulls, np.float32(np.nan), values)
        for name, array in (("values", values.view()), ("depth", depth.view())):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    @property
    def step(self) -> float:
        """The usual distance between rows, in metres."""
        return typical_step(self.depth)

    @property
    def azimuths(self) -> np.ndarray:
        """The middle of each column, in degrees."""
        return (np.arange(self.values.shape[1]) + 0.5) * 360 / self.values.shape[1]

    @property
    def coverage(self) -> float:
        """The share of pixels that have a reading."""
        return float(np.isfinite(self.values).mean())

    @property
    def gaps(self) -> pd.DataFrame:
        """Top and base of each stretch with no reading at all, between the first and the last."""
        read = np.isfinite(self.values).any(axis=1)
        tops, bases = (edge[read] for edge in cells(self.depth))
        apart = tops[1:] > bases[:-1] + EPSILON
        return pd.DataFrame({"top": bases[:-1][apart], "base": tops[1:][apart]})

    def mean(self) -> pd.Series:
        """Average each row, which gives the image as an ordinary log.

        Returns
        -------
        pandas.Series
            The means, by depth in metres.
        """
        return pd.Series(row_means(self.values), pd.Index(self.depth, name="depth"), name=self.name)

    def crop(self, top: float, base: float) -> "ImageLog":
        """Keep the rows between two depths. They are still drawn in the whole image's colours.

        Parameters
        ----------
        top, base
            In metres.

        Returns
        -------
        ImageLog
            A new image.
        """
        rows = slice(*np.searchsorted(self.depth, [top - EPSILON, base + EPSILON]))
        if rows.start >= rows.stop:
            raise WellyMLError(
                f"{self.name} runs from {self.depth[0]:g} to {self.depth[-1]:g} m, and has nothing "
                f"from {top:g} to {base:g} m."
            )
        part = replace(self, values=self.values[rows], depth=self.depth[rows])
        object.__setattr__(part, "_uncropped_limits", colour_limits(self))
        return part

    def roll(self, degrees: float) -> "ImageLog":
        """Turn the image clockwise, to the nearest column.

        Parameters
        ----------
        degrees
            The angle.

        Returns
        -------
        ImageLog
            A new image.
        """
        columns = round(degrees / 360 * self.values.shape[1])
        return processed(
            self, f"turned by {degrees:g} degrees", np.roll(self.values, columns, axis=1)
        )

    def resample(self, step: float | None = None, columns: int | None = None) -> "ImageLog":
        """Put the image on even depths, or give it another width. Gaps stay gaps.

        Parameters
        ----------
        step
            The distance between rows, in metres. By default, the usual one.
        columns
            The number of sectors. By default it is unchanged.

        Returns
        -------
        ImageLog
            The resampled image.
        """
        step, width = step or self.step, self.values.shape[1]
        columns = columns or width
        if step <= 0 or columns < 1 or np.ptp(self.depth) / step * columns > _MOST_PIXELS:
            raise WellyMLError(
                f"A step of {step:g} m and {columns} columns make no image that fits."
            )
        if columns == width and abs(even_step(self.depth) / step - 1) < 1e-3:
            return self
        depth = self.depth[0] + step * np.arange(int(np.ptp(self.depth) / step + 1e-3) + 1)
        values = np.empty((len(depth), columns), np.float32)
        edges = cells(self.depth)
        for rows in row_blocks(len(depth), int(_ROWS_AT_ONCE * min(1, self.step / step)) + 1):
            values[rows] = _across(self._down(depth[rows], step, edges), columns)
        stripes = self.stripes if columns % (self.stripes or 1) == 0 else 0
        return replace(self, values=values, depth=depth, stripes=stripes)

    def _down(
        self, depth: np.ndarray, step: float, edges: tuple[np.ndarray, np.ndarray]
    ) -> np.ndarray:
        """Averaged where rows are merged; otherwise interpolated."""
        if step > 1.5 * self.step:
            bounds = np.searchsorted(self.depth, np.append(depth, depth[-1] + step) - step / 2)
            block = self.values[bounds[0] : bounds[-1]]
            present, starts = np.isfinite(block), bounds - bounds[0]
            return _ratio(_sums(np.where(present, block, 0), starts), _sums(present, starts))
        held = locate(*edges, depth)
        place = np.interp(depth, self.depth, np.arange(len(self.depth)))
        result = between_rows(self.values, place)
        result = np.where(np.isnan(result), self.values[held], result)
        result[held < 0] = np.nan
        return result

    def __repr__(self) -> str:
        rows, columns = self.values.shape
        what = f"{self.kind or 'kind unknown'} {self.unit}".rstrip()
        top, base = self.depth[[0, -1]]
        lines = [
            f"ImageLog {self.name}{', SIMULATED' if self.simulated else ''}: {what}",
            f"  {rows} rows of {columns}, {top:.2f} to {base:.2f} m, step {self.step:.4g}",
            f"  orientation {self.orientation}, {self.coverage:.0%} covered",
        ]
        return "\n".join(lines + [f"  - {what}" for what in self.history])


def row_blocks(count: int, size: int = _ROWS_AT_ONCE) -> list[slice]:
    """Work goes block by block, so that a long image is never copied many times over."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def row_means(values: np.ndarray) -> np.ndarray:
    means = np.empty(len(values))
    for rows in row_blocks(len(values)):
        present = np.isfinite(values[rows])
        means[rows] = _ratio(
            np.sum(values[rows], axis=1, where=present, dtype=float), present.sum(axis=1)
        )
    return means


def processed(image: ImageLog, step: str, values: np.ndarray, **changes: Any) -> ImageLog:
    """The image with new values, and `step` added to its history."""
    return replace(image, values=values, history=(*image.history, step), **changes)


def in_logarithms(image: ImageLog) -> ImageLog:
    """Resistivity, bright where it is high, in decades. Other images are as they were."""
    if image.kind not in ("resistivity", "conductivity") or image.unit in (*SCALED_UNITS, "log10"):
        return image
    sample = some_readings(image)
    values = image.values
    if _is_positive(sample):
        values = np.maximum(values, np.percentile(sample[sample > 0], 0.01).astype(np.float32))
        np.log10(values, out=values)
    values = -values if image.kind == "conductivity" else values
    return processed(image, "log10 of resistivity", values, kind="resistivity", unit="log10")


def has_logarithm(image: ImageLog) -> bool:
    """False for signed values, such as raw currents, which `in_logarithms` leaves linear."""
    return _is_positive(some_readings(image))


def _is_positive(readings: np.ndarray) -> bool:
    return (readings > 0).sum() > 0.9 * len(readings)


def colour_limits(image: ImageLog) -> tuple[float, float]:
    """The darkest and brightest values `in_logarithms`, of the image before it was cropped."""
    if image._uncropped_limits is not None:
        return image._uncropped_limits
    readings = some_readings(image)
    if not len(readings):
        return 0.0, 1.0
    sample = replace(image, values=readings[None], depth=image.depth[:1], stripes=0)
    low, high = np.percentile(in_logarithms(sample).values, [1, 99])
    return float(low), float(high if high > low else low + 1)


def some_readings(image: ImageLog) -> np.ndarray:
    """Enough of them for a percentile."""
    values = image.values[:: 1 + image.values.size // _MOST_FOR_PERCENTILES]
    values = image.values if np.isnan(values).all() else values
    return values[np.isfinite(values)]


def between_rows(values: np.ndarray, place: np.ndarray) -> np.ndarray:
    """Rows at fractional positions."""
    place = np.clip(np.round(place, 4), 0, len(values) - 1)
    above = values[place.astype(int)]
    below = values[np.ceil(place).astype(int)]
    return above + (below - above) * (place % 1).astype(np.float32)[:, None]


def _across(values: np.ndarray, columns: int) -> np.ndarray:
    """Each new sector is the mean of the old ones that it overlaps, if half of it has readings."""
    width = values.shape[1]
    if columns == width:
        return values
    new, old = np.arange(columns + 1) / columns, np.arange(width + 1)[:, None] / width
    shares = np.maximum(np.minimum(new[1:], old[1:]) - np.maximum(new[:-1], old[:-1]), 0) * columns
    present, shares = np.isfinite(values), shares.astype(np.float32)
    covered = present.astype(np.float32) @ shares
    return _ratio(np.where(present, values, 0) @ shares, np.where(covered >= 0.499, covered, 0))


def _sums(values: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Of the rows from each bound to the next, of which there may be none."""
    running = np.vstack([np.zeros(values.shape[1]), values.cumsum(axis=0, dtype=float)])
    return np.diff(running[bounds], axis=0)


def _ratio(total: np.ndarray, count: np.ndarray) -> np.ndarray:
    return total / np.where(count > 0, count, np.nan)
