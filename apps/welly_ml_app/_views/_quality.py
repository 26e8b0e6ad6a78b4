"""Quality: look at the logs across wells, leave out what is wrong, and condition the rest."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import Step, call
from welly_ml_app._widgets import attempt, chart, kept, plain, section, table, upload, zone_choice
from welly_ml_app._workspace import Workspace


def render(space: Workspace) -> None:
    _choices(space)
    views = {
        "Box plots": _boxes,
        "Histogram": _histogram,
        "Crossplot": _crossplot,
        "One well": _one_well,
        "What was done": _done,
    }
    views[section(space, "quality.section", list(views))](space)


def _choices(space: Workspace) -> None:
    quality = space.quality
    summary = space.remember(
        (space.uploads.revision, space.reading, "summary"), space.read_project().ml.summary
    )
    wells = list(summary.index)
    pairs = [(well, log) for well, logs in summary["logs"].items() for log in logs.split()]
    leave, condition = st.columns(2, border=True)
    with leave:
        kept(st.multiselect, "Leave out wells", quality, "wells_out", options=wells)
        kept(
            st.multiselect,
            "Leave out one log of a well",
            quality,
            "logs_out",
            options=pairs,
            format_func=": ".join,
        )
    with condition:
        kept(st.toggle, "Mask bad hole, casing, spikes and flat lines", quality, "mask")
        logs = list(dict.fromkeys(log for _, log in pairs))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kept(
                st.multiselect,
                "Normalise logs",
                quality,
                "normalise",
                options=logs,
                placeholder="None",
            )
            if quality.normalise:
                kept(
                    st.multiselect,
                    "To key wells",
                    quality,
                    "key_wells",
                    options=wells,
                    placeholder="All",
                )
                kept(st.checkbox, "By zone", quality, "by_zone")
        if quality.edits:
            st.button(
                f"Undo the last of {len(quality.edits)} edits to single wells",
                on_click=attempt,
                args=(space, quality.edits.pop),
            )


def _plot(space: Workspace, method: str, *args: Any, **kwargs: Any) -> None:
    ask = call(method, *args, **kwargs)
    chart(space.derived(ask, ask.on))


def _boxes(space: Workspace) -> None:
    with st.columns(3)[0]:
        zone = zone_choice(space, space.view, "quality.zone")
    odd = space.derived(("odd", zone), lambda project: project.ml.scale_outliers(interval=zone))
    for row in odd.head(8).itertuples():
        st.warning(
            plain(
                f"{row.log} of {row.well} may be on another scale: its median is "
                f"{row.median:.3g} where others have {row.usual_median:.3g}, and its "
                f"spread is {row.stretch:.2g} times theirs."
            ),
            icon=":material/straighten:",
        )
    _plot(space, "ml.plot_boxes", interval=zone)


def _histogram(space: Workspace) -> None:
    with st.container(horizontal=True):
        log = kept(st.selectbox, "Log", space.view, "quality.log", options=space.columns())
        zone = zone_choice(space, space.view, "quality.zone")
    _plot(space, "ml.plot_histogram", log, interval=zone)


def _crossplot(space: Workspace) -> None:
    logs = space.columns()
    with st.container(horizontal=True):
        x = kept(st.selectbox, "Across", space.view, "quality.x", "NPHI", options=logs)
        y = kept(st.selectbox, "Up", space.view, "quality.y", "RHOB", options=logs)
        colour = kept(
            st.selectbox, "Colour by", space.view, "quality.colour", options=["well", "cpi", *logs]
        )
        zone = zone_choice(space, space.view, "quality.zone")
    _plot(space, "ml.crossplot", x, y, colour=colour, scheme=space.classes.scheme(), interval=zone)


def _edit(space: Workspace, step: Step) -> None:
    space.quality.edits.append(step)
    attempt(space, space.project, space.quality.edits.pop)


def _one_well(space: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = kept(
            st.selectbox, "Well", space.view, "well", options=list(space.summary().index), width=300
        )
        well = space.project().ml.well(name)
        logs = well.ml.mapping().query("samples > 0")["column"].tolist()
        with st.popover("Match depths"):
            moved = st.multiselect(
                "Move these logs", logs, help="The first is matched, and the rest follow it."
            )
            reference = st.selectbox("To fit", logs)
            window = st.number_input(
                "Let the shift vary every (m)", 10.0, value=None, placeholder="One shift"
            )
            step = Step(call("ml.match_depth", moved, reference, window=window), name)
            st.button(
                "Match", type="primary", disabled=not moved, on_click=_edit, args=(space, step)
            )
        with st.popover("Add a survey"):
            upload(
                space,
                "Table of MD, INC and AZI",
                lambda file: _edit(
                    space, Step(call("ml.with_survey", space.uploads.keep(file)), name)
                ),
            )
        with st.popover("Match core"):
            _match_core(space, well, logs)
    flags = space.derived(("flags", name), lambda _: well.ml.quality_flags())
    found = flags.sum()[lambda counts: counts > 0]
    st.caption(
        plain("Flagged samples: " + (", ".join(f"{k} {v:,}" for k, v in found.items()) or "none"))
    )
    chart(space.derived(("plot", name), lambda _: well.ml.plot(flags=flags)))


def _match_core(space: Workspace, well: Any, logs: list[str]) -> None:
    upload(
        space,
        "Table of plugs",
        lambda file: setattr(space.quality, "plugs", space.uploads.keep(file)),
    )
    if space.quality.plugs is None:
        return
    try:
        plugs = welly_ml.read_table(space.quality.plugs)
        value = st.selectbox("Measurement", list(plugs), index=None)
        log = st.selectbox("Fit to log", logs, logs.index("RHOB") if "RHOB" in logs else 0)
        by = st.selectbox("Core number", list(plugs), index=None, placeholder="All move as one")
        if value:
            matched = well.ml.match_core(space.quality.plugs, value, log=log, by=by)
            columns = [by, "shift", "correlation"] if by else ["shift", "correlation"]
            table(matched[columns].drop_duplicates())
            numbers = matched.select_dtypes("number").rename(
                columns=lambda name: str(name).lstrip("=+-@")
            )
            st.download_button(
                "Download the plugs at log depth", numbers.to_csv(index=False), "core.csv"
            )
    except welly_ml.WellyMLError as error:
        st.error(plain(error))


def _done(space: Workspace) -> None:
    notes = space.derived("notes", lambda project: project.ml.notes())
    notes = notes[
        (notes["file"] == "")
        & notes["kind"].isin(["masked", "normalised", "shifted", "added", "left out"])
    ]
    if notes.empty:
        st.info("Nothing has been conditioned. The choices above apply to every later page.")
    else:
        table(notes.drop(columns="file"))
