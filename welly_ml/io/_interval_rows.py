"""The rows of a sheet of tops or of labelled intervals: a name, a top and perhaps a base."""

import itertools
import re
from typing import NamedTuple

import numpy as np

from welly_ml.core._classes import name_for_code
from welly_ml.core._columns import name_rank
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._names import plain_words
from welly_ml.core._nulls import NULL_WORD, null_mask
from welly_ml.core._stratigraphy import MEMBER, stated_rank
from welly_ml.core._support_marks import REASON, SUPPORTED, reason_of, split_mark
from welly_ml.io._export_tops import NO_BED
from welly_ml.io._numbers import parse_number
from welly_ml.io._roles import (
    depths_with_units,
    filled_down,
    find_column,
    find_numbers,
    in_unit,
    is_column_of_units,
    likely_columns,
    missing_columns,
    named_column,
    uwi_column,
)
from welly_ml.io._sheet import Sheet

_CODE = re.compile(r"[-+]?[0-9]{1,9}([.,][0-9]+)?")
_NO_ROCK = re.compile(r"nc|(no|not|lost|missing) ?(cored?|recovery|recovered)|core ?(loss|gap)")


class IntervalRow(NamedTuple):
    """`base` is NaN where there is none, and `unit` is '' where the table states none."""

    name: str
    top: float
    base: float
    unit: str
    rank: int | None
    line: int
    reason: str = ""  # why an exported prediction's class is a guess


class _Columns(NamedTuple):
    name: int
    top: int
    base: int | None


def fit_as_tops(sheet: Sheet) -> int:
    """Whether the names are plainly those of zones. Raises if the sheet can give no tops."""
    name = _find_columns(sheet, tops=True).name
    return int(name == find_column(sheet, "surface", "zone"))


def fit_as_labels(sheet: Sheet) -> int:
    """Whether the names are plainly those of facies. Raises if the sheet can give no labels."""
    return int(_find_columns(sheet, tops=False).name == find_column(sheet, "facies"))


def top_rows(sheet: Sheet, notes: list[Note]) -> list[IntervalRow]:
    """One well's tops. What is left out is added to `notes`."""
    columns = _find_columns(sheet, tops=True)
    names = sheet.text(columns.name)
    tops, bases, units = _edges(sheet, columns)
    bases[bases == 0] = np.nan
    ranks, is_fault = _ranks_and_faults(sheet, names)
    outer = _outer_columns(sheet, columns.name)
    outer_names = [sheet.text(position) for position in outer]
    has_name = np.any([column != "" for column in (names, *outer_names)], axis=0)

    def leave_out(rows: np.ndarray, kind: str, reason: str) -> None:
        if rows.any():
            message = f"{reason}: {listing(filter(None, names[rows]), 5)} ({sheet.lines_of(rows)})."
            notes.append(Note(kind, message, sheet.place))

    leave_out(is_fault, "skipped", "Faults begin no zone, and are left out")
    leave_out(has_name & np.isnan(tops) & ~is_fault, "problem", "Left out for want of a depth")
    if (unnamed := ~has_name & np.isfinite(tops)).any():
        message = f"A top has no name on {sheet.lines_of(unnamed)}; it only ends the zone above."
        notes.append(Note("problem", message, sheet.place))

    if outer:
        inner_rank = stated_rank(sheet.names[columns.name])
        ranks = [MEMBER + 1 if inner_rank is None else inner_rank] * len(names)
    kept = np.flatnonzero(np.isfinite(tops) & ~is_fault).tolist()
    rows = [
        IntervalRow(names[i] or NO_BED, tops[i], bases[i], units[i], ranks[i], sheet.lines[i])
        for i in kept
    ]
    for rank, column in zip(outer.values(), outer_names, strict=True):
        filled = np.where(names != "", filled_down(column), column)
        rows += _joined_runs(rows[: len(kept)], filled[kept].tolist(), rank)
    return rows


def label_rows(sheet: Sheet, notes: list[Note]) -> list[IntervalRow]:
    """One well's labelled intervals. What is left out is added to `notes`."""
    columns = _find_columns(sheet, tops=False)
    written, reasons = _names_and_reasons(sheet, columns.name)
    is_coded = not sheet.is_text(columns.name)
    classes = {word: _class_name(word, is_coded, sheet.decimal) for word in set(written)}
    tops, bases, units = _edges(sheet, columns)
    has_class = np.array([bool(classes[word]) for word in written])
    has_edges = np.isfinite(tops) & np.isfinite(bases)
    if (unlabelled := ~has_class & has_edges).any():
        words = listing(sorted({repr(word) if word else "a blank" for word in written[unlabelled]}))
        message = f"Left unlabelled, as no class is meant by {words}: {sheet.lines_of(unlabelled)}."
        notes.append(Note("problem", message, sheet.place))
    if (unplaced := has_class & ~has_edges).any():
        message = f"Left out for want of a top and a base: {sheet.lines_of(unplaced)}."
        notes.append(Note("problem", message, sheet.place))
    return [
        IntervalRow(
            classes[written[i]], tops[i], bases[i], units[i], None, sheet.lines[i], reasons[i]
        )
        for i in np.flatnonzero(has_edges).tolist()
    ]


def _names_and_reasons(sheet: Sheet, position: int) -> tuple[np.ndarray, list[str]]:
    """An export marks unsupported beds in two columns, or else after their names."""
    headers = [name.strip().upper() for name in sheet.names]
    flags, stated = (
        sheet.text(headers.index(header)) if header in headers else [""] * len(sheet.lines)
        for header in (SUPPORTED, REASON)
    )
    split = [split_mark(word) for word in sheet.text(position)]
    rows = zip(flags, stated, split, strict=True)
    reasons = [reason_of(flag, words) or mark for flag, words, (_, mark) in rows]
    return np.array([name for name, _ in split], dtype=object), reasons


def _class_name(word: str, is_coded: bool, decimal: str | None) -> str:
    """'' for a null. In a column of codes, 1 is named F1, and the subfacies 1.10 is F1.10."""
    is_null = NULL_WORD.fullmatch(word) or _NO_ROCK.fullmatch(" ".join(plain_words(word)))
    if is_null or null_mask(np.array([parse_number(word, decimal)]))[0]:
        return ""
    if not (is_coded and _CODE.fullmatch(word)):
        return word
    code = float(word.replace(",", "."))
    return name_for_code(code) if code.is_integer() else f"F{word.replace(',', '.')}"


def _find_columns(sheet: Sheet, tops: bool) -> _Columns:
    top, base = find_numbers(sheet, "top"), find_numbers(sheet, "base")
    if top is None or ("depth" in sheet.named and "top" not in sheet.named):
        top = find_numbers(sheet, "depth")
    name = _name_column(sheet, tops, taken={top, base})
    has_no_header = all(re.fullmatch(r"column \d+", column) for column in sheet.names)
    if top is None and has_no_header and len(sheet.names) == 2 and name is not None:
        top = 1 - name
    needed = "name and top (or depth)" if tops else "top, base and facies"
    if top is None:
        raise missing_columns(sheet, needed, "top")
    if name is None:
        raise missing_columns(sheet, needed, "zone" if tops else "facies")
    if base is None and not tops:
        raise missing_columns(sheet, needed, "base")
    return _Columns(name, top, base)


def _name_column(sheet: Sheet, tops: bool, taken: set[int | None]) -> int | None:
    roles = ("surface", "zone", "facies") if tops else ("facies", "surface", "zone")
    if named := [role for role in roles if role in sheet.named]:
        return named_column(sheet, named[0])
    whole = sheet.whole or sheet
    taken = {*taken, find_column(sheet, "well", "well number"), uwi_column(sheet)}
    taken |= {i for i in likely_columns(sheet, "length unit") if is_column_of_units(whole, i)}
    likely = [i for role in (*roles, "description") for i in likely_columns(sheet, role)]
    likely = [i for i in likely if i not in taken]
    worded = [i for i in range(len(sheet.columns)) if whole.is_text(i) and i not in taken]
    if not likely:
        return worded[0] if len(worded) == 1 else None
    # Of the columns Group, Formation and Member, the innermost names each row.
    ranked = {i: stated_rank(sheet.names[i]) or 0 for i in likely if i in worded}
    is_nested = tops and ranked.get(likely[0])
    return max(ranked, key=ranked.__getitem__) if is_nested else likely[0]


def _edges(sheet: Sheet, columns: _Columns) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Tops, bases and each row's unit. A unit stated for one of the two holds for both."""
    tops, units = depths_with_units(sheet, columns.top)
    if (tops < 0).sum() > np.isfinite(tops).sum() / 2:
        raise WellyMLError(
            f"the depths under {sheet.names[columns.top]} are negative, as elevations are. "
            "It needs measured depths."
        )
    if columns.base is None:
        return tops, np.full(len(tops), np.nan), units
    bases, base_units = depths_with_units(sheet, columns.base)
    units = np.where(units == "", base_units, units)
    for unit in set(units) - {""}:
        bases[units == unit] = in_unit(bases, base_units, unit)[units == unit]
    return tops, bases, units


def _ranks_and_faults(sheet: Sheet, names: np.ndarray) -> tuple[list[int | None], np.ndarray]:
    """From columns such as Petrel's Type, or a Level of GROUP, FORMATION and MEMBER."""
    columns = [sheet.text(position) for position in likely_columns(sheet, "type")]
    types = [" ".join(cells) for cells in zip(*columns, strict=True)] or [""] * len(names)
    is_fault = [
        "fault" in plain_words(stated) or plain_words(name)[:1] == ["fault"]
        for stated, name in zip(types, names, strict=True)
    ]
    return [stated_rank(stated) for stated in types], np.array(is_fault, dtype=bool)


def _outer_columns(sheet: Sheet, inner: int) -> dict[int, int]:
    """The rank of each column, such as Group, that names the unit around each row's own."""
    header = sheet.names[inner]
    if name_rank(header, "zone") is None or "zone" in sheet.named:
        return {}
    inner_rank = stated_rank(header)
    ranks = {i: stated_rank(sheet.names[i]) for i in likely_columns(sheet, "zone")}
    return {
        position: rank
        for position, rank in ranks.items()
        if rank is not None
        and (inner_rank is None or rank < inner_rank)
        and (sheet.whole or sheet).is_text(position)
    }


def _joined_runs(rows: list[IntervalRow], names: list[str], rank: int) -> list[IntervalRow]:
    """One row for each run of rows that lie within the same outer unit."""
    ordered = sorted(zip(rows, names, strict=True), key=lambda pair: pair[0].top)
    joined = []
    for name, pairs in itertools.groupby(ordered, key=lambda pair: pair[1]):
        run = [row for row, _ in pairs]
        base = float(np.max([row.base for row in run]))
        joined.append(run[0]._replace(name=name or NO_BED, base=base, rank=rank))
    return joined
