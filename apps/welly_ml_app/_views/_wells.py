"""Wells: bring in files, see what was made of them, and correct that."""

import copy
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._settings import EXAMPLES, Reading
from welly_ml_app._uploads import MOST_FILES, MOST_GB
from welly_ml_app._widgets import attempt, go_to, kept, plain, section, table, upload
from welly_ml_app._workspace import Workspace

_NO_LOG = "(not a known log)"


def render(space: Workspace) -> None:
    files, examples = st.columns([3, 2], gap="large")
    with files:
        upload(space, "Well files", space.uploads.add_wells, accept_multiple_files=True)
        st.caption(
            "LAS, DLIS, LIS, CSV, Excel, JSON or Parquet, or a zip of them. A well's raw and CPI "
            f"files are merged. Up to {MOST_FILES:,} files and {MOST_GB} GB in all."
        )
    with examples:
        _examples(space)

    bar = st.empty()

    def progress(text: str, done: float) -> None:
        bar.progress(done, plain(text))

    sources = space.sources(progress)
    bar.empty()
    if not sources:
        st.info(
            "Drop your wells above, some of them with a CPI. Or open an example to try the app."
        )
        return
    key = space.uploads.revision, space.reading, "read notes"
    notes = space.remember(key, lambda: pd.concat([project.ml.notes() for project in sources]))
    unread = notes[
        notes["message"].isin([why for source in sources for why in source.ml.unread().values()])
    ]
    for message in unread["message"][:8]:
        st.warning(plain(f"Not read: {message}"), icon=":material/warning:")
    if len(unread) > 8:
        st.warning(f"And {len(unread) - 8} more, listed under Files.")
    if space.reading.steps():
        st.button("Undo the tops and curve corrections", on_click=_forget_corrections, args=[space])
    if space.has_wells():
        _next_step(space)
    shown = section(
        space,
        "wells.section",
        ["Logs", "Files", "Curves", "Tops", "Notes"] if space.has_wells() else ["Files"],
    )
    if shown == "Files":
        _files(space, notes)
    else:
        {"Logs": _logs, "Curves": _curves, "Tops": _tops, "Notes": _notes}[shown](space)


def _change(space: Workspace, edit: Callable[[Reading], object]) -> None:
    """Keep a change only if the wells can still be read with it."""
    before = copy.deepcopy(space.reading)

    def apply() -> None:
        edit(space.reading)
        if space.has_wells():
            space.read_project()

    attempt(space, apply, lambda: setattr(space, "reading", before))


def _forget_corrections(space: Workspace) -> None:
    space.reading.tops, space.reading.mapping, space.reading.units = None, {}, {}


def _open_example(space: Workspace, name: str | None) -> None:
    _change(space, lambda reading: setattr(reading, "example", name))


def _examples(space: Workspace) -> None:
    st.caption("Or open an example")
    with st.container(horizontal=True):
        for name in EXAMPLES:
            is_open = space.reading.example == name
            if st.button(f"Close {name}" if is_open else name):
                with st.spinner(f"Opening {name}"):
                    _open_example(space, None if is_open else name)
                st.rerun()
    st.caption(
        "Simulated wells are made up, and need no network. Volve is 15 real wells, downloaded "
        "once; they are by Equinor and its partners, for non-commercial use with attribution."
    )


def _overview(space: Workspace, method: str) -> pd.DataFrame:
    key = space.uploads.revision, space.reading, method
    return space.remember(key, getattr(space.read_project().ml, method))


def _next_step(space: Workspace) -> None:
    summary = _overview(space, "summary")
    with_cpi = int((summary["cpi"] != "").sum())
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{len(summary)} well{'s' if len(summary) > 1 else ''}**, {with_cpi} with CPI curves",
            width="stretch",
        )
        go_to(space, "Quality", "Check their quality", primary=False)
        st.button(
            "Train and compare",
            type="primary",
            disabled=space.job is not None,
            on_click=attempt,
            args=(space, lambda: space.train("Compare")),
        )


def _logs(space: Workspace) -> None:
    summary = _overview(space, "summary")
    present = (summary["logs"] + " " + summary["cpi"]).str.split()
    names = [name for name in welly_ml.known_logs().index if name in present.sum()]
    marks = {name: ["●" if name in logs else "" for logs in present] for name in names}
    grid = pd.DataFrame(marks, summary.index)
    table(summary[["top", "base", "unit", "zones"]].join(grid), height="content")


def _files(space: Workspace, notes: pd.DataFrame) -> None:
    unused = notes[notes["well"] == ""][["file", "message"]].rename(columns={"message": "problem"})
    read = pd.DataFrame(columns=["file", "well"])
    if space.has_wells():
        read = _overview(space, "mapping").query("file != ''")[["file", "well"]].drop_duplicates()
    files = (
        pd.concat([read, unused])
        .groupby("file", sort=False)
        .agg(lambda cells: ", ".join(cells.dropna()))
    )
    if files.empty:
        st.info("The simulated wells come from no file.")
        return
    table(files.reset_index().map(space.uploads.shorten))

    correctable = [
        file for file in files.index if space.path or file.startswith(str(space.uploads.root))
    ]
    if not correctable:
        return
    st.subheader("Correct a file")
    chosen = kept(
        st.multiselect,
        "Files",
        space.view,
        "files",
        [],
        options=correctable,
        format_func=space.uploads.shorten,
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        well = st.text_input("Belongs to well", placeholder="As the file says")
        unit = st.selectbox(
            "Depths are in", ["m", "ft"], index=None, placeholder="As the file says"
        )

        def edit(reading: Reading) -> None:
            for store, value in ((reading.wells, well.strip()), (reading.depth_units, unit)):
                for file in chosen:
                    store.pop(file, None)
                    store.update({file: value} if value else {})

        if st.button("Apply", type="primary", disabled=not chosen):
            _change(space, edit)
            st.rerun()
        uploaded = [
            path
            for path in space.uploads.files
            if any(Path(f).is_relative_to(path) for f in chosen)
        ]
        st.button(
            "Remove the upload",
            disabled=not uploaded,
            on_click=space.uploads.remove,
            args=[uploaded],
        )


def _curves(space: Workspace) -> None:
    mapping = _overview(space, "mapping")
    table(
        mapping.assign(file=mapping["file"].map(lambda file: Path(file).name)),
        column_config={"factor": st.column_config.NumberColumn(format="%.4g")},
    )
    st.subheader("Correct a curve, in every well that has it")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        curve = st.selectbox("Curve", sorted(mapping["curve"].unique()))
        log = st.selectbox(
            "Is the log", [*welly_ml.known_logs().index, _NO_LOG], index=None, placeholder="As now"
        )
        unit = st.text_input("In the unit", placeholder="As now").strip()

        def edit(reading: Reading) -> None:
            reading.mapping.update({curve: None if log == _NO_LOG else log} if log else {})
            reading.units.update({curve: unit} if unit else {})

        if st.button("Apply", type="primary", disabled=not (log or unit)):
            _change(space, edit)
            st.rerun()


def _tops(space: Workspace) -> None:
    def take(file: Any) -> None:
        _change(space, lambda reading: setattr(reading, "tops", space.uploads.keep(file)))

    upload(space, "Table of tops", take)
    st.caption("Columns for the well, the zone's name and its top; or a Petrel well tops file.")
    project = space.read_project()
    zones = pd.concat(
        [
            well.ml.zones().assign(well=name)
            for name, well in zip(project.ml.names, project, strict=True)
        ]
    )
    for message in _overview(space, "notes").query("kind == 'unmatched'")["message"]:
        st.warning(plain(message))
    if len(zones):
        table(zones[["well", "zone", "top", "base"]])


def _notes(space: Workspace) -> None:
    notes = _overview(space, "notes")
    if notes.empty:
        st.info("Nothing was renamed, converted, masked or skipped.")
    else:
        table(notes.drop(columns="file").map(space.uploads.shorten).drop_duplicates())
