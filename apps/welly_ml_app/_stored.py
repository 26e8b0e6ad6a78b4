"""A user's work as JSON. docs/study-file.md describes the format."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any

import msgspec
import pandas as pd

import welly_ml
from welly_ml_app import _settings
from welly_ml_app._code import Call
from welly_ml_app._prediction import Prediction
from welly_ml_app._runs import Run

MANIFEST = "study.json"
FORMAT_VERSION = 1


@dataclass
class Work:
    """All that is kept. The names of the fields are keys of the study file.

    The wells of the command's PATH are read if `uses_path`. A study file has a copy, `opened`.
    """

    uses_path: bool = True
    opened: Path | None = None
    reading: _settings.Reading = field(default_factory=_settings.Reading)
    quality: _settings.Quality = field(default_factory=_settings.Quality)
    classes: _settings.Classes = field(default_factory=_settings.Classes)
    training: _settings.Training = field(default_factory=_settings.Training)
    prediction: Prediction = field(default_factory=Prediction)
    interpretation: _settings.Interpretation = field(default_factory=_settings.Interpretation)
    view: dict[str, Any] = field(default_factory=dict)  # choices that change only what is shown
    runs: dict[str, Run] = field(default_factory=dict)
    fitted: dict[str, Run] = field(default_factory=dict)  # the other pages' models, by kind


def manifest(sections: dict[str, Any], member: Callable[[Path], str]) -> str:
    """The text of the manifest. `member` gives each file's name within the study."""
    head = {
        "format": "welly_ml study",
        "format_version": FORMAT_VERSION,
        "written_by": welly_ml.__version__,
    }
    return json.dumps(head | _as_data(sections, member), allow_nan=False)


def read_work(folder: Path) -> Work:
    def revive(data: dict[str, Any]) -> Any:
        match data:
            case {"$file": name}:
                return folder / name
            case {"$float": text}:
                return float(text)
            case {"$tuple": items}:
                return tuple(items)
            case {"$pairs": pairs}:
                return dict(pairs)
            case {"$table": columns}:
                return pd.DataFrame(columns)
            case {"$call": path, "args": args, "options": options}:
                return Call(path, tuple(args), options)
        return data

    try:
        stored = json.loads((folder / MANIFEST).read_bytes(), object_hook=revive)
        if stored["format_version"] > FORMAT_VERSION:
            raise welly_ml.WellyMLError("It was saved by a newer welly_ml. Upgrade to open it.")
        return msgspec.convert(stored["app"], Work)
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise welly_ml.WellyMLError(f"Its record is damaged ({error}).") from error


def _as_data(value: Any, member: Callable[[Path], str]) -> Any:
    def each(items: Any) -> list[Any]:
        # The test spares a call for most cells of a table, which are written after every click.
        return [
            item
            if type(item) is str or (type(item) is float and math.isfinite(item))
            else _as_data(item, member)
            for item in list(items)
        ]

    match value:
        case float():
            return value if math.isfinite(value) else {"$float": str(value)}
        case None | str() | int():
            return value
        case Path():
            return {"$file": member(value)}
        case list():
            return each(value)
        case tuple():
            return {"$tuple": each(value)}
        case dict():
            copy = value.copy()  # training may add to it meanwhile
            if all(isinstance(key, str) and not key.startswith("$") for key in copy):
                return dict(zip(copy, each(copy.values()), strict=True))
            return {"$pairs": each(map(list, copy.items()))}
        case pd.DataFrame():
            columns = zip(value.columns, value.to_numpy(dtype=object).T.tolist(), strict=True)
            return {"$table": _as_data(dict(columns), member)}
        case Call():
            options = _as_data(value.kwargs, member)
            return {"$call": value.path, "args": each(value.args), "options": options}
    if is_dataclass(value):
        return {f.name: _as_data(getattr(value, f.name), member) for f in fields(value)}
    return None if value is pd.NA else _as_data(value.item(), member)  # a NumPy scalar
