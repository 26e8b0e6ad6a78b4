"""From any source of parameters to an interpreted well, and from that to its facies."""

import os
from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, collecting_warnings, warn
from welly_ml.core._grid import cells, locate
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval
from welly_ml.cpi._model import CpiModel
from welly_ml.cpi._predict import estimate, in_model_classes
from welly_ml.facies._equations import Classifier, has_cpi, recover_cpi
from welly_ml.facies._labels import labels_from_cpi
from welly_ml.facies._scheme import Scheme, SchemeLike, as_scheme
from welly_ml.interpretation._draws import draw_parameters
from welly_ml.interpretation._evidence import gather_evidence
from welly_ml.interpretation._interpret import with_interpretation
from welly_ml.interpretation._neighbours import unlike_by_zone
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.interpretation._record import recorded_parameters
from welly_ml.interpretation._recovery import NoCpiError, Recovery
from welly_ml.interpretation._results import as_cpi, is_interpreted
from welly_ml.interpretation._review import review_columns
from welly_ml.interpretation._table import parameter_table
from welly_ml.io._labels import LabelsLike, resolve_picks
from welly_ml.io._parameter_file import read_entries
from welly_ml.io._tables import Table
from welly_ml.learning._model import Model, fitted_of


def interpret(
    well: WellLogs,
    source: Table | CpiModel | None,
    interval: Interval | None,
    picks: LabelsLike | None,
) -> WellLogs:
    if isinstance(source, Model):
        model = fitted_of(source, CpiModel, "interpret")
        picked = in_model_classes(resolve_picks([well], picks).get(well.name), model)
        found = estimate(model, well, picked)
        for caution in found.cautions():
            warn(caution)
        well = well.marked(model.simulated)
        return with_interpretation(well, found.evidence, found.parameters(), interval)
    if picks is not None:
        raise WellyMLError("Picks need a model from fit_cpi() as the source.")
    evidence = gather_evidence(well)
    if source is None:
        parameters = pick_parameters(evidence)
    elif isinstance(source, str | os.PathLike | pd.DataFrame):
        parameters = pick_parameters(evidence, read_entries(source, well, evidence))
    else:
        raise WellyMLError(
            "The source is None, a CpiModel, a table of parameters or its file, not "
            f"{type(source).__name__}."
        )
    return with_interpretation(well, evidence, parameters, interval)


def parameters_of(well: WellLogs, neighbours: CpiModel | None = None) -> pd.DataFrame:
    """Those recorded in the well; or else those recovered from its CPI; or else those picked."""
    if neighbours is not None:
        prior = fitted_of(neighbours, CpiModel, "parameters").prior
        if not has_cpi(well):
            raise WellyMLError(
                f"{well.name} has no CPI to compare with the model's. For the parameters that the "
                "model gives it, use well.ml.interpret(model).ml.parameters()."
            )
        recovery = recover_cpi(well)
        unlike = unlike_by_zone(recovery, well.name, prior)
        return _recovered_table(well, recovery).assign(unlike=unlike)
    if recorded := recorded_parameters(well):
        return parameter_table(recorded, well)
    evidence = gather_evidence(well)
    if has_cpi(well):
        try:
            return _recovered_table(well, recover_cpi(well, evidence))
        except NoCpiError as error:
            warn(f"{error} They are picked from its logs instead.")
    return parameter_table(pick_parameters(evidence), well)


def _recovered_table(well: WellLogs, recovery: Recovery) -> pd.DataFrame:
    table = parameter_table(recovery.parameters, well)
    return pd.concat([table, pd.DataFrame(review_columns(recovery))], axis=1)


def cpi_beds(well: WellLogs, scheme: SchemeLike | None) -> Beds:
    """The classes of the well's ``_INT`` curves if it has them, or else of its own CPI."""
    if not is_interpreted(well):
        return labels_from_cpi([well], as_scheme("C" if scheme is None else scheme)).beds[well.name]
    chosen = as_scheme("C+carbonate" if scheme is None else scheme)
    with collecting_warnings() as warnings:
        beds = labels_from_cpi([as_cpi(well)], chosen).beds[well.name]
    has_saturation = any(c.mnemonic == "SW_INT" and c.count for c in well.channels)
    for message in warnings:  # some are of curve names that the user never gave
        if message.startswith("There is no SW"):
            warn(
                f"SW_INT of {well.name} is blank, as it needs porosity, deep resistivity and Rw. "
                "The fluid is unknown, and nothing counts as pay."
            )
        elif "stand in for" not in message:
            warn(message)
    curves = "VSH_INT, PHI_INT and SW_INT" if has_saturation else "VSH_INT and PHI_INT"
    method = f"Interpretation, scheme {chosen.name}, from {curves}"
    draws = _drawn_classes(well, chosen, beds)
    origin = replace(beds.origin, title="Interpretation", method=method, draws=draws)
    return replace(beds, origin=origin)


def _drawn_classes(well: WellLogs, scheme: Scheme, beds: Beds) -> np.ndarray | None:
    """The classes of the whole-well cases behind the well's P10 and P90 curves."""
    parameters, depth = recorded_parameters(well), beds.origin.depth
    if parameters is None or depth is None or not (draws := draw_parameters(parameters)):
        return None
    try:
        evidence = gather_evidence(well)
    except WellyMLError:  # the raw logs have been dropped since
        return None
    row = np.where(beds.index_at(depth) >= 0, locate(*cells(evidence.depth), depth), -1)
    classifier = Classifier.of(scheme, well, evidence, parameters)
    drawn = classifier.drawn(replace(parameters, draws=draws), row[row >= 0])
    class_index = np.full((len(drawn), len(depth)), -1, np.int8)
    class_index[:, row >= 0] = drawn
    return class_index
