"""The Export page's composite log, at a true scale."""

import re
from typing import Any

import streamlit as st

from welly_ml_app._downloads import download
from welly_ml_app._log_view import zone_ranges
from welly_ml_app._views._case import case_of, labels_of
from welly_ml_app._views._interpreted import interpreted
from welly_ml_app._widgets import kept, mark_if_stale, model_choice, plain, zone_choice
from welly_ml_app._workspace import Workspace

_SCALES = [200, 500, 1000]
_OTHER = "Other"


def render(space: Workspace) -> None:
    view = space.view
    contents = ["Predicted facies"] * bool(space.runs) + ["Interpretation", "Logs and labels"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = kept(st.selectbox, "Well", view, "well", options=list(space.summary().index))
        zone = zone_choice(space, space.prediction, "zone")
        content = kept(st.selectbox, "Show", view, "export.printed", options=contents)
        run = model_choice(space) if content == "Predicted facies" else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scale = _choose_scale(space)
        kinds = ["PDF", "SVG", "PNG"]
        kind = kept(st.segmented_control, "As", view, "export.paper", options=kinds, required=True)

    well: Any = space.project().ml.well(name)
    facies, reference = None, labels_of(space).get(name)
    source: object = space.classes
    if run:
        mark_if_stale(space, run)
        predicted = case_of(space, run, name, blind=False)
        facies, reference = predicted.facies, predicted.reference
        source = run.key, space.prediction.corrections(name), space.prediction.min_thickness
    elif content == "Interpretation":
        source = case = interpreted(space, name)
        well, facies = case.cpi, case.facies
    else:
        facies, reference = reference, None
    if zone and not zone_ranges(well, zone):
        st.info(plain(f"{name} has no {zone}. Choose another zone."))
        return

    stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:60] or "well"
    file = f"{stem}_1-{scale}.{kind.lower()}"
    download(
        space,
        "Download the log",
        (name, source, space.classes, zone, file),
        lambda folder: well.ml.plot_to(
            folder / file, facies, reference, scale=scale, interval=zone
        ),
        file,
    )
    st.caption(
        f"At 1:{scale}, 100 m of hole takes {10_000 / scale:.3g} cm of paper. Print at actual "
        "size, and not to fit the page."
    )


def _choose_scale(space: Workspace) -> int:
    scale = kept(
        st.segmented_control,
        "Scale",
        space.view,
        "export.scale",
        500,
        options=[*_SCALES, _OTHER],
        format_func=lambda option: option if option == _OTHER else f"1:{option}",
        required=True,
    )
    if scale != _OTHER:
        return scale
    limits = {"min_value": 5, "max_value": 20_000, "step": 10, "width": 160}
    return kept(st.number_input, "One to", space.view, "export.other scale", 240, **limits)
