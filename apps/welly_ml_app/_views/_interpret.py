"""Interpret: a CPI beside the logs, its parameters, and the net and pay that follow."""

from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._downloads import download, download_table, download_well
from welly_ml_app._log_view import Panel, curves_of, full_window, log_view, zone_ranges
from welly_ml_app._views import _interpreted, _lines, _log_page, _parameters, _pay
from welly_ml_app._views._interpreted import Interpreted, interpreted
from welly_ml_app._widgets import attempt, go_to, kept, mark_if_stale, plain, section, upload
from welly_ml_app._workspace import CPI_RECIPE, Workspace

_CROSSPLOTS = {
    "Pickett": _lines.pickett,
    "GR": _lines.gamma_ray,
    "Density": _lines.neutron_density,
}
_TRACKS = ["GR", "RT", "RHOB", "NPHI", "VSH_INT", "PHI_INT", "SW_INT"]
_MARGIN = 20  # about the first zone shown, in the well's unit
_SIDE_PIXELS, _SIDE_HEIGHT = 410, 400
# The panel scrolls by itself, so that the logs stay where they are.
_SIDE_STYLE = """<style>
.st-key-interpret-side { max-height: calc(100vh - 7rem); overflow-y: auto; gap: 0.4rem }
.st-key-interpret-side .stElementToolbar { display: none }
.st-key-interpret-side .stAlertContainer { padding: 0.3rem 0.5rem }
.st-key-interpret-side .stAlert p { font-size: 0.8rem; line-height: 1.3 }
</style>"""


def render(space: Workspace) -> None:
    full_window()
    st.html(_SIDE_STYLE)
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="log-bar")
    with bar:
        layout = section(space, "interpret.section", [_log_page.ONE_WELL, "All wells"])
    if layout == _log_page.ONE_WELL:
        _one_well(space, bar)
    else:
        _all_wells(space, bar)


def _one_well(space: Workspace, bar: Any) -> None:
    with bar:
        name = _log_page.choose_well(space, list(space.summary().index))
        zone = _log_page.choose_zone(space)
        kept(
            st.toggle,
            "Edit all zones",
            space.view,
            "interpret.all zones",
            False,
            help="A line that you move, or a value that you type, goes to every zone of the well.",
        )
        possible = space.interpretation.undo.get(name)
        st.button("Undo", on_click=_interpreted.undo, args=(space, name), disabled=not possible)
        more = st.popover("More", key="interpret.more", on_change="rerun")
    if more.open:
        with more:
            _sources(space, name)
    case = interpreted(space, name)
    summary = case.summary(space)
    with st.container(key="log-headline"):
        st.markdown(_log_page.totals_line(summary, zone, _rule(space)))
        st.markdown(plain(case.status) + _pointer_to(case.cautions))

    rows = _rows_in(case, zone)
    focus = _best_row(case, rows)
    with st.container(horizontal=True, gap="xsmall"):
        with st.container(width="stretch"):
            log_view(
                space,
                "interpret",
                [
                    Panel(
                        case.cpi,
                        case.facies,
                        logs=_tracks(case),
                        window=_window(case, focus),
                    )
                ],
                zone=zone,
                lines=space.remember(("lines", case), lambda: _lines.lines_of(case)),
                on_line=lambda line, value: _lines.move_line(space, case, line, value),
            )
        with st.container(width=_SIDE_PIXELS, key="interpret-side"):
            _side(space, case, zone, rows, focus)
    if more.open:
        with more:
            _downloads(space, case)


def _pointer_to(cautions: list[str]) -> str:
    """They are listed beside the pay, since a panel of their own would halve the logs."""
    if not cautions:
        return ""
    noun = "cautions" if len(cautions) > 1 else "caution"
    return f" :orange-badge[{len(cautions)} {noun}, under Pay]"


def _rule(space: Workspace) -> str:
    return ", by classes" if space.interpretation.by_classes else ", by cutoffs"


def _rows_in(case: Interpreted, zone: str | None) -> list[int]:
    """The rows of parameters that reach into the zone; all, if it is not in this well."""
    table, passes = case.parameters, zone_ranges(case.cpi, zone)
    rows = [
        row
        for row, (top, base) in enumerate(zip(table["top"], table["base"], strict=True))
        if any(min(base, end) - max(top, start) > 0.01 for start, end in passes)
    ]
    return rows or list(table.index)


def _best_row(case: Interpreted, rows: list[int]) -> int:
    """The one with most hydrocarbons, or else with most pores."""
    samples = case.samples
    pores = samples["PHI_INT"] * (1 - samples["VSH_INT"].fillna(0))
    volumes = pd.DataFrame({"oil": pores * (samples["SW_INT"] < 0.5), "pores": pores})
    totals = volumes.groupby(samples["row"]).sum().reindex(rows, fill_value=0)
    return int(totals.sort_values(["oil", "pores"]).index[-1])


def _window(case: Interpreted, row: int) -> tuple[float, float]:
    top, base = case.parameters.loc[row, ["top", "base"]]
    return top - _MARGIN, base + _MARGIN


def _tracks(case: Interpreted) -> list[str]:
    """Few enough to leave room for dragging. The view's Tracks button adds others."""
    present = curves_of(case.cpi)
    return [log for log in _TRACKS if log in present]


def _side(
    space: Workspace, case: Interpreted, zone: str | None, rows: list[int], best: int
) -> None:
    shown = section(space, "interpret.side", ["Pay", "Parameters", *_CROSSPLOTS])
    if shown == "Pay":
        for caution in case.cautions:
            st.warning(plain(caution))
        _pay.render(space, case.summary(space), zone, row_height=28, height=280)
        _choose_rule(space)
        return
    labels = _parameters.row_labels(case.parameters)
    # The first choice is kept, so that an edit which moves the pay does not move the plot.
    choice = f"interpret.row of {case.name} in {zone}"
    space.view.setdefault(choice, best)
    if shown == "Parameters":
        focus = space.view[choice] if space.view[choice] in rows else best
        _parameters.render(space, case, rows, focus, _SIDE_HEIGHT)
        return
    row = kept(
        st.selectbox,
        "Zone to plot",
        space.view,
        choice,
        best,
        options=rows,
        format_func=labels.__getitem__,
        label_visibility="collapsed",
    )
    _CROSSPLOTS[shown](space, case, row, _SIDE_HEIGHT)


def _choose_rule(space: Workspace) -> None:
    by_classes = kept(
        st.toggle,
        "Sum by classes",
        space.interpretation,
        "by_classes",
        help="As on the Logs and Compare pages: net is the sandstone classes, and pay the class "
        "with commercial hydrocarbons. Their limits are on the Classes page.",
    )
    _pay.choose_cutoffs(space, disabled=by_classes)


def _sources(space: Workspace, name: str) -> None:
    """Where the parameters come from."""
    run = _interpreted.cpi_run(space)
    with_cpi = int((space.summary()["cpi"] != "").sum())
    if run:
        kept(st.toggle, "Use what was learned from the CPIs", space.interpretation, "use_model")
        mark_if_stale(space, run)
    with st.container(horizontal=True):
        st.button(
            "Learn from the CPIs",
            disabled=not with_cpi or space.job is not None or bool(run and not space.is_stale(run)),
            on_click=attempt,
            args=(space, lambda: space.train(recipes=[CPI_RECIPE])),
            help="Recover the interpreter's parameters from the wells that have a CPI, and start "
            "every unedited well from those. The Train page gives the blind scores.",
        )
        st.button(
            "Drop this well's edits",
            disabled=name not in space.interpretation.tables,
            on_click=_interpreted.use_table,
            args=(space, name, None),
        )

    def load(file: Any) -> None:
        cpi = space.project().ml.well(name).ml.interpret(space.uploads.keep(file))
        _interpreted.use_table(space, name, cpi.ml.parameters())

    upload(space, "Load a table of parameters", load)


def _downloads(space: Workspace, case: Interpreted) -> None:
    with st.container(horizontal=True):
        download_well(space, case, case.cpi, "cpi")
        download_table(space, case.parameters, "parameters.csv", "Download the parameters")
        printing = {"export.section": "Printed log", "export.printed": "Interpretation"}
        go_to(space, "Export", "Print the log", primary=False, view=printing)


def _all_wells(space: Workspace, bar: Any) -> None:
    with bar:
        zone = _log_page.choose_zone(space)
    names, cases = list(space.summary().index), []
    progress = st.progress(0.0)
    for done, name in enumerate(names):
        progress.progress(done / len(names), plain(f"Interpreting {name}"))
        try:
            cases.append(interpreted(space, name))
        except welly_ml.WellyMLError as error:
            st.warning(plain(error), icon=":material/warning:")
    summaries = {case.name: case.summary(space) for case in cases}
    progress.empty()
    if not cases:
        return
    st.subheader(f"Net and pay of every well{_rule(space)}")
    _pay.render(space, pd.concat(summaries, names=["well"]), zone, row_height=28, height=380)
    with st.container(width=2 * _SIDE_PIXELS):
        _choose_rule(space)
    if cautions := [caution for case in cases for caution in case.cautions]:
        with st.expander(f"To check before you trust these ({len(cautions)})"):
            for caution in cautions:
                st.caption(plain(caution))
    if st.toggle("Every well's CPI as LAS"):
        wells = type(space.project())([case.cpi for case in cases])
        download(
            space,
            "Download the CPIs",
            cases,
            lambda folder: wells.ml.export(folder, ending="cpi"),
            "cpis.zip",
        )
