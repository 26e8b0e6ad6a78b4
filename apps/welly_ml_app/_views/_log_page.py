"""What the pages of logs share: their row of choices, and wells side by side."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._log_view import Note, Panel, full_window, log_view, zone_ranges, zones_of
from welly_ml_app._net_pay import WHOLE_WELL, net_and_pay
from welly_ml_app._widgets import kept, plain, section
from welly_ml_app._workspace import Workspace

ONE_WELL = "One well"
_MOST_SIDE_BY_SIDE = 8
_WIDEST_MARGIN = 30.0  # about a zone, in the well's unit
_RESERVOIR, _NOTHING = "\0reservoir", "\0nothing"  # no zone can have these names
_UNLABELLED = {"label_visibility": "collapsed"}

# A well's panel, and the zone summary of its reference, or else of its facies.
Shown = tuple[Panel, pd.DataFrame | None]


def start_page(space: Workspace, key: str) -> tuple[Any, Any, str]:
    """The row of choices, the place for text below it, and the chosen layout.

    Everything above the log view goes in these two, so that the view itself never moves.
    """
    full_window()
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="log-bar")
    with bar:
        layout = section(space, f"{key}.section", [ONE_WELL, "Side by side"])
    return bar, st.container(key="log-headline"), layout


def choose_well(space: Workspace, names: list[str]) -> str:
    return kept(st.selectbox, "Well", space.view, "well", options=names, **_UNLABELLED)


def choose_zone(space: Workspace) -> str | None:
    return kept(
        st.selectbox,
        "Zone",
        space.prediction,
        "zone",
        options=[None, *space.zones()],
        format_func=lambda zone: zone or "All zones",
        placeholder="All zones",
        **_UNLABELLED,
    )


def totals_line(summary: pd.DataFrame, zone: str | None, whose: str = "") -> str:
    """The zone's net and pay, as Markdown."""
    where = zone or WHOLE_WELL
    if where not in summary.index:
        return plain(f"This well has no facies in {where}.")
    return f"**{plain(where)}{whose}:** {plain(net_and_pay(summary.loc[where]))}"


def reservoir(summaries: list[pd.DataFrame | None], zones: list[str]) -> str | None:
    """Of these zones, the richest of those with much of the pay, or else of the net."""
    known = [summary for summary in summaries if summary is not None]
    if not known:
        return None
    rows = pd.concat(known)
    rows = rows[rows.index.isin(zones)]
    totals = rows.groupby(level=0)[["pay", "net", "gross"]].sum()
    # A group holds more than any of its formations, so the amount alone would choose the group.
    for column in ("pay", "net"):
        if totals[column].max() > 0:
            leading = totals[totals[column] >= 0.5 * totals[column].max()]
            return (leading[column] / leading["gross"]).idxmax()
    return None


def reservoir_window(well: Any, summary: pd.DataFrame | None) -> tuple[float, float] | None:
    return zone_window(well, reservoir([summary], list(zones_of(well)["zone"])))


def zone_window(well: Any, zone: str | None) -> tuple[float, float] | None:
    """The zone with some rock above and below. The log view ends it where the logs do."""
    passes = zone_ranges(well, zone)
    if not passes:
        return None
    top, base = passes[0][0], passes[-1][1]
    margin = min(0.25 * (base - top), _WIDEST_MARGIN)
    return top - margin, base + margin


def side_by_side(
    space: Workspace, key: str, names: list[str], bar: Any, show: Callable[[str], Shown]
) -> None:
    with bar:
        with st.popover("Wells"):
            chosen = kept(
                st.multiselect,
                "Wells, from left to right",
                space.view,
                "compare.wells",
                names[:4],
                options=names,
                max_selections=_MOST_SIDE_BY_SIDE,
                width=420,
            )
        datum_place = st.container()
        zone = choose_zone(space)
    if not chosen:
        st.info("Choose some wells, under Wells above.")
        return
    shown, notes = [], []
    for name in chosen:
        try:
            shown.append(show(name))
        except welly_ml.WellyMLError as error:
            shown.append((Panel(space.project().ml.well(name)), None))
            notes.append(Note(space.said(error), warning=True))

    present = {name for panel, _ in shown for name in zones_of(panel.well)["zone"]}
    zones = [name for name in space.zones() if name in present]
    # Where some wells have a reference, it says better than a prediction where the pay is.
    labelled = [summary for panel, summary in shown if panel.reference is not None]
    target = zone if zone in zones else reservoir(labelled or [pair[1] for pair in shown], zones)
    with datum_place:
        datum = _choose_datum(space, zones, target)
    wells, panels = [panel.well for panel, _ in shown], []
    for name, (panel, summary) in zip(chosen, shown, strict=True):
        window = zone_window(panel.well, datum or target)
        own_window = window or reservoir_window(panel.well, summary)
        level = _level_of(datum, panel.well, wells) if datum else None
        if datum and window is None:
            if level is None:  # it shares no top with the others
                level = own_window[0] if own_window else space.summary().loc[name, "top"]
            own_window = level, level
            text = f"{name} has no {datum}, and hangs at {level:,.1f} {panel.well.ml.depth_unit}."
            notes.append(Note(text, warning=True))
        panels.append(replace(panel, window=own_window, datum=level))
    log_view(space, f"{key}-wells", panels, zone=zone, notes=notes, compact=True)


def _level_of(datum: str, well: Any, others: list[Any]) -> float | None:
    """The zone's top. A well without it has the top of the next zone down in some other well."""
    for other in [well, *others]:
        if passes := zone_ranges(other, datum):
            below = zones_of(other)[zones_of(other)["top"] >= passes[0][0]]
            for zone in [datum, *below["zone"]]:
                if here := zone_ranges(well, zone):
                    return here[0][0]
    return None


def _choose_datum(space: Workspace, zones: list[str], target: str | None) -> str | None:
    words = {_RESERVOIR: f"Hung on {target}", _NOTHING: "At their own depths"}
    options = [_NOTHING, *(zone for zone in zones if zone != target)]
    datum = kept(
        st.selectbox,
        "Hang on the top of",
        space.view,
        "compare.hung on",
        options=[_RESERVOIR, *options] if target else options,
        format_func=lambda zone: words.get(zone, f"Hung on {zone}"),
        **_UNLABELLED,
    )
    return {_RESERVOIR: target, _NOTHING: None}.get(datum, datum)
