"""Mounting the log view, and answering what the browser reports."""

import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
import streamlit as st

from welly_ml_app._log_view import _choices, _events
from welly_ml_app._log_view._content import Editing, Line, Note, Panel, PlaceList
from welly_ml_app._log_view._payload import packed, panel_data
from welly_ml_app._workspace import Workspace

_BROWSER = Path(__file__).with_name("browser")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./\w+\.js";\n', re.MULTILINE)


def log_view(
    space: Workspace,
    key: str,
    panels: Sequence[Panel],
    *,
    zone: str | None = None,
    lines: Sequence[Line] = (),
    on_line: Callable[[str, float], None] | None = None,
    editing: Editing | None = None,
    lists: Sequence[PlaceList] = (),
    notes: Sequence[Note] = (),
    compact: bool = False,
    room_below: int = 8,
) -> None:
    """Show wells down to `room_below` pixels above the bottom of the window.

    Tracks are chosen for each `key`. The view opens on `zone`, and greys what is outside it.
    `on_line` gets a dragged line's id and value before the next run. `lines`, `editing` and
    `lists` belong to the first panel. Keep the view at one place in the page, or Streamlit
    builds it anew.
    """
    settings = _choices.settings_of(space)
    wells = [panel_data(space, panel, settings, key, zone, compact) for panel in panels]
    place_name = repr([(well["well"], well["datum"]) for well in wells] + [zone])
    widget = f"log-view-{key}"
    explanation = editing and editing.explanation
    data = {
        "key": key,
        "panels": wells,
        "settings": msgspec.to_builtins(settings),
        "place_name": place_name,
        "place": msgspec.to_builtins(_choices.places_of(space).get(place_name)),
        "lines": [asdict(line) for line in lines],
        "lists": msgspec.to_builtins(lists),
        "notes": [asdict(note) for note in notes],
        "classes": editing.classes if editing else [],
        "undo": editing.undo if editing else "",
        "explanation": explanation and {"depth": explanation[0], "text": explanation[1]},
        "handled": _choices.handled_of(space),
        "room_below": room_below,
    }

    def on_events() -> None:
        reported = st.session_state[widget].get("events") or []
        for event in msgspec.convert(reported, list[_events.AnyEvent]):
            if event.number > _choices.handled_of(space).get(event.sender, 0):
                _choices.keep_handled(space, event.sender, event.number)
                _answer(space, event, on_line, editing)

    _component()(key=widget, data=packed(data), on_events_change=on_events)
    on_events()  # a server that has just been restarted had no callback for them
    if _choices.handled_of(space) != data["handled"]:
        st.rerun()


def full_window() -> None:
    """Give a page's title and margins to its log view. The first row shares Streamlit's header."""
    st.html(f"<style>{(_BROWSER / 'page.css').read_text(encoding='utf-8')}</style>")


def _answer(
    space: Workspace,
    event: _events.AnyEvent,
    on_line: Callable[[str, float], None] | None,
    editing: Editing | None,
) -> None:
    match event:
        case _events.SettingsChanged():
            _choices.keep_settings(space, event.settings)
        case _events.PlacesChanged():
            _choices.keep_places(space, event.places)
        case _events.LineMoved() if on_line:
            on_line(event.id, event.value)
        case _events.Corrected() if editing:
            editing.on_correct(event.well, event.top, event.base, event.facies, event.teach)
        case _events.Undone() if editing:
            editing.on_undo(event.well)
        case _events.ExplanationAsked() if editing:
            editing.on_explain(event.well, event.depth)
        case _events.ListAsked() if editing:
            editing.on_list(event.well, event.title)


@cache
def _component() -> Any:
    """Streamlit takes one script, so the modules are joined. Their names must therefore differ."""
    texts = [path.read_text(encoding="utf-8") for path in sorted(_BROWSER.glob("*.js"))]
    return st.components.v2.component(
        "welly_ml_log_view",
        js="\n".join(_IMPORT.sub("", text) for text in texts),
        css=(_BROWSER / "style.css").read_text(encoding="utf-8"),
    )
