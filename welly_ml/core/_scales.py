"""The rock for which a neutron curve reads true porosity."""

import re
from collections.abc import Sequence
from typing import Literal

from welly_ml.core._dictionary import DICTIONARY, compiled, description_words, name_keys
from welly_ml.core._logs import Channel, HeaderItem
from welly_ml.core._mnemonics import bare, name_words, parse_name

Scale = Literal["limestone", "sandstone", "dolomite"]

_SCALES = DICTIONARY["scales"]
_BY_NAME: dict[str, Scale] = {
    key: scale for scale, entry in _SCALES.items() for key in name_keys(entry["names"])
}
_MATRIX_ITEMS = ("MATR", "NMAT", "MATRIX", "NMATR", "NEUMAT", "NLIT")


def scale_of(channel: Channel, header: Sequence[HeaderItem]) -> Scale | None:
    """From the first to say: the mnemonic, the description, the unit, the header."""
    return (
        _BY_NAME.get(parse_name(channel.mnemonic).stem)
        or _named_in(" ".join(name_words(channel.mnemonic)[1:]))
        or _named_in(channel.description)
        or _of_unit(channel.unit)
        or _in_header(header)
    )


def _named_in(text: str) -> Scale | None:
    words = description_words(text)
    named = [scale for scale, entry in _SCALES.items() if compiled(entry["words"]).search(words)]
    return named[0] if len(named) == 1 else None


def _of_unit(unit: str) -> Scale | None:
    named = (scale for scale, entry in _SCALES.items() if unit.lower() == entry["units"])
    return next(named, None) or _named_in(unit)


def _in_header(header: Sequence[HeaderItem]) -> Scale | None:
    """None too if runs or zones were logged on different scales."""
    stated = {_of_item(item) for item in header if _is_neutron_matrix(item)} - {None}
    return stated.pop() if len(stated) == 1 else None


def _is_neutron_matrix(item: HeaderItem) -> bool:
    description = item.description.lower()
    if "neutron" in description and "matrix" in description:
        return True
    return re.sub(r"_?\d+$", "", bare(item.mnemonic)) in _MATRIX_ITEMS


def _of_item(item: HeaderItem) -> Scale | None:
    """A code may be explained beside it, as in ``MATR. 0 : (0=LIME, 1=SAND)``."""
    code = re.fullmatch(r"(\d)(\.0*)?", str(item.value).strip())
    meaning = re.search(rf"\b{code[1]} *= *(\w+)", item.description) if code else None
    return _named_in(meaning[1] if meaning else str(item.value))
