"""What the name of a table's column means: which well, which depth, which unit of rock."""

# ruff: noqa: RUF001 (some names are Cyrillic)

import functools
import re
import unicodedata
from collections.abc import Mapping

from welly_ml.core import _units as units
from welly_ml.core._depth import depth_kind
from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._names import plain_words

# The roles that `columns=` can name.
ROLES = ("well", "uwi", "depth", "top", "base", "zone", "facies", "inclination", "azimuth")

_MEASURED = "md|measured|ahd"
_BESIDE_A_DEPTH = (
    f"(?:{_MEASURED}|depths?|dept|d|profundidade?|prof|diepte|глубина|b?r?kb|b?rt|b?df|of|in"
    "|unit|formation|fm|zone|interval|core|sample|plug|litho|lsu|pick|log|drillers?){0,4}"
)
_TOP = (
    "tops?|from|start|upper|topo|tope|techo|cima|toit|de|desde|von|van|bovenkant|кровл[яи]|от"
    "|顶深|顶界(深度?)?|顶部深度"
)
_BASE = (
    "bases?|bottom|bot|btm|to|stop|end|lower|fondo|mur|ate|hasta|bis|tot|onderkant|подошв[аы]|до"
    "|底深|底界(深度?)?|底部深度"
)
_ANGLE = "(?:angle|deg|degrees?|rad|radians?){0,2}"
_NORTH = "(?:true|grid|tn|gn|north|corrected|corr){0,2}"


def _depth_names(edge: str) -> tuple[str, str]:
    """One that says it is measured depth comes first."""
    name = f"{_BESIDE_A_DEPTH}(?:{edge}){_BESIDE_A_DEPTH}"
    return f"(?=.*(?:{_MEASURED})){name}", name


# For each role, its names from the surest down: in lower case, without accents or punctuation.
_NAMES: dict[str, tuple[str, ...]] = {
    "well": (
        "(wlb)?wellbore(name)?|wlbname",
        "(common)?wellname",
        "wells?|borehole(name|id)?|hole(name|id)",
        "(nome|nombre|nom)?(do|del?|du)?(poco|pozo|puits)|bohrung|boring|bronn|sumur|井名|井号",
        "(номер|no)?(скважин[аы]|скв)",
        "wellidentifier|wellid",
    ),
    "uwi": ("(well)?uwi(api)?|uniquewellid(entifier)?", "(well)?api(no|num|number|uwi|1[024])?"),
    "well number": ("well(no|nr|num|number|label|code|key|ref)|lease(name)?",),
    "top": _depth_names(_TOP),
    "base": _depth_names(_BASE),
    "sample depth": (f"(?=.*(?:dept|prof|md|глубина))(?:mid|shifted|corrected)?{_BESIDE_A_DEPTH}",),
    "surface": ("(surface|picks?|horizon|marker)(name)?|tops?name|marcador",),
    "zone": (
        "zon[ea](name)?",
        "(formation|fm)(name|tops?)?|formacao|formacion|formatie|formasjon|свита|пласт|горизонт",
        "(litho)?strat(igraphic)?(unit)?(name)?|stratigraphy|(unit|lsu)name|unidade?|层位|地层",
        "member(name)?|membro|miembro",
        "group(name)?|grupo",
        "name|nome|nombre|naam|tops?|stratigrafischeeenheid",
    ),
    "facies": (
        "facies(name)?",
        "complithology|lithology|litolog(ia|i|ie)|lithologie|литология|岩性",
        "(litho|lito|comp|sub|core)facies|фация|岩相|lithoclass|class(name)?|label|component",
        "((litho|lito|sub|core)?facies|litho?(logy)?)(code|id|type|no|number|class)?"
        "|rock(type|name)?|(codigo)?(de)?(lito)?facies",
    ),
    "description": ("unit", "description", "type"),
    "type": ("(lsu|unit|pick|marker|surface|strat)?(type|level|rank)",),
    "length unit": ("(depth|md)?(units?|uom)",),
    "inclination": (
        f"(hole)?(inc|incl|inclination|inclinacao|inclinacion|inklination){_ANGLE}",
        f"(hole)?(dev|devi|deviation|drift|zenith){_ANGLE}|(hole)?angle|зенит(ныиугол)?|угол|井斜角?",
    ),
    "azimuth": (
        f"(hole)?(azi|azim|azimuth|hazi|az|azm){_ANGLE}",
        f"{_NORTH}(azi|azim|azimuth?|azimute|az|azm|direction|bearing){_NORTH}{_ANGLE}|азимут|方位角?",
    ),
    # What a table with one row for each well may say of it, besides its tops.
    "well fact": (
        ".*(elev|coord|latitud|longitud|easting|northing|datum|date|year|spud|waterdepth|altitud).*",
        "(surf(ace)?|bh|bottomhole|utm)?([xy]|lat|long?|east|north)(loc|utm)?(nad|wgs)?\\d*",
        "[er]?kb|e?gl|e?df|rte?|wd|kellybushing|groundlevel|rotarytable|cota|альтитуда",
        "no|nr|n|id|index|unnamed\\d+|column\\d+|sec(tion)?|twp|township|rge|range|block|permit(no)?",
    ),
    "file": ("file(name)?|path|photo",),
}
_LONGEST_NAME = 60
_UNIT_IN_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_UNIT_AS_IN_LAS = re.compile(r"(\S+) \.(\S+)")
_START_OF_A_UNIT = re.compile(r"[ _.,/]+|(?<=[a-z])(?=(ft|feet|m)$)", re.IGNORECASE)
_KIND_FIRST = re.compile("md|tvd|depth", re.IGNORECASE)  # part of the name, as in Top_MD_ft

_PLUG_PROPERTIES = {
    "grain density": re.compile(r"\b(g|gr|grain|matrix) ?den|korreldicht|\b(c?gdv?|rhog|rhoma)\b"),
    "permeability": re.compile(
        r"perm|прониц|渗透率|\bкпр"
        r"|\bc? ?k ?($|\d+\b|[hv]|air|gas|max|min|inf|klink|liq|brine|core|md\b|[aglxyz]\b)"
    ),
    "porosity": re.compile(r"por|phi|порист|孔隙度|\bкп\b"),
}
_NOT_A_PLUG_PROPERTY = re.compile(
    r"vol(?!.*(frac|perc))|press|throat|size|radius|water|fluid|report|graphi|evapor"
)
_VERTICAL_PLUG = re.compile(r"vert|k ?[vz]|(por|perm) ?v$")


@functools.lru_cache(maxsize=4096)
def name_rank(name: str, role: str) -> int | None:
    """How surely a column of this name plays the role: 0 is surest, and None is not at all."""
    plain = "".join(plain_words(name))
    if len(plain) > _LONGEST_NAME:
        return None
    return next((i for i, names in enumerate(_NAMES[role]) if re.fullmatch(names, plain)), None)


def names_a_depth(name: str) -> bool:
    """Whether a column of this name holds a depth of any kind, a top or a base."""
    is_edge = any(name_rank(name, role) is not None for role in ("top", "base", "sample depth"))
    return is_edge or depth_kind(name) not in (None, "time")


def is_well_fact(name: str) -> bool:
    """Whether a column holds a well's elevation, position, date or number."""
    return name_rank(name, "well fact") is not None


def is_row_of_units(row: list[str]) -> bool:
    """Mostly units. ``md`` and ``API`` are also names of columns, so those alone are too little."""
    cells = [cell.strip(" ()[]") for cell in row if not units.is_unstated(cell)]
    found = [cell for cell in cells if units.is_log_unit(cell) or units.metres_per(cell)]
    return len(found) > len(cells) / 2 and not all(map(is_known_name, found))


def is_known_name(cell: str) -> bool:
    """Whether a cell reads as the name of a column, with or without a unit."""
    name = split_unit(cell)[0]
    roles = ("well", "uwi", "surface", "zone", "facies", "inclination", "azimuth")
    return names_a_depth(name) or any(name_rank(name, role) is not None for role in roles)


@functools.lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str]:
    """A column's name and unit, from ``GR (API)``, ``GR [API]``, ``GR .API`` or ``depth_ft``."""
    name = " ".join(unicodedata.normalize("NFKC", header).split())
    if len(name) > 2 * _LONGEST_NAME:
        return name, ""
    if match := _UNIT_IN_BRACKETS.fullmatch(name) or _UNIT_AS_IN_LAS.fullmatch(name):
        return (name, "") if match[2].isdigit() else (match[1], match[2].strip())
    for start in _START_OF_A_UNIT.finditer(name):
        stem, unit = name[: start.start()], name[start.end() :]
        if units.metres_per(unit) and not _KIND_FIRST.match(unit) and names_a_depth(stem):
            return stem, unit
    return name, ""


def checked_roles(columns: Mapping[str, str] | None) -> dict[str, str]:
    """The user's ``{role: column}``, with each role known."""
    if columns is None:
        return {}
    if not isinstance(columns, Mapping):
        raise WellyMLError(f"columns is {{role: column}}, as in {{'top': 'MD'}}, not {columns!r}.")
    named = {str(role).strip().lower(): str(column) for role, column in columns.items()}
    if unknown := [role for role in named if role not in ROLES]:
        raise WellyMLError(
            f"columns is {{role: column}} (--column ROLE=COLUMN), and {unknown[0]!r} is not a "
            f"role. {choices(unknown[0], ROLES)}"
        )
    return named


def plug_property(name: str, unit: str = "") -> str | None:
    """What a column of core holds: "porosity", "permeability", "grain density" or None."""
    words = _plug_words(name)
    if _NOT_A_PLUG_PROPERTY.search(words):
        return None
    found = next((what for what, names in _PLUG_PROPERTIES.items() if names.search(words)), None)
    if found == "permeability" and units.FRACTION.factor(unit):
        return None  # K in percent is potassium
    if found is None and unit.strip() == "mD":
        return "permeability"
    return found


def is_vertical_plug(name: str) -> bool:
    """Whether a column of core was measured on plugs cut across the bedding."""
    return bool(_VERTICAL_PLUG.search(_plug_words(name)))


def _plug_words(name: str) -> str:
    return " ".join(plain_words(name)).removeprefix("core ")
