"""Facies classes and their colours."""

import itertools
import re
import zlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from welly_ml.core._errors import WellyMLError


@dataclass(frozen=True)
class FaciesClass:
    """One class: its name, its code in LAS files, and whether it counts as net sand and pay."""

    name: str
    code: int
    colour: str
    description: str = ""
    sand: bool = False
    pay: bool = False

    def __post_init__(self) -> None:
        if not re.fullmatch(r"#[0-9a-fA-F]{6}", self.colour):
            raise WellyMLError(
                f"The colour of class {self.name!r} is {self.colour!r}; write it like '#f0e442'."
            )


# Hues after Okabe and Ito, set apart in lightness too, for readers with colour blindness.
CPI_CLASSES = {
    facies.name: facies
    for facies in [
        FaciesClass("SS", 1, "#f5e642", "Water-filled sandstone", sand=True),
        FaciesClass("SSUHC", 2, "#7fd6b4", "Sandstone, uncommercial hydrocarbons", sand=True),
        FaciesClass("SSCHC", 3, "#00795a", "Sandstone, commercial hydrocarbons", True, True),
        FaciesClass("MUDSS", 4, "#e69f00", "Muddy sandstone"),
        FaciesClass("SMUDST", 5, "#b3a79b", "Sandy mudstone"),
        FaciesClass("MUDST", 6, "#5d5a7d", "Mudstone"),
        FaciesClass("COAL", 7, "#111111", "Coal"),
        FaciesClass("CARB", 8, "#3d9be9", "Carbonate"),
        FaciesClass("SSUF", 9, "#f8f0b0", "Sandstone of unknown fluid", sand=True),
    ]
}

_SANDSTONES = ("SSCHC", "SSUHC", "SS")
_OR = " or "

# Paul Tol's "muted" and "light" schemes.
PALETTE = (
    *("#ddcc77", "#117733", "#88ccee", "#cc6677", "#332288", "#44aa99", "#882255", "#999933"),
    *("#aa4499", "#ee8866", "#77aadd", "#bbcc33", "#ffaabb", "#555555", "#99ddff", "#dddddd"),
)


def name_for_code(code: float) -> str:
    """Letters first, because striplog takes all numeric components for equal."""
    return f"F{code:.0f}"


def unknown_fluid_name(names: Collection[str]) -> str:
    """The class of rock that is one of these, which differ only in their fluid."""
    return "SSUF" if set(names) <= set(_SANDSTONES) else _OR.join(names)


def fluid_groups(classes: Sequence[FaciesClass]) -> dict[int, list[int]]:
    """By the position of each class of unknown fluid: those of the classes that it may be."""
    position = {facies.name: index for index, facies in enumerate(classes)}
    groups = {}
    for name, index in position.items():
        if name == "SSUF":
            groups[index] = [position[member] for member in _SANDSTONES if member in position]
        elif _OR in name and set(name.split(_OR)) <= set(position):
            groups[index] = [position[member] for member in name.split(_OR)]
    return groups


def make_classes(
    names: Iterable[str], known: Mapping[str, Mapping[str, object]] | None = None
) -> tuple[FaciesClass, ...]:
    """Classes with distinct codes, ordered by code. `known` gives fields by class name."""
    known = {name: _with_code(name, (known or {}).get(name, {})) for name in names}
    ordered = sorted(known, key=lambda name: ("code" not in known.get(name, {}), name))
    made: dict[int, FaciesClass] = {}
    for name in ordered:
        sand = name.casefold() in {"sand", "sandstone"}
        usual = CPI_CLASSES.get(name) or FaciesClass(name, 1, "#000000", sand=sand)
        facies = replace(usual, **known.get(name, {}))  # type: ignore[arg-type]
        code = next(code for code in itertools.count(facies.code) if code not in made)
        if name not in CPI_CLASSES and "colour" not in known.get(name, {}):
            facies = replace(facies, colour=_free_colour(name, made.values()))
        made[code] = replace(facies, code=code)
    return tuple(made[code] for code in sorted(made))


def with_class(classes: tuple[FaciesClass, ...], added: FaciesClass) -> tuple[FaciesClass, ...]:
    """The classes and one more after them, under a free code, unless they have one of its name."""
    if any(facies.name == added.name for facies in classes):
        return classes
    taken = {facies.code for facies in classes}
    code = next(code for code in itertools.count(added.code) if code not in taken)
    return (*classes, replace(added, code=code))


def _with_code(name: str, fields: Mapping[str, object]) -> Mapping[str, object]:
    """A class that is named after its code keeps that code."""
    return {"code": int(name[1:]), **fields} if re.fullmatch(r"F-?[0-9]+", name) else fields


def _free_colour(name: str, others: Iterable[FaciesClass]) -> str:
    """Starts from the name, so that a class tends to keep its colour from well to well."""
    start = zlib.crc32(name.encode()) % len(PALETTE)
    turn = PALETTE[start:] + PALETTE[:start]
    used = {facies.colour for facies in others}
    return next((colour for colour in turn if colour not in used), turn[0])
