"""Fuzzy clustering for scikit-learn, and fuzzy numbers, after Masoudi (2017)."""

from welly_ml.petrophysics._clusterers import FuzzyCMeans, GathGeva, GustafsonKessel
from welly_ml.petrophysics._formulas import hydrocarbon_volumes
from welly_ml.petrophysics._fuzzy_number import FuzzyNumber
from welly_ml.petrophysics._geometry import cluster_validity

__all__ = [
    "FuzzyCMeans",
    "FuzzyNumber",
    "GathGeva",
    "GustafsonKessel",
    "cluster_validity",
    "hydrocarbon_volumes",
]
