"""Small pieces that every page uses."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._workspace import Run, Workspace


def plain(text: object) -> str:
    """Text that Streamlit's Markdown shows as it is: no tags, links, emoji or formulas."""
    shown = st.session_state.workspace.said(text)
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", shown)
    # Emoji codes and bare addresses are found after escapes are undone; a word joiner parts them.
    return re.sub(r"(\\[:@]|www)(?=\S)", "\\1\u2060", escaped).replace("\n", "  \n")


def kept(
    widget: Callable[..., Any],
    label: str,
    owner: Any,
    name: str,
    default: Any = None,
    **options: Any,
) -> Any:
    """A widget whose value lives in `owner`, an object or a dict, and so outlasts the page.

    A value that is not among today's options is hidden, but not forgotten.
    """
    store = owner if isinstance(owner, dict) else vars(owner)
    key = f"{type(owner).__name__}.{name}"
    value = store.get(name, default) if owner is store else getattr(owner, name)
    choices = options.get("options")
    if choices is not None and isinstance(value, list):
        value = [item for item in value if item in choices]
    elif choices is not None and value not in choices:
        value = default if default in choices else next(iter(choices), None)
    st.session_state[key] = value
    return widget(
        label, key=key, on_change=lambda: store.update({name: st.session_state[key]}), **options
    )


def section(space: Workspace, name: str, options: Sequence[str]) -> str:
    """Like tabs, but only the open one is computed."""
    hidden = {"label_visibility": "collapsed", "required": True}
    return kept(st.segmented_control, name, space.view, name, options=options, **hidden)


def zone_choice(space: Workspace, owner: Any, name: str, label: str = "Zone") -> str | None:
    zones = space.zones()
    hint = None if zones else "Add tops on the Wells page to work within a zone."
    return kept(
        st.selectbox,
        label,
        owner,
        name,
        options=[None, *zones],
        format_func=lambda z: z or "Whole well",
        placeholder="Whole well",
        help=hint,
    )


def well_choice(space: Workspace, key: str, names: Sequence[str] | None = None) -> tuple[str, Any]:
    options = list(space.summary().index) if names is None else names
    name = kept(st.selectbox, "Well", space.view, f"{key}.well", options=options)
    return name, space.project().ml.well(name)


def depth_window(
    space: Workspace, key: str, top: float, base: float, length: float
) -> tuple[float, float]:
    """A stretch short enough to show detail, at first in the middle of the well."""
    shown = kept(
        st.number_input, "Length shown", space.view, f"{key}.length", length, min_value=0.1
    )
    if not base - top > shown:
        return top, base
    slider = {"min_value": round(top, 1), "max_value": round(base - shown + 0.1, 1), "step": 0.1}
    start = kept(
        st.slider,
        "From depth",
        space.view,
        f"{key}.top {slider}",
        round((top + base - shown) / 2, 1),
        **slider,
    )
    return start, start + shown


def upload(space: Workspace, label: str, take: Callable[[Any], None], **options: Any) -> None:
    """An uploader that hands its files over and empties itself, ready for more."""
    turns = st.session_state.setdefault("uploads", {})
    turn = turns.setdefault(label, 0)

    def arrived() -> None:
        turns[label] += 1
        if files := st.session_state[f"{label}{turn}"]:
            attempt(space, lambda: take(files))

    st.file_uploader(label, key=f"{label}{turn}", on_change=arrived, **options)


def attempt(
    space: Workspace, action: Callable[[], object], undo: Callable[[], object] | None = None
) -> None:
    """Make a change from a callback. If it is refused, say why and take it back."""
    space.failure = None
    try:
        action()
    except (welly_ml.WellyMLError, OSError) as error:
        space.failure = str(error)
        if undo:
            undo()
    space.save()


def go_to(
    space: Workspace,
    page: str,
    label: str | None = None,
    primary: bool = True,
    view: dict[str, Any] | None = None,
) -> None:
    """A button that opens a page, with the choices in `view`."""

    def go() -> None:
        space.view.update(view or {})
        space.next_page = page

    st.button(label or f"Go to {page}", type="primary" if primary else "secondary", on_click=go)


def chart(figure: Any, key: str | None = None) -> None:
    st.plotly_chart(
        figure, theme=None, key=key, config={"displaylogo": False, "showSendToCloud": False}
    )


def table(frame: pd.DataFrame, digits: int = 2, **options: Any) -> Any:
    floats = {
        name: st.column_config.NumberColumn(format=f"%.{digits}f")
        for name in frame.select_dtypes(float)
    }
    config = floats | options.pop("column_config", {})
    unnamed = not any(frame.index.names)
    return st.dataframe(frame, hide_index=unnamed, column_config=config, placeholder="", **options)


def model_choice(space: Workspace) -> Run | None:
    """The chosen model, marked if it is stale; or what to do to get one."""
    if not space.runs:
        st.info("There is no model yet. Train one, or load one, on the Train page.")
        go_to(space, "Train")
        return None
    return space.runs[
        kept(st.selectbox, "Model", space.prediction, "model", options=list(space.runs))
    ]


def mark_if_stale(space: Workspace, run: Run) -> None:
    if space.is_stale(run):
        st.warning(
            "Stale: the wells, classes or training choices have changed since this model was "
            "trained. Train again to bring it up to date.",
            icon=":material/history:",
        )
