"""Users' wells and striplogs as figures: panels of the log plot, and plots across wells."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs, unique_name
from welly_ml.core._names import find_well
from welly_ml.core._selection import log_tables
from welly_ml.core._table import stack
from welly_ml.core._zones import Interval, Intervals, depth_ranges, inside
from welly_ml.facies._equations import has_cpi, recover_cpi
from welly_ml.facies._scheme import SchemeLike
from welly_ml.host._striplogs import Striplog, from_striplog
from welly_ml.images._find import find_image, image_names
from welly_ml.interpretation._evidence import gather_evidence
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.interpretation._record import recorded_parameters
from welly_ml.interpretation._recovery import NoCpiError
from welly_ml.io._labels import LabelsLike, resolve_labels
from welly_ml.plots import _field
from welly_ml.plots._crossplots import ZoneSamples, zone_samples
from welly_ml.plots._description import LogPlot
from welly_ml.plots._log_view import log_view
from welly_ml.plots._panels import Logs, Panel, describe
from welly_ml.plots._style import marked_title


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


def well_plot(
    well: WellLogs,
    facies: Striplog | Mapping[str, Striplog] | None,
    reference: Striplog | None,
    logs: Logs | None,
    interval: Interval | None,
    flags: pd.DataFrame | None = None,
    images: Sequence[str] | None = None,
) -> LogPlot:
    """The description behind every log plot of one well."""
    window = None
    if interval is not None:
        ranges = depth_ranges(well, interval)
        window = float(ranges[0, 0]), float(ranges[-1, 1])
    shown = images_in(well, images, window)
    panel = replace(panel_of(well, facies, reference), flags=flags, images=shown)
    (plot,) = describe([panel], well.unit, logs)
    if window:
        plot["window"] = window[0], window[1] if np.isfinite(window[1]) else plot["extent"][1]
    return plot


def samples_of(well: WellLogs, zone: str | int | None) -> ZoneSamples:
    """One zone under the well's parameters, which are those of ``well.ml.parameters()``."""
    evidence, parameters = gather_evidence(well), recorded_parameters(well)
    if parameters is None and has_cpi(well):
        with suppress(NoCpiError):
            parameters = recover_cpi(well, evidence).parameters
    return zone_samples(well, evidence, parameters or pick_parameters(evidence), zone)


def images_in(
    well: WellLogs, names: Sequence[str] | None, window: tuple[float, float] | None
) -> list[ImageLog]:
    if names is None:
        names = image_names(well)[:3]
    images = [find_image(well, name) for name in ([names] if isinstance(names, str) else names)]
    if window is None:
        return images
    ends = well.metres(np.array(window))
    return [image.crop(*ends) for image in images if inside(image.depth, ends[None]).any()]


def wells_side_by_side(
    wells: Sequence[WellLogs],
    facies: Mapping[str, Striplog],
    reference: Mapping[str, Striplog],
    logs: Sequence[str] | None,
    datum: str | None,
) -> Figure:
    if not wells:
        raise WellyMLError("The project has no wells.")
    unit, panels = wells[0].unit, []
    for well in wells:
        level = 0.0 if datum is None else float(depth_ranges(well.in_unit(unit), datum)[0, 0])
        panels.append(panel_of(well, _of_well(facies, well), _of_well(reference, well), level))
    title = "Depth" if datum is None else f"Depth below {datum}"
    return log_view(panels, unit, logs, depth_title=title, compact=True)


def box_plots(
    wells: Sequence[WellLogs], logs: Sequence[str] | None, interval: Intervals | None
) -> Figure:
    tables, units = log_tables(wells, [logs] if isinstance(logs, str) else logs, interval)
    return _field.box_plots(tables, units, _title("P1, quartiles and P99", wells))


def histogram(wells: Sequence[WellLogs], log: str, interval: Intervals | None) -> Figure:
    tables, units = log_tables(wells, [log], interval)
    return _field.histogram(tables, log, units[log], _title(f"{log} by well", wells))


def class_shares(
    wells: Sequence[WellLogs],
    labels: LabelsLike,
    scheme: SchemeLike,
    names: Mapping[int, str] | None,
) -> Figure:
    found = resolve_labels(wells, labels, scheme, names)
    return _field.class_shares(found.beds, found.classes, _title("Share of each class", wells))


def crossplot(
    wells: Sequence[WellLogs],
    x: str,
    y: str,
    colour: str | Mapping[str, Striplog],
    scheme: SchemeLike,
    interval: Intervals | None,
) -> Figure:
    if x == y:
        raise WellyMLError("A crossplot needs two different logs.")
    third = [colour] if isinstance(colour, str) and colour not in ("well", "cpi") else []
    tables, units = log_tables(wells, [x, y, *third], interval)
    points, colours = stack(tables), {}
    if isinstance(colour, str) and colour != "cpi":
        groups = points.reset_index()[colour]
    else:
        labels = resolve_labels(wells, colour, scheme)
        colours = {facies.name: facies.colour for facies in labels.classes}
        names = [
            labels.beds[well].names_at(table.index.to_numpy())
            if well in labels.beds
            else np.full(len(table), None)
            for well, table in tables.items()
        ]
        groups = pd.Series(np.concatenate(names), dtype=object)
    title = _title(f"{y} against {x}", wells)
    return _field.crossplot(points[[x, y]], groups, [units[x], units[y]], colours, title)


def _of_well(striplogs: Mapping[str, Striplog], well: WellLogs) -> Striplog | None:
    name = find_well(well.name, striplogs)
    return striplogs[name] if name else None


def _title(text: str, wells: Sequence[WellLogs]) -> str:
    return marked_title(text, any(well.simulated for well in wells))
