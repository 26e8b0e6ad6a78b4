"""Labels from a CPI, a curve of codes or names, or intervals."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, Origin, beds_from_samples
from welly_ml.core._classes import FaciesClass, make_classes, name_for_code
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._logs import Channel, WellLogs, code_names
from welly_ml.core._mapping import map_columns
from welly_ml.core._names import usual_spellings
from welly_ml.core._support_marks import reasons_at
from welly_ml.core._table import select_columns
from welly_ml.facies._cpi import NoLabelsError, classify_cpi, warn_of_cpis
from welly_ml.facies._scheme import Scheme, scheme_classes

_MOST_CLASSES = 100


@dataclass(frozen=True)
class Labels:
    """Beds by well, all of one set of classes. `curve` or `scheme` is what gave them."""

    beds: Mapping[str, Beds]
    classes: tuple[FaciesClass, ...]
    description: str
    curve: str | None = None
    scheme: Scheme | None = None
    names: Mapping[int, str] | None = None

    def as_classes(self, classes: tuple[FaciesClass, ...]) -> "Labels":
        """The same labels in a model's classes, with any that it lacks after them."""
        usual = usual_spellings(facies.name for facies in (*classes, *self.classes))
        if not {usual[c.name] for c in classes} & {usual[c.name] for c in self.classes}:
            raise WellyMLError(
                f"The labels' classes ({listing(c.name for c in self.classes)}) are not the "
                f"model's ({listing(c.name for c in classes)})."
            )
        known = {usual[facies.name] for facies in classes}
        classes += tuple(facies for facies in self.classes if usual[facies.name] not in known)
        position = {usual[facies.name]: i for i, facies in enumerate(classes)}
        position |= {facies.name: i for i, facies in enumerate(classes)}  # the exact name wins
        moved = np.array([position.get(c.name, position[usual[c.name]]) for c in self.classes])
        beds = {well: beds.in_classes(classes, moved) for well, beds in self.beds.items()}
        return replace(self, beds=beds, classes=classes)


def labels_from_cpi(wells: Sequence[WellLogs], scheme: Scheme, quiet: bool = False) -> Labels:
    cpis, reasons = {}, []
    for well in wells:
        try:
            cpis[well.name] = classify_cpi(well, scheme)
        except NoLabelsError as error:
            reasons.append(str(error))
    if not cpis:
        raise NoLabelsError(
            " ".join(reasons[:3]) + " Read each well with its CPI file, or name other labels."
        )
    if not quiet:
        warn_of_cpis(cpis, scheme)
    beds = {name: cpi.beds for name, cpi in cpis.items()}
    return Labels(beds, scheme_classes(scheme), f"CPI, scheme {scheme.name}", scheme=scheme)


def labels_from_curve(
    wells: Sequence[WellLogs], curve: str, names: Mapping[int, str] | None, strict: bool = True
) -> Labels:
    """If `strict`, `names` must name every code."""
    found = [(well, select_columns(well, [curve]).get(curve)) for well in wells]
    channels = {well.name: column.channel.without_repeats() for well, column in found if column}
    if not channels:
        known = sorted({name for well in wells for name in map_columns(well)})
        raise NoLabelsError(f"No well has a curve {curve!r}. {choices(curve, known)}")
    given = checked_names(names)
    codes: dict[str, dict[str, object]] = {}
    named = {
        # Each file numbers its own classes, so a code table holds for its own well only.
        well.name: _class_names(
            well.name, channels[well.name], code_names(well.header, curve) | given, codes
        )
        for well in wells
        if well.name in channels
    }
    usual = usual_spellings(name for samples in named.values() for name in samples.dropna())
    named = {well: samples.map(usual) for well, samples in named.items()}
    unnamed = [
        name[1:]
        for name in codes
        if re.fullmatch(r"F-?[0-9]+", name) and name not in given.values()
    ]
    if strict and given and unnamed:
        raise WellyMLError(f"{curve} has codes that names= lacks: {listing(unnamed)}.")
    classes = _learnable(make_classes(dict.fromkeys(usual.values()), codes))
    position = {facies.name: i for i, facies in enumerate(classes)}
    beds = {
        well.name: beds_from_samples(
            channels[well.name].depth,
            named[well.name].map(position).fillna(-1).to_numpy(dtype=int),
            classes,
            well.unit,
            Origin(well.name, well.uwi, curve, f"Curve {curve}", well.simulated),
            reasons=reasons_at(well, channels[well.name].mnemonic, channels[well.name].depth),
        )
        for well in wells
        if well.name in channels
    }
    return Labels(beds, classes, f"curve {curve}", curve, names=given)


def labels_from_beds(
    beds: Mapping[str, Beds], description: str, names: Mapping[int, str] | None
) -> Labels:
    """Beds of several wells under one set of classes, with codes renamed by `names`."""
    renamed = {name_for_code(code): (name, code) for code, name in checked_names(names).items()}
    every_class = [facies for well_beds in beds.values() for facies in well_beds.classes]
    usual = usual_spellings(facies.name for facies in every_class)
    new_names = usual | {old: name for old, (name, _) in renamed.items()}
    known: dict[str, dict[str, object]] = {}
    for facies in every_class:
        name = new_names[facies.name]
        if facies.name in renamed and name != facies.name:
            known.setdefault(name, {"code": renamed[facies.name][1]})
        else:
            known.setdefault(name, asdict(facies) | {"name": name})
    if len({well_beds.classes for well_beds in beds.values()}) > 1:
        colours = [fields.get("colour") for fields in known.values()]
        for fields in known.values():
            if colours.count(fields.get("colour")) > 1:
                fields.pop("colour", None)
    classes = _learnable(make_classes(known, known))
    position = {facies.name: i for i, facies in enumerate(classes)}
    unified = {}
    for well, well_beds in beds.items():
        moved = np.array([position[new_names[facies.name]] for facies in well_beds.classes])
        unified[well] = well_beds.in_classes(classes, moved)
    return Labels(unified, classes, description, names=checked_names(names))


def checked_names(names: Mapping[int, str] | None) -> dict[int, str]:
    try:
        return {} if names is None else {int(code): str(name) for code, name in names.items()}
    except (AttributeError, TypeError, ValueError):
        raise WellyMLError(
            f"names is {{code: name}}, such as {{1: 'Sand'}}, not {names!r}."
        ) from None


def _class_names(
    well: str, channel: Channel, given: Mapping[int, str], codes: dict[str, dict[str, object]]
) -> pd.Series:
    values = pd.Series(channel.values)
    if channel.is_text:  # codes such as 1, 2 and 2a are text, but 1 is still the code 1
        words = {
            word: int(word) for word in values.dropna().unique() if re.fullmatch(r"-?[0-9]+", word)
        }
        numbered = {word: given.get(code, name_for_code(code)) for word, code in words.items()}
        codes |= {numbered[word]: {"code": code} for word, code in words.items()}
        return values.replace(numbered)
    distinct = np.sort(values.dropna().unique())
    if len(fractions := distinct[distinct % 1 != 0]):
        raise WellyMLError(
            f"{channel.mnemonic} of {well} is not a curve of codes: it holds {fractions[0]:g}. "
            "A continuous curve needs a scheme of cutoffs; to predict its values, use fit_curve "
            "or blind_test(target=...)."
        )
    names = {code: given.get(int(code), name_for_code(code)) for code in distinct}
    for code, name in names.items():
        codes.setdefault(name, {"code": int(code)})
    return values.map(names)


def _learnable(classes: tuple[FaciesClass, ...]) -> tuple[FaciesClass, ...]:
    if len(classes) > _MOST_CLASSES:
        raise WellyMLError(
            f"The labels have {len(classes)} classes, and at most {_MOST_CLASSES} can be learned. "
            "Are they a measurement, or free text?"
        )
    return classes
