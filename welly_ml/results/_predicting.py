"""Handing a well to the kind of model that was given."""

import sys
from typing import Any

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval


def facies_of(
    model: Any, well: WellLogs, interval: Interval | None, min_thickness: float, picks: Beds | None
) -> tuple[Beds, list[str]]:
    """The beds, and any cautions about them."""
    if not is_image_model(model):
        from welly_ml.facies._picks import predict_with_picks

        prediction = predict_with_picks(model, well, interval, min_thickness, picks)
        return prediction.beds, prediction.cautions
    from welly_ml.images._predict import image_facies

    if picks is not None:
        raise WellyMLError("An image model cannot be adapted to picks.")
    return image_facies(model, well, interval, min_thickness), []


def with_curves_of(
    model: Any, well: WellLogs, interval: Interval | None, tie: bool | Interval
) -> WellLogs:
    if not is_image_model(model):
        from welly_ml.curves._predict import with_prediction

        return with_prediction(well, model, interval, tie)
    from welly_ml.images._predict import with_image_curves

    if tie is not False:
        raise WellyMLError("An image model cannot be tied to a measured stretch.")
    return with_image_curves(model, well, interval)


def is_image_model(model: object) -> bool:
    """Without importing them: if none has been made, this is not one."""
    module = sys.modules.get("welly_ml.images._model")
    return module is not None and isinstance(model, module.ImageModel)
