"""Breakouts: pairs of damaged patches on opposite sides of the hole (Blanco Valentín, 2018)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import ndimage
from scipy.cluster.hierarchy import DisjointSet

from welly_ml.core._beds import Beds, Origin, beds_from_intervals
from welly_ml.core._classes import make_classes
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._image import SCALED_UNITS, ImageLog
from welly_ml.core._logs import WellLogs
from welly_ml.core._units import convert_depth
from welly_ml.images._damage import WRAPPED, darkness, kind_of_echo, signs_of_damage
from welly_ml.images._find import find_image, image_of_kind, require_image
from welly_ml.images._stress import doubts_of_image, require_image_of_wall, with_hole_angle
from welly_ml.images._ultrasonic import on_grid_of

COLUMNS = ["top", "base", "azimuth", "width", "max_stress_azimuth", "pixels"]

# Checked on simulated wells and on one real televiewer image, and tuned on no labelled set.
_OPPOSITE = 20.0  # degrees by which a pair may be askew
_WIDEST = 120.0  # degrees
_NARROWEST = 12.0  # narrower are tensile fractures, which lie at right angles to breakouts
_SQUATTEST = 0.6  # height over width, in pixels
_MOST_SLANT = 1.6  # a patch's spread round the hole, over its mean width
_SMALLEST = 50 / 180  # pixels, for each column of the image
_LASTING = (0.1, 0.3, 1.0)  # metres


@dataclass(frozen=True)
class _Patch:
    rows: np.ndarray
    columns: np.ndarray
    azimuth: float

    @property
    def span(self) -> range:
        return range(self.rows.min(), self.rows.max() + 1)


def find_breakouts(
    image: ImageLog,
    *,
    amplitude: ImageLog | None = None,
    radius: ImageLog | float | None = None,
    threshold: float | None = None,
    dilation: int | None = None,
    blur: float = 0.0,
) -> pd.DataFrame:
    """Find pairs of breakouts: patches on opposite sides where stress has broken the wall.

    An image of density, gamma or core is refused, and one of resistivity or of coarse sectors
    draws a warning. This function does not know the hole's angle. ``well.ml.find_breakouts``
    does, and gives no direction of stress in a deviated hole.

    Parameters
    ----------
    image
        Transit time, in which breakouts are noisy or late; or amplitude, in which they are dark.
        If its `kind` is not set, that is guessed from whether its outliers are high or low.
    amplitude
        With transit time: keep only patches that are dark in this too.
    radius
        In metres: the hole's, which adds ``area``; or an image of it, which adds ``volume`` too.
    threshold, dilation, blur
        The noise or darkness that counts, by default Otsu's; the pixels across which fragments
        are joined; and those of a Gaussian smoothing.

    Returns
    -------
    pandas.DataFrame
        A row for each pair: ``top`` and ``base`` in metres, and ``azimuth`` and ``width`` in
        degrees. ``azimuth``, from 0 to 180, is that of the least stress across the hole, and
        ``max_stress_azimuth`` is at right angles. They are compass bearings only if the image is
        oriented to north.

    References
    ----------
    Blanco Valentín (2018), MSc thesis, CBPF.
    """
    require_image_of_wall(require_image(image))
    if doubts := doubts_of_image(image):
        warn(f"The search for breakouts in {image.name} is in doubt. {' '.join(doubts)}")
    return _search(image, amplitude, radius, threshold, dilation, blur)


def _search(
    image: ImageLog,
    amplitude: ImageLog | None = None,
    radius: ImageLog | float | None = None,
    threshold: float | None = None,
    dilation: int | None = None,
    blur: float = 0.0,
) -> pd.DataFrame:
    image = image.resample()
    width = image.values.shape[1]
    size = dilation or _usual_dilation(width)
    kind, pairs = kind_of_echo(image), []
    for sign in signs_of_damage(image, kind):
        if blur:
            sign = sign._replace(values=ndimage.gaussian_filter(sign.values, blur, mode=WRAPPED))
        damaged = sign.values > (sign.threshold() if threshold is None else threshold)
        patches = _upright_patches(damaged, size, sign.smear, image.step)
        if amplitude is not None:
            dark = darkness(on_grid_of(require_image(amplitude), image), 50)
            patches = [patch for patch in patches if dark[patch.rows, patch.columns].mean() > 0]
        if (pairs := _pairs(patches)) or threshold is not None:
            break
    if not pairs and image.unit in SCALED_UNITS:
        warn(f"The contrast of {image.name} is stretched, which can hide breakouts.")
    radii = on_grid_of(radius, image) if isinstance(radius, ImageLog) else radius
    rows = [_measure(image, pair, span, radii) for pair, span in pairs]
    columns = list(COLUMNS)
    if radius is not None:
        columns += ["area", "volume"] if isinstance(radius, ImageLog) else ["area"]
    table = pd.DataFrame(rows, columns=columns, dtype=float).sort_values("top", ignore_index=True)
    table.attrs = {"found_in": kind, "orientation": image.orientation}
    return table


def _usual_dilation(columns: int) -> int:
    if columns >= 90:
        return 5
    return 3 if columns >= 32 else 1


def _upright_patches(damaged: np.ndarray, size: int, smear: int, step: float) -> list[_Patch]:
    """A fracture or a dark bed joins breakouts into a ring. Of that, only what lasts is kept."""
    patches, rings = _patches(damaged, size, smear)
    for length in _LASTING:
        if rings.any():
            rows = 2 * max(1, round(length / step / 2)) + 1
            lasting = ndimage.uniform_filter1d(rings, rows, 0, np.float32) > 0.5
            more, rings = _patches(lasting, 1, 0)
            patches += more
    return patches


def _patches(damaged: np.ndarray, size: int, smear: int) -> tuple[list[_Patch], np.ndarray]:
    """Large upright regions, joined across the seam; and the mask of those too wide."""
    width = damaged.shape[1]
    grown = ndimage.maximum_filter(damaged, size, mode=WRAPPED)
    solid = ndimage.minimum_filter(grown, size + smear, mode=WRAPPED)
    labels, count = ndimage.label(grown, np.ones((3, 3)))
    joined = DisjointSet(np.unique(labels[:, [0, -1]]).tolist())
    for shift in (-1, 0, 1):
        edges = np.column_stack([labels[:, 0], np.roll(labels[:, -1], shift)])[1:-1]
        for one, other in np.unique(edges[edges.all(axis=1)], axis=0).tolist():
            joined.merge(one, other)
    group = np.arange(count + 1)
    group[list(joined)] = [joined[label] for label in joined]
    rows, columns = np.nonzero(solid)
    which = group[labels[rows, columns]]
    large = np.flatnonzero(np.bincount(which)[which] >= max(4, _SMALLEST * width))
    patches, rings = [], np.zeros_like(solid)
    for members in pd.Series(large).groupby(which[large]).agg(list):
        patch_rows, angles = rows[members], (columns[members] + 0.5) * 2 * np.pi / width
        middle = np.angle(np.exp(1j * angles).mean())
        across = (angles - middle + np.pi) % (2 * np.pi) - np.pi
        spread = np.degrees(across.std()) * 12**0.5  # as for a box
        thickness = 360 / width * len(patch_rows) / (np.ptp(patch_rows) + 1)
        if spread > min(_WIDEST, _MOST_SLANT * thickness + 360 / width):
            rings[patch_rows, columns[members]] = True
        elif (
            thickness >= _NARROWEST
            and patch_rows.std() >= _SQUATTEST * spread / 12**0.5 * width / 360
        ):
            patches.append(_Patch(patch_rows, columns[members], np.degrees(middle) % 360))
    return patches, rings


def _pairs(patches: list[_Patch]) -> list[tuple[tuple[_Patch, _Patch], range]]:
    """Where pairs compete for a depth, the one nearest to opposite has it."""
    spanned = sorted(((patch.span, patch) for patch in patches), key=lambda item: item[0].start)
    candidates = []
    for number, (upper, one) in enumerate(spanned):
        for lower, other in spanned[number + 1 :]:
            if lower.start >= upper.stop:
                break
            shared = range(lower.start, min(upper.stop, lower.stop))
            askew = abs((one.azimuth - other.azimuth) % 360 - 180)
            if askew <= _OPPOSITE and 2 * len(shared) >= min(len(upper), len(lower)):
                candidates.append((askew, (one, other), shared))
    kept: list[tuple[tuple[_Patch, _Patch], range]] = []
    for _, pair, span in sorted(candidates, key=lambda candidate: candidate[0]):
        if not any(span.start < taken.stop and taken.start < span.stop for _, taken in kept):
            kept.append((pair, span))
    return kept


def _measure(
    image: ImageLog, pair: tuple[_Patch, _Patch], span: range, radii: np.ndarray | float | None
) -> list[float]:
    rows = np.concatenate([patch.rows for patch in pair])
    columns = np.concatenate([patch.columns for patch in pair])
    within = (rows >= span.start) & (rows < span.stop)
    rows, columns, step = rows[within], columns[within], image.step
    doubled = np.exp(2j * np.radians(image.azimuths[columns])).mean()
    azimuth = round(np.degrees(np.angle(doubled)) / 2, 6) % 180
    sector = 2 * np.pi / len(image.azimuths)
    top, base = image.depth[span[0]] - step / 2, image.depth[span[-1]] + step / 2
    width = np.degrees(sector) * len(rows) / len(span) / 2
    found = [round(top, 6), round(base, 6), azimuth, width, (azimuth + 90) % 180, len(rows)]
    if isinstance(radii, np.ndarray):
        wall = radii[span.start : span.stop].copy()
        wall[rows - span.start, columns] = np.nan
        broken = radii[rows, columns]
        sound = pd.DataFrame(wall).median(axis=1).to_numpy()[rows - span.start]
        area = np.nansum(broken) * sector * step
        volume = np.nansum(broken**2 - sound**2) / 2 * sector * step
        return [*found, area, volume]
    return found if radii is None else [*found, len(rows) * radii * sector * step]


def breakouts_of(well: WellLogs, name: str | None, options: Mapping[str, Any]) -> pd.DataFrame:
    echoes = [] if name else [image_of_kind(well, kind) for kind in ("transit_time", "amplitude")]
    for image in list(filter(None, echoes)) or [find_image(well, name)]:
        require_image_of_wall(require_image(image), well.name)
        if len(table := _search(image, **options)):
            break
    table, of_stress = with_hole_angle(well, image, table)
    if doubts := doubts_of_image(image) + (of_stress if len(table) else []):
        which = f"{image.name} of {well.name}"
        warn(f"The search for breakouts in {which} is in doubt. {' '.join(doubts)}")
    table[["top", "base"]] = convert_depth(table[["top", "base"]].to_numpy(), "m", well.unit)
    return table.assign(unit=well.unit, image=image.name)


def breakout_beds(well: WellLogs, name: str | None, options: Mapping[str, Any]) -> Beds:
    table = breakouts_of(well, name, options)
    if table.empty:
        raise WellyMLError(f"No breakouts were found in {well.name}, so there is no striplog.")
    tops, bases = table[["top", "base"]].to_numpy().T
    names = ["breakout"] * len(table)
    data = table.drop(columns=["top", "base", "pixels", "unit", "image"]).round(4)
    classes = make_classes(names, {"breakout": {"colour": "#cc3311"}})
    origin = Origin(well.name, well.uwi, "Breakouts", "Breakouts in an image", well.simulated)
    return beds_from_intervals(tops, bases, names, classes, well.unit, origin, data=data)
