"""Porosity: the usual formulas; and with core, porosity and permeability with their ranges."""

from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import call
from welly_ml_app._downloads import download_table, download_well
from welly_ml_app._fitting import model_of
from welly_ml_app._settings import usable
from welly_ml_app._table_loader import table_loader
from welly_ml_app._widgets import (
    chart,
    kept,
    plain,
    section,
    table,
    well_choice,
    zone_choice,
)
from welly_ml_app._workspace import Workspace

_FORMULAS = ("PHI_DN", "PHI_D", "PHI_N", "PHI_CX")
_CUTOFFS = {
    "min_porosity": ("Least porosity", 0.1),
    "max_shale": ("Most shale", 0.5),
    "max_saturation": ("Most water", 0.6),
}


def render(space: Workspace) -> None:
    view, core = space.view, space.reading.core
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name, _ = well_choice(space, "porosity")
            zone = zone_choice(space, view, "porosity.zone")
            matrix = kept(
                st.number_input,
                "Matrix density",
                view,
                "porosity.matrix",
                2.65,
                min_value=1.5,
                max_value=4.0,
            )
        steps = space.reading.core_steps()
        with st.expander("Core plugs", expanded=len(usable(core)) < len(core)):
            table_loader(space, "core", name)
        project = space.project(steps)
        plugs = sorted({key for each in project for key in each.data if key.startswith("CORE_")})
        chosen = _plug_choices(space, plugs) if plugs else {}
        run = model_of(
            space,
            "porosity",
            call("ml.fit_porosity", **chosen, matrix_density=matrix),
            steps,
            bool(plugs),
        )
    if run is None:
        st.info(
            "These are the usual formulas. Add core plugs and train, for ranges and permeability."
        )
    sections = ["Logs", "By zone", "Against core"] if run else ["Logs", "By zone"]
    shown = section(space, "porosity.section", sections)
    if run and shown == "Against core":
        _scores(run.model)
        return
    alpha = run and kept(
        st.slider,
        "Alpha: 0 is all that is possible, and 1 the narrowest",
        view,
        "porosity.alpha",
        0.0,
        min_value=0.0,
        max_value=1.0,
        step=0.05,
    )

    def make(_: Any) -> Any:
        made = project.ml.well(name).ml.conventional_porosity(interval=zone, matrix_density=matrix)
        return made.ml.predict_porosity(run.model, interval=zone, alpha=alpha) if run else made

    key = name, zone, matrix, steps, run and run.key, alpha
    made = space.derived(key, make)
    formulas = [log for log in _FORMULAS if log in made.data]
    if shown == "By zone":
        _summary(space, made, "PHI_FZ" if run else formulas[0])
        return
    tracks: list[Any] = ["VSH_LIN", formulas] if "VSH_LIN" in made.data else [formulas]
    if run:
        cored = [[log] if log in made.data else [] for log in run.model.plugs] + [[]]
        tracks += [["PHI_FZ", *cored[0]], "SWIR_FZ", ["K_FZ", *cored[1]]]
    chart(made.ml.plot(logs=tracks, interval=zone, images=[]))
    download_well(space, key, made, "porosity")


def _plug_choices(space: Workspace, plugs: list[str]) -> dict[str, Any]:
    guessed = {
        "options": [None, *plugs],
        "format_func": lambda log: log or "By its name",
        "placeholder": "By its name",
    }
    with st.container(horizontal=True):
        return {
            "porosity": kept(
                st.selectbox, "Plug porosity", space.view, "porosity.plugs", **guessed
            ),
            "permeability": kept(
                st.selectbox, "Plug permeability", space.view, "porosity.flow", **guessed
            ),
            "basis": kept(
                st.selectbox, "Porosity log", space.view, "porosity.basis", options=["RHOB", "NPHI"]
            ),
        }


def _scores(model: welly_ml.PorosityModel) -> None:
    st.code(repr(model), language=None)
    if model.scores:
        st.caption(plain(model.scores.protocol))
        left, right = st.columns(2)
        with left:
            st.markdown("**Porosity, and permeability in log10 mD**")
            table(model.scores.porosity, digits=3)
            table(model.scores.permeability)
        with right:
            st.markdown("**The share of plugs within each cut, and its width**")
            table(model.scores.ranges.query("alpha in (0, 0.5, 0.9)"), digits=3)


def _summary(space: Workspace, well: Any, porosity: str) -> None:
    with st.container(horizontal=True):
        cutoffs = {
            key: kept(
                st.number_input,
                label,
                space.view,
                f"porosity.{key}",
                usual,
                min_value=0.0,
                max_value=1.0,
            )
            for key, (label, usual) in _CUTOFFS.items()
        }
    summary = well.ml.zone_summary(porosity=porosity, **cutoffs)
    table(summary)
    download_table(space, summary, "summary.csv")
