"""Opening a study that the app saved. docs/study-file.md describes the format."""

import json
import tempfile
import zipfile
from collections.abc import Collection
from functools import cached_property, reduce
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import pandas as pd

import welly_ml
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._files import PathLike
from welly_ml.core._overwrite import note_input
from welly_ml.core._version import __version__
from welly_ml.host._wells import Project
from welly_ml.io._limits import check_zip
from welly_ml.learning._model import load_model
from welly_ml.typing import AnyModel

FORMAT_VERSION = 1
_MANIFEST = "study.json"

# All that a study may do to make its wells, and whether the first argument is files or an image.
# No other argument of these names a file, so a study reads nothing outside itself.
_CALLS = {
    "datasets.load_volve": False,
    "datasets.simulate_field": False,
    "datasets.simulate_images": False,
    "read_project": True,
    "ml.with_tops": True,
    "ml.with_core": True,
    "ml.with_survey": True,
    "ml.with_surveys": True,
    "ml.with_image": True,
    "images.read_picture": True,
    "images.read_core_photos": True,
    "ml.with_mapping": False,
    "ml.match_depth": False,
    "ml.without": False,
    "ml.mask_bad_data": False,
    "ml.normalise": False,
}


class _NewerStudyError(ValueError):
    """The file names something that this release does not have."""


class _Call(NamedTuple):
    path: str
    args: list[Any]
    options: dict[str, Any]

    def on(self, target: Any) -> Any:
        function = reduce(getattr, self.path.split("."), target)
        args = [arg.on(welly_ml) if isinstance(arg, _Call) else arg for arg in self.args]
        return function(*args, **self.options)


class Study:
    """The work of a session in the app, as `load_study` gives it. It is not made directly."""

    def __init__(self, manifest: dict[str, Any], temporary: object) -> None:
        self._sources: list[_Call] = list(manifest["sources"])
        self._steps = [(step["call"], step["well"]) for step in manifest["steps"]]
        self._models: dict[str, Path] = dict(manifest["models"])
        self._picks, self._edits = manifest["picks"], manifest["edits"]
        self._parameters = dict(manifest["parameters"])
        self._temporary = temporary  # the unpacked files last as long as this does
        for kind, values in (
            (_Call, [*self._sources, *(call for call, _ in self._steps)]),
            (Path, self._models.values()),
            (pd.DataFrame, [self._picks, self._edits, *self._parameters.values()]),
        ):
            if not all(isinstance(value, kind) for value in values):
                raise ValueError("a part is of the wrong kind")

    @cached_property
    def project(self) -> Project:
        """The wells, with the tops, core, corrections and conditioning chosen in the app."""
        if not self._sources:
            raise WellyMLError("The study has no wells.")
        first, *others = (source.on(welly_ml) for source in self._sources)
        project = sum(others, first)
        for call, well in self._steps:
            if well is None:
                project = call.on(project)
            else:
                project = project.ml.with_well(call.on(project.ml.well(well)))
        return project

    @cached_property
    def models(self) -> dict[str, AnyModel]:
        """Facies models by their names in the app, such as ``"auto"``, and the others by kind."""
        return {name: load_model(file) for name, file in self._models.items()}

    @property
    def picks(self) -> pd.DataFrame:
        """Intervals that teach their well, for ``picks=``: well, top, base and facies."""
        return self._picks

    @property
    def edits(self) -> pd.DataFrame:
        """Intervals that were given a class and teach nothing, with the columns of `picks`."""
        return self._edits

    @property
    def parameters(self) -> dict[str, pd.DataFrame]:
        """For each well whose parameters were edited, the table for ``well.ml.interpret``."""
        return self._parameters

    def __repr__(self) -> str:
        return (
            f"Study: models {listing(self._models) or 'none'}; {len(self.picks)} picks; "
            f"{len(self.edits)} edits; parameters of {listing(self.parameters) or 'no well'}"
        )


def load_study(path: PathLike, folder: PathLike | None = None) -> Study:
    """Open a study that was saved in the app, to carry on with it in Python.

    The file holds only data. Opening it runs none of its author's code, and reads no other file.

    Parameters
    ----------
    path
        The study file.
    folder
        A new or empty folder to unpack it in, if you want the files that were uploaded. By
        default they go to a temporary folder.

    Returns
    -------
    Study
        Its ``project``, ``models``, ``picks``, ``edits`` and ``parameters``. A file that is
        damaged, or that needs a newer release, is refused with the reason.
    """
    temporary = None
    if folder is None:
        temporary = tempfile.TemporaryDirectory(prefix="welly-ml-")
        folder = temporary.name
    target = Path(folder).expanduser()
    if target.is_file() or any(target.glob("*")):
        raise WellyMLError(f"{folder} is not an empty folder, so the study is not unpacked there.")
    try:
        with zipfile.ZipFile(Path(path).expanduser()) as archive:
            note_input(path)
            check_zip(archive)
            study = Study(_manifest(archive, target), temporary)
            archive.extractall(target)
    except _NewerStudyError as error:
        raise WellyMLError(
            f"{path} was written by a newer welly_ml, or is damaged: it has the {error}, which "
            f"release {__version__} lacks. Upgrade to open it."
        ) from None
    except WellyMLError as error:
        raise WellyMLError(f"{path}: {error}") from None
    except zipfile.BadZipFile as error:
        raise WellyMLError(f"{path} is not a study file, or is damaged ({error}).") from None
    except OSError as error:
        raise WellyMLError(f"Cannot open {path}: {error.strerror}.") from error
    except Exception as error:  # damage can surface in zlib, JSON or pandas
        raise WellyMLError(
            f"{path} is damaged ({type(error).__name__}: {str(error)[:160]}). Save it again."
        ) from error
    return study


def _manifest(archive: zipfile.ZipFile, folder: Path) -> dict[str, Any]:
    names = archive.namelist()
    head = json.loads(archive.read(_MANIFEST)) if _MANIFEST in names else {}
    if head.get("format") != "welly_ml study":
        raise WellyMLError("it is not a study file. The app saves one under Study.")
    if head["format_version"] > FORMAT_VERSION:
        raise _NewerStudyError(f"format {head['format_version']}")
    places = set(map(PurePosixPath, names))
    if any(place.is_absolute() or ".." in place.parts for place in places) or any(
        "\\" in name or ":" in name.partition("/")[0] for name in names
    ):
        raise ValueError("a member's name leads out of the study")
    members = {str(part) for place in places for part in (place, *place.parents[:-1])}
    return json.loads(
        archive.read(_MANIFEST), object_hook=lambda data: _revived(data, folder, members)
    )


def _revived(data: dict[str, Any], folder: Path, members: Collection[str]) -> Any:
    """What a mapping of the manifest stands for. Every file and call is checked, the app's too."""
    if "$file" in data:
        if data["$file"] not in members:
            raise ValueError(f"it lacks its file {data['$file']}")
        return folder / data["$file"]
    if "$float" in data:
        return float(data["$float"])
    if "$tuple" in data:
        return tuple(data["$tuple"])
    if "$pairs" in data:
        return dict(data["$pairs"])
    if "$table" in data:
        return pd.DataFrame(data["$table"])
    if "$call" in data:
        call = _Call(data["$call"], list(data["args"]), dict(data["options"]))
        _check(call)
        return call
    return data


def _check(call: _Call) -> None:
    if call.path not in _CALLS:
        raise _NewerStudyError(f"step {call.path!r}")
    if _CALLS[call.path] and not (call.args and _is_own_data(call.args[0])):
        raise ValueError(f"{call.path} names a file outside the study")
    if "tops" in call.options or (
        call.path.startswith("datasets.") and (call.args or call.options)
    ):
        raise ValueError(f"{call.path} has options that the app never gives")


def _is_own_data(value: Any) -> bool:
    """Members of the study, numbers and checked calls; but no text, which could be any path."""
    if isinstance(value, _Call):
        return True
    if isinstance(value, list | tuple):
        return all(map(_is_own_data, value))
    return isinstance(value, Path | int | float)
