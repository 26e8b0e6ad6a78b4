"""Everything that the user has chosen, and the calls that those choices mean.

The names of the fields are keys of the study file. Add fields, with defaults, but rename none.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

import welly_ml
from welly_ml_app._code import Call, Step, call

CUTOFFS = welly_ml.Scheme.CLAY_CUTOFFS
EXAMPLES = {
    "Simulated field": "datasets.simulate_field",
    "Volve": "datasets.load_volve",
    "Simulated images": "datasets.simulate_images",
}


@dataclass
class TableFile:
    """An uploaded table. `used` is it or a copy under plain headings, once it can be read."""

    original: Path
    used: Path | None = None
    problem: str = ""


def usable(tables: list[TableFile]) -> list[Path]:
    return [table.used for table in tables if table.used]


@dataclass
class Reading:
    """`depth_units` and `wells` are by the end of a file's path."""

    example: str | None = None
    depth_units: dict[str, str] = field(default_factory=dict)
    wells: dict[str, str] = field(default_factory=dict)
    depth_column: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    tops: list[TableFile] = field(default_factory=list)
    core: list[TableFile] = field(default_factory=list)
    surveys: list[TableFile] = field(default_factory=list)
    pictures: list[Step] = field(default_factory=list)
    mapping: dict[str, str | None] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def read(self, paths: list[Path]) -> Call:
        return call(
            "read_project",
            paths,
            depth_unit=dict(self.depth_units),
            wells=dict(self.wells),
            columns=self.depth_column and {"depth": self.depth_column},
            decimal=self.decimal,
            encoding=self.encoding,
            allow_empty=True,
        )

    def steps(self, names: list[str]) -> list[Step]:
        steps = [Step(call("ml.with_tops", usable(self.tops)))] if usable(self.tops) else []
        if usable(self.surveys):
            steps.append(Step(call("ml.with_surveys", usable(self.surveys))))
        steps += [step for step in self.pictures if step.well in names]
        if self.mapping or self.units:
            steps.append(
                Step(call("ml.with_mapping", mapping=dict(self.mapping), units=dict(self.units)))
            )
        return steps

    def core_steps(self) -> list[Step]:
        """Apart from the others, so that adding plugs makes no model of facies stale."""
        return [Step(call("ml.with_core", usable(self.core)))] if usable(self.core) else []


@dataclass
class Quality:
    wells_out: list[str] = field(default_factory=list)
    logs_out: list[tuple[str, str]] = field(default_factory=list)
    edits: list[Step] = field(default_factory=list)
    mask: bool = False
    normalise: list[str] = field(default_factory=list)
    key_wells: list[str] = field(default_factory=list)
    by_zone: bool = False
    plugs: Path | None = None  # those being matched to the logs

    def steps(self, names: list[str]) -> list[Step]:
        """Choices about wells that are no longer among `names` are passed over."""
        kept = [name for name in names if name not in self.wells_out]
        logs: dict[str, list[str]] = {}
        for well, log in self.logs_out:
            if well in kept:
                logs.setdefault(well, []).append(log)
        steps = [step for step in self.edits if step.well in kept]
        if logs or kept != names:
            steps.append(
                Step(call("ml.without", wells=[n for n in names if n not in kept], logs=logs))
            )
        if self.mask:
            steps.append(Step(call("ml.mask_bad_data")))
        if self.normalise:
            keys = [name for name in self.key_wells if name in kept]
            steps.append(
                Step(
                    call("ml.normalise", list(self.normalise), key_wells=keys, by_zone=self.by_zone)
                )
            )
        return steps


@dataclass
class Classes:
    source: str = "CPI"
    sand: float = CUTOFFS["C"][0]
    muddy: float = CUTOFFS["C"][1]
    mud: float = CUTOFFS["C"][2]
    sw: tuple[float, float] = (0.6, 0.9)
    carbonate: bool = False
    scheme_file: Path | None = None
    curve: str | None = None
    names: dict[int, str] = field(default_factory=dict)
    tables: list[TableFile] = field(default_factory=list)

    @property
    def letter(self) -> str | None:
        cutoffs = (self.sand, self.muddy, self.mud)
        return next((k for k, v in CUTOFFS.items() if v == cutoffs and self.sw == (0.6, 0.9)), None)

    def scheme(self) -> Call:
        if self.scheme_file:
            return call("Scheme.load", self.scheme_file)
        clay = self.letter or [self.sand, self.muddy, self.mud]
        return call(
            "Scheme.from_cutoffs", clay, sw=not self.letter and self.sw, carbonate=self.carbonate
        )

    def arguments(self) -> dict[str, Any]:
        if self.source == "Curve" and self.curve:
            return {"labels": self.curve, "names": dict(self.names)}
        if self.source == "Table" and usable(self.tables):
            return {"labels": usable(self.tables)}
        return {"scheme": self.scheme()}


@dataclass
class Interpretation:
    """`tables` are the parameters of each edited well, and `undo` the earlier ones."""

    use_model: bool = True
    by_classes: bool = False
    cutoffs: dict[str, float] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    undo: dict[str, list[pd.DataFrame | None]] = field(default_factory=dict)


@dataclass
class Training:
    """Empty `wells` and `logs` mean all that suit."""

    wells: list[str] = field(default_factory=list)
    logs: list[str] = field(default_factory=list)
    zone: str | None = None
    recipes: list[str] = field(default_factory=lambda: ["auto"])
