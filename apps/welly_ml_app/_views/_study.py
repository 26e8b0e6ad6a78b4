"""Study: save all the work as one file, open one, or turn to another."""

from typing import Any

import streamlit as st

from welly_ml_app import _study_file
from welly_ml_app._shelf import KEPT_DAYS, Shelf
from welly_ml_app._widgets import attempt, upload
from welly_ml_app._workspace import Workspace


def render(space: Workspace) -> None:
    shelf: Shelf = st.session_state.shelf
    st.markdown(
        "Your wells, models, picks and edits are kept as you work, for this browser alone. They "
        "come back after a reload or a restart. A study that is not opened for "
        f"**{KEPT_DAYS} days** is deleted, and clearing the browser's cookies loses the way to "
        "it, so save what you want to keep."
    )
    saving, opening = st.columns(2, border=True)
    with saving:
        st.subheader("Save")
        if space.source_calls():
            st.download_button(
                "Save the study",
                lambda: _study_file.pack(space),
                f"field{_study_file.SUFFIX}",
                type="primary",
                icon=":material/download:",
                on_click="ignore",
            )
            st.caption("One file with the uploads, the models and every choice. In Python:")
            st.code('study = welly_ml.load_study("field.study")', language="python")
        else:
            st.info("There is nothing to save yet. Upload wells, or open an example.")
    with opening:
        st.subheader("Open")
        upload(space, "Study file", open_study)
        st.caption("The present study stays, and is listed below.")
    _others(space, shelf)


def open_study(file: Any) -> None:
    st.session_state.shelf.open_file(file).next_page = "Wells"


def _others(space: Workspace, shelf: Shelf) -> None:
    st.subheader("This browser's studies")
    others = {key: text for key, text in shelf.studies().items() if key != space.uploads.root}

    def turn_to(folder: Any) -> None:
        (shelf.choose(folder) if folder else shelf.new()).next_page = "Wells"

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button("Start a new study", on_click=turn_to, args=[None])
        with st.popover("Delete this study"):
            st.markdown("Its uploads, models, picks and edits go for good.")
            st.button("Delete it", type="primary", on_click=shelf.delete, args=[space])
    if others:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            folder = st.selectbox("Earlier studies", list(others), format_func=others.__getitem__)
            st.button("Go back to it", on_click=attempt, args=(space, lambda: turn_to(folder)))
