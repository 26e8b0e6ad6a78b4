"""Images: before and after processing, breakouts, and learning from them."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import Call, Step, call
from welly_ml_app._downloads import download, download_table, download_well
from welly_ml_app._fitting import after, model_of
from welly_ml_app._widgets import chart, depth_window, kept, plain, section, table, well_choice
from welly_ml_app._workspace import Workspace

_CONTRASTS = ["static", "dynamic", "clahe", "linear", "none"]
_GOALS = {"pay": "Net pay", "labels": "Facies", "target": "A curve"}
_FROM_CORE = "From UV core"


def render(space: Workspace) -> None:
    tables = space.derived(
        "images", lambda project: {n: project.ml.well(n).ml.images() for n in project.ml.names}
    )
    walls = {name: found.query("kind != 'core'") for name, found in tables.items()}
    walls = {name: found for name, found in walls.items() if len(found)}
    if not walls:
        st.info(
            "No well has an image. On the Wells page, upload DLIS with array channels or a file "
            "with numbered sectors, or open the simulated images."
        )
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
    shown = section(space, "images.section", ["Before and after", "Breakouts", "Learn"])
    if shown == "Learn":
        cored = [
            key for key, found in tables.items() if key in walls and (found["kind"] == "core").any()
        ]
        _learn(space, name, image, window, cored)
    elif shown == "Breakouts":
        _breakouts(space, name, well, image)
    else:
        _processed(space, name, well, image, window)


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


def _breakouts(space: Workspace, name: str, well: Any, image: str) -> None:
    found = space.derived(
        (name, image, "breakouts"), lambda _: welly_ml.images.find_breakouts(well.ml.image(image))
    )
    left, right = st.columns(2)
    with left:
        chart(welly_ml.images.plot(well.ml.image(image), breakouts=found))
    with right:
        if found.empty:
            st.info("No breakouts. They show in transit time and in ultrasonic amplitude.")
            return
        st.caption("Depths are in metres. The azimuth is that of the least stress across the hole.")
        table(found)
        download_table(space, found, "breakouts.csv")


def _learn(
    space: Workspace, name: str, image: str, window: tuple[float, float], cored: list[str]
) -> None:
    with st.container(horizontal=True):
        goal = kept(
            st.selectbox,
            "Learn",
            space.view,
            "images.goal",
            options=list(_GOALS),
            format_func=_GOALS.get,
        )
        first = {"pay": [_FROM_CORE] if cored else [], "labels": ["cpi"], "target": []}[goal]
        source = kept(
            st.selectbox, "From", space.view, f"images.{goal}", options=[*first, *space.columns()]
        )
        blind = kept(
            st.checkbox,
            "Blind test, which takes some minutes more",
            space.view,
            "images.blind",
            True,
        )
    steps = []
    if source == _FROM_CORE:
        steps = [Step(call("ml.with_pay", image=image), key) for key in cored]
    asked = {goal: "PAY" if source == _FROM_CORE else source, "images": [image], "blind": blind}
    run = model_of(space, "image", Call("ml.fit_image", (), asked), steps)
    if run is None:
        st.info(
            "Train to learn from this image in every well that has it. It takes the extra deep."
        )
        return
    model, well = run.model, after(space, steps).ml.well(name)
    if model.scores:
        st.caption(plain(model.scores.protocol))
        table(model.scores.overall, digits=4)
    key = run.script, run.basis, name
    if model.task == "facies":
        beds = space.derived(key, lambda _: well.ml.predict_facies(model))
        chart(well.ml.plot(beds, logs=[], images=model.images, interval=window))
        download_table(space, beds.ml.table(), "facies.csv")
        return
    made = space.derived(key, lambda _: well.ml.predict_curve(model))
    predicted = "PAY_ML" if model.task == "net pay" else f"{model.target}_ML"
    track = [predicted, model.target] if model.target in made.data else [predicted]
    chart(made.ml.plot(logs=[track], images=model.images, interval=window))
    download_well(space, key, made, predicted)
