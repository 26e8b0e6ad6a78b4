"""A well as plain data: what readers make, and what the science is given."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from welly_ml.core._depth import DepthKind
from welly_ml.core._errors import Note, listing
from welly_ml.core._image import ImageLog
from welly_ml.core._units import convert_depth


@dataclass(frozen=True, eq=False)
class Channel:
    """One curve with its ascending depths. Values are floats, or objects for text."""

    mnemonic: str
    depth: np.ndarray
    values: np.ndarray
    unit: str = ""
    description: str = ""
    source: str = ""
    frame: str = ""
    points: bool = False  # as with core plugs, a value stands for that one depth only

    @property
    def run(self) -> tuple[str, str]:
        """The file, and the frame if it has several."""
        return self.source, self.frame

    @property
    def is_text(self) -> bool:
        return self.values.dtype == object

    @cached_property
    def present(self) -> np.ndarray:
        return pd.notna(self.values)

    @cached_property
    def count(self) -> int:
        return int(self.present.sum())

    @cached_property
    def median(self) -> float:
        return float(np.median(self.values[self.present]))

    def without_repeats(self) -> "Channel":
        """One sample per depth: the first that has a value."""
        if (self.depth[1:] > self.depth[:-1]).all():
            return self
        order = np.lexsort((~self.present, self.depth))
        first = order[np.unique(self.depth[order], return_index=True)[1]]
        return replace(self, depth=self.depth[first], values=self.values[first])


class HeaderItem(NamedTuple):
    section: str
    mnemonic: str
    unit: str
    value: object
    description: str


SIMULATED = HeaderItem("Parameter", "SIMULATED", "", "YES", "Made by welly_ml, not measured")


def code_item(mnemonic: str, code: int, name: str) -> HeaderItem:
    """LAS has no code table, so each code gets a line of its own in ~Parameter."""
    return HeaderItem("Parameter", f"{mnemonic}_{code}", "", name, f"{mnemonic} code {code}")


def is_code_item(item: HeaderItem) -> bool:
    return " code " in item.description and item.mnemonic.rpartition("_")[2].lstrip("-").isdecimal()


def code_names(header: Iterable[HeaderItem], mnemonic: str) -> dict[int, str]:
    names = {}
    for item in filter(is_code_item, header):
        curve, _, code = item.mnemonic.rpartition("_")
        if curve.upper() == mnemonic.upper():
            names[int(code)] = str(item.value)
    return names


class Zone(NamedTuple):
    name: str
    top: float
    base: float


@dataclass(frozen=True)
class WellLogs:
    """A well, or the part of it in one file. Depths are in `unit`; those of images, in metres.

    `mapping` is the user's choice of known log for a mnemonic, or None for none.
    `striplogs` are those kept in the Well, untouched until one is named as labels.
    `depth_kind` is other than measured only for a file's run, before it is merged into a well.
    `deviation` is the survey that welly holds: rows of measured depth, inclination and azimuth.
    `draws` are a model's whole-well cases of the interpretation's parameters.
    """

    name: str
    unit: str
    channels: tuple[Channel, ...]
    uwi: str = ""
    header: tuple[HeaderItem, ...] = ()
    zones: tuple[Zone, ...] = ()
    striplogs: Mapping[str, object] = field(default_factory=dict)
    mapping: Mapping[str, str | None] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    files: tuple[str, ...] = ()
    images: Mapping[str, ImageLog] = field(default_factory=dict)
    depth_kind: DepthKind = "measured"
    deviation: np.ndarray | None = field(default=None, compare=False)
    draws: Mapping[str, np.ndarray] | None = field(default=None, compare=False)

    @property
    def simulated(self) -> bool:
        return any(item.mnemonic == SIMULATED.mnemonic for item in self.header) or any(
            channel.mnemonic == SIMULATED.mnemonic for channel in self.channels
        )

    def metres(self, depth: np.ndarray) -> np.ndarray:
        return convert_depth(depth, self.unit, "m")

    def with_curves(self, channels: Iterable[Channel], *notes: str) -> "WellLogs":
        """With these curves added, each in place of any of its name."""
        new = {channel.mnemonic: channel for channel in channels}
        kept = [channel for channel in self.channels if channel.mnemonic not in new]
        added = [Note("added", message) for message in notes]
        if replaced := [c.mnemonic for c in self.channels if c.mnemonic in new]:
            added.append(Note("replaced", f"Made anew: {listing(replaced)}."))
        return replace(self, channels=(*kept, *new.values()), notes=(*self.notes, *added))

    def marked(self, simulated: bool) -> "WellLogs":
        """What a model of simulated wells predicts is itself simulated."""
        if simulated and not self.simulated:
            return replace(self, header=(*self.header, SIMULATED))
        return self

    def without_curves(self, mnemonics: Container[str]) -> "WellLogs":
        return replace(
            self, channels=tuple(c for c in self.channels if c.mnemonic not in mnemonics)
        )

    def in_unit(self, unit: str) -> "WellLogs":
        if unit == self.unit:
            return self
        channels = [
            replace(c, depth=convert_depth(c.depth, self.unit, unit)) for c in self.channels
        ]
        zones = [
            Zone(zone.name, *convert_depth(np.array(zone[1:]), self.unit, unit))
            for zone in self.zones
        ]
        deviation = self.deviation
        if deviation is not None:
            measured = convert_depth(deviation[:, 0], self.unit, unit)
            deviation = np.column_stack([measured, deviation[:, 1:]])
        return replace(
            self, unit=unit, channels=tuple(channels), zones=tuple(zones), deviation=deviation
        )


def unique_name(name: str, taken: Mapping[str, object] | set[str], pattern: str = "{}:{}") -> str:
    """The name itself or, where it is taken, the name with a number."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = pattern.format(name, number)
    return candidate
