"""The table of an interpretation's parameters, a few columns at a time."""

from typing import Any

import pandas as pd
import streamlit as st

from welly_ml_app._views._interpreted import Interpreted, change
from welly_ml_app._widgets import kept, plain
from welly_ml_app._workspace import Workspace

# Each column's heading, with its unit.
_GROUPS = {
    "Main parameters": {
        "gr_clean": "Clean API",
        "gr_shale": "Shale API",
        "rw": "Rw ohm.m",
        "matrix_density": "Matrix, g/cm3",
    },
    "Shale": {
        "shale_method": "Shale by",
        "gr_clean": "Clean API",
        "gr_shale": "Shale API",
        "separation_clean": "Clean neutron-density gap",
        "separation_shale": "Shale neutron-density gap",
    },
    "Porosity": {
        "lithology": "Lithology",
        "porosity_method": "Porosity by",
        "matrix_density": "Matrix, g/cm3",
        "fluid_density": "Fluid, g/cm3",
        "shale_porosity": "Shale porosity",
        "neutron_shift": "Neutron shift",
        "neutron_weight": "Neutron's share",
        "porosity_shift": "Porosity shift",
        "gas_method": "Gas correction",
        "matrix_slowness": "Matrix, us/ft",
        "fluid_slowness": "Fluid, us/ft",
    },
    "Saturation": {
        "rw": "Rw ohm.m",
        "a": "a",
        "m": "m",
        "n": "n",
        "saturation_method": "Sw by",
        "shale_resistivity": "Shale, ohm.m",
        "rw_temperature": "Rw given at, degC",
        "temperature": "Formation, degC",
        "wet_above_vsh": "Wet above shale volume",
        "wet_below_porosity": "Wet below porosity",
    },
    "Permeability": {
        "permeability_method": "Permeability by",
        "perm_factor": "Multiplier",
        "buckles": "Buckles number",
        "rock_fabric": "Rock fabric",
    },
}
_EVERYTHING = "Every column"
_CHOICES = {
    "lithology": "sandstone carbonate",
    "shale_method": "linear larionov_young larionov_old clavier stieber neutron_density minimum "
    "maximum none",
    "porosity_method": "density neutron_density neutron wyllie raymer none",
    "gas_method": "none rms",
    "saturation_method": "archie simandoux indonesia none",
    "permeability_method": "timur lucia log_linear none",
}
_ROW_PIXELS = 28


def row_labels(table: pd.DataFrame) -> list[str]:
    """A zone may be cut into several rows, so each goes by its top too."""
    return [f"{top:,.0f} {zone}" for top, zone in zip(table["top"], table["zone"], strict=True)]


def render(space: Workspace, case: Interpreted, rows: list[int], focus: int, height: int) -> None:
    """`rows` are those to show, and `focus` the one whose reasons are given."""
    table = case.parameters
    group = kept(
        st.selectbox,
        "Parameters shown",
        space.view,
        "interpret.group",
        options=[*_GROUPS, _EVERYTHING],
        label_visibility="collapsed",
    )
    others = [name for name in table if f"{name}_reason" in table or name.endswith("_spread")]
    headings = _GROUPS.get(group, dict(zip(others, others, strict=True)))
    config: dict[str, Any] = {
        "zone": st.column_config.TextColumn("Top and zone", width=120, disabled=True, pinned=True)
    }
    for name, heading in headings.items():
        width = 42 + 6 * len(heading)
        if name in _CHOICES:
            options = sorted({*_CHOICES[name].split(), *table[name]})
            config[name] = st.column_config.SelectboxColumn(heading, options=options, help=name)
        else:
            config[name] = st.column_config.NumberColumn(
                heading, format="%.4g", width=width, help=name
            )
    key = f"parameters {case!r} {group} {rows} {space.failure}"  # a new key forgets the edits

    def edited() -> None:
        by_row = st.session_state[key]["edited_rows"]
        cells = {
            (rows[int(number)], name): value
            for number, values in by_row.items()
            for name, value in values.items()
        }
        change(space, case.name, cells)

    st.data_editor(
        table[list(headings)].assign(zone=row_labels(table)).loc[rows],
        column_order=list(config),
        column_config=config,
        hide_index=True,
        row_height=_ROW_PIXELS,
        height=min(height, _ROW_PIXELS * len(rows) + 48),
        placeholder="",
        key=key,
        on_change=edited,
    )
    st.caption("Type over a value. Clear a cell to have it picked again.")
    with st.expander(plain(f"Why these values in {row_labels(table)[focus]}?")):
        for name, heading in headings.items():
            if f"{name}_reason" in table:
                st.caption(f"**{heading}:** {plain(table.loc[focus, f'{name}_reason'])}")
