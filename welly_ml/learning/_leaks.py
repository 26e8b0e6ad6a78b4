"""The rule against leaks: a model never sees the answer that it is then scored on.

1. Only raw logs are inputs by default. Interpreted curves are inputs only where they are named.
2. What is being learned is never an input, under any of its names.
3. A fitted model is never scored on a training well, or on a sidetrack of one.

Within a blind test, `Folds` keeps each family together, and whatever is fitted is fitted to the
training rows of one fold. tests/learning/test_every_model.py holds every kind of model to all this.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import find_column, map_columns
from welly_ml.core._table import select_columns
from welly_ml.learning._data import WellT
from welly_ml.learning._families import is_among
from welly_ml.learning._inputs import ZONE, Input, resolve_inputs


def choose_inputs(
    wells: Sequence[WellLogs],
    logs: Sequence[str] | None,
    target: str | None,
    classes: Collection[str] = (),
    places: bool = False,
) -> tuple[Input, ...]:
    """The named logs, or else the raw logs and perhaps `places` that do not give the answer away.

    `target` is the curve that is being learned, if it is one, and `classes` the names of labels.
    """
    which = "labelled well" if classes else f"well with {target}"
    inputs = resolve_inputs(wells, logs, places, which)
    names = [item.name for item in inputs]
    if logs is not None:
        refuse_target_as_input(wells, names, target, "label" if classes else "target")
        return inputs
    aliases = _names_of_target(wells, names, target)
    return tuple(
        item for item in inputs if item.name not in aliases and not _spells(classes, item, wells)
    )


def refuse_target_as_input(
    wells: Sequence[WellLogs], logs: Iterable[str], target: str | None, role: str = "target"
) -> None:
    if same := _names_of_target(wells, logs, target):
        raise WellyMLError(f"{listing(same)} is the {role}, so it cannot also be an input.")


def unseen_wells(wells: Sequence[WellT], trained: Mapping[str, str]) -> tuple[WellT, ...]:
    """Those on which a model with the training wells ``{well: family}`` can be scored."""
    seen = {well.family for well in wells if is_among(well.name, trained)}
    blind = tuple(well for well in wells if well.family not in seen)
    if seen:
        names = listing(well.name for well in wells if well.family in seen)
        message = f"The model learned from {names} or their sidetracks"
        if not blind:
            raise WellyMLError(f"{message}, so none is blind. Test it on other wells.")
        warn(f"{message}, so they are left out of the test.")
    return blind


def _names_of_target(
    wells: Sequence[WellLogs], logs: Iterable[str], target: str | None
) -> list[str]:
    """Those of `logs` that in some well are the very curve that `target` names."""
    if target is None:
        return []
    mapped = [(columns, find_column(target, columns)) for columns in map(map_columns, wells)]
    return [
        name
        for name in logs
        if any(curve and find_column(name, columns) is curve for columns, curve in mapped)
    ]


def _spells(classes: Collection[str], item: Input, wells: Sequence[WellLogs]) -> bool:
    """Stratigraphy is an input by default, unless it is what is being learned, from any source."""
    if not (classes and item.place and item.text):
        return False
    words = {zone.name for well in wells for zone in well.zones} if item.name == ZONE else set()
    for well in wells:
        for column in select_columns(well, [item.name]).values():
            words |= set(column.channel.values[column.channel.present])
    return 2 * len(words & set(classes)) >= len(classes)
