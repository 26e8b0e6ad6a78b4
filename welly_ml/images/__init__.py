"""Borehole images and core photographs. Every function gives a new `ImageLog`, or a table.

Depths and lengths here are in metres.
"""

from welly_ml.core._image import ImageLog
from welly_ml.images._breakouts import find_breakouts
from welly_ml.images._buttons import align_buttons, harmonise
from welly_ml.images._contrast import clahe, equalise, normalise
from welly_ml.images._core_pay import match_depth, pay_mask
from welly_ml.images._files import export, plot, read_core_photos
from welly_ml.images._pads import assemble_pads, orient
from welly_ml.images._pictures import read_picture
from welly_ml.images._speed import correct_speed
from welly_ml.images._ultrasonic import correct_eccentricity, remove_pad_traces

__all__ = [
    "ImageLog",
    "align_buttons",
    "assemble_pads",
    "clahe",
    "correct_eccentricity",
    "correct_speed",
    "equalise",
    "export",
    "find_breakouts",
    "harmonise",
    "match_depth",
    "normalise",
    "orient",
    "pay_mask",
    "plot",
    "read_core_photos",
    "read_picture",
    "remove_pad_traces",
]
