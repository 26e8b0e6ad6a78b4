"""Images: adding pictures, processing, dips, breakouts, pay from core, and learning."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app import _notices
from welly_ml_app._downloads import download, download_table
from welly_ml_app._views import _image_learning, _image_pictures
from welly_ml_app._widgets import (
    chart,
    depth_window,
    kept,
    plain,
    section,
    table,
    upload,
    well_choice,
)
from welly_ml_app._workspace import Workspace

_CONTRASTS = ["static", "dynamic", "clahe", "linear", "none"]
_SECTIONS = ["Before and after", "Dips", "Breakouts", "Pay from core", "Learn", "Add pictures"]


def render(space: Workspace) -> None:
    tables = space.derived("images", _images_by_well) if space.has_wells() else {}
    walls = {name: found.query("kind != 'core'") for name, found in tables.items()}
    walls = {name: found for name, found in walls.items() if len(found)}
    if not walls:
        st.info(
            "No well has an image. On the Wells page, upload DLIS with array channels or a file "
            "with numbered sectors, or open the example of simulated images. Or add a picture."
        )
        _image_pictures.render(space)
        return
    shown = section(space, "images.section", _SECTIONS)
    if shown == "Add pictures":
        _image_pictures.render(space)
        return
    with st.container(border=True, horizontal=True):
        name, well = well_choice(space, "images", list(walls))
        image = kept(
            st.selectbox, "Image", space.view, "images.image", options=list(walls[name].index)
        )
        about = walls[name].loc[image]
        window = depth_window(
            space, "images", about["top"], about["base"], 5.0 if about["columns"] > 32 else 30.0
        )
    photographs = {key: tables[key].query("kind == 'core'").index for key in walls}
    cores = {key: names[-1] for key, names in photographs.items() if len(names)}
    if shown == "Learn":
        _image_learning.learn(space, name, image, window, cores)
    elif shown == "Pay from core":
        _image_learning.core_pay(space, name, image, window, cores)
    elif shown == "Dips":
        _dips(space, name, well, image, window)
    elif shown == "Breakouts":
        _breakouts(space, name, well, image)
    else:
        _processed(space, name, well, image, window)


def _images_by_well(project: Any) -> dict[str, Any]:
    return {name: project.ml.well(name).ml.images() for name in project.ml.names}


def _processed(
    space: Workspace, name: str, well: Any, image: str, window: tuple[float, float]
) -> None:
    contrast = kept(
        st.segmented_control,
        "Contrast",
        space.view,
        "images.contrast",
        options=_CONTRASTS,
        required=True,
    )
    key = name, image, contrast
    with st.spinner("Processing"):
        made = space.derived(key, lambda _: well.ml.process_image(image, contrast=contrast))
    result = made.ml.image()
    st.caption(plain("; ".join(result.history)))
    chart(made.ml.plot(logs=[], images=[image, result.name], interval=window))

    def write(folder: Any) -> None:
        type(space.project())([made]).ml.export(folder, "png", image=result.name)

    download(space, "Download as PNG", (key, "png"), write, "image.zip")


def _dips(space: Workspace, name: str, well: Any, image: str, window: tuple[float, float]) -> None:
    key = f"dips of {name}"
    upload(
        space,
        "A table of depth, dip and azimuth",
        lambda file: space.view.update({key: space.uploads.keep(file)}),
    )
    dips = space.view.get(key, True)
    try:
        figure = space.derived(
            (name, image, window, dips),
            lambda _: well.ml.plot(logs=[], images=[image], interval=window, dips=dips),
        )
    except welly_ml.WellyMLError as error:
        (st.info if dips is True else st.error)(plain(error))
    else:
        chart(figure)


def _breakouts(space: Workspace, name: str, well: Any, image: str) -> None:
    def search(_: Any) -> tuple[Any, list[str]]:
        with _notices.collected() as doubts:
            return well.ml.find_breakouts(image), doubts

    found, doubts = space.derived((name, image, "breakouts"), search)
    for doubt in doubts:
        st.warning(plain(doubt))
    left, right = st.columns(2)
    with left:
        chart(welly_ml.images.plot(well.ml.image(image), breakouts=found))
    with right:
        if found.empty:
            st.info("No breakouts. They show in transit time and in ultrasonic amplitude.")
            return
        st.caption("The azimuth is that of the least stress across the hole.")
        table(found)
        download_table(space, found, "breakouts.csv")
