"""What can be done to each well of a batch."""

import hashlib
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from welly_ml.batch._plan import WellPlan
from welly_ml.batch._results import ZONES
from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import select_columns
from welly_ml.core._zones import Interval, Intervals, interval_for
from welly_ml.facies._compare import summary_row
from welly_ml.facies._cpi import NoLabelsError
from welly_ml.facies._labels import Labels, labels_from_beds
from welly_ml.facies._scheme import SchemeLike
from welly_ml.io._export import rendered
from welly_ml.io._export_tables import tops_rows
from welly_ml.io._intervals import read_labels
from welly_ml.io._labels import resolve_labels
from welly_ml.learning._model import Model, fitted_of, load_model


class Made(NamedTuple):
    files: dict[str, bytes]
    summary: dict[str, Any]


class Job(Protocol):
    """A dataclass. Its `repr` tells whether an earlier run's results still hold."""

    @property
    def ending(self) -> str:
        """What follows a well's name in the names of its files."""

    @property
    def writes_wells(self) -> bool:
        """Whether its files hold wells, and not striplogs."""

    @property
    def has_report(self) -> bool:
        """Whether a report.html in its folder is taken to describe it."""

    def __call__(self, well: WellLogs, plan: WellPlan) -> Made: ...


class Packed:
    """A model as the bytes of its file, which is how it travels and how a change to it shows."""

    def __init__(self, model: Any) -> None:
        with tempfile.TemporaryDirectory() as folder:
            self.content = model.save(Path(folder, "model")).read_bytes()
        self.model = fitted_of(model, Model, "A batch")

    @cached_property
    def model(self) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "model").write_bytes(self.content)
            return fitted_of(load_model(Path(folder, "model")), Model, "A batch")

    def __getstate__(self) -> dict[str, bytes]:
        return {"content": self.content}

    def __repr__(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class PredictFacies:
    packed: Packed
    formats: Sequence[str]
    interval: Intervals | None
    min_thickness: float
    plot: str | None
    scale: float
    ending = "_facies"
    writes_wells = False
    has_report = True

    def __call__(self, well: WellLogs, plan: WellPlan) -> Made:
        model = self.packed.model
        beds, _ = self.beds(well, plan)
        reference = model.reference_beds([well]).get(well.name)
        blind = not model.has_seen(well.name) and "picks" not in plan.tables
        files = rendered(beds, plan.stem + self.ending, self.formats)
        if self.plot:
            files[f"{plan.stem}{self.ending}.{self.plot}"] = self._drawn(well, beds, reference)
        return Made(files, summary_row(well, beds, reference, blind))

    def _drawn(self, well: WellLogs, beds: Beds, reference: Beds | None) -> bytes:
        from welly_ml.host._striplogs import to_striplog
        from welly_ml.results._paper import paper_file

        facies, labels = to_striplog(beds), to_striplog(reference) if reference else None
        interval = interval_for(well, self.interval)
        return paper_file(well, str(self.plot), facies, labels, self.scale, interval, None)

    def beds(self, well: WellLogs, plan: WellPlan) -> tuple[Beds, list[str]]:
        interval = interval_for(well, self.interval)
        picks = (
            read_labels([well], plan.tables["picks"])[0][well.name]
            if "picks" in plan.tables
            else None
        )
        return self.packed.model.predict_beds(well, interval, self.min_thickness, picks)


@dataclass(frozen=True)
class PredictCurve:
    packed: Packed
    formats: Sequence[str]
    interval: Intervals | None
    tie: bool | Interval
    repair: bool
    elastic: bool
    ending: str
    writes_wells = True
    has_report = False

    def __call__(self, well: WellLogs, plan: WellPlan) -> Made:
        from welly_ml.conditioning._edit import quality_flags
        from welly_ml.curves._elastic import with_elastic
        from welly_ml.curves._repair import with_repair

        model, interval = self.packed.model, interval_for(well, self.interval)
        measured = model.KIND == "curve" and bool(select_columns(well, [model.target.column]))
        made = model.predict_curves(well, interval, measured and self.tie)
        if self.repair and measured:
            made = with_repair(made, model, quality_flags(well, None, {}), (), interval)
        if self.elastic:
            made = with_elastic(made, dict.fromkeys(["DT", "DTS", "RHOB"]))
        new = {c.mnemonic: c for c in made.channels if c not in well.channels}
        predicted = next(curve for name, curve in new.items() if name.endswith("_ML"))
        depth = predicted.depth[predicted.present]
        if len(depth) == 0:
            raise WellyMLError(f"No depth of {well.name} is supported. {made.notes[-1].message}")
        summary = {"top": depth[0], "base": depth[-1], "unit": well.unit, "samples": len(depth)}
        summary["median"] = float(np.nanmedian(predicted.values))
        if novel := new.get(f"{predicted.mnemonic}_NOVEL"):
            summary["unfamiliar"] = float(np.nanmean(novel.values))
        summary["blind"] = not model.has_seen(well.name) and not (self.tie and measured)
        summary[ZONES] = tops_rows(well)
        return Made(rendered(made, plan.stem + self.ending, self.formats), summary)


@dataclass(frozen=True)
class Labelling:
    """`source` is "cpi", "tops" or a curve; or None for the well's own rows of a table."""

    source: str | None
    scheme: SchemeLike
    names: Mapping[int, str] | None = None

    def __call__(self, well: WellLogs, plan: WellPlan) -> Labels:
        if self.source == "tops" and well.zones:
            from welly_ml.host._striplogs import zones_to_striplog

            return resolve_labels(
                [well], zones_to_striplog(well.zones, well.unit), names=self.names
            )
        if self.source and (self.source.lower() == "cpi" or select_columns(well, [self.source])):
            return resolve_labels([well], self.source, self.scheme, self.names)
        if "labels" not in plan.tables:
            raise NoLabelsError(
                f"{well.name} has no {self.source or 'rows in the table of labels'}."
            )
        beds = read_labels([well], plan.tables["labels"])[0]
        return labels_from_beds(beds, "labelled intervals", self.names)


@dataclass(frozen=True)
class Convert:
    formats: Sequence[str]
    labelling: Labelling | None
    has_report = False

    @property
    def writes_wells(self) -> bool:
        return self.labelling is None

    @property
    def ending(self) -> str:
        return "_labels" if self.labelling else ""

    def __call__(self, well: WellLogs, plan: WellPlan) -> Made:
        stem = plan.stem + self.ending
        if self.labelling is None:
            summary = {"curves": len(well.channels), ZONES: tops_rows(well)}
            return Made(rendered(well, stem, self.formats), summary)
        beds = self.labelling(well, plan).beds.get(well.name)
        if beds is None or len(beds) == 0:
            raise NoLabelsError(f"{well.name} has no labels.")
        return Made(rendered(beds, stem, self.formats), {"beds": len(beds)})
