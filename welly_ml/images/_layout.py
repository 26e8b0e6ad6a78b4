"""How a model sees a well: which images, on what grid, scaled how, in windows how high."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._image import (
    ImageLog,
    in_logarithms,
    processed,
    row_blocks,
    row_means,
    some_readings,
)
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import require_column
from welly_ml.core._table import sample_column
from welly_ml.core._units import convert_depth
from welly_ml.images._contrast import clahe, equalise
from welly_ml.images._find import find_image, image_names, require_image
from welly_ml.images._quality import frozen_rows
from welly_ml.images._ultrasonic import remove_pad_traces
from welly_ml.learning._inputs import comparable
from welly_ml.learning._model_file import Record, require

SCALINGS = ("well", "absolute", "equalised", "clahe")
_CALIBRATED = ("density", "gamma")  # their values mean the same in every well


class ImageInput(Record, frozen=True):
    name: str = field(name="name")
    kind: str | None = field(name="kind")
    columns: int = field(name="columns")
    scaling: str = field(name="scaling")


class Layout(Record, frozen=True):
    """Windows are `rows` high on a grid of `step` metres, and `stride` rows apart."""

    images: tuple[ImageInput, ...] = field(name="images")
    logs: list[str] = field(name="logs")
    step: float = field(name="step")
    rows: int = field(name="rows")
    stride: int = field(name="stride")
    fill_from_row: bool = field(name="fill_from_row")

    def check(self) -> None:
        sizes = [self.step, self.rows, self.stride, *(image.columns for image in self.images)]
        require(self.images and min(sizes) > 0, "the windows have no size")
        require(all(image.scaling in SCALINGS for image in self.images), "a scaling is unknown")

    @property
    def offsets(self) -> np.ndarray:
        return np.arange(self.rows) - self.rows // 2


@dataclass(frozen=True)
class Windows:
    """Images on one grid with the rows that windows centre on. Windows are cut when asked for."""

    depth: np.ndarray
    arrays: list[np.ndarray]
    centres: np.ndarray
    offsets: np.ndarray
    logs: np.ndarray

    def __len__(self) -> int:
        return len(self.centres)

    def cut(self, image: int, rows: np.ndarray) -> np.ndarray:
        return self.arrays[image][self.centres[rows, None] + self.offsets]

    def profiles(self, image: int, rows: np.ndarray) -> np.ndarray:
        """The mean of each row of each window."""
        return self.arrays[image].mean(axis=1)[self.centres[rows, None] + self.offsets]

    def take(self, rows: np.ndarray) -> "Windows":
        return replace(self, centres=self.centres[rows], logs=self.logs[rows])


def joined(parts: Sequence[Windows]) -> Windows:
    starts = np.cumsum([0, *(len(part.depth) for part in parts)])
    return Windows(
        np.concatenate([part.depth for part in parts]),
        [np.concatenate(arrays) for arrays in zip(*(part.arrays for part in parts), strict=True)],
        np.concatenate([part.centres + start for part, start in zip(parts, starts, strict=False)]),
        parts[0].offsets,
        np.concatenate([part.logs for part in parts]),
    )


def usual_scaling(image: ImageLog, wanted: str | None) -> str:
    if wanted is not None and wanted not in SCALINGS:
        raise WellyMLError(f"There is no scaling {wanted!r}. {choices(wanted, SCALINGS)}")
    return wanted or ("absolute" if image.kind in _CALIBRATED else "well")


def image_for(well: WellLogs, wanted: ImageInput) -> ImageLog:
    """By its name, or else the well's only image of that kind."""
    names = image_names(well)
    if wanted.kind and wanted.name.upper() not in map(str.upper, names):
        alike = [image for name in names if (image := find_image(well, name)).kind == wanted.kind]
        if len(alike) == 1:
            return require_image(alike[0])
    image = require_image(find_image(well, wanted.name))
    kinds = {image.kind, wanted.kind} - {None}
    if len(kinds) > 1 and kinds != {"resistivity", "conductivity"}:  # those are converted
        raise WellyMLError(f"{image.name} of {well.name} is {image.kind}, not {wanted.kind}.")
    return image


def windows_of(well: WellLogs, layout: Layout, stride: int) -> Windows:
    """Those that lie wholly within every image, with no gap and mostly readings."""
    images = [_scaled(image_for(well, wanted), wanted, layout.step) for wanted in layout.images]
    top, base = max(image.depth[0] for image in images), min(image.depth[-1] for image in images)
    depth = images[0].depth[
        (images[0].depth >= top - layout.step / 2) & (images[0].depth <= base + layout.step / 2)
    ]
    arrays, usable = [], np.ones(max(0, len(depth) - layout.rows + 1), bool)
    for image in images if len(usable) else ():
        first = min(round((depth[0] - image.depth[0]) / layout.step), len(image.depth) - len(depth))
        values = image.values[max(first, 0) :][: len(depth)].copy()
        covered = np.isfinite(values).mean(axis=1)
        usual = np.median(covered[covered > 0]) if covered.any() else 1
        usable &= window_means(covered == 0, layout.rows) == 0
        usable &= window_means(covered, layout.rows) >= usual / 2
        fill = row_means(values) if layout.fill_from_row else np.full(len(values), np.nan)
        middle = np.nanmedian(values[:: 1 + len(values) // 5000]) if layout.fill_from_row else 0.5
        for rows in row_blocks(len(values)):
            np.copyto(
                values[rows],
                np.nan_to_num(fill[rows, None], nan=middle),
                where=np.isnan(values[rows]),
                casting="same_kind",
            )
        arrays.append(values)
    centres = window_starts(usable, stride) + layout.rows // 2
    if len(centres) == 0:
        names = listing(image.name for image in images)
        raise WellyMLError(
            f"{well.name} has no {layout.rows * layout.step:.2f} m of {names} without a gap, "
            "which is what one window takes."
        )
    at = convert_depth(depth[centres], "m", well.unit)
    logs = pd.DataFrame(
        {name: sample_column(require_column(well, name), at) for name in layout.logs}, at
    )
    return Windows(depth, arrays, centres, layout.offsets, comparable(logs, layout.logs))


def window_means(values: np.ndarray, rows: int) -> np.ndarray:
    """By the first row of each window."""
    totals = np.append(0, np.cumsum(values, dtype=float))
    return (totals[rows:] - totals[:-rows]) / rows


def window_starts(usable: np.ndarray, stride: int) -> np.ndarray:
    """Each unbroken stretch is stepped through from its own top."""
    index = np.arange(len(usable))
    top = np.maximum.accumulate(np.where(usable, 0, index + 1))
    return np.flatnonzero(usable & ((index - top) % stride == 0))


def _scaled(image: ImageLog, wanted: ImageInput, step: float) -> ImageLog:
    # Left in, a dead stretch would also set the scale of all the rest.
    if (frozen := frozen_rows(image)).any():
        values = np.where(frozen[:, None], np.float32(np.nan), image.values)
        if np.isnan(values).all():
            raise WellyMLError(f"{image.name} is stuck at one reading throughout.")
        image = processed(image, "", values)
    if wanted.scaling == "clahe" and image.kind == "amplitude" and np.nanmin(image.values) > 0:
        image = remove_pad_traces(image)
    image = in_logarithms(image).resample(step, wanted.columns)
    if wanted.scaling == "equalised":
        return processed(image, "", equalise(image).values / 255)
    if wanted.scaling == "well":  # mud and gain differ, but the best and worst rock are alike
        low, high = np.percentile(some_readings(image), [2, 98]).astype(np.float32)
        return processed(image, "", ((image.values - low) / ((high - low) or 1)).clip(-0.5, 1.5))
    return clahe(image) if wanted.scaling == "clahe" else image
