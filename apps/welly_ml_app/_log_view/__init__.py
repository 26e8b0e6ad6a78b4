"""The log view: a Streamlit component that scrolls, zooms and selects without calling the server.

Python decides what there is to show. The modules in ``browser/`` draw it on a canvas, since
plotly.js takes too long over a frame of a whole well: see ``benchmarks/app_speed.py``.
"""

from welly_ml_app._log_view._component import full_window, log_view
from welly_ml_app._log_view._content import (
    Editing,
    Line,
    Note,
    Panel,
    Place,
    PlaceList,
    Style,
    class_label,
)
from welly_ml_app._log_view._wells import curves_of, zone_ranges, zones_of

__all__ = [
    "Editing",
    "Line",
    "Note",
    "Panel",
    "Place",
    "PlaceList",
    "Style",
    "class_label",
    "curves_of",
    "full_window",
    "log_view",
    "zone_ranges",
    "zones_of",
]
