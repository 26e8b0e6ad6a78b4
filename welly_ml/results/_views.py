"""Users' wells and striplogs as panels of the log plot."""

from collections.abc import Mapping, Sequence

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs, unique_name
from welly_ml.core._zones import inside
from welly_ml.host._striplogs import Striplog, from_striplog
from welly_ml.images._find import find_image, image_names
from welly_ml.plots._log_view import Panel


def panel_of(
    well: WellLogs,
    facies: Striplog | Mapping[str, Striplog] | None,
    reference: Striplog | None,
    datum: float = 0.0,
) -> Panel:
    given: list[tuple[str | None, str, Striplog]]
    given = [] if reference is None else [(None, "Reference", reference)]
    if isinstance(facies, Mapping):
        given += [(title, "", striplog) for title, striplog in facies.items()]
    elif facies is not None:
        given.append((None, "Facies", facies))
    striplogs: dict[str, Beds] = {}
    for title, fallback, striplog in given:
        beds = from_striplog(striplog, well.unit)
        striplogs[unique_name(title or beds.origin.title or fallback, striplogs, "{} {}")] = beds
    return Panel(well.name, well, striplogs, datum)


def images_in(
    well: WellLogs, names: Sequence[str] | None, window: tuple[float, float] | None
) -> list[ImageLog]:
    chosen = (
        image_names(well)[:3] if names is None else [names] if isinstance(names, str) else names
    )
    images = [find_image(well, name) for name in chosen]
    if window is None:
        return images
    top, base = well.metres(np.array(window))
    return [
        own.crop(top, base) for own in images if inside(own.depth, np.array([[top, base]])).any()
    ]
