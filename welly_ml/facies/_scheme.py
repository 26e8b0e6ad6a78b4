"""Schemes: the cutoffs that turn a CPI into classes, and their file."""

import operator
import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import tomli_w

from welly_ml.core._classes import (
    CPI_CLASSES,
    FaciesClass,
    make_classes,
    unknown_fluid_name,
    with_class,
)
from welly_ml.core._encoding import decode
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._files import PathLike, read_file, write_file

FLAGS = ("coal", "carbonate")

_FORMAT = 1
_CLAY_CUTOFFS = {"A": (0.15, 0.30, 0.75), "B": (0.20, 0.35, 0.75), "C": (0.25, 0.40, 0.75)}
_OPERATORS = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_CONDITION = re.compile(r"\s*([^<>=\s]+)\s*(<=|>=|==|<|>)\s*([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)\s*")
_FIELDS: dict[str, type] = {
    "code": int,
    "colour": str,
    "description": str,
    "sand": bool,
    "pay": bool,
}
_WRITTEN = {
    int: "a whole number, without quotes",
    str: "text",
    bool: "true or false, without quotes",
}


class _Condition(NamedTuple):
    quantity: str
    compare: Callable[[Any, Any], Any]
    limit: float


class Scheme:
    """Rules that turn a CPI into classes. Each sample takes the first rule that it meets.

    Parameters
    ----------
    name
        Shown in reports.
    classes
        The rules in order. Each has a ``name`` and ``when``, a list of conditions such as
        ``"clay < 0.25"`` that must all hold; and may have ``code``, ``colour``, ``description``,
        ``sand`` and ``pay``. A condition is on ``clay`` (as a share of the solid rock),
        ``porosity``, ``sw``, ``coal``, ``carbonate`` or any curve.

    Notes
    -----
    Classes that differ by ``sw`` alone get one more, for rock whose fluid is unknown. It is never
    pay. In schemes A, B and C that is ``SSUF``; in others it is named like ``"oil or water"``.
    """

    CLAY_CUTOFFS = MappingProxyType(_CLAY_CUTOFFS)

    def __init__(self, name: str, classes: Sequence[Mapping[str, Any]]) -> None:
        if not isinstance(classes, list | tuple) or not classes:
            raise WellyMLError("A scheme needs a list of classes, each under [[classes]].")
        self.name = str(name)
        self._rules = [_checked(rule) for rule in classes]
        self._conditions = [[_condition(text) for text in rule["when"]] for rule in self._rules]
        known: dict[str, dict[str, Any]] = {}
        for rule in self._rules:
            known.setdefault(rule["name"], {}).update({k: rule[k] for k in _FIELDS if k in rule})
        codes = [fields["code"] for fields in known.values() if "code" in fields]
        if len(set(codes)) < len(codes):
            raise WellyMLError("Two classes of the scheme have the same code.")
        for position, (class_name, fields) in enumerate(known.items(), start=1):
            if not codes and class_name not in CPI_CLASSES:
                fields["code"] = position
        self._classes = make_classes(known, known)
        self._without_sw = _names_without_sw(self._rules, self._conditions)
        for members in dict.fromkeys(filter(None, self._without_sw)):
            self._classes = _with_unknown_fluid(self._classes, members)

    @classmethod
    def from_cutoffs(
        cls,
        clay: str | Sequence[float] = "C",
        *,
        sw: Sequence[float] = (0.6, 0.9),
        carbonate: bool = False,
    ) -> "Scheme":
        """Make the seven usual classes, with the cutoffs of scheme A, B or C or your own.

        Parameters
        ----------
        clay
            A scheme's letter; or the three shares of clay in the solid rock at which muddy
            sandstone, sandy mudstone and mudstone begin.
        sw
            The two water saturations at which uncommercial hydrocarbons and water begin.
        carbonate
            Add an eighth class from the CPI's carbonate flag.

        Returns
        -------
        Scheme
            The scheme, for any ``scheme=``.

        References
        ----------
        Bøe (2018), MSc thesis, NTNU.

        Examples
        --------
        >>> import welly_ml
        >>> welly_ml.Scheme.from_cutoffs([0.2, 0.4, 0.7], sw=[0.5, 0.9])
        Scheme custom (the first rule met decides)
          COAL: coal >= 0.5
          SSCHC: clay < 0.2 and sw < 0.5
          SSUHC: clay < 0.2 and sw < 0.9
          SS: clay < 0.2
          MUDSS: clay < 0.4
          SMUDST: clay <= 0.7
          MUDST: clay > 0.7
        """
        if isinstance(clay, str) and clay.upper() not in _CLAY_CUTOFFS:
            raise WellyMLError(f"There is no scheme {clay!r}. {choices(clay, _CLAY_CUTOFFS)}")
        cutoffs = _CLAY_CUTOFFS[clay.upper()] if isinstance(clay, str) else tuple(clay)
        for label, values, count in (("clay", cutoffs, 3), ("sw", tuple(sw), 2)):
            if len(values) != count or not np.all(np.diff([0, *values, 1]) >= 0):
                raise WellyMLError(
                    f"{label} needs {count} rising cutoffs from 0 to 1, not {values}."
                )
        sand, muddy, mud = cutoffs
        rules = {
            "COAL": ["coal >= 0.5"],
            **({"CARB": ["carbonate >= 0.5"]} if carbonate else {}),
            "SSCHC": [f"clay < {sand:g}", f"sw < {sw[0]:g}"],
            "SSUHC": [f"clay < {sand:g}", f"sw < {sw[1]:g}"],
            "SS": [f"clay < {sand:g}"],
            "MUDSS": [f"clay < {muddy:g}"],
            "SMUDST": [f"clay <= {mud:g}"],
            "MUDST": [f"clay > {mud:g}"],
        }
        letter = next((k for k, v in _CLAY_CUTOFFS.items() if v == cutoffs), None)
        name = letter if letter and tuple(sw) == (0.6, 0.9) else "custom"
        return cls(
            f"{name} with carbonate" if carbonate else name,
            [{**asdict(CPI_CLASSES[key]), "when": when} for key, when in rules.items()],
        )

    @classmethod
    def load(cls, path: PathLike) -> "Scheme":
        """Read a scheme from its file.

        Parameters
        ----------
        path
            A TOML file, such as `save` writes.

        Returns
        -------
        Scheme
            The scheme.
        """
        content = read_file(path)
        try:
            data = tomllib.loads(decode(content)[0])
            if isinstance(data.get("format"), str):
                raise WellyMLError(f"its format is in quotes. Write format = {_FORMAT}, without.")
            if data.get("format", _FORMAT) != _FORMAT:
                raise WellyMLError(
                    f"its format is {data['format']!r}. Upgrade welly_ml to read it."
                )
            if unknown := data.keys() - {"format", "name", "classes"}:
                raise WellyMLError(f"{listing(unknown)} is not format, name or classes.")
            return cls(data.get("name", Path(path).stem), data.get("classes", []))
        except (tomllib.TOMLDecodeError, WellyMLError) as error:
            raise WellyMLError(f"{path} is not a usable scheme: {error}") from None

    def save(self, path: PathLike) -> Path:
        """Write the scheme as a TOML file that can be edited.

        Parameters
        ----------
        path
            The file to write.

        Returns
        -------
        Path
            The path that was written.
        """
        return write_file(path, tomli_w.dumps({"format": _FORMAT, **scheme_as_data(self)}))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scheme) and scheme_as_data(self) == scheme_as_data(other)

    def __repr__(self) -> str:
        rules = (f"  {r['name']}: {' and '.join(r['when']) or 'the rest'}" for r in self._rules)
        return "\n".join([f"Scheme {self.name} (the first rule met decides)", *rules])


SchemeLike = Scheme | PathLike


def as_scheme(scheme: SchemeLike) -> Scheme:
    """From a Scheme, a letter, a letter with '+carbonate', or a file."""
    if isinstance(scheme, Scheme):
        return scheme
    if match := re.fullmatch(r"(\w)(\+carbonate)?", str(scheme), re.IGNORECASE):
        return Scheme.from_cutoffs(match[1], carbonate=bool(match[2]))
    if not Path(scheme).expanduser().is_file():
        raise WellyMLError(f"The scheme {str(scheme)!r} is not A, B, C, C+carbonate or a file.")
    return Scheme.load(scheme)


def scheme_as_data(scheme: Scheme) -> dict[str, Any]:
    return {"name": scheme.name, "classes": scheme._rules}


def scheme_classes(scheme: Scheme) -> tuple[FaciesClass, ...]:
    return scheme._classes


def scheme_quantities(scheme: Scheme) -> list[str]:
    return list(dict.fromkeys(c.quantity for rule in scheme._conditions for c in rule))


def classify(scheme: Scheme, values: Mapping[str, np.ndarray]) -> np.ndarray:
    """Positions in `scheme_classes`; -1 where a missing value leaves a rule undecided."""
    size = len(next(iter(values.values())))
    position = {facies.name: i for i, facies in enumerate(scheme._classes)}
    class_index = np.full(size, -1)
    # A catch-all rule must not label the stretches where there is no CPI at all.
    undecided = np.any([np.isfinite(column) for column in values.values()], axis=0)
    rules = zip(scheme._rules, scheme._conditions, scheme._without_sw, strict=True)
    for rule, conditions, members in rules:
        fails, unknown = np.zeros(size, bool), np.zeros(size, bool)
        no_sw = np.zeros(size, bool)
        for quantity, compare, limit in conditions:
            column = np.nan_to_num(values[quantity]) if quantity in FLAGS else values[quantity]
            if quantity == "sw" and members:
                no_sw = np.isnan(column)
            else:
                unknown |= np.isnan(column)
            fails |= ~compare(np.round(column, 6), limit) & ~np.isnan(column)
        met = undecided & ~fails & ~unknown
        class_index[met] = position[rule["name"]]
        if members:
            class_index[met & no_sw] = position[unknown_fluid_name(members)]
        undecided &= fails
    return class_index


def _names_without_sw(
    rules: Sequence[Mapping[str, Any]], conditions: Sequence[Sequence[_Condition]]
) -> list[tuple[str, ...]]:
    """For each rule: the classes that cannot be told from its own without SW, if there are any."""
    others = [frozenset(c for c in rule if c.quantity != "sw") for rule in conditions]
    groups = []
    for rule, rest in zip(conditions, others, strict=True):
        alike = [other["name"] for other, its in zip(rules, others, strict=True) if its == rest]
        names = tuple(dict.fromkeys(alike))
        groups.append(names if len(rest) < len(set(rule)) and len(names) > 1 else ())
    return groups


def _with_unknown_fluid(
    classes: tuple[FaciesClass, ...], members: Sequence[str]
) -> tuple[FaciesClass, ...]:
    sand = all(facies.sand for facies in classes if facies.name in members)
    name = unknown_fluid_name(members)
    return with_class(
        classes, CPI_CLASSES.get(name) or FaciesClass(name, 1, "#f8f0b0", "Fluid unknown", sand)
    )


def _checked(rule: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(rule, Mapping) or not str(rule.get("name", "")).strip():
        raise WellyMLError("Every class of a scheme needs a name.")
    checked = {"colour" if key == "color" else key: value for key, value in rule.items()}
    name = checked["name"] = str(rule["name"]).strip()
    when = checked.get("when")
    if not isinstance(when, str | list | tuple):
        raise WellyMLError(f'Class {name} needs conditions, such as when = ["clay < 0.25"].')
    checked["when"] = [when] if isinstance(when, str) else [str(text) for text in when]
    for key in checked.keys() - {"name", "when"}:
        if key not in _FIELDS:
            raise WellyMLError(f"Class {name} has an unknown key, {key!r}. {choices(key, _FIELDS)}")
        if type(checked[key]) is not _FIELDS[key]:
            raise WellyMLError(f"The {key} of class {name} must be {_WRITTEN[_FIELDS[key]]}.")
    return checked


def _condition(text: str) -> _Condition:
    match = _CONDITION.fullmatch(text)
    if not match:
        raise WellyMLError(f"{text!r} is not a condition. Write it like 'clay < 0.25'.")
    quantity = (
        match[1].lower() if match[1].lower() in ("clay", "porosity", "sw", *FLAGS) else match[1]
    )
    return _Condition(quantity, _OPERATORS[match[2]], float(match[3]))
