"""The images that a well has: those kept with it, and those that are columns of sectors."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core import _units as units
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._grid import cells, locate
from welly_ml.core._image import KINDS, ORIENTATIONS, ImageLog
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._table import sample_channel
from welly_ml.core._units import convert_depth
from welly_ml.images._pads import BUTTON_ARRAYS, assemble_pads

FMI = "FMI"
PROCESSED = "_PROC"
_FEWEST_SECTORS = 8
_RANKS: dict[str | None, int] = {None: 1, "core": 2}
_SECTOR = re.compile(r"(.*?)[\s_\[(]*(\d+)[\])]?(\D*?)(:\d+)?")
_KINDS = {
    "transit_time": re.compile(r"^TT|TTBK|TRAVEL|TRANSIT|RADIUS|IRBK"),
    "amplitude": re.compile(r"AMP|AWBK|^UBI"),
    "conductivity": re.compile(r"^COND"),
    "resistivity": re.compile(r"FMI|OBMI|^RES|STAR"),
}
_QUANTITIES = {
    "density": units.DENSITY,
    "gamma": units.GAMMA,
    "resistivity": units.RESISTIVITY,
    "conductivity": units.Quantity({1.0: "mS/m mS mmho/m mmho S/m mho/m mho"}),
    "transit_time": units.Quantity({1.0: "us usec"}),
}
_ABOUT = "_ABOUT"
_DESCRIBED = re.compile(r"(?:Sector of )?(\w+),? from (\w+)$")


def image_names(well: WellLogs) -> list[str]:
    """The last processed comes first. Arrays of buttons count as the one image they make."""
    kept = [name for name in well.images if name not in BUTTON_ARRAYS]
    kept = [name for name in reversed(kept) if name.endswith(PROCESSED)] + kept
    raw = [FMI] if any(name in well.images for name in BUTTON_ARRAYS) else []
    return list(dict.fromkeys([*kept, *raw, *_sector_sets(well)]))


def find_image(well: WellLogs, name: str | Sequence[str] | None) -> ImageLog:
    """`name` may also be the curves that are its sectors, in order."""
    if name is not None and not isinstance(name, str):
        by_name = {channel.mnemonic: channel for channel in well.channels if not channel.is_text}
        for curve in name:
            if curve not in by_name:
                raise WellyMLError(f"{well.name} has no curve {curve!r}. {choices(curve, by_name)}")
        return _from_sectors(well, "IMAGE", [[by_name[curve] for curve in name]])
    names = image_names(well)
    if not names:
        raise WellyMLError(
            f"{well.name} has no image: no array channel, and no whole run of numbered sectors."
        )
    if name is None:
        name = min(names, key=lambda candidate: _rank(well, candidate))
    found = next((known for known in [*names, *well.images] if known.upper() == name.upper()), None)
    if found is None:
        raise WellyMLError(f"{well.name} has no image {name!r}. {choices(name, names)}")
    if found in well.images:
        image = well.images[found]
        kind = kind_of(found, image.unit, image.kind)
        simulated = image.simulated or well.simulated
        return replace(image, kind=kind, simulated=simulated, export_unit=well.unit)
    if found in (sets := _sector_sets(well)):
        return _from_sectors(well, found, sets[found])
    return replace(assemble_pads(well.images), export_unit=well.unit)


def _rank(well: WellLogs, name: str) -> int:
    """Lowest for the default image. An array of no known kind may be a spectrum or a waveform."""
    if name.endswith(PROCESSED) or name not in well.images:
        return 0
    image = well.images[name]
    return _RANKS.get(kind_of(name, image.unit, image.kind), 0)


def image_of_kind(well: WellLogs, kind: str) -> ImageLog | None:
    raw = (name for name in image_names(well) if not name.endswith(PROCESSED) and name != FMI)
    images = (find_image(well, name) for name in raw)
    return next((image for image in images if image.kind == kind), None)


def example_images(wells: Sequence[WellLogs], names: Sequence[str] | None) -> list[ImageLog]:
    """Each named image, or else the first, from the first well that has it."""
    if names is None:
        return [find_image(next(filter(image_names, wells), wells[0]), None)]
    found = []
    for name in [names] if isinstance(names, str) else names:
        having = (well for well in wells if name.upper() in map(str.upper, image_names(well)))
        found.append(find_image(next(having, wells[0]), name))
    if not found:
        raise WellyMLError("Name at least one image.")
    return found


def images_table(well: WellLogs) -> pd.DataFrame:
    rows = {}
    for name in image_names(well):
        image = find_image(well, name)
        ends = convert_depth(image.depth[[0, -1]], "m", well.unit)
        rows[name] = (
            image.kind,
            image.unit,
            *ends,
            image.values.shape[1],
            image.orientation,
            image.coverage,
        )
    columns = ["kind", "unit", "top", "base", "columns", "orientation", "coverage"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("image")


def with_image(well: WellLogs, image: ImageLog, name: str | None = None) -> WellLogs:
    require_image(image)
    image = replace(image, name=name or image.name)
    others = {key: kept for key, kept in well.images.items() if key != image.name}
    return replace(well.marked(image.simulated), images={**others, image.name: image})


def as_sectors(image: ImageLog, well: str, has_descriptions: bool) -> WellLogs:
    """A well whose curves are the image's columns, which any well format can hold.

    Where curves have no descriptions, a column of text says what the image is.
    """
    digits, about = len(str(image.values.shape[1])), (image.kind or "image", image.orientation)
    description = "Sector of {}, from {}".format(*about)
    depth = convert_depth(image.depth, "m", image.export_unit).round(6)
    channels = [
        Channel(
            f"{image.name}_{number:0{digits}}", depth, _rounded(sector), image.unit, description
        )
        for number, sector in enumerate(image.values.T, start=1)
    ]
    if not has_descriptions and about != ("image", "unknown"):
        words = np.full(len(depth), "{} from {}".format(*about), dtype=object)
        channels.append(Channel(image.name + _ABOUT, depth, words))
    return WellLogs(well or image.name, image.export_unit, tuple(channels)).marked(image.simulated)


def require_image(image: object) -> ImageLog:
    if not isinstance(image, ImageLog):
        raise WellyMLError(
            f"Expected an ImageLog, not {type(image).__name__}. Get one from well.ml.image(), or "
            "make one with images.ImageLog(values, depth)."
        )
    if np.isnan(image.values).all():
        raise WellyMLError(f"{image.name} has no readings.")
    return image


def kind_of(name: str, unit: str, stated: str | None) -> str | None:
    by_unit = (kind for kind, quantity in _QUANTITIES.items() if quantity.factor(unit))
    by_name = (kind for kind, pattern in _KINDS.items() if pattern.search(name.upper()))
    return stated or next(by_unit, None) or next(by_name, None)


def _rounded(values: np.ndarray) -> np.ndarray:
    """Single precision widened as it prints, so that files are not full of false digits."""
    size = np.abs(values[np.isfinite(values)]).max(initial=1e-30)
    return values.astype(float).round(6 - int(np.floor(np.log10(size))))


def _sector_sets(well: WellLogs) -> dict[str, list[list[Channel]]]:
    """By name, each run's sectors. The first name joins all runs; each later run has one too."""
    groups: dict[tuple[str, str], dict[int, Channel]] = defaultdict(dict)
    for channel in well.channels:
        if not channel.is_text and (match := _SECTOR.fullmatch(channel.mnemonic)):
            groups[match[1] + match[3], match[4] or ""][int(match[2])] = channel
    sets: dict[str, list[list[Channel]]] = {}
    for (name, _), sectors in groups.items():
        count, first = len(sectors), min(sectors)
        whole = first in (0, 1) and max(sectors) == first + count - 1
        whole |= np.array_equal(sorted(sectors), np.arange(count) * 360 / count)  # in degrees
        # Unlike most bins of a spectrum, or sixteen sectors less one.
        divides = count % 4 == 0 or (count % 2 == 0 and 360 % count == 0)
        divides |= count >= _FEWEST_SECTORS and bool(_stated_in_export(well, name, sectors[first]))
        if (
            count >= _FEWEST_SECTORS
            and whole
            and divides
            and any(c.count for c in sectors.values())
        ):
            run, name = [sectors[number] for number in sorted(sectors)], name or "IMAGE"
            if name in sets and len(sets[name][0]) == count:
                sets[name].append(run)
            sets[unique_name(name, sets)] = [run]
    return sets


def _stated_in_export(well: WellLogs, name: str, sector: Channel) -> tuple[str, str] | None:
    """The kind and orientation that `as_sectors` wrote."""
    texts = [sector.description]
    for channel in well.channels:
        if channel.is_text and channel.count and channel.mnemonic.upper() == name.upper() + _ABOUT:
            texts.append(channel.values[channel.present][0])
    found = filter(None, map(_DESCRIBED.match, texts))
    return next(((match[1], match[2]) for match in found if match[2] in ORIENTATIONS), None)


def _from_sectors(well: WellLogs, name: str, runs: list[list[Channel]]) -> ImageLog:
    """The longest run, extended by the others wherever it has no reading."""
    depth, values = np.empty(0), np.empty((0, len(runs[0])))
    for run in sorted(runs, key=lambda run: -run[0].count):
        run_depth = run[0].without_repeats().depth
        columns = np.column_stack([sample_channel(channel, run_depth) for channel in run])
        read = np.flatnonzero(np.isfinite(columns).any(axis=1))
        if len(read):
            run_depth, columns = run_depth[read[0] : read[-1] + 1], columns[read[0] : read[-1] + 1]
            new = locate(*cells(depth), run_depth) < 0 if len(depth) else slice(None)
            depth = np.append(depth, run_depth[new])
            order = np.argsort(depth)
            depth, values = depth[order], np.vstack([values, columns[new]])[order]
    if not len(depth):
        raise WellyMLError(f"{listing(c.mnemonic for c in runs[0])} of {well.name} are all empty.")
    first = runs[0][0]
    kind, origin = _stated_in_export(well, name, first) or ("", "")
    return ImageLog(
        values,
        well.metres(depth),
        name=name,
        unit=first.unit,
        kind=kind_of(name, first.unit, kind if kind in KINDS else None),
        orientation=origin if origin in ORIENTATIONS else "unknown",
        simulated=well.simulated,
        export_unit=well.unit,
        history=(f"{len(runs)} runs joined",) if len(runs) > 1 else (),
    )
