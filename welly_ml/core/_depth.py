"""What kind of depth a column holds, and which depths no well can have."""

# ruff: noqa: RUF001 (some names are Cyrillic)

import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

import numpy as np

from welly_ml.core._units import parse_depth_unit

DepthKind = Literal["measured", "vertical", "subsea", "time"]
_UNIT_KINDS: dict[str, DepthKind] = {"MD": "measured", "TVD": "vertical", "TVDSS": "subsea"}

# The longest hole drilled is about 15.2 km. Logs may begin a little above their datum.
_SHALLOWEST_METRES, _DEEPEST_METRES = -200.0, 16_000.0

_DEPTH = (
    "DEPTHS?|DEPT|DEP|DPTH|TDEP|DIEPTE|DYP|DYBDE|TIEFE|TEUFE|PROF|PROFONDEUR|PROFUNDIDADE?"
    "|PROFONDITA|KEDALAMAN|GLUBINA|ГЛУБИНА|ГЛУБ|深度|井深"
)
_MEASURED = "MD|AHD|MDEPTH|MEASURED|MEAS|MEDIDA|ALONG ?HOLE|测深"
_LENGTH = "M|F|FT|FEET|METERS?|METRES?|М"
_RIG_DATUM = "B?R?KB|B?RT|B?DF|RF"
_QUALIFIER = f"{_LENGTH}|{_RIG_DATUM}|LOG|LOGGERS?|HOLE|BOREHOLE|INDEX|\\d"


def _word(pattern: str) -> re.Pattern[str]:
    """A whole word, to which a unit or a datum may be joined, as in ``mTVDRKB``."""
    return re.compile(rf"\b({_LENGTH}|{_DEPTH}|TOP|BASE)?({pattern})({_QUALIFIER}|{_DEPTH})*\b")


_SAYS_SUBSEA = _word(
    "TVD ?(SS|B?MSL|NAP|LAT)|SS ?TVD|MDSS|SUB ?SEA|SSL?|[AB]?MSL|NAP|SEA LEVEL|АБС\\w*"
    "|[PM]VBNM|海拔"
)
_SAYS_VERTICAL = _word(
    "TVDE?|TVDGL|TVDBML|PVV|[PM]VBMR|(TRUE)?VERT(ICAL)?|ВЕРТИКАЛ\\w*|垂深|垂直深度"
)
_SAYS_MEASURED = _word(_MEASURED)
_PART_OF_A_DEPTH = re.compile(
    f"{_DEPTH}|{_MEASURED}|{_QUALIFIER}|TRUE|TOP|BASE|BOTTOM|FROM|TO|BELOW|Z|ELEV(ATION)?|ОТМЕТКА"
)
_ELEVATION_NAME = re.compile(rf"(Z|Z ?LOC|ELEV|ELEVATION|COTA)( ({_LENGTH}))?")
_DEPTH_NAME = re.compile(
    rf"(({_QUALIFIER}) ?)*({_DEPTH}|{_MEASURED})( ?({_DEPTH}|{_MEASURED}|{_QUALIFIER}))*"
)
_TIME_NAME = re.compile(r"(E?TIME?|DATE|DATE ?TIME|TIME ?STAMP|TWTT?|OWT)( (MS|S|SEC|UTC|\d+))?")
_TIME_UNIT = re.compile(r"([\d ]+)?(S|MS|SECS?|MSEC|SECONDS|MIN|H|HR|HHMMSS)|.*\b(TWT|OWT)\b.*")


@functools.lru_cache(maxsize=4096)
def depth_kind(name: str, unit: str = "", description: str = "") -> DepthKind | None:
    """The kind of depth that a column's name, unit and description state, or None for no depth.

    "measured" is along the hole from the rig, which is also what a bare ``DEPTH`` means.
    "vertical" is true vertical depth from the rig, and "subsea" is any depth or elevation from
    sea level. The name and the unit outrank the description, which only refines a bare ``DEPTH``.
    """
    name, from_unit = _words(name), _kind_of_unit(unit)
    from_name = _vertical_kind(name) if _is_named_as_depth(name) else None
    if "subsea" in (from_name, from_unit) or _ELEVATION_NAME.fullmatch(name):
        return "subsea"
    if _TIME_NAME.fullmatch(name):
        return "time"
    if stated := from_name or from_unit:
        return stated
    if _SAYS_MEASURED.search(name):
        return "measured"
    if not _DEPTH_NAME.fullmatch(name):
        return None
    description = _words(description)
    if _SAYS_MEASURED.search(description):
        return "measured"
    return _vertical_kind(description) or "measured"


def find_depth(columns: Iterable[tuple[str, str, str]], kind: DepthKind = "measured") -> int | None:
    """The position of the depth of one kind, among columns given as name, unit and description.

    Only a column that is named as a depth and nothing else counts, so ``CASING_MD`` does not.
    One that says it is measured comes before a bare ``DEPTH``, and otherwise the first is taken.
    """
    found = []
    for position, (name, unit, description) in enumerate(columns):
        words = _words(name)
        named_as_depth = kind != "measured" or _DEPTH_NAME.fullmatch(words)
        if named_as_depth and depth_kind(name, unit, description) == kind:
            is_bare = not (_SAYS_MEASURED.search(words) or _kind_of_unit(unit))
            found.append((is_bare, position))
    return min(found)[1] if found else None


def is_impossible(metres: np.ndarray) -> np.ndarray:
    """True where a measured depth is far above the rig, or beyond the longest hole."""
    return (metres < _SHALLOWEST_METRES) | (metres > _DEEPEST_METRES)


def _kind_of_unit(unit: str) -> DepthKind | None:
    if length := parse_depth_unit(unit):
        return _UNIT_KINDS.get(length.kind)
    words = _words(unit)
    return "time" if _TIME_UNIT.fullmatch(words) else _vertical_kind(words)


def _is_named_as_depth(name: str) -> bool:
    """``SS`` and ``VERT`` also stand in names such as ``SS_FLAG`` and ``PERM_VERT``."""
    rest = _SAYS_VERTICAL.sub("", _SAYS_SUBSEA.sub("", name)).split()
    return "TVD" in name or all(_PART_OF_A_DEPTH.fullmatch(word) for word in rest)


def _vertical_kind(words: str) -> DepthKind | None:
    if _SAYS_SUBSEA.search(words):
        return "subsea"
    return "vertical" if _SAYS_VERTICAL.search(words) else None


def _words(text: str) -> str:
    """Upper case, with single spaces for punctuation. Only a long description is cut."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text[:120]).upper()))
