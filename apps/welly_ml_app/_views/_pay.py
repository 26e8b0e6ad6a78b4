"""Net and pay by zone: the cutoffs, which every page shares, and the table."""

from typing import Any

import pandas as pd
import streamlit as st

from welly_ml_app._downloads import download_table
from welly_ml_app._net_pay import WHOLE_WELL, net_and_pay_table
from welly_ml_app._widgets import kept, plain, table
from welly_ml_app._workspace import Workspace

_CUTOFFS = {
    "min_porosity": ("Least porosity", 0.1),
    "max_shale": ("Most shale", 0.5),
    "max_saturation": ("Most water", 0.6),
}
_MEANS = {"porosity": "Net porosity", "saturation": "Net Sw"}


def choose_cutoffs(space: Workspace, **options: Any) -> dict[str, float]:
    cutoffs = space.interpretation.cutoffs
    limits = {"min_value": 0.0, "max_value": 1.0, "step": 0.01}
    for column, (name, (label, usual)) in zip(st.columns(3), _CUTOFFS.items(), strict=True):
        with column:
            kept(st.number_input, label, cutoffs, name, usual, **limits, **options)
    return cutoffs


def in_zone(summary: pd.DataFrame, zone: str | None) -> pd.DataFrame:
    """The zone's rows; or else each well's total, and then its zones."""
    zones = summary.index.get_level_values(-1)
    if zone:
        return summary[zones == zone]
    return pd.concat([summary[zones == WHOLE_WELL], summary[zones != WHOLE_WELL]])


def render(space: Workspace, summary: pd.DataFrame, zone: str | None, **options: Any) -> None:
    """`summary` is by zone, or by well and zone."""
    rows = in_zone(summary, zone)
    if rows.empty:
        st.info(plain(f"There is nothing to sum in {zone}. Choose another zone."))
        return
    shown = net_and_pay_table(rows)
    for name, heading in _MEANS.items():
        shown.insert(len(shown.columns) - 1, heading, rows[name])
    ranges = ""
    if rows["net_p10"].notna().any():
        ranges = "Brackets hold the low and the high case (P10 and P90)."
    elif (rows["net_low"] < rows["net_high"]).any():
        ranges = "Outer bounds take every sample at the same end of its range."
        for name in ("net", "pay"):  # curves with ranges, but no whole-well cases
            ends = zip(rows[f"{name}_low"], rows[f"{name}_high"], rows["unit"], strict=True)
            bounds = [f"{a:,.1f} to {b:,.1f} {unit}" if a <= b else "" for a, b, unit in ends]
            shown.insert(0, f"{name.capitalize()}, outer bounds", bounds)
    # Pay first, since a narrow table shows no more.
    first = [name for name in ("Pay, along hole", "Net, along hole") if name in shown]
    shown = shown[[*first, *shown.columns.drop(first)]].reset_index()
    if len(shown) < 7:
        options = options | {"height": "content"}
    table(shown.rename(columns={"well": "Well", "zone": "Zone"}), **options)
    rule = rows["cutoffs"].iloc[0]
    rules = f"{rule[0].upper()}{rule[1:]}." if rule else ""
    st.caption(plain(f"{ranges} {rules}".strip()))
    download_table(space, rows, "net_and_pay.csv")
