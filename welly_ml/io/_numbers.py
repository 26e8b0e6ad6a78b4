"""Text to numbers, for every text format."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from welly_ml.core._files import unguard
from welly_ml.core._nulls import NULL_WORD, looks_like_codes, null_mask

_SPACES = str.maketrans({"\u2212": "-", "\u00a0": "", "\u202f": "", "\u2019": "", "'": "", " ": ""})
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(\{0}\d{{3}})+(\{1}\d*)?"
_PLAIN = r"[-+]?(\d+(\{0}\d*)?|\{0}\d+)([eEdD][-+]?\d+)?"
_STYLE = {
    decimal: re.compile(f"{_PLAIN.format(decimal)}|{_GROUPED.format(group, decimal)}")
    for decimal, group in (".,", ",.")
}
_SPACED = re.compile(r"[-+\u2212']*\d{1,3}([ '\u00a0\u202f\u2019]\d{3})*([.,]\d+)?")
_LIMIT = re.compile(r"[<>\u2264\u2265]=?\s*[-+]?[\d.,]+([eE][-+]?\d+)?\s*%?")
_WITH_UNIT = re.compile(r"([-+\u2212]?[\d.,][\d., ]{0,20}?)\s?(%|°|m|ft|')")


@dataclass(frozen=True)
class Parsed:
    """A column as floats, or as objects if it is text. `unreadable` rows of numbers became NaN.

    `unit` is the one written in the cells themselves, as in ``21.5%``.
    """

    values: np.ndarray
    unreadable: Sequence[int] = ()
    textual_nulls: int = 0
    unit: str = ""


def parse_column(cells: pa.Array, decimal: str | None = None, *, numeric: bool = False) -> Parsed:
    """Read stripped strings. With no `decimal` mark given, each cell may use either.

    A column that is mostly words is text, unless it is known to be `numeric`.
    """
    blank = pc.equal(cells, "")
    simple = pc.replace_substring(cells, ",", ".") if decimal == "," else cells
    if decimal != "," or not pc.any(pc.match_substring(cells, ".")).as_py():
        try:
            numbers = pc.cast(pc.if_else(blank, None, simple), pa.float64())
        except pa.ArrowInvalid:
            pass
        else:
            return Parsed(numbers.to_numpy(zero_copy_only=False, writable=True))

    encoded = pc.dictionary_encode(cells)
    words, index = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
    null = np.array([bool(NULL_WORD.fullmatch(word)) for word in words])[index]
    numbers, unit = _parse_words(words, decimal)
    values = numbers[index]
    unreadable = np.flatnonzero(np.isnan(values) & ~null)
    # A limit such as <0.01 is no number, but it shows that the column is one of numbers.
    worded = unreadable[~np.array([is_limit(word) for word in words])[index[unreadable]]]
    is_text = len(worded) > 0.5 * (~null).sum() or looks_like_codes(values, index[worded])
    if is_text and not numeric:
        text = np.array([unguard(word) for word in words], dtype=object)[index]
        text[null] = None
        return Parsed(text)
    spelled = int(null.sum()) - (pc.sum(blank).as_py() or 0)
    return Parsed(values, unreadable.tolist(), spelled, unit)


def _parse_words(words: list[str], decimal: str | None) -> tuple[np.ndarray, str]:
    """The words as numbers, and the unit that follows some of them, if they agree on one."""
    numbers = np.array([parse_number(word, decimal) for word in words])
    unread = np.flatnonzero(np.isnan(numbers)).tolist()
    with_unit = {i: match for i in unread if (match := _WITH_UNIT.fullmatch(words[i]))}
    units = {match[2] for match in with_unit.values()}
    if len(units) != 1:
        return numbers, ""
    unit, bare = units.pop(), numbers[np.isfinite(numbers) & ~null_mask(numbers)]
    if unit == "%" and len(bare) and 0 < bare.max() <= 1:
        # Beside 21.5%, a spreadsheet's 0.215 may be the same porosity or a hundredth of it.
        return numbers, ""
    for i, match in with_unit.items():
        numbers[i] = parse_number(match[1], decimal)
    return numbers, unit


def parse_number(word: str, decimal: str | None = None) -> float:
    """NaN unless the word is a number. A word that can be read one way only is read that way."""
    word = _without_spaces(word)
    marks = [mark for mark, style in _STYLE.items() if style.fullmatch(word)]
    if not marks:
        return np.nan
    mark = marks[0] if len(marks) == 1 else decimal or ("," if "," in word else ".")
    plain = word.replace("." if mark == "," else ",", "").replace(",", ".")
    return float(plain.lower().replace("d", "e"))


def _without_spaces(word: str) -> str:
    """``2 500,5`` and ``2'500.5`` lose the marks between their thousands."""
    word = unicodedata.normalize("NFKC", word)
    return word.translate(_SPACES) if _SPACED.fullmatch(word) else word.replace("\u2212", "-")


def _bare(word: str) -> str:
    """A number without its unit or its sign of a limit."""
    match = _WITH_UNIT.fullmatch(word)
    return match[1] if match else word.lstrip("<>=\u2264\u2265 ")


def is_limit(cell: str) -> bool:
    """Whether a laboratory reports only a bound here, as in ``<0.01``."""
    return bool(_LIMIT.fullmatch(cell))


def is_number(cell: str) -> bool:
    return not np.isnan(parse_number(cell.strip()))


def count_numbers(row: Sequence[str]) -> int:
    return sum(map(is_number, row))


def is_word(cell: str) -> bool:
    return not NULL_WORD.fullmatch(cell) and not is_number(_bare(cell))


def decimal_mark(words: Sequence[str]) -> str | None:
    """The mark that these words use, going by those that can be read one way only."""
    votes = {".": 0, ",": 0}
    for word in words:
        plain = _without_spaces(_bare(word))
        marks = [mark for mark, style in _STYLE.items() if style.fullmatch(plain)]
        if len(marks) == 1:
            votes[marks[0]] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def cut_number(text: str) -> str:
    """The last number, if no line end follows it and it is shorter than all those above it."""
    endings = [
        re.search(r"-?\d*(\.\d*)?$", line[-40:].rstrip())
        for line in text[-20_000:].split("\n")[-9:]
    ]
    *above, last = (ending for ending in endings if (ending and ending[0]) or ending is endings[-1])
    if not above or not last or not last[0] or text[-1:].isspace():
        return ""
    fewest_decimals = min(len(ending[1] or "") for ending in above if ending)
    return last[0] if len(last[1] or "") < fewest_decimals else ""
