"""Compare: the logs, the reference and the prediction on one depth axis."""

from typing import Any

import pandas as pd
import streamlit as st

from welly_ml_app import _notices
from welly_ml_app._log_view import Note, Panel, log_view
from welly_ml_app._net_pay import WHOLE_WELL, net_and_pay_table
from welly_ml_app._views import _corrections, _log_page, _picks
from welly_ml_app._views._case import Case, Cases, can_be_blind
from welly_ml_app._widgets import kept, mark_if_stale, model_choice, plain, table
from welly_ml_app._workspace import Run, Workspace


def render(space: Workspace) -> None:
    if not space.runs:
        model_choice(space)
        return
    bar, headline, layout = _log_page.start_page(space, "compare")
    run = space.runs.get(space.prediction.model or "") or next(iter(space.runs.values()))
    with headline:
        mark_if_stale(space, run)
    # Wells that the model learned from come first, as they have a reference to compare with.
    names = sorted(space.summary().index, key=lambda name: name not in run.model.wells)
    if layout == _log_page.ONE_WELL:
        _one_well(space, run, names, bar, headline)
    else:
        _side_by_side(space, run, names, bar, headline)


def _one_well(space: Workspace, run: Run, names: list[str], bar: Any, headline: Any) -> None:
    with bar:
        name = _log_page.choose_well(space, names)
        zone = _log_page.choose_zone(space)
        blind = _choose_blind(space, can_be_blind(run, name))
        totals = st.popover("Net and pay", key="compare.totals", on_change="rerun")
        more = st.popover("More", key="compare.more", on_change="rerun")
    with more:
        _options(space)
        if more.open:
            _picks.render(space, name)
    cases = Cases(space, run)
    case = cases.of(name, blind)
    _notices.add(*case.doubts_of_reference)
    with headline:
        st.markdown(_agreement(run, case, zone))
        st.markdown(_log_page.totals_line(case.summary, zone, ", blind test" if case.blind else ""))

    review = _corrections.Review(space, cases, case, zone)
    panel = Panel(
        case.well, case.facies, case.reference, window=_window(case), marks=review.marks()
    )
    log_view(
        space,
        "compare",
        [panel],
        zone=zone,
        editing=review.editing(),
        lists=review.lists(),
        notes=[
            *review.news(),
            *(Note(space.said(caution), warning=True) for caution in case.cautions),
        ],
    )
    if totals.open:
        with totals:
            _totals(space, cases, case, zone)
    if space.job is None:  # training needs the processor more
        cases.work_ahead(case, names, blind)


def _window(case: Case) -> Any:
    """A well with a reference opens on that."""
    return _log_page.reservoir_window(case.well, case.summary) if case.reference is None else None


def _choose_blind(space: Workspace, possible: bool) -> bool:
    if not possible:
        return space.view.get("compare.blind", True)
    return kept(
        st.toggle,
        "Blind",
        space.view,
        "compare.blind",
        True,
        help="Show a well that the model learned from as the blind test predicted it. Switch off "
        "for the answer of the model that learned from all wells, which is what Export gives.",
    )


def _options(space: Workspace) -> None:
    model_choice(space)
    kept(
        st.number_input,
        "Thinnest bed",
        space.prediction,
        "min_thickness",
        min_value=0.0,
        step=0.1,
        help="In the well's depth unit. Thinner beds join a neighbour.",
    )


def _agreement(run: Run, case: Case, zone: str | None) -> str:
    comparison = case.comparison(zone)
    if comparison is None or (run.provisional and run.model.has_seen(case.name)):
        return case.status
    where = f" of {plain(zone)}" if zone else ""
    return (
        f"**{comparison.agreement:.1%} agreement** over {comparison.thickness:,.0f} "
        f"{comparison.unit}{where} · {case.status}"
    )


def _totals(space: Workspace, cases: Cases, case: Case, zone: str | None) -> None:
    summaries = {"Predicted": cases.of(case.name, blind=False).summary}
    if case.blind:
        summaries["Blind test"] = case.summary
    if case.reference is not None:
        summaries["Reference"] = case.reference_summary
    rows = pd.concat(summaries, names=["Facies", "Zone"])
    shown = net_and_pay_table(rows).reset_index()
    order = [zone] if zone else [WHOLE_WELL, *space.zones()]
    shown = shown[shown["Zone"].isin(order)].set_index("Zone")
    table(shown.sort_index(key=lambda zones: zones.map(order.index), kind="stable"), width=1000)
    st.caption(
        "Predicted is what Export gives. Brackets hold the low and the high case (P10 and P90). "
        "The reference may cover less of a zone than the prediction: see Gross."
    )


def _side_by_side(space: Workspace, run: Run, names: list[str], bar: Any, headline: Any) -> None:
    every, cases = Cases(space, run), []

    def show(name: str) -> _log_page.Shown:
        case = every.of(name, space.view.get("compare.blind", True))
        cases.append(case)
        return Panel(
            case.well, case.facies, case.reference
        ), case.reference_summary if case.reference is not None else case.summary

    _log_page.side_by_side(space, "compare", names, bar, show)
    with bar:
        _choose_blind(space, any(can_be_blind(run, name) for name in names))
        totals = st.popover("Net and pay", key="compare.totals", on_change="rerun")
        with st.popover("More"):
            _options(space)
    if seen := [case.name for case in cases if case.model.has_seen(case.name) and not case.blind]:
        with headline:
            st.markdown(f"**Not blind**: the model learned from {plain(', '.join(seen))}.")
    if totals.open and cases:
        with totals:
            _totals_by_well(space, cases)


def _totals_by_well(space: Workspace, cases: list[Case]) -> None:
    zone = space.prediction.zone if space.prediction.zone in space.zones() else WHOLE_WELL
    rows = {
        case.name + (", blind test" if case.blind else ""): case.summary.loc[zone]
        for case in cases
        if zone in case.summary.index
    }
    if rows:
        table(net_and_pay_table(pd.DataFrame(rows).T).rename_axis("Well"), width=1000)
    st.caption(plain(f"{zone}. Brackets hold the low and the high case (P10 and P90)."))
