"""How much an image model leaves blank: of sound wells that it never saw, and of spoiled ones.

python benchmarks/image_support.py      with WELLY_ML_DATA

Support does not depend on a network's weights, so no network is trained.
"""

import itertools
import os
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import welly_ml
from welly_ml.core._logs import WellLogs
from welly_ml.host._wells import from_well
from welly_ml.images._convolutional import value_range
from welly_ml.images._data import Goal, WindowSet, imaged_wells
from welly_ml.images._find import find_image, image_names, with_image
from welly_ml.images._layout import windows_of
from welly_ml.images._model import FittedImage, NamedArrays
from welly_ml.images._recipes import FACIES, layout_for
from welly_ml.images._support import learn_image_support, learn_limits, window_reasons

DATA = Path(os.environ["WELLY_ML_DATA"])


def untrained_model(wells: list[WellLogs], name: str) -> FittedImage:
    layout = layout_for(FACIES, "auto", [find_image(wells[0], name)], [], None, None)
    goal = Goal(FACIES, "", [well.name for well in wells], lambda _, some: np.zeros(len(some)))
    dataset = WindowSet(layout, imaged_wells(wells, layout, goal, None, None, None))
    ranges = [value_range(dataset, 0, dataset.learnable)]
    arrays = {"ranges": ranges, "limits": [learn_limits(dataset, dataset.learnable, ranges)]}
    return FittedImage(
        families={},
        simulated=False,
        task=FACIES,
        target="",
        recipe="auto",
        layout=layout,
        classes=(),
        curve=None,
        arrays=NamedArrays(arrays),
        support=learn_image_support(dataset),
    )


def spoiled(well: WellLogs, name: str) -> dict[str, WellLogs]:
    image, rng = find_image(well, name), np.random.default_rng(0)
    values = image.values
    spread, dead = np.nanstd(values), values.copy()
    dead[:, : values.shape[1] // 4] = 0
    cases = {
        "as logged": values,
        "pixels shuffled": rng.permutation(values.ravel()).reshape(values.shape),
        "noise of twice its spread": values + rng.normal(0, 2 * spread, values.shape),
        "a quarter of the sectors read 0": dead,
        "times 1,000": 1000 * values,
    }
    images = {case: replace(image, values=new) for case, new in cases.items()}
    images["at twice the step"] = image.resample(2 * image.step)
    return {case: with_image(well, new) for case, new in images.items()}


def reasons_in(model: FittedImage, well: WellLogs) -> np.ndarray:
    try:
        windows = windows_of(well, model.layout, model.layout.stride)
    except welly_ml.WellyMLError as error:
        return np.full(len(find_image(well, model.images[0]).depth), str(error))
    return window_reasons(model, well, windows)


def thirds(well: WellLogs) -> list[list[WellLogs]]:
    image = find_image(well, None)
    edges = np.linspace(*image.depth[np.isfinite(image.values).any(axis=1)][[0, -1]], 4)
    return [
        [with_image(replace(well, name=f"Part {top:.0f}"), image.crop(top, base))]
        for top, base in itertools.pairwise(edges)
    ]


def blank_shares(groups: list[list[WellLogs]], name: str) -> pd.Series:
    """Each group of wells is held out in turn."""
    reasons: dict[str, list[np.ndarray]] = {}
    for group in groups:
        model = untrained_model([w for other in groups if other is not group for w in other], name)
        for well in group:
            for case, changed in spoiled(well, name).items():
                reasons.setdefault(case, []).append(reasons_in(model, changed))
    return pd.Series(
        {case: np.mean(np.concatenate(parts) != "") for case, parts in reasons.items()}
    )


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    volve = welly_ml.read_project(DATA / "images/lwd-volve")
    families: dict[str, list[WellLogs]] = {}
    for well in map(from_well, volve):
        if "ABDCM" in image_names(well):
            families.setdefault(volve.ml.families()[well.name], []).append(well)
    horizontal = from_well(welly_ml.read_well(DATA / "images/lwd-48-19a/48-19a-c2.zip"))
    made = welly_ml.datasets.simulate_images(4, length=10, columns=48, step=0.01)
    shares = {
        "Volve density, real": blank_shares(list(families.values()), "ABDCM"),
        "48/19a resistivity, real": blank_shares(thirds(horizontal), "RES_BD_IMG"),
        "Resistivity, simulated": blank_shares([[from_well(well)] for well in made], "RES"),
    }
    print(pd.DataFrame(shares).to_string(float_format="{:.1%}".format))


if __name__ == "__main__":
    main()
