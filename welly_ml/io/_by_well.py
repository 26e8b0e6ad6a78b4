"""Sharing tables out among wells: by a column of wells, a title, or a sheet's or file's name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from welly_ml.core._depth import is_impossible
from welly_ml.core._errors import Note, WellyMLError, listing, warn
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import api_key, finder, is_misspelling, require_well, well_key
from welly_ml.io._roles import (
    filled_down,
    find_column,
    is_rounded_api,
    uwi_column,
    well_in_titles,
    wells_of_blocks,
)
from welly_ml.io._run import NotALogError
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import (
    Table,
    TableOptions,
    has_numbers,
    naming,
    sheet_readers,
    table_name,
    tables_in,
)

Tables: TypeAlias = Table | Iterable[PathLike] | Mapping[str, Table]

# How well a sheet suits its purpose, higher being better. It raises if the sheet is of no use.
Fit: TypeAlias = Callable[[Sheet], int]
# A sheet in the usual layout, or None if it needs no change. It is given a way to find wells.
Reshape: TypeAlias = Callable[[Sheet, Callable[[str], str | None]], Sheet | None]
_RESHAPED_FIT = -1  # among other tables, a grid of numbers is the least sure to be the one meant

_CONTENT = (
    "actual|current|final|data|analysis|description|surveys?|dev|deviation|trajectory|cores?"
    "|plugs?|rcal?|perm|poro|tops?|formations?|groups?|members?|zones?|markers?|picks?|facies"
    "|labels?|litho|lithology|sheet"
)
# Ways to take the words for a table's content out of its name, from the most cautious on.
_CONTENT_WORDS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![a-z])({_CONTENT})(?![a-z])",
        rf"(?<![a-z])({_CONTENT})([ _#-]*\d\d?$|(?![a-z]))",
        rf"({_CONTENT}){{1,3}}$",
    )
]
_LOG_SUFFIXES = (".las", ".dlis", ".lis")


class _Candidate(NamedTuple):
    """A sheet is `optional` if it was found in a folder or among a workbook's other sheets."""

    sheet: Sheet
    fit: int
    optional: bool


class WellFinder:
    """Finds a well by any spelling of its name, or by its UWI or API number."""

    def __init__(self, wells: Sequence[WellLogs]) -> None:
        self.names = [well.name for well in wells]
        self._by_name = finder(self.names)
        self._uwis = {well.uwi: well.name for well in wells if well.uwi}
        self._by_uwi = finder(self._uwis)
        self._by_api: dict[str, set[str]] = defaultdict(set)
        for well in wells:
            stated = [str(item.value) for item in well.header if item.mnemonic in ("API", "APIN")]
            for key in filter(None, map(api_key, [well.name, well.uwi, *stated])):
                self._by_api[key].add(well.name)
        self._with_api = set().union(*self._by_api.values())

    def find(self, name: str, uwi: str = "") -> str | None:
        """The identifier decides where there is one, since many wells share a name."""
        if found := self._find_identifier(uwi) if uwi else None:
            return found
        found = self._by_name(name) or self._find_identifier(name) if name else None
        key = api_key(uwi)
        if key and found in self._with_api:
            same_hole = (names for other, names in self._by_api.items() if other[:10] == key[:10])
            return found if any(found in names for names in same_hole) else None
        return found

    def find_in_label(self, label: str) -> str | None:
        """The well that a file or sheet is named after, as ``F-11_A_survey`` is 15/9-F-11 A."""
        stems = [label, *(words.sub("", label).strip(" _-") for words in _CONTENT_WORDS)]
        for stem in filter(None, stems):
            if found := self.find(stem):
                return found
        for stem in stems:
            ending = f" {well_key(stem)}"
            matches = [name for name in self.names if well_key(name).endswith(ending)]
            if len(matches) == 1 and re.search(r"[^\W\d_]", stem):
                return matches[0]
        return None

    def _find_identifier(self, text: str) -> str | None:
        if uwi := self._by_uwi(text):
            return self._uwis[uwi]
        matches = self._by_api.get(api_key(text) or "", set())
        return next(iter(matches)) if len(matches) == 1 else self._by_name(text)


def sheets_by_well(
    wells: Sequence[WellLogs],
    tables: Tables,
    fit: Fit,
    options: TableOptions,
    *,
    lone_well_takes_any: bool = True,
    reshape: Reshape | None = None,
) -> tuple[dict[str, list[Sheet]], list[Note]]:
    """Each well's rows of every sheet that fits, and notes of the sheets and wells left out.

    A single table that names no well goes to a lone well, whatever the file's name, if
    `lone_well_takes_any`. Problems of the tables as a whole draw a warning here.
    """
    if isinstance(tables, Mapping):
        by_name = {well.name: well for well in wells}
        given = {require_well(name, by_name): table for name, table in tables.items()}
        return {
            name: sheets_by_well([by_name[name]], table, fit, options, reshape=reshape)[0][name]
            for name, table in given.items()
        }, []
    wanted, notes = WellFinder(wells), list[Note]()
    listed = tables_in(tables)
    is_one_table = len(listed) == 1 and not listed[0][1]

    def judge(sheet: Sheet) -> tuple[Sheet, int]:
        reshaped = reshape(sheet, wanted.find) if reshape else None
        return (sheet, fit(sheet)) if reshaped is None else (reshaped, _RESHAPED_FIT)

    candidates = _best_candidates(listed, judge, options, notes)
    found: dict[str, list[Sheet]] = defaultdict(list)
    unmatched: list[str] = []
    is_lone = len(wells) == 1 and lone_well_takes_any and is_one_table
    for sheet in candidates:
        with naming(sheet.place):
            spellings = _well_spellings(sheet)
        if spellings is not None:
            parts = _rows_by_well(sheet, spellings, wanted, unmatched)
        elif well := _well_of_whole_sheet(sheet, wanted, notes, is_lone, len(candidates) == 1):
            parts = {well: sheet}
        else:
            parts = {}
            unmatched.append(well_in_titles(sheet) or _labels(sheet)[0])
        for name, part in parts.items():
            found[name].append(part)
        if parts:
            notes += [
                Note(n.kind, n.message, sheet.place) for n in sheet.notes if n.kind == "problem"
            ]
    place = table_name(listed[0][0]) if is_one_table else ""
    if not found:
        raise _nothing_matches(candidates, unmatched, wanted.names)
    notes += _notes_of_misspellings(unmatched, list(found), place or "The tables")
    warn_of_problems(notes)
    if unmatched:
        message = f"No well matches {listing(dict.fromkeys(unmatched), 30)}."
        notes.append(Note("unmatched", message, place))
    return dict(found), notes


def _notes_of_misspellings(unmatched: list[str], matched: list[str], place: str) -> list[Note]:
    """Rows that were probably meant for a well that has others too."""
    by_numbers = defaultdict(list)
    for name in matched:
        by_numbers[re.sub(r"\D", "", name)].append(name)
    return [
        Note("problem", f"The rows of {name} are left out. Is it {meant}?", place)
        for name in unmatched
        for meant in by_numbers[re.sub(r"\D", "", name)]
        if is_misspelling(name, meant)
    ]


def warn_of_problems(notes: Iterable[Note]) -> None:
    """One warning for all the notes of problems."""
    problems = [f"{note.file}: {note.message}" for note in notes if note.kind == "problem"]
    if problems := list(dict.fromkeys(problems)):
        more = [f"... and {len(problems) - 10} more."] if len(problems) > 10 else []
        warn("\n".join(problems[:10] + more))


def notes_of_depths_outside(
    well: WellLogs, extents: np.ndarray, what: str, file: str
) -> list[Note]:
    """A note if rows of (top, base) all miss the logs, or if one lies where no well reaches."""
    logged = [c.depth[[0, -1]] for c in well.channels if len(c.depth) and not c.points]
    if not logged or not len(extents):
        return []
    first, last = np.min(logged), np.max(logged)
    impossible = extents[is_impossible(well.metres(extents[:, 0])), 0]
    if not ((extents[:, 0] <= last) & (extents[:, 1] >= first)).any():
        message = (
            f"The {what} of {well.name}, from {extents[:, 0].min():g} {well.unit}, all lie outside "
            f"its logs, {first:g} to {last:g}. If they are in another unit, state it in the "
            "header, as in 'depth (ft)'."
        )
    elif len(impossible):
        message = f"One of the {what} of {well.name} is at {impossible[0]:g} {well.unit}. Check it."
    else:
        return []
    return [Note("problem", message, file)]


def warn_of_wells_left_without(
    wells: Sequence[WellLogs], served: Iterable[str], notes: Iterable[Note]
) -> None:
    """A field's table has rows of other wells, but beside a well with none they may be misspelt."""
    without = sorted({well.name for well in wells} - set(served))
    for note in notes:
        if note.kind == "unmatched" and without:
            place = f"{note.file}: " if note.file else ""
            warn(f"{place}{note.message} There is nothing for {listing(without, 5)}.")


def _best_candidates(
    tables: list[tuple[Table, bool]],
    judge: Callable[[Sheet], tuple[Sheet, int]],
    options: TableOptions,
    notes: list[Note],
) -> list[Sheet]:
    """A folder or a workbook may hold other kinds of table too, so there the best fits count."""
    candidates, left_out = [], []
    for table, in_folder in tables:
        try:
            readers = sheet_readers(table, options)
        except WellyMLError as error:
            if not in_folder:
                raise
            left_out.append(Note("problem", f"Left out. {error}", table_name(table)))
            continue
        for tab, read in readers.items():
            optional, holds_data = in_folder or len(readers) > 1, True
            try:
                holds_data = has_numbers(sheet := read())
                candidates.append(_Candidate(*judge(sheet), optional))
            except WellyMLError as error:
                if not optional:
                    raise WellyMLError(f"{table_name(table)}: {error}") from None
                is_log = table_name(table).lower().endswith(_LOG_SUFFIXES)
                matters = holds_data and not is_log and not isinstance(error, NotALogError)
                place = f"{table_name(table)}, sheet {tab}" if tab else table_name(table)
                left_out.append(
                    Note("problem" if matters else "skipped", f"Left out: {error}", place)
                )
    if not candidates:
        worst = sorted(left_out, key=lambda note: note.kind != "problem")[:10]
        reasons = "".join(f"\n{note.file}: {note.message}" for note in worst)
        raise WellyMLError(f"No sheet or file can be used.{reasons or ' There are none.'}")
    best = max(candidate.fit for candidate in candidates)
    chosen = []
    for sheet, suits, optional in candidates:
        if suits == best or not optional:
            chosen.append(sheet)
        else:
            message = "Left out, as a table of another kind. Give it alone if it is wanted."
            left_out.append(Note("problem", message, sheet.place))
    notes += left_out
    return chosen


def _rows_by_well(
    sheet: Sheet, spellings: pd.DataFrame, wanted: WellFinder, unmatched: list[str]
) -> dict[str, Sheet]:
    """Names that match no well are added to `unmatched`."""
    rows: dict[str, list[np.ndarray]] = defaultdict(list)
    for (name, uwi), positions in spellings.groupby(["name", "uwi"], sort=False).indices.items():
        if well := wanted.find(name, uwi):
            rows[well].append(positions)
        elif name or uwi:
            unmatched.append(f"{name} ({uwi})" if name and uwi and name != uwi else name or uwi)
    return {well: sheet.take(np.sort(np.concatenate(parts))) for well, parts in rows.items()}


def _well_spellings(sheet: Sheet) -> pd.DataFrame | None:
    """Each row's well name and UWI, or None if the sheet does not tell its rows' wells apart."""
    well, uwi = find_column(sheet, "well"), uwi_column(sheet)
    if well is None and uwi is None:
        well = find_column(sheet, "well number")
    if well is None and uwi is None:
        blocks = wells_of_blocks(sheet)
        return None if blocks is None else pd.DataFrame({"name": blocks, "uwi": ""}, dtype=object)
    blank = np.full(len(sheet.lines), "", dtype=object)
    names = blank if well is None else filled_down(sheet.text(well))
    uwis = blank if uwi is None else sheet.text(uwi)
    # An identifier that is written once holds for the rows below that have the same name.
    if (uwis == "").any() and uwi is not None:
        runs = np.split(uwis, np.flatnonzero(names[1:] != names[:-1]) + 1)
        uwis = np.concatenate([filled_down(run) for run in runs])
    has_values = np.any([pd.notna(column.values) for column in sheet.columns], axis=0)
    if (unnamed := (names == "") & (uwis == "") & has_values).any():
        raise WellyMLError(f"{sheet.lines_of(unnamed)} names no well. Fill in that column.")
    return pd.DataFrame({"name": names, "uwi": uwis}, dtype=object)


def _labels(sheet: Sheet) -> list[str]:
    """What may name the well of a whole sheet: the sheet's name, then the file's."""
    labels = [sheet.tab, Path(sheet.file).stem]
    return [label for label in labels if label and not _is_generic(label)] or [labels[-1]]


def _is_generic(label: str) -> bool:
    return not re.search(r"[^\W_]", _CONTENT_WORDS[1].sub("", label)) or label == "The table"


def _well_of_whole_sheet(
    sheet: Sheet, wanted: WellFinder, notes: list[Note], is_lone: bool, is_only_sheet: bool
) -> str | None:
    titled = well_in_titles(sheet)
    if titled:
        found = wanted.find_in_label(titled)
        if found is None and is_lone and is_only_sheet:
            found = wanted.names[0]
            message = f"Its title names the well {titled}, but it is used for {found}."
            notes.append(Note("problem", message, sheet.place))
        return found
    labels = _labels(sheet)
    if found := next(filter(None, map(wanted.find_in_label, labels)), None):
        return found
    # Sheets named "Core 1" and "Core 2" are of one well, where "B-2" and "B-3" are of others.
    is_nameless = len(wanted.names) == 1 and _is_generic(labels[0])
    is_for_lone_well = is_lone and (is_only_sheet or _is_generic(sheet.tab))
    return wanted.names[0] if is_nameless or is_for_lone_well else None


def _nothing_matches(sheets: list[Sheet], unmatched: list[str], names: list[str]) -> WellyMLError:
    place = listing(dict.fromkeys(sheet.file for sheet in sheets), 3)
    others, wells = listing(dict.fromkeys(unmatched), 5), listing(names, 5)
    if any(map(is_rounded_api, unmatched)):
        return WellyMLError(
            f"{place}: a spreadsheet has rounded its API numbers ({others}). Format that column "
            "as text and save it again from the original, or add a column of well names."
        )
    if any(_well_spellings(sheet) is not None for sheet in sheets):
        return WellyMLError(f"{place}: none of its wells ({others}) matches {wells}.")
    return WellyMLError(
        f"{place}: it needs a column named well, or a file or sheet named after one of {wells}. "
        f"No well matches {others}. Name the column with columns={{'well': ...}} (--column), "
        "or give the tables as {well: table} (WELL=FILE)."
    )
