"""The logs that a model takes, and a well's values of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from msgspec import field

from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import find_column, map_columns
from welly_ml.core._mnemonics import INPUT_LOGS, KNOWN_LOGS, RESISTIVITIES
from welly_ml.core._table import DEPTH, common_depth, sample_column, select_columns
from welly_ml.core._zones import zone_names
from welly_ml.learning._model_file import Record

ZONE = "ZONE"
_PLACES = ("X_LOC", "Y_LOC", "Z_LOC", "TVD", "TVDSS", "GROUP", "FORMATION", ZONE)
MAIN = ("GR", "RHOB", "NPHI", "DT", "RT")
_MOST_WITH_CONTEXT = 8
_COMMON = 0.45


class Input(Record, frozen=True):
    """A `place` says where a sample is, by position or stratigraphy, and not what was measured."""

    name: str = field(name="name")
    unit: str = field(name="unit")
    text: bool = field(name="text", default=False)
    place: bool = field(name="place", default=False)


def resolve_inputs(
    wells: Sequence[WellLogs], logs: Sequence[str] | None, places: bool, which: str
) -> tuple[Input, ...]:
    """The named logs, or else every known raw log that some well has, and perhaps its `places`."""
    mapped = [map_columns(_with_zone_curve(well)) for well in wells]
    usual = [*INPUT_LOGS, *_PLACES] if places else INPUT_LOGS
    inputs = {}
    for name in usual if logs is None else [logs] if isinstance(logs, str) else logs:
        found = [c for columns in mapped if (c := find_column(name, columns)) and c.channel.count]
        if found:
            same = len({column.name for column in found}) == 1
            text = any(column.channel.is_text for column in found)
            item = Input(
                found[0].name if same else name, found[0].unit, text, name.upper() in _PLACES
            )
            inputs[item.name] = item
        elif logs is not None:
            names = {name for columns in mapped for name in columns}
            raise WellyMLError(f"No {which} has a log {name!r}. {choices(name, sorted(names))}")
    if logs is not None and all(item.place for item in inputs.values()):
        return tuple(Input(item.name, item.unit, item.text) for item in inputs.values())
    if all(item.place for item in inputs.values()):
        raise WellyMLError(
            f"No {which} has a known raw log. Name the inputs with logs= (--logs), or "
            "say what the mnemonics are with mapping= (--map)."
        )
    return tuple(inputs.values())


def main_logs(inputs: Sequence[Input], coverage: Mapping[str, float]) -> list[str]:
    """The usual five, and common curves that the user named or, failing those, any others."""
    best = max(coverage[item.name] for item in inputs if not item.place)
    common = [
        i.name for i in inputs if not (i.text or i.place) and coverage[i.name] >= _COMMON * best
    ]
    main = [name for name in common if name in MAIN or name not in KNOWN_LOGS]
    if len(set(main) & set(MAIN)) < 3:
        main += [name for name in common if name not in main]
    return sorted(main, key=lambda name: name not in MAIN)[:_MOST_WITH_CONTEXT]


def input_table(well: WellLogs, inputs: Sequence[Input]) -> pd.DataFrame:
    """The inputs by depth in the well's unit. No other curve affects it, even its depths."""
    found = select_columns(well, (item.name for item in inputs))
    measured = [item.name for item in inputs if not item.place and item.name in found]
    depth = common_depth(found[name] for name in measured)
    values = {name: sample_column(column, depth) for name, column in found.items()}
    for item in inputs:
        column = found.get(item.name)
        # A model that was fitted to a curve under its own name and unit still gets it so.
        if (
            column
            and item.name not in KNOWN_LOGS
            and column.unit != item.unit == column.channel.unit
        ):
            values[item.name] = column.restore(values[item.name])
    if ZONE not in values and well.zones and any(item.name == ZONE for item in inputs):
        values[ZONE] = zone_names(well, depth)
    logged = np.any([pd.notna(values[name]) for name in measured], axis=0)
    index, columns = pd.Index(depth, name=DEPTH), {}
    for item in inputs:
        column_values = values.get(item.name, np.full(len(depth), np.nan))
        if column_values.dtype == object and not item.text:
            raise WellyMLError(f"{item.name} is text in {well.name}, but the model needs numbers.")
        column_values = np.where(logged, column_values, np.nan) if item.place else column_values
        columns[item.name] = (
            _as_text(pd.Series(column_values, index)) if item.text else column_values
        )
    return pd.DataFrame(columns, index)


def trial_table(inputs: Sequence[Input]) -> pd.DataFrame:
    """A few blank rows, on which a model that has just been opened must be able to predict."""
    blank = {item.name: np.full(3, np.nan, object if item.text else float) for item in inputs}
    return pd.DataFrame(blank, pd.Index([0.0, 1.0, 2.0], name=DEPTH))


def comparable(table: pd.DataFrame, logs: Sequence[str]) -> np.ndarray:
    """The logs on scales where equal differences matter about equally."""
    values = table[list(logs)].to_numpy(dtype=float, copy=True)
    resistive = [name in RESISTIVITIES for name in logs]
    values[:, resistive] = np.log10(np.maximum(values[:, resistive], 1e-3))
    return values


def _with_zone_curve(well: WellLogs) -> WellLogs:
    """So that tops can be named as an input, like any curve."""
    depth = np.array([zone.top for zone in well.zones[:1]])
    return replace(well, channels=(*well.channels, Channel(ZONE, depth, zone_names(well, depth))))


def _as_text(values: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(values.dtype):
        values = values.map("{:g}".format, na_action="ignore")
    return values.astype(object)


def encode(features: pd.DataFrame, categories: Mapping[str, list[str]]) -> np.ndarray:
    """Numbers only. Text that training never saw counts as missing."""
    matrix = np.empty(features.shape, np.float32)
    for position, (name, values) in enumerate(features.items()):
        if name in categories:
            values = values.map({word: i for i, word in enumerate(categories[name])})
        with np.errstate(over="ignore"):
            matrix[:, position] = values.to_numpy(dtype=float, na_value=np.nan)
    matrix[np.isinf(matrix)] = np.nan
    return matrix
