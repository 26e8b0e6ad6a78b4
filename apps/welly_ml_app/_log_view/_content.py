"""What a page gives the log view. Depths are measured along the hole, in the well's unit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

Style = dict[str, str]  # a class's name, description and colour


def class_label(style: Style) -> str:
    """A class goes by its name, with its code beside it."""
    code, words = style["name"], style["description"]
    return f"{words} ({code})" if words and words != code else code


@dataclass(frozen=True, eq=False)
class Panel:
    """One well. The first five fields are as for ``well.ml.tracks``.

    They are described once for each set of objects, so give the same ones on each run. `window`
    is the first view, wells side by side hang on their `datum`, and `marks` are narrow tracks of
    places, by title.
    """

    well: Any
    facies: Any = None
    reference: Any = None
    logs: Sequence[str | Sequence[str]] | None = None
    flags: pd.DataFrame | None = None
    window: tuple[float, float] | None = None
    datum: float | None = None
    marks: dict[str, list["Place"]] = field(default_factory=dict)


@dataclass(frozen=True)
class Line:
    """A vertical line that can be dragged, at `value` on the scale of `curve`."""

    id: str
    curve: str
    value: float
    top: float
    base: float
    label: str = ""
    colour: str = "#24588f"


@dataclass(frozen=True)
class Place:
    """An interval to go to. `classes` are by their role there, and `facies` is the one to offer."""

    top: float
    base: float
    classes: dict[str, Style] = field(default_factory=dict)
    facies: str | None = None


@dataclass(frozen=True)
class PlaceList:
    """`count` may exceed the places that are listed. It is None until the list is asked for."""

    title: str
    hint: str
    places: list[Place]
    count: int | None


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Editing:
    """Lets the user give an interval one of `classes`, and ask why it was called as it is.

    The functions are called before the next run, with the well's name first. `on_correct` also
    gets the top, the base, the class and whether to teach the well. `undo` describes what
    `on_undo` would take back, and `explanation` is a depth and the answer for it.
    """

    classes: list[Style]
    on_correct: Callable[[str, float, float, str, bool], None]
    on_undo: Callable[[str], None]
    on_explain: Callable[[str, float], None]
    on_list: Callable[[str, str], None]
    undo: str = ""
    explanation: tuple[float, str] | None = None
