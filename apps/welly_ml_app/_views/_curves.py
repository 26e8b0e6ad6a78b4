"""Curves: learn a shear log or any other curve, and give it to the wells that lack it."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import call
from welly_ml_app._downloads import download, download_well
from welly_ml_app._fitting import model_of
from welly_ml_app._widgets import chart, kept, plain, section, table, well_choice, zone_choice
from welly_ml_app._workspace import Run, Workspace

_RECIPES = ["auto", "fnn", "zone_fnn", "cnn", "gru"]


def render(space: Workspace) -> None:
    view, columns = space.view, space.columns()
    with st.container(border=True):
        with st.container(horizontal=True):
            target = kept(
                st.selectbox, "Curve to learn", view, "curve.target", "DTS", options=columns
            )
            others = [name for name in columns if name != target]
            logs = kept(
                st.multiselect,
                "Logs",
                view,
                "curve.logs",
                [],
                options=others,
                placeholder="The usual raw logs",
            )
            zone = zone_choice(space, view, "curve.zone", "Learn from")
            recipe = kept(
                st.selectbox,
                "Recipe",
                view,
                "curve.recipe",
                options=_RECIPES,
                help="All but auto need the extra deep.",
            )
        run = model_of(
            space,
            "curve",
            call("ml.blind_test", target=target, logs=logs, interval=zone, recipe=recipe),
        )
    if run is None:
        st.info("Train to see how well the curve can be predicted in wells held out.")
        return
    shown = section(space, "curve.section", ["Blind scores", "Blind logs", "Predict"])
    if shown == "Predict":
        _predict(space, run)
    elif not isinstance(run.test, welly_ml.CurveTest):
        st.code(f"{run.model!r}\n\n{run.model.scores or ''}", language=None)
    elif shown == "Blind logs":
        st.caption("Black is measured; red is predicted, with its P10 to P90.")
        chart(space.remember((run.key, "logs"), run.test.plot))
    else:
        _scores(run.test)


def _scores(test: Any) -> None:
    with st.container(horizontal=True):
        st.metric("Mean R2", f"{test.r2:.2f}")
        st.metric(plain(f"RMSE {test.unit}"), f"{test.rmse:.3g}")
        st.metric("Within P10 to P90", f"{test.coverage:.0%}")
    st.caption(plain(test.protocol))
    for column, kind in zip(st.columns(2), ("wells", "crossplot"), strict=True):
        with column:
            chart(test.plot(kind), key=kind)
    table(test.by_well)
    st.download_button(
        "Report of the blind test", test.to_html, "blind_test.html", on_click="ignore"
    )


def _predict(space: Workspace, run: Run) -> None:
    model = run.model
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name, well = well_choice(space, "curve")
        labels = {
            "tie": "Tie to what was measured",
            "repair": "Repair the measured curve",
            "elastic": "Elastic logs",
        }
        tie, repair, elastic = (
            kept(st.checkbox, label, space.view, f"curve.{key}", False)
            for key, label in labels.items()
        )

    def make(_: Any) -> Any:
        made = well.ml.predict_curve(model, tie=tie)
        made = made.ml.repair_curve(model) if repair else made
        return made.ml.elastic_logs() if elastic else made

    key = run.key, tie, repair, elastic
    made = space.derived((key, name), make)
    moduli = [log for log in ("VPVS", "POISSON", "YOUNG_MOD") if elastic and log in made.data]
    chart(made.ml.plot(logs=[f"{model.target}_ML", *moduli] if moduli else None, images=[]))
    with st.container(horizontal=True):
        download_well(space, (key, name), made, model.target)
        if kept(st.checkbox, "Every well", space.view, "curve.all", False):

            def write(folder: Any) -> None:
                welly_ml.batch.predict_curve(
                    model, space.project(), folder, tie=tie, repair=repair, elastic=elastic
                )

            download(space, "Download every well", (key, "all"), write, "wells.zip")
