"""A sheet of paper to draw on with matplotlib, in millimetres from its top left corner."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox, TransformedBbox
from numpy.typing import ArrayLike

from welly_ml.plots._style import INK

MM_PER_INCH = 25.4
_POINTS_PER_MM = 72 / MM_PER_INCH
_LETTER_WIDTH = 0.21  # mm for each point of type, a little over the average

Outline = tuple[np.ndarray, np.ndarray]


class Stroke(NamedTuple):
    """Marks that repeat every `across` and `down` millimetres, from `x` and `y`."""

    width: float
    height: float
    across: float
    down: float
    x: float = 0.0
    y: float = 0.0


_DOTS = (Stroke(0.25, 0.25, 2, 2), Stroke(0.25, 0.25, 2, 2, 1, 1))
_PATTERNS = {
    "sand": _DOTS,
    "muddy sand": (*_DOTS, Stroke(1.4, 0.13, 4, 4, 2, 1)),
    "silt": (Stroke(1.4, 0.13, 3, 1.5), Stroke(0.25, 0.25, 3, 1.5, 1.5)),
    "shale": (Stroke(2, 0.13, 3, 2), Stroke(2, 0.13, 3, 2, 1.5, 1)),
    "carbonate": (
        Stroke(4, 0.13, 4, 1.6),
        Stroke(0.13, 1.6, 4, 3.2),
        Stroke(0.13, 1.6, 4, 3.2, 2, 1.6),
    ),
}
_HATCHES = {"evaporite": "xxxx", "unsupported": "////"}


class Sheet:
    """What is drawn later lies on top. Nothing is drawn outside `frame`, if that is set."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure(figsize=(width / MM_PER_INCH, height / MM_PER_INCH))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        self.axes.set_axis_off()
        self.frame: Bbox | None = None

    def add(self, artist: Any) -> None:
        artist.set_zorder(1)
        self.axes.add_artist(artist)
        if self.frame is not None:
            artist.set_clip_box(TransformedBbox(self.frame, self.axes.transData))

    def text(
        self, x: float, y: float, text: str, size: float = 6.5, colour: str = INK, **style: Any
    ) -> None:
        """`size` is in points. A dollar sign in a name is not the start of a formula."""
        printable = "".join(
            letter if letter.isprintable() or letter == "\n" else " " for letter in text
        )
        self.axes.text(x, y, printable, size=size, color=colour, parse_math=False, **style)

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str = INK, width: float = 0.15, **style: Any
    ) -> None:
        self.add(Line2D(x, y, color=colour, linewidth=width * _POINTS_PER_MM, **style))

    def rules(
        self, left: float, right: float, levels: np.ndarray, colour: str, width: float
    ) -> None:
        """A horizontal line at each level."""
        self.line(np.tile([left, right, np.nan], len(levels)), np.repeat(levels, 3), colour, width)

    def border(self, left: float, top: float, right: float, base: float) -> None:
        self.line([left, right, right, left, left], [top, top, base, base, top])

    def area(
        self, outlines: Sequence[Outline], colour: str, opacity: float = 1.0, pattern: str = ""
    ) -> None:
        if not outlines:
            return
        path = Path.make_compound_path(
            *(
                Path(np.column_stack([np.append(x, 0), np.append(y, 0)]), closed=True)
                for x, y in outlines
            )
        )
        self.add(PathPatch(path, facecolor=(colour, opacity), linewidth=0, snap=False))
        if pattern in _HATCHES:  # on its own, since in SVG it would fade with the colour
            hatch = _HATCHES[pattern]
            self.add(PathPatch(path, fill=False, linewidth=0, hatch=hatch, edgecolor="#555555"))
        for stroke in _PATTERNS.get(pattern, ()):
            self._mark(path, stroke, _ink_on(colour))

    def _mark(self, path: Path, stroke: Stroke, colour: str) -> None:
        """Each column of marks is one dashed line, so a long log's file stays small."""
        corners = np.asarray(path.vertices)[path.codes != Path.CLOSEPOLY]
        (left, top), (right, base) = corners.min(axis=0), corners.max(axis=0)
        if self.frame is not None:
            top, base = max(top, self.frame.ymin), min(base, self.frame.ymax)
        if not top < base:
            return
        first = stroke.across * (left // stroke.across - 1) + stroke.x
        columns = np.arange(first, right + stroke.across, stroke.across)
        start = stroke.down * (top // stroke.down - 1) + stroke.y
        # matplotlib gives dashes in multiples of the line's width.
        dashes = stroke.height / stroke.width, (stroke.down - stroke.height) / stroke.width
        marks = Line2D(
            np.repeat(columns, 3),
            np.tile([start, base, np.nan], len(columns)),
            color=colour,
            linewidth=stroke.width * _POINTS_PER_MM,
            dashes=dashes,
            dash_capstyle="butt",
            snap=False,
        )
        self.add(marks)
        marks.set_clip_path(path, self.axes.transData)


def box(left: float, top: float, right: float, base: float) -> Outline:
    return np.array([left, right, right, left]), np.array([top, top, base, base])


def letters_in(width: float, size: float) -> int:
    """About how many letters of this size fit in a width."""
    return max(1, int(width / (size * _LETTER_WIDTH)))


def _ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#333333" if 0.3 * red + 0.59 * green + 0.11 * blue > 110 else "#e8e8e8"
