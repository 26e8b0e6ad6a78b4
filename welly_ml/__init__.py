"""Machine learning for well logs. Importing this adds ``.ml`` to Well, Project and Striplog."""

import importlib as _importlib
import typing as _typing

from welly_ml import _hooks
from welly_ml.core._errors import WellyMLError, WellyMLWarning
from welly_ml.core._version import __version__

if _typing.TYPE_CHECKING:
    from welly_ml import (
        batch,
        datasets,
        images,
        learning,
        petrophysics,
        processors,
        resolution,
        typing,
    )
    from welly_ml._study import Study, load_study
    from welly_ml.accessors._project import ProjectAccessor
    from welly_ml.accessors._striplog import StriplogAccessor
    from welly_ml.accessors._well import WellAccessor
    from welly_ml.core._overwrite import writing
    from welly_ml.cpi._model import CpiModel
    from welly_ml.cpi._scores import CpiScores
    from welly_ml.curves._model import CurveModel
    from welly_ml.curves._scores import CurveScores
    from welly_ml.facies._electrofacies import ElectrofaciesModel
    from welly_ml.facies._model import FaciesModel
    from welly_ml.facies._scheme import Scheme
    from welly_ml.facies._scores import FaciesScores
    from welly_ml.images._model import ImageModel
    from welly_ml.images._scores import ImageScores
    from welly_ml.io._project import read_project, read_well
    from welly_ml.io._small_tables import (
        export_formats,
        known_logs,
        read_table,
        save_picks,
        save_table,
    )
    from welly_ml.learning._model import load_model
    from welly_ml.petrophysics._score_tables import PorosityScores
    from welly_ml.results._blind import BlindTest, CurveTest
    from welly_ml.results._comparison import Comparison
    from welly_ml.results._porosity import PorosityModel
    from welly_ml.results._predictions import FaciesPredictions

__all__ = [
    "BlindTest",
    "Comparison",
    "CpiModel",
    "CpiScores",
    "CurveModel",
    "CurveScores",
    "CurveTest",
    "ElectrofaciesModel",
    "FaciesModel",
    "FaciesPredictions",
    "FaciesScores",
    "ImageModel",
    "ImageScores",
    "PorosityModel",
    "PorosityScores",
    "ProjectAccessor",
    "Scheme",
    "StriplogAccessor",
    "Study",
    "WellAccessor",
    "WellyMLError",
    "WellyMLWarning",
    "__version__",
    "batch",
    "datasets",
    "export_formats",
    "images",
    "known_logs",
    "learning",
    "load_model",
    "load_study",
    "petrophysics",
    "processors",
    "read_project",
    "read_table",
    "read_well",
    "resolution",
    "save_picks",
    "save_table",
    "typing",
    "writing",
]

# Imported on first use.
_HOMES = {
    "Scheme": "facies._scheme",
    "FaciesScores": "facies._scores",
    "FaciesModel": "facies._model",
    "CpiModel": "cpi._model",
    "CpiScores": "cpi._scores",
    "load_model": "learning._model",
    "read_project": "io._project",
    "read_well": "io._project",
    **dict.fromkeys(
        ["export_formats", "known_logs", "read_table", "save_picks"], "io._small_tables"
    ),
    "WellAccessor": "accessors._well",
    "ProjectAccessor": "accessors._project",
    "StriplogAccessor": "accessors._striplog",
    "Comparison": "results._comparison",
    "BlindTest": "results._blind",
    "FaciesPredictions": "results._predictions",
    "CurveModel": "curves._model",
    "CurveScores": "curves._scores",
    "CurveTest": "results._blind",
    "PorosityModel": "results._porosity",
    "PorosityScores": "petrophysics._score_tables",
    "ElectrofaciesModel": "facies._electrofacies",
    "ImageModel": "images._model",
    "ImageScores": "images._scores",
    "save_table": "io._small_tables",
    "Study": "_study",
    "load_study": "_study",
    "writing": "core._overwrite",
}


def __getattr__(name: str) -> _typing.Any:
    if name in _HOMES:
        return getattr(_importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in __all__:
        return _importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)


_hooks.install()
