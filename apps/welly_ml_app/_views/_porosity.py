"""Porosity: the usual formulas; and with core, porosity and permeability with their ranges."""

import re
from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app._code import Step, call
from welly_ml_app._downloads import download_well
from welly_ml_app._fitting import model_of
from welly_ml_app._log_view import zone_ranges
from welly_ml_app._settings import usable
from welly_ml_app._table_loader import table_loader
from welly_ml_app._views import _pay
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


def render(space: Workspace) -> None:
    view, core = space.view, space.reading.core
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name, _ = well_choice(space, "porosity")
            zone = zone_choice(space, space.prediction, "zone")
            matrix = kept(
                st.number_input,
                "Matrix density",
                view,
                "porosity.matrix",
                min_value=1.5,
                max_value=4.0,
                placeholder="2.65, or from the plugs",
            )
        with st.expander("Core plugs", expanded=len(usable(core)) < len(core)):
            table_loader(space, "core", name)
        steps = space.reading.core_steps()
        project = space.project(steps)
        curves = sorted({key for each in project for key in each.data if key != "tops"})
        plugs = [key for key in curves if "CORE" in key.upper()]
        chosen = _plug_choices(space, plugs + [key for key in curves if key not in plugs])
        if plugs and _match_depths(space):
            steps = steps + _depth_matches(project)
            project = space.project(steps)
        ask = call("ml.fit_porosity", **chosen, matrix_density=matrix)
        run = model_of(space, "porosity", ask, steps, bool(plugs or chosen["porosity"]))
    if run is None:
        step = "Click Train" if plugs else "Add core plugs and train"
        st.info(f"These are the usual formulas. {step}, for ranges and permeability.")
    sections = ["Logs", "By zone", "Against core"] if run else ["Logs", "By zone"]
    shown = section(space, "porosity.section", sections)
    if run and shown == "Against core":
        _scores(run.model)
        return
    alpha = _choose_alpha(space) if run and shown == "Logs" else 0.0

    def make(_: Any) -> Any:
        usual = call("ml.conventional_porosity", matrix_density=matrix)
        made = usual.on(project.ml.well(name))
        return made.ml.predict_porosity(run.model, alpha=alpha) if run else made

    key = name, matrix, steps, run and run.key, alpha
    made = space.derived(key, make)
    formulas = [log for log in _FORMULAS if log in made.data]
    if shown == "By zone":
        # Without a model these formulas are summed, though the well may have a CPI.
        cutoffs = _pay.choose_cutoffs(space)
        _pay.render(
            space, made.ml.zone_summary(porosity=None if run else formulas[0], **cutoffs), zone
        )
        return
    tracks: list[Any] = ["VSH_LIN", formulas] if "VSH_LIN" in made.data else [formulas]
    if run:
        porosity, permeability = [*run.model.plugs, None][:2]
        wanted: list[list[Any]] = [
            ["PHI_CORE", porosity],
            ["PERM_CORE", permeability],
            ["PHI_FZ", porosity],
            ["SWIR_FZ"],
            ["K_FZ", permeability],
        ]
        tracks += [
            [log for log in logs if log in made.data] for logs in wanted if logs[0] in made.data
        ]
        st.caption(
            "PHI_CORE and PERM_CORE are calibrated on the plugs, which are the dots. Their bands "
            "run from P10 to P90, and they are blank in bad hole and in rock of a kind that was "
            "not cored. The curves ending in FZ are the fuzzy ones."
        )
    interval = zone if zone_ranges(made, zone) else None
    chart(
        space.derived(
            (key, interval), lambda _: made.ml.plot(logs=tracks, interval=interval, images=[])
        )
    )
    download_well(space, key, made, "porosity")


def _choose_alpha(space: Workspace) -> float:
    label = "Alpha of the fuzzy curves: 0 is all that is possible, and 1 the narrowest"
    limits = {"min_value": 0.0, "max_value": 1.0, "step": 0.05}
    return kept(st.slider, label, space.view, "porosity.alpha", 0.0, **limits)


def _match_depths(space: Workspace) -> bool:
    return kept(
        st.checkbox,
        "Move the plugs to fit the density log",
        space.view,
        "porosity.match",
        False,
        help="Core is measured by the driller's depth, which can be metres off that of the logs.",
    )


def _depth_matches(project: Any) -> list[Step]:
    """In each well the plugs' porosity is matched, and their other measurements follow it."""
    steps = []
    for name, well in zip(project.ml.names, project, strict=True):
        plugs = [key for key in well.data if key.startswith("CORE_")]
        plugs.sort(key=lambda key: re.search("POR|PHI", key.upper()) is None)
        if plugs:
            steps.append(Step(call("ml.match_depth", plugs, "RHOB"), name))
    return steps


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
                st.selectbox,
                "Porosity log",
                space.view,
                "porosity.basis",
                options=[None, "RHOB", "NPHI"],
                format_func=lambda log: log or "The best there is",
                placeholder="The best there is",
            ),
        }


def _scores(model: welly_ml.PorosityModel) -> None:
    st.code(repr(model), language=None)
    if model.scores:
        st.caption(plain(model.scores.protocol))
        if len(model.scores.plugs):  # a model of the first release has none
            for column, kind in zip(st.columns(2), ("crossplot", "errors"), strict=True):
                with column:
                    chart(model.plot(kind), key=kind)
            table(model.methods, digits=3)
            st.download_button("Report", model.to_html, "core.html", on_click="ignore")
        left, right = st.columns(2)
        with left:
            st.markdown("**Porosity, and permeability in log10 mD**")
            table(model.scores.porosity, digits=3)
            table(model.scores.permeability)
        with right:
            st.markdown("**The share of plugs within each cut, and its width**")
            table(model.scores.ranges.query("alpha in (0, 0.5, 0.9)"), digits=3)
