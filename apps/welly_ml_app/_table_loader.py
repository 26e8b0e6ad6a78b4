"""Uploading tables of tops, core or labels, and choosing their columns where the guess fails."""

import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app import _notices
from welly_ml_app._settings import TableFile, usable
from welly_ml_app._uploads import keep_content, written
from welly_ml_app._widgets import attempt, plain, upload
from welly_ml_app._workspace import Workspace

_DEPTHS = ("top", "base", "depth")
_PREVIEW_ROWS = 5


@dataclass(frozen=True)
class Kind:
    """`needed` and `optional` give each role's label. `read` raises if the files will not do."""

    label: str
    hint: str
    needed: dict[str, str]
    optional: dict[str, str]
    files: Callable[[Workspace], list[TableFile]]
    read: Callable[[Any, list[Path]], object]


KINDS = {
    "tops": Kind(
        "Tables of tops",
        "A zone's name and its top, by well; or a Petrel well tops file.",
        {"zone": "Zone name", "top": "Top, measured depth"},
        {"base": "Base"},
        lambda space: space.reading.tops,
        lambda project, files: project.ml.with_tops(files),
    ),
    "core": Kind(
        "Tables of core plugs",
        "A depth for each plug, with its porosity and permeability.",
        {"depth": "Depth"},
        {},
        lambda space: space.reading.core,
        lambda project, files: project.ml.with_core(files),
    ),
    "surveys": Kind(
        "Directional surveys",
        "Measured depth, inclination and azimuth. They give vertical depths and thicknesses.",
        {"depth": "Measured depth", "inclination": "Inclination", "azimuth": "Azimuth"},
        {},
        lambda space: space.reading.surveys,
        lambda project, files: project.ml.with_surveys(files),
    ),
    "labels": Kind(
        "Tables of labelled intervals",
        "A top, a base and a class for each interval, by well.",
        {"facies": "Class", "top": "Top, measured depth"},
        {"base": "Base"},
        lambda space: space.classes.tables,
        lambda project, files: project.ml.labels(files),
    ),
}


def table_loader(space: Workspace, name: str, well: str | None = None) -> None:
    """The uploader, the tables so far, and a chooser. `well` gets a table that names none."""
    kind = KINDS[name]

    def take(files: list[Any]) -> None:
        for file in files:
            add_table(space, name, space.uploads.keep(file), well)

    upload(space, kind.label, take, accept_multiple_files=True)
    st.caption(f"{kind.hint} CSV, text or Excel. Several files add up.")
    tables = kind.files(space)
    waiting = [table for table in tables if table.used is None]
    chosen = [table for table in tables if _id(table) == space.view.get(f"{name}.choosing")]
    for table in tables:
        _row(space, name, table)
    for table in [*chosen, *waiting][:1]:
        with st.container(border=True):
            _chooser(space, name, table)


def add_table(space: Workspace, name: str, path: Path, well: str | None = None) -> None:
    """A table that cannot be used as it is waits for its columns to be chosen."""
    tables = KINDS[name].files(space)
    if any(table.original == path for table in tables):
        return
    table = TableFile(path)
    try:
        _use(space, name, table, path)
    except welly_ml.WellyMLError as error:
        table.problem = space.uploads.shorten(error)
        if well and "it needs a column named well" in table.problem:
            with suppress(welly_ml.WellyMLError):
                _use(space, name, table, plain_copy(space, path, {}, well))
    tables.append(table)


def plain_copy(
    space: Workspace,
    path: Path,
    roles: dict[str, str],
    well: str | None = None,
    unit: str | None = None,
    **reading: Any,
) -> Path:
    """A CSV file of the table, with the columns in `roles` under headings that need no guess."""
    frame = welly_ml.read_table(path, columns=roles, **reading)
    units = frame.attrs.get("units", {})
    copy = {"well": pd.Series(well, frame.index)} if well else {}
    for role, column in roles.items():
        stated = (unit if role in _DEPTHS else None) or units.get(column)
        copy[f"{role} ({stated})" if stated else role] = frame[column]
    if "top" not in roles:  # other columns may be measurements, or a survey's own TVD
        for column in frame.columns.difference(list(roles.values()), sort=False):
            if str(column).lower() not in ("well", *roles):
                copy[f"{column} ({units[column]})" if column in units else column] = frame[column]
    name = f"{path.stem} as chosen.csv"
    content = written(lambda file: welly_ml.save_table(pd.DataFrame(copy), file), name)
    return keep_content(space.uploads.root, name, content)


def _use(space: Workspace, name: str, table: TableFile, path: Path) -> None:
    """The file must be readable alone, and with the others."""
    kind, project = KINDS[name], space.read_project()
    others = usable([other for other in kind.files(space) if other is not table])
    with _notices.collected():  # the page shows them when it reads the tables itself
        kind.read(project, [path])
        if others:
            kind.read(project, [*others, path])
    table.used, table.problem = path, ""


def _id(table: TableFile) -> str:
    return f"{table.original.parent.name} {table.original.name}"


def _row(space: Workspace, name: str, table: TableFile) -> None:
    state = "in use" if table.used == table.original else "in use, with your columns"
    key = f"{name} {_id(table)}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{plain(table.original.name)}**: {state if table.used else 'not used yet'}",
            width="stretch",
        )
        choosing = {f"{name}.choosing": _id(table)}
        st.button("Choose columns", f"choose {key}", on_click=space.view.update, args=[choosing])
        st.button("Remove", f"remove {key}", on_click=KINDS[name].files(space).remove, args=[table])


def _chooser(space: Workspace, name: str, table: TableFile) -> None:
    kind, key = KINDS[name], f"{name} {_id(table)}"
    if table.problem:
        cause = table.problem.partition(" Name the column with")[0]
        st.warning(plain(f"{cause} Choose its columns below, and click Use this table."))
    reading = _reading_choices(table.original, key)
    try:
        with _notices.collected():
            frame = welly_ml.read_table(table.original, **reading)
    except welly_ml.WellyMLError as error:
        st.error(plain(f"{error} If it is no table, click Remove."))
        return
    st.dataframe(frame.head(_PREVIEW_ROWS), hide_index=True, placeholder="")
    columns, wells = list(frame.columns), space.read_project().ml.names
    roles = {}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for role, label in (kind.needed | kind.optional | {"well": "Well column"}).items():
            alike = [i for i, column in enumerate(columns) if str(column).lower() == role]
            hint = "Choose a column" if role in kind.needed else "None"
            roles[role] = st.selectbox(
                label, columns, next(iter(alike), None), key=f"{role} {key}", placeholder=hint
            )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        well = st.selectbox(
            "Or every row belongs to",
            wells,
            0 if len(wells) == 1 else None,
            key=f"belongs {key}",
            placeholder="Choose a well",
            disabled=roles["well"] is not None,
        )
        unit = st.selectbox(
            "Depths are in",
            ["m", "ft"],
            None,
            key=f"unit {key}",
            placeholder="As stated, or as the well's",
        )
        chosen = {role: column for role, column in roles.items() if column is not None}

        def use() -> None:
            owner = None if "well" in chosen else well
            copy = plain_copy(space, table.original, chosen, owner, unit, **reading)
            _use(space, name, table, copy)
            space.view.pop(f"{name}.choosing", None)

        ready = chosen.keys() >= kind.needed.keys() and ("well" in chosen or well)
        if st.button("Use this table", f"use {key}", type="primary", disabled=not ready):
            attempt(space, use)
            st.rerun()


def _reading_choices(path: Path, key: str) -> dict[str, Any]:
    """A workbook's sheet, or a text file's decimal mark."""
    if not zipfile.is_zipfile(path):
        mark = st.selectbox(
            "Decimal mark", [".", ","], None, key=f"mark {key}", placeholder="Guess", width=160
        )
        return {"decimal": mark}
    try:
        with pd.ExcelFile(path, engine="openpyxl") as workbook:
            sheets = workbook.sheet_names
    except Exception:  # reading it says what is wrong
        return {}
    return {"sheet": st.selectbox("Sheet", sheets, key=f"sheet {key}", width=240)}
