"""Clusters: electrofacies for wells with no labels."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import call
from welly_ml_app._downloads import download, download_model
from welly_ml_app._fitting import model_of
from welly_ml_app._widgets import chart, kept, plain, section, table, well_choice, zone_choice
from welly_ml_app._workspace import Workspace

METHODS = {"fcm": "Fuzzy c-means", "kmeans": "k-means", "gk": "Gustafson-Kessel", "gg": "Gath-Geva"}


def render(space: Workspace) -> None:
    view = space.view
    with st.container(border=True):
        with st.container(horizontal=True):
            count = kept(
                st.number_input,
                "Clusters",
                view,
                "clusters.count",
                min_value=2,
                max_value=30,
                placeholder="The best of 3 to 8",
            )
            method = kept(
                st.selectbox,
                "Method",
                view,
                "clusters.method",
                options=list(METHODS),
                format_func=METHODS.get,
            )
            logs = kept(
                st.multiselect,
                "Logs",
                view,
                "clusters.logs",
                [],
                options=space.columns(),
                placeholder="The usual raw logs",
            )
            zone = zone_choice(space, view, "clusters.zone", "Learn from")
        ask = call("ml.fit_electrofacies", clusters=count, method=method, logs=logs, interval=zone)
        run = model_of(space, "electrofacies", ask)
    if run is None:
        st.info("Train to group the logs into electrofacies. It takes no labels.")
        return
    key = run.key
    st.caption("Name the clusters. Those with the same name are merged.")
    with st.container(horizontal=True):
        names = {
            cluster: kept(
                st.text_input,
                cluster,
                view,
                f"clusters.name {key} {cluster}",
                name,
                width=140,
            ).strip()
            or name
            for cluster, name in run.model.clusters["facies"].items()
        }
    model = run.model.named(names)
    found = space.derived(
        (key, names), lambda project: project.ml.predict_facies(model, interval=model.zone)
    )
    shown = section(
        space, "clusters.section", ["Crossplot", "One well", "Against the CPI", "How many"]
    )
    if shown == "One well":
        name, well = well_choice(space, "clusters", list(found))
        chart(well.ml.plot(found[name], images=[]))
    elif shown == "Against the CPI":
        st.caption("Metres of each electrofacies in each class of the Classes page.")
        table(found.against(space.labels()))
    elif shown == "How many":
        st.caption("Lower is better for hypervolume and Xie-Beni, and higher for the rest.")
        table(model.trials)
    else:
        _crossplot(space, model, found)
    with st.container(horizontal=True):
        download(
            space,
            "Download the striplogs",
            (key, names, "files"),
            found.export,
            "electrofacies.zip",
        )
        download_model(space, model, "named.model", "named", "Download the model with these names")


def _crossplot(space: Workspace, model: welly_ml.ElectrofaciesModel, found: Any) -> None:
    left, right = st.columns(2)
    with left:
        table(model.clusters)
        st.caption(plain(model.labels))
        x = kept(st.selectbox, "Across", space.view, "clusters.x", "NPHI", options=space.columns())
        y = kept(
            st.selectbox,
            "Up",
            space.view,
            "clusters.y",
            "RHOB",
            options=[log for log in space.columns() if log != x],
        )
    with right:
        if y:
            chart(space.project().ml.crossplot(x, y, colour=found))
