"""The logs, the rock and the part of the section that a model has shown skill in."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import listing
from welly_ml.core._stratigraphy import unit_words
from welly_ml.learning._familiarity import Familiarity
from welly_ml.learning._inputs import comparable
from welly_ml.learning._model_file import Record, require
from welly_ml.support._conditions import Conditions

POROSITY_LOGS = ("RHOB", "NPHI", "DT")

CASING = "casing"
CONTRADICTORY = "the logs contradict each other"
EVAPORITE = "evaporite, which training lacked"
CARBONATE = "carbonate, which training lacked"
UNFAMILIAR = "readings far from any in training"
OVERBURDEN = "above the section that training covered"
TOO_FEW_LOGS = "too few logs"

# Chosen on all the fields of benchmarks/fields.py.
_MET = 0.02  # share of the training samples that it takes to have met some logs, or some rock
_ENOUGH_SAMPLES = 2000  # or this many, in a large training set
_SKILL_KEPT = 0.5  # of the skill with every log, over the baseline's
_IMPORTANCE_KEPT = 0.6  # stands in for that, in a stored model
_FAR = 2.0  # times the distance that makes a sample unfamiliar
_MOST_SEARCHED = 6  # logs whose combinations are tried


class Support(Record, frozen=True, kw_only=True):
    """A sample needs every log of one of the `combinations`, which are made of `logs`.

    `rocks` are the flags of physics that training met. `overburden` are the formations that the
    training wells only ever had above their labels.
    """

    logs: list[str] = field(name="logs")
    combinations: list[list[str]] = field(name="combinations")
    rocks: list[str] = field(name="rocks")
    overburden: list[str] = field(name="overburden")

    def check(self) -> None:
        named = {name for combination in self.combinations for name in combination}
        require(self.combinations and named <= set(self.logs), "its logs cannot be combined so")

    def reasons(
        self, table: pd.DataFrame, conditions: Conditions, familiarity: Familiarity | None = None
    ) -> np.ndarray:
        """Why an answer at each row would be a guess, or ''. The weightiest reason is given."""
        reasons = np.full(len(table), "", dtype=object)
        if familiarity is not None:
            distance = familiarity.distance(comparable(table, familiarity.logs))
            reasons[distance > _FAR * familiarity.limit] = UNFAMILIAR
        lacking = self._lacking(table)
        reasons[lacking != ""] = lacking[lacking != ""]
        for rock, reason in _REASONS.items():
            if rock not in self.rocks:
                reasons[_is_rock(conditions, rock)] = reason
        return reasons

    def in_overburden(self, conditions: Conditions) -> np.ndarray:
        """Whether each row is in a formation that training only had above its labels."""
        index, names = pd.factorize(conditions.formation)
        return np.array([_key(name) in self.overburden for name in names], bool)[index]

    def _lacking(self, table: pd.DataFrame) -> np.ndarray:
        present = table[self.logs].notna().to_numpy()
        patterns, index = np.unique(_as_bits(present), return_inverse=True)
        texts = []
        for pattern in patterns:
            logged = _named(self.logs, pattern)
            if any(set(combination) <= set(logged) for combination in self.combinations):
                texts.append("")
            else:
                lacking = listing(name for name in self.logs if name not in logged)
                texts.append(f"{TOO_FEW_LOGS}: it lacks {lacking}")
        return np.array(texts, dtype=object)[index]


# The later ones outweigh the earlier.
_REASONS = {
    "carbonate": CARBONATE,
    "evaporite": EVAPORITE,
    "contradictory": CONTRADICTORY,
    "casing": CASING,
}


class Seen(NamedTuple):
    """A training well's whole table, and a mask of the rows that were learned from."""

    table: pd.DataFrame
    conditions: Conditions
    learned: np.ndarray


def learn_support(
    wells: Sequence[Seen], logs: Sequence[str], skill: Callable[[list[str]], float] | None = None
) -> Support:
    """`logs` are the model's main inputs.

    `skill` scores the model with only some of them, from 0 at its baseline to 1 with them all.
    Without it, only the combinations that training had are supported.
    """
    present = np.vstack([well.table[list(logs)].notna().to_numpy()[well.learned] for well in wells])
    enough = min(_MET * len(present), _ENOUGH_SAMPLES)
    rocks = [
        rock
        for rock in ("carbonate", "evaporite")
        if sum(_is_rock(well.conditions, rock)[well.learned].sum() for well in wells) >= enough
    ]
    patterns, counts = np.unique(_as_bits(present), return_counts=True)
    trained = [_named(logs, bits) for bits in patterns[(counts >= enough) & (patterns > 0)]]
    combinations = trained or [list(logs)]
    if skill is not None:
        combinations = _with_skilled(combinations, list(logs), skill)
    return Support(
        logs=list(logs),
        combinations=_minimal(combinations),
        rocks=rocks,
        overburden=_overburden(wells),
    )


def assumed_support(importance: Mapping[str, float], rocks: Sequence[str] = ()) -> Support:
    """For a stored model that has no record: enough of the logs that it leans on.

    `importance` is by usual input log; any weights will do.
    """
    logs = sorted(importance, key=lambda name: -importance[name])[:_MOST_SEARCHED]
    total = sum(importance[name] for name in logs)

    def skill(some: list[str]) -> float:
        share = sum(importance[name] for name in some) / total if total else len(some) / len(logs)
        return float(share >= _IMPORTANCE_KEPT)

    combinations = _minimal(_with_skilled([logs], logs, skill))
    return Support(logs=logs, combinations=combinations, rocks=list(rocks), overburden=[])


def _as_bits(present: np.ndarray) -> np.ndarray:
    """One number for each row's set of logs, which is far quicker to sort than the rows."""
    return present.astype(np.int64) @ (1 << np.arange(present.shape[1]))


def _named(logs: Sequence[str], bits: int) -> list[str]:
    return [name for position, name in enumerate(logs) if bits >> position & 1]


def _is_rock(conditions: Conditions, rock: str) -> np.ndarray:
    return conditions.carbonate if rock == "carbonate" else conditions.flag(rock)


def _with_skilled(
    known: list[list[str]], logs: list[str], skill: Callable[[list[str]], float]
) -> list[list[str]]:
    """The `known` combinations, and the smallest others that keep their skill.

    Skill is measured on rock like that of training. So that other rock can be noticed, it always
    takes two logs, and a porosity log if the model has one.
    """
    searched, found = logs[:_MOST_SEARCHED], list(known)
    porosity = set(searched) & set(POROSITY_LOGS)
    for size in range(2, len(searched) + 1):
        for some in map(list, itertools.combinations(searched, size)):
            needless = any(set(combination) <= set(some) for combination in found)
            sees_rock = not porosity or porosity & set(some)
            if sees_rock and not needless and skill(some) >= _SKILL_KEPT:
                found.append(some)
    return found


def _minimal(combinations: list[list[str]]) -> list[list[str]]:
    return [a for a in combinations if not any(set(b) < set(a) for b in combinations)]


def _overburden(wells: Sequence[Seen]) -> list[str]:
    above, reached = set(), set()
    for well in wells:
        first = int(well.learned.argmax())
        above |= set(map(_key, set(well.conditions.formation[:first])))
        reached |= set(map(_key, set(well.conditions.formation[first:])))
    return sorted(above - reached - {""})


def _key(formation: str) -> str:
    """'Hugin Fm.' and 'HUGIN' are one formation."""
    return " ".join(unit_words(formation)) if formation else ""
