"""Depth units, and the units of the quantities that logs measure."""

# Units are also spelled in Cyrillic, whose letters ruff takes for misspelt Latin ones.
# ruff: noqa: RUF001

import functools
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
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
_UNSTATED = {
    "",
    "-",
    "_",
    "--",
    "?",
    "none",
    "unknown",
    "unk",
    "unitless",
    "nan",
    "n/a",
    "....",
    "null",
}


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


@functools.lru_cache(maxsize=1024)
def _unit_key(unit: str | None) -> str:
    """A unit without punctuation, so that ``ohm.m``, ``OHM-M`` and ``ohmm`` are one."""
    plain = _plain(unit)
    if plain in ("m/s", "m_s"):  # or it would be milliseconds
        return "m/s"
    return re.sub(r"[-_./*·\u2219\u22c5\u2022\u00d7]", "", plain)


def _by_key(scales: dict[float, str]) -> dict[str, float]:
    return {_unit_key(name): factor for factor, names in scales.items() for name in names.split()}


@dataclass(frozen=True, eq=False)
class Quantity:
    """A canonical unit and the ways to it.

    `scales` maps a factor to its spellings, the first of which is used in messages.
    `typical` bounds the median of a log in the canonical unit.
    `reciprocals` maps a number to the units that it is divided by, such as those of conductivity.
    `loose` are units of other quantities that files write when they mean one of these.
    """

    scales: dict[float, str]
    typical: tuple[float, float] = (-np.inf, np.inf)
    reciprocals: dict[float, str] = field(default_factory=dict)
    loose: str = ""

    @property
    def unit(self) -> str:
        return self.spelling(1.0)

    def spelling(self, factor: float) -> str:
        return "".join(self.scales[factor].split()[:1])

    def factor(self, unit: str | None) -> float | None:
        return self._factors.get(_unit_key(unit))

    def numerator(self, unit: str | None) -> float | None:
        """What to divide by a value in `unit`, if that is a unit of the reciprocal quantity."""
        return self._numerators.get(_unit_key(unit))

    def accepts(self, unit: str | None) -> bool:
        return self.factor(unit) is not None or self.numerator(unit) is not None

    def excludes(self, unit: str | None) -> bool:
        """Whether `unit` is known to measure something else."""
        if self.accepts(unit) or _unit_key(unit) in map(_unit_key, self.loose.split()):
            return False
        return _unit_key(unit) in _KNOWN_UNITS

    def fits(self, median: float) -> bool:
        return self.typical[0] <= median <= self.typical[1]

    @functools.cached_property
    def _factors(self) -> dict[str, float]:
        return _by_key(self.scales)

    @functools.cached_property
    def _numerators(self) -> dict[str, float]:
        return _by_key(self.reciprocals)


_PER_FOOT = (
    "us/ft us/f usec/ft usec/f uspf us/foot usec/foot microsec/ft microseconds/ft "
    "microseconds/foot micros/ft us/feet us/pe us/pie useg/pie мкс/фут"
)
_PER_METRE = "us/m usec/m uspm microsec/m microseconds/m us/meter us/metre mks/m мкс/м мксек/м us/м"
_VELOCITIES = {304800.0: "m/s m/sec mps м/с", 304.8: "km/s km/sec км/с", 1e6: "ft/s f/s ft/sec fps"}
_LOOSE_SLOWNESS = "us usec ms/ft ms/f ms/m msec/ft мкс"
_GRAMS = (
    "g/cm3 g/cc g/c3 gm/cc gr/cc gm/cm3 gr/cm3 gm/c3 gms/cc grams/cc gram/cc g/ml t/m3 kg/l kg/dm3 "
    "sg г/см3 г/куб.см"
)
_KILOS = "kg/m3 k/m3 кг/м3"

GAMMA = Quantity(
    {1.0: "API gapi api-gr apiu aapi api-units apigr uapi unid.api unidades-api ед.api"},
    (0.0, 1000.0),
)
POTENTIAL = Quantity({1.0: "mV millivolt millivolts mvolt mvolts мВ", 1000.0: "V volt volts"})
DENSITY = Quantity({1.0: _GRAMS, 0.001: _KILOS}, (0.9, 4.0))
DENSITY_CORRECTION = Quantity({1.0: _GRAMS, 0.001: _KILOS}, (-1.0, 1.0))
FRACTION = Quantity(
    {
        1.0: "v/v v/v_decimal m3/m3 ft3/ft3 cm3/cm3 cfcf dec decp decimal frac fraction fract "
        "vol/vol fr fracao fraccion д.ед д.е доли дол.ед доли.ед d.ed 小数",
        0.01: "% pu lpu spu dpu percent perc pct prcnt %vol vol% pu-ls pu-ss porosity-units проц",
    },
    (-0.2, 1.5),
)
PHOTOELECTRIC = Quantity(
    {1.0: "b/e b/el b/elec b/electron barn/e barns/e barn barns barn/elec barns/electron"},
    (0.0, 50.0),
)
P_SLOWNESS = Quantity(
    {1.0: _PER_FOOT, FOOT: _PER_METRE}, (35.0, 200.0), _VELOCITIES, _LOOSE_SLOWNESS
)
S_SLOWNESS = Quantity(
    {1.0: _PER_FOOT, FOOT: _PER_METRE}, (60.0, 800.0), _VELOCITIES, _LOOSE_SLOWNESS
)
RESISTIVITY = Quantity(
    {1.0: "ohm.m ohm ohms ohms.m ohm.m2/m ohm-meter ohm-meters ohm-metre omm ом.м 欧姆米"},
    (0.001, 1e7),
    {
        1000.0: "mS/m mmho/m mmho mmhos mmhos/m mmo/m millimho/m мСм/м мСим/м мСм",
        1.0: "S/m mho/m mho mhos См/м",
    },
)
DIAMETER = Quantity(
    {
        1.0: 'in inch inches ins " pulg pol',
        1 / 25.4: "mm мм",
        1 / 2.54: "cm см",
        1 / 0.0254: "m м",
    },
    (2.0, 40.0),
    loose="ft f",
)
SPEED = Quantity(
    {1.0: "m/h m/hr м/ч", FOOT: "ft/h ft/hr f/h f/hr fph"},
    reciprocals={60.0: "min/m", 60 * FOOT: "min/ft min/f"},
)
PERMEABILITY = Quantity(
    {
        1.0: "mD millidarcy millidarcies mdarcy мД",
        1000.0: "D darcy darcies darcys Д",
        0.001: "uD",
        1013.25: "um2 мкм2",
        1.01325: "10-3um2 10-3мкм2 фм2",
    }
)
FLAG = Quantity({1.0: ""})

# Gamma rays as counted or as a dose rate. Their ratio to API units depends on the tool.
_RADIATION = (
    "cps cpm c/s c/sec c/min cts cts/s counts count counts/s counts/sec cnts cnt/s 1/s hz imp/min "
    "uR/h uR/hr mkR/h mR/h mR/hr nGy/h uSv/h pA/kg ugRa-eq/ton мкР/ч мкР/час имп/мин имп/с"
)
_OF_OTHER_QUANTITIES = (
    "degC degF °C °F deg degree degrees dega rad psi psia psig bar kPa MPa GPa Pa atm lb lbs lbf "
    "klbf kN N kN.m ft.lb kg t ton ppm ppb ppk ppg lb/gal rpm s sec ms msec us usec min h hr ft f "
    "feet m3 ft3 bbl gpm l/min scf/stb m3/d "
    "mA A dB dB/m cu uS/cm mS/cm umho/cm nT napi api-n snu усл.ед у.е"
)
_RADIATION_UNITS = frozenset(map(_unit_key, _RADIATION.split()))
_LOG_UNITS = _RADIATION_UNITS.union(
    *(
        [*quantity._factors, *quantity._numerators]
        for quantity in (
            *(GAMMA, POTENTIAL, DENSITY, FRACTION, PHOTOELECTRIC, P_SLOWNESS),
            *(RESISTIVITY, DIAMETER, SPEED, PERMEABILITY),
        )
    )
)
_KNOWN_UNITS = _LOG_UNITS.union(map(_unit_key, _OF_OTHER_QUANTITIES.split()))


def is_log_unit(text: str) -> bool:
    """Whether a word in a curve's name is a unit that logs come in. One letter is too little."""
    return _unit_key(text) in _LOG_UNITS and (len(text) > 1 or text == "%")


def is_uncalibrated_gamma(unit: str | None) -> bool:
    return _unit_key(unit) in _RADIATION_UNITS
