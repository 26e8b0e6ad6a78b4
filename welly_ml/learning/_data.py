"""Gathering the wells that a model learns from or is tested on, each with its family."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import pandas as pd

from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import require_well
from welly_ml.core._zones import MissingZoneError
from welly_ml.learning._families import find_families

_MOST_REASONS = 5


class UnusableWellError(WellyMLError):
    """The well has the target, but nothing can be learned from it. The others go on."""


@dataclass(frozen=True, kw_only=True)
class TrainingWell:
    """One well as a science has prepared it. `table` holds its logs by depth in metres."""

    logs: WellLogs
    table: pd.DataFrame
    family: str = ""

    @property
    def name(self) -> str:
        return self.logs.name

    @property
    def samples(self) -> int:
        """How many labelled samples, plugs or windows it has."""
        raise NotImplementedError


WellT = TypeVar("WellT", bound=TrainingWell)


def gather_wells(
    wells: Sequence[WellLogs],
    prepare: Callable[[WellLogs], WellT | None],
    families: Mapping[str, str] | None,
    fewest: int = 1,
    too_few: Callable[[int], str] = lambda samples: "There is nothing to learn from.",
) -> tuple[WellT, ...]:
    """Prepare each well, say which are left out and why, and find the families of the rest.

    `prepare` gives None for a well without the target, which is no fault. `families` are the
    user's, and `too_few` words the error for fewer than `fewest` samples in all.
    """
    names = [well.name for well in wells]
    given = {require_well(name, names): family for name, family in (families or {}).items()}
    usable, reasons = [], []
    for well in wells:
        try:
            if (prepared := prepare(well)) is not None:
                usable.append(prepared)
        except (UnusableWellError, MissingZoneError) as error:
            reasons.append(str(error))
    if len(reasons) > _MOST_REASONS:
        reasons[_MOST_REASONS:] = [f"And {len(reasons) - _MOST_REASONS} more."]
    if (samples := sum(well.samples for well in usable)) < fewest:
        raise WellyMLError(" ".join([too_few(samples), *reasons]))
    if reasons:
        warn(" ".join(["Wells are left out.", *reasons]))
    tables = {well.name: well.table for well in usable}
    found = find_families(tables, {name: given[name] for name in tables if name in given})
    return tuple(replace(well, family=found[well.name]) for well in usable)


def families_of(wells: Sequence[TrainingWell]) -> dict[str, str]:
    return {well.name: well.family for well in wells}


def any_simulated(wells: Sequence[TrainingWell]) -> bool:
    return any(well.logs.simulated for well in wells)
