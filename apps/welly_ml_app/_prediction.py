"""The choices behind the predicted facies, with the user's corrections and the way back."""

from dataclasses import dataclass, field

import pandas as pd

PICK_COLUMNS = ["well", "top", "base", "facies"]
_MOST_UNDONE = 50

Interval = tuple[float, float, str]  # top, base and class


def _no_rows() -> pd.DataFrame:
    return pd.DataFrame(columns=PICK_COLUMNS)


@dataclass
class Change:
    """What was done to a well's corrections, and what they were before."""

    well: str
    description: str
    picks: list[Interval]
    edits: list[Interval]


@dataclass
class Prediction:
    """`picks` teach the rest of their well, and `edits` change their own depths only.

    `zone` filters what is shown and summed, and never reaches the prediction.
    """

    model: str | None = None
    zone: str | None = None
    min_thickness: float = 0.0
    picks: pd.DataFrame = field(default_factory=_no_rows)
    edits: pd.DataFrame = field(default_factory=_no_rows)
    history: list[Change] = field(default_factory=list)

    def picks_of(self, *wells: str) -> pd.DataFrame | None:
        return _rows_of(self.picks, wells)

    def edits_of(self, *wells: str) -> pd.DataFrame | None:
        return _rows_of(self.edits, wells)

    def corrections(self, well: str) -> tuple[list[Interval], list[Interval]]:
        """The well's picks and its edits."""
        return _intervals(self.picks, well), _intervals(self.edits, well)

    def correct(self, well: str, intervals: list[Interval], teach: bool, description: str) -> None:
        """Each interval takes its depths from any older picks and edits."""
        picks, edits = self.corrections(well)
        for interval in intervals:
            picks, edits = (_outside(older, *interval[:2]) for older in (picks, edits))
            (picks if teach else edits).append(interval)
        self._change(well, picks, edits, description)

    def add_pick(self, well: str, top: float, base: float, facies: str) -> None:
        self.correct(well, [(top, base, facies)], True, f"teaching {facies}")

    def remove(self, well: str, unwanted: list[Interval]) -> None:
        picks, edits = ([i for i in some if i not in unwanted] for some in self.corrections(well))
        self._change(well, picks, edits, "removing corrections")

    def last_change(self, well: str) -> Change | None:
        return next((change for change in reversed(self.history) if change.well == well), None)

    def undo(self, well: str) -> None:
        if change := self.last_change(well):
            self.history = [other for other in self.history if other is not change]
            self._set(well, change.picks, change.edits)

    def _change(
        self, well: str, picks: list[Interval], edits: list[Interval], description: str
    ) -> None:
        change = Change(well, description, *self.corrections(well))
        self.history = [*self.history, change][-_MOST_UNDONE:]
        self._set(well, picks, edits)

    def _set(self, well: str, picks: list[Interval], edits: list[Interval]) -> None:
        def replaced(table: pd.DataFrame, intervals: list[Interval]) -> pd.DataFrame:
            others = table[table["well"] != well].itertuples(index=False, name=None)
            rows = [*others, *((well, *interval) for interval in intervals)]
            return pd.DataFrame(sorted(rows), columns=PICK_COLUMNS)

        self.picks, self.edits = replaced(self.picks, picks), replaced(self.edits, edits)


def as_table(intervals: list[Interval]) -> pd.DataFrame | None:
    return pd.DataFrame(intervals, columns=PICK_COLUMNS[1:]) if intervals else None


def _rows_of(table: pd.DataFrame, wells: tuple[str, ...]) -> pd.DataFrame | None:
    rows = table[table["well"].isin(wells)]
    return rows.reset_index(drop=True) if len(rows) else None


def _intervals(table: pd.DataFrame, well: str) -> list[Interval]:
    rows = table[PICK_COLUMNS].itertuples(index=False, name=None)
    return [(float(top), float(base), facies) for name, top, base, facies in rows if name == well]


def _outside(intervals: list[Interval], top: float, base: float) -> list[Interval]:
    return [
        (upper, lower, facies)
        for old_top, old_base, facies in intervals
        for upper, lower in [(old_top, min(old_base, top)), (max(old_top, base), old_base)]
        if lower > upper
    ]
