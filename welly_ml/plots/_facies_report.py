"""What the reports of blind tests and of predictions say."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._classes import FaciesClass
from welly_ml.core._errors import listing
from welly_ml.core._logs import WellLogs
from welly_ml.core._mnemonics import KNOWN_LOGS
from welly_ml.core._overview import notes_table
from welly_ml.core._table import stack
from welly_ml.core._units import METRES_PER
from welly_ml.cpi._model import FittedCpi
from welly_ml.cpi._scores import CpiScores
from welly_ml.facies._compare import Agreement, NoOverlapError, compared_extent, headline_of
from welly_ml.facies._model import FittedFacies
from welly_ml.facies._scores import FaciesResult, FaciesScores
from welly_ml.learning._blind import ONE_FAMILY
from welly_ml.learning._data import any_simulated
from welly_ml.learning._model import Scores
from welly_ml.net_pay._layers import stretches
from welly_ml.plots import _field, _scores
from welly_ml.plots._conclusion import (
    blind_findings,
    field_of,
    findings,
    pay_by_zone,
    pay_sections,
    trust,
)
from welly_ml.plots._description import cropped, thinned
from welly_ml.plots._log_view import log_figure
from welly_ml.plots._panels import Panel, describe
from welly_ml.plots._report import Section, render_report

MOST_WELLS = 20
_MOST_SAMPLES = 20_000  # of the wells together, which keeps a page under 8 MB
_AROUND_PAY = 30.0  # metres
_SIMULATED = "These wells or this model's training wells are simulated, not measured."


def blind_report(result: FaciesResult) -> str:
    scores, training = result.scores, result.training
    wells = {well.name: well for well in training.wells}
    tables = {name: well.table[well.class_index >= 0] for name, well in wells.items()}
    units = {item.name: item.unit for item in training.inputs if not item.text}
    figures = (
        [_field.box_plots(tables, units, "Each log where it is labelled, P1 to P99")]
        if units
        else []
    )
    if {"NPHI", "RHOB"} <= units.keys():
        classes = training.labels.classes
        names = pd.Series(
            [classes[k].name for w in wells.values() for k in w.class_index[w.class_index >= 0]]
        )
        figures.append(
            _field.crossplot(
                stack(tables)[["NPHI", "RHOB"]],
                names,
                [units["NPHI"], units["RHOB"]],
                {facies.name: facies.colour for facies in classes},
                "Density against neutron, by reference class",
            )
        )
    worst_first = scores.by_well["accuracy"].sort_values().index
    logs = [well.logs for well in training.wells if well.name in result.predictions]
    labelled = pay_by_zone(logs, {name: well.beds for name, well in wells.items()})
    judged = {
        name: beds.within(stretches(wells[name].beds.tops, wells[name].beds.bases))
        for name, beds in result.predictions.items()
    }
    predicted = pay_by_zone(logs, judged)
    most = _samples_each(len(logs))
    sections = [
        *pay_sections(predicted, labelled, "Only the depths that have labels are summed."),
        _scores_section("Scores", scores),
        *(
            _well_section(
                wells[name].logs,
                result.predictions[name],
                wells[name].beds,
                [],
                tuple(units),
                True,
                most,
            )
            for name in scores.by_well.index
            if name in worst_first[:MOST_WELLS]
        ),
        Section(
            "Inputs", figures=figures, tables={"Classes": _class_table(training.labels.classes)}
        ),
        _notes_section([well.logs for well in training.wells]),
    ]
    cautions = [_SIMULATED] if any_simulated(training.wells) else []
    cautions += _limits_of(scores)
    if len(worst_first) > MOST_WELLS:
        cautions.append(f"Only the {MOST_WELLS} wells with the lowest accuracy are drawn.")
    title = f"Blind test of recipe {result.recipe}: {training.labels.description}"
    conclusion = [trust(scores), blind_findings(predicted, labelled)]
    return render_report(title, {}, cautions, sections, field_of(logs), conclusion)


def prediction_report(
    model: FittedFacies | FittedCpi,
    wells: Sequence[WellLogs],
    predictions: Mapping[str, Beds],
    references: Mapping[str, Beds],
    remarks: Mapping[str, list[str]],
    summary: pd.DataFrame,
) -> str:
    drawn = [well for well in wells if well.name in predictions][:MOST_WELLS]
    numeric, method = [], "Equations"
    if isinstance(model, FittedFacies):
        numeric, method = [i.name for i in model.inputs if not i.text], f"Recipe {model.recipe}"
    about = f"{method}, learned from {model.labels} in {listing(model.families, 30)}."
    by_zone = pay_by_zone(drawn, predictions)
    classes = next(iter(predictions.values())).classes
    sections = [
        *pay_sections(by_zone, pay_by_zone(drawn, references)),
        *(
            _well_section(
                well,
                predictions[well.name],
                references.get(well.name),
                remarks[well.name],
                numeric,
                False,
                _samples_each(len(drawn)),
            )
            for well in drawn
        ),
        Section(
            "Wells and classes",
            [about],
            tables={"": summary.dropna(axis=1, how="all"), "Classes": _class_table(classes)},
        ),
        *([_scores_section("The model's blind test", model.scores)] if model.scores else []),
        _notes_section(wells),
    ]
    cautions = [_SIMULATED] if any(beds.origin.simulated for beds in predictions.values()) else []
    cautions += [remark for of_well in remarks.values() for remark in of_well][:10]
    cautions += _limits_of(model.scores)
    if len(summary) > len(drawn):
        cautions.append(f"Only the first {len(drawn)} of {len(summary)} wells are drawn.")
    conclusion = [findings(summary, by_zone), trust(model.scores)]
    if seen := list(summary.index[~summary["blind"].astype(bool)]):
        conclusion[-1].append(f"Labels or picks helped to give the answer in {listing(seen, 5)}.")
    return render_report("Predicted facies", {}, cautions, sections, field_of(wells), conclusion)


def _samples_each(wells: int) -> int:
    return min(_MOST_SAMPLES // min(wells, MOST_WELLS), 6000)


def _limits_of(scores: Scores | None) -> list[str]:
    if scores is None:
        return ["This model has had no blind test."]
    return [scores.protocol] if scores.protocol.startswith(ONE_FAMILY) else []


def _headline(scores: FaciesScores | CpiScores) -> dict[str, str]:
    if isinstance(scores, CpiScores):
        shares = {"blind accuracy": scores.accuracy, "with no model": scores.baseline_accuracy}
        return {name: f"{share:.1%}" for name, share in shares.items() if pd.notna(share)}
    return {
        "blind accuracy": f"{scores.accuracy:.1%}",
        "by always saying the commonest class": f"{scores.baseline_accuracy:.1%}",
        "macro F1": f"{scores.macro_f1:.2f}",
    }


def _scores_section(title: str, scores: FaciesScores | CpiScores) -> Section:
    if isinstance(scores, CpiScores):
        tables = {"By well": scores.by_well, "Curves": scores.curves, "Net and pay": scores.ranges}
        return Section(title, [scores.protocol], tables=tables, headline=_headline(scores))
    error = scores.calibration_error
    calibration = (
        f"On average, confidence was {error:.2f} away from how often such calls were right."
    )
    return Section(
        title,
        [f"{scores.protocol} {calibration}"],
        halves=[
            _scores.scores_figure(scores, kind)
            for kind in ("wells", "confusion", "importance", "thickness")
        ],
        tables={"By well": scores.by_well, "By class": scores.by_class},
        headline=_headline(scores),
    )


def _well_section(
    well: WellLogs,
    predicted: Beds,
    reference: Beds | None,
    remarks: list[str],
    inputs: Sequence[str],
    where_labelled: bool,
    most_samples: int,
) -> Section:
    striplogs = {predicted.origin.title: predicted}
    text, tables = list(remarks), {}
    window = crop = float(predicted.tops[0]), float(predicted.bases[-1])
    if reference is not None:
        try:
            agreement = Agreement(predicted, reference)
        except NoOverlapError as error:
            text.append(str(error))
        else:
            striplogs = {reference.origin.title or "Reference": reference, **striplogs}
            text.append(
                f"{headline_of(agreement)}. Reference: {reference.origin.method or 'labels'}."
            )
            window = compared_extent(agreement)
            if not where_labelled and window[1] - window[0] < 0.9 * (crop[1] - crop[0]):
                text.append(
                    "The plot opens on the labelled depths; drag the depth axis for the rest."
                )
            tables = {
                f"Thickest disagreements ({well.unit})": agreement.disagreements.head(8),
                f"Net thickness ({well.unit})": agreement.net.dropna(how="all")
                .round(1)
                .astype(object)
                .fillna("unknown")
                .rename_axis(""),
            }
    unusual = [
        name
        for name in inputs
        if name not in KNOWN_LOGS and any(c.mnemonic == name for c in well.channels)
    ]
    (plot,) = describe([Panel(well.name, well, striplogs)], well.unit, extra=unusual[:3])
    pay = np.column_stack([predicted.tops, predicted.bases])[predicted.is_pay]
    if len(striplogs) > 1:
        focus = np.array([window])
    elif len(pay):
        focus = (
            np.array([[pay[0, 0], pay[-1, 1]]])
            + np.array([-1, 1]) * _AROUND_PAY / METRES_PER[well.unit]
        )
        window = max(focus[0, 0], crop[0]), min(focus[0, 1], crop[1])
        text.append("The plot opens on the pay; drag the depth axis for the rest.")
    else:
        focus = np.array([crop])
    plot = cropped(plot, *(window if where_labelled else crop))
    view = log_figure([thinned(plot, focus, most_samples)], window)
    return Section(well.name, text, [view], tables=tables)


def _class_table(classes: Sequence[FaciesClass]) -> pd.DataFrame:
    table = pd.DataFrame(map(asdict, classes)).set_index("name").drop(columns="colour")
    return table.replace({"sand": {True: "yes", False: ""}, "pay": {True: "yes", False: ""}})


def _notes_section(wells: Sequence[WellLogs]) -> Section:
    notes = notes_table(wells).groupby("well", sort=False)["message"]
    text = [f"{well}: {' '.join(messages.unique())}" for well, messages in notes]
    return Section("Changes to the data", text or ["Every curve was used as it was read."])
