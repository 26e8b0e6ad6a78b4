"""The Compare page's panel for correcting an interval, and for asking why it was called so."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._views._case import Case
from welly_ml_app._widgets import plain, table, upload
from welly_ml_app._workspace import Workspace


def render(space: Workspace, case: Case, chosen: dict[str, Any] | None) -> dict[str, Any] | None:
    """`chosen` is a disagreement that fills in the form. Returns a suggestion to go to."""
    with st.expander("Where would a label teach most?"):
        suggested = _suggestions(space, case)
    chosen = suggested or chosen
    with st.expander("Correct an interval", expanded=True):
        _form(space, case, chosen)
    if chosen:
        with st.expander("Which logs drove this call?"):
            _explanation(space, case, (chosen["top"] + chosen["base"]) / 2)
    with st.expander(f"Picks ({len(space.prediction.picks)})"):
        _stored(space, case)
    return suggested


def _suggestions(space: Workspace, case: Case) -> dict[str, Any] | None:
    if not st.toggle("Suggest five intervals"):
        return None
    picks = space.prediction.picks_of(case.name)
    rows = space.remember(
        (case.key, "suggested"),
        lambda: case.well.ml.suggest_picks(case.model, 5, interval=case.interval, picks=picks),
    )
    event = table(
        rows[["top", "base", "predicted"]],
        on_select="rerun",
        selection_mode="single-row",
        key=f"suggested {case.key}",
    )
    return next((rows.iloc[i].to_dict() for i in event.selection.rows), None)


def _form(space: Workspace, case: Case, chosen: dict[str, Any] | None) -> None:
    classes = list(case.model.classes.index)
    chosen = chosen or {}
    likely = chosen.get("reference", chosen.get("predicted"))
    with st.form(f"pick {case.name} {chosen}", border=False):
        upper, lower = st.columns(2)
        top = upper.number_input("Top", value=chosen.get("top"), format="%.2f")
        base = lower.number_input("Base", value=chosen.get("base"), format="%.2f")
        facies = st.selectbox(
            "Is really", classes, classes.index(likely) if likely in classes else None
        )
        if not st.form_submit_button("Correct, and adapt the well", type="primary"):
            return
    if top is None or base is None or facies is None or not top < base:
        st.error("Give a class, and a top above the base.")
    elif base <= case.facies.start.z or top >= case.facies.stop.z:
        st.error(f"The prediction runs from {case.facies.start.z:.1f} to {case.facies.stop.z:.1f}.")
    else:
        space.prediction.add_pick(case.name, top, base, facies)
        st.rerun()


def _explanation(space: Workspace, case: Case, depth: float) -> None:
    shares = space.remember(
        (case.key, depth),
        lambda: case.well.ml.explain_facies(case.model, depth, interval=case.interval),
    )
    st.caption(
        plain(
            f"Before any picks, the bed at {depth:.1f} is {shares.name}. "
            "Above zero, a log spoke for that."
        )
    )
    table(shares[shares.abs() >= 0.005].rename("log-odds").rename_axis("log").to_frame())


def _stored(space: Workspace, case: Case) -> None:
    chosen = space.prediction
    picked = chosen.picks[chosen.picks["well"] == case.name]
    if len(picked):
        event = table(picked.drop(columns="well"), on_select="rerun", key=f"picks {case.key}")
        unwanted = picked.index[event.selection.rows] if event.selection.rows else picked.index
        label = "Remove the ticked picks" if event.selection.rows else "Remove this well's picks"
        st.button(label, on_click=setattr, args=(chosen, "picks", chosen.picks.drop(unwanted)))
    if len(chosen.picks):
        picks, path = chosen.picks, space.uploads.root / "picks.csv"
        st.download_button(
            "Save all picks", lambda: welly_ml.save_picks(picks, path).read_bytes(), path.name
        )

    def load(file: Any) -> None:
        path = space.uploads.keep(file)
        project = space.project()
        wells = (
            project
            if "well" in map(str.lower, welly_ml.read_table(path))
            else project.ml.select([case.name])
        )
        for well, striplog in wells.ml.labels(path).items():
            for bed in striplog.ml.table().itertuples():
                chosen.add_pick(well, bed.top, bed.base, bed.facies)

    upload(space, "Load picks", load)
