"""The log plot on paper, at a true scale: PDF, SVG or PNG."""

import datetime
import io
import itertools
import math
import numbers
import textwrap
import threading
from collections.abc import Iterator, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_pdf import PdfPages

from welly_ml.core._errors import WellyMLError
from welly_ml.core._units import METRES_PER
from welly_ml.core._version import __version__
from welly_ml.plots._description import LogPlot, Style, cropped, shown_curves
from welly_ml.plots._lithology import style_label
from welly_ml.plots._paper_tracks import HEADER_ROW, Strip, draw_depths, draw_header, draw_track
from welly_ml.plots._sheet import MM_PER_INCH, Sheet, box, letters_in
from welly_ml.plots._style import marked_title

_FORMATS = ("pdf", "svg", "png")

# In millimetres.
_MARGIN, _DEPTH_WIDTH, _TITLE_HEIGHT, _TEXT_ROW, _LEGEND_ROW = 8.0, 13.0, 7.0, 3.8, 5.0
_PAPER_WIDTHS = (210.0, 297.0)  # A4 and A3
_NARROWEST_TRACK, _WIDEST_TRACK = 23.0, 45.0
_LONGEST_PAGE = 4800.0  # PDF readers stop at 200 inches
_LONGEST_LOG = 100_000.0
_SHARPEST, _COARSEST, _MOST_PIXELS = 200, 60, 65_000  # dots per inch, and a picture's height

_SETTINGS: dict[Any, Any] = {"pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": "welly_ml"}
_SETTINGS |= {"hatch.linewidth": 0.4, "agg.path.chunksize": 10_000}
_DRAWING = threading.Lock()  # matplotlib's settings are global, and the app has many threads


def check_paper(format: str, scale: float) -> None:
    if format not in _FORMATS:
        raise WellyMLError(f"A plot's file must end in .pdf, .svg or .png, and not in '.{format}'.")
    if not isinstance(scale, numbers.Real) or not 1 <= scale < math.inf:
        raise WellyMLError(f"The scale is a number, such as 200 for 1:200, and not {scale!r}.")


def paper_log(plot: LogPlot, about: Sequence[str], scale: float, format: str) -> bytes:
    """The plot's window at 1:`scale`, under a header with the lines `about` it."""
    check_paper(format, scale)
    mm_per_unit = 1000 * METRES_PER[plot["unit"]] / scale
    length = (plot["window"][1] - plot["window"][0]) * mm_per_unit
    longest = _MOST_PIXELS / _COARSEST * MM_PER_INCH - 500 if format == "png" else _LONGEST_LOG
    if length > longest:
        raise WellyMLError(
            f"At 1:{scale:g} this log would be {length / 1000:.0f} m long, and a {format.upper()} "
            f"can hold {longest / 1000:.0f} m. Give an interval, or a scale like 1:{5 * scale:g}."
        )

    settings: dict[Any, Any] = {
        key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"
    }
    buffer = io.BytesIO()
    with _DRAWING, matplotlib.rc_context(settings | _SETTINGS):
        if format == "pdf":
            with PdfPages(buffer, metadata={"Title": plot["well"], "CreationDate": None}) as pdf:
                for sheet in _pages(plot, about, scale, math.ceil(length / _LONGEST_PAGE)):
                    pdf.savefig(sheet.figure, dpi=_SHARPEST)
        else:
            figure = next(_pages(plot, about, scale, 1)).figure
            dpi = min(_SHARPEST, int(_MOST_PIXELS / figure.get_figheight()))
            figure.savefig(buffer, format=format, dpi=dpi, metadata={"Date": None})
    return buffer.getvalue()


def _pages(plot: LogPlot, about: Sequence[str], scale: float, count: int) -> Iterator[Sheet]:
    """Each has the whole header."""
    unit, tracks = plot["unit"], plot["tracks"]
    width, edges = _track_edges([track["width"] for track in tracks])
    mm_per_unit = 1000 * METRES_PER[unit] / scale
    ends = np.linspace(*plot["window"], count + 1)
    for number, (top, base) in enumerate(itertools.pairwise(ends), start=1):
        extent = f"Scale 1:{scale:g}. Measured depth {top:.1f} to {base:.1f} {unit}."
        extent += f" Page {number} of {count}." if count > 1 else ""
        letters = letters_in(width - 2 * _MARGIN, 7.5)
        lines = [line for text in (extent, *about) for line in textwrap.wrap(text, letters)]
        legend_top = _MARGIN + _TITLE_HEIGHT + _TEXT_ROW * len(lines) + 1
        places = _legend_places(plot["legend"], width, legend_top)
        header_top = max((y + _LEGEND_ROW for _, y in places), default=legend_top) + 2
        rows = max(3, *(len(shown_curves(track)) for track in tracks))
        strip = Strip(top, base, header_top + rows * HEADER_ROW + 1, mm_per_unit)

        sheet = Sheet(width, strip.end + _MARGIN + 3)
        title = marked_title(plot["well"] or "Well", plot["simulated"])
        sheet.text(_MARGIN, _MARGIN + 4, title[: letters // 2], 14, weight="bold")
        for row, line in enumerate(lines):
            sheet.text(_MARGIN, _MARGIN + _TITLE_HEIGHT + _TEXT_ROW * (row + 0.6), line, 7.5)
        for style, (x, y) in zip(plot["legend"], places, strict=True):
            sheet.area([box(x, y, x + 8, y + 4)], style["colour"], 1, style["pattern"])
            sheet.border(x, y, x + 8, y + 4)
            sheet.text(x + 9, y + 2, _legend_label(style), va="center")
        draw_depths(sheet, plot, strip, _MARGIN, edges[0])
        on_page = cropped(plot, top, base)["tracks"]
        for track, left, right in zip(on_page, edges[:-1], edges[1:], strict=True):
            draw_header(sheet, track, strip.start, left, right)
            draw_track(sheet, track, strip, left, right)
        for edge in edges[:-1]:
            sheet.line([edge, edge], [header_top, strip.end])
        sheet.border(_MARGIN, header_top, edges[-1], strip.end)
        sheet.line([_MARGIN, edges[-1]], [strip.start, strip.start])
        made = f"Made by welly_ml {__version__} on {datetime.date.today()}."
        sheet.text(_MARGIN, strip.end + 4, f"{made} Print at 100 % to keep the scale.", 6)
        yield sheet


def _track_edges(widths: Sequence[float]) -> tuple[float, np.ndarray]:
    """The narrowest usual paper that holds the tracks, and where they meet on it."""
    fixed = 2 * _MARGIN + _DEPTH_WIDTH
    needed = fixed + _NARROWEST_TRACK * sum(widths)
    paper = next((width for width in _PAPER_WIDTHS if width >= needed), needed)
    track_width = min((paper - fixed) / sum(widths), _WIDEST_TRACK)
    return paper, _MARGIN + _DEPTH_WIDTH + track_width * np.cumsum([0, *widths])


def _legend_places(legend: Sequence[Style], width: float, top: float) -> list[tuple[float, float]]:
    """In as many columns as the longest label allows."""
    longest = max((len(_legend_label(style)) for style in legend), default=0)
    columns = max(1, letters_in(width - 2 * _MARGIN, 6.5) // (longest + 5))
    step = (width - 2 * _MARGIN) / columns
    places = (divmod(index, columns) for index in range(len(legend)))
    return [(_MARGIN + column * step, top + row * _LEGEND_ROW) for row, column in places]


def _legend_label(style: Style) -> str:
    label = style_label(style)
    return label if len(label) <= 60 else label[:59] + "…"
