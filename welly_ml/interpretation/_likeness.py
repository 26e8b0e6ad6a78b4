"""The training zones as columns, and how like each of them is to a zone of another well."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from welly_ml.core._stratigraphy import unit_words
from welly_ml.interpretation._prior import Prior
from welly_ml.interpretation._stages import STAGES

# By trait: the difference at which two zones begin to be unlike. The constants were chosen on
# Volve held out by family, and on Volve and Norne predicted from each other.
_UNLIKE = {
    "carbonate": 0.35,
    "gr_clean": 15.0,
    "gr_low": 60.0,
    "gr_high": 0.5,
    "density": 0.2,
    "neutron": 0.1,
    "resistivity": 5.0,
}
_SAME_FORMATION = 2.0  # times the likeness


class TrainingZones:
    """Each array has an entry for every example. `methods` and `metres` are by curve."""

    def __init__(self, prior: Prior) -> None:
        examples = prior.examples
        self.wells = np.array([example.well for example in examples])
        sizes = Counter(family for _, family in {(e.well, e.family) for e in examples})
        self.n_families = len(sizes)
        self.family_size = np.array([sizes[example.family] for example in examples])
        self.traits = {
            name: np.array([example.traits.get(name, np.nan) for example in examples])
            for name in _UNLIKE
        }
        self.methods, self.metres = {}, {}
        self.values: dict[str, np.ndarray] = {}
        for stage in STAGES:
            choices = [example.choices.get(stage.curve) for example in examples]
            self.methods[stage.curve] = np.array([c.method if c else "" for c in choices])
            self.metres[stage.curve] = np.array([c.metres if c else 0 for c in choices])
            given = [choice.values if choice else {} for choice in choices]
            for name in set().union(*given):
                self.values[name] = np.array([values.get(name, np.nan) for values in given])
        self._formations = np.array([formation_key(example.formation) for example in examples])

    def likeness(self, traits: Mapping[str, float], formation: str) -> np.ndarray:
        """1 for the same logs. A trait that only one of two zones has is one unit of difference."""
        theirs = np.array(list(self.traits.values())).T
        ours = np.array([traits.get(name, np.nan) for name in _UNLIKE])
        squares = ((theirs - ours) / list(_UNLIKE.values())) ** 2
        squares = np.where(np.isnan(squares), np.isnan(theirs) != np.isnan(ours), squares)
        same = (self._formations == formation_key(formation)) & bool(formation)
        return np.exp(-squares.sum(axis=1) / 2) * np.where(same, _SAME_FORMATION, 1)


def formation_key(name: str) -> str:
    """'Hugin Fm.' and 'HUGIN' are one formation."""
    return " ".join(unit_words(name))
