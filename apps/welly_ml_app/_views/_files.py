"""The Wells page's list of files, and the corrections to how they are read."""

import copy
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._settings import Reading
from welly_ml_app._table_loader import KINDS, add_table
from welly_ml_app._uploads import keep_content
from welly_ml_app._widgets import attempt, kept, plain, table
from welly_ml_app._workspace import Workspace

_ALPHABETS = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Russian",
    "gbk": "Chinese",
}
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm")
_MOST_OFFERED = 4


def change(space: Workspace, edit: Callable[[Reading], object]) -> None:
    """Keep a change only if the wells can still be read with it."""
    before = copy.deepcopy(space.reading)

    def apply() -> None:
        edit(space.reading)
        if space.has_wells():
            space.read_project()

    attempt(space, apply, lambda: setattr(space, "reading", before))


def overview(space: Workspace, method: str) -> pd.DataFrame:
    key = space.uploads.revision, space.reading, method
    return space.remember(key, getattr(space.read_project().ml, method))


def stray_tables(space: Workspace, notes: pd.DataFrame) -> list[Path]:
    """What may be tops, core or labels that were dropped among the wells."""
    unused = set(notes.query("well == '' and kind in ('not a log', 'needs depth unit')")["file"])
    tables = [
        path
        for path in space.uploads.files
        if str(path) in unused and path.suffix.lower() in _TABLE_SUFFIXES
    ]
    return tables[:_MOST_OFFERED]


def offer_tables(space: Workspace, notes: pd.DataFrame) -> None:
    without_unit = set(notes.query("kind == 'needs depth unit'")["file"])
    for path in stray_tables(space, notes):
        units = ["m", "ft"] if str(path) in without_unit else []
        why = "states no depth unit" if units else "was not read as logs"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(path.name)}** {why}. Use it as", width="stretch")
            for unit in units:
                arguments = space, path, "depth_units", unit
                st.button(f"Logs in {unit}", f"{unit} for {path}", on_click=_state, args=arguments)
            for name in KINDS:
                st.button(
                    name.capitalize(),
                    f"{name} from {path}",
                    on_click=_use,
                    args=(space, path, name),
                )


def ask_for_wells(space: Workspace) -> None:
    """A file that names no well takes its folder's name, which means nothing for an upload."""
    read = overview(space, "mapping")[["file", "well"]].drop_duplicates()
    uploaded = {str(path): path for path in space.uploads.files}
    nameless = {
        uploaded[file]: well
        for file, well in read.itertuples(index=False)
        if file in uploaded and well == uploaded[file].parent.name
    }
    others = [well for well in read["well"].unique() if well not in nameless.values()]

    def take(path: Path) -> None:
        if well := (st.session_state[f"well of {path}"] or "").strip():
            _state(space, path, "wells", well)

    for path in list(nameless)[:_MOST_OFFERED]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(space.said(path))}** does not name its well.", width="stretch")
            st.selectbox(
                f"Well of {plain(path.name)}",
                others,
                None,
                key=f"well of {path}",
                on_change=take,
                args=[path],
                placeholder="Choose its well, or type a name",
                accept_new_options=True,
                label_visibility="collapsed",
                width=320,
            )


def _state(space: Workspace, upload: Path, setting: str, value: str) -> None:
    """Give an uploaded file what it does not say itself."""
    ending = upload.relative_to(space.uploads.root).as_posix()
    change(space, lambda reading: getattr(reading, setting).update({ending: value}))


def _use(space: Workspace, path: Path, name: str) -> None:
    def move() -> None:
        add_table(space, name, keep_content(space.uploads.root, path.name, path.read_bytes()))
        space.uploads.remove([path])
        if name == "labels":
            space.classes.source, space.next_page = "Table", "Classes"
        else:
            space.view["wells.section"] = name.capitalize()

    attempt(space, move)


def render(space: Workspace, notes: pd.DataFrame) -> None:
    unused = notes[notes["well"] == ""][["file", "message"]].rename(columns={"message": "problem"})
    read = pd.DataFrame(columns=["file", "well"])
    if space.has_wells():
        read = overview(space, "mapping").query("file != ''")[["file", "well"]].drop_duplicates()
    files = (
        pd.concat([read, unused])
        .groupby("file", sort=False)
        .agg(lambda cells: ", ".join(cells.dropna()))
    )
    if files.empty:
        st.info("The simulated wells come from no file.")
        return
    table(files.reset_index().map(space.said))
    folders = [space.uploads.wells, *([space.path] if space.path else [])]
    # The end of its path names a file wherever the study is opened.
    endings = {
        file: Path(file).relative_to(folder.parent).as_posix()
        for folder in folders
        for file in files.index
        if Path(file).is_relative_to(folder)
    }
    if endings:
        _correct(space, endings)
        _tables_of_logs(space, [Path(file) for file in unused["file"] if file in endings])


def _correct(space: Workspace, endings: dict[str, str]) -> None:
    st.subheader("Correct a file")
    chosen = kept(
        st.multiselect,
        "Files",
        space.view,
        "files",
        [],
        options=list(endings.values()),
        format_func=lambda ending: ending.removeprefix("uploads/"),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        well = st.text_input("Belongs to well", placeholder="As the file says")
        unit = st.selectbox(
            "Depths are in",
            ["m", "ft", "m MD", "ft MD"],
            index=None,
            placeholder="As the file says",
            help="With MD, depths that the file calls vertical are taken as measured.",
        )

        def edit(reading: Reading) -> None:
            for store, value in ((reading.wells, well.strip()), (reading.depth_units, unit)):
                for file in chosen:
                    store.pop(file, None)
                    store.update({file: value} if value else {})

        if st.button("Apply", type="primary", disabled=not chosen):
            change(space, edit)
            st.rerun()
        uploaded = [
            path
            for path in space.uploads.files
            if any((space.uploads.root / file).is_relative_to(path) for file in chosen)
        ]
        st.button(
            "Remove the upload",
            disabled=not uploaded,
            on_click=space.uploads.remove,
            args=[uploaded],
        )


def _tables_of_logs(space: Workspace, unused: list[Path]) -> None:
    """What a text file may not show by itself, beside a preview of one that was not read."""
    reading = space.reading
    tables = [path for path in unused if path.suffix.lower() in _TABLE_SUFFIXES and path.is_file()]
    columns = [reading.depth_column] if reading.depth_column else []
    with st.expander("Tables of logs", expanded=bool(tables)):
        for path in tables[:1]:
            try:
                options: dict[str, Any] = {"decimal": reading.decimal, "encoding": reading.encoding}
                read = partial(welly_ml.read_table, path, **options)
                preview = space.remember((path, space.uploads.revision, options), read).head()
            except welly_ml.WellyMLError:  # the list above says why
                continue
            st.caption(plain(f"The start of {path.name}"))
            st.dataframe(preview, hide_index=True, placeholder="")
            columns += [str(column) for column in preview if column not in columns]
        with st.container(horizontal=True):
            for label, name, choices in (
                ("Depth column", "depth_column", dict(zip(columns, columns, strict=True))),
                ("Decimal mark", "decimal", {".": "Point", ",": "Comma"}),
                ("Alphabet", "encoding", _ALPHABETS),
            ):
                kept(
                    st.selectbox,
                    label,
                    reading,
                    name,
                    options=[None, *choices],
                    format_func=lambda choice, names=choices: names.get(choice, "Guess"),
                    placeholder="Guess",
                )
