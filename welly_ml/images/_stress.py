"""Whether an image can show breakouts, and whether they give the direction of stress."""

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import WellLogs
from welly_ml.core._units import convert_depth
from welly_ml.images._hole import inclination_at

# Rules of thumb, not tuned on any data.
_FEWEST_COLUMNS = 30  # so that the narrowest breakout, of 12 degrees, fills a column
_COARSEST_STEP = 0.05  # metres
_STEEPEST = 15.0  # degrees from vertical

_SHOW_NO_WALL = {
    "density": "reads behind the wall, and is as dark where the tool stands off or beds are porous",
    "gamma": "reads the rock behind the wall",
    "core": "does not show the wall",
}


def require_image_of_wall(image: ImageLog, well: str = "") -> None:
    if reason := _SHOW_NO_WALL.get(image.kind or ""):
        raise WellyMLError(
            f"{image.name}{well and f' of {well}'} cannot show breakouts: an image of "
            f"{image.kind} {reason}. Use ultrasonic transit time or amplitude."
        )


def doubts_of_image(image: ImageLog) -> list[str]:
    """Why the patches that were found may be no breakouts."""
    doubts, columns = [], image.values.shape[1]
    if image.kind in ("resistivity", "conductivity"):
        doubts.append(
            f"In an image of {image.kind}, conductive beds and fractures can pass for breakouts."
        )
    if columns < _FEWEST_COLUMNS or image.step > _COARSEST_STEP:
        doubts.append(
            f"With sectors of {360 / columns:.3g} degrees and rows {image.step:.2g} m apart, it "
            "is too coarse to tell breakouts from other damage, or to give their width."
        )
    return doubts


def with_hole_angle(
    well: WellLogs, image: ImageLog, breakouts: pd.DataFrame
) -> tuple[pd.DataFrame, list[str]]:
    """The table, which is in metres, with the hole's inclination; and any doubts of its stress.

    Only in a near-vertical hole do breakouts lie across the greatest horizontal stress. In any
    other, their place also depends on the sizes of all three stresses.
    """
    middles = breakouts[["top", "base"]].mean(axis=1).to_numpy()
    inclination = inclination_at(well, middles) if len(middles) else middles
    deviated = inclination > _STEEPEST
    unoriented = image.orientation in ("tool", "high_side")
    doubts = []
    if deviated.any():
        depths = listing(
            (f"{depth:.1f}" for depth in convert_depth(middles[deviated], "m", well.unit)), 4
        )
        doubts.append(
            f"At {depths} {well.unit} the hole is up to {inclination[deviated].max():.0f} degrees "
            f"from vertical. Beyond {_STEEPEST:g}, breakouts do not give the direction of "
            "horizontal stress, so that is left blank."
        )
    if unoriented:
        origin = "the tool" if image.orientation == "tool" else "the top of the hole"
        doubts.append(f"Its azimuths are from {origin}, not north, so no stress is given.")
    elif not deviated.all():
        if image.orientation != "north":
            doubts.append("It may not begin at north, so nor may its azimuths.")
        if np.isnan(inclination).any():
            doubts.append(
                "The hole's angle is not known, and the direction of stress holds only within "
                f"{_STEEPEST:g} degrees of vertical. Add a survey with with_survey."
            )
    stress = breakouts["max_stress_azimuth"].mask(deviated | unoriented)
    return breakouts.assign(max_stress_azimuth=stress, inclination=inclination.round(1)), doubts
