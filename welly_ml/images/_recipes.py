"""For each task and recipe: the windows, and how the network is trained."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._image import ImageLog
from welly_ml.images._layout import ImageInput, Layout, usual_scaling

PAY, FACIES, CURVE = "net pay", "facies", "curve"
_FINEST, _WIDEST, _FEWEST_ROWS = 0.005, 96, 9
_WINDOWS = {PAY: 0.25, FACIES: 0.16, CURVE: 0.16}


@dataclass(frozen=True)
class Schedule:
    """An epoch is at most `steps` batches."""

    optimizer: str
    rate: float
    batch: int
    epochs: int
    patience: int
    steps: int | None = None
    seed: int = 0


@dataclass(frozen=True)
class Preset:
    """What a publication fixes. Resistivity has `columns[0]`, and other images `columns[1]`."""

    schedule: Schedule
    rows: int = 0
    step: float | None = None
    columns: tuple[int, int] = (0, 0)
    scaling: str | None = None


# The compact recipes were chosen on the simulated and real images of docs/benchmarks.md. The others
# are as published.
_COMPACT = Preset(Schedule("adam", 3e-3, 64, 24, 6, steps=40))
_FACIES = Preset(Schedule("sgd", 1e-3, 128, 50, 5), 21, None, (192, 180), "absolute")
RECIPES = {
    PAY: {
        "auto": _COMPACT,
        "estuariwinarno": Preset(
            Schedule("adam", 1e-4, 64, 100, 25), 100, 0.0025, (192, 192), "equalised"
        ),
    },
    FACIES: {"auto": _COMPACT, "valentin": _FACIES, "valentin_relu": _FACIES},
    CURVE: {
        "auto": Preset(Schedule("adam", 5e-3, 128, 20, 4, steps=40)),
        "valentin": Preset(Schedule("adam", 1e-3, 256, 100, 10), 21, None, (180, 180), "clahe"),
    },
}


def preset_of(task: str, recipe: str) -> Preset:
    if recipe not in RECIPES[task]:
        raise WellyMLError(
            f"There is no recipe {recipe!r} for {task}. {choices(str(recipe), RECIPES[task])}"
        )
    return RECIPES[task][recipe]


def schedule_for(task: str, recipe: str, epochs: int | None, seed: int) -> Schedule:
    if epochs is not None and epochs < 1:
        raise WellyMLError(f"It takes at least one epoch, not {epochs}.")
    schedule = preset_of(task, recipe).schedule
    return replace(schedule, epochs=epochs or schedule.epochs, seed=seed)


def layout_for(
    task: str,
    recipe: str,
    images: Sequence[ImageLog],
    logs: Sequence[str],
    window: float | None,
    scaling: str | None,
) -> Layout:
    preset, image_step = preset_of(task, recipe), float(f"{images[0].step:.6g}")
    if preset.rows and window is not None:
        raise WellyMLError(f"The recipe {recipe} has its own window, of {preset.rows} rows.")
    if window is not None and not 0 < window <= 20:
        raise WellyMLError(f"The window is in metres, up to 20, not {window}.")
    length = window or _WINDOWS[task]
    step = (preset.step or image_step) if preset.rows else max(image_step, _FINEST, length / 100)
    rows = preset.rows or max(round(length / step), _FEWEST_ROWS)
    inputs = tuple(
        ImageInput(
            image.name,
            image.kind,
            preset.columns[image.kind not in ("resistivity", "conductivity")]
            or int(np.clip(image.values.shape[1], 8, _WIDEST)),
            usual_scaling(image, scaling or preset.scaling),
        )
        for image in images
    )
    stride = (4 if task == PAY else 1) if preset.rows else max(1, rows // 10)
    return Layout(inputs, list(logs), step, rows, stride, fill_from_row=not preset.rows)
