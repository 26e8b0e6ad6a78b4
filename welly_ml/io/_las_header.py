"""The sections of a LAS file, and the items of its header."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from lasio.reader import read_header_line

from welly_ml.core._errors import Note
from welly_ml.core._logs import HeaderItem, is_code_item

_TITLES = {"v": "version", "w": "well", "c": "curve", "p": "param", "o": "other"}
_LOG_SECTIONS = {
    "log_definition": "c",
    "log_parameter": "p",
    "log_data": "a",
    "ascii_log_data": "a",
}
_PART_OF_A_SET = re.compile(r"_(definition|parameters?|data)(\[\d+\])?$")

_TEXT_ITEMS = {"WELL", "WBN", "UWI", "API", "APIN", "LIC", "FLD", "COMP"}
_ALWAYS_VALUE_FIRST = {"STRT", "STOP", "STEP", "NULL"}
_NUMBER = re.compile(r"[-+]?(?!0\d)(\d{1,30}([.,]\d*)?|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_FORMAT = re.compile(r"\{[^{}]*\}\s*(\|.*)?$")  # ends a description in LAS 3.0
_LABEL_WORD = (
    r"well(bore)?|name|of|the|unique|id|identifier|uwi|api|number|company|operator|field|location"
    r"|service|province|county|state|country|log(ging)?|date|licen[cs]e|lease|no|and|or"
)
_LABEL = re.compile(rf"(?:\W*\b(?:{_LABEL_WORD})\b)+\W*", re.IGNORECASE)
_LABEL_AT_END = re.compile(
    rf"(\s\s|\t).*\b({_LABEL_WORD})\b.*|(\s({_LABEL_WORD})){{2,}}$|(?<=\d)(\s{{3}}|\t)\D{{6,}}$",
    re.IGNORECASE,
)
_LONGEST_LINE = 2000


@dataclass(frozen=True)
class Section:
    """`title` is in lower case without the tilde. `line` is the number of the title's line.

    `kind` is v, w, c, p, o or a as in LAS 2.0, or empty for any further section.
    """

    title: str
    body: str
    line: int
    kind: str = ""

    @cached_property
    def name(self) -> str:
        return re.split(r"[\s|]", self.title, maxsplit=1)[0]

    @property
    def definition_name(self) -> str:
        """The section that a title such as ``~Log_Data | Log_Definition`` refers to, if any."""
        return "".join(self.title.partition("|")[2].replace("~", " ").split()[:1])


def is_las(text: str) -> bool:
    return bool(re.search(r"(?mi)^[ \t]*~[vwc]", text[:20_000]))


def split_sections(text: str) -> list[Section]:
    starts = []
    position = text.find("~")
    while position >= 0:
        line_start = text.rfind("\n", 0, position) + 1
        line_end = text.find("\n", position) % (len(text) + 1)
        if not text[line_start:position].strip():
            starts.append((line_start, text[position + 1 : line_end], line_end + 1))
        position = text.find("~", line_end)
    sections, line, counted = [], 1, 0
    ends = [start for start, _, _ in starts[1:]] + [len(text)]
    for (start, title, body_start), end in zip(starts, ends, strict=False):
        line, counted = line + text.count("\n", counted, start), start
        section = Section(title.strip().lower(), text[body_start:end], line)
        sections.append(replace(section, kind=_kind(section.name)))
    return _with_first_letter_kinds(sections)


def _kind(name: str) -> str:
    if _PART_OF_A_SET.search(name):
        return _LOG_SECTIONS.get(name.partition("[")[0], "")
    word = re.split("[^a-z]", name, maxsplit=1)[0]
    if word == "a" or word.startswith("asc"):
        return "a"
    return word[0] if word and _TITLES.get(word[0], "").startswith(word[:4]) else ""


def _with_first_letter_kinds(sections: list[Section]) -> list[Section]:
    """In LAS 2.0 only a title's first letter counts, but ~Comments must not displace ~Curve."""
    missing = set("wca") - {section.kind for section in sections}
    if missing:
        has_sets = any("_definition" in section.name for section in sections)
        for position, section in reversed(list(enumerate(sections))):
            letter = section.title[:1]
            in_a_set = has_sets and _PART_OF_A_SET.search(section.name)
            if letter in missing and not in_a_set and not section.name.startswith("comment"):
                sections[position] = replace(section, kind=letter)
                missing.remove(letter)
    return sections


def read_items(
    section: Section, name: str, notes: list[Note], las_1: bool = False
) -> list[HeaderItem]:
    """The section's items. `name` is lasio's and welly's for it: Well, Curves or Parameter."""
    items = []
    for number, written in enumerate(section.body.split("\n"), start=section.line + 1):
        line = written.strip()[:_LONGEST_LINE]
        if not line or line.startswith("#"):
            continue
        if item := _read_line(line, name, notes):
            items.append(item)
        else:
            notes.append(Note("skipped", f"Header line {number} is not LAS: {line[:60]!r}."))
    if name == "Well":
        items = _with_values_first(items, las_1)
    return [_with_number(item) for item in items]


def values_by_mnemonic(items: Iterable[HeaderItem]) -> dict[str, object]:
    """The first value of each mnemonic."""
    return {item.mnemonic: item.value for item in reversed(list(items))}


def _read_line(line: str, section: str, notes: list[Note]) -> HeaderItem | None:
    try:
        fields = read_header_line(line, section_name=section)
    except Exception:  # lasio fails in several ways on a line without its dot
        # Dropping a curve's line would shift every later column.
        return HeaderItem(section, line.split()[0], "", "", "") if section == "Curves" else None
    mnemonic, unit, value, description = (fields[key] for key in ("name", "unit", "value", "descr"))
    if section != "Curves":
        mnemonic = mnemonic.upper()
    elif mnemonic.endswith(".") and unit[:1].isdigit():  # in DEPT..1IN the unit is .1IN
        mnemonic, unit = mnemonic[:-1], f".{unit}"
    if unit[:1] + unit[-1:] in ("[]", "()"):
        unit = unit[1:-1]
    if ":" not in line:
        value, description = _split_without_colon(mnemonic, value, section)
        if mnemonic == "WELL" and value:
            notes.append(Note("assumed", f"The line of WELL has no colon; its value is {value!r}."))
    if "{" in description:
        description = _FORMAT.sub("", description).rstrip()
    return HeaderItem(section, mnemonic, unit, value, description)


def _split_without_colon(mnemonic: str, text: str, section: str) -> tuple[str, str]:
    """The value and the description. A name is cut only before words such as "well name"."""
    if section == "Curves":
        return "", text
    if mnemonic in _TEXT_ITEMS:
        label = _LABEL_AT_END.search(text[:200])
        end = label.start() if label else len(text)
        return text[:end].strip(), text[end:].strip()
    first, *rest = text.split(maxsplit=1) or [""]
    if _NUMBER.fullmatch(first) and not "".join(rest)[:1].isdigit():
        return first, "".join(rest)
    return text, ""


def _with_values_first(items: list[HeaderItem], las_1: bool) -> list[HeaderItem]:
    """LAS 1.2 has the value after the colon and later versions before it, but files mix them up.

    So the side on which words such as "WELL NAME" stand decides, and the version only in a tie.
    """
    label_sides = [_label_side(item) for item in items]
    excess = label_sides.count("before") - label_sides.count("after")
    if excess < 0 or (excess == 0 and not las_1):
        return items
    return [
        item
        if item.mnemonic in _ALWAYS_VALUE_FIRST or side == "after"
        else item._replace(value=item.description, description=str(item.value))
        for item, side in zip(items, label_sides, strict=True)
    ]


def _label_side(item: HeaderItem) -> str:
    """On which side of the colon the label stands, or nothing if the line does not show it."""
    if item.mnemonic in _ALWAYS_VALUE_FIRST:
        return ""
    before, after = (bool(_LABEL.fullmatch(str(text)[:60])) for text in item[3:])
    if before and not after:
        return "before" if item.description else ""
    if after and not before:
        return "after"
    if item.mnemonic != "WELL" or before:
        return ""
    # In any language, a well's name mostly has a number and its label has none.
    numbered = [bool(re.search(r"\d", str(text))) for text in item[3:]]
    return "after" if not item.description or numbered == [True, False] else ""


def _with_number(item: HeaderItem) -> HeaderItem:
    """Numbers as numbers, but for names and anything with a leading zero, such as well 0012."""
    text = str(item.value)
    if item.mnemonic in _TEXT_ITEMS or not _NUMBER.fullmatch(text) or is_code_item(item):
        return item
    is_whole = text.lstrip("+-").isdigit()
    return item._replace(value=int(text) if is_whole else float(text.replace(",", ".")))
