"""Calls to welly_ml that can be both made and printed, so that the script cannot drift."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

import welly_ml


@dataclass(frozen=True)
class Variable:
    """An argument that the script has by name."""

    name: str

    def __repr__(self) -> str:
        return self.name


class Call:
    """A call to a method or function, by its dotted path from some object.

    It is no dataclass, since msgspec would then make one of any mapping in a study file, where
    only those marked as calls have been checked.
    """

    def __init__(
        self, path: str, args: tuple[Any, ...] = (), kwargs: dict[str, Any] | None = None
    ) -> None:
        self.path, self.args, self.kwargs = path, args, kwargs or {}

    def __repr__(self) -> str:
        return self.text("")

    def on(self, target: Any, **more: Any) -> Any:
        for name in self.path.split("."):
            target = getattr(target, name)
        return target(
            *map(_made, self.args), **{k: _made(v) for k, v in self.kwargs.items()}, **more
        )

    def text(self, target: str) -> str:
        parts = [*map(_text, self.args), *(f"{k}={_text(v)}" for k, v in self.kwargs.items())]
        if len(target + self.path + ", ".join(parts)) < 80:
            return f"{target}.{self.path}({', '.join(parts)})"
        return f"{target}.{self.path}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


@dataclass(frozen=True)
class Step:
    """A call that gives a new Project or, with `well`, a new version of that well."""

    call: Call
    well: str | None = None

    def on(self, project: Any) -> Any:
        if self.well is None:
            return self.call.on(project)
        return project.ml.with_well(self.call.on(project.ml.well(self.well)))

    def text(self) -> str:
        if self.well is None:
            return f"project = {self.call.text('project')}"
        well = self.call.text(f"project.ml.well({self.well!r})")
        return f"project = project.ml.with_well({well})"


def call(path: str, *args: Any, **kwargs: Any) -> Call:
    """Options that are not set are left out."""
    return Call(path, args, {k: v for k, v in kwargs.items() if isinstance(v, pd.DataFrame) or v})


def _made(value: Any) -> Any:
    return value.on(welly_ml) if isinstance(value, Call) else value


def _text(value: Any) -> str:
    if isinstance(value, Call):
        return value.text("welly_ml")
    if isinstance(value, pd.DataFrame):
        return f"pd.DataFrame({value.to_dict('list')!r})"
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, tuple):
        return f"({_text(value[0])},)" if len(value) == 1 else f"({', '.join(map(_text, value))})"
    return repr(str(value) if isinstance(value, Path) else value)
