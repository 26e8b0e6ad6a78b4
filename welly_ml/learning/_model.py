"""What every kind of model and of scores shares, and opening a model file of any kind.

A model has two sides. `Fitted` is what was learned: it is stored, and the package works with it.
`Model` wraps that for users, and shows only what is promised to them.
"""

from __future__ import annotations

import html
import importlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal, Self, TypeVar, overload

import pandas as pd
from msgspec import field
from msgspec.structs import replace

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._files import PathLike
from welly_ml.core._logs import WellLogs
from welly_ml.core._printing import Printable
from welly_ml.core._zones import Interval
from welly_ml.learning._families import is_among
from welly_ml.learning._model_file import Members, Record, from_data, read_model, write_model

if TYPE_CHECKING:
    from welly_ml import (
        CpiModel,
        CurveModel,
        ElectrofaciesModel,
        FaciesModel,
        ImageModel,
        PorosityModel,
    )
    from welly_ml.learning._blind import ScoreRequest
    from welly_ml.typing import AnyModel

# By the kind that a file states: its class in `welly_ml`, which is imported when it is needed.
KINDS = {
    "facies": "FaciesModel",
    "electrofacies": "ElectrofaciesModel",
    "curve": "CurveModel",
    "porosity": "PorosityModel",
    "image": "ImageModel",
    "cpi": "CpiModel",
}
_ALSO_SERVE = {"facies": ("electrofacies", "image", "cpi"), "curve": ("image",)}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Scores:
    """How a model did on wells or depths that it never saw."""

    protocol: str

    _FLOAT_FORMAT: ClassVar[str] = "{:.3f}"

    def to_dict(self) -> dict[str, Any]:
        """Every score, ready for JSON."""
        return self._to_data()

    def _to_data(self) -> dict[str, Any]:
        """What the model file keeps."""
        raise NotImplementedError

    @classmethod
    def _from_data(cls, data: Mapping[str, Any]) -> Self:
        raise NotImplementedError

    def _title(self) -> str:
        return "Blind test"

    def _headline(self) -> str:
        """The main score beside its baseline, in one line."""
        raise NotImplementedError

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        """Those to print, each with its caption or with ''."""
        return []

    def __repr__(self) -> str:
        parts = [f"{self._title()}: {self._headline()}\n{self.protocol}"]
        for caption, table in self._tables():
            text = table.to_string(float_format=self._FLOAT_FORMAT.format, na_rep="")
            parts.append(f"{caption}:\n{text}" if caption else text)
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        headline = html.escape(f"{self._title()}: {self._headline()}")
        page = f"<p><b>{headline}</b><br>{html.escape(self.protocol)}</p>"
        for caption, table in self._tables():
            page += f"<p>{caption}</p>"
            page += table.to_html(float_format=self._FLOAT_FORMAT.format, na_rep="")
        return page


class Fitted(Record, frozen=True, kw_only=True):
    """What a fit learned. `families` is by training well, and `scores` is `Scores` or None."""

    KIND: ClassVar[str]  # its key in KINDS
    OUTPUTS: ClassVar[tuple[str, ...]] = ()  # "facies" for `predict_beds`, "curve" for the other

    families: Mapping[str, str] = field(name="wells")
    simulated: bool = field(name="simulated")
    scores: Any = field(name="scores", default=None)

    def has_seen(self, well: str) -> bool:
        return is_among(well, self.families)

    def describe(self) -> tuple[str, dict[str, str]]:
        """For printing: what follows the class's name, and lines by their labels."""
        return "", {}

    def require_output(self, output: Literal["facies", "curve"]) -> None:
        """Refuse unless `predict_beds`, or `predict_curves`, gives an answer."""
        if output not in self.OUTPUTS:
            what = "facies" if output == "facies" else "a curve"
            raise WellyMLError(
                f"Predicting {what} needs a {KINDS[output]}, not {KINDS[self.KIND]}."
            )

    def predict_beds(
        self, well: WellLogs, interval: Interval | None, min_thickness: float, picks: Beds | None
    ) -> tuple[Beds, list[str]]:
        """Behind ``predict_facies``: the beds, and any cautions about them."""
        raise NotImplementedError

    def reference_beds(self, wells: Sequence[WellLogs]) -> Mapping[str, Beds]:
        """Those of the wells' labels that predicted beds can be set against."""
        return {}

    def predict_curves(
        self, well: WellLogs, interval: Interval | None, tie: bool | Interval
    ) -> WellLogs:
        """Behind ``predict_curve``: the well with the predicted curves added."""
        raise NotImplementedError

    def score(self, wells: Sequence[WellLogs], request: ScoreRequest) -> Any:
        """Behind ``blind_test(model=)``: its `Scores` on those wells that it never saw."""
        raise NotImplementedError


FittedT = TypeVar("FittedT", bound=Fitted)
ScoresT = TypeVar("ScoresT", bound=Scores)


class Model(Printable, Generic[FittedT, ScoresT]):
    """A fitted model of any kind."""

    _FITTED: ClassVar[type[Fitted]]
    _SCORES: ClassVar[type[Scores]]

    def __init__(self, fitted: FittedT) -> None:
        self._fitted = fitted

    @property
    def wells(self) -> list[str]:
        """The training wells."""
        return list(self._fitted.families)

    @property
    def simulated(self) -> bool:
        """Whether any training well was simulated."""
        return self._fitted.simulated

    @property
    def scores(self) -> ScoresT | None:
        """The scores of its blind test; None if that was skipped, or could not be run."""
        return self._fitted.scores

    def has_seen(self, well: str) -> bool:
        """Say whether the model learned from a well. If so, agreement there proves nothing.

        Parameters
        ----------
        well
            Its name.

        Returns
        -------
        bool
            True for a training well, or one whose name makes it a sidetrack of one.
        """
        return self._fitted.has_seen(well)

    def save(self, path: PathLike) -> Path:
        """Write the model as one file, which `load_model` opens. It is data, and not a pickle.

        Parameters
        ----------
        path
            The file to write.

        Returns
        -------
        Path
            The path that was written.
        """
        scores = self.scores._to_data() if self.scores else None
        return write_model(path, self._fitted.KIND, replace(self._fitted, scores=scores))

    def __repr__(self) -> str:
        subtitle, lines = self._fitted.describe()
        title = type(self).__name__ + subtitle
        if self.simulated:
            title += ", trained on SIMULATED wells"
        lines["wells"] = listing(self.wells, 8)
        lines["blind"] = self.scores._headline() if self.scores else "not tested"
        width = max(map(len, lines)) + 1
        return "\n".join([title, *(f"  {key + ':':{width}} {text}" for key, text in lines.items())])


def fitted_of(model: object, kind: type[Model[FittedT, Any]], call: str) -> FittedT:
    """What is inside a user's model, which must be of that `kind` to be given to `call`."""
    if isinstance(model, kind):
        return model._fitted
    hint = " Open the file with welly_ml.load_model." if isinstance(model, str | Path) else ""
    wanted = "model" if kind is Model else kind.__name__
    raise WellyMLError(f"{call} needs a {wanted}, not {type(model).__name__}.{hint}")


def predictor_of(model: object, output: Literal["facies", "curve"]) -> Fitted:
    """What is inside a user's model of any kind that predicts facies, or a curve."""
    fitted: Fitted = fitted_of(model, Model, f"predict_{output}")
    fitted.require_output(output)
    return fitted


@overload
def load_model(path: PathLike, kind: Literal["facies"]) -> FaciesModel | ImageModel | CpiModel: ...
@overload
def load_model(path: PathLike, kind: Literal["electrofacies"]) -> ElectrofaciesModel: ...
@overload
def load_model(path: PathLike, kind: Literal["curve"]) -> CurveModel | ImageModel: ...
@overload
def load_model(path: PathLike, kind: Literal["porosity"]) -> PorosityModel: ...
@overload
def load_model(path: PathLike, kind: Literal["image"]) -> ImageModel: ...
@overload
def load_model(path: PathLike, kind: Literal["cpi"]) -> CpiModel: ...
@overload
def load_model(path: PathLike, kind: str | None = None) -> AnyModel: ...
def load_model(path: PathLike, kind: str | None = None) -> Model[Any, Any]:
    """Open a file written by ``model.save``. It holds only data, so opening it runs no code.

    Parameters
    ----------
    path
        The model file.
    kind
        ``"facies"``, ``"electrofacies"``, ``"curve"``, ``"porosity"``, ``"image"`` or ``"cpi"``.
        A model that cannot serve as one of that kind is then an error.

    Returns
    -------
    Model[Any, Any]
        The model, of the class that was saved. A file that is damaged, or that needs a newer
        release, is refused with the reason.
    """
    if kind is not None and kind not in KINDS:
        raise WellyMLError(f"There is no kind of model {kind!r}. {choices(kind, KINDS)}")

    def build(manifest: dict[str, Any], members: Members) -> Model[Any, Any]:
        found = manifest["kind"]
        if kind is not None and found not in (kind, *_ALSO_SERVE.get(kind, ())):
            raise WellyMLError(f"{path} holds {_a_model(found)}, not {_a_model(kind)}.")
        if found not in KINDS:
            raise WellyMLError(f"{path} holds {_a_model(found)}, which this release lacks.")
        model_class = getattr(importlib.import_module("welly_ml"), KINDS[found])
        fitted = from_data(model_class._FITTED, manifest, members)
        scores = model_class._SCORES._from_data(fitted.scores) if fitted.scores else None
        model = model_class(replace(fitted, scores=scores))
        repr(model)  # which reads the scores, and so finds damage in them
        return model

    return read_model(path, build)


def _a_model(kind: str) -> str:
    return f"{'an' if kind[:1] in 'aeiou' else 'a'} {kind} model"
