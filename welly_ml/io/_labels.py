"""The `labels` argument, in any of its forms."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias, TypeGuard

import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import WellyMLError, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import require_well
from welly_ml.facies._labels import Labels, labels_from_beds, labels_from_cpi, labels_from_curve
from welly_ml.facies._scheme import Scheme, SchemeLike, as_scheme
from welly_ml.host._striplogs import Striplog, from_striplog
from welly_ml.io._by_well import Tables
from welly_ml.io._intervals import read_labels

LabelsLike: TypeAlias = Tables | Striplog | Mapping[str, Striplog]


def resolve_labels(
    wells: Sequence[WellLogs],
    labels: LabelsLike,
    scheme: SchemeLike = "C",
    names: Mapping[int, str] | None = None,
) -> Labels:
    if not wells:
        raise WellyMLError("The project has no wells.")
    if isinstance(labels, str):
        if labels.lower() == "cpi":
            return labels_from_cpi(wells, as_scheme(scheme))
        if kept := {w.name: w.striplogs[labels] for w in wells if labels in w.striplogs}:
            return _from_striplogs(wells, kept, names)
        is_curve = any(c.mnemonic.upper() == labels.upper() for w in wells for c in w.channels)
        if is_curve or not (Path(labels).suffix or Path(labels).exists() or "*" in labels):
            return labels_from_curve(wells, labels, names)
    if _is_tables(labels):
        beds, unmatched = read_labels(wells, labels)
        for note in unmatched:
            warn(f"{note.file or 'The labels'}: {note.message}")
        return labels_from_beds(beds, "labelled intervals", names)
    if isinstance(labels, Striplog):
        if len(wells) > 1:
            raise WellyMLError("With several wells, give striplogs as {well: striplog}.")
        labels = {wells[0].name: labels}
    if not isinstance(labels, Mapping):
        raise WellyMLError(
            "labels is 'cpi', a curve's name, a table of intervals or {well: striplog}, not "
            f"{type(labels).__name__}."
        )
    return _from_striplogs(wells, dict(labels), names)


def _is_tables(labels: object) -> TypeGuard[Tables]:
    """One table, a list of them, or ``{well: table}``."""
    if isinstance(labels, Mapping):
        labels = list(labels.values())
    tables = labels if isinstance(labels, list | tuple) else [labels]
    return bool(tables) and all(isinstance(t, str | os.PathLike | pd.DataFrame) for t in tables)


def labels_reader(
    wells: Sequence[WellLogs],
    labels: LabelsLike,
    scheme: SchemeLike,
    names: Mapping[int, str] | None,
) -> Callable[[Scheme | None, Mapping[int, str] | None], Labels]:
    """For testing a model: its scheme comes before the user's, and the user's names before its."""
    return lambda its_scheme, its_names: resolve_labels(
        wells, labels, its_scheme or scheme, names or its_names
    )


def _from_striplogs(
    wells: Sequence[WellLogs], striplogs: Mapping[str, Striplog], names: Mapping[int, str] | None
) -> Labels:
    units = {well.name: well.unit for well in wells}
    beds = {}
    for given, striplog in striplogs.items():
        name = require_well(given, units)
        of_well = from_striplog(striplog, units[name])
        beds[name] = replace(
            of_well,
            origin=replace(of_well.origin, well=name, title=of_well.origin.title or "Labels"),
        )
    return labels_from_beds(beds, "striplogs", names)


def resolve_picks(wells: Sequence[WellLogs], picks: LabelsLike | None) -> Mapping[str, Beds]:
    """Each well's picks. An empty table is no picks."""
    if picks is None or (isinstance(picks, pd.DataFrame | dict) and len(picks) == 0):
        return {}
    table = Path(picks) if isinstance(picks, str) else picks
    if not (_is_tables(table) or isinstance(table, Striplog | Mapping)):
        raise WellyMLError(
            "Give picks as a table or its file, such as pandas.DataFrame([(2500, 2501, 'SS')], "
            f"columns=['top', 'base', 'facies']), and not as a {type(picks).__name__}."
        )
    if len(wells) == 1 and isinstance(table, os.PathLike | pd.DataFrame):
        return read_labels(wells, table)[0]  # the other wells' rows are no mistake
    return resolve_labels(wells, table).beds
