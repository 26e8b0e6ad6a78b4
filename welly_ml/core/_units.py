"""Depth units, and the units of the quantities that logs measure."""

import functools
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from welly_ml.core._errors import WellyMLError

FOOT = 0.3048
METRES_PER = {"m": 1.0, "ft": FOOT}

_LENGTHS = {
    spelling: metres
    for metres, spellings in {
        1.0: "m meter meters metre metres mtr mtrs mts metro metros м метер метр метры метров 米",
        FOOT: "f ft feet foot fts ftus usft ' pie pies pe pes pés фут футы 英尺",
        0.0254: 'in ins inch inches " pulg pol дюйм',
        0.1: "dm",
        0.01: "cm см",
        0.001: "mm мм",
    }.items()
    for spelling in spellings.split()
}
# Words that may stand beside a depth unit: what kind of depth it is, and from where it is measured.
_KIND_WORDS = {
    "MD": "md measured measureddepth ah ahd alonghole driller drillers logger loggers",
    "TVD": "tvd tv vd vertical truevertical trueverticaldepth",
    "TVDSS": "ss subsea sstvd nap",
}
_DATUM_WORDS = {
    "rig": "kb rkb kellybushing rt rotarytable df rdf drillfloor derrickfloor rf rigfloor ort drf "
    "wrf lrf mr",
    "ground": "gl gs ls ground groundlevel groundsurface surface",
    "sea floor": "sf seafloor seabed ml mudline cd csf csfa csfb ccsf dsf wsf wmsf lsf",
    "sea level": "msl sl lat sealevel meansealevel",
}
_LINKING_WORDS = "b below from depth"
_UNSTATED = {"", "-", "_", "--", "?", "none", "unknown", "unk", "unitless", "nan", "n/a"}


@functools.lru_cache(maxsize=1024)
def _plain(unit: str | None) -> str:
    text = unicodedata.normalize("NFKC", str(unit or "")).lower()
    return re.sub(r"[\s()\[\]^]", "", text).replace("\u03bc", "u").replace("\u03c9", "ohm")


def is_unstated(unit: str | None) -> bool:
    return _plain(unit) in _UNSTATED


class DepthUnit(NamedTuple):
    """What a unit such as ``m TVD RKB`` says. `kind` and `datum` are empty where it is silent."""

    metres: float
    kind: str = ""  # "MD", "TVD" or "TVDSS"
    datum: str = ""  # "rig", "ground", "sea floor" or "sea level"

    @property
    def is_vertical(self) -> bool:
        return self.kind in ("TVD", "TVDSS")


def _any_of(words: Iterable[str]) -> str:
    return "|".join(sorted(map(re.escape, words), key=len, reverse=True))


_KIND_OF = {word: kind for kind, words in _KIND_WORDS.items() for word in words.split()}
_DATUM_OF = {word: datum for datum, words in _DATUM_WORDS.items() for word in words.split()}
_DEPTH_WORD = _any_of([*_KIND_OF, *_DATUM_OF, *_LINKING_WORDS.split()])
_DEPTH_UNIT = re.compile(
    rf"(?P<before>(?:tvdss|tvd|md|depth)(?:{_DEPTH_WORD}){{0,3}}?)??"
    rf"(?P<factor>\d*\.?\d+|1/10)?\.?(?P<length>{_any_of(_LENGTHS)})"
    rf"(?P<after>(?:{_DEPTH_WORD}){{0,5}})"
)
_NOT_LENGTHS = {"mb", "fb", "mml", "mls", "msf", "msl", "mgs", "mmr", "fls"}


@functools.lru_cache(maxsize=1024)
def parse_depth_unit(unit: str | None) -> DepthUnit | None:
    """Understand ``ft``, ``0.1 in``, ``ft BRT`` or ``mTVDSS``. None if `unit` is no length."""
    text = re.sub(r"(?<=\d),(?=\d)", ".", _plain(unit))
    text = re.sub(r"[-_,]|(?<=[^\d.])\.|/(?=md|tvd|r?kb)", "", text)
    match = _DEPTH_UNIT.fullmatch(text)
    if not match or text in _NOT_LENGTHS:
        return None
    factor = 0.1 if match["factor"] == "1/10" else float(match["factor"] or 1)
    if not 0 < factor < np.inf:
        return None
    words = re.findall(_DEPTH_WORD, f"{match['before'] or ''} {match['after']}")
    stated = {_KIND_OF[word] for word in words if word in _KIND_OF}
    datum = next((_DATUM_OF[word] for word in words if word in _DATUM_OF), "")
    if "TVDSS" in stated:
        datum = "sea level"
    if "MD" in stated:
        kind = "MD"
    elif datum == "sea level":
        kind = "TVDSS"
    else:
        kind = "TVD" if stated else ""
    return DepthUnit(factor * _LENGTHS[match["length"]], kind, datum)


def metres_per(unit: str | None) -> float | None:
    """Metres in one `unit`, whatever kind of depth it names. None if it is no length."""
    parsed = parse_depth_unit(unit)
    return parsed.metres if parsed else None


def to_well_unit(depth: np.ndarray, unit: str) -> tuple[np.ndarray, str]:
    """Feet stay feet; every other depth unit becomes metres."""
    factor = metres_per(unit)
    if not factor:
        raise WellyMLError(f"{unit!r} is not a depth unit. Use 'm' or 'ft'.")
    if factor in METRES_PER.values():
        return depth, "ft" if factor == FOOT else "m"
    return np.round(depth * factor, 6), "m"


def convert_depth(depth: np.ndarray, source: str, target: str) -> np.ndarray:
    """Between 'm' and 'ft', rounded so that equal depths stay equal."""
    if source == target:
        return depth
    return np.round(depth * (METRES_PER[source] / METRES_PER[target]), 7)


@dataclass(frozen=True)
class Quantity:
    """A canonical unit and the ways to it.

    `scales` maps a factor to its spellings, the first of which is used in messages.
    `typical` bounds the median of a log in the canonical unit.
    """

    scales: dict[float, str]
    typical: tuple[float, float] = (-np.inf, np.inf)

    @property
    def unit(self) -> str:
        return self.spelling(1.0)

    def spelling(self, factor: float) -> str:
        return "".join(self.scales[factor].split()[:1])

    def factor(self, unit: str | None) -> float | None:
        plain = _plain(unit)
        return next((f for f, names in self.scales.items() if plain in names.lower().split()), None)

    def fits(self, median: float) -> bool:
        return self.typical[0] <= median <= self.typical[1]


_PER_FOOT = "us/ft us/f usec/ft usec/f uspf us/foot microsec/ft"
_PER_METRE = "us/m usec/m uspm microsec/m"
_GRAMS = "g/cm3 g/cc g/c3 gm/cc gr/cc gcc gm/cm3 gr/cm3"
_KILOS = "kg/m3 k/m3"

GAMMA = Quantity({1.0: "API gapi api-gr apiu"})
POTENTIAL = Quantity({1.0: "mV", 1000.0: "V"})
DENSITY = Quantity({1.0: _GRAMS, 0.001: _KILOS}, (0.9, 4.0))
DENSITY_CORRECTION = Quantity({1.0: _GRAMS, 0.001: _KILOS}, (-1.0, 1.0))
FRACTION = Quantity(
    {
        1.0: "v/v v/v_decimal m3/m3 ft3/ft3 cfcf dec decp decimal frac fraction fract",
        0.01: "% pu p.u. lpu spu dpu percent perc pct",
    },
    (-0.2, 1.5),
)
PHOTOELECTRIC = Quantity({1.0: "b/e b/elec barn/e barns/e barn barns barns/electron"})
P_SLOWNESS = Quantity({1.0: _PER_FOOT, FOOT: _PER_METRE}, (35.0, 200.0))
S_SLOWNESS = Quantity({1.0: _PER_FOOT, FOOT: _PER_METRE}, (60.0, 800.0))
RESISTIVITY = Quantity({1.0: "ohm.m ohmm ohm-m ohm_m ohm*m ohm·m ohm/m ohm ohms"})
DIAMETER = Quantity({1.0: "in inch inches", 1 / 25.4: "mm", 1 / 2.54: "cm"}, (2.0, 40.0))
SPEED = Quantity({1.0: "m/h m/hr", FOOT: "ft/h ft/hr f/h f/hr"})
PERMEABILITY = Quantity(
    {
        1.0: "mD millidarcy millidarcies mdarcy",
        1000.0: "D darcy darcies",
        0.001: "uD",
        1013.25: "um2",
    }
)
FLAG = Quantity({1.0: ""})
