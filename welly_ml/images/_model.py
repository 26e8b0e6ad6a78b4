"""The fitted image model."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import listing
from welly_ml.core._files import PathLike
from welly_ml.core._printing import Printable
from welly_ml.curves._target import Target
from welly_ml.images._autoencoders import Autoencoders
from welly_ml.images._convolutional import Networks
from welly_ml.images._layout import Layout
from welly_ml.images._recipes import CURVE
from welly_ml.images._scores import ImageScores
from welly_ml.learning._families import is_among
from welly_ml.learning._model_file import Blobs, pack_arrays, unpack_arrays, write_model


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImageModel(Printable):
    """What ``project.ml.fit_image()`` and `load_model` give. Not made directly.

    Attributes
    ----------
    task
        ``"net pay"``, ``"facies"`` or ``"curve"``.
    target, recipe
        What it learned, and the recipe's name.
    simulated
        Whether any training well was simulated.
    scores
        The `ImageScores` of its blind test, unless that was skipped.
    """

    task: str
    target: str
    recipe: str
    simulated: bool
    scores: ImageScores | None = None
    _learner: Networks | Autoencoders
    _classes: tuple[FaciesClass, ...]
    _curve: Target | None
    _families: Mapping[str, str]

    @property
    def images(self) -> list[str]:
        """The images that it takes."""
        return [own.name for own in self._learner.layout.images]

    @property
    def logs(self) -> list[str]:
        """The ordinary logs that it takes as well."""
        return list(self._learner.layout.logs)

    @property
    def window(self) -> float:
        """The metres of image behind each prediction."""
        return round(self._learner.layout.rows * self._learner.layout.step, 6)

    @property
    def wells(self) -> list[str]:
        """The training wells."""
        return list(self._families)

    def has_seen(self, well: str) -> bool:
        """Whether the well, or by its name a sidetrack of it, was among the training wells."""
        return is_among(well, self._families)

    def filters(self, image: int = 0) -> np.ndarray:
        """The patterns that the first layer looks for in an image, by filter, row and column.

        For the compact autoencoders, the columns are bands of the spectrum round the hole.
        """
        if self.task == CURVE:
            kernel = self._learner.arrays[f"encoder{image}"][0]
            return kernel.T.reshape(kernel.shape[1], self._learner.layout.rows, -1)
        return np.moveaxis(self._learner.arrays[f"network{image}"][0][:, :, 0], 2, 0)

    def save(self, path: PathLike) -> Path:
        """Write the model as one file, which `load_model` opens."""
        data = {
            "task": self.task,
            "target": self.target,
            "recipe": self.recipe,
            "simulated": self.simulated,
            "layout": self._learner.layout.as_data(),
            "classes": [asdict(facies) for facies in self._classes],
            "curve": self._curve and asdict(self._curve),
            "wells": self._families,
            "arrays": list(self._learner.arrays),
            "scores": self.scores and self.scores.to_dict(),
        }
        blobs = {f"{name}.npy": pack_arrays(own) for name, own in self._learner.arrays.items()}
        return write_model(path, "image", data, blobs)

    @classmethod
    def _from_data(cls, data: dict[str, Any], blobs: Blobs) -> "ImageModel":
        arrays = {name: unpack_arrays(blobs[f"{name}.npy"]) for name in data["arrays"]}
        layout, recipe = Layout.from_data(data["layout"]), data["recipe"]
        return cls(
            task=data["task"],
            target=data["target"],
            recipe=recipe,
            simulated=data["simulated"],
            scores=data["scores"] and ImageScores._from_data(data["scores"]),
            _learner=Autoencoders(layout, recipe, arrays)
            if data["task"] == CURVE
            else Networks(layout, recipe, len(data["classes"]), arrays),
            _classes=tuple(FaciesClass(**facies) for facies in data["classes"]),
            _curve=data["curve"] and Target(**data["curve"]),
            _families=data["wells"],
        )

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"ImageModel of {self.task}, recipe {self.recipe}"
                + ", trained on SIMULATED wells" * self.simulated,
                f"  target: {self.target}",
                f"  inputs: {listing([*self.images, *self.logs])}, in windows of {self.window:g} m",
                f"  wells:  {listing(self.wells, 8)}",
                f"  blind:  {self.scores._headline() if self.scores else 'not tested'}",
            ]
        )
