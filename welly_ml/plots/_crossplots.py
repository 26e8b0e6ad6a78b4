"""The crossplots on which an interpretation's parameters are picked and checked."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from welly_ml.core._errors import WellyMLError, choices, listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._stratigraphy import unit_words
from welly_ml.interpretation._evaluate import Properties, Readings, evaluate_zone, formation_rw
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._neutron import SCALE_OFFSETS
from welly_ml.interpretation._parameters import Parameters, ZoneParameters
from welly_ml.plots._style import ALERT, BLUE, INK, Spec, figure, literal, marked_title

_MOST_POINTS = 6000
_SATURATIONS = (1.0, 0.5, 0.25, 0.1)
_MATRIX_DENSITIES = {"sandstone": 2.65, "limestone": 2.71, "dolomite": 2.87}
_SHALE_COLOURS = [[0, "#e6b800"], [0.5, "#8a9a5b"], [1, "#3f3d56"]]
_LEAST_POROSITY, _MOST_POROSITY = 0.01, 0.6


@dataclass(frozen=True, eq=False)
class ZoneSamples:
    """One row of the table of parameters, with the logs and curves of its depths."""

    well: WellLogs
    zone: ZoneParameters
    depth: np.ndarray
    logs: Readings
    curves: Properties
    neutron_scale: str

    @property
    def hydrocarbons_and_pores(self) -> tuple[float, float]:
        pores = self.curves.phi * (np.nan_to_num(self.curves.vsh) < 0.5)
        return float(np.nansum(pores * (self.curves.sw < 0.6))), float(np.nansum(pores))


def zone_samples(
    well: WellLogs, evidence: Evidence, parameters: Parameters, wanted: str | int | None
) -> ZoneSamples:
    """Of the zones that `wanted` may mean, the one with most pay, or else with most pores."""
    zones, rows = parameters.zones, parameters.rows(evidence.readings.depth)
    candidates = []
    for index in _rows_meant([zone.name for zone in zones], wanted):
        zone, logs = zones[index], evidence.readings[rows[index]]
        curves = evaluate_zone(zone.methods, zone.values, logs)
        depth, scale = evidence.depth[rows[index]], evidence.neutron_scale.name
        candidates.append(ZoneSamples(well, zone, depth, logs, curves, scale))
    return max(candidates, key=lambda samples: samples.hydrocarbons_and_pores)


def _rows_meant(names: list[str], wanted: str | int | None) -> list[int]:
    if wanted is None:
        return list(range(len(names)))
    if isinstance(wanted, int | np.integer) and 0 <= wanted < len(names):
        return [int(wanted)]
    text, words = str(wanted), unit_words(str(wanted))
    rows = [i for i, name in enumerate(names) if name.casefold() == text.casefold()]
    rows = rows or [
        i for i, n in enumerate(names) if words and unit_words(n)[: len(words)] == words
    ]
    if not rows:
        raise WellyMLError(f"The parameters have no zone {wanted!r}. {choices(text, names)}")
    return rows


def pickett_plot(samples: ZoneSamples) -> go.Figure:
    """Archie's equation is a straight line for each saturation, on logarithmic axes."""
    rt, porosity, values = samples.logs.rt, samples.curves.phi, samples.zone.values
    shown = np.isfinite(rt) & (porosity >= _LEAST_POROSITY)
    traces = [_points(samples, rt, porosity, shown, ["deep resistivity", "porosity"])]
    rw, a, m, n = float(formation_rw(values)), values["a"], values["m"], values["n"]
    lowest = np.percentile(rt[shown], 0.5)
    if np.isnan(rw):
        facts = ["Rw is unknown, so there are no lines.", "Enter it in the parameters."]
    else:
        facts = [f"Rw = {rw:.3g} ohm.m", f"a = {a:.3g}, m = {m:.3g}, n = {n:.3g}"]
        ends, lowest = np.array([_LEAST_POROSITY, 1.0]), min(lowest, a * rw)
        for saturation in _SATURATIONS:
            line = {"color": BLUE, "width": 2.5} if saturation == 1 else {"color": INK, "width": 1}
            resistivity = a * rw / (ends**m * saturation**n)
            traces.append(_line(resistivity, ends, f"Sw = {saturation:g}", line))
        if (method := samples.zone.methods["saturation_method"]) not in ("archie", "none"):
            facts.append(f"The lines are for clean rock; SW_INT is by {method.capitalize()}.")
    # Each line is named where it ends, at a porosity of 1.
    labels = [
        {"x": np.log10(line["x"][1]), "y": 0, "text": line["name"]}
        | {"showarrow": False, "yanchor": "bottom", "font": {"size": 11}}
        for line in traces[1:]
    ]
    span = [
        np.floor(np.log10(lowest) - 0.1),
        max(np.ceil(np.log10(np.percentile(rt[shown], 99))), 2),
    ]
    decades = {"type": "log", "dtick": 1, "minor": {"showgrid": True, "gridcolor": "#f2f2f2"}}
    return _figure(
        samples,
        "Pickett plot",
        traces,
        [*labels, _facts(facts, "left")],
        xaxis=decades | {"title": {"text": "Deep resistivity (ohm.m)"}, "range": span},
        yaxis=decades | {"title": {"text": "Porosity (v/v)"}, "range": [-2, 0]},
        showlegend=False,
    )


def neutron_density_plot(samples: ZoneSamples) -> go.Figure:
    """The lines are those of the interpretation's equations, and not of one maker's tool."""
    neutron, density, values = samples.logs.nphi, samples.logs.rhob, samples.zone.values
    shown = np.isfinite(neutron + density)
    traces = [_points(samples, neutron, density, shown, ["neutron", "density"])]
    porosity, labels = np.arange(0, 0.41, 0.1), []
    for rock, matrix in _MATRIX_DENSITIES.items():
        reading = porosity - SCALE_OFFSETS[rock] + SCALE_OFFSETS[samples.neutron_scale]
        bulk = matrix - porosity * (matrix - 1)
        line = _line(reading, bulk, rock.capitalize(), {"color": "#777777", "width": 1})
        ticks: Spec = {"mode": "lines+markers+text", "text": [f"{share:.1f}" for share in porosity]}
        ticks |= {"textposition": "bottom right", "textfont": {"size": 9, "color": "#555555"}}
        traces.append(line | ticks | {"marker": {"size": 4}, "showlegend": False})
        note = {"x": reading[-1], "y": bulk[-1], "text": rock.capitalize(), "showarrow": False}
        labels.append(note | {"xanchor": "left", "yanchor": "bottom"})

    matrix, fluid = values["matrix_density"], values["fluid_density"]
    bulk, reading = matrix - porosity * (matrix - fluid), porosity - values["neutron_shift"]
    traces.append(
        _line(reading, bulk, "This zone's matrix and fluid", {"color": ALERT, "width": 2})
    )
    ends = np.array([1.8, 3.0])
    for name, label, dash in (("clean", "No shale", "dash"), ("shale", "All shale", "dot")):
        reading = values[f"separation_{name}"] + (2.71 - ends) / 1.71
        traces.append(_line(reading, ends, label, {"color": BLUE, "width": 1.5, "dash": dash}))
    facts = [
        f"Matrix {matrix:.3g} g/cm3, fluid {fluid:.3g} g/cm3",
        f"Neutron shift {values['neutron_shift']:+.3g}",
        f"Separation {values['separation_clean']:.2g} to {values['separation_shale']:.2g}",
    ]
    neutron_title = f"Neutron porosity (v/v, {samples.neutron_scale} scale)"
    return _figure(
        samples,
        "Neutron and density",
        traces,
        [*labels, _facts(facts, "right")],
        xaxis={"title": {"text": neutron_title}, "range": [-0.06, _MOST_POROSITY]},
        yaxis={"title": {"text": "Bulk density (g/cm3)"}, "range": [3.0, 1.8]},
        legend={"orientation": "h", "y": 1, "yanchor": "bottom"},
    )


def _points(
    samples: ZoneSamples, x: np.ndarray, y: np.ndarray, shown: np.ndarray, logs: list[str]
) -> Spec:
    """Coloured by shale volume, with the cleanest on top."""
    rows = np.flatnonzero(shown)
    if len(rows) == 0:
        raise WellyMLError(
            f"{samples.well.name} has no depth in {samples.zone.name} with both of "
            f"{listing(logs)}, so there is nothing to crossplot."
        )
    rows = rows[:: 1 + len(rows) // _MOST_POINTS]
    rows = rows[np.argsort(-samples.curves.vsh[rows], kind="stable")]
    shale, marker = samples.curves.vsh[rows], {"size": 4, "opacity": 0.7, "color": INK}
    if np.isfinite(shale).any():
        marker |= {"color": shale, "colorscale": _SHALE_COLOURS, "cmin": 0, "cmax": 1}
        marker |= {"colorbar": {"title": {"text": "Shale"}, "thickness": 12}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Samples",
        "x": x[rows],
        "y": y[rows],
        "customdata": samples.depth[rows],
        "marker": marker,
        "hovertemplate": f"%{{customdata:.1f}} {samples.well.unit}: %{{x:.3g}}, %{{y:.3g}}",
        "showlegend": False,
    }


def _line(x: np.ndarray, y: np.ndarray, name: str, line: Spec) -> Spec:
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": line}


def _facts(lines: list[str], side: str) -> Spec:
    place = {"x": 0.01 if side == "left" else 0.99, "y": 0.01, "xref": "paper", "yref": "paper"}
    style = {"showarrow": False, "align": "left", "bgcolor": "white", "bordercolor": "#bbbbbb"}
    return place | style | {"text": "<br>".join(lines), "xanchor": side, "yanchor": "bottom"}


def _figure(
    samples: ZoneSamples, kind: str, traces: list[Spec], notes: list[Spec], **layout: object
) -> go.Figure:
    well, (top, base) = samples.well, samples.depth[[0, -1]]
    title = marked_title(f"{kind}: {well.name}", well.simulated)
    plot = figure(traces, title, annotations=notes, height=540, margin={"t": 105}, **layout)
    subtitle = literal(f"{samples.zone.name}, {top:.0f} to {base:.0f} {well.unit}")
    return plot.update_layout(title_subtitle_text=subtitle, title_pad_t=20)
