"""Tables of tops and of labelled intervals, as each well's zones and beds."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from welly_ml.core._beds import Beds, Origin, beds_from_intervals
from welly_ml.core._classes import make_classes
from welly_ml.core._errors import Note, WellyMLError, listing, warn
from welly_ml.core._grid import EPSILON
from welly_ml.core._logs import WellLogs, Zone
from welly_ml.core._names import usual_spellings
from welly_ml.core._stratigraphy import FORMATION, Top, begun_zone, rank_of, zones_from_tops
from welly_ml.io._by_well import (
    Tables,
    notes_of_depths_outside,
    sheets_by_well,
    warn_of_problems,
    warn_of_wells_left_without,
)
from welly_ml.io._export_tops import NO_BED
from welly_ml.io._interval_rows import IntervalRow, fit_as_labels, fit_as_tops, label_rows, top_rows
from welly_ml.io._roles import in_unit
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import NO_OPTIONS, TableOptions, naming
from welly_ml.io._wide_tops import listed_tops

# Up to this share of a well's rows, or of their thickness, faults count as slips of the keyboard
# and are left out with a warning. Beyond it the table has probably been misunderstood.
_MOST_SLIPS = 0.25


class OwnRows(NamedTuple):
    """One well's rows of a table, and notes of those that were left out."""

    rows: list[IntervalRow]
    notes: tuple[Note, ...] = ()
    file: str = ""

    def edges(self, unit: str) -> tuple[np.ndarray, np.ndarray]:
        """The tops and bases in `unit`."""
        stated = np.array([row.unit for row in self.rows], dtype=object)
        tops = np.array([row.top for row in self.rows], dtype=float)
        bases = np.array([row.base for row in self.rows], dtype=float)
        return in_unit(tops, stated, unit), in_unit(bases, stated, unit)


def add_tops(
    wells: Sequence[WellLogs], table: Tables | OwnRows, options: TableOptions = NO_OPTIONS
) -> tuple[list[WellLogs], list[Note]]:
    """The wells with the table's zones, and notes of what matches no well."""
    parts, notes = _parts(wells, table, True, options)
    doubts: list[Note] = []
    zoned = [_with_zones(w, parts[w.name], doubts) if w.name in parts else w for w in wells]
    warn_of_problems(doubts)
    return zoned, notes


def with_own_tops(well: WellLogs, sheet: Sheet) -> WellLogs:
    """The well with the zones of a table that came in its own file."""
    file = well.files[0] if well.files else ""
    return _with_zones(well, _well_rows([replace(sheet, file=file)], tops=True), [])


def read_labels(
    wells: Sequence[WellLogs], table: Tables | OwnRows, options: TableOptions = NO_OPTIONS
) -> tuple[dict[str, Beds], list[Note]]:
    """Each well's labelled intervals, and a note of the table's wells that match none."""
    parts, notes = _parts(wells, table, False, options)
    classes = make_classes(row.name for part in parts.values() for row in part.rows)
    beds, doubts = {}, list[Note]()
    for well in wells:
        if part := parts.get(well.name):
            tops, bases, names = _without_overlaps(part, well, doubts)
            origin = Origin(well.name, well.uwi, "Labels")
            reasons = _reasons_at(part, well.unit, (tops + bases) / 2)
            beds[well.name] = beds_from_intervals(
                tops, bases, names, classes, well.unit, origin, reasons=reasons
            )
    warn_of_problems(doubts)
    return beds, notes


def _reasons_at(part: OwnRows, unit: str, depth: np.ndarray) -> np.ndarray | None:
    """None unless some row is marked as unsupported."""
    reasons = np.full(len(depth), "", dtype=object)
    for row, top, base in zip(part.rows, *part.edges(unit), strict=True):
        if row.reason:
            reasons[(depth > top) & (depth < base)] = row.reason
    return reasons if reasons.any() else None


def split_by_well(
    wells: Sequence[WellLogs], table: Tables, tops: bool, options: TableOptions = NO_OPTIONS
) -> tuple[dict[str, OwnRows], list[Note]]:
    """Each well's rows. It takes only the wells' names, so their logs need not have been read."""
    if tops:
        sheets, notes = sheets_by_well(wells, table, fit_as_tops, options, reshape=listed_tops)
    else:
        sheets, notes = sheets_by_well(wells, table, fit_as_labels, options)
    parts = {name: _well_rows(own_sheets, tops) for name, own_sheets in sheets.items()}
    left_out = [note for part in parts.values() for note in part.notes]
    if not any(part.rows for part in parts.values()):
        reasons = " ".join(note.message for note in left_out[:3])
        raise WellyMLError(f"{next(iter(parts.values())).file}: no row can be used. {reasons}")
    warn_of_problems(left_out)
    if tops:
        warn_of_wells_left_without(wells, parts, notes)
    else:
        parts = _spelt_alike({name: part for name, part in parts.items() if part.rows})
        notes = [note for note in notes if note.kind == "unmatched"]
    return parts, notes


def _parts(
    wells: Sequence[WellLogs], table: Tables | OwnRows, tops: bool, options: TableOptions
) -> tuple[dict[str, OwnRows], list[Note]]:
    if isinstance(table, OwnRows):
        return {well.name: table for well in wells}, []
    return split_by_well(wells, table, tops, options)


def _well_rows(sheets: Sequence[Sheet], tops: bool) -> OwnRows:
    rows: list[IntervalRow] = []
    notes: list[Note] = []
    for sheet in sheets:
        with naming(sheet.place):
            read = top_rows(sheet, notes) if tops else label_rows(sheet, notes)
            rows += [row for row in _without_slips(read, sheet, notes) if row.name]
    return OwnRows(rows, tuple(notes), listing(dict.fromkeys(sheet.file for sheet in sheets)))


def _without_slips(rows: list[IntervalRow], sheet: Sheet, notes: list[Note]) -> list[IntervalRow]:
    """A base above its top is a mistyped depth, which the neighbour that shares it has too."""
    inverted = [i for i, row in enumerate(rows) if row.base < row.top]
    if not inverted:
        return rows
    if len(inverted) > _MOST_SLIPS * len(rows):
        line = rows[inverted[0]].line
        raise WellyMLError(f"line {line} needs depths with the top above the base.")
    faulty = set(inverted)
    for i in inverted:
        row, above, below = rows[i], rows[max(i - 1, 0)], rows[min(i + 1, len(rows) - 1)]
        if above.base == row.top and above.top < row.base:
            faulty.add(i - 1)
        elif below.top == row.base:
            faulty.add(i + 1)
    lines = listing(sorted({rows[i].line for i in faulty}))
    message = (
        f"Left out, since a base is above its top or the row shares that depth: line {lines}. "
        "Correct the depths."
    )
    notes.append(Note("problem", message, sheet.place))
    return [row for i, row in enumerate(rows) if i not in faulty]


def _spelt_alike(parts: dict[str, OwnRows]) -> dict[str, OwnRows]:
    usual = usual_spellings(row.name for part in parts.values() for row in part.rows)
    by_letters = defaultdict(set)
    for name in usual.values():
        by_letters[name.casefold()].add(name)
    if alike := [" and ".join(sorted(names)) for names in by_letters.values() if len(names) > 1]:
        warn(
            f"The classes {listing(alike, 5)} differ only in case. Codes this short are kept "
            "apart; if they are one class, spell them alike."
        )
    return {
        well: part._replace(rows=[row._replace(name=usual[row.name]) for row in part.rows])
        for well, part in parts.items()
    }


def _with_zones(well: WellLogs, part: OwnRows, doubts: list[Note]) -> WellLogs:
    """What deserves a warning about the zones is added to `doubts`."""
    if not part.rows:
        return replace(well, notes=(*well.notes, *part.notes))
    depths, bases = part.edges(well.unit)
    tops = [
        Top(row.name, depth, base, row.rank)
        for row, depth, base in zip(part.rows, depths.tolist(), bases.tolist(), strict=True)
    ]
    bottom = max([depths.max() + 1, *(c.depth[-1] for c in well.channels if len(c.depth))])
    zones = [zone for zone in zones_from_tops(tops, float(bottom)) if zone.name != NO_BED]
    usual = usual_spellings(zone.name for zone in zones)
    zones = [zone._replace(name=usual[zone.name]) for zone in zones]
    extents = np.array([(zone.top, zone.base) for zone in zones]).reshape(-1, 2)
    outside = notes_of_depths_outside(well, extents, "tops", part.file)
    doubts += outside
    assumed = [Note("assumed", text, part.file) for text in _assumptions(tops, zones, bottom)]
    return replace(well, zones=tuple(zones), notes=(*well.notes, *part.notes, *outside, *assumed))


def _assumptions(tops: Sequence[Top], zones: Sequence[Zone], bottom: float) -> list[str]:
    present = {zone.name.casefold() for zone in zones} | {NO_BED.casefold()}
    begun = dict.fromkeys(filter(None, map(begun_zone, tops)))
    messages = []
    if absent := [name for name in begun if name.casefold() not in present]:
        messages.append(f"Taken as absent, since they have no thickness: {listing(absent)}.")
    groups = [zone for zone in zones if rank_of(zone.name) < FORMATION]
    if open_ended := [zone.name for zone in groups if zone.base == bottom]:
        messages.append(
            f"With no base and no group below, {listing(open_ended)} is taken to hold every "
            "formation down to the end of the logs."
        )
    return messages


def _without_overlaps(
    part: OwnRows, well: WellLogs, doubts: list[Note]
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """Depths that two rows give to different classes are left unlabelled, if they are few."""
    (tops, bases), names = part.edges(well.unit), [row.name for row in part.rows]
    if flat := [row.line for row in part.rows if row.top == row.base]:
        message = f"Left out, since they have no thickness: line {listing(flat, 5)}."
        doubts.append(Note("problem", message, part.file))
    order = np.argsort(tops, kind="stable")
    order = order[bases[order] > tops[order]]
    if (tops[order][1:] >= bases[order][:-1] - EPSILON).all():
        return tops, bases, names
    edges = np.unique([tops, bases])
    claims: dict[int, set[str]] = defaultdict(set)
    for top, base, name in zip(tops, bases, names, strict=True):
        for piece in range(np.searchsorted(edges, top), np.searchsorted(edges, base)):
            claims[piece].add(name)
    disputed = sorted(piece for piece, classes in claims.items() if len(classes) > 1)
    thickness = np.diff(edges)
    if thickness[disputed].sum() > _MOST_SLIPS * thickness[list(claims)].sum():
        return tops, bases, names  # which beds_from_intervals refuses, naming the first overlap
    if disputed:
        message = (
            f"In {well.name}, intervals of different classes overlap over "
            f"{thickness[disputed].sum():.4g} {well.unit}, first at {edges[disputed[0]]:g}. "
            "Those depths are left unlabelled."
        )
        doubts.append(Note("problem", message, part.file))
    agreed = np.array(sorted(set(claims) - set(disputed)))
    return edges[agreed], edges[agreed + 1], [min(claims[piece]) for piece in agreed.tolist()]
