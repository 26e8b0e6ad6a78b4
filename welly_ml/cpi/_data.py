"""Wells with a CPI, each with the parameters recovered from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Intervals, depth_ranges, inside, interval_for
from welly_ml.facies._equations import cpi_curves, has_cpi
from welly_ml.interpretation._evaluate import Properties
from welly_ml.interpretation._evidence import gather_evidence
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.interpretation._recovery import NoCpiError, Recovery, recover
from welly_ml.interpretation._review import unexplained_share
from welly_ml.learning._data import TrainingWell, UnusableWellError, gather_wells
from welly_ml.learning._folds import Folds

_MUCH_UNEXPLAINED = 0.3  # of a CPI's length


@dataclass(frozen=True, kw_only=True)
class CpiWell(TrainingWell):
    """`cpi` is on the rows of `table`, and blank outside any interval. `curves` are its names."""

    cpi: Properties
    curves: Mapping[str, str]
    recovery: Recovery

    @property
    def samples(self) -> int:
        return len(self.recovery.rows)

    def only(self, rows: np.ndarray) -> "CpiWell | None":
        """The well recovered again from a mask of its samples, or None if they are too few."""
        if rows.all():
            return self
        kept = np.zeros(len(self.table), bool)
        kept[self.recovery.rows[rows]] = True
        cpi = Properties(*np.where(kept, self.cpi, np.nan))
        try:
            recovery = recover(self.recovery.evidence, self.recovery.picked, cpi)
        except NoCpiError:
            return None
        return replace(self, cpi=cpi, recovery=recovery)


def cpi_wells(
    wells: Sequence[WellLogs], interval: Intervals | None, families: Mapping[str, str] | None
) -> tuple[CpiWell, ...]:
    def prepare(well: WellLogs) -> CpiWell | None:
        if not has_cpi(well):
            return None
        wanted = interval_for(well, interval)
        ranges = None if wanted is None else depth_ranges(well, wanted)
        try:
            evidence = gather_evidence(well)
        except WellyMLError as error:
            raise UnusableWellError(str(error)) from None
        cpi, curves = cpi_curves(well, evidence.depth)
        if ranges is not None:
            cpi = Properties(*np.where(inside(evidence.depth, ranges), cpi, np.nan))
        try:
            recovery = recover(evidence, pick_parameters(evidence), cpi)
        except NoCpiError as error:
            raise UnusableWellError(f"{well.name}: {error}.") from None
        return CpiWell(logs=well, table=evidence.table, cpi=cpi, curves=curves, recovery=recovery)

    def too_few(samples: int) -> str:
        return (
            "No well has a CPI to learn from: a shale volume (VSH or VWCL) or a porosity (PHIE, "
            "PHIF or PHIT) beside the raw logs. Without one, use interpret() with no model."
        )

    return gather_wells(wells, prepare, families, too_few=too_few)


def warn_of_doubts(wells: Sequence[CpiWell]) -> None:
    """One warning for each thing that makes the CPIs poor teachers."""
    porosities = {well.curves["phi"] for well in wells if "phi" in well.curves}
    if "PHIE" in porosities and len(porosities) > 1:
        warn(
            f"The CPIs mix effective and total porosity ({listing(sorted(porosities))}), so "
            "PHI_INT will lie between the two in shaly rock. Train on wells of one kind."
        )
    if blind := [
        well.name
        for well in wells
        if "sw" in well.curves and np.isnan(well.recovery.samples.readings.rt).all()
    ]:
        warn(f"There is no deep resistivity in {listing(blind, 4)}, so SW teaches nothing there.")
    if poor := [w.name for w in wells if unexplained_share(w.recovery) > _MUCH_UNEXPLAINED]:
        warn(
            f"Over {_MUCH_UNEXPLAINED:.0%} of the CPI of {listing(poor, 4)} follows none of the "
            "equations, so the model can only come near it. The column unexplained of "
            "well.ml.parameters() gives the depths."
        )


def folds_of(wells: Sequence[CpiWell], count: int) -> Folds:
    return Folds.of(wells, [well.recovery.samples.readings.depth for well in wells], count)


def by_well(wells: Sequence[CpiWell], rows: np.ndarray) -> list[tuple[CpiWell, np.ndarray]]:
    """The wells that a mask from `folds_of` touches, each with its part of the mask."""
    parts = np.split(rows, np.cumsum([well.samples for well in wells])[:-1])
    return [(well, part) for well, part in zip(wells, parts, strict=True) if part.any()]
