"""The parameters that can be moved on the tracks and the crossplots."""

from typing import Any

import pandas as pd
import streamlit as st

from welly_ml_app._log_view import Line
from welly_ml_app._views._interpreted import Interpreted, change
from welly_ml_app._workspace import Workspace

_GR_LINES = {"gr_clean": ("Clean line", "#b8860b"), "gr_shale": ("Shale line", "#5d5a7d")}
_WATER, _UNSET = "#0072b2", "#888888"

# The rock whose porosity places the line of wet resistivity.
_MOST_SHALE, _LEAST_POROSITY = 0.5, 0.04


def lines_of(case: Interpreted) -> list[Line]:
    porosities, lines = _usual_porosities(case), []
    resistivities = case.samples.groupby("row")["RT"].quantile(0.05).dropna()
    for row, zone in enumerate(case.parameters.to_dict("records")):
        span = zone["top"], zone["base"]
        for name, (label, colour) in _GR_LINES.items():
            if pd.notna(zone[name]):
                lines.append(Line(f"{row} {name}", "GR", zone[name], *span, label, colour))
        corrected = abs(zone["temperature"] - zone["rw_temperature"]) > 0
        if row not in porosities or row not in resistivities or corrected:
            continue
        label = f"Rw: wet rock of {porosities[row]:.0%} porosity reads"
        wet = zone["a"] * zone["rw"] / porosities[row] ** zone["m"]
        if pd.isna(wet):
            label = f"Drag to set {label}"
            lines.append(Line(f"{row} rw", "RT", resistivities[row], *span, label, _UNSET))
        else:
            lines.append(Line(f"{row} rw", "RT", wet, *span, label, _WATER))
    return lines


def move_line(space: Workspace, case: Interpreted, line: str, value: float) -> None:
    number, name = line.split()
    row = int(number)
    if name == "rw":
        _set_rw(space, case, row, [(value, _usual_porosities(case)[row])])
    else:
        change(space, case.name, {(row, name): round(value, 1)})


def _usual_porosities(case: Interpreted) -> pd.Series:
    """By row of parameters, for those that have porous rock."""
    samples = case.samples
    porous = (samples["PHI_INT"] > _LEAST_POROSITY) & ~(samples["VSH_INT"] > _MOST_SHALE)
    return samples[porous].groupby("row")["PHI_INT"].median()


def _set_rw(space: Workspace, case: Interpreted, row: int, wet: list[tuple[float, float]]) -> None:
    """Put the water line through rock of these resistivities and porosities."""
    zone = case.parameters.loc[row]
    rw = pd.Series([rt * porosity ** zone["m"] / zone["a"] for rt, porosity in wet]).median()
    cells = {(row, "rw"): float(f"{rw:.3g}"), (row, "rw_temperature"): None}  # as in the hole
    if zone["saturation_method"] == "none":
        cells[row, "saturation_method"] = None
    change(space, case.name, cells)


def pickett(space: Workspace, case: Interpreted, row: int, height: int) -> None:
    figure = space.remember(("pickett", case, row), lambda: case.cpi.ml.plot_pickett(row))
    _chart(case, figure, height, lambda points: _set_rw(space, case, row, points))
    st.caption("Click a wet sample, or drag a box round several: the water line moves to them.")


def gamma_ray(space: Workspace, case: Interpreted, row: int, height: int) -> None:
    zone = case.parameters.loc[row]
    known = {name: zone[name] for name in _GR_LINES if pd.notna(zone[name])}

    def draw() -> Any:
        project = type(space.project())([case.cpi])
        interval = zone["top"], zone["base"]
        figure = project.ml.crossplot("GR", "PHI_INT", colour="VSH_INT", interval=interval)
        for name, value in known.items():
            label, colour = _GR_LINES[name]
            figure.add_vline(value, line_color=colour, annotation_text=label)
        return figure.update_xaxes(range=None, autorange=True)

    def move(points: list[tuple[float, float]]) -> None:
        value = pd.Series([gr for gr, _ in points]).median()
        nearer = min(known, key=lambda name: abs(known[name] - value), default="gr_clean")
        change(space, case.name, {(row, nearer): round(value, 1)})

    _chart(case, space.remember(("gamma ray", case, row), draw), height, move)
    st.caption("Click a sample, or drag a box round several: the nearer line moves to them.")


def neutron_density(space: Workspace, case: Interpreted, row: int, height: int) -> None:
    figure = space.remember(("density", case, row), lambda: case.cpi.ml.plot_neutron_density(row))
    _chart(case, figure, height)


def _chart(case: Interpreted, figure: Any, height: int, take: Any = None) -> None:
    """A crossplot that fits beside the logs. `take` gets the x and y of the chosen samples."""
    key = f"crossplot {case!r}"  # a new key forgets the selection

    def chosen() -> None:
        points = st.session_state[key]["selection"]["points"]
        if samples := [(p["x"], p["y"]) for p in points if p["curve_number"] == 0]:
            take(samples)

    for note in figure.layout.annotations:
        if note.text.startswith("Sw = 0"):
            note.text = note.text.removeprefix("Sw = ")  # or they run together
    margin = {"l": 50, "r": 5, "t": 25, "b": 45}
    figure.update_layout(title=None, margin=margin, height=height, dragmode="select")
    st.plotly_chart(
        figure.update_traces(marker_showscale=False, selector=0),
        theme=None,
        key=key,
        on_select=chosen if take else "ignore",
        selection_mode=("points", "box"),
        config={"displayModeBar": False},
    )
