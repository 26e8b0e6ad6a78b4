"""Export: striplogs and wells in any format, the reports, and the Python that repeats it all."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import Call, Variable, call
from welly_ml_app._downloads import download
from welly_ml_app._views import _pay, _printing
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
    what = section(space, "export.section", ["Predicted facies", "Wells", "Printed log"])
    if what == "Printed log":
        _printing.render(space)
        return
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
    options, names = space.prediction, chosen or space.summary().index
    ask = call(
        "ml.predict_facies",
        interval=run.zone,
        picks=options.picks_of(*names),
        min_thickness=options.min_thickness,
    )
    edits = options.edits_of(*names)
    edit = None if edits is None else call("with_edits", edits)
    key = run.key, chosen, ask, edit

    def predict(project: Any) -> Any:
        predictions = ask.on(project.ml.select(chosen) if chosen else project, model=run.model)
        return edit.on(predictions) if edit else predictions

    with st.spinner("Predicting"):
        predictions = space.derived(key, predict)
    for reason in predictions.failures.values():
        st.warning(plain(reason))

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

    st.caption("The files hold whole wells. Zone chooses the rows of net and pay only.")
    with st.spinner("Summing"):
        _tables(space, key, predictions, zone)

    script = _script(space, run, chosen, ask, edit, wanted)
    st.subheader("The same in Python")
    if space.uploads.files:
        st.caption("Put the uploaded wells in a folder named uploads, and other files beside this.")
    st.code(script, language="python")
    st.download_button("Download the script", script, "facies.py", on_click="ignore")


def _tables(space: Workspace, key: object, predictions: Any, zone: str | None) -> None:
    if section(space, "export.table", ["Net and pay", "Confidence"]) == "Net and pay":

        def sum_up(project: Any) -> Any:
            return project.ml.select(list(predictions)).ml.zone_summary(dict(predictions))

        _pay.render(space, space.derived((key, "pay"), sum_up), zone, row_height=28, height=350)
        return
    summary = space.derived((key, "summary"), lambda _: predictions.summary())
    table(summary.filter(regex="^(?!net|pay)").dropna(axis=1, how="all"))
    st.caption(
        "The exported model learned from every labelled well: agreement counts only where blind."
    )


def _script(
    space: Workspace, run: Run, chosen: list[str], ask: Call, edit: Call | None, formats: list[str]
) -> str:
    wells = call("ml.select", chosen).text("project") if chosen else "project"
    lines = ["import welly_ml", "", run.script]
    if "picks" in ask.kwargs or edit:
        lines.insert(0, "import pandas as pd")
    if run.basis is None or space.is_stale(run) or space.training.wells:
        lines.append(space.project_script())
    lines += [
        "predictions = " + Call(ask.path, (Variable("model"),), ask.kwargs).text(wells),
        *([f"predictions = {edit.text('predictions')}"] if edit else []),
        call("export", "results", formats).text("predictions"),
        call("to_html", "results/report.html").text("predictions"),
    ]
    return space.uploads.portable("\n".join(lines)) + "\n"
