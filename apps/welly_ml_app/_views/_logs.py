"""Logs: the wells as they are, with their labels, before any model."""

import streamlit as st

from welly_ml_app._log_view import Panel, log_view
from welly_ml_app._views import _log_page
from welly_ml_app._views._case import labels_of
from welly_ml_app._workspace import Workspace


def render(space: Workspace) -> None:
    bar, headline, layout = _log_page.start_page(space, "logs")
    names = list(space.summary().index)
    if layout != _log_page.ONE_WELL:
        _log_page.side_by_side(space, "logs", names, bar, lambda name: _shown(space, name))
        return
    with bar:
        name = _log_page.choose_well(space, names)
        zone = _log_page.choose_zone(space)
    panel, summary = _shown(space, name)
    if summary is not None:
        with headline:
            st.markdown(_log_page.totals_line(summary, zone, ", by its labels"))
    log_view(space, "logs", [panel], zone=zone)


def _shown(space: Workspace, name: str) -> _log_page.Shown:
    well, labels = space.project().ml.well(name), labels_of(space).get(name)
    if labels is None:
        return Panel(well), None
    summary = space.derived(
        ("labelled", name, space.classes), lambda _: well.ml.zone_summary(labels)
    )
    return Panel(well, labels, window=_log_page.reservoir_window(well, summary)), summary
