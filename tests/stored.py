"""The wells that the model files in tests/files were made from, and what each model gives."""

import numpy as np
from welly import Project

from tests.helpers import make_well
from welly_ml.images import ImageLog


def wells():
    """Made without a random generator or a simulator, either of which may change."""
    made = []
    for number in range(2):
        row = np.arange(200)
        shale = (np.sin(row / 7 + number) > 0) * 1.0
        wave = np.sin(row * 1.7 + number)
        curves = {"GR": 30 + 80 * shale + 5 * wave, "RHOB": 2.3 + 0.2 * shale + 0.02 * np.cos(row)}
        curves |= {"DT": 80 + 10 * shale + wave, "DTS": 135 + 40 * shale + 2 * wave}
        curves |= {"CORE_POR": 0.2 - 0.12 * shale + 0.01 * wave, "PAY": 1 - shale}
        values = curves["RHOB"][:, None] + 0.03 * np.sin(row[:, None] * 0.9 + np.arange(8))
        image = ImageLog(values, 1000 + 0.1 * row, name="DEN", kind="density")
        made.append(make_well(f"W-{number + 1}", image.depth, **curves).ml.with_image(image))
    return Project(made)


def answer(name, model):
    well = wells()[1]
    if "facies" in name:
        return well.ml.predict_probabilities(model).iloc[20:180:20].to_numpy().ravel()
    made = well.ml.predict_porosity(model) if "porosity" in name else well.ml.predict_curve(model)
    table = made.ml.table().filter(regex="_ML|_FZ|_CUTOFF")
    table = table.drop(columns=table.filter(like="_UNSUPPORTED").columns)  # a later addition
    if "image" in name:  # the release that stored the answers gave images no flag
        table = table.drop(columns=table.filter(like="_NOVEL").columns)
    return table.iloc[20:180:40].to_numpy().ravel()
