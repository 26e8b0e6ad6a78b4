"""The model file: a zip of JSON and weights, never a pickle. See docs/model-file.md."""

import io
import json
import zipfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NoReturn, Self, TypeVar

import msgspec
import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import PathLike, read_file, write_file
from welly_ml.core._version import __version__

FORMAT_VERSION = 2
_MANIFEST = "model.json"
_MOST_BYTES = 2 * 1024**3

Members = dict[str, bytes]  # the zip's other files, by name
Loaded = TypeVar("Loaded")


class Record(msgspec.Struct, frozen=True, eq=False, dict=True):
    """A part of a model that is kept in ``model.json``.

    Every field names its key, as ``field(name="key")``. A field may be renamed, but never its key.
    The field's type is checked when a file is opened.
    """

    def check(self) -> None:
        """Raise ValueError if the values make no sense. Run on every record of an opened file."""


class Attachment:
    """A part of a model that is kept in members of the zip, which ``model.json`` names."""

    def write(self, members: Members) -> Any:
        """Add to the members, and give what is to stand in ``model.json``."""
        raise NotImplementedError

    @classmethod
    def read(cls, stored: Any, members: Members) -> Self:
        raise NotImplementedError


class NewerModelError(ValueError):
    """The file names something that this release does not have."""


def require(condition: object, problem: str) -> None:
    """For `Record.check`."""
    if not condition:
        raise ValueError(problem)


def attach(members: Members, suffix: str, content: bytes) -> str:
    name = f"{len(members)}.{suffix}"
    members[name] = content
    return name


def to_data(record: Record, members: Members) -> dict[str, Any]:
    def encode(value: Any) -> Any:
        if isinstance(value, Attachment):
            return value.write(members)
        if isinstance(value, np.ndarray):
            return np.ma.masked_invalid(value).tolist()  # with None for NaN
        return value.item()  # a NumPy scalar

    return msgspec.to_builtins(record, enc_hook=encode, str_keys=True)


def from_data(kind: type[Loaded], data: Any, members: Members) -> Loaded:
    def decode(wanted: type, stored: Any) -> Any:
        if issubclass(wanted, Attachment):
            return wanted.read(stored, members)
        return np.array(stored, dtype=float)

    record = msgspec.convert(data, kind, strict=False, str_keys=True, dec_hook=decode)
    _check_all(record)
    return record


def _check_all(value: Any) -> None:
    """The parts first, so that each check can rely on those below it."""
    if isinstance(value, Record):
        _check_all(msgspec.structs.astuple(value))
        value.check()
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            _check_all(item)


def pack_arrays(arrays: Iterable[np.ndarray]) -> bytes:
    buffer = io.BytesIO()
    for array in arrays:
        np.save(buffer, array, allow_pickle=False)
    return buffer.getvalue()


def unpack_arrays(content: bytes) -> list[np.ndarray]:
    buffer, arrays = io.BytesIO(content), []
    while buffer.tell() < len(content):
        arrays.append(np.load(buffer, allow_pickle=False))
    return arrays


def table_as_data(table: pd.DataFrame) -> dict[str, Any]:
    """Rows by name, ready for JSON."""
    return table.astype(object).where(table.notna(), None).to_dict(orient="index")


def table_from_data(data: Mapping[Any, Any], index: str) -> pd.DataFrame:
    rows = {
        name: {key: np.nan if cell is None else cell for key, cell in row.items()}
        for name, row in data.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(index)


def write_model(path: PathLike, kind: str, record: Record) -> Path:
    members: Members = {}
    manifest = {
        "format": "welly_ml",
        "format_version": FORMAT_VERSION,
        "written_by": __version__,
        "kind": kind,
        **to_data(record, members),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        text = json.dumps(manifest, indent=1, allow_nan=False)
        for name, content in {_MANIFEST: text.encode(), **members}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return write_file(path, buffer.getvalue())


def read_model(path: PathLike, build: Callable[[dict[str, Any], Members], Loaded]) -> Loaded:
    """What `build` makes of the file's manifest and members."""
    content = read_file(path)
    not_ours = WellyMLError(f"{path} is not a welly_ml model file.")
    if not content.startswith(b"PK"):
        raise not_ours
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _MANIFEST not in archive.namelist():
                raise not_ours
            if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
                raise WellyMLError(f"{path} unpacks to more than 2 GB, which no model does.")
            members = {name: archive.read(name) for name in archive.namelist()}
        manifest = json.loads(members.pop(_MANIFEST), parse_constant=_refuse_constant)
        if manifest.get("format") != "welly_ml":
            raise not_ours
        if manifest["format_version"] > FORMAT_VERSION:
            raise NewerModelError(f"format {manifest['format_version']}")
        return build(manifest, members)
    except NewerModelError as error:
        raise WellyMLError(
            f"{path} was written by a newer welly_ml, or is damaged: it has the {error}, which "
            f"release {__version__} lacks. Upgrade to open it."
        ) from None
    except Exception as error:  # damage can surface in zip, JSON, NumPy or XGBoost
        if isinstance(error, WellyMLError) and str(error).startswith(str(path)):
            raise
        reason = str(error).partition("\n")[0][:160]
        raise WellyMLError(
            f"{path} is damaged ({type(error).__name__}: {reason}). Copy or save it again."
        ) from error


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a number")
