"""Figures and the report of PHI_CORE and PERM_CORE against plugs that were held out."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.petrophysics._score_tables import PorosityScores, without_skill
from welly_ml.plots._report import Section, render_report
from welly_ml.plots._style import ALERT, BLUE, INK, SERIES, Spec, figure, literal, marked_title


class _Quantity(NamedTuple):
    """`edges` part poor, middling and good rock, on the scale of the scores."""

    name: str
    error_unit: str
    fuzzy: str
    edges: tuple[float, float]
    classes: tuple[str, str, str]


_QUANTITIES = {
    "PHI_CORE": _Quantity(
        "porosity, v/v", "v/v", "PHI_FZ", (0.1, 0.2), ("under 0.1", "0.1 to 0.2", "over 0.2")
    ),
    "PERM_CORE": _Quantity(
        "permeability, mD", "decades", "K_FZ", (0, 2), ("under 1 mD", "1 to 100 mD", "over 100 mD")
    ),
}
_SYMBOLS = ("circle", "diamond", "cross", "square")  # for when the colours run out
_GAP = 0.08  # of the width, between panels
_LEGEND = {"orientation": "h", "y": -0.2, "yanchor": "top", "itemsizing": "constant"}


def core_figure(plugs: pd.DataFrame, kind: str, simulated: bool) -> go.Figure:
    """`plugs` is that of `PorosityScores`."""
    figures = {"crossplot": _crossplots, "errors": _error_boxes}
    if kind not in figures:
        raise WellyMLError(f"There is no plot {kind!r}. {choices(kind, figures)}")
    by_curve = {curve: plugs[plugs["curve"] == curve] for curve in plugs["curve"].unique()}
    return figures[kind](by_curve, simulated)


def core_report(scores: PorosityScores, facts: Mapping[str, str], simulated: bool) -> str:
    """`facts` are the lines that printing the model gives."""
    headline = {}
    for curve, table, number in (
        ("PHI_CORE", scores.porosity, "{:.3f}"),
        ("PERM_CORE", scores.permeability, "{:.2f} decades"),
    ):
        if curve in table.index:
            headline[f"{curve}: RMSE"] = number.format(table["rmse"][curve])
            headline[f"{curve}: plugs within P10 to P90"] = f"{table['coverage'][curve]:.0%}"
    tables = {"Porosity": scores.porosity, "Permeability, log10 mD": scores.permeability}
    figures = [core_figure(scores.plugs, kind, simulated) for kind in ("crossplot", "errors")]
    sections = [
        Section("Calibration", [f"{label}: {text}" for label, text in facts.items()]),
        Section(
            "Against held-out plugs",
            [scores.protocol],
            figures,
            tables={caption: _as_text(table) for caption, table in tables.items() if len(table)},
        ),
    ]
    cautions = ["The wells are SIMULATED."] if simulated else []
    cautions += [
        f"{curve} is little or no better than the plugs' mean." for curve in without_skill(scores)
    ]
    return render_report("Calibration on core", headline, cautions, sections)


def _as_text(scores: pd.DataFrame) -> pd.DataFrame:
    """Errors of porosity differ in the third decimal."""
    text = scores.map("{:.3f}".format, na_action="ignore")
    return text.assign(plugs=scores["plugs"])


def _crossplots(by_curve: dict[str, pd.DataFrame], simulated: bool) -> go.Figure:
    traces, axes = [], []
    wells = list(pd.concat(by_curve.values())["well"].unique())
    for panel, (curve, plugs) in enumerate(by_curve.items(), 1):
        is_log = curve == "PERM_CORE"
        values = plugs[["core", "estimate"]].to_numpy()
        ends = np.array([values.min(), values.max()]) + np.ptp(values) * np.array([-0.03, 0.03])
        for name, rows in plugs.groupby("well", sort=False):
            x, y = _shown(rows[["core", "estimate"]].to_numpy().T, is_log)
            lap, place = divmod(wells.index(name), len(SERIES))
            points = _points(x, y, rows, literal(name), SERIES[place], panel)
            points["marker"]["symbol"] = _SYMBOLS[lap % len(_SYMBOLS)]
            traces.append(points | {"showlegend": panel == 1, "legendgroup": str(name)})
        diagonal = {"x": _shown(ends, is_log), "y": _shown(ends, is_log), **_on(panel)}
        line = {"type": "scatter", "mode": "lines", "line": {"color": INK, "width": 1}}
        traces.append(line | diagonal | {"showlegend": False, "hoverinfo": "skip"})
        scale = _scale(is_log) | {"range": ends.tolist()}
        axes.append((_titled(f"Core {_QUANTITIES[curve].name}") | scale, _titled(curve) | scale))
    if len(by_curve) == 2:
        porosity, flow = (rows.drop_duplicates(["well", "depth"]) for rows in by_curve.values())
        pairs = porosity.merge(flow, on=["well", "depth"], suffixes=("", "_k"))
        for column, name, colour in (
            ("core", "Core, in the third panel", "#999999"),
            ("estimate", "PHI_CORE and PERM_CORE", ALERT),
        ):
            x, y = pairs[column].to_numpy(), 10 ** pairs[f"{column}_k"].to_numpy()
            traces.append(_points(x, y, pairs, name, colour, 3))
        axes.append((_titled("Porosity, v/v"), _titled("Permeability, mD") | _scale(True)))
    title = marked_title("Estimates against held-out plugs", simulated)
    return figure(traces, title, **_panels(axes), legend=_LEGEND, height=480)


def _error_boxes(by_curve: dict[str, pd.DataFrame], simulated: bool) -> go.Figure:
    """Whiskers reach 1.5 times the box's height, and the dashed line is the mean."""
    traces, axes = [], []
    for panel, (curve, plugs) in enumerate(by_curve.items(), 1):
        quantity = _QUANTITIES[curve]
        which = np.digitize(plugs["core"], quantity.edges)
        counts = np.bincount(which, minlength=3)
        classes = np.array(
            [f"Core {name}<br>{n} plugs" for name, n in zip(quantity.classes, counts, strict=True)]
        )
        everything = f"All<br>{len(plugs)} plugs"
        for column, name, colour in (
            ("estimate", " and ".join(by_curve), ALERT),
            ("line", "Straight line on one log", "#555555"),
            ("fuzzy", " and ".join(_QUANTITIES[each].fuzzy for each in by_curve), BLUE),
        ):
            errors = (plugs[column] - plugs["core"]).to_numpy(dtype=float)
            box = {
                "type": "box",
                "x": [everything] * len(plugs) + classes[which].tolist(),
                "y": np.tile(errors, 2),
                "boxmean": True,
                "marker": {"color": colour, "size": 3},
                "line": {"width": 1.2},
            }
            legend = {"name": name, "legendgroup": column, "showlegend": panel == 1}
            traces.append(box | legend | {"offsetgroup": column, **_on(panel)})
        order = {"categoryorder": "array", "categoryarray": [everything, *classes[counts > 0]]}
        errors_axis = _titled(f"Error of {quantity.name.split(',')[0]}, {quantity.error_unit}")
        axes.append((order, errors_axis | {"zeroline": True, "zerolinecolor": INK}))
    title = marked_title("Estimate less held-out plug: below zero is too low", simulated)
    return figure(traces, title, **_panels(axes), boxmode="group", legend=_LEGEND, height=480)


def _points(
    x: np.ndarray, y: np.ndarray, plugs: pd.DataFrame, name: str, colour: str, panel: int
) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": x,
        "y": y,
        "customdata": plugs["depth"].to_numpy(),
        "hovertemplate": "%{x:.3g}, %{y:.3g} at %{customdata:.2f} m",
        "marker": {"size": 4, "opacity": 0.6, "color": colour},
        **_on(panel),
    }


def _shown(values: np.ndarray, is_log: bool) -> np.ndarray:
    return 10**values if is_log else values


def _scale(is_log: bool) -> Spec:
    return {"type": "log", "dtick": 1, "exponentformat": "none"} if is_log else {}


def _titled(text: str) -> Spec:
    return {"title": {"text": text, "standoff": 6}}


def _on(panel: int) -> Spec:
    number = "" if panel == 1 else panel
    return {"xaxis": f"x{number}", "yaxis": f"y{number}"}


def _panels(axes: list[tuple[Spec, Spec]]) -> Spec:
    """Side by side, each with its own pair of axes."""
    layout, pitch = {}, (1 + _GAP) / len(axes)
    for index, (across, up) in enumerate(axes):
        x, y = _on(index + 1).values()
        domain = [index * pitch, min(1, (index + 1) * pitch - _GAP)]
        layout[f"xaxis{x[1:]}"] = across | {"domain": domain, "anchor": y}
        layout[f"yaxis{y[1:]}"] = up | {"anchor": x}
    return layout
