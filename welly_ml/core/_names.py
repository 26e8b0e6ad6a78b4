"""Names: when two spellings are one name, and which wellbores share a parent hole."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from welly_ml.core._errors import WellyMLError, choices

_COUNTRY = re.compile(r"^(NO|UK|GB|DK|NL)[\s_-]+(?=[A-Z]?\d+\D+\d)")
_LONGEST_CODE = 3
_NORWEGIAN = re.compile(r"(\d+)[/_-](\d+)-([A-Z]{1,2}-)?(\d+)(?![\d-])")
_SIDETRACK = re.compile(
    r"(?<=\d)([\s_-]*(ST|BP|SIDETRACK|[A-Z]?[TSYR])\s?\d{1,2}|[\s_-]*[A-Z]{1,2})$"
)


def plain_words(text: str) -> list[str]:
    """The words and numbers of a text, in lower case and without accents."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", decomposed))


def _plain(name: str) -> str:
    return _COUNTRY.sub("", unicodedata.normalize("NFKC", name).strip().upper())


def well_key(name: str) -> str:
    """The same for ``NO_15/9-F-15_A`` and ``15/9-F-15 A``."""
    words = re.findall(r"\d+|[^\W\d_]+", _plain(name))
    return " ".join(word.lstrip("0") or "0" for word in words) or name


def api_key(text: str) -> str | None:
    """The twelve digits that identify a wellbore in a US API number, or None for other text.

    The number may have 10, 12 or 14 digits, and a spreadsheet may have dropped its leading zero.
    """
    digits = re.sub(r"[\s-]|\.0$", "", text)
    if not re.fullmatch(r"[0-9]{9,14}", digits):
        return None
    return digits.zfill(len(digits) + len(digits) % 2).ljust(12, "0")[:12]


def usual_spellings(names: Iterable[str]) -> dict[str, str]:
    """Each name of a class or zone, and the commonest of its spellings.

    Spellings differ in letter case, spaces, a final stop or how accents are encoded. Short codes
    keep their case, which facies schemes such as Miall's use: ``Sm`` and ``SM`` may be two classes.
    """
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    keys = {}
    for name, count in Counter(names).items():
        tidy = " ".join(unicodedata.normalize("NFC", name).split())
        loose = unicodedata.normalize("NFKC", tidy).casefold().removesuffix(".")
        keys[name] = tidy if len(tidy) <= _LONGEST_CODE else loose
        spellings[keys[name]][tidy] += count
    return {name: spellings[key].most_common(1)[0][0] for name, key in keys.items()}


def is_misspelling(name: str, other: str) -> bool:
    """As "Alpah 1" is of "Alpha 1". Another number or suffix makes another well, not a slip."""
    words, other_words = well_key(name).split(), well_key(other).split()
    differing = [pair for pair in zip(words, other_words, strict=False) if pair[0] != pair[1]]
    if len(words) != len(other_words) or len(differing) != 1:
        return False
    word, other_word = differing[0]
    is_long = word.isalpha() and len(word) > _LONGEST_CODE
    return is_long and difflib.SequenceMatcher(None, word, other_word).ratio() >= 0.75


def parent_name(name: str) -> str:
    """The name without its sidetrack suffix: ``15/9-F-11 T2`` gives ``15/9-F-11``."""
    parent = _plain(name)
    if re.fullmatch(r"\d{2}-?\d{3}-?\d{5}(-?\d{2}){1,2}", parent):  # US API number
        return parent.replace("-", "")[:10]
    if norwegian := _NORWEGIAN.match(parent):
        return norwegian[0]
    while (shorter := _SIDETRACK.sub("", parent)) != parent:
        parent = shorter
    return parent


def find_well(wanted: str, names: Iterable[str]) -> str | None:
    """The name that `wanted` spells, if exactly one does."""
    names = list(names)
    return wanted if wanted in names else finder(names)(wanted)


def finder(names: Iterable[str]) -> Callable[[str], str | None]:
    """`find_well`, for many searches among the same names."""
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in names:
        spellings[well_key(name)].append(name)

    def find(wanted: str) -> str | None:
        matches = spellings.get(well_key(str(wanted)), [])
        return wanted if wanted in matches else matches[0] if len(matches) == 1 else None

    return find


def require_well(wanted: str, names: Iterable[str]) -> str:
    names = list(names)
    found = find_well(wanted, names)
    if found is None:
        raise WellyMLError(f"There is no well named {wanted!r}. {choices(str(wanted), names)}")
    return found
