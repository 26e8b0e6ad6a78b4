"""Where a well's parameters stand apart from those of like zones in other wells."""

import numpy as np

from welly_ml.interpretation._analogues import SCATTER
from welly_ml.interpretation._likeness import TrainingZones
from welly_ml.interpretation._parameters import QUANTITIES
from welly_ml.interpretation._prior import Example, Prior, examples_of
from welly_ml.interpretation._recovery import Recovery

# The others trade off against these, so that a difference in one of them means little.
_COMPARED = ("gr_clean", "gr_shale", "matrix_density", "matrix_slowness", "rw")
_LIKE = 0.2  # the least likeness of a zone that is compared
_FEWEST_WELLS = 2
_LEAST_METRES = 3.0
_APART = 2.0  # times the usual scatter, beyond the P5 or P95 of the others


def unlike_by_zone(recovery: Recovery, well: str, prior: Prior) -> list[str]:
    """For each recovered zone, as judged by its thickest part."""
    examples, training, texts = examples_of(recovery, well, ""), TrainingZones(prior), []
    for zone in recovery.parameters.zones:
        parts = [e for e in examples if zone.top <= (e.top + e.base) / 2 <= zone.base]
        thickest = max(parts, key=lambda example: example.base - example.top, default=None)
        texts.append(unlike_neighbours(thickest, training) if thickest else "")
    return texts


def unlike_neighbours(example: Example, training: TrainingZones) -> str:
    """In words, such as 'gr_shale 184 (others 105 to 150)'; or '' if nothing stands apart."""
    like = training.likeness(example.traits, example.formation) > _LIKE
    like &= training.wells != example.well
    texts = []
    for curve, choice in example.choices.items():
        peers = like & (training.methods[curve] == choice.method)
        peers &= training.metres[curve] >= _LEAST_METRES
        if choice.metres < _LEAST_METRES or len(set(training.wells[peers])) < _FEWEST_WELLS:
            continue
        for name in (name for name in _COMPARED if name in choice.values):
            low, high = np.percentile(training.values[name][peers], [5, 95])
            value = choice.values[name]
            nearest = np.clip(value, low, high)
            away = np.log(value / nearest) if QUANTITIES[name].logarithmic else value - nearest
            if abs(away) > _APART * SCATTER[name]:
                texts.append(f"{name} {value:.3g} (others {low:.3g} to {high:.3g})")
    return "; ".join(texts)
