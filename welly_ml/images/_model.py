"""The image model: what was learned, and what users see of it."""

from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, Literal, Self

import numpy as np
from msgspec import field

from welly_ml.core._beds import Beds
from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval
from welly_ml.curves._target import Target
from welly_ml.facies._labels import labels_from_curve
from welly_ml.images._autoencoders import Autoencoders
from welly_ml.images._baselines import untrained_baselines
from welly_ml.images._convolutional import Arrays, Networks
from welly_ml.images._data import Goal, WindowSet, curve_goal, facies_goal, imaged_wells, pay_goal
from welly_ml.images._layout import Layout
from welly_ml.images._predict import image_facies, with_image_curves
from welly_ml.images._recipes import CURVE, FACIES, PAY, RECIPES
from welly_ml.images._scores import ImageScores, pool, predict_held_out
from welly_ml.images._support import ASPECTS
from welly_ml.learning._blind import ScoreRequest, fitted_protocol
from welly_ml.learning._leaks import unseen_wells
from welly_ml.learning._model import Fitted, Model
from welly_ml.learning._model_file import (
    Attachment,
    Members,
    NewerModelError,
    pack_arrays,
    require,
    unpack_arrays,
)
from welly_ml.support._support import Support


class NamedArrays(Attachment):
    def __init__(self, by_name: Arrays) -> None:
        self.by_name = by_name

    def write(self, members: Members) -> list[str]:
        members.update({f"{name}.npy": pack_arrays(part) for name, part in self.by_name.items()})
        return list(self.by_name)

    @classmethod
    def read(cls, stored: list[str], members: Members) -> Self:
        return cls({name: unpack_arrays(members[f"{name}.npy"]) for name in stored})


class FittedImage(Fitted, frozen=True, kw_only=True):
    """`target` names a curve, or describes labels."""

    KIND: ClassVar[str] = "image"

    task: str = field(name="task")
    target: str = field(name="target")
    recipe: str = field(name="recipe")
    layout: Layout = field(name="layout")
    classes: tuple[FaciesClass, ...] = field(name="classes")
    curve: Target | None = field(name="curve")
    arrays: NamedArrays = field(name="arrays")
    support: Support | None = field(name="support", default=None)

    @cached_property
    def learner(self) -> Networks | Autoencoders:
        if self.task == CURVE:
            return Autoencoders(self.layout, self.recipe, self.arrays.by_name)
        return Networks(self.layout, self.recipe, len(self.classes), self.arrays.by_name)

    @property
    def images(self) -> list[str]:
        return [image.name for image in self.layout.images]

    @property
    def window(self) -> float:
        return round(self.layout.rows * self.layout.step, 6)

    def check(self) -> None:
        if self.recipe not in RECIPES.get(self.task, ()):
            raise NewerModelError(f"recipe {self.recipe} for {self.task}")
        require(bool(self.classes) == (self.task == FACIES), "the classes do not match the task")
        require(bool(self.curve) == (self.task == CURVE), "the curve does not match the task")
        needed = {PAY: {"logs", "cutoff"}, FACIES: {"logs"}, CURVE: {"regression", "band"}}[
            self.task
        ]
        stem = "encoder" if self.task == CURVE else "network"
        needed |= {"ranges", *(f"{stem}{number}" for number in range(len(self.images)))}
        require(needed <= set(self.arrays.by_name), "some weights are missing")
        if limits := self.arrays.by_name.get("limits"):
            shape = 2, len(ASPECTS) * len(self.images) + len(self.layout.logs)
            require(limits[0].shape == shape, "the limits do not match the inputs")

    def describe(self) -> tuple[str, dict[str, str]]:
        inputs = listing([*self.images, *self.layout.logs])
        return f" of {self.task}, recipe {self.recipe}", {
            "target": self.target,
            "inputs": f"{inputs}, in windows of {self.window:g} m",
        }

    def require_output(self, output: Literal["facies", "curve"]) -> None:
        if (self.task == FACIES) != (output == "facies"):
            other = "facies" if self.task == FACIES else "curve"
            raise WellyMLError(f"This image model is of {self.task}. Use predict_{other}.")

    def predict_beds(
        self, well: WellLogs, interval: Interval | None, min_thickness: float, picks: Beds | None
    ) -> tuple[Beds, list[str]]:
        if picks is not None:
            raise WellyMLError("An image model cannot be adapted to picks.")
        return image_facies(self, well, interval, min_thickness)

    def predict_curves(
        self, well: WellLogs, interval: Interval | None, tie: bool | Interval
    ) -> WellLogs:
        if tie is not False:
            raise WellyMLError("An image model cannot be tied to a measured stretch.")
        return with_image_curves(self, well, interval)

    def score(self, wells: Sequence[WellLogs], request: ScoreRequest) -> ImageScores:
        goal = self._goal_in(wells, request)
        imaged = imaged_wells(wells, self.layout, goal, request.interval, None, request.families)
        dataset = WindowSet(self.layout, unseen_wells(imaged, self.families))
        baselines = untrained_baselines(self.task, dataset, self.arrays.by_name)
        tested = predict_held_out(self.learner, dataset, dataset.learnable, baselines)
        return pool(goal, dataset, [tested], fitted_protocol(dataset.wells))

    def _goal_in(self, wells: Sequence[WellLogs], request: ScoreRequest) -> Goal:
        if self.task != FACIES:
            return curve_goal(wells, self.curve) if self.curve else pay_goal(wells, self.target)
        names = {facies.code: facies.name for facies in self.classes}
        if request.read_labels:
            labels = request.read_labels(None, names)
        elif self.target.startswith("curve "):
            labels = labels_from_curve(wells, self.target.removeprefix("curve "), names, False)
        else:
            raise WellyMLError(f"The model learned from {self.target}; give labels= (--labels).")
        return facies_goal(labels.as_classes(self.classes))


class ImageModel(Model[FittedImage, ImageScores]):
    """What ``project.ml.fit_image()`` and `load_model` give. Not made directly."""

    _FITTED, _SCORES = FittedImage, ImageScores

    @property
    def task(self) -> str:
        """``"net pay"``, ``"facies"`` or ``"curve"``."""
        return self._fitted.task

    @property
    def target(self) -> str:
        """What it learned."""
        return self._fitted.target

    @property
    def recipe(self) -> str:
        """The recipe's name."""
        return self._fitted.recipe

    @property
    def images(self) -> list[str]:
        """The images that it takes."""
        return self._fitted.images

    @property
    def logs(self) -> list[str]:
        """The ordinary logs that it takes as well."""
        return list(self._fitted.layout.logs)

    @property
    def window(self) -> float:
        """The metres of image behind each prediction."""
        return self._fitted.window

    def filters(self, image: int = 0) -> np.ndarray:
        """Give the patterns that the network's first layer looks for.

        Parameters
        ----------
        image
            Which of the model's `images`, counted from 0.

        Returns
        -------
        numpy.ndarray
            Weights by filter, row and column. For the compact autoencoders, the columns are bands
            of the spectrum round the hole.
        """
        if self.task == CURVE:
            kernel = self._fitted.arrays.by_name[f"encoder{image}"][0]
            return kernel.T.reshape(kernel.shape[1], self._fitted.layout.rows, -1)
        return np.moveaxis(self._fitted.arrays.by_name[f"network{image}"][0][:, :, 0], 2, 0)
