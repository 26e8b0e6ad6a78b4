"""The colours and the azimuth axis of an image, the same on screen and in a picture."""

from typing import NamedTuple

import numpy as np

from welly_ml.core._image import SCALED_UNITS, ImageLog, colour_limits, has_logarithm, in_logarithms

HEAT = [(0.0, "#1a0800"), (0.35, "#8c3b06"), (0.7, "#f0a93a"), (1.0, "#fffbe0")]
AZIMUTH_TICKS = [0, 90, 180, 270, 360]
_AZIMUTH_NAMES = {"north": "NESWN", "high_side": "URDLU"}
ORIGINS = {
    "north": "from north",
    "high_side": "from the top of the hole",
    "tool": "in the tool's frame",
    "unknown": "origin not known",
}


class Colours(NamedTuple):
    """`shown` is the image on the scale of its colours, which run from `low` to `high`."""

    shown: ImageLog
    low: float
    high: float
    unit: str
    exponent: int  # a reading is 10 ** (exponent * shown), or with 0 is as shown

    @classmethod
    def of(cls, image: ImageLog) -> "Colours":
        shown, exponent = in_logarithms(image), 0
        if shown is not image:
            exponent = -1 if image.kind == "conductivity" else 1
        if exponent and not has_logarithm(image):
            return cls(shown, *colour_limits(image), "", 0)
        unit = "" if image.unit in SCALED_UNITS else image.unit
        return cls(shown, *colour_limits(image), unit, exponent)

    def labels(self) -> list[str]:
        """Five, evenly along the colour bar, in the image's own unit."""
        places = np.linspace(self.low, self.high, 5)
        readings = 10 ** (self.exponent * places) if self.exponent else places
        digits = np.log10(np.abs(readings).max() / np.abs(np.diff(readings)).max())
        precision = 3 + max(0, int(digits) - 1)
        return [f"{float(f'{value:.{precision}g}'):g}" for value in readings]


def azimuth_labels(image: ImageLog) -> list[str]:
    """Compass points; or up, right, down and left; or else degrees."""
    return list(_AZIMUTH_NAMES.get(image.orientation) or map(str, AZIMUTH_TICKS))
