"""A model that the user has trained or loaded."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import welly_ml


@dataclass
class Run:
    """A model's file, and the script that made it.

    `basis` is a digest of the wells and choices behind it, or None for one that was loaded.
    `blind_files` are, by training well, the models that never saw it. A `provisional` model is
    the final one, but its blind test has not ended.
    """

    file: Path
    script: str
    basis: str | None = None
    notices: list[str] = field(default_factory=list)
    blind_files: dict[str, Path] = field(default_factory=dict)
    provisional: bool = False

    def __post_init__(self) -> None:
        self.test: Any = None  # the blind test itself, which does not outlast the server

    @property
    def key(self) -> str:
        """The name of the file's folder, which is a digest of its content."""
        return self.file.parent.name

    @property
    def zone(self) -> str | None:
        """The zone that the model learned from, which is then the only one that it predicts."""
        return getattr(self.model, "zone", None)

    @cached_property
    def model(self) -> Any:
        return welly_ml.load_model(self.file)

    @cached_property
    def blind_models(self) -> dict[str, Any]:
        models = {file: welly_ml.load_model(file) for file in set(self.blind_files.values())}
        return {well: models[file] for well, file in self.blind_files.items()}
