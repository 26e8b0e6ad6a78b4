"""Compare: the logs, the reference and the prediction on one depth axis."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._views import _picks
from welly_ml_app._views._case import Case, case_of
from welly_ml_app._widgets import (
    chart,
    kept,
    mark_if_stale,
    model_choice,
    plain,
    section,
    table,
    zone_choice,
)
from welly_ml_app._workspace import Run, Workspace

_MOST_SIDE_BY_SIDE = 8


def render(space: Workspace) -> None:
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    with bar if space.runs else st.container():
        run = model_choice(space)
    if run is None:
        return
    with bar:
        layout = section(space, "compare.section", ["One well", "Side by side"])
    mark_if_stale(space, run)
    # Wells with a reference first, as those are the ones that can be compared.
    names = sorted(
        space.summary().index, key=lambda name: not (run.test and name in run.test.predictions)
    )
    (_one_well if layout == "One well" else _side_by_side)(space, run, names, bar)


def _options(space: Workspace) -> None:
    zone_choice(space, space.prediction, "zone")
    kept(
        st.number_input,
        "Thinnest bed",
        space.prediction,
        "min_thickness",
        min_value=0.0,
        step=0.1,
        help="In the well's depth unit. Thinner beds join a neighbour.",
    )


def _one_well(space: Workspace, run: Run, names: list[str], bar: Any) -> None:
    with bar:
        name = kept(st.selectbox, "Well", space.view, "well", options=names)
        _options(space)
    case = case_of(space, run, name)
    comparison = _comparison(case)
    _headline(case, comparison)
    for caution in case.cautions:
        st.warning(plain(caution), icon=":material/warning:")

    log, side = st.columns([3, 1.15])
    with side:
        chosen = _disagreements(case, comparison)
        chosen = _picks.render(space, case, chosen) or chosen
    window = case.window
    if chosen:
        margin = max(8.0, chosen["base"] - chosen["top"])
        window = (chosen["top"] - margin, chosen["base"] + margin)
    with log:
        figure = space.remember(
            (case.key, window),
            lambda: case.well.ml.plot(case.facies, case.reference, interval=window).update_layout(
                uirevision=repr((name, window))
            ),
        )
        chart(figure)
        st.caption(
            "Drag to zoom, and double-click to go back. Novel marks logs unlike any in training."
        )


def _comparison(case: Case) -> welly_ml.Comparison | None:
    try:
        return None if case.reference is None else case.facies.ml.compare(case.reference)
    except welly_ml.WellyMLError:  # they share no depths
        return None


def _headline(case: Case, comparison: welly_ml.Comparison | None) -> None:
    parts = []
    if comparison:
        parts.append(
            f"**{comparison.agreement:.1%} agreement** "
            f"over {comparison.thickness:,.0f} {comparison.unit}"
        )
        parts += [
            f"{label} {row.predicted:,.1f} (reference {row.reference:,.1f})"
            for label, row in comparison.net.dropna().iterrows()
        ]
    st.markdown(" · ".join([*parts, case.status]))


def _disagreements(case: Case, comparison: welly_ml.Comparison | None) -> dict[str, Any] | None:
    if comparison is None:
        return None
    st.caption("Disagreements, thickest first. Tick one to go there.")
    rows = comparison.disagreements.head(300)
    shown = rows[["top", "thickness", "reference", "predicted"]].rename(
        columns={"thickness": "thick", "reference": "ref.", "predicted": "pred."}
    )
    event = table(
        shown,
        height=280,
        on_select="rerun",
        selection_mode="single-row",
        key=f"disagreements {case.key}",
    )
    return next((rows.iloc[i].to_dict() for i in event.selection.rows), None)


def _side_by_side(space: Workspace, run: Run, names: list[str], bar: Any) -> None:
    with bar:
        _options(space)
    with st.container(horizontal=True):
        shown = kept(
            st.multiselect,
            "Wells",
            space.view,
            "compare.wells",
            names[:4],
            options=names,
            max_selections=_MOST_SIDE_BY_SIDE,
        )
        if not shown:
            st.info("Choose some wells.")
            return
        project = space.project().ml.select(shown)
        by_well = [set(well.ml.zones()["zone"]) for well in project]
        common = [zone for zone in space.zones() if all(zone in zones for zones in by_well)]
        datum = kept(
            st.selectbox,
            "Hang on the top of",
            space.view,
            "compare.datum",
            options=[None, *common],
            format_func=lambda z: z or "Nothing",
            placeholder="Nothing",
            width=300,
        )
    cases = {name: case_of(space, run, name) for name in shown}
    references = {
        name: case.reference for name, case in cases.items() if case.reference is not None
    }
    facies = {name: case.facies for name, case in cases.items()}
    key = [case.key for case in cases.values()], datum
    chart(space.remember(key, lambda: project.ml.plot(facies, references, datum=datum)))
