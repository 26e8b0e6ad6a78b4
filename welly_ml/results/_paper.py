"""A well's log plot as a file to print."""

from collections.abc import Mapping

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval
from welly_ml.host._striplogs import Striplog
from welly_ml.plots._conclusion import field_of
from welly_ml.plots._description import LogPlot, Style
from welly_ml.plots._panels import Logs
from welly_ml.plots._paper import paper_log
from welly_ml.results._views import panel_of, well_plot

_ITEMS = {"FLD": "Field", "COMP": "Company", "UWI": "UWI"}


def paper_file(
    well: WellLogs,
    format: str,
    facies: Striplog | Mapping[str, Striplog] | None,
    reference: Striplog | None,
    scale: float,
    interval: Interval | None,
    logs: Logs | None,
) -> bytes:
    plot = well_plot(well, facies, reference, logs, interval)
    first, last = plot["extent"]
    top, base = plot["extent"] if interval is None else plot["window"]
    if top >= last or base <= first:
        raise WellyMLError(
            f"{well.name} has nothing to plot in that interval. Its logs run from {first:g} to "
            f"{last:g} {well.unit}."
        )
    plot["window"] = top, base
    plot["legend"] = _legend_in_view(plot)
    stated = {item.mnemonic: str(item.value).strip() for item in well.header} | {"UWI": well.uwi}
    stated["FLD"] = field_of([well])
    about = [
        " ".join(f"{label}: {stated[key]}." for key, label in _ITEMS.items() if stated.get(key))
    ]
    for title, beds in panel_of(well, facies, reference).striplogs.items():
        if method := beds.origin.method:
            about.append(f"{method}." if method.startswith(title) else f"{title}: {method}.")
    return paper_log(plot, about, scale, format)


def _legend_in_view(plot: LogPlot) -> list[Style]:
    """Without the classes that occur only at other depths."""
    (top, base), absent, present = plot["window"], [], []
    for boxes in (track["boxes"] for track in plot["tracks"] if track["boxes"]):
        seen = np.unique(boxes["style"][(boxes["base"] > top) & (boxes["top"] < base)])
        present += [boxes["styles"][index] for index in seen]
        absent += boxes["styles"]
    return [style for style in plot["legend"] if style in present or style not in absent]
