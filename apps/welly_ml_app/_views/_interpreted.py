"""One well's interpretation as every page shows it, and the edits to its parameters."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

import welly_ml
from welly_ml_app import _notices
from welly_ml_app._widgets import attempt
from welly_ml_app._workspace import Run, Workspace

_MOST_UNDONE = 10
_FOOT = 0.3048


@dataclass(frozen=True, eq=False)
class Interpreted:
    """`cpi` is the well with its interpreted curves. `facies` is None if they give no classes."""

    name: str
    cpi: Any
    facies: Any
    status: str
    cautions: list[str]
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __repr__(self) -> str:
        """It stands in the keys of what is made from it."""
        return f"<{self.token}>"

    @cached_property
    def parameters(self) -> pd.DataFrame:
        return self.cpi.ml.parameters()

    @cached_property
    def samples(self) -> pd.DataFrame:
        """The curves that lines are drawn from, with the row of parameters of each sample."""
        table = self.cpi.ml.table().reindex(columns=["RT", "VSH_INT", "PHI_INT", "SW_INT"])
        depth = table.index / (_FOOT if self.cpi.ml.depth_unit == "ft" else 1)
        return table.assign(row=self.parameters["top"].searchsorted(depth, "right") - 1)

    @cached_property
    def _summaries(self) -> dict[str, pd.DataFrame]:
        return {}

    def summary(self, space: Workspace) -> pd.DataFrame:
        chosen = space.interpretation
        rule = repr((chosen.by_classes, chosen.cutoffs))
        if rule not in self._summaries:
            facies = self.facies if chosen.by_classes else None
            with _notices.collected():  # its remarks say the same
                self._summaries[rule] = self.cpi.ml.zone_summary(facies, **chosen.cutoffs)
        return self._summaries[rule]


def cpi_run(space: Workspace) -> Run | None:
    """The model of the interpreter's parameters: the one chosen for facies, or else any."""
    runs = [space.runs.get(space.prediction.model or ""), *space.runs.values()]
    return next((run for run in runs if run and isinstance(run.model, welly_ml.CpiModel)), None)


def interpreted(space: Workspace, name: str) -> Interpreted:
    """From the well's edited table; or else from the CPI model; or else from its logs alone."""
    table = space.interpretation.tables.get(name)
    run = cpi_run(space) if table is None and space.interpretation.use_model else None
    picks = space.prediction.picks_of(name) if run else None
    if run and picks is not None and not picks["facies"].isin(run.model.classes.index).all():
        picks = None  # they were made for a model of other classes
    scheme = replace(space.classes, carbonate=True).scheme()
    steps = space.reading.core_steps() if run else []  # only a model uses plugs

    def make(_: Any) -> Interpreted:
        well = space.project(steps).ml.well(name)
        with _notices.collected() as cautions:
            cpi = well.ml.interpret(run.model if run else table, picks=picks)
            try:
                facies = cpi.ml.cpi_facies(scheme.on(welly_ml))
            except welly_ml.WellyMLError as error:
                facies = None
                cautions.append(f"There are no classes. {error}")
        return Interpreted(name, cpi, facies, _status(name, table, run), cautions)

    given = [None if frame is None else frame.to_numpy().tolist() for frame in (table, picks)]
    return space.derived(("interpreted", name, given, run and run.key, scheme, steps), make)


def _status(name: str, table: pd.DataFrame | None, run: Run | None) -> str:
    if table is not None:
        return "Parameters as you edited them."
    if run is None:
        return "Parameters picked from the logs alone: a first pass, to be checked."
    own = ", this well's or its sidetrack's among them" if run.model.has_seen(name) else ""
    return f"Parameters learned from the CPIs of {len(run.model.wells)} wells{own}."


def change(space: Workspace, name: str, cells: Mapping[tuple[int, str], Any]) -> None:
    """Set values by row and column, in one row or in all. None has a value picked again."""
    table = interpreted(space, name).parameters.astype(object)
    for (row, column), value in cells.items():
        table.loc[table.index if space.view.get("interpret.all zones") else row, column] = value
    use_table(space, name, table.infer_objects())


def use_table(space: Workspace, name: str, table: pd.DataFrame | None) -> None:
    """A table that the interpretation refuses is taken back, and the reason is shown."""
    chosen = space.interpretation
    before = chosen.tables.get(name)

    def apply() -> None:
        _set(space, name, table)
        interpreted(space, name)
        # Of one well only, since the study is written after every click.
        chosen.undo = {name: [*chosen.undo.get(name, []), before][-_MOST_UNDONE:]}

    attempt(space, apply, lambda: _set(space, name, before))


def undo(space: Workspace, name: str) -> None:
    space.failure = None
    if earlier := space.interpretation.undo.get(name):
        _set(space, name, earlier.pop())


def _set(space: Workspace, name: str, table: pd.DataFrame | None) -> None:
    if table is None:
        space.interpretation.tables.pop(name, None)
    else:
        space.interpretation.tables[name] = table
