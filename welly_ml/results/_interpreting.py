"""From any source of parameters to an interpreted well, and from that to its facies."""

import os
from dataclasses import replace

import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, collecting_warnings, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._zones import Interval
from welly_ml.facies._labels import labels_from_cpi
from welly_ml.facies._scheme import SchemeLike, as_scheme
from welly_ml.interpretation._evidence import gather_evidence
from welly_ml.interpretation._interpret import with_interpretation
from welly_ml.interpretation._picking import pick_parameters
from welly_ml.interpretation._record import recorded_parameters
from welly_ml.interpretation._results import as_cpi, is_interpreted
from welly_ml.interpretation._table import parameter_table
from welly_ml.io._labels import LabelsLike
from welly_ml.io._parameter_file import read_entries
from welly_ml.io._tables import Table


def interpret(
    well: WellLogs, source: Table | None, interval: Interval | None, picks: LabelsLike | None
) -> WellLogs:
    if picks is not None:
        raise WellyMLError("Picks need a model from fit_cpi() as the source.")
    evidence = gather_evidence(well)
    if source is None:
        parameters = pick_parameters(evidence)
    elif isinstance(source, str | os.PathLike | pd.DataFrame):
        parameters = pick_parameters(evidence, read_entries(source, well, evidence))
    else:
        raise WellyMLError(
            f"The source is None, a table of parameters or its file, not {type(source).__name__}."
        )
    return with_interpretation(well, evidence, parameters, interval)


def parameters_of(well: WellLogs) -> pd.DataFrame:
    parameters = recorded_parameters(well) or pick_parameters(gather_evidence(well))
    return parameter_table(parameters, well)


def cpi_beds(well: WellLogs, scheme: SchemeLike | None) -> Beds:
    """The classes of the well's ``_INT`` curves if it has them, or else of its own CPI."""
    if not is_interpreted(well):
        return labels_from_cpi([well], as_scheme("C" if scheme is None else scheme)).beds[well.name]
    chosen = as_scheme("C+carbonate" if scheme is None else scheme)
    with collecting_warnings() as warnings:
        beds = labels_from_cpi([as_cpi(well)], chosen).beds[well.name]
    for message in warnings:
        if "stand in for" not in message:  # it is of curve names that the user never gave
            warn(message)
    method = f"Interpretation, scheme {chosen.name}, from VSH_INT, PHI_INT and SW_INT"
    return replace(beds, origin=replace(beds.origin, title="Interpretation", method=method))
