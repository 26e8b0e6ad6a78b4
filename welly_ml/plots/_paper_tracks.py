"""Drawing described tracks on paper, with their headers and the depth scale."""

import itertools
import textwrap
from dataclasses import dataclass

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_hex
from matplotlib.image import AxesImage
from matplotlib.transforms import Bbox

from welly_ml.plots._description import (
    Boxes,
    Curve,
    Image,
    LogPlot,
    Track,
    fill_outlines,
    position,
    shown_curves,
)
from welly_ml.plots._images import image_lines
from welly_ml.plots._lithology import UNSUPPORTED_OPACITY
from welly_ml.plots._sheet import Sheet, box, letters_in

HEADER_ROW = 6.5  # mm for each curve, as are the other lengths
_LINE = 0.2
_FINE, _BOLD = "#e0e0e0", "#a8a8a8"
_BETWEEN_DEPTHS = 18  # at least, from one label to the next
_BETWEEN_NAMES = 250  # a thick zone is named again after this
_TEXT_LINE = 2.8


@dataclass(frozen=True)
class Strip:
    """The depths on one page, and where they lie on it."""

    top: float
    base: float
    start: float
    mm_per_unit: float

    def level(self, depth: np.ndarray) -> np.ndarray:
        return self.start + (depth - self.top) * self.mm_per_unit

    @property
    def end(self) -> float:
        return self.start + (self.base - self.top) * self.mm_per_unit

    def round_depths(self, parts: int = 1) -> np.ndarray:
        """Those that are labelled, with each step between them cut into `parts`."""
        least = _BETWEEN_DEPTHS / self.mm_per_unit
        decade = 10 ** np.floor(np.log10(least))
        step = next(decade * k for k in (1, 2, 5, 10) if decade * k >= least) / parts
        return step * np.arange(np.ceil(self.top / step - 1e-9), self.base / step + 1e-9)


def draw_depths(sheet: Sheet, plot: LogPlot, strip: Strip, left: float, right: float) -> None:
    """Measured depths, each over its vertical depth if that is known."""
    depths, middle, vertical = strip.round_depths(), (left + right) / 2, plot["vertical"]
    second = next((name for name in ("TVDSS", "TVD") if name in vertical), None)
    for depth, level in zip(depths, strip.level(depths), strict=True):
        if not strip.start + 1.5 < level < strip.end - 1.5:
            continue
        sheet.text(middle, level, f"{depth:.10g}", 7, ha="center", va="center_baseline")
        if second and level < strip.end - 5:
            value = np.interp(depth, vertical["MD"], vertical[second], np.nan, np.nan)
            label = f"{value:.1f}" if np.isfinite(value) else ""
            sheet.text(middle, level + 3.6, label, 5.5, "#666666", ha="center", style="italic")
    for edge, reach in ((left, 1), (right, -1)):
        sheet.rules(edge, edge + reach, strip.level(depths), "#222222", 0.15)
    sheet.text(middle, strip.start - 5.5, f"MD ({plot['unit']})", ha="center", weight="bold")
    if second:
        sheet.text(middle, strip.start - 2, second, 5.5, "#666666", ha="center", style="italic")


def draw_track(sheet: Sheet, track: Track, strip: Strip, left: float, right: float) -> None:
    def across(positions: np.ndarray) -> np.ndarray:
        return left + positions * (right - left)

    sheet.frame = Bbox([[left, strip.start], [right, strip.end]])
    if curves := shown_curves(track):
        for x in across(_grid_positions(curves[0])):
            sheet.line([x, x], [strip.start, strip.end], _FINE, 0.1)
        sheet.rules(left, right, strip.level(strip.round_depths(5)), _FINE, 0.1)
        sheet.rules(left, right, strip.level(strip.round_depths()), _BOLD, 0.12)
    for fill in track["fills"]:
        outlines = [(across(x), strip.level(depth)) for x, depth in fill_outlines(track, fill)]
        sheet.area(outlines, fill["colour"], fill["opacity"], fill["pattern"])
    for curve in reversed(curves):
        _draw_curve(sheet, curve, across(position(curve)), strip.level(curve["depth"]))
    if track["boxes"]:
        _draw_boxes(sheet, track["boxes"], strip, left, right)
        if track["kind"] == "zones":
            _name_zones(sheet, track["boxes"], strip, left, right)
    if track["image"]:
        _draw_image(sheet, track["image"], strip, left, right)
    sheet.frame = None


def draw_header(sheet: Sheet, track: Track, base: float, left: float, right: float) -> None:
    """Each curve's name over a line in its style, and its scale; or else the track's title."""
    middle, curves = (left + right) / 2, shown_curves(track)
    for row, curve in enumerate(reversed(curves)):
        level, colour = base - row * HEADER_ROW - 3.2, curve["colour"]
        name = curve["name"][: letters_in(right - left, 6.5)]
        sheet.text(middle, level - 0.7, name, colour=colour, ha="center", weight="bold")
        _draw_curve(sheet, curve, np.linspace(left + 1, right - 1, 7), np.full(7, level))
        sheet.text(left + 0.6, level + 2.4, f"{curve['left']:g}", 5.5, colour)
        sheet.text(middle, level + 2.4, curve["unit"], 5.5, colour, ha="center")
        sheet.text(right - 0.6, level + 2.4, f"{curve['right']:g}", 5.5, colour, ha="right")
    if curves:
        return
    title = track["title"]
    if image := track["image"]:
        title, base = (
            f"{title}, {image['label']}",
            _draw_image_scales(sheet, image, base, left, right),
        )
    upright = max(map(len, title.split()), default=0) <= letters_in(right - left - 1, 6.5)
    width = letters_in(right - left - 1, 6.5) if upright else letters_in(3 * HEADER_ROW, 6.5)
    lines = textwrap.fill(title, width, max_lines=5 if upright else 2, placeholder="…")
    sheet.text(middle, base - 1.2, lines, ha="center", va="bottom", rotation=0 if upright else 90)


def _draw_image_scales(sheet: Sheet, image: Image, base: float, left: float, right: float) -> float:
    """The azimuths, under the colours of the readings. Returns the level of their top."""
    for index, label in enumerate(image["ticks"]):
        share = index / (len(image["ticks"]) - 1)
        side = {0.0: "left", 1.0: "right"}.get(share, "center")
        sheet.text(left + 0.5 + share * (right - left - 1), base - 1, label, 5.5, ha=side)
    if not image["bar"]:
        return base - 3
    edges, colours = np.linspace(left + 1, right - 1, 33), _colours_of(image)
    for index, (start, stop) in enumerate(itertools.pairwise(edges)):
        sheet.area([box(start, base - 9, stop + 0.1, base - 7)], to_hex(colours(index / 31)))
    sheet.text(left + 1, base - 4.6, image["bar"][0], 5.5)
    sheet.text((left + right) / 2, base - 4.6, image["unit"], 5.5, ha="center")
    sheet.text(right - 1, base - 4.6, image["bar"][-1], 5.5, ha="right")
    return base - 9


def _colours_of(image: Image) -> LinearSegmentedColormap:
    return LinearSegmentedColormap.from_list("image", image["colours"])


def _draw_curve(sheet: Sheet, curve: Curve, x: np.ndarray, y: np.ndarray) -> None:
    if curve["points"]:
        sheet.line(x, y, curve["colour"], 0, marker="o", markersize=1.8, markeredgewidth=0)
    else:
        style = (0, tuple(curve["dash"])) if curve["dash"] else "solid"
        sheet.line(x, y, curve["colour"], _LINE * curve["width"], linestyle=style)


def _grid_positions(curve: Curve) -> np.ndarray:
    positions = position(curve, 10.0 ** np.arange(-3, 6)) if curve["log"] else np.arange(1, 5) / 5
    return positions[(positions > 0) & (positions < 1)]


def _draw_boxes(sheet: Sheet, boxes: Boxes, strip: Strip, left: float, right: float) -> None:
    tops, bases = (strip.level(boxes[edge].clip(strip.top, strip.base)) for edge in ("top", "base"))

    def outlines(rows: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        return [box(left, tops[i], right, bases[i]) for i in np.flatnonzero(rows & (bases > tops))]

    for index, style in enumerate(boxes["styles"]):
        rows = boxes["style"] == index
        sheet.area(outlines(rows & boxes["supported"]), style["colour"], 1, style["pattern"])
        guessed = outlines(rows & ~boxes["supported"])
        sheet.area(guessed, style["colour"], UNSUPPORTED_OPACITY, "unsupported")


def _name_zones(sheet: Sheet, boxes: Boxes, strip: Strip, left: float, right: float) -> None:
    """A name that the one above would cover moves down, so that no zone goes unnamed."""
    free = strip.start
    tops, bases = strip.level(boxes["top"]), strip.level(boxes["base"])
    for name, top, base in zip(boxes["text"], tops, bases, strict=True):
        if base <= strip.start or top >= strip.end:
            continue
        sheet.line([left, right], [top, top], "#555555")
        lines = textwrap.wrap(name, letters_in(right - left - 1, 6), max_lines=4, placeholder="…")
        height, first = _TEXT_LINE * len(lines), max(top, free)
        again = np.arange(first + _BETWEEN_NAMES, min(base, strip.end) - height, _BETWEEN_NAMES)
        for level in (first, *again):
            sheet.text(left + 0.6, level + 0.6, "\n".join(lines), 6, va="top")
        free = first + height


def _draw_image(sheet: Sheet, image: Image, strip: Strip, left: float, right: float) -> None:
    levels = strip.level(image["depth"])
    half = np.ptp(levels) / max(len(levels) - 1, 1) / 2
    picture = AxesImage(
        sheet.axes,
        cmap=_colours_of(image),
        norm=Normalize(image["low"], image["high"]),
        interpolation="nearest",
        extent=(left, right, levels[-1] + half, levels[0] - half),
    )
    picture.set_data(image["values"])
    sheet.add(picture)
    for line in image_lines(image):
        x = left + line["azimuth"] / 360 * (right - left)
        sheet.line(x, strip.level(line["depth"]), line["colour"], 0.35)
