"""Export: striplogs and wells in any format, the reports, and the Python that repeats it all."""

import streamlit as st

import welly_ml
from welly_ml_app._code import Call, Variable, call
from welly_ml_app._downloads import download
from welly_ml_app._widgets import (
    kept,
    mark_if_stale,
    model_choice,
    plain,
    section,
    table,
    zone_choice,
)
from welly_ml_app._workspace import Run, Workspace


def render(space: Workspace) -> None:
    what = section(space, "export.section", ["Predicted facies", "Wells"])
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    names = list(space.summary().index)
    with bar:
        chosen = kept(
            st.multiselect,
            "Wells",
            space.view,
            "export.wells",
            [],
            options=names,
            placeholder=f"All {len(names)}",
        )
    if what == "Wells":
        _wells(space, chosen)
        return
    with bar if space.runs else st.container():
        run = model_choice(space)
        if run is None:
            return
        zone = zone_choice(space, space.prediction, "zone")
    mark_if_stale(space, run)
    _facies(space, run, chosen, zone)


def _formats(of: str) -> dict[str, str]:
    formats = welly_ml.export_formats()
    return formats[formats[of]]["description"].to_dict()


def _wells(space: Workspace, chosen: list[str]) -> None:
    formats = _formats("wells")
    format = kept(
        st.selectbox,
        "Format",
        space.view,
        "export.well format",
        options=[None, *formats],
        format_func=lambda f: formats.get(f, ""),
        placeholder="Choose a format",
    )
    st.caption(
        "Each well's files merged into one, as corrected and conditioned on the earlier pages."
    )
    if format:
        project = space.project().ml.select(chosen) if chosen else space.project()
        download(
            space,
            "Download the wells",
            (chosen, format),
            lambda folder: project.ml.export(folder, format),
            "wells.zip",
        )


def _facies(space: Workspace, run: Run, chosen: list[str], zone: str | None) -> None:
    options = space.prediction
    picks = options.picks_of(*(chosen or space.summary().index))
    ask = call(
        "ml.predict_facies",
        interval=zone or run.model.zone,
        picks=picks,
        min_thickness=options.min_thickness,
    )
    key = run.key, chosen, ask.text("")
    with st.spinner("Predicting"):
        predictions = space.derived(
            key,
            lambda project: ask.on(
                project.ml.select(chosen) if chosen else project, model=run.model
            ),
        )
    for reason in predictions.failures.values():
        st.warning(plain(reason))
    table(
        space.derived((key, "summary"), lambda _: predictions.summary().dropna(axis=1, how="all"))
    )
    st.caption(
        "The exported model learned from every labelled well: agreement counts only where blind."
    )

    formats = _formats("striplogs")
    wanted = kept(
        st.multiselect,
        "Formats",
        space.view,
        "export.formats",
        ["csv", "las"],
        options=list(formats),
        format_func=formats.get,
    )
    with st.container(horizontal=True):
        if wanted:
            download(
                space,
                "Download the striplogs",
                (key, wanted),
                lambda folder: predictions.export(folder, wanted),
                "facies.zip",
            )
        st.download_button(
            "Report of these wells", predictions.to_html, "report.html", on_click="ignore"
        )
        if run.test:
            st.download_button(
                "Report of the blind test", run.test.to_html, "blind_test.html", on_click="ignore"
            )

    script = _script(space, run, chosen, ask, wanted)
    st.subheader("The same in Python")
    if space.uploads.files:
        st.caption("Put the uploaded wells in a folder named uploads, and other files beside this.")
    st.code(script, language="python")
    st.download_button("Download the script", script, "facies.py", on_click="ignore")


def _script(space: Workspace, run: Run, chosen: list[str], ask: Call, formats: list[str]) -> str:
    wells = call("ml.select", chosen).text("project") if chosen else "project"
    lines = ["import welly_ml", "", run.script]
    if "picks" in ask.kwargs:
        lines.insert(0, "import pandas as pd")
    if run.basis is None or space.is_stale(run):
        lines.append(space.project_script())
    lines += [
        "predictions = " + Call(ask.path, (Variable("model"),), ask.kwargs).text(wells),
        call("export", "results", formats).text("predictions"),
        call("to_html", "results/report.html").text("predictions"),
    ]
    return space.uploads.portable("\n".join(lines)) + "\n"
