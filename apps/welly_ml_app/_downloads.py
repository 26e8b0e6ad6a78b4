"""Buttons that download what a page has made."""

import io
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._uploads import written
from welly_ml_app._workspace import Workspace


def download(
    space: Workspace, label: str, key: object, write: Callable[[Path], object], name: str
) -> None:
    """A button for what `write` puts in a folder: the one file itself, or else a zip."""

    def pack() -> tuple[bytes, str]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            write(folder)
            files = sorted(path for path in folder.iterdir() if path.is_file())
            if len(files) == 1:
                return files[0].read_bytes(), files[0].name
            buffer = io.BytesIO()
            with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                for file in files:
                    archive.write(file, file.name)
            return buffer.getvalue(), name

    with st.spinner("Writing"):
        content, file_name = space.derived(key, lambda _: pack())
    st.download_button(
        label, content, file_name, type="primary", icon=":material/download:", on_click="ignore"
    )


def download_well(space: Workspace, key: object, well: Any, ending: str) -> None:
    """As LAS, without its tops, so that it is one file."""

    def write(folder: Path) -> None:
        type(space.project())([well]).ml.export(folder, ending=ending)
        (folder / "tops.csv").unlink(missing_ok=True)

    download(space, "Download as LAS", (key, "las"), write, "well.zip")


def download_table(
    space: Workspace, table: Any, name: str, label: str = "Download the table"
) -> None:
    st.download_button(
        label,
        lambda: written(lambda path: welly_ml.save_table(table, path), name),
        name,
        on_click="ignore",
    )


def download_model(
    space: Workspace,
    model: Any,
    name: str,
    key: str | None = None,
    label: str = "Download the model",
) -> None:
    st.download_button(
        label,
        lambda: written(model.save, name),
        name,
        key=key,
        on_click="ignore",
    )
