"""Opening a model file of any kind."""

import importlib
from typing import Any

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._files import PathLike
from welly_ml.learning._model_file import Blobs, read_model

# Each kind's module and class, imported when a file of that kind is opened.
_CLASSES = {
    "facies": ("facies._model", "FaciesModel"),
    "electrofacies": ("facies._electrofacies", "ElectrofaciesModel"),
    "porosity": ("petrophysics._model", "PorosityModel"),
    "image": ("images._model", "ImageModel"),
    "curve": ("curves._model", "CurveModel"),
}
_ALSO = {"facies": ("electrofacies", "image"), "curve": ("image",)}


def load_model(path: PathLike, kind: str | None = None) -> Any:
    """Open a file written by ``model.save``. It holds only data, so opening it runs no code.

    With a `kind`, such as ``"facies"`` or ``"curve"``, a model of something else is an error.
    """
    if kind is not None and kind not in _CLASSES:
        raise WellyMLError(f"There is no kind of model {kind!r}. {choices(kind, _CLASSES)}")
    kinds = _CLASSES if kind is None else [kind, *_ALSO.get(kind, ())]
    return read_model(path, dict.fromkeys(kinds, _build), kind is not None)


def _build(data: dict[str, Any], blobs: Blobs) -> Any:
    module, name = _CLASSES[data["kind"]]
    return getattr(importlib.import_module(f"welly_ml.{module}"), name)._from_data(data, blobs)
