"""Sharpen: undo a tool's blur, and find the beds that are thinner than it."""

import streamlit as st

from welly_ml_app._downloads import download_table, download_well
from welly_ml_app._widgets import chart, depth_window, kept, plain, section, table, well_choice
from welly_ml_app._workspace import Workspace

_METHODS = {"tv": "Total variation", "tikhonov": "Tikhonov", "dempster_shafer": "Dempster-Shafer"}


def render(space: Workspace) -> None:
    view = space.view
    with st.container(border=True, horizontal=True):
        name, well = well_choice(space, "sharpen")
        curves = space.derived(
            ("curves", name), lambda _: well.ml.mapping().query("samples > 0").set_index("column")
        )
        curve = kept(
            st.selectbox, "Curve", view, "sharpen.curve", options=list(curves.index.unique())
        )
        method = kept(
            st.selectbox,
            "Method",
            view,
            "sharpen.method",
            options=list(_METHODS),
            format_func=_METHODS.get,
        )
        span = kept(
            st.number_input,
            "Tool's span (m)",
            view,
            "sharpen.span",
            min_value=0.05,
            max_value=20.0,
            placeholder="The usual",
        )
        strength = kept(
            st.number_input, "Smoothing", view, "sharpen.strength", 1.0, min_value=0.1, step=0.5
        )
    if curve is None:
        st.info("This well has no curves.")
        return
    shown = section(space, "sharpen.section", ["Sharpened", "Thin beds", "Resolution"])
    if shown == "Resolution":
        left, right = st.columns(2)
        with left:
            st.caption(
                "In metres. Spans are estimates, and come out long where beds are very thin."
            )
            table(space.derived(("resolution", name), lambda _: well.ml.resolution()))
        with right:
            chart(well.ml.plot_variogram(curve))
        return
    key = name, curve, method, span, strength
    sharp = space.derived(
        key, lambda _: well.ml.sharpen(curve, method=method, response=span, strength=strength)
    )
    group = [next(key for key in reversed(sharp.data) if key.endswith("_SHARP")), curve]
    if shown == "Thin beds":
        beds = space.derived((name, span, "thin"), lambda _: well.ml.thin_beds(response=span))
        if beds is None:
            st.info("No thin bed stands out from the noise in this well.")
            return
        left, right = st.columns(2)
        with left:
            chart(sharp.ml.plot(beds, logs=[group], images=[]))
        with right:
            table(beds.ml.table().drop(columns="code"))
            download_table(space, beds.ml.table(), "thin_beds.csv")
        return
    with st.container(horizontal=True):
        about = curves.loc[[curve]].iloc[0]
        window = depth_window(space, "sharpen", about["top"], about["base"], 30.0)
    st.caption(plain(sharp.ml.notes().query("kind == 'added'")["message"].iloc[-1]))
    if method == "dempster_shafer":
        st.caption("The band is what each sample could be. It is not a confidence interval.")
    chart(sharp.ml.plot(logs=[group], interval=window, images=[]))
    download_well(space, key, sharp, "sharp")
