"""Type aliases of welly_ml's arguments and results, for annotating your own code."""

from typing import TypeAlias

from welly_ml.core._files import PathLike
from welly_ml.core._progress import Progress
from welly_ml.core._zones import Interval, Intervals
from welly_ml.cpi._model import CpiModel
from welly_ml.curves._model import CurveModel
from welly_ml.facies._model import FaciesModel
from welly_ml.facies._scheme import SchemeLike
from welly_ml.images._model import ImageModel
from welly_ml.io._labels import LabelsLike
from welly_ml.io._tables import Table
from welly_ml.learning._estimator import RandomState
from welly_ml.results._porosity import PorosityModel

AnyModel: TypeAlias = FaciesModel | CurveModel | PorosityModel | ImageModel | CpiModel

__all__ = [
    "AnyModel",
    "Interval",
    "Intervals",
    "LabelsLike",
    "PathLike",
    "Progress",
    "RandomState",
    "SchemeLike",
    "Table",
]
