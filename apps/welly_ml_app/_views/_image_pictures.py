"""Adding a picture of the borehole wall, or UV photographs of core, to a well."""

import dataclasses
import io
import re
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from PIL import Image, ImageOps

import welly_ml
from welly_ml_app._code import Call, Step, call
from welly_ml_app._uploads import written
from welly_ml_app._views._files import change
from welly_ml_app._widgets import attempt, kept, plain, upload
from welly_ml_app._workspace import Workspace

WAITING = "pictures waiting"  # uploaded and not yet added, in the browser's own state
_WALL, _CORE = "Picture of the wall", "UV photographs of core"
_KINDS = ["resistivity", "amplitude", "transit_time", "density", "gamma"]
_ORIGINS = {"unknown": "Not known", "north": "North", "high_side": "Top of the hole"}
_SUFFIXES = ["png", "jpg", "jpeg", "tif", "tiff", "bmp"]
_NEW_WELL = "A new well"


def render(space: Workspace) -> None:
    names = space.read_project().ml.names if space.has_wells() else []
    with st.container(horizontal=True):
        what = kept(st.selectbox, "Add", space.view, "pictures.what", options=[_WALL, _CORE])
        wells = [*names, _NEW_WELL] if what == _WALL else names
        well = kept(st.selectbox, "To the well", space.view, "pictures.well", options=wells)
        if well == _NEW_WELL:
            well = kept(st.text_input, "Its name", space.view, "pictures.name", "New well").strip()
        usual = space.read_project().ml.well(well).ml.depth_unit if well in names else "m"
        units = {"options": ["m", "ft"]}
        unit = kept(st.selectbox, "Depths in", space.view, f"pictures.unit {usual}", usual, **units)
    if not well:
        st.info("Photographs of core go with a well. Add its picture or its logs first.")
        return

    def take(files: list[Any]) -> None:
        st.session_state[WAITING] = sorted(map(space.uploads.keep, files), key=_in_number_order)

    upload(space, "Pictures", take, type=_SUFFIXES, accept_multiple_files=True)
    if files := [path for path in st.session_state.get(WAITING, []) if path.exists()]:
        form, preview = st.columns([3, 2])
        with form:
            crop = _crop(space)
            describe = _wall if what == _WALL else _core
            reading = describe(space, files, unit, crop)
            arguments = space, reading, well, well in names
            st.button("Add to the well", type="primary", on_click=_add, args=arguments)
        with preview:
            _preview(files[0], crop)
    _added(space)


def _in_number_order(path: Path) -> str:
    """So that box 10 follows box 9."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name.lower())


def _crop(space: Workspace) -> tuple[int, ...] | None:
    with st.container(horizontal=True):
        edges = tuple(
            kept(st.number_input, label, space.view, f"pictures.{label}", 0, min_value=0)
            for label in ("Left", "Upper", "Right", "Lower")
        )
    st.caption("The pixels to keep, to cut off scales and rulers. All 0 keeps the whole picture.")
    return edges if any(edges) else None


def _wall(space: Workspace, files: list[Path], unit: str, crop: tuple[int, ...] | None) -> Call:
    view = space.view
    with st.container(horizontal=True):
        top = kept(st.number_input, "Top", view, "pictures.top", 0.0, format="%.3f")
        base = kept(st.number_input, "Base", view, "pictures.base", 0.0, format="%.3f")
        name = kept(st.text_input, "Name of the image", view, "pictures.image", "IMAGE")
    with st.container(horizontal=True):
        kind = kept(st.selectbox, "Bright is high", view, "pictures.kind", options=_KINDS)
        origins = {"options": list(_ORIGINS), "format_func": _ORIGINS.get}
        origin = kept(st.selectbox, "Its left edge is at", view, "pictures.origin", **origins)
        blank = kept(
            st.selectbox, "Gaps are", view, "pictures.gaps", options=["none", "white", "black"]
        )
    if len(files) > 1:
        st.caption(plain(f"A wall takes one picture at a time. This is {files[0].name}."))
    about = {"kind": kind, "name": name.strip(), "orientation": origin}
    blank = None if blank == "none" else blank
    return call(
        "images.read_picture", files[0], top, base, depth_unit=unit, crop=crop, blank=blank, **about
    )


def _core(space: Workspace, files: list[Path], unit: str, crop: tuple[int, ...] | None) -> Call:
    with st.container(horizontal=True):
        top = kept(
            st.number_input, "Top of the first", space.view, "pictures.top", 0.0, format="%.3f"
        )
        length = kept(
            st.number_input, "Length of each", space.view, "pictures.length", 1.0, format="%.3f"
        )
    tops = [top + length * number for number in range(len(files))]
    proposed = {"file": [path.name for path in files], "top": tops}
    depths = st.data_editor(
        pd.DataFrame(proposed).assign(base=lambda table: table["top"] + length),
        disabled=["file"],
        hide_index=True,
        key=f"pictures.depths {files} {top} {length}",
    )
    st.caption(
        "Correct any depth in the table. Each photograph shows one length of core, with its top "
        "uppermost or on the left."
    )
    ends = depths[["top", "base"]].astype(float).to_numpy().tolist()
    photos = [(path, *pair) for path, pair in zip(files, ends, strict=True)]
    return call("images.read_core_photos", photos, depth_unit=unit, crop=crop)


def _preview(path: Path, crop: Any) -> None:
    try:
        with Image.open(path, formats=["PNG", "JPEG", "TIFF", "BMP"]) as opened:
            picture = ImageOps.exif_transpose(opened).convert("RGB")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        st.error(plain(f"{path.name} cannot be read as a picture."))
        return
    st.caption(plain(f"{path.name} is {picture.width} by {picture.height} pixels."))
    if crop and crop[0] < crop[2] <= picture.width and crop[1] < crop[3] <= picture.height:
        picture = picture.crop(crop)
    picture.thumbnail((500, 500))
    st.image(picture)


def _add(space: Workspace, reading: Call, well: str, is_known: bool) -> None:
    if not is_known:
        attempt(space, lambda: _make_well(space, reading.on(welly_ml), well))
        if space.failure:
            return
    change(space, lambda kept: kept.pictures.append(Step(call("ml.with_image", reading), well)))
    if not space.failure:
        st.session_state[WAITING] = []
        space.view["pictures.well"] = space.view["images.well"] = well


def _make_well(space: Workspace, image: Any, name: str) -> None:
    """A well needs a log, so it gets the picture's mean brightness."""
    step = max(image.step, 0.01)
    mean = dataclasses.replace(image, name="BRIGHTNESS", unit="").resample(step, columns=1)
    content = written(lambda path: welly_ml.images.export(mean, path, well=name), "well.las")
    file: Any = io.BytesIO(content)
    file.name, file.size = f"{name}.las", len(content)
    space.uploads.add_wells([file])


def _added(space: Workspace) -> None:
    for number, step in enumerate(space.reading.pictures):
        files = step.call.args[0].args[0]
        what = files.name if isinstance(files, Path) else f"UV photographs ({len(files)})"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"{step.well}: {what}")
            st.button("Remove", f"picture {number}", on_click=_remove, args=(space, number))


def _remove(space: Workspace, number: int) -> None:
    change(space, lambda reading: reading.pictures.pop(number))
