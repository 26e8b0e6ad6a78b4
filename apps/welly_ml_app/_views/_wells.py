"""Wells: bring in files, see what was made of them, and correct that."""

from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app import _study_file, _worker
from welly_ml_app._settings import EXAMPLES, Reading, TableFile, usable
from welly_ml_app._table_loader import add_table, table_loader
from welly_ml_app._uploads import MOST_FILES, MOST_GB
from welly_ml_app._views import _files
from welly_ml_app._views._files import change, overview
from welly_ml_app._views._study import open_study
from welly_ml_app._widgets import attempt, go_to, plain, section, table, upload
from welly_ml_app._workspace import Workspace

_STEPS = {
    "1. Load": "Logs in the files that you have. Names, units and depths are sorted out for you.",
    "2. Interpret": "Shale, porosity, saturation, net and pay by zone, from parameters that you "
    "can move. It needs no labels.",
    "3. Learn": "Facies or a missing log, from the wells that have them, and scored on wells that "
    "the model never saw.",
    "4. Hand over": "Correct the result, and take it away as LAS, tables, a report or a printed "
    "log.",
}
_NO_LOG = "(not a known log)"


def render(space: Workspace) -> None:
    with st.container():
        if not space.source_calls():
            _welcome()
    files, examples = st.columns([3, 2], gap="large")
    with files:
        upload(space, "Well files", lambda new: _take(space, new), accept_multiple_files=True)
        st.caption(
            "LAS, DLIS, LIS, CSV, Excel, JSON or Parquet, a zip of them, or a saved study. A "
            f"well's raw and CPI files are merged. Up to {MOST_FILES:,} files and {MOST_GB} GB."
        )
    with examples:
        _examples(space)

    bar = st.empty()

    def progress(text: str, done: float) -> None:
        bar.progress(done, plain(text))

    sources = space.sources(progress)
    bar.empty()
    if not sources:
        st.info("Drop your wells above, with or without a CPI. Or open an example to try the app.")
        return
    key = space.uploads.revision, space.reading, "read notes"
    notes = space.remember(key, lambda: pd.concat([project.ml.notes() for project in sources]))
    unread = notes[
        notes["message"].isin([why for source in sources for why in source.ml.unread().values()])
    ]
    if space.has_wells():  # those are asked about below
        unread = unread[~unread["file"].isin(map(str, _files.stray_tables(space, notes)))]
    for message in unread["message"][:8]:
        st.warning(plain(f"Not read: {message}"), icon=":material/warning:")
    if len(unread) > 8:
        st.warning(f"And {len(unread) - 8} more, listed under Files.")
    if not space.has_wells():
        _files.render(space, notes)
        return
    try:
        space.read_project()
    except welly_ml.WellyMLError as error:  # the wells that they were meant for have gone
        st.error(plain(error), icon=":material/error:")
        st.button("Set aside what no longer fits", on_click=_set_aside, args=[space])
        return
    _next_step(space)
    _files.ask_for_wells(space)
    _files.offer_tables(space, notes)
    views = {
        "Logs": _logs,
        "Curves": _curves,
        "Tops": _tops,
        "Surveys": _surveys,
        "Core": _core,
        "Notes": _notes,
    }
    shown = section(space, "wells.section", ["Logs", "Files", *list(views)[1:]])
    if shown == "Files":
        _files.render(space, notes)
    else:
        views[shown](space)
    if space.job is None:
        _worker.warm_up()


def _welcome() -> None:
    st.markdown(
        "**welly_ml learns from the few wells that are interpreted, fills in the many, and says "
        "how far to trust the result.** Your work is kept as you go."
    )
    for column, (title, text) in zip(st.columns(4, border=True), _STEPS.items(), strict=True):
        column.markdown(f"**{title}**  \n{text}")


def _take(space: Workspace, files: list[Any]) -> None:
    studies = [file for file in files if file.name.lower().endswith(_study_file.SUFFIX)]
    if studies and len(files) > 1:
        raise welly_ml.WellyMLError("Drop a study alone, and add other files once it is open.")
    if studies:
        open_study(studies[0])
    else:
        space.uploads.add_wells(files)


def _forget_corrections(space: Workspace) -> None:
    space.reading.mapping, space.reading.units = {}, {}


def _set_aside(space: Workspace) -> None:
    _forget_corrections(space)
    reading = space.reading
    tables, pictures = {"tops": reading.tops, "surveys": reading.surveys}, reading.pictures
    reading.tops, reading.surveys, reading.pictures = [], [], []
    for name, earlier in tables.items():
        for path in usable(earlier):  # those that still fit are used again
            add_table(space, name, path)
    change(space, lambda reading: reading.pictures.extend(pictures))


def _open_example(space: Workspace, name: str | None) -> None:
    change(space, lambda reading: setattr(reading, "example", name))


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


def _next_step(space: Workspace) -> None:
    summary = overview(space, "summary")
    with_cpi = int((summary["cpi"] != "").sum())
    count = f"{len(summary)} well{'s' if len(summary) > 1 else ''}"
    space.view["study.title"] = f"{count} ({', '.join(summary.index[:3])})"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{count}**, {with_cpi} with CPI curves", width="stretch")
        go_to(space, "Quality", "Check their quality", primary=False)
        go_to(space, "Interpret", "Interpret", primary=not with_cpi)
        st.button(
            "Train and compare",
            type="primary" if with_cpi else "secondary",
            disabled=space.job is not None,
            on_click=attempt,
            args=(space, lambda: space.train("Compare")),
        )


def _logs(space: Workspace) -> None:
    summary = overview(space, "summary")
    present = (summary["logs"] + " " + summary["cpi"]).str.split()
    names = [name for name in welly_ml.known_logs().index if name in present.sum()]
    marks = {name: ["●" if name in logs else "" for logs in present] for name in names}
    grid = pd.DataFrame(marks, summary.index)
    table(summary[["top", "base", "unit", "zones"]].join(grid), height="content")


def _curves(space: Workspace) -> None:
    mapping = overview(space, "mapping")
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
            change(space, edit)
            st.rerun()
        if space.reading.mapping or space.reading.units:
            st.button("Undo the corrections", on_click=_forget_corrections, args=[space])


def _tops(space: Workspace) -> None:
    table_loader(space, "tops")
    project = space.read_project()
    zones = pd.concat(
        [
            well.ml.zones().assign(well=name)
            for name, well in zip(project.ml.names, project, strict=True)
        ]
    )
    _unmatched(space, "ml.with_tops", space.reading.tops)
    if len(zones):
        table(zones[["well", "zone", "top", "base"]])


def _surveys(space: Workspace) -> None:
    table_loader(space, "surveys")
    _unmatched(space, "ml.with_surveys", space.reading.surveys)
    mapping = overview(space, "mapping")
    having = mapping.query("column == 'TVD' and samples > 0")["well"].unique()
    st.markdown(plain(f"Wells with vertical depths: {', '.join(having) or 'none'}."))


def _unmatched(space: Workspace, method: str, tables: list[TableFile]) -> None:
    for message in space.unmatched(method, usable(tables)):
        st.warning(plain(message))


def _core(space: Workspace) -> None:
    table_loader(space, "core")
    if steps := space.reading.core_steps():
        notes = space.project(steps).ml.notes()
        _unmatched(space, "ml.with_core", space.reading.core)
        for row in notes[notes["message"].str.contains("core plugs, ")].itertuples():
            st.markdown(f"**{plain(row.well)}**: {plain(row.message)}")


def _notes(space: Workspace) -> None:
    notes = overview(space, "notes")
    if notes.empty:
        st.info("Nothing was renamed, converted, masked or skipped.")
    else:
        table(notes.drop(columns="file").map(space.said).drop_duplicates())
