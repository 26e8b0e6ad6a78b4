"""From a well's tops to its zones, which nest: a group holds formations, and they hold members."""

import functools
import math
import operator
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from welly_ml.core._logs import Zone
from welly_ml.core._names import plain_words

SUPERGROUP, GROUP, SUBGROUP, FORMATION, MEMBER = range(5)

_RANK_WORDS = {
    word: rank
    for rank, words in {
        SUPERGROUP: "supergroup supergp supergroep supergrupo",
        GROUP: "gp grp group groep gruppe gruppen groupe grupo группа серия",
        SUBGROUP: "subgroup subgp subgroep subgrupo",
        FORMATION: "fm fmn formation formatie formasjon formacao formacion свита",
        MEMBER: "mb mbr member laagpakket ledd membre membro miembro подсвита пачка",
    }.items()
    for word in words.split()
}
_PARTS = {"upper", "middle", "mid", "lower", "basal"}
_EDGE = "top|topo|tope|кровля|base|подошва"
_EDGE_WORD = re.compile(
    rf"^({_EDGE})(?:\s+of)?[\s_]+(?=\S)|(?<=\S)[\s_]+({_EDGE})$", flags=re.IGNORECASE
)
_BASE_WORDS = ("base", "подошва")
_WELL_BOTTOM = {("td",), ("t", "d"), ("total", "depth"), ("final", "depth")}
_SEABED = {("seabed",), ("sea", "bed"), ("seafloor",), ("sea", "floor"), ("mudline",)}


class Top(NamedTuple):
    """A row of a table of tops. `base` is NaN and `rank` None where the table gives none."""

    name: str
    depth: float
    base: float = math.nan
    rank: int | None = None


class _Boundary(NamedTuple):
    """The top or the base of a unit. `order` is its row in the table."""

    depth: float
    is_top: bool
    order: int
    name: str
    rank: int
    is_ranked: bool

    @property
    def words(self) -> tuple[str, ...]:
        return unit_words(self.name)

    @property
    def unit(self) -> tuple[tuple[str, ...], int]:
        return self.words, self.rank


def stated_rank(text: str) -> int | None:
    """The rank that a word such as "Gp." or "Member" gives; the lowest, if there are several."""
    return max((_RANK_WORDS[w] for w in plain_words(text) if w in _RANK_WORDS), default=None)


def rank_of(name: str) -> int:
    """A unit whose name states no rank counts as a formation."""
    rank = stated_rank(name)
    return FORMATION if rank is None else rank


@functools.lru_cache(maxsize=4096)
def unit_words(name: str) -> tuple[str, ...]:
    """The words that identify a unit: "Top Hugin Fm." gives ``("hugin",)``."""
    words = plain_words(_EDGE_WORD.sub("", name))
    return tuple(word for word in words if word not in _RANK_WORDS) or tuple(words)


def zones_from_tops(tops: Sequence[Top], bottom: float) -> tuple[Zone, ...]:
    """Each unit with its whole extent, from the top down, and outer units before inner ones.

    A unit ends at its base: the one on its row, or a later row such as "Hugin Fm. Base". With no
    base, it ends at the next boundary that is not of one of its own parts, or else at `bottom`.
    """
    if all(top.base >= top.depth for top in tops):
        return _in_order(Zone(top.name, top.depth, top.base) for top in tops)
    boundaries = sorted(b for order, top in enumerate(tops) for b in _boundaries(top, order))
    starts = [boundary for boundary in boundaries if boundary.is_top]
    by_unit = defaultdict(list)
    for boundary in boundaries:
        by_unit[boundary.unit].append(boundary)
    bases: dict[_Boundary, float | None] = {}
    for start in starts:
        given = tops[start.order].base
        bases[start] = _paired_base(start, by_unit[start.unit]) if math.isnan(given) else given
    zones = []
    for start in sorted(starts, key=lambda start: start.rank):
        base = bases[start]
        if base is None:
            base = _implied_base(start, boundaries, bases, bottom)
        zones.append(Zone(start.name, start.depth, base))
    return _in_order(zones)


def begun_zone(top: Top) -> str | None:
    """The name of the zone that a row begins, or None if the row only ends zones."""
    return next((boundary.name for boundary in _boundaries(top, 0) if boundary.is_top), None)


def _in_order(zones: Iterable[Zone]) -> tuple[Zone, ...]:
    thick = dict.fromkeys(zone for zone in zones if zone.base > zone.top)
    return tuple(sorted(thick, key=lambda zone: (zone.top, -zone.base)))


def _boundaries(top: Top, order: int) -> list[_Boundary]:
    stated = stated_rank(top.name) if top.rank is None else top.rank
    rank = FORMATION if stated is None else stated
    start = _Boundary(top.depth, True, order, top.name, rank, stated is not None)
    if not math.isnan(top.base):
        return [start, start._replace(depth=top.base, is_top=False)]
    if start.words in _WELL_BOTTOM:
        return [start._replace(is_top=False, rank=SUPERGROUP)]
    edge = _EDGE_WORD.search(top.name)
    is_base = edge is not None and (edge[1] or edge[2]).lower() in _BASE_WORDS
    return [start._replace(is_top=not is_base, name=_EDGE_WORD.sub("", top.name))]


def _paired_base(start: _Boundary, same_unit: Sequence[_Boundary]) -> float | None:
    """The unit's next base, unless a faulted or horizontal well meets its top again first."""
    first, end = _span_at(start.depth, same_unit)
    if end < len(same_unit) and not same_unit[end].is_top:
        return same_unit[end].depth
    ends_here = not same_unit[first].is_top
    ends_the_one_above = first > 0 and same_unit[first - 1].is_top
    return start.depth if ends_here and not ends_the_one_above else None


def _span_at(depth: float, boundaries: Sequence[_Boundary]) -> tuple[int, int]:
    """The slice of the sorted boundaries that are at this depth."""
    key = operator.attrgetter("depth")
    return bisect_left(boundaries, depth, key=key), bisect_right(boundaries, depth, key=key)


def _implied_base(
    start: _Boundary,
    boundaries: Sequence[_Boundary],
    bases: dict[_Boundary, float | None],
    bottom: float,
) -> float:
    first, end = _span_at(start.depth, boundaries)
    alongside = [b for b in boundaries[first:end] if b.is_top and b.order != start.order]
    below = boundaries[end:]
    if start.words in _SEABED:  # a surface, which holds no units
        return next((b.depth for b in (*alongside, *below[:1])), bottom)
    # "Sand" and "Sand 2" may be neighbours, so a name alone does not make one part of the other.
    has_named_parts = start.is_ranked or any(_is_named_after(b, start) for b in alongside)

    def is_part(other: _Boundary) -> bool:
        return other.rank > start.rank or (has_named_parts and _is_named_after(other, start))

    # Of units of one rank that begin together, all but the last listed are absent.
    for other in alongside:
        is_peer = other.rank == start.rank and not is_part(other)
        takes_over = other.order > start.order and bases[other] is None
        if is_peer and takes_over and not (other.words in _SEABED or _is_named_after(start, other)):
            return start.depth
    base = next((b.depth for b in below if not is_part(b)), bottom)
    # Where rival zonations interleave, the unit still reaches as far as its own parts do.
    for other in (*alongside, *below):
        if other.depth > base:
            break
        if other.is_top and is_part(other) and _is_named_after(other, start):
            base = max(base, bases[other] or base)
    return base


def _is_named_after(part: _Boundary, whole: _Boundary) -> bool:
    """As "Ile 2.1" is after "Ile 2", and "Lower Ile" after "Ile Fm."."""
    if len(part.words) <= len(whole.words) or part.rank < whole.rank or not whole.words:
        return False
    words = part.words[1:] if part.words[0] in _PARTS - {whole.words[0]} else part.words
    shared = 0
    while shared < len(whole.words) and words[shared] == whole.words[shared]:
        shared += 1
    # What follows may name the author or the year of a zonation, as in "Ile 2.1 NO 2006".
    ending = whole.words[shared:]
    is_label = not ending or (ending[0].isalpha() and words[-len(ending) :] == ending)
    return shared > 0 and is_label
